//! What `prove` prints: the verdict, what it covers, and what it leaves out.

use std::path::PathBuf;

use polargen_codes::error::counted;
use serde_json::{Value, json};

use crate::cli::verdict::Findings;
use crate::encoder::Encoder;
use crate::encoder::proof::ProofScope;
use crate::options::Input;
use crate::tools::prove::{FailingInput, Proof};

pub(super) struct ProofReport {
    pub(super) encoder: Box<dyn Encoder>,
    pub(super) scope: ProofScope,
    /// Where the RTL comes from, in words, and every file of it that was read from a bundle.
    pub(super) origin: String,
    pub(super) files: Vec<PathBuf>,
    pub(super) proof: Proof,
}

impl Findings for ProofReport {
    fn fault(&self) -> Option<String> {
        let failure = self.proof.failure.as_ref()?;
        let verdict = if failure.is_wrong { "" } else { "not proved: " };
        Some(format!("{verdict}{}", failure.reason))
    }

    fn rows(&self, seed: u64) -> Vec<(&'static str, String)> {
        let (proof, mut rows) = (&self.proof, vec![("RTL", self.origin.clone())]);
        rows.extend(proof.size.iter().map(|size| {
            let (gates, flip_flops, memories) = (size.gates, size.flip_flops, size.memories);
            (
                "netlist",
                format!("{gates} gates, {flip_flops} flip-flops and {memories} memories"),
            )
        }));
        for round in &proof.rounds {
            let frames = counted(round.frames, "frame");
            rows.push((
                "round",
                format!("{}: {frames} in {} cycles", round.name, round.cycles),
            ));
        }
        for figure in &proof.speed {
            rows.push((
                "speed",
                format!("{} for {}", counted(figure.cycles, "cycle"), figure.about),
            ));
        }
        for input in self.inputs() {
            let rnti = input.rnti.map(|rnti| format!(" with RNTI {rnti:#06X}"));
            let word = input
                .control_word
                .map(|word| format!(" with control word {word:#034X}"));
            let text = format!(
                "frame {}{}: {}",
                input.frame,
                word.or(rnti).unwrap_or_default(),
                input.digits()
            );
            rows.push((
                if self.encoder.design().settings.input == Input::Packed {
                    "message"
                } else {
                    "input"
                },
                text,
            ));
        }
        if proof.failure.is_some() {
            rows.push(("result", self.verdict().to_owned()));
            return rows;
        }
        rows.extend(
            self.scope
                .listed
                .iter()
                .map(|frame| ("frame", frame.clone())),
        );
        for (label, lines) in [("proved", self.proved()), ("not proved", self.not_proved())] {
            rows.extend([label].into_iter().chain(std::iter::repeat("")).zip(lines));
        }
        rows.push(("result", format!("PROVED with seed {seed}")));
        rows
    }

    fn json(report: Option<&Self>, fault: Option<&str>, seed: u64) -> Value {
        let proof = report.map(|report| &report.proof);
        let passed = report.filter(|report| report.proof.failure.is_none());
        let input = |input: &FailingInput| {
            let word = input.control_word.map(|word| format!("{word:#034X}"));
            json!({ "frame": input.frame, "bits": input.digits(), "rnti": input.rnti, "control_word": word })
        };
        json!({
            "result": report.map_or("error", Self::verdict).to_lowercase().replace(' ', "_"),
            "fault": fault,
            "seed": seed,
            "files": report.map(|report| Vec::from_iter(report.files.iter().map(|path| path.to_string_lossy()))),
            "netlist": proof.map(|proof| &proof.size),
            "rounds": proof.map(|proof| &proof.rounds),
            "speed": proof.map(|proof| &proof.speed),
            "warnings": proof.map(|proof| Vec::from_iter(proof.caveats.iter().map(|caveat| &caveat.warning))),
            "inputs": report.map(|report| Vec::from_iter(report.inputs().iter().map(input))),
            "nr_frames": passed.map(|report| &report.scope.listed),
            "proved": passed.map(Self::proved),
            "not_proved": passed.map(Self::not_proved),
        })
    }
}

impl ProofReport {
    fn verdict(&self) -> &'static str {
        match &self.proof.failure {
            None => "PROVED",
            Some(failure) if failure.is_wrong => "WRONG",
            Some(_) => "NOT PROVED",
        }
    }

    fn inputs(&self) -> &[FailingInput] {
        (self.proof.failure.as_ref()).map_or(&[], |failure| &failure.inputs)
    }

    fn proved(&self) -> Vec<String> {
        let (inputs, id_bits) = (&self.scope.inputs, self.encoder.design().settings.id_bits);
        let lines = [
            Some(format!("each of those frames is correct for {inputs}")),
            id_bits.map(|_| "each codeword has the tag of its frame, whatever that tag is".to_owned()),
            Some("from every power-up state, after a reset of any length, and with any values on idle inputs".to_owned()),
            Some("the handshake is idle throughout a reset, and no combinational path runs from an input to an output".to_owned()),
            (self.proof.has_simulation_view).then(|| "both as synthesis reads the RTL and as a simulator does".to_owned()),
        ];
        lines.into_iter().flatten().collect()
    }

    /// Every promise of the interface and of the datasheet that the proof has not checked.
    fn not_proved(&self) -> Vec<String> {
        let others = String::from_iter(
            self.scope
                .other_frames
                .iter()
                .map(|other| format!("{other}, ")),
        );
        let speed = match &self.proof.why_untimed {
            Some(reason) => format!("the cycles per frame and the latency, as {reason}"),
            None => "the timing of individual beats and stages, and the speed of other frames"
                .to_owned(),
        };
        let mut lines = vec![format!(
            "{others}other patterns of stalls, other malformed frames, longer pauses and longer runs"
        )];
        lines.extend(
            self.scope
                .assumptions
                .iter()
                .map(|&assumption| assumption.to_owned()),
        );
        lines.extend([
            speed,
            "timing in MHz, area, the kind and size of each memory, and what synthesis makes of the RTL".to_owned(),
            "races between blocks in a simulator, and the bundle's testbench and its files for other tools".to_owned(),
        ]);
        lines.extend(
            self.proof
                .caveats
                .iter()
                .map(|caveat| caveat.left_out.clone()),
        );
        lines
    }
}
