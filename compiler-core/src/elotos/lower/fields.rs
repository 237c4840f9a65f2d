//! Selection and update (E15 and E16). A field that several constructors share goes through one function.

use std::rc::Rc;

use super::{Item, Local, Lowering, NOWHERE, stable};
use crate::elotos::typed::{ExceptionId, OperationId, TypeId};
use crate::ir::{Expr, Function};
use crate::source::Span;

impl Lowering<'_> {
    pub(super) fn select(
        &mut self,
        function: &mut Function,
        value: Expr,
        ty: TypeId,
        key: &Rc<str>,
        span: Span,
    ) -> Expr {
        let holders: Vec<_> = self.module.holders(ty, key).take(2).collect();
        let (id, position) = holders[0];
        if self.module[ty].constructors.len() == 1 {
            return self.field(value, id, position).at(span);
        }
        if holders.len() > 1 {
            let result = self.ty(self.module[id].parameters[position].ty);
            return Expr::call(self.request(Item::Select(ty, key.clone())), vec![value], result, span);
        }
        let mut steps = Vec::new();
        let value = stable(function, value, self.ty(ty), &mut steps);
        steps.push(self.is_made_with(value.clone(), id).negated().then(self.raise(ExceptionId::FIELD, span)));
        self.field(value, id, position).at(span).after(steps)
    }

    pub(super) fn build_select(&mut self, ty: TypeId, key: &str) -> Function {
        let result = self.ty(self.module.field(ty, key).map_or(TypeId::VOID, |field| field.ty));
        let mut function = Function::new(&format!("{}.{key}", self.module[ty].name), NOWHERE, result.clone());
        let value = Local::parameter(&mut function, "value", self.ty(ty));
        let arms =
            self.module.holders(ty, key).map(|(id, position)| (id, self.field(value.get(), id, position))).collect();
        let lacks = self.raise(ExceptionId::FIELD, NOWHERE);
        function.body = self.by_constructor(value.get(), arms, lacks, result);
        function
    }

    /// `old` is a variable whose constructor has all the fields, and `values` can be read in any order.
    pub(super) fn replace(&mut self, old: Expr, ty: TypeId, keys: Vec<Rc<str>>, values: Vec<Expr>, span: Span) -> Expr {
        match self.having_all(ty, &keys)[..] {
            [only] => self.copy(&old, only, &keys, &values).at(span),
            _ => Expr::call(self.request(Item::Replace(ty, keys)), [vec![old], values].concat(), self.ty(ty), span),
        }
    }

    pub(super) fn build_replace(&mut self, ty: TypeId, keys: &[Rc<str>]) -> Function {
        let name = format!("{}.{{{}}}", self.module[ty].name, keys.join(", "));
        let mut function = Function::new(&name, NOWHERE, self.ty(ty));
        let old = Local::parameter(&mut function, "old", self.ty(ty)).get();
        let fields = keys.iter().filter_map(|key| self.module.field(ty, key));
        let values: Vec<_> =
            fields.map(|field| Local::parameter(&mut function, &field.name, self.ty(field.ty)).get()).collect();
        let arms = self.having_all(ty, keys).into_iter().map(|id| (id, self.copy(&old, id, keys, &values))).collect();
        function.body = self.by_constructor(old, arms, Expr::unreachable(NOWHERE), self.ty(ty));
        function
    }

    fn having_all(&self, ty: TypeId, keys: &[Rc<str>]) -> Vec<OperationId> {
        let has_all = |id: &OperationId| keys.iter().all(|key| self.module[*id].position_of(key).is_some());
        self.module[ty].constructors.iter().copied().filter(has_all).collect()
    }

    fn copy(&mut self, old: &Expr, id: OperationId, keys: &[Rc<str>], values: &[Expr]) -> Expr {
        let fields = (self.module[id].parameters.iter().enumerate())
            .map(|(position, field)| match keys.iter().position(|key| *key == field.key) {
                Some(index) => values[index].clone(),
                None => self.field(old.clone(), id, position),
            })
            .collect();
        self.construct(id, fields, old.span)
    }
}
