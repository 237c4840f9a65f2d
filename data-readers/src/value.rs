//! A value that a program sent, decoded into one flat array, so that nothing recurses however deep it is.

use compiler_core::shape::{Member, Scalar, Shape, ShapeId, ShapeTable};

use crate::scalar::{date, number};

/// A position in a [`Tree`]. The root is 0.
pub type NodeId = usize;

/// A `maybe` or an `either` has no node of its own; what it holds stands in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// Null, or an empty `maybe`.
    Empty,
    Bool(bool),
    Integer(i64),
    Float(f32),
    Double(f64),
    Date(i64),
    Text(TextRange),
    /// A child for each element.
    List,
    /// A child for each member.
    Tuple,
    /// A class value. Its only child is its content.
    Object {
        layout: TextRange,
    },
    /// The position of a term's constructor, with a child for each field.
    Term(usize),
}

pub type TextRange = (u32, u32);

#[derive(Clone, Copy)]
struct Node {
    value: Value,
    shape: ShapeId,
    /// The node after its last descendant.
    end: u32,
}

/// A member of a value, once the unlabelled tuples within it are opened up.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub member: &'a Member,
    pub node: NodeId,
}

pub struct Tree<'a> {
    pub shapes: &'a ShapeTable,
    nodes: Vec<Node>,
    text: String,
    tasks: Vec<Task>,
}

enum Task {
    Read { shape: ShapeId, count: u32 },
    Close(NodeId),
    Layout(NodeId),
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

fn take_int(bytes: &mut &[u8]) -> Option<i32> {
    take(bytes).map(i32::from_le_bytes)
}

impl<'a> Tree<'a> {
    pub fn new(shapes: &'a ShapeTable) -> Self {
        Self { shapes, nodes: Vec::new(), text: String::new(), tasks: Vec::new() }
    }

    /// Replaces the tree with the value at the front of `bytes`. `None` if they are not such a value.
    pub fn read(&mut self, shape: ShapeId, bytes: &mut &[u8]) -> Option<()> {
        self.nodes.clear();
        self.text.clear();
        self.tasks.clear();
        self.read_node(shape, bytes)?;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Read { count: 0, .. } => {}
                Task::Read { shape, count } => {
                    self.tasks.extend((count > 1).then(|| Task::Read { shape, count: count - 1 }));
                    self.read_node(shape, bytes)?;
                }
                Task::Close(node) => self.nodes[node].end = self.nodes.len() as u32,
                Task::Layout(node) => {
                    self.nodes[node].value = Value::Object { layout: self.read_text(bytes)?.unwrap_or_default() }
                }
            }
        }
        Some(())
    }

    fn read_node(&mut self, mut shape: ShapeId, bytes: &mut &[u8]) -> Option<()> {
        let (shapes, node) = (self.shapes, self.nodes.len());
        let value = loop {
            let mut open = |members: &[Member]| {
                self.tasks.push(Task::Close(node));
                self.tasks.extend(members.iter().rev().map(|member| Task::Read { shape: member.shape, count: 1 }));
            };
            match shapes.shapes.get(shape.0 as usize)? {
                Shape::Unused => break Value::Empty,
                Shape::Scalar(scalar) => break self.read_scalar(*scalar, bytes)?,
                Shape::Enum(definition) => {
                    let value = take_int(bytes)?;
                    let name = definition.members.iter().find(|member| member.1 == value).map(|(name, _)| name);
                    break name.map_or(Value::Integer(value.into()), |name| Value::Text(self.add_text(name.chars())));
                }
                Shape::Maybe(inner) if take_int(bytes)? != 0 => shape = *inner,
                Shape::Maybe(_) => break Value::Empty,
                Shape::Either(alternatives) => shape = *alternatives.get(take_int(bytes)? as usize)?,
                Shape::Sequence(element) => {
                    open(&[]);
                    self.tasks.push(Task::Read { shape: *element, count: take_int(bytes)?.try_into().ok()? });
                    break Value::List;
                }
                Shape::Tuple(members) | Shape::All(members) => {
                    open(members);
                    break Value::Tuple;
                }
                Shape::Term(term) => {
                    let constructor = take_int(bytes)? as usize;
                    open(&term.constructors.get(constructor)?.fields);
                    break Value::Term(constructor);
                }
                Shape::Class(class) => match take_int(bytes)? as usize {
                    0 => break Value::Empty,
                    1 => {
                        open(&[]);
                        self.tasks.extend(class.keeps_layout.then_some(Task::Layout(node)));
                        self.tasks.push(Task::Read { shape: class.content, count: 1 });
                        break Value::Object { layout: (0, 0) };
                    }
                    tag => shape = *class.subclasses.get(tag - 2)?,
                },
            }
        };
        self.nodes.push(Node { value, shape, end: node as u32 + 1 });
        Some(())
    }

    fn read_scalar(&mut self, scalar: Scalar, bytes: &mut &[u8]) -> Option<Value> {
        Some(match scalar {
            Scalar::Bool => Value::Bool(take_int(bytes)? != 0),
            Scalar::Char => Value::Text(
                self.add_text([char::from_u32(take_int(bytes)? as u32).unwrap_or(char::REPLACEMENT_CHARACTER)]),
            ),
            Scalar::Int => Value::Integer(take_int(bytes)?.into()),
            Scalar::Long => Value::Integer(i64::from_le_bytes(take(bytes)?)),
            Scalar::Float => Value::Float(f64::from_le_bytes(take(bytes)?) as f32),
            Scalar::Double => Value::Double(f64::from_le_bytes(take(bytes)?)),
            Scalar::DateTime => Value::Date(i64::from_le_bytes(take(bytes)?)),
            Scalar::String => self.read_text(bytes)?.map_or(Value::Empty, Value::Text),
        })
    }

    /// The inner `None` is null.
    fn read_text(&mut self, bytes: &mut &[u8]) -> Option<Option<TextRange>> {
        let Ok(count) = usize::try_from(take_int(bytes)?) else { return Some(None) };
        let units = bytes.split_off(..2 * count)?.as_chunks().0.iter().copied().map(u16::from_le_bytes);
        Some(Some(self.add_text(char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)))))
    }

    fn add_text(&mut self, text: impl IntoIterator<Item = char>) -> TextRange {
        let start = self.text.len() as u32;
        self.text.extend(text);
        (start, self.text.len() as u32)
    }

    pub fn value(&self, node: NodeId) -> Value {
        self.nodes[node].value
    }

    pub fn shape(&self, node: NodeId) -> &'a Shape {
        &self.shapes[self.nodes[node].shape]
    }

    pub fn text(&self, (start, end): TextRange) -> &str {
        &self.text[start as usize..end as usize]
    }

    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        let within = move |child: NodeId| Some(child).filter(|&child| child < self.nodes[node].end as usize);
        std::iter::successors(within(node + 1), move |&child| within(self.nodes[child].end as usize))
    }

    /// The members of a tuple or a term, each with its value.
    pub fn members(&self, node: NodeId) -> impl Iterator<Item = Field<'a>> {
        let members = match (self.shape(node), self.value(node)) {
            (Shape::Tuple(members) | Shape::All(members), _) => &members[..],
            (Shape::Term(term), Value::Term(constructor)) => &term.constructors[constructor].fields,
            _ => &[],
        };
        members.iter().zip(self.children(node)).map(|(member, node)| Field { member, node })
    }

    /// Appends the members of a tuple or a term, with those of unlabelled tuples in their place.
    pub fn fields(&self, node: NodeId, fields: &mut Vec<Field<'a>>) {
        for field in self.members(node) {
            if field.member.label.is_none() && inlines(self.shapes, field.member.shape) {
                self.fields(field.node, fields);
            } else {
                fields.push(field);
            }
        }
    }

    /// The name of a class or a constructor.
    pub fn name(&self, node: NodeId) -> &'a str {
        match (self.shape(node), self.value(node)) {
            (Shape::Class(class), _) => &class.name,
            (Shape::Term(term), Value::Term(constructor)) => &term.constructors[constructor].name,
            _ => "",
        }
    }

    /// Appends a scalar as files spell it, with `before_time` between a date and its time. False if it is no scalar.
    pub fn write_scalar(&self, node: NodeId, before_time: char, out: &mut String) -> bool {
        match self.value(node) {
            Value::Empty => {}
            Value::Bool(value) => out.push_str(if value { "true" } else { "false" }),
            Value::Integer(value) => out.push_str(itoa::Buffer::new().format(value)),
            Value::Float(value) => number::write_real(out, value),
            Value::Double(value) => number::write_real(out, value),
            Value::Date(ticks) => date::write(out, ticks, before_time),
            Value::Text(range) => out.push_str(self.text(range)),
            Value::List | Value::Tuple | Value::Object { .. } | Value::Term(_) => return false,
        }
        true
    }
}

/// Whether an unlabelled member of this shape gives its own members to the tuple around it, as lifting has it.
pub fn inlines(shapes: &ShapeTable, shape: ShapeId) -> bool {
    match &shapes[shape] {
        Shape::Tuple(_) | Shape::All(_) => true,
        Shape::Maybe(inner) => inlines(shapes, *inner),
        Shape::Either(alternatives) => alternatives.iter().all(|&alternative| inlines(shapes, alternative)),
        _ => false,
    }
}

/// The key or column for an unlabelled member.
pub fn unlabelled_name(shapes: &ShapeTable, shape: ShapeId) -> &str {
    match &shapes[shape] {
        Shape::Class(class) => &class.name,
        Shape::Maybe(inner) | Shape::Sequence(inner) => unlabelled_name(shapes, *inner),
        _ => "value",
    }
}

pub fn member_name<'a>(shapes: &'a ShapeTable, member: &'a Member) -> &'a str {
    member.label.as_deref().unwrap_or_else(|| unlabelled_name(shapes, member.shape))
}
