//! Analyses and rewrites of the low IR.

mod calls;
mod guard;
mod heap_frames;
mod liveness;
mod loops;
mod parameters;
mod reducible;
pub mod room;
mod simplify;

pub use calls::CallGraph;
pub use liveness::{for_each_live_in, live_in};
pub use loops::{enclosing_loops, loop_depths};
pub use reducible::make_reducible;
pub use simplify::{remove_dead_sets, simplify};

use super::low::{FuncId, Unit};

/// Makes lowered functions fit for any engine, at any depth of recursion. `runaway` reports a site, and traps.
pub fn finish(unit: &mut Unit, runaway: FuncId) {
    for function in &mut unit.functions {
        simplify(function);
        remove_dead_sets(function);
    }
    parameters::pack_long_lists(unit);
    let throws = CallGraph::new(unit).reaching(|id| unit.functions[id].raises);
    unit.functions.iter_mut().for_each(|function| simplify::remove_idle_handlers(function, &throws));

    let calls = CallGraph::new(unit);
    heap_frames::add(unit, &calls, runaway);
    room::thread(unit);
}
