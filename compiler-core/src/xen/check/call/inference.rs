//! Infers a generic method's type arguments from its arguments, lambdas last.

use super::Operand;
use super::overloads::Unfit;
use crate::xen::check::prelude::*;

struct Bounds<'p> {
    parameters: &'p [Ty],
    /// For each parameter: the types that must convert to it, and the one that it must equal.
    lower: Vec<Vec<Ty>>,
    exact: Vec<Option<Ty>>,
}

impl Checker<'_> {
    /// `declared` are the parameter types as written; `of_class` gives the meaning of the class's parameters in them.
    pub(super) fn infer(
        &mut self,
        parameters: &[Ty],
        of_class: &Substitution,
        declared: &[Ty],
        operands: &[Operand],
    ) -> Result<Vec<Ty>, Unfit> {
        let mut bounds =
            Bounds { parameters, lower: vec![Vec::new(); parameters.len()], exact: vec![None; parameters.len()] };
        let mut waiting = Vec::new();
        for (wanted, operand) in declared.iter().zip(operands) {
            match (operand.ty(), wanted, operand.syntax) {
                (Some(Ty::Error), ..) => return Ok(vec![Ty::Error; parameters.len()]),
                (Some(given), ..) => self.unify(wanted, given, operand.passing != Passing::Value, &mut bounds),
                (None, Ty::Delegate(delegate), Some(syntax)) => waiting.push((delegate, syntax)),
                _ => {}
            }
        }
        loop {
            let fixed = self.fix(&bounds);
            let is_open = |ty: &Ty| {
                parameters.iter().zip(&fixed).any(|(open, fixed)| fixed.is_none() && ty.contains(&|part| part == open))
            };
            let Some(ready) =
                waiting.iter().position(|(delegate, _)| !delegate.parameters.iter().any(|(_, ty)| is_open(ty)))
            else {
                return parameters
                    .iter()
                    .zip(fixed)
                    .map(|(parameter, ty)| ty.ok_or_else(|| Unfit::Uninferred(parameter.clone())))
                    .collect();
            };
            let (delegate, syntax) = waiting.remove(ready);
            if !is_open(&delegate.result) {
                continue;
            }
            let so_far: Vec<_> = fixed.into_iter().map(|ty| ty.unwrap_or(Ty::Error)).collect();
            let substitution = of_class.clone().and(parameters, &so_far);
            let inputs: Vec<_> =
                delegate.parameters.iter().map(|(passing, ty)| (*passing, substitution.apply(ty))).collect();
            match self.rehearse(|checker| checker.function_value(syntax, Some(&inputs), None).ty) {
                Some(Ty::Delegate(found)) => self.unify(&delegate.result, &found.result, false, &mut bounds),
                // Any type will do to check the lambda again, which reports what is wrong with it.
                _ => self.unify(&delegate.result, &Ty::Object, false, &mut bounds),
            }
        }
    }

    fn fix(&mut self, bounds: &Bounds) -> Vec<Option<Ty>> {
        bounds
            .exact
            .iter()
            .zip(&bounds.lower)
            .map(|(exact, lower)| exact.clone().or_else(|| self.common_type(lower).or(lower.first().cloned())))
            .collect()
    }

    fn unify(&mut self, wanted: &Ty, given: &Ty, is_exact: bool, bounds: &mut Bounds) {
        if !wanted.is_generic() || matches!(given, Ty::Null | Ty::Never | Ty::Void) {
            return;
        }
        if let Some(index) = bounds.parameters.iter().position(|parameter| parameter == wanted) {
            match is_exact {
                true => bounds.exact[index] = bounds.exact[index].take().or(Some(given.clone())),
                false => bounds.lower[index].push(given.clone()),
            }
            return;
        }
        match (wanted, given) {
            (Ty::Stream(Wrapper::Sequence, element), _) => {
                let own = self.stream_element(given);
                self.unify(element, &own, false, bounds);
            }
            (Ty::Stream(_, element), _) => self.unify(element, given.element(), false, bounds),
            (_, Ty::Stream(Wrapper::Definitely, element)) => self.unify(wanted, element, is_exact, bounds),
            (Ty::Class(class), _) => {
                let is_same = |ancestor: &Ty| ancestor.class().is_some_and(|ancestor| ancestor.id == class.id);
                if let Some(ancestor) = self.ancestors(given).into_iter().find(is_same) {
                    class
                        .arguments
                        .iter()
                        .zip(ancestor.children())
                        .for_each(|(wanted, given)| self.unify(wanted, given, true, bounds));
                }
            }
            (Ty::Either(alternatives), _) => {
                if let [open] = alternatives.iter().filter(|choice| choice.is_generic()).collect::<Vec<_>>()[..] {
                    let rest = Ty::either(
                        given
                            .alternatives()
                            .iter()
                            .filter(|choice| !alternatives.contains(choice) || *choice == open)
                            .cloned(),
                    );
                    self.unify(open, &rest, false, bounds);
                }
            }
            _ if std::mem::discriminant(wanted) == std::mem::discriminant(given) => {
                wanted
                    .children()
                    .into_iter()
                    .zip(given.children())
                    .for_each(|(wanted, given)| self.unify(wanted, given, is_exact, bounds));
            }
            _ => {}
        }
    }
}
