//! Between the page's project, whose data is in blobs, and the stored one of links and project files.

use js_sys::{Array, Uint8Array};
use liftlab_frontend::protocol::{Attachment, SourceFile};
use share_links::File;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Blob;

use super::drafts;
use super::route::Route;
use crate::project::{Project, View};
use crate::state::{Action, Dispatcher, Notice};

pub const EXTENSION: &str = ".liftlab";
/// A project file is built in memory, several times over.
const MAX_PROJECT_DATA_BYTES: usize = 256 << 20;
/// Escapes and base64 make the file larger than its data.
const MAX_PROJECT_FILE_BYTES: usize = 2 * MAX_PROJECT_DATA_BYTES;

/// `project`'s sources and settings, with `data` as its only data.
pub fn pack(project: &Project, data: Vec<File>) -> share_links::Project {
    let sources = project.files.iter().map(|file| File::new(&file.name, file.text.as_str()));
    share_links::Project {
        main: project.main.clone(),
        view: (project.view != View::default()).then(|| project.view.id().to_owned()),
        step: project.step.filter(|_| project.view == View::Trace),
        eval: Some(project.eval.clone()).filter(|eval| !eval.is_empty()),
        fuse: (!project.fuse).then_some(false),
        files: sources.chain(data).collect(),
    }
}

pub fn unpack(stored: share_links::Project) -> Project {
    let (sources, data): (Vec<_>, Vec<_>) =
        stored.files.into_iter().partition(|file| file.is_source() || file.name == stored.main);
    let source = |file: File| SourceFile { text: data_readers::decode_text(&file.bytes), name: file.name };
    Project {
        files: sources.into_iter().map(source).collect(),
        main: stored.main,
        data: data.iter().map(|file| Attachment::new(&file.name, blob_of(&file.bytes))).collect(),
        view: stored.view.and_then(|view| View::from_id(&view)).unwrap_or_default(),
        step: stored.step,
        eval: stored.eval.unwrap_or_default(),
        fuse: stored.fuse.unwrap_or(true),
    }
}

fn blob_of(bytes: &[u8]) -> Blob {
    Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes))).expect("any bytes make a blob")
}

pub async fn read(name: &str, blob: &Blob) -> Result<File, String> {
    let buffer = JsFuture::from(blob.array_buffer()).await;
    let buffer = buffer.map_err(|_| format!("{name} can no longer be read. Please attach it again."))?;
    Ok(File::new(name, Uint8Array::new(&buffer).to_vec()))
}

/// Reads files that are to go in `container`, unless together they are over `limit` bytes.
async fn read_all(data: &[Attachment], container: &str, limit: usize) -> Result<Vec<File>, String> {
    if data.iter().map(|file| file.blob.size()).sum::<f64>() > limit as f64 {
        return Err(format!("The data is too large: {container} may hold at most {} MB.", limit >> 20));
    }
    let mut files = Vec::new();
    for file in data {
        files.push(read(&file.name, &file.blob).await?);
    }
    Ok(files)
}

pub async fn read_for_link(data: &[Attachment]) -> Result<Vec<File>, String> {
    read_all(data, "a link", share_links::MAX_INFLATED_BYTES).await
}

/// The `#v1/` part of a link.
pub fn fragment(stored: &share_links::Project) -> Result<String, String> {
    share_links::to_link("", stored).map_err(|error| format!("This project {error}."))
}

pub async fn project_file(project: &Project) -> Result<Uint8Array, String> {
    let data = read_all(&project.data, "a project file", MAX_PROJECT_DATA_BYTES).await?;
    let json = share_links::to_project_file(&pack(project, data));
    if json.len() > MAX_PROJECT_FILE_BYTES {
        return Err(format!("This project is too large: its file may be at most {} MB.", MAX_PROJECT_FILE_BYTES >> 20));
    }
    Ok(json.as_bytes().into())
}

pub fn is_project_file(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(EXTENSION)
}

/// Opens it as a new draft, so that Back returns to what was open.
pub fn open_project_file(store: Dispatcher, file: web_sys::File) {
    spawn_local(async move {
        if let Err(problem) = import(&file.name(), &file).await {
            store.dispatch(Action::Notify(Notice::error(problem)));
        }
    });
}

async fn import(name: &str, blob: &Blob) -> Result<(), String> {
    if blob.size() > MAX_PROJECT_FILE_BYTES as f64 {
        return Err(format!("{name} is over the limit of {} MB for a project file.", MAX_PROJECT_FILE_BYTES >> 20));
    }
    let bytes = read(name, blob).await?.bytes;
    let opened = share_links::from_project_file(&bytes).map_err(|error| format!("{name} {error}."))?;
    Route::Draft(drafts::save(None, &unpack(opened.project).normalised())).visit();
    opened.damage.map_or(Ok(()), |damage| Err(format!("{name} {damage}. This is what could be recovered.")))
}
