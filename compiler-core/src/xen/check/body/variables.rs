//! The user's variables: scopes, storage, and the copies that lazy blocks take.

use super::closures::{ADDRESS, DECLARE};
use crate::xen::check::declare::Method;
use crate::xen::check::prelude::*;

/// Those declared later are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub(super) usize);

#[derive(Clone)]
pub enum Binding {
    Variable(VariableId),
    Constant(Value, Span),
    Function(Rc<Method>),
}

#[derive(Clone, Copy)]
pub enum Storage {
    Local(ir::LocalId),
    /// A `ref` or `out` parameter, whose local holds a cell.
    Reference(ir::LocalId),
    /// A top-level variable that a function uses.
    Global(ir::GlobalId),
}

impl Storage {
    /// The local that holds the value itself.
    pub(super) fn local(self) -> Option<ir::LocalId> {
        if let Self::Local(local) = self { Some(local) } else { None }
    }
}

pub struct Variable {
    pub name: ast::Name,
    pub ty: Ty,
    pub storage: Storage,
    /// What it is, if that makes it read-only.
    pub fixed: Option<&'static str>,
    pub is_assigned: bool,
    pub is_addressed: bool,
    is_copy: bool,
    frame: usize,
}

impl Checker<'_> {
    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.body.variables[id.0]
    }

    pub fn add_variable(&mut self, name: &ast::Name, ty: Ty, storage: Storage) -> VariableId {
        let frame = self.body.frames.len() - 1;
        self.body.assignable.extend(storage.local());
        let variable = Variable {
            name: name.clone(),
            ty,
            storage,
            fixed: None,
            is_assigned: false,
            is_addressed: false,
            is_copy: false,
            frame,
        };
        self.body.variables.push(variable);
        VariableId(self.body.variables.len() - 1)
    }

    /// A top-level variable as a function sees it: outside every lazy block, and in the outermost scope.
    pub fn add_outer_variable(&mut self, name: &ast::Name, ty: Ty, global: ir::GlobalId) -> VariableId {
        let id = self.add_variable(name, ty, Storage::Global(global));
        self.body.variables[id.0].frame = 0;
        self.body.scopes[0].insert(name.text.clone(), Binding::Variable(id));
        id
    }

    pub fn new_local(&mut self, name: &str, ty: &Ty) -> ir::LocalId {
        let ty = self.lower(ty);
        self.body.function.add_local(name, ty)
    }

    /// Brings a parameter into scope, and gives its local.
    pub fn declare_parameter(&mut self, name: &ast::Name, ty: &Ty, passing: Passing) -> (VariableId, ir::LocalId) {
        let lowered = self.lower_parameter(ty, passing);
        let local = self.body.function.add_local(&name.text, lowered);
        let storage = if passing == Passing::Value { Storage::Local(local) } else { Storage::Reference(local) };
        let id = self.add_variable(name, ty.clone(), storage);
        self.bind(name, Binding::Variable(id));
        (id, local)
    }

    /// Brings a variable into scope, and gives the code that sets it up.
    pub fn declare_variable(&mut self, name: &ast::Name, value: Value) -> (VariableId, Expr) {
        let is_outermost = self.body.is_top_level && self.body.scopes.len() == 1;
        let shared = if is_outermost { self.declare_top_level(name, &value.ty) } else { None };
        let storage = shared.map_or_else(|| Storage::Local(self.new_local(&name.text, &value.ty)), Storage::Global);
        let id = self.add_variable(name, value.ty, storage);
        self.bind(name, Binding::Variable(id));
        let code = match storage {
            Storage::Global(global) => value.code.apply(Op::SetGlobal(global), ir::Type::unit()),
            Storage::Local(local) | Storage::Reference(local) => value.code.store(local).noted(DECLARE),
        };
        (id, code.at(name.span))
    }

    /// Declares a variable that cannot be assigned; `what` names its kind in the error.
    pub fn declare_fixed(&mut self, name: &ast::Name, value: Value, what: &'static str) -> (VariableId, Expr) {
        let declared = self.declare_variable(name, value);
        self.fix_variable(declared.0, what);
        declared
    }

    /// Sets up a declared local in some other place than its declaration.
    pub fn redeclare(&mut self, id: VariableId, value: Expr) -> Expr {
        match self.variable(id).storage {
            Storage::Local(local) => value.store(local).noted(DECLARE),
            _ => self.write_variable(id, value, Span::GENERATED),
        }
    }

    pub fn fix_variable(&mut self, id: VariableId, what: &'static str) {
        self.body.variables[id.0].fixed = Some(what);
        if let Some(local) = self.variable(id).storage.local() {
            self.body.assignable.remove(&local);
        }
    }

    /// Declares a variable from inside an expression. It starts with its default value.
    pub fn declare_hoisted(&mut self, name: &ast::Name, ty: &Ty) -> VariableId {
        let value = self.default_value(ty, name.span);
        let (id, code) = self.declare_variable(name, value);
        self.body.hoisted.push(code);
        id
    }

    pub fn bind(&mut self, name: &ast::Name, binding: Binding) {
        if name.text.is_empty() {
            return;
        }
        if let Some(signature) = self.input.probe.and_then(|_| self.binding_type(&binding)) {
            self.note_reference(name.span, name.span, || format!("{signature} {}", name.text));
            self.note_type(name.span, &signature);
        }
        let last = self.body.scopes.len() - 1;
        let earlier =
            self.body.scopes[last].insert(name.text.clone(), binding).map(|earlier| self.binding_span(&earlier));
        if let Some(earlier) = earlier.filter(|earlier| *earlier != name.span && &*name.text != "_") {
            let message = format!("`{}` is already declared in this scope", name.text);
            self.report(
                Diagnostic::error("duplicate-name", name.span, message).related(earlier, "first declared here"),
            );
        }
    }

    pub fn binding_span(&self, binding: &Binding) -> Span {
        match binding {
            Binding::Variable(id) => self.variable(*id).name.span,
            Binding::Constant(_, span) => *span,
            Binding::Function(method) => method.span,
        }
    }

    pub fn binding_type(&self, binding: &Binding) -> Option<Ty> {
        match binding {
            Binding::Variable(id) => Some(self.variable(*id).ty.clone()),
            Binding::Constant(value, _) => Some(value.ty.clone()),
            Binding::Function(_) => None,
        }
    }

    pub fn local_named(&self, name: &str) -> Option<Binding> {
        self.body.scopes.iter().rev().find_map(|scope| scope.get(name)).cloned()
    }

    pub fn locals_in_scope(&self) -> Vec<(Rc<str>, Binding)> {
        self.body.scopes.iter().rev().flatten().map(|(name, binding)| (name.clone(), binding.clone())).collect()
    }

    /// The variable as the current code sees it: inside a lazy block, that block's copy.
    pub fn as_seen_here(&mut self, mut id: VariableId) -> VariableId {
        self.note_read(id);
        if self.variable(id).fixed.is_some() {
            return id;
        }
        for depth in self.variable(id).frame + 1..self.body.frames.len() {
            let Some(copies) = &self.body.frames[depth].copies else { continue };
            let known = copies.iter().find(|(original, ..)| *original == id).map(|(_, copy, _)| *copy);
            id = known.unwrap_or_else(|| self.copy_variable(id, depth));
        }
        id
    }

    fn copy_variable(&mut self, original: VariableId, depth: usize) -> VariableId {
        let name = self.variable(original).name.clone();
        let value = self.read_variable(original, Span::GENERATED);
        let local = self.new_local(&name.text, &value.ty);
        let copy = self.add_variable(&name, value.ty, Storage::Local(local));
        (self.body.variables[copy.0].is_copy, self.body.variables[copy.0].frame) = (true, depth);
        self.body.frames[depth].copies.get_or_insert_default().push((
            original,
            copy,
            value.code.store(local).noted(DECLARE),
        ));
        copy
    }

    pub fn read_variable(&mut self, id: VariableId, span: Span) -> Value {
        let ty = self.variable(id).ty.clone();
        let code = match self.variable(id).storage {
            Storage::Local(local) => self.body.function.get(local, span),
            Storage::Reference(local) => self.read_cell(self.body.function.get(local, span), &ty),
            Storage::Global(global) => Expr::op(Op::Global(global), Vec::new(), self.lower(&ty), span),
        };
        Value { ty, code, is_fresh: self.body.this == Some(id) }
    }

    pub fn write_variable(&mut self, id: VariableId, value: Expr, span: Span) -> Expr {
        self.note_change(id, span);
        let code = match self.variable(id).storage {
            Storage::Local(local) => value.store(local),
            Storage::Reference(local) => {
                self.write_cell(self.body.function.get(local, span), value, &self.variable(id).ty.clone())
            }
            Storage::Global(global) => value.apply(Op::SetGlobal(global), ir::Type::unit()),
        };
        code.at(span)
    }

    /// The variable's cell, if it can have one.
    pub fn variable_address(&mut self, id: VariableId, span: Span) -> Option<Expr> {
        self.note_change(id, span);
        match self.variable(id).storage {
            Storage::Local(local) => {
                self.body.variables[id.0].is_addressed = true;
                let ty = self.lower_parameter(&self.variable(id).ty.clone(), Passing::Ref);
                Some(Expr { ty, ..self.body.function.get(local, span).noted(ADDRESS) })
            }
            Storage::Reference(local) => Some(self.body.function.get(local, span)),
            Storage::Global(_) => None,
        }
    }

    fn note_change(&mut self, id: VariableId, span: Span) {
        let variable = &mut self.body.variables[id.0];
        variable.is_assigned = true;
        self.loaded.note_assignment(variable.name.span);
        if variable.is_copy {
            let message = format!("this changes the lazy block's own copy of `{}`", variable.name.text);
            let warning = Diagnostic::warning("assigns-copy", span, message)
                .note("a lazy block copies the locals that it uses when it is made")
                .hint("use `foreach`, or keep the value in a field of an object");
            self.report(warning);
        }
    }

    /// Whether reading the local again must give the same value.
    pub fn is_stable(&self, local: ir::LocalId) -> bool {
        !self.body.assignable.contains(&local)
    }
}
