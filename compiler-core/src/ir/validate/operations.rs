//! The typing rule of each strict operation.

use std::rc::Rc;

use super::{Checked, Checker, require};
use crate::ir::{Arithmetic, Comparison, Expr, FuncId, GlobalId, MathFunction, Op, RecordId, Type, Unary};

/// The operand types and the result type.
type Rule = (Vec<Type>, Type);

impl Checker<'_> {
    pub(super) fn check_operation(&self, op: &Op, operands: &[Expr], ty: &Type) -> Checked {
        // An operation with an operand that never finishes is never applied.
        if operands.iter().any(|operand| operand.ty == Type::Never) {
            return Ok(());
        }
        let (expected, result) = self.rule(op, operands, ty)?.ok_or_else(|| {
            let found: Vec<_> = operands.iter().map(|operand| self.name(&operand.ty)).collect();
            format!("it cannot take ({}) and give `{}`", found.join(", "), self.name(ty))
        })?;
        require(operands.len() == expected.len(), || {
            format!("it has {} operands, but takes {}", operands.len(), expected.len())
        })?;
        for (index, (operand, expected)) in operands.iter().zip(&expected).enumerate() {
            if !self.program.is_subtype(&operand.ty, expected) {
                return self.fits(&format!("operand {index}"), &operand.ty, expected);
            }
        }
        self.fits("its result", &result, ty)
    }

    /// `None` when the first operand or the result has a type that no rule covers.
    fn rule(&self, op: &Op, operands: &[Expr], ty: &Type) -> Checked<Option<Rule>> {
        use Type::*;
        let first = operands.first().map_or(&Never, |operand| &operand.ty);
        let same = || first.clone();
        let unit = Type::unit();
        let is_convertible = |ty: &Type| is_number(ty) || *ty == Char;
        let crosses = |ty: &Type| is_number(ty) || matches!(ty, Bool | Char | Str);
        let characters = Type::array(Char);
        Ok(Some(match (op, first, ty) {
            (Op::Unary(Unary::Not), Bool | Int | Long, _) | (Op::Unary(Unary::Negate), Int | Long, _) => {
                (vec![same()], same())
            }
            (Op::Unary(Unary::Bits), ..) => (vec![Double], Long),
            (Op::Unary(operator), Float | Double, _) if *operator != Unary::Not => (vec![same()], same()),
            (Op::Arithmetic(operator), ..) if has_arithmetic(*operator, first) => (vec![same(), same()], same()),
            (Op::Compare(Comparison::Equal | Comparison::NotEqual), Bool, _) => (vec![Bool, Bool], Bool),
            (Op::Compare(_), ..) if is_convertible(first) => (vec![same(), same()], Bool),
            (Op::Convert, ..) if is_convertible(first) && is_convertible(ty) => (vec![same()], ty.clone()),
            (Op::Math(MathFunction::Remainder | MathFunction::Pow | MathFunction::Atan2), ..) => {
                (vec![Double, Double], Double)
            }
            (Op::Math(_), ..) => (vec![Double], Double),

            (Op::Global(global), ..) => (vec![], self.global(*global)?),
            (Op::SetGlobal(global), ..) => (vec![self.global(*global)?], unit),

            (Op::Call(function), ..) => self.signature(*function)?,
            (Op::TailCall(function), ..) => {
                let (parameters, result) = self.signature(*function)?;
                require(!self.function.is_generator && !self.place.is_guarded, || "the frame is still needed".into())?;
                require(result == self.function.result, || format!("the callee returns `{}`", self.name(&result)))?;
                (parameters, Never)
            }
            (Op::Closure(function), ..) => {
                let (mut bound, result) = self.signature(*function)?;
                let free = bound.split_off(operands.len().min(bound.len()));
                (bound, Type::func(free, result))
            }
            (Op::Apply, Func(signature), _) => {
                ([same()].into_iter().chain(signature.parameters.iter().cloned()).collect(), signature.result.clone())
            }
            (Op::Throw | Op::Rethrow, Record(_) | Any, _) => (vec![Any], Never),
            (Op::Unreachable, ..) => (vec![], Never),

            (Op::Tuple, _, Tuple(members)) => (members.to_vec(), ty.clone()),
            (Op::Member(index), Tuple(_), _) | (Op::Payload(index), Variant(_), _) => {
                (vec![same()], self.part(first, *index)?)
            }
            (Op::Inject(tag), _, Variant(_)) => (vec![self.part(ty, *tag)?], ty.clone()),
            (Op::Tag, Variant(_), _) | (Op::RecordTag, Record(_), _) => (vec![same()], Int),

            (Op::New(record), ..) => {
                require(record.index() < self.program.records.len(), || "the record does not exist".into())?;
                (self.program.all_fields(*record).iter().map(|field| field.ty.clone()).collect(), Record(*record))
            }
            (Op::Field(record, index), ..) => (vec![Record(*record)], self.field(*record, *index)?),
            (Op::SetField(record, index), ..) => (vec![Record(*record), self.field(*record, *index)?], unit),
            (Op::Is(Record(_) | Str), ..) => (vec![Any], Bool),
            (Op::Downcast, _, Record(_) | Str) => (vec![Any], ty.clone()),
            (Op::IsNull, ..) if first.is_reference() => (vec![same()], Bool),
            (Op::NonNull, ..) if first.is_reference() => (vec![same()], same()),
            (Op::Same, Record(_) | Str | Any, _) => (vec![Any, Any], Bool),
            (Op::Same, ..) if first.is_reference() => (vec![same(), same()], Bool),

            (Op::NewArray, _, Array(_)) => (vec![Int], ty.clone()),
            (Op::ArrayOf, _, Array(element)) => (vec![Type::clone(element); operands.len()], ty.clone()),
            (Op::Length, Array(_) | Str, _) => (vec![same()], Int),
            (Op::Element, Str, _) => (vec![Str, Int], Char),
            (Op::Element, Array(element), _) => (vec![same(), Int], Type::clone(element)),
            (Op::SetElement, Array(element), _) => (vec![same(), Int, Type::clone(element)], unit),
            (Op::CopyElements, Str, _) => (vec![Str, Int, characters, Int, Int], unit),
            (Op::CopyElements, Array(_), _) => (vec![same(), Int, same(), Int, Int], unit),

            (Op::Concat, ..) => (vec![Str; operands.len()], Str),
            (Op::StrEqual, ..) => (vec![Str, Str], Bool),
            (Op::StrCompare, ..) => (vec![Str, Str], Int),
            (Op::StrHash, ..) => (vec![Str], Int),
            (Op::Substring, Str, _) => (vec![Str, Int, Int], Str),
            (Op::Substring, ..) => (vec![characters, Int, Int], Str),

            (Op::Open, Stream(element), _) => (vec![same()], Cursor(Rc::clone(element))),
            (Op::Next, Cursor(element), _) => (vec![same()], Type::option(Type::clone(element))),
            (Op::Close, Cursor(_), _) => (vec![same()], unit),

            (Op::Put, ..) if crosses(first) => (vec![same()], unit),
            (Op::Host(_), ..) => (vec![], unit),
            (Op::Take, ..) if crosses(ty) => (vec![], ty.clone()),
            _ => return Ok(None),
        }))
    }

    fn signature(&self, id: FuncId) -> Checked<Rule> {
        let function = self.program.functions.get(id.index()).ok_or("the function does not exist")?;
        let parameters = function.locals.iter().take(function.parameters);
        Ok((parameters.map(|parameter| parameter.ty.clone()).collect(), function.result.clone()))
    }

    fn global(&self, id: GlobalId) -> Checked<Type> {
        Ok(self.program.globals.get(id.index()).ok_or("the global does not exist")?.ty.clone())
    }

    fn field(&self, id: RecordId, index: u32) -> Checked<Type> {
        let record = self.program.records.get(id.index()).ok_or("the record does not exist")?;
        let field = record.fields.get(index as usize);
        Ok(field.ok_or_else(|| format!("`{}` declares no field {index}", record.name))?.ty.clone())
    }

    fn part(&self, ty: &Type, index: u32) -> Checked<Type> {
        ty.parts().get(index as usize).cloned().ok_or_else(|| format!("`{}` has no part {index}", self.name(ty)))
    }
}

fn is_number(ty: &Type) -> bool {
    matches!(ty, Type::Int | Type::Long | Type::Float | Type::Double)
}

fn has_arithmetic(operator: Arithmetic, ty: &Type) -> bool {
    use Arithmetic::*;
    match ty {
        Type::Int | Type::Long => true,
        Type::Float | Type::Double => matches!(operator, Add | Subtract | Multiply | Divide),
        Type::Bool => matches!(operator, And | Or | Xor),
        _ => false,
    }
}
