//! A file that has left the project, with what it takes to put it back.

use liftlab_frontend::protocol::{Attachment, SourceFile};

#[derive(Clone, PartialEq)]
pub enum Removal {
    Source { file: SourceFile, index: usize, was_main: bool },
    Data { file: Attachment, index: usize, was_replaced: bool },
}

impl Removal {
    pub fn sentence(&self) -> String {
        match self {
            Self::Source { file, .. } => format!("Deleted {}.", file.name),
            Self::Data { file, was_replaced: false, .. } => format!("Removed {}.", file.name),
            Self::Data { file, was_replaced: true, .. } => format!("Replaced {}.", file.name),
        }
    }
}
