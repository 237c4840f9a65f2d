use std::path::Path;
use std::{fs, io};

use compiler_core::editor::Language;
use compiler_core::source::SourceMap;
use compiler_core::{MAX_SOURCE_SIZE, Project};

use crate::arguments::Fmt;
use crate::exit::Exit;
use crate::inputs::NamedFile;
use crate::terminal;

/// Goes on after a file that fails, and ends with the gravest status.
pub fn fmt(arguments: Fmt) -> Result<(), Exit> {
    let files = arguments.programs.into_iter().map(NamedFile::new);
    files.filter_map(|file| format_file(&file, arguments.check).err()).max().map_or(Ok(()), Err)
}

fn format_file(file: &NamedFile, check_only: bool) -> Result<(), Exit> {
    if !file.is_source() && !file.is_standard_input() {
        return Err(Exit::Usage.saying(format!("{} is not a .xen or .elotos file", file.label())));
    }
    let source = file.source()?;
    let mut sources = SourceMap::default();
    let id = sources.add(&file.label(), &source.text);
    let formatted = if source.text.len() > MAX_SOURCE_SIZE {
        Err(Project::new(&file.name, &source.text).check())
    } else {
        Language::of(&file.name).format(id, &source.text)
    };
    let formatted = formatted.map_err(|diagnostics| {
        terminal::report(&diagnostics, &sources);
        Exit::CompileError
    })?;

    if file.is_standard_input() && !check_only {
        terminal::print(formatted)
    } else if formatted == source.text {
        Ok(())
    } else if check_only {
        terminal::print(file.label() + "\n").and(Err(Exit::CompileError))
    } else {
        let bytes =
            source.encode(&formatted).ok_or_else(|| io::Error::other("its encoding is mixed; save it as UTF-8"));
        bytes.and_then(|bytes| replace(&file.path, &bytes)).map_err(|error| Exit::cannot_write(&file.path, error))
    }
}

/// Writes beside the file and then renames, so that a full disk cannot destroy the text.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let permissions = path.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let temporary = path.with_added_extension(format!("{}.tmp", std::process::id()));
    fs::write(&temporary, bytes)
        .and_then(|()| fs::set_permissions(&temporary, permissions))
        .and_then(|()| fs::rename(&temporary, &path))
        .inspect_err(|_| _ = fs::remove_file(&temporary))
}
