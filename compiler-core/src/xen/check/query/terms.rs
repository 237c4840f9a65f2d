//! Conditions, split at `&&` into terms that can each be put where they do most good.

use super::walk;
use crate::xen::check::body::VariableId;
use crate::xen::check::prelude::*;

pub struct Term {
    pub test: Expr,
    pub reads: Vec<VariableId>,
    pub is_simple: bool,
    /// Simple, and naming nothing but the row of the last source.
    pub is_of_row: bool,
    /// Of an `==`.
    pub sides: Option<[Side; 2]>,
}

#[derive(Clone)]
pub struct Side {
    pub value: Value,
    pub reads: Vec<VariableId>,
    pub is_simple: bool,
    pub is_of_row: bool,
}

impl Checker<'_> {
    /// `row` is the variable of the last source so far.
    pub(super) fn terms(&mut self, condition: &ast::Expr, row: VariableId) -> Vec<Term> {
        // Such a condition must run just as it is written, once everything is bound.
        if walk::sets_variable(condition) {
            let (test, mut reads) = self.with_reads(|checker| checker.condition(condition));
            reads.extend(self.body.query.scopes.last().map(|scope| scope.marker).into_iter().chain([row]));
            return vec![Term { test, reads, is_simple: false, is_of_row: false, sides: None }];
        }
        walk::conjuncts(condition).into_iter().map(|conjunct| self.term(conjunct, row)).collect()
    }

    fn term(&mut self, syntax: &ast::Expr, row: VariableId) -> Term {
        let mut sides = None;
        let (test, reads) = self.with_reads(|checker| {
            let Some(equality) = walk::sides_of_equality(syntax) else { return checker.condition(syntax) };
            let [left, right] = sides.insert(equality.map(|side| checker.side(side, row))).clone();
            let equal = checker.binary_values(ast::BinaryOp::Equal, left.value, right.value, syntax.span);
            checker.note_type(syntax.span, &equal.ty);
            checker.truth(Value { code: equal.code.at(syntax.span), ..equal })
        });
        Term { test, reads, is_simple: walk::is_simple(syntax), is_of_row: self.is_of_row(syntax, row), sides }
    }

    fn side(&mut self, syntax: &ast::Expr, row: VariableId) -> Side {
        let (value, reads) = self.with_reads(|checker| checker.operand_value(syntax));
        Side { value, reads, is_simple: walk::is_simple(syntax), is_of_row: self.is_of_row(syntax, row) }
    }

    fn is_of_row(&mut self, syntax: &ast::Expr, row: VariableId) -> bool {
        walk::is_simple(syntax)
            && walk::everywhere(syntax, &mut |part| match &part.kind {
                ast::ExprKind::Name(name, _) => self.row_name(&name.text).is_some_and(|name| name.row == row),
                kind => !matches!(kind, ast::ExprKind::This),
            })
    }
}

/// Runs `then` if all the terms hold, trying them in order.
pub fn when_all(terms: Vec<Term>, then: Expr) -> Expr {
    match terms.into_iter().map(|term| term.test).reduce(Expr::and) {
        Some(test) => test.then(then),
        None => then,
    }
}
