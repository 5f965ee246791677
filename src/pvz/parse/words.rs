//! Splits a stream into words, through one small buffer.

use std::io::{ErrorKind, Read};

use super::error::{Cause, ParseError};

/// Small, because touching a fresh page costs more than parsing one.
const BUFFER_BYTES: usize = 32 * 1024;

/// A word is cut off at this length, so that an endless one is refused at once.
pub(super) const WORD_CUTOFF: usize = 64;

/// DOS editors end a file with this byte.
pub(super) const CTRL_Z: u8 = 0x1a;

pub(super) struct Words<R> {
    input: R,
    buffer: Box<[u8]>,
    /// `buffer[start..end]` is read but not consumed.
    start: usize,
    end: usize,
    exhausted: bool,
    line: u64,
    word_length: usize,
}

impl<R: Read> Words<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            buffer: vec![0; BUFFER_BYTES].into(),
            start: 0,
            end: 0,
            exhausted: false,
            line: 1,
            word_length: 0,
        }
    }

    /// Moves to the next word. False at the end of the input.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, ParseError> {
        let mut line = self.line;
        while self.start < self.end || self.refill()? {
            let byte = self.buffer[self.start];
            if !is_blank(byte) {
                self.line = line;
                self.take_word()?;
                return Ok(true);
            }
            line += u64::from(byte == b'\n');
            self.start += 1;
        }
        Ok(false)
    }

    /// The word that [`Self::advance`] just found.
    pub fn word(&self) -> &[u8] {
        &self.buffer[self.start - self.word_length..self.start]
    }

    /// The line of the latest word.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The bytes already read that follow the latest word.
    pub fn lookahead(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Consumes whole words of the lookahead, with no line break among them.
    pub fn skip(&mut self, bytes: usize) {
        self.start += bytes;
    }

    #[inline]
    fn take_word(&mut self) -> Result<(), ParseError> {
        let mut length = 1;
        while length < WORD_CUTOFF && (self.start + length < self.end || self.refill()?) {
            let byte = self.buffer[self.start + length];
            if is_blank(byte) || byte == CTRL_Z {
                break;
            }
            length += 1;
        }
        self.start += length;
        self.word_length = length;
        Ok(())
    }

    /// Reads more, keeping what is not consumed. False at the end of the input.
    #[cold]
    fn refill(&mut self) -> Result<bool, ParseError> {
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        while !self.exhausted {
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.exhausted = true,
                Ok(count) => {
                    self.end += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(ParseError::new(self.line, Cause::Unreadable(error))),
            }
        }
        Ok(false)
    }
}

/// What C's `isspace` accepts.
fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}
