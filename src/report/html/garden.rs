//! Gardens as SVG. Each is drawn once, however many solutions fail on it.

use std::collections::BTreeMap;

use maud::{Markup, html};

use crate::problem::{Fate, GardenView, Place, PlantView};
use crate::text::count;

const WIDTH: usize = 56;
const HEIGHT: usize = 38;
const MARGIN: usize = 22;

pub struct Gardens<'a> {
    by_case: &'a BTreeMap<String, GardenView>,
    most_for_a_solution: usize,
}

impl<'a> Gardens<'a> {
    pub fn new(by_case: &'a BTreeMap<String, GardenView>, most_for_a_solution: usize) -> Self {
        Self { by_case, most_for_a_solution }
    }

    pub fn definitions(&self) -> Markup {
        html! {
            @if !self.by_case.is_empty() {
                svg.definitions aria-hidden="true" { defs {
                    @for (index, garden) in self.by_case.values().enumerate() {
                        g id={ "garden-" (index) } { (drawing(garden)) }
                    }
                } }
            }
        }
    }

    /// For a solution that has failed `earlier` cases before this one.
    pub fn picture(&self, case: &str, earlier: usize) -> Markup {
        let found = self.by_case.iter().enumerate().find(|(_, (name, _))| *name == case);
        let Some((index, (_, garden))) = found else {
            return html! {};
        };
        if earlier >= self.most_for_a_solution {
            return html! { p.quiet { code { "judge show" } " draws this garden." } };
        }
        let (width, height) =
            (MARGIN + WIDTH * garden.columns(), MARGIN + HEIGHT * garden.rows.len());
        let caption = format!(
            "The best plan eats {} and earns {}.",
            count(garden.plan.len(), "plant"),
            garden.total
        );
        html! {
            figure.garden {
                div.scroll tabindex="0" {
                    svg role="img" aria-label=(caption) width=(width) height=(height) {
                        use href={ "#garden-" (index) } {}
                    }
                }
                figcaption.quiet {
                    span { (caption) " Zombies come from the right." }
                    span { i.eaten {} "eaten, in the order shown" }
                    span { i.left {} "not worth eating" }
                    span { i.cycle {} "↻ on a guard cycle" }
                    span { i.shielded {} "× guarded by a locked plant" }
                }
            }
        }
    }
}

fn drawing(garden: &GardenView) -> Markup {
    html! {
        @for column in 0..garden.columns() {
            text.axis x=(MARGIN + WIDTH * column + WIDTH / 2) y="14" { (column) }
        }
        @for row in 0..garden.rows.len() {
            text.axis x="9" y=(MARGIN + HEIGHT * row + 23) { (row) }
        }
        @for (place, view) in garden.plants() { (plant(place, view)) }
    }
}

fn plant(place: Place, view: PlantView) -> Markup {
    let (x, y) = (MARGIN + WIDTH * place.1, MARGIN + HEIGHT * place.0);
    let (class, mark, why) = match view.fate {
        Fate::Eaten(step) => ("eaten", step.to_string(), format!("eaten at step {step}")),
        Fate::Left => ("left", String::new(), "not worth eating".to_owned()),
        Fate::OnCycle(guard) => ("cycle", "↻".to_owned(), format!("on a guard cycle with {guard}")),
        Fate::Shielded(guard) => {
            ("shielded", "×".to_owned(), format!("guarded by {guard}, which is locked"))
        }
    };
    html! {
        g {
            title { (place) " " (why) }
            rect.(class) x=(x + 1) y=(y + 1) width=(WIDTH - 3) height=(HEIGHT - 3) rx="5" {}
            text.mark x=(x + 5) y=(y + 12) { (mark) }
            text.worth x=(x + WIDTH / 2) y=(y + 27) { (view.score) }
        }
    }
}
