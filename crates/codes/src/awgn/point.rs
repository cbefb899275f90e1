//! The counts at one Eb/N0, and the rates that they give.

use serde::Serialize;

/// The standard deviations on each side of an interval of 95%.
const Z: f64 = 1.96;

#[derive(Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub frames: u64,
    pub frame_errors: u64,
    pub(crate) bit_errors: u64,
    /// The sum of the squares of each frame's bit errors.
    #[serde(skip)]
    squares: f64,
}

impl Tally {
    pub(super) fn add(&mut self, bit_errors: u64) {
        self.frames += 1;
        self.frame_errors += u64::from(bit_errors > 0);
        self.bit_errors += bit_errors;
        self.squares += (bit_errors * bit_errors) as f64;
    }
}

/// The fields are the keys of a point of `ber --json`.
#[derive(Serialize)]
pub struct Point {
    pub ebn0_db: f64,
    #[serde(flatten)]
    pub tally: Tally,
    pub fer: f64,
    pub ber: f64,
    pub fer_interval: [f64; 2],
    pub ber_interval: [f64; 2],
}

impl Point {
    pub fn new(ebn0_db: f64, tally: Tally, message_bits: usize) -> Self {
        let (frames, bits) = (tally.frames as f64, message_bits as f64);
        let (fer, mean) = (
            tally.frame_errors as f64 / frames,
            tally.bit_errors as f64 / frames,
        );

        // Wilson's interval, which also holds for few errors or none.
        let weight = Z * Z / frames;
        let reach = (weight * fer * (1.0 - fer) + weight * weight / 4.0).sqrt();
        let fer_interval = [-reach, reach]
            .map(|reach| ((fer + weight / 2.0 + reach) / (1.0 + weight)).clamp(0.0, 1.0));
        // Bit errors come in bursts, so the frames are the independent samples. With none, the BER is at most the FER.
        let reach = Z * ((tally.squares / frames - mean * mean).max(0.0) / frames).sqrt();
        let (fer_interval, ber_interval) = match tally.frame_errors {
            0 => ([0.0, fer_interval[1]], [0.0, fer_interval[1]]),
            _ => (
                fer_interval,
                [-reach, reach].map(|reach| ((mean + reach) / bits).clamp(0.0, 1.0)),
            ),
        };
        Self {
            ebn0_db,
            tally,
            fer,
            ber: mean / bits,
            fer_interval,
            ber_interval,
        }
    }
}
