//! Each generator as a state machine, and each E-LOTOS match as a decision tree.

use compiler_core::backend::graph::Machine;
use compiler_core::editor::Locator;
use compiler_core::elotos::DecisionTree;
use compiler_core::source::{SourceMap, Span};
use liftlab_frontend::protocol::{Graphs, Question, decode};
use yew::prelude::*;

use super::answer::use_answer;
use crate::diagram::{self, GraphView};
use crate::shared::Shared;
use crate::state::StoreProps;
use crate::widgets::{Icon, empty_state, select, setter};
use crate::words;

#[derive(Clone, Copy)]
enum Subject<'a> {
    Machine(&'a Machine),
    Tree(&'a DecisionTree),
}

impl Subject<'_> {
    fn span(self) -> Span {
        match self {
            Self::Machine(machine) => machine.span,
            Self::Tree(tree) => tree.span,
        }
    }

    fn title(self, sources: &SourceMap) -> String {
        let name = match self {
            Self::Machine(machine) => machine.name.clone(),
            Self::Tree(tree) => format!("match in {}", tree.function),
        };
        format!("{name} · {}", words::place(sources, self.span()).as_deref().unwrap_or("library"))
    }
}

/// The user's own come first, in the order of the source.
fn subjects(graphs: &Graphs) -> Vec<Subject<'_>> {
    let mut all: Vec<_> =
        graphs.machines.iter().map(Subject::Machine).chain(graphs.trees.iter().map(Subject::Tree)).collect();
    all.sort_by_key(|subject| subject.span());
    all
}

/// Until the user chooses, their own with the most to look at.
fn selection(subjects: &[Subject], chosen: Option<usize>) -> usize {
    let interest = |&index: &usize| match subjects[index] {
        Subject::Machine(machine) => (machine.span.is_user(), machine.states.len()),
        Subject::Tree(tree) => (true, tree.nodes.len()),
    };
    let fallback = || (0..subjects.len()).rev().max_by_key(interest);
    chosen.filter(|&chosen| chosen < subjects.len()).or_else(fallback).unwrap_or_default()
}

#[component]
pub fn MachinesView(StoreProps { store }: &StoreProps) -> Html {
    let answer = use_answer(store, "machines", Question::about(store.program()), decode::<Graphs>);
    let chosen = use_state_eq(|| None);
    use_effect_with((answer.latest.clone(), store.active.clone(), store.cursor), {
        let chosen = chosen.setter();
        move |(latest, file, cursor)| {
            if let Some(index) = latest.as_ref().and_then(|latest| at_cursor(latest, file, *cursor)) {
                chosen.set(Some(index));
            }
        }
    });
    let graph = use_memo((answer.latest.clone(), *chosen), |(latest, chosen)| {
        let (question, graphs) = &**latest.as_ref()?;
        let (subjects, sources) = (subjects(graphs), question.program.sources());
        Some(Shared::new(match subjects.get(selection(&subjects, *chosen))? {
            Subject::Machine(machine) => diagram::of_machine(machine, &sources),
            Subject::Tree(tree) => diagram::of_decisions(tree, &sources),
        }))
    });
    let Some(latest) = &answer.latest else { return answer.placeholder() };
    let Some(graph) = (*graph).clone() else {
        let text = "A function that uses `yield`, a filter or a lifted member becomes a state machine, and an E-LOTOS `case` a decision tree. They are drawn here.";
        return empty_state(Icon::Graph, "No generators or matches", text, Html::default());
    };
    let (subjects, sources) = (subjects(&latest.1), latest.0.program.sources());
    let selected = selection(&subjects, *chosen);
    let titles = subjects.iter().map(|subject| subject.title(&sources)).collect();
    html! {
        <>
            <div class="view-bar row">
                {select("Generator or match", titles, selected, setter(&chosen).reform(Some))}
                <span class="muted wide-only">{"The cursor picks one too."}</span>
                {answer.staleness()}
            </div>
            <GraphView {graph} />
            {legend(subjects[selected])}
        </>
    }
}

fn at_cursor((question, graphs): &(Question, Graphs), file: &str, cursor: u32) -> Option<usize> {
    let sources = question.program.sources();
    let mut locator = Locator::new(&sources);
    let around = subjects(graphs).into_iter().enumerate().filter_map(|(index, subject)| {
        let range = locator.locate(subject.span()).filter(|location| location.file == file)?.range;
        (range.from..=range.to).contains(&cursor).then_some((range.to - range.from, index))
    });
    Some(around.min()?.1)
}

fn legend(subject: Subject) -> Html {
    let text = match subject {
        Subject::Machine(_) => {
            "Each box is a place where the generator rests, with the only locals that it saves there. \
             It follows an arrow when the next element is pulled."
                .to_owned()
        }
        Subject::Tree(tree) => {
            let dead =
                tree.arms.iter().filter(|arm| !arm.reachable).map(|arm| format!(" No value reaches {}.", arm.pattern));
            format!("Each part of the value is tested at most once on the way to an arm.{}", dead.collect::<String>())
        }
    };
    html! { <p class="legend muted">{text}</p> }
}
