//! Readers of other judges' packages.

mod draft;
pub mod hydro;
pub mod kattis;
pub mod polygon;
pub mod uoj;
mod yaml;

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use super::{Format, is_clutter};
use crate::files::cannot_read;
use crate::text::{Cleaner, Cleaning};
use crate::units::Bytes;

/// The files that may mark a folder as a package.
pub const MARKERS: [&str; 5] =
    [uoj::CONFIG, polygon::CONFIG, kattis::CONFIG, hydro::CONFIGS[0], hydro::CONFIGS[1]];

const LARGEST_CONFIG: Bytes = Bytes::mib(4);

/// Of the package in `root`, if it is one.
pub fn format_of(root: &Path) -> Option<Format> {
    if exists(&root.join(uoj::CONFIG)) {
        Some(Format::Uoj)
    } else if exists(&root.join(polygon::CONFIG)) {
        Some(Format::Polygon)
    } else if kattis::is_package(root) {
        Some(Format::Kattis)
    } else {
        hydro::is_package(root).then_some(Format::Hydro)
    }
}

/// The files in a plain folder that look like a package's settings.
pub fn unread_settings(root: &Path) -> impl Iterator<Item = PathBuf> {
    let names = hydro::CONFIGS.into_iter().chain([kattis::CONFIG]);
    names.map(|name| root.join(name)).filter(|path| exists(path))
}

/// A dangling link counts too: it must be reported, not passed over.
fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// For what would change the score if it were ignored.
fn unsupported(what: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{what}, which is not supported")
}

/// Bytes that are not UTF-8 are let through: they are in names and comments, not in settings.
fn read_settings(path: &Path) -> Result<String> {
    let read = || {
        ensure!(path.metadata()?.is_file(), "it is not a regular file");
        Ok(Cleaner::new(File::open(path)?, Cleaning::TrailingBlanks).read_all(LARGEST_CONFIG)?)
    };
    let bytes = read().with_context(|| cannot_read(path))?;
    // What is pasted from a web page has no-break spaces.
    Ok(String::from_utf8_lossy(&bytes).replace('\u{a0}', " "))
}

/// What a folder holds, less clutter, in the order of the names' bytes. None if it is absent.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let list = || folder.read_dir()?.map(|entry| Ok(entry?.path())).collect();
    let listed: std::io::Result<Vec<_>> = list();
    let mut paths = listed.with_context(|| cannot_read(folder))?;
    paths.retain(|path| !path.file_name().is_some_and(is_clutter));
    paths.sort();
    Ok(paths)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn has_extension(path: &Path, extensions: &str) -> bool {
    path.extension().is_some_and(|found| extensions.split(' ').any(|known| found == known))
}

#[cfg(test)]
mod tests;
