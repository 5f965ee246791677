//! Help, and the answer to a bad set-up.

use crate::support::Workspace;

const COMMANDS: [&str; 11] = [
    "run",
    "solve",
    "list",
    "init",
    "add",
    "gen",
    "check",
    "stress",
    "show",
    "merge",
    "completions",
];

#[test]
fn every_help_page_has_an_example() {
    let workspace = Workspace::new();
    for command in COMMANDS {
        let help = workspace.judge(&format!("{command} --help")).exits(0).stdout;
        let (_, examples) = help.split_once("\nExample").unwrap();
        assert!(examples.contains(&format!("judge {command}")), "{help}");
    }
}

#[test]
fn completions_know_every_command() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Workspace::new().judge(&format!("completions {shell}")).exits(0).stdout;
        assert!(COMMANDS.iter().chain(&["time-limit"]).all(|word| script.contains(word)));
    }
}

#[test]
fn run_is_implied_but_a_misspelt_command_is_not_taken_for_a_solution() {
    let workspace = Workspace::with_a_case();
    workspace.script("sol", "echo 3");
    for arguments in ["sol", "-v sol", "--suite . sol", "--suite . run sol", "run sol --suite=."] {
        workspace.judge(arguments).exits(0).prints("100/100");
    }
    workspace.judge("lisst").refuses("'list'");
}

#[test]
fn a_bad_config_is_refused_with_its_file_and_cause() {
    let subtasks = |tables: &str| format!("subtask = [{tables}]");
    for (config, cause) in [
        ("[limits]\ntiem = '2s'".into(), "line 2: unknown field `tiem`"),
        ("[limits]\nmemory = '2 furlongs'".into(), "write it like 512MB"),
        (
            subtasks("{name='a', points=1, depends=['b']}, {name='b', points=1, depends=['a']}"),
            "a → b → a",
        ),
        (subtasks("{name='a', points=1, depends=['z']}"), "there is no subtask `z`"),
        (subtasks("{name='a', points=1}, {name='b', points=1}"), "subtask `b` has no cases"),
        (subtasks("{name='b', points=1}"), "case `a/1` (cases/a/1/input.txt) is in no subtask"),
        (subtasks("{name='a', points=-1}"), "not a number of points"),
        (
            format!("problem = 'pvz'\n{}", subtasks("{name='a', points=1, bounds={k=1}}")),
            "no bound `k`",
        ),
        ("language.c.compile = '{flags}'".into(), "must start with a program"),
        ("[language.zig]\nrun = 'zig run {source}'".into(), "needs `extensions` and `run`"),
    ] {
        let workspace = Workspace::new();
        workspace.write("judge.toml", config).case("a/1", "1", "1");
        let ran = workspace.judge("run --cmd cat").refuses(cause).warns("judge.toml");
        assert_eq!(ran.stdout, "");
    }
}

#[test]
fn a_run_that_would_grade_nothing_is_refused() {
    let workspace = Workspace::new();
    workspace.judge("").refuses("no cases found");
    workspace.judge("run --min-score 0").refuses("no cases found");
    workspace.judge("run --suite nowhere").refuses("nowhere");
    workspace.write("cases/a/input.txt", "1").judge("").refuses("cases/a/input.txt has no answer");
}

#[test]
fn a_solution_that_cannot_be_started_is_no_verdict() {
    let workspace = Workspace::with_a_case();
    workspace.write("notes.odd", "").write("empty/readme.md", "").write("plain", "#!/bin/sh\n");
    workspace.judge("run missing.cpp").refuses("missing.cpp");
    workspace.judge("run notes.odd").refuses("known language");
    workspace.judge("run plain").refuses("chmod +x");
    workspace.judge("run empty").refuses("holds no solution");
    workspace.judge("run --cmd no-such-program").refuses("not on the PATH");
    workspace.judge("run --cmd cat --time-limit 2000").refuses("write 2000ms");
}
