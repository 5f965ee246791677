//! A garden drawn in text. Brackets and marks carry the meaning; colour only repeats it.

use std::io::{self, Write};
use std::ops::Range;

use console::{StyledObject, style};

use crate::problem::{Fate, GardenView, Place, PlantView};
use crate::text::{count, escape};

const LEGEND: &str = "[5] eaten   5 left   5@ locked on a guard cycle   5# locked by a guard";
const MAP_LEGEND: &str = "* eaten   . left   @ locked on a guard cycle   # locked by a guard";
/// Places listed in one sentence. `judge solve --certificate` has them all.
const MOST_PLACES: usize = 40;
const MARGIN: usize = 4;
/// The width to which sentences are wrapped.
const PROSE: usize = 80;

/// `width` is the terminal's. A wider garden is drawn in bands, below a map of the whole.
pub fn write(
    out: &mut dyn Write,
    name: &str,
    reason: Option<&str>,
    garden: &GardenView,
    width: usize,
) -> io::Result<()> {
    let (rows, columns) = (garden.rows.len(), garden.columns());
    writeln!(out, "{} · {rows}x{columns} · answer {}", style(escape(name)).bold(), garden.total)?;
    if let Some(reason) = reason {
        writeln!(out, "{}", escape(reason))?;
    }
    let widest = garden.plants().map(|(_, plant)| plant.score.to_string().len()).max().unwrap_or(0);
    let cell = widest.max(columns.to_string().len()) + 2;
    let most = (width.saturating_sub(MARGIN) / cell).max(1);
    let band = columns.div_ceil(columns.div_ceil(most).max(1)).max(1);
    if band < columns && MARGIN + 2 * columns <= width {
        write_grid(
            out,
            garden,
            0..columns,
            |column| format!("{:>2}", column % 10),
            |plant| format!(" {}", mark(plant.fate)),
        )?;
        writeln!(out, "{}", style(MAP_LEGEND).dim())?;
    }
    for start in (0..columns).step_by(band) {
        let heading = |column| format!("{:>cell$}", format!("{column} "));
        write_grid(out, garden, start..columns.min(start + band), heading, |plant| {
            format!("{:>cell$}", label(plant))
        })?;
    }
    writeln!(out, "{}\n{}", style(LEGEND).dim(), style("Zombies come from the right.").dim())?;
    writeln!(out, "\n{}", plan_in_words(garden))?;
    write_locks(out, garden)
}

fn write_grid(
    out: &mut dyn Write,
    garden: &GardenView,
    columns: Range<usize>,
    heading: impl Fn(usize) -> String,
    text: impl Fn(&PlantView) -> String,
) -> io::Result<()> {
    let headings: String = columns.clone().map(heading).collect();
    writeln!(out, "\n{:MARGIN$}{}", "", style(headings.trim_end()).dim())?;
    for (number, row) in garden.rows.iter().enumerate() {
        let cells =
            row[columns.clone()].iter().map(|plant| coloured(text(plant), plant.fate).to_string());
        writeln!(
            out,
            "{} {}",
            style(format!("{number:>3}")).dim(),
            cells.collect::<String>().trim_end()
        )?;
    }
    Ok(())
}

fn label(plant: &PlantView) -> String {
    match plant.fate {
        Fate::Eaten(_) => format!("[{}]", plant.score),
        Fate::Left => format!("{} ", plant.score),
        locked => format!("{}{}", plant.score, mark(locked)),
    }
}

fn mark(fate: Fate) -> char {
    match fate {
        Fate::Eaten(_) => '*',
        Fate::Left => '.',
        Fate::OnCycle(_) => '@',
        Fate::Shielded(_) => '#',
    }
}

fn coloured(text: String, fate: Fate) -> StyledObject<String> {
    match fate {
        Fate::Eaten(_) => style(text).green(),
        Fate::Left => style(text),
        Fate::OnCycle(_) => style(text).red(),
        Fate::Shielded(_) => style(text).dim(),
    }
}

pub fn plan_in_words(garden: &GardenView) -> String {
    if garden.plan.is_empty() {
        return "Eat nothing, for 0.".to_owned();
    }
    let opening =
        format!("Eat {} for {}, in this order:", count(garden.plan.len(), "plant"), garden.total);
    wrapped(opening, garden.plan.iter().map(Place::to_string))
}

/// A plant that is locked only because its right neighbour is needs no entry of its own.
fn write_locks(out: &mut dyn Write, garden: &GardenView) -> io::Result<()> {
    let (mut on_cycles, mut attacked, mut behind) = (Vec::new(), Vec::new(), 0);
    for (place, plant) in garden.plants() {
        match plant.fate {
            Fate::OnCycle(guard) => on_cycles.push(format!("{place}←{guard}")),
            Fate::Shielded(guard) if guard == Place(place.0, place.1 + 1) => behind += 1,
            Fate::Shielded(guard) => attacked.push(format!("{place}←{guard}")),
            Fate::Eaten(_) | Fate::Left => {}
        }
    }
    if on_cycles.is_empty() {
        return writeln!(out, "No plant is locked.");
    }
    writeln!(out, "{}", wrapped("Locked on a guard cycle (plant←guard):".into(), on_cycles))?;
    if !attacked.is_empty() {
        writeln!(out, "{}", wrapped("Attacked by a locked plant:".into(), attacked))?;
    }
    if behind > 0 {
        writeln!(out, "Behind a locked plant in their row: {}.", count(behind, "plant"))?;
    }
    Ok(())
}

fn wrapped(opening: String, words: impl IntoIterator<Item = String>) -> String {
    let mut text = opening;
    let mut used = text.chars().count();
    let mut words: Vec<_> = words.into_iter().collect();
    if words.len() > MOST_PLACES {
        let rest = words.split_off(MOST_PLACES);
        words.push(format!("and {} more", rest.len()));
    }
    for word in words {
        let length = 1 + word.chars().count();
        if used + length > PROSE {
            text += "\n ";
            used = 1;
        }
        text.push(' ');
        text += &word;
        used += length;
    }
    text
}
