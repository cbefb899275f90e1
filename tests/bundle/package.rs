//! The package's contents, the shell completions, and the examples in `--help`.

use std::path::Path;
use std::process::Command;

use crate::common::{ROOT, fails, polargen, succeeds, tool};
use crate::harness::*;

#[test]
fn the_package_has_every_file_that_the_build_embeds() {
    let root = Path::new(ROOT);
    let mut cargo = Command::new(env!("CARGO"));
    let list =
        succeeds(
            cargo
                .current_dir(root)
                .args(["package", "--list", "--allow-dirty", "--offline"]),
        );
    let needed = "find src hdl_templates constraints sim/harness.cpp examples/build_script.rs LICENSE -type f";
    for path in succeeds(&mut tool(root, needed)).lines() {
        assert!(list.lines().any(|line| line == path), "{path}");
    }
}

#[test]
fn a_plain_build_has_nothing_of_the_bindings() {
    let mut cargo = Command::new(env!("CARGO"));
    let arguments = "tree --locked --edges normal,build --prefix none".split(' ');
    let tree = succeeds(cargo.current_dir(ROOT).args(arguments));
    let has = |name: &str| {
        tree.lines()
            .any(|line| line.starts_with(&format!("{name} v")))
    };
    assert!(has("polargen") && has("clap"), "{tree}");
    for name in [
        "polargen-c",
        "polargen-model",
        "polargen-python",
        "pyo3",
        "numpy",
        "cbindgen",
    ] {
        assert!(!has(name), "{name}");
    }
}

#[test]
fn bash_completes_commands_options_and_values() {
    let folder = tempfile::tempdir().unwrap();
    let script = succeeds(&mut polargen(folder.path(), "completions bash"));
    write(folder.path(), "completions.bash", script);
    for (typed, completed) in [
        ("sy", "synth"),
        ("gen --par", "--parallel"),
        ("sim --order a", "ascending"),
    ] {
        let press_tab = format!(
            r#"source ./completions.bash
               COMP_WORDS=(polargen {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
               _polargen polargen "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}""#
        );
        assert_eq!(
            succeeds(tool(folder.path(), "bash -c").arg(press_tab)).trim(),
            completed
        );
    }
}

#[test]
fn completions_supports_the_other_shells_and_lists_them_for_an_unknown_one() {
    let root = Path::new(ROOT);
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        assert!(
            succeeds(&mut polargen(root, &format!("completions {shell}"))).contains("runtime-code")
        );
    }
    assert!(fails(&mut polargen(root, "completions csh")).contains("bash, elvish, fish"));
}

#[test]
fn the_help_of_every_command_has_examples() {
    let root = Path::new(ROOT);
    let help = succeeds(&mut polargen(root, "--help"));
    let lines = between(&help, "Commands:\n", "\n\n")
        .lines()
        .filter(|line| !line.starts_with("   "));
    for command in lines
        .flat_map(|line| line.split_whitespace().next())
        .filter(|&c| c != "help")
    {
        let help = succeeds(&mut polargen(root, &format!("{command} --help")));
        let (_, examples) = help.split_once("Examples:").expect(command);
        assert!(examples.contains(&format!("polargen {command} ")), "{help}");
    }
}
