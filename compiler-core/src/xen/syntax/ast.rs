//! The syntax tree. Where the parser reported an error it leaves an `Error` node or an empty name,
//! and the checker says nothing more about it.

use std::rc::Rc;

use crate::source::Span;

/// An identifier, without backticks. Empty where one is missing, as after the dot in `book.`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// `using` directives are dropped, and `namespace` blocks are flattened into the file.
#[derive(Debug, Default)]
pub struct File {
    /// `import "name";`
    pub imports: Vec<Name>,
    /// Each segment of each namespace declared or used, so that qualified names can be resolved.
    pub namespaces: Vec<Name>,
    /// The last segment of each `using static`.
    pub static_usings: Vec<Name>,
    pub types: Vec<Rc<TypeDecl>>,
    pub functions: Vec<Rc<Method>>,
    pub statements: Vec<Stmt>,
    /// A last expression with no `;`.
    pub result: Option<Expr>,
}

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
    pub is_new: bool,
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

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Error,
    Var,
    /// `int`, `void`, `List<T>`, `sequence<T>`, `A.B`. Keywords for types are plain names here.
    Named {
        qualifier: Option<Box<Type>>,
        name: Name,
        arguments: Vec<Type>,
    },
    /// `T*`, `T?` or `T!`.
    Stream(Wrapper, Box<Type>),
    /// `T[]` has rank 1 and `T[,]` rank 2.
    Array(Box<Type>, usize),
    Group(Group, Vec<GroupMember>),
    Delegate {
        result: Box<Type>,
        parameters: Vec<Type>,
    },
}

/// From the strongest promise to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Wrapper {
    Definitely,
    Maybe,
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Struct,
    Either,
    All,
}

#[derive(Clone, Debug)]
pub struct GroupMember {
    pub is_attribute: bool,
    pub ty: Type,
    pub label: Option<Name>,
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Coalesce,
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

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "!",
            Self::Complement => "~",
        }
    }
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::BitAnd => "&",
            Self::BitOr => "|",
            Self::BitXor => "^",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::And => "&&",
            Self::Or => "||",
            Self::Coalesce => "??",
        }
    }
}
