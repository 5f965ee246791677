//! The processes that descend from a launcher: what they use, and ending them.
//!
//! The launcher is a subreaper, so a process whose parent dies stays its descendant.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::time::Duration;

use rustix::process::{self, Pid, Signal};

use super::machine::kib_field;
use super::outcome::{Ending, MOST_PROCESSES, MOST_THREADS};
use crate::units::Bytes;

#[derive(Default)]
pub struct Tree {
    /// The command's first process, which is also its group.
    leader: Option<Pid>,
    leader_ending: Option<Ending>,
    /// The CPU time that each process had used itself when it was last seen.
    seen_cpu: BTreeMap<i32, Duration>,
    reaped_cpu: Duration,
    sampled_cpu: Duration,
    peak_memory: Bytes,
    overcrowded: bool,
}

impl Tree {
    pub fn led_by(leader: Pid) -> Self {
        Self { leader: Some(leader), ..Self::default() }
    }

    /// Whatever a dead launcher left behind.
    pub fn orphans() -> Self {
        Self::default()
    }

    pub fn leader_ending(&self) -> Option<Ending> {
        self.leader_ending
    }

    pub fn cpu(&self) -> Duration {
        self.reaped_cpu.max(self.sampled_cpu)
    }

    pub fn peak_memory(&self) -> Bytes {
        self.peak_memory
    }

    pub fn is_overcrowded(&self) -> bool {
        self.overcrowded
    }

    /// Collects the processes that have ended, and tells whether any is left.
    pub fn reap(&mut self) -> bool {
        loop {
            let mut status = 0;
            // SAFETY: all zeroes is a valid `rusage`, and both pointers are to live locals.
            let (pid, usage) = unsafe {
                let mut usage: libc::rusage = std::mem::zeroed();
                (libc::wait4(-1, &mut status, libc::WNOHANG | libc::__WALL, &mut usage), usage)
            };
            if pid <= 0 {
                return pid == 0;
            }
            self.reaped_cpu += duration(usage.ru_utime) + duration(usage.ru_stime);
            self.peak_memory = self.peak_memory.max(Bytes::kib(usage.ru_maxrss as u64));
            if Pid::from_raw(pid) != self.leader {
                continue;
            } else if libc::WIFEXITED(status) {
                self.leader_ending = Some(Ending::Exited(libc::WEXITSTATUS(status)));
            } else if libc::WIFSIGNALED(status) {
                let signal = super::outcome::Signal(libc::WTERMSIG(status));
                self.leader_ending = Some(Ending::Signalled(signal));
            }
        }
    }

    /// Measures the processes that are running now.
    pub fn sample(&mut self) {
        let members = descendants(self.candidates(), MOST_PROCESSES + 1);
        let threads: usize = members.iter().map(|member| member.threads).sum();
        self.overcrowded |= members.len() > MOST_PROCESSES || threads > MOST_THREADS;

        // Each sum misses something: the first, processes too brief to be seen; the second,
        // children that nobody waited for.
        self.seen_cpu.extend(members.iter().map(|member| (member.pid, member.own_cpu)));
        let seen = self.seen_cpu.values().sum();
        let waited_for = members.iter().map(|member| member.own_cpu + member.children_cpu);
        self.sampled_cpu =
            self.sampled_cpu.max(seen).max(self.reaped_cpu + waited_for.sum::<Duration>());

        let resident = Bytes(members.iter().map(|member| member.resident.0).sum());
        if resident > self.peak_memory && !self.overcrowded {
            let together = if members.len() == 1 { resident } else { joint_memory(&members) };
            self.peak_memory = self.peak_memory.max(together);
        }
    }

    /// Kills and reaps every process of the tree.
    pub fn end(&mut self) {
        if let Some(group) = self.leader
            && self.reap()
        {
            let _ = process::kill_process_group(group, Signal::KILL);
        }
        while self.reap() {
            std::thread::sleep(Duration::from_micros(500));
            if self.reap() {
                // Without seccomp a process can leave the group, and must be found by its parent.
                let strays = descendants(all_pids(), usize::MAX);
                for pid in strays.iter().filter_map(|stray| Pid::from_raw(stray.pid)) {
                    let _ = process::kill_process(pid, Signal::KILL);
                }
            }
        }
    }

    /// Ids are handed out in a ring, so the tree lies between its leader and the newest process.
    fn candidates(&self) -> Vec<i32> {
        let first = self.leader.map_or(0, Pid::as_raw_pid);
        let newest = load_field(4).and_then(|pid| pid.parse().ok()).unwrap_or(0);
        if newest == first {
            return vec![first];
        }
        let place = |pid: i32| pid.wrapping_sub(first) as u32;
        let mut pids = all_pids();
        pids.retain(|&pid| place(pid) <= place(newest) || self.seen_cpu.contains_key(&pid));
        pids.sort_by_key(|&pid| place(pid));
        pids
    }
}

struct Process {
    pid: i32,
    parent: i32,
    threads: usize,
    own_cpu: Duration,
    children_cpu: Duration,
    reserved: u64,
    resident: Bytes,
}

impl Process {
    fn read(pid: i32) -> Option<Self> {
        let mut line = [0; 1024];
        let length = File::open(format!("/proc/{pid}/stat")).ok()?.read(&mut line).ok()?;
        // The name, in brackets, may hold any byte.
        let after_name = memchr::memrchr(b')', &line[..length])? + 1;
        let fields: Vec<_> = str::from_utf8(&line[after_name..length]).ok()?.split(' ').collect();
        // Numbered as in proc_pid_stat(5).
        let field = |number: usize| fields.get(number - 2)?.parse::<u64>().ok();
        let ticks = |count: u64| {
            Duration::from_secs(count) / rustix::param::clock_ticks_per_second() as u32
        };
        let mut process = Self {
            pid,
            parent: field(4)? as i32,
            threads: field(20)? as usize,
            own_cpu: ticks(field(14)? + field(15)?),
            children_cpu: ticks(field(16)? + field(17)?),
            reserved: field(23)?,
            resident: Bytes(field(24)? * rustix::param::page_size() as u64),
        };
        if process.reserved == 0 && process.threads > 1 {
            process.resident = resident_without_main_thread(pid).unwrap_or_default();
        }
        Some(process)
    }
}

/// Once its first thread has ended, a process shows its memory only through the others.
fn resident_without_main_thread(pid: i32) -> Option<Bytes> {
    let mut threads = fs::read_dir(format!("/proc/{pid}/task")).ok()?.flatten();
    threads.find_map(|thread| {
        let status = fs::read(thread.path().join("status")).ok()?;
        kib_field(&String::from_utf8_lossy(&status), "VmRSS:")
    })
}

/// Those of `pids` that descend from this process. Stops early at `most`.
fn descendants(pids: Vec<i32>, most: usize) -> Vec<Process> {
    let root = process::getpid().as_raw_pid();
    let mut members: Vec<Process> = Vec::new();
    let mut waiting: BTreeMap<i32, Vec<Process>> = BTreeMap::new();
    for process in pids.into_iter().filter_map(Process::read) {
        if process.parent != root && members.iter().all(|member| member.pid != process.parent) {
            waiting.entry(process.parent).or_default().push(process);
            continue;
        }
        let mut joining = vec![process];
        while let Some(member) = joining.pop() {
            joining.extend(waiting.remove(&member.pid).unwrap_or_default());
            members.push(member);
        }
        if members.len() >= most {
            break;
        }
    }
    members
}

/// Counts a page that several processes share only once.
fn joint_memory(members: &[Process]) -> Bytes {
    // Between `vfork` and `exec` a child is a second view of its parent's memory.
    let borrows_memory = |child: &Process| {
        members.iter().any(|parent| {
            parent.pid == child.parent
                && (parent.reserved, parent.resident) == (child.reserved, child.resident)
                && shares_address_space(parent.pid, child.pid)
        })
    };
    let share =
        |member: &Process| match fs::read_to_string(format!("/proc/{}/smaps_rollup", member.pid)) {
            Ok(rollup) => kib_field(&rollup, "Pss:").unwrap_or_default(),
            // It has ended since, or it hides its map.
            Err(_) => Process::read(member.pid).map_or(Bytes(0), |now| now.resident),
        };
    Bytes(
        members.iter().filter(|member| !borrows_memory(member)).map(|member| share(member).0).sum(),
    )
}

/// Where the kernel cannot tell, equal sizes are taken as a yes.
fn shares_address_space(one: i32, other: i32) -> bool {
    const KCMP_VM: i32 = 1;
    // SAFETY: the call takes only numbers.
    unsafe { libc::syscall(libc::SYS_kcmp, one, other, KCMP_VM, 0, 0) <= 0 }
}

fn all_pids() -> Vec<i32> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect()
}

pub fn tasks_on_machine() -> u64 {
    let total = load_field(3).and_then(|tasks| tasks.split_once('/')?.1.parse().ok());
    total.unwrap_or(0)
}

/// How long `pid` has been ready to run but kept waiting for a core.
pub fn time_in_queue(pid: Pid) -> io::Result<Duration> {
    let counters = fs::read_to_string(format!("/proc/{pid}/schedstat"))?;
    let nanos = counters.split(' ').nth(1).and_then(|nanos| nanos.parse().ok());
    Ok(Duration::from_nanos(nanos.unwrap_or(0)))
}

fn load_field(index: usize) -> Option<String> {
    let load = fs::read_to_string("/proc/loadavg").ok()?;
    load.split_whitespace().nth(index).map(str::to_owned)
}

fn duration(time: libc::timeval) -> Duration {
    Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
}
