//! The two stages of `--id-bits`. The first takes each frame's tag off the stream, and the last keeps it in a queue until
//! the frame's codeword leaves. Frames keep their order, so the stages between them need not know of the tags.

use polargen_codes::error::counted;
use serde::Serialize;

use crate::design::memory::{Memory, Usage};
use crate::design::port::Sideband;
use crate::design::stage::Stage;
use crate::design::stream::{Signal, Stream};
use crate::design::verilog::log2;
use crate::template::rtl;

/// The queue says one cycle late that it is full, so it stops the source while it still has this many free words.
const SPARE_WORDS: usize = 2;

#[derive(Serialize)]
struct SaveModule {
    has_ready: bool,
    /// The fields of the input other than the tag, as one value.
    untagged: String,
}

#[derive(Serialize)]
struct RestoreModule {
    has_ready: bool,
    id_bits: usize,
    address_bits: usize,
}

/// The wires between the two stages, as the one that saves the tags sees them.
fn wires(stream: &Stream, id_bits: usize) -> Vec<Sideband> {
    let wire = |name, about, width, is_input| Sideband {
        name,
        about,
        width,
        is_input,
    };
    let mut wires = vec![
        wire("new_id", "The tag of the frame that begins", id_bits, false),
        wire("id_is_new", "High for one cycle with each new_id", 1, false),
    ];
    let has_room = wire("id_has_room", "The queue can take a further tag", 1, true);
    wires.extend(stream.has_ready().then_some(has_room));
    wires
}

/// This stage must follow the framer, so that it sees the frames that the encoder sees.
pub(crate) fn plan_save(input: &Stream) -> Option<Stage> {
    let (id, mut output) = (input.field(Signal::Id)?, input.clone());
    output.fields.retain(|field| field.signal != Signal::Id);
    let variables = SaveModule {
        has_ready: input.has_ready(),
        untagged: output.payload("in"),
    };
    Some(Stage {
        job: "Takes each frame's tag off the stream".to_owned(),
        caption: "tid".to_owned(),
        accepts: input.handshake,
        sidebands: wires(input, id.width),
        notes: vec![
            "`s_axis_tid` is sampled on the first beat of a frame, and `m_axis_tid` holds its value for the whole \
             codeword. Codewords leave in the order of their frames, so a tag that is missing belongs to a frame \
             that gave no codeword."
                .to_owned(),
        ],
        ..Stage::new("save_id", rtl!("stages/save_id").fill(&variables), output)
    })
}

/// `in_flight` is the number of frames that the encoder must be able to hold to run at its full rate.
pub(crate) fn plan_restore(
    input: &Stream,
    id_bits: Option<usize>,
    in_flight: usize,
) -> Option<Stage> {
    let (id_bits, words) = (id_bits?, (in_flight + SPARE_WORDS).next_power_of_two());
    let variables = RestoreModule {
        has_ready: input.has_ready(),
        id_bits,
        address_bits: log2(words),
    };
    let mut output = input.clone();
    output.fields.push(Signal::Id.of(id_bits));
    let turned = |wire: Sideband| Sideband {
        is_input: !wire.is_input,
        ..wire
    };
    Some(Stage {
        job: "Gives each codeword the tag of its frame".to_owned(),
        caption: counted(words, "tag"),
        accepts: input.handshake,
        sidebands: wires(input, id_bits).into_iter().map(turned).collect(),
        memories: vec![Memory {
            about: "Queue of tags".to_owned(),
            words,
            width: id_bits,
            built_from: "an array",
            may_be_block: words * id_bits > 64,
            usage: Usage::Tags,
            ..Memory::default()
        }],
        ..Stage::new(
            "restore_id",
            rtl!("stages/restore_id").fill(&variables),
            output,
        )
    })
}
