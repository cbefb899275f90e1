//! The gate-level netlist of an encoder, fault injection with Yosys's `mutate`, and proofs that a fault is harmless.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::case::{AxisBeat, TestCase};
use crate::common::{ROOT, output, succeeds, tool, tree, yosys};
use crate::dut::Dut;

/// ABC's time limit for one proof.
const TIMEOUT_SECONDS: usize = 60;

/// The exit status of `timeout` when it has stopped its command.
const TIMED_OUT: i32 = 124;

const TO_GATES: &str = "memory_map; techmap; dffunmap; setundef -anyseq; aigmap";

/// These pins get no faults, because a proof does not model clock edges, and Yosys needs the controls of a RAM's read
/// port unchanged.
const EXCLUDED_PINS: [&str; 6] = ["C", "WR_CLK", "RD_CLK", "RD_EN", "RD_ARST", "RD_SRST"];

/// A netlist in which one pin of one cell is inverted, stuck, or XORed with another pin of its port.
pub struct Mutant {
    /// The Verilog file of the netlist with this fault.
    pub file: String,
    /// The `mutate` command, which also names the lines of RTL that the cell comes from.
    pub command: String,
}

#[derive(Debug, PartialEq)]
pub enum ProofResult {
    Proved,
    Refuted,
    Undecided,
}

pub struct GateNetlist<'a> {
    dut: &'a dyn Dut,
}

impl<'a> GateNetlist<'a> {
    /// The Verilog file of the netlist with no fault.
    pub const FILE: &'static str = "netlist.v";

    /// Synthesizes to simple gates, flip-flops and RAMs. ABC is not run, because its rewriting would propagate an X
    /// where the RTL masks it. A link and the 5G NR chain are not flattened, so that a stage can be proved alone.
    pub fn new(dut: &'a dyn Dut) -> Self {
        let has_no_link = dut.case().is_some_and(|case| case.link.is_none());
        let flatten = if has_no_link { "-flatten" } else { "" };
        let script = format!(
            "synth {flatten} -top polar_encoder -run :fine; memory_map -rom-only; opt -full; \
             techmap; opt -fast; setundef -zero; splitnets; opt_clean -purge; \
             write_rtlil netlist.il; write_verilog -noattr {}",
            Self::FILE
        );
        yosys(dut.folder(), &script);
        Self { dut }
    }

    /// `count` faults, spread over the cells that come from none of the `excluded` modules.
    pub fn faults(&self, count: usize, seed: u64, excluded: &[&str]) -> Vec<Mutant> {
        let list = format!("mutate -list {} -seed {seed} -o faults.ys", 20 * count);
        self.yosys(&format!("read_rtlil netlist.il; {list}"));
        let list = fs::read_to_string(self.dut.folder().join("faults.ys")).unwrap();
        let pins = EXCLUDED_PINS.iter().map(|pin| format!("-port {pin} "));
        let modules = excluded
            .iter()
            .flat_map(|name| [".v", " "].map(|end| format!("polar_encoder_{name}{end}")));
        let marks: Vec<String> = pins.chain(modules).chain(self.free_space_lines()).collect();
        let faults: Vec<Mutant> = (list.lines())
            .filter(|command| !marks.iter().any(|mark| command.contains(mark)))
            .zip(0..count)
            .map(|(command, number)| Mutant {
                file: format!("fault_{number}.v"),
                command: command.to_owned(),
            })
            .collect();
        assert_eq!(faults.len(), count, "{}", self.dut.name());

        let mut script = "read_rtlil netlist.il; design -save original\n".to_owned();
        for Mutant { file, command } in &faults {
            let write = format!("write_verilog -noattr {file}");
            writeln!(script, "design -load original\n{command}\n{write}").unwrap();
        }
        self.yosys(&script);
        faults
    }

    /// The lines in which a ring buffer computes its free space. A fault there may change nothing but when the buffer
    /// waits, and even the smallest ring buffer is too large for a proof of the contract.
    fn free_space_lines(&self) -> Vec<String> {
        let mut marks = Vec::new();
        for (file, text) in tree(&self.dut.folder().join("rtl")) {
            let text = String::from_utf8(text).unwrap();
            let lines = (1..)
                .zip(text.lines())
                .filter(|(_, line)| line.contains(" used = ") || line.contains("is_under_half"));
            marks.extend(lines.map(|(number, _)| format!("{file}:{number}.")));
        }
        marks
    }

    /// Checks whether the ports behave the same with and without the fault, for all inputs and without a bound on time.
    /// Both netlists start from the same arbitrary state.
    pub fn is_unchanged_by(&self, fault: &Mutant) -> ProofResult {
        // The fault has an enable signal, and nothing is optimized, so the two graphs list the same registers in the
        // same order. `-zinit` turns each register's initial value into an input, which the miter shares.
        let switched = format!("{} -ctrl faulty 1 1", fault.command);
        let compare = |script: String, switch: &str| {
            let mut script = script + "design -save both\n";
            for faulty in 0..2 {
                let switch = format!("connect -nounset -set {switch} 1'b{faulty}");
                let write = format!("setundef -undriven -expose; write_aiger -zinit {faulty}.aig");
                writeln!(script, "design -load both\n{switch}\n{write}").unwrap();
            }
            self.yosys(&script);
            self.prove("miter -n 0.aig 1.aig")
        };
        if self.write_stage_harness(fault).is_some() {
            let script = format!(
                "read_rtlil netlist.il\n{switched}\nread_verilog stage.v; hierarchy -top stage; proc; flatten\n{TO_GATES}\n"
            );
            if compare(script, "faulty") == ProofResult::Proved {
                return ProofResult::Proved;
            }
        }
        let Some(case) = self.dut.case() else {
            return ProofResult::Undecided;
        };
        let edit = format!("{switched}\ndelete -input polar_encoder/w:faulty");
        compare(
            self.in_harness(case, &edit, "observed", ""),
            "dut.encoder.faulty",
        )
    }

    /// If the fault is in a stage that is a module of the netlist, writes a wrapper that does for that stage what
    /// `observed.sv` does for the whole encoder.
    fn write_stage_harness(&self, fault: &Mutant) -> Option<()> {
        let module = fault.command.split_once("-module ")?.1.split(' ').next()?;
        let rtl = fs::read_to_string(self.dut.folder().join(format!("rtl/{module}.v"))).ok()?;
        let header = rtl.split_once("\nmodule ")?.1.split_once(");")?.0;
        header.contains("out_ready").then_some(())?;

        let (mut ports, mut body, mut connections) =
            (vec!["input reset".to_owned()], String::new(), String::new());
        let lines = header.lines().skip(1);
        let code = lines.filter_map(|line| Some(line.split("//").next()?.trim()));
        for line in code.filter(|line| !line.is_empty() && !line.ends_with(" rst,")) {
            let port = line.trim_end_matches(',').replace(" reg ", " wire");
            let name = port.rsplit(' ').next()?;
            if let Some(wire) = port.strip_prefix("output ") {
                // Only a beat's payload is hidden while it is not valid. An input buffer may present its word one cycle
                // late, so its payload is compared in every cycle too.
                let is_always_seen = !name.starts_with("out_")
                    || name == "out_valid"
                    || module.ends_with("reverse_in");
                let is_seen = if is_always_seen {
                    "started"
                } else {
                    "started && out_valid_q"
                };
                writeln!(body, "{wire}_q; assign {name} = {is_seen} ? {name}_q : 0;").unwrap();
                write!(connections, ".{name}({name}_q), ").unwrap();
            } else {
                write!(connections, ".{name}({name}), ").unwrap();
            }
            ports.push(port.clone());
        }
        let text = format!(
            "module stage ({});\nreg started = 0; wire faulty;\nalways @(posedge clk) started <= 1;\n{body}\
             {module} dut ({connections}.rst(reset || !started), .faulty(faulty));\nendmodule\n",
            ports.join(", ")
        );
        fs::write(self.dut.folder().join("stage.v"), text).unwrap();
        Some(())
    }

    /// Checks whether the faulty netlist encodes every frame correctly, for any traffic and without a bound on time.
    /// The proof uses a table of all frames, so the encoder must be tiny.
    pub fn keeps_its_contract_with(&self, case: &TestCase, fault: &Mutant) -> ProofResult {
        let width = if case.runtime { 2 * case.p } else { case.p };
        fs::write(
            self.dut.folder().join("expected_frames.v"),
            expected_frames(case, width),
        )
        .unwrap();
        let parameters = format!(
            "-chparam IN_WIDTH {width} -chparam BEATS {} -chparam ROWS {}",
            case.beats(),
            case.rows()
        );
        let edit = format!("{}\nread_verilog expected_frames.v", fault.command);
        let script = self.in_harness(case, &edit, "contract", &parameters);
        self.yosys(&(script + "setundef -undriven -expose; write_aiger -zinit contract.aig"));
        self.prove("read contract.aig; fold; strash")
    }

    /// A script that edits the netlist, puts it in a harness from `sim/mutate`, and maps all to gates.
    fn in_harness(&self, case: &TestCase, edit: &str, harness: &str, parameters: &str) -> String {
        let folder = self.dut.folder();
        for file in ["formal/encoder_ports.sv", &format!("mutate/{harness}.sv")] {
            let path = Path::new(ROOT).join("sim").join(file);
            fs::copy(&path, folder.join(path.file_name().unwrap())).unwrap();
        }
        format!(
            "read_rtlil netlist.il; setattr -unset init w:*\n{edit}\n\
             read_verilog -defer -sv -formal {defines}encoder_ports.sv {harness}.sv\n\
             hierarchy -top {harness} -chparam P {p} {parameters}\n\
             proc -norom; flatten; hierarchy -top {harness}\n\
             {TO_GATES}\n",
            defines = case.defines(),
            p = case.width(),
        )
    }

    /// Checks whether the outputs stay low forever in the graph that the ABC commands in `read` load.
    fn prove(&self, read: &str) -> ProofResult {
        // `scorr` has no time limit of its own, so the whole run gets one.
        let abc = format!("timeout {} yosys-abc -c", 2 * TIMEOUT_SECONDS);
        let commands = format!("{read}; scorr; dc2; pdr -T {TIMEOUT_SECONDS}");
        let run = output(tool(self.dut.folder(), &abc).arg(commands));
        let log = String::from_utf8_lossy(&run.stdout);
        if log.contains("was asserted in frame") {
            ProofResult::Refuted
        } else if log.contains("Property proved") {
            ProofResult::Proved
        } else {
            assert!(
                log.contains("UNDECIDED") || run.status.code() == Some(TIMED_OUT),
                "{run:?}"
            );
            ProofResult::Undecided
        }
    }

    fn yosys(&self, script: &str) {
        fs::write(self.dut.folder().join("script.ys"), script).unwrap();
        succeeds(&mut tool(self.dut.folder(), "yosys -q script.ys"));
    }
}

/// Writes the module `expected_frames` for `contract.sv`, which maps every input frame of `width`-bit beats to its
/// expected output.
fn expected_frames(case: &TestCase, width: usize) -> String {
    let literal = |beats: &[AxisBeat], width: usize| -> String {
        let word = |beat: &AxisBeat| [&beat.data[..], &beat.user].concat()[..width].to_vec();
        let bits = beats.iter().flat_map(|beat| word(beat).into_iter().rev());
        let digits: String = bits.map(|bit| if bit { '1' } else { '0' }).collect();
        format!("{}'b1{digits}", digits.len() + 1)
    };
    let mut text = format!(
        "module expected_frames (input [{}:0] stimulus, output reg [{}:0] response);\n\
         always @* case (stimulus)\n",
        case.beats() * width,
        case.rows() * 2 * case.p
    );
    for length in 1..=case.beats() {
        for bits in 0..1u32 << (length * width) {
            let word = |first| {
                (first..first + case.p)
                    .map(|i| bits >> i & 1 == 1)
                    .collect()
            };
            let beat = |number| AxisBeat {
                data: word(number * width),
                user: word(number * width + case.p),
                last: number + 1 == length,
                ..AxisBeat::default()
            };
            let frame: Vec<AxisBeat> = (0..length).map(beat).collect();
            let response = literal(&case.expected_output(&frame).0, 2 * case.p);
            writeln!(text, "{}: response = {response};", literal(&frame, width)).unwrap();
        }
    }
    text + "default: response = 0;\nendcase\nendmodule\n"
}
