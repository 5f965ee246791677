//! The table of languages: the built-in ones, as changed by the suite and the command line.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::includes::SourceFile;
use super::template::{Slot, Word, split};
use crate::suite::{LanguageSettings, Suite};

const BUILT_IN: &str = include_str!("languages.toml");

#[derive(Debug)]
pub struct Language {
    pub name: String,
    extensions: Vec<String>,
    /// Empty for a language that is not compiled.
    compile: Vec<Word>,
    flags: Vec<OsString>,
    /// Those from the command line, as they were typed.
    pub added_flags: Vec<String>,
    trivial: Option<String>,
    pub run: Vec<Word>,
    pub environment: Vec<(OsString, Word)>,
    /// For compilers that care what the source file is called.
    pub copy_as: Option<Word>,
    pub time_factor: f64,
    pub install: Option<String>,
}

pub struct Languages(Vec<Language>);

impl Languages {
    pub fn of_suite(suite: &Suite) -> Result<Self> {
        Self::new(&suite.settings.languages, &suite.root)
    }

    pub fn built_in() -> Result<Self> {
        Self::new(&BTreeMap::new(), Path::new("/"))
    }

    /// Paths in `changes` are relative to `root`.
    fn new(changes: &BTreeMap<String, LanguageSettings>, root: &Path) -> Result<Self> {
        let mut built_in: BTreeMap<String, LanguageSettings> = toml::from_str(BUILT_IN)?;
        // The suite's come first, so that they win an extension.
        let mut languages = Vec::new();
        for (name, change) in changes {
            let settings = overlay(built_in.remove(name).unwrap_or_default(), change.clone());
            let language = Language::new(name, settings, root);
            languages
                .push(language.with_context(|| format!("in [language.{name}] of judge.toml"))?);
        }
        for (name, settings) in built_in {
            languages.push(Language::new(&name, settings, root)?);
        }
        Ok(Self(languages))
    }

    pub fn of(&self, source: &Path) -> Option<&Language> {
        let extension = source.extension()?.to_str()?;
        let with = |wanted: &str| {
            self.0.iter().find(|language| language.extensions.iter().any(|known| known == wanted))
        };
        with(extension).or_else(|| with(&extension.to_ascii_lowercase()))
    }

    pub fn extensions(&self) -> String {
        let first = self.0.iter().filter_map(|language| language.extensions.first());
        first.map(|extension| format!(".{extension}")).collect::<Vec<_>>().join(" ")
    }

    /// `LANGUAGE=FLAGS` names its language. Bare flags are for the one language of `sources`, or
    /// in a mix for C and C++, so that they cannot make a Rust or Java solution fail to compile.
    pub fn add_flags(&mut self, flags: &str, sources: &[&Path]) -> Result<()> {
        let named =
            flags.split_once('=').filter(|(name, _)| !name.starts_with('-') && !name.contains(' '));
        let mut targets: Vec<_> =
            sources.iter().filter_map(|source| Some(self.of(source)?.name.clone())).collect();
        targets.dedup();
        if let Some((name, _)) = named {
            ensure!(
                self.0.iter().any(|language| language.name == name),
                "there is no language `{name}`"
            );
            targets = vec![name.to_owned()];
        } else if targets.len() != 1 {
            targets = vec!["c".into(), "cpp".into()];
        }
        let typed = named.map_or(flags, |(_, flags)| flags);
        let flags = anchor_flags(typed, &std::env::current_dir()?)?;
        for language in self.0.iter_mut().filter(|language| targets.contains(&language.name)) {
            language.flags.extend(flags.iter().cloned());
            language.added_flags.push(typed.to_owned());
        }
        Ok(())
    }
}

impl Language {
    fn new(name: &str, settings: LanguageSettings, root: &Path) -> Result<Self> {
        let words = |command: Option<String>| -> Result<Vec<Word>> {
            let words = anchor_flags(&command.unwrap_or_default(), root)?;
            words.iter().map(|word| Word::parse(&word.to_string_lossy())).collect()
        };
        let variable = |(name, value): (String, String)| Ok((name.into(), Word::parse(&value)?));
        let extensions = settings.extensions.unwrap_or_default();
        let language = Self {
            name: name.to_owned(),
            extensions: extensions
                .iter()
                .map(|extension| extension.trim_start_matches('.').into())
                .collect(),
            compile: words(settings.compile)?,
            flags: anchor_flags(&settings.flags.unwrap_or_default(), root)?,
            added_flags: Vec::new(),
            trivial: settings.trivial,
            run: words(settings.run)?,
            environment: settings.env.into_iter().flatten().map(variable).collect::<Result<_>>()?,
            copy_as: settings.copy_as.as_deref().map(Word::parse).transpose()?,
            time_factor: settings.time_factor.unwrap_or(1.0),
            install: settings.install,
        };
        ensure!(
            !language.extensions.is_empty() && !language.run.is_empty(),
            "a new language needs `extensions` and `run`; the built-in ones are c, cpp, rust, \
             python, java, go, pascal and javascript"
        );
        ensure!(
            (0.1..=100.0).contains(&language.time_factor),
            "`time_factor` must be between 0.1 and 100"
        );
        let is_led_by_flags = language.compile.first().is_some_and(|word| word.is(Slot::Flags));
        ensure!(!is_led_by_flags, "`compile` must start with a program");
        Ok(language)
    }

    pub fn runs_source(&self) -> bool {
        self.run.iter().any(|word| word.has(Slot::Source))
    }

    /// A program that must compile, and the command for it, with none of the user's flags.
    pub fn trivial_build(&self) -> Option<(Vec<Word>, SourceFile)> {
        let words = self.compile.iter().filter(|word| !word.is(Slot::Flags)).cloned().collect();
        let path = format!("trivial.{}", self.extensions.first()?).into();
        Some((words, SourceFile { path, contents: self.trivial.clone()?.into() }))
    }

    /// The compile command with its flags in place: at `{flags}`, or else at the end.
    pub fn compile_command(&self, include_folders: &[PathBuf]) -> Option<Vec<Word>> {
        if self.compile.is_empty() {
            return None;
        }
        let takes_includes = matches!(self.name.as_str(), "c" | "cpp");
        let includes = include_folders.iter().filter(|_| takes_includes);
        let includes = includes.flat_map(|folder| [Word::literal("-I"), Word::literal(folder)]);
        let flags = self.flags.iter().map(Word::literal).chain(includes);
        let mut words = self.compile.clone();
        let place = words.iter().position(|word| word.is(Slot::Flags));
        words.splice(place.map_or(words.len()..words.len(), |place| place..place + 1), flags);
        Some(words)
    }
}

fn overlay(base: LanguageSettings, change: LanguageSettings) -> LanguageSettings {
    let keeps_toolchain = change.compile.is_none() && change.run.is_none();
    LanguageSettings {
        extensions: change.extensions.or(base.extensions),
        compile: change.compile.or(base.compile),
        run: change.run.or(base.run),
        flags: change.flags.or(base.flags),
        time_factor: change.time_factor.or(base.time_factor),
        env: Some(base.env.into_iter().chain(change.env).flatten().collect()),
        trivial: change.trivial.or(base.trivial.filter(|_| keeps_toolchain)),
        copy_as: change.copy_as.or(base.copy_as),
        install: change.install.or(base.install.filter(|_| keeps_toolchain)),
    }
}

/// Splits `text` into words. Commands run in a scratch folder, so the paths among them, which are
/// relative to `base`, become absolute.
fn anchor_flags(text: &str, base: &Path) -> Result<Vec<OsString>> {
    let mut words: Vec<OsString> = Vec::new();
    for word in split(text)? {
        let follows_option = words.last().is_some_and(takes_path);
        let (option, path) = match word.split_at_checked(2) {
            Some((option @ ("-I" | "-L"), path)) if !path.is_empty() => (option, path),
            _ => ("", word.as_str()),
        };
        let is_path = follows_option || !option.is_empty() || path.contains(['.', '/']);
        let mut anchored = OsString::from(option);
        if is_path && base.join(path).exists() {
            anchored.push(base.join(path));
        } else {
            anchored.push(path);
        }
        words.push(anchored);
    }
    Ok(words)
}

fn takes_path(option: &OsString) -> bool {
    ["-I", "-L", "-isystem", "-iquote", "-cp"].iter().any(|known| option == known)
}

/// The existing files and folders that a command names by absolute path, as in `-I/opt/lib`.
pub fn paths_in(words: &[Word]) -> Vec<PathBuf> {
    let texts = words.iter().filter_map(|word| word.as_literal());
    let paths = texts.map(|text| match text.to_str().and_then(|text| text.split_at_checked(2)) {
        Some(("-I" | "-L", path)) => PathBuf::from(path),
        _ => PathBuf::from(text),
    });
    paths.filter(|path| path.is_absolute() && path.exists()).collect()
}
