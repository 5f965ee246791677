//! Each promise of the sandbox is tried twice: it must hold, and must not with the sandbox off.

use std::net::{TcpListener, UdpSocket};
use std::os::unix::net::UnixListener;
use std::process::{Command, Stdio};

use crate::support::{JUDGE, Ran, Workspace, column, have};

fn probing() -> Workspace {
    let workspace = Workspace::new();
    workspace.build("probe").case("a", "", "could-not");
    workspace
}

/// `start` makes the command that runs the judge with the given arguments.
#[track_caller]
fn only_the_sandbox_stops_with(
    workspace: &Workspace,
    attempt: &str,
    start: impl Fn(&str) -> Command,
) {
    workspace.write("cases/a/input.txt", attempt);
    Ran::of(&mut start("run probe")).exits(0);
    Ran::of(&mut start("run probe --no-sandbox")).exits(1).prints("found `could`");
}

#[track_caller]
fn only_the_sandbox_stops(workspace: &Workspace, attempt: &str) {
    only_the_sandbox_stops_with(workspace, attempt, |arguments| workspace.command(arguments));
}

#[test]
fn the_answers_cannot_be_read() {
    for workspace in [probing(), probing().for_ordinary_user()] {
        let answer = workspace.path("cases/a/expected.txt");
        only_the_sandbox_stops(&workspace, &format!("read {}", answer.display()));
        only_the_sandbox_stops(&workspace, &format!("read-through-link {}", answer.display()));
        only_the_sandbox_stops(&workspace, &format!("read /proc/self/root{}", answer.display()));
    }
    let workspace = probing();
    only_the_sandbox_stops(
        &workspace,
        &format!("read-through-hard-link {}", workspace.path("cases/a/expected.txt").display()),
    );
}

#[test]
fn answers_beside_the_solution_or_behind_a_link_cannot_be_read() {
    let workspace = Workspace::new();
    workspace.build("probe").write("store/real", "could-not");
    std::os::unix::fs::symlink("store/real", workspace.path("1.out")).unwrap();
    workspace.write("1.in", format!("read {}", workspace.path("store/real").display()));
    workspace.judge("run probe").exits(0);
    workspace.judge("run probe --no-sandbox").exits(1);
}

#[test]
fn a_zip_that_holds_the_answers_cannot_be_read() {
    let workspace = Workspace::new();
    let path = workspace.build("probe").path("data.zip");
    let mut zip = zip::ZipWriter::new(std::fs::File::create(&path).unwrap());
    for (name, text) in
        [("1.in", format!("read {}", path.display())), ("1.out", "could-not".into())]
    {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    workspace.judge("run probe --suite data.zip").exits(0);
    workspace.judge("run probe --suite data.zip --no-sandbox").exits(1);
}

#[test]
fn hidden_files_beside_the_solution_cannot_be_read() {
    let workspace = probing();
    only_the_sandbox_stops(
        workspace.write(".env", "TOKEN=1"),
        &format!("read {}", workspace.path(".env").display()),
    );
}

#[test]
fn nothing_outside_the_scratch_folder_can_be_changed() {
    let workspace = probing();
    for act in ["chmod", "truncate", "remove"] {
        only_the_sandbox_stops(
            workspace.write("diary", "dear"),
            &format!("{act} {}", workspace.path("diary").display()),
        );
    }
    only_the_sandbox_stops(&workspace, &format!("create {}", workspace.path("new").display()));
    only_the_sandbox_stops(&workspace, "create ../beside-scratch");
    workspace.write("cases/a/input.txt", "create own").judge("run probe").prints("found `could`");
}

#[test]
fn the_network_is_closed() {
    let workspace = probing();
    let (tcp, udp) =
        (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let _unix = UnixListener::bind(workspace.path("socket")).unwrap();
    only_the_sandbox_stops(&workspace, &format!("tcp {}", tcp.local_addr().unwrap().port()));
    only_the_sandbox_stops(&workspace, &format!("udp {}", udp.local_addr().unwrap().port()));
    only_the_sandbox_stops(&workspace, &format!("unix {}", workspace.path("socket").display()));
}

#[test]
fn other_programs_cannot_be_signalled() {
    let workspace = probing();
    let mut bystander = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    workspace.build("without_landlock");
    for attempt in ["signal-parent".to_owned(), format!("signal {}", bystander.id())] {
        only_the_sandbox_stops(&workspace, &attempt);
        only_the_sandbox_stops_with(&workspace, &attempt, |arguments| {
            without_landlock(&workspace, arguments)
        });
    }
    assert!(bystander.wait().unwrap().success());
}

#[test]
fn the_judge_s_environment_and_open_files_stay_with_it() {
    let workspace = probing();
    let with_secrets = |arguments: &str| {
        let mut shell = workspace.program("sh");
        shell.env("DEPLOY_TOKEN", "1").args([
            "-c",
            &format!("exec \"$0\" {arguments} 7< cases/a/expected.txt"),
            JUDGE,
        ]);
        shell
    };
    for attempt in ["variable DEPLOY_TOKEN", "parent-environment", "descriptor 7"] {
        only_the_sandbox_stops_with(&workspace, attempt, with_secrets);
    }
    workspace
        .write("cases/a/input.txt", "variable DEPLOY_TOKEN")
        .write("judge.toml", "sandbox.env = ['DEPLOY_TOKEN']");
    Ran::of(&mut with_secrets("run probe")).prints("found `could`");
}

#[test]
fn a_compiler_cannot_read_the_answers_either() {
    if !have("gcc") {
        return;
    }
    let workspace = Workspace::with_a_case();
    let answer = workspace.path("cases/a/expected.txt");
    workspace.write(
        "near.c",
        "#include <stdio.h>\nint main() { printf(\"%d\",\n#include \"cases/a/expected.txt\"\n); }",
    );
    workspace.write(
        "far.c",
        format!("#include <stdio.h>\nint main() {{ printf(\"%d\",\n#include {answer:?}\n); }}"),
    );
    workspace.write("cheat.rs", format!("fn main() {{ print!(include_str!({answer:?})); }}"));
    // The open run comes first, so that a cached build would give itself away.
    for (option, verdicts) in [("--no-sandbox", "AC AC AC"), ("", "CE CE CE")] {
        let report =
            workspace.judge(&format!("run near.c far.c cheat.rs --format json {option}")).json();
        assert_eq!(column(&report["solutions"], "verdict"), verdicts, "{report}");
    }
}

fn without_landlock(workspace: &Workspace, arguments: &str) -> Command {
    let mut command = workspace.program(workspace.path("without_landlock"));
    command.arg(JUDGE).args(arguments.split(' '));
    command
}

#[test]
fn a_missing_facility_is_named_once_and_recorded_or_refused() {
    let workspace = Workspace::new();
    workspace.build("without_landlock").case("a", "1", "1").case("b", "2", "2");
    let ran = Ran::of(&mut without_landlock(&workspace, "run --cmd cat --format json")).exits(0);
    assert_eq!(ran.stderr.matches("no Landlock").count(), 1, "{}", ran.stderr);
    assert_eq!(ran.json()["sandbox"]["not_enforced"], serde_json::json!(["files", "environment"]));
    Ran::of(&mut without_landlock(&workspace, "run --cmd cat --strict-sandbox"))
        .refuses("no Landlock");
    workspace.write("judge.toml", "sandbox.strict = true");
    Ran::of(&mut without_landlock(&workspace, "run --cmd cat")).refuses("no Landlock");
}
