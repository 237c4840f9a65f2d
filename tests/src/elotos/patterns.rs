//! Patterns and matches.

use super::model::{Code, Pattern, Ty, Value, code, joined, pattern};
use super::{Generator, Variable};

pub fn binder(variable: &Variable) -> Pattern {
    let id = variable.id;
    pattern(format!("{}: {}", variable.name, variable.ty), move |value, frame| {
        frame.variables.insert(id, value.clone());
        true
    })
}

impl Generator<'_> {
    /// Binds variables only if given a list to add them to.
    pub(super) fn pattern(&mut self, ty: Ty, depth: usize, mut bound: Option<&mut Vec<Variable>>) -> Pattern {
        if depth == 0 || self.choices.below(if depth > 2 { 8 } else { 2 }) == 0 {
            return match bound.filter(|_| !self.choices.one_in(3)) {
                Some(bound) => {
                    bound.push(self.variable(ty));
                    binder(&bound[bound.len() - 1])
                }
                None => pattern(format!("any {ty}"), |_, _| true),
            };
        }
        let Ty::Declared(index) = ty else {
            let constant = self.constant(ty, 0);
            return pattern(constant.to_string(), move |value, _| *value == constant);
        };
        let constructor = self.choices.below(self.types[index].len());
        let fields = self.types[index][constructor].clone();
        let count = if self.choices.one_in(4) { self.choices.below(fields.len() + 1) } else { fields.len() };
        let parts =
            fields[..count].iter().map(|field| self.pattern(field.ty, depth - 1, bound.as_deref_mut())).collect();
        self.construction(index, constructor, parts)
    }

    /// From patterns for the first fields.
    fn construction(&mut self, ty: usize, constructor: usize, parts: Vec<Pattern>) -> Pattern {
        let order = self.order(parts.len());
        let fields = &self.types[ty][constructor];
        let label =
            |position: usize| if order.is_sorted() { String::new() } else { format!("{} := ", fields[position].name) };
        let texts = order.iter().map(|&position| label(position) + &parts[position].text);
        let text = format!(
            "c{constructor}({})",
            joined(texts.chain((parts.len() < fields.len()).then(|| "...".into())), ", ")
        );
        pattern(text, move |value, frame| {
            matches!(value, Value::Term(found, values)
                if *found == constructor && parts.iter().zip(values.iter()).all(|(part, value)| (part.matches)(value, frame)))
        })
    }

    /// The constructors and positions of the fields of a type.
    fn slots(&self, ty: Ty) -> Vec<(usize, usize, Ty)> {
        let Ty::Declared(index) = ty else { return Vec::new() };
        let constructors = self.types[index].iter().enumerate();
        constructors.flat_map(|(c, fields)| fields.iter().enumerate().map(move |(p, field)| (c, p, field.ty))).collect()
    }

    /// Patterns that all bind the same variables.
    pub(super) fn alternatives(&mut self, ty: Ty, count: usize, bound: &mut Vec<Variable>) -> Vec<Pattern> {
        if count == 1 {
            return vec![self.pattern(ty, 3, Some(bound))];
        }
        let mut slots = self.slots(ty);
        let (Ty::Declared(index), false) = (ty, slots.is_empty() || self.choices.one_in(3)) else {
            return (0..count).map(|_| self.pattern(ty, 3, None)).collect();
        };
        let (.., shared) = self.choices.pick(&slots);
        slots.retain(|(.., ty)| *ty == shared);
        let variable = self.variable(shared);
        let alternatives = (0..count).map(|_| {
            let (constructor, position, _) = self.choices.pick(&slots);
            let fields = self.types[index][constructor].clone();
            let mut parts: Vec<_> = fields.iter().map(|field| self.pattern(field.ty, 2, None)).collect();
            parts[position] = binder(&variable);
            self.construction(index, constructor, parts)
        });
        let alternatives = alternatives.collect();
        bound.push(variable);
        alternatives
    }

    /// Mostly a variable, so that arms test the same values.
    pub(super) fn subject(&mut self, depth: usize) -> (Code<Value>, Ty) {
        let ty = if self.scope.is_empty() { self.ty() } else { self.choices.pick(&self.scope).ty };
        (self.subject_of(ty, depth), ty)
    }

    fn subject_of(&mut self, ty: Ty, depth: usize) -> Code<Value> {
        let depth = if self.choices.one_in(4) { depth } else { 0 };
        self.qualified(ty, depth)
    }

    pub(super) fn test(&mut self, depth: usize, size: usize, bound: &mut Vec<Variable>) -> Code<bool> {
        match self.choices.below(if size == 0 { 1 } else { 7 }) {
            0 | 1 => {
                let (subject, ty) = self.subject(depth);
                matching(subject, self.pattern(ty, 3, Some(bound)))
            }
            2 => self.condition(depth),
            3 => {
                let mut own = Vec::new();
                let test = self.test(depth, size - 1, &mut own);
                bound.extend(own.clone());
                both(test, "when", self.scoped(own, |generator| generator.condition(depth)))
            }
            4 | 5 => both(self.test(depth, size - 1, bound), "and", self.test(depth, size - 1, bound)),
            _ => {
                let (_, ty) = self.subject(0);
                let mut own = Vec::new();
                let mut sides = Vec::new();
                for pattern in self.alternatives(ty, 2, &mut own) {
                    let side = matching(self.subject_of(ty, depth), pattern);
                    let guard = self
                        .choices
                        .one_in(3)
                        .then(|| self.scoped(own.clone(), |generator| generator.condition(depth)));
                    sides.push(guard.into_iter().fold(side, |side, guard| both(side, "when", guard)));
                }
                bound.extend(own);
                code(format!("({} or {})", sides[0], sides[1]), move |frame| {
                    Ok((sides[0].run)(frame)? || (sides[1].run)(frame)?)
                })
            }
        }
    }

    /// Under `not`, a match that it holds binds nothing.
    pub(super) fn condition(&mut self, depth: usize) -> Code<bool> {
        let value = self.expression(Ty::Bool, depth.max(1));
        code(format!("not({value})"), move |frame| Ok((value.run)(frame)? == Value::Bool(false)))
    }
}

fn matching(subject: Code<Value>, pattern: Pattern) -> Code<bool> {
    code(format!("({subject} :: {})", pattern.text), move |frame| Ok((pattern.matches)(&(subject.run)(frame)?, frame)))
}

fn both(left: Code<bool>, word: &str, right: Code<bool>) -> Code<bool> {
    code(format!("({left} {word} {right})"), move |frame| Ok((left.run)(frame)? && (right.run)(frame)?))
}
