//! Other tools' code files and codewords, from the folder in `POLARGEN_REFERENCE_DATA`.

use std::fs;
use std::path::{Path, PathBuf};

use polargen::code_file::CodeFile;

use crate::common::reference_data;
use crate::harness::{Folder, Run};

/// The entries of one folder of the reference data.
fn entries(folder: &str) -> Vec<PathBuf> {
    let listing = fs::read_dir(reference_data(folder)).unwrap();
    let paths: Vec<_> = listing.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty(), "{folder} is empty");
    paths
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn every_code_file_gives_its_stored_sets_to_the_command_and_the_library() {
    let paths = entries("code-files");
    let is_answer = |path: &&PathBuf| path.to_str().unwrap().ends_with(".info.txt");
    for file in paths.iter().filter(|path| !is_answer(path)) {
        let prefix = format!("{}.k", file.display());
        let answers: Vec<_> = paths
            .iter()
            .filter(|p| p.to_str().unwrap().starts_with(&prefix))
            .collect();
        assert!(!answers.is_empty(), "{file:?} has no stored set");
        for answer in answers {
            let text = fs::read_to_string(answer).unwrap();
            let set: Vec<usize> = text.lines().map(|line| line.parse().unwrap()).collect();
            // Every stored set has the most reliable index, N - 1.
            let (n, k) = (set.last().unwrap() + 1, set.len());
            let folder = Folder::new();
            let mut command = folder.command(&format!("info --json --n {n} --k {k} --reliability"));
            let run = Run::from(command.arg(file).output().unwrap());
            assert_eq!(run.info_set(), set, "{answer:?}");
            assert!(!run.stderr.contains("warning"), "{}", run.stderr);

            let loaded = CodeFile::new(file).k(k).read_reliability(n).unwrap();
            assert_eq!(loaded.code.info_set(), set, "{answer:?}");
            assert_eq!(loaded.warnings, [""; 0], "{answer:?}");
        }
    }
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn encode_gives_the_codewords_of_every_vector() {
    for case in entries("vectors") {
        let name = case.file_name().unwrap().to_str().unwrap();
        let [_, n, k, mode] = name.split('-').collect::<Vec<_>>()[..] else {
            panic!("{name} is not named source-nN-kK-mode");
        };
        let mut args = format!(
            "encode --n {} --k {} --info-set info.txt --messages messages.txt",
            &n[1..],
            &k[1..]
        );
        if mode == "nonsys" {
            args += " --non-systematic";
        }
        if case.join("frozen_values.txt").exists() {
            args += " --frozen-values frozen_values.txt";
        }
        let run = Run::from(
            Folder::new()
                .command(&args)
                .current_dir(&case)
                .output()
                .unwrap(),
        );
        let expected = fs::read_to_string(case.join("codewords.txt")).unwrap();
        assert!(run.success() == expected, "{name} gives other codewords");
        for warning in ["inverted", "plausible"] {
            assert!(!run.stderr.contains(warning), "{name}: {}", run.stderr);
        }
    }
}

/// Runs a line of the `cases.jsonl` in `folder`, and says whether it has the result that is stored with it.
fn check_case(folder: &Path, case: &serde_json::Value) -> Result<(), String> {
    // The case may write a bundle, which must not land among the reference data.
    let scratch = Folder::new();
    for file in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), scratch.0.path().join(file.file_name())).unwrap();
    }
    let output = scratch.run_raw(case["arguments"].as_str().unwrap());
    let said = String::from_utf8(output.stderr).unwrap();
    let lines = Vec::from_iter(said.lines().filter(|line| !line.starts_with("note: ")));
    // A name such as NumPy is stored in lower case.
    let has = |line: &str, word: &str| line.contains(word) || line.to_lowercase().contains(word);
    let says = |kind: &str, word: &str| {
        lines
            .iter()
            .any(|line| line.starts_with(kind) && has(line, word))
    };
    let is_read = || match case["output"].as_str() {
        Some(text) => output.stdout == text.as_bytes(),
        None => {
            serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["info_set"]
                == case["info_set"]
        }
    };
    let result = case["result"].as_str().unwrap();
    let (verdicts, word) = result.split_once(": ").unwrap_or((result, ""));
    let holds = |verdict| match verdict {
        "read" => output.status.success() && lines.is_empty() && is_read(),
        "warn" => output.status.success() && says("warning: ", word),
        "refuse" => output.status.code() == Some(1) && lines.len() == 1 && says("error: ", word),
        _ => panic!("{case} has an unknown result"),
    };
    match verdicts.split(" or ").any(holds) {
        true => Ok(()),
        false => Err(format!("{case}\n{said}")),
    }
}

fn check_cases(folder: &str) {
    let folder = reference_data(folder);
    let cases = fs::read_to_string(folder.join("cases.jsonl")).unwrap();
    assert!(!cases.is_empty());
    let check = |line: &str| check_case(&folder, &line.parse().unwrap()).err();
    let failures: Vec<String> = cases.lines().filter_map(check).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn every_awkward_input_is_read_flagged_or_refused_as_stored() {
    check_cases("inputs");
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn every_message_file_and_value_is_read_flagged_or_refused_as_stored() {
    check_cases("messages");
}

/// Checks that `sim`, run in the folder of a link, writes that link's codewords.
fn check_rtl(link: &Path, options: &str) {
    let scratch = Folder::new();
    let mut sim = scratch.command(&format!("sim {options} --messages messages.txt --output"));
    sim.arg(scratch.0.path().join("sent")).current_dir(link);
    Run::from(sim.output().unwrap()).success();
    let expected = fs::read_to_string(link.join("codewords.txt")).unwrap();
    assert!(
        scratch.read("sent") == expected,
        "{link:?} gives other codewords"
    );
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn the_model_and_the_rtl_give_the_codewords_of_every_link() {
    for link in entries("links") {
        let options = fs::read_to_string(link.join("options.txt")).unwrap();
        let mut encode =
            Folder::new().command(&format!("encode {options} --messages messages.txt"));
        let run = Run::from(encode.current_dir(&link).output().unwrap());
        let expected = fs::read_to_string(link.join("codewords.txt")).unwrap();
        assert!(run.success() == expected, "{link:?} gives other codewords");
        check_rtl(&link, &format!("{options} --parallel 8 --bus-width 32"));
    }
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn one_encoder_gives_the_codewords_of_all_three_modes_of_rattlegram() {
    let modes = [680, 1024, 1360].map(|bits| format!("rattlegram-{bits}"));
    let sets = String::from_iter(
        modes
            .iter()
            .map(|mode| format!(" --info-set ../{mode}/info.txt")),
    );
    for (number, mode) in modes.iter().enumerate() {
        let options = format!("--n 2048 --crc 0x105EC76F1 {sets} --parallel 4 --code {number}");
        check_rtl(&reference_data("links").join(mode), &options);
    }
}
