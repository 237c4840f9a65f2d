//! Random well-typed Xen programs. Expressions are made to order for a type, so no checker is needed here.

mod expressions;
mod lifts;
mod statements;
mod types;

use fastrand::Rng;
use types::Type;

/// Helpers and named types. `H.Fuel()` runs out, which bounds every loop and recursion.
const PRELUDE: &str = include_str!("prelude.xen");

/// A program with structural types, lifts, queries, and yields anywhere.
pub fn program(seed: u64) -> String {
    Generator::new(seed, false).program()
}

/// A program that is also C#, and means the same there.
pub fn csharp_program(seed: u64) -> String {
    Generator::new(seed, true).program()
}

struct Generator {
    rng: Rng,
    csharp: bool,
    /// Reusing a few types makes variables and functions meet.
    favourites: Vec<Type>,
    functions: Vec<Function>,
    scope: Scope,
    names: usize,
    /// How much deeper expressions and statements may nest.
    room: u32,
}

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<Type>,
    result: Type,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    assignable: bool,
}

/// What the code being written may use and do.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    returns: Option<Type>,
    yields: Option<Type>,
    in_loop: bool,
}

impl Generator {
    fn new(seed: u64, csharp: bool) -> Self {
        let (favourites, functions, scope) = (Vec::new(), Vec::new(), Scope::default());
        Self { rng: Rng::with_seed(seed), csharp, favourites, functions, scope, names: 0, room: 4 }
    }

    fn program(mut self) -> String {
        self.favourites = [1, 1, 2].map(|depth| self.fresh_type(depth)).to_vec();
        let functions = self.several(1..=3, "", Self::function);
        let main = self.several(2..=3, "", |g| g.declaration()) + &self.several(1..=2, "", Self::step);
        let body = if self.csharp {
            format!("class Program {{\n{functions}static void Main() {{\n{main}}}\n}}\n")
        } else {
            functions + &main
        };
        PRELUDE.to_owned() + &indent(&body)
    }

    /// A statement of the main program, which goes on whatever it throws.
    fn step(&mut self) -> String {
        let body = self.scoped(|g| g.statements() + &g.call_and_print());
        let e = self.name("e");
        format!("try {{\n{body}}} catch (Exception {e}) {{ Console.WriteLine({e}.GetType().Name); }}\n")
    }

    fn function(&mut self) -> String {
        let parameters: Vec<_> = (0..self.rng.usize(0..3)).map(|_| self.any_type()).collect();
        let result = if self.rng.bool() { Type::sequence(self.element_type()) } else { self.any_type() };
        let function = Function { name: self.name("F"), parameters, result };
        self.scoped(|g| {
            let declare = |ty: &Type| format!("{ty} {}", g.declare(ty, true));
            let parameters = function.parameters.iter().map(declare).collect::<Vec<_>>().join(", ");
            let head =
                format!("{}{} {}({parameters})", if g.csharp { "static " } else { "" }, function.result, function.name);
            let give_up = match &function.result {
                Type::Sequence(_) => "yield break".to_owned(),
                result => format!("return {}", g.leaf(result)),
            };
            // One with no effect is copied to the recursive calls.
            let base_case = match g.one_in(3) {
                true => format!("if ({} < {}) {give_up};\n", g.leaf(&Type::Int), g.leaf(&Type::Int)),
                false => String::new(),
            };
            // From here on it may call itself.
            g.functions.push(function.clone());
            format!("{head} {{\n{base_case}if (!H.Fuel()) {give_up};\n{}}}\n", g.body(&function.result))
        })
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, ty: &Type, assignable: bool) -> String {
        let name = self.name("v");
        self.scope.variables.push(Variable { name: name.clone(), ty: ty.clone(), assignable });
        name
    }

    /// Undoes what `write` does to the scope.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let written = write(self);
        self.scope = outer;
        written
    }

    /// Writes one level further in.
    fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let room = self.room;
        self.room = room.saturating_sub(1);
        let written = write(self);
        self.room = room;
        written
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.rng.u32(0..times) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(0..choices.len())].clone()
    }

    fn several(
        &mut self,
        counts: std::ops::RangeInclusive<usize>,
        separator: &str,
        mut write: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.rng.usize(counts)).map(|_| write(self)).collect::<Vec<_>>().join(separator)
    }
}

/// The shrinker goes by indentation.
fn indent(text: &str) -> String {
    let mut depth = 0;
    let indent_line = |line: &str| {
        depth -= usize::from(line.starts_with('}'));
        let indented = format!("{}{line}\n", "  ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
        indented
    };
    text.lines().map(indent_line).collect()
}
