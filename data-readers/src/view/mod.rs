//! A shown value as a page needs it: cells, sort orders, trees and downloads.

mod outline;

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use compiler_core::shape::calendar::UNIX_EPOCH;
use compiler_core::shape::{Shape, ShapeId, ShapeTable};
pub use outline::{OutlineKind, OutlineNode};
use serde::{Deserialize, Serialize};

use crate::declare::type_name;
use crate::value::{NodeId, Tree, Value};
use crate::write::grid::{Column, Grid};
use crate::write::{OutputFormat, RowWriter, text};

const NESTED_CELL_BYTES: usize = 200;

/// A shown value, kept as the compact bytes that the program sent. Rows are decoded when they are asked for.
#[derive(Clone, Serialize, Deserialize)]
pub struct Shown {
    shapes: Rc<ShapeTable>,
    row: ShapeId,
    is_stream: bool,
    bytes: Vec<u8>,
    /// Where each row starts.
    starts: Vec<usize>,
    #[serde(skip)]
    grid: OnceCell<Rc<Grid>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// `None` when the cell is empty. A nested value is cut short.
    pub text: Option<String>,
    /// For charts. A date counts milliseconds since 1970.
    pub number: Option<f64>,
}

/// In the order of the variants, and then by value.
#[derive(PartialEq, PartialOrd)]
enum SortKey {
    Empty,
    /// The integer tells apart those that are one as doubles.
    Number(f64, i64),
    Text(Box<str>),
}

impl Shown {
    pub fn new(shapes: Rc<ShapeTable>, row: ShapeId, is_stream: bool) -> Self {
        Self { shapes, row, is_stream, bytes: Vec::new(), starts: Vec::new(), grid: OnceCell::new() }
    }

    /// Appends `count` rows, as a program sends them.
    pub fn push(&mut self, count: u32, bytes: &[u8]) {
        let (mut tree, mut rest) = (Tree::new(&self.shapes), bytes);
        for _ in 0..count {
            let start = self.bytes.len() + bytes.len() - rest.len();
            if tree.read(self.row, &mut rest).is_none() {
                break;
            }
            self.starts.push(start);
        }
        self.bytes.extend_from_slice(bytes);
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn is_stream(&self) -> bool {
        self.is_stream
    }

    /// Whether the rows are E-LOTOS terms, which are best drawn as trees.
    pub fn is_term(&self) -> bool {
        matches!(self.shapes[self.row], Shape::Term(_))
    }

    pub fn type_name(&self) -> String {
        let row = type_name(&self.shapes, self.row);
        if self.is_stream { format!("sequence<{row}>") } else { row }
    }

    /// A row that is no tuple or class has one column, `value`.
    pub fn columns(&self) -> Vec<Column> {
        self.grid().columns.clone()
    }

    /// Nothing if there is no such row.
    pub fn cells(&self, row: usize) -> Vec<Cell> {
        let mut tree = Tree::new(&self.shapes);
        let nodes = self.read(row, &mut tree).map(|()| self.grid().cells(&tree, 0)).unwrap_or_default();
        let cell = |node: Option<NodeId>| Cell {
            text: node.map(|node| cell_text(&tree, node)),
            number: node.and_then(|node| number(tree.value(node))),
        };
        nodes.into_iter().map(cell).collect()
    }

    /// The row numbers in the order of a column: stable, with empty cells first when ascending.
    pub fn sorted(&self, column: usize, descending: bool) -> Vec<u32> {
        let mut tree = Tree::new(&self.shapes);
        let mut key = |row| {
            self.read(row, &mut tree)?;
            let node = (*self.grid().cells(&tree, 0).get(column)?)?;
            Some(match (tree.value(node), number(tree.value(node))) {
                (Value::Integer(exact) | Value::Date(exact), Some(number)) => SortKey::Number(number, exact),
                (_, Some(number)) if number.is_nan() => SortKey::Empty,
                (_, Some(number)) => SortKey::Number(number, number as i64),
                _ => SortKey::Text(cell_text(&tree, node).into()),
            })
        };
        let mut rows: Vec<_> = (0..self.len()).map(|row| (key(row).unwrap_or(SortKey::Empty), row as u32)).collect();
        rows.sort_by(|(a, _), (b, _)| {
            if descending { b.partial_cmp(a) } else { a.partial_cmp(b) }.unwrap_or(Ordering::Equal)
        });
        rows.into_iter().map(|(_, row)| row).collect()
    }

    pub fn outline(&self, row: usize) -> Vec<OutlineNode> {
        let mut tree = Tree::new(&self.shapes);
        self.read(row, &mut tree).map(|()| outline::outline(&tree)).unwrap_or_default()
    }

    /// All rows as the text of a file, in the given order or else their own.
    pub fn export(&self, format: OutputFormat, order: Option<&[u32]>) -> String {
        let mut out = String::new();
        let mut writer = RowWriter::begin(self.shapes.clone(), self.row, self.is_stream, format, &mut out);
        match order {
            None => _ = writer.rows(self.len() as u32, &self.bytes, &mut out),
            Some(order) => {
                for &start in order.iter().filter_map(|&row| self.starts.get(row as usize)) {
                    writer.rows(1, &self.bytes[start..], &mut out);
                }
            }
        }
        writer.end(&mut out);
        out
    }

    fn grid(&self) -> &Grid {
        self.grid.get_or_init(|| Rc::new(Grid::new(&self.shapes, self.row)))
    }

    fn read(&self, row: usize, tree: &mut Tree) -> Option<()> {
        tree.read(self.row, &mut self.bytes.get(*self.starts.get(row)?..)?)
    }
}

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} rows of {}", self.len(), self.type_name())
    }
}

fn cell_text(tree: &Tree, node: NodeId) -> String {
    let mut cell = String::new();
    text::write(tree, node, NESTED_CELL_BYTES, &mut cell);
    cell
}

fn number(value: Value) -> Option<f64> {
    match value {
        Value::Integer(value) => Some(value as f64),
        Value::Float(value) => Some(value.into()),
        Value::Double(value) => Some(value),
        Value::Date(ticks) => Some(ticks.saturating_sub(UNIX_EPOCH) as f64 / 10_000.0),
        _ => None,
    }
}
