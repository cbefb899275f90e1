//! A Monte Carlo simulation of the error rate of a code, for BPSK over an AWGN channel.

mod channel;
mod counts;
mod decoder;
mod noise;
mod order;
mod subject;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use channel::Channel;
pub use counts::{ErrorCounts, Limits};
use decoder::Decoder;
pub use decoder::MAX_LIST_SIZE;
pub use order::DecodingOrder;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
pub use subject::Subject;

use crate::model::sliced::{FRAMES, SlicedEncoder};

/// The work that each thread does between two checks of the limits, counted in decoded bits over all paths.
const BATCH_BITS: usize = 1 << 22;

/// A code, with the settings of its decoder and of the random numbers.
#[derive(Clone, Copy)]
pub struct AwgnLink<'a> {
    pub subject: &'a Subject,
    pub list: usize,
    pub seed: u64,
    /// Ends the run when it is set.
    pub interrupted: &'a AtomicBool,
}

impl AwgnLink<'_> {
    /// Sends frames until a limit is reached, or gives `None` if it is interrupted.
    ///
    /// Each block of frames has its own seed, and the frames are counted in order. So the counts are the same
    /// on any number of threads.
    pub fn measure(
        &self,
        ebn0_db: f64,
        limits: Limits,
        progress: &mut dyn FnMut(&ErrorCounts),
    ) -> Option<ErrorCounts> {
        let threads = rayon_core::current_num_threads() as u64;
        let max_blocks = threads
            * (BATCH_BITS / (FRAMES * self.subject.code().n() * self.list)).clamp(1, 256) as u64;
        let (mut counts, mut next) = (ErrorCounts::default(), 0);
        loop {
            let batch = next..(2 * next)
                .clamp(next + threads, next + max_blocks)
                .min(limits.frames.div_ceil(FRAMES as u64));
            next = batch.end;
            let block = |worker: &mut _, number: u64| self.block(ebn0_db, number, limits, worker);
            let blocks: Option<Vec<Vec<u64>>> =
                in_parallel(batch, || self.worker(), block).collect();
            if counts.add_until(limits, blocks?.into_iter().flatten()) {
                return Some(counts);
            }
            progress(&counts);
        }
    }

    /// Simulates some of the blocks of [`Self::measure`] on this thread, or gives `None` if it is interrupted.
    ///
    /// It gives the number and the bit errors of each wrong frame, and leaves out the blocks that the limit on errors
    /// makes needless. The blocks must begin below the limit on frames.
    pub fn wrong_frames(
        &self,
        ebn0_db: f64,
        blocks: Range<u64>,
        limits: Limits,
    ) -> Option<Vec<(u64, u64)>> {
        let (mut worker, mut wrong) = (self.worker(), Vec::new());
        for number in blocks {
            let bit_errors = self.block(ebn0_db, number, limits, &mut worker)?;
            let frames = (number * FRAMES as u64..).zip(bit_errors);
            wrong.extend(frames.filter(|&(_, bit_errors)| bit_errors > 0));
            if wrong.len() as u64 >= limits.errors {
                break;
            }
        }
        Some(wrong)
    }

    fn worker(&self) -> (SlicedEncoder<'_>, Channel, Decoder<'_>) {
        (
            SlicedEncoder::new(self.subject.code()),
            self.subject.channel(),
            self.subject.decoder(self.list),
        )
    }

    /// Simulates one block of up to 64 frames, and gives the number of bit errors in each frame.
    fn block(
        &self,
        ebn0_db: f64,
        number: u64,
        limits: Limits,
        (encoder, channel, decoder): &mut (SlicedEncoder, Channel, Decoder),
    ) -> Option<Vec<u64>> {
        let mixed =
            |seed: u64, more: u64| Xoshiro256PlusPlus::seed_from_u64(seed).next_u64() ^ more;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(
            [ebn0_db.to_bits(), number]
                .into_iter()
                .fold(self.seed, mixed),
        );
        // Eb is the energy of a message bit, so neither the CRC nor the shortened bits count.
        let sigma = libm::sqrt(0.5 / (self.subject.rate() * libm::exp10(ebn0_db / 10.0))) as f32;
        let frames = (limits.frames - number * FRAMES as u64).min(FRAMES as u64);
        let mut bit_errors = vec![0; frames as usize];
        for message in self.subject.random_blocks(&mut rng) {
            let (x, _) = encoder.encode(&message.words);
            for (batch, bit_errors) in bit_errors.chunks_mut(decoder::FRAMES).enumerate() {
                let first = batch * decoder::FRAMES;
                let received = channel.send(x, first, sigma, &mut rng);
                let is_interrupted = || self.interrupted.load(Ordering::Relaxed);
                let decoded = decoder.decode(received, bit_errors.len(), &is_interrupted)?;
                for &place in &message.counted {
                    let mut wrong = ((message.words[place] >> first) as u32 ^ decoded[place])
                        & ((1 << bit_errors.len()) - 1);
                    while wrong != 0 {
                        bit_errors[wrong.trailing_zeros() as usize] += 1;
                        wrong &= wrong - 1;
                    }
                }
            }
        }
        Some(bit_errors)
    }
}

/// Runs `job` for each number on all threads, and gives the results in the order of the numbers. A thread that gets any
/// work makes its own state first.
fn in_parallel<State, Output: Send>(
    numbers: Range<u64>,
    new_state: impl Fn() -> State + Sync,
    job: impl Fn(&mut State, u64) -> Output + Sync,
) -> impl Iterator<Item = Output> {
    let next = AtomicU64::new(numbers.start);
    let by_thread = rayon_core::broadcast(|_| {
        let mut state = None;
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let taken = taken.take_while(|&number| number < numbers.end);
        Vec::from_iter(
            taken.map(|number| (number, job(state.get_or_insert_with(&new_state), number))),
        )
    });
    let mut results = Vec::from_iter((numbers.start..numbers.end).map(|_| None));
    for (number, output) in by_thread.into_iter().flatten() {
        results[(number - numbers.start) as usize] = Some(output);
    }
    results.into_iter().flatten()
}
