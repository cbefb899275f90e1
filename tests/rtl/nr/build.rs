//! Runs one build of the 5G NR chain in the scripted testbench, and makes the frames that it is sent.

use std::fmt;

use fastrand::Rng;
use polargen::nr::{Channel, Channels, Code, Frame};
use polargen::{BitOrder, Bundle, Coding, Hardware, Target};

use crate::case::{AxisBeat, random_bits};
use crate::common::frame_with;
use crate::testbench::{self, Scenario, SimLog, TestbenchConfig};

/// The channels of the downlink and the uplink that have a control word of 64 bits.
pub const ALL: &[Channel] = &[Channel::Dci, Channel::Pbch, Channel::Uci];
pub const EVERY: &[Channel] = &[
    Channel::Dci,
    Channel::Pbch,
    Channel::Uci,
    Channel::Mib,
    Channel::Psbch,
    Channel::Sci1,
    Channel::Sci2,
];
const L_VALUES: [u8; 5] = [4, 8, 10, 20, 64];

#[derive(Clone, Copy, Debug)]
pub struct NrBuild {
    pub channels: &'static [Channel],
    pub p: usize,
    pub bus: Option<usize>,
    pub msb_first: bool,
    pub target: Target,
    pub scramble: bool,
}

impl fmt::Display for NrBuild {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

/// A control word and its payload, with the expected output.
#[derive(Clone)]
pub struct NrFrame {
    pub word: u128,
    pub beats: Vec<AxisBeat>,
    pub expected: Vec<AxisBeat>,
    pub is_malformed: bool,
}

impl NrBuild {
    pub const fn new(channels: &'static [Channel], p: usize, bus: Option<usize>) -> Self {
        Self {
            channels,
            p,
            bus,
            msb_first: false,
            target: Target::Generic,
            scramble: false,
        }
    }

    pub const fn scrambled(self) -> Self {
        Self {
            scramble: true,
            ..self
        }
    }

    fn has_long_word(&self) -> bool {
        self.scramble || self.channels.contains(&Channel::Mib)
    }

    fn channel_bits(&self) -> u32 {
        if self.channels.iter().all(|channel| ALL.contains(channel)) {
            2
        } else {
            3
        }
    }

    /// The upper half of a long control word, as docs/interface.md lays it out. What the frame has no use for is random.
    fn upper_half(&self, channel: Channel, frame: &Frame, rng: &mut Rng) -> u64 {
        let is_mib = channel == Channel::Mib;
        let has_ssb = is_mib || (channel == Channel::Pbch && frame.is_scrambled);
        let l = L_VALUES.iter().position(|&l| l == frame.l_max).unwrap();
        let fields = [
            (64, 31, frame.c_init.into(), frame.is_scrambled || is_mib),
            (95, 1, (!frame.is_scrambled).into(), self.scramble),
            (96, 6, frame.ssb_index.into(), has_ssb),
            (102, 3, l as u64, has_ssb),
            (105, 1, frame.half_frame.into(), is_mib),
            (106, 1, frame.k_ssb_msb.into(), is_mib),
            (107, 1, frame.pdcch_repetition.into(), is_mib),
            (108, 4, (frame.sfn % 16).into(), is_mib),
            (112, 16, 0, false),
        ];
        let placed = fields.map(|(low, width, value, is_used)| {
            (if is_used {
                value
            } else {
                rng.u64(..1 << width)
            }) << (low - 64)
        });
        placed.into_iter().sum()
    }

    fn random_values(&self, channel: Channel, rng: &mut Rng) -> Frame {
        frame_with(|frame| {
            frame.rnti = rng.u16(..);
            if self.has_long_word() {
                let is_cell = matches!(channel, Channel::Pbch | Channel::Mib);
                frame.is_scrambled = self.scramble && rng.u8(..5) > 0;
                frame.c_init = rng.u32(..if is_cell { 1008 } else { 1 << 31 });
                frame.l_max = L_VALUES[rng.usize(..5)];
                (frame.ssb_index, frame.sfn) = (rng.u8(..frame.l_max), rng.u16(..1024));
                (frame.half_frame, frame.k_ssb_msb, frame.pdcch_repetition) =
                    (rng.bool(), rng.bool(), rng.bool());
            }
        })
    }

    pub fn folder(&self) -> tempfile::TempDir {
        let mut hardware = Hardware::default().parallel(self.p).target(self.target);
        if let Some(width) = self.bus {
            let order = if self.msb_first {
                BitOrder::MsbFirst
            } else {
                BitOrder::LsbFirst
            };
            hardware = hardware.bus_width(width).bit_order(order);
        }
        let folder = tempfile::tempdir().unwrap();
        let channels = Channels::new(self.channels)
            .unwrap()
            .scrambled(self.scramble);
        Bundle::from_coding(&Coding::Nr(channels), &hardware)
            .unwrap()
            .write(folder.path())
            .unwrap();
        folder
    }

    pub fn width(&self) -> usize {
        self.bus.unwrap_or(self.p)
    }

    /// The granularity of a payload's length in bits: a byte on a byte stream, and otherwise a word.
    pub fn unit(&self) -> usize {
        if self.bus.is_some() { 8 } else { self.p }
    }

    /// A packet of the bytes or words that hold `bits`. The rest of its last beat comes from `filler`.
    pub fn packet(&self, bits: &[bool], filler: impl FnMut() -> bool) -> Vec<AxisBeat> {
        let (bytes, mut bits) = (bits.len().div_ceil(8), bits.to_vec());
        bits.resize_with(bits.len().max(1).next_multiple_of(self.width()), filler);
        if self.msb_first {
            bits.chunks_mut(8).for_each(<[bool]>::reverse);
        }
        let (count, lanes) = (bits.len() / self.width(), self.bus.unwrap_or(0) / 8);
        let beat = |(number, data): (usize, &[bool])| AxisBeat {
            id: 0,
            data: data.to_vec(),
            user: vec![false; self.width()],
            keep: (0..lanes)
                .map(|lane| number * lanes + lane < bytes)
                .collect(),
            dest: 0,
            last: number + 1 == count,
        };
        bits.chunks(self.width()).enumerate().map(beat).collect()
    }

    /// A frame with a given expected output. Everything that the encoder must ignore is random.
    pub fn known(
        &self,
        code: &Code,
        payload: &[bool],
        frame: &Frame,
        sent: &[bool],
        rng: &mut Rng,
    ) -> NrFrame {
        let rnti = if code.channel() == Channel::Dci {
            frame.rnti
        } else {
            rng.u16(..)
        };
        let lower = code.control_word(rnti) | rng.u64(..) << (48 + self.channel_bits());
        let upper = self
            .has_long_word()
            .then(|| self.upper_half(code.channel(), frame, rng));
        NrFrame {
            word: u128::from(upper.unwrap_or(0)) << 64 | u128::from(lower),
            beats: self.packet(payload, || rng.bool()),
            expected: self.packet(sent, || false),
            is_malformed: false,
        }
    }

    /// A random frame with a payload of `bits` bits, which is either A or a multiple of [`Self::unit`].
    pub fn of_length(&self, code: &Code, bits: usize, rng: &mut Rng) -> NrFrame {
        let (payload, frame) = (
            random_bits(bits, rng),
            self.random_values(code.channel(), rng),
        );
        let mut taken = payload.clone();
        taken.resize(code.a(), false);
        NrFrame {
            is_malformed: bits < code.a() || bits > code.a().next_multiple_of(self.width()),
            ..self.known(
                code,
                &payload,
                &frame,
                &code.encode_frame(&taken, &frame).unwrap(),
                rng,
            )
        }
    }

    /// A well-formed frame if the standard and the build allow the control word, and otherwise one that must be
    /// dropped.
    pub fn frame(&self, (channel, a, e): (u8, u16, u16), rng: &mut Rng) -> NrFrame {
        let known = self.channels.iter().find(|&&known| known as u8 == channel);
        match known.and_then(|&channel| Code::new(channel, a.into(), e.into()).ok()) {
            Some(code) => self.of_length(&code, code.a(), rng),
            None => NrFrame {
                word: u128::from(word(channel, a, e)) | u128::from(rng.u16(..)) << 32,
                beats: self.packet(&random_bits(rng.usize(1..=3 * self.width()), rng), || false),
                expected: Vec::new(),
                is_malformed: true,
            },
        }
    }

    pub fn simulate(
        &self,
        folder: &tempfile::TempDir,
        sources: &str,
        scenarios: &[Scenario],
    ) -> Vec<SimLog> {
        let defines = format!(
            "-DCONTROL={} {}",
            if self.has_long_word() { 128 } else { 64 },
            if self.bus.is_some() { "-DTKEEP" } else { "" }
        );
        // The longest gap in the output is the time to compute an information set, make one pass through the core, and
        // fill a wide beat.
        let config = TestbenchConfig {
            width: self.width(),
            defines,
            drain_cycles: 2200 + self.width(),
            timeout_cycles: 200_000,
        };
        testbench::simulate(folder.path(), self, &config, sources, scenarios)
    }

    /// Lints the RTL, and sends it the frames once for each setting of the stalls.
    pub fn check(&self, frames: &[NrFrame], stalls: &[(u8, u8, usize)]) {
        let folder = self.folder();
        testbench::lint(folder.path(), self);
        let scenarios = Vec::from_iter(stalls.iter().map(|&stalls| scenario(frames, stalls)));
        for log in self.simulate(&folder, RTL, &scenarios) {
            self.check_output(frames, &log);
        }
    }

    pub fn check_output(&self, frames: &[NrFrame], log: &SimLog) {
        let mut packets = log.beats.split_inclusive(|beat| beat.last);
        for frame in frames.iter().filter(|frame| !frame.expected.is_empty()) {
            assert!(
                packets.next() == Some(&frame.expected),
                "{self}: the frame of word {:016x}",
                frame.word
            );
        }
        assert!(packets.next().is_none(), "{self}: a beat too many");
        assert_eq!(
            log.errors,
            frames.iter().filter(|frame| frame.is_malformed).count(),
            "{self}"
        );
    }
}

pub const RTL: &str = "-g2005 -f polar_encoder.f";

pub fn word(channel: u8, a: u16, e: u16) -> u64 {
    u64::from(channel) << 48 | u64::from(e) << 16 | u64::from(a)
}

/// Sends the frames in order and waits for the output to drain. All control words are queued at the start, so each may
/// arrive before its payload.
pub fn scenario(frames: &[NrFrame], (source, sink, control_delay): (u8, u8, usize)) -> Scenario {
    let beats: Vec<AxisBeat> = frames
        .iter()
        .flat_map(|frame| frame.beats.clone())
        .collect();
    Scenario {
        stalls: (source, sink),
        drains: vec![beats.len()],
        beats,
        control_words: frames.iter().map(|frame| (0, frame.word)).collect(),
        control_delay,
    }
}
