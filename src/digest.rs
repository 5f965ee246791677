//! A 128-bit hash of several parts. It tells contents apart; it is no defence against forgery.

use std::io::{self, BufRead, Write};

use xxhash_rust::xxh3::Xxh3Default;

#[derive(Default)]
pub struct Digest(Xxh3Default);

impl Digest {
    pub fn of(bytes: impl AsRef<[u8]>) -> u128 {
        xxhash_rust::xxh3::xxh3_128(bytes.as_ref())
    }

    pub fn add(&mut self, part: impl AsRef<[u8]>) {
        self.0.update(part.as_ref());
        self.end_part(part.as_ref().len() as u64);
    }

    pub fn add_stream(&mut self, part: impl BufRead) -> io::Result<()> {
        let length = crate::files::pour(part, self)?;
        self.end_part(length);
        Ok(())
    }

    pub fn finish(&self) -> u128 {
        self.0.digest128()
    }

    /// So that moving a byte from one part to the next changes the hash.
    fn end_part(&mut self, length: u64) {
        self.0.update(&length.to_le_bytes());
    }
}

impl Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
