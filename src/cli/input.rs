//! A file named on the command line, where `-` is stdin.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::path::Path;

use anyhow::{Context, Result};

use crate::problem::LARGEST_FILE;
use crate::text::{Cleaner, Cleaning};

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_stdin(path) { "stdin".to_owned() } else { path.display().to_string() }
}

pub fn open(path: &Path) -> Result<File> {
    let stdin = || io::stdin().as_fd().try_clone_to_owned().map(File::from);
    let file = if is_stdin(path) { stdin() } else { File::open(path) };
    file.with_context(|| format!("cannot read {}", name(path)))
}

pub fn read(path: &Path, cleaning: Cleaning) -> Result<Vec<u8>> {
    Cleaner::new(open(path)?, cleaning)
        .read_all(LARGEST_FILE)
        .with_context(|| format!("cannot read {}", name(path)))
}
