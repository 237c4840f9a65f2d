//! Rules about the form of one declaration, which the code that calls it relies on.

use super::{INDEXER, Method, STATIC_CONSTRUCTOR};
use crate::xen::check::prelude::*;

const STATIC_VIRTUAL: &str = "only an instance member can be `virtual` or `override`";

impl Checker<'_> {
    /// Any other property is checked through its accessors.
    pub(super) fn check_static_automatic(&mut self, property: &ast::Property) {
        if property.modifiers.is_virtual || property.modifiers.is_override {
            self.report(Diagnostic::error("bad-signature", property.name.span, STATIC_VIRTUAL));
        }
    }

    /// `owner` is absent for a top-level function.
    pub(super) fn check_signature(&mut self, method: &Method, owner: Option<&Ty>) {
        if let Some(problem) = self.signature_problem(method, owner) {
            self.report(Diagnostic::error("bad-signature", method.span, problem));
        }
    }

    fn signature_problem(&mut self, method: &Method, owner: Option<&Ty>) -> Option<&'static str> {
        let is_static = method.modifiers.is_static;
        let operand = match &method.parameters[..] {
            [only] if is_static && only.passing == Passing::Value => Some(&only.ty),
            _ => None,
        };
        match method.name.split_once(' ') {
            _ if is_static && method.modifiers.is_abstract => {
                Some("only an instance member can be abstract or belong to an interface")
            }
            _ if is_static && (method.modifiers.is_virtual || method.modifiers.is_override) => Some(STATIC_VIRTUAL),
            _ if &*method.name == STATIC_CONSTRUCTOR && !method.parameters.is_empty() => {
                Some("a static constructor takes no parameters")
            }
            Some(("get" | "set", INDEXER)) if is_static => Some("an indexer cannot be static"),
            Some(("operator", "implicit" | "explicit")) if operand.is_none() => {
                Some("a conversion must be static, and take one parameter by value")
            }
            Some(("operator", "++" | "--")) => {
                let owner = owner?;
                let fits = operand.is_some_and(|ty| ty == owner || ty.is_error())
                    && (method.result.is_error() || self.ancestors(&method.result).contains(owner));
                (!fits).then_some("this operator must be static, and take and give the type that declares it")
            }
            _ => None,
        }
    }
}
