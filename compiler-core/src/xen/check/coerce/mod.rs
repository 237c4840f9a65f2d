//! Subtyping as coercion: `S <: T` gives a witness, and applying the witness gives the code that converts.

mod apply;
mod cast;
mod subtype;
#[cfg(test)]
mod tests;

pub use subtype::{RETARGET_COST, Witness};

use super::prelude::*;

impl Checker<'_> {
    /// Converts implicitly, or reports why it cannot.
    pub fn coerce(&mut self, value: Value, to: &Ty) -> Value {
        if value.ty == *to {
            return value;
        }
        match self.conversion(&value, to) {
            Some(witness) => {
                let note = format!("{} to {}", value.ty, witness.to);
                let is_spelt_out = witness.changes_representation() && value.constant().is_none();
                let converted = self.apply_witness(&witness, value);
                if is_spelt_out { converted.noted(&note) } else { converted }
            }
            None => {
                let diagnostic = self.mismatch(&value, to);
                self.fail(diagnostic)
            }
        }
    }

    pub fn mismatch(&mut self, value: &Value, to: &Ty) -> Diagnostic {
        let (from, span) = (&value.ty, value.span());
        let plain =
            Diagnostic::error("type-mismatch", span, format!("expected {}, found {}", to.brief(), from.brief()));
        let (start, end) = (Span { end: span.start, ..span }, Span { start: span.end, ..span });
        let tied = self.tied_alternatives(from, to.element());
        match (from, to) {
            (Ty::Void, _) => plain.label("this gives no value"),
            _ if tied.len() > 1 => {
                let names: Vec<_> = tied.iter().map(Ty::brief).collect();
                Diagnostic::error(
                    "ambiguous-conversion",
                    span,
                    format!("{} fits {} equally well, so the choice is ambiguous", from.brief(), names.join(" and ")),
                )
                .hint("cast it to the alternative that you mean")
            }
            (_, Ty::Stream(Wrapper::Definitely, element))
                if *from == Ty::Null || self.subtype(from.element(), element).is_some() && !from.is_sequence() =>
            {
                let diagnostic = Diagnostic::error(
                    "may-be-null",
                    span,
                    format!(
                        "{} is never null, but this {} null",
                        to.brief(),
                        if *from == Ty::Null { "is" } else { "may be" }
                    ),
                );
                if *from == Ty::Null {
                    diagnostic
                } else {
                    diagnostic.hint("cast it, which throws on null").fix("Cast it", start, format!("({to})"))
                }
            }
            (_, Ty::Stream(Wrapper::Sequence, element)) if self.is_element_convertible(from, element) => plain
                .note("a stream converts only when its elements need no conversion, so that it takes constant time")
                .hint("copy it with `.{ return it; }`, which converts each element")
                .fix("Convert each element", end, ".{ return it; }"),
            (Ty::Stream(Wrapper::Sequence, element), _) if self.subtype(element, to).is_some() => plain
                .hint("this is a stream of any number of values; `First(…)` takes one, and `foreach` visits them all"),
            (Ty::Stream(Wrapper::Maybe, element), _) if self.subtype(element, to).is_some() => plain
                .hint(format!("this may be empty; `?? …` gives a default, and the cast `({to})` throws when it is")),
            _ if self.can_cast(from, to) && *to != Ty::Object => {
                plain.hint(format!("the cast `({to})` would convert it")).fix("Cast it", start, format!("({to})"))
            }
            _ => plain,
        }
    }

    fn is_element_convertible(&mut self, from: &Ty, element: &Ty) -> bool {
        let own = self.stream_element(from);
        own != *from && self.subtype(&own, element).is_some()
    }

    /// The one among the types that all the others convert to.
    pub fn common_type(&mut self, types: &[Ty]) -> Option<Ty> {
        types.iter().find(|target| types.iter().all(|ty| self.subtype(ty, target).is_some())).cloned()
    }
}
