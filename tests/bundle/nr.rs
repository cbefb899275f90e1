//! The bundle of the 5G NR chain: its testbench, FuseSoC core, manifest and datasheet.

use polargen::nr::Channel::{Dci, Uci};
use polargen::nr::{Channel, Channels};
use polargen::{
    BitOrder, Coding, Hardware, Target, read_manifest, read_manifest_coding, read_manifest_nr,
};

use crate::common::{edited, fails, generated, polargen, succeeds};
use crate::harness::*;

#[test]
fn the_testbench_passes_under_both_simulators_and_fusesoc() {
    for options in [
        "--nr dci",
        "--nr mib,sci2 --scramble --parallel 4 --bus-width 8",
        "--nr pbch --bus-width 64",
        "--nr dci,uci --parallel 16 --bus-width 8",
        "--nr uci --parallel 2 --bus-width 8 --bit-order msb-first",
    ] {
        passes(&mut datasheet_command(
            generated(options).path(),
            "iverilog",
        ));
    }
    let bundle = generated("--nr dci,pbch,uci --parallel 2 --name match");
    passes(&mut datasheet_command(bundle.path(), "verilator"));
    succeeds(&mut datasheet_command(bundle.path(), "--target lint"));
    passes(&mut datasheet_command(bundle.path(), "--target sim"));
}

#[test]
fn the_testbench_fails_if_the_rtl_breaks_a_rule() {
    for (module, right, wrong, cause) in [
        (
            "_crc",
            "cfg_is_dci ? AFTER_ONES : 0",
            "0",
            "m_axis_tdata is wrong",
        ),
        ("_match", "<= pads;", "<= 0;", "m_axis_tlast is wrong"),
        (
            "_control",
            "age[RULES_LATENCY] && !is_legal;",
            "1'b0;",
            "frame_error does not match",
        ),
    ] {
        let bundle = edited("--nr dci,uci --parallel 2", module, right, wrong);
        let log = failure(&mut datasheet_command(bundle.path(), "iverilog"));
        assert!(log.contains(cause), "{log}");
    }
}

/// The fixture represents files that users have, so never edit it.
#[test]
fn a_manifest_of_format_3_keeps_its_channels_and_settings() {
    let (channels, hardware) = read_manifest_nr(fixture("format-3.json")).unwrap();
    let stored = Hardware::default()
        .parallel(2)
        .bus_width(16)
        .bit_order(BitOrder::MsbFirst);
    assert_eq!(
        (channels, hardware),
        (
            vec![Dci, Uci],
            stored.target(Target::Ecp5).clock_mhz(122.88).name("kept")
        )
    );

    let folder = tempfile::tempdir().unwrap();
    succeeds(polargen(folder.path(), "gen --out . --from").arg(fixture("format-3.json")));
    let options = "--nr uci,dci --parallel 2 --bus-width 16 --bit-order msb-first --target ecp5 --clock-mhz 122.88 --name kept";
    assert_eq!(
        differences(folder.path(), generated(options).path()),
        [""; 0]
    );

    let text = read(folder.path(), "kept.json");
    for (right, wrong, cause) in [
        ("\"bus_width\": 16,", "", "missing field `bus_width`"),
        ("\"uci\"", "\"dci\"", "has dci twice"),
        ("\"uci\"", "\"pucch\"", "unknown variant `pucch`"),
        ("\"parallel\": 2", "\"parallel\": 64", "16 or 32, not 64"),
        (
            "\"parallel\": 2",
            "\"parallel\": 2, \"n\": 8",
            "unknown field `n`",
        ),
    ] {
        write(folder.path(), "edited.json", text.replace(right, wrong));
        let error = fails(&mut polargen(folder.path(), "gen --from edited.json"));
        assert!(error.contains(cause), "{error}");
    }
}

/// The fixture represents files that users have, so never edit it.
#[test]
fn a_manifest_of_format_5_keeps_its_scrambling_and_channels() {
    let (coding, _) = read_manifest_coding(fixture("format-5.json")).unwrap();
    let wanted = Channels::new(&[Dci, Channel::Mib, Channel::Sci2])
        .unwrap()
        .scrambled(true);
    assert!(matches!(coding, Coding::Nr(channels) if channels == wanted));
    let error = read_manifest_nr(fixture("format-5.json")).unwrap_err();
    assert!(error.to_string().contains("read_manifest_coding"));

    let folder = tempfile::tempdir().unwrap();
    succeeds(polargen(folder.path(), "gen --out . --from").arg(fixture("format-5.json")));
    let options = "--nr dci,mib,sci2 --scramble --parallel 8 --name kept";
    assert_eq!(
        differences(folder.path(), generated(options).path()),
        [""; 0]
    );

    let text = read(folder.path(), "kept.json");
    let older = text.replace("\"format_version\": 5", "\"format_version\": 3");
    let scramble = "\"scramble\": true,";
    for (edited, cause) in [
        (text.replace(scramble, ""), "missing field `scramble`"),
        (
            text.replace(scramble, "\"scramble\": null,"),
            "`scramble` cannot be null",
        ),
        (
            older.replace(scramble, ""),
            "the channel `mib` needs format_version 5",
        ),
        (older, "the field `scramble` needs format_version 5"),
    ] {
        write(folder.path(), "edited.json", edited);
        let error = fails(&mut polargen(folder.path(), "gen --from edited.json"));
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn reading_the_wrong_kind_of_manifest_names_the_right_function() {
    assert!(
        read_manifest(fixture("format-3.json"))
            .unwrap_err()
            .to_string()
            .contains("read_manifest_nr")
    );
    assert!(
        read_manifest_nr(fixture("format-1.json"))
            .unwrap_err()
            .to_string()
            .contains("read_manifest_codes")
    );
}

#[test]
fn the_example_frame_matches_the_output_of_encode() {
    let bundle = generated("--nr dci,uci");
    let page = read(bundle.path(), "README.md");
    assert!(page.contains("`64'h0000460101b00028`"));
    write(
        bundle.path(),
        "payload.txt",
        between(&page, "\npayload   ", "\n"),
    );
    let encode = "encode --from polar_encoder.json --channel dci --e 432 --rnti 0x4601 --messages payload.txt";
    assert!(
        succeeds(&mut polargen(bundle.path(), encode)).starts_with(between(
            &page,
            "\ncodeword  ",
            "…"
        ))
    );
}
