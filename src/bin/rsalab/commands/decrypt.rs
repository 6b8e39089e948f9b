use rsalab::format::decode_ciphertext;
use rsalab::textbook;

use crate::args::Cipher;
use crate::failure::Result;
use crate::io::output::Access;
use crate::io::terminal;

/// Decrypt a ciphertext (raw, base64 or hex), or numbers as textbooks do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab decrypt --key demo.pem -i hello.enc
  rsalab decrypt --key demo.pem --mgf1-hash sha1 -i from-java.b64 -o note.txt
  rsalab decrypt --key class.pem --int 2790 --explain
  rsalab decrypt --key class.pem --int 3000 3179 --alphabet bytes")]
#[command(mut_arg("alphabet", |arg| arg.requires("textbook")))]
#[command(mut_arg("block", |arg| arg.requires("alphabet")))]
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
        let mut working = cipher.blocks.explain.working();
        if let Some(blocks) = cipher.blocks.numbers(public, &mut working)? {
            cipher.forbid_padding()?;
            if cipher.letters.alphabet.is_some() {
                let text =
                    textbook::decrypt_text(&key, &blocks, cipher.letters.coding(), &mut working)?;
                cipher.blocks.explain.show(&working);
                return sink.message((text + "\n").as_bytes());
            }
            let numbers = textbook::decrypt(&key, &blocks, &mut working)?;
            cipher.blocks.explain.show(&working);
            return sink.numbers(&numbers, Access::Owner);
        }

        let (padding, _) = cipher.padding(public, "--int with --alphabet for text")?;
        let (ciphertext, mending) =
            decode_ciphertext(&cipher.input().read_small()?, public.block_len())?;
        mending.into_iter().for_each(terminal::warn);
        sink.message(&key.decrypt(&padding, &ciphertext)?)
    }
}
