#![no_main]

use share_links::{from_link, from_project_file, to_link};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Whatever opens, even in part, can be shared again without loss.
    for opened in [from_link(&String::from_utf8_lossy(bytes)), from_project_file(bytes)].into_iter().flatten() {
        if let Ok(link) = to_link("https://example.org/", &opened.project) {
            assert_eq!(from_link(&link).expect("our own link opens").project, opened.project);
        }
    }
});
