//! Keeps a worker thread and its launcher on one core. Commands still get every core.
//!
//! The two only ever take turns, and waking each other across cores costs more than their work.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

/// Those that the judge was started with. Empty if the kernel would not tell.
pub static ALLOWED: LazyLock<Vec<usize>> = LazyLock::new(|| {
    let set = sched_getaffinity(None).unwrap_or_default();
    (0..CpuSet::MAX_CPU).filter(|&core| set.is_set(core)).collect()
});

/// Starts at the judge's own core, so that judges side by side do not all choose the first.
static NEXT: LazyLock<AtomicUsize> =
    LazyLock::new(|| ALLOWED.iter().position(|&core| core == sched_getcpu()).unwrap_or(0).into());

/// While it lives, this thread and the launchers that it starts stay on one core.
pub struct Seat(());

impl Seat {
    pub fn take() -> Self {
        let turn = NEXT.fetch_add(1, Ordering::Relaxed);
        if let Some(&core) = ALLOWED.get(turn % ALLOWED.len().max(1)) {
            let _ = sched_setaffinity(None, &set_of(&[core]));
        }
        Self(())
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        let _ = sched_setaffinity(None, &set_of(&ALLOWED));
    }
}

pub fn set_of(cores: &[usize]) -> CpuSet {
    let mut set = CpuSet::new();
    cores.iter().for_each(|&core| set.set(core));
    set
}
