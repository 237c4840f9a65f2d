//! Decision trees as structured code.
//!
//! A node with one parent is written inside it. A shared node follows its immediate dominator, and is reached by
//! leaving a label. One heavy branch of each node follows the node in place of nesting in it, so long chains stay flat.

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::constant;
use super::function::Body;
use super::tail::Goal;
use super::{Local, stable};
use crate::elotos::matching::{Action, Edge, Key, Place, PlaceId, Tree};
use crate::elotos::typed::{Case, Constant, ExceptionId, ExprKind, OperationId, TypeId};
use crate::ir::{Arm, Comparison, Expr, LabelId, Op, Type};
use crate::source::Span;

const MAX_DEPTH: usize = 100;
/// A branch with no more nodes than this is nested, which reads better.
const LIGHT: usize = 8;
/// In bytes of source. A tree may evaluate a subject on several paths, and nested copies would multiply.
const MAX_COPIED: usize = 400;

/// Where each node's code goes.
struct Plan {
    is_shared: Vec<bool>,
    /// The shared nodes that each node immediately dominates, in order.
    joins: Vec<Vec<usize>>,
    /// The child whose code follows the node's.
    sequel: Vec<Option<usize>>,
}

impl Plan {
    /// `None` if the code would nest too deeply, or copy too much.
    fn new(case: &Case, tree: &Tree) -> Option<Self> {
        let count = tree.nodes.len();
        let (mut dominator, mut is_shared) = (vec![None; count], vec![false; count]);
        let mut evaluated = FxHashSet::default();
        for (id, node) in tree.nodes.iter().enumerate() {
            if let Action::Evaluate(subject) | Action::Guard(subject) = node.action
                && !evaluated.insert(subject)
                && case.subjects[subject].span.range().len() > MAX_COPIED
            {
                return None;
            }
            for edge in &node.edges {
                is_shared[edge.target] = dominator[edge.target].is_some();
                let (mut one, mut other) = (id, dominator[edge.target].unwrap_or(id));
                while one != other {
                    (one, other) = (dominator[one.max(other)]?, one.min(other));
                }
                dominator[edge.target] = Some(one);
            }
        }
        let mut plan = Self { is_shared, joins: vec![Vec::new(); count], sequel: vec![None; count] };
        for id in (0..count).filter(|&id| plan.is_shared[id]) {
            plan.joins[dominator[id]?].push(id);
        }
        let (mut weight, mut depth) = (vec![1; count], vec![0; count]);
        for (id, node) in tree.nodes.iter().enumerate().rev() {
            let children = node.edges.iter().map(|edge| edge.target).filter(|&target| !plan.is_shared[target]);
            let heaviest = children.clone().max_by_key(|&child| weight[child]);
            plan.sequel[id] = heaviest.filter(|&child| node.edges.len() == 1 || weight[child] > LIGHT);
            let own =
                children.map(|child| depth[child] + usize::from(plan.sequel[id] != Some(child))).max().unwrap_or(0);
            depth[id] = plan.joins[id].iter().fold(own, |inner, &join| depth[join].max(inner + 1));
            if let Some(parent) = dominator[id] {
                weight[parent] += weight[id];
            }
        }
        (depth[0] <= MAX_DEPTH).then_some(plan)
    }
}

struct Emitter<'e, 'a, 'l> {
    body: &'e mut Body<'a, 'l>,
    case: &'e Case,
    tree: &'e Tree,
    plan: Plan,
    goal: &'e Goal,
    span: Span,
    labels: FxHashMap<usize, LabelId>,
    /// The values of subjects and of tested places.
    values: FxHashMap<PlaceId, Local>,
    /// Places cast to the constructor that a test found.
    narrowed: FxHashMap<(PlaceId, OperationId), Local>,
}

impl Body<'_, '_> {
    pub fn case(&mut self, case: &Case, goal: &Goal, span: Span) -> Expr {
        let tree = case.tree.as_ref().filter(|_| !self.lowering.state.for_reference);
        let Some((tree, plan)) = tree.and_then(|tree| Some((tree, Plan::new(case, tree)?))) else {
            return self.arm_by_arm(case, goal, span);
        };
        let (labels, values, narrowed) = Default::default();
        let mut steps = Vec::new();
        Emitter { body: self, case, tree, plan, goal, span, labels, values, narrowed }.emit(0, &mut steps);
        Expr::block(steps, span)
    }
}

impl Emitter<'_, '_, '_> {
    /// Adds the code of a node and of all that it dominates.
    fn emit(&mut self, mut id: usize, steps: &mut Vec<Expr>) {
        loop {
            let joins = std::mem::take(&mut self.plan.joins[id]);
            let Some((&last, earlier)) = joins.split_last() else {
                match self.node(id, steps) {
                    Some(sequel) => id = sequel,
                    None => return,
                }
                continue;
            };
            self.labels.extend(joins.iter().map(|&join| (join, self.body.function.add_label())));
            let mut inner = Vec::new();
            self.emit(id, &mut inner);
            for join in earlier {
                inner = vec![Expr::block(inner, self.span).labeled(self.labels[join], Type::unit())];
                self.emit(*join, &mut inner);
            }
            steps.push(Expr::block(inner, self.span).labeled(self.labels[&last], Type::unit()));
            id = last;
        }
    }

    /// Gives the node that must follow.
    fn node(&mut self, id: usize, steps: &mut Vec<Expr>) -> Option<usize> {
        let (node, sequel) = (&self.tree.nodes[id], self.plan.sequel[id]);
        match &node.action {
            Action::Arm(index) => steps.push(self.body.finish(&self.case.arms[*index].body, self.goal)),
            Action::Fail => steps.push(self.body.lowering.raise(ExceptionId::MATCH, self.span)),
            _ => self.decision(id, steps),
        }
        if let [only] = &node.edges[..] {
            self.follow(only.target, sequel, steps);
        }
        sequel
    }

    fn follow(&mut self, target: usize, sequel: Option<usize>, steps: &mut Vec<Expr>) {
        if self.plan.is_shared[target] {
            steps.push(Expr::unit(self.span).exit(self.labels[&target]));
        } else if sequel != Some(target) {
            self.emit(target, steps);
        }
    }

    fn decision(&mut self, id: usize, steps: &mut Vec<Expr>) {
        let (node, sequel) = (&self.tree.nodes[id], self.plan.sequel[id]);
        let ty = if sequel.is_some() { Type::unit() } else { Type::Never };
        match &node.action {
            Action::Bind(bindings) => {
                for &(variable, place) in bindings {
                    let value = self.read(place);
                    steps.push(self.body.local(variable).set(value));
                }
            }
            Action::Evaluate(subject) => {
                let value = self.body.value(&self.case.subjects[*subject]);
                steps
                    .extend(self.tree.places.find(Place::Subject(*subject)).map(|root| self.value_of(root).set(value)));
            }
            Action::Guard(subject) => {
                let condition = self.body.value(&self.case.subjects[*subject]);
                let [pass, fail] = [0, 1].map(|index| self.branch(None, &node.edges[index], sequel));
                steps.push(condition.branch(pass, fail, ty));
            }
            Action::Switch(place) => {
                if let Place::Field(..) = self.tree.places.place(*place) {
                    let value = self.read(*place);
                    steps.push(self.value_of(*place).set(value));
                }
                let bodies = node.edges.iter().map(|edge| self.branch(Some(*place), edge, sequel)).collect();
                let switch = self.switch(*place, &node.edges, bodies, ty);
                steps.push(switch);
            }
            Action::Arm(_) | Action::Fail => {}
        }
    }

    fn branch(&mut self, place: Option<PlaceId>, edge: &Edge, sequel: Option<usize>) -> Expr {
        let mut steps = Vec::new();
        if let (Some(place), [Key::Constructor(id)]) = (place, &edge.keys[..]) {
            let fields = 0..self.body.lowering.module[*id].parameters.len();
            let is_entered =
                fields.into_iter().any(|position| self.tree.places.find(Place::Field(place, *id, position)).is_some());
            let value = self.tested(place);
            if is_entered && self.body.lowering.ty(self.tree.places.ty(place)) != self.body.lowering.narrowed_type(*id)
            {
                steps.push(self.narrowed_of(place, *id).set(self.body.lowering.narrow(value, *id)));
            }
        }
        self.follow(edge.target, sequel, &mut steps);
        Expr::block(steps, self.span)
    }

    fn value_of(&mut self, place: PlaceId) -> Local {
        let ty = self.body.lowering.ty(self.tree.places.ty(place));
        self.values.entry(place).or_insert_with(|| self.body.temporary(ty)).clone()
    }

    fn narrowed_of(&mut self, place: PlaceId, id: OperationId) -> Local {
        let ty = Type::Record(self.body.lowering.record(id));
        self.narrowed.entry((place, id)).or_insert_with(|| self.body.temporary(ty)).clone()
    }

    /// A subject, or a place that a `Switch` on the way here has loaded.
    fn tested(&mut self, place: PlaceId) -> Expr {
        if let Place::Subject(subject) = self.tree.places.place(place)
            && let ExprKind::Variable(_) = self.case.subjects[subject].kind
        {
            return self.body.value(&self.case.subjects[subject]);
        }
        self.value_of(place).get().at(self.span)
    }

    fn read(&mut self, place: PlaceId) -> Expr {
        let Place::Field(whole, id, position) = self.tree.places.place(place) else { return self.tested(place) };
        let lowering = &*self.body.lowering;
        let ty = self.tree.places.ty(whole);
        let holder = if lowering.module[ty].constructors.len() == 1 {
            self.read(whole)
        } else if lowering.ty(ty) == lowering.narrowed_type(id) {
            self.tested(whole)
        } else {
            self.narrowed_of(whole, id).get().at(self.span)
        };
        self.body.lowering.field(holder, id, position)
    }

    /// The last edge takes whatever the others do not.
    fn switch(&mut self, place: PlaceId, edges: &[Edge], mut bodies: Vec<Expr>, ty: Type) -> Expr {
        let (value, value_type) = (self.tested(place), self.tree.places.ty(place));
        let otherwise = bodies.remove(bodies.len() - 1);
        let listed = &edges[..edges.len() - 1];
        if let [Edge { keys, .. }] = listed
            && let [key] = &keys[..]
        {
            return self.has_key(value, key, value_type).branch(bodies.remove(0), otherwise, ty);
        }
        let number = |key: &Key| match key {
            Key::Constructor(id) => Some(self.body.lowering.record(*id).0 as i32),
            Key::Constant(Constant::Char(unit)) => Some(i32::from(*unit)),
            Key::Constant(Constant::Integer(value)) => i32::try_from(*value).ok().filter(|&value| value != i32::MIN),
            Key::Constant(_) => None,
        };
        let numbers: Option<Vec<Vec<_>>> = listed.iter().map(|edge| edge.keys.iter().map(number).collect()).collect();
        let (selector, numbers) = match numbers {
            Some(numbers) => (self.number_of(value, value_type), numbers),
            None => (
                self.edge_taken(&value, value_type, listed),
                (0..listed.len() as i32).map(|index| vec![index]).collect(),
            ),
        };
        selector.switch(
            numbers.into_iter().zip(bodies).map(|(values, body)| Arm { values, body }).collect(),
            otherwise,
            ty,
        )
    }

    fn has_key(&mut self, value: Expr, key: &Key, ty: TypeId) -> Expr {
        match key {
            Key::Constructor(id) => self.body.lowering.is_made_with(value, *id),
            Key::Constant(Constant::Bool(true)) => value,
            Key::Constant(expected) => self.body.lowering.equal(value, constant(expected, self.span), ty),
        }
    }

    fn number_of(&mut self, value: Expr, ty: TypeId) -> Expr {
        if ty.is_declared() {
            return self.body.lowering.tag(value, ty);
        }
        let mut steps = Vec::new();
        let low = stable(&mut self.body.function, value.clone().apply(Op::Convert, Type::Int), Type::Int, &mut steps);
        if ty == TypeId::CHAR {
            return low.after(steps);
        }
        let fits = low.clone().apply(Op::Convert, Type::Long).compare(Comparison::Equal, value);
        fits.branch(low, Expr::int(i32::MIN, self.span), Type::Int).after(steps)
    }

    /// Compares with each key in turn.
    fn edge_taken(&mut self, value: &Expr, ty: TypeId, edges: &[Edge]) -> Expr {
        let found = self.body.function.add_label();
        let keys = (0..).zip(edges).flat_map(|(index, edge)| edge.keys.iter().map(move |key| (index, key)));
        let tests = keys
            .map(|(index, key)| self.has_key(value.clone(), key, ty).then(Expr::int(index, self.span).exit(found)))
            .collect();
        Expr::int(-1, self.span).after(tests).labeled(found, Type::Int)
    }
}
