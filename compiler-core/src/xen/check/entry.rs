//! The whole program: its two passes, its entry point, and the variables of its top-level code.

use super::body::{Binding, Outcome};
use super::call::Candidate;
use super::declare::Site;
use super::prelude::*;

#[derive(Default)]
pub struct TopLevel {
    /// Known once the survey has checked the top-level code.
    variables: FxHashMap<Rc<str>, Variable>,
    pub constants: FxHashMap<Rc<str>, Binding>,
}

struct Variable {
    name: ast::Name,
    ty: Ty,
    /// Some function uses it.
    is_shared: bool,
}

impl Checker<'_> {
    pub fn program_from(&mut self, file: &ast::File, eval: Option<&ast::Expr>) {
        self.declare_file(file, false);
        self.import_files(&file.imports);
        self.is_survey = true;
        self.resolve_declarations();
        self.in_new_body(Site::default(), |checker| checker.entry_point(file, eval));
        self.survey_declarations(false);
        self.check_instances();
        if self.has_errors() || self.input.probe.is_some() {
            return;
        }
        (self.is_survey, self.emitted.has_started) = (false, true);
        let main = self.reserve_function();
        self.in_new_body(Site::default(), |checker| {
            let imports = checker.start_imports();
            let code = checker.entry_point(file, eval).after(imports);
            let code = checker.reporting_uncaught(code);
            checker.finish_function(main, Vec::new(), code);
        });
        self.program.main = Some(main);
        self.emit_everything();
    }

    fn entry_point(&mut self, file: &ast::File, eval: Option<&ast::Expr>) -> Expr {
        let span = Span::new(self.input.main, 0, 0);
        (self.body.is_top_level, self.body.origin) = (true, span);
        (self.body.function.name, self.body.function.span) = ("main".into(), span);
        let end = self.body.function.add_label();
        self.set_outermost_outcome(Outcome::returning(Some(Ty::Void)).ending_at(end));
        let mut steps = vec![self.statements(&file.statements, span)];
        if let Some(shown) = eval.or(file.result.as_ref()) {
            steps.push(self.with_fuel(shown.span, |checker| checker.with_hoisting(|checker| checker.show_last(shown))));
        } else if file.statements.iter().all(|statement| matches!(statement.kind, ast::StmtKind::Empty)) {
            steps.extend(self.call_main());
        } else if let Some(main) = self.main_methods().into_iter().find(|main| main.owner.is_some()) {
            let message = "the program has top-level statements, so it does not start at `Main`";
            self.report(Diagnostic::warning("unused-main", main.method.span, message));
        }
        Expr::block(steps, span).labeled(end, ir::Type::unit())
    }

    fn show_last(&mut self, syntax: &ast::Expr) -> Expr {
        let value = self.expr(syntax, None);
        if matches!(value.ty, Ty::Void | Ty::Error | Ty::Never | Ty::Null) {
            value.code.discard()
        } else {
            self.show(value, syntax.span)
        }
    }

    fn main_methods(&mut self) -> Vec<Candidate> {
        let mut found: Vec<_> =
            self.functions_named("Main", false).into_iter().map(|method| Candidate { method, owner: None }).collect();
        for id in self
            .class_ids()
            .filter(|&id| !self.class(id).is_library && self.class(id).parameters.is_empty())
            .collect::<Vec<_>>()
        {
            let (members, owner) = (self.members(id), Some(self.class(id).ty.clone()));
            found.extend(
                members.methods_named("Main").map(|method| Candidate { method: method.clone(), owner: owner.clone() }),
            );
        }
        let strings = Ty::array(Ty::String);
        found.retain(|Candidate { method, .. }| {
            method.modifiers.is_static
                && method.type_parameters().is_empty()
                && method.parameters.iter().all(|parameter| parameter.ty == strings)
        });
        found
    }

    fn call_main(&mut self) -> Option<Expr> {
        let found = self.main_methods();
        if let [first, second, ..] = &found[..] {
            let diagnostic =
                Diagnostic::error("duplicate-name", second.method.span, "the program has more than one `Main`");
            self.report(diagnostic.related(first.method.span, "the first one"));
        }
        let (main, span) = (found.first()?, Span::GENERATED);
        let arguments =
            main.method.parameters.iter().map(|_| self.array_of(&Ty::String, Vec::new(), span).code).collect();
        self.body.origin = main.method.span;
        Some(self.invoke(main, &[], None, arguments, span).discard())
    }

    fn reporting_uncaught(&mut self, code: Expr) -> Expr {
        let (span, caught) = (Span::GENERATED, self.body.function.add_local("", ir::Type::Any));
        let exception = Value::new(Ty::Object, self.body.function.get(caught, span));
        let exception = self.unbox(exception, &self.library_type("Exception", &[]));
        let report = self.call_library("__Uncaught", &[], vec![exception], span);
        code.catch(caught, report.code, ir::Type::unit())
    }

    /// Records a variable of the top-level code, and gives its global if a function uses it.
    pub fn declare_top_level(&mut self, name: &ast::Name, ty: &Ty) -> Option<ir::GlobalId> {
        let variable = || Variable { name: name.clone(), ty: ty.clone(), is_shared: false };
        let is_shared = self.top_level.variables.entry(name.text.clone()).or_insert_with(variable).is_shared;
        is_shared.then(|| self.global(&name.text, &Ty::Void, ty))
    }

    /// A top-level constant or variable, as a top-level function sees it.
    pub fn top_level_named(&mut self, name: &str) -> Option<Binding> {
        if !self.sees_top_level() {
            return None;
        }
        let Some(variable) = self.top_level.variables.get_mut(name) else {
            return self.top_level.constants.get(name).cloned();
        };
        variable.is_shared = true;
        let (name, ty) = (variable.name.clone(), variable.ty.clone());
        let global = self.global(&name.text, &Ty::Void, &ty);
        Some(Binding::Variable(self.add_outer_variable(&name, ty, global)))
    }

    pub fn sees_top_level(&self) -> bool {
        self.body.site.class.is_none() && !self.body.site.is_library && !self.body.is_top_level
    }

    pub fn top_level_variables(&self) -> impl Iterator<Item = (&ast::Name, &Ty)> {
        self.top_level.variables.values().map(|variable| (&variable.name, &variable.ty))
    }
}
