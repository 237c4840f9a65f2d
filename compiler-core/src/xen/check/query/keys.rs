//! Decides whether a source's terms let a hash table stand in for its loop, and how long that table can be kept.

use super::sources::Source;
use super::terms::{Side, Term};
use crate::xen::check::body::VariableId;
use crate::xen::check::prelude::*;

/// What keeps a table, and so what counts as constant in building it.
#[derive(Clone, Copy)]
pub enum Keeper {
    Program,
    /// One run of the query at this depth.
    Query(usize),
}

/// What a term does once there is a table.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Tested before the table is probed.
    Guard,
    /// Tested before a row goes into the table.
    Admission,
    /// An equality, whose side at this position gives the key of a row.
    Key(usize),
    /// Tested on each row that the table gives.
    Residue,
}

pub struct Plan {
    pub keeper: Keeper,
    pub guards: Vec<Term>,
    pub admissions: Vec<Term>,
    pub key_types: Vec<Ty>,
    pub row_keys: Vec<Value>,
    pub probes: Vec<Value>,
}

impl Checker<'_> {
    /// Takes from the source the terms that the table answers. A join's table may be kept by its own query; that of a
    /// first source or a filter only pays if something outside runs it again.
    pub(super) fn plan_table(&mut self, source: &mut Source, is_join: bool, outer_queries: usize) -> Option<Plan> {
        let program = (source.is_constant && !is_join).then_some(Keeper::Program);
        // The target of a `?.` is no variable, so nothing tells whether the source depends on it.
        let first_query = if self.body.receivers.is_empty() { 0 } else { outer_queries };
        let queries = (first_query..outer_queries + usize::from(is_join)).map(Keeper::Query);
        let (keeper, roles) = program
            .into_iter()
            .chain(queries)
            .find_map(|keeper| Some((keeper, self.roles(source, keeper, is_join)?)))?;

        let (guards, admissions, key_types, row_keys, probes) = Default::default();
        let mut plan = Plan { keeper, guards, admissions, key_types, row_keys, probes };
        for (term, role) in std::mem::take(&mut source.terms).into_iter().zip(roles) {
            match (role, &term.sides) {
                (Role::Guard, _) => plan.guards.push(term),
                (Role::Admission, _) => plan.admissions.push(term),
                (Role::Key(row), Some(sides)) => {
                    plan.key_types.extend(self.key_type(sides));
                    plan.row_keys.push(sides[row].value.clone());
                    plan.probes.push(sides[1 - row].value.clone());
                }
                _ => source.terms.push(term),
            }
        }
        Some(plan)
    }

    /// `None` if no term is a key.
    fn roles(&self, source: &Source, keeper: Keeper, is_join: bool) -> Option<Vec<Role>> {
        if matches!(keeper, Keeper::Query(_)) && source.reads.iter().any(|&read| self.varies(read, keeper)) {
            return None;
        }
        let mut roles = Vec::new();
        let (mut is_blocked, mut has_key, mut has_plural_key) = (false, false, false);
        for term in &source.terms {
            let key = term.sides.as_ref().filter(|_| !is_blocked && !has_plural_key).and_then(|sides| {
                let row = (0..2).find(|&row| self.is_key(&sides[row], &sides[1 - row], source.row, keeper))?;
                let [has_row_keys, has_probes] = [row, 1 - row].map(|side| sides[side].value.ty.is_sequence());
                // Two sequences compare pairwise, and several keys at once can only be sought in a finished table.
                let is_plural = has_row_keys || has_probes;
                let fits = !(is_plural && has_key) && (!has_probes || (is_join && !has_row_keys));
                self.key_type(sides).filter(|_| fits).map(|_| (row, is_plural))
            });
            roles.push(match key {
                Some((row, is_plural)) => {
                    (has_key, has_plural_key) = (true, is_plural);
                    Role::Key(row)
                }
                None if has_key || is_blocked => Role::Residue,
                None if self.is_fixed_by_row(&term.reads, term.is_of_row, source.row, keeper) => Role::Admission,
                None if !term.reads.contains(&source.row) && (term.is_simple || is_join && !term.reads.is_empty()) => {
                    Role::Guard
                }
                None => Role::Residue,
            });
            // A term about one side alone may be what keeps that side of a later equality from throwing.
            let is_mixed = term.reads.contains(&source.row)
                && term.reads.iter().any(|&read| read != source.row && self.varies(read, keeper));
            is_blocked |= roles.last() == Some(&Role::Residue) && !is_mixed && !term.reads.is_empty();
        }
        has_key.then_some(roles)
    }

    fn is_key(&self, of_row: &Side, probe: &Side, row: VariableId, keeper: Keeper) -> bool {
        self.is_fixed_by_row(&of_row.reads, of_row.is_of_row, row, keeper)
            && !probe.reads.contains(&row)
            && probe.reads.iter().any(|&read| self.varies(read, keeper))
            && (probe.is_simple || matches!(keeper, Keeper::Query(_)))
    }

    /// Whether code gives the same for one row for as long as the table is kept.
    fn is_fixed_by_row(&self, reads: &[VariableId], is_of_row: bool, row: VariableId, keeper: Keeper) -> bool {
        reads.contains(&row)
            && match keeper {
                Keeper::Program => is_of_row,
                Keeper::Query(_) => reads.iter().all(|&read| read == row || !self.varies(read, keeper)),
            }
    }

    fn varies(&self, variable: VariableId, keeper: Keeper) -> bool {
        match keeper {
            Keeper::Program => true,
            Keeper::Query(query) => self.is_declared_since(variable, self.body.query.scopes[query].marker),
        }
    }

    /// The type at which `==` compares the sides, if hashing agrees with it there.
    fn key_type(&self, sides: &[Side; 2]) -> Option<Ty> {
        let [left, right] = [0, 1].map(|side| sides[side].value.ty.element());
        if left.is_number() && right.is_number() {
            return [Ty::Double, Ty::Float, Ty::Long, Ty::Int, Ty::Char]
                .into_iter()
                .find(|ty| ty == left || ty == right);
        }
        (left == right && self.is_plain_value(left)).then(|| left.clone())
    }

    /// Whether no code of the user's decides its equality. `==` on tuples is the equality that a table uses, so
    /// there an empty member or NaN equals itself.
    fn is_plain_value(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Bool | Ty::String => true,
            Ty::Tuple(_) | Ty::All(_) | Ty::Stream(Wrapper::Maybe | Wrapper::Definitely, _) => {
                ty.children().into_iter().all(|child| self.is_plain_value(child))
            }
            _ => {
                let is_time = ["DateTime", "TimeSpan"].iter().any(|name| *ty == self.library_type(name, &[]));
                ty.is_number() || ty.is_kind(ClassKind::Enum) || is_time
            }
        }
    }
}
