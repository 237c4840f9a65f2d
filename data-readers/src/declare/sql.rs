//! Types for `CREATE TABLE` statements, in the dialects of SQLite, PostgreSQL, MySQL and SQL Server.

use compiler_core::shape::{Class, Member, Scalar, Shape, ShapeId, ShapeTable};

use crate::sqlite::declared_scalar;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Quoted(&'a str),
    Mark(char),
}

impl<'a> Token<'a> {
    fn is(&self, keyword: &str) -> bool {
        matches!(self, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    fn is_any(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.is(keyword))
    }

    fn name(&self) -> Option<&'a str> {
        if let Token::Word(name) | Token::Quoted(name) = *self { Some(name) } else { None }
    }
}

/// A class for each table's rows, and the tuple of the tables. `None` if the text creates no table.
pub fn shapes(text: &str) -> Option<(ShapeTable, ShapeId)> {
    let tokens = tokens(text);
    let mut shapes = ShapeTable::default();
    let mut tables = Vec::new();
    for (at, _) in tokens.iter().enumerate().filter(|(_, token)| token.is("create")) {
        let Some((name, definitions)) = table(&tokens[at + 1..]) else { continue };
        let columns = columns(&definitions, &mut shapes);
        let content = shapes.add(Shape::Tuple(columns));
        let row = shapes.add(Shape::Class(Class::new(name, content)));
        tables.push(Member::labelled(name, shapes.add(Shape::Sequence(row))));
    }
    let database = (!tables.is_empty()).then(|| shapes.add(Shape::Tuple(tables)))?;
    Some((shapes, database))
}

fn tokens(mut text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    while let Some(first) = text.chars().next() {
        let after = &text[first.len_utf8()..];
        let until = |end: &str| after.split_once(end).unwrap_or((after, ""));
        let (token, rest) = match first {
            '-' if after.starts_with('-') => (None, until("\n").1),
            '/' if after.starts_with('*') => (None, until("*/").1),
            '"' | '`' | '\'' | '[' => {
                let (name, rest) = until(if first == '[' { "]" } else { &text[..1] });
                (Some(Token::Quoted(name)), rest)
            }
            _ if is_word(first) => {
                let (word, rest) = text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()));
                (Some(Token::Word(word)), rest)
            }
            _ => ((!first.is_whitespace()).then_some(Token::Mark(first)), after),
        };
        tokens.extend(token);
        text = rest;
    }
    tokens
}

/// From what follows `CREATE`: the table's name, and the definitions between its brackets.
fn table<'a, 't>(tokens: &'t [Token<'a>]) -> Option<(&'a str, Vec<&'t [Token<'a>]>)> {
    let open = tokens.iter().take(16).position(|token| *token == Token::Mark('('))?;
    let head = &tokens[..open];
    if !head.iter().take(4).any(|token| token.is("table")) || head.iter().any(|token| token.is_any(&["as", "virtual"]))
    {
        return None;
    }
    let (mut definitions, mut start, mut depth) = (Vec::new(), open + 1, 0);
    for (at, token) in tokens.iter().enumerate().skip(open) {
        depth += i32::from(*token == Token::Mark('(')) - i32::from(*token == Token::Mark(')'));
        if depth == 0 || (depth == 1 && *token == Token::Mark(',')) {
            definitions.push(&tokens[start..at]);
            start = at + 1;
        }
        if depth == 0 {
            return Some((head.last()?.name()?, definitions));
        }
    }
    None
}

fn columns(definitions: &[&[Token]], shapes: &mut ShapeTable) -> Vec<Member> {
    let has_pair =
        |tokens: &[Token], first, second| tokens.windows(2).any(|pair| pair[0].is(first) && pair[1].is(second));
    let is_constraint = |definition: &&[Token]| match definition {
        // `key` and `index` also name columns, and then a type follows.
        [first, second, ..] if first.is_any(&["key", "index"]) => {
            !matches!(second, Token::Word(word) if declared_scalar(word).is_some())
        }
        [first, ..] => {
            first.is_any(&["constraint", "primary", "foreign", "unique", "check", "fulltext", "exclude", "like"])
        }
        [] => true,
    };
    let (constraints, columns): (Vec<_>, Vec<_>) = definitions.iter().copied().partition(is_constraint);
    let in_brackets = |constraint: &&[Token<'_>]| -> Vec<String> {
        constraint
            .iter()
            .skip_while(|token| **token != Token::Mark('('))
            .filter_map(Token::name)
            .map(str::to_lowercase)
            .collect()
    };
    let keys: Vec<_> =
        constraints.iter().filter(|constraint| has_pair(constraint, "primary", "key")).flat_map(in_brackets).collect();
    let column = |definition: &[Token]| {
        let name = definition[0].name()?;
        let declared = definition
            .get(1)
            .filter(|token| !token.is_any(&["not", "null", "primary", "default", "unique", "references"]));
        let scalar = declared
            .and_then(Token::name)
            .and_then(|word| if word.eq_ignore_ascii_case("bit") { Some(Scalar::Bool) } else { declared_scalar(word) });
        let value = shapes.scalar(scalar.unwrap_or(Scalar::String));
        let is_required = has_pair(definition, "not", "null")
            || has_pair(definition, "primary", "key")
            || keys.contains(&name.to_lowercase());
        Some(Member::labelled(name, if is_required { value } else { shapes.add(Shape::Maybe(value)) }))
    };
    columns.into_iter().filter_map(column).collect()
}
