//! Sizes, times, limits and points, with their spellings.

use std::fmt;
use std::iter::Sum;
use std::ops::Add;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize, Serializer};

/// What one run of a program may use.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// User and system CPU time of all threads and children.
    pub time: Duration,
    /// Ends a program that sleeps or blocks, and so never uses up its CPU time.
    pub wall_time: Duration,
    /// Resident memory of all processes together.
    pub memory: Bytes,
    pub output: Bytes,
}

impl Default for Limits {
    fn default() -> Self {
        Self::new(Duration::from_secs(2), Bytes::mib(512), Bytes::mib(64))
    }
}

impl Limits {
    pub const fn new(time: Duration, memory: Bytes, output: Bytes) -> Self {
        let wall_time = time.saturating_mul(2).saturating_add(Duration::from_secs(1));
        Self { time, wall_time, memory, output }
    }

    pub fn with_time(self, time: Duration) -> Self {
        Self::new(time, self.memory, self.output)
    }

    pub fn with(self, overrides: LimitOverrides) -> Self {
        Self::new(
            overrides.time.map_or(self.time, |limit| limit.0),
            overrides.memory.unwrap_or(self.memory),
            overrides.output.unwrap_or(self.output),
        )
    }
}

/// The limits that a file, a case or the command line sets; the others stay as they were.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LimitOverrides {
    pub time: Option<TimeLimit>,
    pub memory: Option<Bytes>,
    pub output: Option<Bytes>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Bytes(pub u64);

impl Bytes {
    const LARGEST_LIMIT: Self = Self::mib(1 << 18);

    pub const fn kib(count: u64) -> Self {
        Self(count.saturating_mul(1 << 10))
    }

    pub const fn mib(count: u64) -> Self {
        Self(count.saturating_mul(1 << 20))
    }

    pub fn as_kib(self) -> u64 {
        self.0.div_ceil(1 << 10)
    }

    pub fn as_mib(self) -> u64 {
        self.0.div_ceil(1 << 20)
    }
}

impl FromStr for Bytes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let advice = || format!("`{text}` is not a size; write it like 512MB, 64KB or 1GB");
        let (number, unit) = split_quantity(text).ok_or_else(advice)?;
        let scale = match unit.as_str() {
            "b" | "byte" | "bytes" => Self(1),
            "k" | "kb" | "kib" => Self::kib(1),
            "" | "m" | "mb" | "mib" => Self::mib(1),
            "g" | "gb" | "gib" => Self::mib(1 << 10),
            _ => return Err(advice()),
        };
        let size = Self((number * scale.0 as f64).round() as u64);
        if size > Self::LARGEST_LIMIT && unit.is_empty() {
            Err(format!("a bare `{text}` means {text} MB; add a unit, as in {text}KB or {text}B"))
        } else if size.0 == 0 || size > Self::LARGEST_LIMIT {
            Err(format!("`{text}` is not between 1 B and {}", Self::LARGEST_LIMIT))
        } else {
            Ok(size)
        }
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scale, unit) = [(1 << 30, "GB"), (1 << 20, "MB"), (1 << 10, "KB")]
            .into_iter()
            .find(|&(scale, _)| self.0 >= scale)
            .unwrap_or((1, "B"));
        if self.0.is_multiple_of(scale) {
            write!(f, "{} {unit}", self.0 / scale)
        } else {
            write!(f, "{:.1} {unit}", self.0 as f64 / scale as f64)
        }
    }
}

/// A time as a user writes it, in whole milliseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeLimit(pub Duration);

impl FromStr for TimeLimit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        /// From here on a bare number was more likely meant as milliseconds.
        const AMBIGUOUS_FROM: f64 = 100.0;
        const LONGEST_MS: f64 = 3_600_000.0;

        let advice = || format!("`{text}` is not a time; write it like 2s, 1.5s or 500ms");
        let (number, unit) = split_quantity(text).ok_or_else(advice)?;
        let scale = match unit.as_str() {
            "" if number >= AMBIGUOUS_FROM => {
                return Err(format!(
                    "a bare `{text}` would mean {text} seconds; write {text}ms or {text}s"
                ));
            }
            "ms" | "msec" | "millisecond" | "milliseconds" => 1.0,
            "" | "s" | "sec" | "secs" | "second" | "seconds" => 1000.0,
            "min" | "minute" | "minutes" => 60_000.0,
            _ => return Err(advice()),
        };
        let millis = (number * scale).round();
        if (1.0..=LONGEST_MS).contains(&millis) {
            Ok(Self(Duration::from_millis(millis as u64)))
        } else {
            Err(format!("`{text}` is not between 1 ms and 1 hour"))
        }
    }
}

fn split_quantity(text: &str) -> Option<(f64, String)> {
    let text = text.trim();
    let digits = text.find(|c: char| !c.is_ascii_digit() && c != '.');
    let (number, unit) = text.split_at(digits.unwrap_or(text.len()));
    Some((number.parse().ok()?, unit.trim().to_ascii_lowercase()))
}

/// A time to show or to store: `0.6 ms`, `350 ms`, `2 s`.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Millis(pub f64);

impl Millis {
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl From<Duration> for Millis {
    fn from(time: Duration) -> Self {
        Self(time.as_micros() as f64 / 1000.0)
    }
}

impl fmt::Display for Millis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..10.0 => write!(f, "{:.1} ms", self.0),
            ..1000.0 => write!(f, "{:.0} ms", self.0),
            _ => write!(f, "{} s", self.0.round() / 1000.0),
        }
    }
}

/// A score. Rounded to a millionth, so that equal shares add up to the whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Deserialize)]
pub struct Points(f64);

impl Points {
    pub const ZERO: Self = Self(0.0);
    pub const HUNDRED: Self = Self(100.0);

    pub fn new(points: f64) -> Self {
        // Adding zero turns -0.0, the sum of nothing, into 0.0.
        Self((points * 1e6).round() / 1e6 + 0.0)
    }

    pub fn get(self) -> f64 {
        self.0
    }

    pub fn times(self, fraction: f64) -> Self {
        Self::new(self.0 * fraction)
    }
}

impl Add for Points {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.0 + other.0)
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        Self::new(parts.map(Self::get).sum())
    }
}

impl FromStr for Points {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse() {
            Ok(points @ 0.0..=1e9) => Ok(Self::new(points)),
            _ => Err(format!("`{text}` is not a number of points between 0 and 1000000000")),
        }
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Rounded down, so that a near miss never reads as full marks.
        write!(f, "{}", (self.0 * 100.0 + 1e-5).floor() / 100.0)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_accept_the_usual_spellings() {
        let millis = |text: &str| text.parse::<TimeLimit>().unwrap().0.as_millis();
        for text in ["2", "2s", "2000ms", " 2.0 S ", "2 seconds"] {
            assert_eq!(millis(text), 2000, "{text}");
        }
        assert_eq!(millis("1.5 s"), 1500);
        assert_eq!(millis("1.001"), 1001);
    }

    #[test]
    fn sizes_accept_the_usual_spellings() {
        for text in ["512", "512m", "512MB", "512 MiB", "0.5g", "524288KB"] {
            assert_eq!(text.parse(), Ok(Bytes(512 << 20)), "{text}");
        }
    }

    #[test]
    fn bad_and_ambiguous_quantities_are_refused() {
        for text in ["", "0", "-1", "1,5s", "2 parsecs", "nan", "1e9", "2000"] {
            assert!(text.parse::<TimeLimit>().is_err(), "{text}");
        }
        for text in ["", "0MB", "-1", "12XB", "268435456", "9999999999999GB"] {
            assert!(text.parse::<Bytes>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_near_miss_is_not_shown_as_full_marks() {
        assert_eq!(Points::new(99.999).to_string(), "99.99");
        assert_eq!(Points::new(0.29).to_string(), "0.29");
        assert_eq!(Points::HUNDRED.to_string(), "100");
    }
}
