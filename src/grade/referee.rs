//! Runs one program on one case and decides the verdict.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Seek};
use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Context, Result, bail};

use super::Outcome;
use crate::compare::external::{self, Files, OverLimit};
use crate::compare::{self, Difference};
use crate::files::{cannot_read, pour, shown};
use crate::program::{Builder, Program, execute};
use crate::sandbox::{Ending, Limit, Run, Sandbox, memory_file};
use crate::suite::{Case, Checker, ExternalChecker, Spacing, Suite};
use crate::text::{Cleaner, Cleaning};
use crate::units::{Bytes, Limits};
use crate::verdict::Verdict;

const CHECKER_MEMORY: Bytes = Bytes::mib(2048);
const CHECKER_OUTPUT: Bytes = Bytes::mib(64);
const OUTPUT_BUFFER: usize = 64 << 10;
/// A run beside others may go on to this multiple of its time limit. If it ends by then, the
/// others may have been what slowed it down.
const BORDERLINE: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Company {
    Alone,
    BesideOthers,
}

pub struct Attempt {
    pub outcome: Outcome,
    pub output: File,
    /// A TLE that may not be the solution's fault.
    pub in_doubt: bool,
}

pub struct Referee<'a> {
    suite: &'a Suite,
    checkers: HashMap<PathBuf, Program>,
    checker_over_limit: OnceLock<String>,
}

impl<'a> Referee<'a> {
    /// Compiles the suite's checkers.
    pub fn new(suite: &'a Suite, builder: &Builder) -> Result<Self> {
        let mut checkers = HashMap::new();
        let own = suite.cases.iter().filter_map(|case| case.checker.as_deref());
        for checker in own.chain([&suite.checker]) {
            if let Checker::External(checker) = checker
                && !checkers.contains_key(&checker.program)
            {
                let built =
                    builder.build_tool("checker", &checker.program, &checker.include_folders);
                checkers.insert(checker.program.clone(), built.map_err(|it| suite.retell(it))?);
            }
        }
        Ok(Self { suite, checkers, checker_over_limit: OnceLock::new() })
    }

    /// An error is a fault of the judge or of the suite.
    pub fn attempt(
        &self,
        sandbox: &mut Sandbox,
        program: &Program,
        case: &Case,
        company: Company,
    ) -> Result<Attempt> {
        let limits = program.limits(self.suite.limits.with(case.limits));
        let allowed = match company {
            Company::Alone => limits,
            Company::BesideOthers => Limits { time: limits.time.mul_f64(BORDERLINE), ..limits },
        };
        let mut input = memory_file()?;
        let copied = self.suite.read(&case.input).and_then(|text| pour(text, &mut input));
        copied.with_context(|| cannot_read(&case.input)).map_err(|it| self.suite.retell(it))?;
        let file_io = self.suite.file_io.as_ref();
        let Run { mut ending, usage, stdout: output, stderr } =
            execute(sandbox, &program.command(&limits), &input, file_io, allowed)?;
        let printed = Bytes(output.metadata()?.len());

        // Whatever it did in the extra time, it would have been stopped before that if alone.
        let borderline = usage.cpu > limits.time && ending != Ending::Exceeded(Limit::CpuTime);
        if borderline && !ending.is_over_limit() {
            ending = Ending::Exceeded(Limit::CpuTime);
        }
        let mut outcome = match verdict_of(ending) {
            Some(verdict) => Outcome::unmeasured(verdict, ending.describe(&limits)),
            None => self.assess(sandbox, case, &output)?,
        };
        outcome.cpu_ms = usage.cpu.into();
        outcome.wall_ms = usage.wall.into();
        outcome.memory_kib = usage.memory.as_kib();
        outcome.limits = limits.into();
        match outcome.verdict {
            Verdict::Accepted => outcome.note_near_limit(printed),
            Verdict::RuntimeError => outcome.stderr = stderr.last_lines(),
            _ => {}
        }
        if outcome.verdict.is_failure() && printed.0 == 0 {
            // An exception in a thread leaves the exit code at 0.
            outcome.stderr = stderr.last_lines();
            outcome.message.extend(program.file_hint(file_io).map(|hint| format!("; {hint}")));
        }
        let timed_out = borderline || ending == Ending::Exceeded(Limit::WallTime);
        Ok(Attempt { outcome, output, in_doubt: timed_out && company == Company::BesideOthers })
    }

    /// Whether `output` answers `case`. The scratch folder must be empty.
    pub fn assess(&self, sandbox: &mut Sandbox, case: &Case, output: &File) -> Result<Outcome> {
        self.compare(sandbox, case, output).map_err(|fault| self.suite.retell(fault))
    }

    fn compare(&self, sandbox: &mut Sandbox, case: &Case, mut output: &File) -> Result<Outcome> {
        output.rewind()?;
        let capacity = OUTPUT_BUFFER.min(output.metadata()?.len() as usize + 1);
        let mut output = BufReader::with_capacity(capacity, output);
        let answer = |cleaning: Cleaning| {
            File::open(&case.answer)
                .map(|file| Cleaner::new(file, cleaning.min(self.suite.cleaning)))
        };
        let difference = match self.suite.checker_of(case) {
            Checker::External(checker) => return self.consult(sandbox, checker, case, output),
            Checker::Exact => {
                let mut against = |cleaning| {
                    output.rewind()?;
                    compare::exactly(answer(cleaning)?, &mut output)
                };
                // How the answer was saved must not fail a solution that prints it clean.
                match against(Cleaning::None) {
                    Ok(Some(_)) => against(self.suite.cleaning),
                    settled => settled,
                }
            }
            Checker::Unordered => {
                answer(Cleaning::Encoding).and_then(|answer| compare::in_any_order(answer, output))
            }
            Checker::Tokens(comparison) => {
                // Stripping blanks costs time, so it is left out where they cannot matter.
                let blanks_matter = comparison.spacing > Spacing::Lines;
                answer(if blanks_matter { Cleaning::TrailingBlanks } else { Cleaning::Encoding })
                    .and_then(|answer| compare::by_tokens(answer, output, *comparison))
            }
        };
        Ok(match difference.with_context(|| cannot_read(&case.answer))? {
            None => Outcome { credit: 1.0, ..Outcome::unmeasured(Verdict::Accepted, "") },
            Some(Difference { message, diff }) => {
                Outcome { diff, ..Outcome::unmeasured(Verdict::WrongAnswer, message) }
            }
        })
    }

    fn consult(
        &self,
        sandbox: &mut Sandbox,
        checker: &ExternalChecker,
        case: &Case,
        output: impl BufRead,
    ) -> Result<Outcome> {
        let failed = || format!("the checker {} failed", shown(&checker.program));
        if let Some(cause) = self.checker_over_limit.get() {
            bail!("{}: {cause}", failed());
        }
        let program = self.checkers.get(&checker.program).with_context(failed)?;
        let read = |file| self.suite.read(file).with_context(|| cannot_read(file));
        let files = Files { input: read(&case.input)?, output, answer: read(&case.answer)? };
        let limits = Limits::new(checker.time, CHECKER_MEMORY, CHECKER_OUTPUT);
        let ruling = external::check(sandbox, checker, program.command(&limits), limits, files);
        sandbox.scratch().clear()?;
        let ruling = ruling.inspect_err(|error| {
            if error.is::<OverLimit>() {
                let _ = self.checker_over_limit.set(error.to_string());
            }
        });
        let ruling = ruling.with_context(failed)?;
        let (verdict, message) = match ruling.credit {
            Some(1.0) => (Verdict::Accepted, String::new()),
            None if ruling.message.is_empty() => {
                (Verdict::WrongAnswer, "the checker rejected the output".into())
            }
            None => (Verdict::WrongAnswer, ruling.message),
            Some(credit) => {
                (Verdict::PartialCredit, format!("credit {credit}: {}", ruling.message))
            }
        };
        Ok(Outcome {
            credit: ruling.credit.unwrap_or(0.0),
            ..Outcome::unmeasured(verdict, message.trim_end_matches([':', ' ']))
        })
    }
}

/// `None` if the output decides.
fn verdict_of(ending: Ending) -> Option<Verdict> {
    match ending {
        Ending::SUCCESS => None,
        Ending::Exceeded(Limit::CpuTime | Limit::WallTime) => Some(Verdict::TimeLimit),
        Ending::Exceeded(Limit::Memory) => Some(Verdict::MemoryLimit),
        Ending::Exceeded(Limit::Output | Limit::Scratch) => Some(Verdict::OutputLimit),
        Ending::Exceeded(Limit::Processes) | Ending::Exited(_) | Ending::Signalled(_) => {
            Some(Verdict::RuntimeError)
        }
    }
}
