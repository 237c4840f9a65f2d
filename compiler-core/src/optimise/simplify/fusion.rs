//! Stream fusion: a loop over a known generator becomes the generator's body, with the loop's body for each yield.

use super::{Flow, Simplifier};
use crate::ir::{Expr, ExprKind, FuncId, LocalId, Op};
use crate::optimise::summary::Summary;
use crate::optimise::tree;
use crate::source::Span;

const LARGEST_GENERATOR: usize = 3000;
const LARGEST_SPLICED: usize = 200;
/// How many nodes may be repeated because a generator yields in several places.
const MOST_REPEATED: usize = 400;

impl Simplifier<'_, '_> {
    fn generator(&self, stream: &Expr) -> Option<(FuncId, &Summary)> {
        let (&Op::Call(id), _) = self.maker(stream).filter(|_| self.optimiser.options.fuse)? else { return None };
        Some((id, self.copyable(id)?))
    }

    pub(super) fn for_each(&mut self, item: LocalId, stream: &mut Expr, body: &mut Expr, span: Span) -> Flow {
        *stream = self.value(stream.take())?;
        if let ExprKind::Default = stream.kind {
            return Ok(Expr::unit(span));
        }
        if let Some((id, summary)) = self.generator(stream)
            && summary.size <= LARGEST_GENERATOR
            && !summary.yields_under_catch
            && let yields = summary.yields
            && let repeated = if yields > 1 { (yields - 1) * tree::size(body) } else { 0 }
            && repeated <= MOST_REPEATED.min(self.room)
        {
            self.room -= repeated;
            let arguments = self.unpack(stream);
            let mut fused = self.instantiate(id, arguments, span);
            self.replace_yields(&mut fused, yields, item, body);
            return self.inlined(id, fused);
        }
        // Spelt out for `walks` to find.
        if let Some((&Op::Call(id), _)) = self.maker(stream)
            && self.optimiser.summary(id).is_some_and(|summary| summary.calls_itself)
        {
            stream.kind = ExprKind::Op(Op::Call(id), self.unpack(stream));
        }
        self.facts.write(item);
        self.repeated(body);
        Ok(stream.take().for_each(item, body.take()).at(span))
    }

    fn replace_yields(&mut self, generator: &mut Expr, mut yields: usize, item: LocalId, body: &mut Expr) {
        let mut next_body = || {
            yields -= 1;
            if yields == 0 {
                return body.take().discard();
            }
            let mut copy = body.clone();
            tree::refresh_labels(&mut copy, &mut self.function.labels);
            copy.discard()
        };
        generator.rewrite(&mut |expr| match &mut expr.kind {
            ExprKind::Yield(element) => *expr = next_body().after(vec![element.take().store(item)]),
            ExprKind::YieldAll(stream) => *expr = stream.take().for_each(item, next_body()).at(expr.span),
            _ => {}
        });
    }

    /// A known generator that is spliced into another yields for it directly.
    pub(super) fn splice(&mut self, stream: &mut Expr, span: Span) -> Flow {
        *stream = self.value(stream.take())?;
        if let ExprKind::Default = stream.kind {
            return Ok(Expr::unit(span));
        }
        match self.generator(stream) {
            Some((id, summary)) if summary.size <= LARGEST_SPLICED => {
                let arguments = self.unpack(stream);
                let body = self.instantiate(id, arguments, span);
                self.inlined(id, body)
            }
            _ => Ok(stream.take().spliced().at(span)),
        }
    }

    /// Spells out the stream that a cursor is opened on, for [`cursors`](crate::optimise::cursors) to find.
    pub(super) fn expose_generator(&self, stream: &mut Expr) {
        if let Some((id, _)) = self.generator(stream)
            && self.optimiser.is_resumable(id)
        {
            stream.kind = ExprKind::Op(Op::Call(id), self.unpack(stream));
        }
    }
}
