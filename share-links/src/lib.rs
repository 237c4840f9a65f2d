//! Liftlab's share links and project files.
//!
//! A link holds a whole project in its fragment, which browsers never send to a server:
//! `#v1/` + base64url(raw deflate(JSON)). A project file holds the same JSON, uncompressed.
//!
//! ```
//! use share_links::{File, Project};
//!
//! let project = Project::new(vec![File::new("main.xen", "Range(1, 3) * 2")]);
//! let link = share_links::to_link("https://example.org/liftlab/", &project)?;
//! assert!(link.starts_with("https://example.org/liftlab/#v1/"));
//! assert_eq!(share_links::from_link(&link)?.project, project);
//! # Ok::<(), share_links::Error>(())
//! ```

mod alphabet;
mod link;
mod project;
mod project_file;
mod salvage;

use std::fmt;

pub use link::{from_link, to_link};
pub use project::{File, Project};
pub use project_file::{from_project_file, to_project_file};

/// The most JSON that a link may inflate to, in bytes.
pub const MAX_INFLATED_BYTES: usize = 16 << 20;

/// The most files that a link may hold. A project file may hold any number.
pub const MAX_FILES: usize = 1000;

/// Chat programs may cut or refuse a link with more characters than this.
pub const CHAT_LINK_LENGTH: usize = 2000;

/// A project that was read, in whole or in part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opened {
    pub project: Project,
    /// Set when `project` is only what could be recovered.
    pub damage: Option<Damage>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    /// The end is missing.
    CutOff,
    /// Something in it was changed.
    Altered,
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::CutOff => "is cut off",
            Self::Altered => "is damaged",
        })
    }
}

/// Why there is no project. The text completes a sentence that starts "This link" or "This file".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    NotAProject,
    NewerVersion(u32),
    TooLarge,
    TooManyFiles,
    Unreadable(Damage),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotAProject => write!(f, "is not a Liftlab project"),
            Self::NewerVersion(version) => write!(f, "has format version {version}, which needs a newer Liftlab"),
            Self::TooLarge => write!(f, "is too large: a link may hold at most {} MB", MAX_INFLATED_BYTES >> 20),
            Self::TooManyFiles => write!(f, "is too large: a link may hold at most {MAX_FILES} files"),
            Self::Unreadable(damage) => write!(f, "{damage}, and nothing in it could be recovered"),
        }
    }
}

impl std::error::Error for Error {}
