//! The library, as the page calls it: a view's fields go in as text, and what to show comes out as
//! JSON. `page/protocol.ts` has the shapes.

mod advice;
mod compare;
mod fields;
mod key_set;
mod keys;
mod messages;
mod numbers;
mod openssl;
mod padded;
mod show;
mod task;
mod tokens;
mod validate;
mod vet;

use rsalab::Error;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use fields::Fields;

#[wasm_bindgen]
extern "C" {
    /// Is told of a result that is not yet whole.
    #[wasm_bindgen(typescript_type = "{ report(json: string): void }")]
    pub type Listener;

    #[wasm_bindgen(method)]
    fn report(this: &Listener, json: &str);
}

/// Runs `operation` on `fields`, a JSON object of strings. Gives a `value` or a `refusal`, and
/// `readings`: how each number was read that could have been read in another way. `used` names
/// every field whose text the result depends on.
#[wasm_bindgen]
pub fn call(operation: &str, fields: &str, listener: &Listener) -> String {
    let fields = Fields::new(fields);
    let outcome = match operation {
        "choices" => Ok(choices()),
        "derive" => numbers::derive(&fields),
        "inverse" => numbers::inverse(&fields),
        "power" => numbers::power(&fields),
        "keygen" => keys::generate(&fields),
        "load" => keys::load(&fields),
        "convert" => keys::convert(&fields),
        "message" => messages::run(&fields),
        "token" => tokens::verify(&fields),
        "validate" => validate::built_in(),
        "faulty" => validate::faulty(&fields),
        "compare" => compare::run(&fields, |value| {
            listener
                .report(&json!({ "partial": value, "readings": fields.readings() }).to_string());
        }),
        _ => Err(Error::InvalidOption(format!("there is no operation {operation}")).into()),
    };
    let (name, result) = match outcome {
        Ok(value) => ("value", value),
        Err(refusal) => ("refusal", show::refusal(&refusal)),
    };
    json!({ name: result, "readings": fields.readings(), "used": fields.used() }).to_string()
}

fn choices() -> Value {
    let backends = rsalab::inverse::backends()
        .iter()
        .map(|backend| json!({ "name": backend.name(), "description": backend.description() }));
    json!({
        "backends": backends.collect::<Value>(),
        "bugs": validate::BUGS.iter().map(|bug| json!([bug.name, bug.words])).collect::<Value>(),
        "formats": Vec::from_iter(rsalab::format::Format::names()),
    })
}
