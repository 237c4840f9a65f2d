//! Arrays, one Wasm array for each slot of the element. A string is read like an array of `Char`.

use wasm_encoder::Instruction as I;

use super::layout::Columns;
use super::operations::singles;
use super::{Context, Lowerer};
use crate::backend::low::{Builder, Instr, TypeId, Value, test};
use crate::ir::{Expr, Type};

/// A longer list is stored element by element, which keeps few values live and stays within the limits of engines.
const MAX_LISTED: usize = 64;

fn element_type(array: &Type) -> &Type {
    array.element().unwrap_or(&Type::Char)
}

impl Context<'_> {
    /// Each column with its type. `array` must be an atom if more than one is used.
    fn each_column(&self, columns: &Columns, array: &Value) -> impl Iterator<Item = (TypeId, Value)> {
        columns.arrays.iter().enumerate().map(move |(position, &ty)| match columns.table {
            Some(table) => (ty, self.unit.field(array.clone(), table, position)),
            None => (ty, array.clone()),
        })
    }

    pub fn length(&mut self, ty: &Type, array: Value) -> Value {
        match self.columns(element_type(ty)).table {
            Some(table) => self.unit.field(array, table, 0).length(),
            None => array.length(),
        }
    }

    /// Unchecked, and on atoms.
    pub fn read_element(&mut self, ty: &Type, array: &Value, index: &Value) -> Vec<Value> {
        let (columns, width) = (self.columns(element_type(ty)), self.slots(element_type(ty)).len());
        let used = self.each_column(&columns, array).take(width);
        used.map(|(ty, column)| self.unit.element(column, ty, index.clone())).collect()
    }

    fn write_element(&self, b: &mut Builder, columns: &Columns, array: &Value, index: &Value, values: Vec<Value>) {
        for ((ty, column), value) in self.each_column(columns, array).zip(values) {
            b.run(Instr::SetElement(ty), vec![column, index.clone(), value]);
        }
    }
}

impl Columns {
    fn build(&self, mut column: impl FnMut(usize, TypeId) -> Value) -> Value {
        let mut arrays = self.arrays.iter().enumerate().map(|(position, &ty)| column(position, ty)).collect();
        match self.table {
            Some(table) => Value::make(Instr::New, table, arrays),
            None => arrays.remove(0),
        }
    }
}

impl Lowerer<'_, '_> {
    pub fn new_array(&mut self, element: &Type, length: Value) -> Value {
        let length = self.b.atom(length);
        self.cx.columns(element).build(|_, ty| Value::make(Instr::NewArray, ty, vec![length.clone()]))
    }

    pub fn array_of(&mut self, elements: &[Expr], element: &Type) -> Option<Value> {
        let columns = self.cx.columns(element);
        if elements.len() <= MAX_LISTED && !self.cx.slots(element).is_empty() {
            let rows = self.operands(elements)?;
            let column = |position: usize| rows.iter().map(|row| row[position].clone()).collect();
            return Some(columns.build(|position, ty| Value::make(Instr::ArrayOf, ty, column(position))));
        }
        let array = self.new_array(element, (elements.len() as i32).into());
        let array = self.b.atom(array);
        for (index, element) in (0..).zip(elements) {
            let values = self.value(element)?;
            self.cx.write_element(&mut self.b, &columns, &array, &index.into(), values);
        }
        Some(array)
    }

    /// An array of values of one slot.
    pub fn list(&mut self, element: &Type, values: Vec<Value>) -> Value {
        let columns = self.cx.columns(element);
        if values.len() <= MAX_LISTED {
            return Value::make(Instr::ArrayOf, columns.arrays[0], values);
        }
        let array = self.new_array(element, (values.len() as i32).into());
        let array = self.b.atom(array);
        for (index, value) in (0..).zip(values) {
            self.cx.write_element(&mut self.b, &columns, &array, &index.into(), vec![value]);
        }
        array
    }

    fn check_index(&mut self, ty: &Type, array: Value, index: Value) -> (Value, Value) {
        let (array, index) = (self.b.atom(array), self.b.atom(index));
        let length = self.cx.length(ty, array.clone());
        self.check(test(&I::I32GeU, index.clone(), length), |faults| faults.index);
        (array, index)
    }

    pub fn element(&mut self, ty: &Type, [array, index]: [Value; 2]) -> Vec<Value> {
        let (array, index) = self.check_index(ty, array, index);
        self.cx.read_element(ty, &array, &index)
    }

    pub fn set_element(&mut self, ty: &Type, mut operands: Vec<Value>) {
        let values = self.settle(operands.split_off(2));
        let [array, index] = singles(operands);
        let (array, index) = self.check_index(ty, array, index);
        let columns = self.cx.columns(element_type(ty));
        self.cx.write_element(&mut self.b, &columns, &array, &index, values);
    }

    pub fn copy_elements(&mut self, ty: &Type, operands: Vec<Value>) {
        let [source, from, target, to, count] = singles(self.settle(operands));
        let columns = self.cx.columns(element_type(ty));
        for ((ty, source), (_, target)) in
            self.cx.each_column(&columns, &source).zip(self.cx.each_column(&columns, &target))
        {
            self.b.run(Instr::CopyElements(ty), vec![target, to.clone(), source, from.clone(), count.clone()]);
        }
    }
}
