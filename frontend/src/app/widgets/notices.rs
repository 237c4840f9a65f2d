//! Messages that float over the page.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::{Icon, icon_button, prose};
use crate::state::{Action, Notice, StoreProps, on};

/// Errors and offers stay until they are closed.
const REMARK_MILLISECONDS: u32 = 8000;

#[component]
pub fn Notices(StoreProps { store }: &StoreProps) -> Html {
    let notice = |notice: &Notice| {
        let text = notice.text.clone();
        let dismiss = on(store, move || Action::Dismiss(text.clone()));
        let action = notice.action.clone().map(|(label, act)| (label, dismiss.reform(move |()| act.emit(()))));
        html! { <Toast key={&*notice.text} notice={Notice { action, ..notice.clone() }} {dismiss} /> }
    };
    // One offer at a time: Undo uncovers the removal before.
    let undo = store.removals.last().map(|removal| {
        let notice = Notice::info(removal.sentence()).action("Undo", on(store, || Action::Undo));
        html! { <Toast key="undo" {notice} dismiss={on::<()>(store, || Action::ForgetRemovals)} /> }
    });
    html! { <div class="notices" aria-live="polite">{for store.notices.iter().map(notice).chain(undo)}</div> }
}

#[derive(PartialEq, Properties)]
struct ToastProps {
    notice: Notice,
    dismiss: Callback<()>,
}

#[component]
fn Toast(ToastProps { notice, dismiss }: &ToastProps) -> Html {
    let expire = (!notice.is_error && notice.action.is_none()).then(|| dismiss.clone());
    use_effect_with((), move |()| {
        let timer = expire.map(|dismiss| Timeout::new(REMARK_MILLISECONDS, move || dismiss.emit(())));
        move || drop(timer)
    });
    let action = notice.action.clone().map(|(label, act)| {
        let onclick = act.reform(|_: MouseEvent| ());
        html! { <button class="button small" {onclick}>{label}</button> }
    });
    html! {
        <div class={classes!("notice", notice.is_error.then_some("error"))} role={notice.is_error.then_some("alert")}>
            <p>{prose(&notice.text)}</p>
            {action}
            {icon_button(Icon::Close, "Dismiss", dismiss.reform(|_| ()))}
        </div>
    }
}
