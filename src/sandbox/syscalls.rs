//! The seccomp filters: what Landlock does not cover.
//!
//! A launcher installs them on itself once, and its commands inherit them at no cost.

use std::collections::BTreeMap;
use std::io;

use anyhow::Result;
use libc::c_long;
use seccompiler::SeccompCmpOp::{Eq, MaskedEq, Ne};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule, sock_filter,
};

use super::policy::{Containment, Role};

const NETWORK: &[c_long] = &[
    libc::SYS_socket,
    libc::SYS_connect,
    libc::SYS_bind,
    // It can make any of the other calls without passing the filter.
    libc::SYS_io_uring_setup,
];

/// Memory that no process is charged for, and objects that outlive their maker.
const UNACCOUNTED: &[c_long] = &[
    libc::SYS_memfd_create,
    libc::SYS_shmget,
    libc::SYS_shmat,
    libc::SYS_shmctl,
    libc::SYS_msgget,
    libc::SYS_msgsnd,
    libc::SYS_msgrcv,
    libc::SYS_msgctl,
    libc::SYS_semget,
    libc::SYS_semctl,
    libc::SYS_mq_open,
    libc::SYS_mq_unlink,
];

const WAYS_OUT: &[c_long] = &[
    libc::SYS_add_key,
    libc::SYS_request_key,
    libc::SYS_keyctl,
    libc::SYS_open_by_handle_at,
    libc::SYS_unshare,
    libc::SYS_setns,
    libc::SYS_bpf,
    libc::SYS_perf_event_open,
    libc::SYS_ioprio_set,
];

/// Landlock guards a file's contents, not its mode, owner, times or attributes.
const METADATA: &[c_long] = &[
    libc::SYS_fchmod,
    libc::SYS_fchmodat,
    libc::SYS_fchown,
    libc::SYS_fchownat,
    libc::SYS_utimensat,
    libc::SYS_setxattr,
    libc::SYS_lsetxattr,
    libc::SYS_fsetxattr,
    libc::SYS_removexattr,
    libc::SYS_lremovexattr,
    libc::SYS_fremovexattr,
    // Newer than the libc crate's tables, and the same on every architecture.
    452, // fchmodat2
    463, // setxattrat
    466, // removexattrat
    469, // file_setattr
];

#[cfg(target_arch = "x86_64")]
const OLD_METADATA: &[c_long] = &[
    libc::SYS_chmod,
    libc::SYS_chown,
    libc::SYS_lchown,
    libc::SYS_utime,
    libc::SYS_utimes,
    libc::SYS_futimesat,
];
#[cfg(not(target_arch = "x86_64"))]
const OLD_METADATA: &[c_long] = &[];

/// Calls that take a process id first, where 0 is the caller.
const SCHEDULING: &[c_long] = &[
    libc::SYS_sched_setaffinity,
    libc::SYS_sched_setscheduler,
    libc::SYS_sched_setparam,
    libc::SYS_sched_setattr,
];

const SIGNALLING: &[c_long] =
    &[libc::SYS_tkill, libc::SYS_tgkill, libc::SYS_rt_sigqueueinfo, libc::SYS_rt_tgsigqueueinfo];

pub fn is_available() -> bool {
    // SAFETY: the kernel checks the pointer, and a null one can install nothing.
    unsafe { libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, 0usize, 0usize) };
    io::Error::last_os_error().raw_os_error() == Some(libc::EFAULT)
}

/// The calls that fail with "operation not permitted".
pub fn refusals(containment: Containment, role: Role) -> Result<BpfProgram> {
    let mut rules = Rules::default();
    rules.always(&[NETWORK, UNACCOUNTED, WAYS_OUT].concat());
    if role == Role::Solution {
        rules.always(&[METADATA, OLD_METADATA].concat());
    }
    // A datagram socket can send to any address without connecting. Mask 0xe spares the stream
    // (1) and sequenced (5) kinds, and catches datagram (2) and its alias, raw (3).
    rules.when(libc::SYS_socketpair, &[(1, MaskedEq(0xe), libc::SOCK_DGRAM)])?;
    // With a mode, it takes disk space past the limit on file size.
    rules.when(libc::SYS_fallocate, &[(1, Ne, 0)])?;
    rules.when(libc::SYS_setpriority, &[(0, Ne, 0)])?;
    rules.when(libc::SYS_setpriority, &[(1, Ne, 0)])?;
    for &call in SCHEDULING.iter().chain(&[libc::SYS_prlimit64]) {
        rules.when(call, &[(0, Ne, 0)])?;
    }
    if containment.landlock_version.is_none() {
        // Landlock keeps these inside the sandbox, where the leak sanitizer needs them.
        rules.always(&[libc::SYS_ptrace, libc::SYS_process_vm_readv, libc::SYS_process_vm_writev]);
    } else if !containment.landlock_covers_truncate() {
        let read_only_truncate = MaskedEq((libc::O_ACCMODE | libc::O_TRUNC) as u64);
        rules.always(&[libc::SYS_truncate, libc::SYS_openat2]);
        #[cfg(target_arch = "x86_64")]
        rules.when(libc::SYS_open, &[(1, read_only_truncate.clone(), libc::O_TRUNC)])?;
        rules.when(libc::SYS_openat, &[(2, read_only_truncate, libc::O_TRUNC)])?;
    }
    Ok([refuse_x32().to_vec(), rules.answer(libc::EPERM)?].concat())
}

/// Leaving the process group reports success and does nothing, so one signal ends the whole tree.
/// The launcher forms each group by passing `password` as a spare argument.
pub fn group_lock(password: i32) -> Result<BpfProgram> {
    let mut rules = Rules::default();
    rules.always(&[libc::SYS_setsid]);
    rules.when(libc::SYS_setpgid, &[(2, Ne, password)])?;
    rules.answer(0)
}

/// For kernels whose Landlock does not cover signals: a command may signal only itself and its
/// group. The filter names a process id, so each command installs its own copy.
#[derive(Clone)]
pub struct SignalFilter {
    program: BpfProgram,
}

impl SignalFilter {
    /// Stands for the process id until it is known. No real id is this large.
    const PLACEHOLDER: i32 = 0x5eed_1d00;

    pub fn new() -> Result<Self> {
        const F_SETOWN_EX: i32 = 15;
        const FIOSETOWN: i32 = 0x8901;
        const SIOCSPGRP: i32 = 0x8902;
        let own = Self::PLACEHOLDER;
        let mut rules = Rules::default();
        rules.always(&[libc::SYS_pidfd_send_signal]);
        rules.when(libc::SYS_kill, &[(0, Ne, 0), (0, Ne, own), (0, Ne, -own)])?;
        for &call in SIGNALLING {
            rules.when(call, &[(0, Ne, own)])?;
        }
        // Each has the kernel send SIGIO to a process of the caller's choice.
        rules.when(libc::SYS_fcntl, &[(1, Eq, libc::F_SETOWN)])?;
        rules.when(libc::SYS_fcntl, &[(1, Eq, F_SETOWN_EX)])?;
        rules.when(libc::SYS_ioctl, &[(1, Eq, FIOSETOWN)])?;
        rules.when(libc::SYS_ioctl, &[(1, Eq, SIOCSPGRP)])?;
        Ok(Self { program: rules.answer(libc::EPERM)? })
    }

    /// Allocates nothing, so it may run between `clone` and `exec`.
    pub fn install_for(&mut self, pid: i32) -> io::Result<()> {
        for instruction in &mut self.program {
            for sign in [1, -1] {
                if instruction.k == (sign * Self::PLACEHOLDER) as u32 {
                    instruction.k = (sign * pid) as u32;
                }
            }
        }
        install(&self.program)
    }
}

pub fn install(program: &[sock_filter]) -> io::Result<()> {
    let program =
        libc::sock_fprog { len: program.len() as u16, filter: program.as_ptr().cast_mut().cast() };
    // Without this flag, older kernels slow the program down to harden it.
    let flags = libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    // SAFETY: both crates lay out an instruction as the kernel does, and the kernel copies them.
    match unsafe {
        libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &program)
    } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// x86-64 offers its calls a second time under numbers with bit 30 set, which no rule names.
fn refuse_x32() -> [sock_filter; 3] {
    let instruction = |code: u32, k, jf| sock_filter { code: code as u16, jt: 0, jf, k };
    [
        instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
        instruction(libc::BPF_JMP | libc::BPF_JGE | libc::BPF_K, 1 << 30, 1),
        instruction(libc::BPF_RET | libc::BPF_K, libc::SECCOMP_RET_ERRNO | libc::ENOSYS as u32, 0),
    ]
}

#[derive(Default)]
struct Rules(BTreeMap<c_long, Vec<SeccompRule>>);

impl Rules {
    fn always(&mut self, calls: &[c_long]) {
        self.0.extend(calls.iter().map(|&call| (call, Vec::new())));
    }

    /// Matches `call` when every (argument, comparison, value) holds.
    fn when(&mut self, call: c_long, conditions: &[(u8, SeccompCmpOp, i32)]) -> Result<()> {
        let conditions = conditions.iter().cloned().map(|(argument, comparison, value)| {
            let value = u64::from(value as u32);
            SeccompCondition::new(argument, SeccompCmpArgLen::Dword, comparison, value)
        });
        let rule = SeccompRule::new(conditions.collect::<Result<_, _>>()?)?;
        self.0.entry(call).or_default().push(rule);
        Ok(())
    }

    /// A filter under which the matching calls return `errno` instead of running.
    fn answer(self, errno: i32) -> Result<BpfProgram> {
        let architecture = std::env::consts::ARCH.try_into()?;
        let matched = SeccompAction::Errno(errno as u32);
        Ok(SeccompFilter::new(self.0, SeccompAction::Allow, matched, architecture)?.try_into()?)
    }
}
