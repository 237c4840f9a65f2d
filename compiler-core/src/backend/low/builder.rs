//! Appends statements and blocks to a function.

use wasm_encoder::Instruction as I;

use super::{Action, Block, BlockId, End, EndKind, FuncId, Function, GlobalId, Instr, Slot, Step, TypeId, Unit};
use super::{Value, Var, test};
use crate::source::Span;

/// V8 takes 65,520.
const MAX_TABLE: i64 = 50_000;

pub struct Builder {
    pub function: Function,
    /// For the blocks entered from now on.
    pub handler: Option<BlockId>,
    /// For the statements added from now on.
    pub span: Span,
    /// The block being filled; none after a jump.
    open: Option<BlockId>,
    reached: Vec<bool>,
    /// Counts statements, so that [`Builder::keep`] can tell what has changed since a mark.
    clock: usize,
    last_effect: usize,
    last_set: Vec<usize>,
}

/// A place between two statements.
#[derive(Clone, Copy)]
pub struct Mark {
    block: BlockId,
    step: usize,
    clock: usize,
}

impl Builder {
    /// Starts a new entry block. Any blocks that the function has stay.
    pub fn new(function: Function) -> Self {
        let mut builder = Self::edit(function);
        builder.start();
        builder
    }

    /// Has no open block at first.
    pub fn edit(function: Function) -> Self {
        let (span, reached) = (function.span, vec![true; function.blocks.len()]);
        Self { function, handler: None, span, open: None, reached, clock: 0, last_effect: 0, last_set: Vec::new() }
    }

    /// A function of the back end's own.
    pub fn helper(name: &str, results: &[Slot]) -> Self {
        Self::new(Function::new(name, Span::GENERATED, results))
    }

    pub fn start(&mut self) {
        self.function.entry = self.block();
        self.enter(self.function.entry);
    }

    pub fn var(&mut self, name: &str, slot: Slot) -> Var {
        self.function.add_var((!name.is_empty()).then(|| name.into()), slot)
    }

    pub fn temporaries(&mut self, slots: &[Slot]) -> Vec<Var> {
        slots.iter().map(|&slot| self.function.add_var(None, slot)).collect()
    }

    pub fn parameter(&mut self, name: &str, slot: Slot) -> Var {
        let var = self.var(name, slot);
        self.function.parameters.push(var);
        var
    }

    pub fn parameters(&mut self, slots: &[Slot]) -> Vec<Value> {
        slots.iter().map(|&slot| self.parameter("", slot).get()).collect()
    }

    pub fn block(&mut self) -> BlockId {
        self.reached.push(false);
        self.function.add_block(Block::default())
    }

    pub fn enter(&mut self, block: BlockId) {
        self.function.blocks[block].handler = self.handler;
        self.open = Some(block);
    }

    pub fn enter_if_reached(&mut self, block: BlockId) -> Option<()> {
        self.reached[block].then(|| self.enter(block))
    }

    /// Continues a finished block, and gives back the end that it had.
    pub fn reopen(&mut self, block: BlockId) -> End {
        self.open = Some(block);
        self.handler = self.function.blocks[block].handler;
        let end = std::mem::take(&mut self.function.blocks[block].end);
        self.span = end.span;
        end
    }

    /// Fills another block, and then goes on where it was.
    pub fn aside(&mut self, fill: impl FnOnce(&mut Self)) -> BlockId {
        let (open, block) = (self.open, self.block());
        self.enter(block);
        fill(self);
        self.open = open;
        block
    }

    /// Goes on in a fresh block with this handler.
    pub fn protect(&mut self, handler: Option<BlockId>) {
        let next = self.block();
        self.goto(next);
        self.handler = handler;
        self.enter(next);
    }

    pub fn mark_rare(&mut self) {
        let block = self.current();
        self.function.blocks[block].is_rare = true;
    }

    fn current(&self) -> BlockId {
        self.open.expect("code is added only where it can be reached")
    }

    pub fn step(&mut self, action: Action, operands: Vec<Value>, results: Vec<Var>) {
        self.clock += 1;
        if !matches!(action, Action::Set) {
            self.last_effect = self.clock;
        }
        self.last_set.resize(self.function.names.len(), 0);
        results.iter().for_each(|var| self.last_set[var.index()] = self.clock);
        let (block, span) = (self.current(), self.span);
        self.function.blocks[block].steps.push(Step { action, operands, results, span });
    }

    pub fn set(&mut self, var: Var, value: impl Into<Value>) {
        self.step(Action::Set, vec![value.into()], vec![var]);
    }

    /// A new variable that starts with this value.
    pub fn bind(&mut self, name: &str, value: impl Into<Value>) -> Var {
        let value = value.into();
        let var = self.var(name, value.slot);
        self.set(var, value);
        var
    }

    /// The same value, in a form that is cheap and safe to use more than once.
    pub fn atom(&mut self, value: Value) -> Value {
        if value.is_atom() { value } else { self.bind("", value).get() }
    }

    /// Sets all the variables as if at once.
    pub fn assign(&mut self, vars: &[Var], mut values: Vec<Value>) {
        for (position, value) in values.iter_mut().enumerate().take(vars.len()).skip(1) {
            if value.any(&mut |part| part.as_var().is_some_and(|var| vars[..position].contains(&var))) {
                *value = self.bind("", value.clone()).get();
            }
        }
        vars.iter().zip(values).for_each(|(&var, value)| self.set(var, value));
    }

    pub fn run(&mut self, instr: Instr, operands: Vec<Value>) {
        self.step(Action::Do(instr), operands, Vec::new());
    }

    pub fn set_global(&mut self, global: GlobalId, value: impl Into<Value>) {
        self.run(Instr::SetGlobal(global), vec![value.into()]);
    }

    pub fn set_field(&mut self, object: impl Into<Value>, ty: TypeId, field: usize, value: impl Into<Value>) {
        self.run(Instr::SetField(ty, field), vec![object.into(), value.into()]);
    }

    pub fn call(&mut self, unit: &Unit, callee: FuncId, arguments: Vec<Value>) -> Vec<Value> {
        let results = self.temporaries(&unit.functions[callee].results);
        let values = Value::all(&results);
        self.step(Action::Call(callee), arguments, results);
        values
    }

    pub fn mark(&self) -> Mark {
        let block = self.current();
        Mark { block, step: self.function.blocks[block].steps.len(), clock: self.clock }
    }

    /// Makes a tree stand for the value that it had at the mark. Later marks must be kept first.
    pub fn keep(&mut self, value: &mut Value, mark: Mark) {
        let mut has_changed = |part: &Value| match part.instr {
            Instr::Var(var) => self.last_set.get(var.index()).is_some_and(|&set| set > mark.clock),
            Instr::Global(_) | Instr::Field(..) | Instr::Element(_) | Instr::Memory(_) => self.last_effect > mark.clock,
            _ => false,
        };
        if self.clock > mark.clock && value.any(&mut has_changed) {
            let var = self.var("", value.slot);
            let step = Step::set(var, std::mem::replace(value, var.get()), self.span);
            self.function.blocks[mark.block].steps.insert(mark.step, step);
        }
    }

    pub fn end(&mut self, kind: EndKind, operands: Vec<Value>, targets: Vec<BlockId>) {
        if let EndKind::Suspend(_) = kind {
            self.clock += 1;
            self.last_effect = self.clock;
        }
        targets.iter().for_each(|&target| self.reached[target] = true);
        let (block, span) = (self.current(), self.span);
        self.function.blocks[block].end = End { kind, operands, targets, span };
        self.open = None;
    }

    /// Does nothing if the block has already ended.
    pub fn goto(&mut self, target: BlockId) {
        if self.open.is_some() {
            self.end(EndKind::Goto, Vec::new(), vec![target]);
        }
    }

    pub fn branch(&mut self, mut condition: Value, yes: BlockId, no: BlockId) {
        match condition.instr {
            Instr::I32(known) => self.goto(if known != 0 { yes } else { no }),
            Instr::Pure(I::I32Eqz) => self.branch(condition.operands.remove(0), no, yes),
            _ => self.end(EndKind::Branch, vec![condition], vec![yes, no]),
        }
    }

    pub fn ret(&mut self, values: Vec<Value>) {
        self.end(EndKind::Return, values, Vec::new());
    }

    pub fn tail_call(&mut self, callee: FuncId, arguments: Vec<Value>) {
        self.end(EndKind::TailCall(callee), arguments, Vec::new());
    }

    pub fn throw(&mut self) {
        self.end(EndKind::Throw, Vec::new(), Vec::new());
    }

    pub fn unreachable(&mut self) {
        self.end(EndKind::Unreachable, Vec::new(), Vec::new());
    }

    pub fn when(&mut self, condition: Value, then: impl FnOnce(&mut Self)) {
        let (yes, after) = (self.block(), self.block());
        self.branch(condition, yes, after);
        self.enter(yes);
        then(self);
        self.goto(after);
        self.enter(after);
    }

    pub fn repeat_while(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        let header = self.block();
        self.goto(header);
        self.enter(header);
        self.when(condition, |b| {
            body(b);
            b.goto(header);
        });
    }

    pub fn count_to(&mut self, count: impl Into<Value>, body: impl FnOnce(&mut Self, Var)) {
        let index = self.bind("i", 0);
        self.repeat_while(test(&I::I32LtU, index, count), |b| {
            body(b, index);
            b.set(index, index.get() + 1);
        });
    }

    /// Jumps to the target that `on` numbers, or else to the last.
    pub fn table(&mut self, on: Value, mut targets: Vec<BlockId>) {
        if targets.len() as i64 <= MAX_TABLE {
            return self.end(EndKind::Table, vec![on], targets);
        }
        let otherwise = targets.remove(targets.len() - 1);
        self.switch(on, (0..).zip(targets).collect(), otherwise);
    }

    /// Where a value is listed twice, the first case wins.
    pub fn switch(&mut self, on: Value, mut cases: Vec<(i32, BlockId)>, otherwise: BlockId) {
        cases.sort_by_key(|&(value, _)| value);
        cases.dedup_by_key(|&mut (value, _)| value);
        let on = if cases.len() > 1 { self.atom(on) } else { on };
        self.search(on, &cases, otherwise);
    }

    /// Uses a table for each dense range of cases, and binary search to find the range.
    fn search(&mut self, on: Value, cases: &[(i32, BlockId)], otherwise: BlockId) {
        let (low, high) = match *cases {
            [] => return self.goto(otherwise),
            [(value, target)] => return self.branch(test(&I::I32Eq, on, value), target, otherwise),
            [(value, target), last] => {
                let rest = self.aside(|b| b.search(on.clone(), &[last], otherwise));
                return self.branch(test(&I::I32Eq, on, value), target, rest);
            }
            [(low, _), .., (high, _)] => (if (0..4).contains(&low) { 0 } else { low }, high),
        };
        let size = i64::from(high) - i64::from(low) + 1;
        if size <= MAX_TABLE.min(8 * cases.len() as i64) {
            let mut targets = vec![otherwise; size as usize + 1];
            cases.iter().for_each(|&(value, target)| targets[(value - low) as usize] = target);
            return self.end(EndKind::Table, vec![if low == 0 { on } else { on - low }], targets);
        }
        let (lower, upper) = cases.split_at(cases.len() / 2);
        let [below, above] = [lower, upper].map(|half| self.aside(|b| b.search(on.clone(), half, otherwise)));
        self.branch(test(&I::I32LtS, on, upper[0].0), below, above);
    }
}
