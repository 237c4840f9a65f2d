//! The list of keyboard shortcuts.

use yew::prelude::*;

use crate::widgets::Dialog;

const SHORTCUTS: [(&str, &str); 12] = [
    ("Run", "Ctrl Enter"),
    ("Trace", "Ctrl Shift Enter"),
    ("Complete a name", "Ctrl Space"),
    ("Show the signature", "Ctrl Shift Space"),
    ("Apply the fix on this line", "Ctrl ."),
    ("Go to the next problem", "F8"),
    ("Go to the definition (or Ctrl+click)", "F12"),
    ("Rename", "F2"),
    ("Format", "Shift Alt F"),
    ("Comment or uncomment", "Ctrl /"),
    ("Find and replace", "Ctrl F"),
    ("Leave the editor: press one, then the other", "Escape Tab"),
];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[component]
pub fn Shortcuts(Props { on_close }: &Props) -> Html {
    html! {
        <Dialog title="Keyboard shortcuts" {on_close}>
            <div class="stack">
                <dl class="shortcuts">
                    for (purpose, keys) in SHORTCUTS {
                        <dt>{purpose}</dt>
                        <dd>{for keys.split(' ').map(|key| html! { <>{" "}<kbd>{key}</kbd></> })}</dd>
                    }
                </dl>
                <p class="muted">{"On a Mac, use Cmd for Ctrl, except to complete a name."}</p>
            </div>
        </Dialog>
    }
}
