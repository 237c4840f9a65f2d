//! Random programs in the core IR. They put yields, exits and throws in places that no front end does yet.

use compiler_core::ir::{Arithmetic, Arm, Comparison, Expr, ExprKind, Faults, FuncId, Function, GlobalId, HostCall};
use compiler_core::ir::{LabelId, LocalId, Op, Program, Record, RecordId, Type, Variable};
use compiler_core::source::{FileId, Span};

const AT: Span = Span { file: FileId(0), start: 0, end: 0 };
const BOX: RecordId = RecordId(0);
/// Every call and every turn of a loop spends some, so that programs end.
const FUEL: GlobalId = GlobalId(0);
const SHARED_PAIR: GlobalId = GlobalId(1);
const LOG: FuncId = FuncId(0);
const FAULT: FuncId = FuncId(1);
/// Takes a bound `Int` and another.
const LAMBDA: FuncId = FuncId(2);

fn pair() -> Type {
    Type::tuple([Type::Int, Type::Long])
}

fn int(value: i32) -> Expr {
    Expr::int(value, AT)
}

fn op(op: Op, operands: Vec<Expr>, ty: &Type) -> Expr {
    Expr::op(op, operands, ty.clone(), AT)
}

fn effect(operation: Op, operands: Vec<Expr>) -> Expr {
    op(operation, operands, &Type::unit())
}

fn log(value: Expr) -> Expr {
    effect(Op::Call(LOG), vec![value])
}

fn throw(code: Expr) -> Expr {
    op(Op::New(BOX), vec![code, Expr::default_of(pair(), AT)], &Type::Record(BOX)).apply(Op::Throw, Type::Never)
}

fn when_out_of_fuel(leave: Expr) -> Expr {
    let fuel = || op(Op::Global(FUEL), vec![], &Type::Int);
    let spend = effect(Op::SetGlobal(FUEL), vec![fuel().arithmetic(Arithmetic::Subtract, int(1))]);
    fuel().compare(Comparison::Less, int(0)).then(leave).after(vec![spend])
}

pub fn program(seed: u64) -> Program {
    let mut program = Program::default();
    let fields = [Type::Int, pair()].map(|ty| Variable { name: "field".into(), ty }).into();
    program.add_record(Record { name: "Box".into(), parent: None, fields });
    program.add_global("fuel", Type::Int);
    program.add_global("shared", pair());
    program.add_function(log_function());
    program.add_function(Function { body: throw(int(-1)), ..Function::new("fault", AT, Type::Never) });
    program.faults = Some(Faults { null: FAULT, index: FAULT, divide_by_zero: FAULT, overflow: FAULT });

    let wide = Type::tuple((0..12).map(|_| Type::tuple([Type::Int, pair()])));
    let types = vec![
        Type::Int,
        pair(),
        Type::stream(Type::Int),
        Type::stream(pair()),
        Type::Long,
        Type::Bool,
        Type::Str,
        Type::option(Type::Int),
        Type::Variant([Type::Long, pair(), Type::Str].into()),
        Type::Record(BOX),
        Type::array(pair()),
        Type::func(vec![Type::Int], Type::Int),
        wide,
    ];
    let mut rng = fastrand::Rng::with_seed(seed);
    for number in 0..8 {
        let result = if number == 0 { Type::Int } else { types[rng.usize(..5)].clone() };
        let mut function = Function::new(&format!("f{number}"), AT, result);
        function.is_generator = function.result.element().is_some() && rng.u8(..8) > 0;
        for _ in 0..2 {
            function.add_parameter("p", if number == 0 { Type::Int } else { types[rng.usize(..types.len())].clone() });
        }
        program.add_function(function);
    }
    program.main = Some(program.add_function(Function::new("main", AT, Type::unit())));

    for id in LAMBDA.index()..program.functions.len() {
        let function = program.functions[id].clone();
        let context = Context { labels: Vec::new(), in_cleanup: false, is_guarded: false };
        let mut writer =
            Writer { program: &program, types: &types, rng: rng.fork(), function, context, ready: Vec::new() };
        writer.function.body = if id + 1 == program.functions.len() { writer.main() } else { writer.body() };
        program.functions[id] = writer.function;
    }
    program
}

fn log_function() -> Function {
    let mut function = Function::new("log", AT, Type::unit());
    let value = function.add_parameter("value", Type::Int);
    let line = op(Op::Concat, vec![Expr::take_reply(Type::Str, AT), Expr::str(" ", AT)], &Type::Str);
    let request = [function.get(value, AT).apply(Op::Convert, Type::Long), Expr::default_of(Type::Str, AT), int(32)];
    let mut steps: Vec<_> = request.map(Expr::put).into();
    steps.extend([Expr::host(HostCall::FormatInteger, AT), line.put(), Expr::host(HostCall::Write, AT)]);
    Function { body: Expr::block(steps, AT), ..function }
}

/// What may be written here.
#[derive(Clone)]
struct Context {
    labels: Vec<(LabelId, Type)>,
    in_cleanup: bool,
    is_guarded: bool,
}

struct Writer<'a> {
    program: &'a Program,
    types: &'a [Type],
    rng: fastrand::Rng,
    function: Function,
    context: Context,
    /// The locals that are set at the start, and so can be read anywhere.
    ready: Vec<LocalId>,
}

impl Writer<'_> {
    fn main(&mut self) -> Expr {
        self.context.in_cleanup = true;
        let callees = LAMBDA.0..self.program.functions.len() as u32 - 1;
        let run = |id| {
            let (result, exception) = (self.call(FuncId(id), 1), self.function.add_local("e", Type::Any));
            let attempt = log(self.digest(result)).catch(exception, self.log_exception(exception), Type::unit());
            attempt.after(vec![effect(Op::SetGlobal(FUEL), vec![int(40)])])
        };
        Expr::block(callees.map(run).collect(), AT)
    }

    fn body(&mut self) -> Expr {
        let result = self.returned_type();
        self.ready = vec![LocalId(0), LocalId(1)];
        let mut steps = vec![when_out_of_fuel(self.build(&result, 0).returned())];
        for ty in self.types.iter().chain(&[Type::Int]) {
            let value = self.build(ty, 0);
            steps.push(self.declare(value));
        }
        let opened = self.expr(&Type::stream(Type::Int), 1).apply(Op::Open, Type::Cursor(Type::Int.into()));
        steps.push(self.declare(opened));
        steps.extend((0..self.rng.usize(1..5)).map(|_| self.statement(4)));
        self.expr(&result, 2).after(steps)
    }

    fn declare(&mut self, value: Expr) -> Expr {
        // Only locals without a name share Wasm locals.
        let local = self.function.add_local(if self.rng.u8(..4) == 0 { "x" } else { "" }, value.ty.clone());
        self.ready.push(local);
        value.store(local)
    }

    fn returned_type(&self) -> Type {
        if self.function.is_generator { Type::unit() } else { self.function.result.clone() }
    }

    fn any_type(&mut self) -> Type {
        self.types[self.rng.usize(..self.types.len())].clone()
    }

    fn local(&mut self, ty: &Type) -> Option<LocalId> {
        let locals = self.ready.iter().copied().filter(|local| self.function.locals[local.index()].ty == *ty);
        self.rng.choice(locals.collect::<Vec<_>>())
    }

    fn within<T>(&mut self, change: impl FnOnce(&mut Context), write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.context.clone();
        change(&mut self.context);
        let written = write(self);
        self.context = outer;
        written
    }

    fn guarded(&mut self, ty: &Type, depth: u32) -> Expr {
        self.within(|context| context.is_guarded = true, |this| this.expr(ty, depth))
    }

    fn log_exception(&mut self, exception: LocalId) -> Expr {
        log(self.function.get(exception, AT).apply(Op::Downcast, Type::Record(BOX)).apply(Op::Field(BOX, 0), Type::Int))
    }

    fn call(&mut self, id: FuncId, depth: u32) -> Expr {
        let callee = self.program.function(id);
        let arguments = callee.locals[..callee.parameters].iter().map(|local| self.expr(&local.ty, depth)).collect();
        op(Op::Call(id), arguments, &callee.result)
    }

    fn callee(&mut self, result: &Type) -> Option<FuncId> {
        let ids = (LAMBDA.0..self.program.functions.len() as u32 - 1).map(FuncId);
        self.rng.choice(ids.filter(|&id| self.program.function(id).result == *result).collect::<Vec<_>>())
    }

    fn expr(&mut self, ty: &Type, depth: u32) -> Expr {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.local(ty) {
                Some(local) => self.function.get(local, AT),
                None => self.build(ty, 0),
            };
        };
        match self.rng.u8(..14) {
            0 => self.expr(&Type::Bool, depth).branch(self.expr(ty, depth), self.expr(ty, depth), ty.clone()),
            1 | 2 => self.expr(ty, depth).after(vec![self.statement(depth)]),
            3 => {
                let label = self.function.add_label();
                let body =
                    self.within(|context| context.labels.push((label, ty.clone())), |this| this.expr(ty, depth + 1));
                body.labeled(label, ty.clone())
            }
            4 => {
                let exception = self.function.add_local("e", Type::Any);
                let handler = self.expr(ty, depth).after(vec![self.log_exception(exception)]);
                self.guarded(ty, depth).catch(exception, handler, ty.clone())
            }
            5 => {
                let in_cleanup = |context: &mut Context| (context.labels, context.in_cleanup) = (Vec::new(), true);
                let cleanup = self.within(in_cleanup, |this| this.statement(depth / 2));
                self.guarded(ty, depth).finally(log(int(self.rng.i32(100..200))).after(vec![cleanup]))
            }
            6 => {
                let on = self.expr(&Type::Int, depth).arithmetic(Arithmetic::Remainder, int(7));
                let arms = [vec![0, 3], vec![-1, 1, 1000]].map(|values| Arm { values, body: self.expr(ty, depth) });
                on.switch(arms.into(), self.expr(ty, depth), ty.clone())
            }
            7 => self.expr(ty, 0),
            _ if ty.is_unit() => self.statement(depth),
            8..=10 if let Some(callee) = self.callee(ty) => self.call(callee, depth / 2),
            _ => self.build(ty, depth),
        }
    }

    /// An expression that is particular to its type.
    fn build(&mut self, ty: &Type, depth: u32) -> Expr {
        match ty {
            Type::Int if depth == 0 => int(self.rng.i32(-2..9)),
            Type::Int if self.rng.bool() => {
                let operator = [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Divide][self.rng.usize(..3)];
                self.expr(ty, depth).arithmetic(operator, self.expr(ty, depth))
            }
            Type::Int => {
                let other = self.any_type();
                let other = self.expr(&other, depth);
                self.digest(other)
            }
            Type::Long => self.expr(&Type::Int, depth).apply(Op::Convert, Type::Long),
            Type::Bool => self.expr(&Type::Int, depth).compare(Comparison::Less, self.expr(&Type::Int, depth)),
            Type::Str if depth == 0 => Expr::str(&"abc"[self.rng.usize(..3)..], AT),
            Type::Str => op(Op::Concat, (0..self.rng.usize(1..4)).map(|_| self.expr(ty, depth / 2)).collect(), ty),
            Type::Tuple(_) if *ty == pair() && depth > 0 && self.rng.bool() => match self.rng.u8(..3) {
                0 => op(Op::Global(SHARED_PAIR), vec![], ty),
                1 => self.expr(&Type::Record(BOX), depth).apply(Op::Field(BOX, 1), pair()),
                _ => self.expr(&Type::array(pair()), depth).with(Op::Element, self.index(), pair()),
            },
            Type::Tuple(members) if members.len() > 2 && self.rng.bool() => Expr::default_of(ty.clone(), AT),
            Type::Tuple(members) => {
                let depth = if members.len() > 2 { 0 } else { depth };
                Expr::tuple(members.iter().map(|member| self.expr(member, depth)).collect(), ty.clone(), AT)
            }
            Type::Variant(alternatives) => {
                let tag = self.rng.usize(..alternatives.len());
                self.expr(&alternatives[tag], depth).inject(tag, ty.clone())
            }
            Type::Record(_) => op(Op::New(BOX), vec![self.expr(&Type::Int, depth), self.expr(&pair(), depth)], ty),
            Type::Array(element) => op(Op::ArrayOf, vec![self.expr(element, depth), self.expr(element, 0)], ty),
            Type::Func(_) => op(Op::Closure(LAMBDA), vec![self.expr(&Type::Int, depth)], ty),
            _ if depth > 0
                && let Some(callee) = self.callee(ty) =>
            {
                self.call(callee, depth / 2)
            }
            _ => Expr::default_of(ty.clone(), AT),
        }
    }

    fn index(&mut self) -> Expr {
        int(self.rng.i32(0..9) / 4)
    }

    /// An `Int` that depends on the value.
    fn digest(&mut self, value: Expr) -> Expr {
        let (ty, local) = (value.ty.clone(), self.function.add_local("", value.ty.clone()));
        let held = self.function.get(local, AT);
        let digest = match &ty {
            Type::Int => return value,
            Type::Long => return value.apply(Op::Convert, Type::Int),
            Type::Bool => return value.branch(int(1), int(0), Type::Int),
            Type::Str => return value.apply(Op::StrHash, Type::Int),
            Type::Record(_) => return value.apply(Op::Field(BOX, 0), Type::Int),
            Type::Array(_) => return self.digest(value.with(Op::Element, int(1), pair())),
            Type::Func(_) => return value.with(Op::Apply, self.expr(&Type::Int, 0), Type::Int),
            Type::Tuple(members) if members.is_empty() => int(0),
            Type::Tuple(members) => {
                let last = self.digest(held.clone().member(members.len() - 1));
                self.digest(held.member(0)).arithmetic(Arithmetic::Xor, last)
            }
            Type::Variant(alternatives) => {
                let arm = |tag| Arm { values: vec![tag as i32], body: self.digest(held.clone().payload(tag)) };
                let arms = (0..alternatives.len()).map(arm).collect();
                held.tag().switch(arms, Expr::unreachable(AT), Type::Int)
            }
            _ => {
                let item = self.function.add_local("item", ty.element().expect("a stream is left").clone());
                let each = log(self.digest(self.function.get(item, AT)));
                return int(0).after(vec![value.for_each(item, each)]);
            }
        };
        digest.after(vec![value.store(local)])
    }

    fn statement(&mut self, depth: u32) -> Expr {
        let (deeper, unit) = (depth.saturating_sub(1), Type::unit());
        let may_yield = self.function.is_generator && !self.context.in_cleanup;
        let (ty, stream) = (self.any_type(), self.function.result.clone());
        match self.rng.u8(..if depth == 0 { 9 } else { 20 }) {
            0..=2 if may_yield => self.expr(stream.element().expect("a generator's"), deeper).yielded(),
            3 if may_yield => self.expr(&stream, deeper + 1).spliced(),
            4 | 5 if let Some(local) = self.local(&ty) => self.expr(&ty, deeper).store(local),
            6 => self.expr(&Type::Bool, deeper / 2).then(self.jump(deeper)),
            7 => match self.rng.u8(..3) {
                0 => effect(Op::SetGlobal(SHARED_PAIR), vec![self.expr(&pair(), deeper)]),
                1 => effect(Op::SetField(BOX, 1), vec![self.expr(&Type::Record(BOX), 0), self.expr(&pair(), deeper)]),
                _ => effect(
                    Op::SetElement,
                    vec![self.expr(&Type::array(pair()), 0), self.index(), self.expr(&pair(), deeper)],
                ),
            },
            8 if let Some(local) = self.local(&Type::Cursor(Type::Int.into())) => {
                let cursor = self.function.get(local, AT);
                match self.rng.u8(..4) {
                    0 => cursor.apply(Op::Close, unit),
                    _ => log(self.digest(cursor.apply(Op::Next, Type::option(Type::Int)))),
                }
            }
            9..=11 => Expr::block(vec![self.statement(deeper), self.statement(deeper)], AT),
            12..=14 => self.expr(&unit, depth),
            15..=18 => self.repetition(deeper),
            _ => {
                let value = self.expr(&ty, deeper);
                log(self.digest(value))
            }
        }
    }

    fn repetition(&mut self, depth: u32) -> Expr {
        let (label, unit) = (self.function.add_label(), Type::unit());
        let stream = self.types[self.rng.usize(2..4)].clone();
        let source = self.rng.bool().then(|| self.expr(&stream, 2));
        let inside = |context: &mut Context| {
            context.labels.push((label, Type::unit()));
            context.is_guarded |= source.is_some();
        };
        let body = self.within(inside, |this| this.statement(depth));
        let body = body.after(vec![when_out_of_fuel(Expr::unit(AT).exit(label))]);
        let element = stream.element().expect("it is a stream");
        let repeated = match (source, self.local(element)) {
            (Some(source), Some(copy)) => {
                let item = self.function.add_local("item", element.clone());
                source.for_each(item, body.after(vec![self.function.get(item, AT).store(copy)]))
            }
            _ => {
                let fuel = op(Op::Global(FUEL), vec![], &Type::Int).arithmetic(Arithmetic::And, int(3));
                fuel.compare(Comparison::Equal, int(0)).then(Expr::unit(AT).exit(label)).after(vec![body]).repeat()
            }
        };
        repeated.labeled(label, unit)
    }

    fn jump(&mut self, depth: u32) -> Expr {
        let (result, label) = (self.returned_type(), self.rng.choice(self.context.labels.clone()));
        let may_replace_frame = !(self.context.in_cleanup || self.context.is_guarded || self.function.is_generator);
        match self.rng.u8(..6) {
            0..=2 if let Some((label, ty)) = label => self.expr(&ty, depth).exit(label),
            3 if !self.context.in_cleanup => self.expr(&result, depth).returned(),
            4 if may_replace_frame
                && let Some(callee) = self.callee(&result).filter(|&id| !self.program.function(id).is_generator) =>
            {
                let ExprKind::Op(_, arguments) = self.call(callee, depth / 2).kind else { unreachable!() };
                op(Op::TailCall(callee), arguments, &Type::Never)
            }
            _ => throw(self.expr(&Type::Int, depth / 2)),
        }
    }
}
