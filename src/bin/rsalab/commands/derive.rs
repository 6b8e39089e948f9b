use rsalab::{BigUint, Exponent, Generated, PrivateKey};

use crate::args::{self, KeyOutput, Recipe};
use crate::failure::{Failure, Result};
use crate::io::{progress, terminal};
use crate::render::{explain, totient_name};

/// Build a key from p and q, from n, e and d, or by factoring a small n
#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("parts").required(true).args(["p", "n"])))]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  rsalab derive -p 61 -q 53 -e 17 --explain
  rsalab derive -p 61 -q 53 -e 17 --totient phi -o class.pem
  rsalab derive -n 3233 -e 17 -d 2753       recovers p and q, and keeps this d
  rsalab derive -n 3233 -e 17               factors n"
)]
pub(crate) struct Derive {
    /// The first prime
    #[arg(short, value_parser = args::number(), requires = "q")]
    p: Option<BigUint>,
    /// The second prime
    #[arg(short, value_parser = args::number(), requires = "p", conflicts_with = "n")]
    q: Option<BigUint>,
    /// The modulus; without -d it is factored, up to 96 bits
    #[arg(short, value_parser = args::number())]
    n: Option<BigUint>,
    /// The private exponent; kept, unless --backend or --totient asks for it to be derived again
    #[arg(short, value_parser = args::number(), requires = "n", conflicts_with = "p")]
    d: Option<BigUint>,
    #[command(flatten)]
    recipe: Recipe,
    #[command(flatten)]
    output: KeyOutput,
}

enum Built {
    Derived(Generated),
    /// With the d that was given.
    Recovered(PrivateKey),
}

impl Derive {
    pub(crate) fn run(self) -> Result {
        let pair = self.output.pair(self.output.output.as_deref())?;
        let built = progress::spinner("Checking the numbers", || self.build())?;
        let (Built::Derived(Generated { key, .. }) | Built::Recovered(key)) = &built;
        let writer = self.output.writer(key.public_key().bits())?;
        match &built {
            Built::Derived(generated) => self.recipe.report(generated)?,
            Built::Recovered(key) => self.report_recovery(key)?,
        }
        pair.write(&writer, key)?;
        pair.announce();
        Ok(())
    }

    fn build(&self) -> Result<Built> {
        let keygen = self.recipe.keygen()?;
        Ok(Built::Derived(match (&self.p, &self.q, &self.n, &self.d) {
            (Some(p), Some(q), ..) => keygen.derive(p, q)?,
            (.., Some(n), None) => {
                let [p, q] = rsalab::factor_modulus(n)?;
                keygen.derive(&p, &q)?
            }
            (.., Some(n), Some(d)) => {
                let key = PrivateKey::from_exponents(n, &self.recipe.exponent, d)?;
                if !self.recipe.chooses_d() {
                    return Ok(Built::Recovered(key));
                }
                keygen
                    .exponent(Exponent::Fixed(key.public_key().e().clone()))
                    .derive(&key.numbers().p(), &key.numbers().q())?
            }
            _ => return Err(Failure::usage("give -p and -q, or -n")),
        }))
    }

    fn report_recovery(&self, key: &PrivateKey) -> Result {
        if let Some(detail) = self.recipe.explain.detail() {
            terminal::say(explain::recovery(key, detail)?);
        }
        let totient = match key.totients().first() {
            Some(&totient) => format!("totient {}", totient_name(totient)),
            None => "reduced by neither totient".to_owned(),
        };
        Recipe::summarise(key.public_key(), &format!("d as given, {totient}"));
        Ok(())
    }
}
