//! Xen's types. Structural types are only made by the constructors in `normalise`, which apply the congruences,
//! and are interned, so that equal types are one value and compare in constant time.

mod intern;
mod normalise;
mod print;
mod substitute;
#[cfg(test)]
pub(super) mod tests;

use std::rc::Rc;

pub use intern::{Interned, release_unused};
pub use substitute::Substitution;

pub use super::syntax::ast::{Passing, Wrapper};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// Of an expression that already has a diagnostic. It fits everywhere, so that errors do not cascade.
    Error,
    /// Of a `throw` expression.
    Never,
    Void,
    /// Of the literal `null`.
    Null,
    Bool,
    Char,
    Int,
    Long,
    Float,
    Double,
    String,
    Object,
    Class(Interned<ClassTy>),
    Parameter(Interned<ParameterTy>),
    Array(Interned<Ty>),
    Stream(Wrapper, Interned<Ty>),
    Tuple(Interned<Vec<Member>>),
    /// Two or more alternatives, sorted.
    Either(Interned<Vec<Ty>>),
    /// Sorted.
    All(Interned<Vec<Member>>),
    Delegate(Interned<DelegateTy>),
    /// The library's `__Cursor<T>`.
    Cursor(Interned<Ty>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClassKind {
    Class,
    Interface,
    Struct,
    Enum,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassTy {
    pub id: ClassId,
    pub name: Rc<str>,
    pub kind: ClassKind,
    /// Those of enclosing classes come first.
    pub arguments: Vec<Ty>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ParameterTy {
    pub id: u32,
    pub name: Rc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub label: Option<Rc<str>>,
    pub is_attribute: bool,
    pub ty: Ty,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DelegateTy {
    pub parameters: Vec<(Passing, Ty)>,
    pub result: Ty,
}

impl Member {
    pub fn unlabelled(ty: Ty) -> Self {
        Self { label: None, is_attribute: false, ty }
    }

    pub fn labelled(label: &str, ty: Ty) -> Self {
        Self { label: Some(label.into()), is_attribute: false, ty }
    }

    pub fn with_type(&self, ty: Ty) -> Self {
        Self { ty, ..self.clone() }
    }
}

impl Ty {
    pub fn class(&self) -> Option<&ClassTy> {
        match self {
            Self::Class(class) => Some(class),
            _ => None,
        }
    }

    pub fn is_kind(&self, kind: ClassKind) -> bool {
        self.class().is_some_and(|class| class.kind == kind)
    }

    pub fn is_error(&self) -> bool {
        *self == Self::Error
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Char | Self::Int | Self::Long)
    }

    pub fn is_number(&self) -> bool {
        self.is_integer() || matches!(self, Self::Float | Self::Double)
    }

    /// Whether a value is an `object` as it stands, without a box.
    pub fn is_object(&self) -> bool {
        matches!(self, Self::String | Self::Object)
            || self.is_kind(ClassKind::Class)
            || self.is_kind(ClassKind::Interface)
    }

    /// Whether it is a reference type in C#'s sense.
    pub fn is_reference(&self) -> bool {
        self.is_object() || matches!(self, Self::Array(_) | Self::Delegate(_) | Self::Cursor(_))
    }

    /// A `maybe` or a `sequence`.
    pub fn can_be_empty(&self) -> bool {
        matches!(self, Self::Stream(Wrapper::Maybe | Wrapper::Sequence, _))
    }

    pub fn is_sequence(&self) -> bool {
        matches!(self, Self::Stream(Wrapper::Sequence, _))
    }

    pub fn is_maybe(&self) -> bool {
        matches!(self, Self::Stream(Wrapper::Maybe, _))
    }

    /// Without its stream wrapper, if it has one.
    pub fn element(&self) -> &Ty {
        match self {
            Self::Stream(_, element) => element,
            other => other,
        }
    }

    /// The members of a tuple or an `all` group; otherwise none.
    pub fn members(&self) -> &[Member] {
        match self {
            Self::Tuple(members) | Self::All(members) => members,
            _ => &[],
        }
    }

    /// The alternatives of an `either`; otherwise the type itself.
    pub fn alternatives(&self) -> &[Ty] {
        match self {
            Self::Either(alternatives) => alternatives,
            other => std::slice::from_ref(other),
        }
    }

    /// The types that this one is directly made of.
    pub fn children(&self) -> Vec<&Ty> {
        match self {
            Self::Class(class) => class.arguments.iter().collect(),
            Self::Array(inner) | Self::Stream(_, inner) | Self::Cursor(inner) => vec![inner],
            Self::Tuple(members) | Self::All(members) => members.iter().map(|member| &member.ty).collect(),
            Self::Either(alternatives) => alternatives.iter().collect(),
            Self::Delegate(delegate) => {
                delegate.parameters.iter().map(|(_, ty)| ty).chain([&delegate.result]).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn contains(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.contains(test))
    }

    /// Whether a type parameter occurs in it.
    pub fn is_generic(&self) -> bool {
        self.measure().is_generic
    }
}
