//! The engine that native hosts link.

use std::rc::Rc;

use rusqlite::config::DbConfig;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OpenFlags};

use super::engine::{Database, SqlValue, SqliteEngine};
use crate::Source;

pub struct Linked;

impl SqliteEngine for Linked {
    fn open(&self, source: &dyn Source) -> Result<Rc<dyn Database>, String> {
        let connection = match source.path() {
            Some(path) => {
                Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX)
            }
            None => in_memory(source.head(usize::MAX).map_err(|error| error.to_string())?),
        };
        let connection = connection.map_err(|error| error.to_string())?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false).map_err(|error| error.to_string())?;
        Ok(Rc::new(connection))
    }
}

fn in_memory(mut bytes: Vec<u8>) -> rusqlite::Result<Connection> {
    // These two bytes ask for a write-ahead log, which a database in memory cannot have.
    if let Some(versions) = bytes.get_mut(18..20) {
        versions.fill(1);
    }
    let mut connection = Connection::open_in_memory()?;
    connection.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true)?;
    Ok(connection)
}

impl Database for Connection {
    fn query(&self, sql: &str, visit: &mut dyn FnMut(&[SqlValue])) -> Result<(), String> {
        let mut run = || -> rusqlite::Result<()> {
            let mut statement = self.prepare(sql)?;
            let width = statement.column_count();
            let mut rows = statement.query([])?;
            while let Some(row) = rows.next()? {
                let value = |column| {
                    Ok(match row.get_ref(column)? {
                        ValueRef::Null => SqlValue::Null,
                        ValueRef::Integer(value) => SqlValue::Integer(value),
                        ValueRef::Real(value) => SqlValue::Real(value),
                        text => SqlValue::Text(text.as_str()?),
                    })
                };
                visit(&(0..width).map(value).collect::<rusqlite::Result<Vec<_>>>()?);
            }
            Ok(())
        };
        run().map_err(|error| error.to_string())
    }
}
