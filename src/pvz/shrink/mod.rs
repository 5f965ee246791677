//! Makes a failing garden as small and plain as it can be while it still fails.

mod edits;
mod skeleton;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use skeleton::{Skeleton, members};

use super::garden::Garden;

/// Each trial runs a process, and a mistake that needs a large garden could take millions.
const MOST_TRIALS: usize = 1500;
/// A garden counts as one more trial for each so many attacks, since it is slower to run.
const ATTACKS_PER_TRIAL: usize = 2000;
/// A list is cut into no more spans than this. Finer cuts follow once it is shorter.
const MOST_SPANS: usize = 32;

/// Every garden offered to `still_fails` is valid if `garden` is, and none is offered twice.
///
/// One side may grow when the number of plants falls.
pub fn shrink(garden: Garden, still_fails: impl FnMut(&Garden) -> bool) -> Garden {
    let mut shrinker =
        Shrinker { garden, still_fails, tried: HashSet::new(), trials_left: MOST_TRIALS };
    // A pass runs only while those before it are stuck, so that none polishes what will be cut.
    while shrinker.trials_left > 0
        && (shrinker.cut_lines()
            || shrinker.clear_plants()
            || shrinker.repack()
            || shrinker.simplify_scores())
    {}
    shrinker.garden
}

/// Each method tells whether it made the garden smaller.
struct Shrinker<F> {
    garden: Garden,
    still_fails: F,
    tried: HashSet<u64>,
    trials_left: usize,
}

impl<F: FnMut(&Garden) -> bool> Shrinker<F> {
    fn cut_lines(&mut self) -> bool {
        let rows = |garden: &Garden| garden.size.rows;
        let columns = |garden: &Garden| garden.size.columns;
        self.in_spans(rows, edits::without_rows)
            | self.in_spans(columns, edits::without_columns)
            | self.in_spans(rows, edits::merge_rows)
            | self.in_spans(columns, edits::merge_columns)
    }

    fn clear_plants(&mut self) -> bool {
        self.in_spans(Garden::attack_count, edits::without_attacks)
            | self.in_spans(|garden| garden.plants.len(), edits::without_scores)
    }

    fn repack(&mut self) -> bool {
        let Some(skeleton) = Skeleton::of(&self.garden) else { return false };
        skeleton.layouts().chain(skeleton.mergers()).any(|candidate| self.attempt(candidate))
    }

    fn simplify_scores(&mut self) -> bool {
        let mut simpler = false;
        for simplify in edits::SIMPLER_SCORES {
            let edit = |garden: &Garden, plants| edits::with_scores(garden, plants, simplify);
            while self.in_spans(|garden| garden.plants.len(), edit) {
                simpler = true;
            }
        }
        simpler
    }

    /// Edits the whole of a list, then its halves, its quarters and so on. Spans go from last to
    /// first, so that cutting one does not move those still to come.
    fn in_spans(
        &mut self,
        count: impl Fn(&Garden) -> usize,
        edit: impl Fn(&Garden, Range<usize>) -> Garden,
    ) -> bool {
        let mut smaller = false;
        let mut length = count(&self.garden);
        while length > 0 && count(&self.garden) <= length * MOST_SPANS {
            let mut end = count(&self.garden);
            while end > 0 && self.trials_left > 0 {
                let start = end.saturating_sub(length);
                smaller |= self.attempt(edit(&self.garden, start..end));
                end = start;
            }
            length = if length == 1 { 0 } else { length.div_ceil(2) };
        }
        smaller
    }

    fn attempt(&mut self, candidate: Garden) -> bool {
        let is_worth_a_trial = self.trials_left > 0
            && !candidate.plants.is_empty()
            && weight(&candidate) < weight(&self.garden)
            && self.tried.insert(fingerprint(&candidate));
        if !is_worth_a_trial {
            return false;
        }
        let cost = 1 + candidate.attack_count() / ATTACKS_PER_TRIAL;
        self.trials_left = self.trials_left.saturating_sub(cost);
        let fails = (self.still_fails)(&candidate);
        if fails {
            self.garden = candidate;
        }
        fails
    }
}

/// What shrinking lowers, most important first.
fn weight(garden: &Garden) -> impl Ord {
    let scores = garden.plants.iter().map(|plant| plant.score.unsigned_abs());
    let scoring_plants = scores.clone().filter(|&score| score > 0).count();
    let details = scoring_plants + garden.attack_count();
    (garden.plants.len(), members(garden).len(), details, scores.sum::<u64>())
}

fn fingerprint(garden: &Garden) -> u64 {
    let mut hasher = DefaultHasher::new();
    garden.hash(&mut hasher);
    hasher.finish()
}
