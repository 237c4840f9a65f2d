//! Rules D1 to D6 and their restrictions. Declarations may refer forward, so all are entered before any body is checked.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::elotos::matching::Examples;
use crate::elotos::syntax::ast::{Declaration, File, FunctionDeclaration, Head, Name, TypeDeclaration};
use crate::elotos::typed::{
    DataType, Exception, ExceptionId, Operation, OperationId, OperationKind, Parameter, TypeId, Variable,
};
use crate::source::Span;

impl Checker<'_> {
    /// Gives the functions, whose bodies are still to be checked.
    pub(super) fn declare<'f>(&mut self, file: &'f File) -> Vec<(OperationId, &'f FunctionDeclaration)> {
        let (mut types, mut functions) = (Vec::new(), Vec::new());
        for declaration in &file.declarations {
            match declaration {
                Declaration::Type(declaration) => types.push(declaration),
                Declaration::Function(declaration) => functions.push(&**declaration),
                Declaration::Exception(name) => self.declare_exception(name),
            }
        }
        self.declare_types(&types);
        self.examples = Examples::new(&self.module);
        functions.into_iter().map(|function| (self.declare_function(function), function)).collect()
    }

    fn declare_exception(&mut self, name: &Name) {
        if let Some(&earlier) = self.exceptions.get(&name.key) {
            let earlier = &self.module[earlier];
            return self.report(redeclared("exception", name, &earlier.name, earlier.span));
        }
        if !name.is_missing() {
            self.exceptions.insert(name.key.clone(), ExceptionId(self.module.exceptions.len() as u32));
            self.module.exceptions.push(Exception { name: name.text.clone(), span: name.span });
            self.exception_named(name);
        }
    }

    fn declare_types(&mut self, declarations: &[&TypeDeclaration]) {
        let mut fresh = Vec::new();
        for &declaration in declarations {
            let name = &declaration.name;
            if let Some(earlier) = self.types.get(&name.key) {
                self.report(redeclared("type", name, &earlier.name, earlier.span));
                // Its constructors are still entered, so that their uses draw no more errors.
                declaration.constructors.iter().for_each(|head| self.declare_broken(&head.name));
            } else if !name.is_missing() {
                self.types
                    .insert(name.key.clone(), Variable { name: name.text.clone(), span: name.span, ty: TypeId::ERROR });
                fresh.push(declaration);
            }
        }
        let mut targets = FxHashMap::default();
        let mut data_types = Vec::new();
        for &declaration in &fresh {
            let name = &declaration.name;
            if let Some(target) = self.synonym_target(declaration) {
                targets.insert(name.key.clone(), target);
            } else {
                let ty = TypeId(self.module.types.len() as u32);
                self.module.types.push(DataType { name: name.text.clone(), span: name.span, constructors: Vec::new() });
                self.types.entry(name.key.clone()).and_modify(|entry| entry.ty = ty);
                data_types.push((ty, declaration));
            }
        }
        for declaration in &fresh {
            self.resolve_synonym(&declaration.name, &mut targets);
        }
        for (ty, declaration) in data_types {
            self.declare_constructors(ty, &declaration.constructors);
        }
        for declaration in fresh {
            let ty = self.type_named(&declaration.name);
            declaration.end_name.iter().for_each(|name| _ = self.type_named(name));
            if let Some(target) = self.synonym_target(declaration) {
                self.type_named(target);
                self.module.synonyms.push(Variable {
                    name: declaration.name.text.clone(),
                    span: declaration.name.span,
                    ty,
                });
            }
        }
    }

    /// `type T is X` is a synonym when `X` names another type.
    fn synonym_target<'d>(&self, declaration: &'d TypeDeclaration) -> Option<&'d Name> {
        let [Head { name, parentheses: None, .. }] = &declaration.constructors[..] else { return None };
        (name.key != declaration.name.key && self.types.contains_key(&name.key)).then_some(name)
    }

    /// Takes the whole chain that starts at `name` out of `unresolved`.
    fn resolve_synonym(&mut self, name: &Name, unresolved: &mut FxHashMap<Rc<str>, &Name>) {
        let mut chain = Vec::new();
        let mut last = name;
        while let Some(target) = unresolved.remove(&last.key) {
            chain.push(last.key.clone());
            last = target;
        }
        if let Some(start) = chain.iter().position(|key| *key == last.key) {
            let cycle: Vec<_> = chain[start..].iter().chain([&last.key]).map(|key| &*self.types[key].name).collect();
            let error = Diagnostic::error("synonym-cycle", last.span, "these synonyms form a cycle")
                .label(cycle.join(" is "))
                .hint("give one of them constructors; `X()` is a constructor even where `X` is a type");
            self.report(error);
        }
        let ty = self.types[&last.key].ty;
        for key in chain {
            self.types.entry(key).and_modify(|entry| entry.ty = ty);
        }
    }

    fn declare_constructors(&mut self, ty: TypeId, heads: &[Head]) {
        let mut fields = FxHashMap::<Rc<str>, Parameter>::default();
        for head in heads {
            let mut operation = self.operation(head, ty, OperationKind::Constructor);
            for (field, written) in operation.parameters.iter_mut().zip(&head.parameters) {
                let first = fields.entry(field.key.clone()).or_insert_with(|| field.clone());
                self.note_parameter(field.span, first);
                if !first.ty.agrees_with(field.ty) && !head.has_errors {
                    let (one, other) = (&self.module[first.ty].name, &self.module[field.ty].name);
                    let message = format!("the field `{}` has two types in `{}`", field.name, self.module[ty].name);
                    let error = Diagnostic::error("field-type", written.ty.span, message)
                        .label(format!("`{other}` here"))
                        .related(first.span, format!("`{one}` here"))
                        .hint("within a type, fields of one name have one type; rename one of them");
                    self.report(error);
                }
            }
            let id = self.declare_operation(&head.name, operation);
            self.module.types[ty.0 as usize].constructors.push(id);
        }
    }

    fn declare_function(&mut self, declaration: &FunctionDeclaration) -> OperationId {
        let head = &declaration.head;
        self.frame.is_quiet = head.has_errors;
        let result = declaration.result.as_ref().map_or(TypeId::VOID, |name| self.type_named(name));
        let mut operation = self.operation(head, result, OperationKind::Function);
        operation.parameters.iter().for_each(|parameter| self.note_parameter(parameter.span, parameter));
        if result == TypeId::VOID && !operation.has_outputs() {
            let error = Diagnostic::error("no-result", head.name.span, format!("`{}` has no result", head.name.text))
                .hint("a function needs a result type, as in `: nat`, or an `out` parameter");
            self.report(error);
            operation.result = TypeId::ERROR;
        }
        self.check_distinct(&declaration.raises, "listed after `raises`");
        operation.raises = declaration.raises.iter().filter_map(|name| self.exception_named(name)).collect();
        let id = self.declare_operation(&head.name, operation);
        declaration.end_name.iter().for_each(|name| self.note_operation(name.span, id));
        self.frame.is_quiet = false;
        id
    }

    fn operation(&mut self, head: &Head, result: TypeId, mut kind: OperationKind) -> Operation {
        let what = if kind == OperationKind::Function { "declared as a parameter" } else { "declared as a field" };
        let names = head.parameters.iter().map(|parameter| &parameter.name);
        let was_quiet = std::mem::replace(&mut self.frame.is_quiet, head.has_errors);
        let mut is_sound = self.check_distinct(names, what) && !head.has_errors;
        let is_infix = head.name.is_infix();
        if is_infix && head.parameters.len() != 2 {
            let message = format!("the infix operation `_{}_` must have two parameters", head.name.text);
            let label = format!("it has {}", head.parameters.len());
            self.report(Diagnostic::error("infix-arity", head.name.span, message).label(label));
            is_sound = false;
        }
        if !is_sound {
            kind = OperationKind::Broken;
        }
        let parameters = (head.parameters.iter())
            .map(|parameter| {
                let Name { text: name, key, span } = parameter.name.clone();
                Parameter { name, key, span, ty: self.type_named(&parameter.ty), is_out: parameter.is_out }
            })
            .collect();
        self.frame.is_quiet = was_quiet;
        let Name { text: name, span, .. } = head.name.clone();
        Operation { name, span, is_infix, parameters, result, raises: Vec::new(), kind, body: None }
    }

    fn declare_broken(&mut self, name: &Name) {
        let head = Head { name: name.clone(), parameters: Vec::new(), parentheses: None, has_errors: true };
        let operation = self.operation(&head, TypeId::ERROR, OperationKind::Broken);
        self.add_operation(name.key.clone(), operation);
    }

    /// A declaration hides a predefined operation that has the same types.
    fn declare_operation(&mut self, name: &Name, mut operation: Operation) -> OperationId {
        let overloads = self.operations.entry(name.key.clone()).or_default();
        overloads.retain(|&id| self.module[id].span.is_user() || !same_types(&self.module[id], &operation));
        let twin = overloads.iter().map(|&id| &self.module[id]).find(|other| {
            same_types(other, &operation)
                && other.parameters.iter().zip(&operation.parameters).all(|(a, b)| a.key == b.key)
        });
        if let Some(twin) =
            twin.filter(|_| operation.kind != OperationKind::Broken && operation.result != TypeId::ERROR)
        {
            let error = redeclared("operation", name, &twin.name, twin.span)
                .note("overloads must differ in their parameters or in their result type");
            self.report(error);
            operation.kind = OperationKind::Broken;
        }
        let id = self.add_operation(name.key.clone(), operation);
        self.note_operation(name.span, id);
        id
    }

    pub(super) fn add_operation(&mut self, key: Rc<str>, operation: Operation) -> OperationId {
        let id = OperationId(self.module.operations.len() as u32);
        self.module.operations.push(operation);
        self.operations.entry(key).or_default().push(id);
        id
    }

    /// Reports each name that repeats an earlier one.
    pub(super) fn check_distinct<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>, what: &str) -> bool {
        let errors = self.errors;
        let mut seen = FxHashMap::default();
        for name in names {
            match seen.entry(&name.key) {
                Entry::Vacant(entry) => _ = entry.insert(name.span),
                Entry::Occupied(first) => self.report(
                    Diagnostic::error("duplicate", name.span, format!("`{}` is {what} twice", name.text))
                        .label("the second time")
                        .related(*first.get(), "the first time"),
                ),
            }
        }
        self.errors == errors
    }
}

fn same_types(one: &Operation, other: &Operation) -> bool {
    let profile = |parameter: &Parameter| (parameter.ty, parameter.is_out);
    one.result == other.result && one.parameters.iter().map(profile).eq(other.parameters.iter().map(profile))
}

fn redeclared(what: &str, name: &Name, earlier: &str, earlier_span: Span) -> Diagnostic {
    let state = if earlier_span.is_user() { "already declared" } else { "predefined" };
    let error = Diagnostic::error("duplicate", name.span, format!("the {what} `{earlier}` is {state}"))
        .label("choose another name")
        .related(earlier_span, "first declared here");
    if *name.text == *earlier { error } else { error.note("letter case is ignored in names") }
}
