//! Operands.

use super::depth::Level;
use super::types::substitute_type;
use super::{Kind, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::xen::syntax::ast::{Body, Expr, ExprKind, Literal, Type};

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Expr {
        let start = self.at;
        let word = |p: &mut Self, kind| {
            p.bump();
            kind
        };
        let kind = match self.kind() {
            Kind::Name if self.skip_foreign_expression() => ExprKind::Error,
            Kind::Name if matches!(self.current(), "checked" | "unchecked") && self.peek(1) == Kind::LeftParen => {
                let on = self.at_word("checked");
                self.bump_keyword();
                self.hug();
                ExprKind::Checked { on, value: Box::new(self.parenthesised(Self::expression)) }
            }
            Kind::Name | Kind::TypeWord => self.name_expression(),
            Kind::Number => self.number(false),
            Kind::Char => self.character(),
            Kind::String => ExprKind::Literal(Literal::Str(self.string().into())),
            Kind::InterpolationStart => self.interpolated(),
            Kind::TagOpen => ExprKind::Xml(Box::new(self.xml_element(&mut Vec::new()))),
            Kind::True => word(self, ExprKind::Literal(Literal::Bool(true))),
            Kind::False => word(self, ExprKind::Literal(Literal::Bool(false))),
            Kind::Null => word(self, ExprKind::Literal(Literal::Null)),
            Kind::This => word(self, ExprKind::This),
            Kind::Base => word(self, ExprKind::Base),
            Kind::Invalid => word(self, ExprKind::Error),
            Kind::LeftParen => self.parenthesised(|p| p.in_parentheses(start)),
            Kind::New => self.creation(),
            Kind::Typeof => ExprKind::TypeOf(self.type_operand()),
            Kind::Default if self.peek(1) == Kind::LeftParen => ExprKind::Default(Some(self.type_operand())),
            Kind::Default => word(self, ExprKind::Default(None)),
            Kind::Delegate => {
                self.bump();
                let parameters = self.at(Kind::LeftParen).then(|| self.parameters());
                ExprKind::Lambda { parameters, body: Body::Block(self.block()) }
            }
            _ => return self.missing_operand(),
        };
        self.node(start, kind)
    }

    fn name_expression(&mut self) -> ExprKind {
        let text = self.current();
        let style = match self.peek(1) {
            _ if text == "it" => Style::Keyword,
            // Most likely a class with static members.
            Kind::Dot if self.at(Kind::TypeWord) || text.starts_with(char::is_uppercase) => Style::Type,
            _ => Style::Variable,
        };
        ExprKind::Name(self.take_name(style), self.name_type_arguments())
    }

    fn type_operand(&mut self) -> Type {
        self.bump();
        self.hug();
        self.parenthesised(Self::ty)
    }

    fn in_parentheses(&mut self, open: usize) -> ExprKind {
        if self.at(Kind::LeftBrace) {
            return ExprKind::Block(self.block());
        }
        let is_labelled = self.at(Kind::Name) && self.peek(1) == Kind::Colon;
        if !is_labelled && self.after_type(open).is_none() {
            let inner = self.expression();
            if !self.at(Kind::Comma) {
                return ExprKind::Parenthesised(Box::new(inner));
            }
        }
        self.unsupported(self.span_at(open), "tuples in parentheses", "build a tuple with `new(1, name = 2)`");
        ExprKind::Error
    }

    /// Expressions that start with two words, as declarations do.
    pub(super) fn at_special_expression(&mut self) -> bool {
        self.at(Kind::Name) && (self.at_query() || self.at_foreign_query() || self.at_await())
    }

    fn at_foreign_query(&self) -> bool {
        let is_linq = self.at_word("from") && self.is_range_variable(self.at + 1) && !self.ends_query_part(self.at);
        is_linq || (matches!(self.current(), "SELECT" | "Select") && self.at_capitalised_query())
    }

    fn at_capitalised_query(&self) -> bool {
        let mut statement = (self.at..).take(64).take_while(|&index| self.kind_at(index) != Kind::Semicolon);
        matches!(self.peek(1), Kind::Name | Kind::Star)
            && statement.any(|index| self.text_at(index).eq_ignore_ascii_case("from"))
    }

    fn at_await(&self) -> bool {
        self.at_word("await") && self.peek(1).is_word() && self.peek(1).starts_operand()
    }

    /// Reports and passes an expression that starts with a word that Xen does not know.
    fn skip_foreign_expression(&mut self) -> bool {
        let (span, next) = (self.span(), self.peek(1));
        match self.current() {
            "from" if self.at_foreign_query() => {
                self.unsupported(
                    span,
                    "LINQ query expressions",
                    "put `select` first: `select x.name from x in xs where …`",
                );
            }
            "SELECT" | "Select" if self.at_foreign_query() => {
                let error =
                    Diagnostic::error("capitalised-query", span, "the words of a query are written in lower case");
                self.fail(error.hint("write `select x.name from x in xs where …`"));
            }
            "await" if self.at_await() => self.unsupported(span, "`await` expressions", "call the method directly"),
            "async" if next == Kind::Delegate || self.is_lambda(self.at + 1) => {
                self.unsupported(span, "`async` lambdas", "remove `async`");
            }
            "stackalloc" if next.is_word() => self.unsupported(span, "`stackalloc` expressions", "use `new`"),
            "sizeof" if next == Kind::LeftParen => self.unsupported(span, "`sizeof` expressions", "write the number"),
            name if next == Kind::Dot
                && substitute_type(name).is_some()
                && self.text_at(self.at + 2).starts_with(char::is_uppercase) =>
            {
                self.unsupported_type();
                return true;
            }
            _ => return self.skip_global_alias(),
        }
        self.skip_expression();
        true
    }

    fn skip_global_alias(&mut self) -> bool {
        let found = self.at_word("global") && self.peek(1) == Kind::ColonColon && self.peek(2) == Kind::Name;
        if found {
            self.unsupported(self.span(), "names that start with `global::`", "remove `global::`");
            self.at += 3;
        }
        found
    }

    /// Gives an empty name, where completion can offer what is in scope.
    pub(super) fn missing_expression(&mut self) -> Expr {
        self.expected("an expression");
        let name = self.missing_name();
        Expr { span: name.span, kind: ExprKind::Name(name, Vec::new()) }
    }

    /// Explains what stands in place of an operand.
    fn missing_operand(&mut self) -> Expr {
        let (start, span) = (self.at, self.span());
        let is_alone = !self.token(start).starts_line && (self.peek(1).opener().is_some() || self.at_binary_after());
        match self.kind() {
            Kind::LeftBracket => {
                self.unsupported(span, "collection expressions", "write `new[] { 1, 2 }`");
                self.skip();
            }
            Kind::DotDot => self.unsupported_range(),
            Kind::Caret if self.peek(1).starts_operand() => {
                self.unsupported(span, "indices from the end", "subtract from `Length` or `Count`");
                self.bump();
                self.deeper(Level::Nested, Self::unary);
            }
            Kind::Star if self.peek(1) == Kind::RightParen => {
                self.fail(
                    self.expectation("an expression")
                        .hint("to count the rows of a group, name their variable: `Count(x)`"),
                );
                self.bump();
            }
            Kind::Star | Kind::Ampersand if self.peek(1) == Kind::Name && self.touches_next(start) => {
                self.unsupported(span, "pointers", "use `ref` parameters or arrays");
                self.at += 2;
            }
            kind if kind.is_keyword() && is_alone => {
                self.keyword_as_name();
                self.bump();
            }
            _ => return self.missing_expression(),
        }
        self.node(start, ExprKind::Error)
    }

    fn at_binary_after(&self) -> bool {
        use Kind::*;
        matches!(self.peek(1), Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Comma | Dot)
            || self.ends_query_part(self.at + 1)
    }
}
