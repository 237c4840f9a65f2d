//! Dates as people write them. A date is a count of 100 ns ticks since 0001-01-01.

use std::fmt::Write;

use super::DateOrder;
use super::calendar::{self, DAY, END, MONTHS, SECOND, midnight};

/// The ways to read one text as a date. They are equal unless it is like `01/02/2020`.
#[derive(Clone, Copy, Debug)]
pub struct Readings {
    pub day_first: Option<i64>,
    pub month_first: Option<i64>,
    pub is_iso: bool,
    pub has_short_year: bool,
    /// Minutes ahead of UTC, if stated. The readings are then in UTC.
    pub zone: Option<i64>,
}

impl Readings {
    pub fn get(&self, order: Option<DateOrder>) -> Option<i64> {
        match (order, self.day_first, self.month_first) {
            (Some(DateOrder::DayFirst), ticks, _) | (Some(DateOrder::MonthFirst), _, ticks) => ticks,
            (None, Some(one), Some(other)) if one != other => None,
            (None, one, other) => one.or(other).filter(|_| !self.has_short_year),
        }
    }
}

struct Scanner<'a>(&'a [u8]);

impl Scanner<'_> {
    fn eat(&mut self, choices: &[u8]) -> Option<u8> {
        let byte = *self.0.first().filter(|byte| choices.contains(byte))?;
        self.0 = &self.0[1..];
        Some(byte)
    }

    /// Its value and its number of digits.
    fn number(&mut self) -> Option<(i64, usize)> {
        let count = self.0.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let digits = self.0.split_off(..count).filter(|_| matches!(count, 1..=9))?;
        Some((digits.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0')), count))
    }

    fn digits(&mut self, counts: std::ops::RangeInclusive<usize>) -> Option<i64> {
        self.number().filter(|(_, count)| counts.contains(count)).map(|(value, _)| value)
    }

    fn word(&mut self, word: &str) -> bool {
        let matches = self.0.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()));
        self.0 = &self.0[if matches { word.len() } else { 0 }..];
        matches
    }

    fn month_name(&mut self) -> Option<i64> {
        let month = MONTHS.iter().position(|name| self.word(name) || self.word(&name[..3]))?;
        if month == 8 {
            self.eat(b"t");
        }
        self.eat(b".");
        Some(month as i64 + 1)
    }

    fn time_of_day(&mut self) -> Option<i64> {
        let mut hour = self.digits(1..=2)?;
        self.eat(b":")?;
        let minute = self.digits(2..=2)?;
        let second = if self.eat(b":").is_some() { self.digits(2..=2)? } else { 0 };
        let mut fraction = 0;
        if self.eat(b".,").is_some() {
            let (value, count) = self.number()?;
            let nanoseconds = value * 10i64.pow(9 - count as u32);
            fraction = (nanoseconds % 100 == 0).then_some(nanoseconds / 100)?;
        }
        self.eat(b" ");
        let is_pm = self.word("pm");
        if is_pm || self.word("am") {
            hour = matches!(hour, 1..=12).then_some(hour % 12 + if is_pm { 12 } else { 0 })?;
        }
        (hour < 24 && minute < 60 && second < 60).then_some(((hour * 60 + minute) * 60 + second) * SECOND + fraction)
    }

    fn zone(&mut self) -> Option<i64> {
        if self.word("z") || self.word("utc") {
            return Some(0);
        }
        let sign = if self.eat(b"+-")? == b'-' { -1 } else { 1 };
        let (hours, minutes) = match self.number()? {
            (both, 4) => (both / 100, both % 100),
            (hours, 2) => (hours, if self.eat(b":").is_some() { self.digits(2..=2)? } else { 0 }),
            _ => return None,
        };
        (hours < 24 && minutes < 60).then_some(sign * (hours * 60 + minutes))
    }

    fn date(&mut self) -> Option<Readings> {
        let certain =
            |ticks| Readings { day_first: ticks, month_first: ticks, is_iso: false, has_short_year: false, zone: None };
        if !self.0.first()?.is_ascii_digit() {
            let month = self.month_name()?;
            self.eat(b" ")?;
            let day = self.digits(1..=2)?;
            self.eat(b",");
            self.eat(b" ")?;
            return Some(certain(midnight(self.digits(4..=4)?, month, day)));
        }
        let (first, digits) = self.number()?;
        let separator = self.eat(b"-/. ")?;
        let is_named = self.0.first()?.is_ascii_alphabetic();
        let second = if is_named { self.month_name()? } else { self.digits(1..=2).filter(|_| separator != b' ')? };
        self.eat(&[separator])?;
        let (third, last_digits) = self.number()?;
        let (year, has_short_year) = match (digits, last_digits) {
            (4, 1..=2) => {
                return Some(Readings {
                    is_iso: separator == b'-' && !is_named,
                    ..certain(midnight(first, second, third))
                });
            }
            (1..=2, 4) => (third, false),
            (1..=2, 2) if is_named || separator != b'-' => (third + if third < 50 { 2000 } else { 1900 }, true),
            _ => return None,
        };
        let day_first = midnight(year, second, first);
        // Nobody who writes dates with points puts the month first.
        let month_first =
            if is_named { day_first } else { midnight(year, first, second).filter(|_| separator != b'.') };
        Some(Readings { month_first, has_short_year, ..certain(day_first) })
    }
}

pub fn parse(text: &str) -> Option<Readings> {
    let mut scanner = Scanner(text.as_bytes());
    let mut readings = scanner.date()?;
    if !scanner.0.is_empty() {
        scanner.eat(b",");
        let mut time = if scanner.eat(b"T ").is_some() { scanner.time_of_day()? } else { 0 };
        if !scanner.0.is_empty() {
            let zone = scanner.zone().filter(|_| scanner.0.is_empty())?;
            time -= zone * 60 * SECOND;
            readings.zone = Some(zone);
        }
        for reading in [&mut readings.day_first, &mut readings.month_first] {
            *reading = reading.map(|ticks| ticks + time).filter(|ticks| (0..END).contains(ticks));
        }
    }
    readings.day_first.or(readings.month_first).map(|_| readings)
}

/// The ISO date, then `separator` and the time unless it is midnight.
pub fn write(out: &mut String, ticks: i64, separator: char) {
    let ticks = ticks.clamp(0, END - 1);
    let ((year, month, day), time) = (calendar::date(ticks), ticks % DAY);
    let _ = write!(out, "{year:04}-{month:02}-{day:02}");
    if time != 0 {
        let seconds = time / SECOND;
        let _ = write!(out, "{separator}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    if time % SECOND != 0 {
        out.push_str(format!(".{:07}", time % SECOND).trim_end_matches('0'));
    }
}
