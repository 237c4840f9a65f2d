//! Statements and patterns.

use std::rc::Rc;

use super::{Expr, Method, Name, Type};
use crate::source::Span;

#[derive(Debug)]
pub struct Block {
    pub span: Span,
    pub statements: Vec<Stmt>,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    /// `;`, or what is left of a statement that did not parse.
    Empty,
    Expr(Expr),
    Declare {
        is_const: bool,
        ty: Type,
        variables: Vec<(Name, Option<Expr>)>,
    },
    Function(Rc<Method>),
    Block(Block),
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    DoWhile {
        body: Box<Stmt>,
        condition: Expr,
    },
    For {
        start: Vec<Stmt>,
        condition: Option<Expr>,
        step: Vec<Expr>,
        body: Box<Stmt>,
    },
    ForEach {
        ty: Type,
        name: Name,
        source: Expr,
        body: Box<Stmt>,
    },
    Switch {
        subject: Expr,
        sections: Vec<SwitchSection>,
    },
    Break,
    Continue,
    Return(Option<Expr>),
    /// `yield return e;`, also written `yield e;`.
    Yield(Expr),
    YieldBreak,
    Throw(Option<Expr>),
    Try {
        body: Block,
        catches: Vec<Catch>,
        finally: Option<Block>,
    },
    /// `using (resource) body`; the resource is a declaration or an expression.
    /// `using var r = e;` takes the rest of its block as the body.
    Using {
        resource: Box<Stmt>,
        body: Box<Stmt>,
    },
    /// `checked { }` or `unchecked { }`.
    Checked {
        on: bool,
        body: Block,
    },
}

#[derive(Debug)]
pub struct SwitchSection {
    pub span: Span,
    pub labels: Vec<SwitchLabel>,
    pub statements: Vec<Stmt>,
}

#[derive(Debug)]
pub struct SwitchLabel {
    pub span: Span,
    /// `None` for `default`.
    pub pattern: Option<Pattern>,
    pub guard: Option<Expr>,
}

#[derive(Debug)]
pub enum Pattern {
    /// In a `case`, also a bare name that may turn out to be a type.
    Constant(Box<Expr>),
    /// `T`, `T x` or `var x`. After `is`, also a dotted name that may turn out to be a constant.
    Type(Type, Option<Name>),
}

#[derive(Debug)]
pub struct Catch {
    pub span: Span,
    pub ty: Option<Type>,
    pub name: Option<Name>,
    pub filter: Option<Expr>,
    pub body: Block,
}
