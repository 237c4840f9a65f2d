//! The compiler's phases, with their diagnostics reported.

use compiler_core::backend::Module;
use compiler_core::front_end::Output;
use compiler_core::ir::Program;
use compiler_core::{Options, Project};

use crate::exit::Exit;
use crate::terminal;

/// The program, if the front end found no error in it.
pub fn accepted(project: &Project, output: Output) -> Result<Program, Exit> {
    terminal::report(&output.diagnostics, project.sources());
    output.program.ok_or(Exit::CompileError)
}

pub fn compile(project: &Project, options: Options) -> Result<Module, Exit> {
    project.emit(accepted(project, project.analyse(None))?, options).map_err(|diagnostic| {
        terminal::report(&[*diagnostic], project.sources());
        Exit::CompileError
    })
}
