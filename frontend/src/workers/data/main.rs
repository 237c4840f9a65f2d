//! The data readers. The compile worker loads them to infer types, and a run worker to run a program that has data.

mod blob;
mod sqlite;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use compiler_core::shape::DataFiles;
use data_readers::Files;
use js_sys::{Function, Map};
use liftlab_frontend::protocol::{Attachment, Progress, RunEvent, decode, encode, throw_panics};
use liftlab_frontend::running::{self, Page};
use wasm_bindgen::prelude::*;

use crate::blob::BlobSource;
use crate::sqlite::SqlJs;

const PREVIEW_ROWS: usize = 100;
/// Enough for every snippet of a long page.
const REMEMBERED_FILES: usize = 64;

thread_local! {
    static SQLITE: RefCell<Option<Rc<SqlJs>>> = const { RefCell::new(None) };
    static PROGRESS: RefCell<Option<Function>> = const { RefCell::new(None) };
    /// Each keeps what it has inferred about its one file.
    static EXAMINED: RefCell<VecDeque<(Attachment, Rc<Files>)>> = const { RefCell::new(VecDeque::new()) };
}

fn main() {
    throw_panics();
}

#[wasm_bindgen]
pub fn set_sqlite(open: Function) {
    SQLITE.set(Some(Rc::new(SqlJs(open))));
}

#[wasm_bindgen]
pub fn set_progress(report: Function) {
    PROGRESS.set(Some(report));
}

#[wasm_bindgen]
pub fn infer(file: JsValue, options: JsValue) -> JsValue {
    examine(file, |files, name| encode(&files.infer(name, &decode(options))))
}

#[wasm_bindgen]
pub fn doubts(file: JsValue, options: JsValue) -> JsValue {
    examine(file, |files, name| encode(&files.doubts(name, &decode(options))))
}

#[wasm_bindgen]
pub fn describe(file: JsValue) -> JsValue {
    examine(file, |files, name| encode(&files.describe(name, PREVIEW_ROWS)))
}

#[wasm_bindgen]
pub fn start(module: &[u8], data: JsValue, post: Function, fetched: &Map) -> JsValue {
    let page = Page(post.clone());
    let files = open(&decode::<Vec<_>>(data), fetched, move |progress| page.post(&RunEvent::Progress(progress)));
    running::start(module, Some(files), Page(post))
}

#[wasm_bindgen]
pub fn more(show: u32, rows: u32) -> JsValue {
    running::more(show, rows)
}

/// `fetched` has the bytes of some of the files, by their ids.
fn open(data: &[Attachment], fetched: &Map, report: impl Fn(Progress) + 'static) -> Rc<Files> {
    let mut files = Files::new();
    for file in data {
        let whole = fetched.get(&file.id.as_str().into()).dyn_into().ok();
        files.attach(&file.name, Rc::new(BlobSource::new(file.blob.clone(), whole)));
    }
    if let Some(engine) = SQLITE.with_borrow(Option::clone) {
        files.set_sqlite_engine(engine);
    }
    files.on_progress(move |at| {
        report(Progress { name: at.file.to_owned(), done: at.done as f64, total: at.total as f64 });
    });
    Rc::new(files)
}

fn examine(file: JsValue, ask: impl FnOnce(&Files, &str) -> JsValue) -> JsValue {
    let file: Attachment = decode(file);
    let known = EXAMINED.with_borrow_mut(|all| all.remove(all.iter().position(|(known, _)| *known == file)?));
    let files =
        known.map_or_else(|| open(std::slice::from_ref(&file), &Map::new(), report_progress), |(_, files)| files);
    let answer = ask(&files, &file.name);
    EXAMINED.with_borrow_mut(|all| {
        all.push_front((file, files));
        all.truncate(REMEMBERED_FILES);
    });
    answer
}

fn report_progress(progress: Progress) {
    if let Some(report) = PROGRESS.with_borrow(Option::clone) {
        report.call1(&JsValue::UNDEFINED, &encode(&progress)).unwrap_throw();
    }
}
