//! Who guards whom, with the attacks that add nothing left out.
//!
//! Of the cells that a plant attacks in one row, the rightmost guards all the others in turn, so one
//! arc a row says as much as all of them.

use std::io::Read;

use super::graph::Graph;
use crate::pvz::garden::{Cell, Garden, Size};
use crate::pvz::parse::{Heading, ParseError, Reader, Rules};

/// Plants are numbered in row-major order.
#[derive(Debug)]
pub struct Guards {
    pub size: Size,
    pub scores: Vec<i64>,
    /// Arcs run from a guard to its wards.
    pub wards: Graph,
}

impl Guards {
    /// Reduces each plant as it streams past, so the full garden is never held.
    pub fn read(input: impl Read) -> Result<Self, ParseError> {
        let mut reader = Reader::open(input, Rules::Lenient)?;
        let mut builder = Builder::new(reader.size());
        for cell in reader.size().cells() {
            let heading = reader.heading(cell)?;
            if builder.is_worth_reducing(heading) {
                let reach = builder.reach.as_mut_slice();
                reader.attacks(heading, |target| extend(reach, target))?;
                builder.add_reached();
            } else {
                reader.attacks(heading, |target| builder.add_ward(target))?;
            }
            builder.end_plant(cell, heading.score);
        }
        reader.finish()?;
        Ok(builder.guards)
    }

    /// Keeps every attack.
    pub fn of(garden: &Garden) -> Self {
        let mut builder = Builder::new(garden.size);
        for (cell, plant) in garden.size.cells().zip(&garden.plants) {
            for &target in &plant.attacks {
                builder.add_ward(target);
            }
            builder.end_plant(cell, plant.score);
        }
        builder.guards
    }
}

struct Builder {
    guards: Guards,
    /// For each row, how many cells from its left end the current plant's attacks cover.
    reach: Vec<u32>,
}

impl Builder {
    fn new(size: Size) -> Self {
        Self {
            guards: Guards {
                size,
                scores: Vec::new(),
                wards: Graph::new(),
            },
            reach: vec![0; size.rows],
        }
    }

    /// Reducing takes a pass over the rows, which only a plant with as many attacks pays for.
    fn is_worth_reducing(&self, plant: Heading) -> bool {
        plant.attack_count >= self.guards.size.rows
    }

    fn add_reached(&mut self) {
        for row in 0..self.reach.len() {
            if let Some(column) = (std::mem::take(&mut self.reach[row]) as usize).checked_sub(1) {
                self.add_ward(Cell { row, column });
            }
        }
    }

    fn add_ward(&mut self, ward: Cell) {
        self.guards.wards.add_arc(self.guards.size.index(ward));
    }

    fn end_plant(&mut self, cell: Cell, score: i64) {
        if let Some(column) = cell.column.checked_sub(1) {
            self.add_ward(Cell { column, ..cell });
        }
        self.guards.wards.end_node();
        self.guards.scores.push(score);
    }
}

fn extend(reach: &mut [u32], target: Cell) {
    reach[target.row] = reach[target.row].max(target.column as u32 + 1);
}
