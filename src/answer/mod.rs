//! Explaining a wrong answer: the check that it fails, the likeliest slip, and the right value.

mod likeliest;
mod questions;
mod slips;
mod wrong_d;

pub(crate) use questions::{InverseQuestion, PowerQuestion};
pub(crate) use wrong_d::WrongD;
