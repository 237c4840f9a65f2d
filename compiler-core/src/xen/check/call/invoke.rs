//! The code of a call, once its method is known.

use super::{Candidate, Choice, Operand, Receiver};
use crate::xen::check::declare::Code;
use crate::xen::check::emit::Derived;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// Converts the arguments, fills in those left out, and calls.
    pub fn call_choice(
        &mut self,
        choice: &Choice,
        mut receiver: Option<Receiver>,
        operands: Vec<Operand>,
        span: Span,
    ) -> Value {
        let mut steps = Vec::new();
        let is_reordered = !choice.uses.is_sorted_by_key(|used| used.parameter);
        if let Some(receiver) = receiver.as_mut().filter(|_| is_reordered) {
            receiver.value = self.spill(receiver.value.clone(), &mut steps);
        }
        let arguments = self.arguments(choice, operands, is_reordered.then_some(&mut steps), span);
        let method = &choice.candidate.method;
        self.note_instance(
            Substitution::new(method.type_parameters(), &choice.type_arguments),
            !method.site.is_library,
            span,
        );
        let code = self.invoke(
            &choice.candidate,
            &choice.type_arguments,
            receiver,
            arguments.into_iter().map(|value| value.code).collect(),
            span,
        );
        Value::new(choice.result.clone(), code.after(steps))
    }

    /// One value for each parameter. With `steps`, they are evaluated there, in the order written.
    pub fn arguments(
        &mut self,
        choice: &Choice,
        operands: Vec<Operand>,
        mut steps: Option<&mut Vec<Expr>>,
        span: Span,
    ) -> Vec<Value> {
        let method = &choice.candidate.method;
        let mut given = vec![Vec::new(); method.parameters.len()];
        for (operand, used) in operands.into_iter().zip(&choice.uses) {
            let is_reference = operand.passing != Passing::Value;
            let value = self.pass(operand, &used.ty);
            given[used.parameter].push(match &mut steps {
                Some(steps) if !is_reference => self.spill(value, steps),
                _ => value,
            });
        }
        let complete = |(index, mut values): (usize, Vec<Value>)| {
            let (parameter, ty) = (&method.parameters[index], choice.substitution.apply(&method.parameters[index].ty));
            if let (true, Ty::Array(element)) = (choice.is_expanded && parameter.is_params, &ty) {
                return self.array_of(element, values.into_iter().map(|value| value.code).collect(), span);
            }
            values.pop().unwrap_or_else(|| {
                let value = self.default_argument(method, index, &ty, span);
                self.coerce(value, &ty)
            })
        };
        given.into_iter().enumerate().map(complete).collect()
    }

    pub fn invoke(
        &mut self,
        candidate: &Candidate,
        type_arguments: &[Ty],
        receiver: Option<Receiver>,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let Candidate { method, owner } = candidate;
        let substitution = self.substitution_for(method, owner.as_ref(), type_arguments);
        let makes_struct = owner.as_ref().filter(|owner| method.is_constructor() && owner.is_kind(ClassKind::Struct));
        let result = self.lower(&makes_struct.cloned().unwrap_or_else(|| substitution.apply(&method.result)));
        let id = match (&method.code, receiver) {
            (Code::Native(build) | Code::Constructs(build, _), _) => {
                let values = arguments
                    .into_iter()
                    .zip(&method.parameters)
                    .map(|(code, parameter)| Value::new(substitution.apply(&parameter.ty), code));
                return build(self, values.collect(), span);
            }
            (_, Some(mut receiver)) => {
                let mut steps = Vec::new();
                receiver.value.ty = self.concrete(&receiver.value.ty);
                if !receiver.value.ty.can_be_empty() {
                    receiver.value = self.dereference_after(receiver.value, &mut arguments, &mut steps);
                }
                return self.invoke_on(candidate, type_arguments, receiver, arguments, result, span).after(steps);
            }
            (Code::Local(_, id), None) => *id,
            (_, None) => self.instance(method, owner.as_ref(), type_arguments, span),
        };
        Expr::call(id, arguments, result, span)
    }

    /// The method that runs, if the receiver's static type settles it.
    pub fn known_target(&mut self, candidate: &Candidate, receiver: &Ty, is_exact: bool) -> Option<Candidate> {
        let (ty, owner) = (self.concrete(receiver), self.concrete(candidate.owner.as_ref()?));
        let is_sealed = ty.class().is_some_and(|class| self.class(class.id).modifiers.is_sealed);
        if !candidate.method.is_virtual() {
            return Some(Candidate { method: candidate.method.clone(), owner: Some(owner) });
        }
        let is_final = is_exact || is_sealed || ty == Ty::String || !(ty.is_object() || matches!(ty, Ty::Parameter(_)));
        let (method, owner) = is_final.then(|| self.implementation(&ty, &candidate.method, &owner))??;
        Some(Candidate { method, owner: Some(owner) })
    }

    fn invoke_on(
        &mut self,
        candidate: &Candidate,
        type_arguments: &[Ty],
        receiver: Receiver,
        mut arguments: Vec<Expr>,
        result: ir::Type,
        span: Span,
    ) -> Expr {
        let value = receiver.value;
        let Some(Candidate { method, owner }) = self.known_target(candidate, &value.ty, receiver.is_exact) else {
            return self.call_virtual(candidate, type_arguments, value, arguments, span);
        };
        if method.modifiers.is_abstract && receiver.is_exact {
            self.report(Diagnostic::error(
                "not-implemented",
                span,
                format!("`{}` is abstract here", self.method_name(&method)),
            ));
        }
        let this = match &owner {
            Some(Ty::Object) if !value.ty.is_object() || value.ty == Ty::String => match &*method.name {
                "ToString" => return self.text(value).at(span),
                "GetHashCode" => return self.derive(Derived::Hash, vec![value]).at(span),
                "Equals" => return self.equals_object(value, arguments.remove(0)).at(span),
                _ => self.boxed(value).non_null(),
            },
            _ if self.changes_this(&method) => match receiver.place.filter(|place| self.is_in_place(place)) {
                Some(place) => self.address(&place),
                None => self.new_cell(value),
            },
            _ => value.code,
        };
        arguments.insert(0, this);
        Expr::call(self.instance(&method, owner.as_ref(), type_arguments, span), arguments, result, span)
    }

    fn equals_object(&mut self, value: Value, other: Expr) -> Expr {
        let mut steps = Vec::new();
        let (value, other) = (self.spill(value, &mut steps), self.spill(Value::new(Ty::Object, other), &mut steps));
        let (is_alike, other) = (self.holds(other.clone(), &value.ty), self.known_to_hold(other, &value.ty));
        is_alike.and(self.derive(Derived::Equal, vec![value, other])).after(steps)
    }
}
