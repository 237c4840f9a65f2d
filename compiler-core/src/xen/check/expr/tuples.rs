//! Tuple literals, which take the type that is expected of them.

use crate::xen::check::prelude::*;

type Written = (Option<ast::Name>, ast::Expr);

impl Checker<'_> {
    pub(super) fn tuple(&mut self, written: &[Written], braces: bool, expected: Option<&Ty>, span: Span) -> Value {
        if let Some(target) = expected.and_then(|ty| self.tuple_target(written, ty, span)) {
            return self.tuple_as(written, &target, span);
        }
        let (mut members, mut codes) = (Vec::new(), Vec::new());
        for (label, syntax) in written {
            let value = self.operand_value(syntax);
            let value = if matches!(value.ty, Ty::Null | Ty::Never) { self.coerce(value, &Ty::Object) } else { value };
            // As in C#'s anonymous objects, `new { p.Name }` is labelled `Name`.
            let implied = match &syntax.kind {
                ast::ExprKind::Name(name, _) | ast::ExprKind::Member { name, .. } if braces => Some(name),
                _ => None,
            };
            members.push(Member {
                label: label.as_ref().or(implied).map(|label| label.text.clone()),
                is_attribute: false,
                ty: value.ty,
            });
            codes.push(value.code);
        }
        let ty = self.within_limits(Ty::tuple(members), span);
        self.group(&ty, codes, span)
    }

    /// The type that the literal should take, out of what `expected` is or can hold.
    fn tuple_target(&mut self, written: &[Written], expected: &Ty, span: Span) -> Option<Ty> {
        let mut targets = expected.element().alternatives().to_vec();
        targets.retain(|ty| matches!(ty, Ty::Tuple(_) | Ty::All(_)) || self.has_declared_content(ty));
        if !matches!(expected.element(), Ty::Either(_)) {
            return targets.pop();
        }
        let natural = self.rehearse(|checker| checker.tuple(written, false, None, span).ty);
        if natural.is_some_and(|ty| self.subtype(&ty, expected).is_some()) {
            return None;
        }
        targets.retain(|ty| self.rehearse(|checker| checker.tuple_as(written, ty, span)).is_some());
        targets.pop().filter(|_| targets.is_empty())
    }

    fn tuple_as(&mut self, written: &[Written], ty: &Ty, span: Span) -> Value {
        if let Some(content) = self.content_type(ty).filter(|_| self.has_declared_content(ty)) {
            let content = match written {
                [(None, only)] if content.members().len() != 1 => self.expr_to(only, &content),
                _ if content.element().alternatives().iter().any(|choice| choice.class().is_some()) => {
                    return self.tuple(written, false, None, span);
                }
                _ => {
                    let value = self.tuple(written, false, Some(&content), span);
                    self.coerce(value, &content)
                }
            };
            return self.with_content(ty, content, span);
        }
        if written.len() != ty.members().len() {
            written.iter().for_each(|(_, syntax)| drop(self.expr(syntax, Some(&Ty::Error))));
            let message = format!("{} has {} members, but this has {}", ty.brief(), ty.members().len(), written.len());
            return self.fail(Diagnostic::error("type-mismatch", span, message));
        }
        if matches!(ty, Ty::All(_)) {
            return self.all_group(written, ty, span);
        }
        let codes = written.iter().zip(ty.members()).map(|(own, member)| self.tuple_member(own, member)).collect();
        self.group(ty, codes, span)
    }

    fn tuple_member(&mut self, own: &Written, member: &Member) -> Expr {
        let is_alternative = |label: &ast::Name| {
            member
                .ty
                .element()
                .alternatives()
                .iter()
                .any(|choice| matches!(choice.members(), [only] if only.label.as_ref() == Some(&label.text)))
        };
        match (&own.0, &member.label) {
            (Some(label), Some(wanted)) if label.text != *wanted => {
                let diagnostic = Diagnostic::error(
                    "type-mismatch",
                    label.span,
                    format!("the member in this position is `{wanted}`, not `{}`", label.text),
                );
                self.fail(diagnostic.hint("a tuple's members are in order")).code
            }
            (Some(label), None) if is_alternative(label) => {
                let value = self.tuple(std::slice::from_ref(own), false, Some(&member.ty), label.span.to(own.1.span));
                self.coerce(value, &member.ty).code
            }
            _ => self.expr_to(&own.1, &member.ty).code,
        }
    }

    /// Members go to their places by label, and otherwise by type.
    fn all_group(&mut self, written: &[Written], ty: &Ty, span: Span) -> Value {
        let (members, mut steps) = (ty.members(), Vec::new());
        let by_label = |label: &ast::Name| members.iter().position(|member| member.label.as_ref() == Some(&label.text));
        let labelled: Vec<_> = written.iter().map(|(label, _)| label.as_ref().and_then(by_label)).collect();
        let values = written.iter().zip(&labelled).map(|((_, syntax), index)| {
            let value = self.expr(syntax, index.map(|index| &members[index].ty));
            self.spill(value, &mut steps)
        });
        let values: Vec<_> = values.collect();
        let mut fits = Vec::new();
        for (own, value) in values.iter().enumerate() {
            let allowed = (0..members.len()).filter(|index| {
                labelled[own]
                    .map_or(written[own].0.is_none() && !labelled.contains(&Some(*index)), |only| only == *index)
            });
            fits.extend(
                allowed.filter_map(|index| Some((self.conversion(value, &members[index].ty)?.cost, own, index))),
            );
        }
        fits.sort();
        let (mut codes, mut is_placed) = (vec![None; members.len()], vec![false; values.len()]);
        for (_, own, index) in fits {
            if !is_placed[own] && codes[index].is_none() {
                (codes[index], is_placed[own]) =
                    (Some(self.coerce(values[own].clone(), &members[index].ty).code), true);
            }
        }
        match is_placed.iter().position(|is_placed| !is_placed).map(|own| &values[own]) {
            Some(stray) => self.fail(Diagnostic::error(
                "type-mismatch",
                stray.span(),
                format!("{} has no free member for this {}", ty.brief(), stray.ty.brief()),
            )),
            None => self.group(ty, codes.into_iter().flatten().collect(), span).after(steps),
        }
    }
}
