//! The Derive, Inverse and Power views.

use rsalab::Quantity::{D, Dp, Dq, E};
use rsalab::explain::Working;
use rsalab::inverse::{Backend, InverseError, Inverter, backend};
use rsalab::present::answer::Grade;
use rsalab::present::keys::{Exercise, exercise, sought};
use rsalab::present::{PAPERS, TEXTBOOK, answer, summary};
use rsalab::solve::Solver;
use rsalab::{BigInt, BigUint, Error, Totient, parse_number, parse_signed, textbook};
use serde_json::{Value, json};

use crate::fields::{Fields, Refusal, Result, at};
use crate::{advice, keys, show};

pub(crate) const TABLE_ROWS: usize = 30;
/// More, since these can be stepped through.
const INVERSE_ROWS: usize = 120;

/// From the numbers in the fields, or from those of the key file that is given in their place.
pub(crate) fn derive(fields: &Fields) -> Result<Value> {
    let mut given = keys::given(fields)?;
    if fields.text("key").is_some() {
        let file = keys::current(fields)?;
        given.n = Some(file.n().clone());
        given.e = Some(file.e().clone());
        if let Some(x) = file.private_numbers() {
            given.p = Some(x.p());
            given.q = Some(x.q());
            given.d = Some(x.d().into());
        }
    }
    let totient = fields.optional("totient", str::parse)?;
    let solver = Solver::new().backend(fields.optional("backend", backend)?).totient(totient);
    let working = &mut Working::new(TABLE_ROWS);
    let own = fields.answer();
    let is_file = fields.text("key").is_some();
    let needs_file = false;
    let done = match exercise(&solver, &given, own.as_ref(), needs_file, working) {
        Ok(done) => done,
        Err(unsolved) => {
            let is_e_illegal = matches!(unsolved.error, Error::SharedFactor { .. });
            let mut refusal = Refusal::from(unsolved).after(working);
            if is_e_illegal {
                // The working up to here shows why.
                refusal.working = show::working(working);
            }
            return Err(refusal);
        }
    };
    let fits_a_file = done.fits_a_file();
    let Exercise { solved, marking, is_undecided, large_e } = done;
    let can_give_e = true;
    summary::cautions_for(&solved.key, &given, can_give_e, working);

    let fixes_e = fields.text("e").is_some()
        || given.quantities().iter().any(|quantity| [E, D, Dp, Dq].contains(quantity));
    let marking = match own {
        Some(_) if !fixes_e => {
            let why = "The right d depends on e, and e is empty. Type the e of your exercise.";
            Some(show::graded(Grade::CannotBeJudged, &[why.into()]))
        }
        Some(_) if is_undecided => marking.map(|marking| {
            let mut verdict = show::graded(Grade::CannotBeJudged, &marking.lines);
            verdict["advice"] = advice::clear_e_or_d().into();
            verdict
        }),
        None if is_file => None,
        _ => marking.map(show::marking),
    };
    // A key file has every number, and the view is then about its d.
    if is_file {
        given.d = None;
    }
    let lead = sought(&solved.key, &given).map(|(name, value, words)| {
        json!({ "name": name, "value": show::rich(value), "words": show::rich(words) })
    });
    let n = solved.key.public_key().n();
    let d = solved.key.numbers().d();
    let key = if fits_a_file {
        keys::made(&solved.key)?
    } else {
        let (name, e) = match &large_e {
            Some(e) => ("key whose e is above n", e),
            None => ("key with an even n", solved.key.public_key().e()),
        };
        json!({ "name": name, "n": n.to_string(), "e": e.to_string(), "d": d.to_string() })
    };
    let mut numbers = json!({});
    for (symbol, name, value) in summary::solution(&solved.key, large_e.as_ref()) {
        numbers[name] = json!({ "label": symbol, "value": show::rich(value) });
    }
    let legal = summary::legal_exponents(&solved.key, Totient::Phi, 40);
    Ok(json!({
        "summary": summary::made(&solved.key, large_e.as_ref(), &solved.origin),
        "lead": lead,
        "numbers": numbers,
        "legal": { "first": legal.first, "count": legal.count.map(|count| count.to_string()) },
        "working": show::working(working),
        "key": key,
        "marking": marking,
    }))
}

/// What the picture of the paper's method needs: it starts at s/e, and hops r times by f/e. `None`
/// if there are no hops, or if the numbers are too long to draw.
fn hops(e: &BigInt, n: &BigUint, d: &BigUint) -> Option<Value> {
    let modulus = BigInt::from(n.clone());
    let e = (e % &modulus + &modulus).magnitude() % n;
    let k = u32::try_from(&e * d / n).ok().filter(|&k| k > 1 && e.bits() <= 26)?;
    let [f, e] = [n % &e, e].map(|number| u32::try_from(number).ok());
    Some(json!({ "e": e?, "f": f?, "s": f? + 1, "r": k - 1 }))
}

pub(crate) fn inverse(fields: &Fields) -> Result<Value> {
    let e = fields.required_number("e", parse_signed)?;
    let n = fields.required_number("n", parse_number)?;
    let versus = fields.optional("versus", backend)?;
    let mut runs = vec![run_backend("backend", fields.required("backend", backend)?, &e, &n)?];
    if let Some(versus) = versus {
        runs.push(run_backend("versus", versus, &e, &n)?);
    }
    // With no inverse, the divisions show why.
    let mut by_hand = Working::new(TABLE_ROWS);
    let right = Inverter::new(TEXTBOOK).by_hand(&e, &n, &mut by_hand);
    let marking = match (right, fields.answer()) {
        (Ok(right), Some(own)) => show::marking(answer::inverse(&e, &n, &right.d, &own)),
        _ => Value::Null,
    };
    Ok(json!({ "runs": runs, "byHand": show::working(&by_hand), "marking": marking }))
}

/// One backend's panel. `field` is the one in which that backend was chosen.
fn run_backend(
    field: &'static str,
    backend: &dyn Backend,
    e: &BigInt,
    n: &BigUint,
) -> Result<Value> {
    let mut working = Working::new(INVERSE_ROWS);
    let mut run =
        json!({ "backend": backend.name(), "hops": null, "answer": null, "failure": null });
    match Inverter::new(backend).explain(e, n, &mut working) {
        Ok(answer) => {
            if backend.name() == PAPERS.name() {
                run["hops"] = hops(e, n, &answer.d).into();
            }
            run["answer"] = show::rich(answer.d);
        }
        Err(cause @ InverseError::ModulusTooSmall) => return Err(at("n")(Error::Inverse(cause))),
        Err(cause) => {
            let blamed = if cause.is_refusal() { field } else { "e" };
            run["failure"] = show::refusal(&at(blamed)(Error::Inverse(cause)));
        }
    }
    // The table shows how far the method got, even if that was not to an inverse.
    run["working"] = show::working(&working);
    Ok(run)
}

pub(crate) fn power(fields: &Fields) -> Result<Value> {
    let base = fields.required_number("b", parse_signed)?;
    let exponent = fields.required_number("x", parse_signed)?;
    let by_squares = fields.choice("layout", &[("", false), ("squares", true)])?;
    let n = fields.required_number("n", parse_number)?;
    let working = &mut Working::new(INVERSE_ROWS).by_squares(by_squares);
    let blamed = if n.bits() == 0 { "n" } else { "b" };
    let power = textbook::power(&base, &exponent, &n, working).map_err(at(blamed))?;
    let marking = fields.answer().map(|own| answer::power(&base, &exponent, &n, &power, &own));
    Ok(json!({
        "marking": marking.map(show::marking),
        "output": power.to_string(),
        "shown": show::rich(&power),
        "working": show::working(working),
    }))
}
