//! Loops, `break` and `continue`.

use super::statements::known_truth;
use crate::xen::check::prelude::*;

/// An enclosing loop or `switch`.
pub struct Jump {
    pub end: ir::LabelId,
    /// Absent for a `switch`.
    next: Option<ir::LabelId>,
    pub is_broken: bool,
    is_continued: bool,
}

impl Checker<'_> {
    pub(super) fn in_jump_target(&mut self, is_loop: bool, run: impl FnOnce(&mut Self) -> Expr) -> (Expr, Jump) {
        let (end, next) = (self.body.function.add_label(), is_loop.then(|| self.body.function.add_label()));
        let depth = self.body.frame().jumps.len();
        self.body.frame().jumps.push(Jump { end, next, is_broken: false, is_continued: false });
        let mut code = run(self);
        let jump = self.body.frame().jumps.remove(depth);
        if let Some(next) = next.filter(|_| jump.is_continued) {
            code = code.labeled(next, ir::Type::unit());
            self.body.is_reachable = true;
        }
        (code, jump)
    }

    pub(super) fn jump(&mut self, is_continue: bool, span: Span) -> Expr {
        let jumps = &mut self.body.frame().jumps;
        let Some(depth) = jumps.iter().rposition(|jump| !is_continue || jump.next.is_some()) else {
            let message =
                if is_continue { "`continue` belongs in a loop" } else { "`break` belongs in a loop or a `switch`" };
            return self.fail(Diagnostic::error("bad-jump", span, message)).code;
        };
        let jump = &mut jumps[depth];
        let label = jump.next.filter(|_| is_continue).unwrap_or(jump.end);
        *(if is_continue { &mut jump.is_continued } else { &mut jump.is_broken }) = true;
        self.check_not_in_cleanup(depth + 1, span);
        self.body.is_reachable = false;
        Expr::unit(span).exit(label)
    }

    pub(super) fn while_loop(
        &mut self,
        condition: Option<&ast::Expr>,
        step: &[ast::Expr],
        body: &ast::Stmt,
        span: Span,
    ) -> Expr {
        self.in_scope(|checker| {
            let was_reachable = checker.body.is_reachable;
            let condition = condition.map(|condition| checker.with_hoisting(|checker| checker.condition(condition)));
            let test = condition.filter(|condition| known_truth(condition) != Some(true));
            let (body, jump) = checker.in_jump_target(true, |checker| checker.inner_statement(body));
            checker.body.is_reachable = was_reachable && (jump.is_broken || test.is_some());
            let mut steps: Vec<_> = test.map(|test| leave_unless(test, &jump)).into_iter().chain([body]).collect();
            steps.extend(step.iter().map(|step| checker.expression_statement(step)));
            Expr::block(steps, span).repeat().labeled(jump.end, ir::Type::unit()).at(span)
        })
    }

    pub(super) fn do_loop(&mut self, body: &ast::Stmt, condition: &ast::Expr, span: Span) -> Expr {
        let (body, jump) = self.in_jump_target(true, |checker| checker.inner_statement(body));
        let condition = self.in_scope(|checker| checker.condition(condition));
        self.body.is_reachable = jump.is_broken || (self.body.is_reachable && known_truth(&condition) != Some(true));
        Expr::block(vec![body, leave_unless(condition, &jump)], span).repeat().labeled(jump.end, ir::Type::unit())
    }

    pub(super) fn foreach_loop(
        &mut self,
        written: &ast::Type,
        name: &ast::Name,
        source: &ast::Expr,
        body: &ast::Stmt,
        span: Span,
    ) -> Expr {
        let declared = (!matches!(written.kind, ast::TypeKind::Var)).then(|| self.written_type(written));
        let mut source = self.operand_value(source);
        if self.element_type(&source.ty).is_none()
            && !matches!(source.ty, Ty::Stream(..) | Ty::Null | Ty::Error)
            && !source.ty.has_stream_alternative()
        {
            let diagnostic = Diagnostic::error(
                "not-a-stream",
                source.span(),
                format!("`foreach` cannot loop over {}", source.ty.brief()),
            );
            source = self
                .fail(diagnostic.hint(
                    "it takes a stream, an array, a string or a collection; `.*` streams the members of a value",
                ));
        }
        let (was_reachable, mut end) = (self.body.is_reachable, None);
        let code = self.each_element(source, &mut |checker, element| {
            checker.in_scope(|checker| {
                let element = element.at(name.span);
                let element = declared
                    .iter()
                    .fold(element, |element, ty| Value { ty: ty.clone(), ..checker.cast(element, ty, written.span) });
                let (_, declaration) = checker.declare_fixed(name, element, "the variable of a `foreach`");
                let (body, jump) = checker.in_jump_target(true, |checker| checker.inner_statement(body));
                end = jump.is_broken.then_some(jump.end);
                body.after(vec![declaration])
            })
        });
        self.body.is_reachable = was_reachable;
        end.into_iter().fold(code.at(span), |code, end| code.labeled(end, ir::Type::unit()))
    }
}

fn leave_unless(condition: Expr, jump: &Jump) -> Expr {
    let leave = Expr::unit(condition.span).exit(jump.end);
    condition.negated().then(leave)
}
