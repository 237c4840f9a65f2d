//! Reading an element as an inferred class, whose members group its children by name.

use compiler_core::shape::{Member, Scalar, Shape, ShapeId, layout};
use rustc_hash::FxHashMap;

use super::document::{Kind, NameId, NodeId};
use super::read::Writer;
use crate::input::{Result, quoted};
use crate::scalar::{number, trim};

/// Which member of a class takes which child.
pub struct Slots {
    named: FxHashMap<(bool, NameId), usize>,
    text: Option<usize>,
}

/// Kept between elements, to save allocations.
#[derive(Default)]
pub struct Scratch {
    slots: FxHashMap<ShapeId, Slots>,
    layout: String,
    /// Each child that has a value, with its member.
    children: Vec<(usize, NodeId)>,
}

impl Writer<'_> {
    pub fn grouped(&mut self, scratch: &mut Scratch, element: NodeId, content: ShapeId) -> Result<()> {
        let Shape::Tuple(members) = &self.shapes[content] else { return self.declared(element, content) };
        self.arrange(scratch, element, content, members)?;
        scratch.children.sort_by_key(|&(member, _)| member);
        let mut rest = &scratch.children[..];
        for (position, member) in members.iter().enumerate() {
            let count = rest.iter().take_while(|(member, _)| *member == position).count();
            let own = rest.split_off(..count).unwrap_or_default();
            let shape = match (&self.shapes[member.shape], own) {
                (Shape::Unused, _) => continue,
                (Shape::Sequence(inner), _) | (Shape::Maybe(inner), [] | [_]) => {
                    self.chunk.int(count as i32);
                    *inner
                }
                (_, [_]) => member.shape,
                (_, []) if member.label.is_none() => {
                    self.text(element, "", member.shape)?;
                    continue;
                }
                _ => {
                    let (name, label) = (self.document.name(element), member.label.as_deref().unwrap_or("text"));
                    return Err(self
                        .document
                        .error(element, format!("expected one `{label}` in <{name}>, but found {count}"))
                        .into());
                }
            };
            own.iter().try_for_each(|&(_, child)| self.value(child, shape))?;
        }
        self.chunk.string(&scratch.layout);
        Ok(())
    }

    /// Gives each child to its member, and writes the layout.
    fn arrange(&self, scratch: &mut Scratch, element: NodeId, content: ShapeId, members: &[Member]) -> Result<()> {
        let document = self.document;
        let Scratch { slots, layout, children } = scratch;
        let slots = slots.entry(content).or_insert_with(|| {
            let key = |member: &Member| Some((member.is_attribute, *document.name_ids.get(member.label.as_ref()?)?));
            let named =
                members.iter().enumerate().filter_map(|(position, member)| Some((key(member)?, position))).collect();
            Slots { named, text: members.iter().position(|member| member.label.is_none()) }
        });
        layout.clear();
        children.clear();
        let parent = document.node(element);
        note(layout, layout::PREFIX, document.prefix(element));
        note(layout, layout::NAMESPACES, &document.scopes[parent.scope as usize]);
        let mut follows_element = false;
        for child in document.children(element) {
            let node = document.node(child);
            let slot = if node.kind == Kind::Text {
                slots.text
            } else {
                slots.named.get(&(node.kind == Kind::Attribute, node.name)).copied()
            };
            let Some(position) = slot else {
                if !document.is_blank(child) {
                    let found = if node.kind == Kind::Text {
                        quoted(document.text(child))
                    } else {
                        format!("`{}`", document.name(child))
                    };
                    let message =
                        format!("the type inferred for <{}> has no place for {found}", document.name(element));
                    return Err(document.error(child, message).hint("compile the program again with this file").into());
                }
                if follows_element && node.end < parent.end && !document.text(child).contains('\n') {
                    note(layout, layout::SPACE, document.text(child));
                }
                continue;
            };
            follows_element = node.kind == Kind::Element;
            let step = char::from_u32(layout::FIRST_MEMBER + position as u32).unwrap_or_default();
            let shape = match self.shapes[members[position].shape] {
                Shape::Unused => continue,
                Shape::Maybe(inner) | Shape::Sequence(inner) => inner,
                _ => members[position].shape,
            };
            if let Shape::Scalar(scalar) = self.shapes[shape] {
                note(layout, layout::MEMBER_PREFIX, document.prefix(child));
                if follows_element && node.scope != parent.scope {
                    note(layout, layout::MEMBER_NAMESPACES, &document.scopes[node.scope as usize]);
                }
                let text = document.text(child);
                if scalar != Scalar::String && !is_canonical(scalar, text) {
                    note(layout, layout::SPELLING, text);
                    if self.is_empty(text) {
                        note(layout, layout::EMPTY, step.encode_utf8(&mut [0; 4]));
                        continue;
                    }
                }
            }
            layout.push(step);
            children.push((position, child));
        }
        Ok(())
    }
}

#[inline]
fn note(layout: &mut String, mark: char, text: &str) {
    if !text.is_empty() {
        layout.push(mark);
        layout.push_str(text);
        layout.push(layout::END);
    }
}

/// Whether writing the value is sure to give this text back.
fn is_canonical(scalar: Scalar, text: &str) -> bool {
    let is_plain = || trim(text) == text && number::width(text).is_some();
    match scalar {
        Scalar::Int | Scalar::Long => is_plain(),
        Scalar::Double => {
            let has_padding = text.contains('.') && text.ends_with('0');
            is_plain()
                && text.len() <= 15
                && !has_padding
                && !text.contains(['e', 'E', '+'])
                && !text.trim_start_matches('-').starts_with(['.', '0'])
        }
        Scalar::Bool => matches!(text, "true" | "false"),
        _ => text.len() == 10 && text.as_bytes()[4] == b'-' && trim(text) == text,
    }
}
