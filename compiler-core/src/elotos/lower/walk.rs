//! A walk over a term in prefix order, with its stack on the heap. Printing, hashing and sending share it.

use std::collections::BTreeMap;

use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::typed::{OperationId, TypeId};
use crate::ir::{Arm, Expr, Function, Op, Record, RecordId, Type, Variable};

/// What a walk meets, apart from subterms.
pub enum Piece {
    /// The `Long` that marks the place before a field, or after the last one.
    Mark(Expr),
    Scalar(Expr, TypeId),
}

/// What follows a mark, where it is not a scalar. Scalars go by their `TypeId`.
const SUBTERM: i32 = -1;
const END: i32 = -2;

/// A linked list of pairs, in a local.
pub struct Stack {
    record: RecordId,
    top: Local,
    types: [Type; 2],
}

impl Stack {
    pub fn new(lowering: &mut Lowering, function: &mut Function, types: [Type; 2]) -> Self {
        let record = RecordId(lowering.program.records.len() as u32);
        let all_types = types.iter().cloned().chain([Type::Record(record)]);
        let fields = ["first", "second", "below"]
            .into_iter()
            .zip(all_types)
            .map(|(name, ty)| Variable { name: name.into(), ty });
        lowering.program.add_record(Record { name: "pending".into(), parent: None, fields: fields.collect() });
        Self { record, top: Local::new(function, "pending", Type::Record(record)), types }
    }

    pub fn clear(&self) -> Expr {
        self.top.set(Expr::default_of(self.top.1.clone(), NOWHERE))
    }

    pub fn push(&self, first: Expr, second: Expr) -> Expr {
        self.top.set(Expr::op(Op::New(self.record), vec![first, second, self.top.get()], self.top.1.clone(), NOWHERE))
    }

    /// Runs `if_empty`, which must not come back, or moves the top pair into the locals.
    pub fn pop(&self, first: &Local, second: &Local, if_empty: Expr) -> Expr {
        let field = |index, ty: &Type| self.top.get().apply(Op::Field(self.record, index), ty.clone());
        let steps = vec![
            self.top.get().is_null().then(if_empty),
            first.set(field(0, &self.types[0])),
            second.set(field(1, &self.types[1])),
            self.top.set(field(2, &self.top.1)),
        ];
        Expr::block(steps, NOWHERE)
    }
}

impl Lowering<'_> {
    /// The code for each field only loads it, so hundreds of constructors stay quick to compile. A constructor's first
    /// step is numbered by its record, and its others follow all the records.
    pub(super) fn walk(
        &mut self,
        item: &Item,
        function: &mut Function,
        term: &Local,
        mut mark_at: impl FnMut(OperationId, usize) -> i64,
        mut visit: impl FnMut(&mut Self, Piece) -> Expr,
    ) -> Expr {
        let stack = Stack::new(self, function, [self.term_type(), Type::Int]);
        let [step, kind] = ["step", "kind"].map(|name| Local::new(function, name, Type::Int));
        let mark = Local::new(function, "mark", Type::Long);
        let int = |value| Expr::int(value, NOWHERE);
        let mut loaded = BTreeMap::new();
        let mut next = self.program.records.len() as i32;
        let mut arms = Vec::new();
        for id in self.covered_constructors(item) {
            let mut number = self.record(id).0 as i32;
            for position in 0..=self.module[id].parameters.len() {
                let mut steps = vec![mark.set(Expr::long(mark_at(id, position), NOWHERE))];
                let follows = self.module[id].parameters.get(position).map_or(END, |field| {
                    let (kind, ty) = if field.ty.is_declared() {
                        (SUBTERM, self.term_type())
                    } else {
                        (field.ty.0 as i32, self.ty(field.ty))
                    };
                    let local = loaded.entry(kind).or_insert_with(|| Local::new(function, "field", ty));
                    steps.extend([local.set(self.field_of_boxed(term.get(), id, position)), step.set(int(next))]);
                    kind
                });
                arms.push(Arm { values: vec![number], body: int(follows).after(steps) });
                (number, next) = (next, next + i32::from(follows != END));
            }
        }
        let enter = || step.set(term.get().apply(Op::RecordTag, Type::Int));
        let mut start = vec![stack.clear(), enter()];
        start.extend(loaded.values().map(|field| field.set(Expr::default_of(field.1.clone(), NOWHERE))));
        let mut round = vec![kind.set(step.get().switch(arms, Expr::unreachable(NOWHERE), Type::Int))];
        round.push(visit(self, Piece::Mark(mark.get())));
        let sequels = loaded.into_iter().map(|(kind, field)| {
            let body = match kind {
                SUBTERM => enter().after(vec![stack.push(term.get(), step.get()), term.set(field.get())]),
                scalar => visit(self, Piece::Scalar(field.get(), TypeId(scalar as u32))),
            };
            Arm { values: vec![kind], body }
        });
        let done = function.add_label();
        round.push(kind.get().switch(
            sequels.collect(),
            stack.pop(term, &step, Expr::unit(NOWHERE).exit(done)),
            Type::unit(),
        ));
        Expr::block(round, NOWHERE).repeat().labeled(done, Type::unit()).after(start)
    }
}
