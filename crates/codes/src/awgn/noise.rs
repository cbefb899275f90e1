//! Gaussian noise by the Box–Muller transform, in vector code.
//!
//! A library's logarithm and sine cannot be vectorised, and their last bits depend on the processor. These use only
//! the basic operations of IEEE 754, so a seed gives the same noise on every machine.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use multiversion::multiversion;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::Rng;

/// The number of pairs of samples whose random bits are drawn at a time.
const PAIRS: usize = 256;

/// Fills an even number of samples with noise of variance 1.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn fill(samples: &mut [f32], rng: &mut Xoshiro256PlusPlus) {
    let (mut lows, mut highs, mut generator) = ([0; PAIRS], [0; PAIRS], rng.clone());
    for chunk in samples.chunks_mut(2 * PAIRS) {
        let (firsts, seconds) = chunk.split_at_mut(chunk.len() / 2);
        for (low, high) in lows.iter_mut().zip(&mut highs).take(firsts.len()) {
            let bits = generator.next_u64();
            (*low, *high) = (bits as u32, (bits >> 32) as u32);
        }
        for ((first, second), (&low, &high)) in
            firsts.iter_mut().zip(seconds).zip(lows.iter().zip(&highs))
        {
            (*first, *second) = pair(low, high);
        }
    }
    *rng = generator;
}

/// Two independent samples from 64 random bits: 40 for the radius, 22 for the angle within a quadrant, and two signs.
/// The radius reaches 7.5 standard deviations.
#[inline(always)]
fn pair(low: u32, high: u32) -> (f32, f32) {
    let fraction = |bits: u32, width: u32| (bits as i32 as f32 + 0.5) / (1 << width) as f32;
    let uniform = ((low >> 1) as i32 as f32 + fraction(high & 0x1ff, 9)) / 2_147_483_648.0;
    // The series converge fastest around 0, so the angle is measured from the diagonal. Turning it back by 45° gives
    // the sum and the difference, and takes the factor √2 out of the radius.
    let (sin, cos) = sin_cos((fraction(high >> 9 & 0x3f_ffff, 22) - 0.5) * FRAC_PI_2);
    let radius = (-ln(uniform)).sqrt();
    let signed = |value: f32, sign: u32| f32::from_bits(value.to_bits() ^ sign << 31);
    (
        signed(radius * (cos - sin), low),
        signed(radius * (cos + sin), high >> 31),
    )
}

/// The logarithm of a positive number, as that of a power of two plus that of a factor between 1/√2 and √2.
#[inline(always)]
fn ln(value: f32) -> f32 {
    let exponent = (value.to_bits() as i32 - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let factor = f32::from_bits((value.to_bits() as i32 - (exponent << 23)) as u32);
    let s = (factor - 1.0) / (factor + 1.0);
    let square = s * s;
    exponent as f32 * LN_2
        + s * (2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0))))
}

/// The sine and the cosine of an angle of up to π/4, by their Taylor series.
#[inline(always)]
fn sin_cos(angle: f32) -> (f32, f32) {
    let square = angle * angle;
    let sin = 1.0 - square * (1.0 / 6.0 - square * (1.0 / 120.0 - square * (1.0 / 5040.0)));
    let cos = 1.0
        - square
            * (0.5 - square * (1.0 / 24.0 - square * (1.0 / 720.0 - square * (1.0 / 40320.0))));
    (angle * sin, cos)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand_xoshiro::rand_core::SeedableRng;

    use super::*;

    proptest! {
        /// The shift reaches the smallest uniform numbers, which give the tails.
        #[test]
        fn a_pair_is_the_box_muller_transform_of_its_bits(low: u32, high: u32, shift in 0..32) {
            let low = low >> shift;
            let uniform = (f64::from(low >> 1) * 512.0 + f64::from(high % 512) + 0.5) / 2f64.powi(40);
            let angle = (f64::from(high << 1 >> 10) + 0.5) / 2f64.powi(22) * std::f64::consts::FRAC_PI_2;
            let (first, second) = pair(low, high);
            // The squares are compared, because the root magnifies the rounding of a uniform number near 1.
            for (sample, factor) in [(first, angle.cos()), (second, angle.sin())] {
                let expected = -2.0 * uniform.ln() * factor * factor;
                prop_assert!((f64::from(sample * sample) - expected).abs() < 1e-6 * (1.0 - 4.0 * uniform.ln()));
            }
        }
    }

    #[test]
    fn both_tails_are_gaussian_and_the_samples_of_a_pair_are_uncorrelated() {
        let mut samples = vec![0.0; 1 << 24];
        fill(&mut samples, &mut Xoshiro256PlusPlus::seed_from_u64(1));
        for threshold in [0.0, 0.3, 1.0, 2.0, 3.0, 4.0, 4.5] {
            let expected =
                samples.len() as f64 * libm::erfc(f64::from(threshold) / 2f64.sqrt()) / 2.0;
            for sign in [1.0, -1.0] {
                let count = samples
                    .iter()
                    .filter(|&sample| sign * sample > threshold)
                    .count() as f64;
                assert!(
                    (count - expected).abs() < 4.0 * expected.sqrt(),
                    "{count} beyond {}",
                    sign * threshold
                );
            }
        }
        let products = samples
            .iter()
            .zip(&samples[PAIRS..])
            .map(|(one, other)| f64::from(one * other));
        assert!(products.sum::<f64>().abs() < 4.0 * (samples.len() as f64).sqrt());
    }
}
