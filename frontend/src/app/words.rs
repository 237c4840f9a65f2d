//! Numbers, places and long text as the page words them.

use compiler_core::source::{SourceMap, Span};

/// `1,234,567`.
pub fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// `1 row`, `2 rows`.
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub fn size(bytes: f64) -> String {
    match bytes {
        ..1e3 => measured(bytes, "bytes"),
        ..1e6 => measured(bytes / 1e3, "kB"),
        _ => measured(bytes / 1e6, "MB"),
    }
}

pub fn duration(milliseconds: f64) -> String {
    if milliseconds < 1e3 { measured(milliseconds, "ms") } else { measured(milliseconds / 1e3, "s") }
}

/// Small amounts get one decimal.
fn measured(amount: f64, unit: &str) -> String {
    match (amount * 10.0).round() as usize {
        tenths @ ..100 if tenths % 10 > 0 => format!("{}.{} {unit}", tenths / 10, tenths % 10),
        _ => format!("{} {unit}", grouped(amount.round() as usize)),
    }
}

/// `main.xen:12`, or nothing for a span in the library.
pub fn place(sources: &SourceMap, span: Span) -> Option<String> {
    sources.get(span.file).map(|file| format!("{}:{}", file.name, file.line_column(span.start).line))
}

/// The text on one line, cut to at most `width` characters.
pub fn clipped(text: &str, width: usize) -> String {
    let words: Vec<_> = text.split_whitespace().take(width).collect();
    let line = words.join(" ");
    if line.chars().nth(width).is_none() { line } else { line.chars().take(width - 1).chain(['…']).collect() }
}
