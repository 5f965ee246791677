//! A suite while a package is being read into it.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, ensure};

use crate::files::shown;
use crate::suite::discover::real_file;
use crate::suite::{Case, DeclaredSolution, Format, Suite};
use crate::text::Cleaning;
use crate::units::{LimitOverrides, Limits};

pub const MOST_CASES: usize = 200_000;
/// Stands for a file that a package leaves out because it is empty.
pub const EMPTY_FILE: &str = "/dev/null";

pub struct Draft {
    pub suite: Suite,
    /// Positions of the cases by the real paths of their input and answer.
    by_files: HashMap<[PathBuf; 2], Vec<usize>>,
    names: HashSet<String>,
    mentions: usize,
}

impl Draft {
    pub fn new(root: &Path, format: Format) -> Self {
        // The package's own judge hands a solution the blanks that end a line.
        let suite = Suite { cleaning: Cleaning::FinalNewline, ..Suite::empty(root, format) };
        Self { suite, by_files: HashMap::new(), names: HashSet::new(), mentions: 0 }
    }

    /// The case's position. One that is there already, under any name, is not added again.
    pub fn add_case(&mut self, mut case: Case) -> Result<usize> {
        const MOST_VARIANTS: usize = 1000;
        self.mentions += 1;
        ensure!(self.mentions <= MOST_CASES, "there are more than {MOST_CASES} cases");
        case.checker.take_if(|own| **own == self.suite.checker);
        let real = |file: &Path| if file == EMPTY_FILE { Ok(file.into()) } else { real_file(file) };
        let files = [real(&case.input)?, real(&case.answer)?];
        self.suite.secrets.extend(files.iter().filter(|&file| file != EMPTY_FILE).cloned());

        let (cases, limits) = (&mut self.suite.cases, self.suite.limits);
        let variants = self.by_files.entry(files).or_default();
        let is_same = |other: &Case| {
            limits.with(other.limits) == limits.with(case.limits) && other.checker == case.checker
        };
        if let Some(&known) = variants.iter().find(|&&known| is_same(&cases[known])) {
            return Ok(known);
        }
        ensure!(
            variants.len() < MOST_VARIANTS,
            "{} is used with more than {MOST_VARIANTS} different settings",
            shown(&case.input)
        );
        while !self.names.insert(case.name.clone()) {
            case.name = format!("{}#{}", case.name, cases.len() + 1);
        }
        variants.push(cases.len());
        cases.push(case);
        Ok(cases.len() - 1)
    }

    /// Takes the limits that the package states, and says which come from `defaults`.
    pub fn set_limits(&mut self, stated: LimitOverrides, defaults: Limits) {
        self.suite.limits = defaults;
        self.suite.state_limits(stated);
    }

    /// Leaves out the solutions that are missing, and says so.
    pub fn declare(&mut self, solutions: Vec<DeclaredSolution>) {
        for solution in solutions {
            if solution.path.is_file() {
                self.suite.settings.solutions.push(solution);
            } else {
                self.pass_over(&solution.path, "it is not in the package");
            }
        }
    }

    pub fn pass_over(&mut self, solution: &Path, why: &str) {
        let name = solution.strip_prefix(&self.suite.root).unwrap_or(solution).display();
        self.assume(format!("{name} is not checked, as {why}"));
    }

    pub fn assume(&mut self, what: impl Into<String>) {
        self.suite.assumed.push(what.into());
    }

    pub fn warn_of_unknown(&mut self, place: impl Display, key: &str) {
        const MOST_WARNINGS: usize = 20;
        let complaint = format!("`{}` is unknown, so it is ignored", crate::text::shorten(key, 60));
        let warnings = &mut self.suite.warnings;
        let is_new = !warnings.iter().any(|warning| warning.ends_with(&complaint));
        if is_new && warnings.len() < MOST_WARNINGS {
            warnings.push(format!("{place}: {complaint}"));
        }
    }

    pub fn finish(self) -> Result<Suite> {
        ensure!(!self.suite.cases.is_empty(), "there are no cases");
        let scheme = &self.suite.scheme;
        for subtask in &scheme.subtasks {
            ensure!(!subtask.members.is_empty(), "subtask `{}` has no cases", subtask.name);
        }
        scheme.validate(self.suite.cases.len())?;
        Ok(self.suite)
    }
}

/// The file that a package's settings name. They may not reach outside the package.
pub fn within(folder: &Path, name: &str) -> Result<PathBuf> {
    let relative = PathBuf::from(name.replace('\\', "/"));
    let stays = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    ensure!(relative.components().all(stays), "`{name}` is not a path inside the package");
    Ok(folder.join(relative))
}
