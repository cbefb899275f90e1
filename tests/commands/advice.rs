//! An error message suggests only options that the command would accept.

use std::fs;

use crate::common::{fails, polargen, succeeds};

/// A folder with an information set file, and with bundles that have different options.
fn with_inputs() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("set.txt"), "3 5 6 7").unwrap();
    for options in [
        "--n 8 --out plain",
        "--n 8 --bus-width 8 --out bus",
        "--n 8 --runtime-code --out runtime",
        "--nr dci,uci --out nr",
    ] {
        succeeds(&mut polargen(folder.path(), &format!("gen {options}")));
    }
    let manifest = fs::read_to_string(folder.path().join("plain/polar_encoder.json")).unwrap();
    fs::write(
        folder.path().join("n12.json"),
        manifest.replace("\"n\": 8", "\"n\": 12"),
    )
    .unwrap();
    folder
}

#[test]
fn following_the_advice_of_an_error_works() {
    let folder = with_inputs();
    for (command, wrong, advice) in [
        ("gen --k 500", "--n 1000", "--shorten-to 1000"),
        ("info", "--n 3", "--shorten-to 3"),
        ("gen --n 8", "--no-backpressure", "--core unrolled"),
        ("gen --n 8 --k 2,3", "--core unrolled", "--core lanes"),
        ("gen --n 8 --parallel 4", "--core paper", "--core lanes"),
        ("gen --from bus --runtime-code", "", "--no-bus-width"),
        ("gen --from bus --input aligned", "", "--no-bus-width"),
        ("gen --from runtime --bus-width 8", "", "--no-runtime-code"),
        (
            "gen --from runtime --core unrolled",
            "",
            "--no-runtime-code",
        ),
        ("info --from nr --a 40 --e 108", "--nr dci", "--channel"),
        (
            "ber --from nr --a 40 --e 108 --snr 1 --frames 1",
            "--nr dci",
            "--channel",
        ),
    ] {
        let stderr = fails(&mut polargen(folder.path(), &format!("{command} {wrong}")));
        assert!(stderr.contains(advice), "{command} {wrong}: {stderr}");
        let value = if advice == "--channel" { "dci" } else { "" };
        succeeds(&mut polargen(
            folder.path(),
            &format!("{command} {advice} {value}"),
        ));
    }
}

#[test]
fn no_error_suggests_an_option_that_would_be_refused() {
    let folder = with_inputs();
    for (command, cause, refused) in [
        (
            "gen --n 1000 --runtime-code",
            "512 and 1024",
            "--shorten-to",
        ),
        ("gen --runtime-code", "--n is required", "--shorten-to"),
        ("gen --n 2000000", "out of range", "--shorten-to"),
        ("gen --from n12.json", "8 and 16", "--"),
        ("gen --from nr --nr dci", "remove --nr", "--channel"),
        ("info --from plain --nr dci", "remove --nr", "--channel"),
        (
            "info --n 1048576 --k 1,2,3,4,5",
            "N = 5242880",
            "--runtime-code",
        ),
        (
            "info --shorten-to 2000 --construction nr5g",
            "N = 2048",
            "--n ",
        ),
        (
            "info --n 8 --info-set set.txt --crc crc6",
            "no message",
            "--k",
        ),
        (
            "gen --n 8 --k 2,3 --no-backpressure",
            "stall the source",
            "--core",
        ),
        (
            "gen --n 16384 --no-backpressure",
            "stall the source",
            "--core",
        ),
        (
            "gen --n 16384 --core unrolled --no-backpressure",
            "8192",
            "--core lanes",
        ),
        (
            "gen --n 8 --runtime-code --bit-order msb-first",
            "cannot be used without --bus-width",
            "add",
        ),
        ("gen --n 8 --core paper --parallel 6", "1 or 2", "4 and 8"),
        (
            "gen --nr dci --parallel 64 --bus-width 8",
            "16 or 32",
            "add",
        ),
        ("gen --from nr --emit-u", "--emit-u", "--nr"),
    ] {
        let stderr = fails(&mut polargen(folder.path(), command));
        assert!(
            stderr.contains(cause) && !stderr.contains(refused),
            "{command}: {stderr}"
        );
    }
}
