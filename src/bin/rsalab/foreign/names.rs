//! Help for a file whose functions do not have the names that `interop` looks for.

use rsalab::interop::Function;
use rsalab::present::listed;

use super::program::Language;
use super::session::{Functions, Signature};
use crate::failure::{Failure, Result};
use crate::io::terminal;

/// Warns of each function that seems to be meant for testing, and is not tested. It is an error if no
/// name is right.
pub(super) fn check(functions: &Functions, language: Language) -> Result {
    let wanted = Vec::from_iter(Function::ALL.iter().map(Function::to_string));
    let (found, missing): (Vec<_>, Vec<_>) = wanted.iter().partition(|name| functions.has(name));
    let encrypts = found.iter().any(|name| name.starts_with("encrypt"));
    let glue = if encrypts { None } else { Glue::find(functions) };

    for Signature { name, .. } in &functions.own {
        let is_in_glue = glue.as_ref().is_some_and(|glue| glue.calls(name));
        if wanted.contains(name) || name.starts_with('_') || name.contains('.') || is_in_glue {
            continue;
        }
        let meant = meant_by(name, &found, &missing);
        if !meant.is_empty() {
            let meant = listed(&meant, "or");
            terminal::warn(format_args!(
                "the function {name} is not tested; if it should be, call it {meant}"
            ));
        }
    }

    if !found.is_empty() {
        if let Some(glue) = glue {
            terminal::note(glue.introduction());
            for line in glue.lines(language) {
                terminal::say(line);
            }
        }
        return Ok(());
    }
    let has = if functions.own.is_empty() { "no function".into() } else { functions.own_names() };
    let failure =
        Failure::new(format_args!("it has none of the functions that rsalab tests; it has {has}"));
    if let Some(glue) = glue {
        return Err(failure.hint(glue.introduction()).with_code(glue.lines(language)));
    }
    let export = match language {
        Language::JavaScript => "; an ES module must export them",
        Language::Python => "",
    };
    Err(failure.hint(format_args!(
        "define keygen(), encrypt_text(key, text) and decrypt_text(key, ciphertext), or any of the \
         other functions that --template shows{export}"
    )))
}

/// The missing functions that `name` may be meant as.
fn meant_by<'a>(name: &str, found: &[&String], missing: &[&'a String]) -> Vec<&'a String> {
    let distance = |wanted: &str| strsim::damerau_levenshtein(&plain(name), &plain(wanted));
    if let Some(nearest) = missing.iter().min_by_key(|wanted| distance(wanted))
        && distance(nearest) <= 2
    {
        return vec![nearest];
    }
    // `sign` may be meant as `sign_pss`, unless it is a helper of a function that is there.
    let is_longer = |wanted: &&String| wanted.starts_with(&format!("{name}_"));
    if found.iter().any(is_longer) {
        return Vec::new();
    }
    missing.iter().copied().filter(is_longer).collect()
}

fn plain(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

/// A program's own three functions, which a few more lines can hand to rsalab.
struct Glue<'a> {
    generator: &'a Signature,
    encrypt: &'a Signature,
    decrypt: &'a Signature,
}

impl<'a> Glue<'a> {
    fn find(functions: &'a Functions) -> Option<Self> {
        let shortest = |fits: &dyn Fn(&str) -> bool| {
            let fitting = functions
                .own
                .iter()
                .filter(|function| !function.name.contains('.') && fits(&plain(&function.name)));
            fitting.min_by_key(|function| function.name.len())
        };
        let makes =
            |name: &str| ["gen", "make", "create", "new"].iter().any(|verb| name.contains(verb));
        let generator = shortest(&|name| name.contains("key") && makes(name)).or_else(|| {
            shortest(&|name| name.contains("key") || (makes(name) && !name.contains("prim")))
        })?;
        let encrypt = shortest(&|name| name.contains("encrypt"))?;
        Some(Self { generator, encrypt, decrypt: shortest(&|name| name.contains("decrypt"))? })
    }

    fn calls(&self, name: &str) -> bool {
        [self.generator, self.encrypt, self.decrypt].iter().any(|function| function.name == name)
    }

    fn introduction(&self) -> String {
        format!(
            "to test {} and {} on text, add these lines to the file. They assume that {} returns \
             ((e, n), (d, n)), so change them if it does not",
            self.encrypt.name, self.decrypt.name, self.generator.name
        )
    }

    fn lines(&self, language: Language) -> Vec<String> {
        let mut definitions = Vec::new();
        if self.generator.name != "keygen" {
            definitions.push(("keygen()", call(self.generator, example_argument)));
        }
        let encrypt = call(self.encrypt, |parameter| argument(parameter, "key[0]", "text"));
        let decrypt = call(self.decrypt, |parameter| argument(parameter, "key[1]", "ciphertext"));
        definitions.push(("encrypt_text(key, text)", encrypt));
        definitions.push(("decrypt_text(key, ciphertext)", decrypt));
        let define = |(head, body): (&str, String)| match language {
            Language::Python => format!("def {head}: return {body}"),
            Language::JavaScript => format!("function {head} {{ return {body}; }}"),
        };
        definitions.into_iter().map(define).collect()
    }
}

fn call(function: &Signature, argument: impl Fn(&str) -> String) -> String {
    let arguments = Vec::from_iter(function.parameters.iter().map(|name| argument(&plain(name))));
    format!("{}({})", function.name, arguments.join(", "))
}

/// What to pass for a parameter of this name. `pair` is (e, n) or (d, n).
fn argument(parameter: &str, pair: &str, input: &str) -> String {
    let key_words = ["key", "pub", "priv", "pk", "sk"];
    match parameter {
        "e" | "d" => format!("{pair}[0]"),
        "n" => format!("{pair}[1]"),
        _ if key_words.iter().any(|word| parameter.contains(word)) => pair.into(),
        _ => input.into(),
    }
}

/// What to pass to a generator. A parameter that is not known keeps its name, for the user to fill in.
fn example_argument(parameter: &str) -> String {
    match parameter {
        "p" => "1009".into(),
        "q" => "1013".into(),
        _ if ["bit", "size", "len"].iter().any(|word| parameter.contains(word)) => "512".into(),
        _ => parameter.into(),
    }
}
