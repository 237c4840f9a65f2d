//! The standard and custom date formats.

use compiler_core::shape::calendar::{self, DAY, END, MONTHS, SECOND, WEEKDAYS};

/// `None` for a bad format. The empty format gives `1999-01-31`, and the time unless it is midnight.
pub fn format_date(ticks: i64, format: &str) -> Option<String> {
    let pattern = match format {
        "" if ticks % DAY == 0 => "yyyy-MM-dd",
        "" => "yyyy-MM-dd HH:mm:ss",
        "d" => "MM/dd/yyyy",
        "D" => "dddd, dd MMMM yyyy",
        "f" => "dddd, dd MMMM yyyy HH:mm",
        "F" | "U" => "dddd, dd MMMM yyyy HH:mm:ss",
        "g" => "MM/dd/yyyy HH:mm",
        "G" => "MM/dd/yyyy HH:mm:ss",
        "m" | "M" => "MMMM dd",
        "o" | "O" => "yyyy-MM-ddTHH:mm:ss.fffffff",
        "r" | "R" => "ddd, dd MMM yyyy HH:mm:ss 'GMT'",
        "s" => "yyyy-MM-ddTHH:mm:ss",
        "t" => "HH:mm",
        "T" => "HH:mm:ss",
        "u" => "yyyy-MM-dd HH:mm:ssZ",
        "y" | "Y" => "yyyy MMMM",
        _ if format.chars().count() == 1 => return None,
        _ => format,
    };
    custom(ticks.clamp(0, END - 1), pattern)
}

fn custom(ticks: i64, pattern: &str) -> Option<String> {
    let mut text = String::new();
    let mut characters = pattern.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '\\' => text.push(characters.next()?),
            '\'' | '"' => loop {
                match characters.next()? {
                    '\\' => text.push(characters.next()?),
                    quoted if quoted == c => break,
                    quoted => text.push(quoted),
                }
            },
            // Makes a custom format of a single letter.
            '%' => {}
            _ => {
                let count = 1 + std::iter::from_fn(|| characters.next_if_eq(&c)).count();
                let field = field(ticks, c, count)?;
                if c == 'F' && field.is_empty() && text.ends_with('.') {
                    text.pop();
                }
                text += &field;
            }
        }
    }
    Some(text)
}

/// What a run of one character stands for.
fn field(ticks: i64, letter: char, count: usize) -> Option<String> {
    let (year, month, day) = calendar::date(ticks);
    let seconds = ticks % DAY / SECOND;
    let hour = seconds / 3600;
    let number = |value: i64| if count == 1 { value.to_string() } else { format!("{value:02}") };
    let name = |name: &str| name[..if count == 3 { 3 } else { name.len() }].to_owned();
    let fraction = || format!("{:07}", ticks % SECOND).get(..count).map(str::to_owned);
    Some(match (letter, count) {
        ('y', ..=2) => number(year % 100),
        ('y', _) => format!("{year:00$}", count.min(99)),
        ('M', ..=2) => number(month),
        ('M', _) => name(MONTHS[month as usize - 1]),
        ('d', ..=2) => number(day),
        ('d', _) => name(WEEKDAYS[(ticks / DAY % 7) as usize]),
        ('H', _) => number(hour),
        ('h', _) => number((hour + 11) % 12 + 1),
        ('m', _) => number(seconds / 60 % 60),
        ('s', _) => number(seconds % 60),
        ('f', _) => fraction()?,
        ('F', _) => fraction()?.trim_end_matches('0').to_owned(),
        ('t', _) => (if hour < 12 { "AM" } else { "PM" })[..count.min(2)].to_owned(),
        ('g', _) => "A.D.".to_owned(),
        // Dates have no time zone.
        ('K', _) => String::new(),
        ('z', ..=2) => format!("+{}", number(0)),
        ('z', _) => "+00:00".to_owned(),
        _ => letter.to_string().repeat(count),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats() {
        let midnight = calendar::midnight(1999, 1, 31).unwrap();
        let ticks = midnight + (13 * 3600 + 5 * 60) * SECOND + 1_200_000;
        for (format, expected) in [
            ("", "1999-01-31 13:05:00"),
            ("D", "Sunday, 31 January 1999"),
            ("o", "1999-01-31T13:05:00.1200000"),
            ("R", "Sun, 31 Jan 1999 13:05:00 GMT"),
            ("d/M/yy h:mm tt", "31/1/99 1:05 PM"),
            ("ss.FFF 'of' \\d", "00.12 of d"),
            ("%d", "31"),
        ] {
            assert_eq!(format_date(ticks, format).as_deref(), Some(expected));
        }
        assert_eq!(format_date(midnight, "").as_deref(), Some("1999-01-31"));
        assert_eq!(format_date(midnight, "ss.FFF").as_deref(), Some("00"));
        for bad in ["x", "'open", "ffffffff"] {
            assert_eq!(format_date(ticks, bad), None);
        }
    }
}
