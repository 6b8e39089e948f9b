//! Public and private keys. A value of either type is a valid key.

mod cache;
mod numbers;
mod private;
mod public;
mod totient;
mod validate;
mod working;

pub(crate) use cache::BlindingPair;

pub use numbers::PrivateNumbers;
pub use private::PrivateKey;
pub use public::PublicKey;
pub use totient::Totient;
pub(crate) use validate::{
    MAX_BITS, check_agreement, check_any_primes, check_odd, check_primes, check_size,
    private_problems, public_problems, undoes,
};
pub(crate) use working::{show_both_inverses, show_primes};
