//! A modal dialog, open for as long as it is rendered.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

use super::{Icon, icon_button};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub title: AttrValue,
    pub on_close: Callback<()>,
    pub children: Html,
}

#[component]
pub fn Dialog(Props { title, on_close, children }: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        if let Some(dialog) = node.cast::<HtmlDialogElement>() {
            _ = dialog.show_modal();
        }
    });
    // Closing it the browser's way gives the focus back to what opened it.
    let close = Callback::from({
        let node = node.clone();
        move |_| node.cast::<HtmlDialogElement>().iter().for_each(HtmlDialogElement::close)
    });
    let onmousedown = {
        let (node, close) = (node.clone(), close.clone());
        move |event: MouseEvent| {
            let is_on_backdrop = event.target_dyn_into::<web_sys::Node>() == node.get();
            if is_on_backdrop {
                close.emit(event);
            }
        }
    };
    html! {
        <dialog class="dialog" aria-label={title} ref={node} onclose={on_close.reform(|_| ())} {onmousedown}>
            <div class="dialog-title"><h2>{title}</h2>{icon_button(Icon::Close, "Close", close)}</div>
            <div class="dialog-body">{children.clone()}</div>
        </dialog>
    }
}
