//! The one place that undoes what editors and shells do to a text file.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, ensure};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use memchr::{memchr, memmem};

use crate::units::Bytes;

const CHUNK: u64 = 64 << 10;
const FIRST_CHUNK: u64 = 4 << 10;
/// Of a longer run of blanks, only this many count as trailing, so that memory stays bounded.
const MOST_HELD: usize = 1 << 20;
const CTRL_Z: u8 = 0x1a;

/// How much of a file's form is an accident of saving it. Each level includes the ones before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cleaning {
    /// The bytes are the data.
    None,
    /// No byte-order mark, UTF-8 for UTF-16, LF for CRLF and CR, no trailing Ctrl-Z.
    Encoding,
    /// The last line ends in a newline.
    FinalNewline,
    /// No line ends in spaces or tabs.
    #[default]
    TrailingBlanks,
}

impl FromStr for Cleaning {
    type Err = String;

    /// From the kind of data, as users name it.
    fn from_str(kind: &str) -> Result<Self, String> {
        match kind {
            "text" => Ok(Self::TrailingBlanks),
            "spaced" => Ok(Self::FinalNewline),
            "binary" => Ok(Self::None),
            _ => Err(format!("`{kind}` is not a kind of data; use text, spaced or binary")),
        }
    }
}

/// Reads a whole file of settings as clean UTF-8.
pub fn read_text(path: &Path, most: Bytes) -> anyhow::Result<String> {
    let read = || {
        ensure!(path.metadata()?.is_file(), "it is not a regular file");
        let bytes = Cleaner::new(File::open(path)?, Cleaning::FinalNewline).read_all(most)?;
        String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = 1 + memchr::memchr_iter(b'\n', valid).count();
            anyhow::anyhow!("line {line} is not UTF-8; save the file as UTF-8")
        })
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// A reader of clean text. It holds one chunk at a time, whatever the size of the file.
pub struct Cleaner<R> {
    source: R,
    cleaning: Cleaning,
    stage: Stage,
    utf16: Option<Decoder>,
    /// Clean up to `ready`. What follows is held until the next chunk tells what it means.
    text: Vec<u8>,
    consumed: usize,
    ready: usize,
    mid_line: bool,
}

#[derive(PartialEq)]
enum Stage {
    Start,
    Middle,
    End,
}

impl<R: Read> Cleaner<R> {
    pub fn new(source: R, cleaning: Cleaning) -> Self {
        Self {
            source,
            cleaning,
            stage: Stage::Start,
            utf16: None,
            text: Vec::new(),
            consumed: 0,
            ready: 0,
            mid_line: false,
        }
    }

    /// The whole text, or an error once it passes `most`.
    pub fn read_all(self, most: Bytes) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        self.take(most.0 + 1).read_to_end(&mut text)?;
        if text.len() as u64 > most.0 {
            return Err(invalid(&format!("it is larger than the limit of {most}")));
        }
        Ok(text)
    }

    fn clean_next_chunk(&mut self) -> io::Result<()> {
        self.text.drain(..self.ready);
        (self.consumed, self.ready) = (0, 0);
        self.read_chunk()?;
        if self.cleaning == Cleaning::None {
            self.ready = self.text.len();
            return Ok(());
        }

        let strips_blanks = self.cleaning == Cleaning::TrailingBlanks;
        let undecided =
            |byte: &u8| matches!(*byte, b'\r' | CTRL_Z) || strips_blanks && is_blank(byte);
        let held = if self.stage == Stage::End {
            self.end_last_line();
            Vec::new()
        } else {
            let held = self.text.iter().rev().take(MOST_HELD).take_while(|byte| undecided(byte));
            self.text.split_off(self.text.len() - held.count())
        };
        unify_line_ends(&mut self.text);
        if strips_blanks {
            strip_trailing_blanks(&mut self.text);
        }
        self.ready = self.text.len();
        self.mid_line = self.text.last().map_or(self.mid_line, |&byte| byte != b'\n');
        self.text.extend(held);
        Ok(())
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        let mut fresh = self.text.len();
        let starting = self.stage == Stage::Start;
        // Reading at least as much as is held keeps a long run of blanks linear.
        let wanted = if starting { FIRST_CHUNK } else { CHUNK.max(fresh as u64) };
        self.text.reserve(wanted as usize);
        let got = self.source.by_ref().take(wanted).read_to_end(&mut self.text)?;
        self.stage = if (got as u64) < wanted { Stage::End } else { Stage::Middle };
        if starting && self.cleaning != Cleaning::None {
            self.detect_encoding()?;
            fresh = 0;
        }
        if let Some(decoder) = &mut self.utf16 {
            let raw = self.text.split_off(fresh);
            self.text.resize(fresh + 2 * raw.len() + 8, 0);
            let (result, _, written) = decoder.decode_to_utf8_without_replacement(
                &raw,
                &mut self.text[fresh..],
                self.stage == Stage::End,
            );
            self.text.truncate(fresh + written);
            if result != DecoderResult::InputEmpty {
                return Err(invalid("it starts like UTF-16 but is not valid UTF-16"));
            }
        }
        Ok(())
    }

    fn detect_encoding(&mut self) -> io::Result<()> {
        if self.text.starts_with(b"\xff\xfe\0\0") || self.text.starts_with(b"\0\0\xfe\xff") {
            return Err(invalid("it is UTF-32; save it as UTF-8"));
        }
        if let Some((encoding, mark)) = Encoding::for_bom(&self.text) {
            self.text.drain(..mark);
            self.utf16 = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        } else if looks_like_utf16(&self.text) {
            return Err(invalid("it looks like UTF-16 with no byte-order mark; save it as UTF-8"));
        }
        Ok(())
    }

    fn end_last_line(&mut self) {
        if self.text.ends_with(&[CTRL_Z, b'\n']) {
            self.text.pop();
        }
        while self.text.last() == Some(&CTRL_Z) {
            self.text.pop();
        }
        let ends_line = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let mid_line = self.text.last().map_or(self.mid_line, |byte| !ends_line(byte));
        if mid_line && self.cleaning >= Cleaning::FinalNewline {
            self.text.push(b'\n');
        }
    }
}

impl<R: Read> BufRead for Cleaner<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.ready && self.stage != Stage::End {
            self.clean_next_chunk()?;
        }
        Ok(&self.text[self.consumed..self.ready])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl<R: Read> Read for Cleaner<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// ASCII in UTF-16 has a NUL beside every character.
fn looks_like_utf16(start: &[u8]) -> bool {
    let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let all_units = |text: usize| {
        let mut units = start.chunks_exact(2).take(32);
        units.all(|unit| is_text(unit[text]) && unit[1 - text] == 0)
    };
    start.len() >= 4 && (all_units(0) || all_units(1))
}

fn unify_line_ends(text: &mut Vec<u8>) {
    let Some(first) = memchr(b'\r', text) else {
        return;
    };
    let (mut kept, mut next) = (first, first);
    while next < text.len() {
        // CR CR LF is CRLF that went through a second conversion.
        let returns = text[next..].iter().take_while(|&&byte| byte == b'\r').count();
        next += returns;
        if text.get(next) != Some(&b'\n') {
            text[kept..kept + returns].fill(b'\n');
            kept += returns;
        }
        let run = memchr(b'\r', &text[next..]).unwrap_or(text.len() - next);
        text.copy_within(next..next + run, kept);
        kept += run;
        next += run;
    }
    text.truncate(kept);
}

fn strip_trailing_blanks(text: &mut Vec<u8>) {
    if memmem::find(text, b" \n").is_none() && memmem::find(text, b"\t\n").is_none() {
        return;
    }
    let mut stripped = Vec::with_capacity(text.len());
    for &byte in text.iter() {
        while byte == b'\n' && stripped.last().is_some_and(is_blank) {
            stripped.pop();
        }
        stripped.push(byte);
    }
    *text = stripped;
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clean(bytes: &[u8], cleaning: Cleaning) -> io::Result<Vec<u8>> {
        Cleaner::new(bytes, cleaning).read_all(Bytes::mib(8))
    }

    fn saved_forms(text: &str) -> Vec<Vec<u8>> {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        vec![
            text.into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "\r\r\n").into(),
            text.replace('\n', " \t\r\n").into(),
            text.trim_end().into(),
            format!("{text}\x1a").into(),
            format!("{} \x1a", text.trim_end()).into(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            windows.into(),
        ]
    }

    #[test]
    fn every_saved_form_gives_the_same_text_wherever_a_chunk_ends() {
        for padding in (0..12).chain(2030..2050).chain(4075..4100) {
            let text = format!("{}1 2\n\n 植🌻 3\n", "x".repeat(padding));
            for saved in saved_forms(&text) {
                let cleaned = clean(&saved, Cleaning::TrailingBlanks).unwrap();
                assert_eq!(String::from_utf8(cleaned).unwrap(), text);
            }
        }
    }

    #[test]
    fn each_level_leaves_the_later_ones_alone() {
        let cleaned = |cleaning| clean(b"a \r\nb ", cleaning).unwrap();
        assert_eq!(cleaned(Cleaning::None), b"a \r\nb ");
        assert_eq!(cleaned(Cleaning::Encoding), b"a \nb ");
        assert_eq!(cleaned(Cleaning::FinalNewline), b"a \nb \n");
        assert_eq!(cleaned(Cleaning::TrailingBlanks), b"a\nb\n");
    }

    #[test]
    fn empty_files_and_empty_last_lines_stay() {
        assert_eq!(clean(b"", Cleaning::TrailingBlanks).unwrap(), b"");
        assert_eq!(clean(b"0\n\n", Cleaning::TrailingBlanks).unwrap(), b"0\n\n");
    }

    #[test]
    fn doubtful_encodings_are_named() {
        let cause = |bytes| clean(bytes, Cleaning::Encoding).unwrap_err().to_string();
        assert!(cause(b"1\0 \x002\0").contains("no byte-order mark"));
        assert!(cause(b"\xff\xfe1\0\n").contains("not valid UTF-16"));
        assert!(cause(b"\xff\xfe\0\x001\0\0\0").contains("UTF-32"));
    }
}
