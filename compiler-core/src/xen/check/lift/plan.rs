//! The lifting judgement: from the operands' types to a plan and its result type.

use super::{Goal, How, Part, Plan, Search};
use crate::xen::check::call::{NoChoice, Operand};
use crate::xen::check::prelude::*;

const MAX_STEPS: u32 = 100_000;
/// With more liftable arguments than this, only each one alone and all together are tried.
const MAX_CHOSEN: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Context {
    /// Sequences go pairwise, so none can be taken apart beneath another.
    can_zip: bool,
    /// Lookup in a class's content never enters an unlabelled class.
    pub in_content: bool,
}

impl Checker<'_> {
    pub fn plan(&mut self, search: &mut Search, operands: &[Operand]) -> Option<Plan> {
        let operands: Vec<_> = operands.iter().map(Operand::outline).collect();
        let context = Context { can_zip: true, in_content: false };
        match search.goal {
            Goal::Member(..) | Goal::Method(..) | Goal::Apply => self.over_receiver(search, &operands, context),
            Goal::Function(..) => self.over_arguments(search, &operands, 0, context),
            Goal::Unary(_) | Goal::Binary(_) => {
                self.peel(search, &operands, &(0..operands.len()).collect::<Vec<_>>(), context)
            }
        }
    }

    pub fn member_plan(&mut self, ty: &Ty, name: &str) -> Option<Plan> {
        self.plan(
            &mut Search::new(Goal::Member(name, None)),
            &[Value::new(ty.clone(), Expr::unreachable(Span::GENERATED)).into()],
        )
    }

    fn over_receiver(&mut self, search: &mut Search, operands: &[Operand], context: Context) -> Option<Plan> {
        let ty = operands[0].ty()?.clone();
        let inside = |checker: &mut Self, search: &mut Search, ty: &Ty| {
            checker.over_receiver(search, &retyped(operands, &[0], |_| ty), context)
        };
        let lifted = match &ty {
            Ty::Stream(Wrapper::Sequence, _) => {
                subsets(&matching(operands, 1, Ty::is_sequence), context.can_zip).into_iter().find_map(|mut zipped| {
                    zipped.insert(0, 0);
                    let inner = self.over_receiver(
                        search,
                        &retyped(operands, &zipped, Ty::element),
                        Context { can_zip: false, ..context },
                    )?;
                    Some(each(zipped, inner))
                })
            }
            Ty::Stream(wrapper, element) => inside(self, search, element).map(|inner| held(0, *wrapper, inner)),
            Ty::Either(alternatives) => {
                cases(0, alternatives.iter().map(|choice| inside(self, search, choice)).collect())
            }
            Ty::Tuple(members) | Ty::All(members) => {
                let parts = members.iter().enumerate().map(|(index, member)| (Part::Member(index), member.clone()));
                self.over_parts(search, operands, parts.collect(), context)
            }
            Ty::Class(class) if context.in_content && class.kind != ClassKind::Enum => return None,
            _ => return self.at_nominal(search, operands, context),
        };
        lifted.or_else(|| self.at_structure(search, operands, context))
    }

    /// Every part that has the label, and whatever lies within the unlabelled ones.
    pub(super) fn over_parts(
        &mut self,
        search: &mut Search,
        operands: &[Operand],
        parts: Vec<(Part, Member)>,
        context: Context,
    ) -> Option<Plan> {
        let (Goal::Member(name, _) | Goal::Method(name, _)) = search.goal else { return None };
        let hit = |(part, member): (Part, Member)| {
            let context = Context { in_content: context.in_content || matches!(part, Part::Slot(..)), ..context };
            let is_named = member.label.as_deref() == Some(name)
                || (matches!(operands[0].ty(), Some(Ty::All(_)))
                    && member.label.is_none()
                    && member.ty.to_string() == name);
            let operands = (is_named || member.label.is_none()).then(|| retyped(operands, &[0], |_| &member.ty))?;
            Some((
                part,
                if is_named {
                    self.at_label(search, &operands, context)
                } else {
                    self.within_part(search, &operands, context)
                }?,
            ))
        };
        let hits: Vec<_> = parts.into_iter().filter_map(hit).collect();
        let mut results: Vec<_> = hits.iter().map(|(_, plan)| plan.ty.clone()).filter(|ty| *ty != Ty::Void).collect();
        let ty = if results.len() > 1 {
            Ty::tuple(results.into_iter().map(Member::unlabelled))
        } else {
            results.pop().unwrap_or(Ty::Void)
        };
        (!hits.is_empty()).then_some(Plan { ty, how: How::Parts(hits) })
    }

    /// A class has methods only by inheritance, so its content offers a call nothing but delegates.
    fn within_part(&mut self, search: &mut Search, operands: &[Operand], context: Context) -> Option<Plan> {
        let is_structural = matches!(operands[0].ty()?, Ty::Stream(..) | Ty::Either(_) | Ty::Tuple(_) | Ty::All(_));
        (is_structural || !context.in_content || matches!(search.goal, Goal::Member(..)))
            .then(|| self.over_receiver(search, operands, context))?
    }

    /// The receiver is the member itself: its value is the result, or it is a delegate to call.
    pub(super) fn at_label(&mut self, search: &mut Search, operands: &[Operand], context: Context) -> Option<Plan> {
        let ty = operands[0].ty()?;
        if let Goal::Member(_, wanted) = search.goal {
            return wanted
                .is_none_or(|wanted| wanted == ty || wanted == ty.element())
                .then(|| Plan { ty: ty.clone(), how: How::Itself });
        }
        let goal = std::mem::replace(&mut search.goal, Goal::Apply);
        let plan = self.over_receiver(search, operands, Context { in_content: false, ..context });
        search.goal = goal;
        plan
    }

    /// Lifts as few of the arguments from `first` on as will make the call fit.
    pub(super) fn over_arguments(
        &mut self,
        search: &mut Search,
        operands: &[Operand],
        first: usize,
        context: Context,
    ) -> Option<Plan> {
        let liftable = matching(operands, first, |ty| ty.can_be_empty() || matches!(ty.element(), Ty::Either(_)));
        for chosen in subsets(&liftable, true) {
            if let plan @ Some(_) = self.peel(search, operands, &chosen, context) {
                return plan;
            }
            if search.steps > MAX_STEPS {
                break;
            }
        }
        None
    }

    /// Takes layers off the `chosen` operands, sequences first, until the goal applies.
    fn peel(&mut self, search: &mut Search, operands: &[Operand], chosen: &[usize], context: Context) -> Option<Plan> {
        search.steps += 1;
        if search.steps > MAX_STEPS {
            return None;
        }
        match self.leaf(search, operands) {
            Ok(plan) => return Some(plan),
            Err(NoChoice::Tie(_)) => search.steps = MAX_STEPS,
            Err(_) => {}
        }
        let with =
            |test: fn(&Ty) -> bool| chosen.iter().copied().filter(move |&index| operands[index].ty().is_some_and(test));
        let zipped: Vec<_> = with(Ty::is_sequence).collect();
        if !zipped.is_empty() {
            let inner = context
                .can_zip
                .then(|| self.peel(search, &retyped(operands, &zipped, Ty::element), chosen, context))??;
            return Some(each(zipped, inner));
        }
        let index = with(|ty| matches!(ty, Ty::Stream(..))).chain(with(|ty| matches!(ty, Ty::Either(_)))).next()?;
        let mut inside = |ty: &Ty| self.peel(search, &retyped(operands, &[index], |_| ty), chosen, context);
        match operands[index].ty()? {
            Ty::Stream(wrapper, element) => Some(held(index, *wrapper, inside(element)?)),
            either => {
                let plans: Vec<_> = either.alternatives().iter().map(inside).collect();
                // A call that did nothing for some alternative would hide a mistake; an operator's result shows it.
                let is_operator = matches!(search.goal, Goal::Unary(_) | Goal::Binary(_));
                (is_operator || plans.iter().all(Option::is_some)).then(|| cases(index, plans))?
            }
        }
    }
}

fn each(zipped: Vec<usize>, inner: Plan) -> Plan {
    Plan { ty: wrapped(Wrapper::Sequence, &inner.ty), how: How::Each(zipped, inner.into()) }
}

fn held(index: usize, wrapper: Wrapper, inner: Plan) -> Plan {
    let ty = if wrapper == Wrapper::Definitely { inner.ty.clone() } else { wrapped(wrapper, &inner.ty) };
    Plan { ty, how: How::Held(index, inner.into()) }
}

/// The `either` of the results, inside `maybe` unless every alternative has one.
fn cases(index: usize, plans: Vec<Option<Plan>>) -> Option<Plan> {
    plans.iter().any(Option::is_some).then_some(())?;
    let results: Vec<_> = plans.iter().flatten().map(|plan| plan.ty.clone()).filter(|ty| *ty != Ty::Void).collect();
    let ty = match results.len() {
        0 => Ty::Void,
        count if count == plans.len() => Ty::either(results),
        _ => Ty::maybe(Ty::either(results)),
    };
    Some(Plan { ty, how: How::Cases(index, plans) })
}

/// There is no stream of `void`.
fn wrapped(wrapper: Wrapper, ty: &Ty) -> Ty {
    if *ty == Ty::Void { Ty::Void } else { Ty::stream(wrapper, ty.clone()) }
}

fn matching(operands: &[Operand], first: usize, test: impl Fn(&Ty) -> bool) -> Vec<usize> {
    (first..operands.len())
        .filter(|&index| operands[index].passing == Passing::Value && operands[index].ty().is_some_and(&test))
        .collect()
}

pub(super) fn retyped<'s, 't>(
    operands: &'t [Operand<'s>],
    chosen: &[usize],
    ty: impl Fn(&'t Ty) -> &'t Ty,
) -> Vec<Operand<'s>> {
    let one = |(index, operand): (usize, &'t Operand<'s>)| match operand.ty().filter(|_| chosen.contains(&index)) {
        Some(own) => operand.retyped(ty(own)),
        None => operand.clone(),
    };
    operands.iter().enumerate().map(one).collect()
}

/// Smallest first, starting with the empty one, which is the only one unless `is_allowed`.
fn subsets(items: &[usize], is_allowed: bool) -> Vec<Vec<usize>> {
    let mut subsets: Vec<Vec<usize>> = match items.len() {
        _ if !is_allowed => vec![Vec::new()],
        count if count <= MAX_CHOSEN => (0..1 << count)
            .map(|mask| (0..count).filter(|bit| mask >> bit & 1 == 1).map(|bit| items[bit]).collect())
            .collect(),
        _ => items.iter().map(|&item| vec![item]).chain([Vec::new(), items.to_vec()]).collect(),
    };
    subsets.sort_by_key(Vec::len);
    subsets
}
