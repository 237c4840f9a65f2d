//! Makes a faulty program small by cutting text. It knows only indentation and parentheses, so it suits both
//! languages; a cut that breaks the program is refused like any other that loses the fault.

use std::ops::Range;

/// Bounds the time that one fault takes.
const ATTEMPTS: usize = 1500;

/// Replaces `outer` with `inner`, which lies within it.
struct Cut {
    outer: Range<usize>,
    inner: Range<usize>,
}

pub fn shrink(mut text: String, mut is_still_faulty: impl FnMut(&str) -> bool) -> String {
    let mut attempts = 0..ATTEMPTS;
    loop {
        let before = text.len();
        for cuts_of in [deletions, unwrappings, parenthesised] {
            let (mut cuts, mut next) = (cuts_of(&text), 0);
            while let Some(Cut { outer, inner }) = cuts.get(next)
                && attempts.next().is_some()
            {
                let candidate = [&text[..outer.start], &text[inner.clone()], &text[outer.end..]].concat();
                if is_still_faulty(&candidate) {
                    text = candidate;
                    cuts = cuts_of(&text);
                } else {
                    next += 1;
                }
            }
        }
        if text.len() == before {
            return text;
        }
    }
}

/// Each line with the lines indented under it and the line that closes them; `inner` is the indented ones.
fn blocks(text: &str) -> Vec<Cut> {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let offset = |line: usize| lines[..line].iter().map(|line| line.len()).sum::<usize>();
    let depth = |line: usize| lines[line].len() - lines[line].trim_start_matches(' ').len();
    let closes = |line: usize| ["}", "end"].iter().any(|closer| lines[line].trim_start().starts_with(closer));
    let block = |first: usize| {
        let last = (first + 1..lines.len()).find(|&line| depth(line) <= depth(first)).unwrap_or(lines.len());
        let end = last + usize::from(last < lines.len() && depth(last) == depth(first) && closes(last));
        Cut { outer: offset(first)..offset(end), inner: offset(first + 1)..offset(last) }
    };
    let mut firsts: Vec<_> = (0..lines.len()).filter(|&line| !closes(line)).collect();
    // Large cuts first, and uses before their declarations.
    firsts.sort_by_key(|&line| (depth(line), std::cmp::Reverse(line)));
    firsts.into_iter().map(block).collect()
}

fn deletions(text: &str) -> Vec<Cut> {
    blocks(text).into_iter().map(|block| Cut { inner: 0..0, ..block }).collect()
}

fn unwrappings(text: &str) -> Vec<Cut> {
    blocks(text).into_iter().filter(|block| !block.inner.is_empty()).collect()
}

/// Each pair of parentheses in place of the pair around it.
fn parenthesised(text: &str) -> Vec<Cut> {
    let (mut open, mut cuts) = (Vec::<(usize, Vec<Range<usize>>)>::new(), Vec::new());
    for (at, bracket) in text.match_indices(['(', ')']) {
        if bracket == "(" {
            open.push((at, Vec::new()));
        } else if let Some((start, children)) = open.pop() {
            cuts.extend(children.into_iter().map(|inner| Cut { outer: start..at + 1, inner }));
            if let Some((_, siblings)) = open.last_mut() {
                siblings.push(start..at + 1);
            }
        }
    }
    cuts.sort_by_key(|cut| cut.outer.start);
    cuts
}

#[test]
fn keeps_only_what_the_fault_needs() {
    let program = "a;\nif (x) {\n  b;\n  f((1) + ((2) * (bad)));\n}\nc;\n";
    assert_eq!(shrink(program.to_owned(), |text| text.contains("bad")), "  f(bad);\n");
}
