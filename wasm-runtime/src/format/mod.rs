//! Numbers and dates to and from text, as .NET does it in the invariant culture.

mod custom_number;
mod date;
mod decimal;
mod number;
mod parse;

pub use compiler_core::shape::calendar::UNIX_EPOCH;
pub use date::format_date;
pub use number::{Number, format_number};
pub use parse::{parse_date, parse_double};
