//! Modules, and the views of how they were made. A view is `None` while the program has errors.

use compiler_core::backend::Module;
use compiler_core::editor::{Language, Locator, Offsets, Problem, Range};
use compiler_core::{Options, Project, elotos, ir, optimise};
use liftlab_frontend::protocol::{Build, Graphs, Link, Listing};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// Every generator stays a machine of its own, with the locals that its source has.
const AS_WRITTEN: Options = Options { optimise: false, fuse: false, trace: false };

pub fn module(project: &Project, fuse: bool, trace: bool) -> Build {
    let start = now();
    let options = if trace { Options { trace, ..AS_WRITTEN } } else { Options { fuse, ..Options::default() } };
    let mut output = project.analyse(None);
    let emitted = output.program.map(|program| project.emit(program, options));
    let module = emitted.and_then(|emitted| emitted.map_err(|error| output.diagnostics.push(*error)).ok());
    let (bytes, machines) = module.map(|module| (module.bytes, module.machines)).unwrap_or_default();
    Build {
        problems: Problem::list(project.sources(), output.diagnostics),
        module: bytes.as_slice().into(),
        machines: if trace { machines } else { Vec::new() },
        milliseconds: Some(now() - start),
    }
}

pub fn for_printing(project: &Project, fuse: bool) -> Option<Module> {
    emit(project, Options { fuse, ..Options::default() })
}

/// The IR from the front end or, given whether to fuse, from the optimiser.
pub fn core(project: &Project, fuse: Option<bool>) -> Option<Listing> {
    let mut program = project.analyse(None).program?;
    if let Some(fuse) = fuse {
        optimise::optimise(&mut program, optimise::Options { fuse });
    }
    let ir::Listing { text, links } = ir::print(&program);
    let (offsets, mut locator) = (Offsets::new(&text), Locator::new(project.sources()));
    let links = links.into_iter().filter_map(|link| {
        let range = Range { from: offsets.to_utf16(link.start), to: offsets.to_utf16(link.end) };
        Some(Link { range, source: locator.locate(link.source)? })
    });
    Some(Listing { links: links.collect(), text })
}

pub fn graphs(project: &Project) -> Option<Graphs> {
    let machines = emit(project, AS_WRITTEN)?.machines;
    let sources = project.sources();
    let files = sources.iter().filter(|(_, file)| Language::of(&file.name) == Language::Elotos);
    Some(Graphs { machines, trees: files.flat_map(|(file, _)| elotos::decision_trees(sources, file)).collect() })
}

fn emit(project: &Project, options: Options) -> Option<Module> {
    project.emit(project.analyse(None).program?, options).ok()
}
