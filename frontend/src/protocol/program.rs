//! What every request to the compiler carries, so that the worker keeps no state of its own.

use compiler_core::source::SourceMap;
use serde::{Deserialize, Serialize};
use web_sys::Blob;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Program {
    pub files: Vec<SourceFile>,
    pub main: String,
    /// An expression to evaluate in place of the entry point.
    pub eval: Option<String>,
    pub fuse: bool,
    pub data: Vec<Attachment>,
}

impl Program {
    /// The files in the order in which the compiler numbers them, which spans depend on.
    pub fn files_in_order(&self) -> impl Iterator<Item = &SourceFile> {
        let main = self.files.iter().filter(|file| file.name == self.main);
        main.chain(self.files.iter().filter(|file| file.name != self.main))
    }

    pub fn sources(&self) -> SourceMap {
        let mut sources = SourceMap::default();
        for file in self.files_in_order() {
            sources.add(&file.name, &file.text);
        }
        sources
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
}

/// A data file. Its bytes stay with the browser, and workers read them in slices.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attachment {
    /// Never shared by two different contents: inferred types are cached under it.
    pub id: String,
    pub name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub blob: Blob,
}

impl Attachment {
    pub fn new(name: &str, blob: Blob) -> Self {
        let random = || (js_sys::Math::random() * f64::from(u32::MAX)) as u32;
        Self { id: format!("{:08x}{:08x}{:08x}", random(), random(), random()), name: name.to_owned(), blob }
    }
}

impl PartialEq for Attachment {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.name == other.name
    }
}
