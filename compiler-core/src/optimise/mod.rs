//! Rewrites of the core IR that keep its meaning.

use crate::ir::Program;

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
pub fn optimise(_program: &mut Program, _options: Options) {}
