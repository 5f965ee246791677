//! The protocols of checker programs: what they are handed, and what their reply means.

use std::io::{BufRead, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::sandbox::{Command, Ending, Sandbox, Scratch, Stderr};
use crate::suite::{ExternalChecker, Protocol, Scale};
use crate::text::{escape, shorten};
use crate::units::Limits;

// SYZOJ's checkers open the files by these names. The others are told them.
const INPUT: &str = "input";
const OUTPUT: &str = "user_out";
const ANSWER: &str = "answer";
const FEEDBACK: &str = "feedback/";
const SCORE: &str = "score";
const MESSAGE: &str = "message";
const LONGEST_REPLY: u64 = 4096;
const LONGEST_MESSAGE: usize = 300;

pub struct Ruling {
    /// From 0 to 1, or `None` if the output is rejected.
    pub credit: Option<f64>,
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
    let is_kattis = checker.protocol == Protocol::Kattis;
    if is_kattis {
        std::fs::create_dir(scratch.path().join(FEEDBACK))?;
    }
    command.words.extend(arguments(checker).into_iter().map(Into::into));

    let run = sandbox.run(&command, is_kattis.then_some(&output), limits)?;
    let code = match run.ending {
        Ending::Exited(code) => code,
        Ending::Signalled(_) => bail!("it {}", run.ending.describe(&limits)),
        Ending::Exceeded(_) => bail!(OverLimit(run.ending.describe(&limits))),
    };
    let said = one_line(&run.stderr.start);
    let ruling = match checker.protocol {
        Protocol::Testlib => testlib_ruling(&run.stderr, code, checker.scale),
        Protocol::Kattis => kattis_ruling(sandbox.scratch(), code, checker.scale),
        _ if code != 0 => Err(anyhow!("it ended with exit code {code}")),
        Protocol::Cms | Protocol::Syzoj => scored(&read_reply(run.stdout)?, &said, checker.scale),
        Protocol::Lemon => {
            let left = |name| left_in(sandbox.scratch(), name).map(Option::unwrap_or_default);
            let [score, message] = [SCORE, MESSAGE].map(left);
            scored(&score?, &message?, checker.scale)
        }
    };
    ruling
        .map_err(|error| if said.is_empty() { error } else { anyhow!("{error}; it said: {said}") })
}

fn arguments(checker: &ExternalChecker) -> Vec<String> {
    let worth = if let Scale::OutOf(worth) = checker.scale { worth } else { 1.0 }.to_string();
    let fixed: &[&str] = match checker.protocol {
        Protocol::Testlib => &[INPUT, OUTPUT, ANSWER],
        Protocol::Kattis => &[INPUT, ANSWER, FEEDBACK],
        Protocol::Cms => &[INPUT, ANSWER, OUTPUT],
        Protocol::Lemon => &[INPUT, OUTPUT, ANSWER, &worth, SCORE, MESSAGE],
        Protocol::Syzoj => &[],
    };
    fixed.iter().map(|&word| word.to_owned()).chain(checker.arguments.clone()).collect()
}

/// The verdict opens stderr, or ends it if the checker has logged something first.
fn testlib_ruling(stderr: &Stderr, code: i32, scale: Scale) -> Result<Ruling> {
    let last_line = stderr.end.trim_ascii_end().rsplit(|&byte| byte == b'\n').next();
    for message in [&stderr.start[..], last_line.unwrap_or_default()].map(one_line) {
        if let Some(credit) = testlib_credit(&message, code, scale) {
            return Ok(Ruling { credit: Some(credit?).filter(|&credit| credit > 0.0), message });
        }
    }
    bail!("it ended with exit code {code} and no testlib verdict, such as `ok`, on stderr")
}

/// The words decide, as the exit codes differ between builds of testlib. But words that go against
/// the code are only a line of its log.
fn testlib_credit(said: &str, code: i32, scale: Scale) -> Option<Result<f64>> {
    const REJECTIONS: [&str; 3] = ["wrong answer", "wrong output format", "unexpected eof"];
    const FAILED: i32 = 3;
    const POINTS: i32 = 7;
    Some(if said.starts_with("FAIL") {
        Err(anyhow!("it reported a fault of its own or of the answer"))
    } else if code != FAILED && REJECTIONS.iter().any(|words| said.starts_with(words)) {
        Ok(0.0)
    } else if let Some(points) = said.strip_prefix("points ").filter(|_| matches!(code, 0 | POINTS))
    {
        credit(points, scale)
    } else if let Some(percent) = said.strip_prefix("partially correct (") {
        let percent = percent.split(')').next()?;
        match scale {
            Scale::Hundredths => Ok(0.0),
            _ => credit(percent, Scale::OutOf(100.0)),
        }
    } else if code == 0 && said.split(' ').next() == Some("ok") {
        Ok(1.0)
    } else {
        return None;
    })
}

fn kattis_ruling(scratch: &Scratch, code: i32, scale: Scale) -> Result<Ruling> {
    const ACCEPTED: i32 = 42;
    const REJECTED: i32 = 43;
    let feedback = |name: &str| left_in(scratch, &format!("{FEEDBACK}{name}"));
    let credit = match code {
        ACCEPTED if scale == Scale::Ignored => Some(1.0),
        ACCEPTED => Some(match (feedback("score_multiplier.txt")?, feedback("score.txt")?) {
            (None, None) => 1.0,
            (Some(multiplier), None) => credit(&multiplier, Scale::OutOf(1.0))?,
            (None, Some(points)) => credit(&points, scale)?,
            (Some(_), Some(_)) => bail!("it wrote both score.txt and score_multiplier.txt"),
        }),
        REJECTED => None,
        _ => {
            bail!("it ended with exit code {code}, where {ACCEPTED} accepts and {REJECTED} rejects")
        }
    };
    let message = feedback("judgemessage.txt")?.or(feedback("teammessage.txt")?);
    Ok(Ruling { credit, message: message.unwrap_or_default() })
}

/// For the protocols in which the points are the verdict.
fn scored(points: &str, message: &str, scale: Scale) -> Result<Ruling> {
    let credit = Some(credit(points, scale)?).filter(|&credit| credit > 0.0);
    Ok(Ruling { credit, message: message.to_owned() })
}

/// What the points at the start of `reply` are worth, from 0 to 1.
fn credit(reply: &str, scale: Scale) -> Result<f64> {
    /// Full points may have been printed with six digits, as C++ does by default.
    const PRINTING_ERROR: f64 = 5e-6;
    let points = reply.split(' ').next().and_then(|word| word.parse::<f64>().ok());
    let points = points.context("its score is not a number")?;
    let whole = match scale {
        Scale::OutOf(whole) => whole,
        Scale::FractionOrPercent if points > 1.0 => 100.0,
        Scale::FractionOrPercent | Scale::Hundredths => 1.0,
        Scale::Ignored => return Ok(1.0),
        Scale::Unknown => bail!("it gave {points} points, but the suite's tests have no points"),
    };
    let credit = points / whole;
    if whole.fract() != 0.0 && (credit - 1.0).abs() <= PRINTING_ERROR {
        return Ok(1.0);
    }
    ensure!((0.0..=1.0).contains(&credit), "its score is {points}, not between 0 and {whole}");
    Ok(if scale == Scale::Hundredths { (credit * 100.0).round() / 100.0 } else { credit })
}

fn left_in(scratch: &Scratch, name: &str) -> Result<Option<String>> {
    scratch.collect(name)?.map(read_reply).transpose()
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
