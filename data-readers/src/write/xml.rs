//! Values as compact XML. A labelled member is an element or an attribute, an unlabelled scalar is text, and an
//! unlabelled class value is an element with the class's name.

use std::borrow::Cow;
use std::fmt::Write;

use compiler_core::shape::{Member, Shape};

use super::children::{Child, Markup, in_order};
use crate::scalar::is_textual;
use crate::value::{NodeId, Tree, Value};
use crate::xml::declarations;

enum Task<'a> {
    Content(NodeId),
    Element { name: &'a str, node: Option<NodeId>, markup: Markup<'a> },
    Text(&'a str),
    Close { name: Cow<'a, str>, content_start: usize, outer_scope: usize },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// As the types say, so that scalars in a row run together as text.
    Literal,
    /// For a file of results. Scalars that would run together are each a `<value>`.
    Export,
    /// Only the text, unescaped.
    InnerText,
}

struct Attribute<'a> {
    name: &'a str,
    node: Option<NodeId>,
    markup: Markup<'a>,
}

struct Writer<'a> {
    tree: &'a Tree<'a>,
    out: &'a mut String,
    style: Style,
    tasks: Vec<Task<'a>>,
    /// Of the element being opened.
    attributes: Vec<Attribute<'a>>,
    /// Prefixes and URIs declared by the open elements.
    scope: Vec<(&'a str, &'a str)>,
}

/// Writes the value as content, or as one element if `name` is given.
pub fn write(tree: &Tree, node: NodeId, name: Option<&str>, style: Style, out: &mut String) {
    let first =
        name.map_or(Task::Content(node), |name| Task::Element { name, node: Some(node), markup: Markup::default() });
    Writer { tree, out, style, tasks: vec![first], attributes: Vec::new(), scope: Vec::new() }.run();
}

impl<'a> Writer<'a> {
    fn run(mut self) {
        while let Some(task) = self.tasks.pop() {
            let start = self.tasks.len();
            match task {
                Task::Content(node) if self.tree.value(node) == Value::Empty => {}
                Task::Content(node) => match self.tree.value(node) {
                    Value::Object { .. } | Value::Term(_) => {
                        self.element(self.tree.name(node), Some(node), Markup::default(), false)
                    }
                    Value::List | Value::Tuple => self.content(node, false),
                    _ => self.scalar(node, false),
                },
                Task::Element { name, node, markup } => self.element(name, node, markup, true),
                Task::Text(text) => self.text(text, false),
                Task::Close { name, content_start, outer_scope } => {
                    self.scope.truncate(outer_scope);
                    if self.out.len() == content_start {
                        self.out.insert(content_start - 1, '/');
                    } else {
                        self.out.extend(["</", &name, ">"]);
                    }
                }
            }
            self.tasks[start..].reverse();
        }
    }

    /// Queues what stands inside an element. With no element to carry them, attributes become elements.
    fn content(&mut self, node: NodeId, has_element: bool) {
        let tree = self.tree;
        match tree.value(node) {
            Value::List | Value::Tuple if self.style == Style::Export && self.holds_separate_scalars(node) => {
                let element = |item| Task::Element { name: "value", node: Some(item), markup: Markup::default() };
                self.tasks.extend(tree.children(node).map(element));
            }
            Value::List => tree.children(node).for_each(|item| self.content(item, has_element)),
            Value::Tuple => tree.members(node).for_each(|field| self.member(field.member, field.node, has_element)),
            _ => self.tasks.push(Task::Content(node)),
        }
    }

    /// A list of scalars, or a whole row of them. Elsewhere a tuple of scalars is the text of a literal.
    fn holds_separate_scalars(&self, node: NodeId) -> bool {
        let shapes = self.tree.shapes;
        match self.tree.shape(node) {
            Shape::Sequence(element) => is_textual(shapes, *element),
            Shape::Tuple(members) => {
                node == 0 && members.iter().all(|member| member.label.is_none() && is_textual(shapes, member.shape))
            }
            _ => false,
        }
    }

    fn member(&mut self, member: &'a Member, node: NodeId, has_element: bool) {
        let (tree, markup) = (self.tree, Markup::default());
        match (&member.label, tree.value(node)) {
            (None, _) => self.content(node, has_element),
            (_, Value::Empty) => {}
            (_, Value::List) if tree.children(node).next().is_none() => {}
            (Some(name), _) if member.is_attribute && has_element => {
                self.attributes.push(Attribute { name, node: Some(node), markup })
            }
            (Some(name), Value::List) => {
                self.tasks.extend(tree.children(node).map(|item| Task::Element { name, node: Some(item), markup }))
            }
            (Some(name), _) => self.tasks.push(Task::Element { name, node: Some(node), markup }),
        }
    }

    fn child(&mut self, child: Child<'a>) {
        match child {
            Child::Space(text) => self.tasks.push(Task::Text(text)),
            Child::Member { member, node, markup } => match &member.label {
                Some(name) if member.is_attribute => self.attributes.push(Attribute { name, node, markup }),
                Some(name) => self.tasks.push(Task::Element { name, node, markup }),
                None => self.tasks.extend(markup.spelling.map(Task::Text).or(node.map(Task::Content))),
            },
        }
    }

    fn element(&mut self, name: &'a str, node: Option<NodeId>, mut markup: Markup<'a>, is_labelled: bool) {
        let tree = self.tree;
        match (markup.spelling, node.map(|node| (node, tree.value(node)))) {
            (Some(text), _) => self.tasks.push(Task::Text(text)),
            (_, Some((node, Value::Object { .. }))) => match in_order(tree, node) {
                Some((own, children)) => {
                    markup = Markup { prefix: if name == tree.name(node) { own.prefix } else { "" }, ..own };
                    children.into_iter().for_each(|child| self.child(child));
                }
                None => self.content(node + 1, true),
            },
            (_, Some((node, Value::Term(_)))) if !is_labelled => {
                let element = |name, node| Task::Element { name, node: Some(node), markup: Markup::default() };
                self.tasks.extend(
                    tree.members(node)
                        .map(|field| element(field.member.label.as_deref().unwrap_or("value"), field.node)),
                );
            }
            (_, Some((node, _))) => self.content(node, true),
            (_, None) => {}
        }
        let attributes = std::mem::take(&mut self.attributes);
        if self.style != Style::InnerText {
            self.start_tag(name, markup, &attributes);
        }
    }

    fn start_tag(&mut self, name: &'a str, markup: Markup<'a>, attributes: &[Attribute<'a>]) {
        let (tree, outer_scope) = (self.tree, self.scope.len());
        for (prefix, uri) in declarations(markup.namespaces) {
            if self.scope.iter().rfind(|(other, _)| *other == prefix).map_or("", |(_, bound)| bound) != uri {
                self.scope.push((prefix, uri));
            }
        }
        let inherited = self.scope[outer_scope..].to_vec();
        for attribute in attributes {
            if let (Some(prefix), Some(Value::Text(uri))) =
                (attribute.name.strip_prefix("xmlns:"), attribute.node.map(|node| tree.value(node)))
            {
                self.scope.push((prefix, tree.text(uri)));
            }
        }
        let name = self.qualified(name, markup.prefix);
        self.out.extend(["<", &name]);
        for (prefix, uri) in inherited {
            self.out.extend([" xmlns", if prefix.is_empty() { "" } else { ":" }, prefix, "=\""]);
            self.text(uri, true);
            self.out.push('"');
        }
        for attribute in attributes {
            let name = self.qualified(attribute.name, attribute.markup.prefix);
            self.out.extend([" ", &name, "=\""]);
            match (attribute.markup.spelling, attribute.node) {
                (Some(text), _) => self.text(text, true),
                (_, Some(list)) if tree.value(list) == Value::List => {
                    for (index, item) in tree.children(list).enumerate() {
                        self.out.push_str(if index == 0 { "" } else { " " });
                        self.scalar(item, true);
                    }
                }
                (_, node) => node.into_iter().for_each(|node| self.scalar(node, true)),
            }
            self.out.push('"');
        }
        self.out.push('>');
        self.tasks.push(Task::Close { name, content_start: self.out.len(), outer_scope });
    }

    fn qualified(&self, name: &'a str, prefix: &str) -> Cow<'a, str> {
        let name = xml_name(name, |prefix| {
            matches!(prefix, "xml" | "xmlns") || self.scope.iter().any(|(other, _)| *other == prefix)
        });
        if prefix.is_empty() { name } else { format!("{prefix}:{name}").into() }
    }

    /// In an attribute, any other value gives the text inside it.
    fn scalar(&mut self, node: NodeId, in_attribute: bool) {
        match self.tree.value(node) {
            Value::Text(range) => self.text(self.tree.text(range), in_attribute),
            _ if self.tree.write_scalar(node, 'T', self.out) => {}
            _ => {
                let mut text = String::new();
                write(self.tree, node, None, Style::InnerText, &mut text);
                self.text(&text, in_attribute);
            }
        }
    }

    fn text(&mut self, text: &str, in_attribute: bool) {
        if self.style == Style::InnerText {
            return self.out.push_str(text);
        }
        for character in text.chars() {
            match character {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' if in_attribute => self.out.push_str("&quot;"),
                '\n' | '\t' if !in_attribute => self.out.push(character),
                '\n' | '\t' | '\r' => _ = write!(self.out, "&#{};", character as u32),
                // XML has no way to write these.
                '\0'..' ' | '\u{fffe}' | '\u{ffff}' => self.out.push(char::REPLACEMENT_CHARACTER),
                _ => self.out.push(character),
            }
        }
    }
}

/// A label as an XML name. What a name cannot hold is written as .NET writes it: a space is `_x0020_`.
pub fn xml_name(label: &str, is_declared_prefix: impl Fn(&str) -> bool) -> Cow<'_, str> {
    let colon = label.find(':').filter(|&colon| is_declared_prefix(&label[..colon]));
    let fits = |(at, c): (usize, char)| {
        let is_letter = c.is_ascii_alphabetic() || c == '_' || (c >= 'À' && c.is_alphabetic());
        is_letter
            || (at > 0
                && (matches!(c, '0'..='9' | '-' | '.' | '·' | '\u{300}'..='\u{1fff}') || Some(at) == colon)
                && c != '\u{37e}')
    };
    match label {
        "" => "_".into(),
        _ if label.char_indices().all(fits) => label.into(),
        _ => label
            .char_indices()
            .map(|(at, c)| if fits((at, c)) { c.to_string() } else { format!("_x{:04X}_", c as u32) })
            .collect(),
    }
}
