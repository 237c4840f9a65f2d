//! Reading a table in pages, so that no statement stays open between calls.

use std::collections::VecDeque;
use std::rc::Rc;

use compiler_core::shape::{Scalar, Shape, ShapeId, ShapeTable};

use super::engine::SqlValue;
use super::schema::exact;
use super::{Connection, identifier, literal};
use crate::chunk::{Chunk, RowReader};
use crate::columns::{self, Step};
use crate::input::Result;
use crate::scalar;

const PAGE_ROWS: usize = 4096;

enum Cell {
    Plain(SqlValue<'static>),
    Text(std::ops::Range<usize>),
}

pub struct TableReader {
    connection: Connection,
    shapes: Rc<ShapeTable>,
    table: String,
    names: Vec<String>,
    steps: Vec<Step>,
    /// The hidden key that pages follow. A table without one is read as a single page.
    rowid: Option<&'static str>,
    last_rowid: Option<String>,
    has_more_pages: bool,
    cells: VecDeque<Cell>,
    text: String,
    rows_in_page: usize,
    rows_read: u64,
}

impl TableReader {
    pub fn new(connection: &Connection, table: &str, shapes: &Rc<ShapeTable>, shape: ShapeId) -> Result<Self> {
        let input = &connection.input;
        let table = connection.table(table)?;
        let names: Vec<_> = connection.columns(&table)?.into_iter().map(|column| column.name).collect();
        let row = columns::row_shape(input, shapes, shape)?;
        let steps =
            columns::steps(shapes, row, &names, |message| input.error(format!("in table `{table}`, {message}")))?;
        let is_free = |alias: &&str| !names.iter().any(|name| name.eq_ignore_ascii_case(alias));
        let exists = |alias: &&str| {
            connection.query(&format!("SELECT {alias} FROM {} LIMIT 0", identifier(&table)), &mut |_| {}).is_ok()
        };
        // Some builds of SQLite give a view a rowid that is always null.
        let is_view = connection.views()?.contains(&table);
        let rowid = ["_rowid_", "rowid", "oid"].into_iter().find(is_free).filter(|alias| !is_view && exists(alias));
        Ok(Self {
            connection: connection.clone(),
            shapes: shapes.clone(),
            table,
            names,
            steps,
            rowid,
            last_rowid: None,
            has_more_pages: true,
            cells: VecDeque::new(),
            text: String::new(),
            rows_in_page: 0,
            rows_read: 0,
        })
    }

    fn read_page(&mut self) -> Result<()> {
        let mut sql = format!("SELECT CAST({} AS TEXT)", self.rowid.unwrap_or("0"));
        for step in &self.steps {
            if let Step::Cell { column, .. } = *step {
                sql += &format!(", {}", exact(&self.names[column]));
            }
        }
        sql += &format!(" FROM {} NOT INDEXED", identifier(&self.table));
        if let Some(rowid) = self.rowid {
            let after =
                self.last_rowid.as_deref().map(|last| format!("WHERE {rowid} > CAST({} AS INTEGER)", literal(last)));
            sql += &format!(" {} ORDER BY {rowid} LIMIT {PAGE_ROWS}", after.unwrap_or_default());
        }
        self.text.clear();
        self.connection.query(&sql, &mut |row| {
            row[0].to_text().as_ref().clone_into(self.last_rowid.get_or_insert_default());
            self.cells.extend(row[1..].iter().map(|&value| match value {
                SqlValue::Null => Cell::Plain(SqlValue::Null),
                SqlValue::Integer(value) => Cell::Plain(SqlValue::Integer(value)),
                SqlValue::Real(value) => Cell::Plain(SqlValue::Real(value)),
                SqlValue::Text(text) => {
                    self.text.push_str(text);
                    Cell::Text(self.text.len() - text.len()..self.text.len())
                }
            }));
            self.rows_in_page += 1;
        })?;
        self.has_more_pages = self.rowid.is_some() && self.rows_in_page == PAGE_ROWS;
        Ok(())
    }

    fn put(&self, chunk: &mut Chunk, shape: ShapeId, value: SqlValue) -> Option<()> {
        match (&self.shapes[shape], value) {
            (Shape::Maybe(_), SqlValue::Null) => chunk.int(0),
            (Shape::Maybe(inner), _) => {
                chunk.int(1);
                self.put(chunk, *inner, value)?;
            }
            (Shape::Scalar(Scalar::String), SqlValue::Null) => chunk.null_string(),
            (Shape::Scalar(Scalar::Long), SqlValue::Integer(value)) => chunk.long(value),
            (Shape::Scalar(Scalar::Double), SqlValue::Real(value)) => chunk.double(value),
            _ => scalar::put_text(
                chunk,
                &self.shapes,
                shape,
                &value.to_text(),
                self.connection.input.options.spelling(),
            )?,
        }
        Some(())
    }
}

impl RowReader for TableReader {
    fn next_row(&mut self, chunk: &mut Chunk) -> Result<bool> {
        if self.rows_in_page == 0 && self.has_more_pages {
            self.read_page()?;
        }
        if self.rows_in_page == 0 {
            return Ok(false);
        }
        self.rows_in_page -= 1;
        self.rows_read += 1;
        for &step in &self.steps {
            let Step::Cell { column, shape } = step else {
                chunk.int(1);
                continue;
            };
            let value = match self.cells.pop_front() {
                Some(Cell::Text(range)) => SqlValue::Text(&self.text[range]),
                Some(Cell::Plain(value)) => value,
                None => SqlValue::Null,
            };
            if self.put(chunk, shape, value).is_none() {
                let place = format!("in `{}.{}`, row {}", self.table, self.names[column], self.rows_read);
                return Err(scalar::mismatch(
                    self.connection.input.error(""),
                    &self.shapes,
                    shape,
                    &value.to_text(),
                    &place,
                ));
            }
        }
        Ok(true)
    }
}
