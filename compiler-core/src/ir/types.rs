use std::rc::Rc;

use super::RecordId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The type of an expression that never finishes normally.
    Never,
    Bool,
    /// A UTF-16 code unit.
    Char,
    Int,
    Long,
    Float,
    Double,
    /// Immutable UTF-16 text, or null.
    Str,
    /// Any record or string, or null.
    Any,
    /// This record or a descendant, or null.
    Record(RecordId),
    /// Mutable and of fixed length, or null.
    Array(Rc<Type>),
    /// Immutable and unboxed. The empty tuple is unit.
    Tuple(Rc<[Type]>),
    /// An immutable, unboxed tagged union. Its default is alternative 0 holding that type's default.
    Variant(Rc<[Type]>),
    /// A closure, or null.
    Func(Rc<Signature>),
    /// A recipe for elements, which every cursor starts afresh. Null is the empty stream.
    Stream(Rc<Type>),
    /// One run through a stream.
    Cursor(Rc<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl Type {
    pub fn unit() -> Self {
        thread_local!(static NO_MEMBERS: Rc<[Type]> = Rc::new([]));
        Self::Tuple(NO_MEMBERS.with(Rc::clone))
    }

    pub fn tuple(members: impl IntoIterator<Item = Type>) -> Self {
        Self::Tuple(members.into_iter().collect())
    }

    /// Nothing (tag 0) or a value (tag 1).
    pub fn option(value: Type) -> Self {
        Self::Variant(Rc::new([Self::unit(), value]))
    }

    pub fn array(element: Type) -> Self {
        Self::Array(Rc::new(element))
    }

    pub fn stream(element: Type) -> Self {
        Self::Stream(Rc::new(element))
    }

    pub fn func(parameters: Vec<Type>, result: Type) -> Self {
        Self::Func(Rc::new(Signature { parameters, result }))
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Self::Tuple(members) if members.is_empty())
    }

    /// Whether a value of this type is one nullable reference.
    pub fn is_reference(&self) -> bool {
        use Type::*;
        matches!(self, Str | Any | Record(_) | Array(_) | Func(_) | Stream(_) | Cursor(_))
    }

    /// The element type of an array, a stream or a cursor.
    pub fn element(&self) -> Option<&Type> {
        match self {
            Self::Array(element) | Self::Stream(element) | Self::Cursor(element) => Some(element),
            _ => None,
        }
    }

    /// The members of a tuple or the alternatives of a variant; otherwise none.
    pub fn parts(&self) -> &[Type] {
        match self {
            Self::Tuple(parts) | Self::Variant(parts) => parts,
            _ => &[],
        }
    }
}
