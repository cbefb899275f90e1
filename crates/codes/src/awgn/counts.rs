//! The error counts at one Eb/N0, and the 95% confidence intervals of the rates that they give.

/// A 95% interval reaches this many standard deviations to each side.
const Z: f64 = 1.96;

/// The limits that end the simulation at one Eb/N0.
#[derive(Clone, Copy)]
pub struct Limits {
    pub errors: u64,
    pub frames: u64,
    /// The simulation also ends after this many frames if none of them had an error.
    pub error_free_frames: u64,
}

#[derive(Clone, Copy, Default)]
pub struct ErrorCounts {
    pub frames: u64,
    pub frame_errors: u64,
    pub bit_errors: u64,
    /// The sum of the squares of each frame's bit errors.
    squares: f64,
}

impl ErrorCounts {
    /// Counts further frames, given the bit errors of each. It stops at the frame that reaches a limit, and says whether
    /// one did.
    pub fn add_until(&mut self, limits: Limits, frames: impl IntoIterator<Item = u64>) -> bool {
        frames.into_iter().any(|bit_errors| {
            self.add(bit_errors);
            self.frame_errors >= limits.errors
                || self.frames >= limits.frames
                || (self.frame_errors == 0 && self.frames >= limits.error_free_frames)
        })
    }

    #[inline]
    fn add(&mut self, bit_errors: u64) {
        self.frames += 1;
        self.frame_errors += u64::from(bit_errors > 0);
        self.bit_errors += bit_errors;
        self.squares += (bit_errors * bit_errors) as f64;
    }

    /// The frame error rate and its Wilson interval, which also holds for few errors or none.
    pub fn fer(&self) -> (f64, [f64; 2]) {
        let frames = self.frames as f64;
        let (fer, weight) = (self.frame_errors as f64 / frames, Z * Z / frames);
        let margin = (weight * fer * (1.0 - fer) + weight * weight / 4.0).sqrt();
        let end = |margin: f64| ((fer + weight / 2.0 + margin) / (1.0 + weight)).clamp(0.0, 1.0);
        let low = if fer == 0.0 { 0.0 } else { end(-margin) };
        (fer, [low, end(margin)])
    }

    /// The bit error rate and its interval. Bit errors come in bursts, so the frames are the independent samples.
    pub fn ber(&self, message_bits: usize) -> (f64, [f64; 2]) {
        if self.frame_errors == 0 {
            // There is no variance to estimate, but the BER is never more than the FER.
            return self.fer();
        }
        let (frames, bits) = (self.frames as f64, message_bits as f64);
        let mean = self.bit_errors as f64 / frames;
        let margin = Z * ((self.squares / frames - mean * mean).max(0.0) / frames).sqrt();
        let end = |margin: f64| ((mean + margin) / bits).clamp(0.0, 1.0);
        (mean / bits, [end(-margin), end(margin)])
    }
}
