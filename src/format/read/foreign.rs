//! Formats that are recognised but not read. The error gives a command that converts the file.

use super::entry::Entry;
use crate::format::refusal::Refusal;

const PUTTYGEN: &str = "puttygen FILE -O private-openssh-new -o new.pem";

pub(crate) const PUTTY: Refusal = Refusal::Foreign("a PuTTY key (.ppk)", PUTTYGEN);
pub(crate) const PKCS7_PEM: Refusal =
    Refusal::Foreign(PKCS7, "openssl pkcs7 -print_certs -in FILE -out new.pem");

const PKCS7: &str = "a PKCS #7 bundle (.p7b)";
/// The object identifier of PKCS #7's signed data, which follows the header of a SEQUENCE.
const SIGNED_DATA: &[u8] = b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02";

pub(crate) fn read(bytes: &[u8]) -> Vec<Entry> {
    let refusal = match bytes {
        [0x3f, 0x6f, 0xf9, 0xeb, ..] => Refusal::Foreign("an ssh.com private key", PUTTYGEN),
        [0xfe, 0xed, 0xfe, 0xed, ..] => Refusal::Foreign(
            "a Java keystore (JKS)",
            "keytool -importkeystore -srckeystore FILE -destkeystore new.p12 -deststoretype PKCS12",
        ),
        [0xce, 0xce, 0xce, 0xce, ..] => Refusal::Foreign(
            "a Java keystore (JCEKS)",
            "keytool -importkeystore -srckeystore FILE -srcstoretype JCEKS -destkeystore new.p12 \
             -deststoretype PKCS12",
        ),
        [0x30, rest @ ..]
            if (1..=4)
                .any(|at| rest.get(at..).is_some_and(|rest| rest.starts_with(SIGNED_DATA))) =>
        {
            Refusal::Foreign(PKCS7, "openssl pkcs7 -print_certs -inform DER -in FILE -out new.pem")
        }
        [6, 2, 0, 0, _, _, 0, 0, b'R', b'S', b'A', ..] => Refusal::Foreign(
            "a Microsoft public key blob (MSBLOB)",
            "openssl rsa -pubin -inform MSBLOB -in FILE -out new.pem",
        ),
        [7, 2, 0, 0, _, _, 0, 0, b'R', b'S', b'A', ..] => Refusal::Foreign(
            "a Microsoft private key blob (MSBLOB)",
            "openssl rsa -inform MSBLOB -in FILE -out new.pem",
        ),
        [0x1e, 0xf1, 0xb5, 0xb0, ..] => Refusal::Foreign(
            "a Microsoft private key file (PVK)",
            "openssl rsa -provider legacy -provider default -inform PVK -in FILE -out new.pem",
        ),
        [b'R', b'S', b'A', b'1'..=b'3', _, _, 0, 0, ..] => Refusal::unreadable(
            "this is a Microsoft CNG key blob, which is not read; export the key as PKCS #8 or XML",
        ),
        _ => return Vec::new(),
    };
    vec![refusal.into()]
}
