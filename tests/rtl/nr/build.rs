//! One build of the chain under the scripted bench, and the frames that it is sent.

use std::fmt;

use fastrand::Rng;
use polargen::nr::{Channel, Code};
use polargen::{BitOrder, Bundle, Hardware, Target};

use crate::bench::{self, Episode, Log, Shape};
use crate::case::{Beat, random_bits};

pub const ALL: &[Channel] = &[Channel::Dci, Channel::Pbch, Channel::Uci];

#[derive(Clone, Copy, Debug)]
pub struct Build {
    pub channels: &'static [Channel],
    pub p: usize,
    pub bus: Option<usize>,
    pub msb_first: bool,
    pub target: Target,
}

impl fmt::Display for Build {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

/// A control word and its payload, and what must come of them.
#[derive(Clone)]
pub struct Frame {
    pub word: u64,
    pub beats: Vec<Beat>,
    pub answer: Vec<Beat>,
    pub is_malformed: bool,
}

impl Build {
    pub const fn new(channels: &'static [Channel], p: usize, bus: Option<usize>) -> Self {
        Self {
            channels,
            p,
            bus,
            msb_first: false,
            target: Target::Generic,
        }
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
        Bundle::generate_nr(self.channels, &hardware)
            .unwrap()
            .write(folder.path())
            .unwrap();
        folder
    }

    pub fn width(&self) -> usize {
        self.bus.unwrap_or(self.p)
    }

    /// The least amount by which a payload can be short.
    pub fn unit(&self) -> usize {
        if self.bus.is_some() { 8 } else { self.p }
    }

    /// A packet with just the bytes or words of `bits`, and `filler` after them.
    pub fn packet(&self, bits: &[bool], filler: impl FnMut() -> bool) -> Vec<Beat> {
        let (bytes, mut bits) = (bits.len().div_ceil(8), bits.to_vec());
        bits.resize_with(bits.len().max(1).next_multiple_of(self.width()), filler);
        if self.msb_first {
            bits.chunks_mut(8).for_each(<[bool]>::reverse);
        }
        let (count, lanes) = (bits.len() / self.width(), self.bus.unwrap_or(0) / 8);
        let beat = |(number, data): (usize, &[bool])| Beat {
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

    /// A frame whose answer is known, with noise wherever the encoder must not look.
    pub fn known(
        &self,
        code: &Code,
        payload: &[bool],
        rnti: u16,
        sent: &[bool],
        rng: &mut Rng,
    ) -> Frame {
        let rnti = if code.channel() == Channel::Dci {
            rnti
        } else {
            rng.u16(..)
        };
        Frame {
            word: code.control_word(rnti) | rng.u64(..) << 50,
            beats: self.packet(payload, || rng.bool()),
            answer: self.packet(sent, || false),
            is_malformed: false,
        }
    }

    /// A random frame of which `bits` are sent: A, or whole units.
    pub fn of_length(&self, code: &Code, bits: usize, rng: &mut Rng) -> Frame {
        let (payload, rnti) = (random_bits(bits, rng), rng.u16(..));
        let mut taken = payload.clone();
        taken.resize(code.a(), false);
        Frame {
            is_malformed: bits < code.a() || bits > code.a().next_multiple_of(self.width()),
            ..self.known(
                code,
                &payload,
                rnti,
                &code.encode(&taken, rnti).unwrap(),
                rng,
            )
        }
    }

    /// A whole frame if the standard and the build allow the word, and otherwise one that must be dropped.
    pub fn frame(&self, (channel, a, e): (u8, u16, u16), rng: &mut Rng) -> Frame {
        let known = self.channels.iter().find(|&&known| known as u8 == channel);
        match known.and_then(|&channel| Code::new(channel, a.into(), e.into()).ok()) {
            Some(code) => self.of_length(&code, code.a(), rng),
            None => Frame {
                word: word(channel, a, e) | u64::from(rng.u16(..)) << 32,
                beats: self.packet(&random_bits(rng.usize(1..=3 * self.width()), rng), || false),
                answer: Vec::new(),
                is_malformed: true,
            },
        }
    }

    pub fn play(
        &self,
        folder: &tempfile::TempDir,
        sources: &str,
        episodes: &[Episode],
    ) -> Vec<Log> {
        let defines = format!(
            "-DCONTROL {}",
            if self.bus.is_some() { "-DTKEEP" } else { "" }
        );
        // The longest silence is a set, a pass through the core, and the filling of a wide beat.
        let shape = Shape {
            width: self.width(),
            defines,
            quiet: 2200 + self.width(),
            patience: 200_000,
        };
        bench::play(folder.path(), self, &shape, sources, episodes)
    }

    /// Lints the RTL, and sends it the frames under each manner of stalls.
    pub fn check(&self, frames: &[Frame], stalls: &[(u8, u8, usize)]) {
        let folder = self.folder();
        bench::lint(folder.path(), self);
        let episodes = Vec::from_iter(stalls.iter().map(|&stalls| episode(frames, stalls)));
        for log in self.play(&folder, RTL, &episodes) {
            self.judge(frames, &log);
        }
    }

    pub fn judge(&self, frames: &[Frame], log: &Log) {
        let mut packets = log.beats.split_inclusive(|beat| beat.last);
        for frame in frames.iter().filter(|frame| !frame.answer.is_empty()) {
            assert!(
                packets.next() == Some(&frame.answer),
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

/// The frames in a row, and then a drain. Every word is queued from the start, so it may come before its payload.
pub fn episode(frames: &[Frame], (source, sink, word_wait): (u8, u8, usize)) -> Episode {
    let beats: Vec<Beat> = frames
        .iter()
        .flat_map(|frame| frame.beats.clone())
        .collect();
    Episode {
        stalls: (source, sink),
        drains: vec![beats.len()],
        beats,
        words: frames.iter().map(|frame| (0, frame.word)).collect(),
        word_wait,
    }
}
