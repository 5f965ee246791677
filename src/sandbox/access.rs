//! Which files a command may touch, as a Landlock ruleset.
//!
//! Landlock can only allow. A folder that holds a secret is therefore allowed entry by entry.

use std::collections::BTreeSet;
use std::fs;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use landlock::{
    ABI, Access as _, AccessFs, BitFlags, Ruleset, RulesetAttr, RulesetCreatedAttr, Scope,
    make_bitflags, path_beneath_rules,
};

const SYSTEM_TREES: &str = "/usr /bin /sbin /lib /lib32 /lib64 /etc /opt /nix/store /gnu/store \
    /snap /proc /sys /dev/random /dev/urandom";
const SINKS: [&str; 2] = ["/dev/null", "/dev/zero"];

/// The newest version that the ruleset has been run on. Older kernels enforce the part they know.
const TESTED_ABI: ABI = ABI::V6;
const READ: BitFlags<AccessFs> = make_bitflags!(AccessFs::{Execute | ReadFile | ReadDir});

/// What a command asks for, beyond the system's files and its scratch folder.
#[derive(Clone, Default)]
pub struct Needs {
    /// Files that the user named. They are readable even in a folder of secrets.
    pub named: Vec<PathBuf>,
    /// Files and folders to read, less the secrets in them.
    pub trees: Vec<PathBuf>,
    /// Like `trees`, and also less their hidden entries, such as `.git` and `.ssh`.
    pub user_folders: Vec<PathBuf>,
    /// Folders in which only names may be read.
    pub listable: Vec<PathBuf>,
    pub writable: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Access {
    readable: BTreeSet<PathBuf>,
    listable: Vec<PathBuf>,
    writable: Vec<PathBuf>,
}

impl Access {
    pub(super) fn resolve(needs: Needs, secrets: &BTreeSet<PathBuf>) -> Self {
        let real =
            |paths: Vec<PathBuf>| paths.into_iter().filter_map(|path| path.canonicalize().ok());
        let mut access = Self {
            readable: needs.named.into_iter().collect(),
            listable: needs.listable,
            writable: needs.writable,
        };
        let system = SYSTEM_TREES.split(' ').map(PathBuf::from).collect();
        for tree in real(system).chain(real(needs.trees)) {
            access.allow_tree(tree, secrets);
        }
        for folder in real(needs.user_folders) {
            access.allow_visible_entries(&folder, secrets);
            access.listable.push(folder);
        }
        access
    }

    fn allow_tree(&mut self, tree: PathBuf, secrets: &BTreeSet<PathBuf>) {
        if is_secret(secrets, &tree) || tree.ancestors().any(|above| self.readable.contains(above))
        {
            return;
        }
        // Paths sort by component, so whatever lies below `tree` comes right after it.
        let next_secret = secrets.range(tree.clone()..).next();
        if next_secret.is_some_and(|secret| secret.starts_with(&tree)) {
            self.allow_visible_entries(&tree, secrets);
            if !self.listable.iter().any(|above| tree.starts_with(above)) {
                self.listable.push(tree);
            }
        } else {
            self.readable.insert(tree);
        }
    }

    fn allow_visible_entries(&mut self, folder: &Path, secrets: &BTreeSet<PathBuf>) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            // A link needs no rule: what counts is whether its target has one.
            let plain = entry.file_type().is_ok_and(|kind| kind.is_file() || kind.is_dir());
            if plain && !hidden {
                self.allow_tree(entry.path(), secrets);
            }
        }
    }

    pub(super) fn ruleset(&self, scratch: &Path) -> Result<OwnedFd> {
        let everything = AccessFs::from_all(TESTED_ABI);
        let ordinary_files = everything & !make_bitflags!(AccessFs::{MakeChar | MakeBlock});
        let writable = self.writable.iter().map(PathBuf::as_path).chain([scratch]);
        let ruleset = Ruleset::default()
            .handle_access(everything)?
            .scope(Scope::from_all(TESTED_ABI))?
            .create()?
            .add_rules(path_beneath_rules(&self.readable, READ))?
            .add_rules(path_beneath_rules(&self.listable, AccessFs::ReadDir))?
            .add_rules(path_beneath_rules(SINKS, ordinary_files))?
            .add_rules(path_beneath_rules(writable, ordinary_files))?;
        Option::from(ruleset).context("the kernel refused the Landlock ruleset")
    }
}

fn is_secret(secrets: &BTreeSet<PathBuf>, real_path: &Path) -> bool {
    real_path.ancestors().any(|above| secrets.contains(above))
}

pub fn landlock_version() -> Option<u32> {
    const ASK_VERSION: u32 = 1;
    // SAFETY: with this flag the call takes no attributes and touches no memory.
    let version =
        unsafe { libc::syscall(libc::SYS_landlock_create_ruleset, 0usize, 0usize, ASK_VERSION) };
    u32::try_from(version).ok()
}
