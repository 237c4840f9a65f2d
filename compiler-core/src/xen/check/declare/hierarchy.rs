//! Base classes, interfaces and bounds, and which method implements which.

use super::{Constraints, Method, Site, Supers, is_hidden};
use crate::xen::check::prelude::*;

const MAX_INHERITANCE_DEPTH: usize = 60;

impl Checker<'_> {
    pub fn supers(&mut self, id: ClassId) -> Rc<Supers> {
        if let Some(supers) = &self.class(id).supers {
            return supers.clone();
        }
        self.class_mut(id).supers = Some(Rc::default());
        let Some(syntax) = self.class(id).syntax.clone() else { return Rc::default() };
        let (site, own) = (self.site_of(id), self.class(id).ty.clone());
        let mut supers = Supers::default();
        // Resolving a base resolves its own first, so an overlong chain is cut before it is walked.
        self.declarations.deriving += 1;
        if self.declarations.deriving > 2 * MAX_INHERITANCE_DEPTH {
            self.report(Diagnostic::error("bad-base", syntax.name.span, too_many_ancestors(&syntax.name.text)));
            self.declarations.deriving -= 1;
            return Rc::default();
        }
        for written in syntax.bases.iter().filter(|_| !own.is_kind(ClassKind::Enum)) {
            let ty = self.resolve_type(written, &site);
            if let Some(problem) = self.inheritance_problem(id, &ty, &supers) {
                self.report(Diagnostic::error("bad-base", written.span, problem));
            } else if ty.is_kind(ClassKind::Interface) {
                supers.interfaces.push(ty);
            } else if ty.is_kind(ClassKind::Class) {
                supers.base = Some(ty);
            }
        }
        self.declarations.deriving -= 1;
        let supers = Rc::new(supers);
        self.class_mut(id).supers = Some(supers.clone());
        let parameters = self.class(id).parameters.clone();
        self.resolve_bounds(
            &parameters[parameters.len() - syntax.type_parameters.len()..],
            &syntax.type_parameters,
            &site,
        );
        supers
    }

    fn inheritance_problem(&mut self, id: ClassId, base: &Ty, so_far: &Supers) -> Option<String> {
        let name = self.class(id).name.clone();
        let class = match base {
            Ty::Error | Ty::Object => return None,
            Ty::Class(class) if matches!(class.kind, ClassKind::Class | ClassKind::Interface) => class,
            Ty::Stream(Wrapper::Sequence, _) => {
                return Some("implementing `IEnumerable<T>` is not supported: it is another name for `sequence<T>`, so give the class a method that yields".into());
            }
            _ => return Some(format!("`{name}` cannot derive from {}", base.brief())),
        };
        let ancestors = self.ancestors(base);
        Some(if ancestors.iter().any(|ancestor| ancestor.class().is_some_and(|class| class.id == id)) {
            format!("`{name}` derives from itself")
        } else if ancestors.iter().filter(|ancestor| ancestor.is_kind(class.kind)).count() > MAX_INHERITANCE_DEPTH {
            too_many_ancestors(&name)
        } else if class.kind == ClassKind::Interface {
            return None;
        } else if !self.class(id).ty.is_kind(ClassKind::Class) {
            format!("`{name}` is not a class, so it can only derive from interfaces")
        } else if so_far.base.is_some() {
            format!("`{name}` can have only one base class")
        } else if self.class(class.id).modifiers.is_sealed || self.class(class.id).modifiers.is_static {
            format!("`{name}` cannot derive from the sealed class {}", base.brief())
        } else {
            return None;
        })
    }

    pub(super) fn resolve_bounds(&mut self, parameters: &[Ty], written: &[ast::TypeParameter], site: &Site) {
        for (parameter, written) in parameters.iter().zip(written) {
            let Ty::Parameter(own) = parameter else { continue };
            for bound in &written.bounds {
                let constraints = &mut self.declarations.constraints[own.id as usize];
                if let ast::TypeKind::Named { name, .. } = &bound.kind
                    && site.is_library
                    && is_hidden(&name.text)
                {
                    constraints.is_ordered |= &*name.text == "__Ordered";
                    constraints.is_enum |= &*name.text == "__Enum";
                    continue;
                }
                let ty = self.value_type(bound, site);
                if (ty.is_object() || matches!(ty, Ty::Parameter(_))) && !self.ancestors(&ty).contains(parameter) {
                    self.declarations.constraints[own.id as usize].bounds.push(ty);
                } else if !ty.is_error() {
                    let message = format!("{} cannot be a constraint", ty.brief());
                    let hint = "a constraint is a class, an interface or another type parameter";
                    self.report(Diagnostic::error("bad-constraint", bound.span, message).hint(hint));
                }
            }
        }
    }

    pub fn constraints(&self, ty: &Ty) -> Constraints {
        match ty {
            Ty::Parameter(parameter) => self.declarations.constraints[parameter.id as usize].clone(),
            _ => Constraints::default(),
        }
    }

    /// Includes a type parameter that is constrained to be one.
    pub fn is_reference(&self, ty: &Ty) -> bool {
        let constraints = self.constraints(ty);
        ty.is_reference()
            || constraints.is_class
            || constraints.bounds.iter().any(|bound| bound.is_kind(ClassKind::Class))
    }

    pub fn base_of(&mut self, ty: &Ty) -> Option<Ty> {
        let (id, substitution) = self.class_of(ty)?;
        self.supers(id).base.as_ref().map(|base| substitution.apply(base))
    }

    /// The type, then its base classes, without `object`.
    pub fn lineage(&mut self, ty: &Ty) -> Vec<Ty> {
        std::iter::successors(Some(ty.clone()), |ty| self.base_of(ty)).collect()
    }

    /// The type, its base classes or bounds, all its interfaces, and last `object`.
    pub fn ancestors(&mut self, ty: &Ty) -> Vec<Ty> {
        let mut found = self.lineage(ty);
        let mut next = 0;
        while let Some(current) = found.get(next).cloned() {
            let above = match self.class_of(&current) {
                Some((id, substitution)) => substitution.apply_all(&self.supers(id).interfaces),
                None => self.constraints(&current).bounds.iter().flat_map(|bound| self.lineage(bound)).collect(),
            };
            for ty in above {
                if !found.contains(&ty) {
                    found.push(ty);
                }
            }
            next += 1;
        }
        found.retain(|ty| *ty != Ty::Object);
        found.push(Ty::Object);
        found
    }

    /// Whether two methods, each seen through the type that declares it, take the same parameters.
    pub fn same_parameters(&self, (a, a_owner): (&Method, &Ty), (b, b_owner): (&Method, &Ty)) -> bool {
        if a.parameters.len() != b.parameters.len() || a.type_parameters().len() != b.type_parameters().len() {
            return false;
        }
        let in_a = self.substitution_for(a, Some(a_owner), a.type_parameters());
        let in_b = self.substitution_for(b, Some(b_owner), a.type_parameters());
        a.parameters
            .iter()
            .zip(&b.parameters)
            .all(|(a, b)| a.passing == b.passing && in_a.apply(&a.ty) == in_b.apply(&b.ty))
    }

    pub fn substitution_for(&self, method: &Method, owner: Option<&Ty>, type_arguments: &[Ty]) -> Substitution {
        let of_class = owner.and_then(|owner| self.class_of(owner)).map(|(_, substitution)| substitution);
        of_class.unwrap_or_default().and(method.type_parameters(), type_arguments)
    }

    /// The method of `class` itself that has the name and parameters of `method`.
    pub fn twin_in(&mut self, class: &Ty, method: &Method, owner: &Ty, interface: Option<&Ty>) -> Option<Rc<Method>> {
        let (id, substitution) = self.class_of(class)?;
        let members = self.members(id);
        let is_twin = |other: &&Rc<Method>| {
            other.interface.as_ref().map(|ty| substitution.apply(ty)).as_ref() == interface
                && !other.modifiers.is_static
                && self.same_parameters((method, owner), (other, class))
        };
        members.methods_named(&method.name).find(is_twin).cloned()
    }

    /// What runs when `method`, declared by `owner`, is called on an instance of exactly `ty`.
    pub fn implementation(&mut self, ty: &Ty, method: &Rc<Method>, owner: &Ty) -> Option<(Rc<Method>, Ty)> {
        let mut lineage = self.lineage(ty);
        lineage.push(Ty::Object);
        let mut found = (method.clone(), owner.clone());
        if owner.is_kind(ClassKind::Interface) {
            // The search starts at the last class to list the interface, as a derived class may merely hide the method.
            let start = lineage.iter().position(|class| self.lists_interface(class, owner))?;
            found = lineage[start..].iter().find_map(|class| {
                let twin = self
                    .twin_in(class, method, owner, Some(owner))
                    .or_else(|| self.twin_in(class, method, owner, None));
                Some((twin?, class.clone()))
            })?;
        }
        let below = lineage.iter().position(|class| *class == found.1)?;
        for class in lineage[..below].iter().rev().filter(|_| found.0.is_virtual()).collect::<Vec<_>>() {
            match self.twin_in(class, &found.0, &found.1, None) {
                Some(twin) if twin.modifiers.is_override => found = (twin, class.clone()),
                Some(twin) if twin.is_virtual() => break,
                _ => {}
            }
        }
        Some(found)
    }

    fn lists_interface(&mut self, class: &Ty, interface: &Ty) -> bool {
        let Some((id, substitution)) = self.class_of(class) else { return false };
        substitution
            .apply_all(&self.supers(id).interfaces)
            .iter()
            .any(|listed| self.ancestors(listed).contains(interface))
    }

    /// Whether the current body may use a member of `owner`.
    pub fn can_access(&mut self, access: ast::Access, owner: &Ty) -> bool {
        let Some((owner, _)) = self.class_of(owner).filter(|_| access != ast::Access::Public) else { return true };
        let enclosing: Vec<_> = self.enclosing_classes(&self.body.site).collect();
        enclosing.into_iter().any(|class| {
            let ty = self.class(class).ty.clone();
            let derives = |ancestor: &Ty| ancestor.class().is_some_and(|ancestor| ancestor.id == owner);
            class == owner || (access == ast::Access::Protected && self.lineage(&ty).iter().any(derives))
        })
    }
}

fn too_many_ancestors(class: &str) -> String {
    format!("`{class}` is in a chain of more than {MAX_INHERITANCE_DEPTH} base types, which is the limit")
}
