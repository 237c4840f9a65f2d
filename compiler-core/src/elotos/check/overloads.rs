//! Chooses the constructor or function that an application means.

use super::readings::{Cost, TAINT};
use super::{Checker, Role};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Name};
use crate::elotos::typed::{Operation, OperationId, OperationKind, TypeId};
use crate::source::Span;

pub struct Choice {
    pub id: OperationId,
    /// The parameter that each argument is for.
    pub positions: Vec<usize>,
}

/// Why the arguments cannot be paired with an operation's parameters, whatever their types.
pub enum Misfit<'t> {
    Role,
    Count,
    Label(&'t Name),
    Missing(Vec<usize>),
}

pub fn pair_up<'t>(operation: &Operation, application: &'t Application, role: Role) -> Result<Vec<usize>, Misfit<'t>> {
    let suits_role = match role {
        Role::Expression => !operation.has_outputs(),
        Role::Pattern => operation.is_constructor(),
        Role::Call => !operation.is_constructor(),
        Role::Tail => true,
    };
    if !suits_role {
        return Err(Misfit::Role);
    }
    let mut positions = Vec::with_capacity(application.arguments.len());
    for (index, argument) in application.arguments.iter().enumerate() {
        positions.push(match &argument.label {
            Some(label) => operation.position_of(&label.key).ok_or(Misfit::Label(label))?,
            None => index,
        });
    }
    let (given, needed) = (positions.len(), operation.parameters.len());
    if given == needed || (given < needed && application.rest.is_some()) {
        Ok(positions)
    } else if given < needed && application.arguments.first().is_some_and(|first| first.label.is_some()) {
        Err(Misfit::Missing((0..needed).filter(|position| !positions.contains(position)).collect()))
    } else {
        Err(Misfit::Count)
    }
}

impl Checker<'_> {
    pub(super) fn overloads(&self, name: &Name) -> Vec<OperationId> {
        self.operations.get(&name.key).cloned().unwrap_or_default()
    }

    /// The operations that accept the arguments. None, if one of the name is broken.
    pub(super) fn viable(&mut self, application: &Application, role: Role) -> Vec<(OperationId, Cost)> {
        let mut viable = Vec::new();
        'overloads: for id in self.overloads(&application.name) {
            if self.module[id].kind == OperationKind::Broken {
                return Vec::new();
            }
            let Ok(positions) = pair_up(&self.module[id], application, role) else { continue };
            let mut total: Cost = 0;
            for (argument, position) in application.arguments.iter().zip(positions) {
                let parameter = &self.module[id].parameters[position];
                let (ty, is_pattern) = (parameter.ty, parameter.is_out || role == Role::Pattern);
                let readings =
                    self.readings(&argument.value, if is_pattern { Role::Pattern } else { Role::Expression });
                let Some(cost) = readings.cost(ty) else { continue 'overloads };
                total = total.saturating_add(cost);
            }
            viable.push((id, total));
        }
        viable
    }

    /// The choice may still have arguments of the wrong type, which checking them then shows.
    pub(super) fn select(
        &mut self,
        application: &Application,
        span: Span,
        role: Role,
        expected: TypeId,
    ) -> Option<Choice> {
        self.offer_operations(application.name.span, role);
        self.note_call(application);
        let id = if self.check_labels(application, role) {
            self.best_overload(application, span, role, expected)
        } else {
            None
        };
        let positions = pair_up(&self.module[id?], application, role).ok()?;
        self.note_application(application, id?, &positions);
        Some(Choice { id: id?, positions })
    }

    fn check_labels(&mut self, application: &Application, role: Role) -> bool {
        if let Some(rest) = application.rest.filter(|_| role != Role::Pattern) {
            let error = Diagnostic::error("misplaced-pattern", rest, "`...` belongs only in a constructor pattern");
            self.report(error.hint("give every argument"));
            return false;
        }
        let arguments = &application.arguments;
        if let Some(odd) = arguments.iter().find(|argument| argument.label.is_some() != arguments[0].label.is_some()) {
            let error =
                Diagnostic::error("mixed-arguments", odd.value.span, "only some of these arguments have labels");
            self.report(error.hint("label all of them or none"));
            return false;
        }
        self.check_distinct(arguments.iter().filter_map(|argument| argument.label.as_ref()), "given")
    }

    fn best_overload(
        &mut self,
        application: &Application,
        span: Span,
        role: Role,
        expected: TypeId,
    ) -> Option<OperationId> {
        let viable = self.viable(application, role);
        let fitting = viable.iter().filter(|(id, _)| self.module[*id].result.agrees_with(expected));
        let Some(least) = fitting.clone().map(|(_, cost)| *cost).min() else {
            return self.explain(application, span, role, expected, &viable);
        };
        let best: Vec<_> = fitting.filter(|(_, cost)| *cost == least).map(|(id, _)| *id).collect();
        if best.len() > 1 && least < TAINT && expected != TypeId::ERROR {
            let name = &application.name;
            let error = Diagnostic::error("ambiguous", name.span, format!("this use of `{}` is ambiguous", name.text))
                .label(format!("{} declarations fit", best.len()))
                .hint("settle the type of an argument with `of`, or label the arguments");
            self.report(self.with_candidates(error, &best));
        }
        Some(best[0])
    }
}
