//! What the checker asks about attached files.

use std::fmt;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{FileFormat, LoadOptions, LoadPlan, ShapeTable};

/// The attached data files, as far as the checker needs to know them.
pub trait DataFiles {
    fn names(&self) -> Vec<String>;

    /// Reads the whole file to find its type. The checker asks on every keystroke, so answers should be cached.
    fn infer(&self, name: &str, options: &LoadOptions) -> Result<Rc<Inferred>, DataError>;

    /// What a reader would have to guess about the file, judging by its start. For loads with a declared type.
    fn doubts(&self, _name: &str, _options: &LoadOptions) -> Vec<DataError> {
        Vec::new()
    }
}

/// For programs that have no data.
pub struct NoFiles;

impl DataFiles for NoFiles {
    fn names(&self) -> Vec<String> {
        Vec::new()
    }

    fn infer(&self, name: &str, _: &LoadOptions) -> Result<Rc<Inferred>, DataError> {
        Err(DataError::not_attached(name))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inferred {
    pub format: FileFormat,
    pub shapes: ShapeTable,
    pub plan: LoadPlan,
    /// What was ambiguous, each with the option that settles it.
    pub warnings: Vec<DataError>,
}

/// Something wrong or doubtful in a data file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DataError {
    pub file: String,
    pub line: Option<u64>,
    pub message: String,
    pub hint: Option<String>,
}

impl DataError {
    pub fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), line: None, message: message.into(), hint: None }
    }

    pub fn not_attached(file: &str) -> Self {
        Self::new(file, "no file of this name is attached")
    }

    pub fn at(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The place and the message, without the hint.
    pub fn headline(&self) -> String {
        match self.line {
            Some(line) => format!("{}:{line}: {}", self.file, self.message),
            None => format!("{}: {}", self.file, self.message),
        }
    }
}

impl fmt::Display for DataError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.hint.iter().try_for_each(|hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for DataError {}
