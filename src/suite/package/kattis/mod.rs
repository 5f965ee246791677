//! The problem package format of Kattis and the ICPC: legacy, 2023-07 and 2025-09.

mod aggregation;
mod data;
mod grader;
mod parts;
mod problem;
mod submissions;
mod validator;

use std::path::Path;

use anyhow::{Context, Result};

use super::draft::Draft;
use super::exists;
use crate::files::shown;
use crate::suite::{Format, Suite};
use data::Group;
use problem::{Problem, Version};
use validator::Validator;

pub const CONFIG: &str = "problem.yaml";
const DOMJUDGE_CONFIG: &str = "domjudge-problem.ini";
const DATA: &str = "data";
const SAMPLE: &str = "sample";
const SECRET: &str = "secret";

pub fn is_package(root: &Path) -> bool {
    let has_any = |names: &[&str]| names.iter().any(|name| exists(&root.join(name)));
    has_any(&[CONFIG, DOMJUDGE_CONFIG]) && has_any(&["data/sample", "data/secret", "generators"])
}

pub fn read(root: &Path) -> Result<Suite> {
    let mut draft = Draft::new(root, Format::Kattis);
    let problem = Problem::read(&mut draft)?;
    let validator = Validator::find(&mut draft, &problem)?;
    let data = Group::read_all(&mut draft, &problem)?;
    // Until late in its drafts, 2023-07 packages were scored by the legacy grader.
    let has_grader = problem.version == Version::Legacy || grader::is_configured(&data);
    let parts = if !problem.is_scoring {
        draft.assume("the problem is pass-fail, so passing every case earns 100");
        grader::pass_fail(&data)?
    } else if has_grader {
        grader::parts(&data, &problem)?
    } else {
        aggregation::parts(&data, problem.version)?
    };
    let index = parts::add(&mut draft, &parts, &validator)?;
    if problem.is_scoring && has_grader {
        draft.suite.scheme.hurdle = Some(grader::hurdle(&data, &problem, &index)?);
    }
    submissions::declare(&mut draft, &problem, &index);
    draft.finish().with_context(|| shown(&root.join(DATA)))
}

/// Whether `path` is `group` or lies in it. Both are relative to the data folder.
fn lies_in(path: &str, group: &str) -> bool {
    path.strip_prefix(group).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
