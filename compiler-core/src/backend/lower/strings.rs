//! Strings: arrays of UTF-16 code units that are never written once built.

use std::rc::Rc;

use wasm_encoder::Instruction as I;

use super::{Context, Lowerer};
use crate::backend::low::{Builder, FuncId, Initial, Instr, Slot, Value, Var, binary, test};
use crate::ir::{Op, Type};

impl Lowerer<'_, '_> {
    pub fn concat(&mut self, parts: Vec<Value>) -> Vec<Value> {
        let string = Slot::of(self.cx.string());
        let (helper, arguments) = match parts.len() {
            2 => (self.cx.helper("concat", &[string], Context::build_concat), parts),
            _ => {
                (self.cx.helper("concat_all", &[string], Context::build_concat_all), vec![self.list(&Type::Str, parts)])
            }
        };
        self.b.call(&self.cx.unit, helper, arguments)
    }
}

impl Context<'_> {
    /// A global, which the module fills from its data when it starts.
    pub fn text(&mut self, units: &Rc<[u16]>) -> Value {
        let ty = self.string();
        let global = *self.texts.entry(units.clone()).or_insert_with(|| {
            let letters = units.iter().take(24).filter_map(|&unit| char::from_u32(unit.into()));
            let name: String =
                "text ".chars().chain(letters.filter(|c| c.is_ascii_alphanumeric() || *c == ' ')).collect();
            self.unit.add_global(&name, Slot::of(ty), Initial::Text(ty, units.clone()))
        });
        self.unit.global(global)
    }

    pub fn literal(&mut self, text: &str) -> Value {
        self.text(&text.encode_utf16().collect())
    }

    pub fn string_helper(&mut self, op: &Op) -> FuncId {
        let string = Slot::of(self.string());
        match op {
            Op::StrEqual => self.helper("text_equal", &[Slot::I32], Self::build_equal),
            Op::StrCompare => self.helper("text_compare", &[Slot::I32], Self::build_compare),
            Op::StrHash => self.helper("text_hash", &[Slot::I32], Self::build_hash),
            _ => self.helper("substring", &[string], Self::build_substring),
        }
    }

    pub fn string_parameter(&mut self, b: &mut Builder, name: &str) -> Var {
        b.parameter(name, Slot::of(self.string()))
    }

    pub fn unit_at(&mut self, text: Var, index: Var) -> Value {
        let ty = self.string();
        self.unit.element(text, ty, index)
    }

    pub fn new_string(&mut self, b: &mut Builder, length: Value) -> Var {
        b.bind("result", Value::make(Instr::NewArray, self.string(), vec![length]))
    }

    fn copy_whole(&mut self, b: &mut Builder, source: Var, target: Var, to: Value) {
        let operands = vec![target.get(), to, source.get(), 0.into(), source.get().length()];
        b.run(Instr::CopyElements(self.string()), operands);
    }

    fn build_concat(&mut self, b: &mut Builder) {
        let (left, right) = (self.string_parameter(b, "left"), self.string_parameter(b, "right"));
        for part in [left, right] {
            b.when(part.get().null(), |b| b.set(part, self.literal("")));
        }
        let result = self.new_string(b, left.get().length() + right.get().length());
        self.copy_whole(b, left, result, 0.into());
        self.copy_whole(b, right, result, left.get().length());
        b.ret(vec![result.get()]);
    }

    fn build_concat_all(&mut self, b: &mut Builder) {
        let string = Slot::of(self.string());
        let list = self.array_type(string);
        let parts = b.parameter("parts", Slot::of(list));
        let (part, length) = (b.var("part", string), b.var("length", Slot::I32));
        let measure = |cx: &mut Self, b: &mut Builder, result: Option<Var>| {
            b.set(length, 0);
            b.count_to(parts.get().length(), |b, index| {
                b.set(part, cx.unit.element(parts, list, index));
                b.when(part.get().null().negated(), |b| {
                    result.into_iter().for_each(|result| cx.copy_whole(b, part, result, length.get()));
                    b.set(length, length.get() + part.get().length());
                });
            });
        };
        measure(self, b, None);
        let result = self.new_string(b, length.get());
        measure(self, b, Some(result));
        b.ret(vec![result.get()]);
    }

    fn build_equal(&mut self, b: &mut Builder) {
        let (left, right) = (self.string_parameter(b, "left"), self.string_parameter(b, "right"));
        let differ = |b: &mut Builder| b.ret(vec![0.into()]);
        b.when(test(&I::RefEq, left, right), |b| b.ret(vec![1.into()]));
        b.when(binary(&I::I32Or, left.get().null(), right.get().null()), differ);
        let length = b.bind("length", left.get().length());
        b.when(test(&I::I32Ne, length, right.get().length()), differ);
        b.count_to(length, |b, i| b.when(test(&I::I32Ne, self.unit_at(left, i), self.unit_at(right, i)), differ));
        b.ret(vec![1.into()]);
    }

    fn build_compare(&mut self, b: &mut Builder) {
        let (left, right) = (self.string_parameter(b, "left"), self.string_parameter(b, "right"));
        let excess = b.bind("excess", left.get().length() - right.get().length());
        let shared = b.bind("shared", test(&I::I32LtS, excess, 0).select(left.get().length(), right.get().length()));
        b.count_to(shared, |b, i| {
            let difference = b.bind("difference", self.unit_at(left, i) - self.unit_at(right, i));
            b.when(difference.get(), |b| b.ret(vec![difference.get()]));
        });
        b.ret(vec![excess.get()]);
    }

    fn build_hash(&mut self, b: &mut Builder) {
        const FNV_OFFSET: u32 = 0x811c_9dc5;
        const FNV_PRIME: i32 = 0x0100_0193;
        let text = self.string_parameter(b, "text");
        let hash = b.bind("hash", FNV_OFFSET as i32);
        b.count_to(text.get().length(), |b, i| {
            b.set(hash, binary(&I::I32Mul, binary(&I::I32Xor, hash, self.unit_at(text, i)), FNV_PRIME));
        });
        b.ret(vec![hash.get()]);
    }

    fn build_substring(&mut self, b: &mut Builder) {
        let text = self.string_parameter(b, "text");
        let (start, count) = (b.parameter("start", Slot::I32), b.parameter("count", Slot::I32));
        let result = self.new_string(b, count.get());
        b.run(Instr::CopyElements(self.string()), vec![result.get(), 0.into(), text.get(), start.get(), count.get()]);
        b.ret(vec![result.get()]);
    }
}
