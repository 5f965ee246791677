//! Audits a suite: its cases, and the solutions that it declares.

mod cases;
mod solutions;

use std::num::NonZeroUsize;

use anyhow::Result;
use serde::Serialize;

pub use cases::CaseCounts;
pub use solutions::SolutionAudit;

use crate::grade::{Listener, SCHEMA};
use crate::problem::Problem;
use crate::program::Builder;
use crate::suite::Suite;

#[derive(Serialize)]
pub struct Audit {
    schema: u32,
    pub suite: String,
    pub passed: bool,
    pub cases: CaseCounts,
    pub solutions: Vec<SolutionAudit>,
    pub findings: Vec<Finding>,
}

#[derive(Serialize)]
pub struct Finding {
    pub severity: Severity,
    /// A case, a subtask or a solution.
    pub subject: String,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Part of the audit could not be carried out.
    Fault,
    Error,
    Warning,
}

#[derive(Default)]
struct Findings(Vec<Finding>);

impl Findings {
    fn add(&mut self, severity: Severity, subject: &str, message: impl Into<String>) {
        self.0.push(Finding { severity, subject: subject.to_owned(), message: message.into() });
    }
}

pub fn check<'a>(
    suite: &'a Suite,
    builder: &Builder<'a>,
    problem: &mut dyn Problem,
    jobs: NonZeroUsize,
    listener: Listener,
) -> Result<Audit> {
    let mut findings = Findings::default();
    let cases = cases::audit(suite, builder, problem, &mut findings, listener)?;
    let solutions = solutions::audit(suite, builder, jobs, &mut findings, listener)?;
    let mut findings = findings.0;
    findings.sort_by_key(|finding| finding.severity);
    let passed = findings.iter().all(|finding| finding.severity == Severity::Warning);
    Ok(Audit { schema: SCHEMA, suite: suite.name.clone(), passed, cases, solutions, findings })
}
