//! The types that generated programs use. Each is in normal form, so equal values are equal Xen types.

use std::fmt;

use super::Generator;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Int,
    Long,
    Double,
    Bool,
    Char,
    /// Never null, like `Node`, because streams drop nulls and C#'s do not.
    String,
    Point,
    Node,
    /// Never empty, like `List`.
    Array(Box<Type>),
    List(Box<Type>),
    /// From `int`.
    Func(Box<Type>),
    Sequence(Box<Type>),
    Maybe(Box<Type>),
    /// The members are labelled `m0`, `m1` and so on.
    Tuple(Vec<Type>),
    Either(Vec<Type>),
    All(Vec<Type>),
}

impl Type {
    pub fn sequence(element: Self) -> Self {
        Self::Sequence(Box::new(element))
    }

    pub fn maybe(element: Self) -> Self {
        Self::Maybe(Box::new(element))
    }

    /// Whether it can stand under `sequence` or `maybe` unchanged, and be printed.
    pub fn is_element(&self) -> bool {
        !matches!(self, Self::Array(_) | Self::List(_) | Self::Func(_) | Self::Sequence(_) | Self::Maybe(_))
    }
}

impl Generator {
    pub fn any_type(&mut self) -> Type {
        if self.one_in(3) { self.scalar() } else { self.pick(&self.favourites.clone()) }
    }

    pub fn element_type(&mut self) -> Type {
        match self.any_type() {
            Type::Array(inner) | Type::List(inner) | Type::Sequence(inner) | Type::Maybe(inner) => *inner,
            Type::Func(_) => Type::Int,
            element => element,
        }
    }

    pub fn scalar(&mut self) -> Type {
        use Type::*;
        // Mono prints fewer digits of a double.
        let real = if self.csharp { Long } else { Double };
        self.pick(&[Int, Int, Int, Long, real, Bool, Char, String, String])
    }

    pub fn fresh_type(&mut self, depth: u32) -> Type {
        match self.rng.u32(0..10) {
            0 => Type::Array(Box::new(self.fresh_element(depth))),
            1 => Type::List(Box::new(self.fresh_element(depth))),
            2 => Type::Func(Box::new(self.fresh_member(depth))),
            _ => self.fresh_member(depth),
        }
    }

    fn fresh_member(&mut self, depth: u32) -> Type {
        match self.rng.u32(0..6) {
            0 | 1 => Type::sequence(self.fresh_element(depth)),
            2 if !self.csharp => Type::maybe(self.fresh_element(depth)),
            _ => self.fresh_element(depth),
        }
    }

    fn fresh_element(&mut self, depth: u32) -> Type {
        let is_structural = !self.csharp && depth > 0;
        match self.rng.u32(0..10) {
            0 => Type::Point,
            1 => Type::Node,
            2..5 if is_structural => self.fresh_tuple(depth),
            5 | 6 if is_structural => {
                let tuple = self.fresh_tuple(depth);
                Type::Either(self.distinct(vec![Type::Int, Type::String, Type::Bool, Type::Node, Type::Point, tuple]))
            }
            7 if is_structural => Type::All(self.distinct(vec![Type::Int, Type::String, Type::Bool, Type::Node])),
            _ => self.scalar(),
        }
    }

    fn fresh_tuple(&mut self, depth: u32) -> Type {
        Type::Tuple((0..self.rng.u32(2..4)).map(|_| self.fresh_member(depth - 1)).collect())
    }

    fn distinct(&mut self, mut types: Vec<Type>) -> Vec<Type> {
        self.rng.shuffle(&mut types);
        types.truncate(self.rng.usize(2..4));
        types.sort();
        types
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let group = |types: &[Type]| types.iter().map(|ty| format!("{ty};")).collect::<Vec<_>>().join(" ");
        match self {
            Self::Int => write!(f, "int"),
            Self::Long => write!(f, "long"),
            Self::Double => write!(f, "double"),
            Self::Bool => write!(f, "bool"),
            Self::Char => write!(f, "char"),
            Self::String => write!(f, "string"),
            Self::Point => write!(f, "Point"),
            Self::Node => write!(f, "Node"),
            Self::Array(element) => write!(f, "{element}[]"),
            Self::List(element) => write!(f, "List<{element}>"),
            Self::Func(result) => write!(f, "Func<int, {result}>"),
            Self::Sequence(element) => write!(f, "IEnumerable<{element}>"),
            Self::Maybe(element) => write!(f, "maybe<{element}>"),
            Self::Tuple(members) => {
                let members: Vec<_> = members.iter().enumerate().map(|(i, ty)| format!("{ty} m{i};")).collect();
                write!(f, "struct{{{}}}", members.join(" "))
            }
            Self::Either(alternatives) => write!(f, "either{{{}}}", group(alternatives)),
            Self::All(members) => write!(f, "all{{{}}}", group(members)),
        }
    }
}
