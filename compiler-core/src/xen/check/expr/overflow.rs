//! Arithmetic and casts inside `checked`. Constants that fit are left to fold, so that they stay constants.

use crate::ir::{Arithmetic, Const};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// The code that throws on overflow, if it can happen. The operands have one type.
    pub(super) fn checked_arithmetic(&mut self, operator: Arithmetic, values: &[Value], span: Span) -> Option<Expr> {
        let exact: fn(i128, i128) -> i128 = match operator {
            Arithmetic::Add => |a, b| a + b,
            Arithmetic::Subtract => |a, b| a - b,
            Arithmetic::Multiply => |a, b| a * b,
            _ => return None,
        };
        let (least, greatest) = bounds(&values[0].ty)?;
        let known = whole_part(&values[0]).zip(whole_part(&values[1])).map(|(a, b)| exact(a, b));
        if known.is_some_and(|known| (least..=greatest).contains(&known)) {
            return None;
        }
        Some(self.call_library(&format!("__Checked{operator:?}"), &[], values.to_vec(), span).code)
    }

    pub(super) fn checked_negation(&mut self, value: &Value, span: Span) -> Option<Expr> {
        let zero = self.convert_number(Value::new(Ty::Int, Expr::int(0, span)), &value.ty);
        self.checked_arithmetic(Arithmetic::Subtract, &[zero, value.clone()], span)
    }

    /// An explicit cast between numbers, characters and enums.
    pub fn cast_number(&mut self, mut value: Value, to: &Ty) -> Value {
        let (span, known) = (value.span(), whole_part(&value).map(|known| (known, known)));
        let can_overflow = bounds(to).is_some_and(|(least, greatest)| {
            known.or(bounds(&value.ty)).is_none_or(|(low, high)| low < least || high > greatest)
        });
        if !self.body.is_checked || !can_overflow {
            return self.convert_number(value, to);
        }
        if matches!(value.ty, Ty::Float | Ty::Double) {
            let real = self.convert_number(value, &Ty::Double);
            value = self.call_library("__CheckedLong", &[], vec![real], span);
        }
        let whole = self.convert_number(value, &Ty::Long);
        let narrow = match to {
            Ty::Long => return whole,
            Ty::Char => "__CheckedChar",
            _ => "__CheckedInt",
        };
        Value::new(to.clone(), self.call_library(narrow, &[], vec![whole], span).code)
    }
}

/// The least and the greatest value, unless the type is a real.
fn bounds(ty: &Ty) -> Option<(i128, i128)> {
    match ty {
        Ty::Char => Some((0, u16::MAX.into())),
        Ty::Long => Some((i64::MIN.into(), i64::MAX.into())),
        _ => (*ty == Ty::Int || ty.is_kind(ClassKind::Enum)).then_some((i32::MIN.into(), i32::MAX.into())),
    }
}

fn whole_part(value: &Value) -> Option<i128> {
    match *value.constant()? {
        Const::Char(unit) => Some(unit.into()),
        Const::Int(number) => Some(number.into()),
        Const::Long(number) => Some(number.into()),
        Const::Float(real) if !real.is_nan() => Some(real as i128),
        Const::Double(real) if !real.is_nan() => Some(real as i128),
        _ => None,
    }
}
