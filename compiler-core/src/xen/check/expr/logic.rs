//! Conditions, three-valued logic, and the operators that see a stream whole: `== null` and `??`.

use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn condition(&mut self, syntax: &ast::Expr) -> Expr {
        let value = self.operand_value(syntax);
        self.truth(value)
    }

    /// An empty `maybe<bool>` is false, and a `sequence<bool>` is true if any element is.
    pub fn truth(&mut self, value: Value) -> Expr {
        let span = value.span();
        match self.three_valued(value) {
            value if value.ty.is_maybe() => {
                self.if_present(value, &Ty::Bool, Expr::bool(false, span), |_, held| held.code)
            }
            value => value.code,
        }
    }

    /// A `bool` or a `maybe<bool>`.
    fn three_valued(&mut self, value: Value) -> Value {
        let value = self.reduced(value);
        let ty = if value.ty == Ty::maybe(Ty::Bool) { value.ty.clone() } else { Ty::Bool };
        self.coerce(value, &ty)
    }

    /// Reduces a `sequence<bool>`, and leaves anything else as it is.
    pub(super) fn reduced(&mut self, value: Value) -> Value {
        let is_plural = value.ty.is_sequence() || value.ty.element().has_stream_alternative();
        if !is_plural || Ty::sequence(value.ty.clone()) != Ty::sequence(Ty::Bool) {
            return value;
        }
        let (stream, end) = (self.as_stream(value), self.body.function.add_label());
        let span = stream.span();
        let search = self.each_element(stream, &mut |_, item| item.code.then(Expr::bool(true, span).exit(end)));
        Value::bool(Expr::bool(false, span).after(vec![search]).labeled(end, ir::Type::Bool).noted("any"))
    }

    pub(super) fn logical(&mut self, is_and: bool, left: Value, right: Value) -> Value {
        let (left, right) = (self.three_valued(left), self.three_valued(right));
        let (ty, span) = (Ty::maybe(Ty::Bool), left.span());
        if left.ty != ty && right.ty != ty {
            return Value::bool(match left.constant() {
                Some(&ir::Const::Bool(known)) if right.constant().is_some() => {
                    if known == is_and {
                        right.code
                    } else {
                        left.code
                    }
                }
                _ if is_and => left.code.and(right.code),
                _ => left.code.or(right.code),
            });
        }
        // One operand decides when it is false for `&&`, or true for `||`. Otherwise an empty one makes the result empty.
        let decides = |checker: &mut Self, value: &Value| {
            checker.if_present(value.clone(), &Ty::Bool, Expr::bool(false, span), |_, held| {
                if is_and { held.code.negated() } else { held.code }
            })
        };
        let (left, right, lowered) = (self.coerce(left, &ty), self.coerce(right, &ty), self.lower(&ty));
        let code = self.using_value(left, |checker, left| {
            let second = checker.using_value(right, |checker, right| {
                checker.is_present(&left).or(decides(checker, &right)).branch(
                    right.code,
                    left.code.clone(),
                    lowered.clone(),
                )
            });
            decides(checker, &left).branch(left.code, second, lowered)
        });
        Value::new(ty, code.noted("three-valued logic"))
    }

    /// `e == null`. A `sequence` is asked for its first element.
    pub fn is_empty(&mut self, value: Value) -> Expr {
        let span = value.span();
        match &value.ty {
            Ty::Stream(Wrapper::Sequence, element) => {
                self.call_library("__IsEmpty", &[(**element).clone()], vec![value.clone()], span).code
            }
            Ty::Either(_) if value.ty.has_stream_alternative() => self.cases(value, &Ty::Bool, &mut Self::is_empty),
            _ => self.using_value(value, |checker, value| checker.null_test(&value).unwrap_or(Expr::bool(false, span))),
        }
    }

    pub fn coalesce(&mut self, left: Value, right: impl FnOnce(&mut Self, &Ty) -> Value, span: Span) -> Value {
        let mut steps = Vec::new();
        let left = self.spill(left, &mut steps);
        if left.ty.is_sequence() {
            return self.lazy_stage("??", span, |checker| checker.stream_or_else(left, right, span)).after(steps);
        }
        let (own, right) = (left.ty.element().clone(), right(self, left.ty.element()));
        let choices = [
            own.clone(),
            left.ty.clone(),
            right.ty.clone(),
            Ty::stream(if right.ty.is_sequence() { Wrapper::Sequence } else { Wrapper::Maybe }, own.clone()),
        ];
        let Some(ty) =
            choices.into_iter().find(|ty| self.subtype(&own, ty).is_some() && self.conversion(&right, ty).is_some())
        else {
            return self.coerce(right, &own);
        };
        let is_empty = self.null_test(&left).unwrap_or(Expr::bool(false, span));
        let held = if matches!(left.ty, Ty::Stream(..)) { self.held(left) } else { left };
        let code = is_empty.branch(self.coerce(right, &ty).code, self.coerce(held, &ty).code, self.lower(&ty));
        Value::new(ty, code.after(steps))
    }

    /// Yields the stream, and then the default if the stream had nothing, so that no element is computed twice.
    fn stream_or_else(&mut self, stream: Value, default: impl FnOnce(&mut Self, &Ty) -> Value, span: Span) -> Value {
        let (ty, (is_empty, was_empty)) = (stream.ty.clone(), self.temporary(&Ty::Bool, span));
        let all = self.each_element(stream, &mut |_, item| {
            item.code.yielded().after(vec![Expr::bool(false, span).store(is_empty)])
        });
        let default = default(self, &ty);
        let otherwise = was_empty.code.then(self.yield_into(default, ty.element()));
        Value::new(ty.element().clone(), otherwise.after(vec![Expr::bool(true, span).store(is_empty), all]))
    }

    pub(super) fn conditional(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Expr,
        otherwise: &ast::Expr,
        expected: Option<&Ty>,
        span: Span,
    ) -> Value {
        let (condition, expected) = (self.condition(condition), expected.filter(|ty| **ty != Ty::Void));
        let (then, otherwise) = (self.expr(then, expected), self.expr(otherwise, expected));
        let types = [then.ty.clone(), otherwise.ty.clone()];
        let with_null = || {
            types
                .iter()
                .find(|ty| **ty != Ty::Null)
                .filter(|_| types.contains(&Ty::Null))
                .map(|ty| Ty::maybe(ty.clone()))
        };
        let structural = expected.filter(|ty| matches!(ty, Ty::Either(_) | Ty::Stream(..))).cloned();
        let Some(ty) = structural.or_else(|| self.common_type(&types)).or(expected.cloned()).or_else(with_null) else {
            let message = format!("the branches have unrelated types, {} and {}", types[0].brief(), types[1].brief());
            return self.fail(
                Diagnostic::error("needs-type", span, message)
                    .hint(format!("give the result a type, such as {}", Ty::either(types).brief())),
            );
        };
        let (then, otherwise) = (self.coerce(then, &ty), self.coerce(otherwise, &ty));
        if let (ir::ExprKind::Const(ir::Const::Bool(known)), Some(_), Some(_)) =
            (&condition.kind, then.constant(), otherwise.constant())
        {
            return if *known { then } else { otherwise };
        }
        let code = condition.branch(then.code, otherwise.code, self.lower(&ty));
        Value { ty, code, is_fresh: then.is_fresh && otherwise.is_fresh }
    }
}
