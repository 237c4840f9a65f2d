//! Type-checks the core IR.

mod operations;

use super::print::type_name;
use super::{Expr, ExprKind, FuncId, Function, LabelId, LocalId, Program, Type};

const MOST_FAULTS: usize = 10;

type Checked<T = ()> = Result<T, String>;

/// Describes the first fault in each faulty function, one to a line. Any is a bug in the compiler.
pub fn validate(program: &Program) -> Result<(), String> {
    check_outline(program)?;
    let faults = program.functions.iter().enumerate().filter_map(|(index, function)| {
        let fault = check_function(program, function).err()?;
        Some(format!("in function {index}, `{}`: {fault}", function.name))
    });
    let faults: Vec<_> = faults.take(MOST_FAULTS).collect();
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

fn check_outline(program: &Program) -> Checked {
    let count = program.records.len();
    for record in &program.records {
        let mut ancestors = std::iter::successors(record.parent, |id| program.records.get(id.index())?.parent);
        let is_rooted = ancestors.by_ref().take(count).all(|id| id.index() < count) && ancestors.next().is_none();
        require(is_rooted, || format!("record `{}` has a missing or circular ancestor", record.name))?;
    }
    let entry = |role: &str, id: FuncId, parameters: &[Type]| {
        let function = program.functions.get(id.index()).filter(|function| !function.is_generator);
        let types = function.map(|function| function.locals.iter().take(function.parameters).map(|local| &local.ty));
        require(types.is_some_and(|types| types.eq(parameters)), || format!("{role} must take {parameters:?}"))
    };
    entry("`main`", program.main.ok_or("the program has no `main`")?, &[])?;
    program.more.map_or(Ok(()), |more| entry("`more`", more, &[Type::Int]))?;
    let mut faults = program.faults.iter().flat_map(|f| [f.null, f.index, f.divide_by_zero, f.overflow]);
    faults.try_for_each(|fault| entry("a fault function", fault, &[]))
}

fn check_function(program: &Program, function: &Function) -> Checked {
    require(function.parameters <= function.locals.len(), || "it has more parameters than locals".into())?;
    let mut checker = Checker {
        program,
        function,
        labels: Vec::new(),
        defined_labels: vec![false; function.labels as usize],
        is_written: (0..function.locals.len()).map(|index| index < function.parameters).collect(),
        place: Place::default(),
    };
    if function.is_generator {
        require(matches!(function.result, Type::Stream(_)), || "a generator's result must be a stream".into())?;
    }
    let mut written = Vec::new();
    function.body.walk(&mut |expr| match expr.kind {
        ExprKind::SetLocal(local, _)
        | ExprKind::Catch { exception: local, .. }
        | ExprKind::ForEach { item: local, .. } => {
            written.push(local);
        }
        _ => {}
    });
    for local in written {
        *checker.is_written.get_mut(local.index()).ok_or_else(|| format!("{local:?} does not exist"))? = true;
    }
    checker.check(&function.body)?;
    checker.fits("the body", &function.body.ty, &checker.body_type())
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    /// The labels in scope, innermost last.
    labels: Vec<(LabelId, &'a Type)>,
    defined_labels: Vec<bool>,
    is_written: Vec<bool>,
    place: Place,
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// In the body of a `Catch`, `Finally` or `ForEach`.
    is_guarded: bool,
    /// In a cleanup: how many labels lie outside it.
    cleanup: Option<usize>,
}

impl<'a> Checker<'a> {
    fn check(&mut self, expr: &'a Expr) -> Checked {
        self.check_children(expr)?;
        self.check_node(expr).map_err(|fault| {
            let span = self.program.inlinings.origin(expr.span);
            let node = match &expr.kind {
                ExprKind::Op(op, _) => format!("{op:?}"),
                _ => node_name(&expr.kind).to_owned(),
            };
            format!("{node} at bytes {:?} of file {}: {fault}", span.range(), span.file.0)
        })
    }

    fn check_children(&mut self, expr: &'a Expr) -> Checked {
        let outer = self.place;
        let guarded = Place { is_guarded: true, ..outer };
        match &expr.kind {
            ExprKind::Labeled(label, body) => {
                self.labels.push((*label, &expr.ty));
                self.check(body)?;
                self.labels.pop();
                Ok(())
            }
            ExprKind::Catch { body, handler: other, .. } | ExprKind::ForEach { stream: other, body, .. } => {
                self.check_in(guarded, body)?;
                self.check(other)
            }
            ExprKind::Finally { body, cleanup } => {
                self.check_in(guarded, body)?;
                self.check_in(Place { is_guarded: true, cleanup: Some(self.labels.len()) }, cleanup)
            }
            _ => {
                let mut result = Ok(());
                expr.for_each_child(|child| {
                    if result.is_ok() {
                        result = self.check(child);
                    }
                });
                result
            }
        }
    }

    fn check_in(&mut self, place: Place, expr: &'a Expr) -> Checked {
        let outer = std::mem::replace(&mut self.place, place);
        let result = self.check(expr);
        self.place = outer;
        result
    }

    fn check_node(&mut self, expr: &'a Expr) -> Checked {
        let unit = Type::unit();
        let gives = |ty: &Type| self.fits("its value", ty, &expr.ty);
        match &expr.kind {
            ExprKind::Const(value) => gives(&Expr::constant(value.clone(), expr.span).ty),
            ExprKind::Default => require(expr.ty != Type::Never, || "`never` has no default".into()),
            ExprKind::Local(local) => {
                gives(self.local(*local)?)?;
                let name = &self.function.locals[local.index()].name;
                require(self.is_written[local.index()], || format!("{local:?} `{name}` is never written"))
            }
            ExprKind::SetLocal(local, value) => {
                self.fits("the value stored", &value.ty, self.local(*local)?)?;
                gives(&unit)
            }
            ExprKind::Op(op, operands) => self.check_operation(op, operands, &expr.ty),
            ExprKind::Block(steps) => gives(steps.last().map_or(&unit, |last| &last.ty)),
            ExprKind::If(condition, then, otherwise) => {
                self.fits("the condition", &condition.ty, &Type::Bool)?;
                self.fits("the first branch", &then.ty, &expr.ty)?;
                self.fits("the second branch", &otherwise.ty, &expr.ty)
            }
            ExprKind::Switch { on, arms, otherwise } => {
                self.fits("the subject", &on.ty, &Type::Int)?;
                let mut values: Vec<_> = arms.iter().flat_map(|arm| &arm.values).collect();
                values.sort_unstable();
                require(values.windows(2).all(|pair| pair[0] != pair[1]), || "two arms share a value".into())?;
                let mut bodies = arms.iter().map(|arm| &arm.body).chain([&**otherwise]);
                bodies.try_for_each(|body| self.fits("an arm", &body.ty, &expr.ty))
            }
            ExprKind::Labeled(label, body) => {
                gives(&body.ty)?;
                let defined = self.defined_labels.get_mut(label.index()).ok_or("its label was not added")?;
                require(!std::mem::replace(defined, true), || format!("{label:?} is defined twice"))
            }
            ExprKind::Exit(label, value) => {
                let depth = self.labels.iter().rposition(|(id, _)| id == label).ok_or("its label is not in scope")?;
                require(depth >= self.place.cleanup.unwrap_or(0), || "it leaves a cleanup".into())?;
                self.fits("the value", &value.ty, self.labels[depth].1)
            }
            ExprKind::Loop(_) => Ok(()),
            ExprKind::Return(value) => {
                require(self.place.cleanup.is_none(), || "it leaves a cleanup".into())?;
                self.fits("the value", &value.ty, &self.body_type())
            }
            ExprKind::Catch { body, exception, handler } => {
                self.fits("the exception", &Type::Any, self.local(*exception)?)?;
                self.fits("the body", &body.ty, &expr.ty)?;
                self.fits("the handler", &handler.ty, &expr.ty)
            }
            ExprKind::Finally { body, .. } | ExprKind::Note(_, body) => gives(&body.ty),
            ExprKind::ForEach { item, stream, .. } => {
                match &stream.ty {
                    Type::Stream(element) => self.fits("the element", element, self.local(*item)?)?,
                    other => require(*other == Type::Never, || format!("`{}` is not a stream", self.name(other)))?,
                }
                gives(&unit)
            }
            ExprKind::Yield(value) => {
                self.fits("the element", &value.ty, self.yielded_type()?)?;
                gives(&unit)
            }
            ExprKind::YieldAll(stream) => {
                self.yielded_type()?;
                self.fits("the stream", &stream.ty, &self.function.result)?;
                gives(&unit)
            }
        }
    }

    fn body_type(&self) -> Type {
        if self.function.is_generator { Type::unit() } else { self.function.result.clone() }
    }

    fn yielded_type(&self) -> Checked<&'a Type> {
        require(self.place.cleanup.is_none(), || "it stands in a cleanup".into())?;
        let element = self.function.result.element().filter(|_| self.function.is_generator);
        element.ok_or_else(|| "the function is not a generator".into())
    }

    fn local(&self, local: LocalId) -> Checked<&'a Type> {
        let variable = self.function.locals.get(local.index());
        variable.map(|variable| &variable.ty).ok_or_else(|| format!("{local:?} does not exist"))
    }

    fn fits(&self, what: &str, found: &Type, expected: &Type) -> Checked {
        require(self.program.is_subtype(found, expected), || {
            format!("{what} has type `{}` where `{}` is expected", self.name(found), self.name(expected))
        })
    }

    fn name(&self, ty: &Type) -> String {
        type_name(ty, &|id| {
            let name = self.program.records.get(id.index()).map_or("?", |record| &record.name);
            format!("{name}#{}", id.0)
        })
    }
}

fn node_name(kind: &ExprKind) -> &'static str {
    match kind {
        ExprKind::Const(_) => "Const",
        ExprKind::Default => "Default",
        ExprKind::Local(_) => "Local",
        ExprKind::SetLocal(..) => "SetLocal",
        ExprKind::Op(..) => "Op",
        ExprKind::Block(_) => "Block",
        ExprKind::If(..) => "If",
        ExprKind::Switch { .. } => "Switch",
        ExprKind::Labeled(..) => "Labeled",
        ExprKind::Exit(..) => "Exit",
        ExprKind::Loop(_) => "Loop",
        ExprKind::Return(_) => "Return",
        ExprKind::Catch { .. } => "Catch",
        ExprKind::Finally { .. } => "Finally",
        ExprKind::ForEach { .. } => "ForEach",
        ExprKind::Yield(_) => "Yield",
        ExprKind::YieldAll(_) => "YieldAll",
        ExprKind::Note(..) => "Note",
    }
}
