//! Types as they are written.

use super::Name;
use crate::source::Span;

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
