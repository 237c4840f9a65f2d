//! Rules P1 to P6, and the variables that patterns bind.

use super::names::{Binding, Meaning};
use super::{Checker, Role};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Connective, Name, Term, TermKind};
use crate::elotos::typed::{Constant, OperationKind, Pattern, TypeId, VariableId};
use crate::source::Span;

/// The variables of one arm, `let` or `eval`.
#[derive(Default)]
pub struct Binders {
    visible: Vec<(Name, VariableId)>,
    /// Those of the alternatives checked so far, which later alternatives share.
    earlier: Vec<(Name, VariableId)>,
}

impl Binders {
    pub fn visible(&self) -> &[(Name, VariableId)] {
        &self.visible
    }

    pub fn bindings(&self) -> Vec<Binding> {
        self.bindings_from(0)
    }

    pub fn bindings_from(&self, start: usize) -> Vec<Binding> {
        let binding =
            |(name, id): &(Name, VariableId)| Binding { key: name.key.clone(), meaning: Meaning::Variable(*id) };
        self.visible[start..].iter().map(binding).collect()
    }
}

impl Checker<'_> {
    pub(super) fn pattern(&mut self, term: &Term, expected: TypeId, binders: &mut Binders) -> Pattern {
        let (pattern, found) = match &term.kind {
            TermKind::Literal(literal) => {
                let (constant, ty) = self.literal(literal, term.span, expected);
                (Pattern::Constant(constant), ty)
            }
            TermKind::Binder(name, ty) => {
                let ty = self.type_named(ty);
                (Pattern::Bind(self.bind(name, ty, binders)), ty)
            }
            TermKind::Any(Some(ty)) => (Pattern::Any, self.type_named(ty)),
            TermKind::Of(inner, ty) => {
                let ty = self.type_named(ty);
                (self.pattern(inner, ty, binders), ty)
            }
            TermKind::Apply(application) => self.construction(application, term.span, expected, binders),
            _ => {
                self.not_a_pattern(term, expected);
                (Pattern::Any, TypeId::ERROR)
            }
        };
        if !found.agrees_with(expected) {
            let (found, expected) = (&self.module[found].name, &self.module[expected].name);
            let message = format!("expected a pattern of type `{expected}`, found one of type `{found}`");
            self.report(
                Diagnostic::error("type-mismatch", term.span, message).label(format!("this matches `{found}`")),
            );
        }
        self.note_typed(term.span, found);
        pattern
    }

    fn construction(
        &mut self,
        application: &Application,
        span: Span,
        expected: TypeId,
        binders: &mut Binders,
    ) -> (Pattern, TypeId) {
        let Some(choice) = self.select(application, span, Role::Pattern, expected) else {
            self.salvage(application, binders, Role::Pattern);
            if application.is_bare_name() && &*application.name.text != "_" {
                // Most likely a variable without its type, which the body goes on to use.
                let guess = self.new_variable(&application.name.text, span, TypeId::ERROR);
                binders.visible.push((application.name.clone(), guess));
            }
            return (Pattern::Any, TypeId::ERROR);
        };
        let mut fields = Vec::new();
        for (argument, &position) in application.arguments.iter().zip(&choice.positions) {
            let ty = self.module[choice.id].parameters[position].ty;
            fields.push((position, self.pattern(&argument.value, ty, binders)));
        }
        let constructor = &self.module[choice.id];
        match constructor.kind {
            OperationKind::Truth(value) => (Pattern::Constant(Constant::Bool(value)), TypeId::BOOL),
            _ => (Pattern::Construct(choice.id, fields), constructor.result),
        }
    }

    #[cold]
    fn not_a_pattern(&mut self, term: &Term, expected: TypeId) {
        let error = Diagnostic::error("not-a-pattern", term.span, "expected a pattern, found an expression");
        let error =
            match term.kind {
                TermKind::Error => {
                    self.errors += 1;
                    return self.offer_operations(term.span, Role::Pattern);
                }
                TermKind::Any(_) => {
                    let ty = self.pattern_type_name(expected);
                    Diagnostic::error("untyped-any", term.span, "`any` needs a type")
                        .hint(format!("write `any {ty}`"))
                        .fix("Add the type", term.span, format!("any {ty}"))
                }
                TermKind::Binary(Connective::Or, ..) => error.hint("the patterns of an arm are separated by `,`"),
                _ => error.hint("bind a variable, and test it after `when`"),
            };
        self.report(error);
    }

    /// For a hint that shows how to write a pattern.
    pub(super) fn pattern_type_name(&self, ty: TypeId) -> &str {
        if ty == TypeId::ERROR { "T" } else { &self.module[ty].name }
    }

    fn bind(&mut self, name: &Name, ty: TypeId, binders: &mut Binders) -> VariableId {
        if let Some((first, _)) = binders.visible.iter().find(|(other, _)| other.key == name.key) {
            let error = Diagnostic::error("duplicate", name.span, format!("`{}` is bound twice", name.text))
                .label("the second time")
                .related(first.span, "the first time")
                .hint("to require equal values, bind two names and compare them after `when`");
            self.report(error);
        }
        let shared = binders.earlier.iter().find(|(other, id)| other.key == name.key && self.variable(*id).ty == ty);
        let id = shared.map(|(_, id)| *id).unwrap_or_else(|| self.new_variable(&name.text, name.span, ty));
        binders.visible.push((name.clone(), id));
        self.note_variable(name.span, id);
        id
    }

    /// Checks alternatives, which must all bind the same names at the same types.
    pub(super) fn alternatives<T>(
        &mut self,
        terms: &[&Term],
        binders: &mut Binders,
        mut check: impl FnMut(&mut Self, &Term, &mut Binders) -> T,
    ) -> Vec<T> {
        let start = binders.visible.len();
        let mut all: Vec<(Name, VariableId)> = Vec::new();
        let mut checked = Vec::new();
        let errors = self.errors;
        for (index, term) in terms.iter().enumerate() {
            checked.push(check(self, term, binders));
            let own = binders.visible.split_off(start);
            if index > 0 && self.errors == errors {
                self.compare_alternatives((&all, terms[0].span), (&own, term.span));
            }
            for binder in own {
                if all.iter().all(|(name, _)| name.key != binder.0.key) {
                    binders.earlier.push(binder.clone());
                    all.push(binder);
                }
            }
        }
        binders.visible.extend(all);
        checked
    }

    fn compare_alternatives(&mut self, first: (&[(Name, VariableId)], Span), second: (&[(Name, VariableId)], Span)) {
        for ((own, _), (others, other_span)) in [(second, first), (first, second)] {
            for (name, id) in own {
                let text = &name.text;
                let error = match others.iter().find(|(other, _)| other.key == name.key) {
                    Some((_, other)) if other == id => continue,
                    Some((other, other_id)) => {
                        let type_name = |id| format!("`{}` here", self.module[self.variable(id).ty].name);
                        Diagnostic::error("unequal-bindings", name.span, format!("`{text}` has two types"))
                            .label(type_name(*id))
                            .related(other.span, type_name(*other_id))
                    }
                    None => Diagnostic::error(
                        "unequal-bindings",
                        name.span,
                        format!("`{text}` is not bound by every alternative"),
                    )
                    .label("bound here")
                    .related(other_span, "but not here"),
                };
                return self.report(error.note("alternatives must bind the same variables, at the same types"));
            }
        }
    }
}
