//! Finds a suite, tells its format and hands it to that format's reader.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::archive::Archive;
use super::{
    ANSWER_FILE, CASES_FOLDER, CONFIG_FILE, Format, INPUT_FILE, Suite, has_config, is_clutter,
    native, package,
};
use crate::files::shown;

impl Suite {
    /// The nearest folder at or above the current one with a `judge.toml`, else the current one.
    pub fn nearest() -> Result<PathBuf> {
        let here = std::env::current_dir().context("cannot find the current folder")?;
        let found = here.ancestors().find(|folder| has_config(folder));
        Ok(found.unwrap_or(&here).to_owned())
    }

    /// A suite that can be graded: it has cases, and so has each subtask.
    pub fn open(path: &Path) -> Result<Self> {
        let suite = Self::open_unfinished(path)?;
        ensure!(
            !suite.cases.is_empty(),
            "no cases found in {}\nA case is a folder under {CASES_FOLDER}/ with {INPUT_FILE} and \
             {ANSWER_FILE}, or a pair NAME.in and NAME.ans.\nName another suite with --suite DIR, \
             or write one with `judge init DIR`.",
            suite.location().display()
        );
        if let Some(empty) = suite.scheme.subtasks.iter().find(|subtask| subtask.members.is_empty())
        {
            bail!(
                "{}: subtask `{name}` has no cases; add some under {CASES_FOLDER}/{name}/, or \
                 remove the subtask",
                shown(&suite.location().join(CONFIG_FILE)),
                name = empty.name
            );
        }
        Ok(suite)
    }

    /// A suite that may still lack cases.
    pub fn open_unfinished(path: &Path) -> Result<Self> {
        let root = path
            .canonicalize()
            .with_context(|| format!("cannot open the suite {}", path.display()))?;
        if root.is_dir() {
            let wrapped = marked_root(&root).filter(|inner| !has_config(inner));
            return Self::read_folder(&wrapped.unwrap_or(root));
        }
        ensure!(root.is_file(), "the suite {} is neither a folder nor a zip file", path.display());
        Self::read_archive(Archive::unpack(path)?)
    }

    fn read_folder(root: &Path) -> Result<Self> {
        match package::format_of(root).filter(|_| !has_config(root)) {
            Some(Format::Uoj) => package::uoj::read(root),
            Some(Format::Polygon) => package::polygon::read(root),
            Some(Format::Kattis) => package::kattis::read(root),
            Some(Format::Hydro) => package::hydro::read(root),
            Some(Format::Native | Format::Plain) | None => native::read(root),
        }
    }

    fn read_archive(archive: Archive) -> Result<Self> {
        let top = archive.folder();
        let root = marked_root(top).or(wrappers(top).last()).unwrap_or_else(|| top.to_owned());
        let mut suite = Self::read_folder(&root).map_err(|error| archive.retell_error(error))?;
        if root.file_name().is_some_and(|folder| *folder == *suite.name) {
            suite.name = archive.path().file_stem().unwrap_or_default().display().to_string();
        }
        for note in suite.assumed.iter_mut().chain(&mut suite.warnings) {
            *note = archive.retell(note);
        }
        suite.secrets.push(archive.path().canonicalize()?);
        Ok(Self { cases_folder: None, archive: Some(archive), ..suite })
    }

    /// What the text of a `judge.toml` in `root` says, without looking for cases.
    pub fn from_config(root: &Path, text: &str) -> Result<Self> {
        native::configure(root, Some(text))
    }
}

/// The suite or package that `folder` is, or that it wraps.
fn marked_root(folder: &Path) -> Option<PathBuf> {
    wrappers(folder).find(|root| has_config(root) || package::format_of(root).is_some())
}

/// `folder`, then the folder that is all it holds, and so on.
fn wrappers(folder: &Path) -> impl Iterator<Item = PathBuf> {
    std::iter::successors(Some(folder.to_owned()), |outer| {
        let mut entries =
            outer.read_dir().ok()?.flatten().filter(|it| !is_clutter(&it.file_name()));
        let only = entries.next().filter(|_| entries.next().is_none())?;
        only.file_type().ok()?.is_dir().then(|| only.path())
    })
}
