//! Keeps a launcher's resident size below that of any program that it starts.
//!
//! The kernel counts the peak of the process that calls `exec` towards the new program's. Most of
//! a launcher's would be code that it never runs: one page fault maps a whole run of a cached file,
//! up to 2 MB. But a fault never maps past the end of its mapping.

use std::fs;
use std::io;
use std::ops::Range;

/// Unoptimised code is scattered far more widely.
const PAGES_IN_PIECE: usize = if cfg!(debug_assertions) { 1 } else { 4 };

/// Cuts the mappings of code and constants into small pieces. A process forked after this starts
/// with none of them resident, and gains only the pieces that it touches.
pub fn cut_up_mappings() -> io::Result<()> {
    let piece = PAGES_IN_PIECE * rustix::param::page_size();
    for mapping in
        fs::read("/proc/self/maps")?.split(|&byte| byte == b'\n').filter_map(read_only_file)
    {
        for start in mapping.clone().step_by(2 * piece) {
            // SAFETY: the flag only keeps pages out of core dumps. Setting it on every other piece
            // is what makes each a mapping of its own.
            unsafe {
                libc::madvise(start as *mut _, piece.min(mapping.end - start), libc::MADV_DONTDUMP)
            };
        }
    }
    Ok(())
}

/// From a line like `5600-5f00 r-xp 0000 fe:00 42 /usr/bin/judge`.
fn read_only_file(line: &[u8]) -> Option<Range<usize>> {
    let line = String::from_utf8_lossy(line);
    let (range, rest) = line.split_once(' ')?;
    let (start, end) = range.split_once('-')?;
    let address = |text| usize::from_str_radix(text, 16).ok();
    (rest.starts_with("r-") && rest.contains('/')).then_some(address(start)?..address(end)?)
}
