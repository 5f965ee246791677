//! No process and no scratch file outlives its case, however the case or the judge ends.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::support::{Ran, Workspace, eventually};

struct Scene {
    workspace: Workspace,
    /// What the lingering processes call themselves.
    name: String,
}

impl Scene {
    fn new(then: &str) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("l{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let workspace = Workspace::new().for_ordinary_user();
        workspace.build("lingerer").case("1", "leave other", "ok").case(
            "2",
            format!("{then} {name}"),
            "ok",
        );
        Self { workspace, name }
    }

    /// The ids of those that are still running.
    fn lingering(&self) -> Vec<String> {
        let stats = fs::read_dir("/proc")
            .unwrap()
            .flatten()
            .filter_map(|entry| fs::read_to_string(entry.path().join("stat")).ok());
        let running = stats
            .filter(|stat| stat.contains(&format!("({}) ", self.name)) && !stat.contains(") Z "));
        running.map(|stat| stat.split(' ').next().unwrap().to_owned()).collect()
    }

    fn is_clean(&self) -> bool {
        self.lingering().is_empty() && self.workspace.temporary().read_dir().unwrap().count() == 0
    }

    /// Returns once the second case is under way.
    fn start(&self, options: &str) -> Child {
        let mut command =
            self.workspace.command(&format!("run lingerer -j 1 --time-limit 60s {options}"));
        let judge = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        eventually("the solution has forked", || self.lingering().len() >= 2);
        judge
    }
}

pub fn signal(pid: impl ToString, signal: &str) {
    Ran::of(Command::new("sh").args(["-c", "kill -$0 $1", signal, &pid.to_string()])).exits(0);
}

#[test]
fn without_the_judge_the_program_does_linger() {
    let scene = Scene::new("leave");
    let input = fs::File::open(scene.workspace.path("cases/2/input.txt")).unwrap();
    let mut program = scene.workspace.program(scene.workspace.path("lingerer"));
    assert!(
        program
            .stdin(input)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .unwrap()
            .success()
    );
    eventually("one process is left", || scene.lingering().len() == 1);
    signal(&scene.lingering()[0], "KILL");
    assert!(scene.workspace.path("a/litter").exists());
    fs::remove_dir(scene.workspace.path("a/b")).unwrap();
}

#[test]
fn after_a_normal_exit_or_a_limit() {
    for option in ["", "--no-sandbox"] {
        for (then, code) in [("leave", 0), ("stay", 1)] {
            let scene = Scene::new(then);
            scene
                .workspace
                .judge(&format!("run lingerer -j 1 --time-limit 200ms {option}"))
                .exits(code);
            assert!(scene.is_clean(), "{then} {option}");
        }
    }
}

#[test]
fn one_case_s_files_are_gone_before_the_next() {
    let workspace = Workspace::new();
    workspace
        .case("1", "", "ok")
        .case("2", "", "ok")
        .script("sol", "ls -A; mkdir -p a/b; touch .c; echo ok");
    workspace.judge("run sol -j 1").exits(0);
}

#[test]
fn after_an_interrupt_which_prints_what_was_graded() {
    for name in ["INT", "TERM"] {
        let scene = Scene::new("stay");
        let judge = scene.start("");
        signal(judge.id(), name);
        Ran::from(judge.wait_with_output().unwrap())
            .exits(130)
            .prints("Interrupted")
            .prints("1 of 2 cases graded");
        assert!(scene.is_clean());
    }
}

#[test]
fn after_the_judge_is_killed() {
    for option in ["", "--no-sandbox"] {
        let scene = Scene::new("stay");
        let mut judge = scene.start(option);
        judge.kill().unwrap();
        judge.wait().unwrap();
        eventually("all is cleaned up", || scene.is_clean());
    }
}
