//! Keys cross in both directions with `ssh-keygen`.

use crate::sandbox::Sandbox;

#[test]
#[ignore = "needs ssh-keygen"]
fn its_keys_load_with_the_same_fingerprint() {
    let s = Sandbox::new();
    s.shell("ssh-keygen -q -t rsa -b 2048 -N '' -C 'a comment' -f plain; ssh-keygen -e -f plain.pub > rfc4716
             cp plain locked; ssh-keygen -p -N 'open sesame' -f locked").exits(0, "");
    let listing = s.ok("ssh-keygen -l -f plain.pub").stdout();
    for file in ["plain", "plain.pub", "rfc4716", "locked"] {
        let fields = s.ok(&format!("rsalab inspect {file} --json --passphrase-file pass")).json();
        assert_eq!(fields["fingerprint"].as_str(), listing.split(' ').nth(1));
    }
    assert_eq!(s.ok("rsalab convert plain --public --format openssh").bytes(), s.read("plain.pub"));
    s.shell("ssh-keygen -p -N '' -m PKCS8 -f plain").exits(0, "");
    assert_eq!(s.ok("rsalab convert locked --passphrase-file pass").bytes(), s.read("plain"));
}

#[test]
#[ignore = "needs ssh-keygen"]
fn it_loads_and_signs_with_our_keys() {
    let s = Sandbox::new();
    s.ok("rsalab keygen --format openssh -o plain");
    s.ok("rsalab convert plain --format openssh --new-passphrase-file pass -o locked");
    assert_eq!(s.ok("ssh-keygen -y -f plain").bytes(), s.read("plain.pub"));
    assert_eq!(s.shell("ssh-keygen -y -P 'open sesame' -f locked").bytes(), s.read("plain.pub"));
    s.shell(
        "ssh-keygen -Y sign -n test -f plain message; echo \"me $(cat plain.pub)\" > signers
             ssh-keygen -Y verify -n test -f signers -I me -s message.sig < message",
    )
    .exits(0, "");
}

#[test]
#[ignore = "needs ssh-keygen"]
fn its_other_keys_are_named() {
    for (kind, name) in [("ed25519", "Ed25519"), ("ecdsa", "ECDSA")] {
        let s = Sandbox::empty();
        s.ok(&format!("ssh-keygen -q -t {kind} -N secret -f key"));
        s.run("rsalab inspect key").exits(1, name);
        s.run("rsalab inspect key.pub").exits(1, name);
    }
}

#[test]
fn a_putty_key_gets_the_command_that_converts_it() {
    Sandbox::empty()
        .pipe(b"PuTTY-User-Key-File-3: ssh-rsa\r\nEncryption: none\r\n", "rsalab inspect -")
        .exits(1, "puttygen");
}

#[test]
#[ignore = "needs ssh-keygen"]
fn its_certificates_and_every_cipher_are_read() {
    let s = Sandbox::new();
    s.shell("ssh-keygen -q -t ed25519 -N '' -f ca; rsalab convert key.pem --public --format openssh -o me.pub").exits(0, "");
    for options in ["", "-V +1d -n a,b -O force-command=true", "-h -V always:forever"] {
        s.ok(&format!("ssh-keygen -s ca -I me {options} me.pub"));
        assert_eq!(
            s.run("rsalab convert me-cert.pub").exits(0, "not verified").bytes(),
            s.read("key.pub.pem")
        );
    }
    for cipher in s.ok("ssh -Q cipher").stdout().lines() {
        s.ok("rsalab convert key.pem --format openssh -o locked --force");
        s.shell(&format!("ssh-keygen -p -a 1 -Z {cipher} -N 'open sesame' -f locked")).exits(0, "");
        assert_eq!(s.ok("rsalab convert locked --passphrase-file pass").bytes(), s.read("key.pem"));
        s.run("rsalab inspect locked --passphrase-file message").exits(1, "wrong passphrase");
    }
}

#[test]
#[ignore = "needs puttygen"]
fn the_command_for_putty_and_ssh_com_keys_works() {
    let s = Sandbox::new();
    s.ok("rsalab convert key.pem --format openssh -o ours");
    for (kind, name) in [("private", "PuTTY"), ("private-sshcom", "ssh.com")] {
        s.ok(&format!("puttygen ours -O {kind} -o theirs"));
        s.follow_advice("theirs", name, "");
        assert_eq!(s.ok("rsalab convert new.pem --public").bytes(), s.read("key.pub.pem"));
    }
}
