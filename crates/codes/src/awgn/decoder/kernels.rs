//! The loops in which the decoder spends its time.
//!
//! Each is compiled for several instruction sets, and the best one that the processor has is chosen at run time. They
//! work element by element, with no fused or reordered arithmetic, so every instruction set gives the same bits.

use multiversion::multiversion;

use super::MAX_LIST_SIZE;

/// The number of LLRs in a 256-bit vector. A row has one, two or four such groups of lanes.
pub(super) const GROUP: usize = 8;

/// The LLRs of x' ⊕ x'' and of x'' give those of x', by the min-sum rule.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn lower_llrs(out: &mut [f32], low: &[f32], high: &[f32]) {
    for ((out, low), high) in out.iter_mut().zip(low).zip(high) {
        let sign = (low.to_bits() ^ high.to_bits()) & 1 << 31;
        *out = f32::from_bits(least(low.abs(), high.abs()).to_bits() | sign);
    }
}

/// The same LLRs give those of x'', once the bits of x' are decided.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn upper_llrs(out: &mut [f32], low: &[f32], high: &[f32], lower_bits: &[u8]) {
    for (((out, &low), high), &bit) in out.iter_mut().zip(low).zip(high).zip(lower_bits) {
        *out = high + flipped(low, bit);
    }
}

/// As [`upper_llrs`], when each lane has to take `low` and `high` from the lane of its parent.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn inherited_upper_llrs(
    out: &mut [f32],
    low: &[f32],
    high: &[f32],
    lower_bits: &[u8],
    parents: &[u8],
) {
    #[inline(always)]
    fn rows<const LANES: usize>(
        out: &mut [f32],
        low: &[f32],
        high: &[f32],
        lower_bits: &[u8],
        parents: &[u8],
    ) {
        let parents = indices::<LANES>(parents);
        let inputs = low
            .as_chunks::<LANES>()
            .0
            .iter()
            .zip(high.as_chunks::<LANES>().0);
        let rows = out
            .as_chunks_mut::<LANES>()
            .0
            .iter_mut()
            .zip(lower_bits.as_chunks::<LANES>().0);
        for ((out, bits), (low, high)) in rows.zip(inputs) {
            for ((out, &bit), &parent) in out.iter_mut().zip(bits).zip(&parents) {
                *out = high[parent] + flipped(low[parent], bit);
            }
        }
    }
    match parents.len() {
        8 => rows::<8>(out, low, high, lower_bits, parents),
        16 => rows::<16>(out, low, high, lower_bits, parents),
        _ => rows::<MAX_LIST_SIZE>(out, low, high, lower_bits, parents),
    }
}

/// Gives each lane the bits of its parent.
pub(super) fn inherit_bits(bits: &mut [u8], parents: &[u8]) {
    fn rows<const LANES: usize>(bits: &mut [u8], parents: &[u8]) {
        let parents = indices::<LANES>(parents);
        for row in bits.as_chunks_mut::<LANES>().0 {
            let mut inherited = [0; LANES];
            for (bit, &parent) in inherited.iter_mut().zip(&parents) {
                *bit = row[parent];
            }
            *row = inherited;
        }
    }
    match parents.len() {
        8 => rows::<8>(bits, parents),
        16 => rows::<16>(bits, parents),
        _ => rows::<MAX_LIST_SIZE>(bits, parents),
    }
}

/// The parents as indices that the compiler knows to be within a row.
#[inline(always)]
fn indices<const LANES: usize>(parents: &[u8]) -> [usize; LANES] {
    let mut indices = [0; LANES];
    for (index, &parent) in indices.iter_mut().zip(&parents[..LANES]) {
        *index = usize::from(parent) % LANES;
    }
    indices
}

/// Decides each bit by the sign of its own LLR.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn decide(bits: &mut [u8], llrs: &[f32]) {
    for (bit, &llr) in bits.iter_mut().zip(llrs) {
        *bit = u8::from(llr < 0.0);
    }
}

/// Turns x' into x' ⊕ x''.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn combine(lower_bits: &mut [u8], upper_bits: &[u8]) {
    for (low, high) in lower_bits.iter_mut().zip(upper_bits) {
        *low ^= high;
    }
}

/// Changes the sign of the LLR if `flip` is 1.
#[inline]
pub(super) fn flipped(llr: f32, flip: u8) -> f32 {
    f32::from_bits(llr.to_bits() ^ u32::from(flip) << 31)
}

/// Unlike `f32::min`, this ignores NaN, and so takes one instruction.
#[inline]
pub(super) fn least(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}
