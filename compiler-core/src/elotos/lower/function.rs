//! Function bodies, as values. What stands in tail position is lowered in [`super::tail`].

use super::data::constant;
use super::recursion::Cycle;
use super::tail::{Goal, Hole, Leave};
use super::{Local, Lowering, Variant, stable};
use crate::elotos::typed::{self, ExprKind, OperationId, Placed, Step, TypeId, VariableId};
use crate::ir::{Expr, Function, LocalId, Type};
use crate::source::Span;

pub struct Body<'a, 'l> {
    pub lowering: &'l mut Lowering<'a>,
    pub function: Function,
    pub cycle: Cycle,
    /// Which of its results this variant of the function returns.
    pub returned: Vec<usize>,
    variables: &'a [typed::Variable],
    locals: Vec<Option<LocalId>>,
}

pub fn lower(lowering: &mut Lowering, id: OperationId, variant: Variant) -> Function {
    let operation = &lowering.module[id];
    let cycle = lowering.state.recursion.cycle(id);
    let mut function = Function::new(&operation.name, operation.span, Type::unit());
    let (returned, hole) = match variant {
        Variant::Returning(positions) => {
            let results = operation.results();
            function.result =
                lowering.results_type(&positions.iter().map(|&position| results[position]).collect::<Vec<_>>());
            (positions, None)
        }
        Variant::Filling => (Vec::new(), Some(Hole::passed(lowering, &mut function, cycle, operation.result))),
    };
    let Some(source) = &operation.body else { return function };
    let mut locals = vec![None; source.variables.len()];
    for (local, parameter) in locals.iter_mut().zip(operation.inputs()) {
        *local = Some(function.add_parameter(&parameter.name, lowering.ty(parameter.ty)));
    }
    let mut body = Body { lowering, function, cycle, returned, variables: &source.variables, locals };
    body.function.body = body.finish(&source.value, &Goal { hole, leave: Leave::Return });
    body.function
}

impl Body<'_, '_> {
    pub fn local(&mut self, id: VariableId) -> Local {
        let variable = &self.variables[id.0 as usize];
        let ty = self.lowering.ty(variable.ty);
        Local(
            *self.locals[id.0 as usize].get_or_insert_with(|| self.function.add_local(&variable.name, ty.clone())),
            ty,
        )
    }

    pub fn temporary(&mut self, ty: Type) -> Local {
        Local::new(&mut self.function, "", ty)
    }

    fn type_of(&self, expr: &typed::Expr) -> Type {
        if expr.ty == TypeId::RESULTS { self.function.result.clone() } else { self.lowering.ty(expr.ty) }
    }

    pub fn values(&mut self, exprs: &[typed::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn stable(&mut self, expr: &typed::Expr, steps: &mut Vec<Expr>) -> Expr {
        let (value, ty) = (self.value(expr), self.type_of(expr));
        stable(&mut self.function, value, ty, steps)
    }

    pub fn value(&mut self, expr: &typed::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Constant(value) => constant(value, span),
            ExprKind::Variable(id) => self.local(*id).get().at(span),
            ExprKind::Construct(id, fields) => self.construction(*id, fields, span),
            ExprKind::Call(id, arguments) => {
                let arguments = self.values(arguments);
                self.lowering.call(*id, arguments, span)
            }
            ExprKind::Primitive(primitive, operands) => self.primitive(*primitive, operands, expr.ty, span),
            ExprKind::If(parts) => {
                let ty = self.type_of(expr);
                self.value(&parts[0]).branch(self.value(&parts[1]), self.value(&parts[2]), ty).at(span)
            }
            _ => self.rarer_value(expr),
        }
    }

    /// Kept apart so that the frames of deep recursion through [`Body::value`] stay small.
    #[inline(never)]
    fn rarer_value(&mut self, expr: &typed::Expr) -> Expr {
        let span = expr.span;
        let mut steps = Vec::new();
        let value = match &expr.kind {
            ExprKind::Forward(id, arguments, positions) => {
                let arguments = self.values(arguments);
                let call = self.lowering.call(*id, arguments, span);
                let (count, ty) = (self.lowering.module[*id].results().len(), call.ty.clone());
                let results = stable(&mut self.function, call, ty, &mut steps);
                let parts = positions
                    .iter()
                    .map(|&position| if count == 1 { results.clone() } else { results.clone().member(position) });
                let mut parts: Vec<_> = parts.collect();
                if expr.ty == TypeId::RESULTS { self.returned_of(&parts, span) } else { parts.remove(0) }
            }
            ExprKind::Results(results) => {
                let mut parts: Vec<_> =
                    results.iter().map(|(position, value)| (*position, self.stable(value, &mut steps))).collect();
                parts.sort_by_key(|(position, _)| *position);
                self.returned_of(&parts.into_iter().map(|(_, part)| part).collect::<Vec<_>>(), span)
            }
            ExprKind::Sequence(before, last) => {
                steps = self.steps(before);
                self.value(last)
            }
            ExprKind::Select(subject, key) => {
                let value = self.value(subject);
                self.lowering.select(&mut self.function, value, subject.ty, key, span)
            }
            ExprKind::Replace(old, fields) => {
                let values = fields.iter().map(|(_, value)| self.stable(value, &mut steps)).collect();
                let (old, keys) =
                    (self.local(*old).get().at(span), fields.iter().map(|(key, _)| key.clone()).collect());
                self.lowering.replace(old, expr.ty, keys, values, span)
            }
            ExprKind::Raise(exception) => self.lowering.raise(*exception, span),
            ExprKind::Case(_) | ExprKind::Trap(..) => {
                let (label, ty) = (self.function.add_label(), self.type_of(expr));
                self.finish(expr, &Goal { hole: None, leave: Leave::Exit(label) }).labeled(label, ty)
            }
            _ => Expr::unreachable(span),
        };
        value.after(steps).at(span)
    }

    fn returned_of(&self, results: &[Expr], span: Span) -> Expr {
        match self.returned[..] {
            [only] => results[only].clone(),
            _ => Expr::tuple(
                self.returned.iter().map(|&each| results[each].clone()).collect(),
                self.function.result.clone(),
                span,
            ),
        }
    }

    fn construction(&mut self, id: OperationId, fields: &Placed, span: Span) -> Expr {
        let is_in_order = fields.is_sorted_by_key(|(position, _)| *position);
        let mut steps = Vec::new();
        let mut values = vec![Expr::unit(span); fields.len()];
        for (position, field) in fields {
            values[*position] = if is_in_order { self.value(field) } else { self.stable(field, &mut steps) };
        }
        self.lowering.construct(id, values, span).after(steps)
    }

    pub fn steps(&mut self, steps: &[Step]) -> Vec<Expr> {
        let mut code = Vec::new();
        for Step { variables, value } in steps {
            let value = self.value(value);
            match variables[..] {
                [] => code.push(value.discard()),
                [only] => code.push(self.local(only).set(value)),
                _ => {
                    let ty = value.ty.clone();
                    let results = stable(&mut self.function, value, ty, &mut code);
                    code.extend(
                        variables
                            .iter()
                            .enumerate()
                            .map(|(index, &id)| self.local(id).set(results.clone().member(index))),
                    );
                }
            }
        }
        code
    }
}
