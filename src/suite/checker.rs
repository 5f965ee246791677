//! How a suite wants output to be checked.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

#[derive(Clone, Debug, PartialEq)]
pub enum Checker {
    /// Byte for byte, with the answer as it is stored.
    Exact,
    Tokens(Comparison),
    External(ExternalChecker),
}

impl Default for Checker {
    fn default() -> Self {
        Self::Tokens(Comparison::default())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Comparison {
    pub spacing: Spacing,
    /// Of ASCII letters.
    pub ignore_case: bool,
    /// For the tokens of the answer that are finite numbers.
    pub tolerance: Option<Tolerance>,
}

/// How much of the white space between tokens matters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Spacing {
    #[default]
    Ignored,
    /// Where lines end, but not blank lines at the end.
    LineBreaks,
    /// That, and the blanks within a line, but not those at its end.
    Lines,
    Exact,
}

/// A number passes if it is within either bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub absolute: f64,
    pub relative: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExternalChecker {
    /// A source file or an executable.
    pub program: PathBuf,
    pub protocol: Protocol,
    /// Passed after the protocol's own.
    pub arguments: Vec<String>,
    /// Searched for headers such as `testlib.h`.
    pub include_folders: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protocol {
    Testlib,
    Kattis,
    Cms,
}

/// The `[checker]` table of `judge.toml`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckerTable {
    kind: String,
    absolute: Option<f64>,
    relative: Option<f64>,
    program: Option<PathBuf>,
    #[serde(default)]
    args: Vec<String>,
    #[serde(default)]
    include: Vec<PathBuf>,
}

impl CheckerTable {
    /// Paths are relative to `folder`.
    pub fn resolve(self, folder: &Path) -> Result<Checker> {
        const DEFAULT_TOLERANCE: f64 = 1e-6;
        let kind = self.kind.as_str();
        let tokens = |comparison| Checker::Tokens(comparison);
        let plain = Comparison::default();
        let tolerates = self.absolute.is_some() || self.relative.is_some();
        let external = |protocol| -> Result<_> {
            let program = self
                .program
                .as_ref()
                .with_context(|| format!("a {kind} checker needs a program"))?;
            let program = folder.join(program);
            ensure!(program.is_file(), "the checker {} does not exist", program.display());
            Ok(Checker::External(ExternalChecker {
                program,
                protocol,
                arguments: self.args.clone(),
                include_folders: self.include.iter().map(|path| folder.join(path)).collect(),
            }))
        };
        let checker = match kind {
            "tokens" => tokens(plain),
            "lines" => tokens(Comparison { spacing: Spacing::Lines, ..plain }),
            "exact" => Checker::Exact,
            "case-insensitive" => tokens(Comparison { ignore_case: true, ..plain }),
            "float" => {
                let unset = if tolerates { 0.0 } else { DEFAULT_TOLERANCE };
                let [absolute, relative] =
                    [self.absolute, self.relative].map(|bound| bound.unwrap_or(unset));
                ensure!(
                    [absolute, relative].iter().all(|bound| bound.is_finite() && *bound >= 0.0),
                    "a tolerance must be a finite number, 0 or more"
                );
                tokens(Comparison { tolerance: Some(Tolerance { absolute, relative }), ..plain })
            }
            "testlib" => external(Protocol::Testlib)?,
            "kattis" => external(Protocol::Kattis)?,
            "cms" => external(Protocol::Cms)?,
            _ => bail!(
                "`{kind}` is not a checker; use tokens, lines, exact, case-insensitive, float, \
                 testlib, kattis or cms"
            ),
        };
        ensure!(!tolerates || kind == "float", "only the float checker takes a tolerance");
        ensure!(
            matches!(checker, Checker::External(_))
                || self.program.is_none() && self.args.is_empty() && self.include.is_empty(),
            "the {kind} checker is built in; for a program, use testlib, kattis or cms"
        );
        Ok(checker)
    }
}

impl Checker {
    /// From `KIND`, `float:TOLERANCE` or `PROTOCOL:PROGRAM`, with the program relative to `folder`.
    pub fn parse(text: &str, folder: &Path) -> Result<Self> {
        let mut table = CheckerTable { kind: text.to_owned(), ..CheckerTable::default() };
        if let Some((kind, argument)) = text.split_once(':') {
            table.kind = kind.to_owned();
            if kind == "float" {
                let bound =
                    argument.parse().with_context(|| format!("`{argument}` is not a tolerance"))?;
                (table.absolute, table.relative) = (Some(bound), Some(bound));
            } else {
                table.program = Some(argument.into());
            }
        }
        table.resolve(folder)
    }
}

impl fmt::Display for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact => f.write_str("exact bytes"),
            Self::Tokens(comparison) => comparison.fmt(f),
            Self::External(checker) => {
                let file = checker.program.file_name().unwrap_or_default();
                write!(f, "{} ({:?} protocol)", file.display(), checker.protocol)?;
                checker.arguments.iter().try_for_each(|argument| write!(f, " {argument}"))
            }
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.spacing {
            Spacing::Ignored => "tokens",
            Spacing::LineBreaks => "tokens by line",
            Spacing::Lines => "lines",
            Spacing::Exact => "tokens and white space",
        })?;
        if self.ignore_case {
            f.write_str(", ignoring case")?;
        }
        if let Some(Tolerance { absolute, relative }) = self.tolerance {
            write!(f, ", numbers within {absolute:e} absolute or {relative:e} relative")?;
        }
        Ok(())
    }
}
