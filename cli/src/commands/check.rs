use compiler_core::diagnostic::Diagnostic;

use crate::arguments::Check;
use crate::exit::Exit;
use crate::inputs::Inputs;
use crate::terminal;

pub fn check(arguments: Check) -> Result<(), Exit> {
    let (project, _) = Inputs::new(arguments.paths)?.project()?;
    let diagnostics = project.check();
    if arguments.json {
        let located: Vec<_> = diagnostics.iter().map(|diagnostic| diagnostic.locate(project.sources())).collect();
        let json = serde_json::to_string_pretty(&located).map_err(|error| Exit::Failure.saying(error))?;
        terminal::print(json + "\n")?;
    } else {
        terminal::report(&diagnostics, project.sources());
    }
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Exit::CompileError) } else { Ok(()) }
}
