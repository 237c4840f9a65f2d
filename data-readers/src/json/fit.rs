//! Which shapes a JSON value can be read as.

use std::borrow::Cow;

use compiler_core::shape::{Scalar, Shape, ShapeId, ShapeTable};

use super::lexer::Kind;
use crate::value::{inlines, unlabelled_name};

/// The keys of an object, each with the position of its value.
pub struct Index<'text> {
    pub start: usize,
    pub keys: Vec<(Cow<'text, str>, usize)>,
    /// Members are mostly asked for in the order of their keys, so a search starts after the last hit.
    pub next: usize,
}

impl Index<'_> {
    pub fn find(&mut self, key: &str) -> Option<usize> {
        let hit = (self.next..self.keys.len()).chain(0..self.next).find(|&at| self.keys[at].0 == key)?;
        self.next = hit + 1;
        Some(self.keys[hit].1)
    }
}

pub fn can_be_missing(shapes: &ShapeTable, shape: ShapeId) -> bool {
    matches!(shapes[shape], Shape::Maybe(_) | Shape::Sequence(_) | Shape::Unused)
}

/// Whether a class is written as a bare value of itself, as `class A { maybe<A>; }` is. Reading one would never end.
pub fn contains_itself(shapes: &ShapeTable, class: ShapeId) -> bool {
    fn reaches(shapes: &ShapeTable, shape: ShapeId, fuel: u32) -> bool {
        match &shapes[shape] {
            Shape::Class(class) => fuel == 0 || reaches(shapes, class.content, fuel - 1),
            Shape::Maybe(inner) => reaches(shapes, *inner, fuel),
            Shape::Either(alternatives) => alternatives.iter().any(|&alternative| reaches(shapes, alternative, fuel)),
            Shape::Tuple(members) => {
                matches!(&members[..], [only] if only.label.is_none() && reaches(shapes, only.shape, fuel))
            }
            _ => false,
        }
    }
    reaches(shapes, class, 16)
}

/// Whether this is the natural way to write the shape.
pub fn takes(shapes: &ShapeTable, shape: ShapeId, kind: Kind) -> bool {
    match &shapes[shape] {
        Shape::Scalar(Scalar::Bool) => kind == Kind::Bool,
        Shape::Scalar(Scalar::String | Scalar::Char | Scalar::DateTime) | Shape::Enum(_) => kind == Kind::String,
        Shape::Scalar(_) => kind == Kind::Number,
        Shape::Maybe(inner) => kind == Kind::Null || takes(shapes, *inner, kind),
        Shape::Sequence(element) => {
            matches!(kind, Kind::Array | Kind::Null) || (kind == Kind::Object && shapes[*element].as_pair().is_some())
        }
        Shape::Either(alternatives) => alternatives.iter().any(|&alternative| takes(shapes, alternative, kind)),
        Shape::Class(class) => {
            !contains_itself(shapes, shape) && (kind == Kind::Object || takes(shapes, class.content, kind))
        }
        Shape::Tuple(members) if !members.is_empty() && members.iter().all(|member| member.label.is_none()) => {
            match &members[..] {
                [only] => takes(shapes, only.shape, kind),
                _ => kind == Kind::Array,
            }
        }
        Shape::Tuple(_) | Shape::All(_) => kind == Kind::Object,
        Shape::Term(_) | Shape::Unused => false,
    }
}

/// How many of the object's keys the shape uses, or `None` if it needs one that the object lacks.
pub fn fit(shapes: &ShapeTable, shape: ShapeId, index: &mut Index) -> Option<usize> {
    match &shapes[shape] {
        Shape::Class(class) => fit(shapes, class.content, index),
        Shape::Tuple(members) | Shape::All(members) => members.iter().try_fold(0, |count, member| {
            let key = match &member.label {
                None if inlines(shapes, member.shape) => return Some(count + fit(shapes, member.shape, index)?),
                None => unlabelled_name(shapes, member.shape),
                Some(label) => label,
            };
            index.find(key).map(|_| count + 1).or(can_be_missing(shapes, member.shape).then_some(count))
        }),
        Shape::Either(alternatives) => {
            alternatives.iter().filter_map(|&alternative| fit(shapes, alternative, index)).max()
        }
        Shape::Maybe(inner) => fit(shapes, *inner, index).or(Some(0)),
        _ => Some(0),
    }
}

pub fn best_fit(
    shapes: &ShapeTable,
    candidates: impl Iterator<Item = (usize, ShapeId)>,
    index: &mut Index,
) -> Option<(usize, ShapeId)> {
    let fitting = candidates.filter_map(|(tag, shape)| Some((fit(shapes, shape, index)?, tag, shape)));
    fitting.min_by_key(|&(keys, tag, _)| (std::cmp::Reverse(keys), tag)).map(|(_, tag, shape)| (tag, shape))
}
