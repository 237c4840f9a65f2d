//! After `group by`, tells the keys from what differs between a group's rows, and both from what takes the group whole.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::columns::RowName;
use super::walk;
use crate::xen::check::expr::{Meaning, Qualifier};
use crate::xen::check::prelude::*;

/// An expression has the highest level among its operands, unless a rule here says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Constant,
    Key,
    /// It has a value for each row.
    Row,
    /// It uses the group's rows as a stream.
    Group,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub level: Level,
    /// Equal for expressions that differ only in spacing, parentheses and the prefixes of columns.
    pub fingerprint: u64,
}

fn fingerprint(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

impl Checker<'_> {
    /// `keys` are the fingerprints of the query's keys.
    pub(super) fn reading(&mut self, query: usize, keys: &[u64], syntax: &ast::Expr) -> Reading {
        let syntax = walk::unparenthesised(syntax);
        let mut reading = match walk::bare_name(syntax) {
            Some(name) => self.name_reading(query, keys, name),
            None => {
                let operands = walk::operands(syntax);
                let readings: Vec<_> =
                    operands.iter().flatten().map(|operand| self.reading(query, keys, operand)).collect();
                let level = if operands.is_some() { self.level(syntax, &readings) } else { Level::Group };
                Reading { level, fingerprint: self.fingerprint(syntax, &operands.unwrap_or_default(), &readings) }
            }
        };
        if keys.contains(&reading.fingerprint) {
            reading.level = Level::Key;
        }
        reading
    }

    fn name_reading(&mut self, query: usize, keys: &[u64], name: &ast::Name) -> Reading {
        let Some(RowName { row, is_member }) = self.row_name(&name.text) else {
            return Reading { level: Level::Constant, fingerprint: fingerprint(&name.text) };
        };
        let level = match self.query_scope(query).ranges.contains(&row) {
            true if keys.contains(&fingerprint(row)) => Level::Key,
            true => Level::Row,
            false => Level::Constant,
        };
        Reading {
            level,
            fingerprint: if is_member { fingerprint((fingerprint(row), &name.text)) } else { fingerprint(row) },
        }
    }

    /// From those of its operands, and the text around them.
    fn fingerprint(&self, syntax: &ast::Expr, operands: &[&ast::Expr], readings: &[Reading]) -> u64 {
        use ast::ExprKind::*;
        if let (Member { name, .. }, [target]) = (&syntax.kind, readings) {
            return fingerprint((target.fingerprint, &name.text));
        }
        let keeps_spaces = operands.is_empty() || matches!(syntax.kind, Interpolated(_) | Xml(_));
        let starts = [syntax.span.start].into_iter().chain(operands.iter().map(|operand| operand.span.end));
        let ends = operands.iter().map(|operand| operand.span.start).chain([syntax.span.end]);
        let between = starts.zip(ends).map(|(start, end)| {
            let text = self.input.sources.text(Span { start, end, ..syntax.span }).unwrap_or_default();
            text.chars().filter(|character| keeps_spaces || !character.is_whitespace()).collect::<String>()
        });
        fingerprint((between.collect::<Vec<_>>(), readings.iter().map(|it| it.fingerprint).collect::<Vec<_>>()))
    }

    fn level(&mut self, syntax: &ast::Expr, operands: &[Reading]) -> Level {
        use ast::ExprKind::*;
        let highest = operands.iter().map(|operand| operand.level).max().unwrap_or(Level::Constant);
        let is_whole = match &syntax.kind {
            Call { .. } if highest == Level::Key => self.aggregate_call(syntax).is_some(),
            _ if highest != Level::Row => false,
            Call { callee, arguments } => self.takes_stream(callee, arguments.len()),
            Index { target, arguments } => self.is_filter(target, operands[0].level, arguments),
            Xml(_) => true,
            // What is built from a key is built once for its group.
            Tuple { .. } | Interpolated(_) => operands.iter().any(|operand| operand.level == Level::Key),
            _ => false,
        };
        if is_whole { Level::Group } else { highest }
    }

    /// Whether some overload with this many parameters has a `sequence` among them.
    fn takes_stream(&mut self, callee: &ast::Expr, count: usize) -> bool {
        let signatures = self.rehearse(|checker| checker.by_row(|checker| checker.signatures(callee)));
        let is_built_in = walk::bare_name(callee)
            .is_some_and(|name| matches!(&*name.text, "ToJson" | "ToXml" | "ToCsv" | "StaticType"));
        is_built_in
            || signatures
                .iter()
                .flatten()
                .any(|types| types.len() >= count && types[..count].iter().any(Ty::is_sequence))
    }

    /// The parameter types of all that a callee may mean.
    fn signatures(&mut self, callee: &ast::Expr) -> Vec<Vec<Ty>> {
        let mut candidates = Vec::new();
        match &callee.kind {
            ast::ExprKind::Name(name, _) => {
                for meaning in self.callable_meanings(name) {
                    let Meaning::Functions(functions) = meaning else {
                        let Ty::Delegate(delegate) = self.meaning_value(meaning, name, None).ty else { continue };
                        return vec![delegate.parameters.iter().map(|(_, ty)| ty.clone()).collect()];
                    };
                    candidates.extend(functions);
                }
            }
            ast::ExprKind::Member { target, name, .. } => {
                let owner = match self.qualifier(target, name) {
                    Some(Qualifier::Type(ty)) => ty,
                    _ => self.operand_value(target).ty,
                };
                candidates = self.method_candidates(owner.element(), &name.text);
            }
            _ => {}
        }
        candidates
            .iter()
            .map(|it| it.method.parameters.iter().map(|parameter| parameter.ty.clone()).collect())
            .collect()
    }

    /// A filter has its own names in scope, so it is left to be checked part by part.
    fn is_filter(&mut self, target: &ast::Expr, level: Level, arguments: &[ast::Argument]) -> bool {
        use ast::BinaryOp::*;
        match arguments.first().map(|argument| &walk::unparenthesised(&argument.value).kind) {
            None | Some(ast::ExprKind::Literal(_)) => false,
            Some(ast::ExprKind::Binary(
                Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | And | Or,
                ..,
            )) => true,
            Some(_) => {
                let ty = self.rehearse(|checker| checker.by_row(|checker| checker.operand_value(target).ty));
                ty.is_some_and(|ty| self.element_type(&ty).is_none() && (level == Level::Row || ty.can_be_empty()))
            }
        }
    }
}
