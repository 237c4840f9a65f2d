//! The library, written in Xen. A program pays only for the parts that it uses.

use std::rc::Rc;

use super::syntax::{ast, parse};
use crate::source::FileId;

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!($name))),*]
    };
}

/// Each file's name and text. File `i` has `FileId::library(i)`.
pub const SOURCES: &[(&str, &str)] = &sources![
    "aggregates.xen",
    "array.xen",
    "char.xen",
    "comparing.xen",
    "console.xen",
    "convert.xen",
    "core.xen",
    "date_time.xen",
    "dictionary.xen",
    "enumerator.xen",
    "exceptions.xen",
    "formatting.xen",
    "grids.xen",
    "hash_set.xen",
    "list.xen",
    "loading.xen",
    "math.xen",
    "numbers.xen",
    "queries.xen",
    "queues.xen",
    "showing.xen",
    "streams.xen",
    "string.xen",
    "string_builder.xen",
    "support.xen",
    "table.xen",
    "time_span.xen",
];

/// The trees, which are parsed once in each thread.
pub fn files() -> Rc<[ast::File]> {
    thread_local! {
        static FILES: Rc<[ast::File]> =
            (0..).zip(SOURCES).map(|(index, (_, text))| parse(FileId::library(index), text).file).collect();
    }
    FILES.with(Rc::clone)
}

#[cfg(test)]
mod tests {
    use super::SOURCES;
    use crate::diagnostic::Diagnostic;
    use crate::front_end::Input;
    use crate::shape::NoFiles;
    use crate::source::{FileId, SourceMap};
    use crate::xen::check_library;
    use crate::xen::syntax::format;

    #[test]
    fn every_body_checks() {
        let sources = SourceMap::default();
        let input = Input::new(&sources, FileId(0), &NoFiles);
        let describe = |diagnostic: Diagnostic| {
            let (name, text) = SOURCES[(diagnostic.span.file.0 - FileId::library(0).0) as usize];
            format!("{name}:{}: {}", text[..diagnostic.span.start as usize].lines().count(), diagnostic.message)
        };
        let problems: Vec<_> = check_library(input).into_iter().map(describe).collect();
        assert!(problems.is_empty(), "{problems:#?}");
    }

    #[test]
    fn every_file_parses_and_is_formatted() {
        for (name, text) in SOURCES {
            let formatted = format(FileId(0), text).unwrap_or_else(|errors| panic!("{name}: {errors:#?}"));
            let difference = formatted.lines().zip(text.lines()).find(|(formatted, written)| formatted != written);
            assert_eq!(difference, None, "{name}");
        }
    }
}
