//! Records facts for the editor, when the checker was given a probe.

use super::body::Binding;
use super::call::{CallSite, Candidate};
use super::declare::{Method, Named, Site, is_hidden};
use super::prelude::*;
use crate::facts::{self, CallAtCursor, Reference, Rule, SymbolKind, Typed};

/// Functions that the compiler provides, and so have no declaration to describe them.
const BUILT_IN: [(&str, &str); 7] = [
    ("Load", "reads an attached file"),
    ("Show", "sends a value to the result view"),
    ("ToXml", "string"),
    ("ToJson", "string"),
    ("ToCsv", "string"),
    ("StaticType", "the type of an expression, as a string"),
    ("Values", "every value of an E-LOTOS type"),
];

fn candidate(name: &str, kind: SymbolKind, detail: impl ToString) -> facts::Candidate {
    facts::Candidate { name: name.into(), kind, detail: detail.to_string() }
}

impl Checker<'_> {
    fn is_probed(&self, span: Span) -> bool {
        self.input.probe.is_some() && span.is_user()
    }

    fn is_at_cursor(&self, span: Span) -> bool {
        self.input.probe.and_then(|probe| probe.cursor).is_some_and(|(file, offset)| span.touches(file, offset))
    }

    /// Runs a lookup that the user did not write, so that no name is taken to refer to what it finds.
    pub fn quietly<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.facts.references.len();
        let result = run(self);
        self.facts.references.truncate(known);
        result
    }

    pub fn note_type(&mut self, span: Span, ty: &Ty) {
        if self.facts.typed.last().is_none_or(|last| last.span != span) {
            self.note_rules(span, ty, Vec::new());
        }
    }

    pub fn note_rules(&mut self, span: Span, ty: &Ty, rules: Vec<Rule>) {
        let is_wanted = self.is_at_cursor(span) || self.input.probe.is_some_and(|probe| probe.cursor.is_none());
        if is_wanted && span.is_user() && !ty.is_error() {
            self.facts.typed.push(Typed { span, ty: ty.to_string(), rules });
        }
    }

    pub fn note_reference(&mut self, span: Span, definition: Span, signature: impl FnOnce() -> String) {
        if self.is_probed(span) {
            self.facts.references.push(Reference { span, definition, signature: signature() });
        }
    }

    pub fn note_candidate(&mut self, span: Span, candidate: &Candidate) {
        let is_named = !candidate.method.is_constructor() && !candidate.method.name.contains(' ');
        if self.is_probed(span) && is_named {
            let signature = self.signature(candidate);
            self.note_reference(span, candidate.method.span, || signature);
        }
    }

    /// A declaration. An override also refers to what it overrides, and a constructor to its class.
    pub fn note_method(&mut self, span: Span, method: &Rc<Method>) {
        if !self.is_probed(span) {
            return;
        }
        let owner = method.site.class.map(|class| self.class(class).ty.clone());
        let signature = self.signature(&Candidate { method: method.clone(), owner: owner.clone() });
        let mut definitions =
            vec![method.site.class.filter(|_| method.is_constructor()).map_or(span, |class| self.class(class).span)];
        if let Some(owner) = owner.filter(|_| !method.modifiers.is_static && !method.is_constructor()) {
            for ancestor in self.ancestors(&owner).split_off(1) {
                definitions.extend(
                    self.twin_in(&ancestor, method, &owner, None)
                        .filter(|twin| twin.is_virtual())
                        .map(|twin| twin.span),
                );
            }
        }
        definitions.into_iter().for_each(|definition| self.note_reference(span, definition, || signature.clone()));
    }

    pub fn offer_overloads(&mut self, candidates: &[Candidate], name: Span, site: CallSite) {
        let inside = Span { start: name.end + 1, ..site.span };
        let Some((_, cursor)) = self.input.probe.and_then(|probe| probe.cursor).filter(|_| self.is_at_cursor(inside))
        else {
            return;
        };
        let is_past = cursor == site.span.end
            && self
                .input
                .sources
                .text(site.span)
                .is_some_and(|text| text.matches('(').count() == text.matches(')').count());
        if is_past
            || self
                .facts
                .call
                .as_ref()
                .is_some_and(|inner| inner.span.start > site.span.start || inner.span.end < site.span.end)
        {
            return;
        }
        let is_before = |argument: &&ast::Argument| {
            let gap = Span { start: argument.value.span.end, end: cursor, ..site.span };
            gap.start < gap.end && self.input.sources.text(gap).is_some_and(|text| text.contains(','))
        };
        let (active_argument, overloads) = (
            site.arguments.iter().filter(is_before).count(),
            candidates.iter().map(|candidate| self.describe(candidate)).collect(),
        );
        self.facts.call = Some(CallAtCursor { span: site.span, overloads, active_argument });
    }

    fn offer(&mut self, name: &ast::Name, list: impl FnOnce(&mut Self) -> Vec<facts::Candidate>) {
        if self.is_at_cursor(name.span) {
            let mut candidates = self.quietly(list);
            let mut seen = rustc_hash::FxHashSet::default();
            candidates.retain(|candidate| seen.insert(candidate.name.clone()));
            self.facts.candidates = candidates;
        }
    }

    pub fn offer_names(&mut self, name: &ast::Name) {
        self.offer(name, Self::names_in_scope);
    }

    pub fn offer_types(&mut self, name: &ast::Name, site: &Site) {
        self.offer(name, |checker| {
            checker.type_names(site).iter().map(|name| candidate(name, SymbolKind::Type, "")).collect()
        });
    }

    pub fn offer_members(&mut self, ty: &Ty, name: &ast::Name) {
        self.offer(name, |checker| checker.member_candidates(ty));
    }

    pub fn offer_statics(&mut self, ty: &Ty, name: &ast::Name) {
        self.offer(name, |checker| checker.declared_candidates(ty, true));
    }

    pub fn offer_descendants(&mut self, ty: &Ty, name: &ast::Name) {
        self.offer(name, |checker| {
            checker.labels_within(ty).iter().map(|label| candidate(label, SymbolKind::Field, "at any depth")).collect()
        });
    }

    /// Fields with their lifted types, then methods.
    pub fn member_candidates(&mut self, ty: &Ty) -> Vec<facts::Candidate> {
        let mut layers = Vec::new();
        let names = self.member_names(ty, false, &mut layers);
        let mut found: Vec<_> = names
            .iter()
            .filter_map(|name| Some(candidate(name, SymbolKind::Field, self.member_plan(ty, name)?.ty)))
            .collect();
        for layer in layers.iter().filter(|layer| !matches!(layer, Ty::Stream(..) | Ty::Either(_))) {
            found.extend(self.declared_candidates(layer, false));
            for name in self.extension_names() {
                let receives =
                    |method: &Method| std::mem::discriminant(&method.parameters[0].ty) == std::mem::discriminant(layer);
                let methods = self.extension_methods(&name).into_iter().filter(|(method, _)| receives(method));
                found.extend(methods.map(|(method, owner)| {
                    candidate(&name, SymbolKind::Method, self.signature(&Candidate { method, owner: Some(owner) }))
                }));
            }
        }
        found
    }

    fn declared_candidates(&mut self, ty: &Ty, are_static: bool) -> Vec<facts::Candidate> {
        let mut found = Vec::new();
        for owner in self.member_owners(ty) {
            let mut names = self.declared_names(&owner, are_static);
            names.sort();
            for name in names {
                found.extend(self.named_member(&owner, &name).map(|(named, owner)| match named {
                    Named::Method(method) => {
                        candidate(&name, SymbolKind::Method, self.signature(&Candidate { method, owner: Some(owner) }))
                    }
                    Named::Constant(constant) => candidate(&name, SymbolKind::Constant, &constant.ty),
                    Named::Static(field) => candidate(&name, SymbolKind::Field, &field.slot.member.ty),
                    Named::Property(property) => candidate(&name, SymbolKind::Field, &property.ty),
                    Named::Slot(index) => candidate(&name, SymbolKind::Field, self.slot_type(&owner, index)),
                }));
            }
        }
        found
    }

    /// Nearest first.
    pub fn names_in_scope(&mut self) -> Vec<facts::Candidate> {
        let mut found = Vec::new();
        for (name, binding) in self.locals_in_scope() {
            found.push(match (self.binding_type(&binding), binding) {
                (_, Binding::Function(method)) => {
                    candidate(&name, SymbolKind::Function, self.signature(&Candidate { method, owner: None }))
                }
                (ty, _) => candidate(&name, SymbolKind::Variable, ty.unwrap_or(Ty::Error)),
            });
        }
        for it in self.body.filters.clone().into_iter().rev() {
            found.extend(self.member_candidates(&self.variable(it).ty.clone()));
        }
        found.extend(self.query_columns());
        let own = self.body.site.class.map(|class| self.class(class).ty.clone());
        for ty in own.iter().filter(|_| self.body.this.is_some()).collect::<Vec<_>>() {
            found.extend(self.member_candidates(ty));
        }
        for ty in own.into_iter().chain(self.statically_used()) {
            found.extend(self.declared_candidates(&ty, true));
        }
        found.extend(
            self.top_level_variables()
                .filter(|_| self.sees_top_level())
                .map(|(name, ty)| candidate(&name.text, SymbolKind::Variable, ty)),
        );
        for is_library in [false, true] {
            for name in self.function_names(is_library).into_iter().filter(|name| !is_hidden(name)) {
                let first = self.functions_named(&name, is_library).into_iter().next();
                found.extend(first.map(|method| {
                    candidate(&name, SymbolKind::Function, self.signature(&Candidate { method, owner: None }))
                }));
            }
        }
        found.extend(BUILT_IN.map(|(name, detail)| candidate(name, SymbolKind::Function, detail)));
        found.extend(self.type_names(&self.body.site).iter().map(|name| candidate(name, SymbolKind::Type, "")));
        found
    }
}
