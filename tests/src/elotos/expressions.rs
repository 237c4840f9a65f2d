//! Operations, applications, selection and update.

use std::collections::HashMap;

use super::model::{Code, Constructors, Exception, Frame, Ty, Value, arithmetic, code, joined};
use super::{FUEL, Generator, Variable};

/// Evaluates in the order given, and sorts by position.
pub fn placed(parts: &[(usize, Code<Value>)], frame: &mut Frame) -> Result<Vec<Value>, Exception> {
    let mut values = vec![Value::Bool(false); parts.len()];
    for (position, part) in parts {
        values[*position] = (part.run)(frame)?;
    }
    Ok(values)
}

/// The fields of a term, and the position of the named one.
fn locate(constructors: &Constructors, value: &Value, name: &str) -> Result<(usize, Vec<Value>, usize), Exception> {
    let Value::Term(constructor, fields) = value else { unreachable!("only terms have fields") };
    Ok((
        *constructor,
        fields.to_vec(),
        constructors[*constructor].iter().position(|field| field.name == name).ok_or("Field")?,
    ))
}

impl Generator<'_> {
    /// With its type written, for places that do not give it one.
    pub(super) fn qualified(&mut self, ty: Ty, depth: usize) -> Code<Value> {
        let value = self.expression(ty, depth);
        Code { text: format!("({value}) of {ty}"), ..value }
    }

    pub(super) fn expression(&mut self, ty: Ty, depth: usize) -> Code<Value> {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let callees = self.callees(|results| results == [ty]);
        match self.choices.below(16) {
            0 | 1 => self.leaf(ty),
            2 | 3 => self.control(depth, &|generator, depth| generator.expression(ty, depth)),
            4 => self.selection(ty, depth),
            5 if self.choices.one_in(4) => {
                let name = self.choices.pick(&["X", "Y"]);
                code(format!("raise {name}"), move |_| Err(name))
            }
            5..9 if !callees.is_empty() => {
                let callee = self.choices.pick(&callees);
                let call = self.call(callee, Vec::new(), depth);
                code(call.text.clone(), move |frame| Ok((call.run)(frame)?.remove(0)))
            }
            choice => match ty {
                Ty::Bool => self.boolean(depth),
                Ty::Declared(index) if choice == 9 => self.update(index, depth),
                Ty::Declared(index) => self.constructed(index, depth),
                _ => {
                    let operator =
                        if ty == Ty::Text { "+" } else { self.choices.pick(&["+", "+", "-", "*", "div", "mod"]) };
                    let (left, right) = (self.expression(ty, depth), self.expression(ty, depth));
                    code(format!("({left} {operator} {right})"), move |frame| {
                        arithmetic(operator, &(left.run)(frame)?, &(right.run)(frame)?, ty)
                    })
                }
            },
        }
    }

    fn leaf(&mut self, ty: Ty) -> Code<Value> {
        let variables: Vec<_> = self.scope.iter().filter(|variable| variable.ty == ty).cloned().collect();
        if variables.is_empty() || self.choices.one_in(6) {
            let value = self.constant(ty, 2);
            return code(value.to_string(), move |_| Ok(value.clone()));
        }
        let Variable { id, name, .. } = self.choices.pick(&variables);
        code(name, move |frame| Ok(frame.variables[&id].clone()))
    }

    fn boolean(&mut self, depth: usize) -> Code<Value> {
        let operator = self.choices.pick(&["=", "<>", "<", ">=", "andthen", "orelse", "::"]);
        let ty = match operator {
            "=" | "<>" => self.subject(0).1,
            "<" | ">=" => self.choices.pick(&[Ty::Nat, Ty::Int, Ty::Text]),
            "::" => {
                let test = self.test(depth, depth.min(1), &mut Vec::new());
                return code(test.text.clone(), move |frame| (test.run)(frame).map(Value::Bool));
            }
            _ => Ty::Bool,
        };
        let (left, right) = (self.qualified(ty, depth), self.expression(ty, depth));
        code(format!("({left} {operator} {right})"), move |frame| {
            let left = (left.run)(frame)?;
            if ty == Ty::Bool && matches!(operator, "andthen" | "orelse") {
                return if left == Value::Bool(operator == "orelse") { Ok(left) } else { (right.run)(frame) };
            }
            Ok(Value::Bool(match (operator, left, (right.run)(frame)?) {
                ("=" | "<>", left, right) => (left == right) == (operator == "="),
                (_, Value::Number(left), Value::Number(right)) => (left < right) == (operator == "<"),
                (_, Value::Text(left), Value::Text(right)) => (left < right) == (operator == "<"),
                _ => unreachable!("only numbers and strings are ordered"),
            }))
        })
    }

    fn constructed(&mut self, ty: usize, depth: usize) -> Code<Value> {
        let constructor = self.choices.below(self.types[ty].len());
        let fields = self.types[ty][constructor].clone();
        let order = self.order(fields.len());
        let parts: Vec<_> =
            order.iter().map(|&position| (position, self.expression(fields[position].ty, depth))).collect();
        let label =
            |position: usize| if order.is_sorted() { String::new() } else { format!("{} := ", fields[position].name) };
        let text = joined(parts.iter().map(|(position, part)| label(*position) + &part.text), ", ");
        code(format!("c{constructor}({text})"), move |frame| {
            Ok(Value::Term(constructor, placed(&parts, frame)?.into()))
        })
    }

    fn selection(&mut self, ty: Ty, depth: usize) -> Code<Value> {
        let index = self.choices.below(self.types.len());
        let constructors = self.types[index].clone();
        let fields: Vec<_> = constructors.iter().flatten().filter(|field| field.ty == ty).collect();
        if fields.is_empty() {
            return self.leaf(ty);
        }
        let (name, subject) = (self.choices.pick(&fields).name.clone(), self.qualified(Ty::Declared(index), depth));
        code(format!("({subject}).{name}"), move |frame| {
            let (_, mut fields, position) = locate(&constructors, &(subject.run)(frame)?, &name)?;
            Ok(fields.swap_remove(position))
        })
    }

    fn update(&mut self, index: usize, depth: usize) -> Code<Value> {
        let constructors = self.types[index].clone();
        let mut fields = self.choices.pick(&constructors);
        fields.retain(|_| !self.choices.one_in(3));
        let subject = self.qualified(Ty::Declared(index), depth);
        if fields.is_empty() {
            return Code { text: format!("({subject})"), ..subject };
        }
        let olds: Vec<_> =
            fields.iter().map(|field| Variable { name: field.name.clone(), ..self.variable(field.ty) }).collect();
        let news: Vec<_> =
            self.scoped(olds.clone(), |generator| olds.iter().map(|old| generator.expression(old.ty, depth)).collect());
        let text = joined(olds.iter().zip(&news).map(|(old, new)| format!("{} := {new}", old.name)), ", ");
        code(format!("({subject}).{{{text}}}"), move |frame| {
            let mut value = (subject.run)(frame)?;
            for old in &olds {
                let (_, mut fields, position) = locate(&constructors, &value, &old.name)?;
                frame.variables.insert(old.id, fields.swap_remove(position));
            }
            for (old, new) in olds.iter().zip(&news) {
                let (constructor, mut fields, position) = locate(&constructors, &value, &old.name)?;
                fields[position] = (new.run)(frame)?;
                value = Value::Term(constructor, fields.into());
            }
            Ok(value)
        })
    }

    pub(super) fn callees(&self, fits: impl Fn(&[Ty]) -> bool) -> Vec<usize> {
        (0..self.signatures.len()).filter(|&index| self.may_call && fits(&self.signatures[index].results)).collect()
    }

    /// Arguments are evaluated in declaration order, however they are written.
    pub(super) fn call(&mut self, callee: usize, patterns: Vec<String>, depth: usize) -> Code<Vec<Value>> {
        let inputs = self.signatures[callee].inputs.clone();
        let arguments: Vec<_> = inputs.into_iter().map(|ty| self.expression(ty, depth.min(1))).collect();
        let ins = (1..).zip(&arguments).map(|(position, argument)| format!("v{position} := {argument}"));
        let outs = (1..).zip(patterns).map(|(position, pattern)| format!("o{position} := {pattern}"));
        let written: Vec<_> = ins.chain(outs).collect();
        let written = joined(self.order(written.len()).into_iter().map(|position| &written[position]), ", ");
        code(format!("f{callee}(fuel := fuel - 1, {written})"), move |frame| {
            let mut variables =
                HashMap::from([(FUEL, arithmetic("-", &frame.variables[&FUEL], &Value::Number(1), Ty::Nat)?)]);
            for (id, argument) in (1..).zip(&arguments) {
                variables.insert(id, (argument.run)(frame)?);
            }
            (frame.functions[callee].run)(&mut Frame { variables, functions: frame.functions })
        })
    }
}
