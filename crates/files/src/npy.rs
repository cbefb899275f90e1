//! NumPy's `.npy` files: one array of Booleans, integers or floating-point numbers.

use std::fmt;
use std::io::{self, BufReader, Read};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};
use polargen_codes::error::{Error, Result, counted};

use super::text::{Name, quote};

pub const SIGNATURE: &[u8] = b"\x93NUMPY";
/// NumPy itself refuses to load a longer header.
const LONGEST_HEADER: usize = 10_000;
const PLAIN_ARRAY: &str = "save a plain array of integers, as `a.astype(int)` gives";

/// One element of an array.
#[derive(Clone, Copy)]
pub enum ArrayValue {
    Integer(i128),
    /// A floating-point number that is not a whole number, or is too large to be an index.
    Real(f64),
}

impl fmt::Display for ArrayValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(formatter, "{value}"),
            Self::Real(value) => write!(formatter, "{value:?}"),
        }
    }
}

/// An array whose header has been read. Its elements follow, in the order in which they are stored.
pub struct Array {
    pub name: Name,
    pub shape: Vec<usize>,
    /// The number of elements.
    pub length: usize,
    is_fortran: bool,
    kind: TypeChar,
    /// The size of an element in bytes.
    size: usize,
    is_big_endian: bool,
    raw: BufReader<Box<dyn Read + Send>>,
    /// The number of elements that have been read.
    done: usize,
}

impl Array {
    pub fn open(name: Name, raw: Box<dyn Read + Send>) -> Result<Self> {
        let mut raw = BufReader::new(raw);
        let header = read_header(&mut raw).map_err(|reason| name.error(None, reason))?;
        let element = match header.dtype() {
            DType::Plain(element) => Some(element),
            _ => None,
        };
        let Some(element) = element.filter(|element| {
            matches!(
                (element.type_char(), element.size_field()),
                (TypeChar::Bool, 1)
                    | (TypeChar::Int | TypeChar::Uint, 1 | 2 | 4 | 8)
                    | (TypeChar::Float, 2 | 4 | 8)
            )
        }) else {
            let dtype = header.dtype().descr();
            let reason = format!(
                "the NumPy array has the type {}, which polargen cannot read; {PLAIN_ARRAY}",
                quote(dtype.trim_matches('\''))
            );
            return Err(name.error(None, reason));
        };
        let shape: Vec<usize> = (header.shape().iter())
            .map(|&size| size.try_into().unwrap_or(usize::MAX))
            .collect();
        Ok(Self {
            name,
            length: shape.iter().fold(1, |all, &size| all.saturating_mul(size)),
            shape,
            is_fortran: header.order() == Order::Fortran,
            kind: element.type_char(),
            size: element.size_field() as usize,
            is_big_endian: element.endianness() == Endianness::Big,
            raw,
            done: 0,
        })
    }

    /// An error about the array as a whole. `reason` continues "the NumPy array of shape (3, 8)".
    pub fn error(&self, reason: impl fmt::Display) -> Error {
        let comma = if self.shape.len() == 1 { "," } else { "" };
        let shape = joined(&self.shape);
        let reason = format!("the NumPy array of shape ({shape}{comma}) {reason}");
        self.name.error(None, reason)
    }

    /// Whether the elements are stored row after row, with the last index changing fastest.
    pub fn is_stored_by_rows(&self) -> bool {
        !self.is_fortran || self.shape.iter().filter(|&&size| size > 1).count() <= 1
    }

    /// Where an element is stored, given its position in a count that goes row after row.
    pub fn place_of(&self, mut position: usize) -> usize {
        if !self.is_fortran {
            return position;
        }
        self.shape.iter().rev().fold(0, |place, &size| {
            let index = position % size;
            position /= size;
            place * size + index
        })
    }

    /// The indices of the element that was read last, as Python writes them: `[2, 5]`.
    pub fn last_indices(&self) -> String {
        let (mut rest, mut indices) = (self.done - 1, self.shape.clone());
        let split = |size: &mut usize| (*size, rest) = (rest % *size, rest / *size);
        match self.is_fortran {
            true => indices.iter_mut().for_each(split),
            false => indices.iter_mut().rev().for_each(split),
        }
        format!("[{}]", joined(&indices))
    }

    /// The next element. The caller asks for no more than [`Self::length`].
    pub fn next_value(&mut self) -> Result<ArrayValue> {
        let mut bytes = [0; 8];
        match self.raw.read_exact(&mut bytes[..self.size]) {
            Ok(()) => self.done += 1,
            Err(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => {
                let found = counted(self.done, "element");
                return Err(self.error(format!("ends after {found}; is the file cut short?")));
            }
            Err(cause) => return Err(Error::io("read", self.name.path())(cause)),
        }
        if self.is_big_endian {
            bytes[..self.size].reverse();
        }
        let (word, spare) = (u64::from_le_bytes(bytes), 64 - 8 * self.size);
        let real = match (self.kind, self.size) {
            (TypeChar::Float, 2) => half_precision(word),
            (TypeChar::Float, 4) => f32::from_bits(word as u32).into(),
            (TypeChar::Float, _) => f64::from_bits(word),
            (TypeChar::Int, _) => {
                return Ok(ArrayValue::Integer(
                    ((word << spare) as i64 >> spare).into(),
                ));
            }
            _ => return Ok(ArrayValue::Integer(word.into())),
        };
        Ok(match real.fract() == 0.0 && real.abs() < u64::MAX as f64 {
            true => ArrayValue::Integer(real as i128),
            false => ArrayValue::Real(real),
        })
    }

    /// Refuses bytes after the last element, which `np.save` leaves if it writes twice to one file.
    pub fn check_end(&mut self) -> Result<()> {
        match self.raw.read(&mut [0]) {
            Ok(0) => Ok(()),
            Ok(_) => Err(self.error("is followed by more data; save one array in each file")),
            Err(cause) => Err(Error::io("read", self.name.path())(cause)),
        }
    }
}

/// npyz trusts the length that a header states, and its parser is slow on nested brackets. So both
/// are checked before it gets the header.
fn read_header(raw: &mut impl Read) -> std::result::Result<NpyHeader, String> {
    let damaged = |cause: io::Error| match cause.kind() {
        io::ErrorKind::UnexpectedEof => {
            "the NumPy header is incomplete; is the file cut short?".into()
        }
        _ => format!("the NumPy header is damaged: {}", quote(&cause.to_string())),
    };
    // The length has two bytes in version 1 of the format, and four in later ones.
    let mut header = vec![0; 12];
    raw.read_exact(&mut header).map_err(damaged)?;
    let start = if header[6] == 1 { 10 } else { 12 };
    let length = (header[8..start].iter()).rfold(0, |all, &byte| all << 8 | usize::from(byte));
    if !(2..=LONGEST_HEADER).contains(&length) {
        return Err(format!(
            "the NumPy header is damaged: it states a length of {length} bytes"
        ));
    }
    header.resize(start + length, 0);
    raw.read_exact(&mut header[12..]).map_err(damaged)?;
    // Python 2 wrote a shape as `(3L, 8L)`.
    for at in start..header.len() {
        if header[at] == b'L' && header[at - 1].is_ascii_digit() {
            header[at] = b' ';
        }
    }
    // A plain array has only the brackets of the dictionary and of the shape.
    let brackets = header[start..].iter().filter(|byte| b"[({".contains(byte));
    if brackets.count() > 2 {
        return Err(format!(
            "the NumPy array has a structured type, which polargen cannot read; {PLAIN_ARRAY}"
        ));
    }
    NpyHeader::from_reader(&header[..]).map_err(damaged)
}

/// The value of an IEEE 754 number of 16 bits.
fn half_precision(word: u64) -> f64 {
    let sign = if word >> 15 == 1 { -1.0 } else { 1.0 };
    let fraction = (word & 0x3ff) as f64;
    sign * match (word >> 10 & 0x1f) as i32 {
        0 => libm::ldexp(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => libm::ldexp(1024.0 + fraction, exponent - 25),
    }
}

fn joined(numbers: &[usize]) -> String {
    Vec::from_iter(numbers.iter().map(usize::to_string)).join(", ")
}
