//! What the compiler tells the user. Each message is written beside the check that finds it.

mod locate;
mod render;

pub use locate::{Located, LocatedFix, LocatedLabel, Place};
pub use render::printable;
use serde::Serialize;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Stable and descriptive, such as `unknown-member`.
    pub code: &'static str,
    pub message: String,
    pub span: Span,
    /// Shown under `span`; may be empty.
    pub label: String,
    pub related: Vec<Label>,
    pub notes: Vec<String>,
    pub hint: Option<String>,
    pub fix: Option<Fix>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

/// An edit that an editor can apply with one click.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            hint: None,
            fix: None,
        }
    }

    pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.label = text.into();
        self
    }

    /// Points at a second place. Places outside the user's files are left out.
    pub fn related(mut self, span: Span, text: impl Into<String>) -> Self {
        if span.is_user() {
            self.related.push(Label { span, text: text.into() });
        }
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn hint(mut self, text: impl Into<String>) -> Self {
        self.hint = Some(text.into());
        self
    }

    pub fn fix(mut self, title: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        self.fix = Some(Fix { title: title.into(), span, replacement: replacement.into() });
        self
    }

    /// Offers the candidate nearest to the misspelt name at `span`, if one is near.
    pub fn suggest<S: AsRef<str>>(self, span: Span, name: &str, candidates: impl IntoIterator<Item = S>) -> Self {
        match nearest_name(name, candidates) {
            Some(near) => self.hint(format!("did you mean `{near}`?")).fix(format!("Change to {near}"), span, near),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest_name<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    let wanted = name.to_lowercase();
    let tolerance = (name.chars().count() + 1) / 3;
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref() != name && candidate.as_ref().len().abs_diff(name.len()) <= tolerance)
        .map(|candidate| {
            let candidate = candidate.as_ref();
            // Letter case only breaks ties.
            let distance = strsim::osa_distance(&wanted, &candidate.to_lowercase());
            (distance, strsim::osa_distance(name, candidate), candidate.to_owned())
        })
        .filter(|(distance, ..)| *distance <= tolerance)
        .min()
        .map(|(.., candidate)| candidate)
}
