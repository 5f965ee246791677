//! What the judge costs, as ratios measured in one run: `cargo bench`, or `cargo bench -- GROUP`.

mod lab;

use std::fs;
use std::path::PathBuf;

use lab::{Lab, Race, race, run};

type Group = fn(&Lab);

const GROUPS: [(&str, Group); 6] = [
    ("spawn", spawn),
    ("oj", oj),
    ("scale", scale),
    ("output", output),
    ("solver", solver),
    ("growth", growth),
];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let lab = Lab::new();
    for (name, group) in GROUPS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("{name}");
            group(&lab);
        }
    }
}

#[derive(Clone, Copy)]
enum Target {
    AtMost(f64),
    AtLeast(f64),
    None,
}

fn row(what: &str, value: f64, unit: &str, target: Target, basis: &str) {
    let mark = |met: bool| if met { "met" } else { "MISSED" };
    let target = match target {
        Target::AtMost(most) => format!("≤ {most} {}", mark(value <= most)),
        Target::AtLeast(least) => format!("≥ {least} {}", mark(value >= least)),
        Target::None => String::new(),
    };
    println!("{}", format!("  {what:<46} {value:>7.2}{unit:<4} {target:<13} {basis}").trim_end());
}

fn ratio_row(what: &str, race: &Race, target: Target) {
    row(
        what,
        race.ratio,
        "×",
        target,
        &format!("{:.2} ms / {:.2} ms", race.first * 1e3, race.second * 1e3),
    );
}

/// Returns the arguments that grade `count` tiny cases.
fn tiny_cases(lab: &Lab, count: usize) -> String {
    let folder = lab.path(&count.to_string());
    if fs::create_dir(&folder).is_ok() {
        for case in 0..count {
            fs::write(folder.join(format!("{case}.in")), format!("{case} 1\n")).unwrap();
            fs::write(folder.join(format!("{case}.out")), format!("{}\n", case + 1)).unwrap();
        }
        // Or the kernel would be writing them out during the measurement.
        run(&mut lab.command("sync", ""), 0);
    }
    format!("run sum --suite {count}")
}

/// The least that any judge must do for the 1,000 tiny cases.
fn bare_loop(lab: &Lab) {
    let (mut sum, output) = (lab.command(lab.path("sum"), ""), lab.create("out"));
    sum.env_clear().stdout(output);
    (0..1000).for_each(|case| run(sum.stdin(lab.read(&format!("1000/{case}.in"))), 0));
}

fn spawn(lab: &Lab) {
    let grade = tiny_cases(lab, 1000);
    let with_jobs = |jobs: usize| run(&mut lab.judge(&format!("{grade} -j {jobs}")), 0);
    ratio_row(
        "1,000 cases, -j 1 / bare spawn loop",
        &race(15, || with_jobs(1), || bare_loop(lab)),
        Target::AtMost(1.5),
    );
    ratio_row(
        "1,000 cases, -j 1 / -j 2",
        &race(15, || with_jobs(1), || with_jobs(2)),
        Target::AtLeast(1.6),
    );
}

fn oj(lab: &Lab) {
    const WITHOUT_UPDATE_CHECK: &str = "from onlinejudge_command import main, update_checking\n\
        update_checking.run = lambda: True\n\
        main.main(['test', '-c', './sum', '-d', '1000'])";
    let Some(python) = interpreter_of("oj") else {
        return println!("  skipped: oj is not on the PATH (pip install online-judge-tools)");
    };
    let mut grade = lab.judge(&format!("{} -j 1", tiny_cases(lab, 1000)));
    let mut oj = lab.command(python, "-W ignore -c");
    oj.arg(WITHOUT_UPDATE_CHECK);
    ratio_row(
        "1,000 cases, oj test / -j 1",
        &race(3, || run(&mut oj, 0), || run(&mut grade, 0)),
        Target::AtLeast(10.0),
    );
    let ceiling = race(3, || run(&mut oj, 0), || bare_loop(lab));
    ratio_row("1,000 cases, oj test / bare spawn loop", &ceiling, Target::None);
}

fn interpreter_of(script: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let text = std::env::split_paths(&path)
        .find_map(|folder| fs::read_to_string(folder.join(script)).ok())?;
    Some(text.lines().next()?.strip_prefix("#!")?.trim().into())
}

fn scale(lab: &Lab) {
    let few = format!("{} -j 1", tiny_cases(lab, 1000));
    for (count, rounds) in [(10_000, 3), (100_000, 1)] {
        let many = format!("{} -j 1", tiny_cases(lab, count));
        let (mut peak, mut base) = (0.0, 0.0);
        let ten_thousand = || (0..10).for_each(|_| base = lab.peak_memory(&few));
        let race = race(rounds, || peak = lab.peak_memory(&many), ten_thousand);
        let (each, each_of_few) = (race.first * 1e3 / count as f64, race.second / 10.0);
        let basis = format!("{each:.2} ms / {each_of_few:.2} ms");
        let ratio = race.ratio * 10_000.0 / count as f64;
        row(
            &format!("a case among {count} / among 1,000"),
            ratio,
            "×",
            Target::AtMost(1.2),
            &basis,
        );
        let basis = format!("{:.1} MB, from {:.1} MB", peak / 1024.0, base / 1024.0);
        let growth = (peak - base) / (count - 1000) as f64;
        row("  memory for each further case", growth, " KB", Target::AtMost(2.0), &basis);
    }
}

fn output(lab: &Lab) {
    fs::create_dir(lab.path("large")).unwrap();
    let flood = |to: &str| {
        run(
            lab.command(lab.path("flood"), "").stdin(lab.read("large/1.in")).stdout(lab.create(to)),
            0,
        )
    };
    fs::write(lab.path("large/1.in"), "1").unwrap();
    flood("large/1.out");
    run(&mut lab.command("sync", ""), 0);
    for (last_token, what, code) in [("1", "right", 0), ("2", "wrong at the end", 1)] {
        fs::write(lab.path("large/1.in"), last_token).unwrap();
        let grade = "run flood --suite large --output-limit 200MB";
        let by_hand = || {
            flood("out");
            run(&mut lab.command("cmp", "-s out large/1.out"), code);
        };
        let race = race(11, || run(&mut lab.judge(grade), code), by_hand);
        ratio_row(&format!("100 MB, {what} / program and cmp"), &race, Target::AtMost(1.5));
        row("  peak memory", lab.peak_memory(grade) / 1024.0, " MB", Target::AtMost(32.0), "");
    }
}

/// Returns the garden's file.
fn garden(lab: &Lab, shape: &str, size: &str) -> String {
    let file = format!("{shape}-{size}");
    run(lab.judge(&format!("gen {shape} --size {size}")).stdout(lab.create(&file)), 0);
    file
}

fn solver(lab: &Lab) {
    lab.compile("c++", "textbook.cpp", "textbook");
    for shape in ["dense", "longest"] {
        let file = garden(lab, shape, "20x30");
        let on_garden = |mut command: std::process::Command| run(command.stdin(lab.read(&file)), 0);
        let solve = || on_garden(lab.judge("solve"));
        let textbook = race(101, || on_garden(lab.command(lab.path("textbook"), "")), solve);
        ratio_row(
            &format!("{shape}, textbook C++ / judge solve"),
            &textbook,
            Target::AtLeast(10.0),
        );
        let counting = race(301, solve, || on_garden(lab.command("/usr/bin/wc", "-l")));
        ratio_row(&format!("{shape}, judge solve / wc -l"), &counting, Target::AtMost(1.5));
    }
}

fn growth(lab: &Lab) {
    for shape in ["sparse", "dense", "cycles", "chains", "hard-cuts", "ladder"] {
        let small = format!("solve {}", garden(lab, shape, "20x30"));
        for size in ["60x100", "200x300"] {
            let large = format!("solve {}", garden(lab, shape, size));
            let race =
                race(11, || run(&mut lab.judge(&large), 0), || run(&mut lab.judge(&small), 0));
            let basis =
                format!("{:.1} ms, {:.1} MB", race.first * 1e3, lab.peak_memory(&large) / 1024.0);
            row(&format!("{shape}, {size} / 20x30"), race.ratio, "×", Target::None, &basis);
        }
    }
}
