//! Replacing type parameters with types.

use super::{ClassTy, Member, Ty, Wrapper};

#[derive(Clone, Debug, Default)]
pub struct Substitution(Vec<(Ty, Ty)>);

impl Substitution {
    pub fn new(parameters: &[Ty], arguments: &[Ty]) -> Self {
        Self::default().and(parameters, arguments)
    }

    pub fn and(mut self, parameters: &[Ty], arguments: &[Ty]) -> Self {
        self.0.extend(parameters.iter().cloned().zip(arguments.iter().cloned()));
        self
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    pub fn get(&self, parameter: &Ty) -> Option<&Ty> {
        self.0.iter().find(|(known, _)| known == parameter).map(|(_, argument)| argument)
    }

    pub fn pairs(&self) -> &[(Ty, Ty)] {
        &self.0
    }

    pub fn apply(&self, ty: &Ty) -> Ty {
        if !ty.is_generic() || self.0.is_empty() {
            return ty.clone();
        }
        let members = || ty.members().iter().map(|member: &Member| member.with_type(self.apply(&member.ty)));
        match ty {
            Ty::Class(class) => {
                let arguments = self.apply_all(&class.arguments);
                Ty::Class(ClassTy { arguments, name: class.name.clone(), ..**class }.into())
            }
            Ty::Array(element) => Ty::array(self.apply(element)),
            Ty::Cursor(element) => Ty::Cursor(self.apply(element).into()),
            Ty::Stream(wrapper, element) => Ty::stream(*wrapper, self.apply(element)),
            Ty::Tuple(_) => Ty::tuple(members()),
            Ty::All(_) => Ty::all(members()),
            Ty::Either(alternatives) => Ty::either(self.apply_all(alternatives)),
            Ty::Delegate(delegate) => {
                let parameters = delegate.parameters.iter().map(|(passing, ty)| (*passing, self.apply(ty)));
                Ty::delegate(parameters.collect(), self.apply(&delegate.result))
            }
            _ => self.get(ty).unwrap_or(ty).clone(),
        }
    }

    pub fn apply_all(&self, types: &[Ty]) -> Vec<Ty> {
        types.iter().map(|ty| self.apply(ty)).collect()
    }

    /// Whether a congruence would change the outermost layer of `ty` once its parameters are replaced.
    pub fn rewrites(&self, ty: &Ty) -> bool {
        if !ty.is_generic() {
            return false;
        }
        let is_nested = |inner: &Ty| std::mem::discriminant(&self.apply(inner)) == std::mem::discriminant(ty);
        match ty {
            Ty::Stream(wrapper, element) => {
                is_nested(element) || (*wrapper == Wrapper::Sequence && self.apply(element).has_stream_alternative())
            }
            Ty::Either(alternatives) => {
                alternatives.iter().any(is_nested) || self.apply(ty).alternatives().len() != alternatives.len()
            }
            Ty::All(members) => {
                members.iter().any(|member| member.label.is_none() && is_nested(&member.ty))
                    || self.apply(ty).members().len() != members.len()
            }
            _ => false,
        }
    }

    pub fn rewrites_within(&self, ty: &Ty) -> bool {
        ty.is_generic() && ty.contains(&|part| self.rewrites(part))
    }
}
