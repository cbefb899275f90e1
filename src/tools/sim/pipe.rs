//! Frames as the harness reads and writes them. `sim/harness.cpp` defines the format.

use std::io::Read;

use polargen_codes::bits;

use crate::design::Design;
use crate::design::stream::Stream;
use crate::encoder::frame::Beats;

/// The harness's header `shape.h`, which lists the fields of each stream.
pub(super) fn shape(design: &Design) -> String {
    let fields = |prefix: &str, stream: &Stream| -> String {
        let fields = stream.fields.iter();
        fields
            .map(|field| {
                format!(
                    " FIELD({prefix}{}, {})",
                    field.signal,
                    field.width.div_ceil(8)
                )
            })
            .collect()
    };
    format!(
        "#define IN_FIELDS{}\n#define OUT_FIELDS{}\n#define HAS_READY {}\n#define CONTROL_BYTES {}\n#define TIMEOUT_CYCLES {}\n",
        fields("s_axis_t", &design.input),
        fields("m_axis_t", design.output()),
        u8::from(design.input.has_ready()),
        design.control_bits() / 8,
        8 * design.longest_frame_cycles() + 10_000
    )
}

pub(super) fn pack(design: &Design, control: Option<u128>, beats: &Beats) -> Vec<u8> {
    let mut bytes = control.unwrap_or(0).to_le_bytes()[..design.control_bits() / 8].to_vec();
    for beat in 0..beats.count {
        bytes.push(u8::from(beat + 1 == beats.count));
        bytes.extend(beats.beat(beat).flat_map(bits::pack));
    }
    bytes
}

/// Reads an output frame that has the beats and the fields of `like`.
pub(super) fn unpack(like: &Beats, output: &mut impl Read) -> Result<Beats, String> {
    let count = like.count;
    let mut fields: Vec<_> = like
        .fields
        .iter()
        .map(|(field, _)| (*field, Vec::new()))
        .collect();
    let mut record = vec![
        0;
        1 + fields
            .iter()
            .map(|(field, _)| field.width.div_ceil(8))
            .sum::<usize>()
    ];
    for beat in 0..count {
        if output.read_exact(&mut record).is_err() {
            return Err(format!("the output stopped after {beat} of {count} beats"));
        }
        if (record[0] == 1) != (beat + 1 == count) {
            return Err(format!(
                "m_axis_tlast is {} on beat {} of {count}",
                record[0],
                beat + 1
            ));
        }
        let mut bytes = &record[1..];
        for (field, bits) in &mut fields {
            bits.extend(bits::unpack(bytes, field.width));
            bytes = &bytes[field.width.div_ceil(8)..];
        }
    }
    Ok(Beats { count, fields })
}
