//! A recursive descent parser. It never backtracks: where the grammar is ambiguous it first looks ahead.

mod control;
mod creation;
mod depth;
mod expressions;
mod items;
mod literals;
mod lookahead;
mod members;
mod patterns;
mod postfix;
mod primary;
mod query;
mod recovery;
mod statements;
mod types;
mod xml;

use std::ops::Range;

pub use depth::DEEPEST_NESTING;
use depth::Depth;
pub use recovery::MOST_ERRORS;
pub use types::substitute_type;

use super::Parse;
use super::ast::{Expr, ExprKind, File, Name};
use super::lexer::lex;
use super::token::{Kind, Lead, Token};
use crate::diagnostic::Diagnostic;
use crate::editor::Style;
use crate::source::{FileId, Span};

pub struct Parser<'a> {
    file: FileId,
    text: &'a str,
    tokens: Vec<Token>,
    comments: Vec<Span>,
    at: usize,
    diagnostics: Vec<Diagnostic>,
    /// Set by an error, to silence its echoes, and cleared by the next statement or member.
    recovering: bool,
    /// The first `{` whose `}` is indented less than its own line, and so may belong to an outer block.
    suspect_brace: Option<Span>,
    depth: Depth,
    /// The bracket depth at which `from`, `where` and the like end an expression.
    query_depth: Option<u32>,
    /// Tokens in which, at the depth of the first, no `from` was found.
    without_from: Range<usize>,
    /// The file so far.
    tree: File,
}

impl<'a> Parser<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        let lexed = lex(file, text);
        Self {
            file,
            text,
            tokens: lexed.tokens,
            comments: lexed.comments,
            at: 0,
            diagnostics: lexed.diagnostics,
            recovering: false,
            suspect_brace: None,
            depth: Depth::default(),
            query_depth: None,
            without_from: 0..0,
            tree: File::default(),
        }
    }

    pub fn whole_expression(&mut self) -> Expr {
        let expression = self.expression();
        self.eat(Kind::Semicolon);
        if !self.at(Kind::End) {
            self.expected("the end of the expression");
        }
        if self.depth.exceeded { self.node(0, ExprKind::Error) } else { expression }
    }

    pub fn finish(mut self, file: File) -> Parse {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        Parse { file, diagnostics: self.diagnostics, tokens: self.tokens, comments: self.comments }
    }

    fn token(&self, index: usize) -> &Token {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn kind_at(&self, index: usize) -> Kind {
        self.token(index).kind
    }

    fn text_at(&self, index: usize) -> &'a str {
        self.token(index).text(self.text)
    }

    fn span_at(&self, index: usize) -> Span {
        self.token(index).span(self.file)
    }

    fn kind(&self) -> Kind {
        self.tokens[self.at].kind
    }

    fn peek(&self, ahead: usize) -> Kind {
        self.kind_at(self.at + ahead)
    }

    fn current(&self) -> &'a str {
        self.text_at(self.at)
    }

    fn span(&self) -> Span {
        self.span_at(self.at)
    }

    fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// A contextual word. Between backticks it is only a name, since the backticks are part of the token's text.
    fn is_word(&self, index: usize, word: &str) -> bool {
        self.kind_at(index) == Kind::Name && self.text_at(index) == word
    }

    fn at_word(&self, word: &str) -> bool {
        self.is_word(self.at, word)
    }

    /// Whether nothing lies between this token and the next.
    fn touches_next(&self, index: usize) -> bool {
        self.token(index).end == self.token(index + 1).start
    }

    /// Moves on, and gives the token passed so that its role can be noted.
    fn bump(&mut self) -> &mut Token {
        let passed = self.at;
        self.at = (passed + 1).min(self.tokens.len() - 1);
        self.recovering |= self.tokens[passed].kind == Kind::Invalid;
        &mut self.tokens[passed]
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn bump_keyword(&mut self) {
        self.bump().style = Style::Keyword;
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_word(word);
        if found {
            self.bump_keyword();
        }
        found
    }

    /// Notes that the current token follows the last with no space, as the `(` of a call does.
    fn hug(&mut self) {
        self.tokens[self.at].hugs_left = true;
    }

    fn lead(&mut self, lead: Lead) {
        self.tokens[self.at].lead = lead;
    }

    /// The empty span just after the last token taken.
    fn gap(&self) -> Span {
        let end = self.at.checked_sub(1).map_or(0, |last| self.tokens[last].end);
        Span { file: self.file, start: end, end }
    }

    /// From the token at `start` to the last one taken.
    fn since(&self, start: usize) -> Span {
        if self.at > start { self.span_at(start).to(self.gap()) } else { self.gap() }
    }

    fn node(&self, start: usize, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    /// Takes the current token as a name, whatever its kind.
    fn take_name(&mut self, style: Style) -> Name {
        let (text, span) = (self.current(), self.span());
        self.bump().style = style;
        let text = match text.as_bytes() {
            [b'`', .., b'`'] => text[1..text.len() - 1].replace("``", "`").into(),
            [b'@', ..] => text[1..].into(),
            _ => text.into(),
        };
        Name { text, span }
    }

    /// Covers the white space where the name should be, so that a cursor there finds it.
    fn missing_name(&self) -> Name {
        let gap = self.gap();
        let after = &self.text[gap.end as usize..];
        let spaces = after.len() - after.trim_start_matches([' ', '\t']).len();
        Name { text: "".into(), span: Span { end: gap.end + spaces as u32, ..gap } }
    }

    /// The name that a declaration introduces.
    fn name(&mut self, style: Style) -> Name {
        if self.at(Kind::Name) {
            return self.take_name(style);
        }
        if self.kind().is_word() && !self.token(self.at).starts_line && self.peek(1) != Kind::Name {
            self.keyword_as_name();
            return self.take_name(style);
        }
        self.expected("a name");
        self.missing_name()
    }

    /// Items with commas between, from the current opening bracket through its `close`.
    fn list<T>(&mut self, close: Kind, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let open = self.at;
        self.bump();
        let mut items = Vec::new();
        if !self.at(close) {
            loop {
                items.push(item(self));
                if !self.eat(Kind::Comma) || (close == Kind::RightBrace && self.at(close)) {
                    break;
                }
            }
        }
        self.close(open, close, true);
        items
    }

    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.eat(Kind::Comma) {
            items.push(item(self));
        }
        items
    }

    fn parenthesised<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let open = self.at;
        let opened = self.expect(Kind::LeftParen);
        let value = inner(self);
        if opened {
            self.close(open, Kind::RightParen, false);
        } else {
            self.eat(Kind::RightParen);
        }
        value
    }
}
