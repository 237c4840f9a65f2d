//! Writing the values that a program sends as XML, JSON, CSV, plain text or a table.

pub mod children;
mod csv;
pub mod grid;
pub mod json;
mod table;
pub mod text;
mod xml;

use std::rc::Rc;

use compiler_core::shape::{Notation, Shape, ShapeId, ShapeTable};
use csv::Formulas;
use grid::Grid;
use serde::{Deserialize, Serialize};
use table::Table;
pub use xml::xml_name;

use crate::value::{Tree, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum OutputFormat {
    /// A line for each row, as the console prints it.
    Text,
    Table,
    Json,
    Csv,
    Xml,
}

/// What `ToXml` and its kin give. `None` if the bytes are no value of the shape.
pub fn render(shapes: &ShapeTable, shape: ShapeId, notation: Notation, mut bytes: &[u8]) -> Option<String> {
    let (mut tree, mut out) = (Tree::new(shapes), String::new());
    tree.read(shape, &mut bytes)?;
    match notation {
        Notation::Xml => xml::write(&tree, 0, None, xml::Style::Literal, &mut out),
        Notation::InnerText => xml::write(&tree, 0, None, xml::Style::InnerText, &mut out),
        Notation::Json => json::write(&tree, 0, &mut out),
        Notation::Csv | Notation::RawCsv => {
            let formulas = if notation == Notation::Csv { Formulas::Defused } else { Formulas::Kept };
            let (row, rows) = match shapes[shape] {
                Shape::Sequence(row) => (row, tree.children(0).collect()),
                _ if tree.value(0) == Value::Empty => (shape, Vec::new()),
                _ => (shape, vec![0]),
            };
            let grid = Grid::new(shapes, row);
            csv::write_header(&grid, formulas, &mut out);
            rows.into_iter().for_each(|row| csv::write_row(&grid, &tree, row, formulas, &mut out));
        }
    }
    Some(out)
}

/// Writes a shown value as a document, row by row.
pub struct RowWriter {
    shapes: Rc<ShapeTable>,
    row: ShapeId,
    is_stream: bool,
    format: OutputFormat,
    grid: Grid,
    table: Table,
    count: u64,
}

impl RowWriter {
    pub fn begin(
        shapes: Rc<ShapeTable>,
        row: ShapeId,
        is_stream: bool,
        format: OutputFormat,
        out: &mut String,
    ) -> Self {
        let grid = Grid::new(&shapes, row);
        // One value makes a table only if it is a flat record.
        let is_flat_record =
            grid.columns.len() > 1 && grid.columns.iter().all(|column| column.kind != grid::ColumnKind::Nested);
        let format =
            if format == OutputFormat::Table && !is_stream && !is_flat_record { OutputFormat::Text } else { format };
        match format {
            OutputFormat::Csv => csv::write_header(&grid, Formulas::Defused, out),
            OutputFormat::Xml if is_stream => out.push_str("<rows>\n"),
            _ => {}
        }
        Self { shapes, row, is_stream, format, grid, table: Table::default(), count: 0 }
    }

    /// Writes the `count` rows that start `bytes`. `None` if they are malformed.
    pub fn rows(&mut self, count: u32, mut bytes: &[u8], out: &mut String) -> Option<()> {
        let mut tree = Tree::new(&self.shapes);
        for _ in 0..count {
            tree.read(self.row, &mut bytes)?;
            match self.format {
                OutputFormat::Table => self.table.write_row(&self.grid, &tree, 0, out),
                OutputFormat::Csv => csv::write_row(&self.grid, &tree, 0, Formulas::Defused, out),
                OutputFormat::Text => text::write(&tree, 0, usize::MAX, out),
                OutputFormat::Xml => {
                    xml::write(&tree, 0, (!is_one_element(&tree)).then_some("row"), xml::Style::Export, out)
                }
                OutputFormat::Json => {
                    out.push_str(if !self.is_stream {
                        ""
                    } else if self.count == 0 {
                        "[\n"
                    } else {
                        ",\n"
                    });
                    json::write(&tree, 0, out);
                }
            }
            if matches!(self.format, OutputFormat::Text | OutputFormat::Xml) {
                out.push('\n');
            }
            self.count += 1;
        }
        Some(())
    }

    pub fn end(mut self, out: &mut String) {
        match self.format {
            OutputFormat::Table => self.table.flush(&self.grid, out),
            OutputFormat::Json if self.is_stream => out.push_str(if self.count == 0 { "[]\n" } else { "\n]\n" }),
            OutputFormat::Json => out.push('\n'),
            OutputFormat::Xml if self.is_stream => out.push_str("</rows>\n"),
            _ => {}
        }
    }
}

/// True of a class value and of an XML literal, which need no element around them.
fn is_one_element(tree: &Tree) -> bool {
    let mut members = tree.members(0);
    match (tree.value(0), members.next(), members.next()) {
        (Value::Object { .. } | Value::Term(_), ..) => true,
        (_, Some(only), None) => {
            only.member.label.is_some() && !matches!(tree.value(only.node), Value::List | Value::Empty)
        }
        _ => false,
    }
}
