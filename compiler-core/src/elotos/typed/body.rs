//! Function bodies. Instructions are expressions here, and `let` and `eval` are sequences of steps.

use std::rc::Rc;

use super::{ExceptionId, OperationId, Primitive, TypeId, Variable};
use crate::elotos::matching::Tree;
use crate::source::Span;

/// Unique within a function. The `in` parameters come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VariableId(pub u32);

#[derive(Debug)]
pub struct Body {
    pub variables: Vec<Variable>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
    /// It always ends and never raises, so it may be evaluated early.
    pub is_total: bool,
}

/// Values with the positions they are for, in the order of evaluation.
pub type Placed = Vec<(usize, Expr)>;

#[derive(Debug)]
pub enum ExprKind {
    Constant(Constant),
    Variable(VariableId),
    Construct(OperationId, Placed),
    /// With the `in` arguments, in declaration order. Gives all the function's results.
    Call(OperationId, Vec<Expr>),
    /// A call that gives the results at these positions.
    Forward(OperationId, Vec<Expr>, Vec<usize>),
    Primitive(Primitive, Vec<Expr>),
    /// The results of the enclosing function, by their positions in [`super::Operation::results`].
    Results(Placed),
    Sequence(Vec<Step>, Box<Expr>),
    /// A condition and its two outcomes.
    If(Box<[Expr; 3]>),
    Case(Box<Case>),
    /// By the field's name in lower case.
    Select(Box<Expr>, Rc<str>),
    /// A copy with new values for some fields, all of which the value has.
    Replace(VariableId, Vec<(Rc<str>, Expr)>),
    Raise(ExceptionId),
    Trap(Box<Expr>, Vec<(ExceptionId, Expr)>),
    Error,
}

/// Sets one variable for each result of the value.
#[derive(Debug)]
pub struct Step {
    pub variables: Vec<VariableId>,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Bool(bool),
    Integer(i64),
    /// As its bits.
    Real(u64),
    Char(u16),
    String(Rc<[u16]>),
}

/// Takes the first arm that matches, or raises `Match`.
#[derive(Debug)]
pub struct Case {
    /// The expressions that the arms test, by index.
    pub subjects: Vec<Expr>,
    pub arms: Vec<Arm>,
    /// Absent when it would be too large.
    pub tree: Option<Tree>,
}

#[derive(Debug)]
pub struct Arm {
    pub test: Match,
    pub span: Span,
    pub body: Expr,
}

#[derive(Debug)]
pub enum Match {
    Test(usize, Pattern),
    /// A Boolean subject is true.
    Holds(usize),
    /// `and` and `when`; with no parts, `otherwise`.
    All(Vec<Match>),
    /// `or`, which keeps its first success.
    First(Vec<Match>),
}

#[derive(Debug)]
pub enum Pattern {
    Any,
    Bind(VariableId),
    Constant(Constant),
    /// With patterns for the fields at some positions.
    Construct(OperationId, Vec<(usize, Pattern)>),
}

impl Expr {
    pub fn new(kind: ExprKind, ty: TypeId, span: Span) -> Self {
        let is_total = match &kind {
            ExprKind::Constant(_) | ExprKind::Variable(_) => true,
            ExprKind::Construct(_, fields) => fields.iter().all(|(_, field)| field.is_total),
            ExprKind::Primitive(Primitive::Not | Primitive::Length | Primitive::Compare(_), operands) => {
                operands.iter().all(|operand| operand.is_total)
            }
            ExprKind::If(parts) => parts.iter().all(|part| part.is_total),
            _ => false,
        };
        Self { kind, ty, span, is_total }
    }

    pub fn children(&self) -> Vec<&Expr> {
        fn values<T>(pairs: &[(T, Expr)]) -> impl Iterator<Item = &Expr> {
            pairs.iter().map(|(_, value)| value)
        }
        use ExprKind::*;
        match &self.kind {
            Constant(_) | Variable(_) | Raise(_) | Error => Vec::new(),
            Construct(_, placed) | Results(placed) => values(placed).collect(),
            Call(_, operands) | Forward(_, operands, _) | Primitive(_, operands) => operands.iter().collect(),
            Sequence(steps, last) => steps.iter().map(|step| &step.value).chain([&**last]).collect(),
            If(parts) => parts.iter().collect(),
            Case(case) => case.subjects.iter().chain(case.arms.iter().map(|arm| &arm.body)).collect(),
            Select(subject, _) => vec![subject],
            Replace(_, fields) => values(fields).collect(),
            Trap(body, handlers) => [&**body].into_iter().chain(values(handlers)).collect(),
        }
    }

    pub fn error(span: Span) -> Self {
        Self::new(ExprKind::Error, TypeId::ERROR, span)
    }

    pub fn truth(value: bool, span: Span) -> Self {
        Self::new(ExprKind::Constant(Constant::Bool(value)), TypeId::BOOL, span)
    }
}

/// As a literal that reads back the same.
impl std::fmt::Display for Constant {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (quote, units) = match self {
            Self::Bool(value) => return value.fmt(f),
            Self::Integer(value) => return value.fmt(f),
            Self::Real(bits) => return write!(f, "{:?}", f64::from_bits(*bits)),
            Self::Char(unit) => ('\'', std::slice::from_ref(unit)),
            Self::String(units) => ('"', &**units),
        };
        write!(f, "{quote}")?;
        for decoded in char::decode_utf16(units.iter().copied()) {
            match decoded {
                Ok(c) if c == quote || matches!(c, '\\' | '\n' | '\r' | '\t') => write!(f, "{}", c.escape_default()),
                Ok(c) if c.is_control() => write!(f, "\\u{:04X}", c as u32),
                Ok(c) => write!(f, "{c}"),
                Err(lone) => write!(f, "\\u{:04X}", lone.unpaired_surrogate()),
            }?;
        }
        write!(f, "{quote}")
    }
}
