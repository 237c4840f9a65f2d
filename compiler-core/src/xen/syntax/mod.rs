//! From Xen text to a tree.

pub mod ast;

use crate::diagnostic::Diagnostic;
use crate::editor::Style;
use crate::source::{FileId, Span};

pub const KEYWORDS: &[&str] = &[];

pub fn highlight(_text: &str) -> Vec<(Span, Style)> {
    Vec::new()
}

pub fn format(_file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
    Ok(text.to_owned())
}

pub fn spell(name: &str) -> Option<String> {
    Some(name.to_owned())
}
