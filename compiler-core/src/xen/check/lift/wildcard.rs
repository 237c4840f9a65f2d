//! `e.*` and `e.T::*`, and the walk over a value's members that `...` shares.

use super::stage_name;
use crate::xen::check::prelude::*;

/// Gets a member's label and its stable value.
pub(super) type VisitMember<'v, 'a> = &'v mut dyn FnMut(&mut Checker<'a>, Option<&Rc<str>>, Value) -> Expr;

impl<'a> Checker<'a> {
    pub fn wildcard(&mut self, value: Value, wanted: Option<&Ty>, span: Span) -> Value {
        let (mut steps, mut found) = (Vec::new(), Vec::new());
        let value = self.spill(value, &mut steps);
        self.rehearse(|checker| {
            checker.each_kept(value.clone(), wanted, &mut |_, item| {
                found.push(item.ty);
                Expr::unit(span)
            })
        });
        if found.is_empty() {
            let kind = wanted.map_or(String::new(), |wanted| format!(" of type {}", wanted.brief()));
            return self.fail(Diagnostic::error(
                "unknown-member",
                span,
                format!("{} has no members{kind}", value.ty.brief()),
            ));
        }
        let element = Ty::sequence(Ty::either(found)).element().clone();
        let body = self.each_kept(value, wanted, &mut |checker, item| checker.yield_into(item, &element));
        self.stage(&stage_name(self.input.sources.text(span).unwrap_or(".*")), &element, body, span).after(steps)
    }

    fn each_kept(
        &mut self,
        value: Value,
        wanted: Option<&Ty>,
        visit: &mut dyn FnMut(&mut Self, Value) -> Expr,
    ) -> Expr {
        self.each_member(value, false, &mut |checker, _, member| match wanted {
            Some(wanted) if *wanted != member.ty => checker.each_item(member, &mut |checker, item| {
                if item.ty == *wanted { visit(checker, item) } else { Expr::unit(item.span()) }
            }),
            _ => visit(checker, member),
        })
    }

    /// Takes streams and `either`s apart, and visits what they hold, skipping null.
    pub fn each_item(&mut self, value: Value, visit: &mut dyn FnMut(&mut Self, Value) -> Expr) -> Expr {
        let nothing = Expr::unit(value.span());
        match &value.ty {
            Ty::Stream(Wrapper::Sequence, _) => {
                self.each_element(value, &mut |checker, item| checker.each_item(item, visit))
            }
            Ty::Stream(Wrapper::Maybe, _) => {
                self.if_present(value, &Ty::Void, nothing, |checker, held| checker.each_item(held, visit))
            }
            Ty::Stream(Wrapper::Definitely, _) => {
                let held = self.held(value);
                self.each_item(held, visit)
            }
            Ty::Either(_) => self.cases(value, &Ty::Void, &mut |checker, held| checker.each_item(held, visit)),
            _ => self.using_value(value, |checker, value| {
                let is_null = checker.null_test(&value);
                let code =
                    visit(checker, Value { is_fresh: !value.ty.is_generic() || value.ty.class().is_some(), ..value })
                        .discard();
                is_null.into_iter().fold(code, |code, is_null| is_null.negated().then(code))
            }),
        }
    }

    /// Visits the top-level members of each item of a value, in order.
    pub(super) fn each_member(&mut self, value: Value, in_content: bool, visit: VisitMember<'_, 'a>) -> Expr {
        self.each_item(value, &mut |checker, item| {
            let span = item.span();
            if let Some(children) =
                checker.foreign(&item.ty).and_then(|foreign| foreign.children(checker, item.clone()))
            {
                return checker.each_member(children, true, visit);
            }
            let members = checker.visible_members(&item);
            let in_content = in_content || item.ty.class().is_some();
            Expr::block(
                members
                    .into_iter()
                    .map(|(label, member)| checker.visit_member(label.as_ref(), member, in_content, visit).discard())
                    .collect(),
                span,
            )
        })
    }

    fn visible_members(&mut self, item: &Value) -> Vec<(Option<Rc<str>>, Value)> {
        let Some(class) = item.ty.class() else {
            return item
                .ty
                .members()
                .iter()
                .enumerate()
                .map(|(index, member)| (member.label.clone(), self.part(item.clone(), index)))
                .collect();
        };
        let slots = if self.class(class.id).is_library { Vec::new() } else { self.all_slots(&item.ty) };
        let public = slots.into_iter().filter(|(.., slot)| slot.access == ast::Access::Public && !slot.is_hidden());
        public.map(|(owner, index, slot)| (slot.member.label, self.slot(item.clone(), &owner, index))).collect()
    }

    /// An unlabelled group in a class's content, like a labelled alternative anywhere, is not a member but holds some.
    fn visit_member(
        &mut self,
        label: Option<&Rc<str>>,
        member: Value,
        in_content: bool,
        visit: VisitMember<'_, 'a>,
    ) -> Expr {
        let is_choice = matches!(member.ty.element(), Ty::Either(_));
        let is_group = |ty: &Ty| match ty.element() {
            Ty::Tuple(members) if is_choice && members.len() == 1 => members[0].label.is_some() || in_content,
            other => in_content && matches!(other, Ty::Tuple(_) | Ty::All(_)),
        };
        if label.is_some() || !member.ty.element().alternatives().iter().any(is_group) {
            return self.using_value(member, |checker, member| visit(checker, label, member));
        }
        self.each_item(member, &mut |checker, item| {
            if is_group(&item.ty) { checker.each_member(item, in_content, visit) } else { visit(checker, None, item) }
        })
    }
}
