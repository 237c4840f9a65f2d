//! Writes a flow graph as structured stack code, with variables not yet assigned to locals.

use std::mem::discriminant;

use wasm_encoder::Instruction as I;

use super::structure::Placement;
use crate::backend::low::{Action, Block, BlockId, EndKind, FuncId, Function, Instr, Slot, Step, Value, Var};
use crate::source::Span;

pub enum Code {
    Get(Var),
    Set(Var),
    Tee(Var),
    /// With the type of its result and the number of its operands.
    Instr(Instr, Slot, usize),
    Call(FuncId),
    TailCall(FuncId),
    Throw,
    Plain(&'static I<'static>),
    Try(u32),
    Br(u32),
    BrIf(u32),
    BrTable(Vec<u32>),
    Else,
    End,
    /// Says whether the branch that comes next is likely to be taken. It is not an instruction.
    Hint(bool),
}

pub struct Body {
    pub code: Vec<(Code, Span)>,
    /// The most operands of any one statement.
    pub widest: usize,
    /// Where each block's own statements start and end in `code`.
    pub extents: Vec<(usize, usize)>,
}

/// An explicit stack, since graphs can be deeper than ours.
enum Task {
    Tree(BlockId),
    Jump(BlockId),
    Else,
    End,
}

/// What a `br` to an open construct leads to.
#[derive(Clone, Copy)]
enum Label {
    Follower(BlockId),
    Loop(BlockId),
    None,
}

struct Writer<'a> {
    function: &'a Function,
    placements: &'a [Placement],
    reads: Vec<u32>,
    body: Body,
    tasks: Vec<Task>,
    labels: Vec<Label>,
    /// For each block, the position in `labels` that a jump to it goes to now.
    targets: Vec<usize>,
}

pub fn write(function: &Function, placements: &[Placement]) -> Body {
    let mut reads = vec![0; function.names.len()];
    for operand in function.blocks.iter().flat_map(Block::operands) {
        operand.for_each_var(&mut |var| reads[var.index()] += 1);
    }
    let body = Body { code: Vec::new(), widest: 0, extents: vec![(0, 0); placements.len()] };
    let targets = vec![0; placements.len()];
    let tasks = vec![Task::Tree(function.entry)];
    let mut writer = Writer { function, placements, reads, body, tasks, labels: Vec::new(), targets };
    while let Some(task) = writer.tasks.pop() {
        match task {
            Task::Tree(block) => writer.tree(block),
            Task::Jump(block) => writer.push(Code::Br(writer.depth(block)), Span::GENERATED),
            Task::Else => writer.close(Code::Else),
            Task::End => {
                writer.close(Code::End);
                writer.labels.pop();
            }
        }
    }
    match writer.body.code.last() {
        Some((Code::End, _)) if !function.results.is_empty() => writer.plain(&I::Unreachable, Span::GENERATED),
        Some((Code::Plain(I::Return), _)) => drop(writer.body.code.pop()),
        _ => {}
    }
    writer.body
}

const EMPTY: wasm_encoder::BlockType = wasm_encoder::BlockType::Empty;

impl Writer<'_> {
    fn push(&mut self, code: Code, span: Span) {
        self.body.code.push((code, span));
    }

    fn plain(&mut self, instruction: &'static I<'static>, span: Span) {
        self.push(Code::Plain(instruction), span);
    }

    fn depth(&self, block: BlockId) -> u32 {
        (self.labels.len() - 1 - self.targets[block]) as u32
    }

    /// Opens a construct, and schedules its end and what follows that.
    fn open(&mut self, instruction: &'static I<'static>, label: Label, span: Span) {
        self.plain(instruction, span);
        if let Label::Follower(block) | Label::Loop(block) = label {
            self.targets[block] = self.labels.len();
        }
        if let Label::Follower(block) = label {
            self.tasks.push(Task::Tree(block));
        }
        self.labels.push(label);
        self.tasks.push(Task::End);
    }

    /// A jump to the very next instruction is left out.
    fn close(&mut self, code: Code) {
        if let (Some((Code::Br(0), _)), Some(Label::Follower(_))) = (self.body.code.last(), self.labels.last()) {
            self.body.code.pop();
        }
        self.push(code, Span::GENERATED);
    }

    fn tree(&mut self, id: BlockId) {
        let (placement, block) = (&self.placements[id], &self.function.blocks[id]);
        for &follower in placement.after_loop.iter().rev() {
            self.open(&I::Block(EMPTY), Label::Follower(follower), Span::GENERATED);
        }
        if placement.is_loop {
            self.open(&I::Loop(EMPTY), Label::Loop(id), block.end.span);
        }
        // The `if` of a branch can itself be the construct that the first follower comes after.
        let join = placement.followers.first().copied().filter(|&first| {
            block.end.kind == EndKind::Branch
                && block.handler.is_none()
                && block.end.targets.iter().all(|&target| target == first || self.placements[target].in_place)
        });
        for &follower in placement.followers[usize::from(join.is_some())..].iter().rev() {
            self.open(&I::Block(EMPTY), Label::Follower(follower), Span::GENERATED);
        }

        let start = self.body.code.len();
        if let Some(handler) = block.handler {
            self.push(Code::Try(self.depth(handler)), Span::GENERATED);
        }
        block.steps.iter().for_each(|step| self.step(step));
        if block.handler.is_some() {
            self.push(Code::End, Span::GENERATED);
        }
        self.operands(&block.end.operands, block.end.span);
        self.body.extents[id] = (start, self.body.code.len());
        self.end(id, join);
    }

    fn end(&mut self, id: BlockId, join: Option<BlockId>) {
        let end = &self.function.blocks[id].end;
        match end.kind {
            EndKind::Unreachable => self.plain(&I::Unreachable, end.span),
            EndKind::Return => self.plain(&I::Return, end.span),
            EndKind::TailCall(callee) => self.push(Code::TailCall(callee), end.span),
            EndKind::Throw => self.push(Code::Throw, end.span),
            EndKind::Goto => self.jump(id, end.targets[0]),
            EndKind::Table => {
                self.push(Code::BrTable(end.targets.iter().map(|&target| self.depth(target)).collect()), end.span);
            }
            EndKind::Branch => self.branch(id, join),
            EndKind::Suspend(_) => unreachable!("generators are state machines by now"),
        }
    }

    fn is_in_place(&self, from: BlockId, to: BlockId) -> bool {
        to > from && self.placements[to].in_place
    }

    fn jump(&mut self, from: BlockId, to: BlockId) {
        self.tasks.push(if self.is_in_place(from, to) { Task::Tree(to) } else { Task::Jump(to) });
    }

    fn branch(&mut self, id: BlockId, join: Option<BlockId>) {
        let end = &self.function.blocks[id].end;
        let (mut first, mut second) = (end.targets[0], end.targets[1]);
        // A plain jump goes first, or else the smaller arm, so that nesting stays shallow.
        let weight = |to: BlockId| if self.is_in_place(id, to) { self.placements[to].size } else { 0 };
        if join.map_or(weight(first) > weight(second), |join| first == join) {
            (first, second) = (second, first);
            self.negate(end.span);
        }
        let [first_is_rare, second_is_rare] = [first, second].map(|to| {
            let block = &self.function.blocks[to];
            block.is_rare || matches!(block.end.kind, EndKind::Unreachable | EndKind::Throw)
        });
        if first_is_rare != second_is_rare {
            self.push(Code::Hint(second_is_rare), end.span);
        }
        if let Some(join) = join {
            self.open(&I::If(EMPTY), Label::Follower(join), end.span);
            if second != join {
                self.jump(id, second);
                self.tasks.push(Task::Else);
            }
            self.jump(id, first);
        } else if self.is_in_place(id, first) {
            self.jump(id, second);
            self.open(&I::If(EMPTY), Label::None, end.span);
            self.jump(id, first);
        } else {
            self.push(Code::BrIf(self.depth(first)), end.span);
            self.jump(id, second);
        }
    }

    /// Turns the condition on the stack into its opposite.
    fn negate(&mut self, span: Span) {
        const OPPOSITES: [[&I; 2]; 8] = [
            [&I::I32Eq, &I::I32Ne],
            [&I::I32LtS, &I::I32GeS],
            [&I::I32GtS, &I::I32LeS],
            [&I::I32LtU, &I::I32GeU],
            [&I::I32GtU, &I::I32LeU],
            [&I::I64Eq, &I::I64Ne],
            [&I::I64LtS, &I::I64GeS],
            [&I::I64GtS, &I::I64LeS],
        ];
        if let Some((Code::Instr(Instr::Pure(test), ..), _)) = self.body.code.last_mut()
            && let Some(at) =
                OPPOSITES.as_flattened().iter().position(|known| discriminant(*known) == discriminant(*test))
        {
            *test = OPPOSITES.as_flattened()[at ^ 1];
        } else {
            self.plain(&I::I32Eqz, span);
        }
    }

    fn step(&mut self, step: &Step) {
        self.operands(&step.operands, step.span);
        match step.action {
            Action::Set => {}
            Action::Do(instr) => self.push(Code::Instr(instr, Slot::I32, step.operands.len()), step.span),
            Action::Call(callee) => self.push(Code::Call(callee), step.span),
        }
        for &var in step.results.iter().rev() {
            self.push(if self.reads[var.index()] == 0 { Code::Plain(&I::Drop) } else { Code::Set(var) }, step.span);
        }
    }

    fn operands(&mut self, operands: &[Value], span: Span) {
        self.body.widest = self.body.widest.max(operands.len());
        operands.iter().for_each(|operand| self.value(operand, span));
    }

    fn value(&mut self, value: &Value, outer: Span) {
        let span = if value.span == Span::GENERATED { outer } else { value.span };
        let Instr::Var(var) = value.instr else {
            self.operands(&value.operands, span);
            return self.push(Code::Instr(value.instr, value.slot, value.operands.len()), span);
        };
        // A value that has just been stored can stay on the stack instead.
        match self.body.code.last_mut() {
            Some((Code::Set(set), _)) if *set == var && self.reads[var.index()] == 1 => drop(self.body.code.pop()),
            Some((code, _)) if matches!(*code, Code::Set(set) if set == var) => *code = Code::Tee(var),
            _ => self.push(Code::Get(var), span),
        }
    }
}
