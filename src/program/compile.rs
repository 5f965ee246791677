//! Runs a compiler under limits, unless the cache already holds its result.

use std::ffi::OsString;
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail, ensure};

use super::cache::Cache;
use super::includes::{self, SourceFile, with_includes};
use super::language::{Language, paths_in};
use super::template::{Slot, Word};
use super::{BINARY, java};
use crate::digest::Digest;
use crate::sandbox::{Command, Ending, Needs, Policy, Role, Run, Sandbox};
use crate::text::{Cleaner, Cleaning, escape_lines};
use crate::units::{Bytes, Limits};

const LIMITS: Limits = Limits::new(Duration::from_secs(60), Bytes::mib(2048), Bytes::mib(256));
const MESSAGE_LINES: usize = 40;
/// A global named like `std::data` or `std::size`, and what later standards took away.
const SIGNS_OF_OLD_CPP: [&str; 3] = ["is ambiguous", "‘gets’", "‘requires’"];
/// A source that changes under the compiler this often is being written to without pause.
const ATTEMPTS: usize = 3;

/// The solution's fault, in the compiler's words.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct CompileError(pub String);

pub struct Compilation<'a> {
    pub language: &'a Language,
    /// With the compiler's absolute path first.
    pub words: Vec<Word>,
    pub source: &'a Path,
    /// Every folder that the toolchain needs.
    pub trees: Vec<PathBuf>,
    pub policy: &'a Policy,
    pub cache: &'a Cache,
}

pub struct Build {
    pub folder: PathBuf,
    /// What `{class}` stood for.
    pub class: String,
}

impl Compilation<'_> {
    pub fn run(&self, on_compile: &dyn Fn()) -> Result<Build> {
        for _ in 0..ATTEMPTS {
            let files = self.read_files()?;
            let key = self.key(&files)?;
            let class = java::public_class(&String::from_utf8_lossy(&files[0].contents));
            let class = class.unwrap_or_else(|| java::USUAL_CLASS.into());
            match self.cache.find(key) {
                Some(folder) if self.is_complete(&folder) => return Ok(Build { folder, class }),
                Some(damaged) => self.cache.discard(&damaged),
                None => {}
            }
            on_compile();
            let mut sandbox = Sandbox::start(self.policy, Role::Compiler)?;
            self.compile(&mut sandbox, &files, &class)?;
            // An edit during the build must not be stored under the old text's key.
            if self.key(&self.read_files()?)? == key {
                let folder = self.cache.store(key, sandbox.scratch().path())?;
                return Ok(Build { folder, class });
            }
        }
        bail!("{} keeps changing while it is compiled", self.source.display())
    }

    fn read_files(&self) -> Result<Vec<SourceFile>> {
        let (mut folders, named): (Vec<_>, Vec<_>) =
            paths_in(&self.words[1..]).into_iter().partition(|path| path.is_dir());
        let variables = self.policy.environment().iter();
        let searched = variables.filter(|(name, _)| {
            ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"].iter().any(|known| name == known)
        });
        folders.extend(searched.flat_map(|(_, value)| std::env::split_paths(value)));
        let mut files = with_includes(self.source, &folders, self.policy)?;
        for file in named.iter().filter(|file| file.is_file()) {
            files.extend(with_includes(file, &folders, self.policy)?);
        }
        Ok(files)
    }

    fn key(&self, files: &[SourceFile]) -> Result<u128> {
        let mut key = Digest::default();
        // A build made in the open might have read the answers.
        key.add(format!(
            "{:?}",
            (&self.words, &self.language.environment, &self.language.copy_as, self.policy.gaps())
        ));
        if let Some(compiler) = self.words[0].as_literal() {
            let found = Path::new(compiler).metadata()?;
            key.add(format!(
                "{:?}",
                (found.ino(), found.size(), found.mtime(), found.mtime_nsec())
            ));
        }
        let folder = self.source.parent().unwrap_or(self.source);
        for file in files {
            key.add(
                file.path.strip_prefix(folder).unwrap_or(&file.path).as_os_str().as_encoded_bytes(),
            );
            key.add(&file.contents);
        }
        Ok(key.finish())
    }

    fn compile(&self, sandbox: &mut Sandbox, files: &[SourceFile], class: &str) -> Result<()> {
        let scratch = sandbox.scratch().path().to_owned();
        let mut values = vec![
            (Slot::Class, OsString::from(class)),
            (Slot::Dir, scratch.clone().into()),
            (Slot::Binary, scratch.join(BINARY).into()),
        ];
        let mut source = self.source.to_owned();
        if let Some(name) = &self.language.copy_as {
            let name = name.fill(&values).finish(&LIMITS).to_string_lossy().into_owned();
            ensure!(
                crate::suite::is_plain_name(&name),
                CompileError(format!("`{name}` cannot be a file's name"))
            );
            sandbox.scratch().supply(&name, as_utf8(&files[0].contents).as_bytes())?;
            source = scratch.join(name);
        }
        let mut needs = Needs {
            named: files
                .iter()
                .map(|file| file.path.clone())
                .chain(self.words[0].as_literal().map(PathBuf::from))
                .collect(),
            trees: self.trees.clone(),
            listable: self.source.parent().map(Path::to_owned).into_iter().collect(),
            ..Needs::default()
        };
        needs.trees.extend(paths_in(&self.words).into_iter().filter(|path| path.is_dir()));
        let variables = self.language.environment.iter();
        if self
            .words
            .iter()
            .chain(variables.clone().map(|(_, value)| value))
            .any(|word| word.has(Slot::Cache))
        {
            let shared = self.cache.shared_folder(&self.language.name)?;
            values.push((Slot::Cache, shared.clone().into()));
            needs.writable.push(shared);
        }
        values.push((Slot::SourceDir, source.parent().unwrap_or(&source).into()));
        values.push((Slot::Source, source.into()));

        let finish = |word: &Word| word.fill(&values).finish(&LIMITS);
        let command = Command {
            words: self.words.iter().map(finish).collect(),
            environment: variables.map(|(name, value)| (name.clone(), finish(value))).collect(),
            access: self.policy.permit(needs),
        };
        let run = sandbox.run(&command, None, LIMITS)?;
        if run.ending != Ending::SUCCESS {
            if !run.ending.is_over_limit() {
                sandbox.scratch().check_space()?;
            }
            bail!(CompileError(self.compiler_s_words(run, &scratch)?));
        }
        ensure!(self.is_complete(&scratch), CompileError("the compiler made no program".into()));
        Ok(())
    }

    fn is_complete(&self, build: &Path) -> bool {
        !self.language.run[0].is(Slot::Binary) || build.join(BINARY).is_file()
    }

    fn compiler_s_words(&self, run: Run, scratch: &Path) -> Result<String> {
        let mut said = Vec::new();
        run.stdout.take(16 << 10).read_to_end(&mut said)?;
        said.extend(&run.stderr.start);
        let mut said = escape_lines(said);
        for folder in self
            .source
            .parent()
            .into_iter()
            .chain([scratch])
            .filter(|folder| folder.parent().is_some())
        {
            said = said.replace(&format!("{}/", folder.display()), "");
        }
        let mut lines: Vec<_> =
            said.lines().take(MESSAGE_LINES).map(|line| crate::text::shorten(line, 400)).collect();
        if said.lines().count() > MESSAGE_LINES {
            lines.push("…".into());
        }
        if lines.is_empty() || !matches!(run.ending, Ending::Exited(_)) {
            lines.push(format!("the compiler {}", run.ending.describe(&LIMITS)));
        }
        if self.language.name == "cpp" && SIGNS_OF_OLD_CPP.iter().any(|sign| said.contains(sign)) {
            lines.push("Code for an older C++ may need --compile-flags=-std=gnu++11.".into());
        }
        Ok(lines.join("\n"))
    }
}

/// Compilers that insist on UTF-8 would refuse a byte-order mark, or a comment in a code page.
fn as_utf8(source: &[u8]) -> String {
    let decoded = Cleaner::new(source, Cleaning::Encoding).read_all(includes::LARGEST_SOURCE);
    String::from_utf8_lossy(decoded.as_deref().unwrap_or(source)).into_owned()
}
