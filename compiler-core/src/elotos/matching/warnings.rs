//! Missing cases and unreachable arms, read off the decision tree.

use rustc_hash::FxHashMap;

use super::examples::Sample;
use super::{Action, Construct, Examples, Key, Place, PlaceId, Scene, Tree};
use crate::diagnostic::Diagnostic;
use crate::elotos::typed::{Match, Pattern};
use crate::source::Span;

impl Scene<'_> {
    pub fn warnings(&self, examples: &Examples) -> Vec<Diagnostic> {
        let Some(tree) = self.case.tree.as_ref().filter(|tree| tree.construct != Construct::Test) else {
            return Vec::new();
        };
        let sample = || Sample { module: self.module, examples, places: &tree.places, chosen: FxHashMap::default() };
        let reachable = tree.reachable_arms(self.case.arms.len());
        let dead =
            (0..reachable.len()).filter(|&index| !reachable[index]).map(|index| self.dead_arm(tree, index, sample()));
        self.missing_case(tree, sample()).into_iter().chain(dead).collect()
    }

    /// Follows the way to failure that depends on the fewest guards.
    fn missing_case(&self, tree: &Tree, mut sample: Sample) -> Option<Diagnostic> {
        let mut guards_ahead = vec![None; tree.nodes.len()];
        for (id, node) in tree.nodes.iter().enumerate().rev() {
            let least = node.edges.iter().filter_map(|edge| guards_ahead[edge.target]).min();
            guards_ahead[id] = match node.action {
                Action::Fail => Some(0),
                Action::Guard(_) => least.map(|count: usize| count + 1),
                _ => least,
            };
        }
        let needs_guard = guards_ahead[0]? > 0;
        let mut node = &tree.nodes[0];
        while let Some(edge) = node.edges.iter().min_by_key(|edge| guards_ahead[edge.target].unwrap_or(usize::MAX)) {
            if let Action::Switch(place) = node.action {
                let listed: Vec<_> = node.edges.iter().flat_map(|edge| &edge.keys).collect();
                let unlisted = || sample.examples.key_outside(self.module, tree.places.ty(place), &listed);
                let key = edge.keys.first().cloned().or_else(unlisted)?;
                sample.chosen.insert(place, key);
            }
            node = &tree.nodes[edge.target];
        }
        let keyword = |length: u32| Span { end: self.span.end.min(self.span.start + length), ..self.span };
        let (span, message, hint) = match tree.construct {
            Construct::If => (keyword(2), "this `if` has no `else`", "add an `else`"),
            Construct::Binding => {
                (self.span, "this pattern can fail", "use a `case`, with an arm for the other values")
            }
            _ => (keyword(4), "this `case` is not exhaustive", "add an arm for the missing case, or `otherwise`"),
        };
        let (message, label) = match self.describe(&sample, !needs_guard) {
            Some(values) if needs_guard => (format!("{message}: {values} may be missing"), "if the guards do not hold"),
            Some(values) => (format!("{message}: {values} is missing"), "for that value"),
            None => (message.into(), "when no condition holds"),
        };
        Some(Diagnostic::warning("missing-case", span, message).label(format!("raises `Match` {label}")).hint(hint))
    }

    fn dead_arm(&self, tree: &Tree, index: usize, mut sample: Sample) -> Diagnostic {
        let arm = &self.case.arms[index];
        let warning = Diagnostic::warning("unreachable-arm", arm.span, "this arm is unreachable");
        let is_consistent = choose_for_match(&arm.test, &mut sample);
        if !is_consistent {
            return warning.label("no value fits all its patterns");
        }
        let mut node = &tree.nodes[0];
        while let Some(last) = node.edges.last() {
            let key = match node.action {
                Action::Switch(place) => sample.key(Some(place), tree.places.ty(place)),
                _ => None,
            };
            let edge = node.edges.iter().find(|edge| key.as_ref().is_some_and(|key| edge.keys.contains(key)));
            node = &tree.nodes[edge.unwrap_or(last).target];
        }
        let warning = warning.label("earlier arms take every value that it matches").hint("remove it, or move it up");
        match (&node.action, self.describe(&sample, true)) {
            (Action::Arm(earlier), Some(values)) if *earlier < index => {
                warning.related(self.case.arms[*earlier].span, format!("for example, this arm takes {values}"))
            }
            _ => warning,
        }
    }

    /// Such as "`cons(0, nil)`", or "`a = nil`, `b = 0`" where there are several subjects.
    fn describe(&self, sample: &Sample, even_if_unconstrained: bool) -> Option<String> {
        let root = |subject| Some((subject, sample.places.find(Place::Subject(subject))?));
        let roots: Vec<_> = (0..self.case.subjects.len()).filter_map(root).collect();
        let named = |&(subject, place): &(usize, PlaceId)| {
            format!("`{} = {}`", self.excerpt(self.case.subjects[subject].span, 30), sample.text(place))
        };
        match roots[..] {
            [] => None,
            _ if sample.chosen.is_empty() && !even_if_unconstrained => None,
            [(_, only)] => Some(format!("`{}`", sample.text(only))),
            _ => Some(roots.iter().take(8).map(named).collect::<Vec<_>>().join(" with ")),
        }
    }
}

/// Chooses the keys that the first alternative tests for. False if it asks two of one place.
fn choose_for_match(test: &Match, sample: &mut Sample) -> bool {
    match test {
        Match::Holds(_) => true,
        Match::All(parts) => parts.iter().all(|part| choose_for_match(part, sample)),
        Match::First(parts) => parts.first().is_none_or(|first| choose_for_match(first, sample) || parts.len() > 1),
        Match::Test(subject, pattern) => choose_for_pattern(pattern, Place::Subject(*subject), sample),
    }
}

fn choose_for_pattern(pattern: &Pattern, place: Place, sample: &mut Sample) -> bool {
    let Some(place) = sample.places.find(place) else { return true };
    let (key, fields) = match pattern {
        Pattern::Any | Pattern::Bind(_) => return true,
        Pattern::Constant(constant) => (Key::Constant(constant.clone()), None),
        Pattern::Construct(id, fields) => (Key::Constructor(*id), Some((*id, fields))),
    };
    *sample.chosen.entry(place).or_insert_with(|| key.clone()) == key
        && fields.is_none_or(|(id, fields)| {
            fields.iter().all(|(position, field)| choose_for_pattern(field, Place::Field(place, id, *position), sample))
        })
}
