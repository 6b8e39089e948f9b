//! Turning results into text, tables and plots. Nothing here prints.

pub(crate) mod comparison;
pub(crate) mod json;
pub(crate) mod plot;
pub(crate) mod summary;
mod words;

pub(crate) use words::{aligned, plural, totient_name};
