//! JWKs cross in both directions with Node's `crypto` and Web Crypto.

use crate::sandbox::{Run, Sandbox};

fn node(s: &Sandbox, script: &str) -> Run {
    let prelude = "const crypto = require('crypto'), fs = require('fs'), jwk = name => JSON.parse(fs.readFileSync(name));";
    s.spawn("node", &["-e", &format!("{prelude} (async () => {{ {script} }})()")], b"").exits(0, "")
}

#[test]
#[ignore = "needs node"]
fn it_reads_our_jwks() {
    let s = Sandbox::new();
    for (name, create, form) in
        [("key.pem", "createPrivateKey", "pkcs8"), ("key.pub.pem", "createPublicKey", "spki")]
    {
        s.ok(&format!("rsalab convert {name} --format jwk -o ours --force"));
        let script = format!(
            "process.stdout.write(crypto.{create}({{key: jwk('ours'), format: 'jwk'}}).export({{type: '{form}', format: 'pem'}}))"
        );
        assert_eq!(node(&s, &script).bytes(), s.read(name));
    }
}

#[test]
#[ignore = "needs node"]
fn we_use_its_jwks() {
    let s = Sandbox::new();
    let oaep =
        "const subtle = crypto.webcrypto.subtle, oaep = {name: 'RSA-OAEP', hash: 'SHA-256'};";
    node(&s, &format!("{oaep}
        const pair = await subtle.generateKey({{...oaep, modulusLength: 2048, publicExponent: new Uint8Array([1, 0, 1])}}, true, ['encrypt', 'decrypt']);
        fs.writeFileSync('private', JSON.stringify(await subtle.exportKey('jwk', pair.privateKey)));
        fs.writeFileSync('public', JSON.stringify(await subtle.exportKey('jwk', pair.publicKey)));
        fs.writeFileSync('theirs', Buffer.from(await subtle.encrypt(oaep, pair.publicKey, fs.readFileSync('message'))));"));
    assert_eq!(s.ok("rsalab decrypt --key private -i theirs").bytes(), s.read("message"));
    s.ok("rsalab encrypt --key public -i message -o ours");
    let decrypted = node(&s, &format!("{oaep}
        const key = await subtle.importKey('jwk', jwk('private'), oaep, false, ['decrypt']);
        process.stdout.write(Buffer.from(await subtle.decrypt(oaep, key, fs.readFileSync('ours'))));"));
    assert_eq!(decrypted.bytes(), s.read("message"));
}

#[test]
#[ignore = "needs node"]
fn web_crypto_takes_a_member_of_our_set() {
    let s = Sandbox::new();
    s.ok("rsalab convert other.pem key.pem --public --format jwks --kid thumbprint --alg RS256 --use sig -o set");
    s.ok("rsalab sign --key key.pem --padding pkcs1 -i message -o sig");
    let verdict = node(&s, "const subtle = crypto.webcrypto.subtle, ours = jwk('set').keys[1], {e, kty, n} = ours;
        const scheme = {name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256'};
        const key = await subtle.importKey('jwk', ours, scheme, false, ['verify']);
        const thumbprint = crypto.createHash('sha256').update(JSON.stringify({e, kty, n})).digest('base64url');
        console.log(await subtle.verify(scheme, key, fs.readFileSync('sig'), fs.readFileSync('message')), ours.kid === thumbprint);");
    assert_eq!(verdict.stdout(), "true true\n");
}
