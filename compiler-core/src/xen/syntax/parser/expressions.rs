//! Operators, by precedence.

use super::depth::Level;
use super::{Kind, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::xen::syntax::ast::{BinaryOp, Body, Expr, ExprKind, UnaryOp};

const RELATIONAL: u8 = 8;
/// Binds tighter than any comparison.
pub(super) const SHIFT: u8 = 9;

fn precedence(operator: BinaryOp) -> u8 {
    use BinaryOp::*;
    match operator {
        Coalesce => 1,
        Or => 2,
        And => 3,
        BitOr => 4,
        BitXor => 5,
        BitAnd => 6,
        Equal | NotEqual => 7,
        Less | LessOrEqual | Greater | GreaterOrEqual => RELATIONAL,
        ShiftLeft | ShiftRight => SHIFT,
        Add | Subtract => 10,
        Multiply | Divide | Remainder => 11,
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Expr {
        self.deeper(Level::Nested, Self::assignment)
    }

    /// Without `?:`, assignment or lambdas.
    pub(super) fn binary_expression(&mut self) -> Expr {
        self.binary(0)
    }

    fn assignment(&mut self) -> Expr {
        let start = self.at;
        if self.is_lambda(start) {
            return self.lambda();
        }
        self.chain(|p| {
            let target = p.binary(0);
            let kind = if p.eat(Kind::Question) {
                p.link(Level::Link);
                let then = Box::new(p.expression());
                p.expect(Kind::Colon);
                let otherwise = Box::new(p.deeper(Level::Link, Self::assignment));
                ExprKind::Conditional { condition: Box::new(target), then, otherwise }
            } else if let Some(operator) = p.assignment_operator() {
                p.link(Level::Link);
                ExprKind::Assign { operator, target: Box::new(target), value: Box::new(p.expression()) }
            } else {
                return target;
            };
            p.node(start, kind)
        })
    }

    /// Whether this `>` and the token after it spell one operator.
    fn at_shift(&self, second: Kind) -> bool {
        self.at(Kind::Greater) && self.peek(1) == second && self.touches_next(self.at)
    }

    fn assignment_operator(&mut self) -> Option<Option<BinaryOp>> {
        let operator = match self.kind() {
            Kind::Assign => None,
            Kind::PlusAssign => Some(BinaryOp::Add),
            Kind::MinusAssign => Some(BinaryOp::Subtract),
            Kind::StarAssign => Some(BinaryOp::Multiply),
            Kind::SlashAssign => Some(BinaryOp::Divide),
            Kind::PercentAssign => Some(BinaryOp::Remainder),
            Kind::AmpersandAssign => Some(BinaryOp::BitAnd),
            Kind::BarAssign => Some(BinaryOp::BitOr),
            Kind::CaretAssign => Some(BinaryOp::BitXor),
            Kind::ShiftLeftAssign => Some(BinaryOp::ShiftLeft),
            Kind::CoalesceAssign => Some(BinaryOp::Coalesce),
            _ if self.at_shift(Kind::GreaterOrEqual) => {
                self.bump().hugs_right = true;
                Some(BinaryOp::ShiftRight)
            }
            _ => return None,
        };
        self.bump();
        Some(operator)
    }

    /// Includes SQL's spellings, which `take_operator` reports.
    fn binary_operator(&self) -> Option<BinaryOp> {
        Some(match self.kind() {
            Kind::Plus => BinaryOp::Add,
            Kind::Minus => BinaryOp::Subtract,
            Kind::Star => BinaryOp::Multiply,
            Kind::Slash => BinaryOp::Divide,
            Kind::Percent => BinaryOp::Remainder,
            Kind::ShiftLeft => BinaryOp::ShiftLeft,
            Kind::Ampersand => BinaryOp::BitAnd,
            Kind::Bar => BinaryOp::BitOr,
            Kind::Caret => BinaryOp::BitXor,
            Kind::Equal => BinaryOp::Equal,
            Kind::NotEqual => BinaryOp::NotEqual,
            Kind::Less if self.peek(1) == Kind::Greater => BinaryOp::NotEqual,
            Kind::Less => BinaryOp::Less,
            Kind::LessOrEqual => BinaryOp::LessOrEqual,
            Kind::Greater if self.at_shift(Kind::Greater) => BinaryOp::ShiftRight,
            Kind::Greater if !self.at_shift(Kind::GreaterOrEqual) => BinaryOp::Greater,
            Kind::GreaterOrEqual => BinaryOp::GreaterOrEqual,
            Kind::AndAnd => BinaryOp::And,
            Kind::OrOr => BinaryOp::Or,
            Kind::Coalesce => BinaryOp::Coalesce,
            Kind::Assign if self.query_depth == Some(self.token(self.at).depth) => BinaryOp::Equal,
            Kind::Name if matches!(self.current(), "and" | "AND") && self.peek(1).starts_expression() => BinaryOp::And,
            Kind::Name if matches!(self.current(), "or" | "OR") && self.peek(1).starts_expression() => BinaryOp::Or,
            _ => return None,
        })
    }

    fn take_operator(&mut self, operator: BinaryOp) {
        let start = self.at;
        if operator == BinaryOp::ShiftRight || (operator == BinaryOp::NotEqual && self.at(Kind::Less)) {
            self.bump().hugs_right = true;
        }
        if operator == BinaryOp::ShiftRight && self.at_shift(Kind::Greater) {
            self.unsupported(self.span(), "unsigned shifts with `>>>`", "mask the result of `>>`");
            self.bump();
        }
        let is_foreign = matches!(self.bump().kind, Kind::Assign | Kind::Name)
            || self.at > start + 1 && operator == BinaryOp::NotEqual;
        if is_foreign {
            let (span, symbol) = (self.since(start), operator.symbol());
            let message = format!("Xen writes `{symbol}` here, not `{}`", &self.text[span.range()]);
            self.report(Diagnostic::error("foreign-operator", span, message).fix(
                format!("Change to {symbol}"),
                span,
                symbol,
            ));
        }
    }

    /// Operators that bind at least as tightly as `lowest`.
    pub(super) fn binary(&mut self, lowest: u8) -> Expr {
        let start = self.at;
        self.chain(|p| {
            let mut left = p.unary();
            loop {
                let kind = if let Some(operator) = p.binary_operator().filter(|&it| precedence(it) >= lowest) {
                    p.take_operator(operator);
                    p.link(Level::Link);
                    let tighter = precedence(operator) + u8::from(operator != BinaryOp::Coalesce);
                    let right = p.deeper(Level::Link, |p| p.binary(tighter));
                    ExprKind::Binary(operator, Box::new(left), Box::new(right))
                } else if lowest <= RELATIONAL && p.at_type_test() {
                    p.link(Level::Nested);
                    p.type_test(start, left)
                } else {
                    return left;
                };
                left = p.node(start, kind);
            }
        })
    }

    pub(super) fn unary(&mut self) -> Expr {
        let start = self.at;
        let operand = |p: &mut Self| {
            p.bump().hugs_right = true;
            Box::new(p.deeper(Level::Nested, Self::unary))
        };
        let kind = match self.kind() {
            // `-1.Abs()` negates the call.
            Kind::Minus if self.peek(1) == Kind::Number && self.peek(2) != Kind::Dot => {
                self.bump().hugs_right = true;
                self.number(true)
            }
            Kind::Minus => ExprKind::Unary(UnaryOp::Minus, operand(self)),
            Kind::Plus => ExprKind::Unary(UnaryOp::Plus, operand(self)),
            Kind::Bang => ExprKind::Unary(UnaryOp::Not, operand(self)),
            Kind::Tilde => ExprKind::Unary(UnaryOp::Complement, operand(self)),
            Kind::PlusPlus => ExprKind::Step { target: operand(self), increment: true, prefix: true },
            Kind::MinusMinus => ExprKind::Step { target: operand(self), increment: false, prefix: true },
            Kind::Throw => {
                self.bump();
                ExprKind::Throw(Box::new(self.deeper(Level::Nested, Self::binary_expression)))
            }
            Kind::LeftParen if self.at_cast() => {
                let ty = self.parenthesised(Self::ty);
                self.tokens[self.at - 1].hugs_right = true;
                ExprKind::Cast(ty, Box::new(self.deeper(Level::Nested, Self::unary)))
            }
            _ => return self.postfix_expression(),
        };
        self.node(start, kind)
    }

    fn lambda(&mut self) -> Expr {
        let start = self.at;
        let parameters = if self.at(Kind::LeftParen) {
            self.list(Kind::RightParen, |p| p.parameter(true))
        } else {
            vec![self.parameter(true)]
        };
        self.bump().style = Style::Operator;
        let body =
            if self.at(Kind::LeftBrace) { Body::Block(self.block()) } else { Body::Expr(Box::new(self.expression())) };
        self.node(start, ExprKind::Lambda { parameters: Some(parameters), body })
    }
}
