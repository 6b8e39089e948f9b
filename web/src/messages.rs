//! The Messages view.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::explain::{Working, escape};
use rsalab::format::decode_ciphertext;
use rsalab::present::padded;
use rsalab::textbook::{self, Coding, Message, parse_list};
use rsalab::{BigUint, Padding, PublicKey};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count};
use crate::numbers::TABLE_ROWS;
use crate::{keys, show};

pub(crate) fn run(fields: &Fields) -> Result<Value> {
    let file = keys::current(fields)?;
    let public = &PublicKey::new(file.n().clone(), file.e().clone())?;
    let private = || file.private_key().map_err(at("action"));
    let (action, input) = (fields.text("action"), fields.text("message").unwrap_or_default());
    let is_text = fields.text("form") == Some("text");
    let coding = Coding::new(fields.optional("alphabet", str::parse)?.unwrap_or_default())
        .block(fields.optional("block", count)?);
    let has_room = Padding::default().max_message_len(public).is_ok_and(|room| room > 0);
    let is_padded = is_text && has_room && fields.text("padding") != Some("none");

    let working = &mut Working::new(TABLE_ROWS);
    let list = |numbers: Vec<BigUint>| {
        numbers.iter().map(BigUint::to_string).collect::<Vec<_>>().join(", ")
    };
    let output = match (action, is_padded) {
        (Some("decrypt"), true) => {
            let key = private()?;
            decode_ciphertext(input.as_bytes(), public.block_len())
                .and_then(|(block, _)| padded::decrypt(&key, &block, working))
                .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        }
        (Some("sign"), true) => padded::sign(&private()?, input.as_bytes(), working)
            .map(|block| BASE64_STANDARD.encode(block)),
        (_, true) => padded::encrypt(public, input.as_bytes(), working)
            .map(|block| BASE64_STANDARD.encode(block)),
        (Some("decrypt"), false) => {
            let (key, blocks) =
                (private()?, parse_list(input, public.n(), working).map_err(at("message"))?);
            match is_text {
                true => textbook::decrypt_text(&key, &blocks, coding, working),
                false => textbook::decrypt(&key, &blocks, working).map(list),
            }
        }
        (_, false) => {
            let numbers = if is_text {
                Vec::new()
            } else {
                parse_list(input, public.n(), working).map_err(at("message"))?
            };
            let message =
                if is_text { Message::Text(input, coding) } else { Message::Numbers(&numbers) };
            match action {
                Some("sign") => textbook::sign(&private()?, message, working).map(list),
                _ => textbook::encrypt(public, message, working).map(list),
            }
        }
    }
    .map_err(at("message"))?;

    let scheme = match (is_padded, action) {
        (true, Some("sign")) => "PSS with SHA-256, in base64",
        (true, Some("decrypt")) => "OAEP with SHA-256",
        (true, _) => "OAEP with SHA-256, in base64",
        (false, _) if is_text && !has_room => {
            "textbook RSA, since this key is too small for a padding"
        }
        (false, _) => "textbook RSA, with no padding",
    };
    let shown = output.lines().map(escape).collect::<Vec<_>>().join("\n");
    Ok(
        json!({ "output": output, "shown": show::rich(shown), "scheme": scheme, "padded": is_padded, "working": show::working(working) }),
    )
}
