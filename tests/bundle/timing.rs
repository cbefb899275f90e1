//! Compares the datasheet's timing diagram, figures and example frame with simulation.

use std::collections::HashMap;
use std::path::Path;

use crate::common::{generated, succeeds, tool};
use crate::harness::*;

/// The value of each port in one cycle, by name.
type PortValues = HashMap<String, String>;

/// A bundle, with a probing testbench compiled around the instantiation from its datasheet.
struct Probe {
    bundle: tempfile::TempDir,
    page: String,
    /// The number of beats in an input frame and in an output frame.
    beats: [usize; 2],
}

impl Probe {
    /// The probe sends the beats that the example frame lists, and zeros for those that it leaves out.
    fn new(options: &str) -> Self {
        let bundle = generated(options);
        let (folder, page) = (bundle.path(), read(bundle.path(), "README.md"));
        let beats = ["Input beat", "Output beat"].map(|heading| {
            table(&page, heading).last().unwrap()[0]
                .parse::<usize>()
                .unwrap()
                + 1
        });
        let p: usize = between(&page, "| `s_axis_tdata` | in | ", " ")
            .parse()
            .unwrap();
        let fields = 1 + usize::from(options.contains("--runtime-code"));

        let mut words = vec!["0".to_owned(); beats[0]];
        for row in table(&page, "Input beat") {
            if let Ok(beat) = row[0].parse::<usize>() {
                words[beat] = row[2..2 + fields]
                    .iter()
                    .rev()
                    .map(|cell| binary(cell))
                    .collect();
            }
        }
        write(folder, "frame.txt", words.join("\n"));
        write(folder, "instance.v", between(&page, "```verilog\n", "```"));
        let sizes = format!(
            "-Pprobe_tb.P={p} -Pprobe_tb.BEATS={} -Pprobe_tb.CLOCKS={}",
            beats[0],
            3 * figure(&page, "Cycles per frame") + figure(&page, "Latency in cycles") + 50
        );
        let compile = format!("iverilog -g2005 -o probe {sizes} -f polar_encoder.f");
        succeeds(tool(folder, &compile).arg(fixture("probe_tb.v")));
        Self {
            bundle,
            page,
            beats,
        }
    }

    fn run(&self, frames: usize) -> Vec<PortValues> {
        let log = succeeds(&mut tool(
            self.bundle.path(),
            &format!("vvp probe +frames={frames}"),
        ));
        let ports = |line: &str| {
            let pairs = line.split(' ').filter_map(|pair| pair.split_once('='));
            pairs
                .map(|(name, value)| (name.into(), value.into()))
                .collect()
        };
        log.lines()
            .filter(|line| line.starts_with("s_axis"))
            .map(ports)
            .collect()
    }
}

/// The bits of a Verilog literal, the highest first.
fn binary(literal: &str) -> String {
    if let Some((_, bits)) = literal.split_once("'b") {
        return bits.to_owned();
    }
    let digits = literal.split_once("'h").unwrap().1.chars();
    digits
        .map(|digit| format!("{:04b}", digit.to_digit(16).unwrap()))
        .collect()
}

fn cycles_with(trace: &[PortValues], high: [&str; 2]) -> Vec<usize> {
    let is_high = |&cycle: &usize| high.iter().all(|&port| trace[cycle][port] == "1");
    (0..trace.len()).filter(is_high).collect()
}

/// Reads the diagram as a person would, and returns the level or the number shown for each cycle and signal.
fn read_timing_diagram(folder: &Path) -> Vec<(usize, String, String)> {
    let svg = read(folder, "doc/polar_encoder_timing.svg");
    let number = |line, start, end| between(line, start, end).parse::<usize>().unwrap();
    let texts: Vec<_> = (svg.lines().filter(|line| line.starts_with("<text")))
        .map(|l| {
            (
                number(l, " x=\"", "\""),
                number(l, " y=\"", "\""),
                between(l, ">", "<"),
            )
        })
        .collect();
    let levels: Vec<_> = (svg.lines().filter(|line| line.starts_with("<path")))
        .filter_map(|line| {
            let parts = between(line, "d=\"M", "\"").split([' ', 'H']);
            let parts: Vec<usize> = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
            Some((parts[0]..parts[2], parts[1]))
        })
        .collect();

    let heading = texts.iter().find(|text| text.2 == "cycle").unwrap().1;
    let mut cells = Vec::new();
    for &(x, _, cycle) in texts.iter().filter(|t| t.1 == heading && t.2 != "cycle") {
        for &(_, y, signal) in texts.iter().filter(|text| text.2.contains("_axis_")) {
            let word = texts.iter().find(|t| (t.0, t.1) == (x, y)).map(|t| t.2);
            let line = levels
                .iter()
                .find(|l| l.0.contains(&x) && l.1.abs_diff(y) < 15);
            if let Some(value) = word.or(line.map(|line| if line.1 < y { "1" } else { "0" })) {
                cells.push((cycle.parse().unwrap(), signal.to_owned(), value.to_owned()));
            }
        }
    }
    cells
}

#[test]
fn the_timing_diagram_and_the_figures_equal_simulation() {
    let shapes = supported(&[
        "--n 16 --k 7 --parallel 1",
        "--n 8 --k 3 --parallel 8",
        "--n 32 --k 13 --parallel 4 --bit-reversed",
        "--n 512 --k 200 --parallel 8 --target ice40",
        "--n 256 --k 101 --parallel 32 --non-systematic",
        "--n 16 --k 9 --parallel 1 --core paper",
        "--n 16 --k 8 --parallel 2 --core paper --bit-reversed",
        "--n 16 --k 3 --parallel 2 --core paper --bit-reversed",
        "--n 128 --k 77 --parallel 2 --core paper --bit-reversed",
    ]);
    let streams = [
        "",
        "--input aligned",
        "--order ascending",
        "--input aligned --order ascending",
    ];
    let fixed = shapes
        .iter()
        .flat_map(|shape| streams.map(|stream| format!("{shape} {stream}")));
    let others = supported(&[
        "--n 256 --k 101 --parallel 8 --order ascending --target ice40",
        "--shorten-to 40 --parallel 4",
        "--shorten-to 40 --parallel 4 --input aligned",
        "--shorten-to 100 --k 45 --crc crc11 --parallel 4 --bus-width 16",
        "--shorten-to 200 --k 90 --crc crc6 --parallel 16 --bus-width 8 --target ice40",
        "--shorten-to 60,128 --k 31 --parallel 4",
        "--shorten-to 60,128 --k 31 --parallel 8 --crc crc6 --bus-width 8",
        "--n 64 --codeword-order bit-reversed --parallel 8",
        "--puncture-to 41 --parallel 4",
        "--puncture-to 100,41 --k 31 --codeword-order bit-reversed --parallel 8 --bus-width 16",
        "--n 64 --core unrolled",
        "--n 64 --core unrolled --bus-width 16",
        "--n 256 --parallel 4 --runtime-code",
        "--n 16 --parallel 2 --runtime-code --core paper --bit-reversed",
    ]);
    for options in fixed.chain(others.into_iter().map(str::to_owned)) {
        let probe = Probe::new(&options);
        let trace = probe.run(1);
        let transfers = [
            ["s_axis_tvalid", "s_axis_tready"],
            ["m_axis_tvalid", "m_axis_tready"],
        ]
        .map(|handshake| cycles_with(&trace, handshake));
        let latency = transfers[1][0] - transfers[0][0];
        assert_eq!(
            figure(&probe.page, "Latency in cycles"),
            latency,
            "{options}"
        );

        let cells = read_timing_diagram(probe.bundle.path());
        for (cycle, signal, value) in &cells {
            let simulated = if signal.ends_with("tdata") {
                let side = usize::from(signal.starts_with('m'));
                let beat = transfers[side]
                    .iter()
                    .filter(|&transfer| transfer < cycle)
                    .count();
                let descends = probe.page.contains("| Order | descending");
                (if descends {
                    probe.beats[side] - 1 - beat
                } else {
                    beat
                })
                .to_string()
            } else if signal == "m_axis_tkeep" {
                trace[*cycle][signal].matches('1').count().to_string()
            } else if signal == "s_axis_tkeep" {
                // The probe keeps every byte, so this is compared with the example frame.
                let rows = table(&probe.page, "Input beat");
                let is_last = trace[*cycle]["s_axis_tlast"] == "1";
                let keep = binary(rows[if is_last { rows.len() - 1 } else { 0 }][3]);
                keep.matches('1').count().to_string()
            } else {
                trace[*cycle][signal].clone()
            };
            assert_eq!(*value, simulated, "{signal} in cycle {cycle} of {options}");
        }
        for (side, cycles) in ["s_axis_", "m_axis_"].iter().zip(&transfers) {
            for cycle in [cycles[0], cycles[cycles.len() - 1]] {
                let shown = cells
                    .iter()
                    .filter(|c| c.0 == cycle && c.1.starts_with(side));
                let signals = 4 + usize::from(options.contains("--bus-width"));
                assert_eq!(
                    shown.count(),
                    signals,
                    "{side} in cycle {cycle} of {options}"
                );
            }
        }

        let ends = cycles_with(&probe.run(4), ["m_axis_tvalid", "m_axis_tlast"]);
        assert_eq!(
            figure(&probe.page, "Cycles per frame"),
            ends[3] - ends[2],
            "{options}"
        );
    }
}

#[test]
fn the_example_frame_matches_simulation() {
    for options in [
        "--n 64 --k 29 --parallel 4 --emit-u",
        "--n 8 --k 5 --parallel 1 --order ascending",
        "--n 64 --parallel 32 --input aligned --non-systematic",
        "--n 32 --parallel 4 --runtime-code",
    ] {
        let probe = Probe::new(options);
        let trace = probe.run(1);
        let sent = cycles_with(&trace, ["m_axis_tvalid", "m_axis_tready"]);
        let codeword = between(&probe.page, "\ncodeword  ", "\n");
        assert_eq!(sent.len(), probe.beats[1]);
        for row in table(&probe.page, "Output beat")
            .iter()
            .filter(|row| row[0] != "…")
        {
            let ports = &trace[sent[row[0].parse::<usize>().unwrap()]];
            for (cell, port) in row[2..row.len() - 1]
                .iter()
                .zip(["m_axis_tdata", "m_axis_tuser"])
            {
                assert_eq!(binary(cell), ports[port], "{options}: {row:?}");
            }
            assert_eq!(
                row[row.len() - 1],
                ports["m_axis_tlast"],
                "{options}: {row:?}"
            );

            let bounds = row[1].trim_matches(['[', ']']).split(':');
            let bounds: Vec<usize> = bounds.map(|bound| bound.parse().unwrap()).collect();
            let slice = codeword[bounds[bounds.len() - 1]..=bounds[0]].chars().rev();
            assert_eq!(
                slice.collect::<String>(),
                ports["m_axis_tdata"],
                "{options}: {row:?}"
            );
        }
    }
}
