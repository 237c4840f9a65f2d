use data_readers::Files;

use crate::arguments::Types;
use crate::exit::Exit;
use crate::inputs::NamedFile;
use crate::terminal;

pub fn types(arguments: Types) -> Result<(), Exit> {
    let file = NamedFile::new(arguments.file);
    let mut files = Files::new();
    files.attach(&file.name, file.open()?);
    let declarations = files.declarations(&file.name).map_err(|error| Exit::CompileError.saying(error))?;
    terminal::print(format!("{}\n", declarations.trim_end()))
}
