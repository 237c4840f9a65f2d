//! Lifting: member access, calls, operators and assignment over structural types.
//!
//! There is one mechanism. `plan` is the judgement: from the operands' types it finds a [`Plan`], a tree that says
//! which layers to take off which operands until something applies. `translate` turns a plan into code, `places`
//! turns it into the places that an assignment writes, and `explain` turns it into words.

mod assign;
mod descendants;
mod explain;
mod leaves;
mod places;
mod plan;
mod storage;
mod translate;
mod wildcard;

pub use places::Places;
pub use storage::{Accessors, Place};
pub use translate::stage_name;

use super::call::{Candidate, Choice};
use super::declare::Property;
use super::expr::Operator;
use super::prelude::*;

/// What is being lifted. For the first three, operand 0 is the receiver.
#[derive(Clone, Copy)]
pub enum Goal<'g> {
    /// `e.f`, or with a type `e.T::f`.
    Member(&'g str, Option<&'g Ty>),
    /// `e.m<T>(…)`.
    Method(&'g str, &'g [Ty]),
    /// `e(…)`.
    Apply,
    Function(&'g [Candidate], &'g [Ty]),
    Unary(ast::UnaryOp),
    Binary(ast::BinaryOp),
}

pub struct Search<'g> {
    goal: Goal<'g>,
    /// The first methods found with the right name, the operand that their arguments start at, and their receiver.
    pub nearest: Option<(Vec<Candidate>, usize, Ty)>,
    /// Why a member with the right name could not be used.
    pub problem: Option<Diagnostic>,
    /// Operands with many alternatives multiply.
    steps: u32,
}

impl<'g> Search<'g> {
    pub fn new(goal: Goal<'g>) -> Self {
        Self { goal, nearest: None, problem: None, steps: 0 }
    }
}

pub struct Plan {
    pub ty: Ty,
    pub how: How,
}

pub enum How {
    /// The receiver is the member that was looked for.
    Itself,
    Read(Access),
    /// On the receiver.
    Method(Choice),
    /// With every operand as an argument.
    Function(Choice),
    Operator(Operator),
    /// Reads a member of the receiver, and goes on with that as the receiver.
    Via(Box<Plan>, Box<Plan>),
    /// On the elements of these `sequence` operands, pairwise.
    Each(Vec<usize>, Box<Plan>),
    /// On what this `maybe` or `definitely` operand holds.
    Held(usize, Box<Plan>),
    /// On the alternative that this `either` operand holds.
    Cases(usize, Vec<Option<Plan>>),
    /// On these parts of the receiver.
    Parts(Vec<(Part, Plan)>),
}

#[derive(Clone)]
pub enum Part {
    /// Of a tuple or an `all` group.
    Member(usize),
    /// The slot that this class declares at this position.
    Slot(Ty, usize),
}

/// A member that is not a part.
pub enum Access {
    Property(Rc<Property>),
    /// Of an array or a string.
    Length,
    Content,
    /// An `either`'s `.value`.
    Untagged,
    /// C#'s members of `Nullable<T>`.
    HasValue,
    Value,
    Foreign(Rc<str>),
}
