//! Expressions, with queries and XML literals.

use std::rc::Rc;

use super::{BinaryOp, Block, Body, Name, Parameter, Passing, Pattern, Type, UnaryOp};
use crate::source::Span;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Error,
    Literal(Literal),
    Interpolated(Vec<Interpolation>),
    /// A name with its type arguments. `it`, `value`, and the `int` of `int.Parse`, are plain names.
    Name(Name, Vec<Type>),
    This,
    Base,
    Parenthesised(Box<Expr>),
    /// `e.m`, `e.m<T>`, and `e.int` on an `all` group.
    Member {
        target: Box<Expr>,
        name: Name,
        type_arguments: Vec<Type>,
    },
    /// `e?.rest` or `e?[i]rest`, where `access` is the rest of the chain, applied to a `Receiver`.
    NullConditional {
        target: Box<Expr>,
        access: Box<Expr>,
    },
    Receiver,
    /// `e.*`, `e.T::m`, `e.T::*`, and with `deep` the `...` forms. No name means `*`.
    Path {
        target: Box<Expr>,
        deep: bool,
        ty: Option<Type>,
        name: Option<Name>,
    },
    /// `e.{ … }`.
    ApplyToAll {
        target: Box<Expr>,
        body: Block,
    },
    /// Indexing, a tuple position, or a filter: the checker tells them apart.
    Index {
        target: Box<Expr>,
        arguments: Vec<Argument>,
    },
    /// Also `StaticType(e)`, `nameof(e)`, `Load(…)` and the other functions that the compiler knows.
    Call {
        callee: Box<Expr>,
        arguments: Vec<Argument>,
    },
    Unary(UnaryOp, Box<Expr>),
    /// `++` and `--`.
    Step {
        target: Box<Expr>,
        increment: bool,
        prefix: bool,
    },
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// `=`, or with an operator `+=`, `??=` and the like.
    Assign {
        operator: Option<BinaryOp>,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Cast(Type, Box<Expr>),
    Is(Box<Expr>, Pattern),
    As(Box<Expr>, Type),
    Was(Box<Expr>, Type),
    /// `default(T)`, or a bare `default`.
    Default(Option<Type>),
    TypeOf(Type),
    Checked {
        on: bool,
        value: Box<Expr>,
    },
    Throw(Box<Expr>),
    New {
        ty: Type,
        arguments: Vec<Argument>,
        initializer: Option<Vec<Initializer>>,
    },
    /// `new T[n]`, `new T[] { … }`, `new[] { … }`. `ty` is the whole array type; `items` is an `ArrayItems`.
    NewArray {
        ty: Option<Type>,
        lengths: Vec<Expr>,
        items: Option<Box<Expr>>,
    },
    /// `{ a, b }` as an initial value, or as a row in another.
    ArrayItems(Vec<Expr>),
    /// `new(1, b = true)` or `new { … }`.
    Tuple {
        members: Vec<(Option<Name>, Expr)>,
        braces: bool,
    },
    /// Also an anonymous method; `delegate { … }` has no parameter list.
    Lambda {
        parameters: Option<Vec<Parameter>>,
        body: Body,
    },
    /// `({ … })`.
    Block(Block),
    /// `out T x`, `out var x`; only as an argument.
    Declare(Type, Name),
    Select(Box<Select>),
    Xml(Box<XmlElement>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Bool(bool),
    Char(u16),
    /// A `-` directly before a number is part of it, so that the least values can be written.
    Int(i32),
    /// Has the suffix `L`, or is too large for an `int`.
    Long(i64),
    Float(f32),
    Double(f64),
    Str(Rc<[u16]>),
}

#[derive(Debug)]
pub enum Interpolation {
    Text(Rc<[u16]>),
    /// `{value,width:format}`.
    Hole {
        value: Expr,
        width: Option<Box<Expr>>,
        format: Option<String>,
    },
}

#[derive(Debug)]
pub struct Argument {
    /// `name: value`.
    pub name: Option<Name>,
    pub passing: Passing,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Initializer {
    /// `Name = value`.
    Member(Name, Expr),
    /// `[key] = value`.
    Index(Vec<Argument>, Expr),
    /// `value` or `{ a, b }`: the arguments of one call to `Add`.
    Add(Span, Vec<Argument>),
}

#[derive(Debug)]
pub struct Select {
    pub distinct: bool,
    pub top: Option<Expr>,
    /// Empty for `*`.
    pub items: Vec<(Expr, Option<Name>)>,
    pub sources: Vec<QuerySource>,
    pub filter: Option<Expr>,
    pub group_by: Vec<Expr>,
    pub having: Option<Expr>,
    /// Each key, and whether it descends.
    pub order_by: Vec<(Expr, bool)>,
}

#[derive(Debug)]
pub struct QuerySource {
    pub ty: Option<Type>,
    pub name: Name,
    pub source: Expr,
    /// The `on` of a join.
    pub condition: Option<Expr>,
    pub is_left_join: bool,
}

#[derive(Debug)]
pub struct XmlElement {
    pub span: Span,
    pub name: Name,
    /// Each value is one `Text` or one `Hole`.
    pub attributes: Vec<(Name, XmlNode)>,
    pub children: Vec<XmlNode>,
}

#[derive(Debug)]
pub enum XmlNode {
    /// With entities and CDATA decoded. White space alone between tags is not kept.
    Text(String, Span),
    Hole(Expr),
    Element(XmlElement),
}
