//! A NumPy array that holds a list, or a table of two columns.

use std::fmt::Write;

use polargen_codes::error::Result;

use crate::list::MAX_CELLS;
use polargen_files::npy::{Array, ArrayValue};

/// The array as a list in brackets, with each of its rows on a line of its own.
pub(crate) fn as_text(mut array: Array) -> Result<String> {
    let sizes = Vec::from_iter(array.shape.iter().copied().filter(|&size| size != 1));
    let columns = match sizes[..] {
        _ if array.length == 0 => return Err(array.error("is empty")),
        _ if array.length > MAX_CELLS => {
            return Err(array.error(format!(
                "exceeds {MAX_CELLS} entries, the limit for a code file"
            )));
        }
        [] | [_] => 1,
        [_, 2] => 2,
        _ => {
            return Err(array.error(
                "is neither a list nor a table of two columns; save the one row that you mean",
            ));
        }
    };
    let values: Vec<ArrayValue> = (0..array.length)
        .map(|_| array.next_value())
        .collect::<Result<_>>()?;
    array.check_end()?;

    let mut text = "[".to_owned();
    for position in 0..array.length {
        let value = values[array.place_of(position)];
        // Without a fraction, the number 10 could be mistaken for the two bits 1 and 0.
        let is_like_bits = matches!(value, ArrayValue::Integer(2..))
            && value.to_string().bytes().all(|digit| digit <= b'1');
        let fraction = if is_like_bits { ".0" } else { "" };
        let end = match position + 1 {
            next if next == array.length => ']',
            next if next % columns == 0 => '\n',
            _ => ' ',
        };
        // Writing to a string cannot fail.
        let _ = write!(text, "{value}{fraction}{end}");
    }
    Ok(text)
}
