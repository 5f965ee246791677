//! Runs a program on one input, through its streams or through files.

use std::fs::File;
use std::io::{BufReader, Seek};

use anyhow::{Context, Result};

use crate::sandbox::{Command, Ending, Limit, Run, Sandbox, memory_file};
use crate::suite::FileIo;
use crate::units::{Bytes, Limits};

/// The result's `stdout` is the output that counts, and the scratch folder is left empty.
pub fn execute(
    sandbox: &mut Sandbox,
    command: &Command,
    mut input: &File,
    file_io: Option<&FileIo>,
    limits: Limits,
) -> Result<Run> {
    if let Some(files) = file_io {
        input.rewind()?;
        let supplied = sandbox.scratch().supply(&files.input, BufReader::new(input));
        supplied.context("cannot write to the scratch folder")?;
    }
    let uses_streams = file_io.is_none_or(|files| files.or_streams);
    let mut run = sandbox.run(command, uses_streams.then_some(input), limits)?;
    if let Some(files) = file_io {
        if !run.ending.is_over_limit() {
            sandbox.scratch().check_space()?;
        }
        // Where both are allowed, what is written to the file counts and stdout is only debugging.
        match sandbox.scratch().collect(&files.output)? {
            Some(file) if file.metadata()?.len() > 0 => run.stdout = file,
            _ if uses_streams => {}
            _ => run.stdout = memory_file()?,
        }
        let written = Bytes(run.stdout.metadata()?.len());
        if written > limits.output && run.ending != Ending::Exceeded(Limit::Memory) {
            run.ending = Ending::Exceeded(Limit::Output);
        }
    }
    if sandbox.scratch().clear()?.exceeds(&limits) && !run.ending.is_over_limit() {
        run.ending = Ending::Exceeded(Limit::Scratch);
    }
    Ok(run)
}
