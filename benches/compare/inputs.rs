//! Writes the input files. `NERODE_SEED` chooses other random automata.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const DICTIONARIES: [(&str, &str); 2] = [
    ("english.txt", "/usr/share/dict/american-english-insane"),
    ("french.txt", "/usr/share/dict/french"),
];

fn att<Letter: Ord + Display>(
    mut moves: Vec<(usize, Letter, usize)>,
    finals: impl Iterator<Item = usize>,
) -> String {
    moves.sort_unstable();
    let moves =
        moves.iter().map(|(from, letter, to)| format!("{from}\t{to}\t{letter}\t{letter}\n"));
    moves.chain(finals.map(|state| format!("{state}\n"))).collect()
}

/// Two interwoven copies of a random DFA on a cycle, with shuffled numbers: half the states merge.
fn doubled_dfa(states: usize, rng: &mut impl Rng) -> String {
    let half = states / 2;
    let mut number: Vec<usize> = (0..states).collect();
    number[1..].shuffle(rng);
    let rows: Vec<(usize, bool)> =
        (0..half).map(|_| (rng.random_range(0..half), rng.random())).collect();
    let moves = (0..states).flat_map(|at| {
        let jump = rows[at % half].0 + half * rng.random_range(0..2);
        [(number[at], 'a', number[(at + 1) % states]), (number[at], 'b', number[jump])]
    });
    let mut finals: Vec<usize> =
        (0..states).filter(|at| rows[at % half].1).map(|at| number[at]).collect();
    finals.sort_unstable();
    att(moves.collect(), finals.into_iter())
}

/// The words whose letter `place` from the end is a.
fn blow_up(place: usize) -> String {
    let chain = (1..place).flat_map(|at| [(at, 'a', at + 1), (at, 'b', at + 1)]);
    att(chain.chain([(0, 'a', 0), (0, 'b', 0), (0, 'a', 1)]).collect(), [place].into_iter())
}

/// Final states that spell a Fibonacci word make partition refinement as slow as it can be.
fn fibonacci_cycle(least: usize) -> String {
    let (mut word, mut shorter) = (vec![false, true], 1);
    while word.len() < least {
        let length = word.len();
        word.extend_from_within(..shorter);
        shorter = length;
    }
    att(
        (0..word.len()).map(|at| (at, 'a', (at + 1) % word.len())).collect(),
        (0..word.len()).filter(|&at| word[at]),
    )
}

/// Nine searches for two words on one line, as a packet filter has them. Most of the 256 letters
/// behave alike.
fn filters(rng: &mut impl Rng) -> String {
    const LINE_FEED: u8 = 10;
    let name = |byte: u8| format!("x{byte:02x}");
    let mut moves: Vec<_> = (0..=u8::MAX).map(|byte| (0, name(byte), 0)).collect();
    let firsts = (0..9).map(|search| 10 * search);
    for first in firsts.clone() {
        for place in 0..10 {
            let from = if place == 0 { 0 } else { first + place };
            moves.push((from, name(rng.random_range(b'a'..=b'l')), first + place + 1));
        }
        let between = (0..=u8::MAX).filter(|&byte| byte != LINE_FEED);
        moves.extend(between.map(|byte| (first + 5, name(byte), first + 5)));
    }
    att(moves, firsts.map(|first| first + 10))
}

/// Each workload at about one `divisor`th of its size.
pub fn make(folder: &Path, divisor: usize) {
    let rng = &mut ChaCha8Rng::seed_from_u64(
        std::env::var("NERODE_SEED").map_or(1, |seed| seed.parse().unwrap()),
    );
    fs::create_dir(folder).unwrap();
    let write = |name: &str, text: String| fs::write(folder.join(name), text).unwrap();
    let factor = 2 * (1_000_000 / divisor).isqrt();
    write("random.att", doubled_dfa(1_000_000 / divisor, rng));
    write("left.att", doubled_dfa(factor, rng));
    write("right.att", doubled_dfa(factor - 2, rng));
    write("blow-up.att", blow_up(20 - divisor.ilog2() as usize));
    write("cycle.att", fibonacci_cycle(750_000 / divisor));
    for (name, source) in DICTIONARIES {
        let text = fs::read_to_string(source).unwrap_or_else(|cause| panic!("{source}: {cause}"));
        let mut words: Vec<&str> = text.lines().step_by(divisor).collect();
        write(name, words.join("\n") + "\n");
        words.shuffle(rng);
        write(&format!("shuffled-{name}"), words.join("\n") + "\n");
    }
    write("filters.att", filters(rng));
}
