//! What a checker learnt about the source, kept for the editor queries. The same for both languages.

use crate::source::{FileId, Span};

#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub typed: Vec<Typed>,
    pub references: Vec<Reference>,
    /// Names that fit at the cursor, when the checker was given one.
    pub candidates: Vec<Candidate>,
    /// The innermost call around the cursor, when the checker was given one.
    pub call: Option<CallAtCursor>,
}

/// Asks a checker to record facts. Ordinary compilation records none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Probe {
    pub cursor: Option<(FileId, u32)>,
}

/// An expression, a pattern or a declared name, with its type.
#[derive(Clone, Debug)]
pub struct Typed {
    pub span: Span,
    pub ty: String,
    /// The lifting rules that gave the type, outermost first.
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Rule {
    /// Such as `sequence` or `either`.
    pub name: String,
    pub explanation: String,
}

/// A use of a name. A declaration refers to itself; a lifted member may refer to several.
#[derive(Clone, Debug)]
pub struct Reference {
    pub span: Span,
    pub definition: Span,
    /// The declaration as hover shows it.
    pub signature: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SymbolKind {
    Variable,
    Field,
    Method,
    Function,
    Constructor,
    Type,
    Constant,
    Keyword,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: String,
}

#[derive(Clone, Debug)]
pub struct CallAtCursor {
    pub span: Span,
    pub overloads: Vec<Overload>,
    pub active_argument: usize,
}

#[derive(Clone, Debug)]
pub struct Overload {
    pub name: String,
    pub parameters: Vec<String>,
    pub result: String,
}
