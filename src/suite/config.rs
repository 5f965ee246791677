//! `judge.toml` as it is written.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::Result;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::checker::{Checker, CheckerTable};
use super::settings::{LanguageSettings, Problem, SandboxSettings, Tools};
use super::{Bounds, FileIo, Rule};
use crate::text::Cleaning;
use crate::units::{Bytes, Points, TimeLimit};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub name: Option<String>,
    pub problem: Option<Problem>,
    pub file_io: Option<FileIo>,
    pub data: Option<Written<Cleaning>>,
    pub checker: Option<CheckerSetting>,
    pub limits: LimitsTable,
    pub subtask: Vec<SubtaskTable>,
    pub language: BTreeMap<String, LanguageSettings>,
    pub sandbox: SandboxSettings,
    pub tools: Tools,
    pub solutions: BTreeMap<PathBuf, Written<Points>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LimitsTable {
    pub time: Option<Written<TimeLimit>>,
    pub memory: Option<Written<Bytes>>,
    pub output: Option<Written<Bytes>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SubtaskTable {
    pub name: String,
    pub points: Written<Points>,
    #[serde(default)]
    pub bounds: Bounds,
    #[serde(default)]
    pub depends: Vec<String>,
    pub scoring: Option<Written<Rule>>,
}

/// A value spelt as on the command line, with or without quotes.
pub struct Written<T>(pub T);

impl<'de, T: FromStr<Err = String>> Deserialize<'de> for Written<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Spelling<T>(PhantomData<T>);

        impl<T: FromStr<Err = String>> Visitor<'_> for Spelling<T> {
            type Value = Written<T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a number or a string")
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
                text.parse().map(Written).map_err(E::custom)
            }

            fn visit_i64<E: Error>(self, number: i64) -> Result<Self::Value, E> {
                self.visit_str(&number.to_string())
            }

            fn visit_f64<E: Error>(self, number: f64) -> Result<Self::Value, E> {
                self.visit_str(&number.to_string())
            }
        }

        deserializer.deserialize_any(Spelling(PhantomData))
    }
}

/// `checker = "lines"`, or a `[checker]` table.
pub enum CheckerSetting {
    Short(String),
    Table(CheckerTable),
}

impl CheckerSetting {
    pub fn resolve(self, folder: &Path) -> Result<Checker> {
        match self {
            Self::Short(text) => Checker::parse(&text, folder),
            Self::Table(table) => table.resolve(folder),
        }
    }
}

// Not `untagged`, which would hide the name of a misspelt key.
impl<'de> Deserialize<'de> for CheckerSetting {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ShortOrTable;

        impl<'de> Visitor<'de> for ShortOrTable {
            type Value = CheckerSetting;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("the name of a checker, or a table")
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
                Ok(CheckerSetting::Short(text.to_owned()))
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                CheckerTable::deserialize(MapAccessDeserializer::new(map))
                    .map(CheckerSetting::Table)
            }
        }

        deserializer.deserialize_any(ShortOrTable)
    }
}
