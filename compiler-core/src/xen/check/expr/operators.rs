//! Operator expressions, and which operator applies to plain operands once lifting has taken the layers off.

use ast::{BinaryOp, UnaryOp};

use crate::ir::{Arithmetic, Comparison};
use crate::xen::check::call::{Candidate, Operand};
use crate::xen::check::lift::{Goal, How, Plan, Search};
use crate::xen::check::prelude::*;

pub enum Operator {
    /// With its operands converted to this type.
    Unary(UnaryOp, Ty),
    Arithmetic(Arithmetic, Ty),
    Compare(Comparison, Ty),
    Concat,
    /// Of strings, tuples, and values that have no identity.
    Structural(Comparison, Ty),
    Reference(Comparison),
    /// A delegate that calls one and then the other.
    Combine,
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, operator: UnaryOp, operand: &ast::Expr, span: Span) -> Value {
        let value = self.operand_value(operand);
        let value = if operator == UnaryOp::Not { self.reduced(value) } else { value };
        self.lift_operator(Goal::Unary(operator), operator.symbol(), vec![value], span)
    }

    /// Goes down the left side in a loop, because real programs have chains of hundreds of `+`.
    pub(super) fn binary_chain(&mut self, syntax: &ast::Expr) -> Value {
        let (mut links, mut first) = (Vec::new(), syntax);
        while let ast::ExprKind::Binary(operator, left, right) = &first.kind {
            links.push((*operator, right, first.span));
            first = left;
            if self.is_in_query() {
                break;
            }
        }
        let start = self.operand_value(first);
        links.into_iter().rfold(start, |left, (operator, right, span)| {
            let mut value = match operator {
                BinaryOp::Coalesce => {
                    self.coalesce(left, |checker, expected| checker.expr(right, Some(expected)), span)
                }
                _ if (matches!(left.ty, Ty::Delegate(_)) && operator == BinaryOp::Add)
                    || self.imported_term(left.ty.element()).is_some() =>
                {
                    let right = self.expr(right, Some(&left.ty));
                    self.binary_values(operator, left, right, span)
                }
                _ => {
                    let right = self.operand_value(right);
                    self.binary_values(operator, left, right, span)
                }
            };
            value.code.span = span;
            self.note_type(span, &value.ty);
            value
        })
    }

    pub fn binary_values(&mut self, operator: BinaryOp, left: Value, right: Value, span: Span) -> Value {
        let is_null_test =
            matches!(operator, BinaryOp::Equal | BinaryOp::NotEqual) && (left.ty == Ty::Null || right.ty == Ty::Null);
        match operator {
            _ if left.ty.is_error() || right.ty.is_error() => Value::error(span),
            BinaryOp::And | BinaryOp::Or => self.logical(operator == BinaryOp::And, left, right),
            BinaryOp::Coalesce => self.coalesce(left, |_, _| right, span),
            _ if is_null_test
                && self
                    .declared_operators(operator.symbol(), [&left.ty, &right.ty])
                    .iter()
                    .all(|candidate| !candidate.owner.as_ref().is_some_and(Ty::is_object)) =>
            {
                let is_empty = self.is_empty(if left.ty == Ty::Null { right } else { left });
                Value::bool(if operator == BinaryOp::Equal { is_empty } else { is_empty.negated() })
            }
            _ => self.lift_operator(Goal::Binary(operator), operator.symbol(), vec![left, right], span),
        }
    }

    fn lift_operator(&mut self, goal: Goal, symbol: &str, values: Vec<Value>, span: Span) -> Value {
        if values.iter().any(|value| value.ty.is_error()) {
            return Value::error(span);
        }
        let operands: Vec<Operand> = values.into_iter().map(Operand::from).collect();
        if let Some(plan) = self.plan(&mut Search::new(goal), &operands) {
            let value = self.follow_plan(&plan, operands, Span::GENERATED, span);
            return Value { is_fresh: value.ty == Ty::String && matches!(plan.how, How::Operator(_)), ..value };
        }
        let types: Vec<_> = operands.iter().filter_map(Operand::ty).collect();
        let names: Vec<_> = types.iter().map(|ty| ty.brief()).collect();
        let diagnostic =
            Diagnostic::error("bad-operands", span, format!("`{symbol}` does not apply to {}", names.join(" and ")));
        let has = |wanted: &dyn Fn(&Ty) -> bool| types.iter().any(|ty| wanted(ty.element()));
        self.fail(match () {
            () if has(&|ty| *ty == Ty::String) && has(&Ty::is_number) => {
                diagnostic.hint("turn text into a number with `int.Parse(…)` or `double.Parse(…)`")
            }
            () if has(&|ty| *ty == Ty::String) && has(&|ty| ty.to_string() == "DateTime") => {
                diagnostic.hint("turn text into a date with `DateTime.Parse(…)`")
            }
            () if symbol == "-" && has(&|ty| matches!(ty, Ty::Delegate(_))) => {
                diagnostic.note("removing one delegate from another is not supported")
            }
            () => diagnostic,
        })
    }

    fn declared_operators<'t>(&mut self, symbol: &str, types: impl IntoIterator<Item = &'t Ty>) -> Vec<Candidate> {
        let mut found: Vec<Candidate> = Vec::new();
        for ty in types.into_iter().filter(|ty| matches!(ty, Ty::Class(_) | Ty::Parameter(_))) {
            let mut own = self.method_candidates(ty, &format!("operator {symbol}"));
            own.retain(|candidate| found.iter().all(|known| known.method.id != candidate.method.id));
            found.extend(own);
        }
        found
    }

    /// `Err` when an operand is structural, so that the operator lifts instead.
    fn declared_operator(&mut self, symbol: &str, operands: &[Operand]) -> Result<Option<Plan>, ()> {
        let types: Vec<_> = operands.iter().filter_map(Operand::ty).collect();
        if types.iter().any(|ty| matches!(ty, Ty::Stream(..) | Ty::Either(_) | Ty::Void | Ty::Never)) {
            return Err(());
        }
        let candidates = self.declared_operators(symbol, types);
        Ok(self
            .choose(&candidates, &[], operands)
            .ok()
            .map(|choice| Plan { ty: choice.result.clone(), how: How::Function(choice) }))
    }

    pub fn unary_operator(&mut self, operator: UnaryOp, operand: &Operand) -> Option<Plan> {
        if let declared @ Some(_) = self.declared_operator(operator.symbol(), std::slice::from_ref(operand)).ok()? {
            return declared;
        }
        let ty = match (operator, operand.ty()?) {
            (UnaryOp::Not, Ty::Bool) => Ty::Bool,
            (UnaryOp::Complement, ty) if ty.is_kind(ClassKind::Enum) => ty.clone(),
            (UnaryOp::Complement, ty) if ty.is_integer() => promoted(ty, ty)?,
            (UnaryOp::Plus | UnaryOp::Minus, ty) => promoted(ty, ty)?,
            _ => return None,
        };
        Some(Plan { how: How::Operator(Operator::Unary(operator, ty.clone())), ty })
    }

    pub fn binary_operator(&mut self, operator: BinaryOp, operands: &[Operand]) -> Option<Plan> {
        if let declared @ Some(_) = self.declared_operator(operator.symbol(), operands).ok()? {
            return declared;
        }
        let (left, right) = (operands[0].ty()?, operands[1].ty()?);
        let (operator, ty) = match comparison(operator) {
            Some(comparison) => (self.comparison_operator(comparison, left, right, operands)?, Ty::Bool),
            None if operator == BinaryOp::Add && (*left == Ty::String || *right == Ty::String) => {
                (Operator::Concat, Ty::String)
            }
            None if operator == BinaryOp::Add
                && matches!(left, Ty::Delegate(_))
                && (left == right || *right == Ty::Null) =>
            {
                (Operator::Combine, left.clone())
            }
            None => arithmetic_operator(arithmetic(operator)?, left, right)?,
        };
        Some(Plan { ty, how: How::Operator(operator) })
    }

    fn comparison_operator(
        &mut self,
        comparison: Comparison,
        left: &Ty,
        right: &Ty,
        operands: &[Operand],
    ) -> Option<Operator> {
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let mut common = None;
        for (target, other) in [(left, &operands[1]), (right, &operands[0])] {
            common = common.or(other
                .value
                .as_ref()
                .and_then(|other| self.conversion(other, target))
                .map(|_| target.clone()));
        }
        match (promoted(left, right), common) {
            (Some(number), _) => Some(Operator::Compare(comparison, number)),
            (_, Some(ty)) if ty.is_kind(ClassKind::Enum) => Some(Operator::Compare(comparison, Ty::Int)),
            (_, Some(Ty::Bool)) if is_equality => Some(Operator::Compare(comparison, Ty::Bool)),
            (_, Some(Ty::String)) => Some(Operator::Structural(comparison, Ty::String)),
            (_, Some(ty))
                if is_equality
                    && (matches!(ty, Ty::Tuple(_) | Ty::All(_))
                        || (ty.is_kind(ClassKind::Struct) && self.foreign(&ty).is_some())) =>
            {
                Some(Operator::Structural(comparison, ty))
            }
            (_, common)
                if is_equality
                    && self.is_reference(left)
                    && self.is_reference(right)
                    && (common.is_some() || self.may_hold(left, right)) =>
            {
                Some(Operator::Reference(comparison))
            }
            _ => None,
        }
    }
}

/// C#'s binary numeric promotion.
fn promoted(left: &Ty, right: &Ty) -> Option<Ty> {
    (left.is_number() && right.is_number()).then(|| {
        [Ty::Double, Ty::Float, Ty::Long].into_iter().find(|wide| wide == left || wide == right).unwrap_or(Ty::Int)
    })
}

fn arithmetic_operator(operator: Arithmetic, left: &Ty, right: &Ty) -> Option<(Operator, Ty)> {
    use Arithmetic::*;
    let is_enum = left.is_kind(ClassKind::Enum);
    let (operands, result) = match operator {
        ShiftLeft | ShiftRight if left.is_integer() && matches!(right, Ty::Int | Ty::Char) => {
            (promoted(left, left)?, None)
        }
        And | Or | Xor if *left == Ty::Bool && left == right => (Ty::Bool, None),
        And | Or | Xor if is_enum && left == right => (left.clone(), None),
        And | Or | Xor if left.is_integer() && right.is_integer() => (promoted(left, right)?, None),
        Subtract if is_enum && left == right => (Ty::Int, None),
        Add | Subtract if is_enum && *right == Ty::Int => (Ty::Int, Some(left.clone())),
        Add | Subtract | Multiply | Divide | Remainder => (promoted(left, right)?, None),
        _ => return None,
    };
    Some((Operator::Arithmetic(operator, operands.clone()), result.unwrap_or(operands)))
}

fn arithmetic(operator: BinaryOp) -> Option<Arithmetic> {
    Some(match operator {
        BinaryOp::Add => Arithmetic::Add,
        BinaryOp::Subtract => Arithmetic::Subtract,
        BinaryOp::Multiply => Arithmetic::Multiply,
        BinaryOp::Divide => Arithmetic::Divide,
        BinaryOp::Remainder => Arithmetic::Remainder,
        BinaryOp::ShiftLeft => Arithmetic::ShiftLeft,
        BinaryOp::ShiftRight => Arithmetic::ShiftRight,
        BinaryOp::BitAnd => Arithmetic::And,
        BinaryOp::BitOr => Arithmetic::Or,
        BinaryOp::BitXor => Arithmetic::Xor,
        _ => return None,
    })
}

fn comparison(operator: BinaryOp) -> Option<Comparison> {
    Some(match operator {
        BinaryOp::Equal => Comparison::Equal,
        BinaryOp::NotEqual => Comparison::NotEqual,
        BinaryOp::Less => Comparison::Less,
        BinaryOp::LessOrEqual => Comparison::LessOrEqual,
        BinaryOp::Greater => Comparison::Greater,
        BinaryOp::GreaterOrEqual => Comparison::GreaterOrEqual,
        _ => return None,
    })
}
