//! Simulates the error rate of a code for BPSK over an AWGN channel, as `polargen ber` does.
//!
//! A [`Simulation`] holds the settings, and [`Simulation::run`] measures one point of a curve. It uses every core, and
//! gives the same counts as the command on any number of threads.
//!
//! ```
//! use polargen::ber::Simulation;
//! use polargen::{Code, Construction};
//!
//! // The same as `polargen ber --shorten-to 100 --k 60 --crc crc6 --list 4 --snr 2`.
//! let code = Code::construct_shortened(100, 60, Construction::Ga, 2.0)?.with_crc("crc6".parse()?)?;
//! let rates = Simulation::default().list(4).run(&code, 2.0)?;
//! assert_eq!((rates.frame_errors, rates.frames), (100, 745));
//! println!("FER {:.2e}, BER {:.2e}", rates.fer, rates.ber);
//! # Ok::<(), polargen::Error>(())
//! ```

use std::ops::RangeInclusive;
use std::sync::atomic::AtomicBool;

use polargen_codes::awgn::{AwgnLink, ErrorCounts, Limits, MAX_LIST_SIZE, Subject};
use polargen_codes::error::refuse;

use crate::{Code, Result, nr};

pub(crate) const EBN0_DB: RangeInclusive<f64> = -30.0..=40.0;
/// By default, a point ends after this many code bits with no error, or after ten times as many in any case.
const ERROR_FREE_BITS: u64 = 100_000_000;

/// The settings of a simulation, with the names and the defaults of the options of `polargen ber`.
///
/// [`Simulation::run`] checks them.
#[derive(Clone, Debug)]
#[must_use]
pub struct Simulation {
    pub(crate) list: usize,
    pub(crate) seed: u64,
    pub(crate) errors: u64,
    pub(crate) frames: Option<u64>,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            list: 1,
            seed: 1,
            errors: 100,
            frames: None,
        }
    }
}

/// The result of a simulation at one Eb/N0. Errors are counted in the message bits, without any CRC.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorRates {
    /// Eb/N0 in dB, rounded to six decimal places.
    pub ebn0_db: f64,
    /// The number of frames that were sent.
    pub frames: u64,
    /// The number of frames that were decoded with at least one wrong bit.
    pub frame_errors: u64,
    /// The number of wrong bits in all frames.
    pub bit_errors: u64,
    /// The frame error rate.
    pub fer: f64,
    /// The bit error rate.
    pub ber: f64,
    /// The lower and upper ends of the 95% confidence interval of the frame error rate.
    pub fer_interval: [f64; 2],
    /// The lower and upper ends of the 95% confidence interval of the bit error rate.
    pub ber_interval: [f64; 2],
}

impl ErrorRates {
    pub(crate) fn of(counts: &ErrorCounts, subject: &Subject, ebn0_db: f64) -> Self {
        let (fer, fer_interval) = counts.fer();
        let (ber, ber_interval) = counts.ber(subject.message_bits());
        Self {
            ebn0_db,
            frames: counts.frames,
            frame_errors: counts.frame_errors,
            bit_errors: counts.bit_errors,
            fer,
            ber,
            fer_interval,
            ber_interval,
        }
    }
}

impl Simulation {
    /// Sets the list size of the decoder, from 1 to 32. If the code has a CRC, that chooses among the paths.
    /// The default of 1 is plain successive cancellation.
    pub fn list(self, list: usize) -> Self {
        Self { list, ..self }
    }

    /// Sets the seed of the messages and the noise. The default is 1.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ends the simulation at this many frame errors, which must be at least 1. The default is 100.
    pub fn errors(self, errors: u64) -> Self {
        Self { errors, ..self }
    }

    /// Ends the simulation after this many frames, which must be at least 1.
    ///
    /// The default is about 10^9 / N frames, but no fewer than 10,000 and no more than a million. With the default, the
    /// simulation also ends if the first tenth of those frames has no error.
    pub fn frames(self, frames: u64) -> Self {
        let frames = Some(frames);
        Self { frames, ..self }
    }

    /// Sends random messages at `ebn0_db`, from −30 to 40 dB, until the limit on errors or on frames is reached.
    ///
    /// Eb is the energy per message bit, so the bits of a CRC count as overhead.
    pub fn run(&self, code: &Code, ebn0_db: f64) -> Result<ErrorRates> {
        self.run_to_end(&code.clone().into(), ebn0_db)
    }

    /// Like [`Self::run`], for the chain of 5G NR. Eb and the errors are counted in its A bits.
    pub fn run_nr(&self, code: &nr::Code, ebn0_db: f64) -> Result<ErrorRates> {
        self.run_to_end(&Subject::of_nr(code.clone())?, ebn0_db)
    }

    fn run_to_end(&self, subject: &Subject, ebn0_db: f64) -> Result<ErrorRates> {
        let rates = self.run_until(&AtomicBool::new(false), subject, ebn0_db, &mut |_| ())?;
        Ok(rates.expect("nothing else has the flag that interrupts the simulation"))
    }

    /// Like [`Self::run`], but it reports its progress, and gives `None` once `interrupted` is set.
    pub(crate) fn run_until(
        &self,
        interrupted: &AtomicBool,
        subject: &Subject,
        ebn0_db: f64,
        progress: &mut dyn FnMut(&ErrorCounts),
    ) -> Result<Option<ErrorRates>> {
        self.check(ebn0_db)?;
        let ebn0_db = rounded(ebn0_db);
        let link = self.link(subject, interrupted);
        let counts = link.measure(ebn0_db, self.limits(subject), progress);
        Ok(counts.map(|counts| ErrorRates::of(&counts, subject, ebn0_db)))
    }

    pub(crate) fn limits(&self, subject: &Subject) -> Limits {
        let error_free_frames = (ERROR_FREE_BITS / subject.code().n() as u64).clamp(1000, 100_000);
        Limits {
            errors: self.errors,
            frames: self.frames.unwrap_or(10 * error_free_frames),
            error_free_frames: self.frames.unwrap_or(error_free_frames),
        }
    }

    pub(crate) fn link<'a>(
        &self,
        subject: &'a Subject,
        interrupted: &'a AtomicBool,
    ) -> AwgnLink<'a> {
        AwgnLink {
            subject,
            list: self.list,
            seed: self.seed,
            interrupted,
        }
    }

    fn check(&self, ebn0_db: f64) -> Result<()> {
        if !EBN0_DB.contains(&ebn0_db) {
            let (min, max) = EBN0_DB.into_inner();
            refuse!("Eb/N0 = {ebn0_db} dB is out of range; it goes from {min} to {max} dB");
        }
        let list = self.list;
        if !(1..=MAX_LIST_SIZE).contains(&list) {
            refuse!("the list size {list} is out of range; it goes from 1 to {MAX_LIST_SIZE}");
        }
        if self.errors == 0 {
            refuse!("the limit on frame errors is 0; it must be at least 1");
        }
        if self.frames == Some(0) {
            refuse!("the limit on frames is 0; it must be at least 1");
        }
        Ok(())
    }
}

/// Eb/N0 is part of the seed of the noise. Rounding gives 0.1 + 0.2 the same noise as 0.3, and −0 the same as 0.
pub(crate) fn rounded(ebn0_db: f64) -> f64 {
    (ebn0_db * 1e6).round() / 1e6 + 0.0
}
