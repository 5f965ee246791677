//! What to grade. Every format is read into the same [`Suite`].

mod archive;
mod checker;
mod config;
mod declared;
mod discover;
mod file_io;
mod fingerprint;
mod layout;
mod naming;
mod native;
mod open;
mod package;
mod scheme;
mod settings;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

pub use checker::{Checker, Comparison, ExternalChecker, Protocol, Scale, Spacing, Tolerance};
pub use declared::{DeclaredSolution, Demand, Expectation, Scope};
pub use discover::{is_clutter, natural_order};
pub use file_io::FileIo;
pub use layout::{ANSWER_FILE, CASES_FOLDER, CONFIG_FILE, CaseNote, INPUT_FILE, NOTE_FILE};
pub use scheme::{
    Bounds, ExtraTests, FullPass, Hurdle, Member, Reliance, Rounding, Rule, Scheme, Subtask,
};
pub use settings::{LanguageSettings, Problem, Settings};

use crate::text::{Cleaner, Cleaning};
use crate::units::{LimitOverrides, Limits, Millis};
use archive::Archive;

pub struct Suite {
    pub name: String,
    /// Absolute, with no symbolic link in it.
    pub root: PathBuf,
    pub format: Format,
    /// Where a new case goes. A package has no such place.
    pub cases_folder: Option<PathBuf>,
    /// Whether each subtask is a folder in `cases_folder`.
    pub has_subtask_folders: bool,
    /// In the order in which they are graded and reported.
    pub cases: Vec<Case>,
    pub scheme: Scheme,
    pub limits: Limits,
    pub file_io: Option<FileIo>,
    pub cleaning: Cleaning,
    pub checker: Checker,
    pub settings: Settings,
    /// Real paths of every input and answer, and of folders that no solution may look into.
    pub secrets: Vec<PathBuf>,
    /// The defaults taken where the suite says nothing, in words.
    pub assumed: Vec<String>,
    pub warnings: Vec<String>,
    /// The zip that `root` was unpacked from.
    pub archive: Option<Archive>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Native,
    Plain,
    Uoj,
    Kattis,
    Polygon,
    Hydro,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Native => CONFIG_FILE,
            Self::Plain => "plain folder",
            Self::Uoj => "UOJ/QOJ problem.conf",
            Self::Kattis => "Kattis problem.yaml",
            Self::Polygon => "Polygon problem.xml",
            Self::Hydro => "Hydro config.yaml",
        }
    }
}

#[derive(Debug)]
pub struct Case {
    pub name: String,
    pub input: PathBuf,
    pub answer: PathBuf,
    /// Where this case differs from its suite.
    pub limits: LimitOverrides,
    pub checker: Option<Box<Checker>>,
}

impl Case {
    pub fn new(name: String, input: PathBuf, answer: PathBuf) -> Self {
        Self { name, input, answer, limits: LimitOverrides::default(), checker: None }
    }
}

/// A visible file name that stays in its folder.
pub fn is_plain_name(name: &str) -> bool {
    const LONGEST: usize = 200;
    (1..=LONGEST).contains(&name.len())
        && !name.starts_with('.')
        && !name.contains(|c: char| c == '/' || c.is_control())
}

impl Suite {
    /// A suite with no cases and every default, for a reader to fill in.
    fn empty(root: &Path, format: Format) -> Self {
        Self {
            name: root.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            root: root.to_owned(),
            format,
            cases_folder: None,
            has_subtask_folders: false,
            cases: Vec::new(),
            scheme: Scheme::default(),
            limits: Limits::default(),
            file_io: None,
            cleaning: Cleaning::default(),
            checker: Checker::default(),
            settings: Settings::default(),
            secrets: Vec::new(),
            assumed: Vec::new(),
            warnings: Vec::new(),
            archive: None,
        }
    }

    /// Takes the limits that the suite states, and notes those that it leaves as they are.
    fn state_limits(&mut self, stated: LimitOverrides) {
        self.limits = self.limits.with(stated);
        let Limits { time, memory, output, .. } = self.limits;
        let defaults = [
            stated.time.is_none().then(|| format!("a time limit of {}", Millis::from(time))),
            stated.memory.is_none().then(|| format!("a memory limit of {memory}")),
            stated.output.is_none().then(|| format!("an output limit of {output}")),
        ];
        self.assumed.extend(defaults.into_iter().flatten());
    }

    /// The folder or the zip file that holds the suite.
    pub fn location(&self) -> &Path {
        self.archive.as_ref().map_or(&self.root, Archive::path)
    }

    /// `error`, speaking of the suite's zip where it spoke of the unpacked copy.
    pub fn retell(&self, error: anyhow::Error) -> anyhow::Error {
        match &self.archive {
            Some(archive) => archive.retell_error(error),
            None => error,
        }
    }

    /// Limits from the command line beat the suite's and each case's own.
    pub fn override_limits(&mut self, overrides: LimitOverrides) {
        self.limits = self.limits.with(overrides);
        for own in self.cases.iter_mut().map(|case| &mut case.limits) {
            own.time = overrides.time.or(own.time);
            own.memory = overrides.memory.or(own.memory);
            own.output = overrides.output.or(own.output);
        }
    }

    pub fn override_checker(&mut self, checker: Checker) {
        self.checker = checker;
        for case in &mut self.cases {
            case.checker = None;
        }
    }

    pub fn checker_of<'a>(&'a self, case: &'a Case) -> &'a Checker {
        case.checker.as_deref().unwrap_or(&self.checker)
    }

    /// An input or an answer, as clean text.
    pub fn read(&self, file: &Path) -> io::Result<Cleaner<File>> {
        Ok(Cleaner::new(File::open(file)?, self.cleaning))
    }
}

/// Whether the file may be one that describes a suite, in any format.
pub fn holds_settings(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    file.ends_with("problem.xml")
        || ["toml", "conf", "yaml", "ini"].iter().any(|known| extension == *known)
}

/// A dangling link counts too: it must be reported, not passed over.
pub fn has_config(folder: &Path) -> bool {
    folder.join(CONFIG_FILE).symlink_metadata().is_ok()
}
