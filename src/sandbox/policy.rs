//! What commands are kept from, and how much of that this kernel can enforce.

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::access::{self, Access, Needs};
use super::{Environment, syscalls};

/// Variables that say where toolchains are and how they behave. No other is passed on.
const TOOLCHAIN_VARIABLES: &str = "PATH HOME LD_LIBRARY_PATH LIBRARY_PATH CPATH C_INCLUDE_PATH \
    CPLUS_INCLUDE_PATH ASAN_OPTIONS LSAN_OPTIONS MSAN_OPTIONS TSAN_OPTIONS UBSAN_OPTIONS \
    RUSTUP_HOME RUSTUP_TOOLCHAIN PYENV_ROOT PYENV_VERSION PYTHONHOME PYTHONPATH VIRTUAL_ENV \
    JAVA_HOME GOROOT NODE_PATH";

/// The first version of Landlock that keeps signals inside the sandbox.
const LANDLOCK_WITH_SIGNALS: u32 = 6;
/// The first that covers truncating a file.
const LANDLOCK_WITH_TRUNCATE: u32 = 3;

pub struct Policy {
    containment: Option<Containment>,
    /// Real paths of each file that no command may read, and of folders that hold only such.
    secrets: BTreeSet<PathBuf>,
    also_readable: Vec<PathBuf>,
    environment: Environment,
}

/// Whose code a sandbox runs.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Role {
    /// A toolchain's, which may mark what it builds as executable.
    Compiler,
    Solution,
}

/// The facilities that the kernel turned out to have.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Containment {
    pub landlock_version: Option<u32>,
    pub seccomp: bool,
}

impl Containment {
    pub fn landlock_covers_signals(self) -> bool {
        self.landlock_version >= Some(LANDLOCK_WITH_SIGNALS)
    }

    pub fn landlock_covers_truncate(self) -> bool {
        self.landlock_version >= Some(LANDLOCK_WITH_TRUNCATE)
    }
}

/// A promise that is not enforced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Gap {
    Files,
    Network,
    Signals,
    Environment,
}

impl Gap {
    /// What a solution can then do.
    pub fn consequence(self) -> &'static str {
        match self {
            Self::Files => "read the answers and write outside its folder",
            Self::Network => "use the network",
            Self::Signals => "signal other programs",
            Self::Environment => "read the judge's environment",
        }
    }
}

impl Policy {
    /// Limits and clean-up only.
    pub fn open() -> Self {
        Self {
            containment: None,
            secrets: BTreeSet::new(),
            also_readable: Vec::new(),
            environment: env::vars_os().collect(),
        }
    }

    pub fn contained(secrets: &[PathBuf], also_readable: &[PathBuf], variables: &[String]) -> Self {
        let names = TOOLCHAIN_VARIABLES.split(' ').chain(variables.iter().map(String::as_str));
        let passed = names.filter_map(|name| Some((name.into(), env::var_os(name)?)));
        // Standing for all scratch folders, which are hidden files of the temporary folder.
        let scratch = env::temp_dir().canonicalize().map(|folder| folder.join(".judge"));
        Self {
            containment: Some(Containment {
                landlock_version: access::landlock_version(),
                seccomp: syscalls::is_available(),
            }),
            secrets: secrets.iter().cloned().chain(scratch).collect(),
            also_readable: also_readable.to_vec(),
            environment: passed.chain([("LANG".into(), "C.UTF-8".into())]).collect(),
        }
    }

    pub fn is_contained(&self) -> bool {
        self.containment.is_some()
    }

    pub fn gaps(&self) -> Vec<Gap> {
        let Some(containment) = self.containment else {
            return vec![Gap::Files, Gap::Network, Gap::Signals, Gap::Environment];
        };
        let landlock = containment.landlock_version.is_some();
        let enforced = [
            (Gap::Files, landlock),
            (Gap::Network, containment.seccomp),
            (Gap::Signals, containment.seccomp || containment.landlock_covers_signals()),
            // Only Landlock closes /proc/PID/environ.
            (Gap::Environment, landlock),
        ];
        enforced.into_iter().filter_map(|(gap, enforced)| (!enforced).then_some(gap)).collect()
    }

    /// The facilities whose absence explains [`Self::gaps`].
    pub fn missing_facilities(&self) -> Vec<&'static str> {
        let present = self.containment.into_iter().flat_map(|found| {
            [("Landlock", found.landlock_version.is_some()), ("seccomp", found.seccomp)]
        });
        present.filter_map(|(name, present)| (!present).then_some(name)).collect()
    }

    /// Whether this very file is a secret, and not only lies in a folder of them.
    pub fn hides(&self, file: &Path) -> bool {
        file.canonicalize().is_ok_and(|real| self.secrets.contains(&real))
    }

    /// What a command needs, plus the system's files, less the secrets.
    pub fn permit(&self, mut needs: Needs) -> Arc<Access> {
        if !self.restricts_files() {
            return Arc::default();
        }
        needs.named.retain(|file| !self.hides(file));
        needs.trees.extend_from_slice(&self.also_readable);
        Arc::new(Access::resolve(needs, &self.secrets))
    }

    pub(super) fn restricts_files(&self) -> bool {
        self.containment.is_some_and(|found| found.landlock_version.is_some())
    }

    pub(super) fn containment(&self) -> Option<Containment> {
        self.containment
    }

    pub fn environment(&self) -> &Environment {
        &self.environment
    }
}
