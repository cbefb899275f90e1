//! When an external tool fails, the error quotes the cause, and not an earlier warning about `frame_error`.

use std::path::Path;

use crate::common::{edited, fails, polargen};

/// Both Verilator and Yosys warn of this line, and quote the name in it.
const LINE_WITH_A_WARNING: &str = "assign frame_error_copy = frame_error;";

fn bundle_with(line: &str) -> tempfile::TempDir {
    edited(
        "--n 8",
        "",
        "endmodule",
        &format!("`default_nettype wire\n{LINE_WITH_A_WARNING}\n{line}\nendmodule"),
    )
}

#[test]
fn a_missing_module_is_named() {
    let bundle = bundle_with("absent_module one ();");
    for (command, cause) in [
        ("sim", "Cannot find file containing module: 'absent_module'"),
        ("prove", "ERROR: Module `\\absent_module'"),
    ] {
        let stderr = fails(&mut polargen(bundle.path(), &format!("{command} --rtl .")));
        assert!(stderr.contains(cause), "{command}: {stderr}");
    }
}

#[test]
fn a_missing_compiler_or_make_is_named() {
    let bundle = bundle_with("");
    for (variable, value, cause) in [
        ("MAKEFLAGS", "CXX=absent-compiler", "absent-compiler: "),
        ("MAKE", "absent-make", "absent-make: "),
    ] {
        let mut sim = polargen(bundle.path(), "sim --rtl .");
        let stderr = fails(sim.env(variable, value).env_remove("OBJCACHE"));
        assert!(stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn the_cause_of_a_nextpnr_failure_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let pins = folder.path().join("pins.pcf");
    std::fs::write(&pins, "set_io frame_error_copy A1\n").unwrap();
    for (options, cause) in [
        (
            format!("--pcf {}", pins.display()),
            "is unconstrained in PCF",
        ),
        ("--no-such-option".to_owned(), "unrecognised option"),
    ] {
        let mut synth = polargen(
            Path::new("."),
            "synth --n 8 --target ice40 --seeds 1 --nextpnr",
        );
        let stderr = fails(synth.arg(options));
        assert!(stderr.contains(cause), "{stderr}");
    }
}
