//! Closure conversion: turns each nested function into one of its own, which takes what it captures first.
//!
//! A variable belongs to the function that declares it, and a temporary to the function that writes it. Captures
//! are by value, so a variable lives in a cell when a lambda shares it and it changes, or when it is passed by `ref`.

use std::collections::BTreeSet;

use super::variables::Storage;
use crate::ir::{ExprKind, FuncId, LabelId, LocalId};
use crate::xen::check::prelude::*;

/// Notes that stand in for what is only known at the end: a variable's first store, and its cell.
pub const DECLARE: &str = "#declare";
pub const ADDRESS: &str = "#address";

pub struct Nested {
    id: FuncId,
    name: Rc<str>,
    span: Span,
    parameters: Vec<LocalId>,
    result: ir::Type,
    is_generator: bool,
    /// Lambdas and local functions share variables; the stages of a stream do not.
    shares: bool,
    body: Expr,
}

impl Checker<'_> {
    /// A stream whose elements `body` yields. The locals that it reads are copied when the stream is made.
    pub fn stage(&mut self, name: &str, element: &Ty, body: Expr, span: Span) -> Value {
        let (ty, id) = (Ty::sequence(element.clone()), self.reserve_function());
        let result = self.lower(&ty);
        let code = Expr::call(id, Vec::new(), result.clone(), span);
        let (name, body) = (name.into(), body.discard());
        self.nest(Nested { id, name, span, parameters: Vec::new(), result, is_generator: true, shares: false, body });
        Value::new(ty, code)
    }

    /// A delegate of type `ty` that computes `body`.
    pub fn closure(&mut self, name: &str, ty: &Ty, parameters: Vec<LocalId>, body: Expr, span: Span) -> Value {
        let (Ty::Delegate(delegate), id) = (ty, self.reserve_function()) else { return Value::error(span) };
        self.define_local_function(id, name, parameters, Value::new(delegate.result.clone(), body), span);
        Value::fresh(ty.clone(), Expr::op(Op::Closure(id), Vec::new(), self.lower(ty), span))
    }

    pub fn define_local_function(&mut self, id: FuncId, name: &str, parameters: Vec<LocalId>, body: Value, span: Span) {
        let result = self.lower(&body.ty);
        self.nest(Nested {
            id,
            name: name.into(),
            span,
            parameters,
            result,
            is_generator: false,
            shares: true,
            body: body.code,
        });
    }

    /// Makes the local function just defined a generator.
    pub fn make_last_generator(&mut self) {
        self.body.nested.last_mut().into_iter().for_each(|nested| nested.is_generator = true);
    }

    fn nest(&mut self, nested: Nested) {
        if !self.is_survey {
            self.body.nested.push(nested);
        }
    }

    /// Defines the function `id` as the current body, and all that is nested in it.
    pub fn finish_function(&mut self, id: FuncId, parameters: Vec<LocalId>, body: Expr) {
        if self.is_survey {
            return;
        }
        let ir::Function { span, is_generator, .. } = self.body.function;
        let (name, result) = (self.body.function.name.clone(), self.body.function.result.clone());
        let mut functions = std::mem::take(&mut self.body.nested);
        functions.push(Nested { id, name, span, parameters, result, is_generator, shares: false, body });
        let variables =
            self.body.variables.iter().filter_map(|variable| Some((variable.storage.local()?, variable.name.clone())));
        let mut declared: FxHashMap<_, _> = variables.collect();
        let captures = captures(&functions, &declared);
        // A query's range variables stand after its items in the text, and are in scope there.
        declared.retain(|local, _| self.body.assignable.contains(local));
        let cells = self.cells(&functions, &captures);
        let local_functions = functions.iter().filter(|nested| nested.shares).map(|nested| nested.id).collect();
        for nested in functions {
            let Some(own) = captures.get(&nested.id) else { continue };
            let target = ir::Function::new(&nested.name, nested.span, nested.result.clone());
            let pool = &self.body.function;
            let mut extraction = Extraction {
                pool,
                captures: &captures,
                cells: &cells,
                target,
                locals: FxHashMap::default(),
                labels: FxHashMap::default(),
            };
            let early = early_uses(&nested, &captures, &declared, &local_functions);
            let id = nested.id;
            extraction.run(nested, own);
            self.program.functions[id.index()] = extraction.target;
            self.diagnostics.extend(early);
        }
    }

    fn cells(&mut self, functions: &[Nested], captures: &Captures) -> FxHashMap<LocalId, ir::RecordId> {
        let sharing = functions.iter().filter(|nested| nested.shares).filter_map(|nested| captures.get(&nested.id));
        let shared: BTreeSet<_> = sharing.flatten().collect();
        let in_cells = self.body.variables.iter().filter_map(|variable| match variable.storage {
            Storage::Local(local) if variable.is_addressed || (variable.is_assigned && shared.contains(&local)) => {
                Some((local, variable.ty.clone()))
            }
            _ => None,
        });
        in_cells.collect::<Vec<_>>().into_iter().map(|(local, ty)| (local, self.cell_record(&ty))).collect()
    }
}

/// The free locals of each function that the last one, the root, can reach.
type Captures = FxHashMap<FuncId, BTreeSet<LocalId>>;

fn captures(functions: &[Nested], declared: &FxHashMap<LocalId, ast::Name>) -> Captures {
    let by_id: FxHashMap<_, _> = functions.iter().map(|nested| (nested.id, nested)).collect();
    let (mut free, mut links) = (Captures::default(), Vec::new());
    let mut pending: Vec<_> = functions.last().into_iter().collect();
    while let Some(nested) = pending.pop() {
        if free.contains_key(&nested.id) {
            continue;
        }
        let (mut used, mut callees) = (BTreeSet::new(), Vec::new());
        let mut bound: BTreeSet<_> = nested.parameters.iter().copied().collect();
        nested.body.walk(&mut |expr| match &expr.kind {
            ExprKind::Note(note, inner) if **note == *DECLARE => bound.extend(stored_local(inner)),
            ExprKind::SetLocal(local, _) if !declared.contains_key(local) => bound.extend([*local]),
            ExprKind::Local(local) | ExprKind::SetLocal(local, _) => used.extend([*local]),
            ExprKind::ForEach { item: local, .. } | ExprKind::Catch { exception: local, .. } => bound.extend([*local]),
            ExprKind::Op(Op::Call(id) | Op::Closure(id), _) if by_id.contains_key(id) => callees.push(*id),
            _ => {}
        });
        pending.extend(callees.iter().map(|id| by_id[id]));
        free.insert(nested.id, &used - &bound);
        links.push((nested.id, bound, callees));
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, bound, callees) in links.iter().rev() {
            let needed: Vec<_> = callees.iter().flat_map(|callee| free[callee].difference(bound)).copied().collect();
            let own = free.entry(*id).or_default();
            needed.into_iter().for_each(|local| has_changed |= own.insert(local));
        }
    }
    free
}

fn stored_local(expr: &Expr) -> Option<LocalId> {
    match expr.kind {
        ExprKind::SetLocal(local, _) => Some(local),
        _ => None,
    }
}

/// A local function can be called above its declaration, but not above that of a variable which it uses.
fn early_uses(
    nested: &Nested,
    captures: &Captures,
    declared: &FxHashMap<LocalId, ast::Name>,
    local_functions: &BTreeSet<FuncId>,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    nested.body.walk(&mut |expr| {
        let ExprKind::Op(Op::Call(id) | Op::Closure(id), _) = &expr.kind else { return };
        let owned = captures
            .get(id)
            .filter(|_| local_functions.contains(id))
            .into_iter()
            .flatten()
            .filter(|local| !captures[&nested.id].contains(local));
        let is_later = |name: &&ast::Name| {
            name.span.file == expr.span.file && name.span.start >= expr.span.end && expr.span.is_user()
        };
        if let Some(name) = owned.filter_map(|local| declared.get(local)).find(is_later) {
            let message = format!("this function uses `{}`, which is not declared yet", name.text);
            errors.push(
                Diagnostic::error("used-before-declared", expr.span, message).related(name.span, "declared here"),
            );
        }
    });
    errors
}

struct Extraction<'a> {
    pool: &'a ir::Function,
    captures: &'a Captures,
    cells: &'a FxHashMap<LocalId, ir::RecordId>,
    target: ir::Function,
    locals: FxHashMap<LocalId, LocalId>,
    labels: FxHashMap<LabelId, LabelId>,
}

impl Extraction<'_> {
    fn run(&mut self, mut nested: Nested, own: &BTreeSet<LocalId>) {
        for &captured in own {
            self.local(captured);
        }
        let mut incoming = Vec::new();
        for &parameter in &nested.parameters {
            let ir::Variable { name, ty } = &self.pool.locals[parameter.index()];
            let local = self.target.add_local(name, ty.clone());
            match self.cells.get(&parameter) {
                Some(&cell) => incoming.push((parameter, local, cell)),
                None => self.locals.extend([(parameter, local)]),
            }
        }
        self.target.parameters = self.target.locals.len();
        let into_cell = |(parameter, local, cell)| {
            self.target
                .get(local, nested.span)
                .apply(Op::New(cell), ir::Type::Record(cell))
                .store(self.local(parameter))
        };
        let prologue = incoming.into_iter().map(into_cell).collect();
        self.convert(&mut nested.body);
        (self.target.body, self.target.is_generator) = (nested.body.after(prologue), nested.is_generator);
    }

    fn local(&mut self, old: LocalId) -> LocalId {
        *self.locals.entry(old).or_insert_with(|| {
            let variable = &self.pool.locals[old.index()];
            self.target.add_local(
                &variable.name,
                self.cells.get(&old).map_or(variable.ty.clone(), |&cell| ir::Type::Record(cell)),
            )
        })
    }

    /// Reads the local itself, or its cell if it has one.
    fn holder(&mut self, old: LocalId, span: Span) -> Expr {
        let local = self.local(old);
        self.target.get(local, span)
    }

    fn convert(&mut self, expr: &mut Expr) {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Note(note, inner) if **note == *DECLARE || **note == *ADDRESS => {
                *expr = match inner.take().kind {
                    ExprKind::SetLocal(local, mut value) => {
                        self.convert(&mut value);
                        let stored = match self.cells.get(&local) {
                            Some(&cell) => value.apply(Op::New(cell), ir::Type::Record(cell)),
                            None => *value,
                        };
                        stored.store(self.local(local)).at(span)
                    }
                    ExprKind::Local(local) => self.holder(local, span),
                    _ => Expr::unreachable(span),
                };
                return;
            }
            ExprKind::Labeled(label, _) => {
                let new = self.target.add_label();
                self.labels.insert(std::mem::replace(label, new), new);
            }
            _ => {}
        }
        expr.for_each_child_mut(|child| self.convert(child));
        self.rename(expr);
    }

    fn rename(&mut self, expr: &mut Expr) {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Local(local) if self.cells.contains_key(local) => {
                *expr = self.holder(*local, span).apply(Op::Field(self.cells[local], 0), expr.ty.clone());
            }
            ExprKind::SetLocal(local, value) if self.cells.contains_key(local) => {
                *expr =
                    self.holder(*local, span).with(Op::SetField(self.cells[local], 0), value.take(), ir::Type::unit());
            }
            ExprKind::Local(local)
            | ExprKind::SetLocal(local, _)
            | ExprKind::ForEach { item: local, .. }
            | ExprKind::Catch { exception: local, .. } => *local = self.local(*local),
            ExprKind::Exit(label, _) => *label = self.labels.get(label).copied().unwrap_or(*label),
            ExprKind::Op(Op::Call(id) | Op::Closure(id), operands) => {
                let captured = self.captures.get(id).into_iter().flatten();
                operands.splice(0..0, captured.map(|&local| self.holder(local, span)).collect::<Vec<_>>());
            }
            _ => {}
        }
    }
}
