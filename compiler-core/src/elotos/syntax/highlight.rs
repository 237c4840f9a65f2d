//! Colours from the tokens and the declarations alone, so that any text has them at once.

use rustc_hash::FxHashMap;

use super::ast::{Declaration, File};
use super::lexer::lex;
use super::parse_file;
use super::token::{Kind, Token};
use crate::editor::Style;
use crate::source::{FileId, Span};

pub fn highlight(text: &str) -> Vec<(Span, Style)> {
    let (file, _) = parse_file(FileId::default(), text);
    let declared = declared_styles(&file);
    let tokens = lex(FileId::default(), text, &file.infixes).tokens;
    let code = |token: &Token| (token.kind != Kind::Comment).then_some(token.kind);
    let style = |index: usize, token: &Token| match token.kind {
        Kind::Comment => Style::Comment,
        Kind::Number => Style::Number,
        Kind::Char | Kind::String => Style::String,
        Kind::Unknown => Style::Invalid,
        Kind::Operator | Kind::Assign | Kind::Matches | Kind::Arrow => Style::Operator,
        Kind::Name | Kind::InfixName => {
            let name = text[token.span.range()].to_lowercase();
            match (tokens[..index].iter().rev().find_map(code), tokens[index + 1..].iter().find_map(code)) {
                (Some(Kind::Colon | Kind::Of | Kind::Any | Kind::Type | Kind::EndType), _) => Style::Type,
                (Some(Kind::Function | Kind::EndFunc), _) => Style::Function,
                (Some(Kind::Raise | Kind::Raises), _) => Style::Type,
                (Some(Kind::Dot), _) | (_, Some(Kind::Assign)) => Style::Property,
                (_, Some(Kind::Colon)) => Style::Variable,
                (_, next) if next != Some(Kind::Arrow) && (name == "match" || file.infixes.contains(&name)) => {
                    Style::Keyword
                }
                (_, Some(Kind::OpenParen)) if declared.get(&*name) != Some(&Style::Constant) => Style::Function,
                _ => declared.get(&*name).copied().unwrap_or(Style::Variable),
            }
        }
        kind if kind.is_keyword() => Style::Keyword,
        _ => Style::Punctuation,
    };
    tokens.iter().enumerate().map(|(index, token)| (token.span, style(index, token))).collect()
}

/// Of the names that may stand alone.
fn declared_styles(file: &File) -> FxHashMap<&str, Style> {
    let mut styles = FxHashMap::from_iter([("true", Style::Constant), ("false", Style::Constant)]);
    let types = ["bool", "nat", "int", "real", "char", "string", "match", "field", "div", "mod", "range"];
    styles.extend(types.map(|name| (name, Style::Type)));
    for declaration in &file.declarations {
        match declaration {
            Declaration::Exception(name) => _ = styles.insert(&name.key, Style::Type),
            Declaration::Function(function) if function.head.parameters.is_empty() => {
                styles.insert(&function.head.name.key, Style::Function);
            }
            Declaration::Function(_) => {}
            Declaration::Type(ty) => {
                for head in &ty.constructors {
                    if head.parentheses.is_some() || !types.contains(&&*head.name.key) {
                        styles.insert(&head.name.key, Style::Constant);
                    }
                }
            }
        }
    }
    styles
}
