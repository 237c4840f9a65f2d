//! From a checked module to the core IR. It adds to a program that may be Xen's, and only what is asked for.

mod arithmetic;
mod counts;
mod data;
mod entry;
mod enumerate;
mod equality;
mod fields;
mod function;
mod naive;
mod printing;
mod recursion;
mod sending;
mod tail;
mod trees;
mod walk;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::typed::{ExceptionId, Module, OperationId, TypeId};
use crate::ir::{Expr, FuncId, Function, Op, Program, RecordId, Type};
use crate::shape::ShapeId;
use crate::source::Span;
use data::Layout;
pub use entry::standalone;
use recursion::Recursion;
pub use sending::Writer;

/// How the program represents an exception.
#[derive(Clone)]
pub struct Thrown {
    pub record: RecordId,
    /// Makes one. It uses no locals.
    pub value: Expr,
}

/// What has been lowered so far.
pub struct Lowered {
    layout: Layout,
    recursion: Recursion,
    exceptions: Vec<Thrown>,
    for_reference: bool,
    functions: FxHashMap<Item, FuncId>,
    /// Requested, and not yet built.
    pending: Vec<(Item, FuncId)>,
    /// The types that each traversal has been asked to handle, with all that they contain.
    covered: FxHashMap<Item, FxHashSet<TypeId>>,
    rearrangements: FxHashMap<OperationId, usize>,
    shapes: FxHashMap<TypeId, ShapeId>,
    writer: Option<Writer>,
    sizes: Option<enumerate::Sizes>,
}

/// A function of the core program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Item {
    Function(OperationId, Variant),
    Select(TypeId, Rc<str>),
    Replace(TypeId, Vec<Rc<str>>),
    /// Fills whichever hole a cycle of functions passes with this result type.
    Fill(recursion::Cycle, TypeId),
    Multiply,
    AddCounts,
    Box(TypeId),
    Equal,
    Hash,
    Text,
    Append,
    Quote,
    Send,
    Raise(ExceptionId),
    Values(TypeId),
    ValuesOfSize(TypeId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Variant {
    /// Returns the results at these positions.
    Returning(Vec<usize>),
    /// Stores its result in a field of a constructor that its caller has made.
    Filling,
}

/// Call [`Lowering::finish`] after the requests.
pub struct Lowering<'a> {
    pub module: &'a Module,
    pub program: &'a mut Program,
    state: &'a mut Lowered,
}

impl Lowered {
    /// Every value of a declared type is a record, so Xen can take it for an object.
    pub fn new(module: &Module, program: &mut Program, for_reference: bool) -> Self {
        Self::with_layout(module, Layout::new(module, program, false), for_reference)
    }

    fn with_layout(module: &Module, layout: Layout, for_reference: bool) -> Self {
        Self {
            layout,
            recursion: Recursion::new(module),
            exceptions: Vec::new(),
            for_reference,
            functions: FxHashMap::default(),
            pending: Vec::new(),
            covered: FxHashMap::default(),
            rearrangements: FxHashMap::default(),
            shapes: FxHashMap::default(),
            writer: None,
            sizes: None,
        }
    }

    /// In the order of the module's. This must come before any request.
    pub fn represent_exceptions(&mut self, exceptions: Vec<Thrown>) {
        self.exceptions = exceptions;
    }

    pub fn ty(&self, ty: TypeId) -> Type {
        self.layout.ty(ty)
    }

    pub fn resume<'a>(&'a mut self, module: &'a Module, program: &'a mut Program) -> Lowering<'a> {
        Lowering { module, program, state: self }
    }
}

impl Lowering<'_> {
    /// Gives the result alone, or a tuple of it and the `out` parameters.
    pub fn call(&mut self, id: OperationId, arguments: Vec<Expr>, span: Span) -> Expr {
        let results = self.module[id].results();
        let function = self.request(Item::Function(id, Variant::Returning((0..results.len()).collect())));
        Expr::call(function, arguments, self.results_type(&results), span)
    }

    /// A call keeps the many checks of arithmetic small.
    pub fn raise(&mut self, exception: ExceptionId, span: Span) -> Expr {
        Expr::call(self.request(Item::Raise(exception)), Vec::new(), Type::Never, span)
    }

    fn build_raise(&self, exception: ExceptionId) -> Function {
        let body = self.state.exceptions[exception.0 as usize].value.clone().apply(Op::Throw, Type::Never);
        Function { body, ..Function::new(&format!("raise {}", self.module[exception].name), NOWHERE, Type::Never) }
    }

    pub fn finish(mut self) {
        while let Some((item, id)) = self.state.pending.pop() {
            self.program.functions[id.index()] = self.build(item);
        }
    }

    fn request(&mut self, item: Item) -> FuncId {
        *self.state.functions.entry(item).or_insert_with_key(|item| {
            let id = self.program.add_function(Function::new("", Span::GENERATED, Type::unit()));
            self.state.pending.push((item.clone(), id));
            id
        })
    }

    /// One function serves all types, so that it can keep its own stack. It is built again when it must cover more.
    fn request_traversal(&mut self, item: Item, ty: TypeId) -> FuncId {
        let id = self.request(item.clone());
        let covered = self.state.covered.entry(item.clone()).or_default();
        let known = covered.len();
        let mut types = vec![ty];
        while let Some(ty) = types.pop() {
            if ty.is_declared() && covered.insert(ty) {
                let fields = self.module[ty].constructors.iter().flat_map(|&id| &self.module[id].parameters);
                types.extend(fields.map(|field| field.ty));
            }
        }
        if covered.len() > known {
            // It waits until everything else is built, which may ask for more.
            self.state.pending.retain(|(_, other)| *other != id);
            self.state.pending.insert(0, (item, id));
        }
        id
    }

    fn covered_constructors(&self, item: &Item) -> Vec<OperationId> {
        let types = self.module.declared_types().filter(|ty| self.state.covered[item].contains(ty));
        types.flat_map(|ty| self.module[ty].constructors.iter().copied()).collect()
    }

    fn build(&mut self, item: Item) -> Function {
        match item {
            Item::Function(id, variant) => function::lower(self, id, variant),
            Item::Select(ty, key) => self.build_select(ty, &key),
            Item::Replace(ty, keys) => self.build_replace(ty, &keys),
            Item::Fill(cycle, ty) => self.build_fill(cycle, ty),
            Item::Multiply => self.build_multiply(),
            Item::AddCounts => self.build_add_counts(),
            Item::Box(ty) => self.build_box(ty),
            Item::Equal => self.build_equal(),
            Item::Hash => self.build_hash(),
            Item::Text => self.build_text(),
            Item::Append => self.build_append(),
            Item::Quote => self.build_quote(),
            Item::Send => self.build_send(),
            Item::Raise(exception) => self.build_raise(exception),
            Item::Values(ty) => self.build_values(ty),
            Item::ValuesOfSize(ty) => self.build_values_of_size(ty),
        }
    }

    fn results_type(&self, results: &[TypeId]) -> Type {
        match results {
            [only] => self.ty(*only),
            _ => Type::tuple(results.iter().map(|&ty| self.ty(ty))),
        }
    }
}

/// The span of code that stands for no source.
const NOWHERE: Span = Span::GENERATED;

/// A local of a function being built, which knows its type.
#[derive(Clone)]
struct Local(crate::ir::LocalId, Type);

impl Local {
    fn new(function: &mut Function, name: &str, ty: Type) -> Self {
        Self(function.add_local(name, ty.clone()), ty)
    }

    fn parameter(function: &mut Function, name: &str, ty: Type) -> Self {
        Self(function.add_parameter(name, ty.clone()), ty)
    }

    fn get(&self) -> Expr {
        Expr::new(crate::ir::ExprKind::Local(self.0), self.1.clone(), NOWHERE)
    }

    fn set(&self, value: Expr) -> Expr {
        value.store(self.0)
    }
}

/// An expression with the value that can be read again and again. What must run first is added to `steps`.
fn stable(function: &mut Function, value: Expr, ty: Type, steps: &mut Vec<Expr>) -> Expr {
    use crate::ir::ExprKind::{Block, Const, Local as Read};
    match value.kind {
        Const(_) | Read(_) => value,
        // Splicing keeps a long chain of operators flat.
        Block(mut inner) if !inner.is_empty() => {
            let last = inner.remove(inner.len() - 1);
            steps.append(&mut inner);
            stable(function, last, ty, steps)
        }
        _ => {
            let (span, local) = (value.span, Local::new(function, "", ty));
            steps.push(local.set(value));
            local.get().at(span)
        }
    }
}
