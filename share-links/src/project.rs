//! What a link or a project file holds.

use serde::{Deserialize, Serialize};

/// A program with its data, and what its author was looking at.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Project {
    /// The name of the file to run.
    #[serde(default)]
    pub main: String,
    /// The open view, such as `results` or `wat`. Readers fall back to their default for a name they do not know.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub view: Option<String>,
    /// The position on the trace's timeline, counted from 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub step: Option<u32>,
    /// An E-LOTOS expression to evaluate in place of `main`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub eval: Option<String>,
    /// `Some(false)` when stream fusion is switched off.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fuse: Option<bool>,
    /// Sources and data files alike. Put sources first: a link that is cut off loses its end.
    pub files: Vec<File>,
}

impl Project {
    /// A project that runs the first of its source files.
    pub fn new(files: Vec<File>) -> Self {
        let mut project = Self { files, ..Self::default() };
        project.settle();
        project
    }

    /// Makes names unique and `main` the name of a file, since other programs write links too.
    pub(crate) fn settle(&mut self) {
        let mut seen = std::collections::BTreeSet::new();
        self.files.retain(|file| seen.insert(file.name.clone()));
        if !seen.contains(&self.main) {
            let first = self.files.iter().find(|file| file.is_source()).or(self.files.first());
            self.main = first.map(|file| file.name.clone()).unwrap_or_default();
        }
    }

    /// Adler-32 of every name and content in turn. Raw deflate has no checksum, so a changed letter could go unnoticed.
    pub(crate) fn checksum(&self) -> u32 {
        let parts = self.files.iter().flat_map(|file| [file.name.as_bytes(), &file.bytes]);
        parts.fold(miniz_oxide::MZ_ADLER32_INIT, miniz_oxide::mz_adler32_oxide)
    }
}

/// A named file. It is stored as `text` when it is UTF-8, and as `base64` otherwise.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "StoredFile", try_from = "StoredFile")]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl File {
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// Whether the name ends in `.xen` or `.elotos`, in any letter case.
    pub fn is_source(&self) -> bool {
        let extension = self.name.rsplit_once('.').map_or("", |(_, extension)| extension);
        extension.eq_ignore_ascii_case("xen") || extension.eq_ignore_ascii_case("elotos")
    }
}

#[derive(Serialize, Deserialize)]
struct StoredFile {
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    base64: Option<String>,
}

impl From<File> for StoredFile {
    fn from(File { name, bytes }: File) -> Self {
        match String::from_utf8(bytes) {
            Ok(text) => Self { name, text: Some(text), base64: None },
            Err(binary) => Self { name, text: None, base64: Some(crate::alphabet::encode(binary.as_bytes())) },
        }
    }
}

impl TryFrom<StoredFile> for File {
    type Error = base64::DecodeError;

    fn try_from(stored: StoredFile) -> Result<Self, Self::Error> {
        let bytes = match (stored.text, stored.base64) {
            (Some(text), _) => text.into_bytes(),
            (None, Some(encoded)) => crate::alphabet::decode(&encoded)?,
            (None, None) => Vec::new(),
        };
        Ok(Self { name: stored.name, bytes })
    }
}
