//! Writes the module. Functions, types, globals and strings get an index when code first uses them.

mod body;
mod code;
mod globals;
mod locals;
mod names;
mod sites;
mod structure;
mod types;

use wasm_encoder::{BranchHints, CodeSection, CustomSection, DataCountSection, DataSection, EntityType, ExportKind};
use wasm_encoder::{ExportSection, FunctionSection, ImportSection, IndirectNameMap, MemorySection, MemoryType};
use wasm_encoder::{NameSection, StartSection, TagKind, TagSection, TagType};

use self::code::Encoded;
use self::globals::{Globals, Statics};
use self::sites::Sites;
use self::types::{Signature, Types};
use super::low::{Function, Unit};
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
    globals: Globals<'a>,
    uses_exceptions: bool,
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
        globals: Globals::new(&unit.globals),
        uses_exceptions: false,
    };
    let defined = functions.iter_mut().filter(|function| !function.blocks.is_empty());
    let bodies = defined.map(|function| encoder.function(function)).collect::<Result<Vec<_>, _>>()?;
    encoder.module(&functions, &bodies, &unit.exports)
}

impl Encoder<'_> {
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
        let statics = self.globals.statics(&mut self.types, functions.len() as u32)?;
        let mut signatures: Vec<_> = functions.iter().map(|function| self.signature(function)).collect();
        signatures.extend(statics.functions.iter().map(|(_, signature, _)| signature.clone()));
        signatures.push(Signature::default());
        let (types, signatures) = self.types.section(&signatures)?;
        let (imported, nullary) = (functions.len() - bodies.len(), signatures[signatures.len() - 1]);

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
        for ((.., body), &signature) in statics.functions.iter().zip(&signatures[functions.len()..]) {
            declarations.function(signature);
            code.function(body);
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
        module.section(&statics.section).section(&section);
        if !statics.functions.is_empty() {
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
        if !statics.functions.is_empty() {
            module.section(DataSection::new().passive(statics.text.iter().copied()));
        }
        module.section(&self.names(functions, bodies, &statics));
        let manifest = serde_json::to_vec(&self.sites.manifest).expect("a manifest is plain data");
        module.section(&CustomSection { name: manifest::SECTION.into(), data: manifest.into() });
        Ok((module.finish(), spans))
    }

    fn names(&self, functions: &[Function], bodies: &[Encoded], statics: &Statics) -> NameSection {
        let mut section = NameSection::new();
        let full_names = functions.iter().map(|function| format!("{}{}", function.name, function.suffix));
        let full_names = full_names.chain(statics.functions.iter().map(|&(name, ..)| name.to_owned()));
        section.functions(&names::distinct((0..).zip(full_names)));
        let mut locals = IndirectNameMap::new();
        let first = (functions.len() - bodies.len()) as u32;
        (first..).zip(bodies).for_each(|(index, body)| locals.append(index, &body.local_names));
        section.locals(&locals);

        let types = (0..).zip(self.types.used.iter().map(|&ty| &self.types.defs[ty]));
        section.types(&names::distinct(types.clone().map(|(index, def)| (index, &def.name))));
        section.globals(&names::distinct((0..).zip(self.globals.used.iter().map(|&id| &self.globals.defs[id].name))));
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
