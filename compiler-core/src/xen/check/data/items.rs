//! The attributes and children of an XML literal, as validation takes them one by one.

use super::form::Form;
use crate::xen::check::prelude::*;

pub(super) type Outcome<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone)]
pub(super) enum Node<'s> {
    Text(&'s str),
    /// Stable.
    Hole(Value),
    /// Checked once it is known what type it must have.
    Element(&'s ast::XmlElement),
}

#[derive(Clone)]
pub(super) struct Item<'s> {
    pub node: Node<'s>,
    pub span: Span,
    /// Its position in the source, among attributes and children.
    pub position: usize,
}

/// What is left of one element's attributes and children.
pub(super) struct Rest<'s> {
    pub element: &'s ast::XmlElement,
    pub attributes: Vec<(&'s ast::Name, Item<'s>)>,
    /// Last first.
    pub children: Vec<Item<'s>>,
    /// For each item, the code that evaluates it. They run in the order of the source, whatever that of the type.
    pub steps: Vec<Vec<Expr>>,
}

impl<'s> Rest<'s> {
    pub fn next(&self) -> Option<&Item<'s>> {
        self.children.last()
    }

    pub fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let (span, found) = match self.next() {
            None => (self.element.name.span, "its end".to_owned()),
            Some(Item { node: Node::Text(text), span, .. }) => (*span, format!("the text {:?}", text.trim())),
            Some(Item { node: Node::Hole(value), span, .. }) => (*span, value.ty.brief()),
            Some(Item { node: Node::Element(child), .. }) => (child.name.span, format!("<{}>", child.name.text)),
        };
        Diagnostic::error(
            "invalid-xml",
            span,
            format!("expected {expected} in <{}>, but found {found}", self.element.name.text),
        )
        .into()
    }

    pub fn expect_end(&self) -> Outcome<()> {
        if self.children.is_empty() { Ok(()) } else { Err(self.unexpected("nothing more")) }
    }
}

impl Checker<'_> {
    pub(super) fn items_of<'s>(&mut self, element: &'s ast::XmlElement) -> Rest<'s> {
        let mut rest = Rest { element, attributes: Vec::new(), children: Vec::new(), steps: Vec::new() };
        for (index, (name, node)) in element.attributes.iter().enumerate() {
            self.check_attribute_is_new(element, index);
            let item = self.item(node, &mut rest.steps);
            rest.attributes.push((name, item));
        }
        rest.children = element.children.iter().map(|node| self.item(node, &mut rest.steps)).collect();
        rest.children.reverse();
        rest
    }

    fn item<'s>(&mut self, node: &'s ast::XmlNode, steps: &mut Vec<Vec<Expr>>) -> Item<'s> {
        let mut own = Vec::new();
        let (node, span) = match node {
            ast::XmlNode::Text(text, span) => (Node::Text(text), *span),
            ast::XmlNode::Element(element) => (Node::Element(element), element.span),
            ast::XmlNode::Hole(syntax) => {
                let value = self.operand_value(syntax);
                let value = if let Form::Collection(_) = self.form(&value.ty) { self.as_stream(value) } else { value };
                let value = self.spill(value, &mut own);
                (Node::Hole(Value { code: value.code.at(syntax.span), ..value }), syntax.span)
            }
        };
        steps.push(own);
        Item { node, span, position: steps.len() - 1 }
    }
}
