//! Decides how a solution is started, and which files it needs for that.

mod in_place;
mod tool;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result, bail, ensure};

use super::cache::Cache;
use super::compile::{Compilation, CompileError};
use super::language::{Language, Languages, paths_in};
use super::template::{Slot, Word};
use super::toolchain::{self, Toolchains, installation_of};
use super::{BINARY, Program, Source, includes, java};
use crate::files::{shown, starts_like_program};
use crate::sandbox::machine::is_executable;
use crate::sandbox::{Needs, OWN_EXECUTABLE, Policy};
use crate::suite::{FileIo, Suite};

/// Builds programs for one suite. It may be used from several threads.
pub struct Builder<'a> {
    pub policy: &'a Policy,
    languages: &'a Languages,
    file_io: Option<&'a FileIo>,
    toolchains: Toolchains,
    installed: Vec<PathBuf>,
    cache: OnceLock<Cache>,
}

impl<'a> Builder<'a> {
    pub fn new(suite: &'a Suite, languages: &'a Languages, policy: &'a Policy) -> Self {
        Self {
            policy,
            languages,
            file_io: suite.file_io.as_ref(),
            toolchains: Toolchains::default(),
            installed: toolchain::installed(policy),
            cache: OnceLock::new(),
        }
    }

    pub fn languages(&self) -> &Languages {
        self.languages
    }

    /// A [`CompileError`] is the solution's fault. Any other error is not.
    pub fn build(&self, source: &Source, on_compile: &dyn Fn()) -> Result<Program> {
        match source {
            Source::Embedded => {
                let needs = Needs { named: vec![OWN_EXECUTABLE.into()], ..Needs::default() };
                Ok(self.program(
                    [OWN_EXECUTABLE, "solve"].map(Word::literal).into(),
                    needs,
                    Vec::new(),
                ))
            }
            Source::File(path) => self.file(path, &[], on_compile),
            Source::Submission(path) => self.file(&self.set_apart(path)?, &[], on_compile),
            Source::Command(line) => self.command_line(line),
        }
    }

    /// A script runs where it lies, and could read its neighbours or import one by mistake. So it
    /// is copied to a folder of its own.
    fn set_apart(&self, source: &Path) -> Result<PathBuf> {
        match self.languages.of(source) {
            Some(language) if language.runs_source() => {
                self.cache()?.copy_of(&includes::read(source)?)
            }
            _ => Ok(source.to_owned()),
        }
    }

    fn file(
        &self,
        path: &Path,
        include_folders: &[PathBuf],
        on_compile: &dyn Fn(),
    ) -> Result<Program> {
        ensure!(path.is_file(), "{} does not exist", shown(path));
        if let Some(language) = self.languages.of(path) {
            return self.source_file(path, language, include_folders, on_compile);
        }
        ensure!(
            starts_like_program(path) || is_executable(path),
            "{} is neither an executable nor in a known language ({}); add a [language.NAME] to \
             judge.toml, or use --cmd",
            shown(path),
            self.languages.extensions()
        );
        ensure!(is_executable(path), "{} is not executable; run chmod +x on it", shown(path));
        Ok(self.in_place(vec![Word::literal(path)], vec![path.to_owned()]))
    }

    fn source_file(
        &self,
        source: &Path,
        language: &Language,
        include_folders: &[PathBuf],
        on_compile: &dyn Fn(),
    ) -> Result<Program> {
        let run = self.locate(language.run.clone(), language)?;
        let mut needs = Needs { trees: paths_in(&run), ..Needs::default() };
        let mut values = vec![
            (Slot::Source, source.into()),
            (Slot::SourceDir, source.parent().unwrap_or(source).into()),
        ];
        if let Some(words) = language.compile_command(include_folders) {
            let compilation = self.compilation(language, words, source)?;
            let build = compilation.run(on_compile).or_else(|error| {
                if error.is::<CompileError>() {
                    self.check_toolchain(language)?;
                }
                Err(error)
            })?;
            if run.iter().any(|word| word.has(Slot::Class)) {
                values.push((Slot::Class, java::main_class(&build.folder, &build.class).into()));
            }
            values.push((Slot::Binary, build.folder.join(BINARY).into()));
            values.push((Slot::Dir, build.folder.clone().into()));
            needs.named.push(build.folder);
            needs.trees.extend(installation_behind(&compilation.words));
        }
        if language.runs_source() {
            needs.named.push(source.to_owned());
            needs.user_folders = folders_of(source);
        }
        let words = run.iter().map(|word| word.fill(&values)).collect();
        needs.trees.extend(installation_behind(&run));
        Ok(Program {
            environment: language
                .environment
                .iter()
                .map(|(name, value)| (name.clone(), value.fill(&values)))
                .collect(),
            time_factor: language.time_factor,
            ..self.program(words, needs, vec![source.to_owned()])
        })
    }

    fn compilation<'b>(
        &'b self,
        language: &'b Language,
        words: Vec<Word>,
        source: &'b Path,
    ) -> Result<Compilation<'b>> {
        let words = self.locate(words, language)?;
        let trees = [self.installed.clone(), installation_behind(&words)].concat();
        Ok(Compilation {
            language,
            words,
            source,
            trees,
            policy: self.policy,
            cache: self.cache()?,
        })
    }

    /// A compile error is the solution's only if the compiler can build a trivial program.
    fn check_toolchain(&self, language: &Language) -> Result<()> {
        let Some((words, trivial)) = language.trivial_build() else {
            return Ok(());
        };
        let source = self.cache()?.copy_of(&trivial)?;
        match self.compilation(language, words, &source)?.run(&|| ()) {
            Err(error) if error.is::<CompileError>() => {
                bail!(
                    "the {} toolchain cannot build even a trivial program:\n{error}",
                    language.name
                )
            }
            built => built.map(drop),
        }
    }

    fn program(&self, words: Vec<Word>, mut needs: Needs, origins: Vec<PathBuf>) -> Program {
        needs.trees.extend_from_slice(&self.installed);
        Program {
            words,
            environment: Vec::new(),
            access: self.policy.permit(needs),
            time_factor: 1.0,
            origins,
            file_hint: OnceLock::new(),
        }
    }

    /// Replaces the name that a command starts with by the program's path.
    fn locate(&self, mut words: Vec<Word>, language: &Language) -> Result<Vec<Word>> {
        if let Some(name) = words[0].as_literal() {
            let program = self.toolchains.find(name)?.with_context(|| {
                let name = name.display().to_string();
                let install = language.install.as_ref().unwrap_or(&name);
                format!(
                    "{} solutions need `{name}`, which is not on the PATH; install {install}",
                    language.name
                )
            })?;
            words[0] = Word::literal(program);
        }
        Ok(words)
    }

    fn cache(&self) -> Result<&Cache> {
        if let Some(cache) = self.cache.get() {
            return Ok(cache);
        }
        let opened = Cache::open()?;
        Ok(self.cache.get_or_init(|| opened))
    }
}

/// The folders that the program at the head of `command` needs.
fn installation_behind(command: &[Word]) -> Vec<PathBuf> {
    command[0].as_literal().map_or_else(Vec::new, |path| installation_of(path.as_ref()))
}

/// The folder of a file, and of what it links to.
fn folders_of(file: &Path) -> Vec<PathBuf> {
    let paths = [Some(file.to_owned()), file.canonicalize().ok()].into_iter().flatten();
    paths.filter_map(|path| Some(path.parent()?.to_owned())).collect()
}
