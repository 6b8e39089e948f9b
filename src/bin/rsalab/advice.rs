//! The library's advice, in terms of flags.

use rsalab::present::alg::Meaning;
use rsalab::present::listed;
use rsalab::present::message::Setting;
use rsalab::{Advice, Quantity, SignaturePadding, inverse};

pub(crate) fn words(advice: &Advice) -> String {
    match advice {
        Advice::UseExponent(e) => format!("with these numbers, -e {e} works"),
        Advice::UseSmallestExponent => "try -e smallest".into(),
        Advice::UseUsualExponent => "for that, use -e 65537".into(),
        Advice::ExponentKeepsD { e, d: Some(d), .. } => format!("-e {e} keeps d = {d}"),
        Advice::ExponentKeepsD { e, .. } => format!("-e {e} keeps the given d"),
        Advice::DefaultsKeepD => "leaving out --backend and --totient keeps the given d".into(),
        Advice::LeaveOut(quantity) => {
            format!("leave out {}, and it is found from the other numbers", flag(quantity))
        }
        Advice::AddOneOf(more) => {
            let one_of = if more.len() > 1 { "one of " } else { "" };
            format!("add {one_of}{}", listed(&Vec::from_iter(more.iter().map(flag)), "or"))
        }
        Advice::GiveModulusOrFactors => "give -n, or two of -p, -q and --phi".into(),
        Advice::UseGeneralBackend => {
            let general = inverse::backends().iter().filter(|backend| backend.always_finishes());
            let names: Vec<_> = general.map(|backend| backend.name()).collect();
            format!("use --backend {}, which finish at any size", listed(&names, "or"))
        }
        Advice::UseEuclid => "--backend euclid takes only a few lines".into(),
        Advice::FindInverse(numbers) => {
            let numbers = numbers.as_ref().map_or("E PHI".into(), |[e, phi]| format!("{e} {phi}"));
            format!("for d alone, run: rsalab inverse {numbers}")
        }
        Advice::AllowMoreSteps => "raise --max-steps".into(),
        Advice::UseTextbookRsa => "use textbook RSA: --text TEXT or --int NUMBER".into(),
        Advice::MatchTheSender => {
            "check that the key, --padding, --hash, --mgf1-hash and --label are the \
             sender's; OpenSSL defaults to --padding pkcs1, and its OAEP to --hash sha1"
                .into()
        }
        Advice::GivePrivateKey => {
            "give the private key's file, which usually has the same name without .pub".into()
        }
        Advice::GivePassphrase => {
            "there is no terminal to ask on, so give it with --passphrase-file FILE".into()
        }
        Advice::SelectKey => "choose one with --select".into(),
        Advice::GenerateKey => "make an RSA key with: rsalab keygen -o new.pem".into(),
        Advice::GiveNumbers(radix) => {
            let prefix = if *radix == 16 { "0x" } else { "" };
            format!("give it to rsalab derive as -n {prefix}…, with -e and --public")
        }
        Advice::ReadSingleLetters(text) => format!("--block 1 gives {text:.200}"),
        Advice::SignWithPkcs1 => "use --padding pkcs1, which fits this key".into(),
        Advice::VerifyAsToken => {
            "give it with --jwt, in place of --signature and the message".into()
        }
        other => other.to_string(),
    }
}

fn flag(quantity: &Quantity) -> String {
    match quantity {
        Quantity::Phi => "--phi".into(),
        Quantity::Dp => "--dp".into(),
        Quantity::Dq => "--dq".into(),
        letter => format!("-{letter}"),
    }
}

/// The flags that choose a scheme.
pub(crate) fn scheme(scheme: &Meaning) -> String {
    let padding = match scheme {
        Meaning::Encryption(Some(_)) => "oaep",
        Meaning::Signature(SignaturePadding::Pss, _) => "pss",
        _ => "pkcs1",
    };
    let hash = scheme.hash().map(|hash| format!(" --hash {}", hash.name()));
    format!("--padding {padding}{}", hash.unwrap_or_default())
}

/// Words that follow "it holds".
pub(crate) fn settings(settings: &[Setting]) -> String {
    let flag = |setting: &Setting| match setting {
        Setting::Padding(SignaturePadding::Pss) => Some(" --padding pss".into()),
        Setting::Padding(_) => Some(" --padding pkcs1".into()),
        Setting::Hash(hash) => Some(format!(" --hash {}", hash.name())),
        Setting::Prehashed(on) => on.then(|| " --prehashed".into()),
    };
    let with = Some(settings.iter().filter_map(flag).collect::<String>())
        .filter(|flags| !flags.is_empty());
    let without =
        settings.contains(&Setting::Prehashed(false)).then(|| "without --prehashed".into());
    listed(
        &Vec::from_iter(with.map(|flags| format!("with{flags}")).into_iter().chain(without)),
        "and",
    )
}
