//! What a module imports and exports. Built modules are kept, so a change here needs a new [`VERSION`].
//!
//! ```wat
//! (import "liftlab" "call" (func (param $op i32) (param $at i32) (param $length i32) (result i32)))
//! (import "liftlab" "fetch" (func (param $at i32)))
//! (import "liftlab" "math" (func (param $function i32) (param f64 f64) (result f64)))
//! (export "memory" (memory))
//! (export "main" (func (param $stack i32)))
//! (export "more" (func (param $stack i32) (param $show i32)))
//! ```
//!
//! `call` hands the host a request in memory and returns the length of the reply. If that is not zero, the module
//! makes room and calls `fetch`, which copies the reply in. `op` is a [`HostCall`](crate::ir::HostCall) or a
//! [`Report`]. A module imports only what it uses, and exports `more` only if the program has it.
//!
//! `stack` is how many bytes of native stack the program may fill before it continues on heap frames. Any amount
//! gives the same results. A module that cannot grow its memory traps.

/// The version of this interface and of the manifest.
pub const VERSION: u32 = 1;

pub const IMPORT_MODULE: &str = "liftlab";
pub const CALL: &str = "call";
pub const FETCH: &str = "fetch";
pub const MATH: &str = "math";
pub const MEMORY: &str = "memory";
pub const MAIN: &str = "main";
pub const MORE: &str = "more";

/// A `stack` that is safe in the workers of every browser.
pub const BROWSER_STACK: u32 = 300 << 10;
/// A larger `stack` counts as this. The engine's own limit should be twice what is passed, and 256 KiB at least.
pub const MAX_STACK: u32 = 4 << 20;

/// The most heap frames, and the most streams spliced into one another, before a run is ended.
pub const RECURSION_LIMIT: u32 = 5_000_000;
/// The most frames in a stack trace.
pub const STACK_TRACE_LIMIT: u32 = 32;

/// Requests that the back end adds to the program's own. None has a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    /// Comes just before `HostCall::Uncaught`. See [`Manifest::stack`](super::manifest::Manifest::stack).
    Stack = 64,
    /// The recursion limit was reached, and the module traps next.
    /// See [`Manifest::runaway`](super::manifest::Manifest::runaway).
    Runaway = 65,
    /// One event of a trace build. See [`Event::decode`](super::trace::Event::decode).
    Trace = 66,
}

impl Report {
    pub fn from_number(number: u32) -> Option<Self> {
        [Self::Stack, Self::Runaway, Self::Trace].into_iter().find(|&report| report as u32 == number)
    }
}
