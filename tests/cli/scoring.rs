//! From cases to a score and a summary.

use std::process::Stdio;

use crate::support::{JUDGE, PROJECT, Ran, Workspace, column, have};

/// Right up to `most` rows and columns, and wrong beyond.
fn right_up_to(workspace: &Workspace, most: usize) -> String {
    let name = format!("up-to-{most}");
    let body = format!(
        "read n m; [ $n -gt {most} -o $m -gt {most} ] && exec echo -1; exec \"$1\" solve pvz.in"
    );
    workspace.script(&name, &body);
    format!("--cmd './{name} \"{JUDGE}\"'")
}

#[test]
fn the_bundled_suite_scores_100_with_no_arguments() {
    let workspace = Workspace::new();
    let ran = Ran::of(workspace.command("").current_dir(format!("{PROJECT}/cases/small")));
    assert_eq!(ran.exits(0).prints("Score: 100/100").stderr, "");
}

#[test]
fn partial_solutions_score_20_40_and_100() {
    let workspace = Workspace::new();
    for (most, score) in [(5, 20), (10, 40), (30, 100)] {
        let solution = right_up_to(&workspace, most);
        assert_eq!(workspace.grade(&format!("{solution} --suite '{PROJECT}'"))["score"], score);
    }
}

#[test]
fn the_summary_reads_well() {
    let workspace = Workspace::with_gardens();
    workspace.script("sol", "read n m; case $n in 3) echo 25;; 5) echo 1 2;; 10) echo oops >&2; exit 3;; *) kill -SEGV $$;; esac");
    let text = workspace.judge("run sol").exits(1).stdout;
    // Times and sizes vary, and the widths of their columns with them.
    let filters = vec![
        (r"\d+(\.\d+)? (ms|MB|KB)", "N $2"),
        (r"`-?\d+`", "`N`"),
        (r"- \d+", "- N"),
        (" {2,}", "  "),
    ];
    insta::with_settings!({ filters => filters }, { insta::assert_snapshot!(text) });
}

#[test]
fn the_order_is_natural_whatever_the_number_of_jobs() {
    let workspace = Workspace::new();
    for (name, pause) in [("1", "0.2"), ("2", "0.1"), ("10", "0")] {
        workspace.case(name, pause, "ok");
    }
    workspace.script("sol", "read pause; sleep $pause; echo ok");
    assert_eq!(column(&workspace.grade("sol -j 3")["cases"], "name"), "1 2 10");
    workspace.judge("run sol -v").exits(0).prints("AC   10");
}

#[test]
fn a_filtered_run_says_so_and_claims_nothing_that_it_did_not_run() {
    let workspace = Workspace::with_gardens();
    workspace
        .judge("run --subtask small")
        .exits(0)
        .prints("Score: 20/100")
        .prints("partial run: 2 of 4 cases");
    workspace.judge("run --subtask large").exits(0).prints("Score: 0/100").prints("needs medium");
    let report = workspace.judge("run --filter '*sample' --format json").exits(0).json();
    assert_eq!((&report["partial"], &report["solutions"][0]["score"]), (&true.into(), &0.into()));
    workspace.judge("run --filter nothing").refuses("no case matches `nothing`");
    workspace.judge("run --subtask tiny").refuses("the subtasks are small, medium, large");
}

#[test]
fn a_failed_dependency_blocks_unless_scoring_is_by_sum() {
    let workspace = Workspace::with_gardens();
    workspace.write("cases/small/sample/expected.txt", "26");
    assert_eq!(column(&workspace.grade("")["subtasks"], "score"), "0 0 0");
    assert_eq!(column(&workspace.grade("--scoring sum")["subtasks"], "score"), "10 20 60");
}

#[test]
fn a_subtask_worth_nothing_is_still_run() {
    let workspace = Workspace::new();
    workspace.write(
        "judge.toml",
        "subtask = [{ name = 'samples', points = 0 }, { name = 'main', points = 7 }]",
    );
    workspace.case("samples/a", "1", "2").case("main/a", "1", "1");
    workspace.judge("run --cmd cat").exits(1).prints("WA   samples/a").prints("Score: 7/7");
}

#[test]
fn fail_fast_skips_the_same_cases_for_any_number_of_jobs() {
    let workspace = Workspace::new();
    workspace.case("1", "a", "a").case("2", "a", "b").case("3", "a", "a").case("4", "a", "a");
    for jobs in [1, 4] {
        let report = workspace.grade(&format!("--cmd cat --fail-fast -j {jobs}"));
        assert_eq!(column(&report["cases"], "verdict"), "AC WA SKIP SKIP");
        assert_eq!(report["score"], 25);
    }
}

#[test]
fn several_solutions_are_ranked_and_a_broken_one_stops_no_other() {
    let workspace = Workspace::new();
    workspace.case("1", "a", "a").case("2", "b", "b");
    workspace
        .script("class/half", "echo a")
        .script("class/whole", "cat")
        .script("class/crash", "exit 1");
    workspace.write("class/essay.docx", "").write("class/.DS_Store", "");
    let ran = workspace.judge("run class").exits(1).warns("essay.docx is not graded");
    let ranking: Vec<_> = ran
        .stdout
        .lines()
        .rev()
        .take(3)
        .map(|line| line.split_whitespace().take(3).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(ranking, ["3 crash 0", "2 half 50", "1 whole 100"]);

    workspace.script("class/odd", "").write("class/odd", "#!/nowhere/sh\n");
    let report = workspace.judge("run class --format json").exits(2).json();
    assert_eq!(column(&report["solutions"], "verdict"), "RE WA JE AC");
}

#[test]
fn scripts_in_one_folder_cannot_see_each_other() {
    if !have("python3") {
        return;
    }
    let workspace = Workspace::with_a_case();
    workspace.write("class/alice.py", "import heapq; print(heapq.nlargest(1, [3])[0])");
    workspace.write("class/heapq.py", "print(5)");
    workspace.write(
        "class/mallory.py",
        format!("exec(open({:?}).read())", workspace.path("class/alice.py")),
    );
    workspace
        .write("class/team/main.py", "from part import N; print(N)")
        .write("class/team/part.py", "N = 3");
    let report = workspace.judge("run class --format json").json();
    assert_eq!(column(&report["solutions"], "verdict"), "AC WA RE AC WA");
    workspace.judge("run class").prints("PermissionError");
}

#[test]
fn names_that_are_not_utf8_stay_apart() {
    use std::os::unix::ffi::OsStrExt;
    let workspace = Workspace::with_a_case();
    for byte in [0xd5, 0xc0] {
        let name = workspace.path("class").join(std::ffi::OsStr::from_bytes(&[byte]));
        std::fs::rename(workspace.script("class/new", "echo 3").path("class/new"), name).unwrap();
    }
    let report = workspace.judge("run class --format json").exits(0).json();
    assert_eq!(column(&report["solutions"], "name"), r"\xc0 \xd5");
}

#[test]
fn a_silent_wrong_answer_shows_its_stderr() {
    let workspace = Workspace::with_a_case();
    workspace
        .script("sol", "echo lost in a thread >&2")
        .judge("run sol")
        .prints("WA")
        .prints("lost in a thread");
}

#[test]
fn list_groups_the_cases_by_subtask() {
    let workspace = Workspace::with_gardens();
    workspace
        .judge("list")
        .exits(0)
        .prints("medium · 20 points · 1 case · n ≤ 10, m ≤ 10 · needs small\n  medium/full");
    let listing = workspace.judge("list --format json").json();
    assert_eq!(column(&listing["cases"], "name"), "small/full small/sample medium/full large/full");
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let workspace = Workspace::with_gardens();
    for arguments in ["list", "run -v", "gen longest", "show large/full", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Ran::of(workspace.command(arguments).stdout(Stdio::from(writer))).exits(0).stderr,
            ""
        );
    }
}

#[test]
fn only_a_terminal_gets_colour_and_a_bar() {
    if !have("script") {
        return;
    }
    let workspace = Workspace::new();
    workspace.script("sol", "sleep 0.3; cat").case("a", "1", "1");
    let on_terminal = |variables: &str| {
        let line = format!("{variables} TERM=xterm '{JUDGE}' run sol");
        Ran::of(workspace.program("script").args(["-qec", &line, "/dev/null"])).exits(0).stdout
    };
    let live = on_terminal("");
    assert!(live.contains("\x1b[32m") && live.contains("0/1"), "{live}");
    assert!(!on_terminal("NO_COLOR=1").contains('\x1b'));
    let piped = workspace.judge("run sol");
    assert!(!piped.stdout.contains('\x1b') && piped.stderr.is_empty());
}
