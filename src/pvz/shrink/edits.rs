//! Edits that keep a garden valid. Each works on a span of its rows, columns, attacks or plants.

use std::ops::Range;

use crate::pvz::garden::{Cell, Garden, SCORE_BOUND, Size};

/// Boldest first.
pub const SIMPLER_SCORES: [fn(i64) -> i64; 4] =
    [i64::signum, |score| score / 10, |score| score / 2, round_down];

pub fn without_rows(garden: &Garden, rows: Range<usize>) -> Garden {
    map_rows(garden, rows.len(), |row| close_gap(row, &rows))
}

pub fn without_columns(garden: &Garden, columns: Range<usize>) -> Garden {
    map_columns(garden, columns.len(), |column| close_gap(column, &columns))
}

/// Folds `rows` into the row before them, if there is one.
pub fn merge_rows(garden: &Garden, rows: Range<usize>) -> Garden {
    map_rows(garden, rows.len(), |row| close_gap(row, &rows).or(rows.start.checked_sub(1)))
}

/// Folds `columns` into the column before them, if there is one.
pub fn merge_columns(garden: &Garden, columns: Range<usize>) -> Garden {
    let before = columns.start.checked_sub(1);
    map_columns(garden, columns.len(), |column| close_gap(column, &columns).or(before))
}

/// Attacks are counted in the order of the file.
pub fn without_attacks(garden: &Garden, attacks: Range<usize>) -> Garden {
    let mut result = garden.clone();
    let mut kept = (0..).map(|place| !attacks.contains(&place));
    for plant in &mut result.plants {
        plant.attacks.retain(|_| kept.next() == Some(true));
    }
    result
}

pub fn without_scores(garden: &Garden, plants: Range<usize>) -> Garden {
    with_scores(garden, plants, |_| 0)
}

pub fn with_scores(garden: &Garden, plants: Range<usize>, change: fn(i64) -> i64) -> Garden {
    let mut result = garden.clone();
    for plant in &mut result.plants[plants] {
        plant.score = change(plant.score);
    }
    result
}

/// Moves each plant to its new place, or drops it. Plants that share a place become one.
pub fn replant(garden: &Garden, size: Size, place: impl Fn(Cell) -> Option<Cell>) -> Garden {
    let mut result = Garden::blank(size);
    for (cell, plant) in garden.size.cells().zip(&garden.plants) {
        let Some(home) = place(cell) else { continue };
        let merged = result.plant_mut(home);
        merged.score += plant.score;
        merged.attacks.extend(plant.attacks.iter().filter_map(|&target| place(target)));
    }
    let mut last_attacker = vec![None; size.plants()];
    for (cell, plant) in size.cells().zip(&mut result.plants) {
        plant.score = plant.score.clamp(-SCORE_BOUND, SCORE_BOUND);
        plant.attacks.retain(|&target| {
            target != cell && last_attacker[size.index(target)].replace(cell) != Some(cell)
        });
    }
    result
}

fn map_rows(garden: &Garden, lost: usize, map: impl Fn(usize) -> Option<usize>) -> Garden {
    let size = Size { rows: garden.size.rows - lost, ..garden.size };
    replant(garden, size, |cell| Some(Cell { row: map(cell.row)?, ..cell }))
}

fn map_columns(garden: &Garden, lost: usize, map: impl Fn(usize) -> Option<usize>) -> Garden {
    let size = Size { columns: garden.size.columns - lost, ..garden.size };
    replant(garden, size, |cell| Some(Cell { column: map(cell.column)?, ..cell }))
}

fn close_gap(index: usize, gap: &Range<usize>) -> Option<usize> {
    if index < gap.start { Some(index) } else { (index >= gap.end).then(|| index - gap.len()) }
}

/// Keeps the leading digit alone.
fn round_down(score: i64) -> i64 {
    let unit = 10_i64.pow(score.abs().checked_ilog10().unwrap_or(0));
    score / unit * unit
}
