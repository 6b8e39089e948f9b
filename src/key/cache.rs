//! Constants that a key computes once and then reuses. They do not count when keys are compared.

use std::sync::{Mutex, OnceLock};

use crate::arith::{Kernel, Moduli, Nat};
use crate::error::Result;

/// A key's moduli, prepared when they are first used.
#[derive(Clone, Default)]
pub(crate) struct Prepared(OnceLock<Moduli>);

impl Prepared {
    pub(crate) fn get<const N: usize>(&self, moduli: impl FnOnce() -> [Nat; N]) -> Result<&Moduli> {
        let kernel = Kernel::active()?;
        Ok(self.0.get_or_init(|| Moduli::new(kernel, moduli())))
    }
}

/// r^e and r⁻¹ modulo n, for a random r that has not been used.
pub(crate) struct BlindingPair {
    pub(crate) factor: Nat,
    pub(crate) inverse: Nat,
    /// How many more times it may be squared to give the next.
    pub(crate) uses_left: u32,
}

/// The pair for the next private operation. A copy of a key starts without one.
#[derive(Default)]
pub(crate) struct Blinding(pub(crate) Mutex<Option<BlindingPair>>);

impl Clone for Blinding {
    fn clone(&self) -> Self {
        Self::default()
    }
}
