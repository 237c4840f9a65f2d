//! Writing a document as values, with no recursion: each element is written with holes for its child elements,
//! which are filled from a stack.

use std::ops::Range;
use std::rc::Rc;

use compiler_core::shape::{Scalar, Shape, ShapeId, ShapeTable};

use super::document::{Document, Kind, NodeId, ROOT};
use super::grouped::Scratch;
use crate::chunk::{Chunk, RowReader};
use crate::declare::type_name;
use crate::input::Result;
use crate::scalar::{self, is_textual, trim};

pub struct Reader {
    document: Document,
    shapes: Rc<ShapeTable>,
    /// The elements that are rows, last first.
    rows: Vec<NodeId>,
    row: ShapeId,
    scratch: Scratch,
}

pub struct Writer<'a> {
    pub document: &'a Document,
    pub shapes: &'a ShapeTable,
    pub chunk: &'a mut Chunk,
    /// A place in the chunk, and the element that belongs there.
    holes: Vec<(usize, NodeId, ShapeId)>,
}

enum Task {
    Element(NodeId, ShapeId),
    /// Bytes that are set aside while the holes before them are filled.
    Bytes(Range<usize>),
}

impl Reader {
    /// A stream takes the children of the root. Anything else takes the root, which a class or a lone label must name.
    pub fn new(document: Document, shapes: &Rc<ShapeTable>, shape: ShapeId) -> Result<Self> {
        let root = document.name(ROOT);
        let (mut rows, row) = match &shapes[shape] {
            Shape::Sequence(row) => (document.children_of_kind(ROOT, Kind::Element).collect(), *row),
            Shape::Tuple(members) if members.len() == 1 && members[0].label.as_deref() == Some(root) => {
                (vec![ROOT], members[0].shape)
            }
            _ => (vec![ROOT], shape),
        };
        if let Shape::Class(class) = &shapes[shape]
            && !class.name.eq_ignore_ascii_case(root)
        {
            let error = document.error(ROOT, format!("expected the root element <{}>, but found <{root}>", class.name));
            return Err(error
                .hint(format!("rename the class, or give it a label, as in `Load<struct{{{} {root};}}>`", class.name))
                .into());
        }
        rows.reverse();
        Ok(Self { document, shapes: shapes.clone(), rows, row, scratch: Scratch::default() })
    }
}

impl RowReader for Reader {
    fn next_row(&mut self, chunk: &mut Chunk) -> Result<bool> {
        let Some(row) = self.rows.pop() else { return Ok(false) };
        let mut writer = Writer { document: &self.document, shapes: &self.shapes, chunk, holes: Vec::new() };
        let mut tasks = vec![Task::Element(row, self.row)];
        let mut set_aside = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Bytes(range) => writer.chunk.values.extend(set_aside.drain(range)),
                Task::Element(element, shape) => writer.element(&mut self.scratch, element, shape)?,
            }
            while let Some((at, element, shape)) = writer.holes.pop() {
                let start = set_aside.len();
                set_aside.extend(writer.chunk.values.drain(at..));
                tasks.extend([Task::Bytes(start..set_aside.len()), Task::Element(element, shape)]);
            }
        }
        Ok(true)
    }
}

impl Writer<'_> {
    fn element(&mut self, scratch: &mut Scratch, element: NodeId, shape: ShapeId) -> Result<()> {
        match &self.shapes[shape] {
            Shape::Class(_) if self.is_nil(element) && !self.keeps_layout(shape) => self.chunk.int(0),
            Shape::Class(class) if class.is_abstract => {
                let message =
                    format!("expected an element that names a subclass of `{}`, which is abstract", class.name);
                return Err(self.document.error(element, message).hint("leave its member without a label").into());
            }
            Shape::Class(class) => {
                self.chunk.int(1);
                if class.keeps_layout {
                    self.grouped(scratch, element, class.content)
                } else {
                    self.declared(element, class.content)
                }?;
            }
            Shape::Maybe(_) => self.value(element, shape)?,
            _ if is_textual(self.shapes, shape) => self.value(element, shape)?,
            _ => self.declared(element, shape)?,
        }
        Ok(())
    }

    fn keeps_layout(&self, shape: ShapeId) -> bool {
        matches!(&self.shapes[shape], Shape::Class(class) if class.keeps_layout)
    }

    /// Reads an attribute, a piece of text or a whole element.
    pub fn value(&mut self, node: NodeId, shape: ShapeId) -> Result<()> {
        let document = self.document;
        let is_element = document.node(node).kind == Kind::Element;
        match self.shapes[shape] {
            Shape::Maybe(inner) => {
                let is_typed_text =
                    is_textual(self.shapes, inner) && self.shapes[inner] != Shape::Scalar(Scalar::String);
                let is_absent = self.is_nil(node) || (is_typed_text && self.is_empty(document.text(node)));
                self.chunk.int((!is_absent).into());
                if is_absent { Ok(()) } else { self.value(node, inner) }
            }
            _ if is_element && !is_textual(self.shapes, shape) => {
                self.holes.push((self.chunk.values.len(), node, shape));
                Ok(())
            }
            _ => match document.children_of_kind(node, Kind::Element).next() {
                None => self.text(node, document.text(node), shape),
                Some(child) => {
                    let (expected, place) = (type_name(self.shapes, shape), document.place(node));
                    Err(document
                        .error(child, format!("expected {expected} {place}, but found <{}>", document.name(child)))
                        .into())
                }
            },
        }
    }

    /// `node` is where the text stands, for a message.
    pub fn text(&mut self, node: NodeId, text: &str, shape: ShapeId) -> Result<()> {
        let (document, shapes) = (self.document, self.shapes);
        scalar::put_text(self.chunk, shapes, shape, text, document.input.options.spelling())
            .ok_or_else(|| scalar::mismatch(document.error(node, ""), shapes, shape, text, &document.place(node)))
    }

    pub fn is_empty(&self, text: &str) -> bool {
        trim(text).is_empty() || self.document.input.options.empty.as_deref() == Some(trim(text))
    }

    /// Whether it says `xsi:nil="true"`.
    pub fn is_nil(&self, node: NodeId) -> bool {
        let mut attributes =
            self.document.children(node).take_while(|&child| self.document.node(child).kind == Kind::Attribute);
        attributes.any(|attribute| {
            self.document.name(attribute) == "nil"
                && self.document.node(attribute).prefix != 0
                && matches!(self.document.text(attribute), "true" | "1")
        })
    }
}
