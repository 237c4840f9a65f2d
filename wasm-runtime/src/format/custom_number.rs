//! Custom numeric formats, such as `#,##0.00;(#,##0.00)`.

use super::decimal::Decimal;

#[derive(Clone, Copy, PartialEq)]
enum Token {
    /// `0`, which always shows, or `#`.
    Digit {
        required: bool,
    },
    Point,
    Comma,
    /// `%` or `‰`, and the power of ten that it multiplies by.
    Scale(char, i32),
    Exponent {
        letter: char,
        plus: bool,
        width: usize,
    },
    Literal(char),
}

/// Only reals have a negative zero.
pub fn format_custom(decimal: Decimal, keeps_sign_of_zero: bool, format: &str) -> String {
    let sections = sections(format);
    let pick = |index: usize| if sections.get(index).is_some_and(|section| !section.is_empty()) { index } else { 0 };
    let mut index = pick(usize::from(decimal.negative));
    let (mut rounded, mut exponent) = Layout::of(&sections[index]).round(decimal);
    if rounded.is_zero() {
        (index, exponent) = (pick(2), 0);
        rounded.negative &= keeps_sign_of_zero && sections.len() == 1;
    }
    let text = Layout::of(&sections[index]).write(&rounded, exponent);
    if rounded.negative && index == 0 && !text.is_empty() { format!("-{text}") } else { text }
}

/// The sections for positive, negative and zero values. There is at least one.
fn sections(format: &str) -> Vec<Vec<Token>> {
    let (mut sections, mut tokens) = (Vec::new(), Vec::new());
    let mut characters = format.chars();
    while let Some(c) = characters.next() {
        match c {
            ';' => sections.push(std::mem::take(&mut tokens)),
            '0' | '#' => tokens.push(Token::Digit { required: c == '0' }),
            '.' => tokens.push(Token::Point),
            ',' => tokens.push(Token::Comma),
            '%' => tokens.push(Token::Scale(c, 2)),
            '‰' => tokens.push(Token::Scale(c, 3)),
            '\\' => tokens.extend(characters.next().map(Token::Literal)),
            '\'' | '"' => tokens.extend(characters.by_ref().take_while(|&next| next != c).map(Token::Literal)),
            'E' | 'e' => {
                let rest = characters.as_str();
                let zeros = rest.strip_prefix(['+', '-']).unwrap_or(rest);
                let after = zeros.trim_start_matches('0');
                match zeros.len() - after.len() {
                    0 => tokens.push(Token::Literal(c)),
                    width => {
                        tokens.push(Token::Exponent { letter: c, plus: rest.starts_with('+'), width: width.min(10) });
                        characters = after.chars();
                    }
                }
            }
            _ => tokens.push(Token::Literal(c)),
        }
    }
    sections.push(tokens);
    sections
}

/// What one section asks for.
#[derive(Default)]
struct Layout<'a> {
    tokens: &'a [Token],
    whole_digits: i32,
    required_whole_digits: i32,
    places: i32,
    required_places: i32,
    grouped: bool,
    scale: i32,
    scientific: bool,
}

impl<'a> Layout<'a> {
    fn of(tokens: &'a [Token]) -> Self {
        let mut layout = Self { tokens, ..Self::default() };
        // Commas between digits group thousands; those that no whole digit follows divide by a thousand.
        let (mut after_point, mut commas) = (false, 0);
        for &token in tokens {
            match token {
                Token::Digit { required } if after_point => {
                    layout.places += 1;
                    if required {
                        layout.required_places = layout.places;
                    }
                }
                Token::Digit { required } => {
                    layout.whole_digits += 1;
                    layout.required_whole_digits += i32::from(required || layout.required_whole_digits > 0);
                    layout.grouped |= std::mem::take(&mut commas) > 0;
                }
                Token::Point => after_point = true,
                Token::Comma if layout.whole_digits > 0 && !after_point => commas += 1,
                Token::Scale(_, power) => layout.scale += power,
                Token::Exponent { .. } => layout.scientific = true,
                Token::Comma | Token::Literal(_) => {}
            }
        }
        layout.scale -= 3 * commas;
        layout
    }

    /// The mantissa and the exponent to show.
    fn round(&self, decimal: Decimal) -> (Decimal, i32) {
        let decimal = decimal.shifted(self.scale);
        if !self.scientific {
            return (decimal.rounded_to_places(self.places), 0);
        }
        let decimal = decimal.rounded(self.whole_digits + self.places);
        let exponent = decimal.point - self.whole_digits;
        (decimal.shifted(-exponent), exponent)
    }

    fn write(&self, decimal: &Decimal, exponent: i32) -> String {
        let whole_digits = decimal.point.max(self.required_whole_digits);
        let places = decimal.places().max(self.required_places);
        let mut text = String::new();
        // Digits worth `10^written` and more are in `text`. The first placeholder takes all that have none.
        let (mut written, mut placeholder) = (whole_digits, self.whole_digits);
        let mut write_down_to = |power: i32, text: &mut String| {
            while written > power.max(-places) {
                written -= 1;
                if written == -1 {
                    text.push('.');
                }
                decimal.push_digit(written, self.grouped, text);
            }
        };
        for &token in self.tokens {
            match token {
                Token::Digit { .. } => {
                    placeholder -= 1;
                    write_down_to(placeholder, &mut text);
                }
                Token::Point => write_down_to(0, &mut text),
                Token::Exponent { letter, plus: true, width } => text += &format!("{letter}{exponent:+00$}", width + 1),
                Token::Exponent { letter, width, .. } => {
                    text += &format!("{letter}{exponent:00$}", width + usize::from(exponent < 0));
                }
                Token::Scale(c, _) | Token::Literal(c) => text.push(c),
                Token::Comma => {}
            }
        }
        text
    }
}
