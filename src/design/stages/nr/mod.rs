//! The stages that only the 5G NR chain has.
//!
//! `control` turns each control word into a configuration, and holds that on sideband wires while the next stages work on
//! the frame. From there on, a [`wide`] chain takes P bits per cycle through every step. A [`narrow`] one, for P of 1 or
//! 2, takes the payload bit by bit and stores its information set, which needs much less logic at those widths.

mod build;
mod config;
mod control;
mod mib;
mod narrow;
mod rom;
mod scramble;
mod speed;
mod timeline;
mod transform;
mod wide;

pub(crate) use build::{NrBuild, WIDEST};
pub(crate) use speed::{NrSpeed, speed};

use super::{bytes, ids, packets, resize};
use crate::design::Design;
use crate::design::stage::Stage;
use crate::design::stream::Stream;
use timeline::FrameTimeline;

/// Plans one stage between the CRC and rate matching.
type Planner = fn(&Stream, &NrBuild, &FrameTimeline) -> Option<Stage>;

/// Adds the whole chain, from `s_axis` to `m_axis`.
pub(crate) fn add_stages(design: &mut Design, build: &NrBuild) {
    let (bit_order, bus_width) = (design.settings.bit_order, design.settings.bus_width);
    let (payload, codeword) = (config::input_lengths(build), config::output_lengths(build));
    // The frames in flight are those that the buffers of each form can hold.
    let (timeline, coding_stages, in_flight) = match build.is_wide {
        true => (wide::timing::lone_frame(build), wide::STAGES, 14),
        false => (narrow::timing::lone_frame(build), narrow::STAGES, 6),
    };
    let cycles = speed(build, &build.code).repeated;
    design.add(|input| control::plan(input, build, timeline.payload.clone(), cycles));
    design.add(|input| packets::plan(input, bit_order, payload));
    design.add(ids::plan_save);
    design.add(|input| resize::plan_input(input, 1 << build.log_payload_width, payload));
    design.add(|input| mib::plan(input, build));
    for plan in coding_stages {
        design.add(|input| plan(input, build, &timeline));
    }
    design.add(|input| scramble::plan(input, build));
    if let Some(width) = bus_width {
        design.add(|input| resize::plan_output(input, width, codeword));
        design.add(|input| bytes::plan(input, bit_order, codeword));
    }
    let id_bits = design.settings.id_bits;
    design.add(|input| ids::plan_restore(input, id_bits, in_flight));
}
