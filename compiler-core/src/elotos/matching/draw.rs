//! Turns a decision tree into the plain data that the page draws.

use super::{Action, Construct, Edge, Key, Place, PlaceId, Scene, Tree};
use crate::elotos::diagram::{DecisionArm, DecisionEdge, DecisionKind, DecisionNode, DecisionTree};

const BOX_WIDTH: usize = 40;
const KEYS_SHOWN: usize = 4;

impl Scene<'_> {
    /// `None` where nothing is decided by a pattern or a guard of a `case`.
    pub fn draw(&self, function: &str) -> Option<DecisionTree> {
        let tree = self.case.tree.as_ref()?;
        let has_test = tree.nodes.iter().any(|node| matches!(node.action, Action::Switch(_)));
        if !has_test && tree.construct != Construct::Case {
            return None;
        }
        // Bindings decide nothing, so edges pass through them.
        let is_drawn = |id: &usize| !matches!(tree.nodes[*id].action, Action::Bind(_));
        let drawn: Vec<_> = (0..tree.nodes.len()).filter(is_drawn).collect();
        let position = |mut id: usize| {
            while !is_drawn(&id) {
                id = tree.nodes[id].edges[0].target;
            }
            drawn.partition_point(|&other| other < id)
        };
        let nodes = drawn.iter().map(|&id| self.node(tree, id, &position)).collect();
        let arms = (self.case.arms.iter().zip(tree.reachable_arms(self.case.arms.len())))
            .map(|(arm, reachable)| DecisionArm {
                pattern: self.excerpt(arm.span, 2 * BOX_WIDTH),
                span: arm.span,
                reachable,
            })
            .collect();
        Some(DecisionTree { function: function.into(), span: self.span, nodes, arms })
    }

    fn node(&self, tree: &Tree, id: usize, position: &impl Fn(usize) -> usize) -> DecisionNode {
        let node = &tree.nodes[id];
        let quoted = |kind, span| (kind, self.excerpt(span, BOX_WIDTH), span);
        let (kind, label, span) = match node.action {
            Action::Switch(place) => {
                let (subject, path) = self.path(tree, place);
                let span = self.case.subjects[subject].span;
                (DecisionKind::Test, self.excerpt(span, BOX_WIDTH) + &path, span)
            }
            Action::Evaluate(subject) => quoted(DecisionKind::Evaluate, self.case.subjects[subject].span),
            Action::Guard(subject) => quoted(DecisionKind::Guard, self.case.subjects[subject].span),
            Action::Arm(index) => match tree.construct {
                Construct::Test => (DecisionKind::Arm, (index == 0).to_string(), self.span),
                Construct::Binding => quoted(DecisionKind::Arm, self.span),
                _ => quoted(DecisionKind::Arm, self.case.arms[index].body.span),
            },
            Action::Bind(_) | Action::Fail => (DecisionKind::Fail, "raise Match".into(), self.span),
        };
        let edge = |(index, edge): (usize, &Edge)| {
            let label = match node.action {
                Action::Switch(_) => self.keys(&edge.keys),
                Action::Guard(_) => (index == 0).to_string(),
                _ => String::new(),
            };
            DecisionEdge { label, target: position(edge.target) }
        };
        let arm = if let Action::Arm(index) = node.action { Some(index) } else { None };
        DecisionNode { kind, label, span, arm, edges: node.edges.iter().enumerate().map(edge).collect() }
    }

    /// The subject, and the fields that lead from it, such as `.tail.head`.
    fn path(&self, tree: &Tree, mut place: PlaceId) -> (usize, String) {
        let mut path = String::new();
        loop {
            match tree.places.place(place) {
                Place::Subject(subject) => return (subject, path),
                Place::Field(whole, id, position) => {
                    path.insert_str(0, &format!(".{}", self.module[id].parameters[position].name));
                    place = whole;
                }
            }
        }
    }

    fn keys(&self, keys: &[Key]) -> String {
        let name = |key: &Key| match key {
            Key::Constructor(id) => self.module[*id].name.to_string(),
            Key::Constant(constant) => constant.to_string(),
        };
        let shown = keys.iter().take(KEYS_SHOWN).map(name).collect::<Vec<_>>().join(", ");
        match keys.len() {
            0 => "otherwise".into(),
            1..=KEYS_SHOWN => shown,
            count => format!("{shown} and {} more", count - KEYS_SHOWN),
        }
    }
}
