//! Structural equality (E17), and a hash that agrees with it. Neither takes stack.

use super::walk::{Piece, Stack};
use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::typed::TypeId;
use crate::ir::{Arithmetic, Comparison, Const, Expr, Function, Op, Type, Unary};

impl Lowering<'_> {
    pub fn equal(&mut self, left: Expr, right: Expr, ty: TypeId) -> Expr {
        match ty {
            TypeId::STRING => left.with(Op::StrEqual, right, Type::Bool),
            _ if !ty.is_declared() || self.count(ty).is_some() => left.compare(Comparison::Equal, right),
            _ if self.is_enumeration(ty) => left.with(Op::Same, right, Type::Bool),
            _ => {
                let span = left.span;
                Expr::call(self.request_traversal(Item::Equal, ty), vec![left, right], Type::Bool, span)
            }
        }
    }

    fn is_enumeration(&self, ty: TypeId) -> bool {
        self.module[ty].constructors.iter().all(|&id| self.module[id].parameters.is_empty())
    }

    /// Goes on with the last subterms and leaves the others for later, so comparing lists of scalars allocates nothing.
    pub(super) fn build_equal(&mut self) -> Function {
        let mut function = Function::new("=", NOWHERE, Type::Bool);
        let [left, right] = ["left", "right"].map(|name| Local::parameter(&mut function, name, self.term_type()));
        let stack = Stack::new(self, &mut function, [self.term_type(), self.term_type()]);
        let descend = function.add_label();
        let answer = |value| Expr::bool(value, NOWHERE).returned();
        let mut arms = Vec::new();
        for id in self.covered_constructors(&Item::Equal) {
            if self.count(self.module[id].result).is_some() {
                continue;
            }
            let (mut steps, mut subterms) = (Vec::new(), Vec::new());
            for (position, field) in self.module[id].parameters.iter().enumerate() {
                let [one, other] = [&left, &right].map(|side| self.field(side.get(), id, position));
                if field.ty.is_declared() && !self.is_enumeration(field.ty) && self.count(field.ty).is_none() {
                    subterms.push((one, other));
                } else {
                    steps.push(self.equal(one, other, field.ty).negated().then(answer(false)));
                }
            }
            if let Some((one, other)) = subterms.pop() {
                steps.extend(subterms.into_iter().map(|(one, other)| stack.push(one, other)));
                steps.extend([left.set(one), right.set(other), Expr::unit(NOWHERE).exit(descend)]);
            }
            arms.extend((!steps.is_empty()).then(|| (id, Expr::block(steps, NOWHERE))));
        }
        let [left_tag, right_tag] = [&left, &right].map(|side| side.get().apply(Op::RecordTag, Type::Int));
        let compare = (self.by_constructor(left.get(), arms, Expr::unit(NOWHERE), Type::unit()))
            .after(vec![left_tag.compare(Comparison::NotEqual, right_tag).then(answer(false))]);
        let unless_same = left.get().with(Op::Same, right.get(), Type::Bool).negated().then(compare);
        let round = stack.pop(&left, &right, answer(true)).after(vec![unless_same]).labeled(descend, Type::unit());
        function.body = round.repeat().after(vec![stack.clear()]);
        function
    }

    pub fn hash(&mut self, value: Expr, ty: TypeId) -> Expr {
        let span = value.span;
        Expr::call(self.request_traversal(Item::Hash, ty), vec![self.boxed(value, ty)], Type::Int, span)
    }

    pub(super) fn build_hash(&mut self) -> Function {
        let mut function = Function::new("hash", NOWHERE, Type::Int);
        let term = Local::parameter(&mut function, "term", self.term_type());
        let hash = Local::new(&mut function, "hash", Type::Long);
        let long = |value| Expr::long(value, NOWHERE);
        let walk = self.walk(
            &Item::Hash,
            &mut function,
            &term,
            |id, _| id.0.into(),
            |_, piece| {
                let bits = match piece {
                    Piece::Mark(constructor) => constructor,
                    Piece::Scalar(value, TypeId::BOOL) => value.branch(long(1), long(0), Type::Long),
                    Piece::Scalar(value, TypeId::STRING) => {
                        value.apply(Op::StrHash, Type::Int).apply(Op::Convert, Type::Long)
                    }
                    // Adding zero gives the two zeros one hash.
                    Piece::Scalar(value, TypeId::REAL) => (value
                        .arithmetic(Arithmetic::Add, Expr::constant(Const::Double(0.0), NOWHERE)))
                    .apply(Op::Unary(Unary::Bits), Type::Long),
                    Piece::Scalar(value, _) => value.apply(Op::Convert, Type::Long),
                };
                let golden_ratio = long(0x9e37_79b9_7f4a_7c15_u64 as i64);
                hash.set(hash.get().arithmetic(Arithmetic::Xor, bits).arithmetic(Arithmetic::Multiply, golden_ratio))
            },
        );
        let high = hash.get().arithmetic(Arithmetic::ShiftRightUnsigned, long(32)).apply(Op::Convert, Type::Int);
        function.body = high.after(vec![hash.set(long(1)), walk]);
        function
    }
}
