//! What `gen` reports: the throughput, the note about a core that is slower than its bus, and the JSON.

use std::path::Path;

use serde_json::{Value, json};

use crate::common::{output, polargen, succeeds, tree};

/// The standard output and the standard error of a `gen` that succeeds.
fn report(options: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    let run = output(&mut polargen(folder.path(), &format!("gen {options}")));
    let [printed, stderr] = [run.stdout, run.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(run.status.success(), "{options}: {stderr}");
    (printed, stderr)
}

fn json_of(options: &str) -> Value {
    report(&format!("{options} --json")).0.parse().unwrap()
}

/// A frame takes N/P cycles, or as many as the beats of a narrower bus.
#[test]
fn the_throughput_is_the_bits_per_frame_times_the_frame_rate() {
    for (options, coded, message, clock) in [
        ("--n 1024 --k 768 --parallel 8", "800", "600", 100),
        ("--n 64 --clock-mhz 25", "25.0", "12.5", 25),
        (
            "--n 64 --core unrolled --clock-mhz 200",
            "12800",
            "6400",
            200,
        ),
        (
            "--shorten-to 96 --k 48 --crc crc16 --parallel 8",
            "600",
            "200",
            100,
        ),
        ("--n 256 --parallel 32 --bus-width 8", "800", "400", 100),
        ("--n 64 --k 16,48 --parallel 4", "400", "100 to 300", 100),
    ] {
        let line = format!(
            "{coded} Mb/s of coded bits and {message} Mb/s of message bits at {clock} MHz\n"
        );
        let (printed, _) = report(options);
        assert!(
            printed.contains(&format!("throughput  {line}")),
            "{printed}"
        );
    }
}

#[test]
fn the_cycles_of_the_report_are_those_that_the_simulator_counts() {
    for options in [
        "--shorten-to 72 --parallel 8 --bus-width 16",
        "--nr pbch --parallel 2",
    ] {
        let report = json_of(options);
        let measured = succeeds(&mut polargen(
            Path::new("."),
            &format!("sim --frames 1 {options}"),
        ));
        let row = measured
            .lines()
            .find_map(|line| line.strip_prefix("cycles per frame"));
        let mut numbers = row
            .unwrap()
            .split([' ', ','])
            .filter_map(|word| word.parse::<f64>().ok());
        let cycles = numbers.next().unwrap();
        // The figure of a 5G NR chain is the datasheet's bound, which is E/P + 24 for this frame.
        let (bits, stated) = if options.contains("pbch") {
            ([864.0, 32.0], 864.0 / 2.0 + 24.0)
        } else {
            ([72.0, 36.0], cycles)
        };
        assert!((0.95 * stated..=stated).contains(&cycles), "{measured}");

        let rates = [&report["coded_mbps"], &report["message_mbps"]];
        assert_eq!(rates, bits.map(|bits| 100.0 * bits / stated), "{measured}");
    }
}

#[test]
fn a_core_slower_than_the_bus_gives_a_note_that_suggests_a_wider_core() {
    for (options, stored, cause, advice, coded_mbps) in [
        (
            "--n 1024",
            "--parallel 4",
            "narrower than the bus",
            "--parallel 32",
            3200.0,
        ),
        (
            "--shorten-to 1120",
            "--parallel 32",
            "mother length N = 2048",
            "--parallel 64",
            3200.0,
        ),
        (
            "--shorten-to 1024,640",
            "--parallel 32",
            "of code 1",
            "--parallel 64",
            3200.0,
        ),
        (
            "--n 16",
            "",
            "narrower than the bus",
            "--parallel 16",
            1600.0,
        ),
        #[cfg(feature = "rust-hdl")]
        (
            "--n 64",
            "--core paper",
            "narrower than the bus",
            "--core lanes --parallel 32",
            3200.0,
        ),
    ] {
        let (_, note) = report(&format!("{options} --bus-width 32 {stored}"));
        assert!(
            note.contains(cause) && note.contains(&format!("; {advice} would")),
            "{note}"
        );
        let (printed, note) = report(&format!("{options} --bus-width 32 {advice} --json"));
        assert_eq!(printed.parse::<Value>().unwrap()["coded_mbps"], coded_mbps);
        assert_eq!(note, "", "{options}");
    }
}

#[test]
fn the_note_offers_no_width_that_would_be_refused() {
    assert_eq!(json_of("--nr dci --bus-width 32")["suggested_parallel"], 32);
    let (_, note) = report("--nr dci --parallel 32 --bus-width 64");
    assert!(
        note.contains("no faster core") && !note.contains("--parallel"),
        "{note}"
    );
}

#[test]
fn the_json_describes_the_encoder_and_lists_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let options = "gen --json --shorten-to 96,64 --k 40 --crc crc16 --parallel 8 --bus-width 32 --clock-mhz 50 --name tx --out ip";
    succeeds(&mut polargen(folder.path(), options));
    let files = Vec::from_iter(tree(&folder.path().join("ip")).into_keys());
    std::fs::write(folder.path().join("ip/tx.f"), "edited").unwrap();
    let mut report: Value = succeeds(&mut polargen(folder.path(), options))
        .parse()
        .unwrap();

    let summary = succeeds(&mut polargen(folder.path(), &options.replace("--json", "")));
    let latency = report.as_object_mut().unwrap().remove("latency").unwrap();
    assert!(
        summary.contains(&format!("first output {latency} cycles")),
        "{summary}"
    );
    let code = |bits: usize, cycles: usize, coded: f64, message: f64| json!({"message_bits": 24, "codeword_bits": bits, "clocks_per_frame": cycles, "coded_mbps": coded, "message_mbps": message});
    let expected = json!({
        "name": "tx", "out": "ip", "manifest": "tx.json", "datasheet": "README.md", "files": files,
        "kept": ["kept/tx.f.1"], "parallel": 8, "bus_width": 32, "clock_mhz": 50.0,
        "message_bits": 24, "codeword_bits": 96, "clocks_per_frame": 16, "coded_mbps": 300.0, "message_mbps": 75.0,
        "codes": [code(96, 16, 300.0, 75.0), code(64, 8, 400.0, 150.0)],
        "suggested_parallel": 64,
    });
    assert_eq!(report, expected);
}

#[test]
fn a_name_that_verilator_cannot_build_gives_a_warning() {
    let (_, stderr) = report("--n 8 --name TOP");
    assert!(
        stderr.starts_with("warning: Verilator cannot build"),
        "{stderr}"
    );
    assert_eq!(report("--n 8 --name top").1, "");
}
