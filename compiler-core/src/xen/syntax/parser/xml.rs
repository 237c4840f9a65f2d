//! XML literals.

use super::depth::Level;
use super::{Kind, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::xen::syntax::ast::{Name, XmlElement, XmlNode};

/// Reads the reference after a `&`, and gives its character and its length.
fn reference(text: &str) -> Option<(char, usize)> {
    let length = text.bytes().take(12).position(|byte| byte == b';')?;
    let character = match &text[..length] {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        other => {
            let digits = other.strip_prefix('#')?;
            let code = digits.strip_prefix('x').map_or_else(|| digits.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?)?
        }
    };
    Some((character, length + 1))
}

impl<'a> Parser<'a> {
    /// `open` holds the names of the elements around this one.
    pub(super) fn xml_element(&mut self, open: &mut Vec<&'a str>) -> XmlElement {
        let (start, tag) = (self.at, &self.current()[1..]);
        let name = Name { text: tag.into(), span: Span { start: self.span().start + 1, ..self.span() } };
        self.bump();
        let mut attributes = Vec::new();
        while self.at(Kind::XmlName) {
            self.xml_attribute(&mut attributes);
        }
        let mut children = Vec::new();
        if self.eat(Kind::TagEnd) {
            open.push(tag);
            children = self.deeper(Level::Nested, |p| p.xml_children(open));
            open.pop();
            self.xml_close(&name, open);
        } else if !self.eat(Kind::TagSelfClose) {
            self.expected("an attribute, `>` or `/>`");
            self.at = self.after_brackets(start).map_or(self.at, |after| after.max(self.at));
        }
        XmlElement { span: self.since(start), name, attributes, children }
    }

    fn xml_attribute(&mut self, attributes: &mut Vec<(Name, XmlNode)>) {
        let name = Name { text: self.current().into(), span: self.span() };
        self.bump();
        if !self.expect(Kind::Assign) {
            return;
        }
        let span = self.span();
        let value = match self.kind() {
            Kind::HoleOpen => self.xml_hole(),
            Kind::XmlString => {
                self.bump();
                XmlNode::Text(self.xml_text(Span { start: span.start + 1, end: span.end - 1, ..span }, false), span)
            }
            kind => {
                let error = self.expectation("a value in quotes or braces");
                if kind == Kind::XmlName {
                    self.fail(error.fix("Add braces", span, format!("{{{}}}", self.current())));
                    self.bump();
                } else {
                    self.fail(error);
                }
                return;
            }
        };
        match attributes.iter().find(|(earlier, _)| earlier.text == name.text) {
            Some((earlier, _)) => {
                let message = format!("the attribute `{}` is given twice", name.text);
                self.report(
                    Diagnostic::error("invalid-xml", name.span, message).related(earlier.span, "first given here"),
                );
            }
            None => attributes.push((name, value)),
        }
    }

    fn xml_hole(&mut self) -> XmlNode {
        let open = self.at;
        self.bump();
        let value = self.expression();
        self.close(open, Kind::HoleClose, false);
        XmlNode::Hole(value)
    }

    fn xml_children(&mut self, open: &mut Vec<&'a str>) -> Vec<XmlNode> {
        let mut children = Vec::new();
        loop {
            match self.kind() {
                Kind::TagOpen => children.push(XmlNode::Element(self.xml_element(open))),
                Kind::HoleOpen => children.push(self.xml_hole()),
                Kind::XmlText | Kind::XmlData => children.extend(self.xml_character_data()),
                _ => return children,
            }
        }
    }

    /// White space alone is dropped, unless it separates a hole from a sibling, as in `{first} {last}`.
    fn xml_character_data(&mut self) -> Option<XmlNode> {
        let start = self.at;
        let mut text = String::new();
        let mut is_blank = true;
        while matches!(self.kind(), Kind::XmlText | Kind::XmlData) {
            let written = self.current();
            is_blank &= written.trim_ascii().is_empty();
            match written.strip_prefix("<![CDATA[").and_then(|data| data.strip_suffix("]]>")) {
                Some(data) => text += &data.replace("\r\n", "\n"),
                None => text += &self.xml_text(self.span(), true),
            }
            self.bump();
        }
        let separates = match (self.kind_at(start - 1), self.kind()) {
            (Kind::TagEnd, _) | (_, Kind::TagClose) => false,
            (before, after) => before == Kind::HoleClose || after == Kind::HoleOpen,
        };
        (!is_blank || separates).then(|| XmlNode::Text(text, self.since(start)))
    }

    /// Between tags a doubled brace stands for one.
    fn xml_text(&mut self, span: Span, between_tags: bool) -> String {
        let mut text = String::new();
        let mut rest = &self.text[span.range()];
        while let Some(character) = rest.chars().next() {
            rest = &rest[character.len_utf8()..];
            let (character, extra) = match character {
                '&' => reference(rest).unwrap_or_else(|| {
                    let end = span.end as usize - rest.len();
                    let span = Span::new(self.file, end - 1, end);
                    self.report(
                        Diagnostic::error("invalid-xml", span, "this `&` starts no entity that XML knows")
                            .hint("write `&amp;` for an ampersand; the others are `&lt;`, `&gt;`, `&quot;`, `&apos;` and `&#160;`")
                            .fix("Change to &amp;", span, "&amp;"),
                    );
                    ('&', 0)
                }),
                '\r' => ('\n', usize::from(rest.starts_with('\n'))),
                '{' | '}' => (character, usize::from(between_tags && rest.starts_with(character))),
                _ => (character, 0),
            };
            text.push(character);
            rest = &rest[extra..];
        }
        text
    }

    fn xml_close(&mut self, name: &Name, open: &[&str]) {
        let (written, span) = (self.current(), self.span());
        let closing = format!("</{}>", name.text);
        let closed = self.at(Kind::TagClose).then(|| written[2..].trim_end_matches('>').trim_end());
        match closed {
            Some(closed) if closed == &*name.text && written.ends_with('>') => _ = self.bump(),
            Some(closed) if closed == &*name.text || !open.contains(&closed) => {
                self.report(
                    Diagnostic::error("invalid-xml", span, format!("expected `{closing}`, found `{written}`"))
                        .related(name.span, "to close this element")
                        .fix(format!("Change to {closing}"), span, &closing),
                );
                self.bump();
            }
            _ => {
                let error = Diagnostic::error("invalid-xml", name.span, format!("`<{}>` is never closed", name.text));
                self.fail(error.hint(format!("end it with `{closing}`, or write `<{}/>` if it is empty", name.text)));
            }
        }
    }
}
