//! Arithmetic, comparison and conversion.

use wasm_encoder::Instruction as I;

use super::Lowerer;
use crate::backend::low::{Instr, Slot, Value, binary, test, unary};
use crate::ir::{Arithmetic, Comparison, Type, Unary};

type Instruction = &'static I<'static>;

/// Chooses among the instructions for `i32`, `i64`, `f32` and `f64`, or for either pair.
fn pick<const N: usize>(slot: Slot, instructions: [Instruction; N]) -> Instruction {
    let position = match slot {
        Slot::I64 => 1,
        Slot::F32 => 2,
        Slot::F64 => 3,
        _ => 0,
    };
    instructions[position % N]
}

fn integer(slot: Slot, value: i64) -> Value {
    if slot == Slot::I64 { Value::leaf(Instr::I64(value), slot) } else { (value as i32).into() }
}

pub fn unary_operation(operator: Unary, ty: &Type, operand: Value) -> Value {
    let slot = operand.slot;
    let for_reals = match operator {
        Unary::Not if *ty == Type::Bool => return operand.negated(),
        Unary::Not => return binary(pick(slot, [&I::I32Xor, &I::I64Xor]), operand, integer(slot, -1)),
        Unary::Negate if matches!(slot, Slot::I32 | Slot::I64) => {
            return binary(pick(slot, [&I::I32Sub, &I::I64Sub]), Value::zero(slot), operand);
        }
        Unary::Bits => return unary(&I::I64ReinterpretF64, operand, Slot::I64),
        Unary::Negate => [&I::F32Neg, &I::F64Neg],
        Unary::Abs => [&I::F32Abs, &I::F64Abs],
        Unary::Sqrt => [&I::F32Sqrt, &I::F64Sqrt],
        Unary::Floor => [&I::F32Floor, &I::F64Floor],
        Unary::Ceiling => [&I::F32Ceil, &I::F64Ceil],
        Unary::Truncate => [&I::F32Trunc, &I::F64Trunc],
        Unary::Round => [&I::F32Nearest, &I::F64Nearest],
    };
    unary(pick(slot, for_reals), operand, slot)
}

pub fn compare(comparison: Comparison, [left, right]: [Value; 2]) -> Value {
    let instructions = match comparison {
        Comparison::Equal => [&I::I32Eq, &I::I64Eq, &I::F32Eq, &I::F64Eq],
        Comparison::NotEqual => [&I::I32Ne, &I::I64Ne, &I::F32Ne, &I::F64Ne],
        Comparison::Less => [&I::I32LtS, &I::I64LtS, &I::F32Lt, &I::F64Lt],
        Comparison::LessOrEqual => [&I::I32LeS, &I::I64LeS, &I::F32Le, &I::F64Le],
        Comparison::Greater => [&I::I32GtS, &I::I64GtS, &I::F32Gt, &I::F64Gt],
        Comparison::GreaterOrEqual => [&I::I32GeS, &I::I64GeS, &I::F32Ge, &I::F64Ge],
    };
    test(pick(left.slot, instructions), left, right)
}

pub fn convert(value: Value, from: &Type, to: &Type) -> Value {
    let (slot, instructions) = match to {
        Type::Char if *from != Type::Char => return binary(&I::I32And, convert(value, from, &Type::Int), 0xffff),
        Type::Long => (Slot::I64, [&I::I64ExtendI32S, &I::Nop, &I::I64TruncSatF32S, &I::I64TruncSatF64S]),
        Type::Float => (Slot::F32, [&I::F32ConvertI32S, &I::F32ConvertI64S, &I::Nop, &I::F32DemoteF64]),
        Type::Double => (Slot::F64, [&I::F64ConvertI32S, &I::F64ConvertI64S, &I::F64PromoteF32, &I::Nop]),
        _ => (Slot::I32, [&I::Nop, &I::I32WrapI64, &I::I32TruncSatF32S, &I::I32TruncSatF64S]),
    };
    if value.slot == slot { value } else { unary(pick(value.slot, instructions), value, slot) }
}

impl Lowerer<'_, '_> {
    pub fn arithmetic(&mut self, operator: Arithmetic, [mut left, mut right]: [Value; 2]) -> Value {
        let slot = left.slot;
        if matches!(operator, Arithmetic::Divide | Arithmetic::Remainder) && matches!(slot, Slot::I32 | Slot::I64) {
            [left, right] = self.check_division(operator, left, right);
        }
        let instruction = match operator {
            Arithmetic::Add => pick(slot, [&I::I32Add, &I::I64Add, &I::F32Add, &I::F64Add]),
            Arithmetic::Subtract => pick(slot, [&I::I32Sub, &I::I64Sub, &I::F32Sub, &I::F64Sub]),
            Arithmetic::Multiply => pick(slot, [&I::I32Mul, &I::I64Mul, &I::F32Mul, &I::F64Mul]),
            Arithmetic::Divide => pick(slot, [&I::I32DivS, &I::I64DivS, &I::F32Div, &I::F64Div]),
            Arithmetic::Remainder => pick(slot, [&I::I32RemS, &I::I64RemS]),
            Arithmetic::And => pick(slot, [&I::I32And, &I::I64And]),
            Arithmetic::Or => pick(slot, [&I::I32Or, &I::I64Or]),
            Arithmetic::Xor => pick(slot, [&I::I32Xor, &I::I64Xor]),
            Arithmetic::ShiftLeft => pick(slot, [&I::I32Shl, &I::I64Shl]),
            Arithmetic::ShiftRight => pick(slot, [&I::I32ShrS, &I::I64ShrS]),
            Arithmetic::ShiftRightUnsigned => pick(slot, [&I::I32ShrU, &I::I64ShrU]),
        };
        binary(instruction, left, right)
    }

    fn check_division(&mut self, operator: Arithmetic, left: Value, right: Value) -> [Value; 2] {
        if matches!(right.instr, Instr::I32(..-1 | 1..) | Instr::I64(..-1 | 1..)) || self.cx.program.faults.is_none() {
            return [left, right];
        }
        let (slot, left, right) = (left.slot, self.b.atom(left), self.b.atom(right));
        let is = |value: &Value, number| compare(Comparison::Equal, [value.clone(), integer(slot, number)]);
        self.check(is(&right, 0), |faults| faults.divide_by_zero);
        if operator == Arithmetic::Divide {
            let least = if slot == Slot::I64 { i64::MIN } else { i32::MIN.into() };
            self.check(binary(&I::I32And, is(&right, -1), is(&left, least)), |faults| faults.overflow);
        }
        [left, right]
    }
}
