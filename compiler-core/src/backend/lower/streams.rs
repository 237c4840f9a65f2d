//! Streams and their consumers.
//!
//! A stream is a struct of its generator's number and arguments. A cursor is a struct of that number, a state and
//! the saved locals. Advancing one gives a status and the slots of an element, so no element is allocated.

use std::cell::OnceCell;
use std::rc::Rc;

use super::cleanups::Cleanup;
use super::control::Target;
use super::survey::Streams;
use super::{Context, Lowerer};
use crate::backend::low::{Field, FuncId, Instr, Slot, TypeId, Value};
use crate::ir::{self, Expr, ExprKind, LocalId, Op, Type};

/// The fields of every cursor. Generators count from 1, and 0 marks a cursor on the empty stream.
pub const GENERATOR: usize = 0;
pub const STATE: usize = 1;
/// Where streams are spliced: the cursor that waits for this one to end, and how many wait in all.
pub const PARENT: usize = 2;
pub const DEPTH: usize = 3;
/// In the cursor that the consumer holds, the spliced cursor that runs next, if any.
pub const TOP: usize = 4;
/// In that cursor too: set unless it is suspended, so that code which it runs finds it empty.
pub const IS_BUSY: usize = 5;
/// Where splices have handlers: the state to go on from if the spliced stream throws, or 0.
pub const ON_THROW: usize = 6;

/// The state of a cursor that has ended or is running.
pub const DONE: i32 = -1;

/// The status when there is an element; otherwise it is 0. They match the tags of an option.
pub const YIELDED: i32 = 1;

/// The streams of one element type.
pub struct Family {
    pub facts: Streams,
    pub stream: TypeId,
    pub cursor: TypeId,
    /// These dispatch on the generator.
    pub open: OnceCell<FuncId>,
    pub next: OnceCell<FuncId>,
    pub close: OnceCell<FuncId>,
}

#[derive(Clone, Copy)]
pub struct Generator {
    pub number: i32,
    /// Its position in the module's machines.
    pub machine: usize,
    pub stream: TypeId,
    pub cursor: TypeId,
    /// Takes the arguments, and gives a cursor.
    pub open: FuncId,
    /// Gives a status and an element. If the generator splices, also the cursor to go on with, or null.
    pub resume: FuncId,
    pub close: FuncId,
    pub splices: bool,
}

impl Context<'_> {
    pub fn family(&mut self, element: &Type) -> Rc<Family> {
        if let Some(known) = self.families.get(element) {
            return known.clone();
        }
        let facts = self.survey.streams.remove(element).unwrap_or_default();
        let (name, number) = (self.type_name(element), |name: &str| -> Field { (name.into(), Slot::I32) });
        let stream = self.unit.add_struct(&format!("stream<{name}>"), None, vec![number("generator")]);
        let own = Slot::of(self.unit.types.len());
        let mut fields = vec![number("generator"), number("state")];
        if facts.splices {
            fields.extend([("parent".into(), own), number("depth"), ("top".into(), own), number("is_busy")]);
            fields.extend(facts.guards_splices.then(|| number("on_throw")));
        }
        if self.trace {
            fields.extend(super::instrument::FIELDS.map(number));
        }
        let cursor = self.unit.add_struct(&format!("cursor<{name}>"), None, fields);
        let [open, next, close] = Default::default();
        self.families
            .entry(element.clone())
            .or_insert(Rc::new(Family { facts, stream, cursor, open, next, close }))
            .clone()
    }

    pub fn next_results(&mut self, element: &Type) -> Vec<Slot> {
        [vec![Slot::I32], self.slots(element)].concat()
    }

    /// Generators are declared in the order of the survey.
    pub fn declare_generator(&mut self, id: ir::FuncId) {
        let function = self.program.function(id);
        let element = function.result.element().expect("a generator gives a stream");
        let (family, mut results) = (self.family(element), self.next_results(element));
        let cursor = self.unit.add_struct(&format!("{}.cursor", function.name), Some(family.cursor), Vec::new());
        self.unit.types[cursor].span = function.span;
        let mut splices = false;
        function.body.walk(&mut |expr| splices |= matches!(expr.kind, ExprKind::YieldAll(_)));
        results.extend(splices.then_some(Slot::of(family.cursor)));
        let generator = Generator {
            number: 1 + family.facts.generators.iter().take_while(|&&other| other != id).count() as i32,
            machine: self.generators.len(),
            stream: self.arguments_type(id, function.parameters, family.stream, ".stream"),
            cursor,
            open: self.unit.declare(&[Slot::of(cursor)]),
            resume: self.unit.declare(&results),
            close: self.unit.declare(&[]),
            splices,
        };
        self.generators.insert(id, generator);
    }

    pub fn make_stream(&self, id: ir::FuncId, mut arguments: Vec<Value>) -> Value {
        let generator = self.generators[&id];
        arguments.insert(GENERATOR, generator.number.into());
        Value::make(Instr::New, generator.stream, arguments)
    }
}

impl Lowerer<'_, '_> {
    /// The generator that an expression calls, and its arguments.
    pub fn generator_call<'e>(&self, stream: &'e Expr) -> Option<(Generator, &'e [Expr])> {
        match &stream.kind {
            ExprKind::Note(_, body) => self.generator_call(body),
            ExprKind::Op(Op::Call(callee), arguments) => Some((*self.cx.generators.get(callee)?, arguments)),
            _ => None,
        }
    }

    /// Gives the cursor's generator too if that is known, in which case no stream is made.
    pub fn open(&mut self, stream: &Expr) -> Option<(Value, Option<Generator>)> {
        let known = self.generator_call(stream);
        let (open, arguments) = match known {
            Some((generator, arguments)) => (generator.open, self.operands(arguments)?.concat()),
            None => {
                let arguments = self.value(stream)?;
                (self.cx.open_function(stream.ty.element()?), arguments)
            }
        };
        Some((self.b.call(&self.cx.unit, open, arguments).remove(0), known.map(|(generator, _)| generator)))
    }

    /// Gives the status, and then the element.
    fn pull(&mut self, element: &Type, cursor: Value, known: Option<Generator>) -> (Value, Vec<Value>) {
        let cursor = self.b.atom(cursor);
        if self.cx.trace {
            self.trace_pull(element, &cursor);
        }
        let mut results = match known {
            Some(generator) => self.b.call(&self.cx.unit, generator.resume, vec![cursor]),
            None => self.cx.advance_cursor(&mut self.b, element, cursor),
        };
        (results.remove(0), results)
    }

    pub fn next(&mut self, element: &Type, cursor: Value, option: &Type) -> Vec<Value> {
        let (status, values) = self.pull(element, cursor, None);
        self.cx.aggregate(option).inject(status, YIELDED as usize, values)
    }

    pub fn for_each(&mut self, item: LocalId, stream: &Expr, body: &Expr) -> Option<()> {
        let (cursor, known) = self.open(stream)?;
        let element = stream.ty.element()?;
        let cursor = self.b.bind("", cursor);
        if let Some(machine) = &mut self.machine {
            machine.loop_cursors.push((item, Type::Cursor(Rc::new(element.clone())), cursor));
        }
        let known = known.filter(|generator| !generator.splices);

        let [header, each, after] = [(); 3].map(|()| self.b.block());
        self.b.goto(header);
        self.b.enter(header);
        let (status, values) = self.pull(element, cursor.get(), known);
        self.b.branch(status, each, after);
        self.b.enter(each);
        let item = self.local(item);
        self.b.assign(&item, values);
        if self.cx.family(element).facts.has_cleanups {
            let close = known.map_or_else(|| self.cx.close_function(element), |generator| generator.close);
            self.guarded(body, &Target::jump(header), Cleanup::Close(close, cursor));
        } else {
            self.flow(body, &Target::jump(header));
        }
        self.b.enter(after);
        Some(())
    }
}
