//! The code of a query's loops, with a hash table in place of each loop that `keys` finds a plan for.

use super::keys::{Keeper, Plan};
use super::packed_type;
use super::sources::{LeftJoin, Source};
use super::terms::when_all;
use crate::ir::Comparison;
use crate::xen::check::prelude::*;

type VisitKey<'v, 'a> = &'v mut dyn FnMut(&mut Checker<'a>, Value) -> Expr;

impl<'a> Checker<'a> {
    /// Runs `body` for each combination of rows that passes the terms, in order.
    pub(super) fn nested_loops(&mut self, sources: Vec<Source>, body: Expr) -> Expr {
        let outer_queries = self.current_query();
        sources.into_iter().enumerate().rfold(body, |body, (position, mut source)| {
            let plan = if self.is_survey { None } else { self.plan_table(&mut source, position > 0, outer_queries) };
            match source.left_join.take() {
                Some(left_join) => self.left_join(source, plan, left_join, body),
                None => self.each_match(source, plan, position > 0, body),
            }
        })
    }

    fn left_join(&mut self, source: Source, plan: Option<Plan>, left_join: LeftJoin, body: Expr) -> Expr {
        let span = source.stream.span();
        let row = self.read_variable(source.row, span);
        if row.ty.is_error() {
            return body;
        }
        let matches = self.each_match(source, plan, true, row.code.yielded());
        let matches = self.stage("left join", &row.ty, matches, span);
        let rows = self.call_library("__OrEmpty", &[row.ty], vec![matches], span);
        let mut body = when_all(left_join.terms, body);
        self.each_element(rows, &mut |checker, wrapped| {
            let row = checker.part(wrapped, 0);
            body.take().after(vec![checker.redeclare(left_join.variable, row.code)])
        })
    }

    /// Runs `body` with the source's variable set to each element that passes its terms.
    pub(super) fn each_match(&mut self, source: Source, plan: Option<Plan>, is_join: bool, body: Expr) -> Expr {
        let Source { stream, row, terms, .. } = source;
        let (element, span) = (stream.ty.element().clone(), stream.span());
        let each_row = |checker: &mut Self, stream, mut body: Expr| {
            checker
                .each_element(stream, &mut |checker, item| body.take().after(vec![checker.redeclare(row, item.code)]))
        };
        let mut body = when_all(terms, body);
        let Some(Plan { keeper, guards, admissions, key_types, row_keys, probes }) = plan else {
            return each_row(self, stream, body);
        };
        let types = [packed_type(key_types.clone()), element];
        let table = self.kept_table(keeper, if is_join { "__Index" } else { "__Lookup" }, &types, span);
        let entry_type = packed_type(types.to_vec());
        let enter = self.each_key(row_keys, &key_types, &mut |checker, key| {
            let entry = vec![key, checker.read_variable(row, span)];
            if is_join {
                checker.call_helper(&table, "Add", entry).code
            } else {
                checker.packed(entry, span).code.yielded()
            }
        });
        let mut entries = each_row(self, stream, when_all(admissions, enter));

        if !is_join {
            let entries = self.stage("keys", &entry_type, entries, span);
            let probe = self.each_key(probes, &key_types, &mut |checker, key| {
                let matches = checker.call_helper(&table, "Matches", vec![entries.clone(), key]);
                each_row(checker, matches, body.take())
            });
            return when_all(guards, probe).noted("hash lookup");
        }
        entries = self.call_helper(&table, "Finish", Vec::new()).code.after(vec![entries]);
        let build = self.call_helper(&table, "Begin", Vec::new()).code.then(entries);
        let probe = if probes[0].ty.is_sequence() {
            let keys = self.each_key(probes, &key_types, &mut |_, key| key.code.yielded());
            let keys = self.stage("keys", &types[0], keys, span);
            let matches = self.call_helper(&table, "MatchesOfAny", vec![keys]);
            each_row(self, matches, body)
        } else {
            self.each_key(probes, &key_types, &mut |checker, key| {
                let matches = checker.call_helper(&table, "Matches", vec![key]);
                each_row(checker, matches, body.take())
            })
        };
        when_all(guards, probe.after(vec![build])).noted("hash join")
    }

    fn kept_table(&mut self, keeper: Keeper, class: &str, types: &[Ty], span: Span) -> Value {
        match keeper {
            Keeper::Query(query) => self.query_helper(query, class, types, Vec::new(), span),
            Keeper::Program => {
                let ty = self.library_type(class, types);
                let global = self.global(&format!("at {}", span.start), &ty, &ty);
                let kept = Expr::op(Op::Global(global), Vec::new(), self.lower(&ty), span);
                let made = self.call_helper_method(&ty, None, "New", Vec::new(), span).code;
                let make = kept.clone().is_null().then(made.apply(Op::SetGlobal(global), ir::Type::unit()));
                Value::fresh(ty, kept.after(vec![make]))
            }
        }
    }

    /// Runs `visit`, which is called exactly once, on each key that the values make. What equals nothing makes none:
    /// an empty `maybe`, or NaN.
    fn each_key(&mut self, values: Vec<Value>, types: &[Ty], visit: VisitKey<'_, 'a>) -> Expr {
        let span = values[0].span();
        let (locals, parts): (Vec<_>, Vec<_>) = types.iter().map(|ty| self.temporary(ty, span)).unzip();
        let key = self.packed(parts.clone(), span);
        let body = visit(self, key).discard();
        values.into_iter().zip(locals).zip(parts).rfold(body, |mut body, ((value, local), part)| {
            if matches!(part.ty, Ty::Float | Ty::Double) {
                body = part.code.clone().compare(Comparison::Equal, part.code).then(body);
            }
            let mut set =
                |checker: &mut Self, value| body.take().after(vec![checker.coerce(value, &part.ty).code.store(local)]);
            match &value.ty {
                Ty::Stream(Wrapper::Sequence, element) => {
                    let distinct = self.call_library("Distinct", &[(**element).clone()], vec![value], span);
                    self.each_value(distinct, &mut set)
                }
                Ty::Stream(..) => self.each_value(value, &mut set),
                // A null string equals another, as it does in C#.
                _ => set(self, value),
            }
        })
    }
}
