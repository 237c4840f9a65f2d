//! Keeps the address, the open project and its draft in step.
//!
//! The address says what is open. The first edit saves a draft and gives the history entry that draft's address,
//! so a reload, or Back from a link or an example, finds the work again.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::{history, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::route::Route;
use super::{drafts, packing};
use crate::examples;
use crate::project::Project;
use crate::run::{Mode, Phase};
use crate::state::{Action, Notice, Store};

#[wasm_bindgen(raw_module = "./glue.js")]
extern "C" {
    #[wasm_bindgen(js_name = isUnfinished)]
    fn is_unfinished() -> bool;
    #[wasm_bindgen(js_name = markUnfinished)]
    fn mark_unfinished(unfinished: bool);
}

const HELD_BACK: &str = "This program did not finish last time, so it has not been started.";
/// Marks a history entry with no address that shows the opening example, and must go on showing it.
const OPENING_STATE: &str = "opening";

/// What an address holds.
pub struct Found {
    pub project: Project,
    /// Why it is not what was asked for, or not all of it.
    pub problem: Option<String>,
}

pub async fn find(route: &Route) -> Found {
    let whole = |project| Found { project, problem: None };
    let found = match route {
        Route::New => Ok(whole(Project::default())),
        Route::Start => examples::open(examples::OPENING).await.map(whole),
        Route::Example { id, view, step } => examples::open(id).await.map(|example| match *view {
            Some(view) => whole(Project { view, step: *step, ..example }),
            None => whole(example),
        }),
        Route::Draft(id) => drafts::load(id).await.map(whole).ok_or_else(|| {
            "That draft is not in this browser. A draft stays where it was written; Share makes a link that travels."
                .to_owned()
        }),
        Route::Link(fragment) => match share_links::from_link(fragment) {
            Ok(opened) => Ok(Found {
                project: packing::unpack(opened.project),
                problem: opened.damage.map(|damage| format!("This link {damage}. This is what could be recovered.")),
            }),
            Err(error) => Err(format!("This link {error}.")),
        },
    };
    found.unwrap_or_else(|problem| Found { project: Project::default(), problem: Some(problem) })
}

/// What the effects below share.
#[derive(Default)]
struct Visit {
    /// Counts changes of address, so that a slow one cannot land after a later one.
    number: Cell<u32>,
    /// The address that the open project came from or is saved under.
    route: RefCell<Option<Route>>,
    problem: Cell<Option<String>>,
    unfinished: Cell<bool>,
}

impl Visit {
    /// False while another address is loading, when the store still holds the project from before.
    fn is_settled(&self) -> bool {
        *self.route.borrow() == Some(Route::current())
    }
}

#[hook]
pub fn use_navigation(store: &Store) {
    let visit = use_memo((), |()| Visit::default());

    use_effect_with((), {
        let (store, visit) = (store.clone(), visit.clone());
        move |()| {
            let dispatcher = store.dispatcher();
            drafts::on_problem(move |problem| dispatcher.dispatch(Action::Notify(Notice::error(problem))));
            let follow = move || spawn_local(follow_address(store.clone(), visit.clone()));
            follow();
            let listener = EventListener::new(&window(), "hashchange", move |_| follow());
            || drop(listener)
        }
    });

    use_effect_with((store.project.clone(), store.edited), {
        let visit = visit.clone();
        move |(project, edited)| {
            if *edited && visit.is_settled() {
                save(project, &visit);
            }
        }
    });

    use_effect_with((store.opened, store.run.phase.clone()), move |(_, phase)| {
        let unfinished = match phase {
            Phase::Running => true,
            Phase::Finished | Phase::Failed(_) => false,
            _ => return,
        };
        if visit.is_settled() {
            visit.unfinished.set(unfinished);
            mark_unfinished(unfinished);
        }
    });
}

async fn follow_address(store: Store, visit: Rc<Visit>) {
    let number = visit.number.get() + 1;
    visit.number.set(number);
    if Route::current() == Route::Start {
        let shows_opening = history().state().is_ok_and(|state| state == OPENING_STATE);
        match drafts::list().into_iter().next().filter(|_| !shows_opening) {
            Some(latest) => Route::Draft(latest.id).assume(),
            None => _ = history().replace_state(&OPENING_STATE.into(), ""),
        }
    }
    let route = Route::current();
    let Found { project, problem } = find(&route).await;
    if visit.number.get() != number {
        return;
    }
    visit.unfinished.set(is_unfinished());
    let run = problem.is_none() && route != Route::New && !visit.unfinished.get();
    visit.route.replace(Some(route));
    store.dispatch(Action::Open { project, run });

    let notice = problem.map(Notice::error).or(visit.unfinished.get().then(|| {
        let store = store.dispatcher();
        Notice::info(HELD_BACK)
            .action("Start it anyway", Callback::from(move |()| store.dispatch(Action::Run(Mode::Plain))))
    }));
    if let Some(earlier) = visit.problem.replace(notice.as_ref().map(|notice| notice.text.clone())) {
        store.dispatch(Action::Dismiss(earlier));
    }
    if let Some(notice) = notice {
        store.dispatch(Action::Notify(notice));
    }
}

fn save(project: &Project, visit: &Visit) {
    let before = Route::current();
    let from = if let Route::Draft(id) = &before { Some(id.as_str()) } else { None };
    let route = Route::Draft(drafts::save(from, project));
    if route != before {
        route.assume();
        visit.route.replace(Some(route));
        mark_unfinished(visit.unfinished.get());
    }
}
