//! The listings in the README and in the page on the architecture are those of today's product.

use std::path::Path;

use crate::common::{ROOT, polargen, succeeds};

fn read(file: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(file)).unwrap()
}

/// Each fenced block that follows a comment such as `<!-- src/lib.rs -->`, with the text of that comment.
fn marked_listings(page: &str) -> Vec<(String, String)> {
    let page = read(page);
    let listing = |rest: &str| {
        let (marker, rest) = rest.split_once(" -->\n")?;
        let (_, code) = rest.strip_prefix("```")?.split_once('\n')?;
        Some((marker.to_owned(), code.split_once("```")?.0.to_owned()))
    };
    page.split("<!-- ").skip(1).filter_map(listing).collect()
}

#[test]
fn the_worked_stage_of_the_architecture_matches_its_files() {
    let listings = marked_listings("docs/architecture.md");
    assert_eq!(listings.len(), 4);
    for (file, listing) in listings {
        assert!(
            listing.lines().count() >= 3 && read(&file).contains(&listing),
            "{file} does not have\n{listing}"
        );
    }
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = read("README.md");
    let (_, command) = readme.split_once("cargo run -- ").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let printed = succeeds(&mut polargen(
        folder.path(),
        command.lines().next().unwrap(),
    ));
    assert_eq!(
        marked_listings("README.md"),
        [("first-command".to_owned(), printed)]
    );
}
