//! The compiler, as the page asks for it: one function, from a question to its answer.

mod build;
mod files;

use std::rc::Rc;

use compiler_core::Project;
use compiler_core::editor::{Language, Workspace};
use compiler_core::shape::DataFiles;
use compiler_core::source::SourceMap;
use liftlab_frontend::protocol::{Program, Question, decode, encode, throw_panics};
use wasm_bindgen::prelude::*;

use crate::files::{AttachedFiles, Readers};

fn main() {
    throw_panics();
}

#[wasm_bindgen]
pub fn answer(method: &str, question: JsValue, readers: Option<Readers>) -> Result<JsValue, JsError> {
    let Question { program, file, offset, name } = decode(question);
    let data = Rc::new(AttachedFiles { files: program.data.clone(), readers });
    let project = project(&program, data.clone());
    let sources = project.sources();
    let workspace = Workspace { sources, data: &*data };
    let text = program.files.iter().find(|source| source.name == file).map_or("", |source| &source.text);
    Ok(match method {
        "highlight" => encode(&Language::of(&file).highlight(text)),
        "format" => encode(&format(sources, &file, text)),
        "problems" => encode(&workspace.problems(&file)),
        "hover" => encode(&workspace.hover(&file, offset)),
        "explain" => encode(&workspace.explain(&file, offset)),
        "complete" => encode(&workspace.complete(&file, offset)),
        "signature" => encode(&workspace.signature_help(&file, offset)),
        "definitions" => encode(&workspace.definitions(&file, offset)),
        "rename" => encode(&workspace.rename(&file, offset, &name)),
        "compile" => encode(&build::module(&project, program.fuse, false)),
        "trace" => encode(&build::module(&project, false, true)),
        "core" => encode(&build::core(&project, None)),
        "optimised" => encode(&build::core(&project, Some(program.fuse))),
        "wat" => encode(&build::for_printing(&project, program.fuse)),
        "machines" => encode(&build::graphs(&project)),
        _ => return Err(JsError::new(&format!("there is no method `{method}`"))),
    })
}

fn project(program: &Program, data: Rc<dyn DataFiles>) -> Project {
    let mut files = program.files_in_order();
    let mut project = Project::new(&program.main, files.next().map_or("", |main| &main.text));
    for file in files {
        project.add_source(&file.name, &file.text);
    }
    if let Some(expression) = &program.eval {
        project.set_eval(expression);
    }
    project.attach(data);
    project.draw_terms();
    project
}

fn format(sources: &SourceMap, file: &str, text: &str) -> Result<String, String> {
    Language::of(file).format(sources.find(file).unwrap_or_default(), text).map_err(|errors| {
        let place = errors.first().and_then(|error| Some(sources.get(error.span.file)?.line_column(error.span.start)));
        format!("{file} cannot be formatted until the error on line {} is fixed.", place.map_or(1, |place| place.line))
    })
}
