//! Puts any text through all that reads source, and asserts what must hold whatever the text is.
//! The fuzz targets include this file, so it uses only the compiler.

use compiler_core::diagnostic::Diagnostic;
use compiler_core::editor::{Language, Workspace};
use compiler_core::shape::NoFiles;
use compiler_core::source::FileId;
use compiler_core::{Options, Project, ir, optimise};

/// All of the below, for a file that stands alone, with the cursor halfway through it.
pub fn everything(file: &str, text: &str) {
    let project = Project::new(file, text);
    syntax(Language::of(file), text);
    compiler(&project);
    editor(Workspace { sources: project.sources(), data: &NoFiles }, file, text.len() as u32 / 2);
}

/// Highlights and formats. Formatting must keep the text readable, and change nothing the second time.
pub fn syntax(language: Language, text: &str) {
    let highlights = language.highlight(text);
    assert!(highlights.is_sorted_by(|a, b| a.range.to <= b.range.from), "highlights overlap");
    if let Ok(once) = language.format(FileId(0), text) {
        assert_eq!(language.format(FileId(0), &once).as_ref(), Ok(&once), "formatting is not idempotent");
    }
}

/// Checks, and compiles what has no error. Each stage must be valid.
fn compiler(project: &Project) {
    let output = project.analyse(None);
    assert_eq!(output.program.is_none(), output.diagnostics.iter().any(Diagnostic::is_error));
    for diagnostic in output.diagnostics.iter().take(5) {
        assert!(diagnostic.locate(project.sources()).place.is_some(), "{diagnostic:?} has no place");
        diagnostic.render(project.sources(), false);
    }
    let Some(mut program) = output.program else { return };
    assert_eq!(ir::validate(&program), Ok(()));
    optimise::optimise(&mut program, optimise::Options::default());
    assert_eq!(ir::validate(&program), Ok(()));
    if let Ok(module) = project.emit(program, Options { optimise: false, ..Options::default() }) {
        wasmparser::Validator::new().validate_all(&module.bytes).map(drop).expect("the module is valid");
    }
}

/// Asks what an editor asks with the cursor at this UTF-16 offset.
pub fn editor(workspace: Workspace, file: &str, offset: u32) {
    let length =
        workspace.sources.iter().find(|(_, source)| source.name == file).unwrap().1.text.encode_utf16().count();
    let answers = [
        workspace.complete(file, offset).map(|answer| answer.range),
        workspace.hover(file, offset.saturating_sub(1)).map(|answer| answer.range),
        workspace.signature_help(file, offset).map(|answer| answer.range),
    ];
    for range in answers.into_iter().flatten() {
        assert!(range.from <= range.to && range.to as usize <= length, "an answer lies outside the text");
    }
}
