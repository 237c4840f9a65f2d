//! Call expressions: finds what the callee means, and plans the call with any lifting that it needs.

use super::{Candidate, Operand, Receiver, has_error};
use crate::xen::check::declare::{Code, Method, Parameter, Site};
use crate::xen::check::expr::{Meaning, Qualifier};
use crate::xen::check::lift::{Goal, How, Search};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn call(
        &mut self,
        callee: &ast::Expr,
        arguments: &[ast::Argument],
        expected: Option<&Ty>,
        span: Span,
    ) -> Value {
        let site = CallSite { arguments, span };
        match &callee.kind {
            ast::ExprKind::Name(name, written) => self.call_name(name, written, site, expected),
            ast::ExprKind::Member { target, name, type_arguments } => {
                let explicit = self.type_arguments(type_arguments);
                match self.qualifier(target, name) {
                    Some(Qualifier::Type(ty)) => self.call_static(&ty, name, &explicit, site),
                    Some(Qualifier::Namespace) => self.call_name(name, type_arguments, site, expected),
                    None => self.call_member(target, name, &explicit, site),
                }
            }
            _ => {
                let (callee, operands) = (self.operand_value(callee), self.operands(arguments));
                self.call_value(callee, operands, span)
            }
        }
    }

    pub fn type_arguments(&mut self, written: &[ast::Type]) -> Vec<Ty> {
        written.iter().map(|ty| self.written_type(ty)).collect()
    }

    /// The nearest meaning of the name that accepts the arguments wins.
    fn call_name(&mut self, name: &ast::Name, written: &[ast::Type], site: CallSite, expected: Option<&Ty>) -> Value {
        self.offer_names(name);
        let meanings = self.callable_meanings(name);
        if meanings.is_empty() {
            if let Some(value) = self.built_in_call(name, written, site.arguments, expected, site.span) {
                return value;
            }
            let (callee, operands) = (self.name(name, &[], None), self.operands(site.arguments));
            return self.call_value(callee, operands, site.span);
        }
        let (explicit, mut operands) = (self.type_arguments(written), self.operands(site.arguments));
        let mut meanings = meanings.into_iter().peekable();
        let mut nearest = None;
        while let Some(meaning) = meanings.next() {
            let Meaning::Functions(candidates) = meaning else {
                return match meaning {
                    Meaning::MemberOf(variable) => {
                        let receiver = self.read_variable(variable, name.span).into();
                        self.call_on(receiver, None, name, &explicit, operands, site)
                    }
                    other => {
                        let callee = self.meaning_value(other, name, None);
                        self.call_value(callee, operands, site.span)
                    }
                };
            };
            if let Some(value) = self.call_by_result(&candidates, name, &mut operands, expected, site) {
                return value;
            }
            let is_last = meanings.peek().is_none() && nearest.is_none();
            if is_last || self.plan(&mut Search::new(Goal::Function(&candidates, &explicit)), &operands).is_some() {
                return self.call_functions(&candidates, name, &explicit, operands, site);
            }
            nearest.get_or_insert(candidates);
        }
        self.call_functions(&nearest.unwrap_or_default(), name, &explicit, operands, site)
    }

    fn call_static(&mut self, ty: &Ty, name: &ast::Name, explicit: &[Ty], site: CallSite) -> Value {
        self.offer_statics(ty, name);
        let mut candidates = self.method_candidates(ty, &name.text);
        candidates.retain(|candidate| candidate.method.modifiers.is_static && self.may_name(&name.text));
        if candidates.is_empty() {
            let (callee, operands) = (self.static_member(ty, name, None), self.operands(site.arguments));
            return self.call_value(callee, operands, site.span);
        }
        let operands = self.operands(site.arguments);
        self.call_functions(&candidates, name, explicit, operands, site)
    }

    pub fn call_functions(
        &mut self,
        candidates: &[Candidate],
        name: &ast::Name,
        explicit: &[Ty],
        operands: Vec<Operand>,
        site: CallSite,
    ) -> Value {
        self.offer_overloads(candidates, name.span, site);
        match self
            .plan(&mut Search::new(Goal::Function(candidates, explicit)), &operands)
            .filter(|_| !has_error(&operands))
        {
            Some(plan) => self.follow_plan(&plan, operands, name.span, site.span),
            None => self.report_unfit(candidates, explicit, &operands, name.span),
        }
    }

    fn call_member(&mut self, target: &ast::Expr, name: &ast::Name, explicit: &[Ty], site: CallSite) -> Value {
        let receiver = self.receiver(target);
        let operands = self.operands(site.arguments);
        self.call_on(receiver, Some(target), name, explicit, operands, site)
    }

    pub fn call_on<'s>(
        &mut self,
        receiver: Operand<'s>,
        target: Option<&ast::Expr>,
        name: &ast::Name,
        explicit: &[Ty],
        mut operands: Vec<Operand<'s>>,
        site: CallSite,
    ) -> Value {
        let ty = receiver.ty().cloned().unwrap_or(Ty::Error);
        self.offer_members(&ty, name);
        operands.insert(0, receiver);
        if ty.is_error() || name.text.is_empty() {
            return self.abandon(&operands, site.span);
        }
        let mut search = Search::new(Goal::Method(&name.text, explicit));
        let plan = self.plan(&mut search, &operands).filter(|_| !has_error(&operands));
        if let Some((candidates, ..)) = &search.nearest {
            self.offer_overloads(candidates, name.span, site);
        }
        let Some(plan) = plan else {
            if let Some((candidates, first, receiver)) = search.nearest {
                operands[0] = operands[0].retyped(&receiver);
                return self.report_unfit(&candidates, explicit, &operands[first..], name.span);
            }
            self.report_no_member(search, &ty, name, true);
            return self.abandon(&operands, site.span);
        };
        // Finding the place checks the target again, which would double the work at each call of a chain.
        let target = target.filter(|target| !matches!(target.kind, ast::ExprKind::Call { .. }));
        if let (How::Method(choice), Some(target)) = (&plan.how, target)
            && self.known_target(&choice.candidate, &ty, false).is_some_and(|known| self.changes_this(&known.method))
            && let Some((steps, place)) = self.single_place(target)
        {
            self.note_plan(&plan, &operands, name.span, site.span);
            let receiver = Receiver { value: self.read(&place), place: Some(place), is_exact: false };
            return self.call_choice(choice, Some(receiver), operands.split_off(1), site.span).after(steps);
        }
        self.follow_plan(&plan, operands, name.span, site.span)
    }

    /// Calls a delegate, or each delegate in a structure.
    pub fn call_value<'s>(&mut self, callee: Value, mut operands: Vec<Operand<'s>>, span: Span) -> Value {
        let (ty, callee_span) = (callee.ty.clone(), callee.span());
        operands.insert(0, callee.into());
        let mut search = Search::new(Goal::Apply);
        match (self.plan(&mut search, &operands), search.nearest) {
            _ if has_error(&operands) => self.abandon(&operands, span),
            (Some(plan), _) => self.follow_plan(&plan, operands, Span::GENERATED, span),
            (None, Some((candidates, _, delegate))) => {
                operands[0] = operands[0].retyped(&delegate);
                self.report_unfit(&candidates, &[], &operands, span)
            }
            (None, None) => {
                self.report(Diagnostic::error(
                    "not-callable",
                    callee_span,
                    format!("{} is not a function", ty.brief()),
                ));
                self.abandon(&operands, span)
            }
        }
    }

    /// Invoking a delegate, as a function whose first parameter is the delegate.
    pub fn delegate_candidate(&mut self, ty: &Ty) -> Option<Candidate> {
        let Ty::Delegate(delegate) = ty else { return None };
        let result = delegate.result.clone();
        let apply = move |checker: &mut Checker, mut values: Vec<Value>, span| {
            let callee = checker.dereference(values.remove(0));
            Expr::op(
                Op::Apply,
                [callee].into_iter().chain(values).map(|value| value.code).collect(),
                checker.lower(&result),
                span,
            )
        };
        let own = delegate.parameters.iter().enumerate().map(|(index, (passing, ty))| Parameter {
            passing: *passing,
            ..Parameter::plain(&format!("arg{}", index + 1), ty.clone())
        });
        let parameters = [Parameter::plain("", ty.clone())].into_iter().chain(own).collect();
        let (name, modifiers) = (
            ast::Name { text: "delegate".into(), span: Span::GENERATED },
            ast::Modifiers { is_static: true, ..Default::default() },
        );
        let method = self.new_method(&name, modifiers, Site::default(), Code::Native(Rc::new(apply)));
        Some(Candidate {
            method: Rc::new(Method { parameters, result: delegate.result.clone(), ..method }),
            owner: None,
        })
    }
}

#[derive(Clone, Copy)]
pub struct CallSite<'s> {
    pub arguments: &'s [ast::Argument],
    pub span: Span,
}
