//! The states of a generator, what each must save, and the graph that they form.

use std::rc::Rc;

use super::machine::Draft;
use super::{Context, Lowerer};
use crate::backend::graph::{self, Machine, SavedLocal, StateKind, Transition, TransitionKind};
use crate::backend::low::{BlockId, EndKind, Function, Slot, Var};
use crate::backend::passes::live_in;
use crate::ir::Type;
use crate::source::Span;

pub struct State {
    pub kind: StateKind,
    pub span: Span,
    /// The block that ends by suspending. The start has none, and names the entry.
    pub block: BlockId,
    pub on_next: Option<BlockId>,
    pub on_throw: Option<BlockId>,
    pub on_close: Option<BlockId>,
    pub saved: Vec<Var>,
}

/// Something that a reader knows by name, and the variables that hold it.
pub struct Held {
    pub name: String,
    pub ty: Type,
    pub vars: Rc<[Var]>,
}

/// The start, and then each yield that can be reached, in the order of the source.
pub fn find(function: &Function, draft: &Draft, arguments: &[Var]) -> Vec<State> {
    let mut yields = Vec::new();
    for (id, block) in function.blocks.iter().enumerate() {
        let EndKind::Suspend(number) = block.end.kind else { continue };
        let (point, targets) = (&draft.yields[number], &block.end.targets);
        let after = &function.blocks[targets[0]];
        let kind = match point.is_splice {
            false => StateKind::Yield,
            true if targets.len() == 1 && after.steps.is_empty() && after.end.kind == EndKind::Return => {
                StateKind::TailSplice
            }
            true => StateKind::Splice,
        };
        let state = State {
            kind,
            span: point.span,
            block: id,
            on_next: (kind != StateKind::TailSplice).then_some(targets[0]),
            on_throw: point.has_handler.then(|| targets[1]),
            on_close: point.has_cleanup.then(|| targets[targets.len() - 1]),
            saved: Vec::new(),
        };
        yields.push((number, state));
    }
    yields.sort_unstable_by_key(|&(number, _)| number);
    let (kind, span, block) = (StateKind::Start, function.span, function.entry);
    let start = State { kind, span, block, on_next: Some(block), on_throw: None, on_close: None, saved: Vec::new() };
    let mut states: Vec<_> = [start].into_iter().chain(yields.into_iter().map(|(_, state)| state)).collect();
    find_saved(function, &mut states, arguments);
    states
}

pub fn find_saved(function: &Function, states: &mut [State], arguments: &[Var]) {
    let live = live_in(function);
    for state in states {
        let entries = [state.on_next, state.on_throw, state.on_close].into_iter().flatten();
        let is_set = |var: &Var| state.kind != StateKind::Start || arguments.contains(var);
        let saved = entries.flat_map(|entry| live[entry].iter().copied());
        let mut saved: Vec<_> = saved.filter(|var| is_set(var) && !function.parameters.contains(var)).collect();
        saved.sort_unstable_by_key(|var| var.index());
        saved.dedup();
        state.saved = saved;
    }
}

pub fn contains(sorted: &[Var], var: Var) -> bool {
    sorted.binary_search_by_key(&var.index(), |var| var.index()).is_ok()
}

impl State {
    pub fn saves(&self, held: &Held) -> bool {
        held.vars.iter().any(|&var| contains(&self.saved, var))
    }
}

impl Lowerer<'_, '_> {
    pub fn held(&self, draft: &Draft) -> Vec<Held> {
        let locals = self.source.locals.iter().zip(&self.locals).filter_map(|(local, vars)| {
            let name = if local.name.is_empty() { "(temporary)" } else { &local.name };
            Some(Held { name: name.to_owned(), ty: local.ty.clone(), vars: vars.clone()? })
        });
        let cursors = draft.loop_cursors.iter().map(|(item, ty, cursor)| {
            let name = match &*self.source.locals[item.index()].name {
                "" => "(cursor)".to_owned(),
                item => format!("(cursor for {item})"),
            };
            Held { name, ty: ty.clone(), vars: Rc::new([*cursor]) }
        });
        locals.chain(cursors).collect()
    }
}

pub fn graph(cx: &Context, function: &Function, states: &[State], held: &[Held]) -> Machine {
    let mut holder = vec![None; function.names.len()];
    held.iter()
        .enumerate()
        .for_each(|(position, held)| held.vars.iter().for_each(|var| holder[var.index()] = Some(position)));
    let describe = |state: &State| {
        let mut vars = state.saved.clone();
        vars.dedup_by(|a, b| holder[a.index()].is_some() && holder[a.index()] == holder[b.index()]);
        let local = |var: Var| match (holder[var.index()], var.slot) {
            (Some(position), _) => {
                SavedLocal { name: held[position].name.clone(), ty: cx.type_name(&held[position].ty) }
            }
            (None, Slot::Ref(ty)) => {
                SavedLocal { name: "(operand)".into(), ty: cx.unit.types[ty as usize].name.to_string() }
            }
            (None, slot) => SavedLocal { name: "(operand)".into(), ty: format!("{slot:?}").to_lowercase() },
        };
        graph::State { kind: state.kind, span: state.span, saved: vars.into_iter().map(local).collect() }
    };
    let end = graph::State { kind: StateKind::End, span: function.span, saved: Vec::new() };
    Machine {
        name: function.name.to_string(),
        span: function.span,
        states: states.iter().map(describe).chain([end]).collect(),
        transitions: transitions(function, states),
    }
}

fn transitions(function: &Function, states: &[State]) -> Vec<Transition> {
    let end = states.len();
    let mut leads_to: Vec<_> =
        function.blocks.iter().map(|block| (block.end.kind == EndKind::Return).then_some(end)).collect();
    states.iter().enumerate().skip(1).for_each(|(number, state)| leads_to[state.block] = Some(number));
    let mut seen_from = vec![None; function.blocks.len()];
    let mut all = Vec::new();
    for (from, state) in states.iter().enumerate() {
        let mut found = Vec::from_iter(state.on_next.is_none().then_some((end, TransitionKind::Next)));
        let (mut pending, mut handlers) = (Vec::from_iter(state.on_next), Vec::from_iter(state.on_throw));
        for kind in [TransitionKind::Next, TransitionKind::Catch] {
            while let Some(id) = pending.pop().filter(|_| found.len() < graph::MAX_TRANSITIONS) {
                if seen_from[id].replace(from) != Some(from) {
                    let block = &function.blocks[id];
                    match leads_to[id] {
                        Some(to) => found.push((to, kind)),
                        None => pending.extend(block.end.targets.iter().rev()),
                    }
                    if kind == TransitionKind::Next {
                        handlers.extend(block.handler)
                    } else {
                        pending.extend(block.handler)
                    }
                }
            }
            pending = std::mem::take(&mut handlers);
        }
        found.sort_by_key(|&(to, _)| to);
        found.dedup_by_key(|&mut (to, _)| to);
        found.extend(state.on_close.map(|_| (end, TransitionKind::Close)));
        all.extend(found.into_iter().map(|(to, kind)| Transition { from, to, kind }));
    }
    all
}
