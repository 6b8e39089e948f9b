//! Showing the *working*: the steps of a calculation, as a student would write them.
//!
//! It is data, in sections of lines and tables. Pass a [`Working`] to a function that shows its steps.
//! Then render it as text, Markdown or LaTeX, or read its parts.
//!
//! ```
//! use rsalab::explain::{Detail, Style, Working};
//! use rsalab::inverse::{Inverter, backend};
//!
//! let mut working = Working::new(50);
//! Inverter::new(backend("euclid")?).explain(&7.into(), &60u32.into(), &mut working)?;
//! assert!(working.render(Style::Latex, Detail::Short).contains(r"7\cdot 43 \bmod 60 = 1"));
//! # Ok::<(), rsalab::Error>(())
//! ```

mod latex;
pub(crate) mod render;
mod table;
pub(crate) mod text;
mod working;

pub use render::Style;
pub use table::{Align, Table};
pub use text::{Detail, escape};
pub use working::{Notice, Part, Section, Span, Working};
