//! Diagnostics, with their places as the editor counts them.

use serde::{Deserialize, Serialize};

use super::offsets::Locator;
use super::{Edit, Location, Workspace};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceMap, Span};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// Otherwise a warning.
    pub is_error: bool,
    pub code: String,
    pub message: String,
    pub location: Location,
    /// From 1, as `liftlab check` prints them.
    pub line: u32,
    pub column: u32,
    /// About the text at `location`; may be empty.
    pub label: String,
    pub related: Vec<Related>,
    pub notes: Vec<String>,
    pub hint: Option<String>,
    pub fix: Option<QuickFix>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Related {
    pub location: Location,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QuickFix {
    pub title: String,
    pub edit: Edit,
}

impl Problem {
    /// Converts any phase's diagnostics. One with no place in the user's files is put at the start of the first.
    pub fn list(sources: &SourceMap, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Self> {
        let mut locator = Locator::new(sources);
        let convert = |diagnostic: Diagnostic| {
            let span = if sources.get(diagnostic.span.file).is_some() { diagnostic.span } else { Span::default() };
            let place = sources.get(span.file)?.line_column(span.start);
            let is_error = diagnostic.is_error();
            let related = diagnostic.related.into_iter();
            Some(Self {
                is_error,
                code: diagnostic.code.to_owned(),
                message: diagnostic.message,
                location: locator.locate(span)?,
                line: place.line,
                column: place.column,
                label: diagnostic.label,
                related: related
                    .filter_map(|label| Some(Related { location: locator.locate(label.span)?, text: label.text }))
                    .collect(),
                notes: diagnostic.notes,
                hint: diagnostic.hint,
                fix: diagnostic.fix.and_then(|fix| {
                    let edit = Edit { location: locator.locate(fix.span)?, replacement: fix.replacement };
                    Some(QuickFix { title: fix.title, edit })
                }),
            })
        };
        diagnostics.into_iter().filter_map(convert).collect()
    }
}

impl Workspace<'_> {
    /// The problems in a file and in the files that it imports, in order of place.
    pub fn problems(&self, file: &str) -> Vec<Problem> {
        let Some(main) = self.sources.find(file) else { return Vec::new() };
        let mut diagnostics = self.check(main, None).diagnostics;
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        Problem::list(self.sources, diagnostics)
    }
}
