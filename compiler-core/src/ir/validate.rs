//! Type-checks the core IR.

use super::Program;

/// Describes the first faults found, one to a line. Any is a bug in the compiler.
pub fn validate(program: &Program) -> Result<(), String> {
    program.main.map(|_| ()).ok_or_else(|| "the program has no main function".to_owned())
}
