//! The Xen front end: `syntax` parses, and `check` translates the tree to the core IR as it checks it.

mod check;
pub mod library;
pub mod syntax;
mod types;

pub use check::{check, check_library};
