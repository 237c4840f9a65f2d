//! Checking code more than once: overloads, lambdas and filters try readings. That can nest exponentially, so each
//! statement has a budget.

use crate::xen::check::prelude::*;

/// In expressions checked.
pub const FUEL_PER_STATEMENT: u32 = 100_000;
const FUEL_PER_BYTE: u32 = 20;

impl Checker<'_> {
    /// Tries a reading of some code. If it has errors, gives them back and leaves no trace.
    pub fn attempt<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> Result<T, Vec<Diagnostic>> {
        let (diagnostics, typed, references) =
            (self.diagnostics.len(), self.facts.typed.len(), self.facts.references.len());
        let is_reachable = self.body.is_reachable;
        let result = run(self);
        if !self.diagnostics[diagnostics..].iter().any(Diagnostic::is_error) {
            return Ok(result);
        }
        self.facts.typed.truncate(typed);
        self.facts.references.truncate(references);
        self.body.is_reachable = is_reachable;
        Err(self.diagnostics.split_off(diagnostics))
    }

    /// Checks one statement or body, and replaces its errors with one if it ran out of fuel.
    pub fn with_fuel<T>(&mut self, span: Span, run: impl FnOnce(&mut Self) -> T) -> T {
        if self.body.expression_depth > 0 {
            return run(self);
        }
        let fuel = FUEL_PER_STATEMENT.saturating_add(FUEL_PER_BYTE.saturating_mul(span.range().len() as u32));
        let (before, outer) = (self.diagnostics.len(), std::mem::replace(&mut self.body.fuel, fuel));
        let result = run(self);
        if std::mem::replace(&mut self.body.fuel, outer) == 0 {
            self.diagnostics.truncate(before);
            self.report(
                Diagnostic::error("too-complex", span, "this has too many possible readings to check")
                    .hint("give the lambdas' parameters types, or move inner parts into variables"),
            );
        }
        result
    }

    /// Pays for checking one expression, and tells whether there was enough.
    pub fn burn_fuel(&mut self) -> bool {
        self.body.fuel = self.body.fuel.saturating_sub(1);
        self.body.fuel > 0
    }

    /// Checks code only to learn whether it fits, and leaves no trace. The code in the result must not be used.
    pub fn rehearse<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let copies: Vec<_> = self.body.frames.iter().map(|frame| frame.copies.as_ref().map_or(0, Vec::len)).collect();
        let marks =
            (self.diagnostics.len(), self.facts.typed.len(), self.facts.references.len(), self.body.hoisted.len());
        let was_survey = std::mem::replace(&mut self.is_survey, true);
        let result = self.attempt(|checker| checker.in_scope(run)).ok();
        self.is_survey = was_survey;
        self.diagnostics.truncate(marks.0);
        self.facts.typed.truncate(marks.1);
        self.facts.references.truncate(marks.2);
        self.body.hoisted.truncate(marks.3);
        for (frame, count) in self.body.frames.iter_mut().zip(copies) {
            frame.copies.iter_mut().for_each(|copies| copies.truncate(count));
        }
        result
    }
}
