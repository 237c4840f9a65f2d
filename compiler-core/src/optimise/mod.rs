//! Rewrites of the core IR that keep its meaning.
//!
//! Functions are improved one at a time, callees first, so that what gets inlined is already in its best form.
//! [`simplify`] does most of the work in one forward walk, and [`sweep`] clears up after it.

mod base_cases;
mod call_graph;
mod cells;
mod cursors;
mod hot_loops;
mod outlining;
mod prune;
mod simplify;
mod specialise;
mod summary;
mod sweep;
mod tail_loops;
#[cfg(test)]
mod tests;
mod tree;
mod walks;

use rustc_hash::FxHashMap;

use call_graph::CallGraph;
use simplify::{Round, simplify};
use summary::Summary;
use sweep::sweep;

use crate::ir::{FuncId, Function, Program};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether to merge generators into the loops that consume them.
    pub fuse: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { fuse: true }
    }
}

/// Afterwards, read spans through [`Program::inlinings`].
pub fn optimise(program: &mut Program, options: Options) {
    for (function, id) in program.functions.iter_mut().zip(0..) {
        tail_loops::convert(function, FuncId(id));
    }
    let graph = CallGraph::new(program);
    let mut optimiser = Optimiser {
        summaries: program.functions.iter().map(|_| None).collect(),
        specialisations: FxHashMap::default(),
        specialising: 0,
        program,
        options,
    };
    for &id in &graph.callees_first {
        optimiser.improve(id, graph.is_cyclic[id.index()], graph.is_hot[id.index()]);
    }
    for id in CallGraph::new(optimiser.program).callees_first {
        if options.fuse {
            walks::fuse(&mut optimiser, id);
        }
        base_cases::peel(optimiser.program, id);
    }
    hot_loops::outline(program);
    prune::remove_unused_functions(program);
}

struct Optimiser<'p> {
    program: &'p mut Program,
    options: Options,
    /// Present for each function that has been improved. Only those are copied into others.
    summaries: Vec<Option<Summary>>,
    specialisations: FxHashMap<specialise::Key, FuncId>,
    /// How many specialisations are under way, each for the sake of the one before.
    specialising: usize,
}

impl Optimiser<'_> {
    fn summary(&self, id: FuncId) -> Option<&Summary> {
        self.summaries[id.index()].as_ref()
    }

    fn improve(&mut self, id: FuncId, is_cyclic: bool, is_hot: bool) {
        let mut function = take_body(&mut self.program.functions[id.index()]);
        let pass = |this: &mut Self, function: &mut Function, specialise| {
            let outcome = simplify(this, function, Round { is_hot, specialise });
            sweep(this.program, function);
            outcome
        };
        // Specialising waits for the second round, when the streams that were fused away are gone.
        if pass(self, &mut function, false).invites_another {
            pass(self, &mut function, true);
        }
        let inlined_cursors = self.options.fuse && cursors::inline(self, &mut function);
        if cells::split(self.program, &mut function) || inlined_cursors {
            pass(self, &mut function, true);
        }
        self.summaries[id.index()] = Some(Summary::of(self, id, &function, is_cyclic));
        self.program.functions[id.index()] = function;
    }
}

/// Leaves the signature behind, for recursive calls to see.
fn take_body(function: &mut Function) -> Function {
    let parameters = function.locals[..function.parameters].to_vec();
    Function {
        name: function.name.clone(),
        locals: std::mem::replace(&mut function.locals, parameters),
        result: function.result.clone(),
        body: function.body.take(),
        ..*function
    }
}
