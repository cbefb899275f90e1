//! Checks the netlists that Yosys synthesizes from the RTL.

use std::path::Path;

use fastrand::Rng;
use polargen::Target;

use crate::case::{TestCase, constructed_mask};
use crate::common::{generated, yosys};
use crate::testbench::Testbench;
use crate::traffic::{check_output, short_traffic};

/// Between them, these use every module and every branch of the top module.
const CONFIGURATIONS: &[&str] = &[
    "--n 2 --parallel 2",
    "--n 512 --k 200 --parallel 2",
    "--n 64 --k 37 --parallel 8 --order ascending --emit-u --target xilinx",
    "--n 256 --parallel 16 --input aligned --target ecp5",
    "--n 128 --parallel 4 --runtime-code --target intel",
    "--n 128 --parallel 32 --non-systematic --emit-u",
    "--shorten-to 50 --k 30 --crc crc6 --parallel 4 --bus-width 16 --target ice40",
    "--shorten-to 50,16,33 --k 12 --crc crc6 --parallel 16 --bus-width 8",
    "--n 8 --k 4,5 --parallel 8 --bus-width 8",
    "--shorten-to 20 --parallel 4 --input aligned",
    "--n 32 --core unrolled --emit-u",
    "--n 32 --core unrolled --no-backpressure",
    "--n 8 --core unrolled --no-backpressure --id-bits 2",
    "--n 32 --parallel 4 --order ascending --id-bits 3 --target asic",
    "--nr dci,pbch,uci --parallel 2 --bus-width 16",
    "--nr dci",
    #[cfg(feature = "rust-hdl")]
    "--n 128 --parallel 2 --core paper --order ascending",
    #[cfg(feature = "rust-hdl")]
    "--n 16 --parallel 2 --core paper --runtime-code",
];

#[test]
fn there_is_no_latch_no_loop_and_no_path_from_an_input_to_an_output() {
    for options in CONFIGURATIONS {
        // The cone of the inputs stops at registers, so it reaches an output only through logic.
        let script = "synth -flatten -top polar_encoder -noabc; check -assert; \
                      select -assert-none t:*LATCH* t:*latch* t:$_SR_*; \
                      dffunmap; splitnets -ports; opt_clean -purge; \
                      select -assert-any i:* %co*:-$_DFF_P_ t:$_DFF_P_ %d i:* %d; \
                      select -assert-none i:* %co*:-$_DFF_P_ o:* %i";
        yosys(generated(options).path(), script);
    }
}

/// The top module of the design in Yosys, as JSON.
fn netlist(folder: &Path, script: &str) -> serde_json::Value {
    yosys(folder, &format!("{script}; write_json netlist.json"));
    let json = std::fs::read(folder.join("netlist.json")).unwrap();
    serde_json::from_slice::<serde_json::Value>(&json).unwrap()["modules"]["polar_encoder"].take()
}

fn cells(netlist: &serde_json::Value) -> impl Iterator<Item = (&str, &serde_json::Value)> {
    let cells = netlist["cells"].as_object().unwrap().values();
    cells.map(|cell| (cell["type"].as_str().unwrap(), cell))
}

/// Flip-flops plus the bits of writable memory, with a memory's output register counted too.
fn stored_bits(n: usize, p: usize) -> usize {
    let bundle = generated(&format!("--n {n} --parallel {p} --input aligned"));
    let script = "prep -flatten -top polar_encoder; memory_nordff; techmap; opt -full";
    let netlist = netlist(bundle.path(), script);
    let bits = cells(&netlist).map(|(kind, cell)| {
        let number = |name: &str| {
            usize::from_str_radix(cell["parameters"][name].as_str().unwrap(), 2).unwrap()
        };
        match kind {
            "$mem_v2" if number("WR_PORTS") > 0 => number("SIZE") * number("WIDTH"),
            _ => usize::from(kind.contains("DFF")),
        }
    });
    bits.sum()
}

#[test]
fn the_encoder_stores_about_n_bits() {
    for (p, allowance) in [(1, 128), (2, 128), (32, 1400)] {
        let [small, large] = [4096, 16384].map(|n| stored_bits(n, p));
        println!("P = {p}: {small} bits at N = 4096, and {large} at N = 16384");
        assert!(small <= 4096 + allowance, "P = {p}: {small} bits");
        let growth = (large - small) as f64 / (16384.0 - 4096.0);
        assert!(
            (0.97..1.03).contains(&growth),
            "P = {p}: {growth} stored bits per coded bit"
        );
    }
}

/// Synthesizes for a family, and counts the cells whose type starts with each prefix in `kinds`.
fn mapped<const KINDS: usize>(
    options: &str,
    synthesis: &str,
    kinds: [&str; KINDS],
) -> [usize; KINDS] {
    // A run-time code has no table, so every memory is a bank.
    let bundle = generated(&format!("--runtime-code {options}"));
    let netlist = netlist(bundle.path(), &format!("{synthesis} -top polar_encoder"));
    kinds.map(|prefix| {
        cells(&netlist)
            .filter(|(kind, _)| kind.starts_with(prefix))
            .count()
    })
}

#[test]
fn ice40_banks_become_block_ram() {
    let kinds = ["SB_RAM40_4K", "SB_DFF"];
    // Layers 8 and 7 lie side by side in one block RAM.
    let [blocks, flip_flops] = mapped("--n 1024 --parallel 2 --target ice40", "synth_ice40", kinds);
    assert_eq!(blocks, 1);
    assert!(flip_flops < 400, "{flip_flops}");
    // Layers 6 and 5 are two halves, each 16 bits wide.
    let [blocks, flip_flops] = mapped(
        "--n 2048 --parallel 16 --target ice40",
        "synth_ice40",
        kinds,
    );
    assert_eq!(blocks, 2);
    assert!(flip_flops < 1024, "{flip_flops}");
}

#[test]
fn ecp5_banks_become_lut_ram_and_block_ram() {
    // Layers 9 and 8 are in a block RAM. Halves of 64 and of 16 words take 4 and 1 LUT RAMs of 16 x 4.
    let kinds = ["DP16KD", "PDPW16KD", "TRELLIS_DPR16X4"];
    let [narrow, wide, lut_rams] =
        mapped("--n 4096 --parallel 4 --target ecp5", "synth_ecp5", kinds);
    assert_eq!((narrow + wide, lut_rams), (1, 2 * (4 + 1)));
}

#[test]
fn xilinx_banks_become_shift_luts_lut_ram_and_block_ram() {
    // Layers 9 and 8 are in a block RAM, and 7 and 6 in LUT RAM. In each lane, shift registers hold both halves of
    // layers 5 and 4, and the second half of layers 3 and 2.
    let synthesis = "synth_xilinx -flatten -noiopad";
    let kinds = ["RAMB", "RAM64", "SRL", "FD"];
    let [blocks, lut_rams, shift_luts, flip_flops] =
        mapped("--n 4096 --parallel 4 --target xilinx", synthesis, kinds);
    assert_eq!(blocks, 1);
    assert!(
        lut_rams >= 2 && shift_luts >= 3 * 4,
        "{lut_rams} {shift_luts}"
    );
    assert!(flip_flops < 300, "{flip_flops}");
}

#[test]
fn intel_banks_become_mlabs_and_block_ram() {
    // Layers 9 and 8 are in a block RAM. Halves of 64 and of 16 words take 2 and 1 cells of 32 x 1 per lane.
    let synthesis = "synth_intel_alm -family cyclonev -noiopad -noclkbuf";
    let counts = mapped(
        "--n 4096 --parallel 4 --target intel",
        synthesis,
        ["MISTRAL_M10K", "MISTRAL_MLAB"],
    );
    assert_eq!(counts, [1, 2 * 4 * (2 + 1)]);
}

#[test]
fn gowin_banks_become_lut_ram_and_block_ram() {
    // Layers 9 and 8 are in a block RAM. Halves of 64 and of 16 words take 4 and 1 LUT RAMs of 16 x 4.
    let kinds = ["SDP", "DP", "RAM16"];
    let [simple, dual, lut_rams] =
        mapped("--n 4096 --parallel 4 --target gowin", "synth_gowin", kinds);
    assert_eq!((simple + dual, lut_rams), (1, 2 * (4 + 1)));
}

#[test]
fn the_synthesized_ice40_netlist_still_encodes() {
    let rng = &mut Rng::with_seed(9);
    let cases = [
        TestCase::new(constructed_mask(1024, 512), 2),
        TestCase {
            ascending: true,
            ..TestCase::new(constructed_mask(2048, 1001), 16)
        },
    ];
    for case in cases {
        let case = TestCase {
            target: Target::Ice40,
            ..case
        };
        let testbench = Testbench::new(&case);
        yosys(
            testbench.folder(),
            "synth_ice40 -top polar_encoder; select -assert-min 2 t:SB_RAM40_4K; splitnets; \
             opt_clean -purge; write_verilog -noattr netlist.v; \
             write_file cells.v +/ice40/cells_sim.v",
        );
        let scenarios = short_traffic(&case, rng);
        let logs = testbench.run_sources(
            "-g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS netlist.v cells.v",
            &scenarios,
        );
        check_output(&case, &scenarios, &logs);
    }
}
