//! The instructions that end a function and bind its `out` parameters (I1 and I8).

use super::overloads::Choice;
use super::patterns::Binders;
use super::{Checker, Want, listed};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Name, Term};
use crate::elotos::typed::{Expr, ExprKind, Parameter, Pattern, Placed, TypeId};
use crate::source::Span;

impl Checker<'_> {
    /// Whether the term in this place must bind `out` parameters.
    pub(super) fn gives_outputs(&self, want: Want) -> bool {
        want.is_tail && self.frame.function.is_some_and(|id| self.module[id].has_outputs())
    }

    /// The type of a `case`, an `if` or a `trap` in this place.
    pub(super) fn outcome(&self, want: Want) -> TypeId {
        if self.gives_outputs(want) { TypeId::RESULTS } else { want.ty }
    }

    /// With their positions among the function's results.
    fn outputs(&self) -> Vec<(usize, Parameter)> {
        let Some(id) = self.frame.function else { return Vec::new() };
        (usize::from(self.module[id].result != TypeId::VOID)..).zip(self.module[id].outputs().cloned()).collect()
    }

    #[cold]
    pub(super) fn unbound_outputs(&mut self, span: Span) -> Expr {
        self.check_all_bound(&[], span);
        Expr::error(span)
    }

    fn check_all_bound(&mut self, bound: &[(usize, Expr)], span: Span) {
        let mut unbound = self.outputs();
        unbound.retain(|(position, _)| bound.iter().all(|(other, _)| other != position));
        if let Some((_, first)) = unbound.first() {
            let names = listed(unbound.iter().map(|(_, parameter)| &parameter.name), "and");
            let error = Diagnostic::error("out-unbound", span, format!("this path returns without binding {names}"))
                .related(first.span, "an `out` parameter must be bound on every path")
                .hint(format!("end it with `return … with {} := …`", first.name));
            self.report(error);
        }
    }

    fn output_named(&mut self, name: &Name) -> Option<(usize, TypeId)> {
        let outputs = self.outputs();
        self.offer_parameters(name.span, outputs.iter().map(|(_, parameter)| parameter));
        if let Some((position, parameter)) = outputs.iter().find(|(_, parameter)| parameter.key == name.key) {
            self.note_parameter(name.span, parameter);
            return Some((*position, parameter.ty));
        }
        let message = format!("`{}` is not an `out` parameter of this function", name.text);
        let names = outputs.iter().map(|(_, parameter)| &*parameter.name);
        self.report(Diagnostic::error("unknown-out", name.span, message).suggest(name.span, &name.text, names));
        None
    }

    pub(super) fn return_instruction(
        &mut self,
        value: Option<&Term>,
        outs: &[(Name, Term)],
        span: Span,
        want: Want,
    ) -> Expr {
        if !want.is_tail {
            let error =
                Diagnostic::error("misplaced-return", span, "`return` is an instruction, and this is an expression")
                    .hint("`return` stands only where the function ends; here, write the value alone");
            self.report(error);
            return Expr::error(span);
        }
        let mut results = Placed::new();
        match value {
            Some(value) => results.push((0, self.expression(value, want.ty))),
            None => self.expect_type(TypeId::VOID, want.ty, span),
        }
        let errors = self.errors;
        self.check_distinct(outs.iter().map(|(name, _)| name), "bound");
        for (name, value) in outs {
            let (position, ty) = self.output_named(name).unwrap_or((0, TypeId::ERROR));
            results.push((position, self.expression(value, ty)));
        }
        if self.errors == errors {
            self.check_all_bound(&results, span);
        }
        self.results(results, span, want)
    }

    fn results(&self, mut results: Placed, span: Span, want: Want) -> Expr {
        if self.gives_outputs(want) {
            return Expr::new(ExprKind::Results(results), TypeId::RESULTS, span);
        }
        results.pop().map_or_else(|| Expr::error(span), |(_, only)| only)
    }

    /// A call whose patterns bind exactly the caller's `out` parameters.
    pub(super) fn call_instruction(
        &mut self,
        application: &Application,
        choice: &Choice,
        span: Span,
        want: Want,
    ) -> Expr {
        let errors = self.errors;
        let mut binders = Binders::default();
        let mut invocation = self.invoke(application, choice, span, &mut binders);
        let result = invocation.call.ty;
        self.expect_type(result, want.ty, span);
        let mut results = Placed::new();
        if result != TypeId::VOID {
            let variable = self.new_variable("", span, result);
            invocation.patterns.insert(0, (Pattern::Bind(variable), result, span));
            results.push((0, self.read(variable, span)));
        }
        for (name, variable) in binders.visible() {
            self.forget_reference(name.span);
            if let Some((position, ty)) = self.output_named(name) {
                self.expect_type(self.variable(*variable).ty, ty, name.span);
                results.push((position, self.read(*variable, name.span)));
            }
        }
        if self.errors == errors {
            self.check_all_bound(&results, span);
        }
        let mut steps = Vec::new();
        self.destructure(invocation.call, invocation.patterns, &mut steps);
        let results = self.results(results, span, want);
        self.sequence(steps, results, span)
    }
}
