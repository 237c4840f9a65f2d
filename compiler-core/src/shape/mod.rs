//! Types as the data readers and writers see them, and how their values cross to and from the host.
//!
//! # Values
//!
//! | Shape | On the wire |
//! |---|---|
//! | `bool`, `char`, `int`, enum | `Int` |
//! | `long`, `DateTime` | `Long` |
//! | `float`, `double` | `Double` |
//! | `string` | to the host, a string; from the host, an `Int` position in the chunk's strings, where 0 is null |
//! | `maybe` | `Int` 0, or 1 and the value |
//! | `sequence` | an `Int` count, and the elements |
//! | tuple, `all` | the members |
//! | `either`, term | the `Int` position of the alternative or constructor, and what it holds |
//! | class | `Int` 0 for null; or 1, the content and, if it keeps one, the layout string; or 2 + `n` and a value of subclass `n` |
//! | unused | nothing |
//!
//! # Host calls
//!
//! A *chunk* is an `Int` count of strings, those strings (numbered from 1), an `Int` count of rows, and the rows.
//! A stream's rows are its elements; any other value is one row. Where a reply starts with `error`, that is a
//! string, and the rest follows only if it is null.
//!
//! | Call | Request | Reply |
//! |---|---|---|
//! | `OpenData` | file name, `Int` position in [`ShapeTable::loads`] | `error`, `Int` handle, `Long` size of the file |
//! | `ReadData` | `Int` handle | `error`, a chunk, which has no rows at the end |
//! | `CloseData` | `Int` handle | |
//! | `Render` | `Int` [`Notation`], `Int` shape, the value | text |
//! | `BeginShow` | `Int` shape of a row, `Bool` whether it is a stream | `Int` number of the show, `Int` rows wanted |
//! | `ShowRows` | `Int` number of the show, `Bool` whether it has ended, `Int` count, the rows | `Int` rows wanted next; 0 pauses |

pub mod calendar;
pub mod date;
mod files;
pub mod layout;
mod options;

use serde::{Deserialize, Serialize};

pub use files::{DataError, DataFiles, Inferred, NoFiles};
pub use options::{DateOrder, FileFormat, LoadOptions, OptionValue, Spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ShapeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Scalar {
    Bool,
    Char,
    Int,
    Long,
    Float,
    Double,
    String,
    DateTime,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Scalar(Scalar),
    Enum(Enum),
    Maybe(ShapeId),
    /// A stream, an array or a list.
    Sequence(ShapeId),
    Tuple(Vec<Member>),
    /// A labelled alternative is a tuple of one member.
    Either(Vec<ShapeId>),
    All(Vec<Member>),
    Class(Class),
    /// An E-LOTOS data type. Terms are shown and written, but never read from a file.
    Term(Term),
    /// Stands for a member that the program never looks at, so readers pass over it.
    Unused,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub label: Option<String>,
    pub is_attribute: bool,
    pub shape: ShapeId,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Enum {
    pub name: String,
    pub members: Vec<(String, i32)>,
}

/// Every cycle among shapes passes through a class or a term.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    pub name: String,
    /// Inherited content comes first.
    pub content: ShapeId,
    /// True of a class inferred from XML, whose content is a tuple. See [`layout`].
    pub keeps_layout: bool,
    /// True of such a class if its children do not always come in the order of its members.
    pub is_interleaved: bool,
    pub is_abstract: bool,
    /// The classes that directly extend this one.
    pub subclasses: Vec<ShapeId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    pub name: String,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<Member>,
}

/// How one `Load` reads its file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoadPlan {
    /// A `Sequence` is delivered row by row.
    pub shape: ShapeId,
    pub options: LoadOptions,
    /// How each column of a CSV file spells its values, if inference has found that out.
    pub spellings: Option<Vec<Spelling>>,
}

/// What `Render` writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Xml = 0,
    Json = 1,
    /// Text that a spreadsheet would take for a formula gets a leading apostrophe.
    Csv = 2,
    RawCsv = 3,
    /// All the text inside an element.
    InnerText = 4,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ShapeTable {
    pub shapes: Vec<Shape>,
    pub loads: Vec<LoadPlan>,
}

impl ShapeTable {
    pub fn add(&mut self, shape: Shape) -> ShapeId {
        self.shapes.push(shape);
        ShapeId(self.shapes.len() as u32 - 1)
    }

    pub fn scalar(&mut self, scalar: Scalar) -> ShapeId {
        self.add(Shape::Scalar(scalar))
    }

    /// Makes room for a recursive shape, to be assigned once its parts are known.
    pub fn reserve(&mut self) -> ShapeId {
        self.add(Shape::Tuple(Vec::new()))
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }
}

impl std::ops::Index<ShapeId> for ShapeTable {
    type Output = Shape;

    #[inline]
    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0 as usize]
    }
}

impl std::ops::IndexMut<ShapeId> for ShapeTable {
    fn index_mut(&mut self, id: ShapeId) -> &mut Shape {
        &mut self.shapes[id.0 as usize]
    }
}

impl Shape {
    /// An entry of a dictionary. In JSON, a sequence of these is an object.
    pub fn pair(key: ShapeId, value: ShapeId) -> Self {
        let key = Member { is_attribute: true, ..Member::labelled("Key", key) };
        Self::Tuple(vec![key, Member::labelled("Value", value)])
    }

    /// The key and the value, if this is a [`Shape::pair`].
    pub fn as_pair(&self) -> Option<[ShapeId; 2]> {
        let Self::Tuple(members) = self else { return None };
        let [key, value] = &members[..] else { return None };
        let is_pair =
            key.is_attribute && key.label.as_deref() == Some("Key") && value.label.as_deref() == Some("Value");
        is_pair.then_some([key.shape, value.shape])
    }
}

impl Class {
    pub fn new(name: &str, content: ShapeId) -> Self {
        Self {
            name: name.to_owned(),
            content,
            keeps_layout: false,
            is_interleaved: false,
            is_abstract: false,
            subclasses: Vec::new(),
        }
    }
}

impl Member {
    pub fn labelled(label: &str, shape: ShapeId) -> Self {
        Self { label: Some(label.to_owned()), is_attribute: false, shape }
    }

    pub fn unlabelled(shape: ShapeId) -> Self {
        Self { label: None, is_attribute: false, shape }
    }
}

impl Scalar {
    /// As Xen spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Char => "char",
            Self::Int => "int",
            Self::Long => "long",
            Self::Float => "float",
            Self::Double => "double",
            Self::String => "string",
            Self::DateTime => "DateTime",
        }
    }
}

impl Notation {
    pub fn from_number(number: i32) -> Option<Self> {
        [Self::Xml, Self::Json, Self::Csv, Self::RawCsv, Self::InnerText].into_iter().find(|n| *n as i32 == number)
    }
}
