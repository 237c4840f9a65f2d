//! Random well-typed E-LOTOS programs, each with the output that section 7 of the paper gives it.
//!
//! Every piece is generated together with a closure that evaluates it, so the expected output owes nothing to the
//! compiler. Values come from small ranges, so that patterns overlap and guards go both ways.

mod control;
mod expressions;
mod model;
mod patterns;

use std::collections::HashMap;

use crate::choices::Choices;
use model::{Code, Constructors, Field, Frame, Ty, Value, code, joined};

const EXCEPTIONS: [&str; 7] = ["X", "Y", "Match", "Field", "Range", "Div", "Mod"];
/// The variable that every call passes on, one lower, so that all programs end.
const FUEL: usize = 0;
const CALLS_IN_MAIN: usize = 16;
const MOST_PRINTED: usize = 100_000;

pub struct Program {
    pub text: String,
    pub output: String,
}

pub fn generate(choices: &mut Choices) -> Program {
    let mut generator = Generator {
        choices,
        types: Vec::new(),
        signatures: Vec::new(),
        scope: Vec::new(),
        variables: 0,
        may_call: false,
    };
    let mut text = "exception X\nexception Y\n".to_owned() + &generator.declare_types();
    generator.declare_signatures();
    let functions: Vec<_> = (0..generator.signatures.len()).map(|index| generator.function(index)).collect();
    text += &joined(&functions, "\n");
    let (main, output) = generator.main(&functions);
    Program { text: text + &main, output }
}

#[derive(Clone)]
struct Signature {
    inputs: Vec<Ty>,
    /// The result, then the `out` parameters.
    results: Vec<Ty>,
}

#[derive(Clone)]
struct Variable {
    id: usize,
    name: String,
    ty: Ty,
}

struct Generator<'a> {
    choices: &'a mut Choices,
    types: Vec<Constructors>,
    signatures: Vec<Signature>,
    scope: Vec<Variable>,
    variables: usize,
    may_call: bool,
}

impl Generator<'_> {
    fn ty_among(&mut self, declared: usize) -> Ty {
        match self.choices.below(4 + 4 * usize::from(declared > 0)) {
            scalar @ 0..4 => [Ty::Nat, Ty::Bool, Ty::Int, Ty::Text][scalar],
            _ => Ty::Declared(self.choices.below(declared)),
        }
    }

    fn ty(&mut self) -> Ty {
        self.ty_among(self.types.len())
    }

    fn variable(&mut self, ty: Ty) -> Variable {
        self.variables += 1;
        Variable { id: self.variables, name: format!("v{}", self.variables), ty }
    }

    fn scoped<T>(&mut self, variables: Vec<Variable>, generate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        self.scope.retain(|old| variables.iter().all(|new| new.name != old.name));
        self.scope.extend(variables);
        let result = generate(self);
        self.scope = outer;
        result
    }

    /// A type's first constructor uses only earlier types, so every type has values.
    fn constructors(&mut self, index: usize, types: usize) -> Constructors {
        // The shape of the Peano numbers has a representation of its own.
        if self.choices.below(5) == 4 {
            let ty = Ty::Declared(index);
            return vec![Vec::new(), vec![Field { name: format!("{ty}_0"), ty }]];
        }
        let mut constructors = Constructors::new();
        for position in 0..1 + self.choices.below(4) {
            let mut fields = Vec::<Field>::new();
            for _ in 0..self.choices.below(if position == 0 { 3 } else { 4 }) {
                let ty = self.ty_among(if position == 0 { index } else { types });
                let name = format!("{ty}_{}", fields.iter().filter(|field| field.ty == ty).count());
                fields.push(Field { name, ty });
            }
            constructors.push(fields);
        }
        constructors
    }

    fn declare_types(&mut self) -> String {
        let count = 1 + self.choices.below(3);
        let mut text = String::new();
        for index in 0..count {
            let constructors = self.constructors(index, count);
            let declare = |(position, fields): (usize, &Vec<Field>)| {
                format!(
                    "c{position}({})",
                    joined(fields.iter().map(|field| format!("{}: {}", field.name, field.ty)), ", ")
                )
            };
            text +=
                &format!("type T{index} is {} endtype\n", joined(constructors.iter().enumerate().map(declare), ", "));
            self.types.push(constructors);
        }
        text
    }

    fn declare_signatures(&mut self) {
        for _ in 0..1 + self.choices.below(4) {
            let inputs = (0..1 + self.choices.below(3)).map(|_| self.ty()).collect();
            let mut results = vec![self.ty()];
            if self.choices.one_in(4) {
                let ty = self.ty();
                results.extend(vec![ty; 1 + self.choices.below(3)]);
            }
            self.signatures.push(Signature { inputs, results });
        }
    }

    fn function(&mut self, index: usize) -> Code<Vec<Value>> {
        let Signature { inputs, results } = self.signatures[index].clone();
        self.variables = FUEL;
        let parameters: Vec<_> = inputs.into_iter().map(|ty| self.variable(ty)).collect();
        let outputs = results.iter().enumerate().skip(1).map(|(position, ty)| format!("out o{position}: {ty}"));
        let list = joined(parameters.iter().map(|each| format!("{}: {}", each.name, each.ty)).chain(outputs), ", ");
        let [last, usual] = [(false, 2), (true, 3)].map(|(may_call, depth)| {
            self.may_call = may_call;
            self.scoped(parameters.clone(), |generator| generator.instruction(&results, depth))
        });
        let header = format!("function f{index}(fuel: nat, {list}): {} raises X, Y is", results[0]);
        let text = format!("{header}\nif fuel = 0 then {last}\nelse {usual} endif\nendfunc\n");
        code(
            text,
            move |frame| {
                if frame.variables[&FUEL] == Value::Number(0) { (last.run)(frame) } else { (usual.run)(frame) }
            },
        )
    }

    /// Calls the functions on constants, and lists each result or exception.
    fn main(&mut self, functions: &[Code<Vec<Value>>]) -> (String, String) {
        let (mut calls, mut outcomes) = (Vec::new(), Vec::new());
        for _ in 0..CALLS_IN_MAIN {
            let index = self.choices.below(functions.len());
            let Signature { inputs, results } = self.signatures[index].clone();
            let mut arguments = vec![Value::Number(1 + self.choices.below(3) as i64)];
            arguments.extend(inputs.into_iter().map(|ty| self.constant(ty, 3)));
            let outputs = results.iter().enumerate().skip(1).map(|(position, ty)| format!(", r{position}: {ty}"));
            let call = format!("r0: {} := f{index}({}{})", results[0], joined(&arguments, ", "), joined(outputs, ""));
            let gave = joined((0..results.len()).map(|position| format!("r{position}")), ", ");
            let handlers = joined(EXCEPTIONS.map(|name| format!("{name} -> raised(\"{name}\")")), " | ");
            let variables: HashMap<_, _> = arguments.into_iter().enumerate().collect();
            let mut outcome = (functions[index].run)(&mut Frame { variables, functions });
            let mut room = MOST_PRINTED;
            let mut shown = format!("gave{index}({gave})");
            if !outcome.iter().flatten().all(|value| value.fits(&mut room)) {
                (shown, outcome) = ("raised(\"large\")".to_owned(), Err("large"));
            }
            calls.push(format!("trap eval {call} in {shown} handle {handlers} endtrap"));
            outcomes.push(match outcome {
                Ok(values) => format!("gave{index}({})", joined(values, ", ")),
                Err(name) => format!("raised(\"{name}\")"),
            });
        }
        let gave = self.signatures.iter().enumerate().map(|(index, signature)| {
            let fields =
                signature.results.iter().enumerate().map(|(position, ty)| format!("r{index}_{position}: {ty}"));
            format!("gave{index}({})", joined(fields, ", "))
        });
        let all = joined((0..CALLS_IN_MAIN).map(|position| format!("o{position}: Outcome")), ", ");
        let types = format!("type Outcome is raised(name: string), {}, all({all}) endtype", joined(gave, ", "));
        let main = format!("\n{types}\nfunction main: Outcome is all(\n{})\nendfunc\n", calls.join(",\n"));
        (main, format!("all({})\n", outcomes.join(", ")))
    }

    fn constant(&mut self, ty: Ty, depth: usize) -> Value {
        match ty {
            Ty::Bool => Value::Bool(self.choices.one_in(2)),
            Ty::Nat | Ty::Int if self.choices.one_in(16) => {
                let large = self.choices.pick(&[i64::MAX, 1 << 31, (1 << 32) + 1, 3_037_000_500]);
                Value::Number(if ty == Ty::Int && self.choices.one_in(2) { -large - 1 } else { large })
            }
            Ty::Nat => Value::Number(self.choices.below(4) as i64),
            Ty::Int => Value::Number(self.choices.pick(&[0, 1, -1, 2])),
            Ty::Text => Value::Text(self.choices.pick(&["", "a", "b", "ab"]).into()),
            Ty::Declared(index) => {
                let constructor = if depth == 0 { 0 } else { self.choices.below(self.types[index].len()) };
                let fields = self.types[index][constructor].clone();
                Value::Term(
                    constructor,
                    fields.iter().map(|field| self.constant(field.ty, depth.saturating_sub(1))).collect(),
                )
            }
        }
    }

    /// The numbers below `count`, usually in order.
    fn order(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..count).collect();
        if count > 1 && self.choices.one_in(3) {
            order.swap(self.choices.below(count), self.choices.below(count));
        }
        order
    }
}
