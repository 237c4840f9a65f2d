//! From the core IR to the low IR.

mod arrays;
mod cleanups;
mod closures;
mod control;
mod cursors;
mod describe;
mod host;
mod instrument;
mod layout;
mod machine;
mod numbers;
mod operations;
mod states;
mod stores;
mod streams;
mod strings;
mod survey;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::control::{Label, Target};
use super::graph::Machine;
use super::low::{Builder, FuncId, Function, GlobalId, Initial, Slot, Unit, Value, Var};
use super::{Options, TooLarge, abi};
use crate::ir::{self, Program, Signature, Type};
use crate::source::Span;

pub struct Lowered {
    pub unit: Unit,
    pub machines: Vec<Machine>,
    /// Reports runaway recursion at the site that it is given.
    pub runaway: FuncId,
}

/// What all functions share. Its tables fill on demand.
struct Context<'a> {
    program: &'a Program,
    survey: survey::Survey,
    trace: bool,
    unit: Unit,
    layouts: layout::Layouts,
    functions: FxHashMap<ir::FuncId, FuncId>,
    globals: FxHashMap<ir::GlobalId, Rc<[GlobalId]>>,
    closures: FxHashMap<Rc<Signature>, Rc<closures::Closures>>,
    families: FxHashMap<Type, Rc<streams::Family>>,
    generators: FxHashMap<ir::FuncId, streams::Generator>,
    texts: FxHashMap<Rc<[u16]>, GlobalId>,
    helpers: FxHashMap<&'static str, FuncId>,
    describers: FxHashMap<(Type, u32), FuncId>,
    buffer: host::Buffer,
    /// The exception in flight.
    thrown: GlobalId,
    machines: Vec<Machine>,
}

/// Lowers one function.
struct Lowerer<'c, 'a> {
    cx: &'c mut Context<'a>,
    source: &'a ir::Function,
    b: Builder,
    locals: Vec<Option<Rc<[Var]>>>,
    labels: Vec<Option<Label>>,
    scopes: Vec<cleanups::Scope>,
    /// Present in a generator.
    machine: Option<machine::Draft>,
}

pub fn lower(program: &Program, options: &Options) -> Result<Lowered, TooLarge> {
    let mut unit = Unit::default();
    let mut cx = Context {
        program,
        survey: survey::survey(program),
        trace: options.trace,
        buffer: host::Buffer::new(&mut unit),
        thrown: unit.add_global("thrown", Slot::Any, Initial::Zero),
        unit,
        layouts: Default::default(),
        functions: Default::default(),
        globals: Default::default(),
        closures: Default::default(),
        families: Default::default(),
        generators: Default::default(),
        texts: Default::default(),
        helpers: Default::default(),
        describers: Default::default(),
        machines: Vec::new(),
    };
    let functions = std::mem::take(&mut cx.survey.functions);
    functions.iter().for_each(|&id| cx.declare(id));
    for &id in &functions {
        let lowerer = Lowerer::new(&mut cx, id);
        if lowerer.source.is_generator { lowerer.generator(id)? } else { lowerer.function(id)? }
    }
    cx.export(abi::MAIN, program.main);
    if program.more.is_some() {
        cx.export(abi::MORE, program.more);
    }
    let runaway = cx.runaway();
    cx.finish_records();
    Ok(Lowered { unit: cx.unit, machines: cx.machines, runaway })
}

impl Context<'_> {
    fn declare(&mut self, id: ir::FuncId) {
        let function = self.program.function(id);
        if function.is_generator {
            self.declare_generator(id);
        } else {
            let results = self.slots(&function.result);
            self.functions.insert(id, self.unit.declare(&results));
        }
    }

    fn export(&mut self, name: &'static str, function: Option<ir::FuncId>) {
        let mut b = Builder::helper(&format!("export_{name}"), &[]);
        b.parameter("stack", Slot::I32);
        if let Some(function) = function {
            let arguments = b.parameters(&vec![Slot::I32; self.program.function(function).parameters]);
            b.call(&self.unit, self.functions[&function], arguments);
        }
        b.ret(Vec::new());
        let id = self.unit.add_function(b.function);
        self.unit.exports.push((name, id));
    }

    /// One of the back end's own functions, built at its first use.
    fn helper(&mut self, name: &'static str, results: &[Slot], build: impl FnOnce(&mut Self, &mut Builder)) -> FuncId {
        if let Some(&known) = self.helpers.get(name) {
            return known;
        }
        let mut b = Builder::helper(name, results);
        build(self, &mut b);
        *self.helpers.entry(name).or_insert(self.unit.add_function(b.function))
    }

    fn global(&mut self, id: ir::GlobalId) -> Rc<[GlobalId]> {
        if let Some(known) = self.globals.get(&id) {
            return known.clone();
        }
        let global = &self.program.globals[id.index()];
        let fields = self.fields(&global.name, &global.ty);
        let parts = fields.into_iter().map(|(name, slot)| self.unit.add_global(&name, slot, Initial::Zero)).collect();
        self.globals.entry(id).or_insert(parts).clone()
    }

    /// `None` if the function never returns.
    fn call(&mut self, b: &mut Builder, callee: ir::FuncId, arguments: Vec<Value>) -> Option<Vec<Value>> {
        if self.program.function(callee).is_generator {
            return Some(vec![self.make_stream(callee, arguments)]);
        }
        let results = b.call(&self.unit, self.functions[&callee], arguments);
        if self.program.function(callee).result == Type::Never {
            b.unreachable();
            return None;
        }
        Some(results)
    }

    /// Ends a function with a call, which is a tail call if the results are of the very same types.
    fn finish_with(&mut self, b: &mut Builder, callee: ir::FuncId, arguments: Vec<Value>) {
        match self.functions.get(&callee) {
            Some(&id) if self.unit.functions[id].results == b.function.results => b.tail_call(id, arguments),
            _ => {
                if let Some(results) = self.call(b, callee, arguments) {
                    b.ret(results);
                }
            }
        }
    }

    fn type_name(&self, ty: &Type) -> String {
        ir::type_name(ty, &|record| self.program.record(record).name.to_string())
    }
}

impl<'c, 'a> Lowerer<'c, 'a> {
    fn new(cx: &'c mut Context<'a>, id: ir::FuncId) -> Self {
        let source = cx.program.function(id);
        let b = Builder::new(Function::new(&source.name, cx.program.inlinings.origin(source.span), &[]));
        let (locals, labels) = (vec![None; source.locals.len()], vec![None; source.labels as usize]);
        let mut lowerer = Self { cx, source, b, locals, labels, scopes: Vec::new(), machine: None };
        lowerer.b.span = Span::GENERATED;
        lowerer.move_to(source.span);
        lowerer
    }

    fn function(mut self, id: ir::FuncId) -> Result<(), TooLarge> {
        let id = self.cx.functions[&id];
        self.b.function.results = self.cx.unit.functions[id].results.clone();
        self.b.function.parameters = self.parameters();
        self.body(&Target::Return)?;
        self.cx.unit.functions[id] = self.b.function;
        Ok(())
    }

    fn body(&mut self, target: &Target) -> Result<(), TooLarge> {
        self.flow(&self.source.body, target);
        if self.is_too_large() { Err(TooLarge::function(&self.b.function)) } else { Ok(()) }
    }

    /// Cleanups are copied to each way out, so those nested in one another could multiply without end.
    fn is_too_large(&self) -> bool {
        self.b.function.blocks.len() > 1_000_000
    }

    fn parameters(&mut self) -> Vec<Var> {
        (0..self.source.parameters as u32).flat_map(|local| self.local(ir::LocalId(local)).to_vec()).collect()
    }

    fn local(&mut self, id: ir::LocalId) -> Rc<[Var]> {
        let local = &self.source.locals[id.index()];
        let declare =
            || self.cx.fields(&local.name, &local.ty).iter().map(|(name, slot)| self.b.var(name, *slot)).collect();
        self.locals[id.index()].get_or_insert_with(declare).clone()
    }

    /// Code that the user did not write counts as part of the nearest that they did. Gives the span before.
    fn move_to(&mut self, span: Span) -> Span {
        let mut frames = self.cx.program.inlinings.frames(&self.source.name, span);
        let outer = self.b.span;
        if span == ir::Inlinings::FRAMELESS || frames.any(|(_, span)| span.is_user()) {
            self.b.span = span;
        }
        outer
    }
}
