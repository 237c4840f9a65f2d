//! `is`, `as`, `was`, and the patterns of `is` and `case`.

use super::depth::Level;
use super::expressions::SHIFT;
use super::{Kind, Parser, Style};
use crate::xen::syntax::ast::{Expr, ExprKind, Pattern, UnaryOp};

impl Parser<'_> {
    pub(super) fn at_type_test(&self) -> bool {
        match self.kind() {
            Kind::Is => true,
            Kind::As => !self.at_item_label(),
            Kind::Name => self.at_word("was") && (self.peek(1).is_word() || !self.token(self.at).starts_line),
            _ => false,
        }
    }

    /// The test that follows `subject`, which began at `start`.
    pub(super) fn type_test(&mut self, start: usize, subject: Expr) -> ExprKind {
        let (keyword, subject) = (self.kind(), Box::new(subject));
        self.bump_keyword();
        match keyword {
            Kind::As => ExprKind::As(subject, self.type_in_expression()),
            Kind::Is if self.at_word("not") && self.peek(1).starts_expression() => {
                self.bump_keyword();
                let test = ExprKind::Is(subject, self.pattern(true));
                ExprKind::Unary(UnaryOp::Not, Box::new(self.node(start, test)))
            }
            Kind::Is => ExprKind::Is(subject, self.pattern(true)),
            _ => ExprKind::Was(subject, self.type_in_expression()),
        }
    }

    pub(super) fn case_pattern(&mut self) -> Pattern {
        self.pattern(false)
    }

    /// A bare name is taken for a type after `is`, and for a constant after `case`.
    fn pattern(&mut self, after_is: bool) -> Pattern {
        let pattern = self.deeper(Level::Nested, |p| p.simple_pattern(after_is));
        while matches!(self.current(), "and" | "or") && self.query_depth.is_none() {
            self.unsupported(self.span(), "patterns joined by `and` or `or`", "write separate tests or `case` labels");
            self.bump_keyword();
            self.deeper(Level::Nested, |p| p.simple_pattern(after_is));
        }
        pattern
    }

    fn simple_pattern(&mut self, after_is: bool) -> Pattern {
        let start = self.at;
        match self.kind() {
            Kind::Less | Kind::LessOrEqual | Kind::Greater | Kind::GreaterOrEqual => {
                self.unsupported(self.span(), "relational patterns", "compare the value in an `if` or after `when`");
                self.bump();
                self.binary(SHIFT);
            }
            Kind::LeftBrace | Kind::LeftBracket => self.skip_structural_pattern(),
            _ if self.at_type_pattern(after_is) => {
                let ty = self.type_in_expression();
                if self.at(Kind::LeftBrace) {
                    self.skip_structural_pattern();
                }
                let name = self.is_designation(self.at).then(|| self.take_name(Style::Variable));
                return Pattern::Type(ty, name);
            }
            _ => return Pattern::Constant(Box::new(self.binary(if after_is { SHIFT } else { 0 }))),
        }
        Pattern::Constant(Box::new(self.node(start, ExprKind::Error)))
    }

    fn at_type_pattern(&self, after_is: bool) -> bool {
        let Some(after) = self.after_type(self.at) else { return false };
        let is_plain_name = self.kind_at(after - 1) == Kind::Name;
        match self.kind_at(after) {
            // `int.MaxValue`.
            Kind::Dot => false,
            _ if after_is => true,
            // `case A * 2:`.
            _ if self.kind_at(after - 1) == Kind::Star => false,
            next => !is_plain_name || next == Kind::LeftBrace || self.is_designation(after),
        }
    }

    fn is_designation(&self, index: usize) -> bool {
        self.kind_at(index) == Kind::Name
            && !matches!(self.text_at(index), "when" | "and" | "or" | "was")
            && !self.ends_query_part(index)
    }

    fn skip_structural_pattern(&mut self) {
        self.unsupported(self.span(), "property and list patterns", "test the members with `&&`");
        self.skip();
    }
}
