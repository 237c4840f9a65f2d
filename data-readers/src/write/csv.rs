//! Rows as CSV. A nested value fills its cell as JSON.

use super::grid::Grid;
use super::json;
use crate::scalar::number;
use crate::value::{NodeId, Tree, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Formulas {
    /// Text that a spreadsheet would run gets a leading apostrophe.
    Defused,
    Kept,
}

pub fn write_header(grid: &Grid, formulas: Formulas, out: &mut String) {
    for (index, column) in grid.columns.iter().enumerate() {
        out.push_str(if index == 0 { "" } else { "," });
        write_text(&column.name, formulas, out);
    }
    out.push('\n');
}

pub fn write_row(grid: &Grid, tree: &Tree, row: NodeId, formulas: Formulas, out: &mut String) {
    let start = out.len();
    for (index, cell) in grid.cells(tree, row).into_iter().enumerate() {
        out.push_str(if index == 0 { "" } else { "," });
        let Some(node) = cell else { continue };
        if let Value::Text(range) = tree.value(node) {
            write_text(tree.text(range), formulas, out);
        } else if !tree.write_scalar(node, ' ', out) {
            let mut nested = String::new();
            json::write(tree, node, &mut nested);
            write_text(&nested, formulas, out);
        }
    }
    // Otherwise the row would be a blank line, which readers skip.
    out.push_str(if out.len() == start { "\"\"\n" } else { "\n" });
}

fn write_text(text: &str, formulas: Formulas, out: &mut String) {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let guard = if formulas == Formulas::Defused && is_formula && number::width(text).is_none() { "'" } else { "" };
    // Some spreadsheets split on semicolons and tabs too, where a formula could then start.
    if text.contains([',', '"', '\n', '\r', ';', '\t']) || text.trim() != text {
        out.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        out.extend([guard, text]);
    }
}
