//! The bytes of one function.

use std::rc::Rc;

use wasm_encoder::{BlockType, BranchHint, Catch, HeapType, Instruction as I};

use super::body::{self, Code};
use super::{Encoder, locals, names, structure};
use crate::backend::TooLarge;
use crate::backend::low::{Function, Instr, Slot};
use crate::backend::passes::{make_reducible, room, simplify};
use crate::source::Span;

const MAX_LOCALS: usize = 50_000;
const MAX_BYTES: usize = 7_654_321;
/// The module's only tag.
const EXCEPTION: u32 = 0;

pub struct Encoded {
    pub code: wasm_encoder::Function,
    pub local_names: wasm_encoder::NameMap,
    /// Offsets within the code.
    pub spans: Vec<(usize, Span)>,
    pub hints: Vec<BranchHint>,
}

/// What an instruction may need to know about its function.
struct Owner<'a> {
    name: &'a Rc<str>,
    span: Span,
    frame_size: i32,
}

impl Encoder<'_> {
    pub(super) fn function(&mut self, function: &mut Function) -> Result<Encoded, TooLarge> {
        simplify(function);
        let placements = structure::place(function).unwrap_or_else(|| {
            make_reducible(function);
            structure::place(function).expect("every loop has one entrance now")
        });
        let body = body::write(function, &placements);
        let locals = locals::assign(function, &body);
        let owner = Owner {
            name: &function.name,
            span: function.span,
            frame_size: room::frame_size(locals.declared.len() + body.widest),
        };

        let parameters = function.parameters.len() + usize::from(function.room.is_some());
        let types: Vec<_> = locals.declared[parameters..].iter().map(|&(_, slot)| self.types.value(slot)).collect();
        let mut code = wasm_encoder::Function::new_with_locals_types(types);
        let mut spans = vec![(0, self.user_span(function, function.span))];
        let (mut last_span, mut hints) = (function.span, Vec::new());
        for (instruction, span) in body.code {
            let instruction = match instruction {
                Code::Hint(is_likely) => {
                    hints.push(BranchHint {
                        branch_func_offset: code.byte_len() as u32,
                        branch_hint_value: is_likely.into(),
                    });
                    continue;
                }
                Code::Get(var) => I::LocalGet(locals.of_var[var.index()]),
                Code::Set(var) => I::LocalSet(locals.of_var[var.index()]),
                Code::Tee(var) => I::LocalTee(locals.of_var[var.index()]),
                Code::Instr(instr, slot, operands) => self.instruction(instr, slot, operands, &owner, span),
                Code::Call(callee) => I::Call(self.function_indices[callee]),
                Code::TailCall(callee) => I::ReturnCall(self.function_indices[callee]),
                Code::Throw => I::Throw(EXCEPTION),
                Code::Plain(instruction) => instruction.clone(),
                Code::Try(label) => I::TryTable(BlockType::Empty, vec![Catch::One { tag: EXCEPTION, label }].into()),
                Code::Br(label) => I::Br(label),
                Code::BrIf(label) => I::BrIf(label),
                Code::BrTable(mut labels) => {
                    let default = labels.pop().expect("a table has a default");
                    I::BrTable(labels.into(), default)
                }
                Code::Else => I::Else,
                Code::End => I::End,
            };
            self.uses_exceptions |= matches!(instruction, I::Throw(_) | I::TryTable(..));
            if std::mem::replace(&mut last_span, span) != span {
                spans.push((code.byte_len(), self.user_span(function, span)));
            }
            code.instruction(&instruction);
        }
        spans.push((code.byte_len(), Span::GENERATED));
        spans.dedup_by_key(|&mut (_, span)| span);
        code.instruction(&I::End);

        if locals.declared.len() > MAX_LOCALS || code.byte_len() > MAX_BYTES {
            return Err(TooLarge::function(function));
        }
        let named = (0..).zip(&locals.declared).filter_map(|(index, (name, _))| Some((index, &**name.as_ref()?)));
        Ok(Encoded { code, local_names: names::distinct(named), spans, hints })
    }

    fn user_span(&self, function: &Function, span: Span) -> Span {
        let mut frames = self.program.inlinings.frames(&function.name, span);
        frames.find_map(|(_, span)| span.is_user().then_some(span)).unwrap_or(Span::GENERATED)
    }

    fn instruction(&mut self, instr: Instr, slot: Slot, operands: usize, owner: &Owner, span: Span) -> I<'static> {
        let types = &mut self.types;
        match instr {
            Instr::Var(_) => unreachable!("variables have their own code"),
            Instr::I32(value) => I::I32Const(value),
            Instr::I64(value) => I::I64Const(value),
            Instr::F32(value) => I::F32Const(value.into()),
            Instr::F64(value) => I::F64Const(value.into()),
            Instr::Null => I::RefNull(types.heap(slot)),
            Instr::Pure(instruction) | Instr::Memory(instruction) => instruction.clone(),
            Instr::Select if matches!(slot, Slot::Any | Slot::Ref(_)) => I::TypedSelect(types.value(slot)),
            Instr::Select => I::Select,
            Instr::Global(global) => I::GlobalGet(self.globals.index(global)),
            Instr::SetGlobal(global) => I::GlobalSet(self.globals.index(global)),
            Instr::New(ty) => I::StructNew(types.index(ty)),
            Instr::NewBlank(ty) => I::StructNewDefault(types.index(ty)),
            Instr::Field(ty, field) if types.is_packed(ty, field) => {
                I::StructGetU { struct_type_index: types.index(ty), field_index: field as u32 }
            }
            Instr::Field(ty, field) => I::StructGet { struct_type_index: types.index(ty), field_index: field as u32 },
            Instr::SetField(ty, field) => {
                types.note_write(ty, field);
                I::StructSet { struct_type_index: types.index(ty), field_index: field as u32 }
            }
            Instr::NewArray(ty) => I::ArrayNewDefault(types.index(ty)),
            Instr::ArrayOf(ty) => I::ArrayNewFixed { array_type_index: types.index(ty), array_size: operands as u32 },
            Instr::Element(ty) if types.is_packed(ty, 0) => I::ArrayGetU(types.index(ty)),
            Instr::Element(ty) => I::ArrayGet(types.index(ty)),
            Instr::SetElement(ty) => I::ArraySet(types.index(ty)),
            Instr::CopyElements(ty) => {
                I::ArrayCopy { array_type_index_dst: types.index(ty), array_type_index_src: types.index(ty) }
            }
            Instr::Is(ty) => I::RefTestNonNull(HeapType::Concrete(types.index(ty))),
            Instr::Cast(ty) => I::RefCastNullable(HeapType::Concrete(types.index(ty))),
            Instr::Site => I::I32Const(self.sites.naming(owner.name, span, owner.span) as i32),
            Instr::FrameSize => I::I32Const(owner.frame_size),
            Instr::ShadowEntry => I::I32Const(room::shadow_entry(self.sites.of(owner.name, span), owner.frame_size)),
        }
    }
}

impl TooLarge {
    pub(in crate::backend) fn function(function: &Function) -> Self {
        let message = format!("`{}` is too large for one WebAssembly function", function.name);
        Self { span: function.span, message }
    }
}
