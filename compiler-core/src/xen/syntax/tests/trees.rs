//! How ambiguous text is read.

use super::FILE;
use crate::editor::Style;
use crate::xen::syntax::ast::{Expr, ExprKind, Literal, StmtKind, XmlNode};
use crate::xen::syntax::{highlight, parse, parse_expression, spell};

fn expression(text: &str) -> Expr {
    let (expression, errors) = parse_expression(FILE, text);
    assert_eq!(errors, [], "{text}");
    expression
}

/// The tree's outline, with every operator's operands in brackets.
fn outline(text: &str, expression: &Expr) -> String {
    let of = |inner: &Expr| outline(text, inner);
    let all = |inner: &mut dyn Iterator<Item = &Expr>| inner.map(of).collect::<Vec<_>>().join(", ");
    match &expression.kind {
        ExprKind::Binary(operator, left, right) => format!("[{} {} {}]", of(left), operator.symbol(), of(right)),
        ExprKind::Unary(operator, operand) => format!("[{}{}]", operator.symbol(), of(operand)),
        ExprKind::Assign { target, value, .. } => format!("[{} := {}]", of(target), of(value)),
        ExprKind::Conditional { condition, then, otherwise } => {
            format!("[{} ? {} : {}]", of(condition), of(then), of(otherwise))
        }
        ExprKind::Cast(ty, operand) => format!("cast[{}, {}]", &text[ty.span.range()], of(operand)),
        ExprKind::As(operand, ty) => format!("as[{}, {}]", of(operand), &text[ty.span.range()]),
        ExprKind::Was(operand, ty) => format!("was[{}, {}]", of(operand), &text[ty.span.range()]),
        ExprKind::Is(operand, _) => format!("is[{}]", of(operand)),
        ExprKind::Call { callee, arguments } => {
            format!("call[{}; {}]", of(callee), all(&mut arguments.iter().map(|argument| &argument.value)))
        }
        ExprKind::Path { target, .. } => format!("path[{}]", of(target)),
        ExprKind::NullConditional { target, .. } => format!("unless-null[{}]", of(target)),
        ExprKind::Xml(element) => format!("xml[{}]", element.name.text),
        ExprKind::Select(select) => {
            let items = all(&mut select.items.iter().map(|item| &item.0));
            format!("select[{items}; {}]", all(&mut select.sources.iter().map(|source| &source.source)))
        }
        _ => text[expression.span.range()].to_owned(),
    }
}

#[test]
fn ambiguous_expressions() {
    for (text, expected) in [
        ("a + b * c - d", "[[a + [b * c]] - d]"),
        ("a ?? b ?? c", "[a ?? [b ?? c]]"),
        ("a ? b : c ? d : e", "[a ? b : [c ? d : e]]"),
        ("a >>= b >> 1 > c", "[a := [[b >> 1] > c]]"),
        ("F(a < b, c > d)", "call[F; [a < b], [c > d]]"),
        ("F(G<List<b>, c>(d))", "call[F; call[G<List<b>, c>; d]]"),
        ("(a) - b", "[(a) - b]"),
        ("(int)-b", "cast[int, [-b]]"),
        ("(a*)b", "cast[a*, b]"),
        ("(a * b) - c", "[(a * b) - c]"),
        ("(a) was T", "was[(a), T]"),
        ("a is int ? b : c", "[is[a] ? b : c]"),
        ("a as int? ?? 0", "[as[a, int?] ?? 0]"),
        ("a is not null", "[!is[a]]"),
        ("a?.b.c ?? d", "[unless-null[a] ?? d]"),
        ("a?.5:1", "[a ? .5 : 1]"),
        ("a.*==null", "[path[a] == null]"),
        ("a.* * 2", "[path[a] * 2]"),
        ("a...sequence<int>::b.c", "a...sequence<int>::b.c"),
        ("a<b", "[a < b]"),
        ("(a)<b>>2", "[(a) < [b >> 2]]"),
        ("(T)<a/>", "cast[T, xml[a]]"),
        ("select + from", "[select + from]"),
        ("select(a)", "call[select; a]"),
        ("select (a) from x in (xs) where (b)", "select[(a); (xs)]"),
        ("select <a>from</a> from x in xs", "select[xml[a]; xs]"),
        ("select top (n) a as b, (c as T) from x in xs, T y in ys", "select[a, (c as T); xs, ys]"),
        ("select top, distinct, long, x.from from x in xs", "select[top, distinct, long, x.from; xs]"),
        ("(select a, b from x in xs).*", "path[(select a, b from x in xs)]"),
        ("Zip(select * from x in xs, ys)", "call[Zip; select[; xs], ys]"),
    ] {
        assert_eq!(outline(text, &expression(text)), expected);
    }
}

#[test]
fn ambiguous_statements() {
    for (text, expected) in [
        ("a * b = c;", "variables"),
        ("a? b;", "variables"),
        ("a<b>[] c;", "variables"),
        ("delegate int(int) f = null;", "variables"),
        ("either{int; string;}* e;", "variables"),
        ("int select = 1, it, yield;", "variables"),
        ("a* F() { }", "function"),
        ("a * F(x)", "result"),
        ("a ? b : c", "result"),
        ("a was b", "result"),
        ("select a, b from x in xs", "result"),
        ("yield = 1;", "expression"),
        ("all.Add(1);", "expression"),
        ("yield <a/>;", "yield"),
        ("delegate int F(int x);", "type"),
    ] {
        let parse = parse(FILE, text);
        assert_eq!(parse.diagnostics, [], "{text}");
        let found = match parse.file.statements.first().map(|statement| &statement.kind) {
            Some(StmtKind::Declare { .. }) => "variables",
            Some(StmtKind::Expr(_)) => "expression",
            Some(StmtKind::Yield(_)) => "yield",
            _ if parse.file.result.is_some() => "result",
            _ if parse.file.functions.len() == 1 => "function",
            _ if parse.file.types.len() == 1 => "type",
            _ => "something else",
        };
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn literals() {
    let string = |text: &str| Literal::Str(text.encode_utf16().collect());
    for (text, expected) in [
        ("-2147483648", Literal::Int(i32::MIN)),
        ("2147483648", Literal::Long(1 << 31)),
        ("-9223372036854775808", Literal::Long(i64::MIN)),
        ("0xFf_d", Literal::Int(0xffd)),
        ("0b101L", Literal::Long(5)),
        ("1e-3", Literal::Double(0.001)),
        ("2d", Literal::Double(2.0)),
        (".5F", Literal::Float(0.5)),
        (r"'\u00e9'", Literal::Char(0xe9)),
        (r#""a\t\"\U0001F600\x41""#, string("a\t\"😀A")),
        ("@\"a\\\"\"\r\nb\"", string("a\\\"\nb")),
    ] {
        assert!(matches!(expression(text).kind, ExprKind::Literal(found) if found == expected), "{text}");
    }
}

#[test]
fn xml_keeps_the_spaces_that_matter() {
    let literal = expression("<p> <b/> <i/>\n  {a} {b}<!-- c --> &lt;<![CDATA[&]]>{{}}&#x41; </p>");
    let ExprKind::Xml(element) = literal.kind else { panic!("not XML") };
    let children = element.children.iter().map(|child| match child {
        XmlNode::Text(text, _) => text,
        XmlNode::Hole(_) => "hole",
        XmlNode::Element(element) => &*element.name.text,
    });
    assert_eq!(children.collect::<Vec<_>>(), ["b", "i", "hole", " ", "hole", " <&{}A "]);
}

#[test]
fn every_spelt_name_reads_back() {
    for name in ["plain", "Body Mass (g)", "class", "int", "2020", "a`b", "`", "größe"] {
        let read = expression(&spell(name).unwrap());
        assert!(matches!(read.kind, ExprKind::Name(read, _) if &*read.text == name), "{name}");
    }
}

#[test]
fn a_contextual_word_is_coloured_by_its_role() {
    let text = "var from = select from.from from x in from; // from";
    let styles = highlight(text).into_iter().filter(|(span, _)| text[span.range()].ends_with("from"));
    use Style::*;
    assert_eq!(styles.map(|it| it.1).collect::<Vec<_>>(), [Variable, Variable, Property, Keyword, Variable, Comment]);
}
