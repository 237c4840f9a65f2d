//! The type of what is under the cursor, and the lifting rules behind it.

use serde::{Deserialize, Serialize};

use super::{Cursor, Offsets, Range, Workspace};
use crate::facts::{Facts, Probe, Rule, Typed};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hover {
    pub range: Range,
    /// What a name refers to. A lifted member may refer to several declarations.
    pub declarations: Vec<String>,
    /// The type of the expression, which lifting may make differ from the declaration's.
    pub ty: Option<String>,
    /// The lifting rules that gave the type, outermost first.
    pub rules: Vec<Rule>,
}

/// One expression, with how it got its type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    pub range: Range,
    pub source: String,
    pub ty: String,
    /// Outermost first; none where nothing was lifted.
    pub rules: Vec<Rule>,
}

impl Workspace<'_> {
    pub fn hover(&self, file: &str, offset: u32) -> Option<Hover> {
        let cursor = self.cursor(file, offset)?;
        let facts = self.facts(cursor);
        let name = cursor.innermost(facts.references.iter().map(|reference| reference.span));
        let mut declarations = Vec::new();
        for reference in facts.references.iter().filter(|reference| Some(reference.span) == name) {
            if !reference.signature.is_empty() && !declarations.contains(&reference.signature) {
                declarations.push(reference.signature.clone());
            }
        }
        // A name in the middle of an expression, such as the type in a cast, does not have the expression's type.
        let typed = typed_at(&facts, cursor).filter(|typed| {
            name.is_none_or(|name| {
                typed.span.start == name.start || typed.span.end == name.end || !typed.rules.is_empty()
            })
        });
        Some(Hover {
            range: Offsets::new(&cursor.source.text).range(name.or(typed.map(|typed| typed.span))?),
            declarations,
            ty: typed.map(|typed| typed.ty.clone()),
            rules: typed.map(|typed| typed.rules.clone()).unwrap_or_default(),
        })
    }

    /// The expression at the cursor, after each step that leads up to it: `doc`, `doc.book`, `doc.book.title`.
    pub fn explain(&self, file: &str, offset: u32) -> Vec<Explanation> {
        let Some(cursor) = self.cursor(file, offset) else { return Vec::new() };
        // With no cursor, the checker records the type of every expression.
        let facts = self.check(cursor.file, Some(Probe::default())).facts;
        let Some(last) = typed_at(&facts, cursor).map(|typed| typed.span) else { return Vec::new() };
        let leads_up = |span: Span| span.file == last.file && span.start == last.start && span.end <= last.end;
        let mut steps: Vec<_> = facts.typed.iter().filter(|typed| leads_up(typed.span)).collect();
        steps.sort_by_key(|typed| (typed.span.end, typed.rules.is_empty()));
        steps.dedup_by_key(|typed| typed.span);
        let offsets = Offsets::new(&cursor.source.text);
        let explain = |typed: &Typed| Explanation {
            range: offsets.range(typed.span),
            source: self.sources.text(typed.span).unwrap_or_default().to_owned(),
            ty: typed.ty.clone(),
            rules: typed.rules.clone(),
        };
        steps.into_iter().map(explain).collect()
    }
}

fn typed_at<'a>(facts: &'a Facts, cursor: Cursor) -> Option<&'a Typed> {
    let span = cursor.innermost(facts.typed.iter().map(|typed| typed.span))?;
    facts.typed.iter().filter(|typed| typed.span == span).min_by_key(|typed| typed.rules.is_empty())
}

impl Cursor<'_> {
    /// The shortest span that touches the cursor; the later one if two meet there.
    pub(super) fn innermost(self, spans: impl Iterator<Item = Span>) -> Option<Span> {
        let on_word = self.source.text[self.offset as usize..].starts_with(char::is_alphanumeric);
        spans
            .filter(|span| span.start < span.end && span.touches(self.file, self.offset))
            .min_by_key(|span| (on_word && span.end == self.offset, span.end - span.start))
    }
}
