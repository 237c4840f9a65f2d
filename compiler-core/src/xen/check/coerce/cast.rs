//! Explicit casts, and the run-time tests behind `is` and `as`.

use crate::xen::check::prelude::*;

/// The witness of a cast `(T)S`.
enum Cast {
    Implicit(super::Witness),
    Number,
    /// To `definitely<T>`: throws on null.
    Promise(Box<Cast>),
    /// From `definitely<S>`.
    Definite(Box<Cast>),
    /// From `maybe<S>`: throws when it is empty, unless the target can be.
    Held(Box<Cast>),
    /// To `maybe<T>`, which null becomes.
    Wrap(Box<Cast>),
    /// Drops an `either`'s tag. An alternative with no cast throws.
    Alternatives(Vec<Option<Cast>>),
    Members(Vec<Cast>),
    /// Tests the run-time type.
    Dynamic,
}

impl Checker<'_> {
    pub fn can_cast(&mut self, from: &Ty, to: &Ty) -> bool {
        self.cast_witness(from, to).is_some()
    }

    fn cast_witness(&mut self, from: &Ty, to: &Ty) -> Option<Cast> {
        let is_numeric = |ty: &Ty| ty.is_number() || ty.is_kind(ClassKind::Enum);
        if let Some(witness) = self.subtype(from, to) {
            return Some(Cast::Implicit(witness));
        }
        Some(match (from, to) {
            (Ty::Void | Ty::Null, _) | (Ty::Stream(Wrapper::Sequence, _), _) => return None,
            (_, Ty::Stream(Wrapper::Definitely, element)) => Cast::Promise(self.cast_witness(from, element)?.into()),
            (Ty::Stream(Wrapper::Definitely, element), _) => Cast::Definite(self.cast_witness(element, to)?.into()),
            (Ty::Stream(_, element), _) => Cast::Held(self.cast_witness(element, to)?.into()),
            (_, Ty::Either(_)) => return None,
            (Ty::Either(alternatives), _) => {
                let each: Vec<_> = alternatives.iter().map(|choice| self.cast_witness(choice, to)).collect();
                each.iter().any(Option::is_some).then_some(Cast::Alternatives(each))?
            }
            (_, Ty::Stream(Wrapper::Maybe, element)) => Cast::Wrap(self.cast_witness(from, element)?.into()),
            (Ty::Tuple(own), Ty::Tuple(wanted)) if own.len() == wanted.len() => {
                let each = own
                    .iter()
                    .zip(wanted.iter())
                    .map(|(own, wanted)| self.cast_witness(&own.ty, &wanted.ty).filter(|_| own.label == wanted.label));
                Cast::Members(each.collect::<Option<_>>()?)
            }
            _ if is_numeric(from) && is_numeric(to) => Cast::Number,
            _ if self.may_hold(from, to) => Cast::Dynamic,
            _ => Cast::Implicit(
                self.user_conversion(from, to, "operator explicit")
                    .or_else(|| self.user_conversion(from, to, "operator implicit"))?,
            ),
        })
    }

    /// Whether a value of static type `from` can turn out to be a `to`.
    pub fn may_hold(&mut self, from: &Ty, to: &Ty) -> bool {
        let is_open = |checker: &Self, ty: &Ty| match ty {
            Ty::Class(class) if class.kind == ClassKind::Class => !checker.class(class.id).modifiers.is_sealed,
            _ => ty.is_kind(ClassKind::Interface) || matches!(ty, Ty::Parameter(_)),
        };
        let through_interface = (from.is_kind(ClassKind::Interface) || to.is_kind(ClassKind::Interface))
            && is_open(self, from)
            && is_open(self, to);
        let are_arrays = matches!((from, to), (Ty::Array(own), Ty::Array(wanted)) if own.is_object() && wanted.is_object() && self.may_hold(own, wanted));
        *to != Ty::Void && (through_interface || are_arrays || self.ancestors(to).contains(from))
    }

    pub fn cast(&mut self, value: Value, to: &Ty, span: Span) -> Value {
        let witness = self.conversion(&value, to).map(Cast::Implicit).or_else(|| self.cast_witness(&value.ty, to));
        if let Some(witness) = witness {
            let code = self.apply_cast(&witness, value.at(span), to);
            return Value::new(to.clone(), code);
        }
        let diagnostic =
            Diagnostic::error("bad-cast", span, format!("{} cannot be cast to {}", value.ty.brief(), to.brief()));
        self.fail(match (&value.ty, to) {
            (_, Ty::Either(_)) => diagnostic
                .hint("no downcast goes to an `either`; cast to one of its alternatives, which converts implicitly"),
            (Ty::Stream(Wrapper::Sequence, _), _) => {
                diagnostic.hint("take one element with `First(…)`, or cast each with `.{ return (T)it; }`")
            }
            _ => diagnostic,
        })
    }

    fn apply_cast(&mut self, cast: &Cast, value: Value, to: &Ty) -> Expr {
        let span = value.span();
        match cast {
            Cast::Implicit(witness) => self.apply_witness(witness, value).code,
            Cast::Number => self.cast_number(value, to).code,
            Cast::Promise(inner) => {
                let value = Value::new(to.element().clone(), self.apply_cast(inner, value, to.element()));
                self.using_value(value, |checker, value| {
                    let (is_null, throw) =
                        (checker.null_test(&value), checker.throw_by("__NullReference", Vec::new(), span));
                    value.code.after(is_null.map(|is_null| is_null.then(throw)).into_iter().collect())
                })
            }
            Cast::Definite(inner) => {
                let held = self.held(value);
                self.apply_cast(inner, held, to)
            }
            Cast::Held(inner) => {
                let empty = if to.can_be_empty() {
                    self.default_value(to, span).code
                } else {
                    self.throw_by("__NoValue", Vec::new(), span)
                };
                self.if_present(value, to, empty, |checker, held| checker.apply_cast(inner, held, to))
            }
            Cast::Wrap(inner) => self.unless_null_value(value, to, |checker, value| {
                let held = Value::new(to.element().clone(), checker.apply_cast(inner, value, to.element()));
                checker.some(held).code
            }),
            Cast::Alternatives(each) => {
                let mut each = each.iter();
                self.cases(value, to, &mut |checker, held| match each.next() {
                    Some(Some(cast)) => checker.apply_cast(cast, held, to),
                    _ => checker
                        .invalid_cast(Value::string(&checker.type_name(&checker.concrete(&held.ty), true), span), to),
                })
            }
            Cast::Members(each) => self.using_value(value, |checker, value| {
                let member = |(index, (cast, wanted)): (usize, (&Cast, &Member))| {
                    let member = checker.part(value.clone(), index);
                    checker.apply_cast(cast, member, &wanted.ty)
                };
                let members = each.iter().zip(to.members()).enumerate().map(member).collect();
                checker.group(to, members, span).code
            }),
            Cast::Dynamic => self.downcast(value, to),
        }
    }

    fn unless_null_value(&mut self, value: Value, to: &Ty, build: impl FnOnce(&mut Self, Value) -> Expr) -> Expr {
        self.using_value(value, |checker, value| {
            let (is_null, null) = (checker.null_test(&value), checker.default_value(to, value.span()).code);
            let code = build(checker, Value { is_fresh: true, ..value });
            match is_null {
                Some(is_null) => is_null.branch(null, code, checker.lower(to)),
                None => code,
            }
        })
    }

    fn downcast(&mut self, value: Value, to: &Ty) -> Expr {
        let (from, to, span) = (self.concrete(&value.ty), self.concrete(to), value.span());
        if let (Ty::Array(_), Ty::Array(_)) = (&from, &to) {
            self.emitted.has_array_covariance |= !self.emitted.has_started;
            return value.code;
        }
        let object = Value::new(Ty::Object, self.boxed(value));
        if matches!(to, Ty::Stream(Wrapper::Maybe | Wrapper::Definitely, _) | Ty::Either(_)) {
            return self.unbox_structure(object, &to);
        }
        let checked = |checker: &mut Self, object: Value| {
            let name = Value::new(Ty::String, checker.runtime_type_name(object.clone(), true));
            let (test, failure) = (checker.holds(object.clone(), &to), checker.invalid_cast(name, &to));
            test.branch(checker.unbox(object, &to).code, failure, checker.lower(&to)).at(span)
        };
        if to.is_reference() || to.is_sequence() {
            return self.unless_null_value(object, &to, checked);
        }
        let object = self.dereference(object);
        self.using_value(object, checked)
    }

    /// A type parameter can stand for a type that a box does not keep whole.
    fn unbox_structure(&mut self, object: Value, to: &Ty) -> Expr {
        match to {
            Ty::Either(alternatives) => self.using_value(object, |checker, object| {
                let failure = checker.invalid_cast(Value::string("System.Object", object.span()), to);
                alternatives.iter().rfold(failure, |rest, choice| {
                    let held = Value::new(choice.clone(), checker.downcast(object.clone(), choice));
                    checker.holds(object.clone(), choice).branch(checker.inject(held, to).code, rest, checker.lower(to))
                })
            }),
            Ty::Stream(Wrapper::Maybe, _) => self.apply_cast(&Cast::Wrap(Cast::Dynamic.into()), object, to),
            _ => self.apply_cast(&Cast::Promise(Cast::Dynamic.into()), object, to),
        }
    }

    fn invalid_cast(&mut self, from: Value, to: &Ty) -> Expr {
        let span = from.span();
        self.throw_by("__InvalidCast", vec![from, Value::string(&self.type_name(&self.concrete(to), true), span)], span)
    }

    /// Whether a stable value is, at run time, a `ty` that is not null.
    pub fn holds(&mut self, value: Value, ty: &Ty) -> Expr {
        let (value, ty) = (Value { ty: self.concrete(&value.ty), ..value }, self.concrete(ty));
        let span = value.span();
        match (&value.ty, &ty) {
            (Ty::Stream(Wrapper::Maybe, _), _) => {
                self.if_present(value, &Ty::Bool, Expr::bool(false, span), |checker, held| checker.holds(held, &ty))
            }
            (Ty::Stream(Wrapper::Definitely, _), _) => {
                let held = self.held(value);
                self.holds(held, &ty)
            }
            (Ty::Either(_), _) => self.cases(value, &Ty::Bool, &mut |checker, held| checker.holds(held, &ty)),
            (_, Ty::Stream(Wrapper::Maybe | Wrapper::Definitely, element)) => self.holds(value, element),
            (_, Ty::Either(alternatives)) => alternatives
                .iter()
                .fold(Expr::bool(false, span), |any, choice| any.or(self.holds(value.clone(), choice))),
            (Ty::Tuple(own), Ty::Tuple(wanted))
                if own.iter().map(|member| &member.label).eq(wanted.iter().map(|member| &member.label)) =>
            {
                wanted.iter().enumerate().fold(Expr::bool(true, span), |all, (index, wanted)| {
                    let member = self.part(value.clone(), index);
                    all.and(self.holds(member, &wanted.ty))
                })
            }
            (own, _)
                if self.ancestors(own).contains(&ty)
                    || self.subtype(own, &ty).is_some_and(|witness| witness.is_identity) =>
            {
                self.null_test(&value).map_or(Expr::bool(true, span), Expr::negated)
            }
            (own, _) if !own.is_object() || !self.may_hold(own, &ty) => Expr::bool(false, span),
            _ if ty.is_kind(ClassKind::Interface) => {
                value.code.clone().is_null().negated().and(self.implements(value, &ty))
            }
            (_, Ty::String) => value.code.apply(Op::Is(ir::Type::Str), ir::Type::Bool),
            _ => value.code.apply(Op::Is(ir::Type::Record(self.object_record(&ty))), ir::Type::Bool),
        }
    }

    /// The value as a `ty`, where `holds` has said that it is one.
    pub fn known_to_hold(&mut self, value: Value, ty: &Ty) -> Value {
        let (from, span) = (self.concrete(&value.ty), value.span());
        let (value, to) = (Value { ty: from.clone(), ..value }, self.concrete(ty));
        let code = match self.cast_witness(&from, &to) {
            Some(Cast::Dynamic) if from.is_object() && !matches!(to, Ty::Stream(..)) => self.unbox(value, &to).code,
            Some(cast) => self.apply_cast(&cast, value, &to),
            None if matches!(to, Ty::Either(_)) => self.downcast(value, &to),
            None => Expr::unreachable(span),
        };
        Value::new(ty.clone(), code)
    }
}
