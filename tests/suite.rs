//! The bundled cases are what their `case.toml` files say they are.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;
use walkdir::WalkDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Deserialize)]
struct Note {
    reason: String,
    command: Option<String>,
}

fn cases() -> Vec<(PathBuf, Note)> {
    let folders = WalkDir::new(Path::new(ROOT).join("cases")).min_depth(2).max_depth(2);
    let with_note = |folder: PathBuf| {
        let note = fs::read_to_string(folder.join("case.toml")).unwrap();
        (folder, toml::from_str(&note).unwrap())
    };
    folders.into_iter().map(|entry| with_note(entry.unwrap().into_path())).collect()
}

#[test]
fn generated_cases_are_what_their_commands_print() {
    let mut compared = 0;
    for (folder, note) in cases() {
        let Some(command) = note.command else { continue };
        let arguments = command.strip_prefix("judge ").unwrap().split(' ');
        let mut judge = Command::new(env!("CARGO_BIN_EXE_judge"));
        let printed = judge.args(arguments).current_dir(ROOT).output().unwrap().stdout;
        let stored = fs::read(folder.join("input.txt")).unwrap();
        assert!(printed == stored, "{} is not the output of `{command}`", folder.display());
        compared += 1;
    }
    assert!(compared >= 30, "only {compared} cases name a command");
}

#[test]
fn every_case_gives_its_reason() {
    for (folder, note) in cases() {
        assert!(!note.reason.trim().is_empty(), "{}", folder.display());
    }
}

/// Gardens made without care are locked throughout, and printing 0 passes them.
#[test]
fn few_answers_are_zero() {
    let cases = cases();
    let answers = cases.iter().map(|(folder, _)| fs::read(folder.join("expected.txt")).unwrap());
    let zeros = answers.filter(|answer| answer == b"0\n").count();
    assert!(zeros * 5 < cases.len(), "{zeros} of {}", cases.len());
}
