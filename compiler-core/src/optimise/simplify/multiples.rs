//! `x % d == 0` without dividing, after section 10-17 of Warren's *Hacker's Delight*.
//!
//! Baseline compilers really divide, and optimising ones still compute the whole remainder.

use super::Simplifier;
use crate::ir::{Arithmetic, Comparison, Const, Expr, ExprKind, Op, Type};

impl Simplifier<'_, '_> {
    /// `None` unless the operands are a remainder by a constant, and zero.
    pub(super) fn is_multiple(&mut self, remainder: &mut Expr, zero: &Expr) -> Option<Expr> {
        let ExprKind::Op(Op::Arithmetic(Arithmetic::Remainder), operands) = &mut remainder.kind else { return None };
        let divisor = integer(&operands[1]).filter(|&divisor| divisor > 1 && integer(zero) == Some(0))?;
        let (is_long, span) = (zero.ty == Type::Long, remainder.span);
        let constant = |value: i64| if is_long { Expr::long(value, span) } else { Expr::int(value as i32, span) };
        let dividend = self.atom(operands[0].take());

        let odd = divisor >> divisor.trailing_zeros();
        let by_twos = (odd < divisor).then(|| {
            dividend
                .clone()
                .arithmetic(Arithmetic::And, constant(divisor / odd - 1))
                .compare(Comparison::Equal, constant(0))
        });
        // Multiplying by the inverse takes the multiples, and only those, to `-most..=most`. The offset moves that
        // range to the bottom of the type, where one comparison tests it.
        let by_odd = (odd > 1).then(|| {
            let greatest = if is_long { i64::MAX } else { i32::MAX.into() };
            let (most, least) = (greatest / odd, -greatest - 1);
            let quotient = dividend.arithmetic(Arithmetic::Multiply, constant(inverse(odd)));
            let offset = quotient.arithmetic(Arithmetic::Add, constant(least + most));
            offset.compare(Comparison::LessOrEqual, constant(least + 2 * most))
        });
        by_twos.into_iter().chain(by_odd).reduce(|one, other| one.arithmetic(Arithmetic::And, other))
    }
}

fn integer(expr: &Expr) -> Option<i64> {
    match expr.kind {
        ExprKind::Const(Const::Int(value)) => Some(value.into()),
        ExprKind::Const(Const::Long(value)) => Some(value),
        _ => None,
    }
}

/// Modulo 2⁶⁴, by Newton's method. An odd number is its own inverse to three bits, and each round doubles that.
fn inverse(odd: i64) -> i64 {
    (0..5).fold(odd, |guess, _| guess.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(guess))))
}
