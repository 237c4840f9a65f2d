//! `throw`, `try` and `using`.

use super::Binding;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn throw(&mut self, value: Option<&ast::Expr>, span: Span) -> Expr {
        if let Some(value) = value {
            let exception = self.expr_to(value, &self.library_type("Exception", &[]));
            return self.dereference(exception).code.apply(Op::Throw, ir::Type::Never).at(span);
        }
        match self.body.frame().caught.last().copied() {
            Some(caught) => self.body.function.get(caught, span).apply(Op::Rethrow, ir::Type::Never),
            None => {
                self.fail(Diagnostic::error("bad-throw", span, "`throw;` with no exception belongs in a `catch`")).code
            }
        }
    }

    pub(super) fn try_statement(
        &mut self,
        body: &ast::Block,
        catches: &[ast::Catch],
        finally: Option<&ast::Block>,
    ) -> Expr {
        let was_reachable = self.body.is_reachable;
        let mut code = self.block(body);
        if !catches.is_empty() {
            let caught = self.body.function.add_local("", ir::Type::Any);
            self.body.frame().caught.push(caught);
            let (mut completes, mut clauses, mut earlier) = (self.body.is_reachable, Vec::new(), Vec::new());
            for catch in catches {
                self.body.is_reachable = was_reachable;
                clauses.push(self.in_scope(|checker| checker.catch_clause(catch, caught, &mut earlier)));
                completes |= self.body.is_reachable;
            }
            let rethrow = self.throw(None, body.span);
            self.body.frame().caught.pop();
            self.body.is_reachable = completes;
            let handled = self.body.function.add_label();
            let clauses = clauses.into_iter().map(|(test, body)| test.then(body.discard().exit(handled))).collect();
            code = code.catch(caught, rethrow.after(clauses).labeled(handled, ir::Type::unit()), ir::Type::unit());
        }
        let Some(finally) = finally else { return code };
        let completes = std::mem::replace(&mut self.body.is_reachable, was_reachable);
        let frame = self.body.frame();
        let outer = frame.cleanup.replace(frame.jumps.len());
        let cleanup = self.block(finally);
        self.body.frame().cleanup = outer;
        self.body.is_reachable &= completes;
        code.finally(cleanup)
    }

    fn catch_clause(&mut self, catch: &ast::Catch, caught: ir::LocalId, earlier: &mut Vec<(Ty, Span)>) -> (Expr, Expr) {
        let root = self.library_type("Exception", &[]);
        let span = catch.ty.as_ref().map_or(catch.span, |written| written.span);
        let ty = catch.ty.as_ref().map_or(root.clone(), |written| self.written_type(written));
        let ancestors = self.ancestors(&ty);
        if !ancestors.contains(&root) && !ty.is_error() {
            self.report(Diagnostic::error("bad-catch", span, format!("{} is not an exception", ty.brief())));
        } else if let Some((_, first)) =
            earlier.iter().find(|(wider, _)| ancestors.contains(wider) && catch.ty.is_some() && !ty.is_error())
        {
            let diagnostic =
                Diagnostic::error("bad-catch", span, format!("an earlier clause already catches {}", ty.brief()));
            self.report(diagnostic.related(*first, "this one").hint("put the more specific clause first"));
        }
        if catch.filter.is_none() {
            earlier.push((ty.clone(), span));
        }
        let exception = Value::new(Ty::Object, self.body.function.get(caught, span));
        let mut test = self.holds(exception.clone(), &ty);
        if let Some(name) = &catch.name {
            let value = self.unbox(exception, &ty);
            test = test.and(Expr::bool(true, span).after(vec![self.declare_variable(name, value).1]));
        }
        if let Some(filter) = &catch.filter {
            test = test.and(self.condition(filter));
        }
        (test, self.block(&catch.body))
    }

    /// Each resource is acquired inside the `finally` of those before it.
    pub(super) fn using_statement(&mut self, resource: &ast::Stmt, body: &ast::Stmt) -> Expr {
        let resources = match &resource.kind {
            ast::StmtKind::Expr(syntax) => vec![(Vec::new(), self.typed_value(syntax))],
            ast::StmtKind::Declare { is_const: false, ty, variables } => {
                let declarations = self.declare_variables(ty, variables);
                let read = |(declaration, (name, _)): (Expr, &(ast::Name, _))| match self.local_named(&name.text) {
                    Some(Binding::Variable(id)) => (vec![declaration], self.read_variable(id, name.span)),
                    _ => (vec![declaration], Value::error(name.span)),
                };
                declarations.into_iter().zip(variables).map(read).collect()
            }
            _ => {
                let declaration = self.statement(resource);
                return self.inner_statement(body).after(vec![declaration]);
            }
        };
        let disposable = self.library_type("IDisposable", &[]);
        let dispose = |(mut steps, resource): (Vec<Expr>, Value)| {
            let resource = self.coerce(resource, &disposable);
            let resource = self.spill(resource, &mut steps);
            (steps, self.call_library("__Dispose", &[], vec![resource], body.span).code)
        };
        let guards: Vec<_> = resources.into_iter().map(dispose).collect();
        guards
            .into_iter()
            .rfold(self.inner_statement(body), |code, (steps, cleanup)| code.finally(cleanup).after(steps))
    }
}
