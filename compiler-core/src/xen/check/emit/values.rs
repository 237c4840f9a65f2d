//! Code that makes structural values and takes them apart. "Stable" values can be read more than once: see `spill`.

use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// Evaluates the value in `steps`, and gives a stable one.
    pub fn spill(&mut self, value: Value, steps: &mut Vec<Expr>) -> Value {
        match value.code.kind {
            ir::ExprKind::Const(_) | ir::ExprKind::Default => value,
            ir::ExprKind::Local(local) if self.is_stable(local) => value,
            _ => {
                let (local, span) = (self.new_local("", &value.ty), value.span());
                steps.push(value.code.store(local));
                Value { code: self.body.function.get(local, span), ..value }
            }
        }
    }

    /// Runs `build` on a stable form of the value.
    pub fn using_value(&mut self, value: Value, build: impl FnOnce(&mut Self, Value) -> Expr) -> Expr {
        let mut steps = Vec::new();
        let value = self.spill(value, &mut steps);
        build(self, value).after(steps)
    }

    /// A new temporary, and a value that reads it.
    pub fn temporary(&mut self, ty: &Ty, span: Span) -> (ir::LocalId, Value) {
        let local = self.new_local("", ty);
        (local, Value::new(ty.clone(), self.body.function.get(local, span)))
    }

    /// Zero, null or empty.
    pub fn default_value(&mut self, ty: &Ty, span: Span) -> Value {
        Value::new(ty.clone(), Expr::default_of(self.lower(ty), span))
    }

    /// Throws if it is a null reference.
    pub fn dereference(&mut self, value: Value) -> Value {
        if value.is_fresh || !self.lower(&value.ty).is_reference() {
            value
        } else {
            Value::fresh(value.ty, value.code.non_null())
        }
    }

    /// As in C#, the operands of a call or a store run before its target is found to be null.
    pub fn dereference_after(&mut self, target: Value, operands: &mut [Expr], steps: &mut Vec<Expr>) -> Value {
        let is_inert = |operand: &Expr| {
            matches!(operand.kind, ir::ExprKind::Const(_) | ir::ExprKind::Default | ir::ExprKind::Local(_))
        };
        if target.is_fresh || !self.lower(&target.ty).is_reference() || operands.iter().all(is_inert) {
            return self.dereference(target);
        }
        let target = self.spill(target, steps);
        for operand in operands.iter_mut().filter(|operand| operand.ty != ir::Type::Never) {
            let local = self.body.function.add_local("", operand.ty.clone());
            steps.push(std::mem::replace(operand, self.body.function.get(local, operand.span)).store(local));
        }
        self.dereference(target)
    }

    /// Whether a stable value is null, if its type allows that. A `sequence` is not run to see if it is empty.
    pub fn null_test(&mut self, value: &Value) -> Option<Expr> {
        let ty = self.concrete(&value.ty);
        let concrete = Value { ty: ty.clone(), ..value.clone() };
        match &ty {
            _ if value.is_fresh => None,
            Ty::Stream(Wrapper::Definitely, _) => None,
            Ty::Stream(Wrapper::Maybe, _) => Some(self.is_present(&concrete).negated()),
            Ty::Either(alternatives)
                if alternatives.iter().any(|choice| choice.is_reference() || choice.can_be_empty()) =>
            {
                let span = value.span();
                Some(self.cases(concrete, &Ty::Bool, &mut |checker, held| {
                    checker.null_test(&held).unwrap_or(Expr::bool(false, span))
                }))
            }
            _ => self.lower(&ty).is_reference().then(|| concrete.code.is_null()),
        }
    }

    /// The `maybe` that holds the value, or the empty one if the value is null.
    pub fn some(&mut self, value: Value) -> Value {
        let ty = Ty::maybe(value.ty.element().clone());
        let lowered = self.lower(&ty);
        if lowered.is_reference() || value.ty.is_maybe() {
            return Value::new(ty, value.code);
        }
        let code = self.using_value(value, |checker, value| {
            let (is_null, empty) = (checker.null_test(&value), Expr::default_of(lowered.clone(), value.span()));
            let full = value.code.inject(1, lowered.clone());
            is_null.into_iter().fold(full, |full, is_null| is_null.branch(empty.clone(), full, lowered.clone()))
        });
        Value::new(ty, code)
    }

    pub fn is_present(&mut self, maybe: &Value) -> Expr {
        if self.lower(&maybe.ty).is_reference() {
            maybe.code.clone().is_null().negated()
        } else {
            maybe.code.clone().has_tag(1)
        }
    }

    /// What a `definitely`, or a `maybe` that is not empty, holds.
    pub fn held(&mut self, value: Value) -> Value {
        let is_option = value.ty.is_maybe() && !self.lower(&value.ty).is_reference();
        Value {
            ty: value.ty.element().clone(),
            is_fresh: value.ty.is_maybe(),
            code: if is_option { value.code.payload(1) } else { value.code },
        }
    }

    /// Runs `build` on what a `maybe` holds, or else `otherwise`. Both give `ty`.
    pub fn if_present(
        &mut self,
        maybe: Value,
        ty: &Ty,
        otherwise: Expr,
        build: impl FnOnce(&mut Self, Value) -> Expr,
    ) -> Expr {
        self.using_value(maybe, |checker, maybe| {
            let (test, held) = (checker.is_present(&maybe), checker.held(maybe));
            test.branch(build(checker, held), otherwise, checker.lower(ty))
        })
    }

    /// Alternatives are sorted by their text, so a tag depends on the real type arguments.
    fn tag_of(&self, either: &Ty, alternative: &Ty) -> usize {
        let alternative = self.concrete(alternative);
        self.concrete(either).alternatives().iter().position(|choice| *choice == alternative).unwrap_or(0)
    }

    /// The value's type is one of the alternatives.
    pub fn inject(&mut self, value: Value, either: &Ty) -> Value {
        if !matches!(either, Ty::Either(_)) {
            return value;
        }
        Value {
            code: value.code.inject(self.tag_of(either, &value.ty), self.lower(either)),
            ty: either.clone(),
            ..value
        }
    }

    pub fn has_alternative(&mut self, either: Value, alternative: &Ty) -> Expr {
        either.code.has_tag(self.tag_of(&either.ty, alternative))
    }

    pub fn payload(&mut self, either: Value, alternative: &Ty) -> Value {
        Value::new(alternative.clone(), either.code.payload(self.tag_of(&either.ty, alternative)))
    }

    /// Branches on the alternative that an `either` holds. Each branch gives `ty`.
    pub fn cases(&mut self, either: Value, ty: &Ty, build: &mut dyn FnMut(&mut Self, Value) -> Expr) -> Expr {
        self.using_value(either, |checker, either| {
            let arm = |alternative: &Ty| {
                let (tag, payload) =
                    (checker.tag_of(&either.ty, alternative), checker.payload(either.clone(), alternative));
                ir::Arm { values: vec![tag as i32], body: build(checker, payload) }
            };
            let mut arms: Vec<_> = either.ty.alternatives().iter().map(arm).collect();
            let last = arms.pop().map_or(Expr::unreachable(either.span()), |arm| arm.body);
            either.code.tag().switch(arms, last, checker.lower(ty))
        })
    }

    /// Where a member of a tuple or an `all` group is stored.
    fn position_of(&self, group: &Ty, index: usize) -> usize {
        let (Ty::All(members), true) = (group, group.is_generic()) else { return index };
        let member = members[index].with_type(self.concrete(&members[index].ty));
        self.concrete(group).members().iter().position(|other| *other == member).unwrap_or(0)
    }

    /// A member of a tuple or an `all` group.
    pub fn part(&mut self, group: Value, index: usize) -> Value {
        let ty = group.ty.members().get(index).map_or(Ty::Error, |member| member.ty.clone());
        Value::new(ty, group.code.member(self.position_of(&group.ty, index)))
    }

    /// A tuple or an `all` group, from its members in the order of its type.
    pub fn group(&mut self, ty: &Ty, members: Vec<Expr>, span: Span) -> Value {
        let mut members: Vec<_> = members.into_iter().enumerate().collect();
        members.sort_by_key(|(index, _)| self.position_of(ty, *index));
        Value::fresh(ty.clone(), Expr::tuple(members.into_iter().map(|(_, code)| code).collect(), self.lower(ty), span))
    }
}
