//! polargen's bit-accurate model, as a shared library for C, SystemVerilog and MATLAB.
//!
//! cbindgen makes `include/polargen.h` from this file, so the comments on the functions are written for users of C.

// The header states what every pointer must be once, at its top.
#![allow(clippy::missing_safety_doc)]

mod guard;

use std::cell::RefCell;
use std::ffi::{CStr, CString, OsString, c_char, c_int};
use std::{ptr, slice};

use anyhow::{Context, Result, anyhow, ensure};
use guard::{check_pointer, guarded, keep, string};
use polargen::Coding;
use polargen::cli::bindings::{Model, Selection, check_message_length};
use polargen_model::NotABit;

/// The codes or the 5G channels of one encoder. Any number of threads may use a model at once.
pub struct PolargenModel(Model);

/// Returns the version of the library, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn polargen_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Returns the reason for this thread's latest failure, or "" if there has been none.
/// The text is valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn polargen_last_error() -> *const c_char {
    guard::last_error()
}

/// Opens a bundle's manifest, given as its file or as the bundle's folder. Returns NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_open(path: *const c_char) -> *mut PolargenModel {
    guarded(ptr::null_mut(), || {
        let mut argument = OsString::from("--from=");
        // SAFETY: the caller gives a string or null.
        argument.push(os_string(unsafe { string("path", path) }?)?);
        let model = PolargenModel(Model::new(&[argument])?);
        Ok(Box::into_raw(Box::new(model)))
    })
}

/// Frees a model. It does nothing if `model` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_close(model: *mut PolargenModel) {
    guarded((), || {
        // SAFETY: the model came from `polargen_open`, and the caller gives it up.
        drop((!model.is_null()).then(|| unsafe { Box::from_raw(model) }));
        Ok(())
    });
}

/// Returns the number of codes, among which "--code I" chooses. It is 0 for 5G NR, and -1 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_code_count(model: *const PolargenModel) -> c_int {
    // SAFETY: the caller gives an open model or null.
    guarded(-1, || match unsafe { opened(model) }?.coding() {
        Coding::Codes(codes) => Ok(codes.len().try_into()?),
        _ => Ok(0),
    })
}

/// Returns the number of bits in a message, without any CRC, or -1 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_message_bits(
    model: *const PolargenModel,
    options: *const c_char,
) -> c_int {
    guarded(-1, || {
        // SAFETY: the caller gives an open model and a string, or null for either.
        let selection = unsafe { select(model, options, None) }?;
        Ok(selection.message_bits().try_into()?)
    })
}

/// Returns the number of bits in a codeword, or -1 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_codeword_bits(
    model: *const PolargenModel,
    options: *const c_char,
) -> c_int {
    guarded(-1, || {
        // SAFETY: the caller gives an open model and a string, or null for either.
        let selection = unsafe { select(model, options, None) }?;
        Ok(selection.codeword_bits().try_into()?)
    })
}

/// Encodes one message. Both arrays have a byte for each bit, which is 0 or 1, with bit 0 first. They may overlap.
/// `codeword` has room for `capacity` bits. Returns the number of bits in the codeword.
/// On failure, which includes too small a `capacity`, it returns -1 and leaves `codeword` as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_encode(
    model: *const PolargenModel,
    options: *const c_char,
    message: *const u8,
    message_bits: usize,
    codeword: *mut u8,
    capacity: usize,
) -> c_int {
    guarded(-1, || {
        check_pointer("message", message)?;
        check_pointer("codeword", codeword)?;
        // SAFETY: the caller gives an open model and a string, or null for either.
        let selection = unsafe { select(model, options, Some(message_bits)) }?;
        let needed = selection.codeword_bits();
        ensure!(
            needed <= capacity,
            "the codeword has {needed} bits, but its buffer has a capacity of {capacity}"
        );
        // SAFETY: the caller gives an array of this length.
        let message = unsafe { slice::from_raw_parts(message, message_bits) };
        let encoded = encode(&selection, message, |position| {
            message[position].to_string()
        })?;
        // SAFETY: the caller's buffer has room for `capacity` bytes, and the message is no longer borrowed.
        unsafe { ptr::copy_nonoverlapping(encoded.as_ptr(), codeword, needed) };
        Ok(needed.try_into()?)
    })
}

/// Like `polargen_encode`, for a string of the characters 0 and 1, with bit 0 first. Returns the codeword in the same
/// form, or "" on failure. The result is valid until this thread calls the function again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_encode_text(
    model: *const PolargenModel,
    options: *const c_char,
    message: *const c_char,
) -> *const c_char {
    thread_local! {
        static CODEWORD: RefCell<CString> = RefCell::default();
    }
    guarded(c"".as_ptr(), || {
        // SAFETY: the caller gives a string or null.
        let text = unsafe { string("message", message) }?.to_bytes();
        // SAFETY: the caller gives an open model and a string, or null for either.
        let selection = unsafe { select(model, options, Some(text.len())) }?;
        let bits = Vec::from_iter(text.iter().map(|digit| digit ^ b'0'));
        let shown = |position: usize| format!("'{}'", text[position].escape_ascii());
        let encoded = encode(&selection, &bits, shown)?;
        let digits = String::from_iter(encoded.iter().map(|bit| char::from(b'0' + bit)));
        Ok(keep(&CODEWORD, &digits))
    })
}

/// `model` must be null or open.
unsafe fn opened<'a>(model: *const PolargenModel) -> Result<&'a Model> {
    check_pointer("model", model)?;
    // SAFETY: the pointer is not null, and the caller promises the rest.
    Ok(unsafe { &(*model).0 })
}

/// The code that the frame options choose. It must take messages of `message_bits` bits, if that is given.
unsafe fn select(
    model: *const PolargenModel,
    options: *const c_char,
    message_bits: Option<usize>,
) -> Result<Selection> {
    let mut arguments = Vec::new();
    if !options.is_null() {
        // SAFETY: the caller gives a string.
        let text = unsafe { CStr::from_ptr(options) }.to_str();
        let words = text
            .context("the options are not UTF-8")?
            .split_whitespace();
        arguments.extend(words.map(OsString::from));
    }
    // SAFETY: the caller gives an open model or null.
    let selection = unsafe { opened(model) }?.select(&arguments, message_bits)?;
    if let Some(bits) = message_bits {
        check_message_length(bits, selection.message_bits())?;
    }
    Ok(selection)
}

/// `shown` gives the caller's value at a position of the message.
fn encode(
    selection: &Selection,
    message: &[u8],
    shown: impl Fn(usize) -> String,
) -> Result<Vec<u8>> {
    let mut codeword = vec![0; selection.codeword_bits()];
    polargen_model::encode(selection, message, &mut codeword).map_err(|NotABit(position)| {
        anyhow!(
            "message[{position}] is {}, but a bit is 0 or 1",
            shown(position)
        )
    })?;
    Ok(codeword)
}

fn os_string(path: &CStr) -> Result<OsString> {
    #[cfg(unix)]
    return Ok(std::os::unix::ffi::OsStringExt::from_vec(
        path.to_bytes().to_vec(),
    ));
    #[cfg(not(unix))]
    return Ok(path.to_str().context("the path is not UTF-8")?.into());
}
