//! Writes the fuzzers' starting inputs into `fuzz/corpus`, from the language cases and the stored links.

use std::fs;

use liftlab_tests::{cases, repository};

fn main() -> std::io::Result<()> {
    let links = fs::read_to_string(repository("share-links/tests/v1-links.jsonl"))?;
    let links = links.split('"').filter(|text| text.contains("#v1/")).map(|link| ("link", link.to_owned()));
    let programs =
        cases::all().into_iter().map(|case| (if case.main.ends_with(".xen") { "xen" } else { "elotos" }, case.program));
    for (number, (target, input)) in links.chain(programs).enumerate() {
        let folder = repository("fuzz/corpus").join(target);
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(format!("case-{number}")), input)?;
    }
    Ok(())
}
