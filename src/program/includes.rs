//! Finds the local files that a source pulls in.
//!
//! These files make up the cache key, and they are the only local files that the compiler may
//! read. So a build can never depend on a file that the key misses.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files::starts_with;
use crate::sandbox::Policy;
use crate::units::Bytes;

pub const LARGEST_SOURCE: Bytes = Bytes::mib(16);
const MOST_FILES: usize = 5000;
/// Outside the folders searched, only files of these kinds may be included.
const CODE_EXTENSIONS: &str = "h hh hpp hxx inc inl ipp tpp c cc cpp cxx rs pas pp";

pub struct SourceFile {
    pub path: PathBuf,
    pub contents: Vec<u8>,
}

/// `source` first, then all that it includes, looked for beside each file and in `folders`.
pub fn with_includes(
    source: &Path,
    folders: &[PathBuf],
    policy: &Policy,
) -> Result<Vec<SourceFile>> {
    let real = |path: &Path| path.canonicalize().ok();
    let own: Vec<_> =
        folders.iter().map(PathBuf::as_path).chain(source.parent()).filter_map(real).collect();
    let may_include = |file: &Path| {
        let is_code = CODE_EXTENSIONS
            .split(' ')
            .any(|code| file.extension().is_some_and(|found| found == code));
        let below = own.iter().find_map(|folder| file.strip_prefix(folder).ok());
        let is_own = below.is_some_and(|below| !below.iter().any(crate::suite::is_clutter));
        file.is_file() && (is_code || is_own || opens_like_header(file)) && !policy.hides(file)
    };

    let mut files = vec![read(source)?];
    let mut seen: HashSet<_> = real(source).into_iter().collect();
    let mut next = 0;
    while let Some(file) = files.get(next) {
        let beside = file.path.parent().into_iter().chain(folders.iter().map(PathBuf::as_path));
        let names = mentions(&String::from_utf8_lossy(&file.contents), &file.path);
        let candidates: Vec<_> =
            beside.flat_map(|folder| names.iter().map(|name| folder.join(name))).collect();
        for path in candidates {
            if real(&path).is_some_and(|real| may_include(&real) && seen.insert(real)) {
                files.push(read(&path)?);
            }
        }
        ensure!(files.len() <= MOST_FILES, "it includes more than {MOST_FILES} files");
        next += 1;
    }
    Ok(files)
}

/// Libraries have headers with no extension, such as `atcoder/all`.
fn opens_like_header(file: &Path) -> bool {
    ["#include", "#pragma once", "#ifndef"].iter().any(|start| starts_with(file, start.as_bytes()))
}

pub fn read(path: &Path) -> Result<SourceFile> {
    let mut contents = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LARGEST_SOURCE.0 + 1).read_to_end(&mut contents))
        .with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(
        contents.len() as u64 <= LARGEST_SOURCE.0,
        "{} is larger than the limit of {LARGEST_SOURCE} for a source file",
        path.display()
    );
    Ok(SourceFile { path: path.to_owned(), contents })
}

/// Names that might be of included files. Guessing too many costs nothing.
fn mentions(text: &str, file: &Path) -> Vec<String> {
    let extension = file.extension().unwrap_or_default().to_string_lossy();
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let mut names = Vec::new();
    for line in text.lines().map(|line| line.trim_start_matches(['\u{feff}', ' ', '\t'])) {
        // C's `#include` and `#define`, Rust's `include!` and `#[path]`, Pascal's `{$I}`.
        if line.starts_with('#') || line.contains("include") || line.contains("{$") {
            names.extend(line.split(['"', '<', '>', '\'']).map(str::to_owned));
            names.extend(line.split([' ', '}']).map(str::to_owned));
        }
    }
    // Rust's `mod a;` and Pascal's `uses a, b;`.
    for statement in text.split(';') {
        let words = statement
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty());
        let is_keyword = |word: &&str| *word == "mod" || word.eq_ignore_ascii_case("uses");
        for module in words.skip_while(|word| !is_keyword(word)).skip(1).take(64) {
            names.extend([
                format!("{module}.{extension}"),
                format!("{}.{extension}", module.to_lowercase()),
                format!("{module}/mod.{extension}"),
                format!("{stem}/{module}.{extension}"),
                format!("{stem}/{module}/mod.{extension}"),
            ]);
        }
    }
    names.retain(|name| !name.is_empty());
    names.sort_unstable();
    names.dedup();
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_s_way_of_including_is_seen() {
        for (file, text, name) in [
            ("a.cpp", "  # include \"my lib.h\" // why", "my lib.h"),
            ("a.cpp", "#include<atcoder/all>", "atcoder/all"),
            ("a.c", "#define HEADER \"x.h\"\n#include HEADER", "x.h"),
            ("a.rs", "pub mod flow;", "flow.rs"),
            ("a.rs", "const N: u8 = include!(\"n.txt\");", "n.txt"),
            ("a.pas", "Uses Math,\n Graphs;", "graphs.pas"),
            ("a.pas", "{$I part.inc}", "part.inc"),
        ] {
            assert!(mentions(text, file.as_ref()).contains(&name.to_owned()), "{text}");
        }
    }
}
