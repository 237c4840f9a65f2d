//! Files of language cases. `docs/testing.md` describes the format.

use std::fs;
use std::path::Path;

use crate::{Engine, Outcome, files_under, repository};

pub struct Case {
    /// The file's path under `tests/cases`, and the case's own name.
    pub name: String,
    /// `main.xen` or `main.elotos`.
    pub main: String,
    pub program: String,
    pub files: Vec<(String, Vec<u8>)>,
    expectations: Vec<Expectation>,
}

enum Expectation {
    Out(String),
    Error { line: String, words: String },
    Fails(String),
    Warns(String),
}

/// Every case under `tests/cases`.
pub fn all() -> Vec<Case> {
    let root = repository("tests/cases");
    files_under(&root, "cases").iter().flat_map(|path| read(&root, path)).collect()
}

fn read(root: &Path, path: &Path) -> Vec<Case> {
    let text = fs::read_to_string(path).unwrap();
    let group = path.strip_prefix(root).unwrap().with_extension("");
    let main = format!("main.{}", group.extension().expect("a name like x.xen.cases").display());
    let case = |(name, body): (&str, String)| {
        let body = body.trim_end_matches('\n').to_owned() + "\n";
        let (program, sections) = split(&body, "--- ");
        let name = format!("{}: {name}", group.display());
        let mut case = Case { name, main: main.clone(), program, files: Vec::new(), expectations: Vec::new() };
        sections.into_iter().for_each(|(head, body)| case.add_section(head, body));
        case
    };
    split(&text, "=== ").1.into_iter().map(case).collect()
}

/// The text before the first line that starts with `mark`, then the rest of each such line and the text under it.
fn split<'a>(text: &'a str, mark: &str) -> (String, Vec<(&'a str, String)>) {
    let (mut preamble, mut parts) = (String::new(), Vec::<(&str, String)>::new());
    for line in text.split_inclusive('\n') {
        match line.strip_prefix(mark) {
            Some(head) => parts.push((head.trim(), String::new())),
            None => parts.last_mut().map_or(&mut preamble, |(_, body)| body).push_str(line),
        }
    }
    (preamble, parts)
}

fn encode(text: &str, options: &[&str]) -> Vec<u8> {
    let text = if options.contains(&"crlf") { text.replace('\n', "\r\n") } else { text.to_owned() };
    let marked = format!("\u{FEFF}{text}");
    let single_byte = |c: char| {
        let byte = (0..=u8::MAX).find(|&byte| data_readers::decode_text(&[byte]).starts_with(c));
        byte.unwrap_or_else(|| panic!("Windows-1252 has no {c}"))
    };
    match options.iter().copied().find(|&option| option != "crlf").unwrap_or("utf-8") {
        "utf-8" => text.into_bytes(),
        "utf-8-sig" => marked.into_bytes(),
        "utf-16" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "utf-16-le" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "utf-16-be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        "latin-1" | "latin1" | "cp1252" | "windows-1252" => {
            text.chars().map(|c| c.try_into().unwrap_or_else(|_| single_byte(c))).collect()
        }
        other => panic!("unknown encoding {other}"),
    }
}

impl Case {
    fn add_section(&mut self, head: &str, body: String) {
        match head.split_whitespace().collect::<Vec<_>>()[..] {
            ["with", ref paths @ ..] => {
                for path in paths.iter().map(|path| repository("tests/data").join(path)) {
                    let bytes = fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
                    self.files.push((path.file_name().unwrap().display().to_string(), bytes));
                }
            }
            ["file", name, ref options @ ..] => self.files.push((name.to_owned(), encode(&body, options))),
            ["out"] => self.expectations.push(Expectation::Out(body)),
            ["error", line, ref words @ ..] => {
                self.expectations.push(Expectation::Error { line: line.to_owned(), words: words.join(" ") });
            }
            ["fails", ref words @ ..] => self.expectations.push(Expectation::Fails(words.join(" "))),
            ["warns", ref words @ ..] => self.expectations.push(Expectation::Warns(words.join(" "))),
            _ => panic!("{}: unknown section `{head}`", self.name),
        }
    }

    /// `None` for a case that expects nothing.
    pub fn expected_status(&self) -> Option<u8> {
        let status = |expectation: &Expectation| match expectation {
            Expectation::Out(_) => Some(0),
            Expectation::Error { .. } => Some(1),
            Expectation::Fails(_) => Some(3),
            Expectation::Warns(_) => None,
        };
        self.expectations.iter().filter_map(status).max()
    }

    pub fn run(&self, engine: Engine) -> Outcome {
        let files: Vec<_> = self.files.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice())).collect();
        crate::run(&self.main, &self.program, &files, engine)
    }

    /// Says how the outcome falls short.
    pub fn judge(&self, Outcome { out, err, status }: &Outcome) -> Result<(), String> {
        let expected = self.expected_status().ok_or("the case expects nothing")?;
        if *status != expected {
            return Err(format!("exit {status}, expected {expected}\n{out}{err}"));
        }
        // Quoted source must not satisfy a search for a word.
        let message = err.lines().filter(|line| !quotes_source(line)).collect::<Vec<_>>().join("\n").to_lowercase();
        for expectation in &self.expectations {
            match expectation {
                Expectation::Out(expected) if out != expected => {
                    return Err(format!("expected:\n{expected}got:\n{out}"));
                }
                Expectation::Error { line, .. } if !err.contains(&format!("{}:{line}:", self.main)) => {
                    return Err(format!("no diagnostic on line {line}\n{err}"));
                }
                Expectation::Error { words, .. } | Expectation::Fails(words) | Expectation::Warns(words)
                    if !message.contains(&words.to_lowercase()) =>
                {
                    return Err(format!("the message lacks '{words}'\n{err}"));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn quotes_source(line: &str) -> bool {
    line.split_once('|').is_some_and(|(margin, _)| margin.trim().parse::<u32>().is_ok())
}
