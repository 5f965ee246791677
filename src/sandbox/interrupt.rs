//! Ctrl-C and its kin, as a flag for the judge and a readable pipe for its launchers.

use std::io::{self, PipeReader};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static PIPE: Mutex<Option<PipeReader>> = Mutex::new(None);

#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted;

/// From the first call on, signals no longer kill the judge. Nobody drains the pipe, so after a
/// signal it stays readable for every launcher.
pub fn listen() -> io::Result<PipeReader> {
    let mut pipe = PIPE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(reader) = &*pipe {
        return reader.try_clone();
    }
    let (reader, writer) = io::pipe()?;
    let hangup = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup) {
        // The flag first: whoever hears of the pipe must find it set.
        signal_hook::flag::register(signal, REQUESTED.clone())?;
        signal_hook::low_level::pipe::register(signal, writer.try_clone()?)?;
    }
    pipe.insert(reader).try_clone()
}

pub fn requested() -> bool {
    REQUESTED.load(Ordering::SeqCst)
}

pub fn check() -> Result<(), Interrupted> {
    if requested() { Err(Interrupted) } else { Ok(()) }
}

/// As `nohup` leaves SIGHUP.
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current);
        current.sa_sigaction == libc::SIG_IGN
    }
}
