//! Whether a solution did what its suite declares for it.

use super::SolutionReport;
use crate::suite::Expectation;

/// What was declared and what happened instead, if they differ.
pub fn unmet(expected: &Expectation, solution: &SolutionReport) -> Option<String> {
    match expected {
        Expectation::Score(declared) => (solution.score.to_string() != declared.to_string())
            .then(|| format!("scores {}, but {declared} is declared", solution.score)),
    }
}
