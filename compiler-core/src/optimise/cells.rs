//! Replaces a record that never leaves its function, such as the cell of a captured variable, with a local per field.

use rustc_hash::FxHashMap;

use super::tree::{Uses, subject};
use crate::ir::{Expr, ExprKind, Function, LocalId, Op, Program};

const MOST_FIELDS: usize = 16;

/// Tells whether it changed anything.
pub fn split(program: &Program, function: &mut Function) -> bool {
    let Uses { reads: mut other_reads, writes } = Uses::of(function);
    let mut made = Vec::new();
    function.body.walk(&mut |expr| match (&expr.kind, subject(expr)) {
        (_, Some((Op::Field(..) | Op::SetField(..), local))) => other_reads[local.index()] -= 1,
        (ExprKind::SetLocal(local, value), _) if writes[local.index()] == 1 => {
            if let ExprKind::Op(Op::New(record), fields) = &value.kind
                && fields.len() <= MOST_FIELDS
            {
                made.push((*local, *record));
            }
        }
        _ => {}
    });

    let mut cells: FxHashMap<LocalId, Vec<LocalId>> = FxHashMap::default();
    for (local, record) in made.into_iter().filter(|(local, _)| other_reads[local.index()] == 0) {
        let fields = program.all_fields(record).into_iter();
        cells.insert(local, fields.map(|field| function.add_local(&field.name, field.ty.clone())).collect());
    }
    if cells.is_empty() {
        return false;
    }

    function.body.rewrite(&mut |expr| {
        let accessed = subject(expr).and_then(|(_, local)| cells.get(&local));
        match (&mut expr.kind, accessed) {
            (ExprKind::Op(Op::Field(record, index) | Op::SetField(record, index), operands), Some(fields)) => {
                let inherited = program.record(*record).parent.map_or(0, |parent| program.all_fields(parent).len());
                let field = fields[inherited + *index as usize];
                expr.kind = match operands.get_mut(1) {
                    Some(value) => value.take().store(field).kind,
                    None => ExprKind::Local(field),
                };
            }
            (ExprKind::SetLocal(local, value), _) => {
                if let (Some(fields), ExprKind::Op(_, values)) = (cells.get(local), &mut value.kind) {
                    let stores = values.drain(..).zip(fields).map(|(value, &field)| value.store(field));
                    *expr = Expr::block(stores.collect(), expr.span);
                }
            }
            _ => {}
        }
    });
    true
}
