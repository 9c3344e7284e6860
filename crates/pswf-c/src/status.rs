//! How a failure, or a panic, reaches C.

use std::cell::Cell;
use std::ffi::c_char;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pswf_quad::Error;

/// The room for a message and its closing 0. The longest have about 300 bytes.
const MESSAGE_BYTES: usize = 1024;

thread_local! {
    // An array needs no destructor, so a pointer to it is good for as long as its thread runs.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// How a call ended. It has the size of an `int`. Later releases may add other failures.
#[repr(C)]
pub enum pswf_status {
    /// It succeeded.
    PSWF_OK = 0,
    /// The integral or the rule is less accurate than you asked. It is still filled in, with the best
    /// that could be done, and such a rule must be freed.
    PSWF_TOLERANCE_NOT_MET = 1,
    /// An argument is NULL, NaN or past a limit, or your function gave a value that cannot be used.
    PSWF_OUT_OF_RANGE = 2,
    /// An iteration did not converge, so there is no number to trust.
    PSWF_NO_CONVERGENCE = 3,
    /// The system refused a large allocation. If it refuses a small one, the program is aborted.
    PSWF_OUT_OF_MEMORY = 4,
    /// Your function asked to stop.
    PSWF_STOPPED = 5,
    /// The library has a bug.
    PSWF_INTERNAL_ERROR = 6,
}

/// The message of the last call on this thread that did not succeed, or "" if there was none. It is
/// never NULL. The library owns the text, which lasts until the next such call on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

/// A status other than `PSWF_OK`, and its message.
pub(crate) struct Failure(pub pswf_status, pub String);

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    #[cold]
    pub fn refusal(message: impl Display) -> Self {
        Self(pswf_status::PSWF_OUT_OF_RANGE, message.to_string())
    }

    /// Whether a result that has been filled in is good, given what it `missed`.
    pub fn if_missed(missed: Option<impl Display>) -> Outcome {
        let status = pswf_status::PSWF_TOLERANCE_NOT_MET;
        missed.map_or(Ok(()), |why| Err(Self(status, why.to_string())))
    }
}

impl From<Error> for Failure {
    fn from(mut error: Error) -> Self {
        let status = match &mut error {
            Error::OutOfRange { remedy, .. } => {
                *remedy = None; // It would name a call in Rust.
                pswf_status::PSWF_OUT_OF_RANGE
            }
            Error::NoConvergence(_) => pswf_status::PSWF_NO_CONVERGENCE,
            Error::OutOfMemory(_) => pswf_status::PSWF_OUT_OF_MEMORY,
            _ => pswf_status::PSWF_INTERNAL_ERROR,
        };
        Self(status, error.to_string())
    }
}

/// Runs the `work` of a call. If that fails or panics, it leaves the message for this thread.
pub(crate) fn guarded(work: impl FnOnce() -> Outcome) -> pswf_status {
    // The library's objects are immutable, and a table that was not finished is built again.
    let Failure(status, text) = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => return pswf_status::PSWF_OK,
        Ok(Err(failure)) => failure,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let cause = text.or(panic.downcast_ref().copied()).unwrap_or_default();
            let message = format!("pswf has a bug: {cause}");
            Failure(pswf_status::PSWF_INTERNAL_ERROR, message)
        }
    };
    let (mut message, len) = ([0; MESSAGE_BYTES], text.len().min(MESSAGE_BYTES - 1));
    message[..len].copy_from_slice(&text.as_bytes()[..len]);
    MESSAGE.set(message);
    status
}

/// The same for a call that returns no status. It gives what `read` gives, or else `nothing`.
pub(crate) fn guarded_or<T>(mut nothing: T, read: impl FnOnce() -> Outcome<T>) -> T {
    guarded(|| read().map(|value| nothing = value));
    nothing
}
