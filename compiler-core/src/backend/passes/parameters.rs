//! Passes a list of arguments that is too long for engines in one struct.

use crate::backend::low::{Action, Builder, Instr, Slot, TypeId, Unit, Value};

/// Engines take 1,000, and later passes add a few.
const MAX_PARAMETERS: usize = 900;

pub fn pack_long_lists(unit: &mut Unit) {
    let packs: Vec<_> = (0..unit.functions.len()).map(|id| unpack_on_entry(unit, id)).collect();
    let pack = |callee: usize, operands: &mut Vec<Value>| {
        if let Some(ty) = packs[callee] {
            *operands = vec![Value::make(Instr::New, ty, std::mem::take(operands))];
        }
    };
    for block in unit.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        for step in &mut block.steps {
            if let Action::Call(callee) = step.action {
                pack(callee, &mut step.operands);
            }
        }
        if let Some(callee) = block.tail_callee() {
            pack(callee, &mut block.end.operands);
        }
    }
}

fn unpack_on_entry(unit: &mut Unit, id: usize) -> Option<TypeId> {
    if unit.functions[id].parameters.len() <= MAX_PARAMETERS {
        return None;
    }
    let mut function = unit.take(id);
    let (parameters, body) = (std::mem::take(&mut function.parameters), function.entry);
    let ty = unit.add_struct("arguments", None, parameters.iter().map(|var| ("".into(), var.slot)).collect());
    unit.types[ty].span = function.span;
    let mut b = Builder::new(function);
    let arguments = b.parameter("arguments", Slot::of(ty));
    parameters.iter().enumerate().for_each(|(field, &var)| b.set(var, unit.field(arguments, ty, field)));
    b.goto(body);
    unit.functions[id] = b.function;
    Some(ty)
}
