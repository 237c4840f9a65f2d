//! Reading only the members that a program uses.
//!
//! The core IR can look into a tuple only with `Member`, and into an object only with `Field`. So once all other code
//! is written, a member that no such operation reads from a value of its type can be left in the file.

use rustc_hash::FxHashSet;

use super::{Mode, SPAN};
use crate::shape::ShapeId;
use crate::xen::check::prelude::*;

#[derive(Default)]
pub struct Pruning {
    /// The decoders that the library has asked for, which are written last.
    decoders: FxHashMap<Ty, ir::FuncId>,
    unwritten: Vec<(Ty, ir::FuncId)>,
    /// Positions among the program's loads that still need their shape.
    loads: Vec<(usize, Ty)>,
    /// For each tuple or record type, the positions that are read.
    reads: FxHashMap<ir::Type, Rc<FxHashSet<usize>>>,
    is_settled: bool,
}

impl Checker<'_> {
    /// `None` once it is known what the program reads, and decoders can be written as they are needed.
    pub(super) fn postponed_decoder(&mut self, ty: &Ty) -> Option<ir::FuncId> {
        if self.is_survey || self.data.pruning.is_settled {
            return None;
        }
        if !self.data.pruning.decoders.contains_key(ty) {
            let id = self.reserve_function();
            self.data.pruning.decoders.insert(ty.clone(), id);
            self.data.pruning.unwritten.push((ty.clone(), id));
        }
        self.data.pruning.decoders.get(ty).copied()
    }

    /// The shape for a load that is about to be added. A pruned one is filled in at the end.
    pub(super) fn load_shape(&mut self, ty: &Ty, mode: Mode) -> ShapeId {
        if mode == Mode::Complete {
            return self.shape_of(ty, mode);
        }
        // Whatever runs for these classes, such as `ToString`, must be written before the reads are counted.
        for class in self.reachable_types(ty).iter().filter(|held| held.is_kind(ClassKind::Class)) {
            self.mark_live(class);
        }
        self.data.pruning.loads.push((self.program.shapes.loads.len(), ty.clone()));
        ShapeId(0)
    }

    /// Called whenever nothing else is left to emit. Tells whether it asked for more.
    pub fn finish_data(&mut self) -> bool {
        if self.data.pruning.loads.is_empty() {
            return false;
        }
        self.data.pruning.reads = reads(&self.program);
        self.data.pruning.is_settled = true;
        for (load, ty) in std::mem::take(&mut self.data.pruning.loads) {
            self.program.shapes.loads[load].shape = self.shape_of(&ty, Mode::Pruned);
        }
        for (ty, id) in std::mem::take(&mut self.data.pruning.unwritten) {
            self.in_new_body(Default::default(), |checker| {
                checker.body.function =
                    ir::Function::new(&super::decode::name(&ty, Mode::Pruned), SPAN, checker.lower(&ty));
                let (parameter, strings) = checker.temporary(&Ty::array(Ty::String), SPAN);
                let code = checker.decode(&ty, Mode::Pruned, &strings);
                checker.finish_function(id, vec![parameter], code);
            });
        }
        true
    }

    /// Tells, by position, which members of a tuple or slots of a class are to be read.
    pub(super) fn used_members(&mut self, ty: &Ty, mode: Mode) -> impl Fn(usize) -> bool + use<> {
        let read = (mode == Mode::Pruned).then(|| {
            let lowered = self.lower(ty);
            self.data.pruning.reads.get(&lowered).cloned().unwrap_or_default()
        });
        move |position| read.as_ref().is_none_or(|read| read.contains(&position))
    }
}

fn reads(program: &ir::Program) -> FxHashMap<ir::Type, Rc<FxHashSet<usize>>> {
    let mut reads: FxHashMap<ir::Type, FxHashSet<usize>> = FxHashMap::default();
    let mut pending: Vec<_> = program.functions.iter().map(|function| &function.body).collect();
    while let Some(expr) = pending.pop() {
        let read = match &expr.kind {
            ir::ExprKind::Op(Op::Member(position), operands) => {
                operands.first().map(|tuple| (tuple.ty.clone(), position))
            }
            ir::ExprKind::Op(Op::Field(record, position), _) => Some((ir::Type::Record(*record), position)),
            _ => None,
        };
        if let Some((ty, &position)) = read {
            reads.entry(ty).or_default().insert(position as usize);
        }
        expr.for_each_child(|child| pending.push(child));
    }
    reads.into_iter().map(|(ty, positions)| (ty, Rc::new(positions))).collect()
}
