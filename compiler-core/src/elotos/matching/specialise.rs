//! Partial evaluation of the automaton, after Sestoft. A node is a step together with what is known there.
//! Forgetting whatever no later step asks about is what makes equal subtrees meet.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Question, StepId};
use super::{Action, Edge, Node, PlaceId};
use crate::elotos::typed::{Module, TypeId};

/// Sorted answers. `None` is a key that no later step tests for, or a plain yes.
type Knowledge = Vec<(Question, Option<usize>)>;

pub fn specialise(module: &Module, automaton: &Automaton) -> Option<Vec<Node>> {
    let size = automaton.steps.len();
    let mut specialiser = Specialiser { module, automaton, states: Vec::new(), ids: FxHashMap::default(), work: 0 };
    specialiser.node_at(automaton.start, Vec::new());
    let mut nodes = Vec::new();
    while let Some((step, known)) = specialiser.states.get(nodes.len()).cloned() {
        if nodes.len() > 1000 + 10 * size || specialiser.work > 200_000 + 1000 * size {
            return None;
        }
        nodes.push((step, nodes.len(), specialiser.expand(step, &known)));
    }
    nodes.sort_by_key(|(step, ..)| Reverse(*step));
    let mut renumbered = vec![0; nodes.len()];
    for (new, (_, old, _)) in nodes.iter().enumerate() {
        renumbered[*old] = new;
    }
    let mut nodes: Vec<_> = nodes.into_iter().map(|(.., node)| node).collect();
    nodes.iter_mut().flat_map(|node| &mut node.edges).for_each(|edge| edge.target = renumbered[edge.target]);
    Some(nodes)
}

struct Specialiser<'a> {
    module: &'a Module,
    automaton: &'a Automaton,
    states: Vec<(StepId, Knowledge)>,
    ids: FxHashMap<(StepId, Knowledge), usize>,
    work: usize,
}

fn answer(known: &Knowledge, question: Question) -> Option<Option<usize>> {
    known.binary_search_by_key(&question, |(question, _)| *question).ok().map(|index| known[index].1)
}

fn learn(known: &Knowledge, question: Question, key: Option<usize>) -> Knowledge {
    let mut more = known.clone();
    more.insert(known.partition_point(|(other, _)| *other < question), (question, key));
    more
}

impl Specialiser<'_> {
    /// Passes the steps whose outcome is known, and tells `entering` of each run of tests on the way.
    fn advance(&mut self, mut at: StepId, known: &Knowledge, mut entering: impl FnMut(PlaceId, StepId)) -> StepId {
        let Automaton { steps, runs, .. } = self.automaton;
        loop {
            self.work += 1;
            at = match steps[at].action {
                Action::Evaluate(subject) if answer(known, Question::Evaluated(subject)).is_some() => steps[at].pass,
                Action::Switch(place) => {
                    let Some(key) = answer(known, Question::Key(place)) else { return at };
                    entering(place, at);
                    let run = &runs[steps[at].run];
                    key.and_then(|key| run.passed(at, key)).map_or(run.end, |test| steps[test].pass)
                }
                _ => return at,
            };
        }
    }

    fn node_at(&mut self, step: StepId, mut known: Knowledge) -> usize {
        let automaton = self.automaton;
        let step = self.advance(step, &known, |_, _| {});
        let horizon = automaton.steps[step].horizon;
        self.work += known.len();
        known.retain_mut(|(question, key)| {
            *key = key.filter(|&key| automaton.keys[key].1 <= horizon);
            automaton.last_asked[question] <= horizon
        });
        *self.ids.entry((step, known)).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.states.len() - 1
        })
    }

    fn expand(&mut self, id: StepId, known: &Knowledge) -> Node {
        let step = &self.automaton.steps[id];
        let targets = match step.action {
            Action::Switch(place) => return self.switch(id, place, known),
            Action::Evaluate(subject) => {
                vec![self.node_at(step.pass, learn(known, Question::Evaluated(subject), None))]
            }
            Action::Guard(_) => vec![self.node_at(step.pass, known.clone()), self.node_at(step.fail, known.clone())],
            Action::Bind(_) => vec![self.node_at(step.pass, known.clone())],
            Action::Arm(_) | Action::Fail => Vec::new(),
        };
        Node {
            action: step.action.clone(),
            edges: targets.into_iter().map(|target| Edge { keys: Vec::new(), target }).collect(),
        }
    }

    fn switch(&mut self, id: StepId, place: PlaceId, known: &Knowledge) -> Node {
        let automaton = self.automaton;
        let question = Question::Key(place);
        let unlisted = learn(known, question, None);
        let keys = self.telling_keys(id, place, &unlisted);
        let ty = automaton.places.ty(place);
        let is_complete = keys.len() == if ty == TypeId::BOOL { 2 } else { self.module[ty].constructors.len() };
        let otherwise = (!is_complete).then(|| self.node_at(id, unlisted));

        let mut edges = Vec::<Edge>::new();
        let mut edge_to = FxHashMap::default();
        for key in keys {
            let target = self.node_at(id, learn(known, question, Some(key)));
            if Some(target) != otherwise {
                let index = *edge_to.entry(target).or_insert_with(|| {
                    edges.push(Edge { keys: Vec::new(), target });
                    edges.len() - 1
                });
                edges[index].keys.push(automaton.keys[key].0.clone());
            }
        }
        edges.extend(otherwise.map(|target| Edge { keys: Vec::new(), target }));
        Node { action: if edges.len() == 1 { Action::Bind(Vec::new()) } else { Action::Switch(place) }, edges }
    }

    /// The keys that may lead somewhere else than an unlisted one does, in source order.
    fn telling_keys(&mut self, id: StepId, place: PlaceId, unlisted: &Knowledge) -> Vec<usize> {
        let automaton = self.automaton;
        let mut keys = Vec::new();
        let rest = self.advance(id, unlisted, |tested, from| {
            if tested == place {
                let tests = &automaton.runs[automaton.steps[from].run].tests;
                keys.extend(
                    tests[..tests.partition_point(|(test, _)| *test <= from)].iter().rev().map(|(_, key)| *key),
                );
            }
        });
        let later = &automaton.keys_at[&place];
        let horizon = automaton.steps[rest].horizon;
        keys.extend(later[..later.partition_point(|&key| automaton.keys[key].1 <= horizon)].iter().rev());
        self.work += keys.len();
        let mut seen = rustc_hash::FxHashSet::default();
        keys.retain(|&key| seen.insert(key));
        keys
    }
}
