//! How values are represented.
//!
//! A declared type is a record, with a child record for each constructor. Where only one constructor has fields, as
//! with lists and most trees, it uses the type's own record, so matching it needs no cast. A constructor without
//! fields is made once, and kept in a global.

use rustc_hash::FxHashMap;

use super::{Lowering, NOWHERE};
use crate::elotos::typed::{Constant, Module, OperationId, TypeId};
use crate::ir::{
    Arm, Comparison, Const, Expr, ExprKind, FuncId, Function, GlobalId, Op, Program, Record, RecordId, Type, Variable,
};
use crate::source::Span;

pub struct Layout {
    /// The parent of every type's record.
    pub term: RecordId,
    types: FxHashMap<TypeId, RecordId>,
    constructors: FxHashMap<OperationId, RecordId>,
    constants: FxHashMap<OperationId, GlobalId>,
    initialise: FuncId,
    /// The buffer in which a value's text is built, and how much of it is used.
    pub buffer: Option<(GlobalId, GlobalId)>,
}

impl Layout {
    pub fn new(module: &Module, program: &mut Program) -> Self {
        let mut record =
            |name: &str, parent| program.add_record(Record { name: name.into(), parent, fields: Vec::new() });
        let term = record("term", None);
        let (mut types, mut constructors) = (FxHashMap::default(), FxHashMap::default());
        for ty in module.declared_types() {
            let parent = record(&module[ty].name, Some(term));
            types.insert(ty, parent);
            let has_fields = |id: &OperationId| !module[*id].parameters.is_empty();
            let has_one_carrier = module[ty].constructors.iter().filter(|id| has_fields(id)).count() == 1;
            for id in &module[ty].constructors {
                let shares = has_one_carrier && has_fields(id);
                constructors.insert(*id, if shares { parent } else { record(&module[*id].name, Some(parent)) });
            }
        }
        let initialise = program.add_function(Function::new("make the constants", NOWHERE, Type::unit()));
        let layout = Self { term, types, constructors, constants: FxHashMap::default(), initialise, buffer: None };
        for (&id, record) in &layout.constructors {
            let fields = module[id]
                .parameters
                .iter()
                .map(|field| Variable { name: field.name.clone(), ty: layout.ty(field.ty) });
            program.records[record.index()].fields = fields.collect();
        }
        layout
    }

    pub fn ty(&self, ty: TypeId) -> Type {
        match ty {
            TypeId::BOOL => Type::Bool,
            TypeId::NAT | TypeId::INT => Type::Long,
            TypeId::REAL => Type::Double,
            TypeId::CHAR => Type::Char,
            TypeId::STRING => Type::Str,
            _ => self.types.get(&ty).map_or_else(Type::unit, |&record| Type::Record(record)),
        }
    }
}

pub fn constant(value: &Constant, span: Span) -> Expr {
    let value = match value {
        Constant::Bool(value) => Const::Bool(*value),
        Constant::Integer(value) => Const::Long(*value),
        Constant::Real(bits) => Const::Double(f64::from_bits(*bits)),
        Constant::Char(unit) => Const::Char(*unit),
        Constant::String(units) => Const::Str(units.clone()),
    };
    Expr::constant(value, span)
}

impl Lowering<'_> {
    pub fn ty(&self, ty: TypeId) -> Type {
        self.state.layout.ty(ty)
    }

    /// Must run before any other code of the module.
    pub fn initialise(&self) -> Expr {
        Expr::call(self.state.layout.initialise, Vec::new(), Type::unit(), NOWHERE)
    }

    pub(super) fn term_type(&self) -> Type {
        Type::Record(self.state.layout.term)
    }

    pub(super) fn record(&self, constructor: OperationId) -> RecordId {
        self.state.layout.constructors[&constructor]
    }

    pub fn construct(&mut self, id: OperationId, fields: Vec<Expr>, span: Span) -> Expr {
        let (record, ty) = (self.record(id), self.ty(self.module[id].result));
        if !fields.is_empty() {
            return Expr::op(Op::New(record), fields, ty, span);
        }
        let layout = &mut self.state.layout;
        let global = *layout.constants.entry(id).or_insert_with(|| {
            let global = self.program.add_global(&self.module[id].name, ty.clone());
            let unused =
                self.program.all_fields(record).into_iter().map(|field| Expr::default_of(field.ty.clone(), NOWHERE));
            let set = Expr::op(Op::New(record), unused.collect(), ty.clone(), NOWHERE)
                .apply(Op::SetGlobal(global), Type::unit());
            if let ExprKind::Block(steps) = &mut self.program.functions[layout.initialise.index()].body.kind {
                steps.push(set);
            }
            global
        });
        Expr::op(Op::Global(global), Vec::new(), ty, span)
    }

    pub(super) fn is_made_with(&self, value: Expr, id: OperationId) -> Expr {
        let tag = Expr::int(self.record(id).0 as i32, value.span);
        value.apply(Op::RecordTag, Type::Int).compare(Comparison::Equal, tag)
    }

    /// `value` was made with this constructor.
    pub(super) fn narrow(&self, value: Expr, id: OperationId) -> Expr {
        let ty = Type::Record(self.record(id));
        if value.ty == ty { value } else { value.apply(Op::Downcast, ty) }
    }

    /// `value` was made with this constructor.
    pub fn field(&self, value: Expr, id: OperationId, position: usize) -> Expr {
        let ty = self.ty(self.module[id].parameters[position].ty);
        self.narrow(value, id).apply(Op::Field(self.record(id), position as u32), ty)
    }

    pub fn by_constructor(&self, value: Expr, arms: Vec<(OperationId, Expr)>, otherwise: Expr, ty: Type) -> Expr {
        let arms = arms.into_iter().map(|(id, body)| Arm { values: vec![self.record(id).0 as i32], body }).collect();
        value.apply(Op::RecordTag, Type::Int).switch(arms, otherwise, ty)
    }
}
