//! The strength of the traffic: each fault in a netlist must be caught by it, or proved harmless.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use fastrand::Rng;
use polargen::{Core, Target};

use crate::bench::Bench;
use crate::case::{Case, constructed_mask, random_mask};
use crate::common::{ROOT, tree};
use crate::link_sweep::{link, random_crc};
use crate::netlist::{Fault, Netlist, Verdict};
use crate::nr::victim::Chain;
use crate::prover::objection;
use crate::unrolled_sweep::unrolled;
use crate::victim::Victim;

const NR_FAULTS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Caught,
    CaughtByAnX,
    CaughtByALaterDraw,
    ChangesNoPort,
    KeepsTheContract,
    Survived,
}

/// The modules that decide when to wait. A fault there may change the timing under stalls and nothing
/// else, which only a tiny encoder lets a proof show. So the larger encoders get no faults in them.
const FLOW_CONTROL: [&str; 3] = ["pipeline", "reverse_in", "reverse_out"];

/// What the encoders before have had faults in. A link gets its faults in the other modules.
const CORE: [&str; 9] = [
    "pipeline",
    "core",
    "banks",
    "delay",
    "pair_bottom",
    "pair_ff",
    "skew",
    "deskew",
    "select",
];

fn is_tiny(case: &Case) -> bool {
    case.n() <= 4 && case.link.is_none()
}

/// The modules of an encoder that get no faults.
fn spared(case: &Case) -> Vec<&'static str> {
    let Some(link) = &case.link else {
        return if is_tiny(case) {
            Vec::new()
        } else {
            FLOW_CONTROL.to_vec()
        };
    };
    let mut spared = CORE.to_vec();
    // The table and the placer of several codes get theirs in the one encoder that has no buffers.
    if link.codes.len() == 1 || case.ascending {
        spared.extend(["table", "place", "masks"]);
    }
    if link.crc.is_some() || link.bus.is_some() {
        spared.extend(FLOW_CONTROL);
    }
    spared
}

/// Each encoder, and the number of its faults.
fn encoders() -> Vec<(Case, usize)> {
    let rng = &mut Rng::with_seed(1);
    let aligned = |mask, p| Case {
        packed: false,
        emit_u: true,
        ..Case::new(mask, p)
    };
    let tiny_packed = Case::new(vec![true, false, true, true], 1);
    let tiny_ascending = Case {
        ascending: true,
        systematic: false,
        ..Case::new(vec![false, true, false, false], 1)
    };
    let paper = |mask| Case {
        core: Core::Paper,
        ..aligned(mask, 2)
    };
    let runtime = Case {
        runtime: true,
        target: Target::Ecp5,
        ..aligned(vec![true; 128], 4)
    };
    let mut packed = Case {
        emit_u: true,
        ..Case::new(random_mask(16, 9, rng), 4)
    };
    packed.randomize_frozen_values(rng);
    let non_systematic = Case {
        systematic: false,
        ..aligned(random_mask(64, 32, rng), 4)
    };
    let two_pass = Case {
        core: Core::TwoPass,
        packed: false,
        ..Case::new(constructed_mask(16, 8), 2)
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

/// The same for links, whose faults go into their own stages.
fn links() -> Vec<(Case, usize)> {
    let rng = &mut Rng::with_seed(1);
    let mut slots = link(&[(7, 5)], 1, None, None, rng);
    // With frozen rows between its last words, the pipeline makes the input buffer wait for each.
    slots.link.as_mut().unwrap().codes[0].mask =
        (0..8).map(|index| 0b0111_0101 >> index & 1 == 1).collect();
    vec![
        (link(&[(8, 7)], 2, Some(random_crc(3, rng)), None, rng), 25),
        (link(&[(14, 10)], 4, None, Some(8), rng), 35),
        (link(&[(4, 3), (2, 1), (3, 2)], 1, None, None, rng), 25),
        (
            Case {
                ascending: true,
                ..link(&[(2, 2), (2, 1)], 1, None, None, rng)
            },
            20,
        ),
        (
            Case {
                packed: false,
                ..link(&[(5, 3)], 2, None, None, rng)
            },
            15,
        ),
        (
            Case {
                ascending: true,
                target: Target::Ice40,
                ..slots
            },
            20,
        ),
        (unrolled(link(&[(4, 2)], 1, None, None, rng)), 20),
    ]
}

/// Every kind of module must be in some encoder, with banks both in flip-flops and in memory.
#[test]
#[cfg_attr(not(feature = "rust-hdl"), ignore = "needs the rust-hdl feature")]
fn every_stage_and_kind_of_module_is_in_an_encoder_that_gets_faults() {
    let cases = [encoders(), links()].concat();
    let benches: Vec<_> = cases.iter().map(|(case, _)| Bench::new(case)).collect();
    let modules = benches
        .iter()
        .flat_map(|bench| tree(&bench.folder().join("rtl")).into_values());
    let modules = Vec::from_iter(modules.map(|text| String::from_utf8(text).unwrap()));
    for (name, template) in tree(&Path::new(ROOT).join("hdl_templates/rtl/stages")) {
        let pieces = fixed_code(&String::from_utf8(template).unwrap());
        assert!(pieces.len() > 2, "{name} has too little code to be told by");
        let is_used = |module: &String| pieces.iter().all(|piece| module.contains(piece));
        assert!(modules.iter().any(is_used), "no encoder here has {name}");
    }
    let inner = "table place masks core pass machine banks pair_bottom pair_ff pair_lutram skew deskew select delay";
    for name in inner.split(' ') {
        let header = format!("module polar_encoder_{name}");
        assert!(
            modules.iter().any(|module| module.contains(&header)),
            "no encoder here has {name}"
        );
    }
}

/// The Verilog that every module made from this template has: that outside its comments, holes, conditions and loops.
fn fixed_code(template: &str) -> Vec<String> {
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

/// A complaint counts only if the netlist with no fault draws none.
fn check_sound(victim: &dyn Victim, draw: u64, checked: &mut BTreeSet<u64>) {
    if checked.insert(draw) {
        assert_eq!(victim.complaint(Netlist::FILE, draw), None, "with no fault");
    }
}

/// What becomes of a fault, and what the suite says against it.
fn fate(
    victim: &dyn Victim,
    netlist: &Netlist,
    fault: &Fault,
    sound_draws: &mut BTreeSet<u64>,
) -> (Fate, Option<String>) {
    match victim.complaint(&fault.file, 0) {
        Some(said) if said.contains(" is X") => return (Fate::CaughtByAnX, Some(said)),
        Some(said) => return (Fate::Caught, Some(said)),
        None => {}
    }
    let caught_by = |draw| Some((draw, victim.complaint(&fault.file, draw)?));
    let keeps_contract = |case: &Case| {
        is_tiny(case) && netlist.keeps_its_contract_with(case, fault) == Verdict::Proved
    };
    let unchanged = netlist.is_unchanged_by(fault);
    let (fate, said) = if unchanged == Verdict::Proved {
        (Fate::ChangesNoPort, None)
    } else if let Some((draw, said)) = (1..victim.draws()).find_map(caught_by) {
        check_sound(victim, draw, sound_draws);
        (Fate::CaughtByALaterDraw, Some(said))
    } else if victim.case().is_some_and(keeps_contract) {
        (Fate::KeepsTheContract, None)
    } else {
        (Fate::Survived, None)
    };
    eprintln!("  {fate:?} (same ports: {unchanged:?}): {}", fault.command);
    (fate, said)
}

/// Neither proof may call a fault harmless that gave a wrong beat.
fn check_proofs(victim: &dyn Victim, netlist: &Netlist, faults: &[Fault]) {
    let wrong_beat = |fault: &&Fault| {
        let said = victim.complaint(&fault.file, 0).unwrap_or_default();
        said.contains("wrong beat") || said.contains("the frame of word")
    };
    let fault = faults.iter().find(wrong_beat).unwrap();
    assert_ne!(netlist.is_unchanged_by(fault), Verdict::Proved);
    if let Some(case) = victim.case().filter(|case| is_tiny(case)) {
        assert_eq!(
            netlist.keeps_its_contract_with(case, fault),
            Verdict::Refuted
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
fn every_fault_in_the_nr_chain_is_caught_or_harmless() {
    let mut tally = Tally::default();
    tally.inject(&Chain::with_everything(), NR_FAULTS, &CORE);
    tally.report();
}

fn inject_into(encoders: &[(Case, usize)]) {
    let mut tally = Tally::default();
    for (case, count) in encoders {
        tally.inject(&Bench::new(case), *count, &spared(case));
    }
    tally.report();
}

fn seed() -> u64 {
    std::env::var("MUTATION_SEED").map_or(1, |seed| seed.parse().expect("a seed"))
}

#[derive(Default)]
struct Tally {
    fates: BTreeMap<Fate, usize>,
    /// Of the faults that are caught, those that `prove` rejects only when it is given their frame, and those that it passes.
    needing_their_frame: usize,
    missed: usize,
    /// The faults that survive the suite, but that `prove` rejects.
    found_by_prove_alone: usize,
}

impl Tally {
    fn inject(&mut self, victim: &dyn Victim, count: usize, spared: &[&str]) {
        eprintln!("{count} faults in {}", victim.name());
        let netlist = Netlist::new(victim);
        let sound_draws = &mut BTreeSet::new();
        check_sound(victim, 0, sound_draws);
        let faults = netlist.faults(count, seed(), spared);
        check_proofs(victim, &netlist, &faults);
        assert_eq!(objection(victim, Netlist::FILE, ""), None, "with no fault");
        for fault in &faults {
            let (fate, said) = fate(victim, &netlist, fault, sound_draws);
            *self.fates.entry(fate).or_default() += 1;
            let rejects = |options: &str| objection(victim, &fault.file, options);
            if let Some(said) = said.filter(|_| rejects("").is_none()) {
                let is_rejected = victim
                    .options_for(&said)
                    .is_some_and(|options| rejects(&options).is_some());
                self.needing_their_frame += usize::from(is_rejected);
                self.missed += usize::from(!is_rejected);
                let verdict = if is_rejected {
                    "rejected by prove only for its frame"
                } else {
                    "passed by prove"
                };
                eprintln!("  {verdict}, and {said}: {}", fault.command);
            } else if let Some(said) = (fate == Fate::Survived).then(|| rejects("")).flatten() {
                self.found_by_prove_alone += 1;
                eprintln!("  but prove says: {said}");
            }
        }
    }

    fn report(&self) {
        println!(
            "{:4}  faults, from seed {}",
            self.fates.values().sum::<usize>(),
            seed()
        );
        for (fate, about) in [
            (Fate::Caught, "caught by the first draw of the traffic"),
            (Fate::CaughtByAnX, "caught by it as an X on a port"),
            (Fate::CaughtByALaterDraw, "caught by a later draw"),
            (Fate::ChangesNoPort, "proved to change no port"),
            (Fate::KeepsTheContract, "proved to keep the contract"),
            (Fate::Survived, "neither"),
        ] {
            println!("{:4}  {about}", self.fates.get(&fate).unwrap_or(&0));
        }
        println!(
            "{:4}  of those last are rejected by prove",
            self.found_by_prove_alone
        );
        println!(
            "{:4}  are caught, and prove rejects them only when it is given their frame",
            self.needing_their_frame
        );
        println!("{:4}  are caught, and prove passes them", self.missed);
        assert_eq!(
            (self.fates.get(&Fate::Survived), self.missed),
            (None, 0),
            "see the lines above"
        );
    }
}
