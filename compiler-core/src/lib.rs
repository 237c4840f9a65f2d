//! Compiles Xen and E-LOTOS data types to WebAssembly GC. Text goes in, and diagnostics and bytes come out:
//! the crate does no I/O, and runs in a browser as it does natively.
//!
//! ```
//! use compiler_core::{Options, Project};
//!
//! let project = Project::new("squares.xen", "Console.WriteLine(Range(1, 4).{ return it * it; });");
//! let wasm = project.compile(Options::default()).wasm.expect("the program is correct");
//! assert!(wasm.starts_with(b"\0asm"));
//!
//! let project = Project::new("typo.xen", "int count = 1;\nConsole.WriteLine(cuont);");
//! let report = project.check()[0].render(project.sources(), false);
//! assert!(report.contains("typo.xen:2:19") && report.contains("did you mean `count`?"));
//! ```
//!
//! Start at [`Project`]. The crate `liftlab-wasm-runtime` runs the modules, and `liftlab-data-readers` reads the
//! files that programs load. Modules that this documentation leaves out serve those crates, and may change.

#[doc(hidden)]
pub mod backend;
mod components;
pub mod diagnostic;
#[doc(hidden)]
pub mod editor;
#[doc(hidden)]
pub mod elotos;
#[doc(hidden)]
pub mod facts;
#[doc(hidden)]
pub mod front_end;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod optimise;
mod pipeline;
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod shape;
pub mod source;
#[doc(hidden)]
pub mod xen;

pub use pipeline::{Compilation, MAX_SOURCE_SIZE, Options, Project};
