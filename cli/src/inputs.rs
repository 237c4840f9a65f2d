//! The program and the files that the command line names.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use compiler_core::editor::Language;
use compiler_core::{MAX_SOURCE_SIZE, Project};
use data_readers::{Files, Source};

use crate::arguments::Paths;
use crate::exit::Exit;
use crate::source_text::SourceText;

pub struct Inputs {
    pub main: Main,
    pub files: Vec<NamedFile>,
}

pub enum Main {
    File(NamedFile),
    /// Given with `-e`.
    Text(String),
}

pub struct NamedFile {
    /// What `Load` and `import` call it.
    pub name: String,
    /// `-` is standard input.
    pub path: PathBuf,
}

impl Inputs {
    pub fn new(Paths { program, files, text }: Paths) -> Result<Self, Exit> {
        let mut named = program.into_iter().chain(files).map(NamedFile::new);
        let main = text.map(Main::Text).or_else(|| named.next().map(Main::File));
        let main = main.ok_or_else(|| Exit::Usage.saying("no program was given"))?;
        let mut files: Vec<NamedFile> = Vec::new();
        for file in named {
            match files.iter().find(|earlier| earlier.name == file.name) {
                None => files.push(file),
                Some(earlier) if earlier.path == file.path => {}
                Some(earlier) => {
                    let (first, second) = (earlier.path.display(), file.path.display());
                    return Err(Exit::Usage.saying(format!(
                        "{first} and {second} are both called {}; give one another name, as in other-{0}={second}",
                        file.name
                    )));
                }
            }
        }
        Ok(Self { main, files })
    }

    pub fn main_file(&self) -> Option<&NamedFile> {
        match &self.main {
            Main::File(file) => Some(file),
            Main::Text(_) => None,
        }
    }

    pub fn is_elotos(&self) -> bool {
        self.main_file().is_some_and(|file| Language::of(&file.name) == Language::Elotos)
    }

    pub fn data(&self) -> Result<Rc<Files>, Exit> {
        let mut data = Files::new();
        for file in self.files.iter().filter(|file| !file.is_source()) {
            data.attach(&file.name, file.open()?);
        }
        Ok(Rc::new(data))
    }

    /// The project, and the data files that it was given.
    pub fn project(&self) -> Result<(Project, Rc<Files>), Exit> {
        let mut project = match &self.main {
            Main::File(file) if file.has_extension(DATA_EXTENSIONS) => {
                return Err(Exit::Usage.saying(format!(
                    "{} is data, and the program comes first; try: liftlab run -e 'Load(\"{}\")' {0}",
                    file.path.display(),
                    file.name
                )));
            }
            Main::File(file) => Project::new(&file.label(), &file.source()?.text),
            Main::Text(text) => Project::new("<text>", text),
        };
        for file in self.files.iter().filter(|file| file.is_source()) {
            project.add_source(&file.name, &file.source()?.text);
        }
        let data = self.data()?;
        project.attach(data.clone());
        Ok((project, data))
    }
}

const DATA_EXTENSIONS: &[&str] = &["csv", "tsv", "json", "jsonl", "xml", "db", "sqlite"];

impl NamedFile {
    /// Reads `FILE` or `NAME=FILE`. A file that exists wins, since a path may hold `=` too.
    pub fn new(argument: PathBuf) -> Self {
        match argument.to_str().and_then(|text| text.split_once('=')) {
            Some((name, path)) if !name.is_empty() && !argument.exists() => {
                Self { name: name.to_owned(), path: path.into() }
            }
            _ => Self { name: argument.file_name().unwrap_or_default().to_string_lossy().into(), path: argument },
        }
    }

    /// For diagnostics: the path, which an editor can follow, unless the file was renamed.
    pub fn label(&self) -> String {
        if self.path.ends_with(&self.name) { self.path.display().to_string() } else { self.name.clone() }
    }

    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        let extension = Path::new(&self.name).extension().unwrap_or_default();
        extensions.iter().any(|wanted| extension.eq_ignore_ascii_case(wanted))
    }

    pub fn is_source(&self) -> bool {
        self.has_extension(&["xen", "elotos"])
    }

    pub fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    pub fn open(&self) -> Result<Rc<dyn Source>, Exit> {
        if self.is_standard_input() {
            return Ok(Rc::new(self.read(usize::MAX)?));
        }
        data_readers::open_path(&self.path).map_err(|error| Exit::cannot_read(&self.path, error))
    }

    /// At most `limit` bytes.
    pub fn read(&self, limit: usize) -> Result<Vec<u8>, Exit> {
        let read = || {
            let reader: Box<dyn Read> = if self.is_standard_input() {
                Box::new(io::stdin())
            } else {
                Box::new(std::fs::File::open(&self.path)?)
            };
            let mut bytes = Vec::new();
            reader.take(limit as u64).read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        read().map_err(|error| Exit::cannot_read(&self.path, error))
    }

    /// Of a huge file, only enough for the compiler to refuse it.
    pub fn source(&self) -> Result<SourceText, Exit> {
        SourceText::decode(&self.read(4 * MAX_SOURCE_SIZE + 8)?)
            .ok_or_else(|| Exit::Usage.saying(format!("{} is not a text file", self.path.display())))
    }
}
