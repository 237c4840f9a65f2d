//! The survey of declarations: rules about whole classes, then each body.

use super::{Members, Method, Named, TypeName};
use crate::xen::check::prelude::*;

/// Value types are stored flat, so nesting them multiplies their size.
const MAX_FLAT_SIZE: u32 = 50_000;

impl Checker<'_> {
    /// Resolves every signature, so that an error in one is not lost in an attempt that is rolled back.
    pub fn resolve_declarations(&mut self) {
        for id in self.class_ids().filter(|&id| !self.class(id).is_library).collect::<Vec<_>>() {
            self.supers(id);
        }
        for id in self.class_ids().filter(|&id| !self.class(id).is_library).collect::<Vec<_>>() {
            for named in self.members(id).by_name.values().flatten() {
                if let Named::Constant(constant) = named {
                    self.constant_value(constant, constant.name.span);
                }
            }
        }
        let nested = self.declarations.classes.iter().flat_map(|class| class.nested.values());
        for meaning in nested.chain(self.declarations.user.types.values()).flatten().cloned().collect::<Vec<_>>() {
            if let TypeName::Delegate(syntax, site) = meaning {
                self.expand_delegate(&syntax, &site, &[]);
            }
        }
        for name in self.function_names(false) {
            self.functions_named(&name, false);
        }
    }

    pub fn survey_declarations(&mut self, is_library: bool) {
        for id in self.class_ids() {
            if self.class(id).is_library == is_library && self.class(id).syntax.is_some() {
                self.survey_class(id);
            }
        }
        for name in self.function_names(is_library) {
            let functions = self.functions_named(&name, is_library);
            self.check_distinct(
                &functions.iter().cloned().map(Named::Method).collect::<Vec<_>>(),
                &Members::default(),
                &Ty::Void,
            );
            for function in &functions {
                self.check_signature(function, None);
                self.survey_method(function);
            }
        }
    }

    fn survey_class(&mut self, id: ClassId) {
        let (members, ty, span) = (self.members(id), self.class(id).ty.clone(), self.class(id).span);
        self.note_reference(span, span, || ty.to_string());
        for group in members
            .by_name
            .iter()
            .filter(|(name, _)| !name.starts_with("set ") && !name.is_empty())
            .map(|(_, group)| group)
        {
            self.check_distinct(group, &members, &ty);
        }
        for slot in members.storage() {
            if slot.member.label.is_some() {
                self.note_reference(slot.span, slot.span, || slot.member.to_string());
            }
        }
        if let Some(slot) = members.slots.first().filter(|_| ty.is_kind(ClassKind::Interface)) {
            let diagnostic =
                Diagnostic::error("bad-signature", slot.span, "an interface cannot have fields or content");
            self.report(diagnostic.hint("declare a property, such as `int Size { get; }`"));
        }
        if ty.is_kind(ClassKind::Struct) && self.flat_size(&ty, 0, &mut 0).is_none() {
            let diagnostic = Diagnostic::error(
                "recursive-type",
                span,
                format!("the struct {} contains itself, or is too large", ty.brief()),
            );
            self.report(diagnostic.hint("make it a class"));
        }
        if !self.class(id).modifiers.is_abstract && !ty.is_kind(ClassKind::Interface) {
            self.check_complete(&ty, span);
        }
        self.survey_initialisers(id);
        for method in &members.methods {
            self.check_signature(method, Some(&ty));
            self.check_inheritance(method, &ty);
            self.survey_method(method);
        }
    }

    fn check_distinct(&mut self, group: &[Named], members: &Members, owner: &Ty) {
        for (index, later) in group.iter().enumerate() {
            let clashes = |earlier: &&Named| match (earlier, later) {
                (Named::Method(a), Named::Method(b)) => {
                    let is_by_result = a.name.ends_with("plicit");
                    let is_imported = |method: &Method| matches!(method.code, super::Code::Native(_));
                    a.interface == b.interface
                        && !(is_imported(a) && is_imported(b))
                        && self.same_parameters((a, owner), (b, owner))
                        && !(is_by_result && a.result != b.result)
                }
                (Named::Property(property), Named::Property(_)) => &*property.name != super::INDEXER,
                _ => true,
            };
            if let Some(earlier) = group[..index].iter().find(clashes) {
                let diagnostic = Diagnostic::error("duplicate-name", members.span_of(later), "this is declared twice");
                self.report(diagnostic.related(members.span_of(earlier), "first declared here"));
            }
        }
    }

    fn flat_size(&mut self, ty: &Ty, depth: u32, total: &mut u32) -> Option<()> {
        *total += 1;
        (depth < 64 && *total < MAX_FLAT_SIZE).then_some(())?;
        let parts: Vec<Ty> = match ty {
            Ty::Class(class) if class.kind == ClassKind::Struct => {
                self.own_slots(ty).into_iter().map(|slot| slot.member.ty).collect()
            }
            Ty::Class(_) | Ty::Array(_) | Ty::Delegate(_) | Ty::Stream(Wrapper::Sequence, _) => Vec::new(),
            _ => ty.children().into_iter().cloned().collect(),
        };
        parts.iter().try_for_each(|part| self.flat_size(part, depth + 1, total))
    }

    fn check_complete(&mut self, ty: &Ty, span: Span) {
        for ancestor in self.ancestors(ty) {
            let Some((id, substitution)) = self.class_of(&ancestor) else { continue };
            for method in self.members(id).methods.iter().filter(|method| method.modifiers.is_abstract) {
                let name = self.method_name(method);
                let diagnostic = match self.implementation(ty, method, &ancestor) {
                    Some((found, owner)) if !found.modifiers.is_abstract => {
                        let (wanted, given) =
                            (substitution.apply(&method.result), self.result_as_in(&found, &owner, method));
                        if wanted == given || given.is_error() || wanted.is_error() {
                            continue;
                        }
                        let message = format!("this must return {} to implement `{name}`", wanted.brief());
                        Diagnostic::error("bad-override", found.span, message)
                    }
                    _ if ancestor == *ty => {
                        let message = format!("`{name}` is abstract, so its class must be `abstract` too");
                        Diagnostic::error("not-implemented", method.span, message)
                    }
                    _ => Diagnostic::error(
                        "not-implemented",
                        span,
                        format!("{} does not implement `{name}`", ty.brief()),
                    ),
                };
                self.report(diagnostic.related(method.span, "declared here"));
            }
        }
    }

    /// The result of `method`, in terms of the type parameters of `other`.
    fn result_as_in(&self, method: &Method, owner: &Ty, other: &Method) -> Ty {
        self.substitution_for(method, Some(owner), other.type_parameters()).apply(&method.result)
    }

    fn check_inheritance(&mut self, method: &Method, owner: &Ty) {
        if !method.modifiers.is_override || method.modifiers.is_static {
            return;
        }
        let mut bases = self.lineage(owner).split_off(1);
        bases.push(Ty::Object);
        let name = self.method_name(method);
        let inherited = bases.iter().find_map(|base| Some((self.twin_in(base, method, owner, None)?, base)));
        let diagnostic = match inherited {
            None if method.parameters.iter().any(|parameter| parameter.ty.is_error()) => return,
            None => Diagnostic::error("bad-override", method.span, format!("`{name}` has nothing to override"))
                .hint("the name and the parameter types must match those of a virtual method in a base class"),
            Some((old, _)) if !old.is_virtual() || old.modifiers.is_sealed => Diagnostic::error(
                "bad-override",
                method.span,
                format!("`{}` cannot be overridden", self.method_name(&old)),
            )
            .related(old.span, "this is not `virtual`, or is `sealed`"),
            Some((old, base)) => match self.result_as_in(&old, base, method) {
                wanted if wanted == method.result || wanted.is_error() || method.result.is_error() => return,
                wanted => Diagnostic::error(
                    "bad-override",
                    method.span,
                    format!("this override must return {}", wanted.brief()),
                )
                .related(old.span, "declared here"),
            },
        };
        self.report(diagnostic);
    }
}
