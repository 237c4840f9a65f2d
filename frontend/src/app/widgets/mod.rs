//! Parts of the interface that know nothing about programs.

mod copyable;
mod dialog;
mod icon;
mod listeners;
mod notices;
mod split;
mod tabs;

pub use copyable::Copyable;
pub use dialog::Dialog;
pub use icon::{Icon, icon};
pub use listeners::{set, setter, typed, when};
pub use notices::Notices;
pub use split::Split;
pub use tabs::Tabs;
use web_sys::HtmlSelectElement;
use yew::prelude::*;

pub fn icon_button(picture: Icon, label: impl Into<AttrValue>, onclick: Callback<MouseEvent>) -> Html {
    let label = label.into();
    html! { <button class="icon-button" type="button" aria-label={&label} title={label} {onclick}>{icon(picture)}</button> }
}

/// What a view says while it has nothing to show.
pub fn empty_state(picture: Icon, title: &'static str, text: &'static str, actions: Html) -> Html {
    html! { <div class="empty">{icon(picture)}<h2>{title}</h2><p>{prose(text)}</p><div class="row">{actions}</div></div> }
}

pub fn callout(is_error: bool, title: &str, body: Html) -> Html {
    let (class, role) = if is_error { ("callout error", "alert") } else { ("callout", "note") };
    html! { <div {class} {role}><h2>{prose(title)}</h2>{body}</div> }
}

/// A message, with what stands between backticks set as code.
pub fn prose(text: &str) -> Html {
    if text.matches('`').count() % 2 == 1 {
        return text.into();
    }
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            html! { <code>{part}</code> }
        } else {
            part.into()
        }
    };
    text.split('`').enumerate().map(part).collect()
}

pub fn select(label: &'static str, options: Vec<String>, chosen: usize, choose: Callback<usize>) -> Html {
    let onchange =
        choose.reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize);
    // An option that the user has picked ignores its attribute from then on, so the key replaces it.
    let option = |(index, text): (usize, String)| {
        html! { <option key={2 * index + usize::from(index == chosen)} selected={index == chosen}>{text}</option> }
    };
    html! { <select class="field" aria-label={label} {onchange}>{for options.into_iter().enumerate().map(option)}</select> }
}
