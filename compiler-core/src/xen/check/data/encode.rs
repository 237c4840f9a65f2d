//! Code that writes a value for the host. `writer` is always the stable `__Writer` that collects it.

use super::form::Form;
use super::{SPAN, int};
use crate::shape::Scalar;
use crate::xen::check::prelude::*;

/// An `object` that holds one of these is written as that; anything else is written as its text.
pub(super) const BOXED: [Ty; 4] = [Ty::Bool, Ty::Int, Ty::Long, Ty::Double];

fn steps(steps: Vec<Expr>) -> Expr {
    Expr::block(steps, SPAN).discard()
}

impl Checker<'_> {
    pub(super) fn call_encoder(&mut self, writer: &Value, value: Value) -> Expr {
        let name = format!("encode {}", self.concrete(&value.ty).brief());
        let define =
            |checker: &mut Checker, mut values: Vec<Value>| checker.define_encoder(&values.remove(0), values.remove(0));
        self.call_generated(&name, &[], vec![writer.clone(), value], &Ty::Void, SPAN, define).code
    }

    /// Scalars are written in place, and others by a function of their own.
    fn encode(&mut self, writer: &Value, value: Value) -> Expr {
        match self.form(&value.ty) {
            Form::Scalar(_) | Form::Enum => self.define_encoder(writer, value),
            _ => self.call_encoder(writer, value),
        }
    }

    fn emit(&mut self, function: &str, writer: &Value, value: Value) -> Expr {
        self.call_library(function, &[], vec![writer.clone(), value], SPAN).code
    }

    fn tagged(&mut self, writer: &Value, tag: usize, value: Option<Value>) -> Expr {
        let tag = self.emit("__WriteInt", writer, int(tag as i32));
        steps([tag].into_iter().chain(value.map(|value| self.encode(writer, value))).collect())
    }

    /// The value is stable, unless it is a scalar.
    fn define_encoder(&mut self, writer: &Value, value: Value) -> Expr {
        let ty = value.ty.clone();
        let converted = |value: Value, to: Ty, lowered| Value::new(to, value.code.apply(Op::Convert, lowered));
        match self.form(&ty) {
            Form::Scalar(Scalar::Bool) => self.emit(
                "__WriteInt",
                writer,
                Value::new(Ty::Int, value.code.branch(int(1).code, int(0).code, ir::Type::Int)),
            ),
            Form::Scalar(Scalar::Char) => self.emit("__WriteInt", writer, converted(value, Ty::Int, ir::Type::Int)),
            Form::Scalar(Scalar::Int) | Form::Enum => self.emit("__WriteInt", writer, value),
            Form::Scalar(Scalar::Long) => self.emit("__WriteLong", writer, value),
            Form::Scalar(Scalar::Float) => {
                self.emit("__WriteDouble", writer, converted(value, Ty::Double, ir::Type::Double))
            }
            Form::Scalar(Scalar::Double) => self.emit("__WriteDouble", writer, value),
            Form::Scalar(Scalar::String) => self.emit("__WriteString", writer, value),
            Form::Scalar(Scalar::DateTime) => {
                let ticks = self.slot(value, &ty, 0);
                self.emit("__WriteLong", writer, ticks)
            }
            Form::Definitely(_) => {
                let held = self.held(value);
                self.encode(writer, held)
            }
            Form::Maybe(_) => {
                let empty = self.tagged(writer, 0, None);
                self.if_present(value, &Ty::Void, empty, |checker, held| checker.tagged(writer, 1, Some(held)))
            }
            Form::Stream(_) | Form::Collection(_) => self.encode_elements(writer, value),
            Form::Group => {
                let members: Vec<_> = (0..ty.members().len()).map(|index| self.part(value.clone(), index)).collect();
                self.encode_each(writer, members)
            }
            Form::Pair => {
                let parts = [0, 1].map(|index| self.slot(value.clone(), &ty, index));
                self.encode_each(writer, parts.into())
            }
            Form::Either => self.cases(value, &Ty::Void, &mut |checker, held| {
                let tag = ty.alternatives().iter().position(|choice| *choice == held.ty).unwrap_or(0);
                checker.tagged(writer, tag, Some(held))
            }),
            Form::Class => self.encode_object(writer, value),
            Form::Term(term) => term.encode(self, writer, value),
            Form::Opaque => self.encode_opaque(writer, value),
        }
    }

    fn encode_each(&mut self, writer: &Value, values: Vec<Value>) -> Expr {
        steps(values.into_iter().map(|value| self.encode(writer, value)).collect())
    }

    /// A null collection has no elements.
    fn encode_elements(&mut self, writer: &Value, source: Value) -> Expr {
        let count = self.call_library("__BeginCount", &[], vec![writer.clone()], SPAN);
        self.using_value(count, |checker, count| {
            let is_null = checker.null_test(&source);
            let each = checker.each_element(Value { is_fresh: true, ..source }, &mut |checker, item| {
                steps(vec![checker.encode(writer, item), checker.emit("__CountElement", writer, count.clone())])
            });
            is_null.into_iter().fold(each.discard(), |each, is_null| is_null.negated().then(each))
        })
    }

    fn encode_object(&mut self, writer: &Value, object: Value) -> Expr {
        let ty = object.ty.clone();
        let mut slots = Vec::new();
        for part in self.parts(&ty) {
            slots.extend(part.slots.iter().map(|(index, _)| self.slot(object.clone(), &part.owner, *index)));
        }
        slots.extend(self.layout_slot(&ty).map(|index| self.slot(object.clone(), &ty, index)));
        let mut code = steps(vec![self.tagged(writer, 1, None), self.encode_each(writer, slots)]);
        if ty.is_kind(ClassKind::Struct) {
            return code;
        }
        let leave = self.call_library("__LeaveObject", &[], vec![writer.clone()], SPAN).code;
        code = steps(vec![self.emit("__EnterObject", writer, object.clone()), code, leave]);
        for (index, subclass) in self.direct_subclasses(&ty).iter().enumerate() {
            let (test, derived) = (self.holds(object.clone(), subclass), self.unbox(object.clone(), subclass));
            code = test.branch(self.tagged(writer, 2 + index, Some(derived)), code, ir::Type::unit());
        }
        object.code.is_null().branch(self.tagged(writer, 0, None), code, ir::Type::unit())
    }

    fn encode_opaque(&mut self, writer: &Value, value: Value) -> Expr {
        let (is_null, null) = (self.null_test(&value), Expr::default_of(ir::Type::Str, SPAN));
        let text = is_null
            .into_iter()
            .fold(self.text(value.clone()), |text, is_null| is_null.branch(null.clone(), text, ir::Type::Str));
        let mut code = self.tagged(writer, BOXED.len(), Some(Value::new(Ty::String, text)));
        for (tag, held) in BOXED.iter().enumerate().filter(|_| value.ty == Ty::Object) {
            let (test, held) = (self.holds(value.clone(), held), self.unbox(value.clone(), held));
            code = test.branch(self.tagged(writer, tag, Some(held)), code, ir::Type::unit());
        }
        code
    }
}
