//! The meaning of each strict operation.

use std::ops::Range;

use super::machine::{Machine, Outcome, Signal, Step};
use super::scalars::{self, Fault};
use super::value::Value;
use super::{Host, Stop};
use crate::ir::{Const, FuncId, HostCall, Op, RecordId, Type};

/// Longer arrays would end the process before the host could refuse them.
const LONGEST_ARRAY: i32 = 1 << 27;

impl<'p, H: Host> Machine<'p, '_, H> {
    pub fn apply(&mut self, op: &Op, mut values: Vec<Value<'p>>, ty: &Type) -> Outcome<'p, H> {
        let value = match (op, &mut values[..]) {
            (Op::Call(function), _) => return self.call(*function, values),
            (Op::TailCall(function), _) => {
                self.thread.abandon_frame();
                return self.call(*function, values);
            }
            (Op::Apply, [Value::Node(closure), arguments @ ..]) => {
                let arguments = [&closure.items.borrow()[..], arguments].concat();
                return self.call(FuncId(closure.tag), arguments);
            }
            (Op::Throw | Op::Rethrow, [exception]) => {
                if *op == Op::Throw {
                    self.thrown_at = self.trace();
                }
                return Ok(Step::Unwind(Signal::Throw, exception.clone()));
            }
            (Op::Open, [stream]) => Value::Cursor(self.open(stream)),
            (Op::Next, [Value::Cursor(cursor)]) => return self.advance(cursor.clone()),
            (Op::Close, [Value::Cursor(cursor)]) => return self.close(cursor.clone()),
            (Op::Host(call), _) => self.exchange(*call)?,
            (Op::Tuple, []) => Value::UNIT,
            (Op::Tuple | Op::ArrayOf, _) => Value::node(0, values),
            (Op::Inject(tag) | Op::New(RecordId(tag)) | Op::Closure(FuncId(tag)), _) => Value::node(*tag, values),
            (Op::NewArray, [Value::Const(Const::Int(length))]) if *length > LONGEST_ARRAY => {
                let message = format!("out of memory for an array of {length} elements");
                return Err(Stop::Failed { message, trace: self.trace() });
            }
            (_, values) => match self.compute(op, values, ty).unwrap_or(Err(Fault::Stuck)) {
                Ok(value) => value,
                Err(fault) => return self.fail(fault, op),
            },
        };
        Ok(Step::Give(value))
    }

    fn exchange(&mut self, call: HostCall) -> Result<Value<'p>, Stop<H::Abort>> {
        if call == HostCall::Uncaught {
            self.host.thrown_at(&self.thrown_at);
        }
        self.wire.reply.clear();
        self.wire.taken = 0;
        self.host.call(call, &self.wire.request, &mut self.wire.reply).map_err(Stop::Aborted)?;
        self.wire.request.clear();
        Ok(Value::UNIT)
    }

    fn fail(&mut self, fault: Fault, op: &Op) -> Outcome<'p, H> {
        let thrower = match (fault, self.program.faults) {
            (Fault::Null, Some(faults)) => faults.null,
            (Fault::Index, Some(faults)) => faults.index,
            (Fault::DivideByZero, Some(faults)) => faults.divide_by_zero,
            (Fault::Overflow, Some(faults)) => faults.overflow,
            _ => return Err(self.stuck(&format!("`{op:?}`"))),
        };
        self.call(thrower, Vec::new())
    }

    /// Operations that involve no control. `None` when a precondition does not hold.
    fn compute(&mut self, op: &Op, values: &[Value<'p>], ty: &Type) -> Option<Result<Value<'p>, Fault>> {
        Some(Ok(match (op, values) {
            (Op::Math(function), [Value::Const(Const::Double(x)), rest @ ..]) => {
                let y = if let [Value::Const(Const::Double(y))] = rest { *y } else { 0.0 };
                Value::Const(Const::Double(self.host.math(*function, *x, y)))
            }
            (Op::Global(global), []) => self.globals[global.index()].clone(),
            (Op::SetGlobal(global), [value]) => store(&mut self.globals[global.index()], value),

            (Op::Member(index), [Value::Node(tuple)]) => tuple.items.borrow().get(*index as usize)?.clone(),
            (Op::Tag | Op::RecordTag, [Value::Node(node)]) => Value::int(node.tag as i32),
            (Op::Payload(tag), [Value::Node(variant)]) if variant.tag == *tag => variant.items.borrow()[0].clone(),
            (Op::Field(record, index), [Value::Node(node)]) => {
                node.items.borrow().get(self.inherited_fields[record.index()] + *index as usize)?.clone()
            }
            (Op::SetField(record, index), [Value::Node(node), value]) => {
                store(node.items.borrow_mut().get_mut(self.inherited_fields[record.index()] + *index as usize)?, value)
            }
            (Op::Is(ty), [value]) => Value::bool(self.has_type(value, ty)),
            (Op::Downcast, [value]) if matches!(value, Value::Null) || self.has_type(value, ty) => value.clone(),
            (Op::IsNull, [value]) => Value::bool(matches!(value, Value::Null)),
            (Op::NonNull, [Value::Null]) => return Some(Err(Fault::Null)),
            (Op::NonNull, [value]) => value.clone(),
            (Op::Same, [a, b]) | (Op::StrEqual, [a @ Value::Null, b] | [a, b @ Value::Null]) => {
                Value::bool(a.is_same(b))
            }

            (Op::NewArray, [length]) => {
                Value::node(0, vec![Value::default_of(ty.element()?); length.as_int()?.try_into().ok()?])
            }
            (Op::Length, [Value::Node(array)]) => Value::int(array.items.borrow().len() as i32),
            (Op::Element, [Value::Node(array), index]) => {
                return Some(array.items.borrow().get(index.as_int()? as usize).cloned().ok_or(Fault::Index));
            }
            (Op::SetElement, [Value::Node(array), index, value]) => {
                let mut items = array.items.borrow_mut();
                return Some(items.get_mut(index.as_int()? as usize).map(|at| store(at, value)).ok_or(Fault::Index));
            }
            (Op::CopyElements, [source, from, Value::Node(target), to, count]) => {
                let copied = elements(source, range(from, count)?)?;
                target.items.borrow_mut().get_mut(range(to, count)?)?.clone_from_slice(&copied);
                Value::UNIT
            }

            (Op::Concat, parts) => Value::text(parts.iter().filter_map(Value::as_text).collect::<Vec<_>>().concat()),
            (Op::Substring, [source, start, count]) => {
                let unit = |value| if let Value::Const(Const::Char(unit)) = value { Some(unit) } else { None };
                Value::text(elements(source, range(start, count)?)?.into_iter().map(unit).collect::<Option<Vec<_>>>()?)
            }

            (Op::Put, [value]) => {
                self.wire.put(value);
                Value::UNIT
            }
            (Op::Take, []) => self.wire.take(ty)?,

            (_, [Value::Const(x)]) => return Some(scalars::one_operand(op, x, ty).map(Value::Const)),
            (_, [Value::Const(x), Value::Const(y)]) => return Some(scalars::two_operands(op, x, y).map(Value::Const)),
            _ => return None,
        }))
    }

    fn has_type(&self, value: &Value, ty: &Type) -> bool {
        match value {
            Value::Node(node) => self.program.is_subtype(&Type::Record(RecordId(node.tag)), ty),
            _ => value.as_text().is_some() && self.program.is_subtype(&Type::Str, ty),
        }
    }
}

fn store<'p>(place: &mut Value<'p>, value: &Value<'p>) -> Value<'p> {
    *place = value.clone();
    Value::UNIT
}

fn range(start: &Value, count: &Value) -> Option<Range<usize>> {
    let start = usize::try_from(start.as_int()?).ok()?;
    Some(start..start + usize::try_from(count.as_int()?).ok()?)
}

/// Part of an array or a string.
fn elements<'p>(source: &Value<'p>, range: Range<usize>) -> Option<Vec<Value<'p>>> {
    Some(match source.as_text() {
        Some(text) => text.get(range)?.iter().map(|&unit| Value::Const(Const::Char(unit))).collect(),
        None => source.as_node()?.items.borrow().get(range)?.to_vec(),
    })
}
