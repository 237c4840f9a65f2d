//! The predefined operations, with their checks. A `nat` is a `Long` that is never negative, and a `real` is finite.

use super::function::Body;
use super::{Item, Local, Lowering, NOWHERE, stable};
use crate::elotos::typed::{self, ExceptionId, Primitive, TypeId};
use crate::ir::Arithmetic::{Add, And, Divide, Multiply, Or, Remainder, ShiftRightUnsigned, Subtract, Xor};
use crate::ir::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::ir::{Const, Expr, ExprKind, Function, Op, Type, Unary};
use crate::source::Span;

fn known(value: &Expr) -> Option<i64> {
    if let ExprKind::Const(Const::Long(value)) = value.kind { Some(value) } else { None }
}

fn long(value: i64) -> Expr {
    Expr::long(value, NOWHERE)
}

fn real(value: f64) -> Expr {
    Expr::constant(Const::Double(value), NOWHERE)
}

/// One operation and its checks, as they are put together.
struct Checked<'c, 'a, 'l> {
    body: &'c mut Body<'a, 'l>,
    steps: Vec<Expr>,
    ty: TypeId,
    span: Span,
}

impl Body<'_, '_> {
    pub fn primitive(&mut self, primitive: Primitive, operands: &[typed::Expr], ty: TypeId, span: Span) -> Expr {
        let mut steps = Vec::new();
        let mut values = Vec::new();
        let is_checked =
            !matches!(primitive, Primitive::Not | Primitive::Length | Primitive::Compare(_)) && ty != TypeId::STRING;
        for operand in operands {
            values.push(if is_checked { self.stable(operand, &mut steps) } else { self.value(operand) });
        }
        Checked { body: self, steps, ty, span }.apply(primitive, values, operands[0].ty)
    }
}

impl Checked<'_, '_, '_> {
    #[inline(never)]
    fn apply(mut self, primitive: Primitive, mut operands: Vec<Expr>, from: TypeId) -> Expr {
        let left = operands.remove(0);
        let value = match (primitive, operands.pop()) {
            (Primitive::Not, _) => left.negated(),
            (Primitive::Length, _) => left.apply(Op::Length, Type::Int).apply(Op::Convert, Type::Long),
            (Primitive::Convert, _) => self.convert(left, from),
            (_, None) => self.negate(left),
            (Primitive::Compare(Equal), Some(right)) => self.body.lowering.equal(left, right, from),
            (Primitive::Compare(NotEqual), Some(right)) => self.body.lowering.equal(left, right, from).negated(),
            (Primitive::Compare(order), Some(right)) if from == TypeId::STRING => {
                left.with(Op::StrCompare, right, Type::Int).compare(order, Expr::int(0, self.span))
            }
            (Primitive::Compare(order), Some(right)) => left.compare(order, right),
            (_, Some(right)) if from == TypeId::STRING => concatenate(left, right),
            (_, Some(right)) if from == TypeId::REAL => self.real_arithmetic(primitive, left, right),
            (Primitive::Add | Primitive::Subtract, Some(right)) => self.sum(primitive == Primitive::Add, left, right),
            (Primitive::Multiply, Some(right)) => self.product(left, right),
            (_, Some(right)) => self.quotient(primitive == Primitive::Divide, left, right),
        };
        value.at(self.span).after(self.steps)
    }

    fn raise_if(&mut self, condition: Expr, exception: ExceptionId) {
        self.steps.push(condition.at(self.span).then(self.body.lowering.raise(exception, self.span)));
    }

    fn out_of_range_if(&mut self, condition: Expr) {
        self.raise_if(condition, ExceptionId::RANGE);
    }

    fn keep(&mut self, value: Expr) -> Expr {
        let ty = self.body.lowering.ty(self.ty);
        stable(&mut self.body.function, value.at(self.span), ty, &mut self.steps)
    }

    fn negate(&mut self, value: Expr) -> Expr {
        if self.ty == TypeId::REAL {
            return real(0.0).arithmetic(Subtract, value);
        }
        self.out_of_range_if(value.clone().compare(Equal, long(i64::MIN)));
        value.apply(Op::Unary(Unary::Negate), Type::Long)
    }

    fn convert(&mut self, value: Expr, from: TypeId) -> Expr {
        match (from, self.ty) {
            (TypeId::NAT, TypeId::INT) => return value,
            (TypeId::INT, TypeId::NAT) => {
                self.out_of_range_if(value.clone().compare(Less, long(0)));
                return value;
            }
            (TypeId::NAT, TypeId::CHAR) => self.out_of_range_if(value.clone().compare(Greater, long(u16::MAX.into()))),
            (TypeId::REAL, _) => {
                let least = i64::MIN as f64;
                let fits =
                    value.clone().compare(GreaterOrEqual, real(least)).and(value.clone().compare(Less, real(-least)));
                self.out_of_range_if(fits.negated());
            }
            _ => {}
        }
        value.apply(Op::Convert, self.body.lowering.ty(self.ty))
    }

    fn real_arithmetic(&mut self, primitive: Primitive, left: Expr, right: Expr) -> Expr {
        let operator = match primitive {
            Primitive::Add => Add,
            Primitive::Subtract => Subtract,
            Primitive::Multiply => Multiply,
            _ => {
                self.raise_if(right.clone().compare(Equal, real(0.0)), ExceptionId::DIV);
                Divide
            }
        };
        let result = self.keep(Expr::op(Op::Arithmetic(operator), vec![left, right], Type::Double, self.span));
        let size = result.clone().apply(Op::Unary(Unary::Abs), Type::Double);
        self.out_of_range_if(size.compare(LessOrEqual, real(f64::MAX)).negated());
        result
    }

    fn sum(&mut self, is_addition: bool, left: Expr, right: Expr) -> Expr {
        if is_addition && known(&left).is_some() && known(&right).is_none() {
            return self.sum(true, right, left);
        }
        let operator = Op::Arithmetic(if is_addition { Add } else { Subtract });
        let result = self.keep(left.clone().with(operator, right.clone(), Type::Long));
        let overflows = match known(&right) {
            _ if self.ty == TypeId::NAT => result.clone().compare(Less, long(0)),
            Some(step) if (step >= 0) == is_addition => result.clone().compare(Less, left),
            Some(_) => result.clone().compare(Greater, left),
            None => {
                let differ =
                    |one: &Expr, other: &Expr| one.clone().with(Op::Arithmetic(Xor), other.clone(), Type::Long);
                let signs = if is_addition { differ(&right, &result) } else { differ(&left, &right) };
                differ(&left, &result).arithmetic(And, signs).compare(Less, long(0))
            }
        };
        self.out_of_range_if(overflows);
        result
    }

    /// Factors that fit 32 bits need no more than one test.
    fn product(&mut self, left: Expr, right: Expr) -> Expr {
        let (bias, bits) = if self.ty == TypeId::NAT { (0, 31) } else { (1 << 31, 32) };
        let biased =
            |factor: &Expr| if bias == 0 { factor.clone() } else { long(bias).arithmetic(Add, factor.clone()) };
        let both = biased(&left).with(Op::Arithmetic(Or), biased(&right), Type::Long);
        let is_large = both.arithmetic(ShiftRightUnsigned, long(bits)).compare(NotEqual, long(0));
        let overflows = self.body.lowering.request(Item::Multiply);
        self.out_of_range_if(is_large.and(Expr::call(
            overflows,
            vec![left.clone(), right.clone()],
            Type::Bool,
            self.span,
        )));
        left.with(Op::Arithmetic(Multiply), right, Type::Long)
    }

    fn quotient(&mut self, is_division: bool, left: Expr, right: Expr) -> Expr {
        let divisor = known(&right);
        if divisor.is_none_or(|divisor| divisor == 0) {
            self.raise_if(
                right.clone().compare(Equal, long(0)),
                if is_division { ExceptionId::DIV } else { ExceptionId::MOD },
            );
        }
        if is_division && self.ty == TypeId::INT && divisor.is_none_or(|divisor| divisor == -1) {
            self.out_of_range_if(
                right.clone().compare(Equal, long(-1)).and(left.clone().compare(Equal, long(i64::MIN))),
            );
        }
        left.with(Op::Arithmetic(if is_division { Divide } else { Remainder }), right, Type::Long)
    }
}

fn concatenate(left: Expr, right: Expr) -> Expr {
    let span = left.span;
    let mut parts = match left.kind {
        ExprKind::Op(Op::Concat, parts) => parts,
        _ => vec![left],
    };
    parts.push(right);
    Expr::op(Op::Concat, parts, Type::Str, span)
}

impl Lowering<'_> {
    pub(super) fn build_multiply(&mut self) -> Function {
        let mut function = Function::new("product overflows", NOWHERE, Type::Bool);
        let [left, right] = ["left", "right"].map(|name| Local::parameter(&mut function, name, Type::Long));
        let undone =
            left.get().arithmetic(Multiply, right.get()).arithmetic(Divide, left.get()).compare(NotEqual, right.get());
        let in_general = left.get().compare(NotEqual, long(0)).and(undone);
        function.body = left.get().compare(Equal, long(-1)).branch(
            right.get().compare(Equal, long(i64::MIN)),
            in_general,
            Type::Bool,
        );
        function
    }
}
