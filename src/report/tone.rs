//! Whether something is good news, and its colour on a terminal.

use console::{StyledObject, style};

use crate::units::Points;
use crate::verdict::Verdict;

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Good,
    Bad,
    Caution,
    Plain,
}

impl Tone {
    pub fn of_score(score: Points, most: Points) -> Self {
        if score >= most {
            Self::Good
        } else if score > Points::ZERO {
            Self::Caution
        } else {
            Self::Bad
        }
    }

    pub fn of_verdict(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Accepted => Self::Good,
            Verdict::PartialCredit => Self::Caution,
            Verdict::Skipped => Self::Plain,
            _ => Self::Bad,
        }
    }
}

pub fn toned<D>(tone: Tone, text: D) -> StyledObject<D> {
    match tone {
        Tone::Good => style(text).green(),
        Tone::Bad => style(text).red(),
        Tone::Caution => style(text).yellow(),
        Tone::Plain => style(text).dim(),
    }
}

pub fn badge(verdict: Verdict) -> StyledObject<String> {
    toned(Tone::of_verdict(verdict), format!("{:<4}", verdict.to_string())).bold()
}
