//! The language cases with words dropped, repeated, swapped and borrowed: nearly right programs, which reach
//! further into the checkers than random text does.

use std::collections::BTreeSet;
use std::panic;

use fastrand::Rng;
use liftlab_tests::cases::{self, Case};
use liftlab_tests::random::{gist, shrink};
use liftlab_tests::{exercise, setting};

#[test]
fn mutated_cases_are_refused_or_compile_to_valid_modules() {
    let cases: Vec<_> = cases::all().into_iter().filter(|case| (1..2000).contains(&case.program.len())).collect();
    let (first, mut kinds) = (setting("SEED", 0), BTreeSet::new());
    for seed in first..first + setting("PROGRAMS", 200) {
        let (file, text) = mutant(&cases, &mut Rng::with_seed(seed));
        let fault =
            |text: &str| panic::catch_unwind(|| exercise::everything(file, text)).err().map(|cause| gist(&*cause));
        if let Some(kind) = fault(&text).filter(|kind| kinds.insert(kind.clone())) {
            println!("SEED={seed}: {kind}\n{}", shrink(text, |text| fault(text).as_ref() == Some(&kind)));
        }
    }
    assert!(kinds.is_empty(), "{kinds:#?}");
}

fn mutant<'a>(cases: &'a [Case], rng: &mut Rng) -> (&'a str, String) {
    let case = &cases[rng.usize(..cases.len())];
    let relatives: Vec<_> = cases.iter().filter(|other| other.main == case.main).collect();
    let (mut own, borrowed) = (words(&case.program), words(&relatives[rng.usize(..relatives.len())].program));
    for _ in 0..rng.u32(1..3) {
        let (at, other, length) = (rng.usize(..own.len()), rng.usize(..own.len()), rng.usize(1..8));
        match rng.u32(0..8) {
            0 => own[at] = "",
            1 => own.iter_mut().skip(at).take(length).for_each(|word| *word = ""),
            2 => own.swap(at, other),
            3 => drop(own.splice(at..at, borrowed.iter().copied().skip(rng.usize(..borrowed.len())).take(length))),
            // A word in place of a word usually keeps the syntax, and so tests the checker.
            kind => {
                let is_word = |word: &&str| word.starts_with(char::is_alphanumeric);
                let source = if kind < 6 { &own } else { &borrowed };
                let word = source.iter().copied().skip(rng.usize(..source.len())).find(is_word).unwrap_or("null");
                own.iter_mut().skip(at).filter(|old| is_word(old)).take(1).for_each(|old| *old = word);
            }
        }
    }
    (&case.main, own.concat())
}

/// Runs of letters and digits, and every other character by itself.
fn words(text: &str) -> Vec<&str> {
    let mut rest = text;
    let next = || {
        let first = rest.chars().next()?.len_utf8();
        let word;
        (word, rest) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()).max(first));
        Some(word)
    };
    std::iter::from_fn(next).collect()
}
