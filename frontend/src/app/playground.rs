//! The whole playground: the top bar, the source on one side and its views on the other.

use yew::prelude::*;

use crate::gallery::Gallery;
use crate::glue;
use crate::help::Shortcuts;
use crate::run::RunControls;
use crate::source::{DropTarget, SourcePane};
use crate::state::Store;
use crate::views::ViewPane;
use crate::widgets::{Icon, Notices, Split, icon, icon_button, set};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    /// The buttons for drafts and sharing.
    pub toolbar: Html,
}

#[derive(Clone, Copy, PartialEq)]
enum Overlay {
    None,
    Gallery,
    Shortcuts,
}

#[component]
pub fn Playground(Props { store, toolbar }: &Props) -> Html {
    let overlay = use_state_eq(|| Overlay::None);
    let on_close = set(&overlay, Overlay::None);
    html! {
        <div class="playground">
            <header class="top-bar">
                <h1><img src={glue::asset_url("icon.svg")} alt="" width="24" height="24" /><span class="brand">{"Liftlab"}</span></h1>
                <button class="button quiet" onclick={set(&overlay, Overlay::Gallery)}>{icon(Icon::Grid)}{"Examples"}</button>
                <RunControls {store} />
                <span class="spacer" />
                {toolbar.clone()}
                <a class="icon-button" href="docs/index.html" aria-label="Manual" title="Manual">{icon(Icon::Book)}</a>
                <span class="wide-only">
                    {icon_button(Icon::Keyboard, "Keyboard shortcuts", set(&overlay, Overlay::Shortcuts))}
                </span>
                {icon_button(Icon::Theme, "Switch between light and dark", Callback::from(|_| glue::toggle_theme()))}
            </header>
            <Split first={html! { <SourcePane {store} /> }} second={html! { <ViewPane {store} /> }} />
            {match *overlay {
                Overlay::None => Html::default(),
                Overlay::Gallery => html! { <Gallery {on_close} /> },
                Overlay::Shortcuts => html! { <Shortcuts {on_close} /> },
            }}
            <DropTarget {store} />
            <Notices {store} />
        </div>
    }
}
