//! A type shaped like the Peano numbers is held as a number: how many times its second constructor is applied.
//!
//! A chain of cells would cost a cache miss for each step once a collector had moved it. The type's records remain,
//! as boxes for the walks over terms and as the cell that a recursion under the constructor adds to.

use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::typed::{Module, OperationId, TypeId};
use crate::ir::{Arithmetic, Comparison, Expr, Function, Op, Type};

/// More cells than this would not fit any host's memory.
const MOST: i64 = 1 << 30;

#[derive(Clone, Copy)]
pub struct Count {
    pub zero: OperationId,
    pub successor: OperationId,
}

impl Count {
    pub fn of(module: &Module, ty: TypeId) -> Option<Self> {
        let &[first, second] = &module[ty].constructors[..] else { return None };
        let fits = |&(zero, successor): &(OperationId, OperationId)| {
            module[zero].parameters.is_empty() && matches!(&module[successor].parameters[..], [only] if only.ty == ty)
        };
        [(first, second), (second, first)].into_iter().find(fits).map(|(zero, successor)| Self { zero, successor })
    }
}

pub fn is_zero(count: Expr) -> Expr {
    let zero = Expr::long(0, count.span);
    count.compare(Comparison::Equal, zero)
}

pub fn predecessor(count: Expr) -> Expr {
    let one = Expr::long(1, count.span);
    count.with(Op::Arithmetic(Arithmetic::Subtract), one, Type::Long)
}

impl Lowering<'_> {
    pub(super) fn add_counts(&mut self, one: Expr, other: Expr) -> Expr {
        let span = other.span;
        Expr::call(self.request(Item::AddCounts), vec![one, other], Type::Long, span)
    }

    /// An endless count runs out of memory, as an endless chain of cells does.
    pub(super) fn build_add_counts(&mut self) -> Function {
        let mut function = Function::new("count", NOWHERE, Type::Long);
        let [sum, more] = ["sum", "more"].map(|name| Local::parameter(&mut function, name, Type::Long));
        let too_large = Expr::int(i32::MAX, NOWHERE).apply(Op::NewArray, Type::array(Type::Long));
        let is_endless = sum.get().compare(Comparison::Greater, Expr::long(MOST, NOWHERE));
        function.body = sum.get().after(vec![
            sum.set(sum.get().arithmetic(Arithmetic::Add, more.get())),
            // The array is used, so that no pass drops it.
            is_endless.then(sum.set(too_large.apply(Op::Length, Type::Int).apply(Op::Convert, Type::Long))),
        ]);
        function
    }

    /// A value of a declared type, as the record that a walk over terms takes.
    pub(super) fn boxed(&mut self, value: Expr, ty: TypeId) -> Expr {
        if self.count(ty).is_none() {
            return value;
        }
        let span = value.span;
        Expr::call(self.request(Item::Box(ty)), vec![value], self.term_type(), span)
    }

    pub(super) fn build_box(&mut self, ty: TypeId) -> Function {
        let mut function = Function::new("box", NOWHERE, self.term_type());
        let count = Local::parameter(&mut function, "count", Type::Long);
        let Count { zero, successor } = self.count(ty).expect("only counts are boxed");
        let new = |id| count.get().apply(Op::New(self.record(id)), Type::Record(self.record(id)));
        function.body = is_zero(count.get()).branch(new(zero), new(successor), self.term_type());
        function
    }

    /// A field of a record that such a walk has come to.
    pub(super) fn field_of_boxed(&mut self, term: Expr, id: OperationId, position: usize) -> Expr {
        let stored = self.stored_field(term, id, position);
        let value = if self.count(self.module[id].result).is_some() { predecessor(stored) } else { stored };
        self.boxed(value, self.module[id].parameters[position].ty)
    }
}
