//! Explains why no overload fits.

use super::overloads::Unfit;
use super::{Candidate, Choice, NoChoice, Operand};
use crate::xen::check::declare::kind_error;
use crate::xen::check::prelude::*;

const MAX_LISTED: usize = 6;

impl Checker<'_> {
    /// Chooses without lifting.
    pub fn choose_or_report(
        &mut self,
        candidates: &[Candidate],
        explicit: &[Ty],
        operands: &[Operand],
        span: Span,
    ) -> Option<Choice> {
        let choice = self.choose(candidates, explicit, operands).ok();
        if choice.is_none() {
            self.report_unfit(candidates, explicit, operands, span);
        }
        choice
    }

    pub fn report_unfit(
        &mut self,
        candidates: &[Candidate],
        explicit: &[Ty],
        operands: &[Operand],
        span: Span,
    ) -> Value {
        if candidates.is_empty() || has_error(operands) {
            return self.abandon(operands, span);
        }
        let name = self.method_name(&candidates[0].method);
        if let Err(NoChoice::Tie(tied)) = self.choose(candidates, explicit, operands) {
            let diagnostic = Diagnostic::error("ambiguous-call", span, format!("this call to `{name}` is ambiguous"));
            let diagnostic = self.listing(diagnostic, "it fits", &*tied).hint("cast an argument to choose one");
            return self.fail(diagnostic);
        }
        // An argument with no type of its own is more likely at fault than the overloads.
        let is_untyped = |operand: &&Operand| operand.value.is_none() && operand.passing == Passing::Value;
        let untyped = operands
            .iter()
            .filter(is_untyped)
            .filter_map(|operand| operand.syntax)
            .find(|syntax| !matches!(syntax.kind, ast::ExprKind::Lambda { .. }));
        if let Some(syntax) = untyped.filter(|_| candidates.len() > 1) {
            return self.expr(syntax, None);
        }
        let problems = candidates
            .iter()
            .filter_map(|candidate| Some((candidate, self.fit(candidate, explicit, operands, false).err()?)));
        let mut problems: Vec<_> = problems.collect();
        if problems.iter().any(|(_, unfit)| !matches!(unfit, Unfit::Count)) {
            problems.retain(|(_, unfit)| !matches!(unfit, Unfit::Count));
        }
        let diagnostic = match problems.pop() {
            Some((_, Unfit::Argument(index, ty))) if problems.is_empty() && operands[index].value.is_none() => {
                self.pass(operands[index].clone(), &ty);
                if self.has_errors() {
                    return Value::error(span);
                }
                Diagnostic::error("type-mismatch", operands[index].span, format!("expected {}", ty.brief()))
            }
            Some((candidate, unfit)) if problems.is_empty() => self.explain(candidate, unfit, operands, span),
            _ => {
                let types: Vec<_> =
                    operands.iter().map(|operand| operand.ty().map_or("…".into(), Ty::to_string)).collect();
                let message = format!("no overload of `{name}` accepts ({})", types.join(", "));
                self.listing(Diagnostic::error("no-overload", span, message), "there is", candidates)
            }
        };
        self.report(diagnostic);
        self.abandon(operands, span)
    }

    /// Gives up on a call. Its `out var`s are still declared, so that their uses raise no further errors.
    pub fn abandon(&mut self, operands: &[Operand], span: Span) -> Value {
        for operand in operands.iter().filter(|operand| operand.value.is_none()) {
            self.pass(operand.clone(), &Ty::Error);
        }
        Value::error(span)
    }

    fn listing(&mut self, mut diagnostic: Diagnostic, verb: &str, candidates: &[Candidate]) -> Diagnostic {
        for candidate in candidates.iter().take(MAX_LISTED) {
            diagnostic = diagnostic.note(format!("{verb} `{}`", self.signature(candidate)));
        }
        diagnostic
    }

    fn explain(&mut self, candidate: &Candidate, unfit: Unfit, operands: &[Operand], span: Span) -> Diagnostic {
        let (method, name) = (&candidate.method, self.method_name(&candidate.method));
        let diagnostic = match unfit {
            Unfit::Count => {
                // A delegate is its own first argument. A written parameter lacks a name only after a syntax error.
                let is_delegate = method.parameters.first().is_some_and(|first| first.name.is_empty());
                let hidden = usize::from(is_delegate && method.written_parameters().is_empty());
                let (wanted, given) = (method.parameters.len() - hidden, operands.len() - hidden);
                let message =
                    format!("`{name}` takes {wanted} argument{}, not {given}", if wanted == 1 { "" } else { "s" });
                Diagnostic::error("argument-count", span, message)
            }
            Unfit::Name(index) => {
                let (label, span) = operands[index].name.map_or(("", span), |name| (&name.text, name.span));
                Diagnostic::error("unknown-parameter", span, format!("`{name}` has no parameter named `{label}`"))
                    .suggest(span, label, method.parameters.iter().map(|parameter| &parameter.name))
            }
            Unfit::TypeArguments => Diagnostic::error(
                "type-arguments",
                span,
                format!("`{name}` has {} type parameters", method.type_parameters().len()),
            ),
            Unfit::Uninferred(parameter) => {
                Diagnostic::error("cannot-infer", span, format!("the arguments do not say what `{parameter}` is"))
                    .hint(format!("write it out: `{}<…>(…)`", method.name))
            }
            Unfit::Constraint(problem) => Diagnostic::error("constraint", span, problem),
            Unfit::Kind(substitution, ty) => kind_error(&substitution, &ty, span),
            Unfit::Inaccessible => Diagnostic::error("inaccessible", span, format!("`{name}` is not accessible here")),
            Unfit::Passing(index, passing) => {
                let message = if passing == Passing::Value {
                    "this argument is passed by value".into()
                } else {
                    format!("this argument needs `{}`", passing.prefix().trim())
                };
                Diagnostic::error("argument-passing", operands[index].span, message)
            }
            Unfit::Argument(index, ty) => {
                let Operand { span, .. } = operands[index];
                let value = operands[index].outline().into_value();
                self.mismatch(&value.at(span), &ty)
            }
        };
        self.listing(diagnostic.related(method.span, "declared here"), "in a call to", std::slice::from_ref(candidate))
    }

    pub fn signature(&self, candidate: &Candidate) -> String {
        let overload = self.describe(candidate);
        let result = if candidate.method.is_constructor() { String::new() } else { overload.result + " " };
        format!("{result}{}({})", overload.name, overload.parameters.join(", "))
    }

    pub fn describe(&self, Candidate { method, owner }: &Candidate) -> crate::facts::Overload {
        let substitution = self.substitution_for(method, owner.as_ref(), &[]);
        let parameters = method.parameters.iter().filter(|parameter| !parameter.name.is_empty()).map(|parameter| {
            let prefix = if parameter.is_params { "params " } else { parameter.passing.prefix() };
            format!("{prefix}{} {}", substitution.apply(&parameter.ty), parameter.name)
        });
        let own: Vec<_> = method.type_parameters().iter().map(Ty::to_string).collect();
        let name = if own.is_empty() {
            self.method_name(method)
        } else {
            format!("{}<{}>", self.method_name(method), own.join(", "))
        };
        crate::facts::Overload {
            name,
            parameters: parameters.collect(),
            result: substitution.apply(&method.result).to_string(),
        }
    }
}

pub fn has_error(operands: &[Operand]) -> bool {
    operands.iter().any(|operand| operand.ty().is_some_and(Ty::is_error))
}
