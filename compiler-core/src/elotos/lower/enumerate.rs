//! Every value of a type once, smallest first.
//!
//! The size of a term is one for each constructor, plus the sizes of its scalars. A `bool` has size 1, a number `n`
//! has size `|n| + 1`, the characters count up from `a`, and a string is one more than its characters together.
//! Each size has finitely many values, which a generator yields by sharing the size out among the fields.

use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::matching::Examples;
use crate::elotos::typed::{Module, OperationId, TypeId};
use crate::ir::Arithmetic::{Add, And, Divide, Subtract};
use crate::ir::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use crate::ir::{Const, Expr, Function, MathFunction, Op, Type, Unary};

/// Stands for no bound. No run lasts long enough to reach it.
const ENDLESS: u32 = 1 << 30;

/// The least and the greatest size of the values of each type.
pub struct Sizes {
    least: Examples,
    greatest: Vec<u32>,
}

impl Sizes {
    fn new(module: &Module) -> Self {
        let mut sizes = Self { least: Examples::new(module), greatest: vec![ENDLESS; module.types.len()] };
        sizes.greatest[TypeId::BOOL.0 as usize] = 1;
        sizes.greatest[TypeId::CHAR.0 as usize] = 1 << 16;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for ty in module.declared_types() {
                let each = sizes.usable(module, ty).into_iter().map(|id| 1 + sizes.of_fields(module, id, 0).1);
                let greatest = each.max().unwrap_or(0).min(ENDLESS);
                has_changed |= std::mem::replace(&mut sizes.greatest[ty.0 as usize], greatest) != greatest;
            }
        }
        sizes
    }

    /// The constructors whose fields all have values.
    fn usable(&self, module: &Module, ty: TypeId) -> Vec<OperationId> {
        module[ty].constructors.iter().copied().filter(|&id| self.least.least_size_with(module, id).is_some()).collect()
    }

    fn of(&self, ty: TypeId) -> (u32, u32) {
        (self.least.least_size(ty).unwrap_or(1).min(ENDLESS), self.greatest[ty.0 as usize])
    }

    /// Of the fields from `start` on, together.
    fn of_fields(&self, module: &Module, id: OperationId, start: usize) -> (u32, u32) {
        let add = |sum: (u32, u32), more: (u32, u32)| ((sum.0 + more.0).min(ENDLESS), (sum.1 + more.1).min(ENDLESS));
        module[id].parameters[start..].iter().map(|field| self.of(field.ty)).fold((0, 0), add)
    }
}

fn int(value: u32) -> Expr {
    Expr::int(value as i32, NOWHERE)
}

/// Runs `body` with `counter` at each of `first..=last`.
fn count(function: &mut Function, counter: &Local, first: Expr, last: Expr, body: Expr) -> Expr {
    let done = function.add_label();
    let stop = counter.get().compare(Greater, last).then(Expr::unit(NOWHERE).exit(done));
    let round = counter.set(counter.get().arithmetic(Add, int(1))).after(vec![stop, body]);
    round.repeat().labeled(done, Type::unit()).after(vec![counter.set(first)])
}

impl Lowering<'_> {
    pub fn values(&mut self, ty: TypeId) -> Expr {
        Expr::call(self.request(Item::Values(ty)), Vec::new(), Type::stream(self.ty(ty)), NOWHERE)
    }

    fn values_of_size(&mut self, ty: TypeId, size: Expr) -> Expr {
        Expr::call(self.request(Item::ValuesOfSize(ty)), vec![size], Type::stream(self.ty(ty)), NOWHERE)
    }

    fn sizes(&mut self) -> &Sizes {
        self.state.sizes.get_or_insert_with(|| Sizes::new(self.module))
    }

    fn generator(&self, name: &str, ty: TypeId) -> Function {
        let name = format!("{name}<{}>", self.module[ty].name);
        Function { is_generator: true, ..Function::new(&name, NOWHERE, Type::stream(self.ty(ty))) }
    }

    pub(super) fn build_values(&mut self, ty: TypeId) -> Function {
        let mut function = self.generator("Values", ty);
        let size = Local::new(&mut function, "size", Type::Int);
        let (least, greatest) = self.sizes().of(ty);
        let body = self.values_of_size(ty, size.get()).spliced();
        function.body = count(&mut function, &size, int(least), int(greatest), body);
        function
    }

    /// The size is within the bounds of the type.
    pub(super) fn build_values_of_size(&mut self, ty: TypeId) -> Function {
        let mut function = self.generator("ValuesOfSize", ty);
        let size = Local::parameter(&mut function, "size", Type::Int);
        let rank = || size.get().arithmetic(Subtract, int(1));
        let both_signs = |value: Expr| {
            let negative = value.clone().apply(Op::Unary(Unary::Negate), value.ty.clone()).yielded();
            rank().compare(Greater, int(0)).then(negative).after(vec![value.yielded()])
        };
        let steps = match ty {
            TypeId::BOOL => [false, true].map(|value| Expr::bool(value, NOWHERE).yielded()).into(),
            TypeId::NAT => vec![rank().apply(Op::Convert, Type::Long).yielded()],
            TypeId::INT => vec![both_signs(rank().apply(Op::Convert, Type::Long))],
            TypeId::CHAR => vec![rank().arithmetic(Add, int(b'a'.into())).apply(Op::Convert, Type::Char).yielded()],
            TypeId::REAL => {
                // Whole numbers, and odd numbers divided by a power of two.
                let halvings = Local::new(&mut function, "halvings", Type::Int);
                let numerator = || rank().arithmetic(Subtract, halvings.get());
                let real = |value: Expr| value.apply(Op::Convert, Type::Double);
                let two = Expr::constant(Const::Double(2.0), NOWHERE);
                let value = real(numerator())
                    .arithmetic(Divide, two.with(Op::Math(MathFunction::Pow), real(halvings.get()), Type::Double));
                let fraction = numerator().arithmetic(And, int(1)).compare(Equal, int(1)).then(both_signs(value));
                vec![both_signs(real(rank())), count(&mut function, &halvings, int(1), rank(), fraction)]
            }
            TypeId::STRING => self.strings(&mut function, rank()),
            _ => {
                let module = self.module;
                self.sizes().usable(module, ty).into_iter().map(|id| self.terms(&mut function, id, rank())).collect()
            }
        };
        function.body = Expr::block(steps, NOWHERE);
        function
    }

    fn strings(&mut self, function: &mut Function, total: Expr) -> Vec<Expr> {
        let size = Local::new(function, "size", Type::Int);
        let (first, rest) = (Local::new(function, "first", Type::Char), Local::new(function, "rest", Type::Str));
        let start = Expr::op(
            Op::Substring,
            vec![first.get().apply(Op::ArrayOf, Type::array(Type::Char)), int(0), int(1)],
            Type::Str,
            NOWHERE,
        );
        let rest_size = total.clone().arithmetic(Subtract, size.get()).arithmetic(Add, int(1));
        let rests = self
            .values_of_size(TypeId::STRING, rest_size)
            .for_each(rest.0, start.with(Op::Concat, rest.get(), Type::Str).yielded());
        let body = self.values_of_size(TypeId::CHAR, size.get()).for_each(first.0, rests);
        let empty = total.clone().compare(Equal, int(0)).then(Expr::str("", NOWHERE).yielded());
        vec![empty, count(function, &size, int(1), total, body)]
    }

    /// Yields the terms made with one constructor whose fields have `total` size.
    fn terms(&mut self, function: &mut Function, id: OperationId, total: Expr) -> Expr {
        let module = self.module;
        let fields = &module[id].parameters;
        let values: Vec<_> = fields.iter().map(|field| Local::new(function, &field.name, self.ty(field.ty))).collect();
        let left: Vec<_> = (0..=fields.len()).map(|_| Local::new(function, "left", Type::Int)).collect();
        let mut body = self.construct(id, values.iter().map(Local::get).collect(), NOWHERE).yielded();
        for (position, field) in fields.iter().enumerate().rev() {
            let (least, greatest) = self.sizes().of(field.ty);
            let (least_after, greatest_after) = self.sizes().of_fields(module, id, position + 1);
            let without = |taken: Expr| left[position].get().arithmetic(Subtract, taken);
            let bounded = |value: Expr, beyond, bound| {
                value.clone().compare(beyond, int(bound)).branch(int(bound), value, Type::Int)
            };
            let (first, last) = (
                bounded(without(int(greatest_after)), Less, least),
                bounded(without(int(least_after)), Greater, greatest),
            );
            let size = Local::new(function, "size", Type::Int);
            let each = self.values_of_size(field.ty, size.get()).for_each(values[position].0, body);
            body = count(function, &size, first, last, each.after(vec![left[position + 1].set(without(size.get()))]));
        }
        let (least, greatest) = self.sizes().of_fields(module, id, 0);
        let fits =
            left[0].get().compare(GreaterOrEqual, int(least)).and(left[0].get().compare(LessOrEqual, int(greatest)));
        fits.then(body).after(vec![left[0].set(total)])
    }
}
