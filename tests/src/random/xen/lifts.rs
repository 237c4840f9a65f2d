//! Expressions that only Xen has: structural values, lifts, paths and queries.

use super::{Generator, Scope, Type, Variable};

/// `Type::sequence` or `Type::maybe`.
type Wrapper = fn(Type) -> Type;

impl Generator {
    /// Builds a value of a structural type from its parts.
    pub fn structural(&mut self, ty: &Type) -> String {
        match ty {
            Type::Tuple(members) => {
                let members = members.iter().enumerate().map(|(i, ty)| format!("m{i} = {}", self.expression(ty)));
                format!("(new({}))", members.collect::<Vec<_>>().join(", "))
            }
            Type::All(members) => format!("H.As<{ty}>(new({}))", self.expressions(members)),
            Type::Either(alternatives) => {
                let chosen = self.pick(alternatives);
                format!("H.As<{ty}>({})", self.expression(&chosen))
            }
            Type::Maybe(_) | Type::Sequence(_) if self.one_in(6) => format!("H.As<{ty}>(null)"),
            Type::Sequence(_) if self.room > 0 && self.rng.bool() => self.lazily(|g| format!("({{\n{}}})", g.body(ty))),
            Type::Sequence(element) if self.room > 0 && self.rng.bool() => self.stream_function(ty, element),
            Type::Sequence(element) => self.lazily(|g| {
                format!("({{ {} }})", g.several(1..=3, " ", |g| format!("yield return {};", g.expression(element))))
            }),
            Type::Maybe(element) => format!("H.As<{ty}>({})", self.expression(element)),
            _ => unreachable!("{ty} is not structural"),
        }
    }

    /// An expression that takes structural values apart, if there is one for this type.
    pub fn lifted(&mut self, ty: &Type) -> Option<String> {
        let other = self.element_type();
        let others = Type::sequence(other.clone());
        Some(match (ty, self.rng.u32(0..8)) {
            (Type::Sequence(element), 0) => self.apply_to_all(&other, element),
            (Type::Sequence(element), 1) => {
                format!("{}[{}]", self.expression(ty), self.with_it(element, Self::condition))
            }
            (Type::Sequence(element), 2) => self.query(&other, element),
            (Type::Sequence(element), 3) if matches!(**element, Type::Int | Type::String) => {
                let holder = Type::Tuple(vec![(**element).clone(), Type::Bool, (**element).clone()]);
                format!("H.As<{ty}>({}...{element}::*)", self.expression(&holder))
            }
            (Type::Sequence(element), _) => self.lift_over(Type::sequence, element),
            (Type::Maybe(element), 0..3) => {
                format!("{}({})", self.pick(&["First", "Last"]), self.expression(&Type::sequence((**element).clone())))
            }
            (Type::Maybe(element), 3) if **element == Type::Int => {
                format!("{}.n", self.expression(&Type::Either(vec![Type::Bool, Type::Point, Type::Node])))
            }
            (Type::Maybe(element), _) => self.lift_over(Type::maybe, element),
            (Type::Int, 0 | 1) => format!("((int)Count({}))", self.expression(&others)),
            (Type::Int, 2) => {
                let either = self.expression(&Type::Either(vec![Type::Point, Type::Node]));
                format!("{either}.Step({})", self.expression(ty))
            }
            (Type::Long, 0..4) => format!("Sum({})", self.expression(&Type::sequence(Type::Int))),
            (Type::String, 0..3) => format!("H.Clip(Join(\"\", {}))", self.expression(&others)),
            (Type::Bool, 0) => format!("({} == null)", self.expression(&others)),
            (Type::Bool, 1..5) => match &other {
                Type::Either(alternatives) => {
                    format!("({} {} {})", self.expression(&other), self.pick(&["was", "is"]), self.pick(alternatives))
                }
                _ => format!("({} ? true : false)", self.condition()),
            },
            (Type::Int | Type::String, 3) => {
                format!("(({ty}){})", self.expression(&Type::All(vec![Type::Int, Type::String])))
            }
            _ if ty.is_element() => self.binary(&Type::maybe(ty.clone()), &["??"], ty),
            _ => return None,
        })
    }

    /// A `bool`, or one in a wrapper.
    pub fn condition(&mut self) -> String {
        let ty = match self.rng.u32(0..5) {
            0 if !self.csharp => Type::maybe(Type::Bool),
            1 if !self.csharp => Type::sequence(Type::Bool),
            _ => Type::Bool,
        };
        self.expression(&ty)
    }

    /// A member, call or operator lifted over the wrapper.
    fn lift_over(&mut self, wrap: Wrapper, element: &Type) -> String {
        use Type::*;
        let second = if self.rng.bool() { wrap(Int) } else { self.pick(&[Int, Type::maybe(Int)]) };
        let holder = wrap(self.pick(&[Point, Node, Either(vec![Point, Node])]));
        match (element, self.rng.u32(0..6)) {
            (Int, 0) => self.binary(&wrap(Int), &["+", "-", "*", "%"], &second),
            (Int, 1) => format!("H.Mix({})", self.expressions(&[second, wrap(String)])),
            (Int, 2) => format!("{}.Step({})", self.expression(&holder), self.expression(&second)),
            (Int, 3) => format!("H.Note({})", self.expression(&wrap(Int))),
            (Bool, 0..4) => self.binary(&wrap(Int), &["<", "==", ">="], &second),
            (String, 0 | 1) => format!("{}.s", self.expression(&holder)),
            (String, 2 | 3) => format!("H.Clip{}", self.binary(&String, &["+"], &wrap(String))),
            _ => {
                let member = self.pick(&[element.clone(), Type::maybe(element.clone()), wrap(element.clone())]);
                let tuple = Tuple(vec![member, self.scalar()]);
                let holder = if self.one_in(3) { Either(vec![Bool, tuple]) } else { tuple };
                format!("{}.m0", self.expression(&wrap(holder)))
            }
        }
    }

    fn stream_function(&mut self, ty: &Type, element: &Type) -> String {
        let stream = self.expression(ty);
        match self.rng.u32(0..8) {
            0 | 1 => format!("Take({stream}, {})", self.rng.u32(0..4)),
            2 => format!("Skip({stream}, 1)"),
            3 => format!("Reverse({stream})"),
            4 => format!("Once({stream})"),
            5 if matches!(element, Type::Int | Type::String | Type::Char) => format!("Distinct({stream})"),
            _ => format!("Concat({stream}, {})", self.expression(ty)),
        }
    }

    fn apply_to_all(&mut self, from: &Type, to: &Type) -> String {
        let source = self.expression(&Type::sequence(from.clone()));
        self.with_it(from, |g| match g.rng.bool() {
            true => format!("{source}.{{ return {}; }}", g.expression(to)),
            false => format!("{source}.{{\n{}}}", g.body(&Type::sequence(to.clone()))),
        })
    }

    fn query(&mut self, from: &Type, item: &Type) -> String {
        self.lazily(|g| {
            let source = g.expression(&Type::sequence(from.clone()));
            let mut clauses = format!("from {} in {source}", g.declare(from, false));
            if g.one_in(3) {
                let (numbers, key) = (g.leaf(&Type::sequence(Type::Int)), g.leaf(&Type::Int));
                clauses += &format!(" join {0} in {numbers} on {0} == {key}", g.declare(&Type::Int, false));
            }
            if g.rng.bool() {
                clauses += &format!(" where {}", g.condition());
            }
            if g.one_in(3) {
                clauses += &format!(" order by {} {}", g.expression(&Type::Int), g.pick(&["asc", "desc"]));
            }
            format!("(select {}{} {clauses})", g.pick(&["", "", "top 2 "]), g.expression(item))
        })
    }

    /// Writes inside a lazy block, which has copies of the locals and cannot jump out.
    fn lazily(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        self.scoped(|g| {
            let copy = |variable: &Variable| Variable { assignable: false, ..variable.clone() };
            g.scope = Scope { variables: g.scope.variables.iter().map(copy).collect(), ..Scope::default() };
            write(g)
        })
    }

    fn with_it(&mut self, element: &Type, write: impl FnOnce(&mut Self) -> String) -> String {
        self.lazily(|g| {
            g.scope.variables.retain(|variable| variable.name != "it");
            g.scope.variables.push(Variable { name: "it".to_owned(), ty: element.clone(), assignable: false });
            write(g)
        })
    }

    /// An assignment lifted over a stream, a `maybe` or an `either`.
    pub fn lifted_statement(&mut self) -> String {
        let either = Type::Either(vec![Type::Bool, Type::Node]);
        let holder = self.pick(&[Type::sequence(Type::Node), Type::maybe(Type::Node), either]);
        let value =
            if matches!(holder, Type::Sequence(_)) && self.rng.bool() { Type::sequence(Type::Int) } else { Type::Int };
        let start = self.expression(&holder);
        let name = self.declare(&holder, true);
        let assignment = format!("{name}.n {} {}", self.pick(&["=", "+="]), self.expression(&value));
        format!("{holder} {name} = {start};\n{assignment};\nConsole.WriteLine({name});\n")
    }
}
