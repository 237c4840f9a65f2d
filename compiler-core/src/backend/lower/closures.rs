//! A closure is a struct of a small number and the bound arguments. Applying one switches on the number, so that
//! every call is direct: engines can inline it, and the call graph is exact.

use std::rc::Rc;

use super::Context;
use crate::backend::low::{Builder, FuncId, Instr, Slot, TypeId, Value};
use crate::ir::{self, Signature, Type};

const TARGET: usize = 0;

/// The closures of one signature.
pub struct Closures {
    pub base: TypeId,
    /// Filled on demand, since what a closure binds can have its own type.
    dispatch: std::cell::OnceCell<Dispatch>,
}

struct Dispatch {
    targets: Vec<(ir::FuncId, TypeId)>,
    numbers: rustc_hash::FxHashMap<(ir::FuncId, usize), usize>,
    apply: FuncId,
}

impl Context<'_> {
    pub fn closures(&mut self, signature: &Rc<Signature>) -> Rc<Closures> {
        let closures = self.closures.entry(signature.clone()).or_insert_with(|| {
            let base = self.unit.add_struct("closure", None, vec![("target".into(), Slot::I32)]);
            Rc::new(Closures { base, dispatch: Default::default() })
        });
        closures.clone()
    }

    pub fn make_closure(&mut self, ty: &Type, function: ir::FuncId, bound: usize, mut values: Vec<Value>) -> Value {
        let Type::Func(signature) = ty else { unreachable!("a closure has a function type") };
        let closures = self.closures(signature);
        let dispatch = closures.dispatch.get_or_init(|| self.dispatch(signature, closures.base));
        let number = dispatch.numbers[&(function, bound)];
        values.insert(TARGET, (number as i32).into());
        Value::make(Instr::New, dispatch.targets[number].1, values)
    }

    pub fn apply_closure(&mut self, b: &mut Builder, ty: &Type, mut operands: Vec<Value>) -> Option<Vec<Value>> {
        let Type::Func(signature) = ty else { unreachable!("only closures are applied") };
        let closures = self.closures(signature);
        let dispatch = closures.dispatch.get_or_init(|| self.dispatch(signature, closures.base));
        let [(function, bound)] = dispatch.targets[..] else {
            return Some(b.call(&self.unit, dispatch.apply, operands));
        };
        let mut arguments = self.unpack(b, operands.remove(0), bound);
        arguments.append(&mut operands);
        self.call(b, function, arguments)
    }

    /// The fields after the number, of a closure or a stream that is known to have this type.
    pub fn unpack(&self, b: &mut Builder, object: Value, ty: TypeId) -> Vec<Value> {
        let object = b.atom(object.cast(ty));
        (1..self.unit.types[ty].fields.len()).map(|field| self.unit.field(object.clone(), ty, field)).collect()
    }

    /// A struct that adds a function's first parameters to `base`.
    pub fn arguments_type(&mut self, function: ir::FuncId, count: usize, base: TypeId, suffix: &str) -> TypeId {
        let function = self.program.function(function);
        let fields = function.locals[..count].iter().flat_map(|local| self.fields(&local.name, &local.ty)).collect();
        let ty = self.unit.add_struct(&format!("{}{suffix}", function.name), Some(base), fields);
        self.unit.types[ty].span = function.span;
        ty
    }

    fn dispatch(&mut self, signature: &Rc<Signature>, base: TypeId) -> Dispatch {
        let bindings = self.survey.closures.remove(signature).unwrap_or_default();
        let targets: Vec<_> = bindings
            .iter()
            .map(|&(function, bound)| (function, self.arguments_type(function, bound, base, ".closure")))
            .collect();

        let mut b = Builder::helper("apply", &self.slots(&signature.result));
        let closure = b.parameter("closure", Slot::of(base));
        let arguments = b.parameters(&signature.parameters.iter().flat_map(|ty| self.slots(ty)).collect::<Vec<_>>());
        let mut cases = Vec::new();
        for (number, &(function, ty)) in (0..).zip(&targets) {
            let case = b.aside(|b| {
                let bound = self.unpack(b, closure.get(), ty);
                self.finish_with(b, function, [bound, arguments.clone()].concat());
            });
            cases.push((number, case));
        }
        let last = cases.pop().map_or_else(|| b.aside(Builder::unreachable), |(_, case)| case);
        b.switch(self.unit.field(closure, base, TARGET), cases, last);
        let apply = self.unit.add_function(b.function);
        Dispatch { targets, numbers: bindings.into_iter().zip(0..).collect(), apply }
    }
}
