//! What the bindings for Python and C share: it hands arrays with an element for each bit to polargen's model.
//!
//! Nothing here encodes. [`encode`] checks the elements, and moves their bits to and from the model's encoders.

mod slicing;

use std::ops::BitOr;

use polargen::cli::bindings::Selection;
use polargen_codes::model::sliced::{FRAMES, SlicedEncoder};

/// An unsigned integer that should hold one bit.
pub trait Element: Copy + Default + BitOr<Output = Self> + Into<u64> {}

impl<T: Copy + Default + BitOr<Output = T> + Into<u64>> Element for T {}

/// The position, among all the messages, of the first element that is neither 0 nor 1.
#[derive(Debug)]
pub struct NotABit(pub usize);

/// The elements as bits.
fn bits<T: Element>(elements: &[T]) -> Result<Vec<bool>, NotABit> {
    let bit = |(position, &element): (usize, &T)| match element.into() {
        value @ (0 | 1) => Ok(value == 1),
        _ => Err(NotABit(position)),
    };
    elements.iter().enumerate().map(bit).collect()
}

/// Encodes one message after another.
///
/// # Panics
///
/// If the two slices do not hold the same whole number of frames.
pub fn encode<T: Element>(
    selection: &Selection,
    messages: &[T],
    codewords: &mut [u8],
) -> Result<(), NotABit> {
    let (message_bits, codeword_bits) = (selection.message_bits(), selection.codeword_bits());
    let frames = messages.len() / message_bits;
    assert_eq!(
        (messages.len(), codewords.len()),
        (frames * message_bits, frames * codeword_bits)
    );
    match selection {
        Selection::Fixed(code) => {
            let (mut encoder, mut slicer) = (SlicedEncoder::new(code), slicing::Slicer::default());
            let blocks = messages.chunks(FRAMES * message_bits);
            for (block, codewords) in blocks.zip(codewords.chunks_mut(FRAMES * codeword_bits)) {
                let Some(words) = slicer.slice(block, message_bits) else {
                    return Err(first_wrong(messages));
                };
                let (x, _) = encoder.encode(words);
                slicer.unslice(x, codewords);
            }
        }
        Selection::Nr { code, frame } => {
            let payloads = bits(messages)?;
            let payloads = payloads.chunks(message_bits);
            for (payload, codeword) in payloads.zip(codewords.chunks_mut(codeword_bits)) {
                let sent = code
                    .encode_frame(payload, frame)
                    .expect("the payload has A bits, and the frame has been checked");
                for (element, bit) in codeword.iter_mut().zip(sent) {
                    *element = bit.into();
                }
            }
        }
    }
    Ok(())
}

fn first_wrong<T: Element>(elements: &[T]) -> NotABit {
    let position = elements.iter().position(|&element| element.into() > 1);
    // Another thread may have changed the caller's array in the meantime.
    NotABit(position.unwrap_or(0))
}
