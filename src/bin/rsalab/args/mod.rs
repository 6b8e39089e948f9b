//! Groups of flags that several commands share, and what each group does.

mod answer;
mod any_key;
mod backends;
mod blocks;
mod cipher;
mod explain;
mod key_input;
mod key_output;
mod plot_file;
mod recipe;
mod result_output;
mod signing;
mod values;
mod verdict;

pub(crate) use answer::{Answers, OneAnswer};
pub(crate) use any_key::KeyFlags;
pub(crate) use backends::{BackendList, OneBackend};
pub(crate) use blocks::{BlockFlags, Text, read_list};
pub(crate) use cipher::Cipher;
pub(crate) use explain::{Explain, LookFlags};
pub(crate) use key_input::{KeySource, Unlock};
pub(crate) use key_output::KeyOutput;
pub(crate) use plot_file::PlotFile;
pub(crate) use recipe::{Budget, Recipe, SeedFlags};
pub(crate) use result_output::{Product, ResultOutput};
pub(crate) use signing::Signing;
pub(crate) use values::{
    any_exponent, bits, count, exponent, hash, number, signed, small, token_algorithm, totient,
};
pub(crate) use verdict::GivenVerdict;
