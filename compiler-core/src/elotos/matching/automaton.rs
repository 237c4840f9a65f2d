//! A match as a backtracking automaton. It is built from the end, so every step leads to lower numbers.

use rustc_hash::FxHashMap;

use super::{Action, Key, Place, PlaceId, Places};
use crate::elotos::typed::{Case, ExprKind, Match, Module, Pattern, VariableId};

pub type StepId = usize;

/// Something that can be known: which key a place has, or that a subject has been evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Question {
    Key(PlaceId),
    Evaluated(usize),
}

pub struct Step {
    pub action: Action,
    pub pass: StepId,
    pub fail: StepId,
    /// No step above this one asks a question from here on.
    pub horizon: StepId,
    /// For a test, its index in [`Automaton::runs`].
    pub run: usize,
}

/// Tests of one place, each of which fails to the one before. Knowing the key, all of them are passed in one look-up.
pub struct Run {
    pub tests: Vec<(StepId, usize)>,
    by_key: FxHashMap<usize, Vec<StepId>>,
    /// Where the first fails to.
    pub end: StepId,
}

impl Run {
    /// The test that `key` passes, on entering the run at `from`.
    pub fn passed(&self, from: StepId, key: usize) -> Option<StepId> {
        let tests = self.by_key.get(&key)?;
        tests[..tests.partition_point(|&test| test <= from)].last().copied()
    }
}

#[derive(Default)]
pub struct Automaton {
    pub places: Places,
    pub steps: Vec<Step>,
    pub start: StepId,
    pub runs: Vec<Run>,
    /// Each key of each place, with the lowest step that tests for it.
    pub keys: Vec<(Key, StepId)>,
    /// The keys of each place, in that order.
    pub keys_at: FxHashMap<PlaceId, Vec<usize>>,
    /// The lowest step that asks each question.
    pub last_asked: FxHashMap<Question, StepId>,
    key_ids: FxHashMap<(PlaceId, Key), usize>,
}

impl Automaton {
    pub fn new(module: &Module, case: &Case) -> Self {
        let mut automaton = Self::default();
        let mut next = automaton.add(Action::Fail, 0, 0);
        for (index, arm) in case.arms.iter().enumerate().rev() {
            let body = automaton.add(Action::Arm(index), 0, 0);
            next = automaton.add_match(module, case, &arm.test, body, next);
        }
        automaton.start = next;
        automaton
    }

    fn add(&mut self, action: Action, pass: StepId, fail: StepId) -> StepId {
        let id = self.steps.len();
        let question = match action {
            Action::Switch(place) => Some(Question::Key(place)),
            Action::Evaluate(subject) => Some(Question::Evaluated(subject)),
            _ => None,
        };
        let horizon = match question {
            Some(question) => {
                self.last_asked.entry(question).or_insert(id);
                id
            }
            None if id == 0 => 0,
            None => self.steps[pass].horizon.max(self.steps[fail].horizon),
        };
        self.steps.push(Step { action, pass, fail, horizon, run: 0 });
        id
    }

    fn add_match(&mut self, module: &Module, case: &Case, test: &Match, pass: StepId, fail: StepId) -> StepId {
        match test {
            Match::Holds(subject) => self.add(Action::Guard(*subject), pass, fail),
            Match::All(parts) => {
                parts.iter().rev().fold(pass, |pass, part| self.add_match(module, case, part, pass, fail))
            }
            Match::First(parts) => {
                parts.iter().rev().fold(fail, |fail, part| self.add_match(module, case, part, pass, fail))
            }
            Match::Test(subject, pattern) => {
                let value = &case.subjects[*subject];
                let root = self.places.intern(Place::Subject(*subject), value.ty);
                let (mut tests, mut bindings) = (Vec::new(), Vec::new());
                self.flatten(module, pattern, root, &mut tests, &mut bindings);
                let bound = if bindings.is_empty() { pass } else { self.add(Action::Bind(bindings), pass, pass) };
                let tested =
                    tests.into_iter().rev().fold(bound, |pass, (place, key)| self.add_test(place, key, pass, fail));
                match value.kind {
                    ExprKind::Variable(_) => tested,
                    _ => self.add(Action::Evaluate(*subject), tested, tested),
                }
            }
        }
    }

    fn flatten(
        &mut self,
        module: &Module,
        pattern: &Pattern,
        place: PlaceId,
        tests: &mut Vec<(PlaceId, Key)>,
        bindings: &mut Vec<(VariableId, PlaceId)>,
    ) {
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(variable) => bindings.push((*variable, place)),
            Pattern::Constant(constant) => tests.push((place, Key::Constant(constant.clone()))),
            Pattern::Construct(id, fields) => {
                let constructor = &module[*id];
                if module[constructor.result].constructors.len() > 1 {
                    tests.push((place, Key::Constructor(*id)));
                }
                for (position, field) in fields {
                    let part =
                        self.places.intern(Place::Field(place, *id, *position), constructor.parameters[*position].ty);
                    self.flatten(module, field, part, tests, bindings);
                }
            }
        }
    }

    fn add_test(&mut self, place: PlaceId, key: Key, pass: StepId, fail: StepId) -> StepId {
        let id = self.add(Action::Switch(place), pass, fail);
        let key = *self.key_ids.entry((place, key.clone())).or_insert_with(|| {
            self.keys.push((key, id));
            self.keys_at.entry(place).or_default().push(self.keys.len() - 1);
            self.keys.len() - 1
        });
        let mut run = self.steps[fail].run;
        let extends_run = matches!(self.steps[fail].action, Action::Switch(other) if other == place)
            && self.runs[run].tests.last().is_some_and(|(last, _)| *last == fail);
        if !extends_run {
            run = self.runs.len();
            self.runs.push(Run { tests: Vec::new(), by_key: FxHashMap::default(), end: fail });
        }
        self.runs[run].tests.push((id, key));
        self.runs[run].by_key.entry(key).or_default().push(id);
        self.steps[id].run = run;
        id
    }
}
