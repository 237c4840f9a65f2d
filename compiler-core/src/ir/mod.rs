//! The core IR: typed, monomorphic and shared by both languages.
//!
//! No lifting, overloading or implicit conversion is left in it. Evaluation is strict and goes left to right.
//! Wherever a type is expected, a subtype will do: see [`Program::is_subtype`].

mod build;
mod expr;
mod host;
mod inlinings;
mod print;
mod types;
mod validate;

use std::rc::Rc;

pub use expr::{Arithmetic, Arm, Comparison, Const, Expr, ExprKind, Op, Unary};
pub use host::{HostCall, MathFunction};
pub use inlinings::Inlinings;
pub(crate) use print::type_name;
pub use print::{Link, Listing, print};
pub use types::{Signature, Type};
pub use validate::validate;

use crate::shape::ShapeTable;
use crate::source::Span;

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
ids!(FuncId, RecordId, GlobalId, LocalId, LabelId);

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub records: Vec<Record>,
    pub globals: Vec<Global>,
    pub functions: Vec<Function>,
    /// Takes nothing and returns unit. It catches what the program throws and reports it to the host.
    pub main: Option<FuncId>,
    /// Takes the `Int` number of a paused `Show` and sends the host its next rows.
    pub more: Option<FuncId>,
    /// Absent when the front end guards every checked operation itself.
    pub faults: Option<Faults>,
    /// Describes the values that cross to and from the host.
    pub shapes: ShapeTable,
    pub inlinings: Inlinings,
}

/// What checked operations call when they fail. Each takes nothing and throws.
#[derive(Clone, Copy, Debug)]
pub struct Faults {
    pub null: FuncId,
    pub index: FuncId,
    pub divide_by_zero: FuncId,
    pub overflow: FuncId,
}

/// A mutable heap object with identity: a class, a constructor of an algebraic type, or a variable's cell.
#[derive(Clone, Debug)]
pub struct Record {
    pub name: Rc<str>,
    pub parent: Option<RecordId>,
    /// Its own fields, which follow those of its ancestors.
    pub fields: Vec<Variable>,
}

/// Starts as the default value of its type.
pub type Global = Variable;

#[derive(Clone, Debug)]
pub struct Variable {
    /// As in the source; empty for a temporary. Not unique.
    pub name: Rc<str>,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// As stack traces and state machine diagrams show it. Not unique.
    pub name: Rc<str>,
    pub span: Span,
    /// The first `parameters` locals are the parameters. The others are written before they are read.
    pub locals: Vec<Variable>,
    pub parameters: usize,
    pub result: Type,
    /// Calling a generator runs nothing: it gives a stream that holds the arguments. Each cursor on that stream
    /// runs the body afresh on a copy of them. `result` is the stream type, and the body has type unit.
    pub is_generator: bool,
    pub body: Expr,
    /// Labels `0..labels` are in use, each by one `Labeled`.
    pub labels: u32,
}

impl Program {
    pub fn add_record(&mut self, record: Record) -> RecordId {
        self.records.push(record);
        RecordId(self.records.len() as u32 - 1)
    }

    pub fn add_global(&mut self, name: &str, ty: Type) -> GlobalId {
        self.globals.push(Variable { name: name.into(), ty });
        GlobalId(self.globals.len() as u32 - 1)
    }

    pub fn add_function(&mut self, function: Function) -> FuncId {
        self.functions.push(function);
        FuncId(self.functions.len() as u32 - 1)
    }

    pub fn function(&self, id: FuncId) -> &Function {
        &self.functions[id.index()]
    }

    pub fn record(&self, id: RecordId) -> &Record {
        &self.records[id.index()]
    }

    /// The record itself, then its parent, and so on.
    pub fn lineage(&self, id: RecordId) -> impl Iterator<Item = RecordId> {
        std::iter::successors(Some(id), |&id| self.record(id).parent)
    }

    /// Inherited fields first, in the order that `New` takes them.
    pub fn all_fields(&self, id: RecordId) -> Vec<&Variable> {
        let lineage: Vec<_> = self.lineage(id).collect();
        lineage.into_iter().rev().flat_map(|id| &self.record(id).fields).collect()
    }

    /// `Never` is below everything, a record is below its ancestors, and records and strings are below `Any`.
    /// All other types are invariant.
    pub fn is_subtype(&self, sub: &Type, sup: &Type) -> bool {
        match (sub, sup) {
            (Type::Never, _) | (Type::Record(_) | Type::Str, Type::Any) => true,
            (Type::Record(sub), Type::Record(sup)) => self.lineage(*sub).any(|id| id == *sup),
            _ => sub == sup,
        }
    }
}

impl Function {
    /// A function with no parameters and an empty body, to be filled in.
    pub fn new(name: &str, span: Span, result: Type) -> Self {
        let body = Expr::unit(span);
        Self {
            name: name.into(),
            span,
            locals: Vec::new(),
            parameters: 0,
            result,
            is_generator: false,
            body,
            labels: 0,
        }
    }

    /// Parameters must be added before any other local.
    pub fn add_parameter(&mut self, name: &str, ty: Type) -> LocalId {
        self.parameters += 1;
        self.add_local(name, ty)
    }

    pub fn add_local(&mut self, name: &str, ty: Type) -> LocalId {
        self.locals.push(Variable { name: name.into(), ty });
        LocalId(self.locals.len() as u32 - 1)
    }

    pub fn add_label(&mut self) -> LabelId {
        self.labels += 1;
        LabelId(self.labels - 1)
    }

    /// An expression that reads the local.
    pub fn get(&self, local: LocalId, span: Span) -> Expr {
        Expr::new(ExprKind::Local(local), self.locals[local.index()].ty.clone(), span)
    }
}
