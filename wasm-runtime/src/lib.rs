//! What a module compiled by Liftlab imports, written once, with a thin host for Wasmtime and one for browsers.
//!
//! ```
//! use std::{cell::RefCell, rc::Rc};
//!
//! use compiler_core::{Options, Project};
//! use data_readers::{Files, OutputFormat};
//! use wasm_runtime::{Limits, Session, native};
//!
//! let wasm = Project::new("main.xen", "Console.WriteLine(6 * 7);").compile(Options::default()).wasm.unwrap();
//! let output = Rc::new(RefCell::new(String::new()));
//! let session = Session::new(output.clone(), Rc::new(Files::new()), OutputFormat::Text, Limits::default());
//! native::run(&wasm, session).unwrap();
//! assert_eq!(*output.borrow(), "42\n");
//! ```

#[cfg(target_arch = "wasm32")]
pub mod browser;
mod console;
pub mod data;
mod failure;
mod format;
mod imports;
mod limits;
mod math;
#[cfg(not(target_arch = "wasm32"))]
pub mod native;
mod session;
mod unicode;
mod wire;

#[cfg(target_arch = "wasm32")]
use browser as host;
use console::Console;
pub use console::Output;
pub use failure::{Failure, FailureKind, Frame};
pub use limits::Limits;
#[cfg(not(target_arch = "wasm32"))]
use native as host;
pub use session::Session;
