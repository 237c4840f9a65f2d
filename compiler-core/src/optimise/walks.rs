//! Fusion for a generator that splices itself, as the walk of a tree does.
//!
//! A loop over one becomes a recursive function: the generator's body, with the loop's body for each yield and a call
//! for each splice of itself. So no cursor is made. The function shares the loop's variables through one record, and
//! gives the number of the way by which the loop was left, or 0 when the stream ends.

use std::collections::BTreeSet;

use super::outlining::{Traffic, extract, redirect_departures, take_departures};
use super::tree::{self, Uses, is_nothing};
use super::{Optimiser, sweep, take_body};
use crate::ir::{
    Comparison, Expr, ExprKind, FuncId, Function, Inlinings, LabelId, LocalId, Op, Program, Record, RecordId, Type,
};
use crate::source::Span;

const LARGEST_GENERATOR: usize = 1000;
/// How many nodes may be repeated because a generator yields in several places.
const MOST_REPEATED: usize = 600;
const MOST_SHARED: usize = 100;

/// The calls between the new function and the loop's own stand for nothing in the source.
const NOWHERE: Span = Inlinings::FRAMELESS;

pub fn fuse(optimiser: &mut Optimiser, id: FuncId) {
    let reads = Uses::of(optimiser.program.function(id)).reads;
    let mut function = take_body(&mut optimiser.program.functions[id.index()]);
    let mut body = function.body.take();
    Fuser { optimiser, id, function: &mut function, reads }.visit(&mut body);
    function.body = body;
    sweep::renumber(&mut function);
    optimiser.program.functions[id.index()] = function;
}

struct Fuser<'a, 'p> {
    optimiser: &'a mut Optimiser<'p>,
    id: FuncId,
    function: &'a mut Function,
    /// How many places read each local, before any loop was moved.
    reads: Vec<u32>,
}

impl Fuser<'_, '_> {
    fn visit(&mut self, expr: &mut Expr) {
        if let ExprKind::ForEach { item, stream, body } = &mut expr.kind
            && let ExprKind::Op(Op::Call(generator), arguments) = &mut stream.kind
            && self.is_fusible(*generator, body)
            && let Some(shared) = self.shared_locals(*item, body)
        {
            *expr = self.replace(*generator, std::mem::take(arguments), (*item, body.take()), shared, expr.span);
        } else {
            expr.for_each_child_mut(|child| self.visit(child));
        }
    }

    fn is_fusible(&self, id: FuncId, body: &Expr) -> bool {
        let generator = self.optimiser.program.function(id);
        let splices_itself = |expr: &Expr| matches!(&expr.kind, ExprKind::YieldAll(stream) if is_call(stream, id));
        self.optimiser.summary(id).is_some_and(|summary| {
            id != self.id
                && summary.calls_itself
                && summary.size <= LARGEST_GENERATOR
                && !summary.yields_under_catch
                && tree::any(&generator.body, splices_itself)
                && (summary.yields - 1) * tree::size(body) <= MOST_REPEATED
                && !tree::any(body, tree::suspends)
        })
    }

    /// The locals whose values go into or out of a round of the loop. `None` if they cannot all be fields.
    fn shared_locals(&self, item: LocalId, body: &Expr) -> Option<BTreeSet<LocalId>> {
        let mut traffic = Traffic::default();
        traffic.write(item);
        traffic.scan(body);
        let mut reads_outside = self.reads.clone();
        body.walk(&mut |expr| {
            if let ExprKind::Local(local) = expr.kind {
                reads_outside[local.index()] -= 1;
            }
        });
        let mut shared = traffic.exposed;
        shared.extend(traffic.written.iter().filter(|local| reads_outside[local.index()] > 0));
        let binds_one = |expr: &Expr| {
            !matches!(expr.kind, ExprKind::SetLocal(..))
                && tree::written(expr).is_some_and(|local| shared.contains(&local))
        };
        (shared.len() <= MOST_SHARED && !tree::any(body, binds_one)).then_some(shared)
    }

    fn replace(
        &mut self,
        generator: FuncId,
        arguments: Vec<Expr>,
        (item, mut round): (LocalId, Expr),
        mut shared: BTreeSet<LocalId>,
        span: Span,
    ) -> Expr {
        let (program, function) = (&mut *self.optimiser.program, &mut *self.function);
        let stop = function.add_label();
        let departures = redirect_departures(function, &mut round, stop);
        shared.extend(departures.iter().map(|departure| departure.value));
        let variables = Variables::new(program, function, shared);

        let (mut walk, parameters) = tree::copy_into(program, generator, function, span);
        // The new function has the generator's name, for a runaway recursion, but its code is the loop's in a trace.
        for code in [&mut walk, &mut round] {
            program.inlinings.record(code, &function.name, Span::GENERATED);
        }
        let id = program.add_function(Function::new("", span, Type::Int));
        self.optimiser.summaries.push(None);
        let reason = function.add_local("", Type::Int);
        let mut maker = Maker { function, generator, id, record: variables.get(), item, round, stop, reason };
        maker.replace_yields(&mut walk, true, &mut Vec::new());
        variables.redirect(&mut walk);

        let body = Expr::int(0, NOWHERE).after(vec![walk]).labeled(stop, Type::Int);
        let parameters: Vec<_> = parameters.chain([variables.local]).collect();
        let Function { name, span: declaration, .. } = program.function(generator);
        program.functions[id.index()] =
            Function { name: name.clone(), span: *declaration, ..extract(function, body, &parameters) };

        // The arguments may write the variables, so they are evaluated before those are copied.
        let mut steps: Vec<_> =
            arguments.into_iter().zip(&parameters).map(|(value, &local)| value.store(local)).collect();
        let call =
            Expr::call(id, parameters.iter().map(|&local| function.get(local, NOWHERE)).collect(), Type::Int, NOWHERE);
        steps.extend([variables.pack(function), call.store(reason).finally(variables.unpack(function))]);
        steps.extend(take_departures(function, &departures, &function.get(reason, NOWHERE)));
        Expr::unit(span).after(steps)
    }
}

fn is_call(expr: &Expr, id: FuncId) -> bool {
    matches!(expr.kind, ExprKind::Op(Op::Call(callee), _) if callee == id)
}

/// The record that holds the shared locals while the loop runs.
struct Variables {
    record: RecordId,
    local: LocalId,
    shared: Vec<LocalId>,
}

impl Variables {
    fn new(program: &mut Program, function: &mut Function, shared: BTreeSet<LocalId>) -> Self {
        let fields = shared.iter().map(|local| function.locals[local.index()].clone()).collect();
        let record = program.add_record(Record { name: "loop".into(), parent: None, fields });
        Self { record, local: function.add_local("loop", Type::Record(record)), shared: shared.into_iter().collect() }
    }

    fn get(&self) -> Expr {
        Expr::new(ExprKind::Local(self.local), Type::Record(self.record), NOWHERE)
    }

    fn pack(&self, function: &Function) -> Expr {
        let values = self.shared.iter().map(|&local| function.get(local, NOWHERE)).collect();
        Expr::op(Op::New(self.record), values, Type::Record(self.record), NOWHERE).store(self.local)
    }

    fn unpack(&self, function: &Function) -> Expr {
        let copy = |(&local, field): (&LocalId, u32)| {
            self.get().apply(Op::Field(self.record, field), function.locals[local.index()].ty.clone()).store(local)
        };
        Expr::block(self.shared.iter().zip(0..).map(copy).collect(), NOWHERE)
    }

    fn redirect(&self, code: &mut Expr) {
        code.rewrite(&mut |expr| {
            let (ExprKind::Local(local) | ExprKind::SetLocal(local, _)) = expr.kind else { return };
            let Ok(field) = self.shared.binary_search(&local) else { return };
            expr.kind = match &mut expr.kind {
                ExprKind::SetLocal(_, value) => {
                    ExprKind::Op(Op::SetField(self.record, field as u32), vec![self.get(), value.take()])
                }
                _ => ExprKind::Op(Op::Field(self.record, field as u32), vec![self.get()]),
            };
        });
    }
}

/// Turns a copy of the generator's body into the new function's.
struct Maker<'a> {
    function: &'a mut Function,
    generator: FuncId,
    id: FuncId,
    record: Expr,
    item: LocalId,
    round: Expr,
    stop: LabelId,
    reason: LocalId,
}

impl Maker<'_> {
    /// The generator ends with `expr` if that `is_last`, and with an exit to any of `endings`. A splice there must be
    /// a tail call, since it takes no memory.
    fn replace_yields(&mut self, expr: &mut Expr, is_last: bool, endings: &mut Vec<LabelId>) {
        match &mut expr.kind {
            ExprKind::Block(steps) => {
                let mut is_last = is_last;
                for step in steps.iter_mut().rev() {
                    self.replace_yields(step, is_last, endings);
                    is_last = match &step.kind {
                        ExprKind::Exit(label, value) => endings.contains(label) && is_nothing(value),
                        _ => is_last && is_nothing(step),
                    };
                }
            }
            ExprKind::Labeled(label, body) => {
                endings.extend(is_last.then_some(*label));
                self.replace_yields(body, is_last, endings);
            }
            ExprKind::If(..) | ExprKind::Switch { .. } => {
                let mut is_arm = false;
                expr.for_each_child_mut(|child| {
                    self.replace_yields(child, std::mem::replace(&mut is_arm, true) && is_last, endings);
                });
            }
            ExprKind::Loop(body) => self.replace_yields(body, false, endings),
            _ => {
                expr.for_each_child_mut(|child| self.replace_yields(child, false, &mut Vec::new()));
                self.replace_yield(expr, is_last);
            }
        }
    }

    fn replace_yield(&mut self, expr: &mut Expr, is_last: bool) {
        *expr = match &mut expr.kind {
            ExprKind::Yield(element) => self.round().after(vec![element.take().store(self.item)]),
            ExprKind::YieldAll(stream) => match &mut stream.kind {
                ExprKind::Op(Op::Call(callee), arguments) if *callee == self.generator => {
                    self.recurse(std::mem::take(arguments), is_last)
                }
                _ => {
                    let element = self.function.add_local("", self.function.locals[self.item.index()].ty.clone());
                    let round = self.round().after(vec![self.function.get(element, NOWHERE).store(self.item)]);
                    stream.take().for_each(element, round).at(expr.span)
                }
            },
            _ => return,
        };
    }

    fn round(&mut self) -> Expr {
        let mut copy = self.round.clone();
        tree::refresh_labels(&mut copy, &mut self.function.labels);
        copy.discard()
    }

    fn recurse(&self, mut arguments: Vec<Expr>, is_last: bool) -> Expr {
        arguments.push(self.record.clone());
        if is_last {
            return Expr::op(Op::TailCall(self.id), arguments, Type::Never, NOWHERE);
        }
        let reason = || self.function.get(self.reason, NOWHERE);
        let has_left = reason().compare(Comparison::NotEqual, Expr::int(0, NOWHERE));
        has_left
            .then(reason().exit(self.stop))
            .after(vec![Expr::call(self.id, arguments, Type::Int, NOWHERE).store(self.reason)])
    }
}
