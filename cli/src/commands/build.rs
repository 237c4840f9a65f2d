use std::path::{Path, PathBuf};

use compiler_core::backend::graph;
use compiler_core::{Options, ir};

use crate::arguments::{Build, Emit};
use crate::compile::{accepted, compile};
use crate::exit::Exit;
use crate::inputs::Inputs;
use crate::terminal;

pub fn build(arguments: Build) -> Result<(), Exit> {
    let inputs = Inputs::new(arguments.paths)?;
    let path = arguments.output.unwrap_or_else(|| default_output(&inputs, arguments.emit));
    if let Ok(target) = path.canonicalize()
        && inputs.main_file().into_iter().chain(&inputs.files).any(|f| f.path.canonicalize().is_ok_and(|p| p == target))
    {
        return Err(Exit::Usage.saying(format!("the output would overwrite the input {}", path.display())));
    }

    let (project, _) = inputs.project()?;
    let bytes = match arguments.emit {
        Emit::Wasm => compile(&project, Options::default())?.bytes,
        Emit::Wat => compile(&project, Options::default())?.wat().to_string().into(),
        Emit::Core => ir::print(&accepted(&project, project.analyse(None))?).text.into(),
        Emit::Machines => {
            // The optimiser would fuse most of the machines away.
            let module = compile(&project, Options { optimise: false, ..Options::default() })?;
            graph::print(&module.machines, project.sources()).into()
        }
    };
    if path == Path::new("-") {
        terminal::print(bytes)
    } else {
        std::fs::write(&path, bytes).map_err(|error| Exit::cannot_write(&path, error))
    }
}

fn default_output(inputs: &Inputs, emit: Emit) -> PathBuf {
    match inputs.main_file() {
        _ if emit != Emit::Wasm => "-".into(),
        Some(file) if !file.is_standard_input() => file.path.with_extension("wasm"),
        _ => "main.wasm".into(),
    }
}
