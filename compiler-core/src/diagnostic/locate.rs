//! Diagnostics with file names, lines and columns in place of spans, for other tools to read.

use serde::Serialize;

use super::{Diagnostic, Severity};
use crate::source::{LineColumn, SourceMap, Span};

/// One element of what `liftlab check --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Located<'a> {
    pub severity: Severity,
    pub code: &'a str,
    pub message: &'a str,
    #[serde(flatten)]
    pub place: Option<Place<'a>>,
    pub label: &'a str,
    pub related: Vec<LocatedLabel<'a>>,
    pub notes: &'a [String],
    pub hint: Option<&'a str>,
    pub fix: Option<LocatedFix<'a>>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Place<'a> {
    pub file: &'a str,
    #[serde(flatten)]
    pub start: LineColumn,
    /// Just after the last character.
    pub end: LineColumn,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LocatedLabel<'a> {
    #[serde(flatten)]
    pub place: Option<Place<'a>>,
    pub label: &'a str,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LocatedFix<'a> {
    pub title: &'a str,
    #[serde(flatten)]
    pub place: Option<Place<'a>>,
    pub replacement: &'a str,
}

impl Diagnostic {
    pub fn locate<'a>(&'a self, sources: &'a SourceMap) -> Located<'a> {
        let place = |span: Span| {
            let file = sources.get(span.file)?;
            Some(Place { file: &file.name, start: file.line_column(span.start), end: file.line_column(span.end) })
        };
        let related = self.related.iter().map(|label| LocatedLabel { place: place(label.span), label: &label.text });
        Located {
            severity: self.severity,
            code: self.code,
            message: &self.message,
            place: place(self.span),
            label: &self.label,
            related: related.collect(),
            notes: &self.notes,
            hint: self.hint.as_deref(),
            fix: self.fix.as_ref().map(|fix| LocatedFix {
                title: &fix.title,
                place: place(fix.span),
                replacement: &fix.replacement,
            }),
        }
    }
}
