//! The dialog that lists the examples.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::examples::{self, Example, Section};
use crate::widgets::{Dialog, prose, setter, typed};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[component]
pub fn Gallery(Props { on_close }: &Props) -> Html {
    let sections = use_state(|| Ok(Vec::new()));
    let search = use_state(String::new);
    use_effect_with(sections.setter(), |sections| {
        let sections = sections.clone();
        spawn_local(async move { sections.set(examples::index().await) });
    });
    let wanted = search.to_ascii_lowercase();
    let matches = |example: &&Example| {
        let text = format!("{} {} {}", example.title, example.summary, example.files.join(" ")).to_ascii_lowercase();
        wanted.split(' ').all(|word| text.contains(word))
    };
    let card = |example: &Example| {
        html! {
            <li>
                <a href={format!("#example/{}", example.id)} onclick={on_close.reform(|_| ())}>
                    <strong>{&example.title}</strong><span class="muted">{prose(&example.summary)}</span>
                </a>
            </li>
        }
    };
    let section = |section: &Section| {
        let cards: Vec<_> = section.examples.iter().filter(matches).map(card).collect();
        (!cards.is_empty()).then(|| html! { <section><h3>{&section.title}</h3><ul>{cards}</ul></section> })
    };
    html! {
        <Dialog title="Examples" {on_close}>
            <div class="gallery">
                <input
                    class="field" type="search" autofocus=true aria-label="Search the examples" placeholder="Search the examples"
                    oninput={setter(&search).reform(|event| typed(&event))}
                />
                {match &*sections {
                    Ok(sections) => sections.iter().filter_map(section).collect(),
                    Err(message) => html! { <p role="alert">{message}</p> },
                }}
            </div>
        </Dialog>
    }
}
