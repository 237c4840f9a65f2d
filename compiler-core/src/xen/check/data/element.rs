//! What a class inferred from XML has beyond its members: `Text`, and children in document order.

use super::{SPAN, int};
use crate::ir::{Arithmetic, Comparison};
use crate::shape::{Notation, layout};
use crate::xen::check::declare::Foreign;
use crate::xen::check::prelude::*;

/// The label of the hidden slot. See [`layout`].
pub(super) const LAYOUT: &str = "__layout";

pub(super) struct Element {
    /// Whether the order of the members is not always that of the document.
    pub is_interleaved: bool,
}

impl Foreign for Element {
    fn members(&self, _: &mut Checker) -> Vec<(Rc<str>, Ty)> {
        vec![("Text".into(), Ty::String)]
    }

    fn member(&self, checker: &mut Checker, value: Value, _: &str) -> Value {
        let element = checker.dereference(value);
        checker.render(int(Notation::InnerText as i32).code, element)
    }

    fn children(&self, checker: &mut Checker, value: Value) -> Option<Value> {
        let members: Vec<_> = self.is_interleaved.then(|| checker.parts(&value.ty).pop())??.slots;
        let child = Ty::either(members.iter().map(|(_, member)| child_type(member)));
        let (name, stream) = (format!("children of {}", value.ty), Ty::sequence(child.clone()));
        let define =
            move |checker: &mut Checker, values: Vec<Value>| checker.children_in_order(&values[0], &members, &child);
        let children = checker.call_generated(&name, &[], vec![value], &stream, SPAN, define);
        Some(checker.group(&Ty::tuple([Member::unlabelled(stream)]), vec![children.code], SPAN))
    }
}

/// One value of a member, with its label if it has one.
fn child_type(member: &Member) -> Ty {
    let value = member.ty.element().clone();
    if member.label.is_some() { Ty::tuple([member.with_type(value)]) } else { value }
}

impl Checker<'_> {
    /// A generator that follows the layout, and then yields what the program has added.
    fn children_in_order(&mut self, element: &Value, members: &[(usize, Member)], child: &Ty) -> Expr {
        let ((at, position), (rest, leftover)) = (self.temporary(&Ty::Int, SPAN), self.temporary(&Ty::Int, SPAN));
        let (found, has_found) = self.temporary(&Ty::Bool, SPAN);
        let mut steps = vec![int(0).code.store(at), int(0).code.store(rest)];
        let layout = self.slot(element.clone(), &element.ty, members.len());
        let layout = self.spill(layout, &mut steps);
        let mut arms = Vec::new();
        for (index, member) in members {
            let value = self.slot(element.clone(), &element.ty, *index);
            let body = self.next_value(value, &mut steps, &mut |checker, value| {
                let value = if member.label.is_some() {
                    checker.group(&child_type(member), vec![value.code], SPAN)
                } else {
                    value
                };
                checker.inject(value, child).code.yielded().after(vec![Expr::bool(true, SPAN).store(found)])
            });
            arms.push(ir::Arm { values: vec![*index as i32], body });
        }
        let plus = |value: &Value, amount| value.code.clone().arithmetic(Arithmetic::Add, int(amount).code);
        let in_layout =
            position.code.clone().compare(Comparison::Less, layout.code.clone().apply(Op::Length, ir::Type::Int));
        let step = self.element_at(layout.clone(), position.code.clone()).code.apply(Op::Convert, ir::Type::Int);
        let step = step.arithmetic(Arithmetic::Subtract, int(layout::FIRST_MEMBER as i32).code);
        let end = self.body.function.add_label();
        let round = vec![
            self.call_library("__NextInLayout", &[], vec![layout, position.clone()], SPAN).code.store(at),
            Expr::bool(false, SPAN).store(found),
            in_layout.clone().branch(step, leftover.code.clone(), ir::Type::Int).switch(
                arms,
                Expr::unit(SPAN).exit(end),
                ir::Type::unit(),
            ),
            in_layout.branch(
                plus(&position, 1).store(at),
                has_found.code.negated().then(plus(&leftover, 1).store(rest)),
                ir::Type::unit(),
            ),
        ];
        Expr::block(round, SPAN).repeat().labeled(end, ir::Type::unit()).after(steps)
    }

    /// Code that visits a member's next value each time that it runs, while there is one. `setup` must run first.
    fn next_value(
        &mut self,
        member: Value,
        setup: &mut Vec<Expr>,
        visit: &mut dyn FnMut(&mut Self, Value) -> Expr,
    ) -> Expr {
        let element = member.ty.element().clone();
        if !member.ty.is_sequence() {
            let (done, is_done) = self.temporary(&Ty::Bool, SPAN);
            setup.push(Expr::bool(false, SPAN).store(done));
            let maybe = self.some(member);
            let once = self.if_present(maybe, &Ty::Void, Expr::unit(SPAN), visit);
            return is_done.code.negated().then(once.after(vec![Expr::bool(true, SPAN).store(done)]));
        }
        let (cursor, open) = self.temporary(&Ty::Cursor(element.clone().into()), SPAN);
        setup.push(member.code.apply(Op::Open, open.code.ty.clone()).store(cursor));
        let option = ir::Type::option(self.lower(&element));
        let local = self.body.function.add_local("", option.clone());
        let next = self.body.function.get(local, SPAN);
        let visit = visit(self, Value::new(element, next.clone().payload(1)));
        next.has_tag(1).then(visit).after(vec![open.code.apply(Op::Next, option).store(local)])
    }
}
