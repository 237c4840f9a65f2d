//! Assignment, compound assignment, `++` and `--`.

use super::{Place, Places};
use crate::xen::check::prelude::*;

/// What each place receives.
#[derive(Clone, Copy)]
struct Update {
    operator: Option<ast::BinaryOp>,
    span: Span,
}

impl Update {
    /// Whether it is a `??=` that tests the place now. On a `sequence` it stores the lazy `??` instead.
    fn fills(self, place: &Place) -> bool {
        self.operator == Some(ast::BinaryOp::Coalesce) && !place.ty.is_sequence()
    }
}

impl Checker<'_> {
    pub fn assign(
        &mut self,
        operator: Option<ast::BinaryOp>,
        target: &ast::Expr,
        value: &ast::Expr,
        is_used: bool,
        span: Span,
    ) -> Value {
        let is_discard = matches!(&target.kind, ast::ExprKind::Name(name, _) if &*name.text == "_" && self.meaning(name, &[]).is_none());
        if is_discard {
            return self.operand_value(value);
        }
        let places = self.places(target);
        self.assign_to(places, operator, value, is_used, span)
    }

    pub fn assign_to(
        &mut self,
        places: Places,
        operator: Option<ast::BinaryOp>,
        value: &ast::Expr,
        is_used: bool,
        span: Span,
    ) -> Value {
        let ty = places.ty();
        let expected =
            (operator.is_none() || matches!(ty, Ty::Delegate(_)) || operator == Some(ast::BinaryOp::Coalesce))
                .then_some(&ty);
        let (value, update) = (self.expr(value, expected), Update { operator, span });
        match places.into_single() {
            Ok((steps, place)) if update.fills(&place) => {
                let result = self.fill_if_null(&place, value, span).after(steps);
                if is_used { result } else { Value::void(result.code) }
            }
            Ok((mut steps, place)) => {
                let value = self.new_value(&place, update, value);
                let value = if is_used { self.spill(value, &mut steps) } else { value };
                let result = if is_used { value.clone() } else { Value::void(Expr::unit(span)) };
                steps.push(self.write(&place, value.code));
                if is_used { result.after(steps) } else { Value::void(Expr::block(steps, span)) }
            }
            Err(places) => self.assign_lifted(*places, update, value),
        }
    }

    pub fn step(&mut self, target: &ast::Expr, increment: bool, gives_old: bool, span: Span) -> Value {
        let operator = if increment { ast::BinaryOp::Add } else { ast::BinaryOp::Subtract };
        let one = Value::new(Ty::Int, Expr::int(1, span));
        let (mut steps, place) = match self.places(target).into_single() {
            Ok(single) => single,
            Err(places) => return self.assign_lifted(*places, Update { operator: Some(operator), span }, one),
        };
        if !self.check_writable(&place) {
            return Value::error(span);
        }
        let old = self.read(&place);
        let old = if gives_old { self.spill(old, &mut steps) } else { old };
        let symbol = if increment { "++" } else { "--" };
        let declared = self.candidates_in(&place.ty, &format!("operator {symbol}")).pop();
        let new = match declared {
            Some(declared) => {
                Value::new(place.ty.clone(), self.invoke(&declared, &[], None, vec![old.code.clone()], span))
            }
            None if place.ty.element().is_number() || place.ty.is_kind(ClassKind::Enum) => {
                let sum = self.binary_values(operator, old.clone(), one, span);
                self.cast(sum, &place.ty, span)
            }
            None => {
                return self.fail(Diagnostic::error(
                    "bad-operands",
                    span,
                    format!("`{symbol}` does not apply to {}", place.ty.brief()),
                ));
            }
        };
        let new = self.spill(new, &mut steps);
        steps.push(self.write(&place, new.code.clone()));
        if gives_old { old } else { new }.after(steps)
    }

    /// `place ?? (place = value)`.
    fn fill_if_null(&mut self, place: &Place, value: Value, span: Span) -> Value {
        if !self.check_writable(place) {
            return Value::error(span);
        }
        let assign = |checker: &mut Self, held: &Ty| {
            let ty = if checker.conversion(&value, held).is_some() { held } else { &place.ty };
            let (value, mut steps) = (checker.coerce(value, ty), Vec::new());
            let value = checker.spill(value, &mut steps);
            let stored = checker.coerce(value.clone(), &place.ty);
            steps.push(checker.write(place, stored.code));
            value.after(steps)
        };
        let old = self.read(place);
        self.coalesce(old, assign, span)
    }

    fn new_value(&mut self, place: &Place, update: Update, value: Value) -> Value {
        if !self.check_writable(place) {
            return Value::error(update.span);
        }
        let Some(operator) = update.operator else { return self.coerce(value, &place.ty) };
        let (old, is_narrow) = (self.read(place), place.ty == Ty::Char && value.ty.is_integer());
        let new = self.binary_values(operator, old, value, update.span);
        if is_narrow { self.cast(new, &Ty::Char, update.span) } else { self.coerce(new, &place.ty) }
    }

    fn assign_lifted(&mut self, mut places: Places, update: Update, value: Value) -> Value {
        let mut steps = Vec::new();
        while let Places::After(first, inner) = places {
            steps.extend(first);
            places = *inner;
        }
        let (value, ty) = (self.spill(value, &mut steps), places.ty());
        let is_whole = match update.operator {
            None => self.conversion(&value, &ty).is_some(),
            Some(_) => ty.is_sequence(),
        };
        let code = if places.is_over_stream() && value.ty.is_sequence() && !is_whole {
            let end = self.body.function.add_label();
            let pairwise = self.with_cursor(value.clone(), end, |checker, fetch, item| {
                checker.distribute(places, update, item, Some(&fetch))
            });
            pairwise.labeled(end, ir::Type::unit())
        } else {
            self.distribute(places, update, value.clone(), None)
        };
        steps.push(code.at(update.span).noted("lifted assignment"));
        if update.operator.is_none() { value.after(steps) } else { Value::void(Expr::block(steps, update.span)) }
    }

    /// `fetch` gets the next value of a pairwise assignment, and runs before each use of one.
    fn distribute(&mut self, places: Places, update: Update, value: Value, fetch: Option<&Expr>) -> Expr {
        let span = update.span;
        match places {
            Places::One(place) => {
                let code = if update.fills(&place) {
                    self.fill_if_null(&place, value, span).code.discard()
                } else {
                    let value = self.new_value(&place, update, value);
                    self.write(&place, value.code)
                };
                code.after(fetch.cloned().into_iter().collect())
            }
            Places::After(steps, inner) => self.distribute(*inner, update, value, fetch).after(steps),
            Places::Each(stream, item, inner) => stream.for_each(item, self.distribute(*inner, update, value, fetch)),
            Places::When(branches) => branches.into_iter().rfold(Expr::unit(span), |otherwise, (test, inner)| {
                test.branch(self.distribute(inner, update, value.clone(), fetch).discard(), otherwise, ir::Type::unit())
            }),
            Places::Several(all) => {
                let is_positional = matches!(&value.ty, Ty::Tuple(members) if members.len() == all.len());
                if !is_positional && update.operator.is_none() && !value.ty.is_error() {
                    let message = format!(
                        "this names {} places, so it takes a tuple of as many, not {}",
                        all.len(),
                        value.ty.brief()
                    );
                    return self
                        .fail(Diagnostic::error("type-mismatch", value.span(), message).hint("write `new(…, …)`"))
                        .code;
                }
                let one = |(index, inner)| {
                    let member = if is_positional { self.part(value.clone(), index) } else { value.clone() };
                    self.distribute(inner, update, member, None)
                };
                Expr::block(fetch.cloned().into_iter().chain(all.into_iter().enumerate().map(one)).collect(), span)
            }
        }
    }
}
