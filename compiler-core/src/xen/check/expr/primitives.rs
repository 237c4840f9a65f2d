//! The code of the built-in operators.

use ast::UnaryOp;

use super::{Operator, fold};
use crate::ir::{Arithmetic, Comparison};
use crate::xen::check::emit::Derived;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn apply_operator(&mut self, operator: &Operator, values: Vec<Value>, result: &Ty, span: Span) -> Expr {
        let convert = |checker: &mut Self, ty: &Ty| -> Vec<Value> {
            values.into_iter().map(|value| checker.operand_as(value, ty, operator)).collect()
        };
        let codes = |values: Vec<Value>| values.into_iter().map(|value| value.code).collect::<Vec<_>>();
        let (op, operands) = match operator {
            Operator::Unary(UnaryOp::Plus, ty) => return convert(self, ty).remove(0).code,
            Operator::Unary(UnaryOp::Minus, ty) => {
                let values = convert(self, ty);
                if self.body.is_checked
                    && let Some(code) = self.checked_negation(&values[0], span)
                {
                    return code;
                }
                (Op::Unary(ir::Unary::Negate), codes(values))
            }
            Operator::Unary(_, ty) => (Op::Unary(ir::Unary::Not), codes(convert(self, ty))),
            Operator::Arithmetic(Arithmetic::Remainder, Ty::Float | Ty::Double) => {
                let remainder = Expr::op(
                    Op::Math(ir::MathFunction::Remainder),
                    codes(convert(self, &Ty::Double)),
                    ir::Type::Double,
                    span,
                );
                return self.convert_number(Value::new(Ty::Double, remainder), result).code;
            }
            Operator::Arithmetic(arithmetic, ty) => {
                let values = convert(self, ty);
                if self.body.is_checked
                    && let Some(code) = self.checked_arithmetic(*arithmetic, &values, span)
                {
                    return code;
                }
                (Op::Arithmetic(*arithmetic), codes(values))
            }
            Operator::Compare(comparison, ty) => (Op::Compare(*comparison), codes(convert(self, ty))),
            Operator::Concat => {
                let pieces = convert(self, &Ty::String).into_iter().flat_map(|value| match value.code.kind {
                    ir::ExprKind::Op(Op::Concat, pieces) => pieces,
                    _ => vec![value.code],
                });
                (Op::Concat, pieces.collect())
            }
            Operator::Structural(comparison @ (Comparison::Equal | Comparison::NotEqual), ty) => {
                let values = convert(self, ty);
                return negated_unless_equal(self.derive(Derived::Equal, values), *comparison);
            }
            Operator::Structural(comparison, ty) => {
                let values = convert(self, ty);
                (Op::Compare(*comparison), vec![self.derive(Derived::Compare, values), Expr::int(0, span)])
            }
            Operator::Reference(comparison) => {
                let values = convert(self, &Ty::Void);
                return negated_unless_equal(self.same_reference(values, span), *comparison);
            }
            Operator::Combine => {
                let values = convert(self, result);
                return self.combine_delegates(values, span);
            }
        };
        fold::folded(Expr::op(op, operands, self.lower(result), span))
    }

    fn operand_as(&mut self, value: Value, ty: &Ty, operator: &Operator) -> Value {
        match operator {
            Operator::Reference(_) => value,
            Operator::Concat if value.ty == Ty::String => value,
            Operator::Concat => Value::new(Ty::String, self.text(value)),
            Operator::Unary(..) | Operator::Arithmetic(..) | Operator::Compare(..) if *ty != Ty::Bool => {
                self.convert_number(value, ty)
            }
            _ => self.coerce(value, ty),
        }
    }

    fn same_reference(&mut self, values: Vec<Value>, span: Span) -> Expr {
        let types: Vec<_> = values.iter().map(|value| self.concrete(&value.ty)).collect();
        // Arrays, delegates and streams are boxed as objects, and two boxes may hold the same one.
        let may_be_boxes = types.iter().all(|ty| *ty == Ty::Object || !ty.is_object()) && types.contains(&Ty::Object);
        if may_be_boxes || (types[0] != types[1] && !types.iter().all(Ty::is_object)) {
            let objects = values.into_iter().map(|value| Value::new(Ty::Object, self.boxed(value))).collect();
            return self.call_library("__SameObject", &[], objects, span).code;
        }
        Expr::op(Op::Same, values.into_iter().map(|value| value.code).collect(), ir::Type::Bool, span)
    }

    fn combine_delegates(&mut self, values: Vec<Value>, span: Span) -> Expr {
        let ty = values[0].ty.clone();
        let build = |checker: &mut Checker, values: Vec<Value>| {
            let (ty, span) = (values[0].ty.clone(), Span::GENERATED);
            let ir::Type::Func(signature) = checker.lower(&ty) else { return Expr::unreachable(span) };
            let locals: Vec<_> =
                signature.parameters.iter().map(|ty| checker.body.function.add_local("", ty.clone())).collect();
            let call = |delegate: &Value| {
                let operands = [delegate.code.clone()]
                    .into_iter()
                    .chain(locals.iter().map(|&local| checker.body.function.get(local, span)));
                Expr::op(Op::Apply, operands.collect(), signature.result.clone(), span)
            };
            let body = Expr::block(values.iter().map(call).collect(), span);
            let (both, [first, second]) =
                (checker.closure("both", &ty, locals, body, span).code, [0, 1].map(|index| values[index].code.clone()));
            let lowered = both.ty.clone();
            first.clone().is_null().branch(
                second.clone(),
                second.is_null().branch(first, both, lowered.clone()),
                lowered,
            )
        };
        self.call_generated("combine", &[], values, &ty, span, build).code
    }

    /// Between numbers, characters and enums.
    pub fn convert_number(&mut self, value: Value, to: &Ty) -> Value {
        let lowered = self.lower(to);
        let code = if self.lower(&value.ty) == lowered {
            value.code
        } else {
            fold::folded(value.code.apply(Op::Convert, lowered))
        };
        Value::new(to.clone(), code)
    }
}

fn negated_unless_equal(equal: Expr, comparison: Comparison) -> Expr {
    if comparison == Comparison::Equal { equal } else { equal.negated() }
}
