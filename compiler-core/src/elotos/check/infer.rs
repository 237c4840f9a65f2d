//! The upward pass. It visits a term at most once in each role, and only the parts that decide its type.

use super::names::{Binding, Meaning};
use super::readings::Readings;
use super::{Checker, Role};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Connective, Literal, Name, Term, TermKind};
use crate::elotos::typed::TypeId;
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn readings(&mut self, term: &Term, role: Role) -> Readings {
        if let Some(known) = self.frame.readings.get(&(term.id, role)) {
            return known.clone();
        }
        let readings = match (&term.kind, role) {
            (TermKind::Literal(literal), _) => literal_readings(literal),
            (TermKind::Of(_, ty), _) => self.readings_named(ty),
            (TermKind::Apply(application), _) => self.application_readings(application, role),
            (TermKind::Binder(_, ty), Role::Pattern) => self.readings_named(ty),
            (TermKind::Any(Some(ty)), Role::Pattern) => self.readings_named(ty),
            (_, Role::Pattern) => Readings::broken(),
            (kind, _) => self.compound_readings(kind),
        };
        self.frame.readings.insert((term.id, role), readings.clone());
        readings
    }

    fn readings_named(&self, ty: &Name) -> Readings {
        Readings::exactly(self.types.get(&ty.key).map_or(TypeId::ERROR, |found| found.ty))
    }

    fn application_readings(&mut self, application: &Application, role: Role) -> Readings {
        match self.variable_named(application).filter(|_| role == Role::Expression) {
            Some(Meaning::Variable(id)) => Readings::exactly(self.variable(*id).ty),
            Some(Meaning::Pending(readings)) => readings.clone(),
            Some(Meaning::Output(_)) => Readings::broken(),
            None => {
                let viable = self.viable(application, role);
                Readings::of(viable.into_iter().map(|(id, cost)| (self.module[id].result, cost)).collect())
            }
        }
    }

    fn compound_readings(&mut self, kind: &TermKind) -> Readings {
        match kind {
            TermKind::Binary(..) => Readings::exactly(TypeId::BOOL),
            TermKind::Raise(_) => Readings::anything(),
            TermKind::Case(case) => case.arms.iter().fold(Readings::anything(), |so_far, arm| {
                let matched = arm.heads.first().into_iter();
                so_far.meet(&self.readings_under(matched, &arm.body))
            }),
            TermKind::If(branches, otherwise) => {
                self.common_readings(branches.iter().map(|(_, body)| body).chain(otherwise.as_deref()))
            }
            TermKind::Trap(..) => self.common_readings(kind.children()),
            TermKind::Let(bindings, body) => self.readings_under(bindings.iter().map(|(pattern, _)| pattern), body),
            TermKind::Eval(calls, body) => {
                self.readings_under(calls.iter().flat_map(|(pattern, call)| pattern.iter().chain([call])), body)
            }
            TermKind::Select(subject, field) => {
                let subjects = self.readings(subject, Role::Expression);
                let field_type = |(ty, cost)| Some((self.module.field(ty, &field.key)?.ty, cost));
                Readings::of(subjects.iter().filter_map(field_type).collect())
            }
            TermKind::Update(subject, fields) => self.update_readings(subject, fields),
            _ => Readings::broken(),
        }
    }

    fn common_readings<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Readings {
        terms.into_iter().fold(Readings::anything(), |so_far, term| so_far.meet(&self.readings(term, Role::Expression)))
    }

    /// Of `body`, with the variables of some patterns or matches in scope.
    fn readings_under<'t>(&mut self, binders: impl Iterator<Item = &'t Term>, body: &Term) -> Readings {
        let mut pending: Vec<_> = binders.collect();
        let mut bindings = Vec::new();
        while let Some(term) = pending.pop() {
            match &term.kind {
                TermKind::Binder(name, ty) => {
                    bindings
                        .push(Binding { key: name.key.clone(), meaning: Meaning::Pending(self.readings_named(ty)) });
                }
                TermKind::Binary(Connective::Matches, _, pattern) => pending.push(pattern),
                TermKind::Binary(Connective::When | Connective::Or, left, _) | TermKind::Of(left, _) => {
                    pending.push(left)
                }
                TermKind::Binary(Connective::And, left, right) => pending.extend([&**left, right]),
                // Only patterns are entered: a match among the arguments of a call binds nothing outside itself.
                TermKind::Apply(_) => {
                    pending.extend(
                        term.kind.children().into_iter().filter(|child| !matches!(child.kind, TermKind::Binary(..))),
                    );
                }
                _ => {}
            }
        }
        self.with_bindings(bindings, |checker| checker.readings(body, Role::Expression))
    }

    /// While the subject's type is open, an old value may have the field's type in any of its readings.
    fn update_readings(&mut self, subject: &Term, fields: &[(Name, Term)]) -> Readings {
        let mut subjects: Vec<_> = self.readings(subject, Role::Expression).iter().collect();
        subjects.retain(|&(ty, _)| fields.iter().all(|(name, _)| self.module.field(ty, &name.key).is_some()));
        if subjects.len() < 2 {
            return Readings::of(subjects);
        }
        let field_type = |checker: &Self, ty, name: &Name| {
            checker.module.field(ty, &name.key).map_or(TypeId::ERROR, |field| field.ty)
        };
        let old_value = |(name, _): &(Name, Term)| {
            let types = subjects.iter().map(|&(ty, _)| (field_type(self, ty, name), 0)).collect();
            Binding { key: name.key.clone(), meaning: Meaning::Pending(Readings::of(types)) }
        };
        let values: Vec<_> = self.with_bindings(fields.iter().map(old_value).collect(), |checker| {
            fields.iter().map(|(name, value)| (name, checker.readings(value, Role::Expression))).collect()
        });
        let total = |(ty, cost): (TypeId, u64)| {
            let add = |sum: u64, (name, value): &(&Name, Readings)| {
                Some(sum.saturating_add(value.cost(field_type(self, ty, name))?))
            };
            Some((ty, values.iter().try_fold(cost, add)?))
        };
        Readings::of(subjects.into_iter().filter_map(total).collect())
    }

    /// The one type of a term whose context leaves it open.
    pub(super) fn choose(&mut self, readings: &Readings, span: Span) -> TypeId {
        match readings.best()[..] {
            [only] => only,
            [] if readings.is_tainted() => TypeId::ERROR,
            // It only raises, so any type will do.
            [] => TypeId::BOOL,
            [first, ..] if readings.is_tainted() => first,
            ref several => {
                let names: Vec<_> = several.iter().map(|&ty| self.module[ty].name.clone()).collect();
                let text = self.text(span);
                let is_atom = !text.contains(char::is_whitespace);
                let qualified =
                    if is_atom { format!("{text} of {}", names[0]) } else { format!("({text}) of {}", names[0]) };
                let error = Diagnostic::error("ambiguous", span, "the type of this expression is ambiguous")
                    .label(format!("it could be {}", super::listed(&names, "or")))
                    .hint(format!("choose one with `of`, as in `… of {}`", names[0]))
                    .fix(format!("Add of {}", names[0]), span, qualified);
                self.report(error);
                several[0]
            }
        }
    }
}

pub fn literal_readings(literal: &Literal) -> Readings {
    match literal {
        Literal::Numeral(0..) => Readings::of(vec![(TypeId::NAT, 0), (TypeId::INT, 1), (TypeId::REAL, 2)]),
        Literal::Numeral(_) => Readings::of(vec![(TypeId::INT, 1), (TypeId::REAL, 2)]),
        Literal::Real(_) => Readings::exactly(TypeId::REAL),
        Literal::Char(_) => Readings::exactly(TypeId::CHAR),
        Literal::String(_) => Readings::exactly(TypeId::STRING),
    }
}
