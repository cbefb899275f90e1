//! Mutation testing of the stimulus: each fault that is injected into a netlist must be caught in simulation, or be
//! proved harmless.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use fastrand::Rng;
use polargen::{Core, Target};

use crate::case::{TestCase, constructed_mask, random_mask};
use crate::common::{ROOT, tree};
use crate::dut::Dut;
use crate::link_sweep::{link, random_crc};
use crate::netlist::{GateNetlist, Mutant, ProofResult};
use crate::nr::dut::NrDut;
use crate::prover::prove_failure;
use crate::sending_sweep::{Cut, code, encoder, with_pattern};
use crate::testbench::Testbench;
use crate::unrolled_sweep::unrolled;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum MutantResult {
    Caught,
    CaughtByAnX,
    CaughtByALaterSeed,
    ChangesNoPort,
    KeepsTheContract,
    Survived,
}

/// The flow-control modules. A fault in one may change nothing but the timing under stalls, which can be proved only
/// for a tiny encoder. So no faults are injected into these modules in the larger encoders.
const FLOW_CONTROL: [&str; 3] = ["pipeline", "reverse_in", "reverse_out"];

/// The modules that [`encoders`] already covers. The faults of a link go into its other modules.
const CORE: [&str; 7] = [
    "pipeline", "core", "banks", "delay", "skew", "deskew", "select",
];

fn is_tiny(case: &TestCase) -> bool {
    case.n() <= 4 && case.link.is_none()
}

/// The modules of an encoder into which no faults are injected.
fn excluded(case: &TestCase) -> Vec<&'static str> {
    let Some(link) = &case.link else {
        return if is_tiny(case) {
            Vec::new()
        } else {
            FLOW_CONTROL.to_vec()
        };
    };
    let mut excluded = CORE.to_vec();
    // The code table and the placer for several codes are covered by the one such encoder that has no buffers.
    if link.codes.len() == 1 || case.ascending {
        excluded.extend(["table", "place", "masks"]);
    }
    if link.crc.is_some() || link.bus.is_some() {
        excluded.extend(FLOW_CONTROL);
    }
    excluded
}

/// Each encoder, with the number of faults to inject into it.
fn encoders() -> Vec<(TestCase, usize)> {
    let rng = &mut Rng::with_seed(1);
    let aligned = |mask, p| TestCase {
        packed: false,
        emit_u: true,
        ..TestCase::new(mask, p)
    };
    let tiny_packed = TestCase::new(vec![true, false, true, true], 1);
    let tiny_ascending = TestCase {
        ascending: true,
        systematic: false,
        ..TestCase::new(vec![false, true, false, false], 1)
    };
    let paper = |mask| TestCase {
        core: Core::Paper,
        ..aligned(mask, 2)
    };
    let runtime = TestCase {
        runtime: true,
        target: Target::Ecp5,
        ..aligned(vec![true; 128], 4)
    };
    let mut packed = TestCase {
        emit_u: true,
        ..TestCase::new(random_mask(16, 9, rng), 4)
    };
    packed.randomize_frozen_values(rng);
    let non_systematic = TestCase {
        systematic: false,
        ..aligned(random_mask(64, 32, rng), 4)
    };
    let two_pass = TestCase {
        core: Core::TwoPass,
        packed: false,
        ..TestCase::new(constructed_mask(16, 8), 2)
    };
    vec![
        (tiny_packed, 40),
        (tiny_ascending, 40),
        (paper(vec![false, true, true, true]), 30),
        (paper(random_mask(16, 8, rng)), 30),
        (packed, 70),
        (runtime, 50),
        (non_systematic, 20),
        (two_pass, 20),
    ]
}

/// Each link, with the number of faults to inject into the stages that only links have.
fn links() -> Vec<(TestCase, usize)> {
    let rng = &mut Rng::with_seed(1);
    let mut slots = link(&[(7, 5)], 1, None, None, rng);
    // There are frozen rows between the last words, so the pipeline makes the input buffer wait for each word.
    slots.link.as_mut().unwrap().codes[0].mask =
        (0..8).map(|index| 0b0111_0101 >> index & 1 == 1).collect();
    vec![
        (link(&[(8, 7)], 2, Some(random_crc(3, rng)), None, rng), 25),
        (link(&[(14, 10)], 4, None, Some(8), rng), 35),
        (link(&[(4, 3), (2, 1), (3, 2)], 1, None, None, rng), 25),
        (
            TestCase {
                ascending: true,
                ..link(&[(2, 2), (2, 1)], 1, None, None, rng)
            },
            20,
        ),
        (
            TestCase {
                packed: false,
                ..link(&[(5, 3)], 2, None, None, rng)
            },
            15,
        ),
        (
            TestCase {
                ascending: true,
                target: Target::Ice40,
                ..slots
            },
            20,
        ),
        (unrolled(link(&[(4, 2)], 1, None, None, rng)), 20),
        (
            TestCase {
                id_bits: Some(2),
                ..link(&[(4, 3)], 2, None, None, rng)
            },
            20,
        ),
    ]
}

/// Each encoder that sends another list than the first bits of x, with the number of faults to inject into its stages.
fn senders() -> Vec<(TestCase, usize)> {
    let rng = &mut Rng::with_seed(1);
    let mut of = |e, cut, is_bit_reversed| code(e, cut, is_bit_reversed, e, rng);
    let ascending = TestCase {
        ascending: true,
        ..encoder(vec![of(11, Cut::Punctured, true)], 4)
    };
    let two = vec![of(7, Cut::Punctured, true), of(3, Cut::Punctured, true)];
    let round = with_pattern(of(9, Cut::Shortened, false), (0..21).map(|place| place % 9));
    let mut copied = encoder(
        vec![with_pattern(
            of(32, Cut::Shortened, false),
            (0..32).chain([3, 3, 20]),
        )],
        16,
    );
    copied.link.as_mut().unwrap().bus = Some(8);
    vec![
        (ascending, 20),
        (encoder(two, 2), 20),
        (encoder(vec![round], 2), 20),
        (copied, 20),
    ]
}

/// Every kind of module must be in some encoder, with banks both in flip-flops and in memory.
#[test]
#[cfg_attr(not(feature = "rust-hdl"), ignore = "needs the rust-hdl feature")]
fn fault_injection_covers_every_stage_and_kind_of_module() {
    let cases = [encoders(), links(), senders()].concat();
    let testbenches: Vec<_> = cases.iter().map(|(case, _)| Testbench::new(case)).collect();
    let modules = testbenches
        .iter()
        .flat_map(|testbench| tree(&testbench.folder().join("rtl")).into_values());
    let modules = Vec::from_iter(modules.map(|text| String::from_utf8(text).unwrap()));
    for (name, template) in ["stages", "sending"]
        .into_iter()
        .flat_map(|folder| tree(&Path::new(ROOT).join("hdl_templates/rtl").join(folder)))
    {
        let pieces = literal_pieces(&String::from_utf8(template).unwrap());
        assert!(
            pieces.len() > 2,
            "{name} has too little literal code to be recognized"
        );
        let is_used = |module: &String| pieces.iter().all(|piece| module.contains(piece));
        assert!(modules.iter().any(is_used), "no encoder here has {name}");
    }
    let inner = "table place masks core pass machine banks skew deskew select delay";
    for name in inner.split(' ') {
        let header = format!("module polar_encoder_{name}");
        assert!(
            modules.iter().any(|module| module.contains(&header)),
            "no encoder here has {name}"
        );
    }
    let has_ram = |banks: &&String| banks.contains("reg [P-1:0] D_");
    let banks = modules
        .iter()
        .filter(|module| module.contains("module polar_encoder_banks"));
    let (in_ram, in_flip_flops): (Vec<_>, Vec<_>) = banks.partition(has_ram);
    assert!(!in_ram.is_empty() && in_flip_flops.iter().any(|banks| banks.contains("_delay #")));
}

/// The Verilog that every module made from this template contains, which is the text outside its comments, variables,
/// conditions and loops.
fn literal_pieces(template: &str) -> Vec<String> {
    let (mut pieces, mut depth) = (Vec::new(), 0);
    for line in template.lines() {
        let opened = line.matches("{% if").count() + line.matches("{% for").count();
        depth = depth + opened - line.matches("{% end").count();
        if depth == 0 && !line.contains("{%") && !line.contains("{#") {
            let code = line.split("//").next().unwrap();
            pieces.extend(
                code.split(['«', '»'])
                    .step_by(2)
                    .map(|piece| piece.trim().to_owned()),
            );
        }
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// A failure counts only if the fault-free netlist passes with the same seed.
fn check_fault_free(dut: &dyn Dut, traffic_seed: u64, checked: &mut BTreeSet<u64>) {
    if checked.insert(traffic_seed) {
        assert_eq!(
            dut.failure(GateNetlist::FILE, traffic_seed),
            None,
            "with no fault"
        );
    }
}

/// Classifies a fault, and returns the failure message if simulation caught it.
fn classify(
    dut: &dyn Dut,
    netlist: &GateNetlist,
    fault: &Mutant,
    passing_seeds: &mut BTreeSet<u64>,
) -> (MutantResult, Option<String>) {
    match dut.failure(&fault.file, 0) {
        Some(message) if message.contains(" is X") => {
            return (MutantResult::CaughtByAnX, Some(message));
        }
        Some(message) => return (MutantResult::Caught, Some(message)),
        None => {}
    }
    let caught_by = |traffic_seed| Some((traffic_seed, dut.failure(&fault.file, traffic_seed)?));
    let keeps_contract = |case: &TestCase| {
        is_tiny(case) && netlist.keeps_its_contract_with(case, fault) == ProofResult::Proved
    };
    // The cheaper check comes first. That is the proof for a small encoder, and simulation for the 5G NR chain.
    let proof = OnceCell::new();
    let is_unchanged =
        || *proof.get_or_init(|| netlist.is_unchanged_by(fault)) == ProofResult::Proved;
    let (result, message) = if dut.case().is_some() && is_unchanged() {
        (MutantResult::ChangesNoPort, None)
    } else if let Some((traffic_seed, message)) = (1..dut.traffic_seeds()).find_map(caught_by) {
        check_fault_free(dut, traffic_seed, passing_seeds);
        (MutantResult::CaughtByALaterSeed, Some(message))
    } else if is_unchanged() {
        (MutantResult::ChangesNoPort, None)
    } else if dut.case().is_some_and(keeps_contract) {
        (MutantResult::KeepsTheContract, None)
    } else {
        (MutantResult::Survived, None)
    };
    eprintln!(
        "  {result:?} (same ports: {:?}): {}",
        proof.get(),
        fault.command
    );
    (result, message)
}

/// Checks the proofs themselves: neither may call a fault harmless if it gave a wrong beat in simulation.
fn check_proofs(dut: &dyn Dut, netlist: &GateNetlist, faults: &[Mutant]) {
    let wrong_beat = |fault: &&Mutant| {
        let message = dut.failure(&fault.file, 0).unwrap_or_default();
        message.contains("wrong beat") || message.contains("the frame of word")
    };
    let fault = faults.iter().find(wrong_beat).unwrap();
    assert_ne!(netlist.is_unchanged_by(fault), ProofResult::Proved);
    if let Some(case) = dut.case().filter(|case| is_tiny(case)) {
        assert_eq!(
            netlist.keeps_its_contract_with(case, fault),
            ProofResult::Refuted
        );
    }
}

#[test]
#[ignore = "scripts/mutate runs it"]
fn every_fault_in_a_core_is_caught_or_harmless() {
    inject_into(&encoders());
}

#[test]
#[ignore = "scripts/mutate runs it"]
fn every_fault_in_a_link_is_caught_or_harmless() {
    inject_into(&links());
}

#[test]
#[ignore = "scripts/mutate runs it"]
fn every_fault_in_a_sender_is_caught_or_harmless() {
    inject_into(&senders());
}

#[test]
#[ignore = "scripts/mutate runs it"]
fn every_fault_in_the_nr_chain_at_p2_is_caught_or_harmless() {
    inject_into_nr(2, 30);
}

#[test]
#[ignore = "scripts/mutate runs it"]
fn every_fault_in_the_nr_chain_at_p8_is_caught_or_harmless() {
    inject_into_nr(8, 30);
}

#[test]
#[ignore = "scripts/mutate runs it"]
fn every_fault_in_the_nr_chain_at_p32_is_caught_or_harmless() {
    // This netlist is large, and each fault takes minutes.
    inject_into_nr(32, 10);
}

fn inject_into_nr(p: usize, count: usize) {
    let mut tally = MutationTally::default();
    tally.inject(&NrDut::with_all_stages(p), count, &CORE);
    tally.report();
}

fn inject_into(encoders: &[(TestCase, usize)]) {
    let mut tally = MutationTally::default();
    for (case, count) in encoders {
        tally.inject(&Testbench::new(case), *count, &excluded(case));
    }
    tally.report();
}

fn seed() -> u64 {
    std::env::var("MUTATION_SEED").map_or(1, |seed| seed.parse().expect("a seed"))
}

#[derive(Default)]
struct MutationTally {
    results: BTreeMap<MutantResult, usize>,
    /// The faults that simulation catches, and that `prove` rejects only when its options name the failing frame.
    found_with_frame_options: usize,
    /// The faults that simulation catches, but that `prove` passes.
    missed: usize,
    /// The faults that survive simulation, but that `prove` rejects.
    found_by_prove_alone: usize,
}

impl MutationTally {
    fn inject(&mut self, dut: &dyn Dut, count: usize, excluded: &[&str]) {
        eprintln!("{count} faults in {}", dut.name());
        let netlist = GateNetlist::new(dut);
        let passing_seeds = &mut BTreeSet::new();
        check_fault_free(dut, 0, passing_seeds);
        let faults = netlist.faults(count, seed(), excluded);
        check_proofs(dut, &netlist, &faults);
        assert_eq!(
            prove_failure(dut, GateNetlist::FILE, ""),
            None,
            "with no fault"
        );
        for fault in &faults {
            let (result, message) = classify(dut, &netlist, fault, passing_seeds);
            *self.results.entry(result).or_default() += 1;
            let rejects = |options: &str| prove_failure(dut, &fault.file, options);
            if let Some(message) = message.filter(|_| rejects("").is_none()) {
                let is_rejected = dut
                    .options_for(&message)
                    .is_some_and(|options| rejects(&options).is_some());
                self.found_with_frame_options += usize::from(is_rejected);
                self.missed += usize::from(!is_rejected);
                let verdict = if is_rejected {
                    "rejected by prove only for its frame"
                } else {
                    "passed by prove"
                };
                eprintln!("  {verdict}, and {message}: {}", fault.command);
            } else if let Some(message) = (result == MutantResult::Survived)
                .then(|| rejects(""))
                .flatten()
            {
                self.found_by_prove_alone += 1;
                eprintln!("  but prove says: {message}");
            }
        }
    }

    fn report(&self) {
        println!(
            "{:4}  faults, from seed {}",
            self.results.values().sum::<usize>(),
            seed()
        );
        for (result, about) in [
            (MutantResult::Caught, "caught with the first traffic seed"),
            (
                MutantResult::CaughtByAnX,
                "caught with that seed as an X on a port",
            ),
            (MutantResult::CaughtByALaterSeed, "caught with a later seed"),
            (MutantResult::ChangesNoPort, "proved to change no port"),
            (
                MutantResult::KeepsTheContract,
                "proved to keep the contract",
            ),
            (MutantResult::Survived, "neither caught nor proved harmless"),
        ] {
            println!("{:4}  {about}", self.results.get(&result).unwrap_or(&0));
        }
        println!(
            "{:4}  of those last are rejected by prove",
            self.found_by_prove_alone
        );
        println!(
            "{:4}  are caught, and prove rejects them only when it is given their frame",
            self.found_with_frame_options
        );
        println!("{:4}  are caught, and prove passes them", self.missed);
        assert_eq!(
            (self.results.get(&MutantResult::Survived), self.missed),
            (None, 0),
            "see the lines above"
        );
    }
}
