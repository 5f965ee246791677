//! Reads a suite of our own, and a plain folder as one whose `judge.toml` is empty.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::config::{Config, SubtaskTable};
use super::declared::{DeclaredSolution, Expectation};
use super::discover::{Nested, discover, real_path};
use super::package;
use super::scheme::Member;
use super::settings::Settings;
use super::{
    CASES_FOLDER, CONFIG_FILE, Case, Format, Scheme, Subtask, Suite, has_config, is_plain_name,
};
use crate::files::shown;
use crate::text::read_text;
use crate::units::{Bytes, LimitOverrides};

const LARGEST_CONFIG: Bytes = Bytes::mib(1);
const SOLUTIONS_FOLDER: &str = "solutions";

pub fn read(root: &Path) -> Result<Suite> {
    let mut suite = configure(root, read_config(root)?.as_deref())?;
    let nested = if suite.format == Format::Plain { Nested::Refused } else { Nested::Ignored };
    if suite.format == Format::Plain {
        let why = "is ignored, as this folder is not laid out as a Kattis or Hydro package";
        let unread = package::unread_settings(root);
        suite.warnings.extend(unread.map(|file| format!("{} {why}", shown(&file))));
    }
    let mut folder = root.join(CASES_FOLDER);
    let found = if folder.symlink_metadata().is_ok() {
        let real = real_path(&folder)?;
        let mut found = discover(&real, nested)?;
        found.secrets.push(real);
        found
    } else {
        let found = discover(root, nested)?;
        if !found.cases.is_empty() {
            folder = root.to_owned();
        }
        found
    };
    for answer in found.lone_answers.iter().map(|answer| shown(answer)) {
        let is_ours = suite.format == Format::Native && folder != root;
        ensure!(!is_ours, "{answer} has no input; add the input, or remove the answer");
        suite.warnings.push(format!("{answer} has no input, so it is ignored"));
    }
    (suite.cases, suite.secrets, suite.cases_folder) = (found.cases, found.secrets, Some(folder));

    if suite.scheme.subtasks.is_empty() {
        suite.assumed.push("each case earns an equal share of 100".into());
        suite.scheme = Scheme::equal_shares(suite.cases.len());
    } else {
        assign(&mut suite.scheme, &mut suite.cases)
            .with_context(|| shown(&root.join(CONFIG_FILE)))?;
    }
    Ok(suite)
}

/// The text of the `judge.toml` in `root`, if there is one.
fn read_config(root: &Path) -> Result<Option<String>> {
    has_config(root).then(|| read_text(&root.join(CONFIG_FILE), LARGEST_CONFIG)).transpose()
}

pub fn configure(root: &Path, text: Option<&str>) -> Result<Suite> {
    let mut suite = Suite::empty(root, if text.is_some() { Format::Native } else { Format::Plain });
    let config = parse(text.unwrap_or_default());
    config
        .and_then(|config| apply(config, &mut suite))
        .with_context(|| shown(&root.join(CONFIG_FILE)))?;
    Ok(suite)
}

fn parse(text: &str) -> Result<Config> {
    toml::from_str(text).map_err(|error| {
        let (line, source) = error.span().map_or((1, ""), |span| {
            let line = text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
            (line + 1, text.lines().nth(line).unwrap_or_default().trim())
        });
        let source = crate::text::shorten(source, 100);
        anyhow::anyhow!("line {line}: {}\n    {source}", error.message())
    })
}

fn apply(config: Config, suite: &mut Suite) -> Result<()> {
    let root = suite.root.clone();
    let limits = LimitOverrides {
        time: config.limits.time.map(|time| time.0),
        memory: config.limits.memory.map(|memory| memory.0),
        output: config.limits.output.map(|output| output.0),
    };
    suite.state_limits(limits);
    if config.checker.is_none() {
        suite.assumed.push("comparison by tokens".into());
    }

    if let Some(name) = config.name.filter(|name| !name.is_empty()) {
        suite.name = name;
    }
    if let Some(checker) = config.checker {
        suite.checker = checker.resolve(&root)?;
    }
    if !config.subtask.is_empty() {
        suite.scheme = scheme(&config.subtask)?;
        suite.has_subtask_folders = true;
    }
    suite.file_io = config.file_io;
    suite.cleaning = config.data.map(|data| data.0).unwrap_or_default();

    let (mut sandbox, mut tools) = (config.sandbox, config.tools);
    let programs = [&mut tools.reference, &mut tools.validator, &mut tools.generator];
    for path in programs.into_iter().flatten().chain(&mut sandbox.read) {
        *path = resolve(&root, path);
    }
    let declared = config.solutions.into_iter().map(|(path, score)| DeclaredSolution {
        path: root.join(path),
        expected: Expectation::Score(score.0),
    });
    suite.settings = Settings {
        problem: config.problem,
        languages: config.language,
        sandbox,
        tools,
        solutions: declared.collect(),
        solutions_folder: (suite.format == Format::Native).then(|| root.join(SOLUTIONS_FOLDER)),
    };
    Ok(())
}

fn resolve(root: &Path, path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(below), Some(home)) => home.join(below),
        _ => root.join(path),
    }
}

fn scheme(tables: &[SubtaskTable]) -> Result<Scheme> {
    let mut scheme = Scheme::default();
    for table in tables {
        ensure!(
            is_plain_name(&table.name),
            "the subtask name `{}` cannot be the name of a folder under {CASES_FOLDER}/",
            table.name
        );
        let rule = table.scoring.as_ref().map(|rule| rule.0).unwrap_or_default();
        let subtask = Subtask::new(&table.name, table.points.0, rule, []);
        scheme.subtasks.push(Subtask { bounds: table.bounds.clone(), ..subtask });
    }
    scheme.validate(0)?;
    for (position, table) in tables.iter().enumerate() {
        let depends = table.depends.iter().map(|name| scheme.position(name));
        scheme.subtasks[position].depends = depends
            .collect::<Result<_>>()
            .with_context(|| format!("in `depends` of subtask `{}`", table.name))?;
    }
    scheme.validate(0)?;
    Ok(scheme)
}

/// Puts each case in the subtask that its top folder names, and sorts the cases by subtask.
fn assign(scheme: &mut Scheme, cases: &mut [Case]) -> Result<()> {
    let home = |scheme: &Scheme, case: &Case| scheme.position(case.name.split_once('/')?.0).ok();
    cases.sort_by_cached_key(|case| home(scheme, case));
    for (position, case) in cases.iter().enumerate() {
        let Some(home) = home(scheme, case) else {
            bail!(
                "case `{}` ({}) is in no subtask; move it into the folder of one ({}), or declare \
                 a [[subtask]] for its folder",
                case.name,
                shown(&case.input),
                scheme.names(", ", 0..scheme.subtasks.len())
            );
        };
        scheme.subtasks[home].members.push(Member { case: position, weight: 1.0 });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{mutations, seeded};

    const SAMPLE: &str = r#"name = "x"
problem = "pvz"
file_io = "pvz"
data = "spaced"
checker = { kind = "float", absolute = 1e-6 }
limits = { time = "1.5 s", memory = 512, output = "64MB" }
solutions = { "a.cpp" = 20 }
[[subtask]]
name = "a"
points = 20
bounds = { n = 5 }
[[subtask]]
name = "b"
points = 80.5
depends = ["a"]
scoring = "sum"
"#;

    fn load(text: &str) -> Result<Scheme> {
        Ok(configure(Path::new("/nowhere"), Some(text))?.scheme)
    }

    #[test]
    fn the_sample_loads() {
        assert_eq!(load(SAMPLE).unwrap().max_score().get(), 100.5);
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_mutated_config_is_sound_or_gets_a_message(bytes in mutations(SAMPLE)) {
            match load(&String::from_utf8_lossy(&bytes)) {
                Ok(scheme) => prop_assert_eq!(scheme.dependencies_first().len(), scheme.subtasks.len()),
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
    }
}
