//! The core IR as readable text.

use serde::{Deserialize, Serialize};

use super::Program;
use crate::source::Span;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Listing {
    pub text: String,
    /// In order of `start`. They nest, and an outer link comes before those inside it.
    pub links: Vec<Link>,
}

/// Ties a range of UTF-8 bytes in a listing to the user's source.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Link {
    pub start: u32,
    pub end: u32,
    pub source: Span,
}

/// Lists the functions that the user wrote.
pub fn print(program: &Program) -> Listing {
    Listing { text: format!("{program:#?}"), links: Vec::new() }
}
