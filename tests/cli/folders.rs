//! Folders of inputs and answers with no settings.

use std::os::unix::fs::symlink;

use crate::support::Workspace;

/// The names of the cases, each of which must pass.
#[track_caller]
fn graded(workspace: &Workspace) -> Vec<String> {
    let report = workspace.grade("--cmd cat --suite data");
    assert_eq!(report["score"], 100, "{report}");
    let cases = report["cases"].as_array().unwrap().iter();
    cases.map(|case| case["name"].as_str().unwrap().to_owned()).collect()
}

/// Every pair holds a text of its own, so `cat` passes only if they are paired rightly.
fn with_pairs(pairs: &[(&str, &str)]) -> Workspace {
    let workspace = Workspace::new();
    for (input, answer) in pairs {
        workspace.write(&format!("data/{input}"), input).write(&format!("data/{answer}"), input);
    }
    workspace
}

#[test]
fn every_usual_layout_is_paired_and_put_in_natural_order() {
    for (pairs, names) in [
        ([("10.in", "10.out"), ("2.in", "2.ans")], ["2", "10"]),
        ([("A.IN", "a.Out"), ("b.in", "B.ANS")], ["A", "b"]),
        (
            [
                ("input/input0.txt", "output/output0.txt"),
                ("input/input1.txt", "output/output1.txt"),
            ],
            ["input/input0", "input/input1"],
        ),
        ([("input9.txt", "output9.txt"), ("input10.txt", "output10.txt")], ["input9", "input10"]),
        ([("01", "01.a"), ("02", "02.a")], ["01", "02"]),
        ([("a/b/1.in", "a/b/1.out"), ("c d/1.in", "c d/1.out")], ["a/b/1", "c d/1"]),
        ([("in/max.txt", "out/max.txt"), ("in/min.txt", "out/min.txt")], ["in/max", "in/min"]),
        ([("x/input.txt", "x/expected.txt"), ("y/input.txt", "y/output.txt")], ["x", "y"]),
    ] {
        assert_eq!(graded(&with_pairs(&pairs)), names);
    }
}

#[test]
fn clutter_is_passed_over_in_silence() {
    let workspace = with_pairs(&[("1.in", "1.out")]);
    for name in
        [".DS_Store", "._2.in", "__MACOSX/2.in", "1.in~", "1.in.bak", "#1.in#", "sol.cpp", "README"]
    {
        workspace.write(&format!("data/{name}"), "clutter");
    }
    assert_eq!(graded(&workspace), ["1"]);
    assert_eq!(workspace.judge("list --suite data").prints("plain folder").stderr, "");
}

#[test]
fn an_input_needs_one_answer() {
    let workspace = with_pairs(&[("1.in", "1.out")]);
    workspace.write("data/1.ans", "1.in\r\n");
    assert_eq!(graded(&workspace), ["1"]);
    workspace.write("data/1.ans", "other");
    workspace.judge("list --suite data").refuses("data/1.in has two different answers");

    let workspace = with_pairs(&[("1.in", "1.out")]);
    workspace
        .write("data/2.out", "")
        .judge("list --suite data")
        .exits(0)
        .warns("2.out has no input");
    workspace.write("data/3.in", "").judge("list --suite data").refuses("data/3.in has no answer");
}

#[test]
fn links_to_files_and_folders_are_followed() {
    let workspace = with_pairs(&[("1.in", "1.out")]);
    workspace.write("elsewhere/1.in", "far").write("elsewhere/1.out", "far");
    symlink("../elsewhere", workspace.path("data/far")).unwrap();
    symlink("1.in", workspace.path("data/2.in")).unwrap();
    symlink("1.out", workspace.path("data/2.out")).unwrap();
    assert_eq!(graded(&workspace), ["1", "2", "far/1"]);
}

#[test]
fn a_loop_or_a_dangling_link_is_named() {
    for (target, cause) in [
        (".", "data/2.in is a symbolic link that leads round in a loop"),
        ("2.in", "data/2.in is a symbolic link that leads round in a loop"),
        ("gone", "data/2.in is a dangling link: gone does not exist"),
    ] {
        let workspace = with_pairs(&[("1.in", "1.out")]);
        symlink(target, workspace.path("data/2.in")).unwrap();
        workspace.judge("list --suite data").refuses(cause);
    }
}

#[test]
fn a_pipe_is_refused_and_not_waited_for() {
    let workspace = with_pairs(&[("1.in", "1.out")]);
    assert!(workspace.program("mkfifo").arg("data/2.in").status().unwrap().success());
    workspace.judge("list --suite data").refuses("data/2.in is not a regular file");
    workspace.judge("list --suite data/2.in").refuses("neither a folder nor a zip");
}
