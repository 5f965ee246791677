//! A garden with its best plan, in the form that reports store and draw.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::pvz::{self, Cell, Garden};

const MOST_PLANTS: usize = 5000;

#[derive(Clone, Serialize, Deserialize)]
pub struct GardenView {
    pub total: i64,
    pub plan: Vec<Place>,
    pub rows: Vec<Vec<PlantView>>,
}

/// Row and column, from 0.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Place(pub usize, pub usize);

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct PlantView {
    pub score: i64,
    pub fate: Fate,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fate {
    /// At this step of the plan, from 1.
    Eaten(usize),
    Left,
    /// Locked: it shares a guard cycle with this guard.
    OnCycle(Place),
    /// Locked because this guard is.
    Shielded(Place),
}

impl GardenView {
    pub fn of(input: &[u8]) -> Result<Self> {
        let garden = Garden::parse(input)?;
        let size = garden.size();
        ensure!(
            size.rows * size.columns <= MOST_PLANTS,
            "the garden is {size}, and at most {MOST_PLANTS} plants can be drawn"
        );
        let explained = pvz::explain(&garden);
        let view = |plant: &pvz::PlantView| PlantView {
            score: plant.score,
            fate: match plant.fate {
                pvz::Fate::Eaten | pvz::Fate::Left => Fate::Left,
                pvz::Fate::OnCycle { guard } => Fate::OnCycle(guard.into()),
                pvz::Fate::Shielded { guard } => Fate::Shielded(guard.into()),
            },
        };
        let rows = explained.plants.chunks(size.columns);
        let mut rows: Vec<Vec<_>> = rows.map(|row| row.iter().map(view).collect()).collect();
        for (step, cell) in (1..).zip(&explained.plan) {
            rows[cell.row][cell.column].fate = Fate::Eaten(step);
        }
        let plan = explained.plan.into_iter().map(Place::from).collect();
        Ok(Self { total: explained.total, plan, rows })
    }

    pub fn columns(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    pub fn plants(&self) -> impl Iterator<Item = (Place, PlantView)> {
        self.rows.iter().enumerate().flat_map(|(row, plants)| {
            plants.iter().enumerate().map(move |(column, &plant)| (Place(row, column), plant))
        })
    }
}

impl From<Cell> for Place {
    fn from(cell: Cell) -> Self {
        Self(cell.row, cell.column)
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "({},{})", self.0, self.1)
    }
}
