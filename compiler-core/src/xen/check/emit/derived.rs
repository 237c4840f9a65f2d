//! Printing, equality, hashing and order for every type, written by the compiler from the type's structure.

use crate::ir::{Arithmetic, Comparison};
use crate::xen::check::call::Receiver;
use crate::xen::check::prelude::*;

const SPAN: Span = Span::GENERATED;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derived {
    /// A string that is never null.
    Text,
    Equal,
    Hash,
    /// Negative, zero or positive. Null and empty come first.
    Compare,
}

impl Derived {
    fn result(self) -> Ty {
        match self {
            Self::Text => Ty::String,
            Self::Equal => Ty::Bool,
            Self::Hash | Self::Compare => Ty::Int,
        }
    }

    /// The method that a class overrides, and the library function for a `sequence`.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Text => ("ToString", "__SequenceText"),
            Self::Equal => ("Equals", "__SequenceEquals"),
            Self::Hash => ("GetHashCode", "__SequenceHash"),
            Self::Compare => ("CompareTo", "__SequenceCompare"),
        }
    }

    /// The answer for values that have nothing in them.
    fn trivial(self) -> Expr {
        match self {
            Self::Text => Expr::str("", SPAN),
            Self::Equal => Expr::bool(true, SPAN),
            Self::Hash | Self::Compare => Expr::int(0, SPAN),
        }
    }
}

impl Checker<'_> {
    pub fn text(&mut self, value: Value) -> Expr {
        self.derive(Derived::Text, vec![value])
    }

    /// `Text` and `Hash` take one value; `Equal` and `Compare` take two of one type.
    pub fn derive(&mut self, what: Derived, mut values: Vec<Value>) -> Expr {
        let (ty, span) = (self.concrete(&values[0].ty), values[0].span());
        let is_exact = ty.is_integer() || ty == Ty::Bool || ty.is_kind(ClassKind::Enum);
        let codes = |values: Vec<Value>| values.into_iter().map(|value| value.code).collect();
        match what {
            Derived::Equal if is_exact => Expr::op(Op::Compare(Comparison::Equal), codes(values), ir::Type::Bool, span),
            Derived::Equal if ty == Ty::String => Expr::op(Op::StrEqual, codes(values), ir::Type::Bool, span),
            Derived::Hash if ty == Ty::Int || ty.is_kind(ClassKind::Enum) => values.remove(0).code,
            Derived::Text if ty == Ty::String && values[0].is_fresh => values.remove(0).code,
            _ => {
                let name = format!("{}<{ty}>", what.names().0);
                self.call_generated(&name, &[], values, &what.result(), span, move |checker, values| {
                    checker.define(what, values)
                })
                .code
            }
        }
    }

    fn define(&mut self, what: Derived, values: Vec<Value>) -> Expr {
        let ty = values[0].ty.clone();
        if let Some(code) = self.foreign(&ty).and_then(|foreign| foreign.derive(self, what, &values)) {
            return code;
        }
        match &ty {
            Ty::Null | Ty::Void | Ty::Never | Ty::Error => what.trivial(),
            Ty::Stream(Wrapper::Sequence, element) => {
                self.call_library(what.names().1, std::slice::from_ref(element), values, SPAN).code
            }
            Ty::Stream(..) => self.unless_null(what, values, |checker, values| {
                let held = values.into_iter().map(|value| checker.held(value)).collect();
                checker.derive(what, held)
            }),
            Ty::Tuple(_) | Ty::All(_) => {
                let part = |index| values.iter().map(|value| self.part(value.clone(), index)).collect();
                let parts = (0..ty.members().len()).map(part).collect();
                self.combine(what, ty.members(), parts)
            }
            Ty::Either(_) => self.define_for_either(what, values),
            _ => self.unless_null(what, values, |checker, values| checker.define_nominal(what, values)),
        }
    }

    pub fn unless_null(
        &mut self,
        what: Derived,
        values: Vec<Value>,
        build: impl FnOnce(&mut Self, Vec<Value>) -> Expr,
    ) -> Expr {
        let tests: Vec<_> = values.iter().filter_map(|value| self.null_test(value)).collect();
        let full = build(self, values.into_iter().map(|value| Value { is_fresh: true, ..value }).collect());
        let result = self.lower(&what.result());
        let unequal = |order| if what == Derived::Equal { Expr::bool(false, SPAN) } else { Expr::int(order, SPAN) };
        match &tests[..] {
            [is_null] => is_null.clone().branch(what.trivial(), full, result),
            [left, right] => {
                let when_null = right.clone().branch(what.trivial(), unequal(-1), result.clone());
                left.clone().branch(when_null, right.clone().branch(unequal(1), full, result.clone()), result)
            }
            _ => full,
        }
    }

    /// Joins the answers for the members of a tuple or a struct.
    fn combine(&mut self, what: Derived, members: &[Member], parts: Vec<Vec<Value>>) -> Expr {
        let answers: Vec<_> = parts.into_iter().map(|values| self.derive(what, values)).collect();
        if what == Derived::Text {
            let mut pieces = Vec::new();
            for (index, (member, text)) in members.iter().zip(answers).enumerate() {
                let label = member.label.as_ref().map_or(String::new(), |label| format!("{label} = "));
                pieces.extend([Expr::str(&format!("{}{label}", if index == 0 { "(" } else { ", " }), SPAN), text]);
            }
            pieces.push(Expr::str(if pieces.is_empty() { "()" } else { ")" }, SPAN));
            return Expr::op(Op::Concat, pieces, ir::Type::Str, SPAN);
        }
        let (local, so_far) = self.temporary(&what.result(), SPAN);
        let step = |answer: Expr| match what {
            Derived::Equal => answer.negated().then(Expr::bool(false, SPAN).returned()),
            Derived::Hash => so_far
                .code
                .clone()
                .arithmetic(Arithmetic::Multiply, Expr::int(-1521134295, SPAN))
                .arithmetic(Arithmetic::Add, answer)
                .store(local),
            _ => so_far.code.clone().compare(Comparison::Equal, Expr::int(0, SPAN)).then(answer.store(local)),
        };
        so_far
            .code
            .clone()
            .after([what.trivial().store(local)].into_iter().chain(answers.into_iter().map(step)).collect())
    }

    fn define_for_either(&mut self, what: Derived, values: Vec<Value>) -> Expr {
        let same_tag = self.cases(values[0].clone(), &what.result(), &mut |checker, held| {
            let others: Vec<_> = values[1..].iter().map(|other| checker.payload(other.clone(), &held.ty)).collect();
            checker.derive(what, [vec![held], others].concat())
        });
        let [left, right] = &values[..] else { return same_tag };
        let (left, right) = (left.code.clone().tag(), right.code.clone().tag());
        let otherwise = if what == Derived::Equal {
            Expr::bool(false, SPAN)
        } else {
            left.clone().arithmetic(Arithmetic::Subtract, right.clone())
        };
        left.compare(Comparison::Equal, right).branch(same_tag, otherwise, self.lower(&what.result()))
    }

    /// For values that are not null.
    fn define_nominal(&mut self, what: Derived, mut values: Vec<Value>) -> Expr {
        let ty = values[0].ty.clone();
        let is_scalar = ty.is_number() || ty == Ty::Bool || ty.is_kind(ClassKind::Enum);
        match what {
            Derived::Text if ty == Ty::String => values.remove(0).code,
            Derived::Text if ty.is_kind(ClassKind::Enum) => self.enum_text(values.remove(0)),
            Derived::Hash if ty == Ty::String => values.remove(0).code.apply(Op::StrHash, ir::Type::Int),
            Derived::Compare if ty == Ty::String => {
                values.remove(0).code.with(Op::StrCompare, values.remove(0).code, ir::Type::Int)
            }
            Derived::Hash | Derived::Equal | Derived::Compare if is_scalar => {
                let wide = if matches!(ty, Ty::Float | Ty::Double) { Ty::Double } else { Ty::Long };
                let widen = |value: Value| match value.ty {
                    Ty::Bool => Value::new(
                        Ty::Long,
                        value.code.branch(Expr::long(1, SPAN), Expr::long(0, SPAN), ir::Type::Long),
                    ),
                    _ => self.convert_number(value, &wide),
                };
                let values = values.into_iter().map(widen).collect();
                self.call_library(&format!("__Number{}", what.names().0), &[], values, SPAN).code
            }
            _ => self.call_override(what, &values).unwrap_or_else(|| self.define_default(what, values)),
        }
    }

    fn call_override(&mut self, what: Derived, values: &[Value]) -> Option<Expr> {
        let (ty, name) = (&values[0].ty, what.names().0);
        let wanted = match what {
            Derived::Equal => vec![self.library_type("IEquatable", std::slice::from_ref(ty)), Ty::Object],
            Derived::Compare => self.comparable_interfaces(ty),
            _ => vec![Ty::Object],
        };
        let ancestors = self.ancestors(ty);
        let declarer = wanted.into_iter().find(|declarer| ancestors.contains(declarer))?;
        let candidate =
            self.candidates_in(&declarer, name).into_iter().find(|candidate| !candidate.method.modifiers.is_static)?;
        if !ty.is_object() && self.implementation(ty, &candidate.method, &declarer)?.1 == Ty::Object {
            return None;
        }
        let is_typed = declarer.class().is_some_and(|class| !class.arguments.is_empty());
        let arguments = values[1..]
            .iter()
            .map(|other| if is_typed { other.code.clone() } else { self.boxed(other.clone()) })
            .collect();
        let answer = self.invoke(&candidate, &[], Some(Receiver::new(values[0].clone())), arguments, SPAN);
        Some(if what == Derived::Text && ty.class().is_some() {
            Expr::op(Op::Concat, vec![answer], ir::Type::Str, SPAN)
        } else {
            answer
        })
    }

    fn comparable_interfaces(&mut self, ty: &Ty) -> Vec<Ty> {
        let generic = self.lineage(ty).into_iter().map(|class| self.library_type("IComparable", &[class]));
        generic.chain([self.library_type("IComparable", &[])]).collect()
    }

    fn define_default(&mut self, what: Derived, mut values: Vec<Value>) -> Expr {
        let ty = values[0].ty.clone();
        match what {
            Derived::Text => Expr::str(&self.type_name(&ty, true), SPAN),
            Derived::Compare if ty.is_object() => self.call_library("__CompareObjects", &[], values, SPAN).code,
            Derived::Compare => self.throw_by("__NoOrder", Vec::new(), SPAN),
            _ if ty.is_kind(ClassKind::Struct) => {
                let slot = |index| values.iter().map(|value| self.slot(value.clone(), &ty, index)).collect();
                let count = values[0].code.ty.parts().len();
                let parts = (0..count).map(slot).collect();
                self.combine(what, &[], parts)
            }
            Derived::Equal => values.remove(0).code.with(Op::Same, values.remove(0).code, ir::Type::Bool),
            Derived::Hash => what.trivial(),
        }
    }

    fn enum_text(&mut self, value: Value) -> Expr {
        let mut names = self.enumerators(&value.ty);
        names.sort_by_key(|(_, number)| *number);
        names.dedup_by_key(|(_, number)| *number);
        let arms =
            names.iter().map(|(name, number)| ir::Arm { values: vec![*number], body: Expr::str(name, SPAN) }).collect();
        let number = self.text(Value::new(Ty::Int, value.code.clone()));
        value.code.switch(arms, number, ir::Type::Str)
    }

    /// Whether `Compare` can work on every value of the type.
    pub fn is_ordered(&mut self, ty: &Ty) -> bool {
        match ty {
            Ty::Stream(..) | Ty::Tuple(_) | Ty::All(_) | Ty::Either(_) => {
                ty.children().into_iter().all(|child| self.is_ordered(child))
            }
            Ty::Bool | Ty::String | Ty::Error => true,
            _ if ty.is_number() || ty.is_kind(ClassKind::Enum) || self.constraints(ty).is_ordered => true,
            _ => {
                let ancestors = self.ancestors(ty);
                self.comparable_interfaces(ty).iter().any(|interface| ancestors.contains(interface))
            }
        }
    }
}
