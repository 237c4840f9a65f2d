//! An editor sees every prefix of a program as it is typed. `STRIDE=1` tries them all.

use std::fs;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use compiler_core::Project;
use compiler_core::editor::{Language, Workspace};
use liftlab_tests::{exercise, files_under, repository, setting};

#[test]
fn prefixes_of_the_examples_check_complete_and_hover() {
    let examples = repository("static/examples");
    let programs = [files_under(&examples, "xen"), files_under(&examples, "elotos")].concat();
    assert!(programs.len() > 10);
    let stride = setting("STRIDE", 211) as usize;
    let faults: Vec<_> = programs.iter().flat_map(|path| faulty_prefixes(path, stride)).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

fn faulty_prefixes(path: &Path, stride: usize) -> Vec<String> {
    let name_of = |path: &Path| path.file_name().unwrap().display().to_string();
    let (name, text) = (name_of(path), fs::read_to_string(path).unwrap());
    let neighbours = fs::read_dir(path.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = neighbours.filter(|other| other != path).map(|p| (name_of(&p), fs::read(p).unwrap())).collect();
    let files: Vec<_> = files.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice())).collect();
    let (whole, data) = liftlab_tests::project(&name, &text, &files);

    let try_prefix = |prefix: &str| {
        let mut project = Project::new(&name, prefix);
        whole.sources().iter().skip(1).for_each(|(_, file)| project.add_source(&file.name, &file.text));
        let workspace = Workspace { sources: project.sources(), data: &*data };
        exercise::syntax(Language::of(&name), prefix);
        workspace.problems(&name);
        exercise::editor(workspace, &name, prefix.encode_utf16().count() as u32);
    };
    let ends = text.char_indices().map(|(at, c)| at + c.len_utf8()).rev().step_by(stride);
    let faulty = ends.filter(|&end| panic::catch_unwind(AssertUnwindSafe(|| try_prefix(&text[..end]))).is_err());
    faulty.map(|end| format!("the first {end} bytes of {}", path.display())).collect()
}
