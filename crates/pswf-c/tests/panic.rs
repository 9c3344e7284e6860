//! No input is known to make the library panic, so this gives a panic to the guard around each call.

#![allow(
    dead_code,
    non_camel_case_types,
    unsafe_code,
    reason = "as in the crate"
)]

#[path = "../src/status.rs"]
mod status;

use std::ffi::CStr;

use status::{guarded, pswf_last_error, pswf_status};

#[test]
fn a_panic_becomes_a_status_and_a_message_that_fits() {
    let long = "x".repeat(5000);
    let status = guarded(|| panic!("{long}"));
    assert!(matches!(status, pswf_status::PSWF_INTERNAL_ERROR));
    // SAFETY: the message ends in a 0, and nothing changes it before this thread's next call.
    let message = unsafe { CStr::from_ptr(pswf_last_error()) }.to_string_lossy();
    assert!(message.starts_with("pswf has a bug: xxx") && message.len() < long.len());
}
