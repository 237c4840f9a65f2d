//! Records what the editor queries need. With no probe, none of this does anything.

use super::{Checker, Role};
use crate::elotos::syntax::ast::Application;
use crate::elotos::typed::{ExceptionId, OperationId, OperationKind, Parameter, TypeId, Variable, VariableId};
use crate::facts::{CallAtCursor, Candidate, Facts, Overload, Probe, Reference, SymbolKind, Typed};
use crate::source::{FileId, Span};

pub struct Recorder {
    pub facts: Facts,
    cursor: Option<(FileId, u32)>,
    has_offered: bool,
}

impl Recorder {
    pub fn new(probe: Probe) -> Self {
        Self { facts: Facts::default(), cursor: probe.cursor, has_offered: false }
    }
}

fn candidate(name: &str, kind: SymbolKind, detail: &str) -> Candidate {
    Candidate { name: name.into(), kind, detail: detail.into() }
}

impl Checker<'_> {
    pub(super) fn note_typed(&mut self, span: Span, ty: TypeId) {
        if let Some(recorder) = &mut self.recorder
            && !matches!(ty, TypeId::VOID | TypeId::RESULTS | TypeId::ERROR)
        {
            recorder.facts.typed.push(Typed { span, ty: self.module[ty].name.to_string(), rules: Vec::new() });
        }
    }

    fn note_reference(&mut self, span: Span, describe: impl FnOnce(&Self) -> (Span, String)) {
        let described = self.recorder.is_some().then(|| describe(self));
        if let (Some(recorder), Some((definition, signature))) = (&mut self.recorder, described) {
            recorder.facts.references.push(Reference { span, definition, signature });
        }
    }

    pub(super) fn forget_reference(&mut self, span: Span) {
        let Some(Recorder { facts, .. }) = &mut self.recorder else { return };
        if let Some(index) = facts.references.iter().rposition(|reference| reference.span == span) {
            facts.references.remove(index);
        }
    }

    pub(super) fn note_type(&mut self, span: Span, named: &Variable) {
        self.note_reference(span, |checker| {
            let ty = &checker.module[named.ty];
            let mut parts: Vec<_> = ty.constructors.iter().take(8).map(|&id| checker.module.head(id)).collect();
            if ty.name != named.name {
                parts = vec![ty.name.to_string()];
            } else if ty.constructors.len() > parts.len() {
                parts.push("…".into());
            }
            let definition = if parts.is_empty() { String::new() } else { format!(" is {}", parts.join(", ")) };
            (named.span, format!("type {}{definition}", named.name))
        });
    }

    pub(super) fn note_exception(&mut self, span: Span, id: ExceptionId) {
        self.note_reference(span, |checker| {
            (checker.module[id].span, format!("exception {}", checker.module[id].name))
        });
    }

    pub(super) fn note_operation(&mut self, span: Span, id: OperationId) {
        self.note_reference(span, |checker| {
            let keyword = if checker.module[id].is_constructor() { "" } else { "function " };
            (checker.module[id].span, format!("{keyword}{}", checker.module.signature(id)))
        });
    }

    pub(super) fn note_parameter(&mut self, span: Span, parameter: &Parameter) {
        self.note_reference(span, |checker| (parameter.span, checker.module.describe_parameter(parameter)));
    }

    pub(super) fn note_variable(&mut self, span: Span, id: VariableId) {
        self.note_reference(span, |checker| {
            let variable = checker.variable(id);
            (variable.span, format!("{}: {}", variable.name, checker.module[variable.ty].name))
        });
    }

    /// Fields of one name in one type are one symbol, declared where it first appears.
    pub(super) fn note_application(&mut self, application: &Application, id: OperationId, positions: &[usize]) {
        if self.recorder.is_none() {
            return;
        }
        self.note_operation(application.name.span, id);
        for (argument, &position) in application.arguments.iter().zip(positions) {
            let Some(label) = &argument.label else { continue };
            let operation = &self.module[id];
            let field = self.module.field(operation.result, &label.key).filter(|_| operation.is_constructor());
            let parameter = field.unwrap_or(&operation.parameters[position]).clone();
            self.note_parameter(label.span, &parameter);
        }
    }

    /// Calls are met outermost first, so the innermost is the last to be noted.
    pub(super) fn note_call(&mut self, application: &Application) {
        let Some((file, offset)) = self.recorder.as_ref().and_then(|recorder| recorder.cursor) else { return };
        let holds_cursor = |list: &Span| list.file == file && list.start < offset && offset < list.end;
        let Some(list) = application.parentheses.filter(holds_cursor) else { return };
        let ids = self.overloads(&application.name);
        let overloads = (ids.iter().map(|&id| &self.module[id]))
            .map(|operation| Overload {
                name: operation.name.to_string(),
                parameters: operation.parameters.iter().map(|each| self.module.describe_parameter(each)).collect(),
                result: self.module[operation.result].name.to_string(),
            })
            .collect();
        let is_passed = |end: u32| end < offset && self.text(Span { start: end, end: offset, file }).contains(',');
        let index = application.arguments.iter().filter(|argument| is_passed(argument.value.span.end)).count();
        let label = application.arguments.get(index).and_then(|argument| argument.label.as_ref());
        let labelled = label.and_then(|label| ids.iter().find_map(|&id| self.module[id].position_of(&label.key)));
        if let Some(recorder) = &mut self.recorder {
            let span = application.name.span.to(list);
            recorder.facts.call = Some(CallAtCursor { span, overloads, active_argument: labelled.unwrap_or(index) });
        }
    }

    fn offer(&mut self, span: Span, list: impl FnOnce(&Self) -> Vec<Candidate>) {
        let wants = |recorder: &Recorder| recorder.cursor.is_some_and(|(file, offset)| span.touches(file, offset));
        let listed =
            self.recorder.as_ref().is_some_and(|recorder| wants(recorder) && !recorder.has_offered).then(|| list(self));
        if let (Some(recorder), Some(mut candidates)) = (&mut self.recorder, listed) {
            candidates.sort_by(|one, other| one.name.cmp(&other.name));
            recorder.facts.candidates = candidates;
            recorder.has_offered = true;
        }
    }

    pub(super) fn offer_types(&mut self, span: Span) {
        self.offer(span, |checker| {
            checker.types.values().map(|ty| candidate(&ty.name, SymbolKind::Type, "type")).collect()
        });
    }

    pub(super) fn offer_exceptions(&mut self, span: Span) {
        self.offer(span, |checker| {
            checker
                .module
                .exceptions
                .iter()
                .map(|each| candidate(&each.name, SymbolKind::Constant, "exception"))
                .collect()
        });
    }

    pub(super) fn offer_fields(&mut self, span: Span, ty: TypeId) {
        self.offer(span, |checker| {
            checker.module.fields(ty).into_iter().map(|field| checker.field_candidate(field)).collect()
        });
    }

    pub(super) fn offer_parameters<'p>(&mut self, span: Span, parameters: impl Iterator<Item = &'p Parameter>) {
        self.offer(span, |checker| parameters.map(|parameter| checker.field_candidate(parameter)).collect());
    }

    fn field_candidate(&self, field: &Parameter) -> Candidate {
        candidate(&field.name, SymbolKind::Field, &self.module[field.ty].name)
    }

    pub(super) fn offer_operations(&mut self, span: Span, role: Role) {
        self.offer(span, |checker| {
            let variables = checker.variables_in_scope().filter(|_| matches!(role, Role::Expression | Role::Tail));
            let variables =
                variables.map(|each| candidate(&each.name, SymbolKind::Variable, &checker.module[each.ty].name));
            let operations = checker.module.operation_ids().filter_map(|id| {
                let operation = &checker.module[id];
                let kind = if operation.is_constructor() { SymbolKind::Constructor } else { SymbolKind::Function };
                let is_excluded = match role {
                    Role::Pattern => !operation.is_constructor(),
                    Role::Call => operation.is_constructor(),
                    _ => operation.kind == OperationKind::Broken,
                };
                let is_word = operation.name.starts_with(char::is_alphabetic) && !operation.name.contains(' ');
                (is_word && !is_excluded).then(|| candidate(&operation.name, kind, &checker.module.signature(id)))
            });
            variables.chain(operations).collect()
        });
    }

    /// For a cursor that no name claimed.
    pub(super) fn offer_defaults(&mut self) {
        if let Some((file, offset)) = self.recorder.as_ref().and_then(|recorder| recorder.cursor) {
            self.offer_operations(Span { file, start: offset, end: offset }, Role::Expression);
        }
    }
}
