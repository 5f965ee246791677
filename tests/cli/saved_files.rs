//! Files as editors, shells and Windows save them.

use crate::packages::Package;
use crate::support::Workspace;

fn saved_forms(text: &str) -> [Vec<u8>; 7] {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("{windows}\x1a").into(),
        text.replace('\n', " \t\n").into(),
        text.trim_end().into(),
        marked.into(),
        windows.into(),
    ]
}

#[test]
fn a_solution_is_handed_clean_text_and_held_to_a_clean_answer() {
    let workspace = Workspace::new();
    for (number, saved) in saved_forms("1 2\n植 3\n").iter().enumerate() {
        workspace.case(&number.to_string(), saved, saved);
    }
    workspace.script("exacting", r#"[ "$(tr '\n' /)" = "1 2/植 3/" ] && printf '1 2\n植 3\n'"#);
    workspace.script("check", "cmp $2 $3 && echo 1");
    for checker in ["tokens", "lines", "exact", "fcmp", "cms:check"] {
        workspace.judge(&format!("run exacting --checker {checker}")).exits(0);
    }
}

#[test]
fn settings_mean_the_same_however_they_are_saved() {
    let native = Workspace::with_a_case();
    for saved in saved_forms("[limits]\ntime = '1.5 s'\nmemory = 64\n") {
        native.write("judge.toml", saved).judge("list").exits(0).prints("1.5 s, 64 MB");
    }
    for (fixture, file) in [
        ("uoj", "problem.conf"),
        ("polygon", "problem.xml"),
        ("hydro", "testdata/config.yaml"),
        ("kattis-2025", "problem.yaml"),
        ("kattis-legacy", "data/secret/2-large/testdata.yaml"),
    ] {
        let package = Package::new(fixture);
        let clean = package.judge("list").exits(0).stdout;
        for saved in saved_forms(&package.0.read(&format!("suite/{file}"))) {
            let listed = package.write(file, saved).judge("list");
            assert_eq!((&listed.stdout, &*listed.stderr), (&clean, ""), "{file}");
        }
    }
}

#[test]
fn the_kind_of_data_says_how_much_is_cleaned() {
    let workspace = Workspace::new();
    for (data, bytes) in [("text", 2), ("spaced", 3), ("binary", 7)] {
        workspace.case("a", "\u{feff}a \r\n", bytes.to_string());
        workspace.write("judge.toml", format!("data = '{data}'"));
        workspace.judge("run --cmd 'wc -c'").exits(0);
    }
}

#[test]
fn a_package_keeps_the_blanks_that_its_own_judge_keeps() {
    for (fixture, input, answer, bytes) in
        [("polygon", "tests/01", "tests/01.a", 3), ("uoj", "sum1.in", "sum1.out", 2)]
    {
        let package = Package::new(fixture);
        package.write(input, "a \r\n").write(answer, bytes.to_string());
        package.judge("run --cmd 'wc -c' --filter '{01,sum1}'").exits(0);
    }
}

#[test]
fn a_doubtful_encoding_is_the_suite_s_fault_and_is_named() {
    let workspace = Workspace::new();
    workspace.case("a", b"1\0 \x002\0", "3\n");
    workspace.judge("run --cmd cat").exits(2).prints("input.txt").prints("no byte-order mark");
    workspace.write("judge.toml", b"name = 'caf\xe9'");
    workspace.judge("list").refuses("line 1 is not UTF-8");
}
