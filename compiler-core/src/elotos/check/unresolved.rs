//! Explains why no constructor or function fits an application.

use super::overloads::{Misfit, pair_up};
use super::readings::Cost;
use super::{Checker, Role, listed};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Name, Term, TermKind};
use crate::elotos::typed::{OperationId, OperationKind, TypeId, Variable};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn with_candidates(&self, error: Diagnostic, candidates: &[OperationId]) -> Diagnostic {
        const SHOWN: usize = 8;
        let note = |error: Diagnostic, &id| error.note(format!("candidate: {}", self.module.signature(id)));
        let error = candidates.iter().take(SHOWN).fold(error, note);
        if candidates.len() > SHOWN { error.note(format!("and {} more", candidates.len() - SHOWN)) } else { error }
    }

    /// Where one operation is clearly meant, gives it, so that the error lands on the argument at fault.
    #[cold]
    pub(super) fn explain(
        &mut self,
        application: &Application,
        span: Span,
        role: Role,
        expected: TypeId,
        viable: &[(OperationId, Cost)],
    ) -> Option<OperationId> {
        let overloads = self.overloads(&application.name);
        if overloads.iter().any(|&id| self.module[id].kind == OperationKind::Broken) {
            self.errors += 1;
            return None;
        }
        if let Some(&(id, _)) = viable.iter().min_by_key(|(_, cost)| *cost) {
            return Some(id);
        }
        let mut paired = overloads.clone();
        paired.retain(|&id| pair_up(&self.module[id], application, role).is_ok());
        let gives_expected: Vec<_> = paired.iter().copied().filter(|&id| self.module[id].result == expected).collect();
        let error = match (&paired[..], &gives_expected[..]) {
            ([only], _) => return Some(*only),
            (_, [only]) if !application.name.is_infix() => return Some(*only),
            ([], _) if overloads.is_empty() => self.unknown_name(application, role, expected),
            ([], _) => self.misfit(application, span, role, expected, &overloads),
            _ => self.wrong_types(application, role, &paired),
        };
        self.report(error);
        None
    }

    fn unknown_name(&self, application: &Application, role: Role, expected: TypeId) -> Diagnostic {
        let Name { text, key, span } = &application.name;
        if application.name.is_infix() {
            let error = Diagnostic::error("unknown-name", *span, format!("there is no infix operation `{text}`"));
            let spelling = [("==", "="), ("!=", "<>"), ("&&", "andthen"), ("||", "orelse"), ("%", "mod")];
            return match spelling.into_iter().find(|(foreign, _)| *foreign == &**text) {
                Some((_, ours)) => error.hint(format!("write `{ours}`")).fix(format!("Change to {ours}"), *span, ours),
                None => error.hint(format!("declare it as `_{text}_`")),
            };
        }
        let what = match role {
            Role::Pattern => "constructor",
            Role::Call => "function",
            _ if application.is_bare_name() => "variable or constant",
            _ => "function or constructor",
        };
        let error = Diagnostic::error("unknown-name", *span, format!("there is no {what} `{text}` here"));
        if self.operations.contains_key(&*format!("_{key}_")) {
            return error.hint(format!("`{text}` is infix: write it between its operands"));
        }
        let operations = self.module.operations.iter().filter(|operation| !operation.is_infix);
        if role == Role::Pattern {
            let ty = self.pattern_type_name(expected);
            let error = match (&**text, application.is_bare_name()) {
                ("_", _) => {
                    error.hint(format!("the wildcard is `any {ty}`")).fix("Use any", *span, format!("any {ty}"))
                }
                (_, true) => bind_instead(error, &application.name, ty),
                _ => error,
            };
            let names =
                operations.filter(|operation| operation.is_constructor() && operation.result.agrees_with(expected));
            return error.suggest(*span, text, names.map(|operation| &*operation.name).filter(|_| text.len() > 2));
        }
        let is_elsewhere = |variable: &&Variable| variable.name.to_lowercase() == **key;
        if let Some(elsewhere) =
            self.frame.variables.iter().rev().find(is_elsewhere).filter(|_| application.is_bare_name())
        {
            return error.related(elsewhere.span, "this one is not in scope").note(
                "a pattern's variables are visible in its guard and its body, but not across `and`, `let` or `eval`; \
                 and everything after `when` is a guard, which binds nothing",
            );
        }
        let variables = self.variables_in_scope().map(|variable| &*variable.name);
        error.suggest(*span, text, variables.chain(operations.map(|operation| &*operation.name)))
    }

    fn misfit(
        &self,
        application: &Application,
        span: Span,
        role: Role,
        expected: TypeId,
        overloads: &[OperationId],
    ) -> Diagnostic {
        let name = &application.name;
        let text = &name.text;
        let misfits =
            overloads.iter().filter_map(|&id| Some((id, pair_up(&self.module[id], application, role).err()?)));
        let rank = |(_, misfit): &(OperationId, Misfit)| match misfit {
            Misfit::Missing(_) => 0,
            Misfit::Label(_) => 1,
            Misfit::Count => 2,
            Misfit::Role => 3,
        };
        let (id, misfit) = misfits.min_by_key(rank).unwrap_or((overloads[0], Misfit::Count));
        let parameters = &self.module[id].parameters;
        let error = match misfit {
            Misfit::Role if role == Role::Pattern => {
                let message = format!("`{text}` is a function, and a pattern is made of constructors");
                let error = Diagnostic::error("not-a-pattern", name.span, message);
                if application.is_bare_name() {
                    bind_instead(error, name, self.pattern_type_name(expected))
                } else {
                    error.hint("bind a variable, and test it after `when`")
                }
            }
            Misfit::Role if role == Role::Call => {
                let message = format!("`{text}` is a constructor, and `eval` calls functions");
                Diagnostic::error("not-a-call", name.span, message).hint("bind a value with `let`")
            }
            Misfit::Role => {
                let message = format!("`{text}` has `out` parameters, so it cannot be applied in an expression");
                Diagnostic::error("needs-eval", span, message).hint(format!("call it as `eval … := {text}(…) in …`"))
            }
            Misfit::Label(label) => {
                Diagnostic::error("unknown-label", label.span, format!("`{text}` has no parameter `{}`", label.text))
                    .suggest(label.span, &label.text, parameters.iter().map(|parameter| &*parameter.name))
            }
            Misfit::Missing(positions) => {
                let missing = listed(positions.into_iter().map(|position| &parameters[position].name), "and");
                Diagnostic::error("argument-count", span, format!("this use of `{text}` lacks {missing}"))
            }
            Misfit::Count => {
                let (needed, given) = (parameters.len(), application.arguments.len());
                let plural = if needed == 1 { "" } else { "s" };
                Diagnostic::error(
                    "argument-count",
                    span,
                    format!("`{text}` takes {needed} argument{plural}, not {given}"),
                )
            }
        };
        let is_short = error.code == "argument-count" && application.arguments.len() < parameters.len();
        let error = if is_short && role == Role::Pattern {
            error.hint("end with `...` to pass over the other fields")
        } else {
            error
        };
        self.with_candidates(error, overloads)
    }

    fn wrong_types(&mut self, application: &Application, role: Role, candidates: &[OperationId]) -> Diagnostic {
        let types: Vec<_> =
            application.arguments.iter().map(|argument| self.likely_type(&argument.value, role)).collect();
        let names: Vec<_> = types.iter().map(|&ty| &*self.module[ty].name).collect();
        let name = &application.name;
        let message = format!("no `{}` takes arguments of the types ({})", name.text, names.join(", "));
        let mut error = Diagnostic::error("no-overload", name.span, message);
        for (argument, name) in application.arguments.iter().zip(&names) {
            error = error.related(argument.value.span, format!("`{name}`"));
        }
        if types.iter().all(|ty| [TypeId::NAT, TypeId::INT, TypeId::REAL].contains(ty)) {
            error = error.hint("numbers are converted only by `int(…)`, `nat(…)` and `real(…)`");
        }
        self.with_candidates(error, candidates)
    }

    pub(super) fn likely_type(&mut self, term: &Term, role: Role) -> TypeId {
        let is_pattern = role == Role::Pattern || matches!(term.kind, TermKind::Binder(..) | TermKind::Any(_));
        let readings = self.readings(term, if is_pattern { Role::Pattern } else { Role::Expression });
        readings.best().first().copied().unwrap_or(TypeId::ERROR)
    }
}

fn bind_instead(error: Diagnostic, name: &Name, ty: &str) -> Diagnostic {
    let binder = format!("{}: {ty}", name.text);
    error.hint(format!("to bind a variable, give its type: `{binder}`")).fix("Bind a variable", name.span, binder)
}
