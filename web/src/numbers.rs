//! The Derive and Inverse views.

use rsalab::explain::Working;
use rsalab::inverse::{InverseError, Inverter, backend};
use rsalab::present::summary;
use rsalab::solve::{Given, Solver, Unsolved};
use rsalab::{Error, Totient, parse_number, parse_signed};
use serde_json::{Value, json};

use crate::fields::{Fields, Refusal, Result, at};
use crate::{keys, show};

pub(crate) const TABLE_ROWS: usize = 30;
/// More, since these can be stepped through.
const INVERSE_ROWS: usize = 120;

pub(crate) fn derive(fields: &Fields) -> Result<Value> {
    let (mut given, number) = (Given::default(), |name| fields.optional(name, parse_number));
    (given.p, given.q, given.n, given.phi) =
        (number("p")?, number("q")?, number("n")?, number("phi")?);
    (given.d, given.dp, given.dq) =
        (fields.optional("d", parse_signed)?, number("dp")?, number("dq")?);
    given.e = if fields.text("e") == Some("smallest") { None } else { number("e")? };
    let solver = Solver::new()
        .backend(fields.optional("backend", backend)?)
        .totient(fields.optional("totient", str::parse)?);

    let mut working = Working::new(TABLE_ROWS);
    let solved = solver.solve(&given, &mut working).map_err(blame)?;
    let (public, x) = (solved.key.public_key(), solved.key.numbers());
    let [phi, lambda] = [Totient::Phi, Totient::Lambda].map(|totient| totient.of(&x.p(), &x.q()));
    let numbers = [
        ("p", x.p()),
        ("q", x.q()),
        ("n", public.n().clone()),
        ("φ", phi),
        ("λ", lambda),
        ("e", public.e().clone()),
        ("d", x.d()),
        ("dP", x.dp()),
        ("dQ", x.dq()),
        ("qInv", x.qinv()),
    ];
    Ok(json!({
        "summary": summary::key(public, &summary::source_of_d(&solved.key, &solved.origin)),
        "numbers": show::facts(numbers),
        "working": show::working(&working),
        "key": keys::made(&solved.key)?,
    }))
}

fn blame(Unsolved { error, numbers, .. }: Unsolved) -> Refusal {
    match numbers.first().copied() {
        Some("φ") => at("phi")(error),
        Some("dP") => at("dp")(error),
        Some("dQ") => at("dq")(error),
        Some(name) => at(name)(error),
        None => error.into(),
    }
}

pub(crate) fn inverse(fields: &Fields) -> Result<Value> {
    let (e, n) = (fields.required("e", parse_signed)?, fields.required("n", parse_number)?);
    let run = |backend| {
        let mut working = Working::new(INVERSE_ROWS);
        let outcome = Inverter::new(backend).explain(&e, &n, &mut working);
        if let Err(cause @ InverseError::ModulusTooSmall) = outcome {
            return Err(at("n")(Error::Inverse(cause)));
        }
        // A table shows how far a method got, even if that was not to an inverse.
        let (answer, failure) = match outcome {
            Ok(answer) => (Some(show::rich(answer.d)), None),
            Err(cause) => (
                None,
                Some(json!({ "message": cause.to_string(), "ofOperands": !cause.is_refusal() })),
            ),
        };
        Ok(
            json!({ "backend": backend.name(), "answer": answer, "failure": failure, "working": show::working(&working) }),
        )
    };
    let backends =
        [Some(fields.required("backend", backend)?), fields.optional("versus", backend)?];
    backends.into_iter().flatten().map(run).collect()
}
