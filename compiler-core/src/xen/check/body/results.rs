//! `return` and `yield`, and the bodies that they give a type to.

use super::Frame;
use crate::xen::check::prelude::*;

/// Stands in for a `return` or `yield` until the type of its block is known.
const PENDING: &str = "#pending";

/// What a body produces.
pub struct Outcome {
    /// It makes a stream, and `ty` is the element type.
    yields: bool,
    /// `return e` yields `e` and ends this element's turn, as in an apply-to-all.
    returns_elements: bool,
    /// Inferred when absent.
    ty: Option<Ty>,
    /// Where a block that is not a function of its own ends.
    exit: Option<ir::LabelId>,
    /// C# takes the best common type for a lambda; a block takes the `either` of the maximal types.
    is_lambda: bool,
    pending: Vec<Value>,
}

impl Outcome {
    pub fn returning(ty: Option<Ty>) -> Self {
        Self { yields: false, returns_elements: false, ty, exit: None, is_lambda: true, pending: Vec::new() }
    }

    pub fn yielding(element: Option<Ty>) -> Self {
        Self { yields: true, is_lambda: false, ..Self::returning(element) }
    }

    /// For a block that is not a function of its own.
    pub fn ending_at(self, exit: ir::LabelId) -> Self {
        Self { exit: Some(exit), returns_elements: self.yields, is_lambda: false, ..self }
    }
}

/// The kinds of statement that a body has, not counting those of the functions and blocks in its expressions.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub yields: bool,
    pub returns_value: bool,
}

impl Shape {
    pub fn of(block: &ast::Block) -> Self {
        let mut shape = Self::default();
        let mut pending: Vec<&ast::Stmt> = block.statements.iter().collect();
        while let Some(statement) = pending.pop() {
            use ast::StmtKind::*;
            match &statement.kind {
                Yield(_) | YieldBreak => shape.yields = true,
                Return(value) => shape.returns_value |= value.is_some(),
                Block(block) | Checked { body: block, .. } => pending.extend(&block.statements),
                If { then, otherwise, .. } => pending.extend([&**then].into_iter().chain(otherwise.as_deref())),
                While { body, .. }
                | DoWhile { body, .. }
                | For { body, .. }
                | ForEach { body, .. }
                | Using { body, .. } => pending.push(body),
                Switch { sections, .. } => pending.extend(sections.iter().flat_map(|section| &section.statements)),
                Try { body, catches, finally } => {
                    let blocks = catches.iter().map(|catch| &catch.body).chain([body]).chain(finally);
                    pending.extend(blocks.flat_map(|block| &block.statements));
                }
                Empty | Expr(_) | Declare { .. } | Function(_) | Break | Continue | Throw(_) => {}
            }
        }
        shape
    }
}

impl Checker<'_> {
    /// Checks a body. Gives its code, with its result type or, if it yields, its element type.
    pub fn producing(&mut self, outcome: Outcome, span: Span, run: impl FnOnce(&mut Self) -> Expr) -> Value {
        let mut completes = false;
        let (mut code, Frame { mut outcome, .. }) = self.in_frame(Frame::new(outcome, false), |checker| {
            let code = run(checker);
            completes = checker.body.is_reachable;
            code
        });
        let ty = self.settle(&mut outcome, &mut code, span);
        let lowered = if outcome.yields { ir::Type::unit() } else { self.lower(&ty) };
        if !outcome.yields && ty != Ty::Void {
            if completes && !ty.is_error() {
                let diagnostic =
                    Diagnostic::error("missing-return", span, format!("not every path returns {}", ty.brief()));
                self.report(diagnostic.hint("end it with `return` or `throw`"));
            }
            if code.ty != ir::Type::Never {
                code = Expr::unreachable(span).after(vec![code]);
            }
        }
        Value::new(ty, outcome.exit.into_iter().fold(code, |code, label| code.labeled(label, lowered.clone())))
    }

    /// For the top-level code, whose variables must stay in the outermost scope.
    pub fn set_outermost_outcome(&mut self, outcome: Outcome) {
        self.body.frames[0].outcome = outcome;
    }

    /// A lazy block: a stream that copies the user's locals when it is made. `run` gives the code that yields, with
    /// the element type.
    pub fn lazy_stage(&mut self, name: &str, span: Span, run: impl FnOnce(&mut Self) -> Value) -> Value {
        let mut element = Ty::Error;
        let (code, frame) = self.in_frame(Frame::new(Outcome::yielding(None), true), |checker| {
            let body = run(checker);
            element = body.ty;
            body.code
        });
        let copies = frame.copies.into_iter().flatten().map(|(_, _, code)| code).collect();
        self.stage(name, &element, code, span).after(copies)
    }

    fn settle(&mut self, outcome: &mut Outcome, code: &mut Expr, span: Span) -> Ty {
        if let Some(ty) = &outcome.ty {
            return ty.clone();
        }
        let ty = self.inferred_result(outcome);
        let ty = self.within_limits(ty, span);
        let mut pending: Vec<_> = std::mem::take(&mut outcome.pending).into_iter().map(Some).collect();
        code.rewrite(&mut |expr| {
            let ir::ExprKind::Note(note, index) = &expr.kind else { return };
            if let (PENDING, ir::ExprKind::Const(ir::Const::Int(index))) = (&**note, &index.kind)
                && let Some(value) = pending.get_mut(*index as usize).and_then(Option::take)
            {
                *expr = self.deliver(value, &ty, outcome.yields, outcome.exit).at(expr.span);
            }
        });
        ty
    }

    fn inferred_result(&mut self, outcome: &Outcome) -> Ty {
        let mut types: Vec<Ty> = Vec::new();
        for value in outcome.pending.iter().filter(|value| !matches!(value.ty, Ty::Null | Ty::Never)) {
            let ty = if outcome.yields { Ty::sequence(value.ty.clone()).element().clone() } else { value.ty.clone() };
            if !types.contains(&ty) {
                types.push(ty);
            }
        }
        let has_null = outcome.pending.iter().any(|value| value.ty == Ty::Null);
        if let Some(valued) = types.iter().find(|ty| **ty != Ty::Void).filter(|_| types.contains(&Ty::Void)) {
            return valued.clone();
        }
        let ty = match self.common_type(&types).filter(|_| outcome.is_lambda) {
            _ if types.is_empty() => return if has_null || outcome.yields { Ty::Object } else { Ty::Void },
            Some(common) => common,
            None => self.maximal_types(&types),
        };
        if has_null && !outcome.yields && self.subtype(&Ty::Null, &ty).is_none() { Ty::maybe(ty) } else { ty }
    }

    /// The `either` of those types that no other contains through an identity witness.
    fn maximal_types(&mut self, types: &[Ty]) -> Ty {
        let mut is_below =
            |ty: &Ty, other: &Ty| ty != other && self.subtype(ty, other).is_some_and(|witness| witness.is_identity);
        Ty::either(
            types.iter().filter(|ty| !types.iter().any(|other| is_below(ty, other))).cloned().collect::<Vec<_>>(),
        )
    }

    fn deliver(&mut self, value: Value, ty: &Ty, yields: bool, exit: Option<ir::LabelId>) -> Expr {
        if yields { self.yield_into(value, ty) } else { leave(self.coerce(value, ty).code, exit) }
    }

    fn result(&mut self, syntax: &ast::Expr) -> Expr {
        let Outcome { yields, exit, ref ty, .. } = self.body.frame().outcome;
        let Some(ty) = ty.clone() else {
            let value = if yields { self.operand_value(syntax) } else { self.expr(syntax, None) };
            return self.postpone(value);
        };
        let value = self.expr(syntax, Some(&if yields { Ty::sequence(ty.clone()) } else { ty.clone() }));
        self.deliver(value, &ty, yields, exit)
    }

    fn postpone(&mut self, value: Value) -> Expr {
        let Outcome { pending, yields, .. } = &mut self.body.frame().outcome;
        let placeholder = Expr::int(pending.len() as i32, value.span()).noted(PENDING);
        pending.push(value);
        Expr { ty: if *yields { ir::Type::unit() } else { ir::Type::Never }, ..placeholder }
    }

    pub fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Expr {
        self.check_not_in_cleanup(0, span);
        let Outcome { yields, returns_elements, exit, ref ty, .. } = self.body.frame().outcome;
        let code = match (value, ty.clone()) {
            (Some(value), _) if yields && !returns_elements => {
                let diagnostic = Diagnostic::error("bad-return", span, "a generator cannot return a value");
                self.expr(value, None);
                self.fail(
                    diagnostic.fix("Yield it", Span { end: span.start, ..span }, "yield ").hint("write `yield return`"),
                )
                .code
            }
            (Some(value), _) if yields => leave(Expr::unit(span), exit).after(vec![self.result(value)]),
            (Some(value), Some(Ty::Void)) => {
                self.expr(value, None);
                self.fail(Diagnostic::error("bad-return", value.span, "a `void` function cannot return a value")).code
            }
            (Some(value), _) => self.result(value),
            (None, None) if !yields => self.postpone(Value::void(Expr::unit(span))),
            (None, Some(ty)) if !yields && ty != Ty::Void && !ty.is_error() => {
                self.fail(Diagnostic::error("bad-return", span, format!("this must return {}", ty.brief()))).code
            }
            (None, _) => leave(Expr::unit(span), exit),
        };
        self.body.is_reachable = false;
        code.at(span)
    }

    /// The body `=> e`.
    pub fn expression_body(&mut self, syntax: &ast::Expr) -> Expr {
        if self.body.frame().outcome.ty == Some(Ty::Void) {
            return self.expr(syntax, None).code.discard();
        }
        self.return_statement(Some(syntax), syntax.span)
    }

    pub fn yield_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Expr {
        if !self.body.frame().outcome.yields {
            let diagnostic = Diagnostic::error("bad-yield", span, "`yield` belongs in a generator")
                .hint("put it in a function that returns `sequence<T>`, or in a block `({ … })`");
            return self.fail(diagnostic).code;
        }
        let Some(value) = value else { return self.return_statement(None, span) };
        self.check_not_in_cleanup(0, span);
        self.result(value).at(span)
    }

    /// `target` is the number of enclosing loops and switches that control stays within.
    pub(super) fn check_not_in_cleanup(&mut self, target: usize, span: Span) {
        if self.body.frame().cleanup.is_some_and(|outside| target <= outside) {
            self.report(Diagnostic::error("leaves-finally", span, "control cannot leave a `finally` block"));
        }
    }
}

fn leave(value: Expr, exit: Option<ir::LabelId>) -> Expr {
    match exit {
        Some(label) => value.exit(label),
        None => value.returned(),
    }
}
