//! Trees of instructions that give one value and have no effect.

use wasm_encoder::Instruction as I;

use super::{GlobalId, Slot, TypeId, Var};
use crate::source::Span;

/// A copy of a tree computes it again, so one that allocates or is used often belongs in a variable first.
#[derive(Clone)]
pub struct Value {
    pub instr: Instr,
    pub operands: Vec<Value>,
    pub slot: Slot,
    /// `Span::GENERATED` stands for the span of whatever uses the value.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Instr {
    Var(Var),
    I32(i32),
    I64(i64),
    F32(f32),
    F64(f64),
    Null,
    Pure(&'static I<'static>),
    /// Reads or writes linear memory.
    Memory(&'static I<'static>),
    /// The first operand if the third is not zero, else the second.
    Select,
    Global(GlobalId),
    SetGlobal(GlobalId),
    New(TypeId),
    NewBlank(TypeId),
    Field(TypeId, usize),
    SetField(TypeId, usize),
    NewArray(TypeId),
    ArrayOf(TypeId),
    Element(TypeId),
    SetElement(TypeId),
    /// Target, target index, source, source index, count.
    CopyElements(TypeId),
    Is(TypeId),
    Cast(TypeId),
    /// The number that the manifest gives to this value's span.
    Site,
    /// How much room this function's frame takes. See `passes::room`.
    FrameSize,
    /// Both of those, as one entry of the shadow stack.
    ShadowEntry,
}

impl Value {
    pub fn new(instr: Instr, operands: Vec<Value>, slot: Slot) -> Self {
        Self { instr, operands, slot: slot.unpacked(), span: Span::GENERATED }
    }

    pub fn leaf(instr: Instr, slot: Slot) -> Self {
        Self::new(instr, Vec::new(), slot)
    }

    pub fn zero(slot: Slot) -> Self {
        let instr = match slot {
            Slot::I8 | Slot::I16 | Slot::I32 => Instr::I32(0),
            Slot::I64 => Instr::I64(0),
            Slot::F32 => Instr::F32(0.0),
            Slot::F64 => Instr::F64(0.0),
            Slot::Any | Slot::Ref(_) => Instr::Null,
        };
        Self::leaf(instr, slot)
    }

    pub fn zeros(slots: &[Slot]) -> Vec<Self> {
        slots.iter().copied().map(Self::zero).collect()
    }

    pub fn all(vars: &[Var]) -> Vec<Self> {
        vars.iter().copied().map(Self::from).collect()
    }

    /// An instruction that makes a reference of this type.
    pub fn make(instr: fn(TypeId) -> Instr, ty: TypeId, operands: Vec<Value>) -> Self {
        Self::new(instr(ty), operands, Slot::of(ty))
    }

    pub fn cast(self, ty: TypeId) -> Self {
        if self.slot == Slot::of(ty) { self } else { Self::make(Instr::Cast, ty, vec![self]) }
    }

    pub fn is(self, ty: TypeId) -> Self {
        Self::new(Instr::Is(ty), vec![self], Slot::I32)
    }

    pub fn null(self) -> Self {
        unary(&I::RefIsNull, self, Slot::I32)
    }

    pub fn length(self) -> Self {
        unary(&I::ArrayLen, self, Slot::I32)
    }

    pub fn negated(self) -> Self {
        unary(&I::I32Eqz, self, Slot::I32)
    }

    /// Computes both `yes` and `no`, and chooses by this condition.
    pub fn select(self, yes: impl Into<Value>, no: impl Into<Value>) -> Self {
        let yes = yes.into();
        let slot = yes.slot;
        Self::new(Instr::Select, vec![yes, no.into(), self], slot)
    }

    pub fn as_var(&self) -> Option<Var> {
        if let Instr::Var(var) = self.instr { Some(var) } else { None }
    }

    pub fn is_atom(&self) -> bool {
        matches!(
            self.instr,
            Instr::Var(_) | Instr::I32(_) | Instr::I64(_) | Instr::F32(_) | Instr::F64(_) | Instr::Null
        )
    }

    pub fn any(&self, found: &mut impl FnMut(&Value) -> bool) -> bool {
        found(self) || self.operands.iter().any(|operand| operand.any(found))
    }

    pub fn for_each_var(&self, visit: &mut impl FnMut(Var)) {
        match self.instr {
            Instr::Var(var) => visit(var),
            _ => self.operands.iter().for_each(|operand| operand.for_each_var(visit)),
        }
    }
}

pub fn unary(instruction: &'static I<'static>, operand: impl Into<Value>, result: Slot) -> Value {
    Value::new(Instr::Pure(instruction), vec![operand.into()], result)
}

/// An operation whose result has the type of its operands.
pub fn binary(instruction: &'static I<'static>, left: impl Into<Value>, right: impl Into<Value>) -> Value {
    let left = left.into();
    let slot = left.slot;
    Value::new(Instr::Pure(instruction), vec![left, right.into()], slot)
}

pub fn test(instruction: &'static I<'static>, left: impl Into<Value>, right: impl Into<Value>) -> Value {
    Value::new(Instr::Pure(instruction), vec![left.into(), right.into()], Slot::I32)
}

impl Var {
    pub fn get(self) -> Value {
        Value::leaf(Instr::Var(self), self.slot)
    }
}

impl From<Var> for Value {
    fn from(var: Var) -> Self {
        var.get()
    }
}

impl From<i32> for Value {
    fn from(value: i32) -> Self {
        Self::leaf(Instr::I32(value), Slot::I32)
    }
}

impl<T: Into<Value>> std::ops::Add<T> for Value {
    type Output = Self;

    fn add(self, right: T) -> Self {
        binary(&I::I32Add, self, right)
    }
}

impl<T: Into<Value>> std::ops::Sub<T> for Value {
    type Output = Self;

    fn sub(self, right: T) -> Self {
        binary(&I::I32Sub, self, right)
    }
}
