//! `judge solve`.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::input;
use super::output::print;
use crate::grade::Status;
use crate::pvz::{self, Garden};
use crate::text::{Cleaner, Cleaning};

/// Solve one Plants vs. Zombies garden
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge solve cases/small/sample/input.txt --plan
  judge gen dense | judge solve")]
pub struct Args {
    /// The garden, or - for stdin
    #[arg(default_value = "-")]
    file: PathBuf,
    /// After the answer, print an order of eating that earns it: a row and a column on each line
    #[arg(long)]
    plan: bool,
    /// After the answer, print its proof, once the verifier has accepted it
    #[arg(long, conflicts_with = "plan")]
    certificate: bool,
}

impl Args {
    /// `judge solve` and `judge solve FILE`, which take less time than building the full parser.
    pub fn without_options(words: &[OsString]) -> Option<Self> {
        let file = match words {
            [_, command] if command == "solve" => "-".into(),
            [_, command, file]
                if command == "solve" && !file.as_encoded_bytes().starts_with(b"-") =>
            {
                file.into()
            }
            _ => return None,
        };
        Some(Self { file, plan: false, certificate: false })
    }
}

pub fn run(args: &Args) -> Result<Status> {
    let name = || input::name(&args.file);
    if args.certificate {
        let garden =
            Garden::parse(&input::read(&args.file, Cleaning::Encoding)?).with_context(name)?;
        let certificate = pvz::certify(&garden);
        let total = pvz::verify(&garden, &certificate).context("the proof does not hold")?;
        print(|out| write!(out, "{total}\n{certificate}"))?;
    } else {
        let solution =
            pvz::solve(decoded(input::open(&args.file)?).with_context(name)?).with_context(name)?;
        let plan = if args.plan { solution.plan() } else { Vec::new() };
        print(|out| {
            writeln!(out, "{}", solution.total())?;
            plan.iter().try_for_each(|cell| writeln!(out, "{} {}", cell.row, cell.column))
        })?;
    }
    Ok(Status::Passed)
}

/// The solver copes with any line ends, so plain ASCII is spared a pass through the cleaner.
fn decoded(mut file: File) -> io::Result<Box<dyn Read>> {
    let mut start = Vec::new();
    file.by_ref().take(2).read_to_end(&mut start)?;
    let is_plain = start.iter().all(|byte| (1..0x80).contains(byte));
    let whole = io::Cursor::new(start).chain(file);
    Ok(if is_plain { Box::new(whole) } else { Box::new(Cleaner::new(whole, Cleaning::Encoding)) })
}
