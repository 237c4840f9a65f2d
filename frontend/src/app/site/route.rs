//! The part of the address after `#`. People keep these, so a form once released stays.

use std::fmt;

use crate::project::View;

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    Start,
    New,
    Draft(String),
    Example {
        id: String,
        view: Option<View>,
        step: Option<u32>,
    },
    /// The whole fragment, for `share_links` to judge.
    Link(String),
}

impl Route {
    pub fn current() -> Self {
        let hash = gloo::utils::window().location().hash().unwrap_or_default();
        let parts: Vec<&str> = hash.trim_start_matches('#').split('/').collect();
        match parts[..] {
            [""] => Self::Start,
            ["new"] => Self::New,
            ["draft", id] => Self::Draft(id.to_owned()),
            ["example", id, ref rest @ ..] => Self::Example {
                id: id.to_owned(),
                view: rest.first().and_then(|view| View::from_id(view)),
                step: rest.get(1).and_then(|step| step.parse().ok()),
            },
            _ => Self::Link(hash),
        }
    }

    /// Goes there, as a click on a link would.
    pub fn visit(&self) {
        _ = gloo::utils::window().location().set_hash(&self.to_string());
    }

    /// Gives what is already open this address.
    pub fn assume(&self) {
        _ = gloo::utils::history().replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&self.to_string()));
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Start => write!(f, "#"),
            Self::New => write!(f, "#new"),
            Self::Draft(id) => write!(f, "#draft/{id}"),
            Self::Example { id, view: None, .. } => write!(f, "#example/{id}"),
            Self::Example { id, view: Some(view), step: None } => write!(f, "#example/{id}/{}", view.id()),
            Self::Example { id, view: Some(view), step: Some(step) } => write!(f, "#example/{id}/{}/{step}", view.id()),
            Self::Link(fragment) => f.write_str(fragment),
        }
    }
}
