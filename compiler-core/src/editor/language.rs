//! What differs between the languages, and the queries that need only one file's text.

use serde::{Deserialize, Serialize};

use super::{Offsets, Range};
use crate::diagnostic::Diagnostic;
use crate::front_end::{Input, Output};
use crate::source::{FileId, Span};
use crate::{elotos, xen};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Xen,
    Elotos,
}

/// How a piece of source is coloured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    Keyword,
    Comment,
    String,
    Number,
    /// `true`, `null`, an enum's member, a constructor of an algebraic type.
    Constant,
    Type,
    Function,
    /// A field, a property or a label.
    Property,
    Variable,
    Operator,
    Punctuation,
    /// The name and brackets of an XML tag.
    Tag,
    /// The name of an XML attribute.
    Attribute,
    /// Character data in an XML literal.
    Text,
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Highlight {
    pub range: Range,
    pub style: Style,
}

impl Language {
    /// By extension; Xen unless it says otherwise.
    pub fn of(file_name: &str) -> Self {
        match file_name.rsplit_once('.') {
            Some((_, extension)) if extension.eq_ignore_ascii_case("elotos") => Self::Elotos,
            _ => Self::Xen,
        }
    }

    /// In order, never empty and never overlapping. It works on any text.
    pub fn highlight(self, text: &str) -> Vec<Highlight> {
        let offsets = Offsets::new(text);
        let styles = self.styles(text).into_iter().filter(|(span, _)| span.start < span.end);
        styles.map(|(span, style)| Highlight { range: offsets.range(span), style }).collect()
    }

    /// The text laid out in the standard way, or the syntax errors that prevent it.
    pub fn format(self, file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
        match self {
            Self::Xen => xen::syntax::format(file, text),
            Self::Elotos => elotos::syntax::format(file, text),
        }
    }

    pub(super) fn styles(self, text: &str) -> Vec<(Span, Style)> {
        match self {
            Self::Xen => xen::syntax::highlight(text),
            Self::Elotos => elotos::syntax::highlight(text),
        }
    }

    pub(super) fn check(self, input: Input) -> Output {
        match self {
            Self::Xen => xen::check(input),
            Self::Elotos => elotos::check(input),
        }
    }

    pub(super) fn keywords(self) -> &'static [&'static str] {
        match self {
            Self::Xen => xen::syntax::KEYWORDS,
            Self::Elotos => elotos::syntax::KEYWORDS,
        }
    }

    /// How to write a name so that it reads as one, if that can be done.
    pub(super) fn spell(self, name: &str) -> Option<String> {
        match self {
            Self::Xen => xen::syntax::spell(name),
            Self::Elotos => elotos::syntax::spell(name),
        }
    }
}
