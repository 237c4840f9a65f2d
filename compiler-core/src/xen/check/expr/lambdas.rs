//! Lambdas, and methods used as delegates.

use super::{Meaning, Qualifier};
use crate::xen::check::call::{Candidate, Operand, Receiver};
use crate::xen::check::declare::Code;
use crate::xen::check::prelude::*;

type Parameters = [(Passing, Ty)];

impl Checker<'_> {
    /// The one delegate type that `ty` is, or can hold.
    pub fn delegate_within(&self, ty: &Ty) -> Option<Ty> {
        let mut delegates = ty.element().alternatives().iter().filter(|choice| matches!(choice, Ty::Delegate(_)));
        delegates.next().filter(|_| delegates.next().is_none()).cloned()
    }

    pub(super) fn function_as(&mut self, syntax: &ast::Expr, expected: Option<&Ty>) -> Value {
        match expected.and_then(|ty| self.delegate_within(ty)) {
            Some(Ty::Delegate(wanted)) => self.function_value(syntax, Some(&wanted.parameters), Some(&wanted.result)),
            _ if expected.is_some_and(Ty::is_error) => self.function_value(syntax, None, Some(&Ty::Error)),
            _ => self.function_value(syntax, None, None),
        }
    }

    /// A lambda or a method group, given as much of its type as is known.
    pub fn function_value(&mut self, syntax: &ast::Expr, given: Option<&Parameters>, result: Option<&Ty>) -> Value {
        let (candidates, receiver, name, written) = match &syntax.kind {
            ast::ExprKind::Lambda { parameters, body } => {
                return self.lambda(parameters.as_deref(), body, given, result, syntax.span);
            }
            ast::ExprKind::Parenthesised(inner) => return self.function_value(inner, given, result),
            ast::ExprKind::Name(name, written) => match self.meaning(name, &[]) {
                Some(Meaning::Functions(candidates)) => (candidates, None, name, written),
                _ => return self.expr(syntax, None),
            },
            ast::ExprKind::Member { target, name, type_arguments } => {
                let receiver = self.qualifier(target, name).ok_or_else(|| self.receiver(target));
                let ty = match &receiver {
                    Ok(Qualifier::Type(ty)) => ty.clone(),
                    Ok(Qualifier::Namespace) => Ty::Error,
                    Err(receiver) => receiver.ty().cloned().unwrap_or(Ty::Error),
                };
                (self.method_candidates(&ty, &name.text), receiver.err(), name, type_arguments)
            }
            _ => return self.expr(syntax, None),
        };
        let explicit = self.type_arguments(written);
        self.bind_method(&candidates, receiver, name, &explicit, given.unwrap_or_default(), result)
    }

    fn lambda(
        &mut self,
        written: Option<&[ast::Parameter]>,
        body: &ast::Body,
        given: Option<&Parameters>,
        result: Option<&Ty>,
        span: Span,
    ) -> Value {
        let is_typed = |parameter: &ast::Parameter| !matches!(parameter.ty.kind, ast::TypeKind::Var);
        match (written, given) {
            (Some(written), Some(given)) if written.len() != given.len() => {
                let message = format!("this lambda has {} parameters, but {} are expected", written.len(), given.len());
                return self.fail(Diagnostic::error("argument-count", span, message));
            }
            (Some(written), None) if result.is_none() && !written.iter().all(is_typed) => {
                return self.needs_type("this lambda", span);
            }
            _ => {}
        }
        self.in_scope(|checker| {
            let (mut types, mut locals) = (Vec::new(), Vec::new());
            for index in 0..written.map_or(given.map_or(0, <[_]>::len), <[_]>::len) {
                let (own, nameless) = (written.map(|written| &written[index]), ast::Name { text: "".into(), span });
                let (passing, ty) = match own.filter(|own| is_typed(own)) {
                    Some(own) => (own.passing, checker.written_type(&own.ty)),
                    None => given.map_or((Passing::Value, Ty::Error), |given| given[index].clone()),
                };
                locals.push(checker.declare_parameter(own.map_or(&nameless, |own| &own.name), &ty, passing).1);
                types.push((passing, ty));
            }
            let (value, is_generator) = checker.function_body(body, result, span);
            let closure = checker.closure("lambda", &Ty::delegate(types, value.ty), locals, value.code, span);
            if is_generator {
                checker.make_last_generator();
            }
            closure
        })
    }

    pub(super) fn method_group(
        &mut self,
        candidates: Vec<Candidate>,
        receiver: Option<Operand>,
        name: &ast::Name,
        explicit: &[Ty],
        expected: Option<&Ty>,
    ) -> Value {
        let is_constant = |candidate: &&Candidate| {
            matches!(candidate.method.code, Code::Native(_)) && candidate.method.parameters.is_empty()
        };
        let mut constants: Vec<_> = candidates.iter().filter(is_constant).collect();
        if let [one, other, ..] = constants[..] {
            constants.retain(|candidate| Some(&candidate.method.result) == expected.map(Ty::element));
            if constants.is_empty() && !expected.is_some_and(Ty::is_error) {
                return self.ambiguous_by_result(name, name.span, [&one.method.result, &other.method.result]);
            }
        }
        if let [constant] = constants[..] {
            self.note_candidate(name.span, constant);
            return Value::new(constant.method.result.clone(), self.invoke(constant, &[], None, Vec::new(), name.span));
        }
        match (expected.and_then(|ty| self.delegate_within(ty)), &candidates[..]) {
            (Some(Ty::Delegate(wanted)), _) => {
                self.bind_method(&candidates, receiver, name, explicit, &wanted.parameters, Some(&wanted.result))
            }
            _ if expected.is_some_and(Ty::is_error) => Value::error(name.span),
            _ => {
                let diagnostic =
                    Diagnostic::error("needs-type", name.span, format!("`{}` is a function, not a value", name.text));
                let end = Span { start: name.span.end, ..name.span };
                self.fail(
                    diagnostic.hint("call it, or assign it to a variable of a delegate type").fix("Call it", end, "()"),
                )
            }
        }
    }

    fn bind_method(
        &mut self,
        candidates: &[Candidate],
        receiver: Option<Operand>,
        name: &ast::Name,
        explicit: &[Ty],
        given: &Parameters,
        result: Option<&Ty>,
    ) -> Value {
        let (span, mut steps, mut locals, mut operands) = (name.span, Vec::new(), Vec::new(), Vec::new());
        for (passing, ty) in given {
            let lowered = self.lower_parameter(ty, *passing);
            locals.push(self.body.function.add_local("", lowered));
            operands.push(Operand {
                passing: *passing,
                ..Value::new(ty.clone(), self.body.function.get(locals[locals.len() - 1], span)).into()
            });
        }
        let Some(choice) = self.choose_or_report(candidates, explicit, &operands, span) else {
            return Value::error(span);
        };
        self.note_candidate(span, &choice.candidate);
        let receiver = match receiver {
            _ if choice.candidate.method.modifiers.is_static => None,
            Some(receiver) => {
                let (is_exact, value) = (receiver.is_base, self.dereference(receiver.into_value()));
                Some(Receiver { is_exact, ..Receiver::new(self.spill(value, &mut steps)) })
            }
            None => Some(self.implicit_receiver(&choice.candidate, span)),
        };
        let (call, result) = (self.call_choice(&choice, receiver, operands, span), result.unwrap_or(&choice.result));
        let body = self.coerce(call, result).code;
        self.closure(&name.text, &Ty::delegate(given.to_vec(), result.clone()), locals, body, span).after(steps)
    }
}
