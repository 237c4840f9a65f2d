//! Each E-LOTOS exception is a class derived from `Exception`.

use super::{Import, name_at};
use crate::elotos::lower::Thrown;
use crate::elotos::typed::{ExceptionId, Module};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn declare_exceptions(&mut self, module: &Module) -> Vec<Ty> {
        let base = self.library_type("Exception", &[]);
        let mut classes = self.imports.predefined.clone();
        for exception in &module.exceptions[classes.len()..] {
            let name = name_at(&exception.name, exception.span);
            classes.push(self.declare_foreign_class(&name, ClassKind::Class, Some(base.clone())));
        }
        self.imports.predefined = classes[..ExceptionId::PREDEFINED.len()].to_vec();
        classes
    }

    /// E-LOTOS keeps types and exceptions apart, and Xen does not. Where a type has the name `Range`,
    /// the exception is `RangeException`.
    pub(super) fn name_exceptions(&mut self) {
        let declared =
            self.imports.imports.iter().flat_map(|import| &import.exceptions[ExceptionId::PREDEFINED.len()..]);
        for class in self.imports.predefined.iter().chain(declared).cloned().collect::<Vec<_>>() {
            let Some(own) = class.class().map(|class| self.class(class.id)) else { continue };
            let spellings = [own.name.to_string(), format!("{}Exception", own.name)];
            if let Some(free) = spellings.iter().find(|spelling| !self.declares_type(spelling)) {
                self.declare_alias(&name_at(free, own.span), class);
            }
        }
    }

    pub(super) fn thrown_by(&mut self, import: &Import) -> Vec<Thrown> {
        let span = Span::GENERATED;
        let thrown = |(id, class): (ExceptionId, &Ty)| {
            let made = class.clone();
            let make = move |checker: &mut Checker, _| {
                checker.instantiate(&made, vec![Expr::str(id.meaning(), span)], span).code
            };
            let value = self.call_generated(&format!("new {class}"), &[], Vec::new(), class, span, make).code;
            Thrown { record: self.object_record(class), value }
        };
        (0..).map(ExceptionId).zip(&import.exceptions).map(thrown).collect()
    }
}
