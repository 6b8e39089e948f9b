//! The library's advice, in terms of the page's fields. A button sets some of them.

use rsalab::explain::{Notice, Working, escape};
use rsalab::present::message::Setting;
use rsalab::present::{Advised, MAX_LISTED, listed};
use rsalab::{Advice, Error, Quantity, SignaturePadding};
use serde_json::{Map, Value, json};

pub(crate) fn field(quantity: Quantity) -> Option<&'static str> {
    use Quantity::*;
    let names =
        [(N, "n"), (E, "e"), (D, "d"), (P, "p"), (Q, "q"), (Phi, "phi"), (Dp, "dp"), (Dq, "dq")];
    names.into_iter().find(|(own, _)| *own == quantity).map(|(_, name)| name)
}

fn words(text: impl ToString) -> Value {
    json!({ "text": text.to_string() })
}

pub(crate) fn button(label: impl ToString, fields: &[(&str, &str)]) -> Value {
    let fields: Map<_, _> =
        fields.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    json!({ "text": label.to_string(), "set": fields })
}

/// For an e and a d that do not belong together.
pub(crate) fn clear_e_or_d() -> Vec<Value> {
    vec![button("Clear e", &[("e", "")]), button("Clear d", &[("d", "")])]
}

pub(crate) fn take_key(number: usize) -> Value {
    button(format!("Take key {number}"), &[("select", &number.to_string())])
}

/// `blamed` is the field at fault, if one is.
pub(crate) fn show(advice: &Advice, blamed: Option<&str>) -> Vec<Value> {
    vec![match advice {
        Advice::UseExponent(e) => button(format!("Use e = {e}"), &[("e", &e.to_string())]),
        Advice::UseSmallestExponent => button("Use the smallest e", &[("e", "smallest")]),
        Advice::UseUsualExponent => button("Use e = 65537", &[("e", "65537")]),
        Advice::ExponentKeepsD { e, .. } => {
            button(format!("Keep the given d, with e = {e}"), &[("e", &e.to_string())])
        }
        Advice::DefaultsKeepD => button("Keep the given d", &[("backend", ""), ("totient", "")]),
        Advice::LeaveOut(quantity) => button(
            format!("Find {quantity} from the others"),
            &[(field(*quantity).unwrap_or_default(), "")],
        ),
        Advice::UseGeneralBackend | Advice::UseEuclid => {
            button("Use euclid", &[(blamed.unwrap_or("backend"), "euclid")])
        }
        Advice::UseTextbookRsa => button("Use no padding", &[("padding", "none")]),
        Advice::SignWithPkcs1 => button("Use PKCS #1 v1.5", &[("padding", "pkcs1")]),
        Advice::ReadSingleLetters(text) => {
            button(format!("Read it as {text:.40}"), &[("block", "1")])
        }
        Advice::GivePrivateKey => {
            return vec![
                words("type d, or find it by factoring n"),
                button("Break the key", &[("break", "yes")]),
            ];
        }
        Advice::Repair => button("Repair the key", &[("repair", "yes")]),
        Advice::FindInverse(numbers) => {
            let query =
                numbers.as_ref().map(|[e, phi]| format!("?e={e}&n={phi}")).unwrap_or_default();
            json!({ "text": "Find d alone, in Inverse", "link": format!("#inverse{query}") })
        }
        Advice::GivePassphrase => words("type it under Passphrase"),
        Advice::GenerateKey => words("Generate makes an RSA key"),
        Advice::GiveNumbers(_) => words(format!("in Messages, {advice}")),
        Advice::FactorElsewhere(..=272) => words("the command line goes further, to 272 bits"),
        // The page has no budget to raise. Each key, and a token, gets a button of its own.
        Advice::AllowMoreSteps | Advice::SelectKey | Advice::VerifyAsToken => return Vec::new(),
        other => words(other),
    }]
}

pub(crate) fn for_refusal(cause: &Advised, blamed: Option<&str>) -> Value {
    let error = &cause.error;
    let clearing = for_conflict(&cause.quantities);
    let is_new = |advice: &&Advice| clearing.is_empty() || !matches!(advice, Advice::LeaveOut(_));
    let advice = cause.advice.iter().filter(is_new).flat_map(|advice| show(advice, blamed));
    let choices = if let Error::SeveralKeys { choices, .. } = error { &choices[..] } else { &[] };
    let choose = choices.iter().take(MAX_LISTED).map(|key| take_key(key.number));
    let mut all: Vec<Value> = advice.chain(choose).chain(clearing.iter().cloned()).collect();
    if clearing.is_empty() && cause.quantities.starts_with(&[Quantity::D, Quantity::E]) {
        all.extend(clear_e_or_d());
    }
    all.into()
}

/// For numbers that disagree: a button for each, which keeps it and clears the others. The two primes
/// count as one.
fn for_conflict(conflict: &[Quantity]) -> Vec<Value> {
    let group = |quantity: Quantity| if quantity == Quantity::Q { Quantity::P } else { quantity };
    let mut groups = Vec::new();
    for own in conflict.iter().map(|&quantity| group(quantity)) {
        if !groups.contains(&own) {
            groups.push(own);
        }
    }
    let keep = |&kept: &Quantity| {
        let (own, others): (Vec<_>, Vec<_>) =
            conflict.iter().partition(|&&quantity| group(quantity) == kept);
        let cleared: Vec<_> =
            others.iter().filter_map(|&quantity| Some((field(quantity)?, ""))).collect();
        let [own, others] = [own, others].map(|numbers| listed(&numbers, "and"));
        button(format!("Keep {own}, and clear {others}"), &cleared)
    };
    // Without d, the other numbers still give the key, so d is the one to clear.
    match groups[..] {
        [] | [_] | [Quantity::D | Quantity::Dp | Quantity::Dq, _, _, ..] => Vec::new(),
        _ => groups.iter().map(keep).collect(),
    }
}

/// For the settings under which a signature holds.
pub(crate) fn for_settings(settings: &[Setting]) -> Option<Value> {
    let field = |setting: &Setting| match setting {
        Setting::Padding(padding) => {
            ("padding", if *padding == SignaturePadding::Pss { "pss" } else { "pkcs1" })
        }
        Setting::Hash(hash) => ("hash", hash.name()),
        Setting::Prehashed(on) => ("form", if *on { "digest" } else { "text" }),
    };
    let label = format!("Verify {}", Setting::describe(settings));
    if settings.is_empty() {
        return None;
    }
    Some(button(label, &Vec::from_iter(settings.iter().map(field))))
}

pub(crate) fn notices(working: &Working) -> Value {
    let notice = |(notice, advice): (&Notice, Option<_>)| {
        let (Notice::Note(text) | Notice::Warning(text)) = notice;
        let advice = advice.map(|advice| show(advice, None)).unwrap_or_default();
        json!({
            "warning": matches!(notice, Notice::Warning(_)),
            "text": escape(text),
            "advice": advice,
        })
    };
    working.advised_notices().map(notice).collect()
}
