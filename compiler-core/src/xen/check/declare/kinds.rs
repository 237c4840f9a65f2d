//! Checks type arguments against constraints and kinds.
//!
//! A type parameter that stands directly under a stream, or in an `either` or an `all`, accepts only types that no
//! congruence would rewrite there. Uses are gathered during the survey and checked at its end, because a restriction
//! can come from any body, and passes from one generic declaration to another.

use rustc_hash::FxHashSet;

use super::CONSTRUCTOR;
use crate::xen::check::prelude::*;

/// Restrictions pass through type arguments, which can grow without end.
const MAX_INHERITED_DEPTH: u32 = 6;

#[derive(Default)]
pub(super) struct Kinds {
    /// Each restricting type, with the place where it arose.
    restrictions: Vec<(Ty, Span)>,
    known: FxHashSet<Ty>,
    instances: Vec<Instance>,
    is_closed: bool,
}

struct Instance {
    substitution: Substitution,
    /// The library's restrictions are checked for each member that is used, not for a whole class.
    has_kinds: bool,
    span: Span,
}

impl Checker<'_> {
    pub fn note_restriction(&mut self, ty: &Ty, span: Span) {
        let kinds = &mut self.declarations.kinds;
        let restricts = ty.is_generic() && matches!(ty, Ty::Stream(..) | Ty::Either(_) | Ty::All(_));
        if restricts && span.is_user() && !kinds.is_closed && kinds.known.insert(ty.clone()) {
            kinds.restrictions.push((ty.clone(), span));
        }
    }

    pub fn note_instance(&mut self, substitution: Substitution, has_kinds: bool, span: Span) {
        if span.is_user() && !substitution.pairs().is_empty() && !self.declarations.kinds.is_closed {
            self.declarations.kinds.instances.push(Instance { substitution, has_kinds, span });
        }
    }

    pub fn check_instances(&mut self) {
        let instances = std::mem::take(&mut self.declarations.kinds.instances);
        let mut broken = FxHashSet::default();
        let mut next = 0;
        while let Some((restriction, cause)) = self.declarations.kinds.restrictions.get(next).cloned() {
            for Instance { substitution, span, .. } in instances.iter().filter(|instance| instance.has_kinds) {
                if substitution.rewrites(&restriction) {
                    if broken.insert(*span) {
                        self.report(
                            kind_error(substitution, &restriction, *span).related(cause, "this use restricts it"),
                        );
                    }
                } else if restriction.measure().depth < MAX_INHERITED_DEPTH {
                    self.note_restriction(&substitution.apply(&restriction), cause);
                }
            }
            next += 1;
        }
        self.declarations.kinds.is_closed = true;
        for instance in instances {
            if let Some(problem) = self.broken_constraint(&instance.substitution) {
                self.report(Diagnostic::error("constraint", instance.span, problem));
            }
        }
    }

    /// The survey does not look into the library's bodies, so emission checks the types that they write.
    pub fn check_instance_kinds(&mut self, ty: &Ty, span: Span) {
        if self.body.substitution.rewrites_within(ty) {
            self.report(kind_error(&self.body.substitution, ty, span));
        }
    }

    pub fn broken_constraint(&mut self, substitution: &Substitution) -> Option<String> {
        substitution.pairs().iter().filter(|(_, argument)| !argument.is_error()).find_map(|(parameter, argument)| {
            let need = self.unmet_constraint(parameter, argument, substitution)?;
            Some(format!("`{parameter}` must {need}, and {} does not", argument.brief()))
        })
    }

    fn unmet_constraint(&mut self, parameter: &Ty, argument: &Ty, substitution: &Substitution) -> Option<String> {
        let (wanted, has) = (self.constraints(parameter), self.constraints(argument));
        let is_value = has.is_struct
            || !(argument.is_reference() || argument.can_be_empty() || matches!(argument, Ty::Parameter(_)));
        if wanted.is_class && !self.is_reference(argument) && !argument.is_sequence() {
            return Some("stand for a reference type".into());
        }
        if wanted.is_struct && !is_value {
            return Some("stand for a value type".into());
        }
        if wanted.has_constructor && !is_value && !has.has_constructor && !self.has_plain_constructor(argument) {
            return Some("have a public constructor with no parameters".into());
        }
        if wanted.is_ordered && !self.is_ordered(argument) {
            return Some("have an order".into());
        }
        if wanted.is_enum && !argument.is_kind(ClassKind::Enum) {
            return Some("stand for an enum".into());
        }
        let ancestors = self.ancestors(argument);
        let missing = substitution.apply_all(&wanted.bounds).into_iter().find(|bound| !ancestors.contains(bound))?;
        Some(format!("derive from {}", missing.brief()))
    }

    fn has_plain_constructor(&mut self, ty: &Ty) -> bool {
        let Some(class) = ty.class().filter(|class| !self.class(class.id).modifiers.is_abstract) else {
            return *ty == Ty::Object;
        };
        let members = self.members(class.id);
        members
            .methods_named(CONSTRUCTOR)
            .any(|method| method.parameters.is_empty() && method.modifiers.access == ast::Access::Public)
    }
}

pub fn kind_error(substitution: &Substitution, restriction: &Ty, span: Span) -> Diagnostic {
    let culprit = substitution.pairs().iter().find(|(parameter, _)| restriction.contains(&|part| part == parameter));
    let (parameter, argument) = culprit.cloned().unwrap_or((Ty::Error, Ty::Error));
    Diagnostic::error("kind", span, format!("{} has the wrong kind for `{parameter}`", argument.brief()))
        .note(format!("{} would collapse to {}", restriction.brief(), substitution.apply(restriction).brief()))
        .hint(format!("wrap it in a tuple: `struct{{{argument};}}`"))
}
