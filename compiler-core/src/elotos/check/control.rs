//! `if`, `let`, `raise` and `trap`.

use super::matches::Subjects;
use super::patterns::Binders;
use super::{Checker, Role, Want};
use crate::diagnostic::Diagnostic;
use crate::elotos::matching::Construct;
use crate::elotos::syntax::ast::{Name, Term};
use crate::elotos::typed::{Arm, ExceptionId, Expr, ExprKind, Match, OperationId, TypeId};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn conditional(
        &mut self,
        branches: &[(Term, Term)],
        otherwise: Option<&Term>,
        span: Span,
        want: Want,
    ) -> Expr {
        let ty = self.outcome(want);
        if let ([(condition, then)], Some(otherwise)) = (branches, otherwise) {
            let parts = [self.expression(condition, TypeId::BOOL), self.term(then, want), self.term(otherwise, want)];
            return Expr::new(ExprKind::If(Box::new(parts)), ty, span);
        }
        // As a `case`, hundreds of `elsif`s stay flat.
        let mut subjects = Subjects::default();
        let mut arms = Vec::new();
        for (condition, body) in branches {
            let test = subjects.condition(self.expression(condition, TypeId::BOOL));
            arms.push(Arm { test, span: condition.span, body: self.term(body, want) });
        }
        arms.extend(otherwise.map(|body| Arm {
            test: Match::All(Vec::new()),
            span: body.span,
            body: self.term(body, want),
        }));
        self.decide(subjects.values, arms, Some(Construct::If), ty, span)
    }

    pub(super) fn local_binding(&mut self, bindings: &[(Term, Term)], body: &Term, span: Span, want: Want) -> Expr {
        let mut binders = Binders::default();
        let mut steps = Vec::new();
        for (pattern, value) in bindings {
            let readings = self.readings(pattern, Role::Pattern).meet(&self.readings(value, Role::Expression));
            let ty = self.choose(&readings, value.span);
            let value = self.expression(value, ty);
            let checked = self.pattern(pattern, ty, &mut binders);
            self.destructure(value, vec![(checked, ty, pattern.span)], &mut steps);
        }
        let body = self.with_bindings(binders.bindings(), |checker| checker.term(body, want));
        self.sequence(steps, body, span)
    }

    pub(super) fn raise(&mut self, name: &Name, span: Span, want: Want) -> Expr {
        let Some(exception) = self.exception_named(name) else { return Expr::error(span) };
        self.check_escape(exception, span, None);
        Expr::new(ExprKind::Raise(exception), self.outcome(want), span)
    }

    pub(super) fn trap(&mut self, body: &Term, handlers: &[(Name, Term)], span: Span, want: Want) -> Expr {
        let exceptions: Vec<_> = handlers.iter().map(|(name, _)| self.exception_named(name)).collect();
        let outer = self.frame.allowed.len();
        self.frame.allowed.extend(exceptions.iter().flatten());
        let handled = self.frame.allowed.len();
        let body = self.term(body, want);
        self.frame.allowed.drain(outer..handled);
        let mut checked = Vec::new();
        for (index, (name, handler)) in handlers.iter().enumerate() {
            if let Some((first, _)) = handlers[..index].iter().find(|(other, _)| other.key == name.key) {
                let warning = Diagnostic::warning("unreachable-arm", name.span, "this handler is unreachable");
                self.report(warning.related(first.span, format!("`{}` is handled here first", name.text)));
            }
            let handler = self.term(handler, want);
            checked.extend(exceptions[index].map(|exception| (exception, handler)));
        }
        Expr::new(ExprKind::Trap(Box::new(body), checked), self.outcome(want), span)
    }

    pub(super) fn check_escape(&mut self, exception: ExceptionId, span: Span, callee: Option<OperationId>) {
        let Some(id) = self.frame.function else { return };
        if exception.is_predefined() || self.frame.allowed.contains(&exception) {
            return;
        }
        let (function, name, header) = (&self.module[id], &self.module[exception].name, self.frame.header);
        let message = format!("`{name}` can escape from `{}`, which does not list it after `raises`", function.name);
        let label = match callee {
            Some(callee) => format!("`{}` raises `{name}`", self.module[callee].name),
            None => "raised here".into(),
        };
        let addition = if function.raises.is_empty() { format!(" raises {name}") } else { format!(", {name}") };
        let error = Diagnostic::error("undeclared-raise", span, message)
            .label(label)
            .hint(format!("add `{name}` to the `raises` list, or handle it with `trap`"))
            .fix(format!("Declare that it raises {name}"), Span { start: header.end, ..header }, addition);
        self.report(error);
        // Once for each function is enough.
        self.frame.allowed.push(exception);
    }
}
