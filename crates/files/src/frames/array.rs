//! Messages in a NumPy array: one in each row, or one after another in a vector.

use polargen_codes::error::{Result, counted};

use super::message::{EMPTY, MessageLength};
use crate::npy::{Array, ArrayValue};

/// An array that is stored column by column is held in memory, at one bit an element.
const MAX_HELD_BITS: usize = 1 << 31;

pub(super) struct ArrayReader {
    array: Array,
    /// The length of a message in bits.
    k: usize,
    /// The number of bits that have been given out.
    position: usize,
    /// All bits of an array that is not stored row after row, in the order of the file.
    held: Option<Vec<u8>>,
}

impl ArrayReader {
    pub(super) fn new(mut array: Array, length: &MessageLength) -> Result<Self> {
        if array.length == 0 {
            return Err(array.name.error(None, EMPTY));
        }
        let k = message_bits(&array, length)?;
        let held = match array.is_stored_by_rows() {
            true => None,
            false => Some(read_whole(&mut array)?),
        };
        Ok(Self {
            array,
            k,
            position: 0,
            held,
        })
    }

    pub(super) fn next(&mut self) -> Result<Option<Vec<bool>>> {
        if self.position >= self.array.length {
            return self.array.check_end().map(|()| None);
        }
        let positions = self.position..self.position + self.k;
        self.position = positions.end;
        let bit = |position| match &self.held {
            Some(held) => {
                let place = self.array.place_of(position);
                Ok(held[place / 8] >> (place % 8) & 1 == 1)
            }
            None => next_bit(&mut self.array),
        };
        positions.map(bit).collect::<Result<_>>().map(Some)
    }
}

/// Checks the shape of the array against the length of a message, and gives that length.
fn message_bits(array: &Array, length: &MessageLength) -> Result<usize> {
    let row = array.shape.last().copied().unwrap_or(1);
    let Some(k) = length.fixed() else {
        let wrong_length = |reason| array.error(format!("has a payload in each row, and {reason}"));
        return length.check(row).map(|()| row).map_err(wrong_length);
    };
    let sizes = Vec::from_iter(array.shape.iter().copied().filter(|&size| size > 1));
    match sizes[..] {
        [] | [_] if array.length.is_multiple_of(k) => Ok(k),
        [] | [_] => Err(array.error(format!(
            "has {}, which is not a whole number of messages of {k} bits",
            counted(array.length, "bit")
        ))),
        _ if row == k => Ok(k),
        [.., last] if last == k => Ok(k),
        [first, _] if first == k => Err(array.error(format!(
            "seems to have a message of {k} bits in each column; save its transpose, `a.T`"
        ))),
        _ => Err(array.error(format!(
            "has rows of {}, but the code takes {k}",
            counted(row, "bit")
        ))),
    }
}

fn read_whole(array: &mut Array) -> Result<Vec<u8>> {
    if array.length > MAX_HELD_BITS {
        return Err(array.error(format!(
            "exceeds {MAX_HELD_BITS} elements, the limit for Fortran order; save `np.ascontiguousarray(a)`"
        )));
    }
    let mut bits = vec![0; array.length.div_ceil(8)];
    for place in 0..array.length {
        bits[place / 8] |= u8::from(next_bit(array)?) << (place % 8);
    }
    Ok(bits)
}

fn next_bit(array: &mut Array) -> Result<bool> {
    let value = array.next_value()?;
    let advice = match value {
        ArrayValue::Integer(bit @ 0..=1) => return Ok(bit == 1),
        ArrayValue::Integer(2..=255) => {
            "; if it holds packed bytes, save `np.unpackbits(a, axis=-1)`"
        }
        _ => "",
    };
    let place = array.last_indices();
    Err(array.error(format!(
        "has {value} at {place}, but a bit is 0 or 1{advice}"
    )))
}
