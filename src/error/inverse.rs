//! Why a backend gave no inverse.

use std::fmt;

use num_bigint::BigUint;

use super::MAX_OPERAND_BITS;
use crate::prose::brief;

/// Why there is no d.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InverseError {
    /// e and n share a factor.
    NoInverse {
        /// Their greatest common divisor.
        gcd: BigUint,
    },
    /// A linear search would need more steps than it may take.
    BudgetSpent {
        /// The most steps that it was allowed.
        max_steps: u64,
    },
    /// Floating-point round-off hid the answer.
    PrecisionLost,
    /// n is 0 or 1, so no d lies in 1..n.
    ModulusTooSmall,
    /// An operand has more than 65536 bits.
    OperandTooLarge,
    /// The backend returned a number that is not the inverse.
    WrongAnswer,
    /// The backend cannot handle these operands, for the reason given.
    Declined(String),
    /// The backend broke down, or gave an answer that an [`Inverse`](crate::inverse::Inverse)
    /// cannot hold.
    Faulty {
        /// Its answer, if it gave one.
        answer: Option<String>,
        /// What went wrong.
        reason: String,
    },
}

impl InverseError {
    /// Whether the backend merely gave up, so that another might succeed.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::BudgetSpent { .. } | Self::PrecisionLost | Self::Declined(_))
    }
}

impl fmt::Display for InverseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoInverse { gcd } => {
                write!(f, "no inverse exists, because gcd(e, n) = {} and not 1", brief(gcd))
            }
            Self::BudgetSpent { max_steps } => {
                write!(f, "needs more than its budget of {max_steps} steps")
            }
            Self::PrecisionLost => {
                f.write_str("precision lost: e is too large for 64-bit floating point")
            }
            Self::ModulusTooSmall => f.write_str("the modulus n must be 2 or more"),
            Self::OperandTooLarge => write!(f, "operands may have at most {MAX_OPERAND_BITS} bits"),
            Self::WrongAnswer => f.write_str("its answer is not the d in 1..n with e·d mod n = 1"),
            Self::Declined(reason) | Self::Faulty { reason, .. } => f.write_str(reason),
        }
    }
}

impl std::error::Error for InverseError {}
