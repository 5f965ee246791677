//! `judge solve`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::input;
use super::output::print;
use crate::grade::Status;
use crate::pvz::{self, Garden};
use crate::text::Cleaning;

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
            pvz::solve(input::open(&args.file, Cleaning::Encoding)?).with_context(name)?;
        let plan = if args.plan { solution.plan() } else { Vec::new() };
        print(|out| {
            writeln!(out, "{}", solution.total())?;
            plan.iter().try_for_each(|cell| writeln!(out, "{} {}", cell.row, cell.column))
        })?;
    }
    Ok(Status::Passed)
}
