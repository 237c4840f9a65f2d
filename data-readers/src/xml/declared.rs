//! Validating an element against a declared content model while reading it. Like XSD, it never looks further than
//! the next child.

use compiler_core::shape::{Member, Scalar, Shape, ShapeId, ShapeTable};

use super::document::{Kind, NodeId};
use super::read::Writer;
use crate::declare::type_name;
use crate::input::{Result, quoted};
use crate::scalar::is_textual;
use crate::write::xml_name;

/// What is left of one element's attributes and content.
struct Rest {
    element: NodeId,
    attributes: Vec<NodeId>,
    /// Last first.
    content: Vec<NodeId>,
}

impl Writer<'_> {
    pub fn declared(&mut self, element: NodeId, shape: ShapeId) -> Result<()> {
        let document = self.document;
        let has_elements = document.children_of_kind(element, Kind::Element).next().is_some();
        let keeps_blanks = takes_string(self.shapes, shape, !has_elements);
        let (attributes, mut content): (Vec<_>, Vec<_>) = document
            .children(element)
            .filter(|&child| keeps_blanks || !document.is_blank(child))
            .partition(|&child| document.node(child).kind == Kind::Attribute);
        content.reverse();
        let mut rest = Rest { element, attributes, content };
        self.unlabelled(&mut rest, shape)?;
        self.expect_end(&rest)?;
        match rest.attributes.iter().find(|&&attribute| !matches!(document.prefix(attribute), "xsi" | "xml")) {
            Some(&extra) => {
                let (name, parent) = (document.name(extra), document.name(element));
                let error = document
                    .error(extra, format!("<{parent}> has an attribute `{name}`, which its type does not declare"));
                Err(error.hint(format!("add `attribute maybe<string> {name};`")).into())
            }
            None => Ok(()),
        }
    }

    fn expect_end(&self, rest: &Rest) -> Result<()> {
        if rest.content.is_empty() {
            Ok(())
        } else {
            self.unexpected(rest, &format!("</{}>", self.document.name(rest.element)))
        }
    }

    fn unexpected(&self, rest: &Rest, expected: &str) -> Result<()> {
        let (document, parent) = (self.document, self.document.name(rest.element));
        let (node, found) = match rest.content.last() {
            Some(&next) if document.node(next).kind == Kind::Text => {
                (next, format!("the text {}", quoted(document.text(next).trim())))
            }
            Some(&next) => (next, format!("<{}>", document.name(next))),
            None => (rest.element, "its end".to_owned()),
        };
        Err(document.error(node, format!("expected {expected} in <{parent}>, but found {found}")).into())
    }

    pub fn is_named(&self, node: NodeId, label: &str) -> bool {
        let name = self.document.name(node);
        name == label || (name.contains("_x") && name == xml_name(label, |_| false))
    }

    fn is_element(&self, node: Option<&NodeId>, label: &str) -> bool {
        node.is_some_and(|&node| self.document.node(node).kind == Kind::Element && self.is_named(node, label))
    }

    fn member(&mut self, rest: &mut Rest, member: &Member) -> Result<()> {
        let Some(label) = &member.label else { return self.unlabelled(rest, member.shape) };
        let mut take = |writer: &Self| match member.is_attribute {
            true => rest
                .attributes
                .iter()
                .position(|&node| writer.is_named(node, label))
                .map(|at| rest.attributes.remove(at)),
            false => rest.content.pop_if(|next| writer.is_element(Some(next), label)),
        };
        match (&self.shapes[member.shape], take(self)) {
            (Shape::Maybe(_) | Shape::Sequence(_), None) => self.chunk.int(0),
            (Shape::Sequence(inner), Some(first)) if !member.is_attribute => {
                let nodes: Vec<_> =
                    std::iter::successors(Some(first), |_| take(self)).filter(|&node| !self.is_nil(node)).collect();
                self.chunk.int(nodes.len() as i32);
                nodes.into_iter().try_for_each(|node| self.value(node, *inner))?;
            }
            (_, Some(node)) => self.value(node, member.shape)?,
            (_, None) if member.is_attribute => {
                let (expected, parent) = (type_name(self.shapes, member.shape), self.document.name(rest.element));
                let error = self.document.error(
                    rest.element,
                    format!("expected an attribute `{label}` of type {expected}, but <{parent}> has none"),
                );
                return Err(error.hint(format!("declare it as `maybe<{expected}>` if it can be missing")).into());
            }
            (_, None) => {
                return self.unexpected(rest, &format!("<{label}> of type {}", type_name(self.shapes, member.shape)));
            }
        }
        Ok(())
    }

    fn unlabelled(&mut self, rest: &mut Rest, shape: ShapeId) -> Result<()> {
        let shapes = self.shapes;
        if is_textual(shapes, shape) {
            let text = rest.content.pop_if(|next| self.document.node(*next).kind == Kind::Text);
            return self.text(rest.element, text.map_or("", |text| self.document.text(text)), shape);
        }
        match &shapes[shape] {
            Shape::Tuple(members) => members.iter().try_for_each(|member| self.member(rest, member))?,
            Shape::All(members) => self.any_order(rest, members)?,
            Shape::Maybe(inner) => {
                let is_present = self.starts(rest, *inner);
                self.chunk.int(is_present.into());
                if is_present {
                    self.unlabelled(rest, *inner)?;
                }
            }
            Shape::Sequence(inner) if is_textual(shapes, *inner) && shapes[*inner] != Shape::Scalar(Scalar::String) => {
                let text = rest.content.pop_if(|next| self.document.node(*next).kind == Kind::Text);
                self.text(rest.element, text.map_or("", |text| self.document.text(text)), shape)?;
            }
            Shape::Sequence(inner) => {
                let (count_at, mut count) = (self.chunk.reserve_count(), 0);
                let left = |rest: &Rest| rest.content.len() + rest.attributes.len();
                let mut before = usize::MAX;
                while std::mem::replace(&mut before, left(rest)) > left(rest) && self.starts(rest, *inner) {
                    self.unlabelled(rest, *inner)?;
                    count += 1;
                }
                self.chunk.set_count(count_at, count);
            }
            Shape::Either(alternatives) => {
                let starting = alternatives.iter().position(|&alternative| self.starts(rest, alternative));
                let Some(tag) =
                    starting.or_else(|| alternatives.iter().position(|&alternative| can_be_empty(shapes, alternative)))
                else {
                    return self.unexpected(rest, &type_name(shapes, shape));
                };
                self.chunk.int(tag as i32);
                self.unlabelled(rest, alternatives[tag])?;
            }
            _ => match rest.content.last().and_then(|&next| self.subclass_path(next, shape)) {
                Some((tags, class)) => {
                    tags.into_iter().rev().for_each(|tag| self.chunk.int(tag));
                    rest.content.pop().into_iter().try_for_each(|node| self.value(node, class))?;
                }
                None => return self.unexpected(rest, &format!("<{}>", type_name(shapes, shape))),
            },
        }
        Ok(())
    }

    /// The class or subclass that the element names, and the tags that lead to it, innermost first.
    fn subclass_path(&self, node: NodeId, shape: ShapeId) -> Option<(Vec<i32>, ShapeId)> {
        let Shape::Class(class) = &self.shapes[shape] else { return None };
        if self.is_element(Some(&node), &class.name) {
            return Some((Vec::new(), shape));
        }
        class.subclasses.iter().zip(2..).find_map(|(&subclass, tag)| {
            let (mut tags, found) = self.subclass_path(node, subclass)?;
            tags.push(tag);
            Some((tags, found))
        })
    }

    /// Deals the run of children that belong to the group out to its members.
    fn any_order(&mut self, rest: &mut Rest, members: &[Member]) -> Result<()> {
        let mut hands = vec![Vec::new(); members.len()];
        while let Some(owner) =
            rest.content.last().and_then(|&next| members.iter().position(|member| self.mentions(member, next)))
        {
            hands[owner].extend(rest.content.pop());
        }
        for (member, mut hand) in members.iter().zip(hands) {
            hand.reverse();
            let is_dealt = !hand.is_empty();
            let after = if is_dealt { std::mem::replace(&mut rest.content, hand) } else { Vec::new() };
            self.member(rest, member)?;
            if is_dealt {
                self.expect_end(rest)?;
                rest.content = after;
            }
        }
        Ok(())
    }

    fn mentions(&self, member: &Member, node: NodeId) -> bool {
        let within = |shape| self.mentions(&Member::unlabelled(shape), node);
        match (&member.label, &self.shapes[member.shape]) {
            (Some(label), _) => !member.is_attribute && self.is_element(Some(&node), label),
            (None, Shape::Tuple(members) | Shape::All(members)) => {
                members.iter().any(|member| self.mentions(member, node))
            }
            (None, Shape::Maybe(inner) | Shape::Sequence(inner)) => within(*inner),
            (None, Shape::Either(alternatives)) => alternatives.iter().copied().any(within),
            (None, Shape::Class(_)) => self.subclass_path(node, member.shape).is_some(),
            (None, _) => self.document.node(node).kind == Kind::Text,
        }
    }

    /// Whether the shape can take the next child, or one of the attributes.
    fn starts(&self, rest: &Rest, shape: ShapeId) -> bool {
        let member_starts = |member: &Member| match &member.label {
            Some(label) if member.is_attribute => rest.attributes.iter().any(|&node| self.is_named(node, label)),
            Some(label) => self.is_element(rest.content.last(), label),
            None => self.starts(rest, member.shape),
        };
        match &self.shapes[shape] {
            Shape::Tuple(members) => {
                let required =
                    members.iter().position(|member| !member.is_attribute && !member_can_be_empty(self.shapes, member));
                members[..required.map_or(members.len(), |first| first + 1)].iter().any(member_starts)
            }
            Shape::All(members) => members.iter().any(member_starts),
            Shape::Maybe(inner) | Shape::Sequence(inner) => self.starts(rest, *inner),
            Shape::Either(alternatives) => alternatives.iter().any(|&alternative| self.starts(rest, alternative)),
            _ => rest.content.last().is_some_and(|&next| self.mentions(&Member::unlabelled(shape), next)),
        }
    }
}

fn member_can_be_empty(shapes: &ShapeTable, member: &Member) -> bool {
    matches!(shapes[member.shape], Shape::Maybe(_) | Shape::Sequence(_))
        || (member.label.is_none() && can_be_empty(shapes, member.shape))
}

fn can_be_empty(shapes: &ShapeTable, shape: ShapeId) -> bool {
    match &shapes[shape] {
        Shape::Maybe(_) | Shape::Sequence(_) | Shape::Scalar(Scalar::String) => true,
        Shape::Tuple(members) | Shape::All(members) => members.iter().all(|member| member_can_be_empty(shapes, member)),
        Shape::Either(alternatives) => alternatives.iter().any(|&alternative| can_be_empty(shapes, alternative)),
        _ => false,
    }
}

/// Whether the content has a place for a string: any place if `once` will do, else a repeated one, as mixed content has.
fn takes_string(shapes: &ShapeTable, shape: ShapeId, once: bool) -> bool {
    match &shapes[shape] {
        Shape::Scalar(Scalar::String) => once,
        Shape::Sequence(inner) => takes_string(shapes, *inner, true),
        Shape::Maybe(inner) => takes_string(shapes, *inner, once),
        Shape::Either(alternatives) => alternatives.iter().any(|&alternative| takes_string(shapes, alternative, once)),
        Shape::Tuple(members) | Shape::All(members) => {
            members.iter().any(|member| member.label.is_none() && takes_string(shapes, member.shape, once))
        }
        _ => false,
    }
}
