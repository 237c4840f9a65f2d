//! What follows an operand: members, paths, calls and filters.

use super::depth::Level;
use super::{Kind, Parser, Style};
use crate::xen::syntax::ast::{Argument, Expr, ExprKind, Name, Passing, Type};
use crate::xen::syntax::unsupported;

impl Parser<'_> {
    pub(super) fn postfix_expression(&mut self) -> Expr {
        let start = self.at;
        if self.at_query() {
            return self.query();
        }
        self.chain(|p| {
            let operand = p.primary();
            p.postfixes(start, operand)
        })
    }

    fn postfixes(&mut self, start: usize, mut operand: Expr) -> Expr {
        while self.at_postfix() {
            let kind = self.postfix(Box::new(operand));
            operand = self.node(start, kind);
            // A call that is still being typed reaches as far as the place of its next argument.
            if let ExprKind::Call { arguments, .. } = &operand.kind {
                operand.span = arguments.last().map_or(operand.span, |last| operand.span.to(last.value.span));
            }
            self.link(Level::Postfix);
        }
        operand
    }

    fn at_postfix(&self) -> bool {
        use Kind::*;
        match self.kind() {
            Dot | Ellipsis | DotDot | LeftParen | LeftBracket | PlusPlus | MinusMinus => true,
            Question => matches!(self.peek(1), Dot | LeftBracket) && self.touches_next(self.at),
            Bang => !self.peek(1).starts_expression(),
            Switch => self.peek(1) == LeftBrace,
            Name => self.peek(1) == LeftBrace && self.at_word("with"),
            _ => false,
        }
    }

    fn postfix(&mut self, target: Box<Expr>) -> ExprKind {
        let span = self.span();
        match self.kind() {
            Kind::Dot | Kind::Ellipsis => return self.selection(target),
            Kind::LeftParen => return ExprKind::Call { callee: target, arguments: self.arguments(Kind::RightParen) },
            Kind::LeftBracket => return ExprKind::Index { target, arguments: self.arguments(Kind::RightBracket) },
            Kind::PlusPlus | Kind::MinusMinus => {
                self.hug();
                return ExprKind::Step { target, increment: self.bump().kind == Kind::PlusPlus, prefix: false };
            }
            Kind::Question => {
                let start = self.at;
                self.hug();
                self.bump().hugs_right = true;
                let receiver = self.node(start, ExprKind::Receiver);
                let access = Box::new(self.deeper(Level::Nested, |p| p.postfixes(start, receiver)));
                return ExprKind::NullConditional { target, access };
            }
            Kind::Bang => {
                let error = unsupported(span, "null-forgiving operators", "remove the `!`");
                self.report(error.fix("Remove it", span, ""));
                self.bump();
                return ExprKind::Parenthesised(target);
            }
            Kind::DotDot => {
                self.unsupported_range();
                return ExprKind::Error;
            }
            Kind::Switch => self.unsupported(span, "switch expressions", "use a `switch` statement, or `?:`"),
            _ => self.unsupported(span, "`with` expressions", "build a new value"),
        }
        self.bump_keyword();
        self.skip();
        ExprKind::Error
    }

    pub(super) fn unsupported_range(&mut self) {
        let instead = "use `Range(start, count)` or `Substring`; descendants are written with three dots, `e...name`";
        self.unsupported(self.span(), "ranges with `..`", instead);
        self.bump();
        if self.kind().starts_expression() {
            self.deeper(Level::Nested, Self::unary);
        }
    }

    /// What follows `.` or `...`.
    fn selection(&mut self, target: Box<Expr>) -> ExprKind {
        let deep = self.bump().kind == Kind::Ellipsis;
        if !deep && self.at(Kind::LeftBrace) {
            return ExprKind::ApplyToAll { target, body: self.block() };
        }
        let ty = self.at_path_type().then(|| {
            let ty = self.ty();
            self.expect(Kind::ColonColon);
            ty
        });
        if self.eat(Kind::Star) {
            return ExprKind::Path { target, deep, ty, name: None };
        }
        let name = self.member_name();
        if deep || ty.is_some() {
            return ExprKind::Path { target, deep, ty, name: Some(name) };
        }
        ExprKind::Member { target, name, type_arguments: self.name_type_arguments() }
    }

    /// Any word names a member, since data chooses the names. While a name is still to be typed, though, the word
    /// after the dot belongs to the next statement or clause.
    fn member_name(&mut self) -> Name {
        let starts_next = if self.token(self.at).starts_line && !self.at(Kind::Name) {
            true
        } else if self.touches_next(self.at - 1) {
            false
        } else {
            self.ends_query_part(self.at) || (self.query_depth.is_none() && self.at_variables())
        };
        if self.kind().is_word() && !starts_next {
            return self.take_name(Style::Property);
        }
        self.expected("a member's name");
        self.missing_name()
    }

    /// The type arguments after a name just taken, which is coloured as a function if it is called.
    pub(super) fn name_type_arguments(&mut self) -> Vec<Type> {
        let name = self.at - 1;
        let arguments = if self.at_type_arguments() { self.type_arguments() } else { Vec::new() };
        if self.at(Kind::LeftParen) && self.kind_at(name) == Kind::Name {
            self.tokens[name].style = Style::Function;
        }
        arguments
    }

    pub(super) fn arguments(&mut self, close: Kind) -> Vec<Argument> {
        self.hug();
        self.list(close, Self::argument)
    }

    fn argument(&mut self) -> Argument {
        let name = (self.at(Kind::Name) && self.peek(1) == Kind::Colon).then(|| {
            let name = self.take_name(Style::Property);
            self.bump().hugs_left = true;
            name
        });
        let passing = self.passing();
        let start = self.at;
        let declares =
            passing == Passing::Out && self.after_type(start).is_some_and(|name| self.kind_at(name) == Kind::Name);
        let value = if declares {
            let kind = ExprKind::Declare(self.ty(), self.name(Style::Variable));
            self.node(start, kind)
        } else {
            self.expression()
        };
        Argument { name, passing, value }
    }
}
