//! What runs before a constructor's body: field initialisers, and the call to another constructor.

use crate::xen::check::call::{Candidate, Receiver};
use crate::xen::check::declare::{CONSTRUCTOR, Code, Method, Slot};
use crate::xen::check::lift::Place;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn constructor_prologue(&mut self, method: &Method, owner: &Ty) -> Expr {
        let call = match &method.code {
            Code::Written(syntax) => match &syntax.kind {
                ast::MethodKind::Constructor(call) => call.as_ref(),
                _ => None,
            },
            _ => None,
        };
        let Some(this) = self.body.this else { return Expr::unit(method.span) };
        let span = call.map_or(method.span, |call| call.span);
        let is_chained = call.is_some_and(|call| !call.to_base);
        let this = self.variable_place(this, span);
        let mut steps = Vec::new();
        if !is_chained {
            steps.extend(self.run_initialisers(&this));
        }
        let Some(target) = (if is_chained { Some(owner.clone()) } else { self.base_of(owner) }) else {
            return Expr::block(steps, span);
        };
        let operands = self.operands(call.map_or(&[], |call| &call.arguments));
        let candidates: Vec<Candidate> = self.candidates_in(&target, CONSTRUCTOR);
        if let Some(choice) = self.choose_or_report(&candidates, &[], &operands, span) {
            if choice.candidate.method.id == method.id {
                self.report(Diagnostic::error("bad-body", span, "this constructor calls itself"));
            }
            let receiver = owner.is_kind(ClassKind::Class).then(|| Receiver::exact(self.read(&this)));
            let made = self.call_choice(&choice, receiver, operands, span).code;
            steps.push(if owner.is_kind(ClassKind::Struct) { self.write(&this, made) } else { made });
        }
        Expr::block(steps, span)
    }

    /// Gives the fields that `object`'s own class declares their initial values.
    pub fn run_initialisers(&mut self, object: &Place) -> Vec<Expr> {
        let slots = self.own_slots(&object.ty).into_iter().enumerate();
        let initialise = |(index, slot): (usize, Slot)| {
            let value = self.initial_value(&object.ty, &slot)?;
            let place = self.slot_place(object.clone(), &object.ty, index);
            Some(self.write(&place, value))
        };
        slots.filter_map(initialise).collect()
    }

    /// The code of a field's initialiser. It sees only its class, so it is a function of its own.
    pub fn initial_value(&mut self, owner: &Ty, slot: &Slot) -> Option<Expr> {
        let ast::Expr { span, kind } = slot.initial.expression()?;
        if let ast::ExprKind::Literal(literal) = kind {
            let value = self.literal(literal, *span);
            return Some(self.coerce(value, &slot.member.ty).code);
        }
        let (owner, span) = (self.concrete(owner), *span);
        let name = format!("{owner}.{}", slot.member.label.as_deref().unwrap_or_default());
        let key = format!("{name} at {}", span.start);
        let (types, ty) = ([owner.clone()], slot.member.ty.clone());
        let value = self.call_generated(&key, &types, Vec::new(), &ty, span, move |checker, _| {
            let Some((id, substitution)) = checker.class_of(&owner) else { return Expr::unreachable(span) };
            (checker.body.site, checker.body.substitution) = (checker.site_of(id), substitution);
            (checker.body.function.name, checker.body.function.span) = (name.into(), span);
            checker.check_initialiser(id, span).unwrap_or_else(|| Expr::unreachable(span))
        });
        Some(value.code)
    }

    /// Checks the initialiser at `span`, against its field's type as the class itself sees it.
    fn check_initialiser(&mut self, id: ClassId, span: Span) -> Option<Expr> {
        let members = self.members(id);
        let slot =
            members.storage().find(|slot| slot.initial.expression().is_some_and(|syntax| syntax.span == span))?;
        let syntax = slot.initial.expression()?;
        Some(
            self.with_fuel(span, |checker| {
                checker.with_hoisting(|checker| checker.expr_to(syntax, &slot.member.ty).code)
            }),
        )
    }

    pub fn survey_initialisers(&mut self, id: ClassId) {
        let members = self.members(id);
        for slot in members.storage() {
            if let Some(syntax) = slot.initial.expression() {
                self.in_new_body(self.site_of(id), |checker| checker.check_initialiser(id, syntax.span));
            }
        }
    }
}
