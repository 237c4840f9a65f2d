//! Short ways to make the callbacks that elements take.

use web_sys::HtmlInputElement;
use yew::prelude::*;

/// The text of the `<input>` or `<textarea>` that the event comes from.
pub fn typed(event: &InputEvent) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// A listener that sets a piece of state, whatever its event holds.
pub fn set<T: Clone + 'static, Event>(state: &UseStateHandle<T>, value: T) -> Callback<Event> {
    let state = state.setter();
    Callback::from(move |_| state.set(value.clone()))
}

/// A callback that puts its argument in a piece of state.
pub fn setter<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let state = state.setter();
    Callback::from(move |value| state.set(value))
}

/// A listener that calls `callback` for those events from which `pick` gets an argument.
pub fn when<T: 'static, Event>(callback: &Callback<T>, pick: impl Fn(Event) -> Option<T> + 'static) -> Callback<Event> {
    let callback = callback.clone();
    Callback::from(move |event| pick(event).into_iter().for_each(|argument| callback.emit(argument)))
}
