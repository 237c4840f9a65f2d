use std::io::{self, IsTerminal};

use compiler_core::Options;
use data_readers::OutputFormat;
use wasm_runtime::{Limits, Session, native};

use crate::arguments::{Engine, Format, Run};
use crate::compile::{accepted, compile};
use crate::exit::Exit;
use crate::inputs::Inputs;
use crate::terminal::PromptOutput;

pub fn run(arguments: Run) -> Result<(), Exit> {
    let (format, limits) = (output_format(arguments.format), limits(&arguments));
    let session = |data| Session::new(PromptOutput::start(), data, format, limits);
    let inputs = Inputs::new(arguments.paths)?;
    if arguments.eval.is_some() && !inputs.is_elotos() {
        return Err(Exit::Usage.saying("--eval needs an .elotos program; to run Xen text, use -e"));
    }

    if let Some(module) = inputs.main_file().filter(|file| file.has_extension(&["wasm"])) {
        if arguments.engine == Engine::Reference {
            return Err(Exit::Usage.saying("the reference engine needs a program's source, not a built module"));
        }
        let ending = native::run(&module.read(usize::MAX)?, session(inputs.data()?));
        return ending.map_err(|failure| Exit::failed(failure, None));
    }

    let (mut project, data) = inputs.project()?;
    if let Some(expression) = &arguments.eval {
        project.set_eval(expression);
    }
    let ending = match arguments.engine {
        Engine::Wasm => native::run(&compile(&project, Options::default())?.bytes, session(data)),
        Engine::Reference => {
            native::evaluate(&accepted(&project, project.analyse_for_reference())?, project.sources(), session(data))
        }
    };
    ending.map_err(|failure| Exit::failed(failure, Some(project.sources())))
}

fn output_format(format: Option<Format>) -> OutputFormat {
    match format {
        None if io::stdout().is_terminal() => OutputFormat::Table,
        None | Some(Format::Text) => OutputFormat::Text,
        Some(Format::Table) => OutputFormat::Table,
        Some(Format::Json) => OutputFormat::Json,
        Some(Format::Csv) => OutputFormat::Csv,
        Some(Format::Xml) => OutputFormat::Xml,
    }
}

fn limits(arguments: &Run) -> Limits {
    let (default, bytes) = (Limits::default(), |megabytes: u64| megabytes.saturating_mul(1 << 20));
    Limits {
        output: arguments.max_output.map_or(default.output, bytes),
        memory: arguments.max_memory.map_or(default.memory, bytes),
        time: arguments.timeout,
    }
}
