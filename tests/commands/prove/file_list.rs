//! `prove` and `sim --rtl` read the files that `<name>.f` lists, wherever those are.

use std::fs;
use std::path::Path;

use super::{json, prove_error};
use crate::common::{edited, fails, generated, polargen, succeeds};

const OPTIONS: &str = "--n 64 --parallel 4";
const BANKS: &str = "rtl/polar_encoder_banks.v";

/// Replaces the entry of the banks module in the bundle's file list with `lines`.
fn relist(bundle: &Path, lines: &str) {
    let list = fs::read_to_string(bundle.join("polar_encoder.f")).unwrap();
    assert!(list.contains(BANKS));
    fs::write(bundle.join("polar_encoder.f"), list.replace(BANKS, lines)).unwrap();
}

#[test]
fn a_broken_file_that_the_list_names_outside_rtl_is_found() {
    let (broken, bundle) = (
        edited(OPTIONS, "_banks", "t ^ bank_2;", "t;"),
        generated(OPTIONS),
    );
    let elsewhere = broken.path().join("my banks.v");
    fs::rename(broken.path().join(BANKS), &elsewhere).unwrap();
    relist(bundle.path(), elsewhere.to_str().unwrap());
    assert!(prove_error(&bundle, "").contains("of x is wrong"));
    assert!(fails(&mut polargen(bundle.path(), "sim --rtl .")).contains(" of x: "));

    let output = format!(
        "prove --rtl . --output {}",
        bundle.path().join("polar_encoder.f").display()
    );
    assert!(fails(&mut polargen(bundle.path(), &output)).contains("each its own file"));
}

#[test]
fn a_broken_file_that_the_list_leaves_out_is_not_read() {
    let bundle = generated(OPTIONS);
    fs::write(bundle.path().join("rtl/notes.v"), "no Verilog").unwrap();
    let report = json(&bundle, "");
    assert_eq!(report["result"], "proved");
    assert!(!report["files"].to_string().contains("notes.v"));
}

#[test]
fn a_list_may_have_comments_macros_includes_and_further_lists() {
    let bundle = edited(
        OPTIONS,
        "_banks",
        "t ^ bank_2;",
        "t\n`include \"operator.vh\"\nbank_2;",
    );
    let write = |path: &str, text: &str| {
        let path = bundle.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    write(
        "my-headers/operator.vh",
        "`ifdef USES_XOR\n^\n`else\n|\n`endif\n",
    );
    write(
        "lists/inner.f",
        "\u{feff}/* Relative to\r\nthis list. */ ../${BANKS_FOLDER}/polar_encoder_banks.v\r\n",
    );
    relist(
        bundle.path(),
        "# options\n+incdir+absent+my-headers // two\n\n+define+OTHER=1+USES_XOR\n-F lists/inner.f",
    );
    for command in ["prove --rtl .", "sim --rtl . --frames 5"] {
        succeeds(polargen(bundle.path(), command).env("BANKS_FOLDER", "rtl"));
    }

    write("my-headers/operator.vh", "|\n");
    let stderr = fails(polargen(bundle.path(), "prove --rtl .").env("BANKS_FOLDER", "rtl"));
    assert!(stderr.contains("of x is wrong"), "{stderr}");
}

#[test]
fn an_invalid_file_list_is_refused_with_the_line_number() {
    for (line, reason) in [
        ("rtl/absent.v", "there is no file"),
        ("-y rtl", "does not support the option -y"),
        ("-f", "needs a file after it"),
        ("-f polar_encoder.f", "in a loop"),
        ("$NO_SUCH_FOLDER/banks.v", "$NO_SUCH_FOLDER is not set"),
    ] {
        let bundle = generated(OPTIONS);
        let list = fs::read_to_string(bundle.path().join("polar_encoder.f")).unwrap();
        let number = 1 + list.lines().position(|line| line == BANKS).unwrap();
        relist(bundle.path(), line);
        for command in ["prove --rtl .", "sim --rtl ."] {
            let stderr = fails(&mut polargen(bundle.path(), command));
            assert!(
                stderr.contains(&format!("polar_encoder.f, line {number}: "))
                    && stderr.contains(reason),
                "{stderr}"
            );
        }
    }
}
