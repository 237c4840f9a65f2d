//! Expressions of the C# subset. Each has exactly the type asked for, and can take a postfix operator.

use super::{Function, Generator, Scope, Type};

impl Generator {
    pub fn expression(&mut self, ty: &Type) -> String {
        if self.room == 0 || self.one_in(5) {
            return self.leaf(ty);
        }
        self.nested(|g| {
            let made = match g.rng.u32(0..12) {
                0 | 1 => g.call_giving(ty),
                2 => g.part(ty),
                3 if g.one_in(2) => {
                    Some(format!("({} ? {} : {})", g.expression(&Type::Bool), g.expression(ty), g.expression(ty)))
                }
                4 if g.one_in(2) => g.place(ty).map(|place| format!("({place} = {})", g.expression(ty))),
                5..8 if !g.csharp => g.lifted(ty),
                _ => None,
            };
            made.unwrap_or_else(|| g.compound(ty))
        })
    }

    /// A variable or a small value. No operand is a constant, since C# refuses constants that overflow.
    pub fn leaf(&mut self, ty: &Type) -> String {
        if let Some(variable) = self.variable(|variable| variable.ty == *ty).filter(|_| !self.one_in(4)) {
            return variable.name;
        }
        let literal = match ty {
            Type::Int if self.one_in(8) => self.pick(&["int.MaxValue", "int.MinValue", "65536"]).to_owned(),
            Type::Int => self.rng.i32(-3..10).to_string(),
            Type::Long => self.pick(&["0L", "7L", "-2L", "4294967296L", "long.MaxValue"]).to_owned(),
            Type::Double => self.pick(&["0.0", "0.1", "-2.5", "3.0", "1e300"]).to_owned(),
            Type::Bool => self.rng.bool().to_string(),
            Type::Char => format!("'{}'", self.rng.alphabetic()),
            Type::String => format!("{:?}", self.pick(&["", "a", "bc", "a", "déf"])),
            _ => {
                let room = std::mem::take(&mut self.room);
                let value = self.compound(ty);
                self.room = room;
                return value;
            }
        };
        format!("H.As({literal})")
    }

    pub fn variable(&mut self, wanted: impl Fn(&super::Variable) -> bool) -> Option<super::Variable> {
        let fitting: Vec<_> = self.scope.variables.iter().filter(|variable| wanted(variable)).cloned().collect();
        self.rng.choice(fitting)
    }

    /// The paths from variables down through members and elements, with their types and whether they are assignable.
    pub fn paths(&mut self) -> Vec<(String, Type, bool)> {
        let mut paths: Vec<_> =
            self.scope.variables.iter().map(|v| (v.name.clone(), v.ty.clone(), v.assignable)).collect();
        let mut next = 0;
        while let Some((path, ty, assignable)) = paths.get(next).cloned() {
            next += 1;
            // `List` hands out copies.
            let assignable = assignable && !(path.ends_with(".Count - 1]") && ty != Type::Node);
            match ty {
                Type::Point | Type::Node => {
                    let assignable = assignable || ty == Type::Node;
                    paths.push((format!("{path}.n"), Type::Int, assignable));
                    paths.push((format!("{path}.s"), Type::String, assignable));
                }
                Type::Array(element) => paths.push((format!("{path}[H.total & 1]"), *element, true)),
                Type::List(element) => paths.push((format!("{path}[{path}.Count - 1]"), *element, true)),
                Type::Tuple(members) => {
                    paths.extend(
                        members.into_iter().enumerate().map(|(i, ty)| (format!("{path}.m{i}"), ty, assignable)),
                    );
                }
                _ => {}
            }
        }
        paths
    }

    pub fn place(&mut self, ty: &Type) -> Option<String> {
        let places: Vec<_> = self.paths().into_iter().filter(|(_, own, assignable)| own == ty && *assignable).collect();
        self.rng.choice(places).map(|(path, ..)| path)
    }

    /// A member or an element of a variable, or the result of a delegate.
    fn part(&mut self, ty: &Type) -> Option<String> {
        let delegate = Type::Func(Box::new(ty.clone()));
        let paths: Vec<_> = self.paths().into_iter().filter(|(_, own, _)| own == ty || *own == delegate).collect();
        let (path, own, _) = self.rng.choice(paths)?;
        Some(if own == delegate { format!("{path}({})", self.expression(&Type::Int)) } else { path })
    }

    fn call_giving(&mut self, ty: &Type) -> Option<String> {
        let fitting: Vec<_> = self.functions.iter().filter(|function| function.result == *ty).cloned().collect();
        self.rng.choice(fitting).map(|function| self.call(&function))
    }

    pub fn call(&mut self, function: &Function) -> String {
        format!("{}({})", function.name, self.expressions(&function.parameters))
    }

    pub fn expressions(&mut self, types: &[Type]) -> String {
        types.iter().map(|ty| self.expression(ty)).collect::<Vec<_>>().join(", ")
    }

    pub fn binary(&mut self, left: &Type, operators: &[&str], right: &Type) -> String {
        format!("({} {} {})", self.expression(left), self.pick(operators), self.expression(right))
    }

    fn compound(&mut self, ty: &Type) -> String {
        use Type::*;
        match ty {
            Int => self.int(),
            Long => match self.rng.u32(0..4) {
                0 => format!("((long){})", self.expression(&Int)),
                1 => self.binary(&Long, &["<<", ">>", "+", "*"], &Int),
                _ => self.binary(&Long, &["+", "-", "*", "^", "&", "|", "/"], &Long),
            },
            Double => {
                let other = self.pick(&[Double, Double, Int, Long]);
                self.binary(&Double, &["+", "-", "*", "/", "%"], &other)
            }
            Bool => self.bool(),
            Char => format!("((char)(97 + ({} & 15)))", self.expression(&Int)),
            String => {
                let other = self.scalar();
                match self.rng.u32(0..3) {
                    0 => format!("{}.ToString()", self.expression(&other)),
                    _ => format!("H.Clip{}", self.binary(&String, &["+"], &other)),
                }
            }
            Node if self.room > 0 && self.rng.bool() => format!("((Node)new Twin({}))", self.expression(&Node)),
            Point | Node => format!("(new {ty}({}))", self.expressions(&[Int, String])),
            Array(element) | List(element) => {
                format!("(new {ty} {{ {} }})", self.several(2..=3, ", ", |g| g.expression(element)))
            }
            Func(result) => self.lambda(ty, result),
            Sequence(element) if self.csharp || self.one_in(4) => {
                format!("H.As<{ty}>({})", self.expression(&Array(element.clone())))
            }
            _ => self.structural(ty),
        }
    }

    fn int(&mut self) -> String {
        use Type::*;
        let place = self.place(&Int).unwrap_or_else(|| "H.total".to_owned());
        match self.rng.u32(0..20) {
            0 => self.binary(&Int, &["/", "%"], &Int),
            1 => format!("({} / {})", self.expression(&Int), self.pick(&[1, 2, 3, 8, -4])),
            2 => format!("({}{})", self.pick(&["-", "~"]), self.expression(&Int)),
            3 => format!("((int){})", self.expression(&Long)),
            4 => self.binary(&Char, &["+", "-"], &Int),
            5 => format!("{}.Length", self.expression(&String)),
            6 | 7 => format!("H.Note({})", self.expression(&Int)),
            8 => format!("({place}{})", self.pick(&["++", "--"])),
            9 => format!("({place} {} {})", self.pick(&["+=", "*=", "^="]), self.expression(&Int)),
            10 if !place.ends_with(".Count - 1]") => format!("H.Bump(ref {place})"),
            11 | 12 => {
                let receiver = self.pick(&[Node, Point]);
                format!("{}.Step({})", self.expression(&receiver), self.expression(&Int))
            }
            13 if self.one_in(3) => format!("{}.next.n", self.expression(&Node)),
            14 if self.one_in(3) => {
                format!("{}[{} & 3]", self.expression(&Array(Box::new(Int))), self.expression(&Int))
            }
            _ => self.binary(&Int, &["+", "-", "*", "&", "|", "^", "<<", ">>"], &Int),
        }
    }

    fn bool(&mut self) -> String {
        use Type::*;
        match self.rng.u32(0..8) {
            7 => {
                let (ty, divisor) = (self.pick(&[Int, Long]), self.pick(&[2, 3, 6, 7, 65536, i32::MAX]));
                format!("({} % {divisor} {} 0)", self.expression(&ty), self.pick(&["==", "!="]))
            }
            0 => format!("(!{})", self.expression(&Bool)),
            1 | 2 => self.binary(&Bool, &["&&", "||", "&&", "||", "^", "&"], &Bool),
            3 => format!("({} is Twin)", self.expression(&Node)),
            _ => match self.scalar() {
                ty @ (Bool | String) => self.binary(&ty, &["==", "!="], &ty),
                ty => self.binary(&ty, &["<", "<=", ">", ">=", "==", "!="], &ty),
            },
        }
    }

    fn lambda(&mut self, ty: &Type, result: &Type) -> String {
        self.scoped(|g| {
            g.scope = Scope { variables: g.scope.variables.clone(), ..Scope::default() };
            let parameter = g.declare(&Type::Int, true);
            let give_up = g.leaf(result);
            g.scope.returns = Some(result.clone());
            let body = if g.room > 0 { g.statements() } else { String::new() };
            let value = g.expression(result);
            format!("H.As<{ty}>({parameter} => {{\nif (!H.Fuel()) return {give_up};\n{body}return {value};\n}})")
        })
    }
}
