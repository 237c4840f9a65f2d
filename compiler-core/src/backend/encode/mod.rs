//! Writes the module. Functions, types, globals and strings get an index when code first uses them.

mod body;
mod code;
mod locals;
mod names;
mod sites;
mod structure;
mod types;

use wasm_encoder::{
    BranchHints, CodeSection, ConstExpr, CustomSection, DataCountSection, DataSection, EntityType, ExportKind,
};
use wasm_encoder::{ExportSection, FunctionSection, GlobalSection, GlobalType, ImportSection, IndirectNameMap};
use wasm_encoder::{Instruction, MemorySection, MemoryType, NameSection, StartSection, TagKind, TagSection, TagType};

use self::code::Encoded;
use self::sites::Sites;
use self::types::{Signature, Types};
use super::low::{Function, Global, GlobalId, Initial, Slot, Unit};
use super::passes::{CallGraph, room};
use super::{TooLarge, abi, manifest};
use crate::ir::Program;
use crate::source::{SourceMap, Span};

type Spans = Vec<(usize, Span)>;

struct Encoder<'a> {
    program: &'a Program,
    types: Types<'a>,
    sites: Sites<'a>,
    function_indices: Vec<u32>,
    globals: &'a [Global],
    used_globals: Vec<GlobalId>,
    global_indices: Vec<Option<u32>>,
    uses_exceptions: bool,
}

/// The globals, and what it takes to fill those that hold strings.
struct Statics {
    globals: GlobalSection,
    text: Vec<u8>,
    start: Option<wasm_encoder::Function>,
}

pub fn encode(mut unit: Unit, program: &Program, sources: &SourceMap) -> Result<(Vec<u8>, Spans), TooLarge> {
    // Imports come first, and then the user's functions, since they are what a reader looks for.
    let mut order: Vec<_> = CallGraph::new(&unit).reachable().collect();
    let rank = |function: &Function| (!function.blocks.is_empty(), !function.span.is_user());
    order.sort_unstable_by_key(|&id| (rank(&unit.functions[id]), id));
    let mut function_indices = vec![0; unit.functions.len()];
    order.iter().zip(0..).for_each(|(&id, index)| function_indices[id] = index);
    let mut functions: Vec<_> = order.into_iter().map(|id| unit.take(id)).collect();

    let mut encoder = Encoder {
        program,
        types: Types::new(&unit.types),
        sites: Sites::new(program, sources),
        function_indices,
        globals: &unit.globals,
        used_globals: Vec::new(),
        global_indices: vec![None; unit.globals.len()],
        uses_exceptions: false,
    };
    let defined = functions.iter_mut().filter(|function| !function.blocks.is_empty());
    let bodies = defined.map(|function| encoder.function(function)).collect::<Result<Vec<_>, _>>()?;
    encoder.module(&functions, &bodies, &unit.exports)
}

impl Encoder<'_> {
    fn global_index(&mut self, global: GlobalId) -> u32 {
        *self.global_indices[global].get_or_insert_with(|| {
            self.used_globals.push(global);
            self.used_globals.len() as u32 - 1
        })
    }

    fn signature(&mut self, function: &Function) -> Signature {
        let parameters = function.parameters.iter().chain(&function.room).map(|var| self.types.value(var.slot));
        (parameters.collect(), function.results.iter().map(|&slot| self.types.value(slot)).collect())
    }

    fn module(
        mut self,
        functions: &[Function],
        bodies: &[Encoded],
        exports: &[(&str, usize)],
    ) -> Result<(Vec<u8>, Spans), TooLarge> {
        let statics = self.statics();
        let mut signatures: Vec<_> = functions.iter().map(|function| self.signature(function)).collect();
        signatures.push(Signature::default());
        let (types, signatures) = self.types.section(&signatures)?;
        let (imported, nullary) = (functions.len() - bodies.len(), signatures[functions.len()]);

        let mut imports = ImportSection::new();
        for (function, &signature) in functions[..imported].iter().zip(&signatures) {
            imports.import(abi::IMPORT_MODULE, &function.name, EntityType::Function(signature));
        }
        let (mut declarations, mut code) = (FunctionSection::new(), CodeSection::new());
        let mut spans = Spans::new();
        for (body, &signature) in bodies.iter().zip(&signatures[imported..]) {
            declarations.function(signature);
            let start = code.function(&body.code).byte_len() - body.code.byte_len();
            spans.extend(body.spans.iter().map(|&(offset, span)| (start + offset, span)));
        }
        if let Some(start) = &statics.start {
            declarations.function(nullary);
            code.function(start);
        }

        let mut module = wasm_encoder::Module::new();
        module.section(&types).section(&imports).section(&declarations).section(&memory());
        if self.uses_exceptions {
            module.section(TagSection::new().tag(TagType { kind: TagKind::Exception, func_type_idx: nullary }));
        }
        let mut section = ExportSection::new();
        section.export(abi::MEMORY, ExportKind::Memory, 0);
        for &(name, function) in exports {
            section.export(name, ExportKind::Func, self.function_indices[function]);
        }
        module.section(&statics.globals).section(&section);
        if statics.start.is_some() {
            module.section(&StartSection { function_index: functions.len() as u32 });
            module.section(&DataCountSection { count: 1 });
        }
        let mut hints = BranchHints::new();
        for (index, body) in (imported as u32..).zip(bodies).filter(|(_, body)| !body.hints.is_empty()) {
            hints.function_hints(index, body.hints.iter().copied());
        }
        if !hints.is_empty() {
            module.section(&hints);
        }
        let code_start = module.section(&code).len() - code.byte_len();
        spans.iter_mut().for_each(|(offset, _)| *offset += code_start);
        if statics.start.is_some() {
            module.section(DataSection::new().passive(statics.text));
        }
        module.section(&self.names(functions, bodies));
        let manifest = serde_json::to_vec(&self.sites.manifest).expect("a manifest is plain data");
        module.section(&CustomSection { name: manifest::SECTION.into(), data: manifest.into() });
        Ok((module.finish(), spans))
    }

    fn statics(&mut self) -> Statics {
        let mut statics = Statics { globals: GlobalSection::new(), text: Vec::new(), start: None };
        for (index, &global) in (0..).zip(&self.used_globals) {
            let Global { slot, initial, .. } = &self.globals[global];
            let value = match (initial, slot.unpacked()) {
                (&Initial::I32(value), _) => ConstExpr::i32_const(value),
                (&Initial::Blank(ty), _) => ConstExpr::extended([Instruction::StructNewDefault(self.types.index(ty))]),
                (_, Slot::I32) => ConstExpr::i32_const(0),
                (_, Slot::I64) => ConstExpr::i64_const(0),
                (_, Slot::F32) => ConstExpr::f32_const(0.0.into()),
                (_, Slot::F64) => ConstExpr::f64_const(0.0.into()),
                (_, reference) => ConstExpr::ref_null(self.types.heap(reference)),
            };
            statics
                .globals
                .global(GlobalType { val_type: self.types.value(*slot), mutable: true, shared: false }, &value);
            if let Initial::Text(ty, units) = initial {
                let mut start = statics.start.get_or_insert_with(|| wasm_encoder::Function::new([])).instructions();
                start.i32_const(statics.text.len() as i32).i32_const(units.len() as i32);
                start.array_new_data(self.types.index(*ty), 0).global_set(index);
                statics.text.extend(units.iter().flat_map(|unit| unit.to_le_bytes()));
            }
        }
        if let Some(start) = &mut statics.start {
            start.instructions().end();
        }
        statics
    }

    fn names(&self, functions: &[Function], bodies: &[Encoded]) -> NameSection {
        let mut section = NameSection::new();
        let full_names = functions.iter().map(|function| format!("{}{}", function.name, function.suffix));
        section.functions(&names::distinct((0..).zip(full_names)));
        let mut locals = IndirectNameMap::new();
        let first = (functions.len() - bodies.len()) as u32;
        (first..).zip(bodies).for_each(|(index, body)| locals.append(index, &body.local_names));
        section.locals(&locals);

        let types = (0..).zip(self.types.used.iter().map(|&ty| &self.types.defs[ty]));
        section.types(&names::distinct(types.clone().map(|(index, def)| (index, &def.name))));
        section.globals(&names::distinct((0..).zip(self.used_globals.iter().map(|&id| &self.globals[id].name))));
        let mut fields = IndirectNameMap::new();
        for (index, def) in types.filter(|(_, def)| !def.is_array) {
            fields.append(index, &names::distinct((0..).zip(def.fields.iter().map(|(name, _)| name))));
        }
        section.fields(&fields);
        section
    }
}

fn memory() -> MemorySection {
    let minimum = (room::END as u64 >> 16) + 1;
    let mut section = MemorySection::new();
    section.memory(MemoryType { minimum, maximum: None, memory64: false, shared: false, page_size_log2: None });
    section
}
