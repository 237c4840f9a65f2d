//! The children of an inferred element in document order, as its layout gives them.

use compiler_core::shape::{Member, Shape, layout};

use crate::scalar::date;
use crate::value::{NodeId, Tree, Value};

/// How one element or attribute is written, beyond its name and value.
#[derive(Clone, Copy, Default)]
pub struct Markup<'a> {
    pub prefix: &'a str,
    pub namespaces: &'a str,
    /// Stands in for the value's own text.
    pub spelling: Option<&'a str>,
}

pub enum Child<'a> {
    /// The node is absent where the markup says all, as it does of an empty number.
    Member {
        member: &'a Member,
        node: Option<NodeId>,
        markup: Markup<'a>,
    },
    Space(&'a str),
}

/// For a class value that keeps a layout: its own markup, and its attributes and content.
pub fn in_order<'a>(tree: &'a Tree, object: NodeId) -> Option<(Markup<'a>, Vec<Child<'a>>)> {
    let (Shape::Class(class), Value::Object { layout }) = (tree.shape(object), tree.value(object)) else { return None };
    if !class.keeps_layout {
        return None;
    }
    // For each member, the values not yet placed, last first.
    let values = |node| match tree.value(node) {
        Value::List => tree.children(node).collect::<Vec<_>>().into_iter().rev().collect(),
        Value::Empty => Vec::new(),
        _ => vec![node],
    };
    let mut members: Vec<_> = tree.members(object + 1).map(|field| (field.member, values(field.node))).collect();
    let (mut own, mut next, mut children) = (Markup::default(), Markup::default(), Vec::new());
    let mut steps = tree.text(layout).chars();
    while let Some(mut step) = steps.next() {
        let is_empty = step == layout::EMPTY;
        if (step as u32) < layout::FIRST_MEMBER {
            let (text, rest) = steps.as_str().split_once(layout::END).unwrap_or_default();
            steps = rest.chars();
            match step {
                layout::PREFIX => own.prefix = text,
                layout::NAMESPACES => own.namespaces = text,
                layout::MEMBER_PREFIX => next.prefix = text,
                layout::MEMBER_NAMESPACES => next.namespaces = text,
                layout::SPELLING => next.spelling = Some(text),
                layout::SPACE => children.push(Child::Space(text)),
                _ => step = text.chars().next().unwrap_or_default(),
            }
        }
        let Some((member, values)) =
            (step as u32).checked_sub(layout::FIRST_MEMBER).and_then(|at| members.get_mut(at as usize))
        else {
            continue;
        };
        let (node, mut markup) = (values.pop(), std::mem::take(&mut next));
        markup.spelling =
            markup.spelling.filter(|spelling| node.is_none_or(|node| still_spells(spelling, tree.value(node))));
        if node.is_some() || is_empty {
            children.push(Child::Member { member, node, markup });
        }
    }
    for (member, values) in members {
        children.extend(values.into_iter().rev().map(|node| Child::Member {
            member,
            node: Some(node),
            markup: Markup::default(),
        }));
    }
    Some((own, children))
}

/// False once the program has assigned another value.
fn still_spells(text: &str, value: Value) -> bool {
    let text = text.trim();
    match value {
        Value::Bool(value) => text.eq_ignore_ascii_case(if value { "true" } else { "false" }),
        Value::Integer(value) => text.parse() == Ok(value),
        Value::Double(value) => text.parse() == Ok(value),
        Value::Date(ticks) => {
            date::parse(text).is_some_and(|date| [date.day_first, date.month_first].contains(&Some(ticks)))
        }
        _ => false,
    }
}
