//! Makes a failing garden as small and plain as it can be while it still fails.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::garden::{Cell, Garden, SCORE_BOUND, Size};

/// Every garden offered to `still_fails` is valid if `garden` is, and none is offered twice.
pub fn shrink(garden: Garden, still_fails: impl FnMut(&Garden) -> bool) -> Garden {
    let mut shrinker =
        Shrinker { tried: HashSet::from([fingerprint(&garden)]), garden, still_fails };
    loop {
        let before = shrinker.garden.clone();
        shrinker.in_spans(|garden| garden.size.rows, without_rows);
        shrinker.in_spans(|garden| garden.size.columns, without_columns);
        if shrinker.garden == before {
            return before;
        }
    }
}

struct Shrinker<F> {
    garden: Garden,
    still_fails: F,
    tried: HashSet<u64>,
}

impl<F: FnMut(&Garden) -> bool> Shrinker<F> {
    fn attempt(&mut self, candidate: Garden) -> bool {
        let fails = candidate.size.plants() > 0
            && self.tried.insert(fingerprint(&candidate))
            && (self.still_fails)(&candidate);
        if fails {
            self.garden = candidate;
        }
        fails
    }

    fn in_spans(
        &mut self,
        count: impl Fn(&Garden) -> usize,
        edit: impl Fn(&Garden, Range<usize>) -> Garden,
    ) {
        let mut length = count(&self.garden);
        while length > 0 {
            let mut end = count(&self.garden);
            while end > 0 {
                let start = end.saturating_sub(length);
                self.attempt(edit(&self.garden, start..end));
                end = start;
            }
            length /= 2;
        }
    }
}

fn fingerprint(garden: &Garden) -> u64 {
    let mut hasher = DefaultHasher::new();
    garden.hash(&mut hasher);
    hasher.finish()
}

fn without_rows(garden: &Garden, rows: Range<usize>) -> Garden {
    let size = Size { rows: garden.size.rows - rows.len(), ..garden.size };
    replant(garden, size, |cell| Some(Cell { row: close_gap(cell.row, &rows)?, ..cell }))
}

fn without_columns(garden: &Garden, columns: Range<usize>) -> Garden {
    let size = Size { columns: garden.size.columns - columns.len(), ..garden.size };
    replant(garden, size, |cell| Some(Cell { column: close_gap(cell.column, &columns)?, ..cell }))
}

fn close_gap(index: usize, gap: &Range<usize>) -> Option<usize> {
    if index < gap.start { Some(index) } else { (index >= gap.end).then(|| index - gap.len()) }
}

fn replant(garden: &Garden, size: Size, place: impl Fn(Cell) -> Option<Cell>) -> Garden {
    let mut result = Garden::blank(size);
    for (cell, plant) in garden.size.cells().zip(&garden.plants) {
        let Some(home) = place(cell) else { continue };
        let score = &mut result.plant_mut(home).score;
        *score = (*score + plant.score).clamp(-SCORE_BOUND, SCORE_BOUND);
        for target in plant.attacks.iter().filter_map(|&target| place(target)) {
            result.add_attack(home, target);
        }
    }
    result
}
