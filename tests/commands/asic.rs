//! `--target asic`: the form of its RTL, `synth` with a cell library, and the mapped netlist.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;

use crate::common::{CELLS, edited, fails, generated, polargen, succeeds, tool, tree, yosys};

/// Between them, these have every kind of table and every RAM.
fn every_kind() -> impl Iterator<Item = String> {
    let paper = cfg!(feature = "rust-hdl").then_some("--n 512 --parallel 2 --core paper");
    let kinds = [
        "--n 16384 --k 5001 --parallel 2 --order ascending",
        "--n 8192 --parallel 64 --runtime-code --id-bits 4",
        "--n 4096 --parallel 16 --input aligned --core two-pass",
        "--shorten-to 200,64,130 --k 100,30,64 --crc crc11 --parallel 16 --bus-width 8",
        "--n 256 --core unrolled",
        "--nr dci,pbch,uci --parallel 2",
        "--nr dci,pbch,uci --parallel 8",
    ];
    (kinds.into_iter().chain(paper)).map(|options| format!("{options} --target asic"))
}

#[test]
fn the_rtl_has_no_initial_block_and_no_attribute() {
    for options in every_kind() {
        for (file, text) in tree(&generated(&options).path().join("rtl")) {
            let text = String::from_utf8(text).unwrap();
            let code = text.lines().filter_map(|line| line.split("//").next());
            let code = String::from_iter(code).replace("@(*)", "");
            assert!(
                !code.contains("initial") && !code.contains("(*"),
                "{options}: {file}"
            );
        }
    }
}

#[test]
fn every_large_memory_is_a_module_that_the_datasheet_lists() {
    for options in every_kind() {
        let bundle = generated(&options);
        let script = "hierarchy -top polar_encoder; proc -norom; memory_collect; \
                      flatten; write_json rams.json";
        yosys(bundle.path(), script);
        let read = |file| std::fs::read_to_string(bundle.path().join(file)).unwrap();
        let netlist: Value = read("rams.json").parse().unwrap();
        let mut found = BTreeMap::new();
        let cells = netlist["modules"]["polar_encoder"]["cells"]
            .as_object()
            .unwrap();
        for cell in cells.values().filter(|cell| cell["type"] == "$mem_v2") {
            let number = |name| {
                usize::from_str_radix(cell["parameters"][name].as_str().unwrap(), 2).unwrap()
            };
            let source = cell["attributes"]["src"].as_str().unwrap();
            let mut files = source
                .split('|')
                .filter_map(|place| place.split_once(".v:"));
            match files.find_map(|(file, _)| {
                file.strip_prefix("rtl/")
                    .filter(|name| name.ends_with("_ram"))
            }) {
                Some(module) => {
                    *found
                        .entry(format!(
                            "| `{module}` | {} | {}",
                            number("SIZE"),
                            number("WIDTH")
                        ))
                        .or_insert(0) += 1
                }
                None => assert!(
                    number("SIZE") * number("WIDTH") < 2048,
                    "{options}: {source}"
                ),
            }
        }
        let rows = Vec::from_iter(
            found
                .iter()
                .map(|(row, count)| format!("{row} | {count} |")),
        );
        let page = read("README.md");
        let mut listed = Vec::from_iter(page.lines().filter(|line| line.contains("_ram` |")));
        listed.sort();
        assert!(!rows.is_empty() && listed == rows, "{options}: {rows:?}");
    }
}

#[test]
fn prove_shows_that_no_result_rests_on_power_up_or_on_a_collision_in_a_ram() {
    for options in [
        "--n 4096 --parallel 32 --order ascending",
        "--n 32 --core unrolled",
    ] {
        let command = format!("prove {options} --target asic --frames 5");
        let report = succeeds(&mut polargen(Path::new("."), &command));
        assert!(report.contains("and as a simulator does"), "{report}");
    }
    // With every read treated as a collision, only the simulator's reading of the RAM is wrong.
    let options = "--n 64 --parallel 4 --order ascending --target asic";
    let bundle = edited(
        options,
        "_reverse_out_buffer_ram",
        "read_address == write_address",
        "1",
    );
    let error = fails(&mut polargen(bundle.path(), "prove --rtl ."));
    assert!(
        error.contains("not proved: as a simulator reads the RTL"),
        "{error}"
    );
}

/// Maps an encoder, and returns the folder with its bundle and `gates.v`, and the figures.
fn mapped(options: &str) -> (tempfile::TempDir, Value) {
    let folder = tempfile::tempdir().unwrap();
    let command = format!(
        "synth {options} --target asic --liberty {CELLS}.lib --json --out . --netlist gates.v"
    );
    let figures = succeeds(&mut polargen(folder.path(), &command))
        .parse()
        .unwrap();
    (folder, figures)
}

/// The library's flip-flops have no initial value, so they start as X.
fn assert_gates_pass(options: &str) {
    let (folder, _) = mapped(options);
    let compile = format!("iverilog -g2005 -o gates gates.v {CELLS}.v tb/polar_encoder_tb.v");
    succeeds(&mut tool(folder.path(), &compile));
    assert_eq!(
        succeeds(&mut tool(folder.path(), "vvp -n gates"))
            .lines()
            .next(),
        Some("PASS"),
        "{options}"
    );
    let gates = std::fs::read_to_string(folder.path().join("gates.v")).unwrap();
    assert!(
        !gates.contains("initial") && !gates.contains("always"),
        "{options}"
    );
}

#[test]
fn the_testbench_passes_on_the_mapped_netlist() {
    let paper = cfg!(feature = "rust-hdl").then_some("--n 256 --parallel 2 --core paper");
    let kinds = [
        "--n 1024 --parallel 32 --input aligned",
        "--n 128 --parallel 8 --order ascending --id-bits 3",
        "--shorten-to 50,16 --k 25,12 --crc crc6 --parallel 8 --bus-width 16",
        "--n 128 --parallel 4 --runtime-code --emit-u",
        "--n 32 --core unrolled",
    ];
    kinds.into_iter().chain(paper).for_each(assert_gates_pass);
}

#[test]
#[ignore = "scripts/check-flows runs it"]
fn the_testbench_passes_on_the_mapped_netlist_of_5g_and_of_banks_in_ram() {
    for options in [
        "--nr dci,pbch --parallel 2",
        "--nr dci,pbch --parallel 8",
        "--n 4096 --parallel 32",
    ] {
        assert_gates_pass(options);
    }
}

#[test]
fn the_area_is_that_of_the_cells_in_the_netlist() {
    let (folder, figures) = mapped("--n 64 --parallel 4");
    let library = std::fs::read_to_string(format!("{CELLS}.lib")).unwrap();
    let area_of = |cell: &str| {
        let (_, rest) = library.split_once(&format!("cell ({cell})"))?;
        rest.split_once("area : ")?
            .1
            .split(';')
            .next()?
            .parse::<f64>()
            .ok()
    };
    let gates = std::fs::read_to_string(folder.path().join("gates.v")).unwrap();
    let instances = gates.lines().filter(|line| line.ends_with(" ("));
    let areas =
        Vec::from_iter(instances.filter_map(|line| area_of(line.split_whitespace().next()?)));
    let area: f64 = areas.iter().sum();
    assert_eq!(figures["cells"], areas.len());
    assert_eq!(figures["flip_flops"], gates.matches("DFFPOSX1").count());
    assert_eq!(figures["area"].as_f64(), Some(area));
    assert_eq!(
        figures["gate_equivalents"].as_f64(),
        Some((area / area_of("NAND2X1").unwrap()).round())
    );
}

#[test]
fn the_reported_clock_is_the_highest_that_meets_the_bundles_constraints() {
    // The longest path of the first is between registers, and that of the second starts at a port.
    for options in ["--n 64 --parallel 4", "--n 32 --core unrolled"] {
        let (folder, figures) = mapped(options);
        let mhz = figures["mhz"].as_f64().unwrap();
        assert_eq!(figures["meets_clock"], true);
        for (factor, verdict) in [(0.99, "(MET)"), (1.01, "(VIOLATED)")] {
            succeeds(&mut polargen(
                folder.path(),
                &format!("gen --from . --out at --clock-mhz {}", factor * mhz),
            ));
            let script = format!(
                "read_liberty {CELLS}.lib; read_verilog gates.v; link_design polar_encoder\n\
                 read_sdc at/constraints/polar_encoder.sdc; report_checks"
            );
            std::fs::write(folder.path().join("check.tcl"), script).unwrap();
            let log = succeeds(&mut tool(
                folder.path(),
                "sta -no_init -no_splash -exit check.tcl",
            ));
            assert!(log.contains(verdict), "{options}: {log}");
        }
    }
}

#[test]
fn a_clock_beyond_the_library_is_not_met() {
    let command = format!("synth --n 8 --target asic --liberty {CELLS}.lib --clock-mhz 5000");
    let report = succeeds(&mut polargen(Path::new("."), &command));
    for fact in [
        "NAND2 equivalents",
        "before layout",
        "5000 MHz (--clock-mhz) is NOT MET\n",
    ] {
        assert!(report.contains(fact), "{report}");
    }
}

#[test]
fn a_missing_or_wrong_library_is_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let library = std::fs::read_to_string(format!("{CELLS}.lib")).unwrap();
    for (file, content) in [
        ("good.lib", library.as_bytes()),
        ("cut.lib", &library.as_bytes()[..library.len() / 2]),
        (
            "no_flip_flop.lib",
            library.replace(" ff (", " latch (").as_bytes(),
        ),
        ("empty.lib", b""),
        ("cells.lib.gz", b"\x1f\x8b\x08"),
    ] {
        std::fs::write(folder.path().join(file), content).unwrap();
    }
    for (options, cause) in [
        ("--target asic", "give its Liberty file with --liberty"),
        ("--liberty good.lib", "add --target asic"),
        ("--target ecp5 --netlist gates.v", "add --target asic"),
        ("--target asic --liberty none.lib", "cannot read none.lib"),
        ("--target asic --liberty empty.lib", "not a Liberty file"),
        (
            "--target asic --liberty cells.lib.gz",
            "unpack it with gunzip",
        ),
        (
            "--target asic --liberty cut.lib",
            "with the library cut.lib",
        ),
        (
            "--target asic --liberty no_flip_flop.lib",
            "no_flip_flop.lib",
        ),
        (
            "--target asic --liberty good.lib --netlist good.lib",
            "--liberty",
        ),
    ] {
        let error = fails(&mut polargen(
            folder.path(),
            &format!("synth --n 8 {options}"),
        ));
        assert!(error.contains(cause), "{options}: {error}");
    }
    assert_eq!(
        std::fs::read_to_string(folder.path().join("good.lib")).unwrap(),
        library
    );
}
