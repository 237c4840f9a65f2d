//! Blocks, declarations and `if`.

use super::Binding;
use crate::xen::check::declare::{Code, Method, Site};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn block(&mut self, block: &ast::Block) -> Expr {
        self.in_scope(|checker| checker.statements(&block.statements, block.span))
    }

    pub fn statements(&mut self, statements: &[ast::Stmt], span: Span) -> Expr {
        for statement in statements {
            if let ast::StmtKind::Function(syntax) = &statement.kind {
                self.declare_local_function(syntax);
            }
        }
        let steps = statements.iter().map(|statement| self.statement(statement)).collect();
        Expr::block(steps, span)
    }

    /// The body of a loop or a branch, which has a scope of its own.
    pub(super) fn inner_statement(&mut self, statement: &ast::Stmt) -> Expr {
        self.in_scope(|checker| checker.statements(std::slice::from_ref(statement), statement.span))
    }

    pub(super) fn statement(&mut self, statement: &ast::Stmt) -> Expr {
        self.with_fuel(statement.span, |checker| {
            checker.with_hoisting(|checker| checker.statement_kind(statement).discard())
        })
    }

    fn statement_kind(&mut self, statement: &ast::Stmt) -> Expr {
        use ast::StmtKind::*;
        let span = statement.span;
        match &statement.kind {
            Empty => ir::Expr::unit(span),
            Expr(syntax) => self.expression_statement(syntax),
            Declare { is_const: true, ty, variables } => self.declare_constants(ty, variables, span),
            Declare { ty, variables, .. } => ir::Expr::block(self.declare_variables(ty, variables), span),
            Function(syntax) => self.local_function(syntax),
            Block(block) => self.block(block),
            If { condition, then, otherwise } => self.if_statement(condition, then, otherwise.as_deref()).at(span),
            While { condition, body } => self.while_loop(Some(condition), &[], body, span),
            DoWhile { body, condition } => self.do_loop(body, condition, span),
            For { start, condition, step, body } => self.in_scope(|checker| {
                let start = checker.statements(start, span);
                checker.while_loop(condition.as_ref(), step, body, span).after(vec![start])
            }),
            ForEach { ty, name, source, body } => self.foreach_loop(ty, name, source, body, span),
            Switch { subject, sections } => self.switch_statement(subject, sections, span),
            Break => self.jump(false, span),
            Continue => self.jump(true, span),
            Return(value) => self.return_statement(value.as_ref(), span),
            Yield(value) => self.yield_statement(Some(value), span),
            YieldBreak => self.yield_statement(None, span),
            Throw(value) => {
                let code = self.throw(value.as_ref(), span);
                self.body.is_reachable = false;
                code
            }
            Try { body, catches, finally } => self.try_statement(body, catches, finally.as_ref()),
            Using { resource, body } => self.in_scope(|checker| checker.using_statement(resource, body)),
            Checked { on, body } => self.with_checked(*on, |checker| checker.block(body)),
        }
    }

    pub fn with_checked<T>(&mut self, on: bool, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.body.is_checked, on);
        let result = run(self);
        self.body.is_checked = outer;
        result
    }

    pub(super) fn expression_statement(&mut self, syntax: &ast::Expr) -> Expr {
        use ast::ExprKind::*;
        let value = self.expr(syntax, matches!(syntax.kind, Assign { .. } | Step { .. }).then_some(&Ty::Void));
        let has_effect = !matches!(
            syntax.kind,
            Literal(_) | Name(..) | Member { .. } | Binary(..) | Unary(..) | Index { .. } | Interpolated(_)
        );
        if value.ty.is_sequence() && !matches!(syntax.kind, Assign { .. } | Step { .. }) {
            let warning =
                Diagnostic::warning("unused-stream", syntax.span, "this stream is never read, so none of it runs");
            self.report(warning.hint("streams are lazy: read it with `foreach`, or pass it to `Show`"));
        } else if !has_effect && !value.ty.is_error() {
            let warning = Diagnostic::warning("unused-value", syntax.span, "this value is not used");
            self.report(warning.hint("pass it to `Show`, or end the program with it and no `;`"));
        }
        value.code.discard()
    }

    /// One step for each variable.
    pub(super) fn declare_variables(
        &mut self,
        written: &ast::Type,
        variables: &[(ast::Name, Option<ast::Expr>)],
    ) -> Vec<Expr> {
        let is_inferred =
            matches!(written.kind, ast::TypeKind::Var) && variables.iter().all(|(_, value)| value.is_some());
        let ty = (!is_inferred).then(|| self.written_type(written));
        let declare = |(name, value): &(ast::Name, Option<ast::Expr>)| {
            value.iter().for_each(|value| self.note_initial_value(name, value));
            let value = match (value, &ty) {
                (Some(value), Some(ty)) => Value { ty: ty.clone(), ..self.expr_to(value, ty) },
                (Some(value), None) => self.typed_value(value),
                (None, ty) => self.unset_value(ty.as_ref().unwrap_or(&Ty::Error), name),
            };
            self.declare_variable(name, value).1
        };
        variables.iter().map(declare).collect()
    }

    fn unset_value(&mut self, ty: &Ty, name: &ast::Name) -> Value {
        self.require_default(ty, &format!("`{}`", name.text), name.span);
        self.default_value(ty, name.span)
    }

    fn declare_constants(
        &mut self,
        written: &ast::Type,
        constants: &[(ast::Name, Option<ast::Expr>)],
        span: Span,
    ) -> Expr {
        let ty = self.written_type(written);
        for (name, value) in constants {
            let binding = Binding::Constant(self.constant_expression(value.as_ref(), &ty, name.span), name.span);
            if self.body.is_top_level && self.body.scopes.len() == 1 {
                self.top_level.constants.insert(name.text.clone(), binding.clone());
            }
            self.bind(name, binding);
        }
        Expr::unit(span)
    }

    /// A generic local function needs an instance for each use, so it stands alone and captures nothing.
    fn declare_local_function(&mut self, syntax: &Rc<ast::Method>) {
        let mut site = Site { outer_arguments: self.body.substitution.clone(), ..self.body.site.clone() };
        site.outer_parameters.append(&mut site.type_parameters);
        let mut method = self.resolve_method(syntax, &site);
        method.modifiers.is_static = true;
        if syntax.type_parameters.is_empty() {
            method.code = Code::Local(syntax.clone(), self.reserve_function());
        }
        self.bind(&syntax.name, Binding::Function(Rc::new(method)));
    }

    fn local_function(&mut self, syntax: &ast::Method) -> Expr {
        if let Some(Binding::Function(method)) = self.local_named(&syntax.name.text) {
            match &*method {
                Method { code: Code::Local(syntax, id), .. } => self.nested_function(&method, syntax, *id),
                _ if self.is_survey => self.survey_method(&method),
                _ => {}
            }
        }
        Expr::unit(syntax.span)
    }

    fn if_statement(&mut self, condition: &ast::Expr, then: &ast::Stmt, otherwise: Option<&ast::Stmt>) -> Expr {
        // A chain of `else if` is walked in a loop, because real programs have hundreds.
        let (mut branches, mut last, mut completes) = (Vec::new(), None, false);
        let mut next = Some((condition, then, otherwise));
        while let Some((condition, then, otherwise)) = next.take() {
            let (condition, is_reachable) = (self.condition(condition), self.body.is_reachable);
            self.body.is_reachable &= known_truth(&condition) != Some(false);
            let then = self.inner_statement(then);
            completes |= self.body.is_reachable;
            self.body.is_reachable = is_reachable && known_truth(&condition) != Some(true);
            branches.push((condition, then));
            match otherwise.map(|statement| (statement, &statement.kind)) {
                Some((_, ast::StmtKind::If { condition, then, otherwise })) => {
                    next = Some((condition, then, otherwise.as_deref()))
                }
                Some((statement, _)) => last = Some(self.inner_statement(statement)),
                None => {}
            }
        }
        self.body.is_reachable |= completes;
        let last = last.unwrap_or_else(|| Expr::unit(condition.span));
        branches
            .into_iter()
            .rfold(last, |otherwise, (condition, then)| condition.branch(then, otherwise, ir::Type::unit()))
    }
}

pub(super) fn known_truth(condition: &Expr) -> Option<bool> {
    match condition.kind {
        ir::ExprKind::Const(ir::Const::Bool(truth)) => Some(truth),
        _ => None,
    }
}
