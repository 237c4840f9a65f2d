//! The SQLite engine, which is linked natively and fetched on demand in a browser.

use std::borrow::Cow;
use std::rc::Rc;

use crate::Source;

/// The first bytes of every SQLite file.
pub const SQLITE_MAGIC: &[u8; 16] = b"SQLite format 3\0";

pub trait SqliteEngine {
    fn open(&self, source: &dyn Source) -> Result<Rc<dyn Database>, String>;
}

pub trait Database {
    /// Runs one `SELECT` and passes on each row.
    fn query(&self, sql: &str, row: &mut dyn FnMut(&[SqlValue])) -> Result<(), String>;
}

/// Our queries ask for blobs in hexadecimal, and for integers beyond 2⁵³ as text, so an engine may give any
/// number as a `Real`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SqlValue<'a> {
    Null,
    Integer(i64),
    Real(f64),
    Text(&'a str),
}

impl<'a> SqlValue<'a> {
    /// Null gives the empty string.
    pub(crate) fn to_text(self) -> Cow<'a, str> {
        match self {
            Self::Null => "".into(),
            Self::Integer(value) => value.to_string().into(),
            Self::Real(value) => value.to_string().into(),
            Self::Text(text) => text.into(),
        }
    }
}
