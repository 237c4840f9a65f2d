//! Decision trees.
//!
//! [`automaton`] writes down the tests that section 7 of the paper makes, in its order and with its backtracking.
//! [`specialise`] then runs that automaton on what is known of the values, and branches wherever it must learn more.
//! So no value is tested twice, and subjects and guards are evaluated exactly when the paper evaluates them.

mod automaton;
mod draw;
mod examples;
mod specialise;
mod warnings;

use rustc_hash::FxHashMap;

use super::typed::{Case, Constant, Module, OperationId, TypeId, VariableId};
use crate::source::{SourceMap, Span};
pub use examples::Examples;

/// What the user wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Case,
    If,
    /// A pattern of a `let` or an `eval`.
    Binding,
    /// A match used as a Boolean.
    Test,
}

#[derive(Debug)]
pub struct Tree {
    pub construct: Construct,
    pub places: Places,
    /// The root is first, and every edge leads to a later node. Equal subtrees are shared.
    pub nodes: Vec<Node>,
}

#[derive(Debug)]
pub struct Node {
    pub action: Action,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub enum Action {
    Switch(PlaceId),
    Evaluate(usize),
    /// Takes its first edge when the subject is true.
    Guard(usize),
    Bind(Vec<(VariableId, PlaceId)>),
    Arm(usize),
    Fail,
}

#[derive(Debug)]
pub struct Edge {
    /// None, on the last edge, means all others.
    pub keys: Vec<Key>,
    pub target: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Constructor(OperationId),
    Constant(Constant),
}

pub type PlaceId = usize;

/// A subject, or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Subject(usize),
    Field(PlaceId, OperationId, usize),
}

#[derive(Debug, Default)]
pub struct Places {
    all: Vec<(Place, TypeId)>,
    ids: FxHashMap<Place, PlaceId>,
}

impl Places {
    fn intern(&mut self, place: Place, ty: TypeId) -> PlaceId {
        *self.ids.entry(place).or_insert_with(|| {
            self.all.push((place, ty));
            self.all.len() - 1
        })
    }

    pub fn find(&self, place: Place) -> Option<PlaceId> {
        self.ids.get(&place).copied()
    }

    pub fn place(&self, id: PlaceId) -> Place {
        self.all[id].0
    }

    pub fn ty(&self, id: PlaceId) -> TypeId {
        self.all[id].1
    }
}

/// `None` if the tree would be out of all proportion to the match.
pub fn compile(module: &Module, case: &Case, construct: Construct) -> Option<Tree> {
    let automaton = automaton::Automaton::new(module, case);
    let nodes = specialise::specialise(module, &automaton)?;
    Some(Tree { construct, places: automaton.places, nodes })
}

/// A match, with what it takes to talk about it.
pub struct Scene<'a> {
    pub module: &'a Module,
    pub sources: &'a SourceMap,
    pub case: &'a Case,
    pub span: Span,
}

impl Scene<'_> {
    /// Source text on one line, cut to `width` characters.
    fn excerpt(&self, span: Span, width: usize) -> String {
        let words = self.sources.text(span).unwrap_or_default().split_whitespace();
        let mut chars = words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
        let mut text: String = chars.by_ref().take(width).collect();
        if chars.next().is_some() {
            text.pop();
            text.push('…');
        }
        text
    }
}

impl Tree {
    fn reachable_arms(&self, count: usize) -> Vec<bool> {
        let mut reachable = vec![false; count];
        for node in &self.nodes {
            if let Action::Arm(index) = node.action {
                reachable[index] = true;
            }
        }
        reachable
    }
}
