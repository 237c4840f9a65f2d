//! The strict primitives: tuples, variants, records and calls here, and the rest by way of their own modules.

use wasm_encoder::Instruction as I;

use super::{Context, Lowerer};
use crate::backend::low::{Builder, Instr, Slot, Value, test};
use crate::backend::passes::room;
use crate::ir::{Const, Expr, Faults, FuncId, Op, RecordId, Type};

impl Context<'_> {
    pub fn constant(&mut self, constant: &Const) -> Value {
        match *constant {
            Const::Bool(value) => i32::from(value).into(),
            Const::Char(value) => i32::from(value).into(),
            Const::Int(value) => value.into(),
            Const::Long(value) => Value::leaf(Instr::I64(value), Slot::I64),
            Const::Float(value) => Value::leaf(Instr::F32(value), Slot::F32),
            Const::Double(value) => Value::leaf(Instr::F64(value), Slot::F64),
            Const::Str(ref units) => self.text(units),
        }
    }

    /// With a handler in the same function, this is only a jump. Otherwise one call keeps the caller small.
    fn throw(&mut self, b: &mut Builder, exception: Value) {
        let is_local = b.handler.is_some();
        let helper = self.helper(if is_local { "note_throw" } else { "throw" }, &[], |cx, b| {
            let exception = b.parameter("exception", Slot::Any);
            b.set_global(cx.thrown, exception);
            room::note_throw(b);
            if is_local { b.ret(Vec::new()) } else { b.throw() }
        });
        b.call(&self.unit, helper, vec![exception]);
        if is_local { b.throw() } else { b.unreachable() }
    }
}

/// For operands of one slot each.
pub fn singles<const N: usize>(values: Vec<Value>) -> [Value; N] {
    values.try_into().unwrap_or_else(|_| unreachable!("the core IR is well typed"))
}

impl Lowerer<'_, '_> {
    pub fn operation(&mut self, op: &Op, operands: &[Expr], ty: &Type) -> Option<Vec<Value>> {
        match op {
            Op::ArrayOf => self.array_of(operands, ty.element()?).map(|array| vec![array]),
            Op::Open => self.open(&operands[0]).map(|(cursor, _)| vec![cursor]),
            _ => {
                let values = self.operands(operands)?.into_iter().flatten().collect();
                self.apply(op, values, operands, ty)
            }
        }
    }

    /// Kept out of line, since lowering recurses through [`Self::operation`] and this has a large frame.
    #[inline(never)]
    fn apply(&mut self, op: &Op, mut values: Vec<Value>, operands: &[Expr], ty: &Type) -> Option<Vec<Value>> {
        let first = operands.first().map_or(&Type::Never, |operand| &operand.ty);
        let (cx, b) = (&mut *self.cx, &mut self.b);
        let one = |value: Value| Some(vec![value]);
        match *op {
            Op::Unary(operator) => one(super::numbers::unary_operation(operator, first, values.remove(0))),
            Op::Arithmetic(operator) => one(self.arithmetic(operator, singles(values))),
            Op::Compare(comparison) => one(super::numbers::compare(comparison, singles(values))),
            Op::Convert => one(super::numbers::convert(values.remove(0), first, ty)),
            Op::Math(function) => Some(cx.math(b, function, values)),

            Op::Global(global) => Some(cx.global(global).iter().map(|&part| cx.unit.global(part)).collect()),

            Op::Call(callee) => cx.call(b, callee, values),
            Op::TailCall(callee) => {
                cx.finish_with(b, callee, values);
                None
            }
            Op::Closure(callee) => one(cx.make_closure(ty, callee, operands.len(), values)),
            Op::Apply => cx.apply_closure(b, first, values),
            Op::Throw => {
                cx.throw(b, values.remove(0));
                None
            }
            Op::Rethrow => {
                b.set_global(cx.thrown, values.remove(0));
                b.function.raises = true;
                b.throw();
                None
            }
            Op::Unreachable => {
                b.unreachable();
                None
            }

            Op::Tuple => Some(cx.aggregate(ty).pack(values)),
            Op::Inject(tag) => Some(cx.aggregate(ty).inject((tag as i32).into(), tag as usize, values)),
            Op::Member(part) | Op::Payload(part) => {
                let aggregate = cx.aggregate(first);
                Some(cx.project(b, &aggregate, &values, &aggregate.parts[part as usize]))
            }
            Op::Tag => {
                let aggregate = cx.aggregate(first);
                Some(cx.project(b, &aggregate, &values, &[0]))
            }

            Op::New(record) => one(self.new_record(record, values)),
            Op::Field(record, field) => Some(self.field(record, field as usize, values.remove(0))),
            Op::RecordTag => {
                let Type::Record(record) = *first else { unreachable!("only records have tags") };
                let (ty, _) = cx.record(record);
                one(cx.unit.field(values.remove(0), ty, 0))
            }
            Op::Is(ref tested) => one(match cx.slots(tested)[0] {
                Slot::Ref(ty) if !cx.program.is_subtype(first, tested) => values.remove(0).is(ty as usize),
                _ => values.remove(0).null().negated(),
            }),
            Op::Downcast => one(match cx.slots(ty)[0] {
                Slot::Ref(ty) => values.remove(0).cast(ty as usize),
                _ => values.remove(0),
            }),
            Op::IsNull => one(values.remove(0).null()),
            Op::NonNull => {
                let reference = b.atom(values.remove(0));
                self.check(reference.clone().null(), |faults| faults.null);
                one(reference)
            }
            Op::Same => {
                let [left, right] = singles(values);
                one(test(&I::RefEq, left, right))
            }

            Op::NewArray => one(self.new_array(ty.element()?, values.remove(0))),
            Op::Length => one(cx.length(first, values.remove(0))),
            Op::Element => Some(self.element(first, singles(values))),

            Op::Concat => Some(self.concat(values)),
            Op::StrEqual | Op::StrCompare | Op::StrHash | Op::Substring => {
                let helper = cx.string_helper(op);
                Some(b.call(&cx.unit, helper, values))
            }

            Op::Next => Some(self.next(first.element()?, values.remove(0), ty)),
            Op::Close => {
                let close = cx.close_function(first.element()?);
                Some(b.call(&cx.unit, close, values))
            }

            Op::Take => one(cx.take(b, ty)),
            Op::SetGlobal(_) | Op::SetField(..) | Op::SetElement | Op::CopyElements | Op::Put | Op::Host(_) => {
                self.perform(op, values, first);
                Some(Vec::new())
            }
            Op::ArrayOf | Op::Open => unreachable!("these evaluate their own operands"),
        }
    }

    /// The operations that give nothing. `first` is the type of the first operand.
    fn perform(&mut self, op: &Op, mut values: Vec<Value>, first: &Type) {
        match *op {
            Op::SetGlobal(global) => {
                for (&part, value) in self.cx.global(global).iter().zip(self.settle(values)) {
                    self.b.set_global(part, value);
                }
            }
            Op::SetField(record, field) => self.set_field(record, field as usize, values),
            Op::SetElement => self.set_element(first, values),
            Op::CopyElements => self.copy_elements(first, values),
            Op::Put => self.cx.put(&mut self.b, first, values.remove(0)),
            Op::Host(call) => self.cx.host(&mut self.b, call),
            _ => unreachable!("it gives a value"),
        }
    }

    /// Fails when the condition holds, unless the front end has seen to that.
    pub fn check(&mut self, condition: Value, fault: fn(Faults) -> FuncId) {
        if let Some(faults) = self.cx.program.faults {
            self.b.when(condition, |b| {
                if self.cx.call(b, fault(faults), Vec::new()).is_some() {
                    b.unreachable();
                }
            });
        }
    }

    /// Makes values safe to store one by one, where a store could change what a later one reads.
    pub fn settle(&mut self, values: Vec<Value>) -> Vec<Value> {
        if values.len() == 1 { values } else { values.into_iter().map(|value| self.b.atom(value)).collect() }
    }

    fn new_record(&mut self, record: RecordId, mut fields: Vec<Value>) -> Value {
        let (ty, _) = self.cx.record(record);
        if self.cx.program.lineage(record).last().is_some_and(|root| self.cx.survey.tagged.contains(&root)) {
            fields.insert(0, (record.0 as i32).into());
        }
        Value::make(Instr::New, ty, fields)
    }

    fn field(&mut self, record: RecordId, field: usize, object: Value) -> Vec<Value> {
        let (ty, offsets) = self.cx.record(record);
        let positions = offsets[field]..offsets[field + 1];
        if positions.len() == 1 {
            return vec![self.cx.unit.field(object, ty, positions.start)];
        }
        let object = self.b.atom(object);
        positions.map(|position| self.cx.unit.field(object.clone(), ty, position)).collect()
    }

    fn set_field(&mut self, record: RecordId, field: usize, mut values: Vec<Value>) {
        let (ty, offsets) = self.cx.record(record);
        let object = self.b.atom(values.remove(0));
        for (position, value) in (offsets[field]..).zip(self.settle(values)) {
            self.b.set_field(object.clone(), ty, position, value);
        }
    }
}
