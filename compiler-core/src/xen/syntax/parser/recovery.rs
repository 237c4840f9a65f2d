//! Reporting syntax errors, and finding a place to go on from.

use std::fmt::Display;

use super::{Kind, Lead, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::xen::syntax::unsupported;

/// A file that is not Xen at all would otherwise give an error for every word.
pub const MOST_ERRORS: usize = 100;

impl Parser<'_> {
    /// An error after which the parser still knows where it is.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.recovering && !self.depth.exceeded && self.diagnostics.len() < MOST_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// An error that makes the rest of its statement doubtful.
    pub(super) fn fail(&mut self, diagnostic: Diagnostic) {
        let place = diagnostic.span.start;
        if !self.at(Kind::Invalid) && self.diagnostics.last().is_none_or(|last| last.span.start != place) {
            self.report(diagnostic);
        }
        self.recovering = true;
    }

    pub(super) fn unsupported(&mut self, span: Span, features: impl Display, instead: &str) {
        self.report(unsupported(span, features, instead));
        self.recovering = true;
    }

    /// What is missing at the end of a line is reported there, and not at whatever starts the next.
    pub(super) fn expectation(&self, what: &str) -> Diagnostic {
        let found = match self.kind() {
            Kind::End => "the end of the file".to_owned(),
            Kind::String | Kind::InterpolationStart | Kind::XmlString => "a string".to_owned(),
            Kind::InterpolationEnd => "the end of the string".to_owned(),
            Kind::XmlText | Kind::XmlData | Kind::InterpolationText => "text".to_owned(),
            _ => format!("`{}`", self.current().trim_matches('`')),
        };
        let begins_item = matches!(self.token(self.at).lead, Lead::Item(_)) && !self.at(Kind::End);
        let ends_line = self.token(self.at).starts_line && self.at > 0 && !begins_item;
        let span = if ends_line { self.gap() } else { self.span() };
        Diagnostic::error("unexpected-token", span, format!("expected {what}, found {found}"))
            .label(format!("expected {what}"))
    }

    pub(super) fn expected(&mut self, what: &str) {
        self.fail(self.expectation(what));
    }

    pub(super) fn expect(&mut self, kind: Kind) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected(&format!("`{}`", kind.spelling()));
        }
        found
    }

    pub(super) fn expect_word(&mut self, word: &str) -> bool {
        let found = self.eat_word(word);
        if !found {
            self.expected(&format!("`{word}`"));
        }
        found
    }

    pub(super) fn keyword_as_name(&mut self) {
        let (word, span) = (self.current(), self.span());
        self.fail(
            Diagnostic::error("keyword-as-name", span, format!("`{word}` is a keyword"))
                .hint("to use it as a name, put it between backticks")
                .fix("Add backticks", span, format!("`{word}`")),
        );
    }

    /// Takes the bracket that closes the one at `open`, and skips anything wrongly before it.
    pub(super) fn close(&mut self, open: usize, close: Kind, in_list: bool) {
        if self.eat(close) {
            return;
        }
        let spelling = close.spelling();
        let error = self.expectation(&format!("{}`{spelling}`", if in_list { "`,` or " } else { "" }));
        match self.token(open).closer.map(|closer| closer as usize).filter(|&closer| closer >= self.at) {
            Some(closer) if !self.at(Kind::Semicolon) || close == Kind::RightBrace => {
                self.fail(error);
                self.at = closer;
                self.bump();
            }
            _ => {
                let error = error.related(self.span_at(open), "to close this");
                self.fail(error.fix(format!("Insert {spelling}"), self.gap(), spelling));
            }
        }
    }

    /// Takes the `}` of a block. When it is missing, indentation tells which block was left open.
    pub(super) fn close_block(&mut self, open: usize) {
        if self.at(Kind::RightBrace) {
            let lines_differ = self.token(self.at).starts_line && self.suspect_brace.is_none();
            if lines_differ && self.indentation(self.at) < self.indentation(open) {
                self.suspect_brace = Some(self.span_at(open));
            }
            self.bump();
            self.recovering = false;
        } else {
            let brace = self.suspect_brace.filter(|suspect| suspect.start > self.token(open).start);
            let error =
                Diagnostic::error("unclosed-brace", brace.unwrap_or(self.span_at(open)), "this `{` is never closed");
            self.fail(error.hint("add a `}` where the block ends"));
        }
    }

    fn indentation(&self, index: usize) -> usize {
        let line = self.text[..self.token(index).start as usize].rsplit(['\r', '\n']).next().unwrap_or_default();
        line.len() - line.trim_start().len()
    }

    pub(super) fn semicolon(&mut self) {
        if self.eat(Kind::Semicolon) {
            return;
        }
        if self.token(self.at).starts_line || self.at(Kind::RightBrace) {
            let error = Diagnostic::error("missing-semicolon", self.gap(), "expected `;`");
            self.fail(error.label("add `;` here").fix("Insert ;", self.gap(), ";"));
        } else {
            self.expected("`;`");
            self.skip_statement();
        }
    }

    /// Passes one token, or a pair of brackets with all that is in it.
    pub(super) fn skip(&mut self) {
        self.at = self.token(self.at).closer.map_or(self.at, |closer| closer as usize);
        self.bump();
    }

    /// Passes all up to a `;` or a closing bracket.
    pub(super) fn skip_expression(&mut self) {
        while !matches!(self.kind(), Kind::Semicolon | Kind::End) && self.kind().opener().is_none() {
            self.skip();
        }
    }

    /// Passes the rest of a statement: through a `;` or a block, or up to a `}` or a line that may start another.
    pub(super) fn skip_statement(&mut self) {
        let start = self.at;
        loop {
            let kind = self.kind();
            let may_start = kind.is_word() && self.token(self.at).starts_line && self.at > start;
            if may_start || matches!(kind, Kind::End | Kind::RightBrace) {
                return;
            }
            self.skip();
            if kind == Kind::Semicolon || (kind == Kind::LeftBrace && !self.at(Kind::Semicolon)) {
                return;
            }
        }
    }

    /// Parses one statement or member of a list, and always moves on.
    pub(super) fn list_item<T>(&mut self, indent: u8, parse: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.at;
        // What follows an error on the same line is likely to be the rest of the same mistake.
        let ended = start == 0 || matches!(self.kind_at(start - 1), Kind::Semicolon | Kind::LeftBrace);
        if ended || (self.token(start).starts_line && self.kind().is_word()) {
            self.recovering = false;
        }
        self.lead(Lead::Item(indent));
        let item = parse(self);
        if self.at == start {
            self.bump();
        }
        item
    }
}
