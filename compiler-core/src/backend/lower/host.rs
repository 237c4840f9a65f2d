//! Exchanges with the host. Past the shadow stack, memory holds the last reply and then the next request.

use wasm_encoder::{Instruction as I, MemArg, MemArgTarget};

use super::Context;
use crate::backend::abi::{self, Report};
use crate::backend::low::{Builder, FuncId, Function, GlobalId, Initial, Instr, Slot, Unit, Value, Var, binary, test};
use crate::backend::passes::room;
use crate::ir::{HostCall, MathFunction, Type};
use crate::source::Span;

const BUFFER: i32 = room::END;
const UNALIGNED: MemArg = MemArg { offset: 0, align: 0, target: MemArgTarget::Memory(0), ordering: None };

#[derive(Clone, Copy)]
pub struct Buffer {
    reply_at: GlobalId,
    request_start: GlobalId,
    pub request_end: GlobalId,
    call: FuncId,
    fetch: FuncId,
    math: FuncId,
}

impl Buffer {
    pub fn new(unit: &mut Unit) -> Self {
        let [reply_at, request_start, request_end] = ["reply_at", "request_start", "request_end"]
            .map(|name| unit.add_global(name, Slot::I32, Initial::I32(BUFFER)));
        let mut import = |name, parameters: &[Slot], results| {
            let mut function = Function::new(name, Span::GENERATED, results);
            function.parameters = parameters.iter().map(|&slot| function.add_var(None, slot)).collect();
            unit.add_function(function)
        };
        let call = import(abi::CALL, &[Slot::I32; 3], &[Slot::I32]);
        let fetch = import(abi::FETCH, &[Slot::I32], &[]);
        let math = import(abi::MATH, &[Slot::I32, Slot::F64, Slot::F64], &[Slot::F64]);
        Self { reply_at, request_start, request_end, call, fetch, math }
    }
}

/// The size of a scalar, and the instructions that load and store it.
fn access(slot: Slot) -> (i32, Instr, Instr) {
    let (size, load, store): (_, &'static I, &'static I) = match slot {
        Slot::I8 => (1, &I::I32Load8U(UNALIGNED), &I::I32Store8(UNALIGNED)),
        Slot::I16 => (2, &I::I32Load16U(UNALIGNED), &I::I32Store16(UNALIGNED)),
        Slot::I64 => (8, &I::I64Load(UNALIGNED), &I::I64Store(UNALIGNED)),
        Slot::F32 => (4, &I::F32Load(UNALIGNED), &I::F32Store(UNALIGNED)),
        Slot::F64 => (8, &I::F64Load(UNALIGNED), &I::F64Store(UNALIGNED)),
        _ => (4, &I::I32Load(UNALIGNED), &I::I32Store(UNALIGNED)),
    };
    (size, Instr::Memory(load), Instr::Memory(store))
}

fn bytes_in(units: Var) -> Value {
    binary(&I::I32Shl, units, 1)
}

impl Context<'_> {
    pub fn math(&self, b: &mut Builder, function: MathFunction, mut operands: Vec<Value>) -> Vec<Value> {
        operands.resize(2, Value::zero(Slot::F64));
        operands.insert(0, (function as i32).into());
        b.call(&self.unit, self.buffer.math, operands)
    }

    pub fn put(&mut self, b: &mut Builder, ty: &Type, value: Value) {
        if *ty == Type::Str {
            let put_text = self.helper("put_text", &[], Self::build_put_text);
            b.call(&self.unit, put_text, vec![value]);
        } else {
            let (size, _, store) = access(self.slots(ty)[0]);
            let address = self.reserve(b, size.into());
            b.run(store, vec![address, value]);
        }
    }

    pub fn take(&mut self, b: &mut Builder, ty: &Type) -> Value {
        let slot = self.slots(ty)[0];
        if *ty == Type::Str {
            let take_text = self.helper("take_text", &[slot], Self::build_take_text);
            return b.call(&self.unit, take_text, Vec::new()).remove(0);
        }
        let (size, load, _) = access(slot);
        let address = self.advance(b, self.buffer.reply_at, size.into());
        b.bind("", Value::new(load, vec![address.get()], slot)).get()
    }

    pub fn host(&mut self, b: &mut Builder, call: HostCall) {
        if call == HostCall::Uncaught {
            self.report(b, Report::Stack, (room::NOTED + 4).into(), room::load(room::NOTED));
        }
        let send = self.helper("send", &[], Self::build_send);
        b.call(&self.unit, send, vec![(call as i32).into()]);
    }

    /// Leaves the program's own request and reply alone.
    pub fn report(&self, b: &mut Builder, report: Report, start: Value, length: Value) {
        b.call(&self.unit, self.buffer.call, vec![(report as i32).into(), start, length]);
    }

    pub fn runaway(&mut self) -> FuncId {
        self.helper("runaway", &[], |cx, b| {
            let site = b.parameter("site", Slot::I32);
            b.run(access(Slot::I32).2, vec![BUFFER.into(), site.get()]);
            cx.report(b, Report::Runaway, BUFFER.into(), 4.into());
            b.unreachable();
        })
    }

    /// Moves a position on, and gives what it was.
    fn advance(&self, b: &mut Builder, position: GlobalId, size: Value) -> Var {
        let address = b.bind("", self.unit.global(position));
        b.set_global(position, address.get() + size);
        address
    }

    /// Lengthens the request, and gives the address of the new bytes.
    fn reserve(&mut self, b: &mut Builder, size: Value) -> Value {
        let reserve = self.helper("reserve", &[Slot::I32], |cx, b| {
            let size = b.parameter("size", Slot::I32);
            let address = cx.advance(b, cx.buffer.request_end, size.get());
            let last_page = binary(&I::I32ShrU, cx.unit.global(cx.buffer.request_end), 16);
            let missing = b.bind("missing", last_page - Value::leaf(Instr::Memory(&I::MemorySize(0)), Slot::I32));
            b.when(test(&I::I32GeS, missing, 0), |b| {
                let grown = Value::new(Instr::Memory(&I::MemoryGrow(0)), vec![missing.get() + 16], Slot::I32);
                b.when(test(&I::I32LtS, grown, 0), Builder::unreachable);
            });
            b.ret(vec![address.get()]);
        });
        b.call(&self.unit, reserve, vec![size]).remove(0)
    }

    fn build_send(&mut self, b: &mut Builder) {
        let Buffer { reply_at, request_start, request_end, call, fetch, .. } = self.buffer;
        let (op, start) = (b.parameter("op", Slot::I32), self.unit.global(request_start));
        let request = vec![op.get(), start.clone(), self.unit.global(request_end) - start];
        let length = b.call(&self.unit, call, request).remove(0);
        b.set_global(request_end, BUFFER);
        b.when(length.clone(), |b| {
            let reply = self.reserve(b, length);
            b.set_global(reply_at, reply.clone());
            b.call(&self.unit, fetch, vec![reply]);
        });
        b.set_global(request_start, self.unit.global(request_end));
        b.ret(Vec::new());
    }

    fn build_put_text(&mut self, b: &mut Builder) {
        let (text, count) = (self.string_parameter(b, "text"), b.bind("count", -1));
        b.when(text.get().null().negated(), |b| b.set(count, text.get().length()));
        self.put(b, &Type::Int, count.get());
        b.when(test(&I::I32GtS, count, 0), |b| {
            let start = self.reserve(b, bytes_in(count));
            b.count_to(count, |b, i| b.run(access(Slot::I16).2, vec![start + bytes_in(i), self.unit_at(text, i)]));
        });
        b.ret(Vec::new());
    }

    fn build_take_text(&mut self, b: &mut Builder) {
        let (string, count) = (self.string(), self.take(b, &Type::Int));
        let count = b.bind("count", count);
        b.when(test(&I::I32LtS, count, 0), |b| b.ret(vec![Value::zero(Slot::of(string))]));
        let (start, text) = (self.advance(b, self.buffer.reply_at, bytes_in(count)), self.new_string(b, count.get()));
        b.count_to(count, |b, i| {
            let unit = Value::new(access(Slot::I16).1, vec![start.get() + bytes_in(i)], Slot::I32);
            b.run(Instr::SetElement(string), vec![text.get(), i.get(), unit]);
        });
        b.ret(vec![text.get()]);
    }
}
