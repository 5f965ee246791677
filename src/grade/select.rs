//! Which cases of a suite a run covers.

use anyhow::{Context, Result, ensure};
use globset::{Glob, GlobSetBuilder};

use crate::suite::Suite;

/// Positions of the cases that are in one of `subtasks` and match one of `globs`. An empty list
/// leaves that side open. A glob may match a case's whole name or its last part.
pub fn select(suite: &Suite, subtasks: &[String], globs: &[String]) -> Result<Vec<usize>> {
    let mut in_subtask = vec![subtasks.is_empty(); suite.cases.len()];
    for name in subtasks {
        for member in &suite.scheme.subtasks[suite.scheme.position(name)?].members {
            in_subtask[member.case] = true;
        }
    }
    let mut patterns = GlobSetBuilder::new();
    for glob in globs {
        patterns.add(Glob::new(glob).context("--filter")?);
    }
    let patterns = patterns.build()?;
    let matches = |name: &str| {
        let last = name.rsplit('/').next().unwrap_or(name);
        globs.is_empty()
            || globs.iter().any(|glob| glob == name)
            || patterns.is_match(name)
            || patterns.is_match(last)
    };
    let chosen: Vec<_> = (0..suite.cases.len())
        .filter(|&case| in_subtask[case] && matches(&suite.cases[case].name))
        .collect();
    ensure!(
        !chosen.is_empty(),
        "no case matches `{}`; `judge list` shows their names",
        globs.join("` or `")
    );
    Ok(chosen)
}
