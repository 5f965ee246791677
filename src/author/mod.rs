//! Making and keeping a suite: starting one, adding cases, auditing it and hunting for failures.

pub mod add;
pub mod check;
pub mod init;
pub mod stress;
mod trial;

use std::path::Path;

use anyhow::{Context, Result};

use crate::digest::Digest;
use crate::files::shown;
use crate::problem::{LARGEST_FILE, Problem};
use crate::suite::Suite;

/// An input or an answer of `suite`, as clean text.
pub fn read(suite: &Suite, file: &Path) -> Result<Vec<u8>> {
    let text = suite.read(file).and_then(|text| text.read_all(LARGEST_FILE));
    text.with_context(|| format!("cannot read {}", shown(file)))
}

/// Equal for inputs that are duplicates.
fn identity(problem: &dyn Problem, input: Vec<u8>) -> u128 {
    Digest::of(problem.canonical(input))
}
