use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use share_links::*;

fn sample() -> Project {
    let program: String = (0..40).map(|n| format!("Console.WriteLine(\"línea {} 😀\\t\");\n", n * 7919)).collect();
    let files = vec![
        File::new("main.xen", program),
        File::new("towns.csv", "town,rain\r\nMalmö,1\r\n"),
        File::new("shop.db", [0, 159, 146, 150, 255, 1, 2, 3, 4]),
    ];
    Project { view: Some("machines".into()), step: Some(12), ..Project::new(files) }
}

fn link_to_json(json: &[u8]) -> String {
    format!("#v1/{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(json, 1)))
}

fn whole(project: Project) -> Result<Opened, Error> {
    Ok(Opened { project, damage: None })
}

/// Never change or remove a line of this file: people hold links like these.
#[test]
fn released_links_open_for_ever() {
    for line in include_str!("v1-links.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let opened = from_link(case["link"].as_str().unwrap()).unwrap();
        assert_eq!(opened.damage, None, "{}", case["about"]);
        assert_eq!(serde_json::to_value(opened.project).unwrap(), case["opens"], "{}", case["about"]);
    }
}

#[test]
fn links_and_files_give_back_the_project() {
    let link = to_link("http://localhost/a/#old", &sample()).unwrap();
    assert!(link.starts_with("http://localhost/a/#v1/"));
    assert_eq!(from_link(&link), whole(sample()));
    let file = to_project_file(&sample());
    assert_eq!(from_project_file(file.as_bytes()), whole(sample()));
    assert_eq!(from_project_file(format!("\u{feff}{}", file.replace('\n', "\r\n")).as_bytes()), whole(sample()));
}

#[test]
fn wrapping_and_trailing_punctuation_do_no_harm() {
    let link = to_link("", &sample()).unwrap();
    let (start, end) = link.split_at(60);
    for mangled in [format!("{link})."), format!("{start}\r\n {end}"), format!("{start}%0A{end}"), format!("{link}%3D")]
    {
        assert_eq!(from_link(&mangled), whole(sample()));
    }
}

/// Checks every prefix, and counts those from which something came back.
fn recovered_prefixes(stored: &[u8], read: impl Fn(&[u8]) -> Result<Opened, Error>) -> usize {
    let recovered = (4..stored.len()).filter(|&end| match read(&stored[..end]) {
        Ok(Opened { project, damage: None }) => {
            assert_eq!(project, sample());
            true
        }
        Ok(Opened { project, damage }) => {
            assert_eq!(damage, Some(Damage::CutOff));
            for (part, file) in project.files.iter().zip(sample().files) {
                assert!(part.name == file.name && file.bytes.starts_with(&part.bytes), "cut at {end}: {part:?}");
            }
            true
        }
        Err(error) => {
            assert_eq!(error, Error::Unreadable(Damage::CutOff), "cut at {end}");
            false
        }
    });
    recovered.count()
}

#[test]
fn a_cut_anywhere_is_reported_and_what_came_before_it_is_kept() {
    let link = to_link("", &sample()).unwrap();
    assert!(recovered_prefixes(link.as_bytes(), |cut| from_link(str::from_utf8(cut).unwrap())) > link.len() - 200);
    let file = to_project_file(&sample());
    assert!(recovered_prefixes(file.as_bytes(), from_project_file) > file.len() - 200);
}

#[test]
fn a_changed_letter_never_silently_changes_a_file() {
    let link = to_link("", &sample()).unwrap();
    for at in 4..link.len() {
        let letter = if link[at..].starts_with('A') { "B" } else { "A" };
        let changed = format!("{}{letter}{}", &link[..at], &link[at + 1..]);
        if let Ok(Opened { project, damage: None }) = from_link(&changed) {
            assert_eq!(project.files, sample().files, "changed at {at}");
        }
    }
}

#[test]
fn oversized_projects_are_refused_both_ways() {
    let text = " ".repeat(MAX_INFLATED_BYTES);
    let json = format!(r#"{{"files":[{{"name":"main.xen","text":"{text}"}}]}}"#);
    assert_eq!(from_link(&link_to_json(json.as_bytes())), Err(Error::TooLarge));
    assert_eq!(to_link("", &Project::new(vec![File::new("main.xen", text)])), Err(Error::TooLarge));
}

#[test]
fn a_project_file_holds_more_files_than_a_link() {
    let many = Project::new((0..=MAX_FILES).map(|n| File::new(format!("{n}.xen"), "1")).collect());
    assert_eq!(to_link("", &many), Err(Error::TooManyFiles));
    assert_eq!(from_link(&link_to_json(&serde_json::to_vec(&many).unwrap())), Err(Error::TooManyFiles));
    assert_eq!(from_project_file(to_project_file(&many).as_bytes()), whole(many));
}

#[test]
fn other_things_are_told_apart() {
    assert_eq!(from_link("#example/hello"), Err(Error::NotAProject));
    assert_eq!(from_link("#v2/abc"), Err(Error::NewerVersion(2)));
    assert_eq!(from_link(&link_to_json(br#"{"files":[]}"#)), Err(Error::NotAProject));
    assert_eq!(from_link(&link_to_json(&[b'['; 100_000])), Err(Error::Unreadable(Damage::Altered)));
    assert_eq!(from_project_file(br#"{"liftlab":2,"files":{}}"#), Err(Error::NewerVersion(2)));
    assert_eq!(from_project_file(br#"{"name":"package"}"#), Err(Error::NotAProject));
    assert_eq!(from_project_file(b"a,b\n1,2\n"), Err(Error::NotAProject));
}
