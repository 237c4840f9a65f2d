//! How much native stack a module may fill before it continues on heap frames.

use std::cell::Cell;
use std::thread;

use compiler_core::backend::abi;

/// Only the pages that are touched cost memory.
const LARGE_STACK: usize = 64 << 20;

thread_local!(static BUDGET: Cell<u32> = const { Cell::new(abi::BROWSER_STACK) });

/// Does the work on a thread with a large stack, where deep recursion in a program is faster.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if budget() == abi::MAX_STACK {
        return work();
    }
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, || {
            BUDGET.set(abi::MAX_STACK);
            work()
        });
        thread.expect("the system refused a thread").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

pub fn budget() -> u32 {
    BUDGET.get()
}
