//! The Xen front end.

pub mod library;
pub mod syntax;

use crate::front_end::{Input, Output};

/// Checks a program and translates it to the core IR.
pub fn check(_input: Input) -> Output {
    Output::default()
}
