//! `judge run --watch`.

use std::fs::File;

use serde_json::Value;

use crate::cleanup::signal;
use crate::support::{Workspace, column, eventually};

#[test]
fn a_change_grades_again_with_the_last_failures_first() {
    let workspace = Workspace::new();
    workspace.case("a", "1", "1").case("b", "2", "2").write("sol.sh", "echo 1");
    let mut command =
        workspace.command("run --cmd 'sh sol.sh' --watch --format json --junit out.xml");
    let [out, err] = ["out.log", "err.log"].map(|name| File::create(workspace.path(name)).unwrap());
    let mut judge = command.stdout(out).stderr(err).spawn().unwrap();
    let after_round = |round: usize| {
        eventually("the judge waits", || {
            workspace.read("err.log").matches("watching").count() >= round
        });
        let text = workspace.read("out.log");
        let last =
            serde_json::Deserializer::from_str(&text).into_iter::<Value>().last().unwrap().unwrap();
        ["name", "verdict"].map(|field| column(&last["solutions"][0]["cases"], field)).join(": ")
    };

    let mut seen = vec![after_round(1)];
    workspace.write("sol.sh", "cat");
    seen.push(after_round(2));
    workspace.write("cases/c.in", "3");
    after_round(3);
    workspace.write("cases/c.out", "4");
    seen.push(after_round(4));
    signal(judge.id(), "INT");
    assert_eq!(judge.wait().unwrap().code(), Some(130));
    assert_eq!(seen, ["a b: AC WA", "b a: AC AC", "a b c: AC AC WA"]);
    assert!(workspace.read("err.log").contains("c.in has no answer"));
}

#[test]
fn a_change_during_a_round_abandons_it() {
    let workspace = Workspace::new();
    for case in 0..300 {
        workspace.case(&case.to_string(), "1", "1");
    }
    workspace.write("sol.sh", format!("touch {:?}; sleep 0.5", workspace.path("begun")));
    let mut command = workspace.command("run --cmd 'sh sol.sh' --watch -j 1 --no-sandbox");
    let [out, err] = ["out.log", "err.log"].map(|name| File::create(workspace.path(name)).unwrap());
    let mut judge = command.stdout(out).stderr(err).spawn().unwrap();
    eventually("the round has begun", || workspace.path("begun").exists());
    std::fs::rename(workspace.write("fixed", "cat").path("fixed"), workspace.path("sol.sh"))
        .unwrap();
    eventually("the judge waits", || workspace.read("err.log").contains("watching"));
    signal(judge.id(), "INT");
    judge.wait().unwrap();
    assert!(workspace.read("out.log").contains("300 of 300"), "{}", workspace.read("out.log"));
}
