//! One class for each element name that has attributes or children.

use compiler_core::shape::{Class, DataError, Member, Scalar, Shape, ShapeId, ShapeTable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Document, Kind, NameId, NodeId, ROOT};
use crate::input::Result;
use crate::limits;
use crate::scalar::guess::Guess;
use crate::scalar::trim;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Members group children by name, and a layout keeps their order.
    Loading,
    /// A content model that the document is valid against, for people to start from.
    Declaring,
}

/// What all the elements of one name hold.
struct Element {
    name: NameId,
    count: u32,
    members: Vec<Child>,
    positions: FxHashMap<(bool, NameId), usize>,
    /// Pairs of members that have been seen side by side.
    neighbours: FxHashSet<(usize, usize)>,
    text: Text,
    has_text: bool,
}

struct Child {
    name: NameId,
    is_attribute: bool,
    /// How many of the elements have it.
    parents: u32,
    last_parent: NodeId,
    repeats: bool,
    text: Text,
}

#[derive(Clone)]
struct Text {
    guess: Guess,
    is_ever_empty: bool,
}

impl Text {
    fn see(&mut self, document: &Document, node: NodeId) {
        match trim(document.text(node)) {
            text if text.is_empty() || document.input.options.empty.as_deref() == Some(text) => {
                self.is_ever_empty = true
            }
            text => self.guess.see(text, || document.line(node)),
        }
    }
}

struct Inference<'a> {
    document: &'a Document,
    purpose: Purpose,
    shapes: ShapeTable,
    /// By name.
    classes: Vec<Option<ShapeId>>,
    warnings: Vec<DataError>,
}

/// The shapes, that of the root, and warnings.
pub fn infer(document: &Document, purpose: Purpose) -> Result<(ShapeTable, ShapeId, Vec<DataError>)> {
    let warnings = document.doubt.iter().cloned().collect();
    let mut inference = Inference {
        document,
        purpose,
        shapes: ShapeTable::default(),
        classes: vec![None; document.names.len()],
        warnings,
    };
    let elements = inference.survey()?;
    for (index, element) in elements.iter().enumerate() {
        let (order, is_consistent) = order_of_children(element);
        let is_interleaved = !is_consistent || (element.has_text && !order.is_empty());
        let class =
            Class::new(&document.names[element.name as usize], inference.content(element, order, is_consistent));
        let class = Class { keeps_layout: purpose == Purpose::Loading, is_interleaved, ..class };
        inference.shapes[ShapeId(index as u32)] = Shape::Class(class);
    }
    Ok((inference.shapes, ShapeId(0), inference.warnings))
}

impl Inference<'_> {
    /// Class `n` has shape `n`.
    fn survey(&mut self) -> Result<Vec<Element>> {
        let document = self.document;
        let spelling = document.input.options.spelling();
        let no_text = Text { guess: Guess::new(spelling, spelling != Default::default()), is_ever_empty: false };
        let all = || (0..document.nodes.len() as NodeId).filter(|&id| document.node(id).kind == Kind::Element);
        let too_many =
            |id, what| document.error(id, format!("there are more than the limit of {} {what}", limits::MEMBERS));
        let mut elements = Vec::new();
        for id in
            all().filter(|&id| id == ROOT || document.children(id).any(|child| document.node(child).kind != Kind::Text))
        {
            let name = document.node(id).name;
            if self.classes[name as usize].is_none() {
                self.classes[name as usize] = Some(self.shapes.reserve());
                let (members, positions, neighbours) = Default::default();
                elements.push(Element {
                    name,
                    count: 0,
                    members,
                    positions,
                    neighbours,
                    text: no_text.clone(),
                    has_text: false,
                });
            }
            if elements.len() > limits::MEMBERS {
                return Err(too_many(id, "different elements").into());
            }
        }
        for id in all() {
            let Some(class) = self.classes[document.node(id).name as usize] else { continue };
            let element = &mut elements[class.0 as usize];
            self.see(element, id, &no_text);
            if element.members.len() > limits::MEMBERS {
                return Err(too_many(id, "different children in one element").into());
            }
        }
        Ok(elements)
    }

    fn see(&self, element: &mut Element, id: NodeId, no_text: &Text) {
        let document = self.document;
        element.count += 1;
        let mut previous = None;
        for child in document.children(id) {
            let node = document.node(child);
            if node.kind == Kind::Text {
                element.has_text = element.has_text || !document.is_blank(child);
                continue;
            }
            let (name, is_attribute) = (node.name, node.kind == Kind::Attribute);
            let position = *element.positions.entry((is_attribute, name)).or_insert_with(|| {
                element.members.push(Child {
                    name,
                    is_attribute,
                    parents: 0,
                    last_parent: NodeId::MAX,
                    repeats: false,
                    text: no_text.clone(),
                });
                element.members.len() - 1
            });
            let member = &mut element.members[position];
            if std::mem::replace(&mut member.last_parent, id) == id {
                member.repeats = true;
            } else {
                member.parents += 1;
            }
            if is_attribute || self.classes[name as usize].is_none() {
                member.text.see(document, child);
            }
            if !is_attribute && let Some(previous) = previous.replace(position).filter(|&previous| previous != position)
            {
                element.neighbours.insert((previous, position));
            }
        }
        if previous.is_none() {
            element.text.see(document, id);
        }
    }

    fn content(&mut self, element: &Element, order: Vec<usize>, is_consistent: bool) -> ShapeId {
        let attributes = element.members.iter().filter(|child| child.is_attribute);
        let mut members: Vec<_> = attributes.map(|child| self.member(element, child)).collect();
        let children = order.into_iter().map(|position| &element.members[position]);
        let has_children = children.len() > 0;
        if self.purpose == Purpose::Declaring && has_children && element.has_text {
            let mut alternatives = vec![self.shapes.scalar(Scalar::String)];
            for child in children {
                let member =
                    Member::labelled(&self.document.names[child.name as usize], self.value(element, child, true).0);
                alternatives.push(self.shapes.add(Shape::Tuple(vec![member])));
            }
            let choice = self.shapes.add(Shape::Either(alternatives));
            members.push(Member::unlabelled(self.shapes.add(Shape::Sequence(choice))));
            return self.shapes.add(Shape::Tuple(members));
        }
        let children: Vec<_> = children.map(|child| self.member(element, child)).collect();
        if self.purpose == Purpose::Declaring && !is_consistent {
            members.push(Member::unlabelled(self.shapes.add(Shape::All(children))));
        } else {
            members.extend(children);
        }
        if element.has_text && has_children {
            let string = self.shapes.scalar(Scalar::String);
            members.push(Member::unlabelled(self.shapes.add(Shape::Sequence(string))));
        } else if element.has_text {
            let place = format!("the text of <{}>", self.document.names[element.name as usize]);
            let (shape, is_optional) = self.text(&element.text, &place, false);
            members.push(Member::unlabelled(if is_optional { self.shapes.add(Shape::Maybe(shape)) } else { shape }));
        }
        self.shapes.add(Shape::Tuple(members))
    }

    fn member(&mut self, element: &Element, child: &Child) -> Member {
        let (value, is_optional) = self.value(element, child, child.repeats);
        let shape = match () {
            _ if child.repeats => self.shapes.add(Shape::Sequence(value)),
            _ if is_optional || child.parents < element.count => self.shapes.add(Shape::Maybe(value)),
            _ => value,
        };
        Member {
            is_attribute: child.is_attribute,
            ..Member::labelled(&self.document.names[child.name as usize], shape)
        }
    }

    /// The shape of one occurrence, and whether an empty one has no value.
    fn value(&mut self, element: &Element, child: &Child, repeats: bool) -> (ShapeId, bool) {
        if let Some(class) = self.classes[child.name as usize].filter(|_| !child.is_attribute) {
            return (class, false);
        }
        let names = &self.document.names;
        self.text(
            &child.text,
            &format!("`{}` in <{}>", names[child.name as usize], names[element.name as usize]),
            repeats,
        )
    }

    /// A stream has no place for an empty number, so there the text stays text.
    fn text(&mut self, text: &Text, place: &str, repeats: bool) -> (ShapeId, bool) {
        let input = &self.document.input;
        let verdict = text.guess.verdict(input, place, |_| input.options.spelling());
        self.warnings.extend(verdict.warning);
        let scalar = if repeats && text.is_ever_empty { Scalar::String } else { verdict.scalar };
        (self.shapes.scalar(scalar), text.is_ever_empty && scalar != Scalar::String)
    }
}

/// The child elements in an order that every element keeps to, if there is one; else by first appearance.
fn order_of_children(element: &Element) -> (Vec<usize>, bool) {
    let children: Vec<_> =
        (0..element.members.len()).filter(|&position| !element.members[position].is_attribute).collect();
    let mut followers = vec![Vec::new(); element.members.len()];
    let mut waiting = vec![0; element.members.len()];
    for &(first, second) in &element.neighbours {
        followers[first].push(second);
        waiting[second] += 1;
    }
    let mut ready: std::collections::BTreeSet<_> =
        children.iter().copied().filter(|&position| waiting[position] == 0).collect();
    let mut order = Vec::new();
    while let Some(position) = ready.pop_first() {
        order.push(position);
        for &follower in &followers[position] {
            waiting[follower] -= 1;
            if waiting[follower] == 0 {
                ready.insert(follower);
            }
        }
    }
    if order.len() == children.len() { (order, true) } else { (children, false) }
}
