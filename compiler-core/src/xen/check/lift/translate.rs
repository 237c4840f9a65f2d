//! From a plan to code.

use super::{Access, How, Part, Plan};
use crate::xen::check::call::{Operand, Receiver};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// Translates a plan that the user's code asked for by `name`, and tells the editor about it.
    pub fn follow_plan(&mut self, plan: &Plan, operands: Vec<Operand>, name: Span, span: Span) -> Value {
        self.note_plan(plan, &operands, name, span);
        if self.within_limits(plan.ty.clone(), span).is_error() {
            return Value::error(span);
        }
        self.translate(plan, operands, span)
    }

    pub fn translate(&mut self, plan: &Plan, mut operands: Vec<Operand>, span: Span) -> Value {
        let code = match &plan.how {
            How::Itself => operands.swap_remove(0).into_value().code,
            How::Read(access) => self.access(access, operands.swap_remove(0), &plan.ty, span),
            How::Operator(operator) => {
                self.apply_operator(operator, operands.into_iter().map(Operand::into_value).collect(), &plan.ty, span)
            }
            How::Method(choice) => {
                let receiver = operands.remove(0);
                let receiver = Receiver { is_exact: receiver.is_base, ..Receiver::new(receiver.into_value()) };
                self.call_choice(choice, Some(receiver), operands, span).code
            }
            How::Function(choice) => {
                let receiver = (!choice.candidate.method.modifiers.is_static)
                    .then(|| self.implicit_receiver(&choice.candidate, span));
                self.call_choice(choice, receiver, operands, span).code
            }
            How::Via(read, rest) => {
                let receiver = operands.remove(0);
                operands.insert(0, self.translate(read, vec![receiver], span).into());
                self.translate(rest, operands, span).code
            }
            How::Parts(hits) if hits.len() == 1 => {
                let whole = operands.remove(0).into_value();
                operands.insert(0, self.read_part(whole, &hits[0].0, span).into());
                self.translate(&hits[0].1, operands, span).code
            }
            _ => {
                // Each operand is evaluated once, before any is taken apart.
                let mut steps = Vec::new();
                for operand in &mut operands {
                    operand.value =
                        operand.value.take().map(|value| self.spill_operand(value, operand.passing, &mut steps));
                }
                self.translate_layer(plan, &operands, span).after(steps)
            }
        };
        Value::new(plan.ty.clone(), code.at(span))
    }

    fn spill_operand(&mut self, value: Value, passing: Passing, steps: &mut Vec<Expr>) -> Value {
        if passing == Passing::Value {
            return self.spill(value, steps);
        }
        let (local, span) = (self.body.function.add_local("", value.code.ty.clone()), value.span());
        steps.push(value.code.store(local));
        Value::new(value.ty, self.body.function.get(local, span))
    }

    fn translate_layer(&mut self, plan: &Plan, operands: &[Operand], span: Span) -> Expr {
        let value = |index: usize| operands[index].clone().into_value();
        let inner = |checker: &mut Self, inner: &Plan, index: usize, part: Value| {
            let mut operands = operands.to_vec();
            operands[index] = operands[index].narrowed(part);
            checker.translate(inner, operands, span)
        };
        match &plan.how {
            How::Each(zipped, rest) => self.translate_each(zipped, rest, operands, span).noted("lift over sequence"),
            How::Held(index, rest) if !value(*index).ty.is_maybe() => {
                let held = self.held(value(*index));
                inner(self, rest, *index, held).code
            }
            How::Held(index, rest) => {
                let empty = self.empty(&plan.ty, span);
                let build = |checker: &mut Self, held| {
                    let result = inner(checker, rest, *index, held);
                    checker.embed(result, &plan.ty)
                };
                self.if_present(value(*index), &plan.ty, empty, build).noted("lift over maybe")
            }
            How::Cases(index, plans) => {
                let mut plans = plans.iter();
                let build = &mut |checker: &mut Self, held| match plans.next() {
                    Some(Some(rest)) => {
                        let result = inner(checker, rest, *index, held);
                        checker.embed(result, &plan.ty)
                    }
                    _ => checker.empty(&plan.ty, span),
                };
                self.cases(value(*index), &plan.ty, build).noted("lift over either")
            }
            How::Parts(hits) => {
                let (mut steps, mut results) = (Vec::new(), Vec::new());
                for (part, rest) in hits {
                    let part = self.read_part(value(0), part, span);
                    match inner(self, rest, 0, part) {
                        Value { ty: Ty::Void, code, .. } => steps.push(code),
                        result => results.push(self.spill(result, &mut steps).code),
                    }
                }
                let result = if results.len() > 1 {
                    self.group(&plan.ty, results, span).code
                } else {
                    results.pop().unwrap_or(Expr::unit(span))
                };
                result.after(steps).noted("lift over tuple")
            }
            _ => Expr::unreachable(span),
        }
    }

    /// The first stream drives a loop, and each of the others is pulled through a cursor.
    fn translate_each(&mut self, zipped: &[usize], rest: &Plan, operands: &[Operand], span: Span) -> Expr {
        let (end, result) = (self.body.function.add_label(), Ty::sequence(rest.ty.clone()));
        let body = self.zip(zipped, operands.to_vec(), Vec::new(), end, &mut |checker, operands| {
            let value = checker.translate(rest, operands, span);
            if rest.ty == Ty::Void { value.code } else { checker.yield_into(value, result.element()) }
        });
        let body = if zipped.len() > 1 { body.labeled(end, ir::Type::unit()) } else { body };
        if rest.ty == Ty::Void {
            return body;
        }
        let text = self.input.sources.text(span).unwrap_or("lift");
        self.stage(&stage_name(text), result.element(), body, span).code
    }

    fn zip<'s>(
        &mut self,
        zipped: &[usize],
        mut operands: Vec<Operand<'s>>,
        mut fetches: Vec<Expr>,
        end: ir::LabelId,
        visit: &mut dyn FnMut(&mut Self, Vec<Operand<'s>>) -> Expr,
    ) -> Expr {
        let Some((&last, others)) = zipped.split_last() else { return visit(self, operands) };
        let stream = operands[last].clone().into_value();
        if others.is_empty() {
            return self.each_element(stream, &mut |checker, item| {
                operands[last] = operands[last].narrowed(item);
                visit(checker, std::mem::take(&mut operands)).after(std::mem::take(&mut fetches))
            });
        }
        self.with_cursor(stream, end, |checker, fetch, item| {
            operands[last] = operands[last].narrowed(item);
            fetches.insert(0, fetch);
            checker.zip(others, operands, fetches, end, visit)
        })
    }

    fn empty(&mut self, ty: &Ty, span: Span) -> Expr {
        if *ty == Ty::Void { Expr::unit(span) } else { self.default_value(ty, span).code }
    }

    /// One branch's result, as the type that the plan gives the whole.
    fn embed(&mut self, value: Value, ty: &Ty) -> Expr {
        let span = value.span();
        match ty {
            _ if value.ty == *ty => value.code,
            _ if value.ty == Ty::Void || *ty == Ty::Void => self.empty(ty, span).after(vec![value.code]),
            Ty::Stream(Wrapper::Maybe, element) if element.alternatives().contains(&value.ty) => {
                let build = |checker: &mut Self, value: Value| {
                    let (is_null, empty) = (checker.null_test(&value), checker.empty(ty, span));
                    let held = checker.inject(Value { is_fresh: true, ..value }, element);
                    let full = checker.some(held).code;
                    is_null
                        .into_iter()
                        .fold(full, |full, is_null| is_null.branch(empty.clone(), full, empty.ty.clone()))
                };
                self.using_value(value, build)
            }
            _ => self.coerce(value, ty).code,
        }
    }

    pub(super) fn read_part(&mut self, whole: Value, part: &Part, span: Span) -> Value {
        let whole = whole.at(span);
        match part {
            Part::Member(index) => self.part(whole, *index),
            Part::Slot(owner, index) => {
                let object = self.dereference(whole);
                self.slot(object, owner, *index)
            }
        }
    }

    fn access(&mut self, access: &Access, receiver: Operand, ty: &Ty, span: Span) -> Expr {
        let (is_exact, value) = (receiver.is_base, receiver.into_value());
        let value = value.at(span);
        match access {
            Access::Property(property) => {
                let owner = value.ty.clone();
                self.get_property(&owner, &property.name, Some(Receiver { is_exact, ..Receiver::new(value) }), span)
            }
            Access::Length => {
                let array = self.dereference(value);
                self.length(array)
            }
            Access::Untagged => self.boxed(value),
            Access::HasValue => self.using_value(value, |checker, value| checker.is_present(&value)),
            Access::Value => self.cast(value, ty, span).code,
            Access::Content => {
                let object = self.dereference(value);
                self.using_value(object, |checker, object| checker.content_of(object).code)
            }
            Access::Foreign(name) => {
                let (foreign, object) = (self.foreign(&value.ty), self.dereference(value));
                self.using_value(object, |checker, object| {
                    foreign.map_or(Expr::unreachable(span), |foreign| foreign.member(checker, object, name).code)
                })
            }
        }
    }
}

/// A stage is named by its source text, cut to fit a diagram.
pub fn stage_name(text: &str) -> String {
    let words: Vec<char> = text.split_whitespace().collect::<Vec<_>>().join(" ").chars().collect();
    match words.len().checked_sub(32) {
        Some(cut) if cut > 0 => ['…'].iter().chain(&words[cut..]).collect(),
        _ => words.into_iter().collect(),
    }
}
