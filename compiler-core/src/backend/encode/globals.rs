//! The globals that the code uses, and the start function that fills those that hold strings.

use wasm_encoder::{ConstExpr, Function, GlobalSection, GlobalType, Instruction, ValType};

use super::types::{Signature, Types};
use crate::backend::TooLarge;
use crate::backend::low::{Global, GlobalId, Initial, Slot};
use crate::source::Span;

/// What one start function can fill, in the bytes that engines allow it.
const MAX_GLOBALS: usize = 400_000;

pub struct Globals<'a> {
    pub defs: &'a [Global],
    /// In the order of their indices.
    pub used: Vec<GlobalId>,
    indices: Vec<Option<u32>>,
}

#[derive(Default)]
pub struct Statics {
    pub section: GlobalSection,
    /// The data segment.
    pub text: Vec<u8>,
    /// The start function and its helper, if there are strings.
    pub functions: Vec<(&'static str, Signature, Function)>,
}

impl<'a> Globals<'a> {
    pub fn new(defs: &'a [Global]) -> Self {
        Self { defs, used: Vec::new(), indices: vec![None; defs.len()] }
    }

    pub fn index(&mut self, global: GlobalId) -> u32 {
        *self.indices[global].get_or_insert_with(|| {
            self.used.push(global);
            self.used.len() as u32 - 1
        })
    }

    /// The start function will have the index `start_index`.
    pub fn statics(&self, types: &mut Types, start_index: u32) -> Result<Statics, TooLarge> {
        if self.used.len() > MAX_GLOBALS {
            let message = format!("the program has more than {MAX_GLOBALS} strings and static fields");
            return Err(TooLarge { span: Span::default(), message });
        }
        let (mut statics, mut start, mut string) = (Statics::default(), Function::new([]), None);
        for (index, &global) in (0..).zip(&self.used) {
            let global = &self.defs[global];
            let ty = GlobalType { val_type: types.value(global.slot), mutable: true, shared: false };
            statics.section.global(ty, &initial_value(global, types));
            if let Initial::Text(ty, units) = &global.initial {
                let mut start = start.instructions();
                start.i32_const(statics.text.len() as i32).i32_const(units.len() as i32);
                start.call(start_index + 1).global_set(index);
                statics.text.extend(units.iter().flat_map(|unit| unit.to_le_bytes()));
                string = Some(*ty);
            }
        }
        // Wasmtime expands `array.new_data` in place, so one copy of it compiles much sooner than many.
        if let Some(string) = string {
            start.instructions().end();
            let mut read = Function::new([]);
            read.instructions().local_get(0).local_get(1).array_new_data(types.index(string), 0).end();
            let signature = (vec![ValType::I32; 2], vec![types.value(Slot::of(string))]);
            statics.functions = vec![("fill_strings", Signature::default(), start), ("read_string", signature, read)];
        }
        Ok(statics)
    }
}

fn initial_value(global: &Global, types: &mut Types) -> ConstExpr {
    match (&global.initial, global.slot.unpacked()) {
        (&Initial::I32(value), _) => ConstExpr::i32_const(value),
        (&Initial::Blank(ty), _) => ConstExpr::extended([Instruction::StructNewDefault(types.index(ty))]),
        (_, Slot::I32) => ConstExpr::i32_const(0),
        (_, Slot::I64) => ConstExpr::i64_const(0),
        (_, Slot::F32) => ConstExpr::f32_const(0.0.into()),
        (_, Slot::F64) => ConstExpr::f64_const(0.0.into()),
        (_, reference) => ConstExpr::ref_null(types.heap(reference)),
    }
}
