//! Runs every snippet in the README and the manual, and checks the links between their pages.
//!
//! A fenced `xen` or `elotos` block must print the `output` block after it, or succeed if there is none.
//! Further words on the fence: `file=NAME` attaches any block to the later snippets that name it, `error` must not
//! compile, `fails` must fail while running, and `fragment` is not run.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use libtest_mimic::{Arguments, Trial};
use liftlab_tests::{Engine, Outcome, files_under, repository, run};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Clone)]
struct Block {
    line: usize,
    language: String,
    words: Vec<String>,
    text: String,
}

impl Block {
    fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }
}

#[derive(Default)]
struct Page {
    blocks: Vec<Block>,
    links: Vec<String>,
}

fn read(path: &Path) -> Page {
    let markdown = fs::read_to_string(path).unwrap();
    let mut page = Page::default();
    let mut open = None;
    for (event, range) in Parser::new_ext(&markdown, Options::ENABLE_TABLES).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                let mut words = info.split_whitespace().map(str::to_owned);
                let (line, language) = (markdown[..range.start].lines().count() + 1, words.next().unwrap_or_default());
                open = Some(Block { line, language, words: words.collect(), text: String::new() });
            }
            Event::Text(text) => open.iter_mut().for_each(|block| block.text += &text),
            Event::End(TagEnd::CodeBlock) => page.blocks.extend(open.take()),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                page.links.push(dest_url.to_string())
            }
            _ => {}
        }
    }
    page
}

fn snippet_trials(name: &str, blocks: &[Block]) -> Vec<Trial> {
    let mut files = BTreeMap::new();
    let mut trials = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        if let Some(file) = block.words.iter().find_map(|word| word.strip_prefix("file=")) {
            files.insert(file.to_owned(), block.text.clone());
        } else if matches!(block.language.as_str(), "xen" | "elotos") && !block.has("fragment") {
            let expected = blocks.get(index + 1).filter(|next| next.language == "output").map(|next| next.text.clone());
            let (block, files) = (block.clone(), files.clone());
            trials.push(Trial::test(format!("{name}:{}", block.line), move || Ok(check(&block, &files, expected)?)));
        }
    }
    trials
}

fn check(snippet: &Block, files: &BTreeMap<String, String>, expected: Option<String>) -> Result<(), String> {
    let named = files.iter().filter(|(name, _)| snippet.text.contains(*name));
    let files: Vec<_> = named.map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    let Outcome { out, err, status } =
        run(&format!("main.{}", snippet.language), &snippet.text, &files, Engine::Optimised);
    let wanted = if snippet.has("error") {
        1
    } else if snippet.has("fails") {
        3
    } else {
        0
    };
    if status != wanted {
        return Err(format!("the exit status is {status}, not {wanted}\n{out}{err}"));
    }
    let printed = if status == 0 { out } else { out + &err };
    match expected {
        Some(expected) if !lines(&expected).eq(lines(&printed)) => {
            Err(format!("the manual says\n{expected}\nbut it printed\n{printed}"))
        }
        _ => Ok(()),
    }
}

/// Without the trailing spaces that editors strip from Markdown.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end().lines().map(str::trim_end)
}

fn check_links(page: &Path, links: &[String]) -> Result<(), String> {
    let files = links.iter().filter(|link| !link.contains("://")).filter_map(|link| link.split('#').next());
    let missing: Vec<_> = files.filter(|file| !page.with_file_name(file).exists()).collect();
    if missing.is_empty() { Ok(()) } else { Err(format!("nothing is at {missing:?}")) }
}

fn main() {
    let mut trials = Vec::new();
    for path in files_under(&repository("docs"), "md").into_iter().chain([repository("README.md")]) {
        let name = path.strip_prefix(repository("")).unwrap().display().to_string();
        let page = read(&path);
        trials.extend(snippet_trials(&name, &page.blocks));
        trials.push(Trial::test(format!("{name}: links"), move || Ok(check_links(&path, &page.links)?)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
