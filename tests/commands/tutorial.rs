//! Runs the commands of the tutorial and of the page on 5G NR exactly as they are written.

use std::path::Path;

use crate::common::{ROOT, output, tool};

/// Whether `printed` matches `shown`, in which `…` stands for any text.
fn matches(shown: &str, printed: &str) -> bool {
    let mut parts = shown.split('…').map(str::trim);
    let mut rest = printed.trim().strip_prefix(parts.next().unwrap());
    let last = parts.next_back();
    for part in parts {
        rest = rest.and_then(|rest| Some(rest.split_once(part)?.1));
    }
    rest.is_some_and(|rest| last.map_or(rest.is_empty(), |last| rest.ends_with(last)))
}

/// Runs the commands of a page, which must have at least `min_commands`, and returns their working folder.
fn run_page(page: &str, min_commands: usize) -> tempfile::TempDir {
    let page = std::fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_polargen")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let Some(steps) = block.strip_prefix("console") else {
            let (_, file) = block.split_once('\n').unwrap();
            let name = file.lines().next().unwrap().trim_start_matches("// ");
            std::fs::write(folder.path().join(name), file).unwrap();
            continue;
        };
        for step in steps.split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let run = output(
                tool(folder.path(), "sh -c")
                    .arg(format!("exec 2>&1; {command}"))
                    .env("PATH", &path),
            );
            // A slow machine also prints its progress.
            let printed = String::from_utf8(run.stdout).unwrap();
            let printed: Vec<&str> = printed
                .lines()
                .filter(|line| !line.ends_with(" s"))
                .collect();
            let printed = printed.join("\n");
            assert!(
                run.status.success() && matches(shown, &printed),
                "{command}\n{printed}"
            );
            commands += 1;
        }
    }
    assert!(commands >= min_commands, "{commands} commands");
    folder
}

#[test]
fn every_command_of_the_page_on_5g_prints_what_it_shows() {
    run_page("docs/5g-nr.md", 6);
}

#[test]
fn every_command_of_the_tutorial_prints_what_it_shows() {
    let folder = run_page("docs/tutorial.md", 12);
    for file in ["tx.vcd", "link.svg"] {
        assert!(folder.path().join(file).is_file(), "{file}");
    }
}
