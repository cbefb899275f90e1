//! `synth --target gowin`. Its router is a large package, so only `scripts/check-flows` installs it.

use std::path::Path;

use serde_json::Value;

use crate::common::{fails, polargen, succeeds};

fn figures(options: &str) -> Value {
    let command = format!("synth --json --target gowin --seeds 1 {options}");
    succeeds(&mut polargen(Path::new("."), &command))
        .parse()
        .unwrap()
}

#[test]
fn a_missing_router_and_a_device_of_another_family_are_named() {
    let error = fails(polargen(Path::new("."), "synth --n 8 --target gowin").env("PATH", ""));
    assert!(
        error.contains("pip install yowasp-nextpnr-himbaechel-gowin"),
        "{error}"
    );
    let error = fails(&mut polargen(
        Path::new("."),
        "synth --n 8 --target ecp5 --device gw2a-18",
    ));
    assert!(error.contains("add --target gowin"), "{error}");
}

#[test]
#[ignore = "scripts/check-flows runs it"]
fn banks_become_lut_ram_and_block_ram_on_both_parts() {
    for (device, name) in [("", "GW1NR-9C"), ("--device gw2a-18", "GW2A-18C")] {
        let figures = figures(&format!("--n 4096 --parallel 4 --runtime-code {device}"));
        assert!(figures["device"].as_str().unwrap().starts_with(name));
        // Layers 9 and 8 are in a block RAM. Halves of 64 and of 16 words take 4 and 1 LUT RAMs of 16 x 4.
        assert_eq!(
            [&figures["block_rams"], &figures["lut_rams"]],
            [1, 2 * (4 + 1)]
        );
        assert!(figures["flip_flops"].as_u64() < Some(400), "{figures}");
        assert!(figures["cells"].as_u64() >= figures["flip_flops"].as_u64());
    }
}

#[test]
#[ignore = "scripts/check-flows runs it"]
fn the_optimistic_model_can_miss_a_clock_but_never_confirms_one() {
    let slow = figures("--n 64 --parallel 4 --clock-mhz 10");
    assert!(slow["mhz"].as_f64() > Some(10.0) && slow["meets_clock"].is_null());
    assert!(
        slow["clock_caveat"]
            .as_str()
            .unwrap()
            .contains("optimistic")
    );
    assert_eq!(
        figures("--n 64 --parallel 4 --clock-mhz 2000")["meets_clock"],
        false
    );
}

#[test]
#[ignore = "scripts/check-flows runs it"]
fn links_and_the_5g_chain_are_routed() {
    for options in [
        "--shorten-to 1000 --k 512 --crc crc24c --parallel 32 --bus-width 32",
        "--nr dci,pbch,uci --parallel 2",
    ] {
        assert!(figures(options)["mhz"].as_f64() > Some(0.0), "{options}");
    }
}
