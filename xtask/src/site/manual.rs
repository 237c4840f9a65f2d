//! `docs/*.md` as pages of the site. `embed.js` brings their code blocks to life, as it does on any other site.

use std::collections::HashMap;
use std::path::Path;

use pulldown_cmark::{CodeBlockKind, CowStr, Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};

use super::pages;
use crate::{Result, shell};

/// The manual's first page, whose links give the order of the others.
const CONTENTS: &str = "README.md";

struct Page {
    title: String,
    /// List items that link to its second-level headings.
    sections: String,
    body: String,
}

pub fn write(site: &Path, assets: &str) -> Result {
    let docs = Path::new("docs");
    let template = pages::finish(&shell::read("frontend/manual.html")?, &format!("../{assets}"))?;
    let contents = shell::read(docs.join(CONTENTS))?;
    let (mut names, others): (Vec<_>, _) =
        shell::files_under(docs)?.into_iter().partition(|file| file.ends_with(".md"));
    for file in others {
        shell::copy(&docs.join(&file), &site.join("docs").join(&file))?;
    }
    names.sort_by_key(|name| (name != CONTENTS, contents.find(&format!("({name})")).unwrap_or(usize::MAX)));

    let mut pages = Vec::new();
    for name in &names {
        pages.push((published(name), render(&shell::read(docs.join(name))?)));
    }
    for (address, page) in &pages {
        let navigation = pages.iter().map(|(link, Page { title, sections, .. })| match link == address {
            true => format!("<li><a href=\"{link}\" aria-current=\"page\">{title}</a><ul>{sections}</ul></li>"),
            false => format!("<li><a href=\"{link}\">{title}</a></li>"),
        });
        let html =
            template.replace("{{title}}", &page.title).replace("{{navigation}}", &navigation.collect::<String>());
        shell::write(&site.join("docs").join(address), html.replace("{{body}}", &page.body))?;
    }
    Ok(())
}

/// Where a link within the manual leads once it is published.
fn published(link: &str) -> String {
    if link.contains("://") { link.to_owned() } else { link.replace(CONTENTS, "index.md").replacen(".md", ".html", 1) }
}

fn render(markdown: &str) -> Page {
    let events: Vec<Event> =
        Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH).collect();
    let mut page = Page { title: String::new(), sections: String::new(), body: String::new() };
    let mut anchors = HashMap::new();
    let mut in_source_link = false;
    let raw = |html: String| Event::Html(html.into());
    let published_events = events.iter().enumerate().map(|(index, event)| match event.clone() {
        Event::Start(Tag::Heading { level, .. }) => {
            let text = heading_text(&events[index..]);
            let id = anchor(&text, &mut anchors);
            match level {
                HeadingLevel::H1 => page.title = escape(&text),
                HeadingLevel::H2 => page.sections += &format!("<li><a href=\"#{id}\">{}</a></li>", escape(&text)),
                _ => {}
            }
            raw(format!("<{level} id=\"{id}\">"))
        }
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => raw(open_code_block(&info)),
        // The site does not hold the source tree.
        Event::Start(Tag::Link { dest_url, .. }) if dest_url.starts_with("../") => {
            in_source_link = true;
            raw(String::new())
        }
        Event::End(TagEnd::Link) if std::mem::take(&mut in_source_link) => raw(String::new()),
        Event::Start(Tag::Link { link_type, dest_url, title, id }) => {
            Event::Start(Tag::Link { link_type, dest_url: CowStr::from(published(&dest_url)), title, id })
        }
        other => other,
    });
    let mut body = String::new();
    html::push_html(&mut body, published_events);
    // The security policy allows no inline styles, and a wide table scrolls, so the keyboard must reach it.
    page.body = body.replace(" style=\"text-align: ", " class=\"align-").replace("<table>", "<table tabindex=\"0\">");
    page
}

/// Turns an info string such as `xen error` or `csv file=t.csv` into the marks that `embed.js` reads.
fn open_code_block(info: &str) -> String {
    let info = escape(info);
    let (files, classes): (Vec<_>, Vec<_>) = info.split_whitespace().partition(|word| word.starts_with("file="));
    let file: String = files.iter().map(|word| format!(" data-{}\"", word.replacen('=', "=\"", 1))).collect();
    format!("<pre tabindex=\"0\"{file}><code class=\"language-{}\">", classes.join(" "))
}

fn heading_text(events: &[Event]) -> String {
    let inside = events.iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    inside
        .filter_map(|event| if let Event::Text(text) | Event::Code(text) = event { Some(&**text) } else { None })
        .collect()
}

/// The same anchors as GitHub makes, so that one link serves both places.
fn anchor(heading: &str, used: &mut HashMap<String, u32>) -> String {
    let mut anchor = heading.to_lowercase().replace(' ', "-");
    anchor.retain(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    match *used.entry(anchor.clone()).and_modify(|count| *count += 1).or_default() {
        0 => anchor,
        count => format!("{anchor}-{count}"),
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}
