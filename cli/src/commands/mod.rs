//! One file for each command.

mod build;
mod check;
mod fmt;
mod link;
mod run;
mod types;

pub use build::build;
pub use check::check;
pub use fmt::fmt;
pub use link::link;
pub use run::run;
pub use types::types;
