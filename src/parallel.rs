//! Spreads a list of jobs over threads.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::{Context, Result};

/// Calls `work` for the jobs `0..count`, starting them in order, and returns each one's result
/// in its place. A thread keeps one `start()` for all its jobs. Once `work` fails no further job
/// is started, and the jobs not done are `None`.
pub fn map<S, T: Send>(
    threads: NonZeroUsize,
    count: usize,
    start: impl Fn() -> Result<S> + Sync,
    work: impl Fn(&mut S, usize) -> Result<T> + Sync,
) -> (Vec<Option<T>>, Result<()>) {
    let next = AtomicUsize::new(0);
    let results = Mutex::new((0..count).map(|_| None).collect::<Vec<_>>());
    let drain = || {
        let mut state = start()?;
        loop {
            let job = next.fetch_add(1, Ordering::Relaxed);
            if job >= count {
                return Ok(());
            }
            let result = work(&mut state, job)?;
            results.lock().unwrap_or_else(|poisoned| poisoned.into_inner())[job] = Some(result);
        }
    };
    let worker = || drain().inspect_err(|_| next.store(count, Ordering::Relaxed));
    let outcome = thread::scope(|scope| {
        let others: Vec<_> = (1..threads.get().min(count))
            .map(|_| {
                thread::Builder::new().spawn_scoped(scope, worker).context("cannot start a thread")
            })
            .collect();
        others.into_iter().fold(worker(), |outcome, other| {
            outcome.and(other?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    });
    (results.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner()), outcome)
}
