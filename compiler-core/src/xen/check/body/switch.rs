//! The `switch` statement.

use crate::xen::check::prelude::*;

/// The tests of one section. `numbers` is complete when every label is an unguarded integer constant.
#[derive(Default)]
struct Tests {
    conditions: Vec<Expr>,
    numbers: Vec<i32>,
}

/// The constant of a `case`, in a form that can be hashed. All those of one `switch` have the same type.
#[derive(PartialEq, Eq, Hash)]
enum Case {
    Bits(u64),
    Text(Rc<[u16]>),
}

impl From<ir::Const> for Case {
    fn from(constant: ir::Const) -> Self {
        Self::Bits(match constant {
            ir::Const::Str(text) => return Self::Text(text),
            ir::Const::Bool(truth) => truth.into(),
            ir::Const::Char(unit) => unit.into(),
            ir::Const::Int(number) => number as u64,
            ir::Const::Long(number) => number as u64,
            // Adding zero makes the two zeros one.
            ir::Const::Float(real) => (real + 0.0).to_bits().into(),
            ir::Const::Double(real) => (real + 0.0).to_bits(),
        })
    }
}

impl Checker<'_> {
    pub(super) fn switch_statement(
        &mut self,
        subject: &ast::Expr,
        sections: &[ast::SwitchSection],
        span: Span,
    ) -> Expr {
        let mut steps = Vec::new();
        let subject = self.typed_value(subject);
        let subject = self.spill(subject, &mut steps);
        let was_reachable = self.body.is_reachable;
        let default = sections.iter().position(|section| section.labels.iter().any(|label| label.pattern.is_none()));
        let (code, jump) = self.in_jump_target(false, |checker| {
            let (mut checked, mut seen) = (Vec::new(), FxHashMap::default());
            // Sections share one scope in C#, so a variable declared in one can be used in the next.
            checker.in_scope(|checker| {
                for section in sections {
                    let tests = checker.section_tests(&subject, section, &mut seen);
                    checker.body.is_reachable = was_reachable;
                    checked.push((tests, checker.section_body(section)));
                }
            });
            dispatch(subject, checked, default, checker.body.function.add_label(), span)
        });
        self.body.is_reachable = was_reachable && (jump.is_broken || default.is_none());
        code.labeled(jump.end, ir::Type::unit()).after(steps)
    }

    fn section_tests(
        &mut self,
        subject: &Value,
        section: &ast::SwitchSection,
        seen: &mut FxHashMap<Case, Span>,
    ) -> Tests {
        let mut tests = Tests::default();
        for label in &section.labels {
            let Some(pattern) = &label.pattern else { continue };
            if let ast::Pattern::Type(_, Some(name)) = pattern {
                self.forget_local(&name.text);
            }
            let (test, constant) = self.match_pattern(subject.clone(), pattern, label.span);
            if let Some(guard) = &label.guard {
                tests.conditions.push(test.and(self.condition(guard)));
                continue;
            }
            tests.conditions.push(test);
            let Some(constant) = constant else { continue };
            match constant {
                ir::Const::Int(number) if subject.code.ty == ir::Type::Int => tests.numbers.push(number),
                ir::Const::Char(unit) if subject.code.ty == ir::Type::Char => tests.numbers.push(unit.into()),
                _ => {}
            }
            let first = *seen.entry(constant.into()).or_insert(label.span);
            if first != label.span {
                let diagnostic = Diagnostic::error("duplicate-case", label.span, "this case appears twice");
                self.report(diagnostic.related(first, "first here"));
            }
        }
        tests
    }

    fn forget_local(&mut self, name: &str) {
        self.body.scopes.last_mut().and_then(|scope| scope.remove(name));
    }

    fn section_body(&mut self, section: &ast::SwitchSection) -> Expr {
        let known = self.body.variables.len();
        let code = self.statements(&section.statements, section.span);
        if self.body.is_reachable {
            let span = section.labels.last().map_or(section.span, |label| label.span);
            let diagnostic = Diagnostic::error("falls-through", span, "control cannot fall out of the end of a `case`");
            self.report(diagnostic.fix("Add `break;`", Span { start: section.span.end, ..section.span }, " break;"));
        }
        self.hoist_shared(known, section.span);
        code
    }

    /// Declares the section's variables before the `switch`, since a later section may use them.
    fn hoist_shared(&mut self, known: usize, span: Span) {
        let is_shared = |variable: &&super::variables::Variable| {
            let binding = self.body.scopes.last().and_then(|scope| scope.get(&variable.name.text));
            binding.is_some_and(|binding| self.binding_span(binding) == variable.name.span)
        };
        let locals =
            self.body.variables[known..].iter().filter(is_shared).filter_map(|variable| variable.storage.local());
        for local in locals.collect::<Vec<_>>() {
            let default = Expr::default_of(self.body.function.locals[local.index()].ty.clone(), span);
            self.body.hoisted.push(default.store(local).noted(super::closures::DECLARE));
        }
    }
}

/// Jumps straight on the subject where it can, and otherwise on the number of the first section that matches.
/// The tests stand side by side and leave by `found`, so that their number adds no depth.
fn dispatch(
    subject: Value,
    sections: Vec<(Tests, Expr)>,
    default: Option<usize>,
    found: ir::LabelId,
    span: Span,
) -> Expr {
    let is_direct = matches!(subject.code.ty, ir::Type::Int | ir::Type::Char)
        && sections.iter().all(|(tests, _)| tests.numbers.len() == tests.conditions.len());
    let (mut arms, mut otherwise, mut search) = (Vec::new(), Expr::unit(span), Vec::new());
    for (index, (tests, body)) in sections.into_iter().enumerate() {
        search.extend(tests.conditions.into_iter().map(|test| test.then(Expr::int(index as i32, span).exit(found))));
        if default == Some(index) {
            otherwise = body;
        } else {
            arms.push(ir::Arm { values: if is_direct { tests.numbers } else { vec![index as i32] }, body });
        }
    }
    let on = match subject.code.ty {
        _ if !is_direct => Expr::int(-1, span).after(search).labeled(found, ir::Type::Int),
        ir::Type::Char => subject.code.apply(Op::Convert, ir::Type::Int),
        _ => subject.code,
    };
    on.switch(arms, otherwise, ir::Type::unit()).at(span)
}
