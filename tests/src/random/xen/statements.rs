//! Statements, each ending in a line break. Every jump is conditional, so that no code is unreachable.

use super::{Generator, Type};

impl Generator {
    /// The body of a function or a block that gives this type: a generator's, if that is a stream.
    pub fn body(&mut self, result: &Type) -> String {
        self.scoped(|g| match result {
            Type::Sequence(element) => {
                g.scope.yields = Some((**element).clone());
                g.statements()
                    + &format!("yield return {};\n", g.expression(element))
                    + &g.several(0..=1, "", Self::statement)
            }
            _ => {
                g.scope.returns = Some(result.clone());
                g.statements() + &format!("return {};\n", g.expression(result))
            }
        })
    }

    pub fn statements(&mut self) -> String {
        self.several(1..=if self.room > 2 { 3 } else { 2 }, "", Self::statement)
    }

    fn block(&mut self) -> String {
        format!("{{\n{}}}", self.scoped(|g| g.nested(Self::statements)))
    }

    fn statement(&mut self) -> String {
        let kinds = if self.room > 1 { 20 } else { 12 };
        self.nested(|g| match (g.rng.u32(0..kinds), g.scope.yields.clone()) {
            (0..4, Some(element)) => {
                let spliced = !g.csharp && g.one_in(3);
                format!("yield return {};\n", g.expression(&if spliced { Type::sequence(element) } else { element }))
            }
            (0 | 4 | 5, _) => g.declaration(),
            (1 | 6 | 7, _) => g.assignment(),
            (8, _) => g.jump(),
            (9, _) if !g.csharp && g.one_in(3) => g.lifted_statement(),
            (..12, _) => g.print_something(),
            (kind, _) => {
                // The statements inside take their own step down.
                g.room += 1;
                match kind {
                    12 => format!("if ({}) {}\n", g.nested(Self::condition), g.block()),
                    13 => format!("if ({}) {} else {}\n", g.nested(Self::condition), g.block(), g.block()),
                    14 => g.switch(),
                    15..18 => g.repetition(),
                    _ => g.attempt(),
                }
            }
        })
    }

    pub fn declaration(&mut self) -> String {
        let ty = self.any_type();
        // Nothing would catch a failure in the main program's own declarations.
        let value = if self.room == 4 { self.leaf(&ty) } else { self.expression(&ty) };
        format!("{ty} {} = {value};\n", self.declare(&ty, true))
    }

    fn assignment(&mut self) -> String {
        let places: Vec<_> = self.paths().into_iter().filter(|(.., assignable)| *assignable).collect();
        let Some((place, ty, _)) = self.rng.choice(places) else { return self.declaration() };
        let operator =
            if matches!(ty, Type::Int | Type::Long | Type::Double) { self.pick(&["=", "+=", "-="]) } else { "=" };
        format!("{place} {operator} {};\n", self.expression(&ty))
    }

    fn jump(&mut self) -> String {
        let jump = match (self.rng.u32(0..4), self.scope.returns.clone()) {
            (0..3, _) if self.scope.in_loop => self.pick(&["break", "continue"]).to_owned(),
            (1.., Some(result)) => format!("return {}", self.expression(&result)),
            (1.., _) if self.scope.yields.is_some() => "yield break".to_owned(),
            _ => format!("throw new {}()", self.pick(&["FormatException", "InvalidOperationException"])),
        };
        format!("if ({}) {jump};\n", self.condition())
    }

    fn switch(&mut self) -> String {
        let subject = self.nested(|g| g.expression(&Type::Int));
        let arms =
            ["case 0:", "case 1: case 3:", "default:"].map(|labels| format!("{labels} {} break;\n", self.block()));
        format!("switch ({subject} & 3) {{\n{}}}\n", arms.concat())
    }

    fn repetition(&mut self) -> String {
        self.scoped(|g| {
            let head = match g.rng.u32(0..5) {
                0 => format!("for (int {0} = 0; {0} < 3 && H.Fuel(); {0}++)", g.declare(&Type::Int, true)),
                1 => format!("while (H.Fuel() && H.total++ % 4 != 3 && {})", g.nested(|g| g.expression(&Type::Bool))),
                _ => {
                    let element = g.element_type();
                    let stream = g.nested(|g| g.expression(&Type::sequence(element.clone())));
                    format!("foreach ({element} {} in {stream})", g.declare(&element, false))
                }
            };
            g.scope.in_loop = true;
            format!("{head} {}\n", g.block())
        })
    }

    fn attempt(&mut self) -> String {
        let catches = self.rng.bool();
        let mut text = self.scoped(|g| {
            // C# has no yield in a `try` with a `catch`.
            g.scope.yields.take_if(|_| catches && g.csharp);
            let mut text = format!("try {}", g.block());
            if catches {
                let caught = g.pick(&["Exception", "Exception", "ArithmeticException", "FormatException"]);
                text += &format!(" catch ({caught}) {}", g.block());
            }
            text
        });
        if !catches || self.one_in(3) {
            text += &self.scoped(|g| {
                (g.scope.yields, g.scope.returns, g.scope.in_loop) = (None, None, false);
                format!(" finally {}", g.block())
            });
        }
        text + "\n"
    }

    fn print_something(&mut self) -> String {
        let (value, ty) = match self.variable(|_| true) {
            Some(variable) if self.rng.bool() => (variable.name, variable.ty),
            _ => {
                let ty = self.any_type();
                (self.expression(&ty), ty)
            }
        };
        self.print(&value, &ty)
    }

    pub fn call_and_print(&mut self) -> String {
        let function = self.pick(&self.functions.clone());
        let call = self.nested(|g| g.nested(|g| g.call(&function)));
        self.print(&call, &function.result)
    }

    fn print(&mut self, value: &str, ty: &Type) -> String {
        match ty {
            Type::Func(result) => self.print(&format!("{value}(2)"), result),
            Type::Sequence(_) if !self.csharp => format!("Console.WriteLine({value});\n"),
            Type::Array(_) | Type::List(_) | Type::Sequence(_) => {
                format!("foreach (var {0} in {value}) Console.WriteLine({0});\n", self.name("v"))
            }
            _ => format!("Console.WriteLine({value});\n"),
        }
    }
}
