//! Decodes long attack lists many numbers at a time.
//!
//! Nearly all of a large file is one- and two-digit numbers between single spaces. Branching on the
//! length of each is a coin toss for the processor, so this code makes a few branch-free passes over
//! a stretch of the line, which the compiler turns into vector instructions. It declines a stretch
//! that holds anything else, and leaves that to be read word by word.
//!
//! ```text
//! stretch  |_1|2_|7_|19|_3|_2|5_|4_|    two bytes to a slot, with _ for a space
//! slots     12  7 19  .  3 25  4  .     the number after the slot's space, or a gap
//! numbers   12 7 19 3 25 4
//! ```

use crate::pvz::garden::Size;

const STRETCH_BYTES: usize = 2048;
const SLOTS: usize = STRETCH_BYTES / 2;
/// Fewer pairs than this do not repay the passes.
const FEWEST_PAIRS: usize = 4;
/// Two numbers of two digits, each after its space.
const LONGEST_PAIR: usize = 6;
/// No two-digit number has its top bit set.
const GAP: u8 = 0xff;
/// Set in every digit, and clear in a space.
const DIGIT_BIT: u16 = 0x10;

pub(super) struct PairDecoder {
    slots: [u8; SLOTS],
    /// Every two slots with their numbers moved to the front, and how many those are.
    groups: [[u8; 2]; SLOTS / 2],
    group_sizes: [u8; SLOTS / 2],
    numbers: [u8; SLOTS + 1],
}

impl PairDecoder {
    pub fn new() -> Self {
        Self {
            slots: [0; SLOTS],
            groups: [[0; 2]; SLOTS / 2],
            group_sizes: [0; SLOTS / 2],
            numbers: [0; SLOTS + 1],
        }
    }

    /// Decodes up to `wanted` pairs from the start of `text`, and counts the bytes that they take.
    pub fn decode(
        &mut self,
        text: &[u8],
        wanted: usize,
        grid: Size,
    ) -> Option<(&[[u8; 2]], usize)> {
        if wanted < FEWEST_PAIRS {
            return None;
        }
        let mut end = stretch_end(text, wanted)?;
        if !is_regular(&text[..=end]) {
            return None;
        }
        let slot_count = end / 2;
        fill_slots(text, &mut self.slots[..slot_count]);
        let count = self.close_gaps(slot_count);
        let (pairs, unpaired) = self.numbers[..count].as_chunks();
        if !unpaired.is_empty() {
            end = last_space(&text[..end])?;
        }
        (pairs.len() <= wanted && are_within(pairs, grid)).then_some((pairs, end))
    }

    /// Packs the numbers of the slots together, and counts them.
    ///
    /// Each store depends on the one before, so this pass cannot be vectorised. Storing two slots at
    /// a time halves it.
    fn close_gaps(&mut self, slot_count: usize) -> usize {
        self.slots[slot_count] = GAP;
        let twins = &self.slots.as_chunks().0[..slot_count.div_ceil(2)];
        for ((&twin, group), size) in twins.iter().zip(&mut self.groups).zip(&mut self.group_sizes)
        {
            let both = u16::from_le_bytes(twin);
            let (first_is_gap, second_is_gap) = ((both >> 7) & 1, both >> 15);
            *group = if first_is_gap == 0 { both } else { both >> 8 }.to_le_bytes();
            *size = (2 - first_is_gap - second_is_gap) as u8;
        }

        let mut count = 0;
        for (group, &size) in self.groups.iter().zip(&self.group_sizes[..twins.len()]) {
            // The remainder changes nothing, but spares a bounds check.
            let at = count % SLOTS;
            self.numbers[at..at + 2].copy_from_slice(group);
            count += usize::from(size);
        }
        count
    }
}

/// The last space on the current line that `wanted` pairs could reach.
fn stretch_end(text: &[u8], wanted: usize) -> Option<usize> {
    // The last slot looks one byte past that space.
    let readable = text.len().checked_sub(1)?;
    let text = &text[..readable.min(STRETCH_BYTES).min(wanted * LONGEST_PAIR)];
    last_space(&text[..memchr::memchr(b'\n', text).unwrap_or(text.len())])
}

fn last_space(text: &[u8]) -> Option<usize> {
    text.iter().rposition(|&byte| byte == b' ')
}

/// Whether `stretch` is numbers of one or two digits, with one space before each.
fn is_regular(stretch: &[u8]) -> bool {
    let [b' ', b'0'..=b'9', rest @ ..] = stretch else { return false };
    let triples = stretch.iter().zip(&stretch[1..]).zip(rest);
    triples.fold(true, |regular, ((&earlier, &previous), &byte)| {
        let ends_number = (byte == b' ') & (previous != b' ');
        let is_early_digit = byte.is_ascii_digit() & ((previous == b' ') | (earlier == b' '));
        regular & (ends_number | is_early_digit)
    })
}

fn are_within(pairs: &[[u8; 2]], grid: Size) -> bool {
    let (rows, columns) = (grid.rows.min(100) as i16, grid.columns.min(100) as i16);
    let pairs = pairs.iter().map(|&pair| i16::from_le_bytes(pair));
    pairs.fold(true, |within, pair| within & (pair & 0xff < rows) & (pair >> 8 < columns))
}

/// Works on two bytes at once, the earlier in the low half.
fn fill_slots(text: &[u8], slots: &mut [u8]) {
    const BOTH_DIGITS: u16 = DIGIT_BIT << 8 | DIGIT_BIT;
    let from = |offset: usize| text[offset..].as_chunks().0.iter().copied().map(u16::from_le_bytes);
    let views = from(0).zip(from(1)).zip(from(2));
    for (slot, ((own, after_first), after_second)) in slots.iter_mut().zip(views) {
        let word = if own & DIGIT_BIT == 0 { after_first } else { after_second };
        // The product's high byte is the first digit, or ten times it plus the second.
        let factor = if (word >> 8) & DIGIT_BIT == 0 { 1 << 8 } else { 10 << 8 | 1 };
        let number = (word & 0x0f0f).wrapping_mul(factor) >> 8;
        *slot = if own & BOTH_DIGITS == BOTH_DIGITS { GAP } else { number as u8 };
    }
}
