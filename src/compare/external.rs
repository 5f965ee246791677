//! The protocols of checker programs: what they are handed, and what their reply means.

use std::io::{BufRead, Read};

use anyhow::{Context, Result, bail, ensure};

use crate::sandbox::{Command, Ending, Run, Sandbox};
use crate::suite::{ExternalChecker, Protocol};
use crate::text::{escape, shorten};
use crate::units::Limits;

const INPUT: &str = "input";
const OUTPUT: &str = "output";
const ANSWER: &str = "answer";
const FEEDBACK: &str = "feedback/";
const LONGEST_REPLY: u64 = 4096;
const LONGEST_MESSAGE: usize = 300;

pub struct Ruling {
    /// From 0 to 1.
    pub credit: f64,
    pub message: String,
}

pub struct Files<I, O, A> {
    pub input: I,
    pub output: O,
    pub answer: A,
}

/// The checker passed a limit, so asking it again would most likely only waste time.
#[derive(Debug, thiserror::Error)]
#[error("it {0}")]
pub struct OverLimit(String);

/// An error means that the checker failed, not the solution. The scratch folder must be empty.
pub fn check(
    sandbox: &mut Sandbox,
    checker: &ExternalChecker,
    mut command: Command,
    limits: Limits,
    files: Files<impl BufRead, impl BufRead, impl BufRead>,
) -> Result<Ruling> {
    let scratch = sandbox.scratch();
    scratch.supply(INPUT, files.input)?;
    scratch.supply(ANSWER, files.answer)?;
    let output = scratch.supply(OUTPUT, files.output)?;
    let (arguments, stdin) = match checker.protocol {
        Protocol::Testlib => ([INPUT, OUTPUT, ANSWER], None),
        Protocol::Cms => ([INPUT, ANSWER, OUTPUT], None),
        Protocol::Kattis => {
            std::fs::create_dir(scratch.path().join(FEEDBACK))?;
            ([INPUT, ANSWER, FEEDBACK], Some(&output))
        }
    };
    command.words.extend(arguments.map(Into::into));
    command.words.extend(checker.arguments.iter().map(Into::into));

    let run = sandbox.run(&command, stdin, limits)?;
    let code = match run.ending {
        Ending::Exited(code) => code,
        Ending::Signalled(_) => bail!("it {}", run.ending.describe(&limits)),
        Ending::Exceeded(_) => bail!(OverLimit(run.ending.describe(&limits))),
    };
    let said = one_line(&run.stderr.start);
    let ruling = match checker.protocol {
        Protocol::Testlib => {
            testlib_credit(&said, code).map(|credit| Ruling { credit, message: said.clone() })
        }
        Protocol::Cms => {
            cms_credit(run, code).map(|credit| Ruling { credit, message: said.clone() })
        }
        Protocol::Kattis => kattis_ruling(sandbox, code),
    };
    ruling.map_err(|error| {
        if said.is_empty() { error } else { anyhow::anyhow!("{error}; it said: {said}") }
    })
}

/// The words come first, as the exit codes differ between builds of testlib.
fn testlib_credit(said: &str, code: i32) -> Result<f64> {
    const REJECTIONS: [&str; 3] = ["wrong answer", "wrong output format", "unexpected eof"];
    let number_after =
        |words: &str| said.strip_prefix(words)?.split([' ', ')']).next()?.parse::<f64>().ok();
    if said.starts_with("FAIL") {
        bail!("it reported a fault of its own or of the answer")
    } else if REJECTIONS.iter().any(|words| said.starts_with(words)) {
        Ok(0.0)
    } else if said.starts_with("points") {
        fraction(number_after("points "))
    } else if said.starts_with("partially correct") {
        fraction(number_after("partially correct (").map(|percent| percent / 100.0))
    } else if code == 0 && (said == "ok" || said.starts_with("ok ")) {
        Ok(1.0)
    } else {
        bail!("it ended with exit code {code} and no testlib verdict at the start of stderr")
    }
}

fn cms_credit(run: Run, code: i32) -> Result<f64> {
    ensure!(code == 0, "it ended with exit code {code}");
    fraction(read_reply(run.stdout)?.split(' ').next().and_then(|word| word.parse().ok()))
}

fn kattis_ruling(sandbox: &mut Sandbox, code: i32) -> Result<Ruling> {
    const ACCEPTED: i32 = 42;
    const REJECTED: i32 = 43;
    let mut feedback = |name: &str| {
        let file = sandbox.scratch().collect(&format!("{FEEDBACK}{name}"))?;
        file.map(read_reply).transpose()
    };
    let credit = match code {
        ACCEPTED => match feedback("score_multiplier.txt")?.or(feedback("score.txt")?) {
            Some(score) => fraction(score.parse().ok())?,
            None => 1.0,
        },
        REJECTED => 0.0,
        _ => {
            bail!("it ended with exit code {code}, where {ACCEPTED} accepts and {REJECTED} rejects")
        }
    };
    Ok(Ruling { credit, message: feedback("judgemessage.txt")?.unwrap_or_default() })
}

fn fraction(score: Option<f64>) -> Result<f64> {
    let score = score.context("its score is not a number")?;
    ensure!((0.0..=1.0).contains(&score), "its score is {score} of the whole, not between 0 and 1");
    Ok(score)
}

fn read_reply(file: impl Read) -> Result<String> {
    let mut reply = Vec::new();
    file.take(LONGEST_REPLY).read_to_end(&mut reply)?;
    Ok(one_line(&reply))
}

fn one_line(text: &[u8]) -> String {
    let words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    shorten(&escape(words.collect::<Vec<_>>().join(&b' ')), LONGEST_MESSAGE)
}
