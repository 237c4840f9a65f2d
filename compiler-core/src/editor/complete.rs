//! The names that fit at the cursor.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Cursor, Language, Offsets, Range, Style, Workspace};
use crate::facts::{Candidate, SymbolKind};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Completions {
    /// The part of a name that is already typed, which a completion replaces.
    pub range: Range,
    /// Not narrowed by what is typed, since editors do that with their own fuzzy matching.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Completion {
    pub label: String,
    /// The label as source text, with backticks if it needs them.
    pub insert: String,
    pub kind: SymbolKind,
    pub detail: String,
}

impl Workspace<'_> {
    /// `None` where no name can go, as in a comment or a string.
    pub fn complete(&self, file: &str, offset: u32) -> Option<Completions> {
        let cursor = self.cursor(file, offset)?;
        let language = Language::of(file);
        let typed = typed_prefix(language, cursor)?;
        let mut seen = FxHashSet::default();
        let mut items = Vec::new();
        for candidate in self.candidates(cursor, typed) {
            if !candidate.name.is_empty() && !candidate.name.starts_with("__") && seen.insert(candidate.name.clone()) {
                let insert = language.spell(&candidate.name).filter(|_| candidate.kind != SymbolKind::Keyword);
                let insert = insert.unwrap_or_else(|| candidate.name.clone());
                items.push(Completion {
                    label: candidate.name,
                    insert,
                    kind: candidate.kind,
                    detail: candidate.detail,
                });
            }
        }
        let before = cursor.source.text[..typed.start as usize].trim_end();
        if !before.ends_with('.') && !before.ends_with("::") {
            let keywords = language.keywords().iter().filter(|&&word| !seen.contains(word));
            items.extend(keywords.map(|&word| Completion {
                label: word.to_owned(),
                insert: word.to_owned(),
                kind: SymbolKind::Keyword,
                detail: String::new(),
            }));
        }
        Some(Completions { range: Offsets::new(&cursor.source.text).range(typed), items })
    }

    /// Where no name is begun, what follows the cursor may parse as if none were missing, as in `books.` above a line
    /// that starts with a name. Putting a name there shows what is meant.
    fn candidates(&self, cursor: Cursor, typed: Span) -> Vec<Candidate> {
        let candidates = self.facts(cursor).candidates;
        if !candidates.is_empty() {
            return candidates;
        }
        let sources = self.edited(&[(typed, "placeholder".to_owned())]);
        Workspace { sources: &sources, ..*self }.facts(Cursor { offset: typed.start + 1, ..cursor }).candidates
    }
}

/// The start of the name being typed, up to the cursor.
fn typed_prefix(language: Language, cursor: Cursor) -> Option<Span> {
    let text = &*cursor.source.text;
    let at = cursor.offset;
    let nothing = Span { file: cursor.file, start: at, end: at };
    let Some((span, style)) = language.styles(text).into_iter().find(|(span, _)| span.start < at && at <= span.end)
    else {
        return Some(nothing);
    };
    let token = &text[span.range()];
    match style {
        Style::Comment | Style::String | Style::Text | Style::Number | Style::Tag | Style::Attribute => None,
        Style::Invalid if !token.starts_with('`') => None,
        // The closing backtick goes too, since an editor may have added it.
        _ if token.len() > 1 && token.starts_with('`') && token.ends_with('`') => {
            Some(Span { file: cursor.file, ..span })
        }
        _ if token.starts_with(|first: char| first.is_alphabetic() || "_`@".contains(first)) => {
            Some(Span { start: span.start, ..nothing })
        }
        _ => Some(nothing),
    }
}
