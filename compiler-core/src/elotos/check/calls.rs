//! Applications of constructors and functions (E3 to E7, I2 and I8).

use super::overloads::Choice;
use super::patterns::Binders;
use super::{Checker, Role, Want};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Term, TermKind};
use crate::elotos::typed::{Constant, Expr, ExprKind, OperationId, OperationKind, Pattern, Step, TypeId, VariableId};
use crate::source::Span;

/// A call whose results go to patterns.
pub struct Invocation {
    pub call: Expr,
    /// One for each result.
    pub patterns: Vec<(Pattern, TypeId, Span)>,
}

impl Checker<'_> {
    pub(super) fn application(&mut self, application: &Application, span: Span, want: Want) -> Expr {
        let role = if want.is_tail { Role::Tail } else { Role::Expression };
        let Some(choice) = self.select(application, span, role, want.ty) else {
            self.salvage(application, &mut Binders::default(), role);
            return Expr::error(span);
        };
        if self.module[choice.id].has_outputs() {
            return self.call_instruction(application, &choice, span, want);
        }
        let applied = self.apply(application, &choice, span);
        if self.gives_outputs(want) {
            return self.unbound_outputs(span);
        }
        self.expect_type(applied.ty, want.ty, span);
        applied
    }

    /// Checks the `in` arguments. A constructor's are evaluated as written, and a function's in declaration order.
    fn apply(&mut self, application: &Application, choice: &Choice, span: Span) -> Expr {
        let id = choice.id;
        let mut arguments = Vec::with_capacity(choice.positions.len());
        for (argument, &position) in application.arguments.iter().zip(&choice.positions) {
            let parameter = &self.module[id].parameters[position];
            if !parameter.is_out {
                arguments.push((position, self.expression(&argument.value, parameter.ty)));
            }
        }
        for exception in self.module[id].raises.clone() {
            self.check_escape(exception, application.name.span, Some(id));
        }
        let in_order = |mut arguments: Vec<(usize, Expr)>| {
            arguments.sort_by_key(|(position, _)| *position);
            arguments.into_iter().map(|(_, argument)| argument).collect()
        };
        let kind = match self.module[id].kind {
            OperationKind::Constructor => ExprKind::Construct(id, arguments),
            OperationKind::Truth(value) => ExprKind::Constant(Constant::Bool(value)),
            OperationKind::Primitive(primitive) => ExprKind::Primitive(primitive, in_order(arguments)),
            OperationKind::Function | OperationKind::Broken => ExprKind::Call(id, in_order(arguments)),
        };
        Expr::new(kind, self.module[id].result, span)
    }

    /// Goes through the arguments of an application that means nothing, for their own errors and their variables.
    #[cold]
    pub(super) fn salvage(&mut self, application: &Application, binders: &mut Binders, role: Role) {
        for argument in &application.arguments {
            if role == Role::Pattern || has_pattern_syntax(&argument.value) {
                self.pattern(&argument.value, TypeId::ERROR, binders);
            } else {
                self.expression(&argument.value, TypeId::ERROR);
            }
        }
    }

    /// Leaves the pattern for the result itself to the caller.
    pub(super) fn invoke(
        &mut self,
        application: &Application,
        choice: &Choice,
        span: Span,
        binders: &mut Binders,
    ) -> Invocation {
        let call = self.apply(application, choice, span);
        let mut outputs: Vec<_> = choice.positions.iter().copied().zip(&application.arguments).collect();
        outputs.retain(|&(position, _)| self.module[choice.id].parameters[position].is_out);
        outputs.sort_by_key(|(position, _)| *position);
        let mut patterns = Vec::new();
        for (position, argument) in outputs {
            let ty = self.module[choice.id].parameters[position].ty;
            patterns.push((self.pattern(&argument.value, ty, binders), ty, argument.value.span));
        }
        Invocation { call, patterns }
    }

    pub(super) fn evaluation(&mut self, calls: &[(Option<Term>, Term)], body: &Term, span: Span, want: Want) -> Expr {
        let mut binders = Binders::default();
        let mut steps = Vec::new();
        for (pattern, call) in calls {
            self.evaluate_call(pattern.as_ref(), call, &mut binders, &mut steps);
        }
        let body = self.with_bindings(binders.bindings(), |checker| checker.term(body, want));
        self.sequence(steps, body, span)
    }

    fn evaluate_call(&mut self, pattern: Option<&Term>, call: &Term, binders: &mut Binders, steps: &mut Vec<Step>) {
        let mut readings = self.readings(call, Role::Call);
        if let Some(pattern) = pattern {
            readings = readings.meet(&self.readings(pattern, Role::Pattern));
        }
        let mut invocation = None;
        match &call.kind {
            TermKind::Apply(application) => {
                let ty = self.choose(&readings, call.span);
                match self.select(application, call.span, Role::Call, ty) {
                    Some(choice) => invocation = Some(self.invoke(application, &choice, call.span, binders)),
                    None => self.salvage(application, binders, Role::Call),
                }
            }
            TermKind::Error => self.offer_operations(call.span, Role::Call),
            _ => {
                let error = Diagnostic::error("not-a-call", call.span, "`eval` needs a call of a function here");
                self.report(error.hint("bind any other value with `let`"));
            }
        }
        let mut result = invocation.as_ref().map_or(TypeId::ERROR, |invocation| invocation.call.ty);
        if let Some(pattern) = pattern.filter(|_| result == TypeId::VOID) {
            let error = Diagnostic::error("no-result", pattern.span, "the function has no result for this pattern");
            self.report(error.fix("Remove it", Span { end: call.span.start, ..pattern.span }, ""));
            result = TypeId::ERROR;
        }
        let matched = pattern.map(|pattern| (self.pattern(pattern, result, binders), result, pattern.span));
        if let Some(mut invocation) = invocation {
            if result != TypeId::VOID {
                invocation.patterns.insert(0, matched.unwrap_or((Pattern::Any, result, call.span)));
            }
            self.destructure(invocation.call, invocation.patterns, steps);
        }
    }

    /// Runs `steps` and then `body`. A call whose results are only passed on stays a tail call.
    pub(super) fn sequence(&mut self, mut steps: Vec<Step>, body: Expr, span: Span) -> Expr {
        let ty = body.ty;
        let body = match body.kind {
            ExprKind::Sequence(more, last) => {
                steps.extend(more);
                *last
            }
            _ => match steps.last().and_then(|last| forwarded(last, &body)) {
                Some((id, positions)) => self.forward(id, steps.pop().map(|last| last.value), positions, ty),
                None => body,
            },
        };
        if steps.is_empty() { body } else { Expr::new(ExprKind::Sequence(steps, Box::new(body)), ty, span) }
    }

    fn forward(&self, id: OperationId, call: Option<Expr>, positions: Vec<usize>, ty: TypeId) -> Expr {
        match call {
            Some(Expr { kind: ExprKind::Call(_, arguments), span, .. }) if self.module[id].has_outputs() => {
                Expr::new(ExprKind::Forward(id, arguments, positions), ty, span)
            }
            Some(call) if ty != TypeId::RESULTS => call,
            Some(call) => {
                let span = call.span;
                Expr::new(ExprKind::Results(vec![(0, call)]), ty, span)
            }
            None => Expr::error(Span::GENERATED),
        }
    }
}

/// If `body` is nothing but results of the call in `step`, their positions.
fn forwarded(step: &Step, body: &Expr) -> Option<(OperationId, Vec<usize>)> {
    let ExprKind::Call(id, _) = step.value.kind else { return None };
    let position = |value: &Expr| match value.kind {
        ExprKind::Variable(read) => step.variables.iter().position(|&set: &VariableId| set == read),
        _ => None,
    };
    let ExprKind::Results(results) = &body.kind else { return Some((id, vec![position(body)?])) };
    let mut results: Vec<_> = results.iter().collect();
    results.sort_by_key(|(place, _)| *place);
    let positions: Vec<_> = results.into_iter().map(|(_, value)| position(value)).collect::<Option<_>>()?;
    let is_distinct = positions.iter().enumerate().all(|(index, position)| !positions[..index].contains(position));
    is_distinct.then_some((id, positions))
}

fn has_pattern_syntax(term: &Term) -> bool {
    match &term.kind {
        TermKind::Binder(..) | TermKind::Any(_) => true,
        TermKind::Apply(application) if application.rest.is_some() => true,
        TermKind::Apply(_) | TermKind::Of(..) => term.kind.children().into_iter().any(has_pattern_syntax),
        _ => false,
    }
}
