//! Infers types for, reads and writes XML, JSON, JSON Lines, CSV, TSV and SQLite.
//!
//! Readers turn a file into the bytes that [`compiler_core::shape`] describes, and writers turn such bytes into text.
//!
//! ```
//! use std::rc::Rc;
//! use data_readers::{Files, OutputFormat};
//!
//! let mut files = Files::new();
//! files.attach("rain.csv", Rc::new(b"town;mm\nOslo;1,5\n".to_vec()));
//! let description = files.describe("rain.csv", 10)?;
//! assert_eq!(description.preview.type_name(), "sequence<struct{string town; double mm;}>");
//! assert_eq!(description.preview.export(OutputFormat::Csv, None), "town,mm\nOslo,1.5\n");
//! # Ok::<(), compiler_core::shape::DataError>(())
//! ```

mod chunk;
mod columns;
mod csv;
mod declare;
mod describe;
mod files;
mod input;
mod json;
mod limits;
mod scalar;
mod scan;
mod source;
mod sqlite;
mod text;
mod tiering;
mod value;
mod view;
mod write;
mod xml;

pub use chunk::OpenFile;
pub use describe::Description;
pub use files::{Files, Loader};
pub use input::Progress;
pub use source::Source;
#[cfg(not(target_arch = "wasm32"))]
pub use source::open_path;
pub use sqlite::engine::{Database, SQLITE_MAGIC, SqlValue, SqliteEngine};
pub use text::decode_text;
pub use view::{Cell, OutlineKind, OutlineNode, Shown};
pub use write::grid::{Column, ColumnKind};
pub use write::{OutputFormat, RowWriter, render};
