use share_links::{CHAT_LINK_LENGTH, File, Project};

use crate::arguments::Link;
use crate::exit::Exit;
use crate::inputs::{Inputs, Main};
use crate::terminal;

/// More than any link holds, so a file that is cut here is refused.
const READ_LIMIT: usize = 64 << 20;

pub fn link(arguments: Link) -> Result<(), Exit> {
    let inputs = Inputs::new(arguments.paths)?;
    let main = match &inputs.main {
        Main::File(file) => File::new(&file.name, file.source()?.text),
        Main::Text(text) => File::new("main.xen", text.as_str()),
    };
    let main_name = main.name.clone();
    let mut files = vec![main];
    // Sources go first, since a link that is cut off loses its end.
    for file in inputs.files.iter().filter(|file| file.is_source()) {
        files.push(File::new(&file.name, file.source()?.text));
    }
    for file in inputs.files.iter().filter(|file| !file.is_source()) {
        files.push(File::new(&file.name, file.read(READ_LIMIT)?));
    }
    let project = Project { main: main_name, ..Project::new(files) };
    let link = share_links::to_link(&arguments.base, &project)
        .map_err(|error| Exit::Usage.saying(format!("this link {error}")))?;
    if link.len() > CHAT_LINK_LENGTH {
        let length = link.len();
        terminal::say("warning", format!("the link has {length} characters, and chat programs may cut it short"));
    }
    terminal::print(link + "\n")
}
