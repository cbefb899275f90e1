//! Converts between frames with an element for each bit, and the words of the bit-sliced encoder.
//!
//! Bit f of word j is bit j of frame f. The conversion goes through *planes*: plane p has byte p of every word, and so
//! holds eight frames. Every loop then runs along a frame, which the compiler turns into vector instructions.

use multiversion::multiversion;

use crate::Element;

const FRAMES_PER_PLANE: usize = u8::BITS as usize;
const PLANES: usize = size_of::<u64>();

/// The buffers, which serve one block of frames after another.
#[derive(Default)]
pub(crate) struct Slicer {
    planes: Vec<u8>,
    words: Vec<u64>,
}

impl Slicer {
    /// Gives a word for each bit of up to 64 frames, or `None` if an element is neither 0 nor 1.
    pub(crate) fn slice<T: Element>(&mut self, frames: &[T], bits: usize) -> Option<&[u64]> {
        self.planes.clear();
        self.planes.resize(PLANES * bits, 0);
        self.words.resize(bits, 0);
        let all_elements = fill_planes(frames, bits, &mut self.planes);
        join_planes(&self.planes, &mut self.words);
        (all_elements.into() <= 1).then_some(&self.words)
    }

    /// The inverse of [`Self::slice`], for as many frames as `frames` holds.
    pub(crate) fn unslice(&mut self, words: &[u64], frames: &mut [u8]) {
        self.planes.resize(words.len(), 0);
        fill_frames(words, &mut self.planes, frames);
    }
}

/// Gives the OR of all the elements.
#[multiversion(targets("x86_64+avx2"))]
fn fill_planes<T: Element>(frames: &[T], bits: usize, planes: &mut [u8]) -> T {
    let mut all_elements = T::default();
    let groups = frames.chunks(FRAMES_PER_PLANE * bits);
    for (plane, group) in planes.chunks_mut(bits).zip(groups) {
        for (place, frame) in group.chunks(bits).enumerate() {
            for (byte, &element) in plane.iter_mut().zip(frame) {
                all_elements = all_elements | element;
                *byte |= (element.into() as u8) << place;
            }
        }
    }
    all_elements
}

#[multiversion(targets("x86_64+avx2"))]
fn join_planes(planes: &[u8], words: &mut [u64]) {
    let bits = words.len();
    let planes: [&[u8]; PLANES] = std::array::from_fn(|plane| &planes[plane * bits..][..bits]);
    for bit in 0..bits {
        words[bit] = (0..PLANES).fold(0, |word, plane| {
            word | u64::from(planes[plane][bit]) << (plane * FRAMES_PER_PLANE)
        });
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn fill_frames(words: &[u64], plane: &mut [u8], frames: &mut [u8]) {
    let groups = frames.chunks_mut(FRAMES_PER_PLANE * words.len());
    for (number, group) in groups.enumerate() {
        for (byte, word) in plane.iter_mut().zip(words) {
            *byte = (word >> (number * FRAMES_PER_PLANE)) as u8;
        }
        for (place, frame) in group.chunks_mut(words.len()).enumerate() {
            for (element, byte) in frame.iter_mut().zip(&*plane) {
                *element = byte >> place & 1;
            }
        }
    }
}
