//! The text in a validated XML literal, as a value of the type that its place calls for.

use super::form::Form;
use super::items::{Item, Node, Outcome};
use crate::shape::Scalar;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// Whether values of the type are written as bare text.
    pub(super) fn is_textual(&mut self, ty: &Ty) -> bool {
        !ty.is_sequence()
            && ty
                .element()
                .alternatives()
                .iter()
                .all(|choice| matches!(self.form(choice.element()), Form::Scalar(_) | Form::Enum))
    }

    /// The value of a run of text and holes. `place` says where it stands, as "in <Zip>" does.
    pub(super) fn text_value(&mut self, run: &[Item], ty: &Ty, place: &str, span: Span) -> Outcome<Value> {
        let takes_string = ty.element().alternatives().iter().any(|choice| *choice.element() == Ty::String);
        let is_blank = |item: &&Item| matches!(item.node, Node::Text(text) if text.trim().is_empty());
        let filled: Vec<_> = run.iter().filter(|item| takes_string || !is_blank(item)).collect();
        let text = match filled[..] {
            [Item { node: Node::Hole(value), .. }]
                if !takes_string || self.conversion(value, ty).is_some() || value.ty.is_maybe() =>
            {
                return Ok(self.coerce(value.clone(), ty));
            }
            [Item { node: Node::Text(text), .. }] => *text,
            [] => "",
            _ if takes_string => {
                let pieces = filled.into_iter().map(|item| self.piece_of_text(item)).collect();
                return Ok(self.coerce(Value::fresh(Ty::String, Expr::op(Op::Concat, pieces, ir::Type::Str, span)), ty));
            }
            _ => {
                return Err(Diagnostic::error(
                    "invalid-xml",
                    span,
                    format!("expected one value of type {} {place}, but found several pieces", ty.brief()),
                )
                .into());
            }
        };
        if text.trim().is_empty() && ty.is_maybe() && !takes_string {
            return Ok(self.default_value(ty, span));
        }
        let mut choices: Vec<_> = ty.element().alternatives().iter().map(Ty::element).collect();
        choices.sort_by_key(|choice| {
            [Ty::Int, Ty::Long, Ty::Double, Ty::Float, Ty::Char, Ty::String].iter().position(|other| other == *choice)
        });
        match choices.into_iter().find_map(|choice| self.parsed(text, choice, span)) {
            Some(value) => Ok(self.coerce(value, ty)),
            None => {
                let span = run.first().map_or(span, |item| item.span);
                Err(Diagnostic::error(
                    "invalid-xml",
                    span,
                    format!("expected {} {place}, but found {:?}", ty.brief(), text.trim()),
                )
                .into())
            }
        }
    }

    /// A stream splices, so its elements stand end to end.
    fn piece_of_text(&mut self, item: &Item) -> Expr {
        match &item.node {
            Node::Hole(value) if value.ty.is_sequence() => {
                let element = value.ty.element().clone();
                self.call_support("__SplicedText", &[element], vec![value.clone()], item.span).code
            }
            Node::Hole(value) => self.text(value.clone()),
            Node::Text(text) => Expr::str(text, item.span),
            Node::Element(_) => Expr::str("", item.span),
        }
    }

    fn parsed(&mut self, text: &str, ty: &Ty, span: Span) -> Option<Value> {
        let word = text.trim();
        let constant = match self.form(ty) {
            Form::Scalar(Scalar::String) => return Some(Value::string(text, span)),
            Form::Scalar(Scalar::Bool) => ir::Const::Bool(
                ["false", "true", "0", "1"].iter().position(|known| known.eq_ignore_ascii_case(word))? % 2 == 1,
            ),
            Form::Scalar(Scalar::Int) => ir::Const::Int(word.parse().ok()?),
            Form::Scalar(Scalar::Long) => ir::Const::Long(word.parse().ok()?),
            Form::Scalar(Scalar::Float) => ir::Const::Float(word.parse().ok()?),
            Form::Scalar(Scalar::Double) => ir::Const::Double(word.parse().ok()?),
            Form::Scalar(Scalar::Char) => {
                ir::Const::Char(<[u16; 1]>::try_from(text.encode_utf16().collect::<Vec<_>>()).ok()?[0])
            }
            Form::Scalar(Scalar::DateTime) => {
                let ticks = crate::shape::date::parse(word).filter(|date| date.is_iso)?.get(None)?;
                return Some(self.instantiate(ty, vec![Expr::long(ticks, span)], span));
            }
            Form::Enum => ir::Const::Int(self.enumerators(ty).into_iter().find(|(name, _)| **name == *word)?.1),
            _ => return None,
        };
        Some(Value::fresh(ty.clone(), Expr::constant(constant, span)))
    }
}
