use rsalab::explain::Working;
use rsalab::present::answer::Exercise;
use rsalab::present::message;
use rsalab::textbook::{AnyKey, Half};

use crate::args::{Cipher, Product};
use crate::failure::Result;
use crate::io::output::Access;

/// Decrypt a ciphertext (raw, base64 or hex), or numbers as textbooks do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab decrypt --key demo.pem -i hello.enc
  rsalab decrypt --key demo.pem --mgf1-hash sha1 -i from-java.b64 -o note.txt
  rsalab decrypt -n 391 -d 141 --int 53 --explain
  rsalab decrypt -n 2537 -e 13 --int 0981 0461 --alphabet a0      breaks the key first")]
#[command(mut_arg("block", |arg| arg.requires("coding")))]
pub(crate) struct Decrypt {
    #[command(flatten)]
    cipher: Cipher,
}

impl Decrypt {
    pub(crate) fn run(self) -> Result {
        let sink = self.cipher.output.open(&self.cipher.key)?;
        sink.write(self.cipher.blocks.explain.around(|working| self.decrypt(working))?)
    }

    fn decrypt(&self, working: &mut Working) -> Result<Product> {
        let cipher = &self.cipher;
        let roots = |key: &AnyKey| {
            key.roots(&cipher.blocks.numbers(key, &mut Working::notices_only()).ok()??)
        };
        let (key, alg) = cipher.key.load_to_decrypt(roots, working)?;
        if let Some(blocks) = cipher.blocks.numbers(&key, working)? {
            cipher.forbid_padding()?;
            let key = &cipher.answers.key(&key);
            let mut coding = cipher.blocks.lettering().named()?;
            // With an e from another exercise the result is seldom text, but the answer still gets its verdict.
            if cipher.answers.are_given()
                && key.disagreeing_d().is_some()
                && key.decrypt(&blocks, coding.as_ref(), &mut Working::notices_only()).is_err()
            {
                coding = None;
            }
            let (numbers, text) = key.decrypt(&blocks, coding.as_ref(), working)?;
            let exercise = Exercise {
                key,
                half: Half::Private,
                bases: &blocks,
                results: &numbers,
                text: text.as_deref().zip(coding.as_ref()),
            };
            let verdict = cipher.answers.mark(&exercise, working);
            let product = match text {
                Some(text) => Product::Message((text + "\n").into_bytes().into()),
                None => Product::Numbers(numbers, Access::Owner),
            };
            return Ok(Product::Marked(product.into(), verdict));
        }
        let (padding, _) =
            cipher.padding((&key, &alg), "--int with --alphabet for text", working)?;
        let ciphertext = message::ciphertext(&cipher.input().read_small()?, &key, working)?;
        Ok(Product::Message(key.decrypt_padded(&padding, &ciphertext, working)?))
    }
}
