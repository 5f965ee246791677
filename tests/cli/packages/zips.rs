use std::fs::{self, File};
use std::io::{BufWriter, Write};

use rustix::process::{Pid, Signal, kill_process};
use walkdir::WalkDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{FIXTURES, Package};
use crate::support::{Ran, Workspace, eventually};

const A_CASE: [(&str, &str); 2] = [("1.in", "1 2\n"), ("1.out", "3\n")];

/// Writes `data.zip`. Contents like `-> target` make a link.
fn pack(workspace: &Workspace, entries: &[(impl AsRef<str>, impl AsRef<str>)]) {
    let mut zip = ZipWriter::new(File::create(workspace.path("data.zip")).unwrap());
    let options = SimpleFileOptions::default();
    for (name, contents) in entries {
        if let Some(target) = contents.as_ref().strip_prefix("-> ") {
            zip.add_symlink(name.as_ref(), target, options).unwrap();
        } else {
            zip.start_file(name.as_ref(), options).unwrap();
            zip.write_all(contents.as_ref().as_bytes()).unwrap();
        }
    }
    zip.finish().unwrap();
}

/// Also checks that the unpacked copy is gone, and was never spoken of.
#[track_caller]
fn judge(workspace: &Workspace, arguments: &str) -> Ran {
    let ran = workspace.judge(&format!("{arguments} --suite data.zip"));
    assert_eq!(workspace.temporary().read_dir().unwrap().count(), 0);
    assert!(!ran.stdout.contains(".judge-") && !ran.stderr.contains(".judge-"), "{ran:?}");
    ran
}

/// Rewrites the size that the zip's directory states for its first entry.
fn claim_size(workspace: &Workspace, size: u32) {
    const SIZE_FIELD: usize = 24;
    let mut bytes = fs::read(workspace.path("data.zip")).unwrap();
    let record = bytes.windows(4).position(|start| start == b"PK\x01\x02").unwrap();
    bytes[record + SIZE_FIELD..][..4].copy_from_slice(&size.to_le_bytes());
    workspace.write("data.zip", bytes);
}

#[test]
fn every_format_is_read_from_a_zip_with_or_without_a_top_folder() {
    for ((fixture, _, partial), top) in FIXTURES.into_iter().zip(["", "top/"].into_iter().cycle()) {
        let Package(workspace) = Package::new(fixture);
        let suite = workspace.path("suite");
        let files = WalkDir::new(&suite).into_iter().flatten().filter(|it| it.path().is_file());
        let entries = files.map(|file| {
            let name = format!("{top}{}", file.path().strip_prefix(&suite).unwrap().display());
            (name, fs::read_to_string(file.path()).unwrap())
        });
        pack(&workspace, &entries.collect::<Vec<_>>());
        let report = judge(&workspace, "run partial.sh --format json").json();
        assert_eq!(report["solutions"][0]["score"], partial, "{fixture}");
        judge(&workspace, "check").exits(0);
    }
}

#[test]
fn a_zip_from_windows_or_a_mac_is_read_and_named_after_its_file() {
    let workspace = Workspace::new();
    let clutter = ("__MACOSX/tests/._1.in", "");
    let link = ("tests\\2.out", "-> 1.out");
    let entries =
        [("tests\\1.in", "1"), ("tests\\1.out", "3"), ("tests\\2.in", "2"), link, clutter];
    pack(&workspace, &entries);
    judge(&workspace, "list").exits(0).prints("data · 2 cases");
}

#[test]
fn faults_inside_a_zip_are_placed_in_the_zip() {
    let workspace = Workspace::new();
    pack(&workspace, &[A_CASE[0], A_CASE[1], ("2.in", "")]);
    judge(&workspace, "list").refuses("data.zip/2.in has no answer");
    pack(&workspace, &[A_CASE[0], A_CASE[1], ("2.out", "")]);
    judge(&workspace, "list").exits(0).warns("data.zip/2.out has no input");
    let checker = [("judge.toml", "checker = 'cms:check'"), ("check", "#!/bin/sh\nexit 9")];
    pack(&workspace, &[A_CASE, checker].concat());
    judge(&workspace, "run --cmd true").exits(2).prints("the checker data.zip/check failed");
    workspace.write("data.zip", "not a zip");
    judge(&workspace, "list").refuses("neither a folder nor a sound zip file");
}

#[test]
fn nothing_is_written_or_read_outside_the_scratch_folder() {
    let workspace = Workspace::new();
    let here = workspace.path("").display().to_string();
    let (absolute, link) = (format!("{here}escaped"), format!("-> {here}"));
    for (entries, cause) in [
        (&[("../escaped", "x")][..], "outside"),
        (&[("a\\..\\..\\escaped", "x")], "outside"),
        (&[(&*absolute, "x")], "outside"),
        (&[("out", &*link)], "leads out of the zip"),
        (&[("out", &*link), ("out/escaped", "x")], "cannot unpack `out`"),
    ] {
        pack(&workspace, &[&A_CASE, entries].concat());
        judge(&workspace, "list").refuses(cause);
        assert!(!workspace.path("escaped").exists());
    }
}

#[test]
fn a_zip_past_a_limit_is_refused() {
    let workspace = Workspace::new();
    pack(&workspace, &[("1.in", "1234567890"), ("1.out", "1234567890")]);
    claim_size(&workspace, u32::MAX - 1);
    judge(&workspace, "list").refuses("more than the limit of 4 GB");
    claim_size(&workspace, 2);
    judge(&workspace, "list").refuses("cannot unpack `1.in`");

    let mut zip = ZipWriter::new(BufWriter::new(File::create(workspace.path("data.zip")).unwrap()));
    for number in 0..=100_000 {
        zip.add_directory(number.to_string(), SimpleFileOptions::default()).unwrap();
    }
    zip.finish().unwrap().flush().unwrap();
    judge(&workspace, "list").refuses("more than the limit of 100000 entries");
}

#[test]
fn an_interrupt_leaves_no_unpacked_copy() {
    let workspace = Workspace::new();
    pack(&workspace, &A_CASE);
    let mut command = workspace.command("run --suite data.zip --cmd 'sleep 20' --time-limit 20");
    let mut running = command.stdout(std::process::Stdio::null()).spawn().unwrap();
    eventually("the zip is unpacked", || workspace.temporary().read_dir().unwrap().count() > 0);
    kill_process(Pid::from_child(&running), Signal::INT).unwrap();
    assert_eq!(running.wait().unwrap().code(), Some(130));
    assert_eq!(workspace.temporary().read_dir().unwrap().count(), 0);
}
