//! Making, reading and writing keys. Between calls, the page holds a key as the text of a file.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::format::{Format, KeyFile, KeyReader, KeyWriter};
use rsalab::inverse::backend;
use rsalab::present::summary;
use rsalab::{Error, KeyGen, PrivateKey, PublicKey, Seed};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count};
use crate::show;

pub(crate) fn generate(fields: &Fields) -> Result<Value> {
    let mut keygen = KeyGen::new().seed(fields.text("seed").map(Seed::from_text));
    keygen = keygen.bits(fields.optional("bits", count)?.unwrap_or(2048));
    keygen.check().map_err(at("bits"))?;
    keygen =
        keygen.exponent(fields.optional("e", str::parse::<rsalab::Exponent>)?.unwrap_or_default());
    if let Some(backend) = fields.optional("backend", backend)? {
        keygen = keygen.backend(backend);
    }
    made(&keygen.generate().map_err(at("e"))?.key)
}

pub(crate) fn made(key: &PrivateKey) -> Result<Value> {
    let text = KeyWriter::default().private_key(key)?;
    Ok(handle(&text, key.public_key(), true))
}

fn handle(text: &[u8], key: &PublicKey, private: bool) -> Value {
    let half = if private { "" } else { ", public half only" };
    json!({ "text": String::from_utf8_lossy(text), "private": private, "name": summary::key(key, "").trim_end_matches(", ").to_owned() + half })
}

/// Describes a file, which comes in base64, and gives its key if that is valid.
pub(crate) fn load(fields: &Fields) -> Result<Value> {
    let bytes = BASE64_STANDARD
        .decode(fields.text("file").unwrap_or_default())
        .map_err(|error| Error::Io(error.to_string()))?;
    let reader = KeyReader::new().select(fields.text("select"));
    let reader = fields
        .text("passphrase")
        .map_or(reader.clone(), |passphrase| reader.passphrase(passphrase.as_bytes()));
    let file = reader.read(&bytes).map_err(at("file"))?;
    let report = file.inspect();

    // Its own format has room for its comment or its other members, unless it cannot be written.
    let writers = [KeyWriter::new(file.format()).keeping(&file), KeyWriter::default()];
    let key = match (file.private_key(), PublicKey::new(file.n().clone(), file.e().clone())) {
        (Ok(key), _) => writers.iter().find_map(|writer| {
            Some(handle(&writer.private_key(&key).ok()?, key.public_key(), true))
        }),
        (_, Ok(key)) => writers
            .iter()
            .find_map(|writer| Some(handle(&writer.public_key(&key).ok()?, &key, false))),
        _ => None,
    };
    let warnings: Vec<_> = file.warnings().iter().map(show::sentence).collect();
    Ok(
        json!({ "facts": show::facts(summary::facts(&file, &report, true)), "warnings": warnings, "key": key }),
    )
}

pub(crate) fn current(fields: &Fields) -> Result<KeyFile> {
    Ok(KeyFile::read(fields.text("key").unwrap_or_default().as_bytes())?)
}

pub(crate) fn convert(fields: &Fields) -> Result<Value> {
    let (file, format) = (current(fields)?, fields.required("format", str::parse)?);
    let writer = KeyWriter::new(format).keeping(&file);
    let (bytes, half) = match file.is_private() && fields.text("half") != Some("public") {
        true => (writer.private_key(&file.private_key()?).map(|bytes| bytes.to_vec()), ""),
        false => (writer.public_key(&PublicKey::new(file.n().clone(), file.e().clone())?), ".pub"),
    };
    let name = match format {
        Format::OpenSsh => format!("id_rsa{half}"),
        Format::Pkcs8 | Format::Pkcs1 => format!("key{half}.pem"),
        _ => format!("key{half}.{format}"),
    };
    Ok(json!({ "text": String::from_utf8_lossy(&bytes.map_err(at("format"))?), "name": name }))
}
