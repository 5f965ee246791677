//! A position in a stream of any size, with a little of what came before and of what follows.

use std::io::{self, BufRead};

/// How far back and ahead a cursor can always see.
pub const SIGHT: usize = 1024;

pub struct Cursor<R> {
    source: R,
    window: Vec<u8>,
    position: usize,
    /// Line breaks in what has left the window.
    lines_gone: usize,
    exhausted: bool,
}

impl<R: BufRead> Cursor<R> {
    pub fn new(source: R) -> Self {
        Self { source, window: Vec::new(), position: 0, lines_gone: 0, exhausted: false }
    }

    /// At least [`SIGHT`] bytes, unless the stream ends before.
    #[inline]
    pub fn ahead(&mut self) -> io::Result<&[u8]> {
        while self.window.len() - self.position < SIGHT && !self.exhausted {
            self.refill()?;
        }
        Ok(&self.window[self.position..])
    }

    pub fn behind(&self) -> &[u8] {
        &self.window[self.position.saturating_sub(SIGHT)..self.position]
    }

    pub fn next_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.ahead()?.first().copied())
    }

    pub fn advance(&mut self, count: usize) {
        self.position += count;
    }

    /// Counted from 1.
    pub fn line(&self) -> usize {
        1 + self.lines_gone + line_breaks(&self.window[..self.position])
    }

    /// Tells whether anything was skipped.
    #[inline]
    pub fn skip_while(&mut self, skipped: impl Fn(u8) -> bool) -> io::Result<bool> {
        let mut any = false;
        loop {
            let ahead = self.ahead()?;
            let count = ahead.iter().take_while(|&&byte| skipped(byte)).count();
            let stopped = count < ahead.len() || count == 0;
            self.advance(count);
            any |= count > 0;
            if stopped {
                return Ok(any);
            }
        }
    }

    /// Moves both cursors past the bytes that they have in common and that `skipped` accepts.
    pub fn skip_common(
        &mut self,
        other: &mut Cursor<impl BufRead>,
        skipped: impl Fn(u8) -> bool,
    ) -> io::Result<()> {
        loop {
            let (ours, theirs) = (self.ahead()?, other.ahead()?);
            let most = ours.iter().take_while(|&&byte| skipped(byte)).count();
            let count = common_length(&ours[..most], theirs);
            if count == 0 {
                return Ok(());
            }
            self.advance(count);
            other.advance(count);
        }
    }

    pub fn skip_byte_order_mark(&mut self) -> io::Result<()> {
        const MARK: &[u8] = "\u{feff}".as_bytes();
        if self.ahead()?.starts_with(MARK) {
            self.window.drain(..MARK.len());
        }
        Ok(())
    }

    fn refill(&mut self) -> io::Result<()> {
        let gone = self.position.saturating_sub(SIGHT);
        self.lines_gone += line_breaks(&self.window[..gone]);
        self.window.drain(..gone);
        self.position -= gone;
        let chunk = self.source.fill_buf()?;
        let length = chunk.len();
        self.window.extend_from_slice(chunk);
        self.source.consume(length);
        self.exhausted = length == 0;
        Ok(())
    }
}

pub fn common_length(one: &[u8], other: &[u8]) -> usize {
    const BLOCK: usize = 64;
    let blocks = one.as_chunks::<BLOCK>().0.iter().zip(other.as_chunks::<BLOCK>().0);
    let whole = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    whole + one[whole..].iter().zip(&other[whole..]).take_while(|(a, b)| a == b).count()
}

fn line_breaks(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

/// As C's `isspace`.
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The token that `text` starts with, which is empty at a space or at the end.
pub fn first_token(text: &[u8]) -> &[u8] {
    &text[..text.iter().position(|&byte| is_space(byte)).unwrap_or(text.len())]
}
