//! What `gen` does to a folder that already has files in it.

use std::fs;
use std::path::Path;

use crate::common::{fails, generated, output, polargen, released_bundle, succeeds, tool, tree};

const TOP: &str = "rtl/polar_encoder.v";

/// Runs `gen` in place, which must succeed, and gives its standard error.
fn regenerate(folder: &Path, options: &str) -> String {
    let run = output(&mut polargen(folder, &format!("gen --out . {options}")));
    let stderr = String::from_utf8(run.stderr).unwrap();
    assert!(run.status.success(), "{options}: {stderr}");
    stderr
}

/// Adds a line to a file, and gives its new content.
fn edit(folder: &Path, path: &str, line: &str) -> Vec<u8> {
    let bytes = [fs::read(folder.join(path)).unwrap(), line.into()].concat();
    fs::write(folder.join(path), &bytes).unwrap();
    bytes
}

/// Checks that the folder contains only the bundle for these options and the files in `others`.
#[track_caller]
fn assert_contains_only(folder: &Path, options: &str, others: &[(&str, &[u8])]) {
    let mut expected = tree(generated(options).path());
    expected.extend(
        others
            .iter()
            .map(|&(path, bytes)| (path.to_owned(), bytes.to_vec())),
    );
    let found = tree(folder);
    assert_eq!(
        Vec::from_iter(found.keys()),
        Vec::from_iter(expected.keys())
    );
    assert!(found == expected);
}

#[track_caller]
fn assert_gen_refuses(folder: &Path, options: &str, words: &str) {
    let before = tree(folder);
    let stderr = fails(&mut polargen(folder, &format!("gen --out . {options}")));
    assert!(stderr.contains(words), "{stderr}");
    assert!(tree(folder) == before, "{options} changed the folder");
}

#[test]
fn sha256sum_accepts_the_checksum_file_and_it_covers_every_other_file() {
    let bundle = generated("--n 64");
    let report = succeeds(&mut tool(
        bundle.path(),
        "sha256sum --strict -c polar_encoder.sha256",
    ));
    assert_eq!(report.lines().count() + 1, tree(bundle.path()).len());
}

#[test]
fn unedited_files_are_replaced_or_removed_and_user_files_are_left_alone() {
    let bundle = generated("--n 64 --parallel 4 --order ascending --target xilinx");
    let folder = bundle.path();
    let top = fs::read(folder.join(TOP)).unwrap();
    let own: [(&str, &[u8]); 2] = [("notes.txt", b"mine"), ("rtl/polar_encoder_mine.v", &top)];
    own.iter()
        .for_each(|(path, bytes)| fs::write(folder.join(path), bytes).unwrap());
    // The line endings of a checkout on Windows do not count as an edit.
    for path in [TOP, "polar_encoder.sha256"] {
        fs::write(
            folder.join(path),
            fs::read_to_string(folder.join(path))
                .unwrap()
                .replace('\n', "\r\n"),
        )
        .unwrap();
    }
    assert_eq!(regenerate(folder, "--n 64 --input aligned"), "");
    assert_contains_only(folder, "--n 64 --input aligned", &own);
}

#[test]
fn an_edited_file_is_kept_where_no_later_run_overwrites_it() {
    let bundle = generated("--n 64 --target ice40");
    let folder = bundle.path();
    let first = edit(folder, TOP, "// first\n");
    let pins = edit(folder, "constraints/polar_encoder.pcf", "set_io aclk 21\n");
    let stderr = regenerate(folder, "--n 64 --target ecp5");
    assert!(
        stderr.contains(
            "./rtl/polar_encoder.v was edited, so it is kept as ./kept/rtl/polar_encoder.v.1"
        ),
        "{stderr}"
    );

    let second = edit(folder, TOP, "// second\n");
    assert!(regenerate(folder, "--n 64 --target ecp5").contains("polar_encoder.v.2"));
    assert_eq!(regenerate(folder, "--n 32"), "");
    let kept: [(&str, &[u8]); 3] = [
        ("kept/rtl/polar_encoder.v.1", &first),
        ("kept/rtl/polar_encoder.v.2", &second),
        ("kept/constraints/polar_encoder.pcf.1", &pins),
    ];
    assert_contains_only(folder, "--n 32", &kept);
}

#[test]
fn an_edited_manifest_regenerates_its_own_folder_and_is_kept() {
    let bundle = generated("--n 64");
    let folder = bundle.path();
    assert_eq!(regenerate(folder, "--from polar_encoder.json"), "");
    let manifest = fs::read_to_string(folder.join("polar_encoder.json")).unwrap();
    let edited = manifest.replace("\"parallel\": 1", "\"parallel\":8");
    fs::write(folder.join("polar_encoder.json"), &edited).unwrap();
    regenerate(folder, "--from polar_encoder.json");
    assert_contains_only(
        folder,
        "--n 64 --parallel 8",
        &[("kept/polar_encoder.json.1", edited.as_bytes())],
    );
}

#[test]
fn an_edited_checksum_file_causes_no_file_to_be_lost() {
    let bundle = generated("--n 64");
    let folder = bundle.path();
    let top = edit(folder, TOP, "// mine\n");
    fs::write(folder.join("notes.txt"), "mine").unwrap();
    edit(
        folder,
        "polar_encoder.sha256",
        &succeeds(&mut tool(folder, &format!("sha256sum notes.txt {TOP}"))),
    );
    regenerate(folder, "--n 64");
    let found = tree(folder);
    assert_eq!(
        (
            &found["notes.txt"][..],
            &found["kept/rtl/polar_encoder.v.1"]
        ),
        (&b"mine"[..], &top)
    );
}

#[test]
fn gen_refuses_to_overwrite_a_user_file_whatever_its_content() {
    for path in [
        "README.md",
        TOP,
        "polar_encoder.f",
        "polar_encoder.json",
        "polar_encoder.sha256",
        "rtl",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join(path);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, "The RTL here is generated by polargen.").unwrap();
        assert_gen_refuses(folder.path(), "--n 8", &format!("{path} is in the way"));
    }

    // Copying a manifest into a folder does not make the README there part of its bundle.
    let folder = tempfile::tempdir().unwrap();
    fs::copy(
        released_bundle().path().join("old.json"),
        folder.path().join("old.json"),
    )
    .unwrap();
    fs::write(
        folder.path().join("README.md"),
        "Generated by polargen, with my notes",
    )
    .unwrap();
    assert_gen_refuses(folder.path(), "--from old.json", "README.md is in the way");
}

#[test]
fn gen_refuses_to_overwrite_one_of_its_inputs() {
    let bundle = generated("--n 8");
    fs::write(bundle.path().join("polar_encoder.f"), "3 5 6 7").unwrap();
    assert_gen_refuses(
        bundle.path(),
        "--n 8 --info-set polar_encoder.f",
        "--info-set names",
    );
}

#[test]
fn gen_refuses_to_overwrite_a_file_of_another_bundle() {
    assert_gen_refuses(
        generated("--n 8 --name tx").path(),
        "--n 8 --name tx_core",
        "belongs to the bundle tx;",
    );
    assert_gen_refuses(
        generated("--n 8 --name tx_core").path(),
        "--n 8 --name tx",
        "belongs to the bundle tx_core",
    );
    assert_gen_refuses(
        released_bundle().path(),
        "--n 8 --name old_core",
        "belongs to the bundle old",
    );
}

/// Pairs of bundle names for which two file names differ only in case.
const CASE_CLASHES: [(&str, &str); 4] = [
    ("tx", "TX"),
    ("tx", "TX_core"),
    ("tx_core", "Tx"),
    ("tx", "readme"),
];

#[cfg(target_os = "linux")]
#[test]
fn file_names_that_differ_only_in_case_give_a_warning() {
    for (first, second) in CASE_CLASHES {
        let bundle = generated(&format!("--n 8 --name {first}"));
        let stderr = regenerate(bundle.path(), &format!("--n 16 --name {second}"));
        let clash = format!("of the bundle {first}, so one would replace the other");
        assert!(
            stderr.starts_with("warning: ") && stderr.contains(&clash),
            "{stderr}"
        );
        for name in [first, second] {
            succeeds(&mut tool(
                bundle.path(),
                &format!("sha256sum -c {name}.sha256"),
            ));
        }
    }
}

#[test]
#[ignore = "needs TMPDIR on a file system that ignores letter case"]
fn no_file_is_lost_where_letter_case_is_ignored() {
    for (first, second) in CASE_CLASHES {
        let bundle = generated(&format!("--n 8 --name {first}"));
        assert_gen_refuses(
            bundle.path(),
            &format!("--n 16 --name {second}"),
            "treats them as one file",
        );
    }
    let folder = tempfile::tempdir().unwrap();
    let stderr = fails(&mut polargen(
        folder.path(),
        "info --n 8 --write-mask set --write-pc SET",
    ));
    assert!(stderr.contains("both name SET"), "{stderr}");
    fs::write(folder.path().join("readme.md"), "mine").unwrap();
    assert_gen_refuses(folder.path(), "--n 8", "README.md is in the way");
}

#[test]
fn two_names_share_a_folder_and_each_keeps_its_datasheet() {
    for (bundle, first) in [
        (generated("--n 8 --name tx"), "tx"),
        (released_bundle(), "old"),
    ] {
        let folder = bundle.path();
        let summary = succeeds(&mut polargen(folder, "gen --out . --n 32 --name rx"));
        assert!(summary.contains("start with rx.md"), "{summary}");
        regenerate(folder, &format!("--n 128 --name {first}"));
        assert_eq!(regenerate(folder, "--n 64 --name rx"), "");
        for (name, page, length) in [(first, "README.md", "N = 128"), ("rx", "rx.md", "N = 64")] {
            let page = fs::read_to_string(folder.join(page)).unwrap();
            assert!(page.contains(&format!("# `{name}`")) && page.contains(length));
            succeeds(&mut tool(folder, &format!("sha256sum -c {name}.sha256")));
        }
    }
}

#[test]
fn a_folder_of_release_1_regenerates_in_place_with_nothing_lost() {
    for options in ["--from old.json", "--n 64 --name old --target xilinx"] {
        let bundle = released_bundle();
        let folder = bundle.path();
        edit(folder, "rtl/old_core.v", "// mine\n");
        edit(folder, "constraints/old.pcf", "set_io aclk 21\n");
        let before = tree(folder);
        assert!(regenerate(folder, options).contains("kept as ./kept/rtl/old_core.v.1"));

        let mut after = tree(folder);
        for (path, bytes) in before {
            let kept = after.remove(&format!("kept/{path}.1"));
            assert!(
                kept.as_ref().or(after.get(&path)) == Some(&bytes),
                "{path} is lost"
            );
        }
        let fresh = tempfile::tempdir().unwrap();
        succeeds(polargen(folder, "gen --from old.json --out").arg(fresh.path()));
        assert!(after == tree(fresh.path()));
        assert_eq!(regenerate(folder, options), "");
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_bundle_intact() {
    let bundle = generated("--n 64");
    let top = edit(bundle.path(), TOP, "// mine\n");
    let before = tree(bundle.path());
    // The shell limits each file to 16 blocks, which the larger files of this bundle exceed.
    let script = "trap '' XFSZ; ulimit -f 16; exec \"$0\" gen --n 16384 --out .";
    let mut limited = tool(bundle.path(), "sh -c");
    let stderr = fails(limited.args([script, env!("CARGO_BIN_EXE_polargen")]));
    assert!(stderr.contains("cannot write"), "{stderr}");
    assert!(tree(bundle.path()) == before);
    regenerate(bundle.path(), "--n 16384");
    assert_contains_only(
        bundle.path(),
        "--n 16384",
        &[("kept/rtl/polar_encoder.v.1", &top)],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn after_a_kill_at_any_step_the_next_run_succeeds_and_an_edited_file_survives() {
    let fresh = || generated("--n 16 --name old --order ascending");
    let starts: [&dyn Fn() -> tempfile::TempDir; 2] = [&fresh, &released_bundle];
    let (mut kills, expected) = (0, tree(generated("--n 8 --name old").path()));
    for (start, calls) in starts
        .into_iter()
        .flat_map(|start| [(start, "/^rename"), (start, "/^unlink")])
    {
        for step in (1..).step_by(3) {
            let bundle = start();
            let folder = bundle.path();
            let top = edit(folder, "rtl/old.v", "// mine\n");
            let mut killer = tool(
                folder,
                &format!("strace -o /dev/null -e inject={calls}:signal=KILL:when={step}"),
            );
            killer
                .arg(env!("CARGO_BIN_EXE_polargen"))
                .args("gen --out . --n 32 --name old --target ecp5".split(' '));
            let run = output(&mut killer);
            assert!(
                run.status.success() || run.status.code().is_none(),
                "{run:?}"
            );

            regenerate(folder, "--n 8 --name old");
            let mut found = tree(folder);
            assert_eq!(found["kept/rtl/old.v.1"], top, "{calls} {step}");
            found.retain(|path, _| !path.starts_with("kept/") || path.contains(".polargen-"));
            assert!(found == expected, "{calls} {step}: {:?}", found.keys());
            if run.status.success() {
                break;
            }
            kills += 1;
        }
    }
    assert!(kills > 20, "{kills}");
}

#[test]
fn bundles_that_are_written_concurrently_do_not_overwrite_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let names = ["a", "b", "c", "d"];
    std::thread::scope(|scope| {
        for name in names {
            let folder = folder.path();
            scope.spawn(move || regenerate(folder, &format!("--n 8 --name {name}")));
        }
    });
    for name in names {
        succeeds(&mut tool(
            folder.path(),
            &format!("sha256sum -c {name}.sha256"),
        ));
    }
}
