//! References, for `ref` and `out`. A local's reference is its cell. Any other place gets an indirection: a cell
//! that holds closures to read and write the place.

use super::layout::Purpose;
use crate::xen::check::lift::Place;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn cell_record(&mut self, ty: &Ty) -> ir::RecordId {
        let ty = self.concrete(ty);
        self.record(
            Purpose::Cell,
            &ty,
            &format!("cell<{ty}>"),
            |_, _| None,
            |_, ty| vec![Member::labelled("value", ty.clone())],
        )
    }

    fn indirection_record(&mut self, ty: &Ty) -> ir::RecordId {
        let ty = self.concrete(ty);
        let fields =
            |_: &mut Checker, ty: &Ty| vec![Member::labelled("get", getter(ty)), Member::labelled("set", setter(ty))];
        self.record(
            Purpose::Indirection,
            &ty,
            &format!("ref<{ty}>"),
            |checker, ty| Some(checker.cell_record(ty)),
            fields,
        )
    }

    pub fn new_cell(&mut self, value: Value) -> Expr {
        let record = self.cell_record(&value.ty);
        value.code.apply(Op::New(record), ir::Type::Record(record))
    }

    pub fn indirection(&mut self, place: &Place) -> Expr {
        let (ty, span) = (&place.ty, place.span);
        let read = self.read(place).code;
        let get = self.closure("ref get", &getter(ty), Vec::new(), read, span);
        let value = self.new_local("", ty);
        let write = self.write(place, self.body.function.get(value, span));
        let set = self.closure("ref set", &setter(ty), vec![value], write, span);
        let record = self.indirection_record(ty);
        Expr::op(
            Op::New(record),
            vec![self.default_value(ty, span).code, get.code, set.code],
            ir::Type::Record(record),
            span,
        )
    }

    /// `cell` can be read more than once.
    pub fn read_cell(&mut self, cell: Expr, ty: &Ty) -> Expr {
        let (lowered, (is_indirect, get)) = (self.lower(ty), self.accessor(&cell, ty, 0, &getter(ty)));
        let direct = cell.apply(Op::Field(self.cell_record(ty), 0), lowered.clone());
        is_indirect.branch(get.apply(Op::Apply, lowered.clone()), direct, lowered)
    }

    pub fn write_cell(&mut self, cell: Expr, value: Expr, ty: &Ty) -> Expr {
        let mut steps = Vec::new();
        let value = self.spill(Value::new(ty.clone(), value), &mut steps).code;
        let (is_indirect, set) = self.accessor(&cell, ty, 1, &setter(ty));
        let direct = cell.with(Op::SetField(self.cell_record(ty), 0), value.clone(), ir::Type::unit());
        is_indirect.branch(set.with(Op::Apply, value, ir::Type::unit()), direct, ir::Type::unit()).after(steps)
    }

    fn accessor(&mut self, cell: &Expr, ty: &Ty, field: u32, accessor: &Ty) -> (Expr, Expr) {
        let record = self.indirection_record(ty);
        let test = cell.clone().apply(Op::Is(ir::Type::Record(record)), ir::Type::Bool);
        (
            test,
            cell.clone()
                .apply(Op::Downcast, ir::Type::Record(record))
                .apply(Op::Field(record, field), self.lower(accessor)),
        )
    }
}

fn getter(ty: &Ty) -> Ty {
    Ty::function([], ty.clone())
}

fn setter(ty: &Ty) -> Ty {
    Ty::function([ty.clone()], Ty::Void)
}
