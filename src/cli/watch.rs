//! `judge run --watch`. It polls, which also works on network folders and in containers.

use std::collections::HashSet;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Result;
use walkdir::WalkDir;

use super::run::{Args, grade_once, sources};
use super::setup;
use crate::digest::Digest;
use crate::grade::Status;
use crate::program::Solution;
use crate::report::progress;
use crate::sandbox::interrupt;
use crate::suite::{Checker, Suite, is_clutter};

const NAP: Duration = Duration::from_millis(50);
const SHORTEST_PAUSE: Duration = Duration::from_millis(150);
/// Looking takes at most one part of the time in this many.
const REST_FACTOR: u32 = 10;

pub fn run(args: &Args, suite: Option<&Path>) -> Result<Status> {
    let root = setup::locate(suite)?;
    let watcher = Watcher { args, root: &root };
    let mut failed = HashSet::new();
    let mut is_first = true;
    loop {
        let graded = watcher.look();
        match grade_once(args, Some(&root), &failed) {
            Ok(report) => {
                let failures = report.solutions.iter().flat_map(|solution| solution.failures());
                failed = failures.map(|case| case.name.clone()).collect();
            }
            Err(error) if is_first || interrupt::requested() => return Err(error),
            // The next save may mend it.
            Err(error) => progress::error(format_args!("{error:#}")),
        }
        is_first = false;
        if !interrupt::requested() {
            progress::note("watching for changes; Ctrl-C stops");
        }
        if watcher.wait_for_change(graded).is_err() {
            return Ok(Status::Interrupted);
        }
        if console::user_attended() && args.publishing.is_for_reading() {
            console::Term::stdout().clear_screen()?;
        }
    }
}

struct Watcher<'a> {
    args: &'a Args,
    root: &'a Path,
}

impl Watcher<'_> {
    /// Returns once things differ from `graded` and have stopped changing.
    fn wait_for_change(&self, graded: u128) -> Result<(), interrupt::Interrupted> {
        let mut previous = graded;
        loop {
            let started = Instant::now();
            let now = self.look();
            if now != graded && now == previous {
                return Ok(());
            }
            previous = now;
            let pause = SHORTEST_PAUSE.max(started.elapsed() * REST_FACTOR);
            while started.elapsed() < pause {
                interrupt::check()?;
                std::thread::sleep(NAP);
            }
        }
    }

    /// A hash of the state of all that a run reads.
    fn look(&self) -> u128 {
        let mut state = Digest::default();
        let files = self.files().unwrap_or_else(|error| {
            state.add(format!("{error:#}"));
            Vec::new()
        });
        for file in files {
            let stamp = file
                .metadata()
                .map(|found| (found.ino(), found.size(), found.ctime(), found.ctime_nsec()));
            state.add(format!("{file:?} {:?}", stamp.ok()));
        }
        state.finish()
    }

    fn files(&self) -> Result<Vec<PathBuf>> {
        // An archive is one file, and unpacking it again and again would be a waste.
        let is_archive = self.root.is_file();
        let suite =
            if is_archive { Suite::from_config(self.root, "")? } else { Suite::open(self.root)? };
        let mut files = sources(self.args, &suite)?;
        files.extend(if is_archive { vec![self.root.to_owned()] } else { self.settings_files() });
        if let Checker::External(checker) = &suite.checker {
            files.extend(Solution::file(&checker.program).source.files());
        }
        files.extend(suite.cases.into_iter().flat_map(|case| [case.input, case.answer]));
        Ok(files)
    }

    fn settings_files(&self) -> Vec<PathBuf> {
        let holds_settings = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name == "problem.xml"
                || [".toml", ".conf", ".yaml"].iter().any(|end| name.ends_with(end))
        };
        let walk =
            WalkDir::new(self.root).min_depth(1).max_depth(4).sort_by_file_name().into_iter();
        let entries = walk.filter_entry(|entry| !is_clutter(entry.file_name())).flatten();
        entries.map(|entry| entry.path().to_owned()).filter(|path| holds_settings(path)).collect()
    }
}
