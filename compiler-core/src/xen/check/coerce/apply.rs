//! From a witness to the code that converts.

use super::subtype::{Step, Witness};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn apply_witness(&mut self, witness: &Witness, value: Value) -> Value {
        let (to, span, is_fresh) = (&witness.to, value.span(), value.is_fresh);
        if value.ty.is_error() {
            return value;
        }
        let code = match &witness.step {
            Step::Same => value.code,
            Step::Null => self
                .default_value(to, span)
                .code
                .after(if matches!(value.code.kind, ir::ExprKind::Default) { Vec::new() } else { vec![value.code] }),
            Step::Number => self.convert_number(value, to).code,
            Step::Box if self.concrete(&value.ty) == self.concrete(to) => value.code,
            Step::Box => self.boxed(value),
            Step::Wrap => self.some(value).code,
            Step::Inject => self.inject(value, to).code,
            Step::Project(index) => self.part(value, *index).code,
            Step::Singleton | Step::Elements => self.using_value(value, |checker, value| {
                let element = to.element();
                let body = if matches!(witness.step, Step::Elements) {
                    checker.yield_elements(value, element)
                } else {
                    checker.yield_into(value, element)
                };
                checker.stage("elements", element, body, span).code
            }),
            Step::Held(inner) => {
                let empty = self.default_value(to, span).code;
                self.if_present(value, to, empty, |checker, held| checker.apply_witness(inner, held).code)
            }
            Step::Alternatives(each) => {
                let mut each = each.iter();
                self.cases(value, to, &mut |checker, held| {
                    each.next().map_or(held.code.clone(), |witness| checker.apply_witness(witness, held).code)
                })
            }
            Step::Members(picks) => self.using_value(value, |checker, value| {
                let pick = |(index, witness): &(usize, Witness)| {
                    let member = checker.part(value.clone(), *index);
                    checker.apply_witness(witness, member).code
                };
                let members = picks.iter().map(pick).collect();
                checker.group(to, members, span).code
            }),
            Step::Each(inner) => self.convert_stream(inner, value, to),
            Step::Array => self.convert_array(value, to),
            Step::Delegate(parameters, result) => self.convert_delegate(parameters, result, value, to),
            Step::User(candidate) => self.invoke(candidate, &[], None, vec![value.code], span),
            Step::Then(first, second) => {
                let halfway = self.apply_witness(first, value);
                return self.apply_witness(second, halfway);
            }
        };
        let keeps_value = matches!(witness.step, Step::Same | Step::Box | Step::Inject | Step::Array);
        Value { ty: to.clone(), code, is_fresh: is_fresh && keeps_value }
    }

    /// The core IR has no variance, so a stream of another core type goes through a stage.
    fn convert_stream(&mut self, element: &Witness, stream: Value, to: &Ty) -> Expr {
        // The survey lowers all streams alike, and must still meet a conversion of arrays among the elements.
        let is_same_stream = stream.ty.element().is_object() && self.lower(&stream.ty) == self.lower(to);
        if is_same_stream || self.concrete(&stream.ty) == self.concrete(to) {
            return stream.code;
        }
        self.using_value(stream, |checker, stream| {
            let span = stream.span();
            let body =
                checker.each_element(stream, &mut |checker, item| checker.apply_witness(element, item).code.yielded());
            checker.stage("upcast", to.element(), body, span).code
        })
    }

    fn convert_array(&mut self, array: Value, to: &Ty) -> Expr {
        self.emitted.has_array_covariance |= array.span().is_user() && !self.emitted.has_started;
        if self.lower(&array.ty) == self.lower(to) {
            return array.code;
        }
        // Only the library converts an array in a program that never does, and it only reads the result.
        let (types, span) = ([array.ty.children()[0].clone(), to.children()[0].clone()], array.span());
        self.call_library("__ConvertArray", &types, vec![array], span).code
    }

    fn convert_delegate(&mut self, parameters: &[Witness], result: &Witness, delegate: Value, to: &Ty) -> Expr {
        let (Ty::Delegate(own), Ty::Delegate(wanted)) = (delegate.ty.clone(), to) else { return delegate.code };
        self.using_value(delegate, |checker, delegate| {
            let (span, mut locals, mut operands) = (delegate.span(), Vec::new(), vec![delegate.code.clone()]);
            for ((passing, ty), witness) in wanted.parameters.iter().zip(parameters) {
                let lowered = checker.lower_parameter(ty, *passing);
                let local = checker.body.function.add_local("", lowered);
                locals.push(local);
                operands.push(
                    checker.apply_witness(witness, Value::new(ty.clone(), checker.body.function.get(local, span))).code,
                );
            }
            let call = Value::new(own.result.clone(), Expr::op(Op::Apply, operands, checker.lower(&own.result), span));
            let body = checker.apply_witness(result, call).code;
            let (adapter, null) =
                (checker.closure("adapter", to, locals, body, span).code, checker.default_value(to, span).code);
            delegate.code.is_null().branch(null, adapter, checker.lower(to))
        })
    }
}
