//! Line icons, on a grid of 16.

use yew::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Attach,
    Back,
    Book,
    Close,
    Down,
    Download,
    Error,
    First,
    Format,
    Forward,
    Graph,
    Grid,
    Keyboard,
    Last,
    Layers,
    Pause,
    Pencil,
    Play,
    Plus,
    Share,
    Stop,
    Table,
    Theme,
    Trace,
    Trash,
    Up,
    Warning,
}

pub fn icon(icon: Icon) -> Html {
    let path = match icon {
        Icon::Attach => "M13 7.5 8 12.5a3.2 3.2 0 0 1-4.5-4.5l5-5a2.1 2.1 0 0 1 3 3l-5 5A1 1 0 0 1 5 9.5L9.5 5",
        Icon::Back => "m10 3.5-4.5 4.5 4.5 4.5",
        Icon::Book => "M8 4.5C7 3.3 5 3 2 3v9c3 0 5 .3 6 1.5 1-1.2 3-1.5 6-1.5V3c-3 0-5 .3-6 1.5v9",
        Icon::Close => "m4.5 4.5 7 7m0-7-7 7",
        Icon::Down => "M8 3.5v9m-3.5-3.5 3.5 3.5 3.5-3.5",
        Icon::Download => "M8 2.5v8m-3-3 3 3 3-3M3 13.5h10",
        Icon::Error => "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M6 6l4 4m0-4-4 4",
        Icon::First => "m12 3.5-4.5 4.5 4.5 4.5M4 3.5v9",
        Icon::Format => "M2.5 3h8M6 6.3h7.5M6 9.7h5.5M2.5 13h4",
        Icon::Forward => "m6 3.5 4.5 4.5L6 12.5",
        Icon::Graph => "M6 2h4v3.5H6zM2 10.5h4V14H2zm8 0h4V14h-4zM8 5.5V8m-4 2.5V8h8v2.5",
        Icon::Grid => "M2.5 2.5h4v4h-4zm7 0h4v4h-4zm-7 7h4v4h-4zm7 0h4v4h-4z",
        Icon::Keyboard => "M1.5 4h13v8h-13zM5.5 9.5h5M4.5 6.5h.01m2.3 0h.01m2.3 0h.01m2.3 0h.01",
        Icon::Last => "m4 3.5 4.5 4.5L4 12.5m8-9v9",
        Icon::Layers => "m8 2 6 3-6 3-6-3zM2 8l6 3 6-3M2 11l6 3 6-3",
        Icon::Pause => "M5.5 3.5v9m5-9v9",
        Icon::Pencil => "m10.5 3 2.5 2.5L5.5 13H3v-2.5zM9 4.5 11.5 7",
        Icon::Play => "M5 3.5v9L12.5 8z",
        Icon::Plus => "M8 3.5v9M3.5 8h9",
        Icon::Share => "M8 10V2.5M5.3 5 8 2.3 10.7 5M3 8.5v5h10v-5",
        Icon::Stop => "M4.5 4.5h7v7h-7z",
        Icon::Table => "M2 3h12v10H2zm0 3.3h12M2 9.7h12M6 3v10",
        Icon::Theme => "M13.5 9.5a5.7 5.7 0 1 1-7-7 5 5 0 0 0 7 7",
        Icon::Trace => "M1.5 8h2.7L6 3.5l4 9L11.8 8h2.7",
        Icon::Trash => "M3 4.5h10m-7 0v-2h4v2m-5.8 0 .6 9h6.4l.6-9",
        Icon::Up => "M8 12.5v-9M4.5 7 8 3.5 11.5 7",
        Icon::Warning => "M8 2.5 14 13H2zm0 4V9m0 2h.01",
    };
    html! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg> }
}
