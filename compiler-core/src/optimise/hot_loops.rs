//! Gets long loops out of a browser's baseline compiler.
//!
//! An engine swaps in optimised code only when a function is called, so a loop in a function that is called once
//! stays slow to its end. Each such loop moves to a function of its own, which returns when its fuel is spent and is
//! called again with a little more.

use std::collections::BTreeSet;

use super::call_graph::CallGraph;
use super::outlining::{Traffic, extract, redirect_departures, take_departures};
use super::{take_body, tree};
use crate::ir::{
    Arithmetic, Comparison, Const, Expr, ExprKind, Function, Inlinings, LocalId, Op, Program, Type, Unary,
};

/// Engines limit how many values a function takes and gives.
const MOST_SCALARS: usize = 200;
/// Fuel grows by an eighth, so that optimised code is taken up soon after it is ready, and it stops short of this.
const MOST_FUEL: i32 = 1 << 17;
const OUT_OF_FUEL: i32 = 0;
const LONGEST_SHORT_LOOP: i32 = 1000;

pub fn outline(program: &mut Program) {
    let graph = CallGraph::new(program);
    for id in graph.callees_first.iter().filter(|id| !graph.is_hot[id.index()]) {
        let mut function = take_body(&mut program.functions[id.index()]);
        let mut body = function.body.take();
        open_outer_loops(&mut function, &mut body);
        let (mut last_read, mut position) = (vec![0; function.locals.len()], 0);
        body.walk(&mut |expr| {
            position += 1;
            if let ExprKind::Local(local) = expr.kind {
                last_read[local.index()] = position;
            }
        });
        Outliner { program, function: &mut function, last_read, position: 0, read_by_cleanups: Vec::new() }
            .visit(&mut body, usize::MAX);
        program.functions[id.index()] = Function { body, ..function };
        super::sweep::renumber(&mut program.functions[id.index()]);
    }
}

/// Spells out each outermost `ForEach` with a cursor, which can be handed from one call to the next.
fn open_outer_loops(function: &mut Function, expr: &mut Expr) {
    let span = expr.span;
    match &mut expr.kind {
        ExprKind::Loop(_) => {}
        ExprKind::ForEach { item, stream, body } => {
            let Type::Stream(element) = stream.ty.clone() else { return };
            let (cursor_type, option) = (Type::Cursor(element.clone()), Type::option(Type::clone(&element)));
            let (cursor, next) = (function.add_local("", cursor_type.clone()), function.add_local("", option.clone()));
            let end = function.add_label();
            let get = |local| function.get(local, span);
            let advance = vec![
                get(cursor).apply(Op::Next, option).store(next),
                get(next).has_tag(0).then(Expr::unit(span).exit(end)),
                get(next).payload(1).store(*item),
            ];
            let run = body.take().after(advance).repeat().labeled(end, Type::unit());
            let open = stream.take().apply(Op::Open, cursor_type).store(cursor);
            *expr = run.finally(get(cursor).apply(Op::Close, Type::unit())).after(vec![open]);
        }
        _ => expr.for_each_child_mut(|child| open_outer_loops(function, child)),
    }
}

/// Whether a loop starts by testing a counter against a small constant, and holds no other loop.
fn looks_short(body: &Expr) -> bool {
    if let ExprKind::Block(steps) = &body.kind
        && let Some(ExprKind::If(is_over, leave, _)) = steps.first().map(|step| &step.kind)
        && let (ExprKind::Op(Op::Unary(Unary::Not), goes_on), ExprKind::Exit(..)) = (&is_over.kind, &leave.kind)
        && let ExprKind::Op(Op::Compare(Comparison::Less | Comparison::LessOrEqual), operands) = &goes_on[0].kind
        && let ExprKind::Const(Const::Int(1..=LONGEST_SHORT_LOOP)) = operands[1].kind
    {
        return !tree::any(body, |expr| matches!(expr.kind, ExprKind::Loop(_) | ExprKind::ForEach { .. }));
    }
    false
}

struct Outliner<'a> {
    program: &'a mut Program,
    function: &'a mut Function,
    /// Positions count nodes in evaluation order, which outside loops only goes forwards.
    last_read: Vec<usize>,
    position: usize,
    read_by_cleanups: Vec<LocalId>,
}

impl Outliner<'_> {
    /// An exception would go on from `landing`, the end of the innermost `Catch`'s body.
    fn visit(&mut self, expr: &mut Expr, landing: usize) {
        self.position += 1;
        match &mut expr.kind {
            ExprKind::Loop(body) => {
                self.position += tree::size(body);
                if !looks_short(body)
                    && let Some(driver) = self.outline(body, landing)
                {
                    *expr = driver;
                }
            }
            ExprKind::Catch { body, handler, .. } => {
                let end = self.position + tree::size(body);
                self.visit(body, end);
                self.visit(handler, landing);
            }
            ExprKind::Finally { body, cleanup } => {
                let outer = self.read_by_cleanups.len();
                cleanup.walk(&mut |expr| {
                    if let ExprKind::Local(local) = expr.kind {
                        self.read_by_cleanups.push(local);
                    }
                });
                self.visit(body, landing);
                self.read_by_cleanups.truncate(outer);
                self.visit(cleanup, landing);
            }
            _ => expr.for_each_child_mut(|child| self.visit(child, landing)),
        }
    }

    fn outline(&mut self, body: &mut Expr, landing: usize) -> Option<Expr> {
        let mut traffic = Traffic::default();
        traffic.scan(body);
        let is_read_after = |local: &LocalId, position| self.last_read[local.index()] > position;
        // What a loop has written is lost when it throws.
        if traffic.written.iter().any(|local| is_read_after(local, landing) || self.read_by_cleanups.contains(local)) {
            return None;
        }
        let outputs = traffic.written.iter().copied();
        let outputs: Vec<_> =
            outputs.filter(|local| traffic.exposed.contains(local) || is_read_after(local, self.position)).collect();
        let inputs: BTreeSet<_> = traffic.exposed.iter().chain(&outputs).copied().collect();
        let width: usize = inputs.iter().map(|local| scalars(&self.function.locals[local.index()].ty)).sum();
        (width <= MOST_SCALARS).then(|| self.split(body.take(), inputs, outputs))
    }

    /// Makes the loop's function, and gives the loop that calls it.
    fn split(&mut self, mut body: Expr, inputs: BTreeSet<LocalId>, mut outputs: Vec<LocalId>) -> Expr {
        let span = Inlinings::FRAMELESS;
        let (fuel, stop) = (self.function.add_local("fuel", Type::Int), self.function.add_label());
        let departures = redirect_departures(self.function, &mut body, stop);
        outputs.extend(departures.iter().map(|departure| departure.value));
        let inputs: Vec<_> = [fuel].into_iter().chain(inputs).collect();

        let get = |local: LocalId| self.function.get(local, span);
        let int = |value| Expr::int(value, span);
        let burn = vec![
            body,
            get(fuel).arithmetic(Arithmetic::Subtract, int(1)).store(fuel),
            get(fuel).compare(Comparison::Less, int(0)).then(int(OUT_OF_FUEL).exit(stop)),
        ];
        let reason = Expr::block(burn, span).repeat().labeled(stop, Type::Int);
        let members: Vec<_> = [reason].into_iter().chain(outputs.iter().copied().map(get)).collect();
        let result = Type::tuple(members.iter().map(|member| member.ty.clone()));
        let helper = extract(self.function, Expr::tuple(members, result.clone(), span), &inputs);
        let call = Expr::call(self.program.add_function(helper), inputs.into_iter().map(get).collect(), result, span);

        let state = self.function.add_local("", call.ty.clone());
        let get = |local: LocalId| self.function.get(local, span);
        let mut steps = vec![call.store(state)];
        steps.extend(outputs.iter().zip(1..).map(|(&local, index)| get(state).member(index).store(local)));
        steps.extend(take_departures(self.function, &departures, &get(state).member(0)));
        let more = get(fuel).arithmetic(Arithmetic::ShiftRight, int(3)).arithmetic(Arithmetic::Add, int(1));
        let refuel = get(fuel).arithmetic(Arithmetic::Add, more).store(fuel);
        steps.push(get(fuel).compare(Comparison::Less, int(MOST_FUEL)).then(refuel));
        Expr::block(steps, span).repeat().after(vec![int(0).store(fuel)])
    }
}

/// An upper bound on the Wasm values that hold one of this type.
fn scalars(ty: &Type) -> usize {
    1 + ty.parts().iter().map(scalars).sum::<usize>()
}
