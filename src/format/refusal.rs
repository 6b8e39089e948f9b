//! What to tell someone whose file is not an RSA key that can be read, and how they can fix it.

use crate::error::Error;

#[derive(Clone, Copy)]
pub(super) enum Refusal<'a> {
    /// A key for another algorithm, by name.
    Algorithm(&'a str),
    Certificate,
    SshCertificate,
    Request,
    LegacyEncryption,
    UnknownEncryption,
    Pkcs12,
    Putty,
    MultiPrime,
    SeveralKeys,
    /// Something recognised, by name, that does not decode.
    Damaged(&'a str),
}

impl From<Refusal<'_>> for Error {
    fn from(refusal: Refusal<'_>) -> Self {
        let (cause, fix) = match refusal {
            Refusal::Algorithm(name) => (
                &*format!("this key is {name}, not RSA, and cannot be converted"),
                "make an RSA key with: rsalab keygen -o key.pem",
            ),
            Refusal::Certificate => (
                "this is a certificate, not a key",
                "take out its public key with: openssl x509 -in FILE -pubkey -noout",
            ),
            Refusal::SshCertificate => (
                "this is an OpenSSH certificate, not a key",
                "use the key file that it was issued for",
            ),
            Refusal::Request => (
                "this is a certificate request, not a key",
                "take out its public key with: openssl req -in FILE -pubkey -noout",
            ),
            Refusal::LegacyEncryption => (
                "this key uses legacy PEM encryption (Proc-Type: 4,ENCRYPTED)",
                "convert it with: openssl pkcs8 -topk8 -in FILE -out key.pem",
            ),
            Refusal::UnknownEncryption => (
                "this key is encrypted with something other than PBES2 with AES or triple DES",
                "convert it with: openssl pkcs8 -topk8 -v2 aes-256-cbc -in FILE -out key.pem",
            ),
            Refusal::Pkcs12 => (
                "this is a PKCS #12 bundle (.p12 or .pfx)",
                "take out its key with: openssl pkcs12 -in FILE -nocerts -out key.pem",
            ),
            Refusal::Putty => (
                "this is a PuTTY key (.ppk)",
                "convert it with: puttygen FILE -O private-openssh-new -o key",
            ),
            Refusal::MultiPrime => (
                "this key has more than two primes, and only two-prime keys are read",
                "its public half will load: openssl pkey -in FILE -pubout",
            ),
            Refusal::SeveralKeys => (
                "the file holds several different keys",
                "copy the one that you want to a file of its own",
            ),
            Refusal::Damaged(what) => {
                (&*format!("the {what} is cut off or damaged"), "copy the whole of it again")
            }
        };
        Self::UnreadableKey(format!("{cause}; {fix}"))
    }
}
