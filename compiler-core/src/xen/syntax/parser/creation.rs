//! `new`, and initialisers.

use super::depth::Level;
use super::{Kind, Lead, Parser, Style};
use crate::xen::syntax::ast::{Argument, Expr, ExprKind, Initializer, Name, Passing, Type, TypeKind};

impl Parser<'_> {
    pub(super) fn creation(&mut self) -> ExprKind {
        self.bump();
        match self.kind() {
            Kind::LeftParen
                if !self.after_type(self.at).is_some_and(|after| self.kind_at(after - 1) == Kind::RightBracket) =>
            {
                self.hug();
                ExprKind::Tuple { members: self.list(Kind::RightParen, Self::tuple_member), braces: false }
            }
            Kind::LeftBrace => {
                self.lead(Lead::Brace);
                ExprKind::Tuple { members: self.list(Kind::RightBrace, Self::tuple_member), braces: true }
            }
            Kind::LeftBracket => {
                self.hug();
                self.bump();
                self.expect(Kind::RightBracket);
                ExprKind::NewArray { ty: None, lengths: Vec::new(), items: Some(Box::new(self.array_items())) }
            }
            _ => self.typed_creation(),
        }
    }

    fn typed_creation(&mut self) -> ExprKind {
        let start = self.at;
        // A class may be called `all` or `choice`, and have an initialiser.
        let is_initialised_class = self.at(Kind::Name) && self.is_group(start) && self.peek(3) == Kind::Assign;
        let mut ty = if is_initialised_class { self.type_segment(start, None) } else { self.ty() };
        let mut lengths = Vec::new();
        if self.at(Kind::LeftBracket) {
            self.hug();
            lengths = self.list(Kind::RightBracket, Self::expression);
            ty = self.array_type(start, ty, vec![lengths.len()]);
        }
        if matches!(ty.kind, TypeKind::Array(..)) {
            let items = (lengths.is_empty() || self.at(Kind::LeftBrace)).then(|| Box::new(self.array_items()));
            return ExprKind::NewArray { ty: Some(ty), lengths, items };
        }
        self.object_creation(ty)
    }

    fn object_creation(&mut self, ty: Type) -> ExprKind {
        if !matches!(self.kind(), Kind::LeftParen | Kind::LeftBrace) {
            self.fail(self.expectation("`(` and the constructor's arguments").fix("Insert ()", self.gap(), "()"));
        }
        let arguments = if self.at(Kind::LeftParen) { self.arguments(Kind::RightParen) } else { Vec::new() };
        let initializer = self.at(Kind::LeftBrace).then(|| {
            self.lead(Lead::Brace);
            self.list(Kind::RightBrace, Self::initializer)
        });
        ExprKind::New { ty, arguments, initializer }
    }

    fn label(&mut self) -> Option<Name> {
        (self.kind().is_word() && self.peek(1) == Kind::Assign).then(|| {
            let name = self.take_name(Style::Property);
            self.bump();
            name
        })
    }

    fn tuple_member(&mut self) -> (Option<Name>, Expr) {
        if self.kind().is_word() && self.peek(1) == Kind::Colon {
            let name = self.take_name(Style::Property);
            self.report(self.expectation("`=` after a label").fix("Change to =", self.span(), " ="));
            self.bump();
            return (Some(name), self.expression());
        }
        (self.label(), self.expression())
    }

    fn initializer(&mut self) -> Initializer {
        let start = self.at;
        let positional = |p: &mut Self| Argument { name: None, passing: Passing::Value, value: p.expression() };
        if let Some(name) = self.label() {
            return Initializer::Member(name, self.value_or_items());
        }
        let arguments = match self.kind() {
            Kind::LeftBracket => {
                let index = self.list(Kind::RightBracket, positional);
                self.expect(Kind::Assign);
                return Initializer::Index(index, self.value_or_items());
            }
            Kind::LeftBrace => self.list(Kind::RightBrace, positional),
            _ => vec![positional(self)],
        };
        Initializer::Add(self.since(start), arguments)
    }

    /// The `= …` of a variable or a field.
    pub(super) fn initial_value(&mut self) -> Option<Expr> {
        self.eat(Kind::Assign).then(|| if self.at(Kind::LeftBrace) { self.array_items() } else { self.expression() })
    }

    fn array_items(&mut self) -> Expr {
        if self.at(Kind::LeftBrace) {
            self.lead(Lead::Brace);
            return self.value_or_items();
        }
        self.expected("`{` and the array's elements");
        self.node(self.at, ExprKind::ArrayItems(Vec::new()))
    }

    fn value_or_items(&mut self) -> Expr {
        if !self.at(Kind::LeftBrace) {
            return self.expression();
        }
        let start = self.at;
        let items = self.deeper(Level::Nested, |p| p.list(Kind::RightBrace, Self::value_or_items));
        self.node(start, ExprKind::ArrayItems(items))
    }
}
