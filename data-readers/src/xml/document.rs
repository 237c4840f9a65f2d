//! A parsed XML document, as one array of nodes in document order.

use compiler_core::shape::DataError;
use rustc_hash::FxHashMap;

use crate::input::Input;

pub type NodeId = u32;
/// A local name or a prefix. 0 is the empty name.
pub type NameId = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Element,
    Attribute,
    Text,
}

/// An element is followed by its attributes and then its content. Adjacent pieces of text are one node.
#[derive(Clone, Copy)]
pub struct Node {
    pub kind: Kind,
    pub name: NameId,
    pub prefix: NameId,
    /// The node after its last descendant.
    pub end: NodeId,
    /// A position in [`Document::scopes`].
    pub scope: u32,
    pub text: (u32, u32),
    /// In the source.
    pub position: u32,
}

pub struct Document {
    pub input: Input,
    /// Set when the encoding had to be guessed.
    pub doubt: Option<DataError>,
    pub nodes: Vec<Node>,
    pub text: String,
    pub names: Vec<String>,
    pub name_ids: FxHashMap<String, NameId>,
    /// Each set of namespace declarations in force somewhere, in the form that a layout holds them.
    pub scopes: Vec<String>,
    pub line_ends: Vec<u32>,
}

pub const ROOT: NodeId = 0;

impl Document {
    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn name(&self, id: NodeId) -> &str {
        &self.names[self.node(id).name as usize]
    }

    pub fn prefix(&self, id: NodeId) -> &str {
        &self.names[self.node(id).prefix as usize]
    }

    /// Attributes, then content.
    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        let end = self.node(id).end;
        let within = move |child: NodeId| Some(child).filter(|&child| child < end);
        std::iter::successors(within(id + 1), move |&child| within(self.node(child).end))
    }

    pub fn children_of_kind(&self, id: NodeId, kind: Kind) -> impl Iterator<Item = NodeId> + Clone {
        self.children(id).filter(move |&child| self.node(child).kind == kind)
    }

    pub fn attribute(&self, id: NodeId, name: &str) -> Option<&str> {
        self.children_of_kind(id, Kind::Attribute).find(|&child| self.name(child) == name).map(|child| self.text(child))
    }

    /// The text of an attribute, of a text node, or of an element that has no child elements.
    pub fn text(&self, id: NodeId) -> &str {
        let node = match self.node(id) {
            element if element.kind == Kind::Element => self.node(element.end - 1),
            node => node,
        };
        let is_attribute_of_it = node.kind == Kind::Attribute && self.node(id).kind == Kind::Element;
        if is_attribute_of_it { "" } else { &self.text[node.text.0 as usize..node.text.1 as usize] }
    }

    pub fn is_blank(&self, id: NodeId) -> bool {
        self.node(id).kind == Kind::Text && self.text(id).trim_ascii_start().is_empty()
    }

    pub fn line_of(&self, position: u32) -> u64 {
        self.line_ends.partition_point(|&end| end < position) as u64 + 1
    }

    pub fn line(&self, id: NodeId) -> u64 {
        self.line_of(self.node(id).position)
    }

    pub fn error(&self, id: NodeId, message: impl Into<String>) -> DataError {
        self.input.error(message).at(self.line(id))
    }

    /// Where a node's text stands, for a message.
    pub fn place(&self, id: NodeId) -> String {
        match self.node(id).kind {
            Kind::Attribute => format!("in attribute `{}`", self.name(id)),
            Kind::Element => format!("in <{}>", self.name(id)),
            Kind::Text => "as text".to_owned(),
        }
    }
}
