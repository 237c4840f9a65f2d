//! The engine that native hosts link.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use rusqlite::config::DbConfig;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OpenFlags};

use super::engine::{Database, SqlValue, SqliteEngine};
use crate::Source;

/// These bytes of the header are 2 if the database uses a write-ahead log, and otherwise 1.
const LOG_VERSIONS: Range<usize> = 18..20;

pub struct Linked;

impl SqliteEngine for Linked {
    fn open(&self, source: &dyn Source) -> Result<Rc<dyn Database>, String> {
        let connection = match source.path() {
            Some(path) => on_disk(path, source),
            None => in_memory(source.head(usize::MAX).map_err(|error| error.to_string())?),
        };
        let connection = connection.map_err(|error| error.to_string())?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false).map_err(|error| error.to_string())?;
        Ok(Rc::new(connection))
    }
}

fn on_disk(path: &Path, source: &dyn Source) -> rusqlite::Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX | OpenFlags::SQLITE_OPEN_URI;
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut log = path.clone().into_os_string();
    log.push("-wal");
    // Even a reader would leave a log and its index beside a database that asks for one and has none.
    let lacks_log =
        source.head(LOG_VERSIONS.end).is_ok_and(|head| head.last() == Some(&2)) && !Path::new(&log).exists();
    if !lacks_log {
        return Connection::open_with_flags(path, flags);
    }
    let escaped: Vec<_> = path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}")).collect();
    Connection::open_with_flags(format!("file:{}?immutable=1", escaped.concat()), flags)
}

fn in_memory(mut bytes: Vec<u8>) -> rusqlite::Result<Connection> {
    // A database in memory cannot have a log.
    if let Some(versions) = bytes.get_mut(LOG_VERSIONS) {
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
