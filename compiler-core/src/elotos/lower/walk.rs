//! A walk over a term in prefix order, with its stack on the heap. Printing, hashing and sending share it.

use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::typed::{OperationId, TypeId};
use crate::ir::{Arm, Expr, Function, Op, Record, RecordId, Type, Variable};

/// What a walk meets, apart from subterms.
pub enum Piece {
    Start(OperationId),
    Scalar(Expr, TypeId),
    Between(OperationId),
    End(OperationId),
}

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
    /// A constructor's code is cut at each subterm. The first part is numbered by its record, and the rest after all records.
    pub(super) fn walk(
        &mut self,
        item: &Item,
        function: &mut Function,
        term: &Local,
        mut visit: impl FnMut(&mut Self, Piece) -> Option<Expr>,
    ) -> Expr {
        let stack = Stack::new(self, function, [self.term_type(), Type::Int]);
        let part = Local::new(function, "part", Type::Int);
        let (done, descend) = (function.add_label(), function.add_label());
        let enter = || part.set(term.get().apply(Op::RecordTag, Type::Int));
        let mut next_number = self.program.records.len() as i32;
        let mut arms = Vec::new();
        for id in self.covered_constructors(item) {
            let mut parts = Vec::new();
            let mut steps: Vec<_> = visit(self, Piece::Start(id)).into_iter().collect();
            for (position, field) in self.module[id].parameters.iter().enumerate() {
                if position > 0 {
                    steps.extend(visit(self, Piece::Between(id)));
                }
                let value = self.field(term.get(), id, position);
                if field.ty.is_declared() {
                    parts.push((std::mem::take(&mut steps), Some(value)));
                } else {
                    steps.extend(visit(self, Piece::Scalar(value, field.ty)));
                }
            }
            steps.extend(visit(self, Piece::End(id)));
            if !steps.is_empty() || parts.is_empty() {
                parts.push((steps, None));
            }
            let (mut number, count) = (self.record(id).0 as i32, parts.len());
            for (index, (mut steps, subterm)) in parts.into_iter().enumerate() {
                let values = vec![number];
                if index + 1 < count {
                    (number, next_number) = (next_number, next_number + 1);
                    steps.push(stack.push(term.get(), Expr::int(number, NOWHERE)));
                }
                if let Some(subterm) = subterm {
                    steps.extend([term.set(subterm), enter(), Expr::unit(NOWHERE).exit(descend)]);
                }
                arms.push(Arm { values, body: Expr::block(steps, NOWHERE) });
            }
        }
        let switch = part.get().switch(arms, Expr::unreachable(NOWHERE), Type::unit());
        let round =
            stack.pop(term, &part, Expr::unit(NOWHERE).exit(done)).after(vec![switch]).labeled(descend, Type::unit());
        round.repeat().labeled(done, Type::unit()).after(vec![stack.clear(), enter()])
    }
}
