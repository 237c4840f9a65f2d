//! Turns a function's tail calls to itself into a loop.

use crate::ir::{Expr, ExprKind, FuncId, Function, LocalId, Op, Type};

pub fn convert(function: &mut Function, id: FuncId) {
    let mut body = function.body.take();
    let mut again = None;
    body.rewrite(&mut |expr| {
        let ExprKind::Op(Op::TailCall(callee), arguments) = &mut expr.kind else { return };
        if *callee != id {
            return;
        }
        let again = *again.get_or_insert_with(|| function.add_label());
        // Every argument is computed before any parameter changes.
        let (mut steps, mut updates) = (Vec::new(), Vec::new());
        for (argument, parameter) in arguments.drain(..).zip((0..).map(LocalId)) {
            let next = function.add_local("", function.locals[parameter.index()].ty.clone());
            steps.push(argument.store(next));
            updates.push(function.get(next, expr.span).store(parameter));
        }
        steps.append(&mut updates);
        *expr = Expr::unit(expr.span).exit(again).after(steps);
    });
    function.body = match again {
        Some(again) => body.returned().labeled(again, Type::unit()).repeat(),
        None => body,
    };
}
