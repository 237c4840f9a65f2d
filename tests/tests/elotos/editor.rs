//! The editor queries, where `‸` marks the cursor.

use compiler_core::editor::{Language, Style, Workspace};
use compiler_core::facts::SymbolKind;
use compiler_core::shape::NoFiles;
use compiler_core::source::FileId;

use crate::{MAIN, examples, sources};

const PRELUDE: &str = "exception Empty type List is nil, cons(head: nat, tail: List) endtype\n";

fn at<T>(marked: &str, query: impl FnOnce(Workspace, u32) -> T) -> T {
    let text = format!("{PRELUDE}{marked}");
    let offset = text.find('‸').unwrap() as u32;
    query(Workspace { sources: &sources(&text.replace('‸', "")), data: &NoFiles }, offset)
}

fn completions(marked: &str) -> Vec<String> {
    let items = at(marked, |workspace, offset| workspace.complete(MAIN, offset)).unwrap().items;
    items.into_iter().filter(|item| item.kind != SymbolKind::Keyword).map(|item| item.label).collect()
}

fn renamed(marked: &str, name: &str) -> String {
    let mut text = format!("{PRELUDE}{marked}").replace('‸', "");
    for edit in at(marked, |workspace, offset| workspace.rename(MAIN, offset, name)).unwrap().iter().rev() {
        text.replace_range(edit.location.range.from as usize..edit.location.range.to as usize, &edit.replacement);
    }
    text
}

fn format(text: &str) -> String {
    Language::Elotos.format(FileId(0), text).unwrap()
}

#[test]
fn completion_follows_the_context() {
    assert_eq!(completions("function f(l: List): nat is l.tail.‸ endfunc"), ["head", "tail"]);
    assert_eq!(completions("function f(l: List): nat is 1 + l.he‸"), ["head", "tail"]);
    assert_eq!(completions("function f(l: ‸"), ["List", "bool", "char", "int", "nat", "real", "string"]);
    assert_eq!(completions("function f: nat is raise E‸ endfunc"), ["Div", "Empty", "Field", "Match", "Mod", "Range"]);
    assert_eq!(completions("function f(l: List): bool is l :: c‸ endfunc"), ["cons", "false", "nil", "true"]);
    let names =
        completions("function f(l: List): nat is case l in cons(h: nat, t: List) -> ‸ | cons(other: nat, ...) -> 1");
    assert!(["h", "t", "l", "f", "cons"].iter().all(|name| names.contains(&name.to_string())), "{names:?}");
    assert!(!names.contains(&"other".to_owned()));
}

#[test]
fn hover_shows_the_chosen_overload() {
    let text = "function f(n: nat): nat is n endfunc function f(l: List): nat raises Empty is ‸f(l.tail) endfunc";
    let hover = at(text, |workspace, offset| workspace.hover(MAIN, offset));
    assert!(format!("{hover:?}").contains("function f(l: List): nat raises Empty"), "{hover:?}");
}

#[test]
fn signature_help_follows_positions_and_labels() {
    let active = |marked| {
        at(marked, |workspace, offset| workspace.signature_help(MAIN, offset)).map(|help| help.active_parameter)
    };
    assert_eq!(active("function f: List is cons(‸"), Some(0));
    assert_eq!(active("function f: List is cons(1, ‸) endfunc"), Some(1));
    assert_eq!(active("function f: List is cons(tail := n‸il) endfunc"), Some(1));
    assert_eq!(active("function f: List is cons(1, nil)‸ endfunc"), None);
}

#[test]
fn rename_ignores_case_and_follows_labels_and_alternatives() {
    let field =
        renamed("function f(l: List): List is cons(HEAD := l.‸head, tail := l.{head := head + 1}) endfunc", "first");
    assert!(!field.to_lowercase().contains("head") && field.matches("first").count() == 5, "{field}");
    let variable = renamed(
        "function f(l: List): nat is case l in cons(x: nat, nil), cons(0, cons(X: nat, ...)) -> ‸x endcase endfunc",
        "y",
    );
    assert!(variable.contains("cons(y: nat, nil), cons(0, cons(y: nat, ...)) -> y"), "{variable}");
    let out =
        renamed("function f(out ‸r: nat) is if true then f(r := r: nat) else return with r := 1 endif endfunc", "s");
    assert!(out.contains("f(out s: nat) is if true then f(s := s: nat) else return with s := 1"), "{out}");
    let infix = renamed("function _max_(a: nat, b: nat): nat is a ‸max b endfunc _max_", "top");
    assert!(infix.ends_with("_top_(a: nat, b: nat): nat is a top b endfunc _top_"), "{infix}");
}

#[test]
fn highlighting_tells_names_apart() {
    use Style::*;
    let text = "type T is c(x: nat) endtype function f(v: T): nat is c(1).x div f(v) -- end";
    let styles =
        Language::Elotos.highlight(text).into_iter().map(|each| each.style).filter(|style| *style != Punctuation);
    let declaration = [Keyword, Type, Keyword, Constant, Variable, Type, Keyword];
    let function = [
        Keyword, Function, Variable, Type, Type, Keyword, Constant, Number, Property, Keyword, Function, Variable,
        Comment,
    ];
    assert_eq!(styles.collect::<Vec<_>>(), [&declaration[..], &function].concat());
}

#[test]
fn formatting_settles_layout_and_keeps_comments() {
    let messy = "(* top *)\r\n\r\n\r\nTYPE T IS a,b( x:int )ENDTYPE function f ( t:T,\r\nn:int ):int is\r\n\
        let m:int:=- n,\r\nk:int:=- -1 in\r\ncase t in\r\n-- first\r\nb( x:=-1 )->\r\nt . x*(m)   -- why\r\n\
        |a->if n<0 then\r\nf(\r\nt.{x:=1},n\r\n)\r\nelse 0 endif\r\notherwise k\r\nendcase\r\nendfunc";
    insta::assert_snapshot!(format(messy), @"
    (* top *)

    type T is a, b(x: int) endtype
    function f(t: T,
               n: int): int is
      let m: int := -n,
          k: int := - -1 in
      case t in
        -- first
        b(x := -1) ->
          t.x * (m)   -- why
      | a -> if n < 0 then
               f(
                 t.{x := 1}, n
               )
             else 0 endif
        otherwise k
      endcase
    endfunc
    ");
    assert_eq!(format(&format(messy)), format(messy));
}

#[test]
fn the_examples_are_formatted() {
    for text in examples() {
        assert_eq!(format(&text), text);
    }
}

#[test]
fn prefixes_of_the_examples_check_complete_and_hover() {
    for text in examples() {
        // A long stride that is prime falls at ever different places in a line.
        for end in (0..text.len()).step_by(13).filter(|&end| text.is_char_boundary(end)) {
            let prefix = &text[..end];
            let workspace = Workspace { sources: &sources(prefix), data: &NoFiles };
            workspace.complete(MAIN, end as u32);
            workspace.hover(MAIN, end as u32);
            assert!(Language::Elotos.highlight(prefix).is_sorted_by_key(|each| each.range.from));
            let is_whole = workspace.problems(MAIN).is_empty();
            assert!(!is_whole || Language::Elotos.format(FileId(0), prefix).is_ok());
        }
    }
}
