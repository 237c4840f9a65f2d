//! Prints modules as text. The printer is large, so it is fetched only for the WAT view.

use compiler_core::backend::Module;
use compiler_core::editor::{Locator, Range};
use liftlab_frontend::protocol::{Link, Listing, Program, decode, encode, throw_panics};
use wasm_bindgen::prelude::*;

fn main() {
    throw_panics();
}

#[wasm_bindgen]
pub fn print(module: JsValue, program: JsValue) -> JsValue {
    let sources = decode::<Program>(program).sources();
    let mut locator = Locator::new(&sources);
    let mut listing = Listing::default();
    let mut start = 0;
    for line in decode::<Module>(module).wat().lines {
        let end = start + line.text.encode_utf16().count() as u32;
        let indent = (line.text.len() - line.text.trim_ascii_start().len()) as u32;
        if let Some(source) = line.span.and_then(|span| locator.locate(span)) {
            listing.links.push(Link { range: Range { from: start + indent, to: end }, source });
        }
        listing.text += &line.text;
        listing.text.push('\n');
        start = end + 1;
    }
    encode(&listing)
}
