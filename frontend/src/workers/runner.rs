//! Runs programs that have no data files, and so need none of the readers.

use js_sys::Function;
use liftlab_frontend::protocol::throw_panics;
use liftlab_frontend::running::{self, Page};
use wasm_bindgen::prelude::*;

fn main() {
    throw_panics();
}

#[wasm_bindgen]
pub fn start(module: &[u8], _data: JsValue, post: Function) -> JsValue {
    running::start(module, None, Page(post))
}

#[wasm_bindgen]
pub fn more(show: u32, rows: u32) -> JsValue {
    running::more(show, rows)
}
