//! Matching as section 7 of the paper defines it: arm by arm, and pattern by pattern.
//!
//! The reference engine uses this, and so checks the decision trees. It also serves where a tree would be too large.

use super::data::constant;
use super::function::Body;
use super::stable;
use super::tail::Goal;
use crate::elotos::typed::{Case, ExceptionId, Match, Pattern, TypeId};
use crate::ir::{Expr, LabelId, Type};
use crate::source::Span;

impl Body<'_, '_> {
    pub fn arm_by_arm(&mut self, case: &Case, goal: &Goal, span: Span) -> Expr {
        let mut attempts = Vec::new();
        for arm in &case.arms {
            let fail = self.function.add_label();
            let mut steps = Vec::new();
            self.try_match(case, &arm.test, fail, arm.span, &mut steps);
            attempts.push(self.finish(&arm.body, goal).after(steps).labeled(fail, Type::unit()));
        }
        self.lowering.raise(ExceptionId::MATCH, span).after(attempts)
    }

    fn try_match(&mut self, case: &Case, test: &Match, fail: LabelId, span: Span, steps: &mut Vec<Expr>) {
        match test {
            Match::Holds(subject) => steps.push(require(self.value(&case.subjects[*subject]), fail)),
            Match::Test(subject, pattern) => {
                let subject = &case.subjects[*subject];
                let value = self.stable(subject, steps).at(span);
                self.try_pattern(pattern, value, subject.ty, fail, steps);
            }
            Match::All(parts) => parts.iter().for_each(|part| self.try_match(case, part, fail, span, steps)),
            Match::First(parts) if parts.len() == 1 => self.try_match(case, &parts[0], fail, span, steps),
            Match::First(parts) => {
                let matched = self.function.add_label();
                let mut attempts = Vec::new();
                for part in parts {
                    let next = self.function.add_label();
                    let mut steps = Vec::new();
                    self.try_match(case, part, next, span, &mut steps);
                    attempts.push(Expr::unit(span).exit(matched).after(steps).labeled(next, Type::unit()));
                }
                steps.push(Expr::unit(span).exit(fail).after(attempts).labeled(matched, Type::unit()));
            }
        }
    }

    fn try_pattern(&mut self, pattern: &Pattern, value: Expr, ty: TypeId, fail: LabelId, steps: &mut Vec<Expr>) {
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(variable) => steps.push(self.local(*variable).set(value)),
            Pattern::Constant(expected) => {
                let expected = constant(expected, value.span);
                steps.push(require(self.lowering.equal(value, expected, ty), fail));
            }
            Pattern::Construct(id, fields) => {
                let value = stable(&mut self.function, value, self.lowering.ty(ty), steps);
                steps.push(require(self.lowering.is_made_with(value.clone(), *id), fail));
                for (position, field) in fields {
                    let part = self.lowering.field(value.clone(), *id, *position);
                    self.try_pattern(field, part, self.lowering.module[*id].parameters[*position].ty, fail, steps);
                }
            }
        }
    }
}

fn require(condition: Expr, fail: LabelId) -> Expr {
    let span = condition.span;
    condition.negated().then(Expr::unit(span).exit(fail))
}
