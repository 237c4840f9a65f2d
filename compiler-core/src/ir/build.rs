//! Constructors for expressions. One that takes an operand also takes its span; [`Expr::at`] changes it.

use super::{Arithmetic, Arm, Comparison, Const, Expr, ExprKind, FuncId, HostCall, LabelId, LocalId, Op, Type, Unary};
use crate::source::Span;

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn op(op: Op, operands: Vec<Expr>, ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Op(op, operands), ty, span)
    }

    /// An operation with this as its only operand.
    pub fn apply(self, op: Op, ty: Type) -> Self {
        let span = self.span;
        Self::op(op, vec![self], ty, span)
    }

    /// An operation with two operands.
    pub fn with(self, op: Op, right: Expr, ty: Type) -> Self {
        let span = self.span;
        Self::op(op, vec![self, right], ty, span)
    }

    pub fn constant(value: Const, span: Span) -> Self {
        let ty = match value {
            Const::Bool(_) => Type::Bool,
            Const::Char(_) => Type::Char,
            Const::Int(_) => Type::Int,
            Const::Long(_) => Type::Long,
            Const::Float(_) => Type::Float,
            Const::Double(_) => Type::Double,
            Const::Str(_) => Type::Str,
        };
        Self::new(ExprKind::Const(value), ty, span)
    }

    pub fn bool(value: bool, span: Span) -> Self {
        Self::constant(Const::Bool(value), span)
    }

    pub fn int(value: i32, span: Span) -> Self {
        Self::constant(Const::Int(value), span)
    }

    pub fn long(value: i64, span: Span) -> Self {
        Self::constant(Const::Long(value), span)
    }

    pub fn str(text: &str, span: Span) -> Self {
        Self::constant(Const::Str(text.encode_utf16().collect()), span)
    }

    pub fn default_of(ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Default, ty, span)
    }

    pub fn unit(span: Span) -> Self {
        Self::new(ExprKind::Block(Vec::new()), Type::unit(), span)
    }

    pub fn unreachable(span: Span) -> Self {
        Self::op(Op::Unreachable, Vec::new(), Type::Never, span)
    }

    pub fn block(mut steps: Vec<Expr>, span: Span) -> Self {
        if steps.len() == 1 {
            return steps.remove(0);
        }
        let ty = steps.last().map_or_else(Type::unit, |last| last.ty.clone());
        Self::new(ExprKind::Block(steps), ty, span)
    }

    /// Runs `steps` first, then has this value.
    pub fn after(self, mut steps: Vec<Expr>) -> Self {
        let span = self.span;
        steps.push(self);
        Self::block(steps, span)
    }

    /// Drops the value.
    pub fn discard(self) -> Self {
        if self.ty.is_unit() || self.ty == Type::Never { self } else { Self::unit(self.span).after(vec![self]) }
    }

    fn wrap(self, kind: impl FnOnce(Box<Expr>) -> ExprKind, ty: Type) -> Self {
        let span = self.span;
        Self::new(kind(Box::new(self)), ty, span)
    }

    pub fn store(self, local: LocalId) -> Self {
        self.wrap(|value| ExprKind::SetLocal(local, value), Type::unit())
    }

    pub fn branch(self, then: Expr, otherwise: Expr, ty: Type) -> Self {
        self.wrap(|condition| ExprKind::If(condition, Box::new(then), Box::new(otherwise)), ty)
    }

    /// Runs `then` for its effect when this condition holds.
    pub fn then(self, then: Expr) -> Self {
        let span = self.span;
        self.branch(then.discard(), Self::unit(span), Type::unit())
    }

    pub fn and(self, right: Expr) -> Self {
        let span = self.span;
        self.branch(right, Self::bool(false, span), Type::Bool)
    }

    pub fn or(self, right: Expr) -> Self {
        let span = self.span;
        self.branch(Self::bool(true, span), right, Type::Bool)
    }

    pub fn negated(self) -> Self {
        self.apply(Op::Unary(Unary::Not), Type::Bool)
    }

    pub fn switch(self, arms: Vec<Arm>, otherwise: Expr, ty: Type) -> Self {
        self.wrap(|on| ExprKind::Switch { on, arms, otherwise: Box::new(otherwise) }, ty)
    }

    pub fn labeled(self, label: LabelId, ty: Type) -> Self {
        self.wrap(|body| ExprKind::Labeled(label, body), ty)
    }

    pub fn exit(self, label: LabelId) -> Self {
        self.wrap(|value| ExprKind::Exit(label, value), Type::Never)
    }

    pub fn repeat(self) -> Self {
        self.discard().wrap(ExprKind::Loop, Type::Never)
    }

    pub fn returned(self) -> Self {
        self.wrap(ExprKind::Return, Type::Never)
    }

    pub fn catch(self, exception: LocalId, handler: Expr, ty: Type) -> Self {
        self.wrap(|body| ExprKind::Catch { body, exception, handler: Box::new(handler) }, ty)
    }

    pub fn finally(self, cleanup: Expr) -> Self {
        let ty = self.ty.clone();
        self.wrap(|body| ExprKind::Finally { body, cleanup: Box::new(cleanup.discard()) }, ty)
    }

    pub fn for_each(self, item: LocalId, body: Expr) -> Self {
        self.wrap(|stream| ExprKind::ForEach { item, stream, body: Box::new(body.discard()) }, Type::unit())
    }

    pub fn yielded(self) -> Self {
        self.wrap(ExprKind::Yield, Type::unit())
    }

    pub fn spliced(self) -> Self {
        self.wrap(ExprKind::YieldAll, Type::unit())
    }

    pub fn noted(self, note: &str) -> Self {
        let ty = self.ty.clone();
        self.wrap(|body| ExprKind::Note(note.into(), body), ty)
    }

    pub fn call(function: FuncId, arguments: Vec<Expr>, result: Type, span: Span) -> Self {
        Self::op(Op::Call(function), arguments, result, span)
    }

    pub fn arithmetic(self, operator: Arithmetic, right: Expr) -> Self {
        let ty = self.ty.clone();
        self.with(Op::Arithmetic(operator), right, ty)
    }

    pub fn compare(self, comparison: Comparison, right: Expr) -> Self {
        self.with(Op::Compare(comparison), right, Type::Bool)
    }

    pub fn is_null(self) -> Self {
        self.apply(Op::IsNull, Type::Bool)
    }

    pub fn non_null(self) -> Self {
        let ty = self.ty.clone();
        self.apply(Op::NonNull, ty)
    }

    pub fn tuple(members: Vec<Expr>, ty: Type, span: Span) -> Self {
        Self::op(Op::Tuple, members, ty, span)
    }

    /// An operand that never finishes has no parts, so neither does its projection.
    fn part(self, op: Op, index: usize) -> Self {
        match self.ty.parts().get(index).cloned() {
            Some(ty) => self.apply(op, ty),
            None => Self::unreachable(self.span).after(vec![self]),
        }
    }

    pub fn member(self, index: usize) -> Self {
        self.part(Op::Member(index as u32), index)
    }

    pub fn inject(self, tag: usize, variant: Type) -> Self {
        self.apply(Op::Inject(tag as u32), variant)
    }

    pub fn tag(self) -> Self {
        self.apply(Op::Tag, Type::Int)
    }

    pub fn has_tag(self, tag: usize) -> Self {
        let span = self.span;
        self.tag().compare(Comparison::Equal, Self::int(tag as i32, span))
    }

    pub fn payload(self, tag: usize) -> Self {
        self.part(Op::Payload(tag as u32), tag)
    }

    pub fn put(self) -> Self {
        self.apply(Op::Put, Type::unit())
    }

    pub fn host(call: HostCall, span: Span) -> Self {
        Self::op(Op::Host(call), Vec::new(), Type::unit(), span)
    }

    pub fn take_reply(ty: Type, span: Span) -> Self {
        Self::op(Op::Take, Vec::new(), ty, span)
    }
}
