//! How values are represented.
//!
//! A declared type is a record, with a child record for each constructor. Where only one constructor has fields, as
//! with lists and most trees, it uses the type's own record, so matching it needs no cast. A constructor without
//! fields is made once, and kept in a global. The exception is a type that [counts](super::counts).

use rustc_hash::FxHashMap;

use super::counts::{self, Count};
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
    counts: FxHashMap<TypeId, Count>,
    initialise: FuncId,
    /// The buffer in which a value's text is built, and how much of it is used.
    pub buffer: Option<(GlobalId, GlobalId)>,
}

impl Layout {
    pub fn new(module: &Module, program: &mut Program, uses_counts: bool) -> Self {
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
        let candidates = module.declared_types().filter(|_| uses_counts);
        let counts = candidates.filter_map(|ty| Some((ty, Count::of(module, ty)?))).collect();
        let layout =
            Self { term, types, constructors, constants: FxHashMap::default(), counts, initialise, buffer: None };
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
            _ if self.counts.contains_key(&ty) => Type::Long,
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

    pub(super) fn count(&self, ty: TypeId) -> Option<Count> {
        self.state.layout.counts.get(&ty).copied()
    }

    pub fn construct(&mut self, id: OperationId, mut fields: Vec<Expr>, span: Span) -> Expr {
        if self.count(self.module[id].result).is_some() {
            return fields.pop().map_or(Expr::long(0, span), |count| self.add_counts(count, Expr::long(1, span)));
        }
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
        match self.count(self.module[id].result) {
            Some(count) if count.zero == id => counts::is_zero(value),
            Some(_) => counts::is_zero(value).negated(),
            None => value.apply(Op::RecordTag, Type::Int).compare(Comparison::Equal, tag),
        }
    }

    /// The number of the record of the constructor that made it.
    pub(super) fn tag(&self, value: Expr, ty: TypeId) -> Expr {
        let Some(Count { zero, successor }) = self.count(ty) else { return value.apply(Op::RecordTag, Type::Int) };
        let [zero, successor] = [zero, successor].map(|id| Expr::int(self.record(id).0 as i32, value.span));
        counts::is_zero(value).branch(zero, successor, Type::Int)
    }

    /// The type of a value that is known to be made with this constructor.
    pub(super) fn narrowed_type(&self, id: OperationId) -> Type {
        self.count(self.module[id].result).map_or(Type::Record(self.record(id)), |_| Type::Long)
    }

    /// `value` was made with this constructor.
    pub(super) fn narrow(&self, value: Expr, id: OperationId) -> Expr {
        let ty = Type::Record(self.record(id));
        if value.ty == ty { value } else { value.apply(Op::Downcast, ty) }
    }

    /// `value` was made with this constructor.
    pub fn field(&self, value: Expr, id: OperationId, position: usize) -> Expr {
        match self.count(self.module[id].result) {
            Some(_) => counts::predecessor(value),
            None => self.stored_field(value, id, position),
        }
    }

    pub(super) fn stored_field(&self, value: Expr, id: OperationId, position: usize) -> Expr {
        let ty = self.ty(self.module[id].parameters[position].ty);
        self.narrow(value, id).apply(Op::Field(self.record(id), position as u32), ty)
    }

    pub fn by_constructor(&self, value: Expr, arms: Vec<(OperationId, Expr)>, otherwise: Expr, ty: Type) -> Expr {
        let tag = self.tag(value, arms.first().map_or(TypeId::VOID, |(id, _)| self.module[*id].result));
        let arms = arms.into_iter().map(|(id, body)| Arm { values: vec![self.record(id).0 as i32], body }).collect();
        tag.switch(arms, otherwise, ty)
    }
}
