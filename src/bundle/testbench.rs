//! The self-checking testbench, with its vectors laid out as memories.

use polargen_codes::error::Result;
use serde::Serialize;

use super::header::{self, BundleVariables};
use crate::design::stream::{Field, Signal};
use crate::design::verilog::hex_digits;
use crate::encoder::Encoder;
use crate::encoder::frame::{Beats, Frame};
use crate::encoder::vectors::TestVector;
use crate::template::template;

/// The bits in a memory word. Simulators compile a few wide words much faster than many narrow ones, so a long code
/// gets wider words, at the cost of long lines.
const NARROW_WORD: usize = 256;
const WIDE_WORD: usize = 4096;
const LONGEST_NARROW_CODE: usize = 1 << 14;
/// The difference between the tags of two frames in a row. It is odd and has no pattern, so every bit of a tag changes.
const ID_STEP: u32 = 0x9e37_79b9;

#[derive(Serialize)]
struct Testbench<'a> {
    summary: Vec<String>,
    /// A bound on the cycles of one frame.
    slowest: usize,
    control_bits: usize,
    frames: Vec<FrameRecord>,
    /// How many of the frames give a codeword, and how many are malformed.
    answers: usize,
    malformed: usize,
    inputs: &'a [FieldMemory],
    outputs: &'a [FieldMemory],
    /// The memories of both streams, with those of `tdata` first.
    memories: Vec<&'a FieldMemory>,
}

/// One field of a stream, with its value in every beat of every frame.
#[derive(Serialize)]
struct FieldMemory {
    /// Its name, such as `in_data`.
    memory: String,
    field: Signal,
    width: usize,
    /// The beats in a word of the memory.
    group: usize,
    words: Vec<String>,
}

#[derive(Serialize)]
struct FrameRecord {
    in_beats: usize,
    has_last: u8,
    /// The number of its codeword, and the beats of that codeword, or 0 if it has none.
    answer: usize,
    out_beats: usize,
    /// In hexadecimal.
    control: Option<String>,
}

/// `worked` is the worked example of the datasheet, which is sent first.
pub(super) fn text(encoder: &dyn Encoder, worked: Frame) -> Result<String> {
    let design = encoder.design();
    let mut vectors = encoder.test_vectors()?;
    for (vector, number) in vectors.iter_mut().zip(1u32..) {
        let id = number.wrapping_mul(ID_STEP);
        vector.sent.tag(vector.expected_output.as_mut(), id);
    }
    vectors.insert(0, worked.into());
    let word_bits = if design.datapath.n() > LONGEST_NARROW_CODE {
        WIDE_WORD
    } else {
        NARROW_WORD
    };
    let sent = Vec::from_iter(vectors.iter().map(|vector| &vector.sent));
    let answers = Vec::from_iter(vectors.iter().flat_map(|vector| &vector.expected_output));
    let (inputs, outputs) = (
        memories("in", &sent, word_bits),
        memories("out", &answers, word_bits),
    );
    let mut memories = Vec::from_iter(inputs.iter().chain(&outputs));
    memories.sort_by_key(|memory| memory.field != Signal::Data);

    let record = |(number, vector): (usize, &TestVector)| FrameRecord {
        in_beats: vector.sent.count,
        has_last: vector.has_last.into(),
        answer: vectors[..number]
            .iter()
            .flat_map(|earlier| &earlier.expected_output)
            .count(),
        out_beats: vector
            .expected_output
            .as_ref()
            .map_or(0, |answer| answer.count),
        control: vector
            .control
            .map(|word| format!("{word:0digits$x}", digits = design.control_bits() / 4)),
    };
    let variables = Testbench {
        summary: header::lines(encoder),
        control_bits: design.control_bits(),
        slowest: design.longest_frame_cycles(),
        frames: vectors.iter().enumerate().map(record).collect(),
        answers: answers.len(),
        malformed: vectors.iter().filter(|vector| vector.is_malformed).count(),
        inputs: &inputs,
        outputs: &outputs,
        memories,
    };
    let testbench = template!("hdl_templates/bundle/tb.v").fill(&variables);
    testbench.with(&BundleVariables::of(design)).render()
}

/// A memory for each field of the stream on one side.
fn memories(side: &str, frames: &[&Beats], word_bits: usize) -> Vec<FieldMemory> {
    let memory = |(place, (field, _)): (usize, &(Field, _))| {
        let bits = Vec::from_iter(
            frames
                .iter()
                .flat_map(|beats| &beats.fields[place].1)
                .copied(),
        );
        let group = (word_bits / field.width).max(1);
        FieldMemory {
            memory: format!("{side}_{}", field.signal),
            field: field.signal,
            width: field.width,
            group,
            words: bits.chunks(group * field.width).map(hex_digits).collect(),
        }
    };
    frames[0].fields.iter().enumerate().map(memory).collect()
}
