//! How Xen's types and functions become those of the core IR.

mod arrays;
mod cells;
mod derived;
mod dispatch;
mod instances;
mod layout;
mod objects;
mod streams;
mod values;

use std::collections::VecDeque;

pub use derived::Derived;
use rustc_hash::FxHashSet;

use super::prelude::*;

type Job = Box<dyn FnOnce(&mut Checker)>;

#[derive(Default)]
pub struct Emitted {
    /// See `arrays`.
    pub has_array_covariance: bool,
    /// The survey is over, so representations are fixed.
    pub has_started: bool,
    pub changes_this: FxHashMap<u32, bool>,
    types: FxHashMap<Ty, ir::Type>,
    records: FxHashMap<(layout::Purpose, Ty), ir::RecordId>,
    globals: FxHashMap<(Rc<str>, Ty), ir::GlobalId>,
    functions: FxHashMap<instances::Key, ir::FuncId>,
    jobs: VecDeque<Job>,
    /// The types that an `object` can have at run time.
    live: Vec<Ty>,
    is_live: FxHashSet<Ty>,
    dispatchers: Vec<dispatch::Dispatcher>,
}

impl Checker<'_> {
    /// Runs until nothing more is asked for. Dispatch functions wait for the set of live types to settle.
    pub fn emit_everything(&mut self) {
        self.program.faults = self.faults();
        loop {
            while let Some(job) = self.emitted.jobs.pop_front().filter(|_| !self.has_errors()) {
                job(self);
            }
            if self.has_errors() || !(self.update_dispatchers() || self.finish_data()) {
                return;
            }
        }
    }

    fn faults(&mut self) -> Option<ir::Faults> {
        let mut thrower = |name| {
            let method = self.functions_named(name, true).pop()?;
            Some(self.instance(&method, None, &[], Span::GENERATED))
        };
        Some(ir::Faults {
            null: thrower("__NullReference")?,
            index: thrower("__IndexOutOfRange")?,
            divide_by_zero: thrower("__DivideByZero")?,
            overflow: thrower("__Overflow")?,
        })
    }
}
