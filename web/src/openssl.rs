//! The `openssl` command that does what the Messages view did.

use rsalab::{Hash, Padding, SignaturePadding};

use crate::show;

use crate::task::Action;

pub(crate) fn cipher(
    decrypts: bool,
    padding: &Padding,
    [hash, mask]: [Option<Hash>; 2],
    label: Option<&str>,
) -> String {
    let mut options = String::new();
    if let Padding::Oaep(_) = padding {
        options = format!(
            " -pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:{}",
            hash.unwrap_or_default().name()
        );
        options.extend(mask.map(|mask| format!(" -pkeyopt rsa_mgf1_md:{}", mask.name())));
        options.extend(
            label.map(|label| format!(" -pkeyopt rsa_oaep_label:{}", show::hex(label.as_bytes()))),
        );
    }
    if decrypts {
        format!("openssl pkeyutl -decrypt -inkey key.pem{options} -in message.enc")
    } else {
        format!(
            "openssl pkeyutl -encrypt -pubin -inkey key.pub.pem{options} -in message.txt -out \
             message.enc"
        )
    }
}

pub(crate) fn signature(
    action: Action,
    padding: SignaturePadding,
    hash: Hash,
    prehashed: bool,
) -> String {
    let hash = hash.name();
    let option = if prehashed { "-pkeyopt" } else { "-sigopt" };
    let salt = if action == Action::Verify { "auto" } else { "digest" };
    let pss = format!(" {option} rsa_padding_mode:pss {option} rsa_pss_saltlen:{salt}");
    let options = if padding == SignaturePadding::Pss { &pss } else { "" };
    match (prehashed, action == Action::Verify) {
        (false, false) => {
            format!("openssl dgst -{hash}{options} -sign key.pem -out message.sig message.txt")
        }
        (false, true) => format!(
            "openssl dgst -{hash}{options} -verify key.pub.pem -signature message.sig message.txt"
        ),
        (true, false) => {
            format!(
                "openssl pkeyutl -sign -inkey key.pem -pkeyopt digest:{hash}{options} -in \
                 digest.bin -out message.sig"
            )
        }
        (true, true) => {
            format!(
                "openssl pkeyutl -verify -pubin -inkey key.pub.pem -pkeyopt digest:{hash}{options} \
                 -in digest.bin -sigfile message.sig"
            )
        }
    }
}
