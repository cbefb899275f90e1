//! The gates of an encoder, with faults from Yosys's `mutate`, and proofs that a fault is harmless.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::case::{Beat, Case};
use crate::common::{ROOT, succeeds, tool, tree, yosys};
use crate::victim::Victim;

/// Seconds that ABC has for one proof.
const PATIENCE: usize = 60;

const TO_GATES: &str = "memory_map; techmap; dffunmap; setundef -anyseq; aigmap";

/// A proof has no clock edges, and Yosys needs the controls of a RAM's read port as they are.
const SPARED_PINS: [&str; 6] = ["C", "WR_CLK", "RD_CLK", "RD_EN", "RD_ARST", "RD_SRST"];

/// One pin of one cell, inverted, stuck, or crossed with another pin of its port.
pub struct Fault {
    /// The Verilog file of the netlist with this fault.
    pub file: String,
    /// The `mutate` command, which also names the lines of RTL that the cell comes from.
    pub command: String,
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Proved,
    Refuted,
    Undecided,
}

pub struct Netlist<'a> {
    victim: &'a dyn Victim,
}

impl<'a> Netlist<'a> {
    /// The Verilog file of the netlist with no fault.
    pub const FILE: &'static str = "netlist.v";

    /// Synthesizes to simple gates, flip-flops and RAMs. ABC stays out, because its rewriting would
    /// let an X through where the RTL masks it. A link and the 5G NR chain keep their modules, so that
    /// a stage can be proved alone.
    pub fn new(victim: &'a dyn Victim) -> Self {
        let is_bare = victim.case().is_some_and(|case| case.link.is_none());
        let flatten = if is_bare { "-flatten" } else { "" };
        let script = format!(
            "synth {flatten} -top polar_encoder -run :fine; memory_map -rom-only; opt -full; \
             techmap; opt -fast; setundef -zero; splitnets; opt_clean -purge; \
             write_rtlil netlist.il; write_verilog -noattr {}",
            Self::FILE
        );
        yosys(victim.folder(), &script);
        Self { victim }
    }

    /// `count` faults, spread over the cells that come from none of the `spared` modules.
    pub fn faults(&self, count: usize, seed: u64, spared: &[&str]) -> Vec<Fault> {
        let list = format!("mutate -list {} -seed {seed} -o faults.ys", 20 * count);
        self.yosys(&format!("read_rtlil netlist.il; {list}"));
        let list = fs::read_to_string(self.victim.folder().join("faults.ys")).unwrap();
        let pins = SPARED_PINS.iter().map(|pin| format!("-port {pin} "));
        let modules = spared
            .iter()
            .flat_map(|name| [".v", " "].map(|end| format!("polar_encoder_{name}{end}")));
        let marks: Vec<String> = pins.chain(modules).chain(self.lines_of_room()).collect();
        let faults: Vec<Fault> = (list.lines())
            .filter(|command| !marks.iter().any(|mark| command.contains(mark)))
            .zip(0..count)
            .map(|(command, number)| Fault {
                file: format!("fault_{number}.v"),
                command: command.to_owned(),
            })
            .collect();
        assert_eq!(faults.len(), count, "{}", self.victim.name());

        let mut script = "read_rtlil netlist.il; design -save sound\n".to_owned();
        for Fault { file, command } in &faults {
            let write = format!("write_verilog -noattr {file}");
            writeln!(script, "design -load sound\n{command}\n{write}").unwrap();
        }
        self.yosys(&script);
        faults
    }

    /// The lines in which a ring works out its free room. A fault there may change only when it waits, and
    /// the smallest ring is too large for a proof of the contract.
    fn lines_of_room(&self) -> Vec<String> {
        let mut marks = Vec::new();
        for (file, text) in tree(&self.victim.folder().join("rtl")) {
            let text = String::from_utf8(text).unwrap();
            let lines = (1..)
                .zip(text.lines())
                .filter(|(_, line)| line.contains(" used = ") || line.contains("is_roomy"));
            marks.extend(lines.map(|(number, _)| format!("{file}:{number}.")));
        }
        marks
    }

    /// Whether the ports are the same with and without the fault, for all inputs and all time. Both
    /// netlists start from one free state.
    pub fn is_unchanged_by(&self, fault: &Fault) -> Verdict {
        // The fault gets a switch, and nothing is optimized, so the two graphs list the same registers
        // in the same order. `-zinit` makes an input of each one's first value, which the miter shares.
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
            if compare(script, "faulty") == Verdict::Proved {
                return Verdict::Proved;
            }
        }
        let Some(case) = self.victim.case() else {
            return Verdict::Undecided;
        };
        let edit = format!("{switched}\ndelete -input polar_encoder/w:faulty");
        compare(
            self.in_harness(case, &edit, "observed", ""),
            "dut.encoder.faulty",
        )
    }

    /// If the fault lies in a stage that is a module of the netlist, writes what `observed.sv` is for the whole.
    fn write_stage_harness(&self, fault: &Fault) -> Option<()> {
        let module = fault.command.split_once("-module ")?.1.split(' ').next()?;
        let rtl = fs::read_to_string(self.victim.folder().join(format!("rtl/{module}.v"))).ok()?;
        let header = rtl.split_once("\nmodule ")?.1.split_once(");")?.0;
        header.contains("out_ready").then_some(())?;

        let (mut ports, mut body, mut connections) =
            (vec!["input reset".to_owned()], String::new(), String::new());
        for line in header
            .lines()
            .skip(1)
            .filter(|line| !line.ends_with(" rst,"))
        {
            let port = line.trim().trim_end_matches(',').replace(" reg ", " wire");
            let name = port.rsplit(' ').next()?;
            if let Some(wire) = port.strip_prefix("output ") {
                // An input buffer may give its word a clock late, so that is always compared.
                let is_always_seen = ["in_ready", "out_valid", "error"].contains(&name)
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
        fs::write(self.victim.folder().join("stage.v"), text).unwrap();
        Some(())
    }

    /// Whether the netlist with the fault answers every frame rightly, for any traffic and all time.
    /// The proof has a table of all frames, so the encoder must be tiny.
    pub fn keeps_its_contract_with(&self, case: &Case, fault: &Fault) -> Verdict {
        let width = if case.runtime { 2 * case.p } else { case.p };
        fs::write(self.victim.folder().join("answers.v"), answers(case, width)).unwrap();
        let parameters = format!(
            "-chparam IN_WIDTH {width} -chparam BEATS {} -chparam ROWS {}",
            case.beats(),
            case.rows()
        );
        let edit = format!("{}\nread_verilog answers.v", fault.command);
        let script = self.in_harness(case, &edit, "contract", &parameters);
        self.yosys(&(script + "setundef -undriven -expose; write_aiger -zinit contract.aig"));
        self.prove("read contract.aig; fold; strash")
    }

    /// A script that edits the netlist, puts it in a harness from `sim/mutate`, and maps all to gates.
    fn in_harness(&self, case: &Case, edit: &str, harness: &str, parameters: &str) -> String {
        let folder = self.victim.folder();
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

    /// Whether the outputs of the graph that the ABC commands `read` give stay low for ever.
    fn prove(&self, read: &str) -> Verdict {
        let commands = format!("{read}; scorr; dc2; pdr -T {PATIENCE}");
        let said = succeeds(tool(self.victim.folder(), "yosys-abc -c").arg(commands));
        if said.contains("was asserted in frame") {
            Verdict::Refuted
        } else if said.contains("Property proved") {
            Verdict::Proved
        } else {
            assert!(said.contains("UNDECIDED"), "{said}");
            Verdict::Undecided
        }
    }

    fn yosys(&self, script: &str) {
        fs::write(self.victim.folder().join("script.ys"), script).unwrap();
        succeeds(&mut tool(self.victim.folder(), "yosys -q script.ys"));
    }
}

/// The module `answers` of `contract.sv`: every frame of `width`-bit beats, and what must come out.
fn answers(case: &Case, width: usize) -> String {
    let literal = |beats: &[Beat], width: usize| -> String {
        let word = |beat: &Beat| [&beat.data[..], &beat.user].concat()[..width].to_vec();
        let bits = beats.iter().flat_map(|beat| word(beat).into_iter().rev());
        let digits: String = bits.map(|bit| if bit { '1' } else { '0' }).collect();
        format!("{}'b1{digits}", digits.len() + 1)
    };
    let mut text = format!(
        "module answers (input [{}:0] question, output reg [{}:0] answer);\n\
         always @* case (question)\n",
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
            let beat = |number| Beat {
                data: word(number * width),
                user: word(number * width + case.p),
                last: number + 1 == length,
                ..Beat::default()
            };
            let frame: Vec<Beat> = (0..length).map(beat).collect();
            let answer = literal(&case.respond(&frame).0, 2 * case.p);
            writeln!(text, "{}: answer = {answer};", literal(&frame, width)).unwrap();
        }
    }
    text + "default: answer = 0;\nendcase\nendmodule\n"
}
