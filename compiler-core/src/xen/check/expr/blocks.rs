//! Block expressions and apply-to-all.

use crate::xen::check::body::{Outcome, Shape, VariableId};
use crate::xen::check::lift::stage_name;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn block_expression(&mut self, block: &ast::Block, expected: Option<&Ty>, span: Span) -> Value {
        let shape = Shape::of(block);
        if shape.yields {
            let outcome = Outcome::yielding(expected_element(expected));
            return self
                .lazy_stage("block", span, |checker| checker.producing(outcome, span, |checker| checker.block(block)));
        }
        let ty = if shape.returns_value { expected.filter(|ty| **ty != Ty::Void).cloned() } else { Some(Ty::Void) };
        let outcome = Outcome::returning(ty).ending_at(self.body.function.add_label());
        self.producing(outcome, span, |checker| checker.block(block))
    }

    pub(super) fn apply_to_all(
        &mut self,
        target: &ast::Expr,
        block: &ast::Block,
        expected: Option<&Ty>,
        span: Span,
    ) -> Value {
        let (source, shape, end) = (self.operand_value(target), Shape::of(block), self.body.function.add_label());
        let source = self.as_stream(source);
        let each = |checker: &mut Self, source: Value, outcome: Outcome| {
            let (mut outcome, mut result) = (Some(outcome.ending_at(end)), Ty::Error);
            let code = checker.each_element(source, &mut |checker, item| {
                let Some(outcome) = outcome.take() else { return item.code };
                let value = checker.producing(outcome, span, |checker| {
                    let (_, declaration) = checker.declare_it(item);
                    checker.block(block).after(vec![declaration])
                });
                result = value.ty;
                value.code
            });
            Value::new(result, code)
        };
        if !shape.yields && !shape.returns_value {
            return each(self, source, Outcome::returning(Some(Ty::Void)));
        }
        let mut steps = Vec::new();
        let source = self.spill(source, &mut steps);
        let name = stage_name(self.input.sources.text(Span { start: target.span.end, ..span }).unwrap_or("apply"));
        self.lazy_stage(&name, span, |checker| each(checker, source, Outcome::yielding(expected_element(expected))))
            .after(steps)
    }

    pub fn declare_it(&mut self, item: Value) -> (VariableId, Expr) {
        self.declare_fixed(
            &ast::Name { text: "it".into(), span: Span::GENERATED },
            item,
            "`it`, which is a copy of the element",
        )
    }
}

fn expected_element(expected: Option<&Ty>) -> Option<Ty> {
    expected.filter(|ty| ty.is_sequence()).map(|ty| ty.element().clone())
}
