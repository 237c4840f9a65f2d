//! An attached file as one `Load` sees it.

use std::rc::Rc;

use compiler_core::shape::{DataError, FileFormat, LoadOptions};

use crate::{SQLITE_MAGIC, Source, decode_text};

pub type Result<T, E = Box<DataError>> = std::result::Result<T, E>;

/// How far one pass over a file has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    pub file: &'a str,
    pub done: u64,
    pub total: u64,
}

pub type ProgressListener = Rc<dyn Fn(Progress)>;

#[derive(Clone)]
pub struct Input {
    pub name: Rc<str>,
    pub source: Rc<dyn Source>,
    pub options: Rc<LoadOptions>,
    pub progress: Option<ProgressListener>,
}

impl Input {
    pub fn error(&self, message: impl Into<String>) -> DataError {
        DataError::new(&self.name, message)
    }

    pub fn unreadable(&self, error: std::io::Error) -> DataError {
        self.error(format!("the file cannot be read: {error}"))
    }

    pub fn extension(&self) -> String {
        self.name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
    }

    /// By the `format` option, else by the extension, else by how the file starts.
    pub fn format(&self) -> Result<FileFormat> {
        if let Some(format) = self.options.format {
            return Ok(format);
        }
        let head = self.source.head(1024).map_err(|error| self.unreadable(error))?;
        if head.starts_with(SQLITE_MAGIC) {
            return Ok(FileFormat::Sqlite);
        }
        if let Some((_, what, hint)) = OTHER_FORMATS.iter().find(|(magic, ..)| head.starts_with(magic)) {
            return Err(self.error(format!("this is {what}, which `Load` does not read")).hint(*hint).into());
        }
        let by_content = || match decode_text(&head).trim_start().chars().next() {
            Some('<') => FileFormat::Xml,
            Some('{' | '[') => FileFormat::Json,
            _ => FileFormat::Csv,
        };
        Ok(FileFormat::from_extension(&self.extension()).unwrap_or_else(by_content))
    }
}

const OTHER_FORMATS: [(&[u8], &str, &str); 5] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet workbook", "unpack it, or save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "an Excel or Office file", "save the sheet as CSV"),
    (b"\x1F\x8B", "a gzip archive", "unpack it first"),
    (b"PAR1\x15", "a Parquet file", "export it as CSV or JSON Lines"),
    (b"%PDF-", "a PDF document", "export its table as CSV"),
];

/// Text from a file, quoted and cut short for a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}
