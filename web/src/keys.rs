//! Making, reading and writing keys. Between calls, the page holds a key as the text of a file, or
//! as the numbers that were typed.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::explain::Working;
use rsalab::format::{Format, KeyFile, KeyReader, KeyWriter, Wanted};
use rsalab::inverse::backend;
use rsalab::present::{keys, summary, writing};
use rsalab::solve::{Given, Solver};
use rsalab::textbook::{AnyKey, Half};
use rsalab::{
    Error, Exponent, KeyGen, PrivateKey, PublicKey, Seed, Zeroizing, parse_number, parse_signed,
};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count, missing};
use crate::key_set::KeySet;
use crate::{advice, show};

pub(crate) fn generate(fields: &Fields) -> Result<Value> {
    let mut keygen = KeyGen::new().seed(fields.text("seed").map(Seed::from_text));
    keygen = keygen.bits(fields.optional("bits", count)?.unwrap_or(2048));
    keygen.check().map_err(at("bits"))?;
    keygen = keygen.exponent(fields.optional("e", str::parse::<Exponent>)?.unwrap_or_default());
    if let Some(backend) = fields.optional("backend", backend)? {
        keygen = keygen.backend(backend);
    }
    let notices = &mut Working::notices_only();
    let key = keygen.explain(notices).map_err(at("e"))?.key;
    let can_change_e = true;
    summary::cautions(key.public_key().bits(), key.public_key().e().bits(), can_change_e, notices);
    Ok(json!({ "key": made(&key)?, "notices": advice::notices(notices) }))
}

pub(crate) fn made(key: &PrivateKey) -> Result<Value> {
    Ok(handle(key.to_pem().as_bytes(), key.public_key(), Some(key)))
}

fn handle(text: &[u8], key: &PublicKey, private: Option<&PrivateKey>) -> Value {
    let half = if private.is_some() { "" } else { ", public half only" };
    json!({
        "text": String::from_utf8_lossy(text),
        "name": summary::key(key) + half,
        "fingerprint": KeyFile::read(text).ok().and_then(|file| file.fingerprint()),
        "n": key.n().to_string(),
        "e": key.e().to_string(),
        "d": private.map(|key| key.numbers().d().to_string()).unwrap_or_default(),
    })
}

/// Whichever of a key's numbers the fields have.
pub(crate) fn given(fields: &Fields) -> Result<Given> {
    let mut given = Given::default();
    let number = |name| fields.number(name, parse_number);
    given.p = number("p")?;
    given.q = number("q")?;
    given.n = number("n")?;
    given.phi = number("phi")?;
    given.d = fields.number("d", parse_signed)?;
    given.dp = number("dp")?;
    given.dq = number("dq")?;
    given.e = if fields.text("e") == Some("smallest") { None } else { number("e")? };
    Ok(given)
}

/// The current key as a file. Typed numbers are made into one, with no factoring unless d is known.
pub(crate) fn current(fields: &Fields) -> Result<KeyFile> {
    if let Some(set) = KeySet::in_use(fields).filter(KeySet::has_several_moduli) {
        return Err(Error::UnreadableKey(format!(
            "the key in use is a set of {} keys, and only a JWT can choose from it; \
             take one of them in Keys",
            set.keys.len()
        ))
        .into());
    }
    let given = given(fields)?;
    let writer = KeyWriter::default();
    let text = match (fields.text("key"), &given.n, &given.e, &given.d) {
        (Some(text), ..) => text.into(),
        (None, Some(n), Some(e), None) => {
            writer.public_key(&PublicKey::new(n.clone(), e.clone())?)?
        }
        (None, .., None) => {
            return Err(
                Error::InvalidOption("the key that was typed needs n, and e or d".into()).into()
            );
        }
        (None, ..) => writer
            .private_key(&Solver::new().solve(&given, &mut Working::notices_only())?.key)?
            .to_vec(),
    };
    Ok(KeyFile::read(&text)?)
}

/// The current key, for one operation. n is never factored here unless d is known.
pub(crate) fn for_operation(fields: &Fields, half: Half, working: &mut Working) -> Result<AnyKey> {
    if fields.text("key").is_some() {
        let file = current(fields)?;
        return Ok(match half {
            Half::Public => (&PublicKey::new(file.n().clone(), file.e().clone())?).into(),
            Half::Private => keys::private_half(&file)?.into(),
        });
    }
    let given = given(fields)?;
    match (&given.n, &given.e, &given.d, half) {
        (None, ..) => Err(missing("n")),
        (_, None, None, Half::Public) => Err(missing("e")),
        (_, None, None, Half::Private) => Err(missing("d")),
        (_, _, None, Half::Private) => Err(Error::PrivateKeyRequired.into()),
        _ => Ok(keys::from_numbers(&given, half, &Solver::new(), working)?),
    }
}

/// Describes a file, which comes in base64, or else the current key. Gives the key if it is usable.
pub(crate) fn load(fields: &Fields) -> Result<Value> {
    let notices = &mut Working::notices_only();
    let mut file = match fields.text("file") {
        None => match KeySet::in_use(fields) {
            Some(set) => return Ok(set.describe()),
            None => current(fields)?,
        },
        Some(saved) => {
            let bytes =
                BASE64_STANDARD.decode(saved).map_err(|error| Error::Io(error.to_string()))?;
            let set = str::from_utf8(&bytes).ok().and_then(KeySet::read);
            if let Some(set) = set.filter(|_| fields.text("select").is_none()) {
                return Ok(set.describe());
            }
            let reader = KeyReader::new().select(fields.text("select"));
            let reader = fields
                .text("passphrase")
                .map_or(reader.clone(), |text| reader.passphrase(text.as_bytes()));
            keys::read(&reader, &bytes, Wanted::One, notices).map_err(at("file"))?.keys.remove(0)
        }
    };
    if fields.text("repair").is_some() {
        file = KeyFile::read(
            &KeyWriter::default()
                .private_key(&keys::repair(&file, notices).map_err(at("file"))?)?,
        )?;
    }
    // Its own format has room for its comment or its other members, unless it cannot be written.
    let writers = [KeyWriter::new(file.format()).keeping(&file), KeyWriter::default()];
    let key = match file.private_key() {
        Ok(key) => writers.iter().find_map(|writer| {
            Some(handle(&writer.private_key(&key).ok()?, key.public_key(), Some(&key)))
        }),
        Err(_) => keys::public_half(&file, notices).ok().and_then(|key| {
            writing::note_unpublished(&file, file.format(), notices);
            writers
                .iter()
                .find_map(|writer| Some(handle(&writer.public_key(&key).ok()?, &key, None)))
        }),
    };
    let show_private = true;
    let facts = show::facts(summary::facts(&file, &file.inspect(), show_private));
    Ok(json!({ "facts": facts, "notices": advice::notices(notices), "key": key }))
}

pub(crate) fn convert(fields: &Fields) -> Result<Value> {
    let (format, public): (Format, _) =
        (fields.required("format", str::parse)?, fields.text("half") == Some("public"));
    let notices = &mut Working::notices_only();
    let set =
        KeySet::in_use(fields).filter(|set| set.has_several_moduli() || format == Format::Jwks);
    let (bytes, is_private) = match set {
        Some(set) => (
            set.write(format, public, notices)?,
            !public && set.keys.iter().any(KeyFile::is_private),
        ),
        None => {
            let file = current(fields)?;
            (write(fields, &file, format, public, notices)?, !public && file.is_private())
        }
    };
    if is_private && matches!(format, Format::Jwks) && fields.text("new-passphrase").is_some() {
        return Err(at("new-passphrase")(Error::InvalidOption(
            "a JWK set cannot have a passphrase".into(),
        )));
    }
    let stem = if format == Format::OpenSsh { "id_rsa" } else { "key" };
    let half = if is_private { "" } else { ".pub" };
    Ok(json!({
        "text": String::from_utf8_lossy(&bytes),
        "name": format!("{stem}{half}{}", format.extension()),
        "notices": advice::notices(notices),
    }))
}

fn write(
    fields: &Fields,
    file: &KeyFile,
    format: Format,
    public: bool,
    notices: &mut Working,
) -> Result<Zeroizing<Vec<u8>>> {
    let writer = KeyWriter::new(format).keeping(file);
    let bits = file.n().bits() as u32;
    writer.check(bits).map_err(at("format"))?;
    let writer = writer.one_line(fields.text("one-line").is_some());
    writer.check(bits).map_err(at("one-line"))?;
    if file.is_private() && !public {
        let writer = match fields.text("new-passphrase") {
            Some(text) => writer.passphrase(text.as_bytes()),
            None => writer,
        };
        writer.check(bits).map_err(at("new-passphrase"))?;
        return writer.private_key(&file.private_key()?).map_err(at("format"));
    }
    let key = PublicKey::new(file.n().clone(), file.e().clone())?;
    writing::note_unpublished(file, format, notices);
    writing::warn_if_swapped(&key, file.given_d(), notices);
    Ok(writer.public_key(&key).map_err(at("format"))?.into())
}
