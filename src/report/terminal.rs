//! The report as text: what failed, and last the summary, where the eye ends up.

use std::fmt::Display;
use std::io::{self, Write};

use console::style;

use super::notices;
use super::table::Table;
use super::tone::{Tone, badge, toned};
use crate::grade::{CaseReport, Report, SolutionReport};
use crate::text::{count, escape, escape_lines, shorten};
use crate::units::Points;
use crate::verdict::Verdict;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Failures,
    Everything,
}

pub fn write(out: &mut dyn Write, report: &Report, detail: Detail) -> io::Result<()> {
    let title = style(escape(&report.suite.name)).bold();
    let limits = notices::limits(report);
    if let [solution] = &report.solutions[..] {
        writeln!(out, "{title} · {} · {limits}\n", escape(&solution.name))?;
        write_cases(out, solution, detail)?;
        write_summary(out, solution)?;
    } else {
        writeln!(out, "{title} · {} · {limits}\n", count(report.solutions.len(), "solution"))?;
        for (_, solution) in report.ranking() {
            write_among_many(out, solution, detail)?;
        }
        write_ranking(out, report)?;
    }
    for notice in notices::notices(report) {
        writeln!(out, "{}", toned(notice.tone, notice.text))?;
    }
    Ok(())
}

fn write_cases(out: &mut dyn Write, solution: &SolutionReport, detail: Detail) -> io::Result<()> {
    if !solution.message.is_empty() {
        writeln!(out, "{} {}", badge(solution.verdict), escape(&solution.name))?;
        write_block(out, &solution.message)?;
        return writeln!(out);
    }
    let is_shown = |case: &&CaseReport| {
        let outcome = &case.outcome;
        detail == Detail::Everything || outcome.verdict.is_failure() || outcome.near_limit
    };
    let shown: Vec<_> = solution.cases.iter().filter(is_shown).collect();
    // One broken checker fails every case in the same words.
    let same_fault = |a: &&CaseReport, b: &&CaseReport| {
        a.outcome.verdict == Verdict::JudgeError && a.outcome.message == b.outcome.message
    };
    for alike in shown.chunk_by(same_fault) {
        let others =
            if alike.len() > 1 { format!(" and {} more", alike.len() - 1) } else { String::new() };
        write_case(out, alike[0], &format!("{}{others}", alike[0].name))?;
    }
    if shown.is_empty() { Ok(()) } else { writeln!(out) }
}

fn write_case(out: &mut dyn Write, case: &CaseReport, title: &str) -> io::Result<()> {
    let outcome = &case.outcome;
    write!(out, "{} {}", badge(outcome.verdict), escape(title))?;
    if outcome.was_measured() {
        let alone = if outcome.repeated_alone { ", repeated alone" } else { "" };
        write!(
            out,
            "  {}",
            style(format!("{}, {}{alone}", outcome.cpu_ms, outcome.memory())).dim()
        )?;
    }
    if !outcome.verdict.is_failure() {
        return match outcome.message.as_str() {
            "" => writeln!(out),
            note => writeln!(out, "  {}", toned(Tone::Caution, escape(note))),
        };
    }
    writeln!(out)?;
    write_block(out, &outcome.message)?;
    for line in escape_lines(&outcome.diff).lines() {
        match line.as_bytes().first() {
            Some(b'-') => write_quoted(out, style(line).green())?,
            Some(b'+') => write_quoted(out, style(line).red())?,
            _ => write_quoted(out, line)?,
        }
    }
    write_block(out, &outcome.stderr)
}

/// The bar keeps a program's words from passing for the judge's.
pub(super) fn write_block(out: &mut dyn Write, text: &str) -> io::Result<()> {
    escape_lines(text).lines().try_for_each(|line| write_quoted(out, line))
}

fn write_quoted(out: &mut dyn Write, line: impl Display) -> io::Result<()> {
    writeln!(out, "     {} {line}", style("│").dim())
}

fn write_summary(out: &mut dyn Write, solution: &SolutionReport) -> io::Result<()> {
    let mut table = Table::default()
        .left(["", "subtask", "bounds"])
        .right(["passed", "time", "memory", "points", "total"])
        .left([""]);
    let mut total = Points::ZERO;
    for subtask in &solution.subtasks {
        let details = &subtask.details;
        let [time, memory] = notices::subtask_usage(subtask);
        total = total + subtask.score;
        table.row([
            badge(details.verdict).to_string(),
            escape(&subtask.name),
            escape(details.bounds.to_string()),
            format!("{}/{}", details.passed, details.case_count),
            time,
            memory,
            format!("{}/{}", subtask.score, subtask.points),
            total.to_string(),
            notices::subtask_note(subtask),
        ]);
    }
    let score = toned(
        Tone::of_score(solution.score, solution.max_score),
        format!("{}/{}", solution.score, solution.max_score),
    );
    writeln!(out, "{table}\nScore: {} · {}", score.bold(), notices::tally(solution))
}

fn write_among_many(
    out: &mut dyn Write,
    solution: &SolutionReport,
    detail: Detail,
) -> io::Result<()> {
    let title = format!("{}: {}", style(escape(&solution.name)).bold(), notices::tally(solution));
    if detail == Detail::Everything {
        writeln!(out, "{title}")?;
        return write_cases(out, solution, detail);
    }
    let notable = solution.deciding_failure();
    let Some(case) = notable.or(solution.cases.iter().find(|case| case.outcome.near_limit)) else {
        return Ok(());
    };
    let place =
        if solution.message.is_empty() { format!("{}: ", case.name) } else { String::new() };
    let what = escape(format!("{place}{}", case.outcome.message));
    writeln!(out, "{title}\n{} {}", badge(case.outcome.verdict), shorten(&what, 300))?;
    let names_error = |line: &&str| line.contains("Error") || line.contains("Exception");
    let said = case.outcome.stderr.lines();
    write_block(
        out,
        &shorten(said.clone().rfind(names_error).or(said.last()).unwrap_or_default(), 300),
    )?;
    writeln!(out)
}

fn write_ranking(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let subtasks = report.solutions.first().map_or(&[][..], |first| &first.subtasks);
    let mut table = Table::default()
        .right(["#"])
        .left(["solution"])
        .right(subtasks.iter().map(|subtask| escape(&subtask.name)))
        .right(["score", "time", "memory"])
        .left(["verdict"]);
    for (place, solution) in report.ranking() {
        let scores = solution.subtasks.iter().map(|subtask| {
            toned(Tone::of_score(subtask.score, subtask.points), subtask.score).to_string()
        });
        let score = style(format!("{}/{}", solution.score, solution.max_score)).bold().to_string();
        let row =
            [place.to_string(), escape(&solution.name)].into_iter().chain(scores).chain([score]);
        table.row(
            row.chain(notices::solution_usage(solution))
                .chain([badge(solution.verdict).to_string()]),
        );
    }
    write!(out, "{table}")
}
