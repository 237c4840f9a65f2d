//! The forms that are both expressions and instructions, and the instructions that end a function.

use super::model::{Code, Ty, Value, code, joined};
use super::patterns::binder;
use super::{EXCEPTIONS, Generator, Variable};

/// Generates a branch, no deeper than given.
type Branch<'b, T> = &'b dyn Fn(&mut Generator, usize) -> Code<T>;

impl Generator<'_> {
    pub(super) fn instruction(&mut self, results: &[Ty], depth: usize) -> Code<Vec<Value>> {
        if depth > 0 && self.choices.below(4) > usize::from(depth < 3) {
            return self.control(depth - 1, &|generator, depth| generator.instruction(results, depth));
        }
        let callees = self.callees(|own| own == results);
        if results.len() > 1 && !callees.is_empty() && self.choices.one_in(2) {
            let callee = self.choices.pick(&callees);
            let order = self.order(results.len() - 1);
            let patterns = order.iter().map(|position| format!("o{}: {}", position + 1, results[1])).collect();
            let call = self.call(callee, patterns, depth);
            return code(call.text.clone(), move |frame| {
                let given = (call.run)(frame)?;
                let mut own = given.clone();
                order.iter().zip(&given[1..]).for_each(|(position, value)| own[position + 1] = value.clone());
                Ok(own)
            });
        }
        let order = [0].into_iter().chain(self.order(results.len() - 1).into_iter().map(|position| position + 1));
        let values: Vec<_> = order.map(|position| (position, self.expression(results[position], 2))).collect();
        let outs = joined(values[1..].iter().map(|(position, value)| format!("o{position} := {value}")), ", ");
        let text = format!("return {}{}{outs}", values[0].1, if outs.is_empty() { "" } else { " with " });
        code(text, move |frame| super::expressions::placed(&values, frame))
    }

    pub(super) fn control<T: 'static>(&mut self, depth: usize, branch: Branch<T>) -> Code<T> {
        match self.choices.below(10) {
            0..3 => self.usual_case(depth, branch),
            3..6 => self.general_case(depth, branch),
            6 => {
                let arms: Vec<_> =
                    (0..1 + self.choices.below(2)).map(|_| (self.condition(depth), branch(self, depth))).collect();
                let otherwise = branch(self, depth);
                let text = joined(arms.iter().map(|(condition, body)| format!("{condition} then {body}")), " elsif ");
                first_match(format!("if {text} else {otherwise} endif"), arms, Some(otherwise))
            }
            7 => self.binding(depth, branch),
            _ => self.trap(depth, branch),
        }
    }

    fn usual_case<T: 'static>(&mut self, depth: usize, branch: Branch<T>) -> Code<T> {
        let (subject, ty) = self.subject(depth);
        let held = self.variable(ty).id;
        let mut arms = Vec::new();
        for _ in 0..1 + self.choices.below(5) {
            let mut bound = Vec::new();
            let count = if self.choices.one_in(4) { 2 + self.choices.below(2) } else { 1 };
            let patterns = self.alternatives(ty, count, &mut bound);
            arms.push(self.scoped(bound, |generator| {
                let guard = generator.choices.one_in(3).then(|| generator.condition(depth.min(1)));
                let heads = joined(patterns.iter().map(|pattern| &pattern.text), ", ");
                let test =
                    code(heads + &joined(guard.iter().map(|guard| format!(" when {guard}")), ""), move |frame| {
                        let value = frame.variables[&held].clone();
                        let fits = patterns.iter().any(|pattern| (pattern.matches)(&value, frame));
                        Ok(fits && guard.as_ref().map_or(Ok(true), |guard| (guard.run)(frame))?)
                    });
                (test, branch(generator, depth / 2))
            }));
        }
        let case = self.case(&format!("{subject} in"), arms, depth, branch);
        code(case.text.clone(), move |frame| {
            let value = (subject.run)(frame)?;
            frame.variables.insert(held, value);
            (case.run)(frame)
        })
    }

    fn general_case<T: 'static>(&mut self, depth: usize, branch: Branch<T>) -> Code<T> {
        let mut arms = Vec::new();
        for _ in 0..1 + self.choices.below(5) {
            let mut bound = Vec::new();
            let test = self.test(depth.min(1), 2, &mut bound);
            arms.push((test, self.scoped(bound, |generator| branch(generator, depth / 2))));
        }
        self.case("", arms, depth, branch)
    }

    fn case<T: 'static>(
        &mut self,
        head: &str,
        arms: Vec<(Code<bool>, Code<T>)>,
        depth: usize,
        branch: Branch<T>,
    ) -> Code<T> {
        let otherwise = (!self.choices.one_in(8)).then(|| branch(self, depth));
        let texts = arms.iter().map(|(test, body)| format!("\n| {test} -> {body}"));
        let texts = joined(texts.chain(otherwise.iter().map(|body| format!("\notherwise {body}"))), "");
        first_match(format!("case {head}{texts}\nendcase"), arms, otherwise)
    }

    /// A `let` or an `eval`.
    fn binding<T: 'static>(&mut self, depth: usize, branch: Branch<T>) -> Code<T> {
        let callees = self.callees(|_| true);
        let is_eval = !callees.is_empty() && !self.choices.one_in(3);
        let mut bound = Vec::<Variable>::new();
        let mut steps = Vec::new();
        for _ in 0..1 + self.choices.below(2) {
            let callee = is_eval.then(|| self.choices.pick(&callees));
            let types = callee.map(|callee| self.signatures[callee].results.clone()).unwrap_or_else(|| vec![self.ty()]);
            let mut patterns = Vec::new();
            for &ty in &types {
                patterns.push(if self.choices.one_in(8) {
                    self.pattern(ty, 3, Some(&mut bound))
                } else {
                    bound.push(self.variable(ty));
                    binder(&bound[bound.len() - 1])
                });
            }
            let values = match callee {
                Some(callee) => {
                    self.call(callee, patterns[1..].iter().map(|pattern| pattern.text.clone()).collect(), depth)
                }
                None => {
                    let value = self.qualified(types[0], depth);
                    code(value.text.clone(), move |frame| Ok(vec![(value.run)(frame)?]))
                }
            };
            steps.push(code(format!("{} := {values}", patterns[0].text), move |frame| {
                let values = (values.run)(frame)?;
                patterns
                    .iter()
                    .zip(&values)
                    .all(|(pattern, value)| (pattern.matches)(value, frame))
                    .then_some(())
                    .ok_or("Match")
            }));
        }
        let body = self.scoped(bound, |generator| branch(generator, depth));
        code(format!("({} {} in\n{body})", if is_eval { "eval" } else { "let" }, joined(&steps, ", ")), move |frame| {
            steps.iter().try_for_each(|step| (step.run)(frame))?;
            (body.run)(frame)
        })
    }

    fn trap<T: 'static>(&mut self, depth: usize, branch: Branch<T>) -> Code<T> {
        let body = branch(self, depth);
        let handlers: Vec<_> =
            (0..1 + self.choices.below(4)).map(|_| (self.choices.pick(&EXCEPTIONS), branch(self, 0))).collect();
        let texts = joined(handlers.iter().map(|(name, handler)| format!("{name} -> {handler}")), " | ");
        code(format!("trap {body}\nhandle {texts} endtrap"), move |frame| {
            (body.run)(frame)
                .or_else(|raised| (handlers.iter().find(|(name, _)| *name == raised).ok_or(raised)?.1.run)(frame))
        })
    }
}

fn first_match<T: 'static>(text: String, arms: Vec<(Code<bool>, Code<T>)>, otherwise: Option<Code<T>>) -> Code<T> {
    code(text, move |frame| {
        for (test, body) in &arms {
            if (test.run)(frame)? {
                return (body.run)(frame);
            }
        }
        (otherwise.as_ref().ok_or("Match")?.run)(frame)
    })
}
