//! The boundary to C: it checks pointers, and turns every error and panic into a message for the calling thread.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{self, AssertUnwindSafe};
use std::thread::LocalKey;

use anyhow::{Result, anyhow, ensure};

/// A string that C may read until the thread replaces it.
type KeptString = LocalKey<RefCell<CString>>;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs `work`. If that fails or panics, it records the reason and gives `failure`.
pub(crate) fn guarded<T>(failure: T, work: impl FnOnce() -> Result<T>) -> T {
    let result = panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let reason = text.or(payload.downcast_ref::<&str>().copied());
        Err(anyhow!(
            "internal error in polargen: {}",
            reason.unwrap_or("no reason is known")
        ))
    });
    result.unwrap_or_else(|error| {
        keep(&LAST_ERROR, &format!("{error:#}"));
        failure
    })
}

pub(crate) fn last_error() -> *const c_char {
    let kept = LAST_ERROR.try_with(|text| text.borrow().as_ptr());
    kept.unwrap_or(c"".as_ptr())
}

/// Stores `text`, and gives its address. A thread that is ending may have lost its storage, and gets an empty string.
pub(crate) fn keep(place: &'static KeptString, text: &str) -> *const c_char {
    let stored = place.try_with(|kept| {
        kept.replace(CString::new(text.replace('\0', " ")).unwrap_or_default());
        kept.borrow().as_ptr()
    });
    stored.unwrap_or(c"".as_ptr())
}

pub(crate) fn check_pointer<T>(name: &str, pointer: *const T) -> Result<()> {
    ensure!(
        !pointer.is_null(),
        "the argument `{name}` is a null pointer"
    );
    Ok(())
}

/// # Safety
///
/// `pointer` must be null, or a string that ends in a zero and lives for `'a`.
pub(crate) unsafe fn string<'a>(name: &str, pointer: *const c_char) -> Result<&'a CStr> {
    check_pointer(name, pointer)?;
    // SAFETY: the pointer is not null, and the caller promises the rest.
    Ok(unsafe { CStr::from_ptr(pointer) })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error_text() -> String {
        // SAFETY: nothing replaces the text while it is read.
        let text = unsafe { CStr::from_ptr(last_error()) };
        text.to_string_lossy().into_owned()
    }

    #[test]
    fn a_panic_becomes_the_last_error_of_its_own_thread() {
        let index = 7;
        assert_eq!(guarded(-1, || panic!("no index {index}")), -1);
        assert_eq!(error_text(), "internal error in polargen: no index 7");
        assert_eq!(guarded(-1, || panic!("a\0literal")), -1);
        assert_eq!(error_text(), "internal error in polargen: a literal");
        assert_eq!(std::thread::spawn(error_text).join().unwrap(), "");
    }
}
