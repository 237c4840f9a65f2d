//! What the user is working on: everything that a link or a draft holds.

use compiler_core::editor::Language;
use liftlab_frontend::protocol::{Attachment, Program, SourceFile};

#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    /// Never empty once opened.
    pub files: Vec<SourceFile>,
    /// The file that Run starts from.
    pub main: String,
    pub data: Vec<Attachment>,
    pub view: View,
    /// The position in the timeline, from 0.
    pub step: Option<u32>,
    /// The text of the E-LOTOS expression box.
    pub eval: String,
    pub fuse: bool,
}

impl Default for Project {
    fn default() -> Self {
        Self {
            files: vec![SourceFile { name: "main.xen".to_owned(), text: String::new() }],
            main: "main.xen".to_owned(),
            data: Vec::new(),
            view: View::Results,
            step: None,
            eval: String::new(),
            fuse: true,
        }
    }
}

impl Project {
    pub fn file(&self, name: &str) -> Option<&SourceFile> {
        self.files.iter().find(|file| file.name == name)
    }

    pub fn data_index(&self, name: &str) -> Option<usize> {
        self.data.iter().position(|file| file.name == name)
    }

    pub fn program(&self) -> Program {
        let Self { files, main, data, fuse, .. } = self.clone();
        Program { files, main, eval: None, fuse, data }
    }

    /// `name`, or `name` with a number, so that no source or data file has it yet.
    pub fn unused_name(&self, name: &str) -> String {
        let is_free = |name: &String| self.file(name).is_none() && self.data_index(name).is_none();
        let (stem, extension) = name.split_at(stem(name).len());
        let numbered = (2..).map(|number: u32| format!("{stem}{number}{extension}"));
        std::iter::once(name.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    /// Adds a file as the editor will hold it, and gives the name that it got.
    pub fn add_file(&mut self, file: &SourceFile) -> String {
        let name = self.unused_name(&file.name);
        let text = file.text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        self.files.push(SourceFile { name: name.clone(), text });
        name
    }

    /// Puts a deleted file back in its place, and gives the name that it got.
    pub fn restore_file(&mut self, file: SourceFile, index: usize) -> String {
        let name = self.unused_name(&file.name);
        self.files.insert(index.min(self.files.len()), SourceFile { name: name.clone(), ..file });
        name
    }

    /// Puts a data file back under the name that programs load it by. Gives the new name of any file that had taken it.
    pub fn restore_data(&mut self, file: Attachment, index: usize) -> Option<String> {
        let renamed = self.data_index(&file.name).map(|newer| {
            let name = self.unused_name(&file.name);
            self.data[newer] = Attachment::new(&name, self.data[newer].blob.clone());
            name
        });
        self.data.insert(index.min(self.data.len()), file);
        renamed
    }

    /// Repairs what a draft or a link written by hand may lack: a file, distinct names, an entry point.
    pub fn normalised(mut self) -> Self {
        let data = std::mem::take(&mut self.data);
        let files = std::mem::take(&mut self.files);
        for file in if files.is_empty() { Self::default().files } else { files } {
            self.add_file(&file);
        }
        if self.file(&self.main).is_none() {
            self.main = self.files[0].name.clone();
        }
        for file in data {
            let name = self.unused_name(&file.name);
            self.data.push(Attachment { name, ..file });
        }
        self
    }
}

pub fn is_elotos(file_name: &str) -> bool {
    Language::of(file_name) == Language::Elotos
}

pub fn is_source(file_name: &str) -> bool {
    is_elotos(file_name) || file_name.to_ascii_lowercase().ends_with(".xen")
}

/// The name without its extension.
pub fn stem(file_name: &str) -> &str {
    file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem)
}

/// What the pane beside the editor shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Results,
    Data,
    Lifting,
    Core,
    Wat,
    Machines,
    Trace,
}

impl View {
    pub const ALL: [Self; 7] =
        [Self::Results, Self::Data, Self::Lifting, Self::Core, Self::Wat, Self::Machines, Self::Trace];

    /// Links and snippets store this name, so it never changes.
    pub fn id(self) -> &'static str {
        match self {
            Self::Results => "results",
            Self::Data => "data",
            Self::Lifting => "lifting",
            Self::Core => "core",
            Self::Wat => "wat",
            Self::Machines => "machines",
            Self::Trace => "trace",
        }
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|view| view.id() == id)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Results => "Results",
            Self::Data => "Data",
            Self::Lifting => "Lifting",
            Self::Core => "Core IR",
            Self::Wat => "WAT",
            Self::Machines => "Machines",
            Self::Trace => "Timeline",
        }
    }
}
