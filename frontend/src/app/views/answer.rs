//! Keeps a view's answer from the compiler up to date as the program changes.

use std::cell::Cell;
use std::rc::Rc;

use gloo::timers::callback::Timeout;
use liftlab_frontend::protocol::encode;
use serde::Serialize;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::glue;
use crate::shared::Shared;
use crate::state::{Action, Notice, Store};
use crate::widgets::{Icon, empty_state};

/// The editor's own questions go first while someone types.
const PAUSE_MILLISECONDS: u32 = 120;

pub struct Answer<Q, T> {
    /// The last answer that the compiler could give, with its question.
    pub latest: Option<Shared<(Q, T)>>,
    /// Whether the compiler had no answer to the last question.
    pub is_refused: bool,
}

#[hook]
pub fn use_answer<Q, T>(store: &Store, method: &'static str, question: Q, read: fn(JsValue) -> T) -> Answer<Q, T>
where
    Q: Serialize + Clone + PartialEq + 'static,
    T: 'static,
{
    let (latest, is_refused) = (use_state(|| None), use_state_eq(|| false));
    let pause = if latest.is_some() { PAUSE_MILLISECONDS } else { 0 };
    let (store, set_latest, set_refused) = (store.dispatcher(), latest.setter(), is_refused.setter());
    use_effect_with((method, question), move |(method, question)| {
        let is_wanted = Rc::new(Cell::new(true));
        let (method, question, still_wanted) = (*method, question.clone(), is_wanted.clone());
        let ask = async move {
            let answer = glue::ask(method, encode(&question), &store).await;
            store.dispatch(Action::Progress(None));
            let answer = answer.map_err(|message| store.dispatch(Action::Notify(Notice::error(message))));
            if still_wanted.get() {
                let answer = answer.ok().filter(|answer| !answer.is_null());
                set_refused.set(answer.is_none());
                if let Some(answer) = answer {
                    set_latest.set(Some(Shared::new((question, read(answer)))));
                }
            }
        };
        let timer = Timeout::new(pause, || spawn_local(ask));
        move || {
            is_wanted.set(false);
            drop(timer);
        }
    });
    Answer { latest: (*latest).clone(), is_refused: *is_refused }
}

impl<Q, T> Answer<Q, T> {
    /// What to show in place of a first answer.
    pub fn placeholder(&self) -> Html {
        if self.is_refused {
            empty_state(Icon::Error, "The program does not compile", "This view appears once it does.", Html::default())
        } else {
            html! { <p class="empty">{"Compiling…"}</p> }
        }
    }

    /// Says that what is shown is out of date, if it is.
    pub fn staleness(&self) -> Html {
        html! { if self.is_refused { <span class="badge stale">{"From before the errors"}</span> } }
    }
}
