//! Decision trees as plain data, for drawing.

use serde::{Deserialize, Serialize};

use crate::source::Span;

/// How one `case`, `let` or match expression chooses. Equal subtrees are shared, so it is an acyclic graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecisionTree {
    /// The function that holds the match.
    pub function: String,
    pub span: Span,
    /// The root comes first.
    pub nodes: Vec<DecisionNode>,
    pub arms: Vec<DecisionArm>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecisionNode {
    pub kind: DecisionKind,
    /// The value tested (`l.tail`), the guard (`n > 5`), the arm's body, or `raise Match`; cut to fit a box.
    pub label: String,
    pub span: Span,
    /// For a leaf, its index in [`DecisionTree::arms`].
    pub arm: Option<usize>,
    pub edges: Vec<DecisionEdge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecisionKind {
    /// Branches on a constructor or a constant.
    Test,
    /// Evaluates an expression that later nodes test.
    Evaluate,
    /// Branches on a Boolean condition.
    Guard,
    Arm,
    /// No arm matches.
    Fail,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecisionEdge {
    /// Constructors or constants, `true`, `false` or `otherwise`; empty after an `Evaluate`.
    pub label: String,
    /// An index in [`DecisionTree::nodes`].
    pub target: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecisionArm {
    /// The source text before `->`.
    pub pattern: String,
    pub span: Span,
    pub reachable: bool,
}
