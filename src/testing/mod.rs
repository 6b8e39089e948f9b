//! What the five kinds of test share: the round trip, the check, the comparison, the test for timing
//! leaks, and the test of RSA code. The public types are exported by [`roundtrip`](crate::roundtrip).

mod counterexample;
mod quantile;
pub(crate) mod spread;
mod status;
mod tally;
mod trial;

pub use counterexample::{Counterexample, LostMessage};
pub(crate) use quantile::quantile;
pub use status::{Reach, Status};
pub(crate) use tally::{Needs, Tally};
pub(crate) use trial::{Messages, Trial};
