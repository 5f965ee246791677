//! From the credit of each case to points. A case that was not run earns nothing.

use crate::suite::{Rule, Scheme, Subtask};
use crate::units::Points;

pub struct Score {
    pub total: Points,
    pub subtasks: Vec<SubtaskScore>,
}

#[derive(Clone, Default)]
pub struct SubtaskScore {
    pub score: Points,
    /// Positions of its dependencies that did not pass in full.
    pub blocked_by: Vec<usize>,
    /// Whether it and all that it depends on passed in full.
    complete: bool,
}

/// `credits` has an entry for each case of the suite: from 0 to 1, or `None` if it was not run.
pub fn score(scheme: &Scheme, credits: &[Option<f64>]) -> Score {
    let mut subtasks = vec![SubtaskScore::default(); scheme.subtasks.len()];
    for position in scheme.dependencies_first() {
        let subtask = &scheme.subtasks[position];
        let blocked_by: Vec<_> =
            subtask.depends.iter().copied().filter(|&other| !subtasks[other].complete).collect();
        let is_free = blocked_by.is_empty() && !subtask.members.is_empty();
        subtasks[position] = SubtaskScore {
            score: if is_free {
                subtask.points.times(share(subtask, credits))
            } else {
                Points::ZERO
            },
            blocked_by,
            complete: is_free
                && subtask.members.iter().all(|member| credits[member.case] == Some(1.0)),
        };
    }
    Score { total: subtasks.iter().map(|subtask| subtask.score).sum(), subtasks }
}

fn share(subtask: &Subtask, credits: &[Option<f64>]) -> f64 {
    let earned =
        subtask.members.iter().map(|member| (credits[member.case].unwrap_or(0.0), member.weight));
    match subtask.rule {
        Rule::All => earned.map(|(credit, _)| credit).fold(1.0, f64::min),
        Rule::Sum => {
            let whole: f64 = subtask.members.iter().map(|member| member.weight).sum();
            earned.map(|(credit, weight)| credit * weight).sum::<f64>()
                / whole.max(f64::MIN_POSITIVE)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three subtasks of two cases, each depending on the one before.
    fn chain() -> Scheme {
        let subtask = |position: usize, points| Subtask {
            depends: position.checked_sub(1).into_iter().collect(),
            ..Subtask::new(
                &position.to_string(),
                Points::new(points),
                Rule::All,
                [2 * position, 2 * position + 1],
            )
        };
        Scheme { subtasks: vec![subtask(0, 20.0), subtask(1, 20.0), subtask(2, 60.0)] }
    }

    fn total(scheme: &Scheme, credits: &[f64]) -> f64 {
        score(scheme, &credits.iter().copied().map(Some).collect::<Vec<_>>()).total.get()
    }

    #[test]
    fn dependencies_reach_through_a_subtask_that_passed() {
        assert_eq!(total(&chain(), &[1.0; 6]), 100.0);
        assert_eq!(total(&chain(), &[1.0, 1.0, 1.0, 0.0, 1.0, 1.0]), 20.0);
        assert_eq!(total(&chain(), &[0.0, 1.0, 1.0, 1.0, 1.0, 1.0]), 0.0);
    }

    #[test]
    fn partial_credit_scores_the_least_and_blocks_dependents() {
        assert_eq!(total(&chain(), &[0.5, 0.75, 1.0, 1.0, 1.0, 1.0]), 10.0);
    }

    #[test]
    fn scoring_by_sum_sets_dependencies_aside() {
        let mut scheme = chain();
        scheme.override_rule(Rule::Sum);
        assert_eq!(total(&scheme, &[0.0, 1.0, 1.0, 1.0, 0.5, 1.0]), 75.0);
    }

    #[test]
    fn a_case_that_was_not_run_earns_nothing() {
        let mut credits = [Some(1.0); 6];
        credits[3] = None;
        assert_eq!(score(&chain(), &credits).total.get(), 20.0);
    }

    #[test]
    fn equal_shares_add_up_to_exactly_100() {
        for count in 1..200 {
            assert_eq!(total(&Scheme::equal_shares(count), &vec![1.0; count]), 100.0);
        }
    }
}
