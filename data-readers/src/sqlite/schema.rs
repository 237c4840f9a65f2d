//! The types of a database's tables. SQLite lets any column hold anything, so the schema is checked against the data.

use compiler_core::shape::{DataError, Member, Scalar, Shape, ShapeId, ShapeTable};

use super::engine::SqlValue;
use super::{Connection, identifier, literal};
use crate::input::Result;
use crate::scalar::date;

/// A view has no key to page by, so it is held whole, and a recursive one may have no end.
const VIEW_ROWS: usize = 1_000_000;

pub struct Column {
    pub name: String,
    declared: String,
    is_required: bool,
}

/// By SQLite's own rules of affinity, and the usual names for truth values and dates. `None` leaves it to the data.
pub fn declared_scalar(declared: &str) -> Option<Scalar> {
    let declared = declared.to_ascii_uppercase();
    let has = |words: &[&str]| words.iter().any(|word| declared.contains(word));
    Some(match () {
        _ if has(&["POINT", "INTERVAL", "CHAR", "CLOB", "TEXT", "BLOB"]) => Scalar::String,
        _ if has(&["BOOL"]) => Scalar::Bool,
        _ if has(&["INT", "SERIAL"]) => Scalar::Long,
        _ if has(&["DATE", "TIMESTAMP"]) => Scalar::DateTime,
        _ if has(&["REAL", "FLOA", "DOUB", "DEC", "NUM", "MONEY"]) => Scalar::Double,
        _ => return None,
    })
}

impl Connection {
    /// Virtual tables and views run code that the file chooses, so they are not among these.
    pub fn tables(&self) -> Result<Vec<String>> {
        self.names("type = 'table' AND rootpage > 0 AND name NOT GLOB 'sqlite_*'")
    }

    pub fn views(&self) -> Result<Vec<String>> {
        self.names("type = 'view'")
    }

    fn names(&self, condition: &str) -> Result<Vec<String>> {
        let sql = format!("SELECT name FROM sqlite_master WHERE {condition}");
        let mut names = Vec::new();
        self.query(&sql, &mut |row| names.push(row[0].to_text().into_owned()))?;
        Ok(names)
    }

    /// The table or view that a program names. Names match as they do in SQL, whatever their case.
    pub fn table(&self, name: &str) -> Result<String> {
        let (tables, views) = (self.tables()?, self.views()?);
        let find = |names: &[String]| names.iter().find(|other| other.eq_ignore_ascii_case(name)).cloned();
        if let Some(view) = find(&views) {
            return self.check_length(&view).map(|()| view);
        }
        find(&tables).ok_or_else(|| {
            let mut hint = format!("the tables are `{}`", tables.join("`, `"));
            if !views.is_empty() {
                hint += &format!(", and the views `{}`", views.join("`, `"));
            }
            self.input.error(format!("there is no table `{name}`")).hint(hint).into()
        })
    }

    fn check_length(&self, view: &str) -> Result<()> {
        let mut is_too_long = false;
        self.query(&format!("SELECT 1 FROM {} LIMIT 1 OFFSET {VIEW_ROWS}", identifier(view)), &mut |_| {
            is_too_long = true
        })?;
        if is_too_long {
            let error = self.input.error(format!("the view `{view}` has more than the limit of {VIEW_ROWS} rows"));
            return Err(error.hint("query its tables instead, which may be of any length").into());
        }
        Ok(())
    }

    pub fn columns(&self, table: &str) -> Result<Vec<Column>> {
        let sql = format!("SELECT name, type, \"notnull\" OR pk > 0 FROM pragma_table_xinfo({})", literal(table));
        let mut columns = Vec::new();
        self.query(&sql, &mut |row| {
            columns.push(Column {
                name: row[0].to_text().into(),
                declared: row[1].to_text().into(),
                is_required: row[2].to_text() == "1",
            });
        })?;
        Ok(columns)
    }

    pub fn table_shape(&self, table: &str, shapes: &mut ShapeTable, warnings: &mut Vec<DataError>) -> Result<ShapeId> {
        let columns = self.columns(table)?;
        let mut members = Vec::new();
        for (column, kinds) in columns.iter().zip(self.kinds(table, &columns)?) {
            let declared = declared_scalar(&column.declared);
            let holds_only = |allowed: u32| kinds & !(allowed | NULL) == 0;
            let scalar = match declared {
                Some(Scalar::Bool) if holds_only(BIT) => Scalar::Bool,
                Some(Scalar::DateTime) if holds_only(TEXT) && self.holds_dates(table, &column.name)? => {
                    Scalar::DateTime
                }
                Some(Scalar::Double) if holds_only(BIT | INTEGER | REAL) => Scalar::Double,
                Some(Scalar::String) | None if holds_only(0) => Scalar::String,
                _ if holds_only(BIT | INTEGER | HUGE) => Scalar::Long,
                _ if holds_only(BIT | INTEGER | REAL) => Scalar::Double,
                _ => Scalar::String,
            };
            if scalar == Scalar::String && declared.is_some_and(|declared| declared != scalar) {
                let message = format!(
                    "`{table}.{}` is read as text, because it holds values that are not {}",
                    column.name, column.declared
                );
                warnings.push(self.input.error(message));
            }
            let value = shapes.scalar(scalar);
            let is_optional = !column.is_required || kinds & NULL != 0;
            members.push(Member::labelled(
                &column.name,
                if is_optional { shapes.add(Shape::Maybe(value)) } else { value },
            ));
        }
        let row = shapes.add(Shape::Tuple(members));
        Ok(shapes.add(Shape::Sequence(row)))
    }

    /// For each column, the set of the kinds of value that it holds.
    fn kinds(&self, table: &str, columns: &[Column]) -> Result<Vec<u32>> {
        let kind = |column: &Column| {
            let name = identifier(&column.name);
            format!(
                "total(DISTINCT CASE typeof({name}) WHEN 'null' THEN {NULL} WHEN 'real' THEN {REAL} WHEN 'integer' THEN \
                 CASE WHEN {name} IN (0, 1) THEN {BIT} WHEN {name} {EXACT} THEN {INTEGER} ELSE {HUGE} END ELSE {TEXT} END)"
            )
        };
        let sql =
            format!("SELECT {} FROM {}", columns.iter().map(kind).collect::<Vec<_>>().join(", "), identifier(table));
        let mut kinds = Vec::new();
        self.query(&sql, &mut |row| kinds.extend(row.iter().map(|sum| sum.to_text().parse().unwrap_or(TEXT))))?;
        Ok(kinds)
    }

    fn holds_dates(&self, table: &str, column: &str) -> Result<bool> {
        let mut all_dates = true;
        self.query(&format!("SELECT {} FROM {}", exact(column), identifier(table)), &mut |row| {
            if let SqlValue::Text(text) = row[0] {
                all_dates &= date::parse(text).is_some_and(|date| date.is_iso && date.zone.unwrap_or(0) == 0);
            }
        })?;
        Ok(all_dates)
    }
}

const NULL: u32 = 1;
const BIT: u32 = 2;
const INTEGER: u32 = 4;
/// An integer that a double cannot hold.
const HUGE: u32 = 8;
const REAL: u32 = 16;
const TEXT: u32 = 32;

const EXACT: &str = "BETWEEN -9007199254740992 AND 9007199254740992";

/// SQL for a column's value in a form that any engine passes on unharmed.
pub fn exact(column: &str) -> String {
    let name = identifier(column);
    format!(
        "CASE typeof({name}) WHEN 'blob' THEN hex({name}) \
         WHEN 'integer' THEN CASE WHEN {name} {EXACT} THEN {name} ELSE CAST({name} AS TEXT) END ELSE {name} END"
    )
}
