//! Questions about an expression that its syntax can answer.

use crate::xen::syntax::ast::{Argument, BinaryOp, Expr, ExprKind, Interpolation, Name, Pattern, XmlElement, XmlNode};

pub fn unparenthesised(mut syntax: &Expr) -> &Expr {
    while let ExprKind::Parenthesised(inner) = &syntax.kind {
        syntax = inner;
    }
    syntax
}

/// The expressions directly in one, in the order written. `None` if it has statements or a scope of its own.
/// The name of what a call invokes is not an operand.
pub fn operands(syntax: &Expr) -> Option<Vec<&Expr>> {
    use ExprKind::*;
    fn with_arguments<'s>(first: Option<&'s Expr>, arguments: &'s [Argument]) -> Vec<&'s Expr> {
        first.into_iter().chain(arguments.iter().map(|argument| &argument.value)).collect()
    }
    Some(match &syntax.kind {
        Error | Literal(_) | Name(..) | This | Base | Receiver | Default(_) | TypeOf(_) | Declare(..) => Vec::new(),
        Parenthesised(only)
        | Unary(_, only)
        | Cast(_, only)
        | Is(only, _)
        | As(only, _)
        | Was(only, _)
        | Throw(only) => vec![only],
        Member { target, .. } | Path { target, .. } | Step { target, .. } | Checked { value: target, .. } => {
            vec![target]
        }
        Binary(_, first, second)
        | NullConditional { target: first, access: second }
        | Assign { target: first, value: second, .. } => vec![first, second],
        Conditional { condition, then, otherwise } => vec![condition, then, otherwise],
        Index { target, arguments } => with_arguments(Some(target), arguments),
        Call { callee, arguments } => match &callee.kind {
            Name(..) => with_arguments(None, arguments),
            Member { target, .. } => with_arguments(Some(target), arguments),
            _ => with_arguments(Some(callee), arguments),
        },
        New { arguments, initializer: None, .. } => with_arguments(None, arguments),
        NewArray { lengths, items, .. } => lengths.iter().chain(items.as_deref()).collect(),
        ArrayItems(items) => items.iter().collect(),
        Tuple { members, .. } => members.iter().map(|(_, value)| value).collect(),
        Interpolated(parts) => parts.iter().filter_map(hole).collect(),
        Xml(element) => xml_holes(element),
        New { .. } | ApplyToAll { .. } | Lambda { .. } | Block(_) | Select(_) => return None,
    })
}

fn hole(part: &Interpolation) -> Option<&Expr> {
    match part {
        Interpolation::Hole { value, .. } => Some(value),
        Interpolation::Text(_) => None,
    }
}

fn xml_holes(element: &XmlElement) -> Vec<&Expr> {
    let nodes = element.attributes.iter().map(|(_, value)| value).chain(&element.children);
    let holes = nodes.flat_map(|node| match node {
        XmlNode::Text(..) => Vec::new(),
        XmlNode::Hole(value) => vec![value],
        XmlNode::Element(child) => xml_holes(child),
    });
    holes.collect()
}

/// Whether the test holds for the expression and all its operands, at any depth.
pub fn everywhere(syntax: &Expr, test: &mut impl FnMut(&Expr) -> bool) -> bool {
    let mut pending = vec![syntax];
    while let Some(next) = pending.pop() {
        if !test(next) {
            return false;
        }
        pending.extend(operands(next).unwrap_or_default());
    }
    true
}

/// Only names, paths, literals, tuples and operators, so that evaluating it fewer times changes nothing.
pub fn is_simple(syntax: &Expr) -> bool {
    use ExprKind::*;
    everywhere(syntax, &mut |part| {
        matches!(part.kind, Literal(_) | Name(..) | This | Parenthesised(_) | Member { .. } | Path { .. })
            || matches!(part.kind, Unary(..) | Binary(..) | Cast(..) | Is(..) | As(..) | Was(..) | Tuple { .. })
    })
}

/// Whether it gives a variable a value, which later code may rely on.
pub fn sets_variable(syntax: &Expr) -> bool {
    use ExprKind::*;
    !everywhere(syntax, &mut |part| {
        !matches!(part.kind, Is(_, Pattern::Type(_, Some(_))) | Declare(..) | Assign { .. } | Step { .. })
    })
}

/// The operands of the outermost `&&`s, in order.
pub fn conjuncts(condition: &Expr) -> Vec<&Expr> {
    let (mut found, mut pending) = (Vec::new(), vec![condition]);
    while let Some(next) = pending.pop() {
        match &unparenthesised(next).kind {
            ExprKind::Binary(BinaryOp::And, left, right) => pending.extend([&**right, &**left]),
            _ => found.push(next),
        }
    }
    found
}

pub fn sides_of_equality(syntax: &Expr) -> Option<[&Expr; 2]> {
    match &unparenthesised(syntax).kind {
        ExprKind::Binary(BinaryOp::Equal, left, right) => Some([left, right]),
        _ => None,
    }
}

pub fn bare_name(syntax: &Expr) -> Option<&Name> {
    match &syntax.kind {
        ExprKind::Name(name, _) => Some(name),
        _ => None,
    }
}

/// The last name in a path, which labels it.
pub fn last_name(syntax: &Expr) -> Option<&Name> {
    match &syntax.kind {
        ExprKind::Name(name, _) | ExprKind::Member { name, .. } | ExprKind::Path { name: Some(name), .. } => Some(name),
        ExprKind::Parenthesised(inner) | ExprKind::Index { target: inner, .. } => last_name(inner),
        ExprKind::NullConditional { access, .. } => last_name(access),
        _ => None,
    }
}
