//! What the Messages view is asked to do, and what came of it.

use rsalab::explain::escape;
use rsalab::present::message::Mismatch;
use rsalab::textbook::AnyKey;
use serde_json::{Value, json};

use crate::fields::Fields;
use crate::show;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    Encrypt,
    Decrypt,
    Sign,
    Verify,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PaddingChoice {
    /// Modern, but to decrypt or verify, whichever padding fits.
    Automatic,
    /// OAEP or PSS.
    Modern,
    Pkcs1,
    Textbook,
}

pub(crate) struct Task<'a> {
    pub(crate) fields: &'a Fields,
    pub(crate) action: Action,
    pub(crate) key: AnyKey,
    pub(crate) input: &'a str,
}

#[derive(Default)]
pub(crate) struct Done {
    pub(crate) output: String,
    /// Which d gave the output, if the given d is wrong.
    pub(crate) caption: Option<String>,
    /// What the right d gives, with its caption.
    pub(crate) other: Option<(String, String)>,
    /// The scheme, in words that follow "By".
    pub(crate) how: String,
    pub(crate) command: Option<String>,
    pub(crate) advice: Vec<Value>,
    pub(crate) facts: Vec<(String, String)>,
    pub(crate) marking: Option<Value>,
    /// `None` unless a signature was checked.
    pub(crate) valid: Option<bool>,
}

impl Done {
    /// For a signature that was checked, with what is wrong with it.
    pub(crate) fn checked(fault: Option<String>) -> Self {
        let valid = Some(fault.is_none());
        Self { output: fault.unwrap_or("the signature is valid".into()), valid, ..Self::default() }
    }

    pub(crate) fn facts_as_json(&self) -> Value {
        let fact =
            |(label, value): &(String, String)| json!({ "label": label, "value": [escape(value)] });
        self.facts.iter().map(fact).collect()
    }
}

pub(crate) fn judge(mismatch: Option<Mismatch>) -> Done {
    let Some(mismatch) = mismatch else { return Done::checked(None) };
    let facts = mismatch.digests.iter().flat_map(|(hash, [expected, recovered])| {
        [
            (format!("Expected: the {hash} of this message"), show::hex(expected)),
            (format!("Recovered: the {hash} in the signature"), show::hex(recovered)),
        ]
    });
    Done { facts: facts.collect(), ..Done::checked(Some(mismatch.to_string())) }
}
