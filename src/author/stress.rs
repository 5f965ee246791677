//! Runs a solution on generated inputs until one fails, and makes that one small.

use std::io::{Read, Seek};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::trial::Trial;
use crate::grade::Outcome;
use crate::problem::{Problem, Step};
use crate::program::{Builder, Program};
use crate::suite::{Bounds, Suite};
use crate::units::{LimitOverrides, TimeLimit};
use crate::verdict::Verdict;

/// Of what a solution printed, this much is kept.
const LONGEST_OUTPUT: u64 = 1 << 20;
/// Where inputs cannot be shrunk, this many more are made in the hope of a smaller one.
const FURTHER_ROUNDS: u64 = 200;
/// What the time limits of the runs that time out may add up to. Counting these and not the clock
/// lets a seed give the same result on any machine.
const SHRINKING_PATIENCE: Duration = Duration::from_secs(16);
const SHORT_TIME_LIMIT: Duration = Duration::from_millis(200);

pub struct Options<'a> {
    pub seed: u64,
    pub budget: Duration,
    /// Of the subtasks to make inputs for, smallest first.
    pub bounds: Vec<&'a Bounds>,
}

pub enum Stage {
    Searching { passed: u64 },
    Shrinking { bytes: usize },
}

pub struct Hunt {
    /// The inputs passed before the first failure.
    pub passed: u64,
    pub failure: Option<Failure>,
}

pub struct Failure {
    pub input: Vec<u8>,
    pub expected: Vec<u8>,
    pub output: Vec<u8>,
    pub outcome: Outcome,
}

pub fn stress<'a>(
    suite: &'a Suite,
    builder: &Builder<'a>,
    problem: &mut dyn Problem,
    program: &Program,
    options: &Options,
    listener: &dyn Fn(Stage),
) -> Result<Hunt> {
    let mut hunter = Hunter {
        trial: Trial::new(suite, builder)?,
        program,
        listener,
        bounds: &options.bounds,
        time_limit: suite.limits.time,
    };
    let deadline = Instant::now() + options.budget;
    let mut passed = 0;
    let first = loop {
        let input = problem.stress_input(passed, options.seed, &options.bounds)?;
        if let Some(failure) = hunter.try_input(&input, &problem.answer(&input)?, None)? {
            break failure;
        }
        passed += 1;
        listener(Stage::Searching { passed });
        if Instant::now() >= deadline {
            return Ok(Hunt { passed, failure: None });
        }
    };
    listener(Stage::Shrinking { bytes: first.input.len() });
    let mut smallest = first;
    if problem.can_shrink() {
        smallest = hunter.shrink(problem, smallest)?;
    } else {
        for round in
            (passed + 1..=passed + FURTHER_ROUNDS).take_while(|_| Instant::now() < deadline)
        {
            let input = problem.stress_input(round, options.seed, &options.bounds)?;
            if input.len() < smallest.input.len() {
                smallest =
                    hunter.try_input(&input, &problem.answer(&input)?, None)?.unwrap_or(smallest);
            }
        }
    }
    Ok(Hunt { passed, failure: Some(smallest) })
}

struct Hunter<'a, 'b> {
    trial: Trial<'a>,
    program: &'b Program,
    listener: &'b dyn Fn(Stage),
    bounds: &'b [&'b Bounds],
    time_limit: Duration,
}

impl Hunter<'_, '_> {
    fn try_input(
        &mut self,
        input: &[u8],
        answer: &[u8],
        time: Option<Duration>,
    ) -> Result<Option<Failure>> {
        let limits = LimitOverrides { time: time.map(TimeLimit), ..LimitOverrides::default() };
        let mut attempt = self.trial.attempt(self.program, input, answer, limits)?;
        if !attempt.outcome.verdict.is_failure() {
            return Ok(None);
        }
        let mut output = Vec::new();
        attempt.output.rewind()?;
        attempt.output.take(LONGEST_OUTPUT).read_to_end(&mut output)?;
        Ok(Some(Failure {
            input: input.into(),
            expected: answer.into(),
            output,
            outcome: attempt.outcome,
        }))
    }

    fn shrink(&mut self, problem: &dyn Problem, failure: Failure) -> Result<Failure> {
        // An endless loop shows just as well under a short limit, which saves most of the waiting.
        if failure.outcome.verdict == Verdict::TimeLimit
            && self.time_limit > SHORT_TIME_LIMIT
            && let Some(small) = self.shrink_under(problem, &failure, SHORT_TIME_LIMIT)?
            && let Some(confirmed) = self.try_input(&small.input, &small.expected, None)?
            && confirmed.outcome.verdict == Verdict::TimeLimit
        {
            return Ok(confirmed);
        }
        Ok(self.shrink_under(problem, &failure, self.time_limit)?.unwrap_or(failure))
    }

    /// The smallest input found with the same verdict, if any is smaller.
    fn shrink_under(
        &mut self,
        problem: &dyn Problem,
        failure: &Failure,
        time: Duration,
    ) -> Result<Option<Failure>> {
        let mut smallest = None;
        let mut waited = Duration::ZERO;
        problem.shrink(&failure.input, self.bounds, &mut |input, answer| {
            if waited >= SHRINKING_PATIENCE {
                return Ok(Step::Stop);
            }
            let Some(found) = self.try_input(input, answer, Some(time))? else {
                return Ok(Step::Passes);
            };
            if found.outcome.verdict == Verdict::TimeLimit {
                waited += time;
            }
            if found.outcome.verdict != failure.outcome.verdict {
                return Ok(Step::Passes);
            }
            (self.listener)(Stage::Shrinking { bytes: input.len() });
            smallest = Some(found);
            Ok(Step::Fails)
        })?;
        Ok(smallest)
    }
}
