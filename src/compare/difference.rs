//! Says where two streams first differ, and draws a short diff of that place.
//!
//! Only what the cursors can see is used, which bounds the time and size for any output.

use std::io::{self, BufRead};

use similar::{Algorithm, ChangeTag, capture_diff_slices};

use super::cursor::{Cursor, common_length, first_token, is_space};
use crate::text::{escape, shorten, whole_characters};

const LINES_BEFORE: usize = 2;
const LINES_AFTER: usize = 2;
const LINE_WIDTH: usize = 80;
const TOKEN_WIDTH: usize = 40;
/// Bytes shown before the difference, in a line or a token too long to show whole.
const LEAD: usize = 24;

#[derive(Debug)]
pub struct Difference {
    pub message: String,
    /// Lines that start with `-` (expected), `+` (printed) or a space (both).
    pub diff: String,
}

impl Difference {
    pub(super) fn in_token(
        answer: &mut Cursor<impl BufRead>,
        output: &mut Cursor<impl BufRead>,
    ) -> io::Result<Self> {
        let printed_nothing = output.line() == 1 && output.behind().is_empty();
        let (expected, found) = (first_token(answer.ahead()?), first_token(output.ahead()?));
        let common = common_length(expected, found);
        let skipped = if common > TOKEN_WIDTH - 8 { common - LEAD } else { 0 };
        let quote = |token: &[u8]| {
            let lead = if skipped > 0 { "…" } else { "" };
            format!(
                "`{lead}{}`",
                shorten(&escape(whole_characters(&token[skipped..])), TOKEN_WIDTH)
            )
        };
        let what = match (expected, found) {
            (_, []) if printed_nothing => {
                format!("expected {}, but nothing was printed", quote(expected))
            }
            (_, []) => format!("expected {}, but the output ended", quote(expected)),
            ([], _) => format!("expected the end of the output, found {}", quote(found)),
            _ => format!("expected {}, found {}", quote(expected), quote(found)),
        };
        answer.advance(common);
        output.advance(common);
        Self::at(answer, output, &what)
    }

    pub(super) fn in_spacing(
        answer: &mut Cursor<impl BufRead>,
        output: &mut Cursor<impl BufRead>,
    ) -> io::Result<Self> {
        let (expected, found) = (answer.next_byte()?, output.next_byte()?);
        if [expected, found].into_iter().all(|next| next.is_some_and(|byte| !is_space(byte))) {
            return Self::at(answer, output, "the blanks between tokens differ");
        }
        Self::in_bytes(answer, output)
    }

    pub(super) fn in_bytes(
        answer: &mut Cursor<impl BufRead>,
        output: &mut Cursor<impl BufRead>,
    ) -> io::Result<Self> {
        let what = format!("expected {}, found {}", name(answer.ahead()?), name(output.ahead()?));
        Self::at(answer, output, &what)
    }

    fn at(
        answer: &mut Cursor<impl BufRead>,
        output: &mut Cursor<impl BufRead>,
        what: &str,
    ) -> io::Result<Self> {
        let (expected, found) = (excerpt(answer)?, excerpt(output)?);
        let changes = capture_diff_slices(Algorithm::Myers, &expected, &found);
        let lines = changes.iter().flat_map(|change| change.iter_changes(&expected, &found));
        let lines = lines.map(|line| match line.tag() {
            ChangeTag::Delete => format!("- {}", line.value()),
            ChangeTag::Insert => format!("+ {}", line.value()),
            ChangeTag::Equal => format!("  {}", line.value()),
        });
        Ok(Self {
            message: format!("line {}: {what}", output.line()),
            diff: lines.collect::<Vec<_>>().join("\n"),
        })
    }
}

fn name(ahead: &[u8]) -> String {
    match ahead {
        [] => "the end of the output".into(),
        [b'\n', ..] => "the end of the line".into(),
        [b' ', ..] => "a space".into(),
        [b'\t' | b'\r', ..] => format!("`{}`", escape(&ahead[..1])),
        _ => format!(
            "`{}`",
            shorten(&escape(&ahead[..first_token(ahead).len().max(1)]), TOKEN_WIDTH)
        ),
    }
}

/// The lines around the cursor, escaped and cut to fit a screen.
fn excerpt(cursor: &mut Cursor<impl BufRead>) -> io::Result<Vec<String>> {
    let ahead = cursor.ahead()?;
    let ahead = ahead[..ahead.len().min(super::cursor::SIGHT)].to_vec();
    let mut before = cursor.behind().rsplit(|&byte| byte == b'\n');
    let mut after = ahead.strip_suffix(b"\n").unwrap_or(&ahead).split(|&byte| byte == b'\n');
    let (start, end) = (before.next().unwrap_or_default(), after.next().unwrap_or_default());
    let fit = |line: &[u8]| shorten(&escape(whole_characters(line)), LINE_WIDTH);

    let mut lines: Vec<_> = before.take(LINES_BEFORE).map(fit).collect();
    lines.reverse();
    if start.len() > LINE_WIDTH - LEAD {
        lines.push(format!("…{}", fit(&[&start[start.len() - LEAD..], end].concat())));
    } else if !start.is_empty() || !ahead.is_empty() {
        lines.push(fit(&[start, end].concat()));
    }
    lines.extend(after.take(LINES_AFTER).map(fit));
    Ok(lines)
}
