//! Where inlined code came from, so that stack traces still name every function.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expr;
use crate::source::{FileId, Span};

/// Each copy of a function's code is a virtual file: its spans keep their offsets, and take a file id that stands
/// for the function and the call. Only optimised programs have such spans.
#[derive(Clone, Debug, Default)]
pub struct Inlinings {
    copies: Vec<Inlining>,
}

#[derive(Clone, Debug)]
struct Inlining {
    file: FileId,
    function: Rc<str>,
    call: Span,
}

const FIRST_VIRTUAL_FILE: u32 = 1 << 28;

impl Inlinings {
    /// Marks a call to code that was moved out of its function. The callee's frame stands for both.
    pub const FRAMELESS: Span = Span { start: 1, end: 1, ..Span::GENERATED };

    fn get(&self, file: FileId) -> Option<&Inlining> {
        self.copies.get(file.0.checked_sub(FIRST_VIRTUAL_FILE)? as usize)
    }

    /// The place where this code was written.
    pub fn origin(&self, span: Span) -> Span {
        self.get(span.file).map_or(span, |copy| Span { file: copy.file, ..span })
    }

    /// The source-level stack frames, innermost first, of the code at `span` in the function named `owner`.
    pub fn frames<'a>(&'a self, owner: &'a Rc<str>, span: Span) -> impl Iterator<Item = (&'a Rc<str>, Span)> {
        std::iter::successors(Some(span), |span| Some(self.get(span.file)?.call))
            .map(move |span| (self.get(span.file).map_or(owner, |copy| &copy.function), self.origin(span)))
    }

    /// Marks `body` as a copy of `function`, called from `call`.
    pub(crate) fn record(&mut self, body: &mut Expr, function: &Rc<str>, call: Span) {
        let mut files = FxHashMap::default();
        body.rewrite(&mut |expr| expr.span.file = self.copy(expr.span.file, function, call, &mut files));
    }

    fn copy(&mut self, file: FileId, function: &Rc<str>, call: Span, files: &mut FxHashMap<FileId, FileId>) -> FileId {
        if let Some(&copied) = files.get(&file) {
            return copied;
        }
        let copy = match self.get(file).cloned() {
            Some(mut inner) => {
                inner.call.file = self.copy(inner.call.file, function, call, files);
                inner
            }
            None => Inlining { file, function: function.clone(), call },
        };
        let copied = FileId(FIRST_VIRTUAL_FILE + self.copies.len() as u32);
        self.copies.push(copy);
        files.insert(file, copied);
        copied
    }
}
