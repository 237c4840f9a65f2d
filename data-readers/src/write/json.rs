//! Values as compact JSON.

use std::fmt::Write;

use compiler_core::shape::Shape;
use rustc_hash::FxHashMap;

use crate::value::{Field, NodeId, Tree, Value, member_name};

enum Task<'a> {
    Value(NodeId),
    Key(&'a str),
    /// The key of a pair.
    KeyValue(NodeId),
    Mark(char),
}

pub fn write(tree: &Tree, node: NodeId, out: &mut String) {
    let mut tasks = vec![Task::Value(node)];
    let mut fields = Vec::new();
    let mut needs_comma = false;
    while let Some(task) = tasks.pop() {
        if needs_comma && !matches!(task, Task::Mark(']' | '}')) {
            out.push(',');
        }
        needs_comma = matches!(task, Task::Mark(']' | '}'));
        let start = tasks.len();
        match task {
            Task::Mark(mark) => out.push(mark),
            Task::Key(key) => {
                write_string(key, out);
                out.push(':');
            }
            Task::KeyValue(node) => {
                let mut key = String::new();
                super::text::write(tree, node, usize::MAX, &mut key);
                write_string(&key, out);
                out.push(':');
            }
            Task::Value(node) => match tree.value(node) {
                Value::List if matches!(tree.shape(node), Shape::Sequence(element) if tree.shapes[*element].as_pair().is_some()) =>
                {
                    tasks.push(Task::Mark('{'));
                    tasks.extend(tree.children(node).flat_map(|pair| {
                        tree.children(pair).zip([Task::KeyValue, Task::Value]).map(|(part, task)| task(part))
                    }));
                    tasks.push(Task::Mark('}'));
                }
                Value::List => array(tree.children(node), &mut tasks),
                Value::Tuple => tuple(tree, node, false, &mut fields, &mut tasks),
                Value::Object { .. } if tree.value(node + 1) == Value::Tuple => {
                    tuple(tree, node + 1, true, &mut fields, &mut tasks)
                }
                Value::Object { .. } => tasks.push(Task::Value(node + 1)),
                Value::Term(_) if tree.children(node).next().is_some() => {
                    tasks.extend([Task::Mark('{'), Task::Key(tree.name(node))]);
                    tuple(tree, node, false, &mut fields, &mut tasks);
                    tasks.push(Task::Mark('}'));
                }
                _ => {
                    scalar(tree, node, out);
                    needs_comma = true;
                }
            },
        }
        tasks[start..].reverse();
    }
}

fn array(items: impl Iterator<Item = NodeId>, tasks: &mut Vec<Task>) {
    tasks.push(Task::Mark('['));
    tasks.extend(items.map(Task::Value));
    tasks.push(Task::Mark(']'));
}

/// With no labels a tuple is an array, or its only member. The parts of a class's content count as one object.
fn tuple<'a>(tree: &Tree<'a>, node: NodeId, is_content: bool, fields: &mut Vec<Field<'a>>, tasks: &mut Vec<Task<'a>>) {
    fields.clear();
    tree.fields(node, fields);
    let has_label = |field: &Field| field.member.label.is_some();
    let is_object = if is_content {
        fields.is_empty() || fields.iter().any(has_label)
    } else {
        tree.members(node).any(|field| has_label(&field))
    };
    match tree.children(node).count() {
        1 if !is_object => return tasks.push(Task::Value(node + 1)),
        2.. if !is_object => return array(tree.children(node), tasks),
        _ => {}
    }
    tasks.push(Task::Mark('{'));
    let name = |field: &Field<'a>| member_name(tree.shapes, field.member);
    let repeats = |at: usize| fields[..at].iter().any(|other| name(other) == name(&fields[at]));
    if fields.len() <= 16 && !(1..fields.len()).any(repeats) {
        tasks.extend(fields.iter().flat_map(|field| [Task::Key(name(field)), Task::Value(field.node)]));
    } else {
        // A key may stand only once, so members that share a label become an array.
        let mut groups: FxHashMap<&str, Vec<NodeId>> = FxHashMap::default();
        fields.iter().for_each(|field| groups.entry(name(field)).or_default().push(field.node));
        for (key, nodes) in fields.iter().filter_map(|field| groups.remove_entry(name(field))) {
            tasks.push(Task::Key(key));
            if let [only] = nodes[..] { tasks.push(Task::Value(only)) } else { array(nodes.into_iter(), tasks) }
        }
    }
    tasks.push(Task::Mark('}'));
}

fn scalar(tree: &Tree, node: NodeId, out: &mut String) {
    match tree.value(node) {
        Value::Text(range) => write_string(tree.text(range), out),
        Value::Term(_) => write_string(tree.name(node), out),
        Value::Date(_) => {
            out.push('"');
            tree.write_scalar(node, 'T', out);
            out.push('"');
        }
        Value::Empty => out.push_str("null"),
        Value::Float(value) if !value.is_finite() => out.push_str("null"),
        Value::Double(value) if !value.is_finite() => out.push_str("null"),
        _ => _ = tree.write_scalar(node, 'T', out),
    }
}

pub fn write_string(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => out.extend(character.escape_default()),
            '\0'..' ' => _ = write!(out, "\\u{:04x}", character as u32),
            _ => out.push(character),
        }
    }
    out.push('"');
}
