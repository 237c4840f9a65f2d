//! Array creation.

use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn new_array(
        &mut self,
        written: Option<&ast::Type>,
        lengths: &[ast::Expr],
        items: Option<&ast::Expr>,
        span: Span,
    ) -> Value {
        let ty = written.map(|ty| self.written_type(ty));
        let lengths: Vec<_> = lengths.iter().map(|length| self.array_length(length)).collect();
        match (ty, items) {
            (Some(Ty::Error), _) | (None, None) => Value::error(span),
            (ty, Some(items)) => {
                self.check_lengths(&lengths, items);
                self.array_items(items, ty.as_ref())
            }
            (Some(ty @ Ty::Array(_)), None) => {
                let length = lengths.into_iter().next().unwrap_or(Value::error(span));
                if length.constant() != Some(&ir::Const::Int(0)) {
                    self.require_default(&ty.children()[0].clone(), "the elements of this array", span);
                }
                let is_valid = matches!(length.constant(), Some(ir::Const::Int(0..)));
                let length =
                    if is_valid { length } else { self.call_library("__ArrayLength", &[], vec![length], span) };
                self.array_of_length(&ty, length.code)
            }
            (Some(ty), None) => self.new_grid(&ty, lengths, None, span),
        }
    }

    /// Compares each length with the first list at its depth. `grid_items` compares the other rows with that.
    fn check_lengths(&mut self, lengths: &[Value], items: &ast::Expr) {
        let mut row = Some(items);
        for length in lengths {
            let Some(ast::ExprKind::ArrayItems(listed)) = row.map(|row| &row.kind) else { return };
            if length.constant() != Some(&ir::Const::Int(listed.len() as i32)) {
                let message = format!("the length must be the constant {}, like the list", listed.len());
                self.report(Diagnostic::error("array-length", length.span(), message));
            }
            row = listed.first();
        }
    }

    fn array_length(&mut self, syntax: &ast::Expr) -> Value {
        let length = self.operand_value(syntax);
        if length.ty == Ty::Long {
            self.call_library("__CheckedInt", &[], vec![length], syntax.span)
        } else {
            self.coerce(length, &Ty::Int)
        }
    }

    /// An array of two or three dimensions, which is a library class over a flat one.
    fn new_grid(&mut self, ty: &Ty, mut lengths: Vec<Value>, items: Option<Value>, span: Span) -> Value {
        let Some(element) = ty.children().first().map(|&element| element.clone()) else { return Value::error(span) };
        let name = format!("__NewArray{}", lengths.len());
        lengths.push(items.unwrap_or_else(|| self.default_value(&Ty::array(element.clone()), span)));
        Value { is_fresh: true, ..self.call_library(&name, &[element], lengths, span) }
    }

    pub(super) fn array_items(&mut self, syntax: &ast::Expr, expected: Option<&Ty>) -> Value {
        let (ast::ExprKind::ArrayItems(items), span) = (&syntax.kind, syntax.span) else {
            return Value::error(syntax.span);
        };
        match expected {
            Some(Ty::Array(element)) => {
                let items = items.iter().map(|item| self.expr_to(item, element).code).collect();
                self.array_of(element, items, span)
            }
            Some(ty @ Ty::Class(class)) if class.name.starts_with("__Array") && self.class(class.id).is_library => {
                self.grid_items(syntax, ty, if &*class.name == "__Array2" { 2 } else { 3 })
            }
            _ => {
                let values: Vec<_> = items.iter().map(|item| self.operand_value(item)).collect();
                let mut seen = rustc_hash::FxHashSet::default();
                let types: Vec<_> =
                    values.iter().map(|value| &value.ty).filter(|&ty| seen.insert(ty)).cloned().collect();
                let Some(element) = self.common_type(&types).filter(|ty| !matches!(ty, Ty::Null | Ty::Never)) else {
                    return self.fail(
                        Diagnostic::error("cannot-infer", span, "these items have no common type")
                            .hint("write `new T[] { … }`"),
                    );
                };
                let items = values.into_iter().map(|value| self.coerce(value, &element).code).collect();
                self.array_of(&element, items, span)
            }
        }
    }

    fn grid_items(&mut self, syntax: &ast::Expr, ty: &Ty, rank: usize) -> Value {
        let (mut level, mut lengths, span) = (vec![syntax], Vec::new(), syntax.span);
        for _ in 0..rank {
            let rows: Vec<_> = level
                .iter()
                .map(|row| if let ast::ExprKind::ArrayItems(items) = &row.kind { Some(items) } else { None })
                .collect();
            let length = rows.first().copied().flatten().map_or(0, Vec::len);
            if let Some(odd) = rows.iter().position(|row| row.map(Vec::len) != Some(length)) {
                return self.fail(Diagnostic::error(
                    "array-length",
                    level[odd].span,
                    format!("expected a row of {length} items in braces"),
                ));
            }
            lengths.push(Value::new(Ty::Int, Expr::int(length as i32, span)));
            level = rows.into_iter().flatten().flatten().collect();
        }
        let element = ty.children()[0].clone();
        let items = level.into_iter().map(|item| self.expr_to(item, &element).code).collect();
        let items = self.array_of(&element, items, span);
        self.new_grid(ty, lengths, Some(items), span)
    }
}
