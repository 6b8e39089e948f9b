use rsalab::format::decode_block;

use crate::args::Cipher;
use crate::failure::Result;
use crate::io::output::Access;
use crate::io::terminal;
use crate::render::explain;

/// Decrypt a ciphertext (raw, base64 or hex), or a number
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab decrypt --key demo.pem -i hello.enc
  rsalab decrypt --key demo.pem --mgf1-hash sha1 -i from-java.b64 -o note.txt
  rsalab decrypt --key class.pem --int 2790 --explain")]
pub(crate) struct Decrypt {
    #[command(flatten)]
    cipher: Cipher,
}

impl Decrypt {
    pub(crate) fn run(self) -> Result {
        let (cipher, source) = (&self.cipher, self.cipher.key.source());
        let sink = cipher.output.open(&source)?;
        let key = source.private_key()?;
        let public = key.public_key();
        if let Some(c) = cipher.number(public)? {
            if let Some(detail) = cipher.explain.detail() {
                terminal::say(explain::decryption(&key, c, detail)?);
            }
            return sink.line(key.decrypt_int(c)?, Access::Owner);
        }

        let (padding, _) = cipher.padding(public)?;
        let ciphertext = decode_block(&cipher.input().read_small()?, public.block_len());
        sink.message(&key.decrypt(&padding, &ciphertext)?)
    }
}
