//! RSA as textbooks do it: on lists of numbers or of letters, with no padding, and with the working.
//!
//! ```
//! use rsalab::explain::Working;
//! use rsalab::textbook::{self, Alphabet, Coding, Message};
//!
//! let key = rsalab::KeyGen::new().exponent(13).derive(&43u32.into(), &59u32.into())?.key;
//! let (coding, working) = (Coding::new(Alphabet::A0), &mut Working::notices_only());
//! let blocks = textbook::encrypt(key.public_key(), Message::Text("STOP", coding), working)?;
//! assert_eq!(blocks, [2081u32, 2182].map(Into::into));
//! assert_eq!(textbook::decrypt_text(&key, &blocks, coding, working)?, "STOP");
//! # Ok::<(), rsalab::Error>(())
//! ```

mod alphabet;
mod bare_key;
mod blocks;
mod coding;
mod flaw;
mod key;
mod list;
mod operations;
mod padded;
mod root;

pub use crate::power::power;
pub use alphabet::Alphabet;
pub use blocks::Message;
pub use coding::Coding;
#[doc(hidden)]
pub use key::{AnyKey, Half};
pub use list::parse_list;
pub use operations::{decrypt, decrypt_text, encrypt, sign, verify};
pub(crate) use {flaw::ExerciseFlaw, list::items};
