//! A recursive-descent parser that always gives a tree.
//!
//! After an error it says nothing more until the next arm or declaration, so one slip draws one message.

mod control;
mod declaration;
mod term;

use super::ast::{File, Name, Term, TermKind};
use super::lexer::{Infixes, Lexed, lex};
use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// Every later phase recurses over terms, and in a browser the stack is about 1 MB.
const MAX_NESTING: u32 = if cfg!(target_arch = "wasm32") { 256 } else { 2500 };

pub fn parse_file(file: FileId, text: &str) -> (File, Vec<Diagnostic>) {
    let infixes = Infixes::declared_in(text);
    let mut parser = Parser::new(file, text, &infixes);
    let declarations = parser.declarations();
    let diagnostics = parser.diagnostics;
    (File { declarations, infixes }, diagnostics)
}

pub fn parse_expression(file: FileId, text: &str, infixes: &Infixes) -> (Term, Vec<Diagnostic>) {
    let mut parser = Parser::new(file, text, infixes);
    let term = parser.term();
    if !parser.at(Kind::End) {
        parser.expected("the end of the expression");
    }
    (term, parser.diagnostics)
}

struct Parser<'a> {
    text: &'a str,
    infixes: &'a Infixes,
    tokens: Vec<Token>,
    position: usize,
    diagnostics: Vec<Diagnostic>,
    /// Counts the errors that were kept quiet too.
    errors: usize,
    is_recovering: bool,
    depth: u32,
    terms: u32,
}

impl<'a> Parser<'a> {
    fn new(file: FileId, text: &'a str, infixes: &'a Infixes) -> Self {
        let Lexed { mut tokens, diagnostics } = lex(file, text, infixes);
        tokens.retain(|token| token.kind != Kind::Comment);
        Self { text, infixes, tokens, position: 0, diagnostics, errors: 0, is_recovering: false, depth: 0, terms: 0 }
    }

    fn peek(&self) -> Token {
        self.tokens[self.position]
    }

    fn kind_after(&self, count: usize) -> Kind {
        self.tokens.get(self.position + count).map_or(Kind::End, |token| token.kind)
    }

    fn at(&self, kind: Kind) -> bool {
        self.peek().kind == kind
    }

    fn peek_text(&self) -> &'a str {
        &self.text[self.peek().span.range()]
    }

    fn bump(&mut self) -> Span {
        let token = self.peek();
        self.position += usize::from(token.kind != Kind::End);
        token.span
    }

    fn eat(&mut self, kind: Kind) -> bool {
        self.at(kind) && {
            self.bump();
            true
        }
    }

    fn previous_end(&self) -> u32 {
        self.position.checked_sub(1).map_or(0, |previous| self.tokens[previous].span.end)
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        Span { end: self.previous_end().max(start.start), ..start }
    }

    /// The white space where something is missing, in which a cursor may rest.
    fn gap(&self) -> Span {
        let next = self.peek().span;
        Span { start: self.previous_end(), end: next.start, ..next }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += 1;
        // The lexer has already spoken about an unknown token.
        if !self.is_recovering && !self.at(Kind::Unknown) {
            self.diagnostics.push(diagnostic);
        }
        self.is_recovering = true;
    }

    fn expectation(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        let (found, span) = match token.kind {
            Kind::Name | Kind::InfixName | Kind::Operator => (format!("`{}`", self.peek_text()), token.span),
            Kind::End => (Kind::End.describe().into(), self.tokens[self.position.saturating_sub(1)].span),
            kind => (kind.describe().into(), token.span),
        };
        let label =
            if token.kind == Kind::End { format!("expected {what} after this") } else { format!("expected {what}") };
        Diagnostic::error("syntax", span, format!("expected {what}, found {found}")).label(label)
    }

    fn expected(&mut self, what: &str) {
        self.report(self.expectation(what));
    }

    fn expect(&mut self, kind: Kind) {
        if self.eat(kind) {
            return;
        }
        let error = self.expectation(kind.describe());
        let is_mistyped =
            matches!((kind, self.peek_text()), (Kind::Assign | Kind::Is, "=") | (Kind::Arrow, "=>" | "→"));
        if is_mistyped {
            let right = kind.describe().trim_matches('`');
            self.report(error.fix(format!("Change to {right}"), self.peek().span, right));
            self.bump();
        } else {
            self.report(error);
        }
    }

    /// Takes the token that ends the construct opened at `opener`, skipping whatever is in the way.
    fn close(&mut self, closer: Kind, opener: Span) {
        if self.eat(closer) {
            return;
        }
        let mut error = self.expectation(closer.describe()).related(opener, "to close this");
        if self.at_declaration_boundary() || self.peek().kind.is_closer() {
            let word = closer.describe().trim_matches('`');
            let end = Span { start: self.previous_end(), end: self.previous_end(), ..opener };
            error = error.fix(
                format!("Insert {word}"),
                end,
                if closer.is_keyword() { format!(" {word}") } else { word.into() },
            );
        } else if self.at(Kind::Name) {
            error = error.suggest(self.peek().span, self.peek_text(), [closer.describe().trim_matches('`')]);
        }
        self.report(error);
        self.skip_until(|kind| kind == closer || (closer != Kind::EndFunc && kind.is_closer()));
        self.eat(closer);
    }

    fn at_declaration_boundary(&self) -> bool {
        let kind = self.peek().kind;
        matches!(kind, Kind::End | Kind::EndFunc | Kind::EndType)
            || (kind.starts_declaration() && !self.at_misused_keyword())
    }

    /// Skips whole bracketed groups, and never leaves the declaration.
    fn skip_until(&mut self, stops: impl Fn(Kind) -> bool) {
        let mut open = 0usize;
        while !(self.at_declaration_boundary() || (open == 0 && stops(self.peek().kind))) {
            let kind = self.peek().kind;
            open = (open + usize::from(kind.closer().is_some())).saturating_sub(usize::from(kind.is_closer()));
            self.bump();
        }
    }

    fn at_misused_keyword(&self) -> bool {
        self.peek().kind.is_keyword() && matches!(self.kind_after(1), Kind::Colon | Kind::Assign)
    }

    fn name(&mut self, what: &str) -> Name {
        if self.at_misused_keyword() {
            let message = format!("`{}` is a reserved word, so it cannot be {what}", self.peek_text());
            self.report(Diagnostic::error("reserved-word", self.peek().span, message).hint("choose another name"));
        } else if !self.at(Kind::Name) {
            self.expected(what);
            return Name::new("", self.gap());
        }
        Name::new(self.peek_text(), self.bump())
    }

    /// A name, or `_op_`.
    fn operation_name(&mut self, what: &str) -> Name {
        if !self.at(Kind::InfixName) {
            return self.name(what);
        }
        let (text, span) = (self.peek_text(), self.bump());
        Name::infix(&text[1..text.len() - 1], Span { start: span.start + 1, end: span.end - 1, ..span })
    }

    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.eat(Kind::Comma) {
            items.push(item(self));
        }
        items
    }

    fn finish(&mut self, kind: TermKind, span: Span) -> Term {
        // These become the most levels of core IR.
        let levels = if matches!(kind, TermKind::Case(_) | TermKind::Trap(..) | TermKind::If(..)) { 2 } else { 1 };
        let height = kind.children().iter().map(|child| child.height + levels).max().unwrap_or(0);
        if height > MAX_NESTING {
            return self.too_deep(span);
        }
        self.terms += 1;
        Term { kind, span, id: self.terms, height }
    }

    #[cold]
    fn too_deep(&mut self, span: Span) -> Term {
        let message = format!("this expression is nested more than {MAX_NESTING} deep, which is the limit on nesting");
        let error = Diagnostic::error("nesting-limit", self.peek().span, message);
        self.report(error.hint("move a part of it into a function of its own"));
        self.skip_until(|_| false);
        self.finish(TermKind::Error, span)
    }
}
