//! The commands with `--nr`.

use std::fs;

use polargen::nr::Channel::{Dci, Pbch, Uci};
use polargen::nr::{Channel, Code};

use crate::common::{edited, fails, generated, output, polargen, succeeds};

/// The codeword that the library computes, as a line of text.
fn line(channel: Channel, payload: &str, e: usize, rnti: u16) -> String {
    let payload: Vec<bool> = payload.chars().map(|digit| digit == '1').collect();
    let sent = Code::new(channel, payload.len(), e)
        .unwrap()
        .encode(&payload, rnti)
        .unwrap();
    sent.iter()
        .map(|&bit| if bit { '1' } else { '0' })
        .chain(['\n'])
        .collect()
}

fn with_file(content: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), content).unwrap();
    folder
}

#[test]
fn encode_takes_the_payload_length_from_each_line_in_any_notation() {
    let wanted = line(Dci, "1011", 108, 0x4601) + &line(Dci, "1101000011110", 108, 0x4601);
    for content in [
        "1011\n1101000011110\n",
        "\u{feff}payloads\r\n1,0,1,1\r\n\r\n1 1 0 1 0 0 0 0 1 1 1 1 0  # the second",
        "1,0,1,1,,,,,,,,,\n\t1,1,0,1,0,0,0,0,1,1,1,1,0\n",
        "a = [1 0 1 1; 1 1 0 1 0 0 0 0 1 1 1 1 0];",
        "[[1, 0, 1, 1],\n [1, 1, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0]]",
    ] {
        for rnti in ["17921", "0x4601"] {
            let encode = format!("encode --nr dci --e 108 --rnti {rnti} --messages in");
            assert_eq!(
                succeeds(&mut polargen(with_file(content).path(), &encode)),
                wanted,
                "{content}"
            );
        }
    }
}

#[test]
fn encode_does_not_guess_where_a_payload_ends() {
    let folder = with_file("[1 0 1 1 0 0 1\n 1 0 1 1 1]\n");
    let error = fails(&mut polargen(
        folder.path(),
        "encode --nr dci --e 108 --messages in",
    ));
    assert!(error.contains("line 1") && error.contains("--a"), "{error}");
    let sent = succeeds(&mut polargen(
        folder.path(),
        "encode --nr dci --a 12 --e 108 --messages in",
    ));
    assert_eq!(sent, line(Dci, "101100110111", 108, 0));

    for row in [",1,0,1", "1;;0;1", "1\t0\t\t1"] {
        let error = fails(&mut polargen(
            with_file(row).path(),
            "encode --nr dci --e 108 --messages in",
        ));
        assert!(error.contains("an empty cell"), "{error}");
    }

    let run = output(&mut polargen(
        with_file("1\n0\n1\n").path(),
        "encode --nr dci --e 108 --messages in",
    ));
    assert_eq!(
        String::from_utf8(run.stderr)
            .unwrap()
            .matches("a column of bits")
            .count(),
        1
    );
}

#[test]
fn encode_gives_the_frames_before_a_line_that_breaks_a_rule() {
    let folder = with_file("101100111000\n10110011100\n");
    let run = output(&mut polargen(
        folder.path(),
        "encode --nr uci --e 40 --messages in",
    ));
    assert_eq!(
        String::from_utf8(run.stdout).unwrap(),
        line(Uci, "101100111000", 40, 0)
    );
    let error = String::from_utf8(run.stderr).unwrap();
    assert!(
        error.contains("in, line 2") && error.contains("only from A = 12"),
        "{error}"
    );
}

#[test]
fn encode_reads_and_writes_bytes() {
    let folder = with_file([0x80, 0x00, 0x0F, 0x01]);
    let run = output(&mut polargen(
        folder.path(),
        "encode --nr pbch --format bytes --bit-order msb-first --messages in",
    ));
    let bits: String = run
        .stdout
        .iter()
        .map(|byte| format!("{byte:08b}"))
        .collect();
    assert_eq!(
        bits + "\n",
        line(Pbch, "10000000000000000000111100000001", 864, 0)
    );
}

#[test]
fn info_shows_n_the_mode_and_the_set() {
    let folder = tempfile::tempdir().unwrap();
    let text = succeeds(&mut polargen(
        folder.path(),
        "info --nr uci --a 12 --e 208 --json --write-info-set set.txt",
    ));
    let json: serde_json::Value = text.parse().unwrap();
    assert_eq!(
        (&json["n"], &json["k"], &json["mode"]),
        (&256.into(), &18.into(), &"puncturing".into())
    );
    assert_eq!(
        (&json["control_word"], &json["parity_set"][2]),
        (&"0x0002000000D0000C".into(), &252.into())
    );
    let written = fs::read_to_string(folder.path().join("set.txt")).unwrap();
    assert_eq!(
        json["info_set"],
        serde_json::json!(Vec::from_iter(
            written.lines().map(|index| index.parse::<usize>().unwrap())
        ))
    );
    assert_eq!(written.lines().count(), 21);
}

#[test]
fn options_that_do_not_fit_are_refused_by_name() {
    let folder = generated("--nr dci,pbch");
    fs::write(folder.path().join("in"), "1011\n").unwrap();
    for (options, cause) in [
        ("gen --nr dci --n 512", "remove --n"),
        ("gen --nr dci --crc crc6", "remove --crc"),
        ("gen --nr dci,dci", "dci twice"),
        ("gen --nr pucch,pusch", "other names for it"),
        ("gen --nr pdsch", "possible values: dci, pbch, uci"),
        ("gen --nr dci --parallel 64", "16 or 32, not 64"),
        ("gen --nr dci --parallel 12", "16 or 32, not 12"),
        ("gen --nr dci --parallel 0", "16 or 32, not 0"),
        ("gen --nr dci --order descending", "--order ascending"),
        ("gen --nr dci --input aligned", "--input packed"),
        ("gen --nr dci --core unrolled", "--core lanes"),
        ("gen --nr dci --emit-u", "--emit-u"),
        ("gen --nr dci --runtime-code", "--runtime-code"),
        ("gen --nr dci --no-backpressure", "--no-backpressure"),
        ("gen --nr dci --bus-width 12", "--bus-width 12"),
        ("gen --nr dci --clock-mhz 0", "--clock-mhz 0"),
        (
            "gen --nr dci --name s_axis_ctrl_tdata",
            "reserved for a port",
        ),
        ("encode --nr dci --messages in", "needs --e"),
        ("encode --nr dci,uci --e 108 --messages in", "--channel"),
        ("encode --nr dci --e 108 --rnti 65536", "from 0 to 65535"),
        (
            "encode --nr uci --e 108 --rnti 1 --messages in",
            "--rnti cannot be used with uci",
        ),
        ("encode --nr dci --e 108 --emit u --messages in", "--emit u"),
        ("encode --nr dci --e 108 --format hex --messages in", "--a"),
        ("encode --nr dci --e 108 --code 1 --messages in", "--code"),
        (
            "encode --nr pbch --e 432 --messages in",
            "always has E = 864",
        ),
        ("encode --nr pbch --messages in", "has 4 bits"),
        (
            "encode --n 8 --e 108 --messages in",
            "--e can only be used with an encoder for 5G NR",
        ),
        (
            "encode --from polar_encoder.json --nr dci --e 108",
            "--channel",
        ),
        (
            "encode --from polar_encoder.json --channel uci --e 108",
            "not among",
        ),
        ("info --nr dci --e 108", "needs --a"),
        ("info --nr dci --a 100 --e 108", "at least 124"),
        ("sim --nr dci --a 40", "needs --e"),
        ("prove --nr uci --a 11 --e 40", "only from A = 12"),
    ] {
        let error = fails(&mut polargen(folder.path(), options));
        assert!(error.contains(cause), "{options}: {error}");
    }
    assert!(!folder.path().join("out").exists());
}

#[test]
fn sim_passes_random_frames_and_writes_those_of_a_file() {
    let folder = with_file("101100111000\n101100111000110011100\n");
    let report = succeeds(&mut polargen(
        folder.path(),
        "sim --nr dci,pbch,uci --parallel 2 --bus-width 32 --frames 500",
    ));
    assert!(
        report.contains("with changes") && report.ends_with("PASS with seed 1\n"),
        "{report}"
    );

    succeeds(&mut polargen(
        folder.path(),
        "sim --nr uci --e 77 --messages in --output sent",
    ));
    let wanted = line(Uci, "101100111000", 77, 0) + &line(Uci, "101100111000110011100", 77, 0);
    assert_eq!(
        fs::read_to_string(folder.path().join("sent")).unwrap(),
        wanted
    );
}

#[test]
fn an_assertion_in_the_rtl_stops_sim_and_names_the_cause() {
    let bundle = edited(
        "--nr dci --parallel 8",
        "_match",
        "level < FIFO_LIMIT",
        "1'b1",
    );
    let run = crate::common::output(&mut polargen(bundle.path(), "sim --rtl ."));
    let stderr = String::from_utf8_lossy(&run.stderr);
    assert!(
        !run.status.success() && stderr.contains("the FIFO overflowed"),
        "{stderr}"
    );
}

#[test]
fn prove_passes_correct_rtl_for_a_given_frame() {
    for (options, frame) in [
        (
            "--nr dci --parallel 2 --bus-width 16 --a 40 --e 108 --rnti 0x4601",
            "dci, A = 40, E = 108, RNTI = 17921",
        ),
        (
            "--nr dci,pbch,uci --channel uci --a 19 --e 32 --target ice40",
            "uci, A = 19, E = 32",
        ),
        (
            "--nr uci --parallel 2 --a 361 --e 1089 --frames 1",
            "uci, A = 361, E = 1089",
        ),
        (
            "--nr dci,uci --parallel 16 --channel dci --a 20 --e 108 --frames 3",
            "dci, A = 20, E = 108, every RNTI",
        ),
        (
            "--nr dci,pbch --parallel 2 --frames 4",
            "pbch, A = 32, E = 864",
        ),
    ] {
        let report = succeeds(&mut polargen(
            tempfile::tempdir().unwrap().path(),
            &format!("prove {options}"),
        ));
        assert!(
            report.contains(frame) && report.ends_with("PROVED with seed 1\n"),
            "{report}"
        );
    }
}

#[test]
fn prove_rejects_wrong_rtl_and_sim_fails_on_its_payload() {
    let frame = "--from polar_encoder.json --rtl . --a 12 --e 208";
    let bundle = edited("--nr uci --parallel 2", "_set", "K_21 = 252", "K_21 = 250");
    let error = fails(&mut polargen(
        bundle.path(),
        &format!("prove {frame} --output bad.txt"),
    ));
    assert!(
        error.contains("(uci, A = 12, E = 208), bit") && error.contains("is wrong"),
        "{error}"
    );
    let error = fails(&mut polargen(
        bundle.path(),
        &format!("sim {frame} --messages bad.txt"),
    ));
    assert!(error.contains("the hardware gave"), "{error}");

    for (module, right, wrong, cause) in [
        ("_control", "dropping || (passing", "(passing", "hangs"),
        (
            "_control",
            "{s_axis_ctrl_tready, has_word,",
            "{s_axis_ctrl_tready,",
            "not proved",
        ),
    ] {
        let bundle = edited("--nr uci --parallel 2", module, right, wrong);
        let error = fails(&mut polargen(
            bundle.path(),
            "prove --from polar_encoder.json --rtl . --a 12 --e 21",
        ));
        assert!(error.contains(cause), "{error}");
    }
}

mod reference {
    use super::*;
    use crate::common::nr_cases;

    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn encode_matches_every_reference_vector() {
        for case in nr_cases() {
            let wanted = fs::read_to_string(case.folder.join("codewords.txt")).unwrap();
            for (number, (_, rnti, _)) in case.frames.iter().enumerate() {
                let encode = format!(
                    "encode --nr {} --e {} --rnti {rnti} --messages messages.txt",
                    case.code.channel(),
                    case.code.e()
                );
                let sent = succeeds(&mut polargen(&case.folder, &encode));
                assert!(
                    sent.lines().nth(number) == wanted.lines().nth(number),
                    "{}",
                    case.code
                );
            }
        }
    }
}
