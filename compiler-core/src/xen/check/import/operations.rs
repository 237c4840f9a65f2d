//! Constructors and functions.

use super::{Import, name_at};
use crate::elotos::typed::{self, ExceptionId, Operation, OperationId, OperationKind, TypeId};
use crate::ir::Comparison;
use crate::xen::check::call::{CallSite, Candidate, NoChoice, Operand};
use crate::xen::check::declare::{Code, NativeCode, Parameter};
use crate::xen::check::lift::{Goal, Search};
use crate::xen::check::prelude::*;

/// The infix names that Xen has operators for.
const OPERATORS: [&str; 13] = ["+", "-", "*", "/", "%", "&", "^", "<", "<=", ">", ">=", "<<", ">>"];

impl Import {
    /// With `out` parameters, a tuple of the result and of them, under their names.
    fn result_of(&self, operation: &Operation) -> Ty {
        if !operation.has_outputs() {
            return self.ty(operation.result);
        }
        let result = (operation.result != TypeId::VOID).then(|| Member::unlabelled(self.ty(operation.result)));
        Ty::tuple(result.into_iter().chain(operation.outputs().map(|out| Member::labelled(&out.name, self.ty(out.ty)))))
    }
}

impl Checker<'_> {
    /// Of overloads that differ only in `nat` and `int`, the one that accepts most is kept.
    pub(super) fn declare_operations(&mut self, import: &Rc<Import>) {
        let module = &import.module;
        let mut ids: Vec<_> = module.operation_ids().filter(|&id| module[id].span.is_user()).collect();
        ids.sort_by_key(|&id| module[id].inputs().filter(|input| input.ty == TypeId::NAT).count());
        let mut declared = rustc_hash::FxHashSet::default();
        for id in ids {
            let operation = &module[id];
            let parameters: Vec<_> =
                operation.inputs().map(|input| Parameter::plain(&input.name, import.ty(input.ty))).collect();
            let result = import.result_of(operation);
            let profile: Vec<_> = parameters.iter().map(|parameter| parameter.ty.clone()).collect();
            let labels: Vec<_> = operation.inputs().map(|input| &input.key).collect();
            if !declared.insert((&operation.name, profile.clone(), labels, result.clone())) {
                continue;
            }
            let own = import.clone();
            let code: NativeCode =
                Rc::new(move |checker, arguments, span| checker.apply_operation(&own, id, arguments, span));
            let owner = profile.iter().find(|ty| self.imported_term(ty).is_some());
            if let Some(owner) = owner.filter(|_| operation.is_infix && OPERATORS.contains(&&*operation.name)) {
                let name = name_at(&format!("operator {}", operation.name), operation.span);
                self.declare_native_member(owner, &name, parameters.clone(), result.clone(), code.clone());
            }
            self.declare_native_function(&name_at(&operation.name, operation.span), parameters, result, code);
        }
    }

    fn apply_operation(&mut self, import: &Import, id: OperationId, arguments: Vec<Value>, span: Span) -> Expr {
        let operation = &import.module[id];
        let result = import.result_of(operation);
        if self.is_survey {
            return Expr::op(Op::Unreachable, Vec::new(), self.lower(&result), span);
        }
        let admit = |(argument, input): (Value, &typed::Parameter)| self.admit(import, argument, input.ty, span);
        let arguments = arguments.into_iter().zip(operation.inputs()).map(admit).collect();
        let code = self.lowering(import, |lowering| match operation.kind {
            OperationKind::Constructor => lowering.construct(id, arguments, span),
            _ => lowering.call(id, arguments, span),
        });
        if result.members().len() == 1 { self.group(&result, vec![code], span).code } else { code }
    }

    /// E-LOTOS has no null, no negative `nat` and no infinite `real`.
    fn admit(&mut self, import: &Import, argument: Value, ty: TypeId, span: Span) -> Expr {
        if ty != TypeId::NAT && ty != TypeId::REAL {
            return self.dereference(argument).code;
        }
        let raise = self.lowering(import, |lowering| lowering.raise(ExceptionId::RANGE, span));
        self.using_value(argument, |_, Value { code, .. }| {
            let fits = if ty == TypeId::NAT {
                code.clone().compare(Comparison::GreaterOrEqual, Expr::long(0, span))
            } else {
                let size = code.clone().apply(Op::Unary(ir::Unary::Abs), ir::Type::Double);
                size.compare(Comparison::LessOrEqual, Expr::constant(ir::Const::Double(f64::MAX), span))
            };
            code.after(vec![fits.negated().then(raise)])
        })
    }

    /// Calls one of some imported operations that only their result types tell apart, if these are such.
    pub fn call_by_result(
        &mut self,
        candidates: &[Candidate],
        name: &ast::Name,
        operands: &mut Vec<Operand>,
        expected: Option<&Ty>,
        site: CallSite,
    ) -> Option<Value> {
        let is_imported = |candidate: &Candidate| matches!(candidate.method.code, Code::Native(_));
        if candidates.len() < 2 || !candidates.iter().all(is_imported) {
            return None;
        }
        let gives_expected = |candidate: &&Candidate| Some(&candidate.method.result) == expected.map(Ty::element);
        let fitting: Vec<_> = candidates.iter().filter(gives_expected).cloned().collect();
        if !fitting.is_empty() && self.plan(&mut Search::new(Goal::Function(&fitting, &[])), operands).is_some() {
            return Some(self.call_functions(&fitting, name, &[], std::mem::take(operands), site));
        }
        let Err(NoChoice::Tie(tied)) = self.choose(candidates, &[], operands) else { return None };
        let [one, other] = tied.map(|candidate| candidate.method.result.clone());
        (one != other).then(|| self.ambiguous_by_result(name, site.span, [&one, &other]))
    }

    /// With this code, a call that has the expression as an argument tries it again for each parameter type.
    pub fn ambiguous_by_result(&mut self, name: &ast::Name, span: Span, [one, other]: [&Ty; 2]) -> Value {
        let message = format!("`{}` is ambiguous here: it can give {} or {}", name.text, one.brief(), other.brief());
        let hint = format!("assign it to a variable of type {}, or cast it", one.brief());
        self.fail(Diagnostic::error("needs-type", span, message).hint(hint))
    }
}
