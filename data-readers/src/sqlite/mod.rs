//! SQLite: a tuple of tables, each a stream of rows. Files are only ever read.

pub mod engine;
#[cfg(not(target_arch = "wasm32"))]
pub mod native;
mod rows;
mod schema;

use std::rc::Rc;

use compiler_core::shape::{FileFormat, Inferred, LoadPlan, Member, Shape, ShapeTable};
use engine::{Database, SqlValue};
use rows::TableReader;
pub use schema::declared_scalar;

use crate::chunk::{Chunk, RowReader};
use crate::input::{Input, Result};

#[derive(Clone)]
pub struct Connection {
    pub input: Input,
    pub database: Rc<dyn Database>,
}

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

impl Connection {
    fn query(&self, sql: &str, row: &mut dyn FnMut(&[SqlValue])) -> Result<()> {
        self.database.query(sql, row).map_err(|message| self.input.error(format!("SQLite reports: {message}")).into())
    }

    pub fn infer(&self) -> Result<Inferred> {
        let (mut shapes, mut warnings) = (ShapeTable::default(), Vec::new());
        let shape = match &self.input.options.table {
            Some(table) => self.table_shape(&self.table(table)?, &mut shapes, &mut warnings)?,
            None => {
                let member =
                    |table: &String| Ok(Member::labelled(table, self.table_shape(table, &mut shapes, &mut warnings)?));
                let tables = self.tables()?.iter().map(member).collect::<Result<_>>()?;
                shapes.add(Shape::Tuple(tables))
            }
        };
        let plan = LoadPlan { shape, options: (*self.input.options).clone(), spellings: None };
        Ok(Inferred { format: FileFormat::Sqlite, shapes, plan, warnings })
    }

    pub fn open(&self, shapes: &Rc<ShapeTable>, plan: &LoadPlan) -> Result<Box<dyn RowReader>> {
        let tables = self.tables()?;
        let is_stream = matches!(shapes[plan.shape], Shape::Sequence(_));
        if let Some(table) =
            self.input.options.table.as_ref().or(tables.first().filter(|_| is_stream && tables.len() == 1))
        {
            return Ok(Box::new(TableReader::new(self, table, shapes, plan.shape)?));
        }
        let (is_class, content) =
            if let Shape::Class(class) = &shapes[plan.shape] { (true, class.content) } else { (false, plan.shape) };
        let (Shape::Tuple(members) | Shape::All(members)) = &shapes[content] else {
            let error = self.input.error("a database is read as a tuple or a class with a stream for each table");
            return Err(error.hint(format!("or pass `table:` with one of `{}`", tables.join("`, `"))).into());
        };
        let reader =
            |member: &Member| TableReader::new(self, member.label.as_deref().unwrap_or_default(), shapes, member.shape);
        Ok(Box::new(WholeDatabase { is_class, tables: Some(members.iter().map(reader).collect::<Result<_>>()?) }))
    }
}

/// All the tables as one value.
struct WholeDatabase {
    is_class: bool,
    tables: Option<Vec<TableReader>>,
}

impl RowReader for WholeDatabase {
    fn next_row(&mut self, chunk: &mut Chunk) -> Result<bool> {
        let Some(tables) = self.tables.take() else { return Ok(false) };
        if self.is_class {
            chunk.int(1);
        }
        for mut table in tables {
            let (count_at, mut count) = (chunk.reserve_count(), 0);
            while table.next_row(chunk)? {
                count += 1;
            }
            chunk.set_count(count_at, count);
        }
        Ok(true)
    }
}
