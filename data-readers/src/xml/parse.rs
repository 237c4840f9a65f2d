//! Building a [`Document`] from the events of `quick_xml`, with entities expanded within bounds.

use std::rc::Rc;

use compiler_core::shape::{DataError, layout};
use quick_xml::errors::IllFormedError;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Error, Reader};
use rustc_hash::FxHashMap;

use super::document::{Document, Kind, NameId, Node, NodeId};
use super::entities::{self, Entity};
use crate::input::{Input, Result, quoted};
use crate::limits;
use crate::text::TextReader;

pub fn parse(input: &Input) -> Result<Document> {
    let mut text = TextReader::whole(input)?;
    let doubt = text.doubt.take();
    let source = text.rest();
    let document = Document {
        input: input.clone(),
        doubt,
        nodes: Vec::new(),
        text: String::new(),
        names: vec![String::new()],
        name_ids: FxHashMap::from_iter([(String::new(), 0)]),
        scopes: vec![String::new()],
        line_ends: memchr::memchr_iter(b'\n', source.as_bytes()).map(|at| at as u32).collect(),
    };
    let mut parser = Parser {
        document,
        open: Vec::new(),
        is_in_text: false,
        position: 0,
        entities: FxHashMap::default(),
        budget: limits::ENTITY_EXPANSION.saturating_add(source.len().saturating_mul(10)).min(limits::TEXT_IN_MEMORY),
        scope_ids: FxHashMap::default(),
    };
    parser.content(source, 0)?;
    if parser.document.nodes.is_empty() {
        return Err(input.error("the file has no XML element").into());
    }
    Ok(parser.document)
}

struct Parser {
    document: Document,
    open: Vec<NodeId>,
    /// Whether the last node is text that more text continues.
    is_in_text: bool,
    position: u32,
    entities: FxHashMap<String, Entity>,
    /// Bytes that entities may still add.
    budget: usize,
    scope_ids: FxHashMap<String, u32>,
}

impl Parser {
    fn error(&self, message: impl Into<String>) -> DataError {
        self.document.input.error(message).at(self.document.line_of(self.position))
    }

    /// Reads the document, or the text of an entity `depth` references deep.
    fn content(&mut self, source: &str, depth: usize) -> Result<()> {
        let mut reader = Reader::from_str(source);
        let open_before = self.open.len();
        loop {
            let start = reader.buffer_position();
            let event = reader.read_event();
            if depth == 0 {
                self.position = if event.is_ok() { start } else { reader.error_position() } as u32;
            }
            match event.map_err(|error| self.malformed(error))? {
                Event::Start(tag) => self.start(&tag)?,
                Event::Empty(tag) => {
                    self.start(&tag)?;
                    self.end();
                }
                Event::End(_) => self.end(),
                Event::Text(text) => self.text(&text)?,
                Event::CData(text) => self.text(&text)?,
                Event::GeneralRef(name) => match entities::built_in(&name) {
                    Some(character) => self.text(character.encode_utf8(&mut [0; 4]))?,
                    None => {
                        let text = self.entity(&name, depth)?;
                        self.content(&text, depth + 1)?;
                    }
                },
                Event::DocType(doctype) => self.entities = entities::declared_in(&doctype),
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
                Event::Eof => break,
            }
        }
        match self.open[open_before..].last() {
            Some(&element) => {
                Err(self.document.error(element, format!("<{}> is never closed", self.document.name(element))).into())
            }
            None => Ok(()),
        }
    }

    fn malformed(&self, error: Error) -> DataError {
        match error {
            Error::IllFormed(IllFormedError::UnclosedReference) => self.bare_ampersand(),
            Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
                let line = self.open.last().map_or(1, |&element| self.document.line(element));
                self.error(format!("expected </{expected}> for the tag on line {line}, but found </{found}>"))
            }
            error => self.error(format!("the XML is malformed: {error}")),
        }
    }

    fn bare_ampersand(&self) -> DataError {
        self.error("an `&` starts no entity reference").hint("write `&amp;` for an ampersand")
    }

    fn entity(&mut self, name: &str, depth: usize) -> Result<Rc<str>> {
        let text = match self.entities.get(name) {
            Some(Entity::Internal(text)) => text.clone(),
            Some(Entity::External) => {
                let error = self.error(format!("`&{name};` is an external entity, and those are never fetched"));
                return Err(error.hint("put its text in the file").into());
            }
            None if name.contains(char::is_whitespace) => return Err(self.bare_ampersand().into()),
            None => {
                let error = self.error(format!("the entity `&{name};` is not declared in this file"));
                return Err(error.hint("write the character itself, or its number, as in `&#160;`").into());
            }
        };
        if depth == limits::ENTITY_DEPTH {
            return Err(self
                .error(format!(
                    "the entity `&{name};` refers to itself, or entities nest deeper than the limit of {depth}"
                ))
                .into());
        }
        self.spend(text.len() + 1, "entity expansion")?;
        Ok(text)
    }

    fn spend(&mut self, bytes: usize, what: &str) -> Result<()> {
        let megabytes = limits::ENTITY_EXPANSION >> 20;
        let left = self.budget.checked_sub(bytes);
        self.budget = left.ok_or_else(|| {
            self.error(format!("{what} exceeds the limit of {megabytes} MB plus ten times the file's size"))
        })?;
        Ok(())
    }

    fn name(&mut self, name: &str) -> NameId {
        let Document { names, name_ids, .. } = &mut self.document;
        name_ids.get(name).copied().unwrap_or_else(|| {
            name_ids.insert(name.to_owned(), names.len() as NameId);
            names.push(name.to_owned());
            names.len() as NameId - 1
        })
    }

    fn push(&mut self, kind: Kind, qualified: &str, scope: u32) -> NodeId {
        let (prefix, name) = match qualified.bytes().position(|byte| byte == b':') {
            _ if kind == Kind::Text => (0, 0),
            Some(colon) => (self.name(&qualified[..colon]), self.name(&qualified[colon + 1..])),
            None => (0, self.name(qualified)),
        };
        let (id, at) = (self.document.nodes.len() as NodeId, self.document.text.len() as u32);
        self.document.nodes.push(Node {
            kind,
            name,
            prefix,
            end: id + 1,
            scope,
            text: (at, at),
            position: self.position,
        });
        self.is_in_text = kind == Kind::Text;
        id
    }

    fn append(&mut self, text: &str) {
        self.document.text.push_str(text);
        if let Some(node) = self.document.nodes.last_mut() {
            node.text.1 = self.document.text.len() as u32;
        }
    }

    fn text(&mut self, text: &str) -> Result<()> {
        if self.open.is_empty() {
            let is_blank = text.trim_start().is_empty();
            self.position += (text.len() - text.trim_start().len()) as u32;
            return if is_blank {
                Ok(())
            } else {
                Err(self.error(format!("{} stands outside the root element", quoted(text.trim()))).into())
            };
        }
        if !self.is_in_text {
            self.push(Kind::Text, "", 0);
        }
        self.append(text);
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart) -> Result<()> {
        let name = tag.name().0;
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(self.error("a `<` starts no tag").hint("write `&lt;` for a less-than sign").into());
        }
        if self.open.is_empty() && !self.document.nodes.is_empty() {
            return Err(self
                .error(format!("<{name}> is a second root element"))
                .hint("wrap them all in one element")
                .into());
        }
        if self.open.len() == limits::XML_DEPTH {
            return Err(self
                .error(format!("nesting is deeper than the limit of {} elements", limits::XML_DEPTH))
                .into());
        }
        let mut scope = self.open.last().map_or(0, |&parent| self.document.node(parent).scope);
        let element = self.push(Kind::Element, name, scope);
        for attribute in tag.attributes() {
            let attribute =
                attribute.map_err(|error| self.error(format!("an attribute of <{name}> is malformed: {error}")))?;
            let key = attribute.key.0;
            self.push(Kind::Attribute, key, 0);
            self.attribute_value(&attribute.value, 0)?;
            if let Some(prefix) = key
                .strip_prefix("xmlns")
                .and_then(|rest| if rest.is_empty() { Some("") } else { rest.strip_prefix(':') })
            {
                scope = self.declare(scope, prefix)?;
            }
        }
        self.document.nodes[element as usize].scope = scope;
        self.open.push(element);
        Ok(())
    }

    /// Turns the last attribute into a namespace declaration, and gives the scope that includes it.
    fn declare(&mut self, outer: u32, prefix: &str) -> Result<u32> {
        let uri = self.document.text(self.document.nodes.len() as NodeId - 1);
        let others = super::declarations(&self.document.scopes[outer as usize]).filter(|(other, _)| *other != prefix);
        let parts = others.chain([(prefix, uri)]).flat_map(|(prefix, uri)| [prefix, uri]);
        let scope: String =
            parts.flat_map(|part| part.chars().filter(|c| *c >= ' ').chain([layout::SEPARATOR])).collect();
        self.document.nodes.pop();
        if let Some(&known) = self.scope_ids.get(&scope) {
            return Ok(known);
        }
        self.spend(scope.len(), "the size of the namespace declarations")?;
        self.scope_ids.insert(scope.clone(), self.document.scopes.len() as u32);
        self.document.scopes.push(scope);
        Ok(self.document.scopes.len() as u32 - 1)
    }

    fn attribute_value(&mut self, mut rest: &str, depth: usize) -> Result<()> {
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'&' | b'\n' | b'\t')) {
            self.append(&rest[..at]);
            let is_reference = rest.as_bytes()[at] == b'&';
            rest = &rest[at + 1..];
            if !is_reference {
                self.append(" ");
                continue;
            }
            let (name, after) = rest.split_once(';').ok_or_else(|| self.bare_ampersand())?;
            match entities::built_in(name) {
                Some(character) => self.append(character.encode_utf8(&mut [0; 4])),
                None => {
                    let text = self.entity(name, depth)?;
                    self.attribute_value(&text, depth + 1)?;
                }
            }
            rest = after;
        }
        self.append(rest);
        Ok(())
    }

    fn end(&mut self) {
        if let Some(element) = self.open.pop() {
            self.document.nodes[element as usize].end = self.document.nodes.len() as NodeId;
        }
        self.is_in_text = false;
    }
}
