//! A program of its own, which prints the value of one function.

use super::{Layout, Local, Lowered, Lowering, NOWHERE, Thrown};
use crate::elotos::typed::{ExceptionId, Module, OperationId, TypeId};
use crate::front_end::Input;
use crate::ir::{Arm, Expr, Function, HostCall, Op, Program, Record, RecordId, Type};

pub fn standalone(module: &Module, entry: Option<OperationId>, input: Input) -> Program {
    let mut program = Program::default();
    let mut record = |name: &str, parent| program.add_record(Record { name: name.into(), parent, fields: Vec::new() });
    let exception = record("exception", None);
    let exceptions = (module.exceptions.iter().map(|each| record(&each.name, Some(exception))))
        .map(|record| Thrown { record, value: Expr::op(Op::New(record), Vec::new(), Type::Record(record), NOWHERE) })
        .collect();
    let layout = Layout::new(module, &mut program, !input.for_reference);
    let mut lowered = Lowered::with_layout(module, layout, input.for_reference);
    lowered.represent_exceptions(exceptions);
    let mut lowering = lowered.resume(module, &mut program);
    let mut main = Function::new("start", NOWHERE, Type::unit());
    main.body = match entry {
        Some(entry) => {
            let run = lowering.print(&mut main, entry, input.draws_terms);
            let caught = Local::new(&mut main, "exception", Type::Any);
            run.catch(caught.0, lowering.report(&caught, exception), Type::unit())
        }
        None => {
            uncaught("Bind", "there is no `main` to run; declare `function main`, or give an expression to evaluate")
        }
    };
    lowering.finish();
    program.main = Some(program.add_function(main));
    program
}

fn request(call: HostCall, values: Vec<Expr>) -> Expr {
    Expr::host(call, NOWHERE).after(values.into_iter().map(Expr::put).collect())
}

fn uncaught(name: &str, message: &str) -> Expr {
    request(HostCall::Uncaught, vec![Expr::str(name, NOWHERE), Expr::str(message, NOWHERE)])
}

impl Lowering<'_> {
    fn print(&mut self, main: &mut Function, entry: OperationId, draws_terms: bool) -> Expr {
        let ty = self.module[entry].result;
        let (value, line) = (Local::new(main, "value", self.ty(ty)), Local::new(main, "line", Type::Str));
        let mut steps = vec![
            self.initialise(),
            value.set(self.call(entry, Vec::new(), NOWHERE)),
            line.set(self.text(value.get(), ty).with(Op::Concat, Expr::str("\n", NOWHERE), Type::Str)),
            request(HostCall::Write, vec![line.get()]),
        ];
        if draws_terms && ty.is_declared() {
            steps.extend(self.show(main, value.get(), ty));
        }
        Expr::block(steps, NOWHERE)
    }

    fn show(&mut self, main: &mut Function, value: Expr, ty: TypeId) -> [Expr; 7] {
        let number = Local::new(main, "show", Type::Int);
        [
            request(HostCall::BeginShow, vec![Expr::int(self.shape(ty).0 as i32, NOWHERE), Expr::bool(false, NOWHERE)]),
            number.set(Expr::take_reply(Type::Int, NOWHERE)),
            number.get().put(),
            Expr::bool(true, NOWHERE).put(),
            Expr::int(1, NOWHERE).put(),
            self.send(None, value, ty),
            Expr::host(HostCall::ShowRows, NOWHERE),
        ]
    }

    fn report(&self, caught: &Local, parent: RecordId) -> Expr {
        let arms = (self.module.exceptions.iter().zip(&self.state.exceptions).zip((0..).map(ExceptionId)))
            .map(|((exception, thrown), id)| Arm {
                values: vec![thrown.record.0 as i32],
                body: uncaught(&exception.name, id.meaning()),
            })
            .collect();
        let tag = caught.get().apply(Op::Downcast, Type::Record(parent)).apply(Op::RecordTag, Type::Int);
        tag.switch(arms, Expr::unreachable(NOWHERE), Type::unit())
    }
}
