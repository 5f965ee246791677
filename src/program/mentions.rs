//! Guesses which data files a program opens, to explain why it printed nothing.

use std::path::PathBuf;

use super::includes;
use crate::suite::FileIo;
use crate::text::escape;

pub fn file_hint(files: &[PathBuf], file_io: Option<&FileIo>) -> Option<String> {
    let supplied: Vec<_> =
        file_io.iter().flat_map(|files| [&*files.input, &*files.output]).collect();
    let Some(wanted) = data_file(files, &supplied) else {
        let FileIo { input, output, .. } = file_io.filter(|files| !files.or_streams)?;
        return Some(escape(format!("this suite wants {input} read and {output} written")));
    };
    let option = match wanted.split_once('.')? {
        ("input" | "output", "txt") => "input.txt,output.txt",
        (_, "txt") => "in.txt,out.txt",
        (stem, _) => stem,
    };
    Some(escape(format!("it seems to want the file {wanted}, so try --file-io {option}")))
}

/// The first name like `task.in` or `output.txt` that stands as a string in one of `files`,
/// other than those in `supplied`.
fn data_file(files: &[PathBuf], supplied: &[&str]) -> Option<String> {
    let contents: Vec<_> = files.iter().filter_map(|file| includes::read(file).ok()).collect();
    // Between quotes in a source, and between NULs in a binary.
    let strings =
        contents.iter().flat_map(|file| file.contents.split(|byte| b"\"'\0".contains(byte)));
    let names =
        strings.filter_map(|string| str::from_utf8(string).ok()).filter(|name| is_data_file(name));
    let names = names.filter(|name| !supplied.contains(name));
    names.min_by_key(|name| !name.ends_with(".in")).map(str::to_owned)
}

fn is_data_file(name: &str) -> bool {
    let Some((stem, extension)) = name.split_once('.') else {
        return false;
    };
    let is_word = (1..=40).contains(&stem.len())
        && stem.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
    match extension {
        // These come with the C library.
        "out" => is_word && !["a", "gmon"].contains(&stem),
        "in" => is_word,
        "txt" => ["input", "output", "in", "out"].contains(&stem),
        _ => false,
    }
}
