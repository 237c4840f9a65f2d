//! Finds what a name stands for.

use std::rc::Rc;

use super::readings::Readings;
use super::{Checker, listed};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Name};
use crate::elotos::typed::{ExceptionId, Parameter, TypeId, Variable, VariableId};
use crate::source::Span;

/// A name in scope.
#[derive(Clone)]
pub struct Binding {
    pub key: Rc<str>,
    pub meaning: Meaning,
}

#[derive(Clone)]
pub enum Meaning {
    Variable(VariableId),
    /// An `out` parameter, which cannot be read.
    Output(Span),
    /// A variable that only the upward pass has met so far.
    Pending(Readings),
}

impl Checker<'_> {
    pub(super) fn type_named(&mut self, name: &Name) -> TypeId {
        self.offer_types(name.span);
        if let Some(found) = self.types.get(&name.key).cloned() {
            self.note_type(name.span, &found);
            return found.ty;
        }
        if !name.is_missing() {
            let known = self.types.values().map(|known| &*known.name);
            let error = Diagnostic::error("unknown-type", name.span, format!("there is no type `{}`", name.text));
            self.report(match &*name.key {
                "boolean" => error.fix("Change to bool", name.span, "bool"),
                "natural" => error.fix("Change to nat", name.span, "nat"),
                "integer" => error.fix("Change to int", name.span, "int"),
                _ => error.suggest(name.span, &name.text, known),
            });
        }
        TypeId::ERROR
    }

    pub(super) fn exception_named(&mut self, name: &Name) -> Option<ExceptionId> {
        self.offer_exceptions(name.span);
        let found = self.exceptions.get(&name.key).copied();
        match found {
            Some(id) => self.note_exception(name.span, id),
            None if name.is_missing() => {}
            None => {
                let error =
                    Diagnostic::error("unknown-exception", name.span, format!("there is no exception `{}`", name.text))
                        .hint(format!("declare it with `exception {}`", name.text))
                        .suggest(name.span, &name.text, self.module.exceptions.iter().map(|known| &*known.name));
                self.report(error);
            }
        }
        found
    }

    pub(super) fn field_named(&mut self, ty: TypeId, name: &Name) -> Option<Parameter> {
        self.offer_fields(name.span, ty);
        let found = self.module.field(ty, &name.key).cloned();
        match &found {
            Some(field) => self.note_parameter(name.span, field),
            None if ty == TypeId::ERROR || name.is_missing() => {}
            None => {
                let known: Vec<_> = self.module.fields(ty).into_iter().map(|field| field.name.clone()).collect();
                let type_name = &self.module[ty].name;
                let message = format!("no constructor of `{type_name}` has a field `{}`", name.text);
                let note = match known.len() {
                    0 => format!("`{type_name}` has no fields"),
                    _ => format!("`{type_name}` has {}", listed(&known, "and")),
                };
                self.report(
                    Diagnostic::error("unknown-field", name.span, message)
                        .note(note)
                        .suggest(name.span, &name.text, known),
                );
            }
        }
        found
    }

    /// A variable wins over a constant of the same name.
    pub(super) fn variable_named(&self, application: &Application) -> Option<&Meaning> {
        let is_named = |binding: &&Binding| binding.key == application.name.key;
        let binding = self.frame.scope.iter().rev().find(is_named).filter(|_| application.is_bare_name())?;
        Some(&binding.meaning)
    }

    pub(super) fn new_variable(&mut self, name: &str, span: Span, ty: TypeId) -> VariableId {
        self.frame.variables.push(Variable { name: name.into(), span, ty });
        VariableId(self.frame.variables.len() as u32 - 1)
    }

    pub(super) fn variable(&self, id: VariableId) -> &Variable {
        &self.frame.variables[id.0 as usize]
    }

    /// Brings a parameter, or the old value of a field, into scope.
    pub(super) fn bind_parameter(&mut self, parameter: &Parameter) -> Option<VariableId> {
        let variable = (!parameter.is_out).then(|| self.new_variable(&parameter.name, parameter.span, parameter.ty));
        let meaning = variable.map_or(Meaning::Output(parameter.span), Meaning::Variable);
        self.frame.scope.push(Binding { key: parameter.key.clone(), meaning });
        variable
    }

    pub(super) fn with_bindings<T>(&mut self, bindings: Vec<Binding>, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.scope.len();
        self.frame.scope.extend(bindings);
        let result = check(self);
        self.frame.scope.truncate(outer);
        result
    }

    pub(super) fn variables_in_scope(&self) -> impl Iterator<Item = &Variable> {
        self.frame.scope.iter().rev().filter_map(|binding| match binding.meaning {
            Meaning::Variable(id) => Some(self.variable(id)),
            _ => None,
        })
    }
}
