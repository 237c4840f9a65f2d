//! Nothing crashes or silently goes wrong. These are quick by default; `docs/testing.md` has the long runs.

mod diagnostics;
mod mutations;
mod prefixes;
mod random;
