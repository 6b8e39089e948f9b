//! A program as the RSA code that `interop` tests. Each call is one JSON line, and so is its answer.

use std::cell::RefCell;

use rsalab::format::{Format, KeyWriter};
use rsalab::interop::{Arguments, Call, Function, NewKey, Reply, Rsa};
use rsalab::present::{listed, quote};
use rsalab::solve::Given;
use rsalab::{BigInt, PrivateKey};
use serde_json::{Value, json};

use super::program::{Language, Program};
use super::session::{Fault, Functions, PATIENCE, Session};
use crate::failure::{Failure, Result};
use crate::io::terminal;

pub(crate) struct ForeignRsa(RefCell<Session>);

impl ForeignRsa {
    /// Starts the program, and makes sure that it can answer at all.
    pub(crate) fn start(program: Program) -> Result<Self> {
        let mut session = Session::new(program.clone(), false);
        let functions = session.start().map_err(|reason| session.failure(reason))?;
        if let Program::File(language, path) = &program {
            check_names(&functions, *language).map_err(|failure| failure.about(path))?;
        }
        Ok(Self(session.into()))
    }
}

impl Rsa for ForeignRsa {
    fn call(&self, call: &Call<'_>) -> (Reply, String) {
        let mut session = self.0.borrow_mut();
        // The search for two long primes takes far longer than any other call.
        let patience =
            *PATIENCE * if matches!(call, Call::Keygen { bits: 1024.. }) { 6 } else { 1 };
        let reply = match session.ask(&request(call).to_string(), patience, |line| read(call, line))
        {
            Ok((reply, _)) => reply,
            Err(Fault::Silence(reason)) => Reply::Silent(reason),
            Err(Fault::NotYet(_)) => Reply::Silent("it gave no answer".into()),
            Err(Fault::Other(reason)) => Reply::Crashed(reason),
        };
        (reply, std::mem::take(&mut session.printed))
    }
}

/// Warns of each function whose name seems to be misspelt. It is an error if no name is right.
fn check_names(Functions { all, own }: &Functions, language: Language) -> Result {
    let names = Vec::from_iter(Function::ALL.iter().map(Function::to_string));
    let (found, missing): (Vec<_>, Vec<_>) = names.iter().partition(|name| all.contains(name));
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    for name in own.iter().filter(|name| !names.contains(name) && !name.starts_with('_')) {
        let distance = |wanted: &str| strsim::damerau_levenshtein(&plain(name), &plain(wanted));
        let nearest = missing.iter().min_by_key(|it| distance(it)).filter(|it| distance(it) <= 2);
        // `encrypt` may be meant as any of three, unless it is a helper of one that is there.
        let is_longer = |wanted: &&&String| wanted.starts_with(&format!("{name}_"));
        let longer =
            missing.iter().filter(is_longer).filter(|_| !found.iter().any(|it| is_longer(&it)));
        let meant = nearest.map_or_else(|| longer.collect(), |nearest| vec![nearest]);
        if !meant.is_empty() {
            terminal::warn(format_args!(
                "the function {name} is not tested; if it should be, call it {}",
                listed(&meant, "or")
            ));
        }
    }
    if !found.is_empty() {
        return Ok(());
    }
    let has = if own.is_empty() { "no function".into() } else { listed(own, "and") };
    let export =
        if language == Language::JavaScript { "; an ES module must export them" } else { "" };
    Err(Failure::new(format_args!("it has none of the functions that rsalab tests; it has {has}"))
        .hint(format_args!("define one or more of {}{export}", listed(&names, "and"))))
}

fn request(call: &Call<'_>) -> Value {
    let (function, arguments) = call.parts();
    let mut request = json!({ "function": function.to_string() });
    match arguments {
        Arguments::Bits(bits) => request["bits"] = bits.into(),
        Arguments::Number(key, number) => {
            request["key"] = key_fields(key);
            request["input"] = number.to_string().into();
        }
        Arguments::Bytes(key, bytes) => {
            request["key"] = key_fields(key);
            request["input"] = hex::encode(bytes).into();
        }
        Arguments::Signed(key, signed) => {
            request["key"] = key_fields(key);
            request["input"] = hex::encode(&signed.message).into();
            request["signature"] = hex::encode(&signed.signature).into();
        }
    }
    request
}

fn key_fields(key: &PrivateKey) -> Value {
    let (public, x, pkcs1) = (key.public_key(), key.numbers(), KeyWriter::new(Format::Pkcs1));
    let text = |pem: &[u8]| String::from_utf8_lossy(pem).into_owned();
    json!({
        "n": public.n().to_string(),
        "e": public.e().to_string(),
        "d": x.d().to_string(),
        "p": x.p().to_string(),
        "q": x.q().to_string(),
        "dp": x.dp().to_string(),
        "dq": x.dq().to_string(),
        "qinv": x.qinv().to_string(),
        "bits": public.bits(),
        "pem": *key.to_pem(),
        "public_pem": public.to_pem(),
        "pkcs1_pem": pkcs1.private_key(key).ok().map(|pem| text(&pem)),
        "public_pkcs1_pem": pkcs1.public_key(public).ok().map(|pem| text(&pem)),
    })
}

/// The reply in one line. It is an error if the line is no answer at all.
fn read(call: &Call<'_>, line: &str) -> std::result::Result<Reply, String> {
    let Ok(answer @ Value::Object(_)) = serde_json::from_str(line) else {
        return Err(format!(
            "it said {}, which is not a JSON object; write each answer on one line, and anything \
             else to standard error",
            quote(line)
        ));
    };
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    if !answer["error"].is_null() {
        return Ok(Reply::Refused(format!("{:.600}", text(&answer["error"]))));
    } else if let Some(complaint) = answer["wrong_type"].as_str() {
        return Ok(Reply::WrongType(complaint.into()));
    } else if answer["skip"] == true {
        return Ok(Reply::LeftOut);
    }
    let (reply, form) = match call.parts().1 {
        Arguments::Bits(_) => (
            new_key(&answer["key"]).map(Reply::Key),
            r#"{"key": "PEM"}, or a key of decimal strings"#,
        ),
        Arguments::Number(..) => {
            (number(&answer["output"]).map(Reply::Number), r#"{"output": "DECIMAL"}"#)
        }
        Arguments::Bytes(..) => {
            let bytes = answer["output"].as_str().and_then(|it| hex::decode(it).ok());
            (bytes.map(Reply::Bytes), r#"{"output": "HEX"}, with two digits for each byte"#)
        }
        Arguments::Signed(..) => {
            (answer["valid"].as_bool().map(Reply::Valid), r#"{"valid": true} or {"valid": false}"#)
        }
    };
    Ok(reply.unwrap_or_else(|| {
        Reply::WrongType(format!("it said {}, and must say {form}", quote(line)))
    }))
}

/// A decimal string, or a JSON number that is whole and short enough to be exact.
fn number(value: &Value) -> Option<BigInt> {
    value.as_i64().map(BigInt::from).or_else(|| value.as_str()?.parse().ok())
}

fn new_key(value: &Value) -> Option<NewKey> {
    if let Some(pem) = value.as_str() {
        return Some(NewKey::Pem(pem.into()));
    }
    let mut given = Given::default();
    for (name, value) in value.as_object()?.iter().filter(|(_, value)| !value.is_null()) {
        let field = match &name[..] {
            "n" => &mut given.n,
            "e" => &mut given.e,
            "p" => &mut given.p,
            "q" => &mut given.q,
            "d" => {
                given.d = Some(number(value)?);
                continue;
            }
            _ => continue,
        };
        *field = Some(number(value)?.to_biguint()?);
    }
    Some(NewKey::Numbers(given.into()))
}
