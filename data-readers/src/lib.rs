//! Infers types for, reads and writes XML, JSON, JSON Lines, CSV, TSV and SQLite.
#![allow(unused)]

mod source;
mod sqlite;

use std::rc::Rc;

use compiler_core::shape::{DataError, DataFiles, FileFormat, Inferred, LoadOptions, ShapeId, ShapeTable};
use serde::{Deserialize, Serialize};
pub use source::Source;
#[cfg(not(target_arch = "wasm32"))]
pub use source::open_path;
pub use sqlite::engine::{Database, SQLITE_MAGIC, SqlValue, SqliteEngine};

/// Decodes a whole text file, such as a program: byte-order marks, UTF-16, UTF-8, else Windows-1252.
pub fn decode_text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The attached files, by name. What is inferred about a file is kept until it is attached again or removed.
#[derive(Default)]
pub struct Files {}

/// How far one pass over a file has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    pub file: &'a str,
    pub done: u64,
    pub total: u64,
}

/// What a page shows about an attached file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Description {
    pub format: FileFormat,
    /// Xen source: the classes, if any, and a `Load` with the type written out.
    pub declarations: String,
    /// A program that queries the file.
    pub starter_query: String,
    pub warnings: Vec<DataError>,
    /// The first rows.
    pub preview: Shown,
}

impl Files {
    pub fn new() -> Self {
        Self::default()
    }
    pub fn attach(&mut self, name: &str, source: Rc<dyn Source>) {}
    pub fn remove(&mut self, name: &str) {}
    /// Called about once a megabyte.
    pub fn on_progress(&mut self, report: impl Fn(Progress) + 'static) {}
    /// Natively, the linked engine is there from the start.
    pub fn set_sqlite_engine(&mut self, engine: Rc<dyn SqliteEngine>) {}
    /// Xen source that declares the types of a data file, an XSD or `CREATE TABLE` statements.
    pub fn declarations(&self, name: &str) -> Result<String, DataError> {
        todo!()
    }
    pub fn describe(&self, name: &str, preview_rows: usize) -> Result<Description, DataError> {
        todo!()
    }
}

impl DataFiles for Files {
    fn names(&self) -> Vec<String> {
        Vec::new()
    }
    fn infer(&self, name: &str, _: &LoadOptions) -> Result<Rc<Inferred>, DataError> {
        Err(DataError::not_attached(name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum OutputFormat {
    Text,
    Table,
    Json,
    Csv,
    Xml,
}

/// A shown value, kept as the compact bytes that the program sent. Rows are decoded when they are asked for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Shown {}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    pub type_name: String,
    pub kind: ColumnKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnKind {
    Number,
    Date,
    Bool,
    Text,
    Nested,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// `None` when the cell is empty. A nested value is cut short.
    pub text: Option<String>,
    /// For charts. A date counts milliseconds since 1970.
    pub number: Option<f64>,
}

/// One line of a tree. Parents come before their children.
#[derive(Clone, Debug, PartialEq)]
pub struct OutlineNode {
    pub depth: u32,
    /// The position just after its last descendant, which is that of its next sibling if it has one.
    pub end: u32,
    /// A member's label, `@name` for an attribute, or nothing.
    pub label: String,
    /// A scalar's text, the name of a class or constructor, or a count of items.
    pub text: String,
    pub kind: OutlineKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineKind {
    Empty,
    Number,
    Date,
    Bool,
    Text,
    List,
    Record,
    Constructor,
}

impl Shown {
    pub fn new(shapes: Rc<ShapeTable>, row: ShapeId, is_stream: bool) -> Self {
        todo!()
    }
    /// Appends the rows of a `ShowEvent::Rows`.
    pub fn push(&mut self, count: u32, bytes: &[u8]) {
        todo!()
    }
    pub fn len(&self) -> usize {
        todo!()
    }
    pub fn is_empty(&self) -> bool {
        todo!()
    }
    pub fn is_stream(&self) -> bool {
        todo!()
    }
    /// Whether the rows are E-LOTOS terms, which are best drawn as trees.
    pub fn is_term(&self) -> bool {
        todo!()
    }
    pub fn type_name(&self) -> String {
        todo!()
    }
    /// A row that is no tuple or class has one column, `value`.
    pub fn columns(&self) -> Vec<Column> {
        todo!()
    }
    pub fn cells(&self, row: usize) -> Vec<Cell> {
        todo!()
    }
    /// The row numbers in the order of a column: stable, with empty cells first when ascending.
    pub fn sorted(&self, column: usize, descending: bool) -> Vec<u32> {
        todo!()
    }
    pub fn outline(&self, row: usize) -> Vec<OutlineNode> {
        todo!()
    }
    /// All rows as the text of a file, in the given order or else their own.
    pub fn export(&self, format: OutputFormat, order: Option<&[u32]>) -> String {
        todo!()
    }
}

pub trait Loader {}

impl Loader for Files {}
