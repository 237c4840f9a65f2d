//! A value as the lines of a folding tree.

use crate::value::{NodeId, Tree, Value};
use crate::write::children::{Child, in_order};
use crate::write::text;

/// One line of a tree. Parents come before their children.
#[derive(Clone, Debug, PartialEq)]
pub struct OutlineNode {
    pub depth: u32,
    /// The position just after its last descendant, which is that of its next sibling if it has one.
    pub end: u32,
    /// A member's label, `@name` for an attribute, or nothing.
    pub label: String,
    /// A scalar's text, the name of a class or constructor, or a count of items.
    pub text: String,
    pub kind: OutlineKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineKind {
    Empty,
    Number,
    Date,
    Bool,
    Text,
    List,
    Record,
    Constructor,
}

pub fn outline(tree: &Tree) -> Vec<OutlineNode> {
    let mut lines: Vec<OutlineNode> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut pending = vec![(0, String::new(), 0)];
    while let Some((depth, label, node)) = pending.pop() {
        let here = lines.len();
        open.drain(depth..).for_each(|line| lines[line].end = here as u32);
        open.push(here);
        let children = children(tree, node);
        let (mut text, kind) = (tree.name(node).to_owned(), kind(tree.value(node)));
        match kind {
            OutlineKind::List => {
                text = format!("{} item{}", children.len(), if children.len() == 1 { "" } else { "s" })
            }
            OutlineKind::Record | OutlineKind::Constructor => {}
            OutlineKind::Empty => text.clear(),
            _ => text::write(tree, node, usize::MAX, &mut text),
        }
        lines.push(OutlineNode { depth: depth as u32, end: 0, label, text, kind });
        pending.extend(children.into_iter().rev().map(|(label, child)| (depth + 1, label, child)));
    }
    let end = lines.len() as u32;
    open.into_iter().for_each(|line| lines[line].end = end);
    lines
}

fn kind(value: Value) -> OutlineKind {
    match value {
        Value::Empty => OutlineKind::Empty,
        Value::Bool(_) => OutlineKind::Bool,
        Value::Integer(_) | Value::Float(_) | Value::Double(_) => OutlineKind::Number,
        Value::Date(_) => OutlineKind::Date,
        Value::Text(_) => OutlineKind::Text,
        Value::List => OutlineKind::List,
        Value::Tuple | Value::Object { .. } => OutlineKind::Record,
        Value::Term(_) => OutlineKind::Constructor,
    }
}

fn children(tree: &Tree, node: NodeId) -> Vec<(String, NodeId)> {
    let label = |member: &compiler_core::shape::Member| {
        format!("{}{}", if member.is_attribute { "@" } else { "" }, member.label.as_deref().unwrap_or_default())
    };
    if let Some((_, children)) = in_order(tree, node) {
        let line = |child| match child {
            Child::Member { member, node, .. } => Some((label(member), node?)),
            Child::Space(_) => None,
        };
        return children.into_iter().filter_map(line).collect();
    }
    let tuple = match tree.value(node) {
        Value::Object { .. } if tree.value(node + 1) == Value::Tuple => node + 1,
        Value::Tuple | Value::Term(_) => node,
        _ => return tree.children(node).map(|child| (String::new(), child)).collect(),
    };
    let mut fields = Vec::new();
    tree.fields(tuple, &mut fields);
    fields.into_iter().map(|field| (label(field.member), field.node)).collect()
}
