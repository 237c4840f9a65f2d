//! Overload resolution: the cheapest, most specific candidate wins, and a tie is an error.

use std::cmp::Ordering;

use super::{Candidate, Operand, has_error};
use crate::xen::check::declare::{Method, Parameter};
use crate::xen::check::prelude::*;

/// A candidate that accepts the arguments.
#[derive(Clone)]
pub struct Choice {
    pub candidate: Candidate,
    pub type_arguments: Vec<Ty>,
    pub substitution: Substitution,
    pub result: Ty,
    /// Loose arguments fill its `params` array.
    pub is_expanded: bool,
    /// One for each argument.
    pub uses: Vec<Use>,
}

#[derive(Clone)]
pub struct Use {
    pub parameter: usize,
    pub ty: Ty,
    cost: u32,
}

pub enum NoChoice {
    NoneFits,
    Tie(Box<[Candidate; 2]>),
}

/// Why a candidate does not accept the arguments.
pub enum Unfit {
    Count,
    Name(usize),
    TypeArguments,
    Uninferred(Ty),
    Constraint(String),
    Kind(Substitution, Ty),
    Inaccessible,
    Passing(usize, Passing),
    Argument(usize, Ty),
}

impl Checker<'_> {
    pub fn choose(
        &mut self,
        candidates: &[Candidate],
        explicit: &[Ty],
        operands: &[Operand],
    ) -> Result<Choice, NoChoice> {
        let mut fitting = self.fitting(candidates, explicit, operands, false);
        let has_lambda = operands
            .iter()
            .any(|operand| operand.syntax.is_some_and(|syntax| matches!(syntax.kind, ast::ExprKind::Lambda { .. })));
        if fitting.len() > 1 && has_lambda {
            let strict = self.fitting(candidates, explicit, operands, true);
            // When no reading of a lambda checks, the first one is kept to report its errors.
            fitting = if strict.is_empty() { fitting.drain(..1).collect() } else { strict };
        }
        // As in C#, a class that has a fitting method hides those of its bases.
        let owner = fitting.first().ok_or(NoChoice::NoneFits)?.candidate.owner.clone();
        let bases = owner.as_ref().map_or(Vec::new(), |owner| self.ancestors(owner));
        fitting.retain(|choice| {
            choice.candidate.owner == owner
                || !choice.candidate.owner.as_ref().is_some_and(|other| bases.contains(other))
        });
        let mut best = 0;
        for next in 1..fitting.len() {
            if self.rank(&fitting[next], &fitting[best]) == Ordering::Less {
                best = next;
            }
        }
        let is_moot = has_error(operands);
        match (0..fitting.len())
            .find(|&other| other != best && !is_moot && self.rank(&fitting[best], &fitting[other]) != Ordering::Less)
        {
            Some(other) => Err(NoChoice::Tie(Box::new(
                [best.min(other), best.max(other)].map(|index| fitting[index].candidate.clone()),
            ))),
            None => Ok(fitting.swap_remove(best)),
        }
    }

    fn fitting(
        &mut self,
        candidates: &[Candidate],
        explicit: &[Ty],
        operands: &[Operand],
        is_strict: bool,
    ) -> Vec<Choice> {
        candidates.iter().filter_map(|candidate| self.fit(candidate, explicit, operands, is_strict).ok()).collect()
    }

    pub(super) fn fit(
        &mut self,
        candidate: &Candidate,
        explicit: &[Ty],
        operands: &[Operand],
        is_strict: bool,
    ) -> Result<Choice, Unfit> {
        let has_params = candidate.method.parameters.last().is_some_and(|last| last.is_params);
        match self.fit_form(candidate, explicit, operands, false, is_strict) {
            Err(_) if has_params => self.fit_form(candidate, explicit, operands, true, is_strict),
            normal => normal,
        }
    }

    fn fit_form(
        &mut self,
        candidate: &Candidate,
        explicit: &[Ty],
        operands: &[Operand],
        is_expanded: bool,
        is_strict: bool,
    ) -> Result<Choice, Unfit> {
        let Candidate { method, owner } = candidate;
        let positions = positions(method, operands, is_expanded)?;
        if !explicit.is_empty() && explicit.len() != method.type_parameters().len() {
            return Err(Unfit::TypeArguments);
        }
        let declared = |&position: &usize| match &method.parameters[position] {
            parameter if is_expanded && parameter.is_params => parameter.ty.children()[0].clone(),
            parameter => parameter.ty.clone(),
        };
        let declared: Vec<_> = positions.iter().map(declared).collect();
        let type_arguments = match method.type_parameters() {
            own if explicit.len() == own.len() => explicit.to_vec(),
            own => self.infer(own, &self.substitution_for(method, owner.as_ref(), &[]), &declared, operands)?,
        };
        let substitution = self.substitution_for(method, owner.as_ref(), &type_arguments);
        let mut signature = method.parameters.iter().map(|parameter| &parameter.ty).chain([&method.result]);
        if let Some(ty) = signature.find(|ty| substitution.rewrites_within(ty)) {
            return Err(Unfit::Kind(substitution, ty.clone()));
        }
        let mut uses = Vec::new();
        for (index, (operand, (&parameter, ty))) in operands.iter().zip(positions.iter().zip(&declared)).enumerate() {
            let (passing, ty) = (method.parameters[parameter].passing, substitution.apply(ty));
            if operand.passing != passing {
                return Err(Unfit::Passing(index, passing));
            }
            let cost = self.cost(operand, &ty, is_strict).ok_or_else(|| Unfit::Argument(index, ty.clone()))?;
            uses.push(Use { parameter, ty, cost });
        }
        if let Some(problem) = self.broken_constraint(&substitution).filter(|_| !type_arguments.is_empty()) {
            return Err(Unfit::Constraint(problem));
        }
        if owner.as_ref().is_some_and(|owner| !self.can_access(method.modifiers.access, owner)) {
            return Err(Unfit::Inaccessible);
        }
        let result = substitution.apply(&method.result);
        Ok(Choice { candidate: candidate.clone(), type_arguments, substitution, result, is_expanded, uses })
    }

    /// `Less` when `a` is the better.
    fn rank(&mut self, a: &Choice, b: &Choice) -> Ordering {
        let each: Vec<_> = a
            .uses
            .iter()
            .zip(&b.uses)
            .map(|(a, b)| a.cost.cmp(&b.cost).then_with(|| self.specificity(&a.ty, &b.ty)))
            .collect();
        match (each.contains(&Ordering::Less), each.contains(&Ordering::Greater)) {
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
            (true, true) => Ordering::Equal,
            (false, false) => tie_break(a).cmp(&tie_break(b)),
        }
    }

    fn specificity(&mut self, a: &Ty, b: &Ty) -> Ordering {
        match (a, b) {
            _ if self.is_more_specific(a, b) => Ordering::Less,
            _ if self.is_more_specific(b, a) => Ordering::Greater,
            (Ty::Delegate(a), Ty::Delegate(b)) if a.parameters == b.parameters => {
                (a.result == Ty::Void).cmp(&(b.result == Ty::Void)).then_with(|| self.specificity(&a.result, &b.result))
            }
            _ => Ordering::Equal,
        }
    }
}

/// C#'s order among candidates that take the same types.
fn tie_break(choice: &Choice) -> impl Ord + use<> {
    let parameters = &choice.candidate.method.parameters;
    let bare = parameters.iter().filter(|parameter| matches!(parameter.ty, Ty::Parameter(_))).count();
    let omitted = parameters.len() > choice.uses.len() && !choice.is_expanded;
    let fixed = std::cmp::Reverse(if choice.is_expanded { parameters.len() } else { 0 });
    (choice.is_expanded, !choice.type_arguments.is_empty(), fixed, omitted, bare)
}

/// The parameter that each argument is for.
fn positions(method: &Method, operands: &[Operand], is_expanded: bool) -> Result<Vec<usize>, Unfit> {
    let (parameters, mut positions) = (&method.parameters, Vec::new());
    for (index, operand) in operands.iter().enumerate() {
        let position = match operand.name {
            Some(name) => {
                parameters.iter().position(|parameter| parameter.name == name.text).ok_or(Unfit::Name(index))?
            }
            None if is_expanded => index.min(parameters.len() - 1),
            None => index,
        };
        let is_repeated = positions.contains(&position) && !(is_expanded && position + 1 == parameters.len());
        if position >= parameters.len() || is_repeated {
            return Err(Unfit::Count);
        }
        positions.push(position);
    }
    let is_missing = |(position, parameter): (usize, &Parameter)| {
        !(positions.contains(&position) || parameter.is_optional || (is_expanded && parameter.is_params))
    };
    if parameters.iter().enumerate().any(is_missing) { Err(Unfit::Count) } else { Ok(positions) }
}
