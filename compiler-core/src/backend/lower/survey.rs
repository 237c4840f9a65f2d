//! What the whole program does with closures, streams and records. It decides their representation.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Arithmetic, Expr, ExprKind, FuncId, Op, Program, RecordId, Signature, Type};

#[derive(Default)]
pub struct Survey {
    /// The functions that can be reached, in order of discovery.
    pub functions: Vec<FuncId>,
    /// For each type of closure, the functions that one may call, and how many arguments are bound.
    pub closures: FxHashMap<Rc<Signature>, Vec<(FuncId, usize)>>,
    /// By element type.
    pub streams: FxHashMap<Type, Streams>,
    /// The roots of the record hierarchies whose objects carry their `RecordId`.
    pub tagged: FxHashSet<RecordId>,
    pub instantiated: FxHashSet<RecordId>,
}

/// The generators of one element type.
#[derive(Clone, Default)]
pub struct Streams {
    pub generators: Vec<FuncId>,
    pub splices: bool,
    /// Whether an exception from a spliced stream may find a handler in the generator that spliced it.
    pub guards_splices: bool,
    /// Whether closing a cursor may run any code.
    pub has_cleanups: bool,
}

/// How an expression can suspend its generator.
#[derive(Clone, Copy, Default)]
struct Suspends {
    at_all: bool,
    splices: bool,
}

struct Surveyor<'a> {
    program: &'a Program,
    survey: Survey,
    seen: Vec<bool>,
    bound: FxHashSet<(Rc<Signature>, FuncId, usize)>,
    /// A generator of the first element type is suspended while it has to close a cursor of the second.
    holds_cursor: Vec<(Type, Type, Suspends)>,
}

pub fn survey(program: &Program) -> Survey {
    let (survey, seen) = (Survey::default(), vec![false; program.functions.len()]);
    let mut surveyor = Surveyor { program, survey, seen, bound: FxHashSet::default(), holds_cursor: Vec::new() };
    program.main.into_iter().chain(program.more).for_each(|root| surveyor.reach(root));
    let mut done = 0;
    while let Some(&id) = surveyor.survey.functions.get(done) {
        let function = program.function(id);
        let element = function.result.element().filter(|_| function.is_generator);
        let suspends = surveyor.visit(&function.body, element);
        if let Some(element) = element {
            surveyor.streams(element).generators.push(id);
            surveyor.streams(element).splices |= suspends.splices;
        }
        done += 1;
    }
    surveyor.spread_cleanups();
    surveyor.survey
}

impl Surveyor<'_> {
    fn reach(&mut self, function: FuncId) {
        if !std::mem::replace(&mut self.seen[function.index()], true) {
            self.survey.functions.push(function);
        }
    }

    fn streams(&mut self, element: &Type) -> &mut Streams {
        self.survey.streams.entry(element.clone()).or_default()
    }

    /// `element` is the element type, if this is in a generator.
    fn visit(&mut self, expr: &Expr, element: Option<&Type>) -> Suspends {
        let (mut all, mut first, mut last) = (Suspends::default(), None, Suspends::default());
        expr.for_each_child(|child| {
            last = self.visit(child, element);
            first.get_or_insert(last);
            all = Suspends { at_all: all.at_all || last.at_all, splices: all.splices || last.splices };
        });
        match &expr.kind {
            ExprKind::Op(op, operands) => self.operation(op, operands, &expr.ty),
            ExprKind::Yield(_) => all.at_all = true,
            ExprKind::YieldAll(_) => all = Suspends { at_all: true, splices: true },
            _ => {}
        }
        if let (Some(element), Some(first), true) = (element, first, all.at_all) {
            self.scope(expr, element, first, last);
        }
        all
    }

    fn scope(&mut self, expr: &Expr, element: &Type, first: Suspends, last: Suspends) {
        match &expr.kind {
            ExprKind::Catch { .. } => self.streams(element).guards_splices |= first.splices,
            ExprKind::Finally { cleanup, .. } if first.at_all => {
                self.streams(element).guards_splices |= first.splices;
                // The library closes its own cursors this way, which matters only if they have cleanups.
                cleanup.walk(&mut |part| match (&part.kind, &part.ty) {
                    (ExprKind::Local(_), Type::Cursor(inner)) => {
                        self.holds_cursor.push((element.clone(), (**inner).clone(), first));
                    }
                    (ExprKind::Block(_) | ExprKind::Note(..) | ExprKind::Op(Op::Close, _), _) => {}
                    _ => self.streams(element).has_cleanups = true,
                });
            }
            ExprKind::ForEach { stream, .. } if last.at_all => {
                self.holds_cursor.extend(stream.ty.element().map(|inner| (element.clone(), inner.clone(), last)));
            }
            _ => {}
        }
    }

    fn operation(&mut self, op: &Op, operands: &[Expr], ty: &Type) {
        match (op, self.program.faults) {
            (&Op::Call(callee) | &Op::TailCall(callee), _) => self.reach(callee),
            (&Op::Closure(callee), _) => {
                self.reach(callee);
                if let Type::Func(signature) = ty
                    && self.bound.insert((signature.clone(), callee, operands.len()))
                {
                    self.survey.closures.entry(signature.clone()).or_default().push((callee, operands.len()));
                }
            }
            (&Op::New(record), _) => _ = self.survey.instantiated.insert(record),
            (Op::RecordTag, _) => {
                if let Type::Record(record) = operands[0].ty {
                    self.survey.tagged.extend(self.program.lineage(record).last());
                }
            }
            (Op::NonNull, Some(faults)) => self.reach(faults.null),
            (Op::Element | Op::SetElement, Some(faults)) => self.reach(faults.index),
            (Op::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder), Some(faults)) => {
                self.reach(faults.divide_by_zero);
                self.reach(faults.overflow);
            }
            _ => {}
        }
    }

    fn spread_cleanups(&mut self) {
        let mut waiting = std::mem::take(&mut self.holds_cursor);
        loop {
            let count = waiting.len();
            waiting.retain(|(outer, inner, suspends)| {
                let spreads = self.streams(inner).has_cleanups;
                self.streams(outer).has_cleanups |= spreads;
                self.streams(outer).guards_splices |= spreads && suspends.splices;
                !spreads
            });
            if waiting.len() == count {
                break;
            }
        }
    }
}
