//! The code options, and their combinations.

use crate::harness::{Folder, info};

#[test]
fn an_option_that_would_be_ignored_is_refused() {
    let folder = Folder::with("00010111");
    for (options, error) in [
        (
            "--info-set f.txt --frozen-set f.txt",
            "--info-set and --frozen-set each choose",
        ),
        (
            "--construction ga --reliability f.txt",
            "--construction and --reliability each choose",
        ),
        (
            "--info-set f.txt --design-snr 1",
            "--design-snr cannot be used with --info-set",
        ),
        (
            "--construction pw --design-snr 1",
            "--design-snr cannot be used with --construction pw",
        ),
        ("--radix 16", "--radix cannot be used without"),
        ("--list-name a", "--list-name cannot be used without"),
        (
            "--mask-word-bits 8 --reliability f.txt",
            "--mask-word-bits cannot be used without",
        ),
        (
            "--mask-word-bits 0 --info-set f.txt",
            "--mask-word-bits 0 is out of range",
        ),
        ("--index-base 1", "--index-base cannot be used without"),
        (
            "--index-base 1 --info-set f.txt",
            "a mask, which has no index base",
        ),
        (
            "--reliability-order most-first --info-set f.txt",
            "--reliability-order cannot be used without",
        ),
        (
            "--k 8 --frozen-values f.txt",
            "--frozen-values cannot be used with K = 8",
        ),
    ] {
        folder
            .run(&format!("info --n 8 {options}"))
            .assert_refused(error);
    }
}

#[test]
fn a_missing_or_wrong_size_is_refused_before_any_file_is_read() {
    for (options, error) in [
        ("", "--n is required"),
        ("--n 12", "not a power of two"),
        ("--n 8 --k 9", "--k 9 is out of range"),
        ("--n 8", "cannot read absent"),
    ] {
        Folder::new()
            .run(&format!("info {options} --reliability absent"))
            .assert_refused(error);
    }
}

#[test]
fn the_design_snr_may_be_negative_and_changes_the_set() {
    let at = |snr| {
        Folder::new()
            .run(&format!("info --json --n 256 --design-snr {snr}"))
            .info_set()
    };
    assert_ne!(at(-3), at(3));
}

#[test]
fn bit_reversal_applies_to_a_set_from_a_file() {
    let run = info("--n 8 --bit-reversed --info-set", "3 4 5 6 7");
    assert_eq!(run.info_set(), [1, 3, 5, 6, 7]);
}

#[test]
fn nr5g_says_what_it_leaves_out() {
    let run = Folder::new().run("info --n 32 --construction nr5g");
    run.assert_says("rate matching are not applied; 5G itself is non-systematic");
}
