//! The fuzzer's samples, damaged in seeded ways. `tests/fuzz/run` goes much further.

use std::panic::catch_unwind;

use latchwork::fuzzing::read;

use crate::support::ROOT;

const ROUNDS: u64 = 150;
const ODD_WORDS: [&str; 12] =
    ["0", "-1", "4294967296", "99999999999999999999", "0x", "\"", "(", "\\", "\0", "é", "\n", "1e12"];

fn damage(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let start = random.usize(..=bytes.len());
    let end = (start + random.usize(..24)).min(bytes.len());
    let word = bytes[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    match random.u8(..6) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(start..end)),
        2 => drop(bytes.splice(start..(start + 1).min(end), [random.u8(..)])),
        3 => {
            let (piece, place) =
                (bytes[start..end].repeat(random.usize(1..40)), random.usize(..=bytes.len()));
            bytes.splice(place..place, piece);
        }
        _ => drop(bytes.splice(start..start + word, ODD_WORDS[random.usize(..ODD_WORDS.len())].bytes())),
    }
}

#[test]
fn a_damaged_file_is_read_or_refused_with_a_reason() {
    let (mut samples, mut refused) = (0, 0);
    for entry in std::fs::read_dir(format!("{ROOT}/tests/data/samples")).unwrap() {
        let path = entry.unwrap().path();
        let (reader, clean) = (path.extension().unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
        // It has one part of each class, with nothing connected.
        assert!(
            read(reader, &clean).is_ok() || path.ends_with("classes.xml"),
            "{path:?}: {:?}",
            read(reader, &clean)
        );
        for seed in 0..ROUNDS {
            let (mut bytes, mut random) = (clean.clone(), fastrand::Rng::with_seed(seed));
            (0..random.u8(1..4)).for_each(|_| damage(&mut bytes, &mut random));
            let outcome =
                catch_unwind(|| read(reader, &bytes)).unwrap_or_else(|_| panic!("{path:?}, seed {seed}"));
            assert_ne!(outcome, Err(String::new()), "{path:?}, seed {seed}");
            refused += u64::from(outcome.is_err());
        }
        samples += 1;
    }
    assert!(samples >= 20 && refused > samples * ROUNDS / 3, "{refused} of {samples} samples");
}
