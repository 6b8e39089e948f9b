//! One round trip: a text is encrypted, decrypted, and compared with what came back.

use std::rc::Rc;

use num_bigint::BigUint;
use web_time::{Duration, Instant};

use super::texts::Kind;
use crate::explain::Detail;
use crate::interop::call::{Call, Opaque, Reply};
use crate::interop::code::Rsa;
use crate::interop::description::show_text;
use crate::interop::function::Function;
use crate::interop::keygen::ValidKey;
use crate::interop::raised::Raised;
use crate::interop::report::Example;
use crate::prose::brief;

/// A key that the code made.
pub(super) struct OwnKey {
    pub(super) value: Opaque,
    /// `None` if rsalab cannot read them.
    pub(super) numbers: Option<ValidKey>,
}

pub(super) struct Trip {
    pub(super) key: Rc<OwnKey>,
    pub(super) kind: Kind,
    pub(super) text: String,
    /// The start of the ciphertext, as the code's language writes it.
    pub(super) ciphertext: Option<String>,
    /// The last function that was called.
    pub(super) ended_in: Function,
    pub(super) ending: Ending,
    pub(super) took: Duration,
    printed: String,
}

pub(super) enum Ending {
    /// With what came back.
    Text(String),
    Raised(Raised),
    Nothing,
    /// With a sentence that says how long we waited.
    Silent(String),
    /// It crashed, or gave a result of the wrong type. With a sentence that says so.
    Broken(String),
}

impl Trip {
    pub(super) fn make(code: &dyn Rsa, key: &Rc<OwnKey>, kind: Kind, text: &str) -> Self {
        let start = Instant::now();
        let (mut reply, mut printed) = code.call(&Call::EncryptText(&key.value, text));
        let mut ended_in = Function::EncryptText;
        let mut shown = None;
        if let Reply::Ciphertext(ciphertext) = reply {
            let (second_reply, more) = code.call(&Call::DecryptText(&key.value, &ciphertext));
            reply = second_reply;
            printed += &more;
            ended_in = Function::DecryptText;
            shown = Some(ciphertext.shown);
        }
        let ending = match reply {
            Reply::Text(text) => Ending::Text(text),
            Reply::Refused(error) => Ending::Raised(error),
            Reply::LeftOut => Ending::Nothing,
            Reply::Silent(sentence) => Ending::Silent(sentence),
            other => Ending::Broken(other.describe()),
        };
        let key = key.clone();
        let text = text.to_owned();
        let took = start.elapsed();
        Self { key, kind, text, ciphertext: shown, ended_in, ending, took, printed }
    }

    pub(super) fn got(&self) -> Option<&str> {
        if let Ending::Text(got) = &self.ending { Some(got) } else { None }
    }

    pub(super) fn came_back(&self) -> bool {
        self.got() == Some(&self.text)
    }

    /// Whether a text came back that differs in more than case, and in more than lost characters.
    pub(super) fn is_garbled(&self) -> bool {
        self.got()
            .is_some_and(|got| !super::reading::has_lost_only_other_characters(&self.text, got))
    }

    /// Whether the code's process may have ended. Its key is then lost.
    pub(super) fn broke_down(&self) -> bool {
        matches!(self.ending, Ending::Silent(_) | Ending::Broken(_))
    }

    pub(super) fn length(&self) -> usize {
        self.text.chars().count()
    }

    pub(super) fn n(&self) -> Option<&BigUint> {
        self.key.numbers.as_ref().map(|numbers| &numbers.n)
    }

    pub(super) fn has_same_key(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.key, &other.key)
    }

    /// What happened, such as `decrypt_text returned nothing`.
    pub(super) fn describe_ending(&self) -> String {
        match &self.ending {
            Ending::Text(got) => format!("{} came back as {}", shown(&self.text), shown(got)),
            Ending::Raised(error) => format!("{} raised {error}", self.ended_in),
            Ending::Nothing => format!("{} returned nothing", self.ended_in),
            Ending::Silent(sentence) | Ending::Broken(sentence) => {
                format!("in {}, {sentence}", self.ended_in)
            }
        }
    }

    pub(super) fn example(&self) -> Example {
        let key = match &self.key.numbers {
            Some(ValidKey { n, e, d, .. }) => {
                format!("n = {}, e = {}, d = {}", brief(n), brief(e), brief(d))
            }
            None => "one of its own, whose numbers rsalab cannot read".into(),
        };
        Example {
            name: format!("{}:{}", self.ended_in, self.kind.name()),
            key: Some(key),
            input: self.text.clone(),
            expected: self.text.clone(),
            got: self.got().map_or_else(|| self.describe_ending(), str::to_owned),
            got_a_text: self.got().is_some(),
            printed: self.printed.clone(),
            ..Example::default()
        }
    }
}

fn shown(text: &str) -> String {
    show_text(text, Detail::Short)
}
