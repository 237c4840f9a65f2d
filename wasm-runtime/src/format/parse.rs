//! `double.Parse` and `DateTime.Parse`.

use compiler_core::shape::calendar::{self, END, MONTHS, SECOND, WEEKDAYS};

/// Takes white space around the number, and commas among the digits before its point.
pub fn parse_double(text: &str) -> Option<f64> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
        // Rust's own short spelling.
        return text.parse().ok().filter(|_| !unsigned.eq_ignore_ascii_case("inf"));
    }
    let (whole, rest) = text.split_at(text.find(['.', 'e', 'E']).unwrap_or(text.len()));
    (whole.replace(',', "") + rest).parse().ok()
}

/// Reads a date with the year first, with the month's name, or as `month/day/year`, and then an optional time.
/// A time with an offset is converted to UTC.
pub fn parse_date(text: &str) -> Option<i64> {
    let mut scanner = Scanner(text.trim());
    let ticks = scanner.date()? + if scanner.0.is_empty() { 0 } else { scanner.time()? };
    (scanner.0.is_empty() && (0..END).contains(&ticks)).then_some(ticks)
}

/// The text that is left to read.
struct Scanner<'a>(&'a str);

#[derive(Clone, Copy)]
enum DatePart {
    Small(i64),
    Year(i64),
    Month(i64),
}

impl<'a> Scanner<'a> {
    fn run(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (run, rest) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        self.0 = rest;
        run
    }

    fn digits(&mut self) -> &'a str {
        self.run(|c| c.is_ascii_digit())
    }

    fn below(&mut self, limit: i64) -> Option<i64> {
        self.digits().parse().ok().filter(|&number| number < limit)
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.0.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        if found {
            self.0 = &self.0[word.len()..];
        }
        found
    }

    /// The position of a name that is written in full or as its first three letters.
    fn name(&mut self, names: &[&str]) -> Option<i64> {
        names.iter().position(|name| self.eat(name) || self.eat(&name[..3])).map(|index| index as i64)
    }

    fn date_part(&mut self) -> Option<DatePart> {
        self.run(|c| " ,-/.".contains(c));
        if let Some(index) = self.name(&MONTHS) {
            return Some(DatePart::Month(index + 1));
        }
        let digits = self.digits();
        digits.parse().ok().map(if digits.len() > 2 { DatePart::Year } else { DatePart::Small })
    }

    fn date(&mut self) -> Option<i64> {
        use DatePart::{Month, Small, Year};
        self.name(&WEEKDAYS);
        let (first, second) = (self.date_part()?, self.date_part()?);
        let third = if self.0.is_empty() { None } else { Some(self.date_part()?) };
        let windowed = |year| if year < 50 { 2000 + year } else { 1900 + year };
        match (first, second, third) {
            (Year(year), Small(month) | Month(month), Some(Small(day)))
            | (Small(month) | Month(month), Small(day), Some(Year(year)))
            | (Small(day), Month(month), Some(Year(year))) => calendar::midnight(year, month, day),
            (Small(month) | Month(month), Small(day), Some(Small(year)))
            | (Small(day), Month(month), Some(Small(year))) => calendar::midnight(windowed(year), month, day),
            (Year(year), Small(month) | Month(month), None) | (Month(month), Year(year), None) => {
                calendar::midnight(year, month, 1)
            }
            _ => None,
        }
    }

    fn time(&mut self) -> Option<i64> {
        self.run(|c| " ,T".contains(c));
        let mut hour = self.below(24)?;
        let minute = if self.eat(":") { Some(self.below(60)?) } else { None };
        let second = if self.eat(":") { self.below(60)? } else { 0 };
        let fraction: i64 = if self.eat(".") { format!("{:0<7.7}", self.digits()).parse().ok()? } else { 0 };
        self.run(|c| c == ' ');
        match ["AM", "PM"].iter().position(|half| self.eat(half)) {
            Some(0) if hour > 12 => return None,
            Some(half) => hour = hour % 12 + 12 * half as i64,
            None if minute.is_none() => return None,
            None => {}
        }
        let minutes = hour * 60 + minute.unwrap_or(0) - self.offset_in_minutes()?;
        Some((minutes * 60 + second) * SECOND + fraction)
    }

    fn offset_in_minutes(&mut self) -> Option<i64> {
        self.run(|c| c == ' ');
        let sign = match ["+", "-", "Z", "GMT"].into_iter().find(|mark| self.eat(mark)) {
            Some("+") => 1,
            Some("-") => -1,
            _ => return Some(0),
        };
        let digits = self.run(|c| c.is_ascii_digit() || c == ':').replace(':', "");
        let number = digits.parse::<i64>().ok()?.checked_mul(if digits.len() > 2 { 1 } else { 100 })?;
        (number <= 1400 && number % 100 < 60).then(|| sign * (number / 100 * 60 + number % 100))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::format_date;

    #[test]
    fn doubles() {
        assert_eq!([" -1,234.5 ", ".5", "1e3"].map(parse_double), [Some(-1234.5), Some(0.5), Some(1000.0)]);
        assert_eq!(parse_double("-Infinity"), Some(f64::NEG_INFINITY));
        assert_eq!(["", "inf", "1.2,3", "1f", ",1"].map(parse_double), [None; 5]);
    }

    #[test]
    fn dates() {
        let read = |text| parse_date(text).and_then(|ticks| format_date(ticks, "yyyy-MM-dd HH:mm:ss.FFF"));
        for text in ["1999-01-31", "1/31/1999", "31 Jan 1999", "Sunday, January 31, 1999", "1999/1/31 12 am"] {
            assert_eq!(read(text).as_deref(), Some("1999-01-31 00:00:00"), "{text}");
        }
        assert_eq!(read("1999-01-31T13:05:09.25+01:30").as_deref(), Some("1999-01-31 11:35:09.25"));
        assert_eq!(["", "1999-02-30", "31/01/1999", "1999-01-31 25:00", "1999-01-31x"].map(parse_date), [None; 5]);
    }
}
