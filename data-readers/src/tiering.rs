//! Long loops that a browser can optimise on their first run.

use std::hint::black_box;

use crate::input::Result;

/// Runs `step` until it gives `false`.
///
/// A browser swaps in optimised code only at a call, so the step must stay a function of its own. `inline(never)` would
/// not do, since `wasm-opt` merges any function that has one caller.
pub fn repeat(mut step: impl FnMut() -> Result<bool>) -> Result<()> {
    let step: &mut dyn FnMut() -> Result<bool> = &mut step;
    let step = black_box(step);
    while step()? {}
    Ok(())
}
