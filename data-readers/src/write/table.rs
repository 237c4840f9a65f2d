//! Rows as an aligned table, for a terminal.

use unicode_width::UnicodeWidthStr;

use super::grid::{ColumnKind, Grid};
use super::text;
use crate::value::{NodeId, Tree};

/// The widths come from this many rows. Later ones are printed as they come.
const ROWS_MEASURED: usize = 1000;
const NESTED_CELL_BYTES: usize = 80;

#[derive(Default)]
pub struct Table {
    waiting: Vec<Vec<String>>,
    widths: Option<Vec<usize>>,
}

impl Table {
    pub fn write_row(&mut self, grid: &Grid, tree: &Tree, row: NodeId, out: &mut String) {
        let cell = |node: Option<NodeId>| {
            let mut cell = String::new();
            node.into_iter().for_each(|node| text::write(tree, node, NESTED_CELL_BYTES, &mut cell));
            printable(&cell)
        };
        self.waiting.push(grid.cells(tree, row).into_iter().map(cell).collect());
        if self.widths.is_some() || self.waiting.len() == ROWS_MEASURED {
            self.flush(grid, out);
        }
    }

    pub fn flush(&mut self, grid: &Grid, out: &mut String) {
        let widths = self.widths.get_or_insert_with(|| {
            let header: Vec<_> = grid.columns.iter().map(|column| printable(&column.name)).collect();
            let width = |at: usize| self.waiting.iter().chain([&header]).map(|row| row[at].width()).max().unwrap_or(0);
            let widths: Vec<_> = (0..header.len()).map(width).collect();
            self.waiting.splice(..0, [header, widths.iter().map(|&width| "─".repeat(width)).collect()]);
            widths
        });
        for row in self.waiting.drain(..) {
            let start = out.len();
            for ((cell, column), width) in row.iter().zip(&grid.columns).zip(&*widths) {
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                out.extend(if column.kind == ColumnKind::Number {
                    [&padding, cell, "  "]
                } else {
                    [cell, &padding, "  "]
                });
            }
            out.truncate(start + out[start..].trim_end_matches(' ').len());
            out.push('\n');
        }
    }
}

/// Control characters would break the rows, or command the terminal.
fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    text.chars().for_each(|c| if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) });
    shown
}
