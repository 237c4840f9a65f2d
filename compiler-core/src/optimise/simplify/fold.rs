//! Applies operations at compile time, where enough is known about their operands.

use super::facts::Fact;
use super::{Flow, Simplifier, default_of};
use crate::ir::{Arithmetic, Comparison, Const, Expr, ExprKind, Op, RecordId, Type, Unary};
use crate::optimise::tree;
use crate::reference::scalars;

impl Simplifier<'_, '_> {
    pub(super) fn operation(&mut self, expr: &mut Expr) -> Flow {
        if let ExprKind::Op(op, operands) = &mut expr.kind {
            let was_hot = self.round.is_hot;
            self.round.is_hot &= *op != Op::Throw;
            let flow = self.operands(operands);
            self.round.is_hot = was_hot;
            flow?;
            match op {
                Op::Call(_) | Op::TailCall(_) | Op::Apply => return self.call(expr),
                Op::Throw | Op::Rethrow | Op::Unreachable => expr.ty = Type::Never,
                _ => {}
            }
        }
        Ok(self.fold(expr).unwrap_or_else(|| expr.take()))
    }

    fn fold(&mut self, expr: &mut Expr) -> Option<Expr> {
        let (ExprKind::Op(op, operands), ty, span) = (&mut expr.kind, &expr.ty, expr.span) else { return None };
        if let Some(value) = evaluate(op, operands, ty) {
            return Some(Expr::constant(value, span));
        }
        let answer = match (&*op, &mut operands[..]) {
            (Op::Member(index), [tuple]) => return self.part(tuple, *index, ty),
            (Op::Payload(tag), [variant]) if self.tag(variant) == Some(*tag) => return self.part(variant, 0, ty),
            (Op::Convert | Op::Downcast, [value]) if self.optimiser.program.is_subtype(&value.ty, ty) => {
                return Some(value.take());
            }
            (Op::NonNull, [value]) if self.is_null(value) == Some(false) => return Some(value.take()),
            (Op::NonNull, [Expr { kind: ExprKind::Local(local), .. }]) => {
                self.facts.learn(*local, Fact::NotNull, self.facts.now());
                return None;
            }
            (Op::Unary(Unary::Not), [Expr { kind: ExprKind::Op(Op::Unary(Unary::Not), inner), .. }]) => {
                return inner.pop();
            }
            (Op::Arithmetic(operator), [left, right]) if is_identity(*operator, right) => return Some(left.take()),
            (Op::Compare(Comparison::Equal), [left, right]) => return self.is_multiple(left, right),
            (Op::Compare(Comparison::NotEqual), [left, right]) => {
                return self.is_multiple(left, right).map(Expr::negated);
            }
            (Op::Concat, _) => {
                *operands = merge_text(std::mem::take(operands));
                return matches!(operands[..], [Expr { kind: ExprKind::Const(_), .. }]).then(|| operands.remove(0));
            }
            (Op::Open, [stream]) => {
                self.expose_generator(stream);
                return None;
            }

            (Op::Tag, [variant]) => Const::Int(self.tag(variant)? as i32),
            (Op::RecordTag, [record]) => Const::Int(self.made_as(record)?.0 as i32),
            (Op::IsNull, [value]) => Const::Bool(self.is_null(value)?),
            (Op::Is(tested), [value]) => Const::Bool(self.has_type(value, tested)?),
            _ => return None,
        };
        self.emit(operands.remove(0));
        Some(Expr::constant(answer, span))
    }

    /// The operation that is known to have made a value, and its operands.
    pub(super) fn maker<'a>(&'a self, value: &'a Expr) -> Option<(&'a Op, &'a [Expr])> {
        match &self.facts.definition(value).kind {
            ExprKind::Op(op, operands) if tree::is_constructor(self.optimiser.program, op) => Some((op, operands)),
            _ => None,
        }
    }

    /// Takes apart a value whose [`maker`](Self::maker) is known.
    pub(super) fn unpack(&self, value: &mut Expr) -> Vec<Expr> {
        if let ExprKind::Op(_, operands) = &mut value.kind {
            return std::mem::take(operands);
        }
        self.maker(value).into_iter().flat_map(|(_, atoms)| atoms).map(|atom| self.resolve(atom.clone())).collect()
    }

    fn part(&mut self, whole: &mut Expr, index: u32, ty: &Type) -> Option<Expr> {
        if let ExprKind::Default = whole.kind {
            return Some(default_of(ty.clone(), whole.span));
        }
        self.maker(whole)?;
        let mut atoms: Vec<_> = self.unpack(whole).into_iter().map(|part| self.atom(part)).collect();
        Some(atoms.swap_remove(index as usize))
    }

    fn tag(&self, variant: &Expr) -> Option<u32> {
        match (&self.facts.definition(variant).kind, self.facts.about(variant)) {
            (ExprKind::Default, _) => Some(0),
            (ExprKind::Op(Op::Inject(tag), _), _) | (_, Some(Fact::HasTag(tag))) => Some(*tag),
            _ => None,
        }
    }

    fn made_as(&self, value: &Expr) -> Option<RecordId> {
        match (&value.kind, self.facts.about(value)) {
            (ExprKind::Op(Op::New(record), _), _) | (_, Some(Fact::MadeAs(record))) => Some(*record),
            _ => None,
        }
    }

    pub(super) fn is_null(&self, value: &Expr) -> Option<bool> {
        use Op::*;
        match &value.kind {
            ExprKind::Default => Some(true),
            ExprKind::Const(_) | ExprKind::Op(New(_) | NonNull | NewArray | ArrayOf | Concat | Substring | Open, _) => {
                Some(false)
            }
            ExprKind::Op(Downcast, operands) => self.is_null(&operands[0]).filter(|is_null| !is_null),
            _ if matches!(self.facts.about(value), Some(Fact::NotNull | Fact::MadeAs(_))) => Some(false),
            _ => self.maker(value).map(|_| false),
        }
    }

    fn has_type(&self, value: &Expr, tested: &Type) -> Option<bool> {
        let is_subtype = |sub, sup| self.optimiser.program.is_subtype(sub, sup);
        match self.made_as(value) {
            Some(record) => Some(self.optimiser.program.is_subtype(&Type::Record(record), tested)),
            None if is_subtype(&value.ty, tested) => self.is_null(value).map(|is_null| !is_null),
            None => (!is_subtype(tested, &value.ty)).then_some(false),
        }
    }
}

fn evaluate(op: &Op, operands: &[Expr], ty: &Type) -> Option<Const> {
    match operands {
        [Expr { kind: ExprKind::Const(x), .. }] => scalars::one_operand(op, x, ty).ok(),
        [Expr { kind: ExprKind::Const(x), .. }, Expr { kind: ExprKind::Const(y), .. }] => {
            scalars::two_operands(op, x, y).ok()
        }
        _ => None,
    }
}

/// Whether `x operator right` is always `x`.
fn is_identity(operator: Arithmetic, right: &Expr) -> bool {
    use Arithmetic::*;
    let ExprKind::Const(right) = &right.kind else { return false };
    matches!(
        (operator, right),
        (Add | Subtract | Or | Xor, Const::Int(0) | Const::Long(0) | Const::Bool(false))
            | (Multiply | Divide, Const::Int(1) | Const::Long(1))
            | (And, Const::Bool(true))
    )
}

/// Makes one concatenation of nested ones, and joins short constants that end up side by side.
fn merge_text(parts: Vec<Expr>) -> Vec<Expr> {
    const MOST_PARTS: usize = 32;
    const LONGEST_JOINED: usize = 256;
    let mut merged: Vec<Expr> = Vec::with_capacity(parts.len());
    for part in parts {
        match (merged.last_mut().map(|last| &mut last.kind), part.kind) {
            (_, ExprKind::Op(Op::Concat, inner)) if inner.len() < MOST_PARTS => merged.extend(inner),
            (Some(ExprKind::Const(Const::Str(left))), ExprKind::Const(Const::Str(right)))
                if left.len() + right.len() <= LONGEST_JOINED =>
            {
                *left = [&left[..], &right[..]].concat().into();
            }
            (_, kind) => merged.push(Expr { kind, ..part }),
        }
    }
    merged
}
