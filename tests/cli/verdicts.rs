//! Real programs earn each verdict, as an ordinary user.

use serde_json::Value;

use crate::support::{JUDGE, Ran, Workspace, column};

fn act(input: &str, options: &str) -> Value {
    let workspace = Workspace::new().for_ordinary_user();
    workspace.build("actor").case("a", input, "ok\n");
    workspace.grade(&format!("actor {options}"))["cases"][0].take()
}

#[track_caller]
fn expect(input: &str, options: &str, verdict: &str, message: &str) -> Value {
    let case = act(input, options);
    assert_eq!(case["verdict"], verdict, "{input}: {case}");
    assert!(case["message"].as_str().unwrap().contains(message), "{input}: {case}");
    case
}

fn number(case: &Value, field: &str) -> f64 {
    case[field].as_f64().unwrap()
}

#[test]
fn a_wrong_answer_names_the_difference() {
    let case = expect("wrong", "", "WA", "line 1: expected `ok`, found `no`");
    assert_eq!(case["diff"], "- ok\n+ no");
}

#[test]
fn a_crash_names_its_signal_or_exit_code() {
    assert_eq!(expect("exit 3", "", "RE", "exit code 3")["stderr"], "giving up");
    expect("raise 11", "", "RE", "SIGSEGV");
}

#[test]
fn a_kill_or_an_abort_is_not_taken_for_running_out_of_memory() {
    expect("raise 9", "", "RE", "SIGKILL");
    expect("raise 6", "", "RE", "SIGABRT");
}

#[test]
fn a_limit_beats_a_crash_and_a_crash_beats_a_wrong_answer() {
    expect("spin-and-crash 202", "--time-limit 200ms", "TLE", "CPU time");
    expect("wrong-and-exit 1", "", "RE", "exit code 1");
}

#[test]
fn a_spinner_is_stopped() {
    let case = expect("spin 20000", "--time-limit 200ms", "TLE", "more than 200 ms of CPU time");
    assert!((200.0..20000.0).contains(&number(&case, "cpu_ms")), "{case}");
}

#[test]
fn a_clean_exit_just_past_the_limit_is_too_late() {
    expect("spin 201", "--time-limit 200ms", "TLE", "CPU time");
}

#[test]
fn a_sleeper_meets_the_wall_clock_limit() {
    expect("sleep 30000", "--time-limit 100ms", "TLE", "wall-clock limit of 1.2 s");
}

#[test]
fn sleeping_is_not_charged_as_cpu_time() {
    let case = expect("sleep 600", "--time-limit 500ms", "AC", "");
    assert!(number(&case, "wall_ms") >= 600.0);
}

#[test]
fn threads_and_children_share_one_time_limit() {
    expect("spin-in-two-threads 300", "--time-limit 500ms", "TLE", "CPU time");
    expect("spin-in-two-children 300", "--time-limit 500ms", "TLE", "CPU time");
}

#[test]
fn resident_memory_is_limited_and_measured() {
    expect("touch 200", "--memory-limit 64MB", "MLE", "more than 64 MB of memory");
    let case = expect("touch 40", "--memory-limit 64MB", "AC", "");
    assert!((40.0..44.0).contains(&(number(&case, "memory_kib") / 1024.0)), "{case}");
}

#[test]
fn children_share_one_memory_limit_and_shared_pages_count_once() {
    expect("touch-in-three-children 40", "--memory-limit 100MB", "MLE", "memory");
    expect("touch-and-share 40", "--memory-limit 100MB", "AC", "");
}

#[test]
fn an_untouched_reservation_is_free() {
    expect("reserve 1024", "--memory-limit 256MB", "AC", "");
}

#[test]
fn the_stack_is_as_large_as_the_memory_limit() {
    expect("recurse 100", "--memory-limit 256MB", "AC", "");
    expect("recurse 100", "--memory-limit 64MB", "MLE", "memory");
    expect("threads", "--memory-limit 4GB", "AC", "");
}

#[test]
fn output_is_capped_while_it_is_written() {
    expect("print 50", "--output-limit 2MB", "OLE", "more than 2 MB of output");
    expect("print-regardless 50", "--output-limit 2MB", "OLE", "more than 2 MB of output");
    expect("fill-file 50", "--output-limit 2MB --file-io task", "OLE", "more than 2 MB of output");
    expect("fill-folder 40", "--output-limit 2MB", "OLE", "filled its folder");
    expect("leave-holes 40", "--output-limit 2MB", "OLE", "filled its folder");
    expect("print 1", "--output-limit 2MB", "AC", "");
}

#[test]
fn a_chatty_stderr_never_fails_a_right_solution() {
    expect("chatter 50", "--output-limit 1MB", "AC", "");
}

#[test]
fn the_number_of_processes_is_capped() {
    expect("children 100", "", "RE", "more than 64 processes");
    expect("children 20", "", "AC", "");
}

#[test]
fn a_solution_starts_with_default_signals() {
    expect("default-signals", "", "AC", "");
}

#[test]
fn a_pass_near_a_limit_is_marked() {
    assert_eq!(
        expect("touch 56", "--memory-limit 64MB", "AC", "of the memory limit")["near_limit"],
        true
    );
    assert_eq!(act("touch 20", "--memory-limit 64MB")["near_limit"], false);
}

#[test]
fn a_borderline_time_limit_from_a_parallel_run_is_repeated_alone() {
    let workspace = Workspace::new();
    workspace.build("actor").case("a", "spin 510", "ok").case("b", "spin 20000", "ok");
    let cases = &workspace.grade("actor --time-limit 500ms -j 2")["cases"];
    assert_eq!(column(cases, "verdict"), "TLE TLE");
    assert_eq!(column(cases, "repeated_alone"), "true false");
}

#[test]
fn the_extra_time_of_a_parallel_run_cannot_change_the_verdict() {
    let workspace = Workspace::new();
    workspace.build("actor").case("a", "spin-and-touch 1250", "ok").case("b", "nothing", "ok");
    let report = workspace.grade("actor --time-limit 1s --memory-limit 16MB -j 2");
    assert_eq!(column(&report["cases"], "verdict"), "TLE AC");
}

#[test]
fn a_low_hard_limit_on_the_stack_is_obeyed_with_a_warning() {
    let workspace = Workspace::new();
    workspace.build("actor").case("a", "recurse 4", "ok");
    let mut shell = workspace.program("sh");
    Ran::of(shell.args(["-c", "ulimit -s 8192; exec \"$0\" run actor", JUDGE]))
        .exits(0)
        .warns("only 8 MB of stack");
}

#[test]
fn the_repeat_decides_the_verdict() {
    let workspace = Workspace::new();
    workspace.build("actor").case("a", "slow", "ok").case("b", "quick", "ok");
    let (actor, mark) = (workspace.path("actor"), workspace.path("mark"));
    let slow_once =
        format!("read how; [ $how = slow ] && mkdir {mark:?} && ms=510; echo spin $ms | {actor:?}");
    let cases = &workspace
        .script("sol", &slow_once)
        .grade("sol --time-limit 500ms -j 2 --no-sandbox")["cases"];
    assert_eq!(column(cases, "verdict"), "AC AC");
    assert_eq!(column(cases, "repeated_alone"), "true false");
}

#[test]
fn a_trivial_program_stays_small_however_large_the_judge_grows() {
    let workspace = Workspace::new();
    workspace.build("actor");
    for case in 0..2000 {
        workspace.write(&format!("{case}.in"), "nothing").write(&format!("{case}.out"), "ok");
    }
    let report = workspace.grade("actor");
    assert_eq!(report["score"], 100);
    assert!(number(&report["subtasks"][0], "memory_kib") < 3072.0, "{}", report["subtasks"]);
}
