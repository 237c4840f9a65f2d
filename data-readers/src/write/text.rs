//! Values as the console prints them: `[1, 2]`, `(1, b = True)`, `book(title = Emma)`.

use compiler_core::shape::{Scalar, Shape};

use crate::value::{NodeId, Tree, Value};

enum Task<'a> {
    Value(NodeId),
    /// A field of a term, where scalars are spelt as E-LOTOS spells them.
    Operand(NodeId),
    Text(&'a str),
}

/// Stops soon after `limit` bytes, and then ends with an ellipsis.
pub fn write(tree: &Tree, node: NodeId, limit: usize, out: &mut String) {
    let limit = out.len().saturating_add(limit);
    let mut tasks = vec![Task::Value(node)];
    while let Some(task) = tasks.pop() {
        if out.len() > limit {
            out.truncate(out.floor_char_boundary(limit));
            return out.push('…');
        }
        let node = match task {
            Task::Operand(node) if write_literal(tree, node, out) => continue,
            Task::Value(node) | Task::Operand(node) => node,
            Task::Text(text) => {
                out.push_str(text);
                continue;
            }
        };
        let start = tasks.len();
        let separator = |index| Task::Text(if index == 0 { "" } else { ", " });
        match tree.value(node) {
            Value::Bool(value) => out.push_str(if value { "True" } else { "False" }),
            Value::List => {
                out.push('[');
                tasks.extend(
                    tree.children(node).enumerate().flat_map(|(index, item)| [separator(index), Task::Value(item)]),
                );
                tasks.push(Task::Text("]"));
            }
            Value::Object { .. } if tree.value(node + 1) == Value::Tuple => {
                tasks.extend([Task::Text(tree.name(node)), Task::Value(node + 1)])
            }
            Value::Object { .. } => {
                tasks.extend([Task::Text(tree.name(node)), Task::Text("("), Task::Value(node + 1), Task::Text(")")])
            }
            Value::Term(_) if tree.children(node).next().is_none() => out.push_str(tree.name(node)),
            Value::Term(_) if let Some((operator, right)) = infix(tree, node) => {
                out.push('(');
                tasks.extend([Task::Operand(node + 1), Task::Text(" "), Task::Text(operator), Task::Text(" ")]);
                tasks.extend([Task::Operand(right), Task::Text(")")]);
            }
            value @ (Value::Tuple | Value::Term(_)) => {
                out.extend([tree.name(node), "("]);
                for (index, field) in tree.members(node).enumerate() {
                    tasks.push(separator(index));
                    if let (Some(label), Value::Tuple) = (&field.member.label, value) {
                        tasks.extend([Task::Text(label), Task::Text(" = ")]);
                    }
                    tasks.push(if value == Value::Tuple { Task::Value(field.node) } else { Task::Operand(field.node) });
                }
                tasks.push(Task::Text(")"));
            }
            _ => _ = tree.write_scalar(node, ' ', out),
        }
        tasks[start..].reverse();
    }
}

/// The operator and the right operand of a term whose constructor is named like `_+_`.
fn infix<'a>(tree: &Tree<'a>, term: NodeId) -> Option<(&'a str, NodeId)> {
    Some((tree.name(term).strip_prefix('_')?.strip_suffix('_')?, tree.children(term).nth(1)?))
}

/// False if the node is neither text nor a truth value.
fn write_literal(tree: &Tree, node: NodeId, out: &mut String) -> bool {
    let Value::Text(range) = tree.value(node) else {
        return matches!(tree.value(node), Value::Bool(_)) && tree.write_scalar(node, ' ', out);
    };
    let quote = if *tree.shape(node) == Shape::Scalar(Scalar::Char) { '\'' } else { '"' };
    out.push(quote);
    for character in tree.text(range).chars() {
        if character == quote || "\n\r\t\\".contains(character) {
            out.extend(character.escape_default())
        } else {
            out.push(character)
        }
    }
    out.push(quote);
    true
}
