//! Checks what the datasheet says about the code, the ports and the memory, and that the committed example is current.

use std::path::Path;

use crate::common::{ROOT, generated, polargen, succeeds, tool, yosys};
use crate::harness::*;

#[test]
fn the_committed_example_is_what_gen_writes() {
    let example = Path::new(ROOT).join("examples/bundle");
    let fresh = generated("--n 64 --k 32 --parallel 4 --target ice40");
    assert_eq!(
        differences(&example, fresh.path()),
        [""; 0],
        "refresh it: cargo run -- gen --n 64 --parallel 4 --target ice40 --out examples/bundle"
    );
}

#[test]
fn the_port_table_matches_the_ports_that_yosys_reads() {
    for options in [
        "--n 16",
        "--n 64 --parallel 8 --runtime-code --emit-u",
        "--n 64 --k 8,9,10 --bus-width 32",
        "--n 16 --core unrolled --no-backpressure",
        "--nr dci --bus-width 16",
    ] {
        let bundle = generated(options);
        yosys(
            bundle.path(),
            "hierarchy -top polar_encoder; proc; write_json ports.json",
        );
        let json: serde_json::Value = read(bundle.path(), "ports.json").parse().unwrap();
        let ports = json["modules"]["polar_encoder"]["ports"]
            .as_object()
            .unwrap();
        let page = read(bundle.path(), "README.md");
        let rows = table(&page, "Port");
        assert_eq!(rows.len(), ports.len());
        for row in rows {
            let port = &ports[row[0]];
            assert_eq!(port["direction"], format!("{}put", row[1]));
            assert_eq!(port["bits"].as_array().unwrap().len().to_string(), row[2]);
            assert!(page.contains(&format!(".{0}({0})", row[0])), "{row:?}");
        }
    }
}

#[test]
fn the_example_frame_is_a_codeword_that_carries_its_message() {
    let page = read(generated("--n 8 --k 5 --bit-reversed").path(), "README.md");
    assert!(page.contains("> 1, 3, 5, 6, 7\n"));
    assert_eq!(between(&page, "\nmessage   ", "\n"), "11010");
    let x = between(&page, "\ncodeword  ", "\n").as_bytes();
    assert_eq!([1, 3, 5, 6, 7].map(|index| x[index]), *b"11010");
    for frozen in [0, 2, 4] {
        let ones = (0..8).filter(|&j| j & frozen == frozen && x[j] == b'1');
        assert_eq!(ones.count() % 2, 0, "u_{frozen}");
    }
}

#[test]
fn the_block_diagram_and_the_table_show_every_bank() {
    for options in supported(&[
        "--n 1024 --parallel 2",
        "--n 4096 --parallel 8 --target xilinx",
        "--n 256 --parallel 1 --core paper",
    ]) {
        let bundle = generated(options);
        let numbers: Vec<usize> = options.split(' ').flat_map(str::parse).collect();
        let svg = read(bundle.path(), "doc/polar_encoder_blocks.svg");
        let page = read(bundle.path(), "README.md");
        let layers = (numbers[0] / numbers[1]).ilog2();
        assert_eq!(svg.matches(">layer ").count(), layers as usize, "{options}");
        for level in 0..layers {
            let layer = level + numbers[1].ilog2();
            // A bank that shares its delay line consists of the bank below it and the same number of words again.
            let label = between(&svg, &format!(">layer {layer}: "), "<");
            let own = label.starts_with(&format!("{} word", 1 << level));
            assert!(
                own || label == format!("shared, plus {}", (1 << level) / 2),
                "{label}"
            );
        }
        let bits: usize = table(&page, "Memory")
            .iter()
            .map(|row| row[3].parse::<usize>().unwrap())
            .sum();
        assert_eq!(figure(&page, "Memory in bits"), bits);
        assert!(
            !options.contains("paper") || bits == numbers[0],
            "the paper's machine has N bits"
        );
    }
}

#[test]
fn the_memory_table_matches_the_arrays_that_yosys_finds() {
    let bundle = generated("--n 4096 --k 1000 --parallel 8 --order ascending --target ice40");
    let script = "hierarchy -top polar_encoder; proc; flatten; memory_collect; dump t:$mem_v2";
    let log = yosys(bundle.path(), script);
    let value = |cell, name| between(cell, &format!("parameter \\{name} "), "\n").parse::<usize>();
    let cells = log.split("cell $mem_v2").skip(1);
    let written = cells.filter(|cell| value(cell, "WR_PORTS") != Ok(0));
    let found: usize = written
        .map(|c| value(c, "SIZE").unwrap() * value(c, "WIDTH").unwrap())
        .sum();

    let page = read(bundle.path(), "README.md");
    let rows = table(&page, "Memory");
    let arrays = rows
        .iter()
        .filter(|row| ["block RAM", "an array"].contains(&row[4]));
    assert_eq!(
        arrays
            .map(|row| row[3].parse::<usize>().unwrap())
            .sum::<usize>(),
        found
    );
}

#[test]
fn the_diagrams_are_well_formed_and_every_listed_file_exists() {
    let bundle = generated("--n 64 --target xilinx --name tx");
    let (folder, page) = (bundle.path(), read(bundle.path(), "README.md"));
    for row in table(&page, "Path") {
        assert!(folder.join(row[0]).exists(), "{row:?}");
    }
    let pictures: Vec<_> = page.lines().filter(|line| line.starts_with("![")).collect();
    assert_eq!(pictures.len(), 2);
    for picture in pictures {
        let parse = "import sys, xml.dom.minidom as xml; xml.parse(sys.argv[1])";
        succeeds(tool(folder, "python3 -c").args([parse, between(picture, "](", ")")]));
    }
}

#[test]
fn a_new_bundle_replaces_every_file_of_the_old_one() {
    let name = "n".repeat(64);
    let bundle = generated(&format!("--n 64 --name {name}"));
    for target in [
        "ice40", "ecp5", "xilinx", "intel", "gowin", "asic", "generic",
    ] {
        let options = format!("--n 32 --name {name} --target {target}");
        succeeds(&mut polargen(
            bundle.path(),
            &format!("gen --out . {options}"),
        ));
        assert_eq!(
            differences(bundle.path(), generated(&options).path()),
            [""; 0]
        );
    }
}

#[test]
fn the_datasheet_states_the_startup_delay_exactly_when_ice40_block_ram_is_used() {
    for options in supported(&[
        "--n 64 --parallel 4 --target ice40",
        "--n 1024 --parallel 2 --target ice40 --runtime-code",
        "--n 256 --parallel 8 --target ice40 --order ascending",
        "--n 256 --target ice40 --core paper --input aligned",
        "--n 1024 --parallel 2",
        "--n 64 --parallel 32",
    ]) {
        let bundle = generated(options);
        let has_ram = yosys(
            bundle.path(),
            "synth_ice40 -top polar_encoder -run :map_gates; stat",
        )
        .rsplit("Printing statistics")
        .next()
        .unwrap()
        .contains("SB_RAM40_4K");
        let says_so = read(bundle.path(), "README.md").contains("icestorm/issues/76");
        assert_eq!(says_so, has_ram, "{options}");
    }
    let elsewhere = generated("--n 1024 --target ecp5");
    assert!(!read(elsewhere.path(), "README.md").contains("iCE40"));
}
