//! Decodes long attack lists many numbers at a time.
//!
//! Nearly all of a large file is one- and two-digit numbers between single spaces. Branching on the
//! length of each is a coin toss for the processor, so this code takes a block of bytes at once,
//! with no branch, in loops that the compiler turns into vector instructions. It declines a block
//! that holds anything else, and leaves that to be read word by word.

const BLOCK_BYTES: usize = 64;
/// A number and its space take two bytes or more.
const BLOCK_NUMBERS: usize = BLOCK_BYTES / 2;
/// A space at the end of a block is followed by up to two digits and another space.
const WINDOW_BYTES: usize = BLOCK_BYTES + 3;
const BATCH_NUMBERS: usize = 2048;
/// Above every two-digit number.
const NO_NUMBER: u8 = u8::MAX;

pub(super) struct PairDecoder {
    numbers: [u8; BATCH_NUMBERS],
}

impl PairDecoder {
    pub fn new() -> Self {
        Self {
            numbers: [0; BATCH_NUMBERS],
        }
    }

    /// Decodes up to `wanted` pairs from the start of `text`, and counts the bytes that they take.
    pub fn decode(&mut self, text: &[u8], wanted: usize) -> (&[[u8; 2]], usize) {
        if wanted * 2 < BLOCK_NUMBERS || text.first() != Some(&b' ') {
            return (&[], 0);
        }
        let room = &mut self.numbers[..BATCH_NUMBERS.min(wanted * 2)];
        let (mut count, mut bytes) = (0, 0);
        while let Some(window) = text[bytes..].first_chunk()
            && let Some(numbers) = room[count..].first_chunk_mut()
            && let Some(found) = decode_block(window, numbers)
        {
            count += found;
            bytes += BLOCK_BYTES;
        }

        // The last number may reach past its block, and goes back if it is half a pair.
        while text[bytes] != b' ' {
            bytes += 1;
        }
        let (pairs, unpaired) = self.numbers[..count].as_chunks();
        if !unpaired.is_empty() {
            bytes -= if text[bytes - 2] == b' ' { 2 } else { 3 };
        }
        (pairs, bytes)
    }
}

/// Decodes the number after each space of a block, and counts them.
///
/// It checks that each space leads to another over one or two digits. From a first space onwards,
/// that leaves no byte unchecked.
fn decode_block(window: &[u8; WINDOW_BYTES], numbers: &mut [u8; BLOCK_NUMBERS]) -> Option<usize> {
    let mut after_byte = [0; BLOCK_BYTES];
    let mut irregular = false;
    for (at, number) in after_byte.iter_mut().enumerate() {
        let is_space = |offset: usize| window[at + offset] == b' ';
        let digit = |offset: usize| window[at + offset].wrapping_sub(b'0');
        let (first, second) = (digit(1), digit(2));
        let regular = (first < 10) & (is_space(2) | ((second < 10) & is_space(3)));
        irregular |= is_space(0) & !regular;

        let two_digits = first.wrapping_mul(10).wrapping_add(second);
        let value = if is_space(2) { first } else { two_digits };
        *number = if is_space(0) { value } else { NO_NUMBER };
    }
    if irregular {
        return None;
    }

    // Of two neighbouring bytes, at most one is a space.
    let mut count = 0;
    for [even, odd] in after_byte.as_chunks().0 {
        let number = even & odd;
        numbers[count % BLOCK_NUMBERS] = number;
        count += usize::from(number != NO_NUMBER);
    }
    Some(count)
}
