//! What the property tests share.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// The same inputs on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2009),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// `text` after a few cuts and insertions of the kind that trips parsers.
pub fn mutations(text: &'static str) -> impl Strategy<Value = Vec<u8>> {
    const PIECES: &[&[u8]] = &[
        b"",
        b"0",
        b"1",
        b"-",
        b"-1",
        b"99999999999999999999",
        b"4000000000",
        b"nan",
        b"1e999",
        b"\"",
        b"[",
        b"]",
        b"=",
        b" ",
        b"\n",
        b"\r",
        b"\0",
        b"\xff",
        b"a",
        b"b",
        b"../",
        "植".as_bytes(),
    ];
    let edit = (any::<Index>(), 0..4usize, prop::sample::select(PIECES));
    prop::collection::vec(edit, 1..4).prop_map(|edits| {
        let mut bytes = text.as_bytes().to_vec();
        for (place, cut, piece) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + cut), piece.iter().copied());
        }
        bytes
    })
}
