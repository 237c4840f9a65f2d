//! Operations on numbers, Booleans and text. The optimiser folds constants with these too.

use std::cmp::Ordering;

use crate::ir::{Arithmetic, Comparison, Const, Op, Type, Unary};

/// Why an operation gave no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Null,
    Index,
    DivideByZero,
    Overflow,
    /// The operation has no meaning for these operands.
    Stuck,
}

/// The default value of a type that is not a reference or an aggregate.
pub fn zero(ty: &Type) -> Option<Const> {
    if *ty == Type::Bool { Some(Const::Bool(false)) } else { convert(&Const::Int(0), ty).ok() }
}

pub fn one_operand(op: &Op, operand: &Const, result: &Type) -> Result<Const, Fault> {
    match (op, operand) {
        (Op::Unary(operator), _) => unary(*operator, operand),
        (Op::Convert, _) => convert(operand, result),
        (Op::Length, Const::Str(text)) => Ok(Const::Int(text.len() as i32)),
        (Op::StrHash, Const::Str(text)) => {
            let step = |hash: u32, &unit: &u16| (hash ^ u32::from(unit)).wrapping_mul(0x0100_0193);
            Ok(Const::Int(text.iter().fold(0x811c_9dc5, step) as i32))
        }
        _ => Err(Fault::Stuck),
    }
}

pub fn two_operands(op: &Op, left: &Const, right: &Const) -> Result<Const, Fault> {
    match (op, left, right) {
        (Op::Arithmetic(operator), ..) => arithmetic(*operator, left, right),
        (Op::Compare(comparison), ..) => compare(*comparison, left, right),
        (Op::StrEqual, Const::Str(a), Const::Str(b)) => Ok(Const::Bool(a == b)),
        (Op::StrCompare, Const::Str(a), Const::Str(b)) => {
            let mut differences = a.iter().zip(b.iter()).map(|(&a, &b)| i32::from(a) - i32::from(b));
            Ok(Const::Int(differences.find(|&difference| difference != 0).unwrap_or(a.len() as i32 - b.len() as i32)))
        }
        (Op::Element, Const::Str(text), Const::Int(index)) => {
            text.get(*index as usize).map(|&unit| Const::Char(unit)).ok_or(Fault::Index)
        }
        _ => Err(Fault::Stuck),
    }
}

fn unary(operator: Unary, operand: &Const) -> Result<Const, Fault> {
    macro_rules! real {
        ($x:ident) => {
            match operator {
                Unary::Negate => -$x,
                Unary::Abs => $x.abs(),
                Unary::Sqrt => $x.sqrt(),
                Unary::Floor => $x.floor(),
                Unary::Ceiling => $x.ceil(),
                Unary::Truncate => $x.trunc(),
                Unary::Round => $x.round_ties_even(),
                Unary::Not | Unary::Bits => return Err(Fault::Stuck),
            }
        };
    }
    Ok(match (operator, operand) {
        (Unary::Not, Const::Bool(x)) => Const::Bool(!x),
        (Unary::Not, Const::Int(x)) => Const::Int(!x),
        (Unary::Not, Const::Long(x)) => Const::Long(!x),
        (Unary::Negate, Const::Int(x)) => Const::Int(x.wrapping_neg()),
        (Unary::Negate, Const::Long(x)) => Const::Long(x.wrapping_neg()),
        (Unary::Bits, Const::Double(x)) => Const::Long(x.to_bits() as i64),
        (_, Const::Float(x)) => Const::Float(real!(x)),
        (_, Const::Double(x)) => Const::Double(real!(x)),
        _ => return Err(Fault::Stuck),
    })
}

fn arithmetic(operator: Arithmetic, left: &Const, right: &Const) -> Result<Const, Fault> {
    use Arithmetic::*;
    macro_rules! integer {
        ($a:ident, $b:ident) => {
            match operator {
                Add => $a.wrapping_add($b),
                Subtract => $a.wrapping_sub($b),
                Multiply => $a.wrapping_mul($b),
                Divide | Remainder if $b == 0 => return Err(Fault::DivideByZero),
                Divide => $a.checked_div($b).ok_or(Fault::Overflow)?,
                Remainder => $a.wrapping_rem($b),
                And => $a & $b,
                Or => $a | $b,
                Xor => $a ^ $b,
                ShiftLeft => $a.wrapping_shl($b as u32),
                ShiftRight => $a.wrapping_shr($b as u32),
                ShiftRightUnsigned => $a.cast_unsigned().wrapping_shr($b as u32).cast_signed(),
            }
        };
    }
    macro_rules! real {
        ($a:ident, $b:ident) => {
            match operator {
                Add => $a + $b,
                Subtract => $a - $b,
                Multiply => $a * $b,
                Divide => $a / $b,
                _ => return Err(Fault::Stuck),
            }
        };
    }
    Ok(match (operator, left, right) {
        (_, &Const::Int(a), &Const::Int(b)) => Const::Int(integer!(a, b)),
        (_, &Const::Long(a), &Const::Long(b)) => Const::Long(integer!(a, b)),
        (_, Const::Float(a), Const::Float(b)) => Const::Float(real!(a, b)),
        (_, Const::Double(a), Const::Double(b)) => Const::Double(real!(a, b)),
        (And, Const::Bool(a), Const::Bool(b)) => Const::Bool(a & b),
        (Or, Const::Bool(a), Const::Bool(b)) => Const::Bool(a | b),
        (Xor, Const::Bool(a), Const::Bool(b)) => Const::Bool(a ^ b),
        _ => return Err(Fault::Stuck),
    })
}

fn compare(comparison: Comparison, left: &Const, right: &Const) -> Result<Const, Fault> {
    let order = match (left, right) {
        (Const::Bool(a), Const::Bool(b)) => a.partial_cmp(b),
        (Const::Char(a), Const::Char(b)) => a.partial_cmp(b),
        (Const::Int(a), Const::Int(b)) => a.partial_cmp(b),
        (Const::Long(a), Const::Long(b)) => a.partial_cmp(b),
        (Const::Float(a), Const::Float(b)) => a.partial_cmp(b),
        (Const::Double(a), Const::Double(b)) => a.partial_cmp(b),
        _ => return Err(Fault::Stuck),
    };
    Ok(Const::Bool(match comparison {
        Comparison::Equal => order.is_some_and(Ordering::is_eq),
        Comparison::NotEqual => !order.is_some_and(Ordering::is_eq),
        Comparison::Less => order.is_some_and(Ordering::is_lt),
        Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
        Comparison::Greater => order.is_some_and(Ordering::is_gt),
        Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
    }))
}

fn convert(operand: &Const, target: &Type) -> Result<Const, Fault> {
    macro_rules! cast {
        ($x:ident) => {
            match target {
                Type::Char => Const::Char($x as i32 as u16),
                Type::Int => Const::Int($x as i32),
                Type::Long => Const::Long($x as i64),
                Type::Float => Const::Float($x as f32),
                Type::Double => Const::Double($x as f64),
                _ => return Err(Fault::Stuck),
            }
        };
    }
    Ok(match *operand {
        Const::Char(x) => cast!(x),
        Const::Int(x) => cast!(x),
        Const::Long(x) => cast!(x),
        Const::Float(x) => cast!(x),
        Const::Double(x) => cast!(x),
        Const::Bool(_) | Const::Str(_) => return Err(Fault::Stuck),
    })
}
