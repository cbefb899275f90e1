//! Helpers that read a bundle, and run the commands in its datasheet.

use std::path::{Path, PathBuf};
use std::process::Command;

pub use crate::common::tree;
use crate::common::{ROOT, generated, output, succeeds, tool};

pub fn read(folder: &Path, file: &str) -> String {
    std::fs::read_to_string(folder.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"))
}

pub fn write(folder: &Path, file: &str, text: impl AsRef<[u8]>) {
    std::fs::write(folder.join(file), text).unwrap();
}

pub fn fixture(file: &str) -> PathBuf {
    Path::new(ROOT).join("tests/bundle/fixtures").join(file)
}

/// The paths at which two folders differ.
pub fn differences(one: &Path, other: &Path) -> Vec<String> {
    let (one, other) = (tree(one), tree(other));
    let paths = one
        .keys()
        .chain(other.keys().filter(|path| !one.contains_key(*path)));
    let differs = |path: &&String| one.get(*path) != other.get(*path);
    paths.filter(differs).cloned().collect()
}

/// Keeps the option lists that this build supports.
pub fn supported<'a>(cases: &[&'a str]) -> Vec<&'a str> {
    let is_supported = |case: &&str| cfg!(feature = "rust-hdl") || !case.contains("--core paper");
    cases.iter().copied().filter(is_supported).collect()
}

/// The text between `start` and the next `end`.
pub fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let (_, rest) = (text.split_once(start)).unwrap_or_else(|| panic!("no {start:?} in {text}"));
    rest.split_once(end).unwrap().0
}

/// The cells of each row of the Markdown table whose first heading is `heading`.
pub fn table<'a>(page: &'a str, heading: &str) -> Vec<Vec<&'a str>> {
    let rows = between(page, &format!("| {heading} |"), "\n\n")
        .lines()
        .skip(2);
    let cells = |row: &'a str| {
        row[1..]
            .split_terminator('|')
            .map(|c| c.trim_matches([' ', '`']))
    };
    rows.map(|row| cells(row).collect()).collect()
}

/// The number at the start of a property's value in the datasheet.
pub fn figure(page: &str, property: &str) -> usize {
    between(page, &format!("| {property} | "), ",")
        .parse()
        .unwrap()
}

/// The datasheet's command that contains `words`, in a shell at the bundle's root.
pub fn datasheet_command(folder: &Path, words: &str) -> Command {
    let page = read(folder, "README.md");
    let mut lines = between(&page, "```sh\n", "```").lines();
    let mut command = tool(folder, "sh -c");
    command.arg(lines.find(|line| line.contains(words)).unwrap());
    // Keeps FuseSoC away from the user's own libraries and cache.
    if words.contains("--target") {
        command
            .env("XDG_CONFIG_HOME", folder)
            .env("XDG_CACHE_HOME", folder);
    }
    command
}

/// Runs a testbench that must print PASS.
pub fn passes(command: &mut Command) {
    let printed = succeeds(command);
    assert!(
        printed.lines().any(|line| line == "PASS"),
        "{command:?}\n{printed}"
    );
    assert!(!printed.contains("FAIL"), "{command:?}\n{printed}");
}

/// Runs a testbench that must exit non-zero, and returns its line that starts with FAIL.
pub fn failure(command: &mut Command) -> String {
    let output = output(command);
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        !output.status.success() && !printed.contains("PASS"),
        "{command:?}\n{printed}"
    );
    format!("FAIL{}", between(&printed, "FAIL", "\n"))
}

/// Replaces the RTL in `folder`, made with `options`, by that of another code of the same size.
pub fn swap_in_another_code(folder: &Path, options: &str) {
    let other = generated(&format!("{options} --bit-reversed"));
    for (path, bytes) in tree(other.path()) {
        if path.starts_with("rtl/") {
            write(folder, &path, bytes);
        }
    }
}
