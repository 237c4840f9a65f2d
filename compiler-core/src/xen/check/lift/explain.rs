//! Lifting in words: the rules behind a type, for the editor, and the layers searched in vain, for an error.

use super::{Access, How, Part, Plan, Search};
use crate::facts::Rule;
use crate::xen::check::call::Operand;
use crate::xen::check::declare::{Named, is_hidden};
use crate::xen::check::prelude::*;

/// LINQ's methods, and how Xen says the same.
const LINQ: [(&str, &str); 6] = [
    ("Where", "filter with `e[condition]`"),
    ("Select", "map with `e.{ return …; }` or `select … from`"),
    ("SelectMany", "streams flatten, so `e.{ return …; }` does this"),
    ("OrderBy", "sort with `select … from … order by`"),
    ("GroupBy", "group with `select … from … group by`"),
    ("Average", "write `Avg(…)`"),
];

impl Checker<'_> {
    pub fn note_plan(&mut self, plan: &Plan, operands: &[Operand], name: Span, span: Span) {
        if self.input.probe.is_none() || !span.is_user() {
            return;
        }
        let (types, mut rules) =
            (operands.iter().map(|operand| operand.ty().cloned().unwrap_or(Ty::Error)).collect(), Vec::new());
        self.explain_plan(plan, types, name, &mut rules);
        self.note_rules(span, &plan.ty, rules);
    }

    fn explain_plan(&mut self, plan: &Plan, mut types: Vec<Ty>, name: Span, rules: &mut Vec<Rule>) {
        let mut rule = |name: &str, text: String| {
            rules.push(Rule { name: name.into(), explanation: format!("{text}, giving {}", plan.ty.brief()) })
        };
        match &plan.how {
            How::Itself | How::Operator(_) => {}
            How::Read(Access::Property(property)) => {
                self.note_reference(name, property.span, || format!("{} {}", plan.ty, property.name))
            }
            How::Read(_) => {}
            How::Method(choice) | How::Function(choice) => self.note_candidate(name, &choice.candidate),
            How::Via(read, rest) => {
                self.explain_plan(read, types.clone(), name, rules);
                types[0] = read.ty.clone();
                self.explain_plan(rest, types, Span::GENERATED, rules);
            }
            How::Each(zipped, rest) => {
                let streams: Vec<_> = zipped.iter().map(|&index| types[index].brief()).collect();
                let manner = if zipped.len() > 1 {
                    "pairwise, stopping with the shortest"
                } else if plan.ty == Ty::Void {
                    "at once"
                } else {
                    "lazily and flattened"
                };
                rule("sequence", format!("applied to each element of {}, {manner}", streams.join(" and ")));
                zipped.iter().for_each(|&index| types[index] = types[index].element().clone());
                self.explain_plan(rest, types, name, rules);
            }
            How::Held(index, rest) => {
                let (kind, condition) =
                    if types[*index].is_maybe() { ("maybe", ", if anything") } else { ("definitely", "") };
                rule(kind, format!("applied to what {} holds{condition}", types[*index].brief()));
                types[*index] = types[*index].element().clone();
                self.explain_plan(rest, types, name, rules);
            }
            How::Cases(index, plans) => {
                let (either, count) = (types[*index].clone(), plans.iter().flatten().count());
                rule(
                    "either",
                    format!(
                        "applied to the alternative that {} holds ({count} of {} fit)",
                        either.brief(),
                        plans.len()
                    ),
                );
                for (choice, rest) in
                    either.alternatives().iter().zip(plans).filter_map(|(choice, rest)| Some((choice, rest.as_ref()?)))
                {
                    types[*index] = choice.clone();
                    self.explain_plan(rest, types.clone(), name, rules);
                }
            }
            How::Parts(hits) => {
                let whole = types[0].clone();
                let kind = if whole.class().is_some() {
                    "class"
                } else if matches!(whole, Ty::All(_)) {
                    "all"
                } else {
                    "tuple"
                };
                rule(
                    kind,
                    format!(
                        "found in {} member{} of {}",
                        hits.len(),
                        if hits.len() == 1 { "" } else { "s" },
                        whole.brief()
                    ),
                );
                for (part, rest) in hits {
                    types[0] = self.note_part(&whole, part, name);
                    self.explain_plan(rest, types.clone(), name, rules);
                }
            }
        }
    }

    fn note_part(&mut self, whole: &Ty, part: &Part, name: Span) -> Ty {
        match part {
            Part::Member(index) => whole.members()[*index].ty.clone(),
            Part::Slot(owner, index) => {
                let Some(slot) = self.declared_slot(owner, *index) else { return Ty::Error };
                if slot.member.label.is_some() {
                    self.note_reference(name, slot.span, || slot.member.to_string());
                }
                slot.member.ty
            }
        }
    }

    pub fn report_no_member(&mut self, search: Search, ty: &Ty, name: &ast::Name, is_call: bool) {
        let diagnostic = match search.problem {
            Some(problem) => Diagnostic { span: name.span, ..problem },
            None => self.missing_member(ty, name, is_call),
        };
        self.report(diagnostic);
    }

    pub fn missing_member(&mut self, ty: &Ty, name: &ast::Name, is_call: bool) -> Diagnostic {
        let (text, mut layers) = (&*name.text, Vec::new());
        let names = self.member_names(ty, false, &mut layers);
        let mut diagnostic =
            Diagnostic::error("unknown-member", name.span, format!("{} has no member `{text}`", ty.brief()));
        if layers.len() > 1 {
            let layers: Vec<_> = layers.iter().take(8).map(Ty::brief).collect();
            diagnostic = diagnostic.note(format!("searched {}", layers.join(", then ")));
        }
        let is_plural = ty.can_be_empty() || (*ty != Ty::String && self.element_type(ty).is_some());
        let lifted = self.stream_element(ty);
        let hint = match LINQ.iter().find(|(method, _)| *method == text) {
            Some((_, instead)) if is_plural => format!("LINQ is not supported: {instead}"),
            _ if is_plural && (text == "Length" || !self.functions_named(text, true).is_empty()) => {
                let function = if text == "Length" { "Count" } else { text };
                format!("a member of a stream means that of each element; for the whole stream, write `{function}(…)`")
            }
            _ if names.iter().any(|known| **known == *text) => match is_call {
                true => format!("`{text}` is not a method, so leave out the `()`"),
                false => format!("`{text}` is a method, so call it: `{text}(…)`"),
            },
            _ if is_plural && self.member_plan(&lifted, text).is_some() => {
                format!("members lift over streams, not collections: write `.{{ return it.{text}; }}`")
            }
            _ => {
                match crate::diagnostic::nearest_name(text, &names).and_then(|near| crate::xen::syntax::spell(&near)) {
                    Some(near) => {
                        return diagnostic.hint(format!("did you mean `{}`?", near.trim_matches('`'))).fix(
                            format!("Change to {near}"),
                            name.span,
                            near,
                        );
                    }
                    None => return diagnostic,
                }
            }
        };
        diagnostic.hint(hint)
    }

    /// Every name that may follow a dot. `layers` gets the types that are searched for them.
    pub fn member_names(&mut self, ty: &Ty, in_content: bool, layers: &mut Vec<Ty>) -> Vec<Rc<str>> {
        if layers.contains(ty) || (in_content && ty.class().is_some()) {
            return Vec::new();
        }
        layers.push(ty.clone());
        let (mut names, mut members) = (Vec::<Rc<str>>::new(), ty.members().to_vec());
        match ty {
            Ty::Stream(..) | Ty::Either(_) => {
                members.extend(ty.children().into_iter().cloned().map(Member::unlabelled))
            }
            Ty::Tuple(_) | Ty::All(_) => {}
            _ => {
                names.extend(matches!(ty, Ty::Array(_) | Ty::String).then(|| "Length".into()));
                names.extend(
                    self.foreign(ty)
                        .map_or(Vec::new(), |foreign| foreign.members(self))
                        .into_iter()
                        .map(|(name, _)| name),
                );
                members.extend(
                    self.all_slots(ty).into_iter().filter(|(.., slot)| slot.is_content).map(|(.., slot)| slot.member),
                );
                for owner in self.member_owners(ty) {
                    names.extend(self.declared_names(&owner, false));
                }
            }
        }
        for member in members {
            match member.label {
                Some(label) => names.push(label),
                None => names.extend(self.member_names(&member.ty, in_content || ty.class().is_some(), layers)),
            }
        }
        names
    }

    /// The accessible static or instance members that a class declares.
    pub fn declared_names(&mut self, owner: &Ty, are_static: bool) -> Vec<Rc<str>> {
        let Some((id, _)) = self.class_of(owner) else { return Vec::new() };
        let members = self.members(id);
        let is_static = |named: &Named| match named {
            Named::Slot(_) => false,
            Named::Static(_) | Named::Constant(_) => true,
            Named::Property(property) => property.modifiers.is_static,
            Named::Method(method) => method.modifiers.is_static,
        };
        let is_listed = |(name, group): &(&Rc<str>, &Vec<Named>)| {
            let is_spelt = !is_hidden(name) && !name.contains(' ') && ***name != *"this";
            is_spelt
                && group
                    .iter()
                    .any(|named| is_static(named) == are_static && self.can_access(members.access_of(named), owner))
        };
        members.by_name.iter().filter(is_listed).map(|(name, _)| name.clone()).collect()
    }
}
