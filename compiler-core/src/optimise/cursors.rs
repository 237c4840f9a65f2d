//! Fuses a generator into code that pulls from it with `Next`, as `Zip` does.
//!
//! The generator's locals become the consumer's, and its body stands in place of the `Next`. To resume, the body is
//! entered from the top with a flag that skips everything on the way to its only yield.

use rustc_hash::FxHashMap;

use super::Optimiser;
use super::tree::{self, Uses, subject};
use crate::ir::{Comparison, Expr, ExprKind, FuncId, Function, LocalId, Op, Type};

const LARGEST_GENERATOR: usize = 400;

const FRESH: i32 = 0;
const SUSPENDED: i32 = 1;
/// Also while it runs, so that it stays ended if it throws.
const ENDED: i32 = 2;

struct Cursor {
    parameters: Vec<LocalId>,
    state: LocalId,
    next: Expr,
}

/// Tells whether it changed anything.
pub fn inline(optimiser: &mut Optimiser, function: &mut Function) -> bool {
    let Uses { reads: mut other_reads, writes } = Uses::of(function);
    let (mut opened, mut pulls) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
    function.body.walk(&mut |expr| match (&expr.kind, subject(expr)) {
        (_, Some((Op::Close, local))) => other_reads[local.index()] -= 1,
        (_, Some((Op::Next, local))) => pulls.entry(local).or_default().push((expr.ty.clone(), expr.span)),
        (ExprKind::SetLocal(local, value), _) if writes[local.index()] == 1 => {
            opened.extend(opening(value).map(|generator| (*local, generator)));
        }
        _ => {}
    });

    let mut cursors = FxHashMap::default();
    for (local, generator) in opened {
        if let Some([(ty, span)]) = pulls.get(&local).map(Vec::as_slice)
            && other_reads[local.index()] == 1
            && optimiser.is_resumable(generator)
        {
            let (body, parameters) = tree::copy_into(optimiser.program, generator, function, *span);
            let state = function.add_local("state", Type::Int);
            let next = pull(function, body, state, ty);
            cursors.insert(local, Cursor { parameters: parameters.collect(), state, next });
        }
    }
    if cursors.is_empty() {
        return false;
    }

    function.body.rewrite(&mut |expr| {
        let span = expr.span;
        let local = subject(expr).map(|(_, local)| local).or(tree::written(expr));
        let Some(cursor) = local.and_then(|local| cursors.get_mut(&local)) else { return };
        *expr = match &mut expr.kind {
            ExprKind::Op(Op::Next, _) => cursor.next.take(),
            ExprKind::SetLocal(_, open) => {
                let stores = operands(&mut operands(open)[0]).into_iter().zip(&cursor.parameters);
                let stores = stores.map(|(argument, &parameter)| argument.store(parameter)).collect();
                Expr::int(FRESH, span).store(cursor.state).after(stores)
            }
            _ => Expr::int(ENDED, span).store(cursor.state),
        };
    });
    true
}

impl Optimiser<'_> {
    pub fn is_resumable(&self, id: FuncId) -> bool {
        let function = self.program.function(id);
        self.summary(id).is_some_and(|summary| {
            function.is_generator
                && summary.yields == 1
                && summary.size <= LARGEST_GENERATOR
                && leads_to_yield(&function.body)
        })
    }
}

fn opening(expr: &Expr) -> Option<FuncId> {
    let ExprKind::Op(Op::Open, operands) = &expr.kind else { return None };
    if let ExprKind::Op(Op::Call(generator), _) = operands[0].kind { Some(generator) } else { None }
}

fn operands(expr: &mut Expr) -> Vec<Expr> {
    if let ExprKind::Op(_, operands) = &mut expr.kind { std::mem::take(operands) } else { Vec::new() }
}

/// Whether a yield lies below, with nothing around it that [`make_resumable`] cannot enter.
fn leads_to_yield(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Yield(_) => true,
        ExprKind::Block(steps) => steps.iter().any(leads_to_yield),
        ExprKind::If(_, then, otherwise) => leads_to_yield(then) || leads_to_yield(otherwise),
        ExprKind::Labeled(_, body) | ExprKind::Loop(body) => leads_to_yield(body),
        _ => false,
    }
}

/// The code for one `Next`, whose type is `option`.
fn pull(function: &mut Function, mut body: Expr, state: LocalId, option: &Type) -> Expr {
    let span = body.span;
    let (flag, found) = (function.add_local("resuming", Type::Bool), function.add_label());
    let element = function.add_local("", option.parts()[1].clone());
    let state_is = |value| function.get(state, span).compare(Comparison::Equal, Expr::int(value, span));
    let set_state = |value| Expr::int(value, span).store(state);

    let is_resuming = function.get(flag, span);
    make_resumable(&mut body, &is_resuming, &|value| {
        let some = function.get(element, span).inject(1, option.clone());
        let suspend = some.exit(found).after(vec![value.store(element), set_state(SUSPENDED)]);
        is_resuming.clone().branch(Expr::bool(false, span).store(flag), suspend, Type::unit())
    });
    let run = body.after(vec![state_is(SUSPENDED).store(flag), set_state(ENDED)]);
    let none = Expr::default_of(option.clone(), span);
    none.after(vec![state_is(ENDED).negated().then(run)]).labeled(found, option.clone())
}

fn make_resumable(expr: &mut Expr, is_resuming: &Expr, replace_yield: &dyn Fn(Expr) -> Expr) {
    if let ExprKind::Yield(value) = &mut expr.kind {
        *expr = replace_yield(value.take());
        return;
    }
    let inner: &mut Expr = match &mut expr.kind {
        ExprKind::Block(steps) => {
            let before = steps.drain(..steps.iter().position(leads_to_yield).unwrap_or(0)).collect();
            steps.insert(0, is_resuming.clone().negated().then(Expr::block(before, expr.span)));
            &mut steps[1]
        }
        ExprKind::If(condition, then, _) if leads_to_yield(then) => {
            **condition = is_resuming.clone().or(condition.take());
            then
        }
        ExprKind::If(condition, _, otherwise) => {
            **condition = is_resuming.clone().negated().and(condition.take());
            otherwise
        }
        ExprKind::Labeled(_, body) | ExprKind::Loop(body) => body,
        _ => return,
    };
    make_resumable(inner, is_resuming, replace_yield);
}
