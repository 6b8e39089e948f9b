//! The commands, one to a file.

mod backends;
mod check;
mod compare;
mod completions;
mod convert;
mod decrypt;
mod derive;
mod encrypt;
mod inspect;
mod interop;
mod inverse;
mod keygen;
mod leakage;
mod power;
mod roundtrip;
mod sign;
mod verify;

use clap::CommandFactory;

use crate::failure::Result;

/// Make demo RSA key pairs, test backends by encrypting and decrypting, and compare backends.
/// A backend is a method of computing the private exponent d. Not for guarding real secrets.
#[derive(clap::Parser)]
#[command(
    name = "rsalab",
    version,
    max_term_width = 100,
    after_help = "\
Start with:
  rsalab keygen -e 65537 -o demo.pem      make a demo key pair
  rsalab roundtrip                        test every backend by encrypting and decrypting
  rsalab interop mine.py                  test your own RSA code against rsalab's
  rsalab compare                          time the backends against each other

Homework and key files:
  rsalab derive -p 61 -q 53 -e 17 --explain
  rsalab encrypt -n 3233 -e 17 --int 65 --answer 2790
  rsalab inspect demo.pem"
)]
pub(crate) enum Cli {
    Keygen(keygen::Keygen),
    Roundtrip(roundtrip::Roundtrip),
    Interop(interop::Interop),
    Compare(compare::Compare),
    Backends(backends::Backends),
    Check(check::Check),
    Leakage(leakage::Leakage),
    Derive(derive::Derive),
    Inverse(inverse::Inverse),
    Power(power::Power),
    Encrypt(encrypt::Encrypt),
    Decrypt(decrypt::Decrypt),
    Sign(sign::Sign),
    Verify(verify::Verify),
    Inspect(inspect::Inspect),
    Convert(convert::Convert),
    Completions(completions::Completions),
}

impl Cli {
    pub(crate) fn run(self) -> Result {
        // A bad RSALAB_KERNEL is a wrong call, and no fault of whichever file is read first.
        rsalab::kernel()?;
        match self {
            Self::Keygen(command) => command.run(),
            Self::Derive(command) => command.run(),
            Self::Inverse(command) => command.run(),
            Self::Power(command) => command.run(),
            Self::Backends(command) => command.run(),
            Self::Roundtrip(command) => command.run(),
            Self::Interop(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Leakage(command) => command.run(),
            Self::Encrypt(command) => command.run(),
            Self::Decrypt(command) => command.run(),
            Self::Sign(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Completions(command) => command.run(Self::command()),
        }
    }
}
