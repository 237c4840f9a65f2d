//! Finds the streams that are the same throughout a run: paths into an attached file that nothing changes.
//! An index of one can be kept for good, whatever kind of loop asks for it.

use rustc_hash::FxHashSet;

use super::walk;
use crate::xen::check::body::Binding;
use crate::xen::check::declare::Named;
use crate::xen::check::prelude::*;

/// What the survey saw. Variables are known by where they are declared.
#[derive(Default)]
pub struct Loaded {
    origins: FxHashMap<Span, Origin>,
    assigned: FxHashSet<Span>,
    written: FxHashSet<ClassId>,
}

/// How a path leads back to a call of `Load`.
#[derive(Clone)]
struct Origin {
    variables: Vec<Span>,
    file: Ty,
}

impl Loaded {
    pub fn note_assignment(&mut self, variable: Span) {
        self.assigned.insert(variable);
    }

    pub fn note_write(&mut self, owner: &Ty) {
        self.written.extend(owner.class().map(|class| class.id));
    }
}

impl Checker<'_> {
    pub fn note_initial_value(&mut self, variable: &ast::Name, value: &ast::Expr) {
        if self.is_survey
            && let Some(mut origin) = self.origin(value)
        {
            origin.variables.push(variable.span);
            self.loaded.origins.insert(variable.span, origin);
        }
    }

    pub(super) fn is_loaded(&mut self, path: &ast::Expr) -> bool {
        let Some(origin) = (!self.is_survey).then(|| self.origin(path)).flatten() else { return false };
        origin.variables.iter().all(|variable| !self.loaded.assigned.contains(variable))
            && self.never_changes(origin.file)
    }

    fn origin(&mut self, mut path: &ast::Expr) -> Option<Origin> {
        use ast::ExprKind::*;
        while let Parenthesised(target) | Member { target, .. } | Path { target, .. } = &path.kind {
            path = target;
        }
        match &path.kind {
            Name(name, _) => match self.local_named(&name.text).or_else(|| self.top_level_named(&name.text))? {
                Binding::Variable(variable) => self.loaded.origins.get(&self.variable(variable).name.span).cloned(),
                _ => None,
            },
            Call { callee, arguments }
                if arguments.iter().all(|argument| matches!(argument.value.kind, Literal(_))) =>
            {
                let name = walk::bare_name(callee).filter(|name| &*name.text == "Load")?;
                let file = self.rehearse(|checker| {
                    checker.callable_meanings(name).is_empty().then(|| checker.expr(path, None).ty)
                })??;
                Some(Origin { variables: Vec::new(), file })
            }
            _ => None,
        }
    }

    /// Whether all that can be read from a value of this type stays as it was made.
    fn never_changes(&mut self, ty: Ty) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            match &ty {
                _ if !seen.insert(ty.clone()) => {}
                Ty::Array(_) | Ty::Parameter(_) => return false,
                Ty::Class(class) if self.class(class.id).is_library && class.kind == ClassKind::Struct => {}
                Ty::Class(class) if self.loaded.written.contains(&class.id) || self.has_property(&ty) => return false,
                Ty::Class(_) => {
                    pending.extend(self.own_slots(&ty).into_iter().map(|slot| slot.member.ty));
                    pending.extend(self.base_of(&ty));
                }
                _ => pending.extend(ty.children().into_iter().cloned()),
            }
        }
        true
    }

    fn has_property(&mut self, class: &Ty) -> bool {
        let names = self.declared_names(class, false);
        names.iter().any(|name| matches!(self.named_member(class, name), Some((Named::Property(_), _))))
    }
}
