//! Declarations of types, members and functions.

use std::rc::Rc;

use super::{Argument, Block, Expr, Name, Type};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    /// Also `internal`, and no modifier at all.
    #[default]
    Public,
    Protected,
    Private,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Modifiers {
    pub access: Access,
    pub is_static: bool,
    pub is_abstract: bool,
    pub is_virtual: bool,
    pub is_override: bool,
    pub is_sealed: bool,
    pub is_readonly: bool,
    pub is_const: bool,
}

#[derive(Debug)]
pub struct TypeDecl {
    pub span: Span,
    pub modifiers: Modifiers,
    pub kind: TypeDeclKind,
    pub name: Name,
    pub type_parameters: Vec<TypeParameter>,
    pub bases: Vec<Type>,
    pub members: Vec<Member>,
}

#[derive(Debug)]
pub enum TypeDeclKind {
    Class,
    Struct,
    Interface,
    Enum(Vec<(Name, Option<Expr>)>),
    Delegate { result: Type, parameters: Vec<Parameter> },
}

/// A type parameter, with its `where` clause.
#[derive(Debug)]
pub struct TypeParameter {
    pub name: Name,
    pub bounds: Vec<Type>,
    pub is_class: bool,
    pub is_struct: bool,
    pub has_constructor: bool,
}

#[derive(Debug)]
pub enum Member {
    /// The unlabelled content of a content class: `T;`.
    Content(Type),
    /// One per declarator: `int a, b;` gives two.
    Field(Rc<Field>),
    Method(Rc<Method>),
    Property(Rc<Property>),
    Type(Rc<TypeDecl>),
}

#[derive(Debug)]
pub struct Field {
    pub modifiers: Modifiers,
    /// Written with `attribute` before its type.
    pub is_attribute: bool,
    pub ty: Type,
    pub name: Name,
    pub value: Option<Expr>,
}

/// A method, constructor or operator; or a top-level or local function.
#[derive(Debug)]
pub struct Method {
    pub span: Span,
    pub modifiers: Modifiers,
    pub kind: MethodKind,
    /// `void` for a constructor; the target for a conversion.
    pub result: Type,
    /// The `I` of an explicit implementation `I.M`.
    pub interface: Option<Type>,
    /// An operator is named by its symbol, and a conversion `implicit` or `explicit`.
    pub name: Name,
    pub type_parameters: Vec<TypeParameter>,
    pub parameters: Vec<Parameter>,
    pub body: Option<Body>,
}

#[derive(Debug)]
pub enum MethodKind {
    Ordinary,
    Constructor(Option<ConstructorCall>),
    Operator,
}

/// `: base(…)` or `: this(…)`.
#[derive(Debug)]
pub struct ConstructorCall {
    pub span: Span,
    pub to_base: bool,
    pub arguments: Vec<Argument>,
}

/// A property, or an indexer, which has parameters and is named `this`. `=> e` is a getter.
#[derive(Debug)]
pub struct Property {
    pub span: Span,
    pub modifiers: Modifiers,
    pub ty: Type,
    pub interface: Option<Type>,
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub getter: Option<Accessor>,
    pub setter: Option<Accessor>,
    pub value: Option<Expr>,
}

#[derive(Debug)]
pub struct Accessor {
    pub span: Span,
    pub access: Option<Access>,
    pub body: Option<Body>,
}

#[derive(Debug)]
pub enum Body {
    Block(Block),
    Expr(Box<Expr>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Passing {
    #[default]
    Value,
    Ref,
    Out,
}

#[derive(Debug)]
pub struct Parameter {
    pub passing: Passing,
    pub is_params: bool,
    /// The receiver of an extension method.
    pub is_this: bool,
    /// `Var` for a lambda's parameter that has no type.
    pub ty: Type,
    pub name: Name,
    pub default: Option<Expr>,
}
