//! The page. It never compiles or runs a program itself: workers do.

mod diagram;
mod examples;
mod gallery;
mod glue;
mod help;
mod playground;
mod project;
mod removal;
mod run;
mod shared;
mod shown;
mod site;
mod source;
mod state;
mod views;
mod widgets;
mod words;

use wasm_bindgen::UnwrapThrowExt;

fn main() {
    liftlab_frontend::protocol::throw_panics();
    let root = gloo::utils::document().get_element_by_id("app").unwrap_throw();
    yew::Renderer::<site::Root>::with_root(root).render();
}
