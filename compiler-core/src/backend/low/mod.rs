//! The low IR: flow graphs over Wasm's own values, in which every call is direct.
//!
//! Statements do things, and their operands are trees without effects. So a function can be cut between any two
//! statements, which is how both state machines and heap frames are made.

mod builder;
mod value;

use std::rc::Rc;

pub use builder::Builder;
pub use value::{Instr, Value, binary, test, unary};

use crate::source::Span;

pub type TypeId = usize;
pub type GlobalId = usize;
pub type FuncId = usize;
pub type BlockId = usize;

/// The type of one Wasm value. The narrow ones are `i32` outside structs and arrays, and references may be null.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    I8,
    I16,
    I32,
    I64,
    F32,
    F64,
    Any,
    Ref(u32),
}

impl Slot {
    pub fn of(ty: TypeId) -> Self {
        Self::Ref(ty as u32)
    }

    pub fn unpacked(self) -> Self {
        if matches!(self, Self::I8 | Self::I16) { Self::I32 } else { self }
    }
}

/// Everything that may go into the module. Only what the exports can reach does.
#[derive(Default)]
pub struct Unit {
    pub types: Vec<TypeDef>,
    pub globals: Vec<Global>,
    pub functions: Vec<Function>,
    pub exports: Vec<(&'static str, FuncId)>,
}

pub struct TypeDef {
    pub name: Rc<str>,
    pub span: Span,
    pub parent: Option<TypeId>,
    /// Inherited ones first. An array has one, for its elements.
    pub fields: Vec<Field>,
    pub is_array: bool,
}

pub type Field = (Rc<str>, Slot);

pub struct Global {
    pub name: Rc<str>,
    pub slot: Slot,
    pub initial: Initial,
}

pub enum Initial {
    Zero,
    I32(i32),
    /// A struct whose fields are all zero.
    Blank(TypeId),
    Text(TypeId, Rc<[u16]>),
}

#[derive(Clone)]
pub struct Function {
    /// As stack traces show it.
    pub name: Rc<str>,
    /// Tells apart the functions made from one source function, such as `.resume`.
    pub suffix: String,
    pub span: Span,
    pub parameters: Vec<Var>,
    /// A last, hidden parameter. See `passes::room`.
    pub room: Option<Var>,
    pub results: Vec<Slot>,
    /// The name of each variable, if it has one.
    pub names: Vec<Option<Rc<str>>>,
    /// An import has none.
    pub blocks: Vec<Block>,
    pub entry: BlockId,
    /// Whether an exception can start here, as opposed to passing through.
    pub raises: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Var {
    number: u32,
    pub slot: Slot,
}

impl Var {
    pub fn index(self) -> usize {
        self.number as usize
    }
}

#[derive(Clone, Default)]
pub struct Block {
    pub steps: Vec<Step>,
    pub end: End,
    /// Where exceptions go. The exception itself is in a global.
    pub handler: Option<BlockId>,
    /// A hint for engines. Blocks that trap or throw are taken to be rare without it.
    pub is_rare: bool,
}

#[derive(Clone)]
pub struct Step {
    pub action: Action,
    pub operands: Vec<Value>,
    pub results: Vec<Var>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Action {
    /// Copies its operand to its result.
    Set,
    /// An instruction with an effect.
    Do(Instr),
    Call(FuncId),
}

#[derive(Clone)]
pub struct End {
    pub kind: EndKind,
    pub operands: Vec<Value>,
    pub targets: Vec<BlockId>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EndKind {
    Unreachable,
    Goto,
    /// To the first target if the operand is not zero.
    Branch,
    /// To the target that the operand numbers, or else the last.
    Table,
    Return,
    TailCall(FuncId),
    Throw,
    /// A numbered yield, until its generator becomes a state machine. The targets are the ways back in.
    Suspend(usize),
}

impl Default for End {
    fn default() -> Self {
        Self { kind: EndKind::Unreachable, operands: Vec::new(), targets: Vec::new(), span: Span::GENERATED }
    }
}

impl End {
    pub fn goto(target: BlockId, span: Span) -> Self {
        Self { kind: EndKind::Goto, operands: Vec::new(), targets: vec![target], span }
    }
}

impl Step {
    pub fn set(var: Var, value: Value, span: Span) -> Self {
        Self { action: Action::Set, operands: vec![value], results: vec![var], span }
    }

    pub fn callee(&self) -> Option<FuncId> {
        if let Action::Call(callee) = self.action { Some(callee) } else { None }
    }
}

impl Block {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> {
        self.end.targets.iter().copied().chain(self.handler)
    }

    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        self.end.targets.iter_mut().chain(&mut self.handler)
    }

    pub fn operands(&self) -> impl Iterator<Item = &Value> {
        self.steps.iter().flat_map(|step| &step.operands).chain(&self.end.operands)
    }

    pub fn callees(&self) -> impl Iterator<Item = FuncId> {
        self.steps.iter().filter_map(Step::callee)
    }

    pub fn tail_callee(&self) -> Option<FuncId> {
        if let EndKind::TailCall(callee) = self.end.kind { Some(callee) } else { None }
    }
}

impl Function {
    pub fn new(name: &str, span: Span, results: &[Slot]) -> Self {
        Self {
            name: name.into(),
            suffix: String::new(),
            span,
            parameters: Vec::new(),
            room: None,
            results: results.to_vec(),
            names: Vec::new(),
            blocks: Vec::new(),
            entry: 0,
            raises: false,
        }
    }

    pub fn add_var(&mut self, name: Option<Rc<str>>, slot: Slot) -> Var {
        self.names.push(name);
        Var { number: self.names.len() as u32 - 1, slot: slot.unpacked() }
    }

    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            block.successors().for_each(|successor| predecessors[successor].push(id));
        }
        predecessors
    }
}

impl Unit {
    /// `fields` are the struct's own, and follow its parent's.
    pub fn add_struct(&mut self, name: &str, parent: Option<TypeId>, fields: Vec<Field>) -> TypeId {
        let inherited = parent.map_or(&[][..], |parent| &self.types[parent].fields);
        let fields = inherited.iter().cloned().chain(fields).collect();
        self.types.push(TypeDef { name: name.into(), span: Span::GENERATED, parent, fields, is_array: false });
        self.types.len() - 1
    }

    pub fn add_global(&mut self, name: &str, slot: Slot, initial: Initial) -> GlobalId {
        self.globals.push(Global { name: name.into(), slot, initial });
        self.globals.len() - 1
    }

    pub fn add_function(&mut self, function: Function) -> FuncId {
        self.functions.push(function);
        self.functions.len() - 1
    }

    /// Reserves a function whose body comes later.
    pub fn declare(&mut self, results: &[Slot]) -> FuncId {
        self.add_function(Function::new("", Span::GENERATED, results))
    }

    /// Moves a function out, and leaves its declaration.
    pub fn take(&mut self, id: FuncId) -> Function {
        let declaration = Function::new("", Span::GENERATED, &self.functions[id].results);
        std::mem::replace(&mut self.functions[id], declaration)
    }

    pub fn global(&self, global: GlobalId) -> Value {
        Value::new(Instr::Global(global), Vec::new(), self.globals[global].slot)
    }

    pub fn field(&self, object: impl Into<Value>, ty: TypeId, field: usize) -> Value {
        Value::new(Instr::Field(ty, field), vec![object.into()], self.types[ty].fields[field].1)
    }

    pub fn element(&self, array: impl Into<Value>, ty: TypeId, index: impl Into<Value>) -> Value {
        Value::new(Instr::Element(ty), vec![array.into(), index.into()], self.types[ty].fields[0].1)
    }
}
