//! The attached files, and the reader that each one needs.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use compiler_core::shape::{DataError, DataFiles, FileFormat, Inferred, LoadOptions, LoadPlan, ShapeTable};
use rustc_hash::FxHashMap;

use crate::chunk::{OpenFile, RowReader};
use crate::input::{Input, Progress, ProgressListener, Result};
use crate::sqlite::Connection;
use crate::text::TextReader;
use crate::{Database, Source, SqliteEngine, csv, json, xml};

/// What a running program reads its files through. A host that passes none does not link the readers.
pub trait Loader {
    fn open(&self, name: &str, shapes: &Rc<ShapeTable>, plan: &LoadPlan) -> Result<OpenFile, DataError>;
}

/// The attached files, by name. What is inferred about a file is kept until it is attached again or removed.
#[derive(Default)]
pub struct Files {
    files: BTreeMap<String, File>,
    progress: Option<ProgressListener>,
    sqlite: Option<Rc<dyn SqliteEngine>>,
}

struct File {
    source: Rc<dyn Source>,
    inferred: RefCell<FxHashMap<LoadOptions, Result<Rc<Inferred>, DataError>>>,
    doubts: RefCell<FxHashMap<LoadOptions, Vec<DataError>>>,
    database: RefCell<Option<Rc<dyn Database>>>,
}

impl Files {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn attach(&mut self, name: &str, source: Rc<dyn Source>) {
        let (inferred, doubts, database) = Default::default();
        self.files.insert(name.to_owned(), File { source, inferred, doubts, database });
    }

    pub fn remove(&mut self, name: &str) {
        self.files.remove(name);
    }

    /// Called about once a megabyte.
    pub fn on_progress(&mut self, report: impl Fn(Progress) + 'static) {
        self.progress = Some(Rc::new(report));
    }

    /// Natively, the linked engine is there from the start.
    pub fn set_sqlite_engine(&mut self, engine: Rc<dyn SqliteEngine>) {
        self.sqlite = Some(engine);
        self.files.values_mut().for_each(|file| file.inferred.get_mut().retain(|_, result| result.is_ok()));
    }

    fn file(&self, name: &str) -> Result<&File, DataError> {
        self.files.get(name).ok_or_else(|| DataError::not_attached(name))
    }

    pub(crate) fn input(&self, name: &str, options: &LoadOptions) -> Result<Input, DataError> {
        let source = self.file(name)?.source.clone();
        Ok(Input { name: name.into(), source, options: Rc::new(options.clone()), progress: self.progress.clone() })
    }

    fn connect(&self, input: Input) -> Result<Connection> {
        let engine = self.sqlite.as_deref();
        #[cfg(not(target_arch = "wasm32"))]
        let engine = engine.or(Some(&crate::sqlite::native::Linked));
        let engine = engine.ok_or_else(|| input.error("the SQLite engine is not loaded"))?;
        let mut cached = self.file(&input.name)?.database.borrow_mut();
        let database = match cached.take() {
            Some(database) => database,
            None => engine.open(&*input.source).map_err(|message| input.error(format!("SQLite reports: {message}")))?,
        };
        Ok(Connection { input, database: cached.insert(database).clone() })
    }

    fn infer_afresh(&self, input: Input) -> Result<Inferred> {
        match input.format()? {
            FileFormat::Xml => xml::infer(&input, xml::Purpose::Loading),
            format @ (FileFormat::Json | FileFormat::JsonLines) => json::infer(&input, format),
            format @ (FileFormat::Csv | FileFormat::Tsv) => csv::infer(&input, format),
            FileFormat::Sqlite => self.connect(input)?.infer(),
        }
    }

    pub(crate) fn rows(&self, name: &str, shapes: &Rc<ShapeTable>, plan: &LoadPlan) -> Result<Box<dyn RowReader>> {
        let input = self.input(name, &plan.options)?;
        match input.format()? {
            FileFormat::Xml => xml::open(&input, shapes, plan),
            format @ (FileFormat::Json | FileFormat::JsonLines) => json::open(&input, format, shapes, plan),
            format @ (FileFormat::Csv | FileFormat::Tsv) => csv::open(&input, format, shapes, plan),
            FileFormat::Sqlite => self.connect(input)?.open(shapes, plan),
        }
    }
}

fn doubts(input: &Input) -> Result<Vec<DataError>> {
    match input.format()? {
        FileFormat::Sqlite => Ok(Vec::new()),
        format @ (FileFormat::Csv | FileFormat::Tsv) => csv::doubts(input, format),
        _ => Ok(TextReader::open(input)?.doubt.into_iter().collect()),
    }
}

impl DataFiles for Files {
    fn names(&self) -> Vec<String> {
        self.files.keys().cloned().collect()
    }

    fn infer(&self, name: &str, options: &LoadOptions) -> Result<Rc<Inferred>, DataError> {
        let mut cache = self.file(name)?.inferred.borrow_mut();
        let infer = || self.infer_afresh(self.input(name, options)?).map(Rc::new).map_err(|error| *error);
        cache.entry(options.clone()).or_insert_with(infer).clone()
    }

    fn doubts(&self, name: &str, options: &LoadOptions) -> Vec<DataError> {
        let (Ok(file), Ok(input)) = (self.file(name), self.input(name, options)) else { return Vec::new() };
        // What is plainly wrong is thrown when the program reads the file, where it can be caught.
        let find = || doubts(&Input { progress: None, ..input }).unwrap_or_default();
        file.doubts.borrow_mut().entry(options.clone()).or_insert_with(find).clone()
    }
}

impl Loader for Files {
    fn open(&self, name: &str, shapes: &Rc<ShapeTable>, plan: &LoadPlan) -> Result<OpenFile, DataError> {
        let rows = self.rows(name, shapes, plan).map_err(|error| *error)?;
        Ok(OpenFile::new(rows, self.file(name)?.source.size()))
    }
}
