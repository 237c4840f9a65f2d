//! Code that builds a value from the host's reply. `strings` is always the stable array of the chunk's strings.

use super::form::Form;
use super::{Mode, SPAN};
use crate::ir::{Arithmetic, Comparison};
use crate::shape::Scalar;
use crate::xen::check::prelude::*;

pub(super) fn name(ty: &Ty, mode: Mode) -> String {
    format!("{} {}", if mode == Mode::Pruned { "decode used parts of" } else { "decode" }, ty.brief())
}

fn take(ty: ir::Type) -> Expr {
    Expr::take_reply(ty, SPAN)
}

fn is_positive(count: Expr) -> Expr {
    count.compare(Comparison::Greater, Expr::int(0, SPAN))
}

impl Checker<'_> {
    pub(super) fn call_decoder(&mut self, ty: &Ty, mode: Mode, strings: &Value) -> Expr {
        let ty = self.concrete(ty);
        if let Some(id) = (mode == Mode::Pruned).then(|| self.postponed_decoder(&ty)).flatten() {
            return Expr::call(id, vec![strings.code.clone()], self.lower(&ty), SPAN);
        }
        let own = ty.clone();
        let define = move |checker: &mut Checker, values: Vec<Value>| checker.define_decoder(&own, mode, &values[0]);
        self.call_generated(&name(&ty, mode), &[], vec![strings.clone()], &ty, SPAN, define).code
    }

    /// Small values are decoded in place, and others by a function of their own.
    pub(super) fn decode(&mut self, ty: &Ty, mode: Mode, strings: &Value) -> Expr {
        match self.form(ty) {
            Form::Scalar(_) | Form::Enum | Form::Maybe(_) | Form::Definitely(_) => {
                self.define_decoder(ty, mode, strings)
            }
            _ => self.call_decoder(ty, mode, strings),
        }
    }

    fn define_decoder(&mut self, ty: &Ty, mode: Mode, strings: &Value) -> Expr {
        let lowered = self.lower(ty);
        let empty = Expr::default_of(lowered.clone(), SPAN);
        match self.form(ty) {
            Form::Scalar(Scalar::Bool) => is_positive(take(ir::Type::Int)),
            Form::Scalar(Scalar::Char) => take(ir::Type::Int).apply(Op::Convert, lowered),
            Form::Scalar(Scalar::Float) => take(ir::Type::Double).apply(Op::Convert, lowered),
            Form::Scalar(Scalar::String) => self.element_at(strings.clone(), take(ir::Type::Int)).code,
            Form::Scalar(Scalar::DateTime) => self.instantiate(ty, vec![take(ir::Type::Long)], SPAN).code,
            Form::Scalar(_) | Form::Enum => take(lowered),
            Form::Definitely(inner) => {
                let value = Value::new(inner.clone(), self.decode(&inner, mode, strings));
                self.dereference(value).code
            }
            Form::Maybe(inner) => {
                let value = Value::new(inner.clone(), self.decode(&inner, mode, strings));
                is_positive(take(ir::Type::Int)).branch(self.some(value).code, empty, lowered)
            }
            Form::Stream(element) => self.using_value(Value::new(Ty::Int, take(ir::Type::Int)), |checker, count| {
                let items = checker.decode_array(&element, &count, mode, strings);
                is_positive(count.code).branch(
                    checker.call_library("__Decoded", &[element], vec![items], SPAN).code,
                    empty,
                    lowered,
                )
            }),
            Form::Collection(element) => {
                self.using_value(Value::new(Ty::Int, take(ir::Type::Int)), |checker, count| {
                    let items = checker.decode_array(&element, &count, mode, strings);
                    checker.collection_of(ty, items).code
                })
            }
            Form::Group => {
                let members = self.decode_members(ty, ty.members().iter().enumerate(), mode, strings);
                self.group(ty, members, SPAN).code
            }
            Form::Either => {
                let decode = |choice: &Ty| {
                    let value = Value::new(choice.clone(), self.decode(choice, mode, strings));
                    self.inject(value, ty).code
                };
                by_tag(ty.alternatives().iter().map(decode).collect(), lowered)
            }
            Form::Pair => {
                let parts = [0, 1].map(|index| self.slot_type(ty, index)).map(|part| self.decode(&part, mode, strings));
                self.instantiate(ty, parts.into(), SPAN).code
            }
            Form::Class => {
                let own =
                    if self.is_abstract(ty) { Expr::unreachable(SPAN) } else { self.decode_object(ty, mode, strings) };
                let subclasses =
                    self.direct_subclasses(ty).into_iter().map(|subclass| self.decode(&subclass, mode, strings));
                by_tag([empty, own].into_iter().chain(subclasses).collect(), lowered)
            }
            Form::Opaque | Form::Term(_) => {
                let diagnostic = self.unreadable(ty, self.body.origin);
                self.fail(diagnostic).code
            }
        }
    }

    fn decode_members<'m>(
        &mut self,
        owner: &Ty,
        members: impl Iterator<Item = (usize, &'m Member)>,
        mode: Mode,
        strings: &Value,
    ) -> Vec<Expr> {
        let is_used = self.used_members(owner, mode);
        let decode = |(index, member): (usize, &Member)| {
            if is_used(index) {
                self.decode(&member.ty, mode, strings)
            } else {
                self.default_value(&member.ty, SPAN).code
            }
        };
        members.map(decode).collect()
    }

    fn decode_array(&mut self, element: &Ty, count: &Value, mode: Mode, strings: &Value) -> Value {
        let ty = Ty::array(element.clone());
        let array = self.array_of_length(&ty, count.code.clone());
        let code = self.using_value(array, |checker, array| {
            let ((counter, index), end) = (checker.temporary(&Ty::Int, SPAN), checker.body.function.add_label());
            let item = checker.decode(element, mode, strings);
            let steps = vec![
                index
                    .code
                    .clone()
                    .compare(Comparison::GreaterOrEqual, count.code.clone())
                    .then(Expr::unit(SPAN).exit(end)),
                checker.set_element(array.clone(), index.code.clone(), item),
                index.code.arithmetic(Arithmetic::Add, Expr::int(1, SPAN)).store(counter),
            ];
            let fill = Expr::block(steps, SPAN).repeat().labeled(end, ir::Type::unit());
            array.code.after(vec![Expr::int(0, SPAN).store(counter), fill])
        });
        Value::fresh(ty, code)
    }

    /// An array as itself, or as a `List`, a `HashSet` or a `Dictionary`.
    pub(super) fn collection_of(&mut self, ty: &Ty, items: Value) -> Value {
        match ty.class() {
            Some(class) => self.call_library(&format!("__Decoded{}", class.name), &class.arguments, vec![items], SPAN),
            None => items,
        }
    }

    /// No constructor runs. A computed initial value may call the host, so it waits until the chunk is read, which is
    /// too late for a struct.
    fn decode_object(&mut self, ty: &Ty, mode: Mode, strings: &Value) -> Expr {
        let mut values = Vec::new();
        for part in self.parts(ty) {
            values.extend(self.decode_members(
                &part.owner,
                part.slots.iter().map(|(index, member)| (*index, member)),
                mode,
                strings,
            ));
        }
        values.extend(self.layout_slot(ty).map(|_| self.decode(&Ty::String, mode, strings)));
        let mut postponed = Vec::new();
        let object = self.assemble(ty, values, &mut |checker, owner, index| {
            let slot = checker.declared_slot(owner, index)?;
            let value = checker.initial_value(owner, &slot)?;
            if matches!(value.kind, ir::ExprKind::Const(_)) {
                return Some(value);
            }
            postponed.push((owner.clone(), index, value));
            None
        });
        if postponed.is_empty() || ty.is_kind(ClassKind::Struct) {
            return object.code;
        }
        self.using_value(object, |checker, object| {
            let stores = postponed
                .into_iter()
                .map(|(owner, index, value)| checker.set_slot(object.clone(), &owner, index, value))
                .collect();
            let action =
                checker.closure("initialise", &Ty::function([], Ty::Void), Vec::new(), Expr::block(stores, SPAN), SPAN);
            object.code.after(vec![checker.call_library("__Postpone", &[], vec![action], SPAN).code])
        })
    }
}

/// Runs the arm whose position is next in the reply.
fn by_tag(mut arms: Vec<Expr>, ty: ir::Type) -> Expr {
    let last = arms.pop().unwrap_or(Expr::unreachable(SPAN));
    take(ir::Type::Int).switch(
        (0..).zip(arms).map(|(tag, body)| ir::Arm { values: vec![tag], body }).collect(),
        last,
        ty,
    )
}
