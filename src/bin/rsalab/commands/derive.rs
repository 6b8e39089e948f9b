use rsalab::explain::Working;
use rsalab::present::export::pretty;
use rsalab::present::keys::{self, Exercise};
use rsalab::present::{summary, writing};
use rsalab::solve::{Given, Solved};
use rsalab::{BigInt, BigUint, PublicKey, Quantity};

use crate::args::{self, GivenVerdict, KeyOutput, OneAnswer, Recipe, Unlock};
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::output::{self, Access, Existing};
use crate::io::{progress, terminal};

/// Build a key from whichever of its numbers you have, or break a weak public key
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    mut_arg("exponent", |arg| arg.value_parser(args::any_exponent())),
    after_help = "\
Examples:
  rsalab derive -p 61 -q 53 -e 17 --totient phi --backend euclid --explain
  rsalab derive -p 61 -q 53 -e 17 --answer 367 --totient phi      checks your own d
  rsalab derive -p 61 -q 53 -e 17 --json
  rsalab derive -p 61 -q 53 -e 17 --totient phi -o class.pem
  rsalab derive -n 3233 -e 17 -d 2753       recovers p and q, and keeps this d
  rsalab derive -n 14647 --phi 14400        solves a quadratic for p and q
  rsalab derive -n 3233 -e 17               factors n
  rsalab derive -n 3233 -e 17 --public      writes the public key alone
  rsalab derive --key weak.pub.pem --explain"
)]
#[command(mut_arg("answer", |arg| arg.help("Check your own d, and exit 1 if it is wrong")))]
pub(crate) struct Derive {
    /// The first prime
    #[arg(short, value_parser = args::number())]
    p: Option<BigUint>,
    /// The second prime
    #[arg(short, value_parser = args::number())]
    q: Option<BigUint>,
    /// The modulus. If the other numbers are not enough, it is factored, which works only if it is
    /// short or weak
    #[arg(short, value_parser = args::number())]
    n: Option<BigUint>,
    /// The private exponent. Beside the primes and e, it is checked as your answer. With only -n
    /// and -e, naming --backend or --totient computes it again
    #[arg(short, value_parser = args::signed(), allow_hyphen_values = true)]
    d: Option<BigInt>,
    /// φ(n) = (p − 1)(q − 1); giving it selects --totient phi
    #[arg(long, value_name = "N", value_parser = args::number())]
    phi: Option<BigUint>,
    /// d mod (p − 1)
    #[arg(long, value_name = "N", value_parser = args::number())]
    dp: Option<BigUint>,
    /// d mod (q − 1)
    #[arg(long, value_name = "N", value_parser = args::number())]
    dq: Option<BigUint>,
    #[command(flatten)]
    answer: OneAnswer,
    /// Take n and e from this key
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    key: Option<Input>,
    #[command(flatten)]
    unlock: Unlock,
    /// Write only the public key, for which n and e are enough
    #[arg(long, conflicts_with_all = ["encrypt", "new_passphrase_file"])]
    public: bool,
    /// Write the key's numbers as JSON, in place of a key file
    #[arg(long, conflicts_with_all = [
        "public", "format", "der", "one_line", "encrypt", "new_passphrase_file", "kid", "alg", "key_use"
    ])]
    json: bool,
    #[command(flatten)]
    recipe: Recipe,
    #[command(flatten)]
    output: KeyOutput,
}

impl Derive {
    pub(crate) fn run(self) -> Result {
        let path = self.output.output.as_deref();
        let mut working = self.recipe.explain.working();
        let protect = |path| match &self.key {
            Some(file) => self.unlock.source(file).protect(path),
            None => Ok(()),
        };
        protect(path)?;
        if !self.public && !self.json {
            let pair = self.output.pair(path, Existing::Keep)?;
            protect(pair.public_path())?;
            let (exercise, verdict) = self.solve(&self.given()?, working)?;
            let key = &exercise.solved.key;
            if !exercise.fits_a_file() {
                return output::print(key.numbers().d()).and(verdict.exit());
            }
            pair.write(&self.output.writer(key.public_key().bits())?, key)?;
            pair.announce();
            return verdict.exit();
        }
        let destination = self.output.destination()?;
        let given = self.given()?;
        if self.json {
            let (exercise, verdict) = self.solve(&given, working)?;
            let numbers = summary::solution(&exercise.solved.key, exercise.large_e.as_ref());
            let fields = numbers.into_iter().map(|(_, name, number)| (name, number.to_string()));
            return destination
                .write_line(pretty(&fields.collect()), Access::Owner)
                .and(verdict.exit());
        }
        let (key, verdict) = match (&given.n, &given.e, &given.quantities()[..]) {
            (Some(n), Some(e), [_, _]) if self.answer.get().is_none() => {
                summary::remark_on(Some(e), &mut working);
                terminal::notices(&working);
                (PublicKey::new(n.clone(), e.clone())?, GivenVerdict::default())
            }
            (.., [Quantity::N]) => {
                return Err(Failure::usage("a public key needs e too").hint("add -e"));
            }
            _ => {
                let (exercise, verdict) = self.solve(&given, working)?;
                (exercise.solved.key.public_key().clone(), verdict)
            }
        };
        let notices = &mut Working::notices_only();
        writing::warn_if_swapped(&key, given.d.and_then(|d| d.to_biguint()), notices);
        terminal::notices(notices);
        destination
            .write(&self.output.writer(key.bits())?.public_key(&key)?, Access::Anyone)
            .and(verdict.exit())
    }

    fn given(&self) -> Result<Given> {
        let mut given = Given::default();
        given.n = self.n.clone();
        given.e = self.recipe.exponent.fixed().cloned();
        given.p = self.p.clone();
        given.q = self.q.clone();
        given.phi = self.phi.clone();
        given.d = self.d.clone();
        given.dp = self.dp.clone();
        given.dq = self.dq.clone();
        if let Some(file) = &self.key {
            let key = self.unlock.source(file).read()?;
            for (name, typed, read) in [('n', &mut given.n, key.n()), ('e', &mut given.e, key.e())]
            {
                if typed.replace(read.clone()).is_some_and(|typed| typed != *read) {
                    return Err(Failure::new(format!(
                        "-{name} does not agree with this key's {name}"
                    ))
                    .about(file)
                    .hint(format_args!("leave out -{name} or --key")));
                }
            }
        }
        Ok(given)
    }

    fn solve(&self, given: &Given, mut working: Working) -> Result<(Exercise, GivenVerdict)> {
        let needs_file = !self.json && (self.public || self.output.asks_for_a_file());
        let outcome = progress::solving(self.recipe.solver(), |solver| {
            keys::exercise(solver, given, self.answer.get(), needs_file, &mut working)
        });
        let mut exercise = outcome.map_err(|unsolved| {
            terminal::notices_with(&working, "", crate::advice::words);
            match (&unsolved.quantities[..], &self.key) {
                ([Quantity::E], Some(_)) => Failure::from(unsolved.error)
                    .hint("to change e, give n with -n in place of --key"),
                ([Quantity::D, Quantity::E, ..], _) => {
                    self.correct(given).unwrap_or_else(|| unsolved.into())
                }
                _ => unsolved.into(),
            }
        })?;
        let verdict = GivenVerdict::give(exercise.marking.take());
        let Solved { key, origin, .. } = &exercise.solved;
        summary::cautions_for(key, given, self.key.is_none(), &mut working);
        self.recipe.report(key, origin, &working);
        Ok((exercise, verdict))
    }

    /// Marks a wrong `-d` as an answer, and shows the right working if that was asked for. `None` unless
    /// the other numbers make a classroom key.
    fn correct(&self, given: &Given) -> Option<Failure> {
        let mut others = given.clone();
        let mut working = self.recipe.explain.working();
        let d = others.d.take().filter(|_| summary::is_classroom_exercise(given))?;
        let needs_file = false;
        let Exercise { solved: Solved { key, .. }, marking, .. } =
            keys::exercise(&self.recipe.solver(), &others, Some(&d), needs_file, &mut working)
                .ok()?;
        let failure =
            GivenVerdict::give(marking.filter(|marking| !marking.is_right)).exit().err()?;
        if self.recipe.explain.is_on() && summary::is_classroom(key.public_key()) {
            terminal::say("The right working follows.");
            terminal::say("");
            self.recipe.explain.show_steps(&working);
            terminal::notices(&working);
        }
        Some(failure)
    }
}
