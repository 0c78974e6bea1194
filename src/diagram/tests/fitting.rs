//! Pictures in rooms of given sizes.

use rand::Rng;

use super::pictures::{Marking, graph, random_room};
use super::reader::PictureReader;
use super::{complete_dfa, parsed};
use crate::automata::testing::{for_seeds, letters};
use crate::diagram::{Picture, Size};

/// The diagram's pane in terminals of 80×24 and 140×40.
pub(super) const PANES: [Size; 2] =
    [Size { width: 78, height: 16 }, Size { width: 100, height: 30 }];

const ENDS_IN_ABB: &str = "table\n a b\n -> 0 1 0\n 1 1 2\n 2 1 3\n * 3 1 0\nend";

fn crossings(picture: &Picture) -> usize {
    let boxes = (0..picture.graph().nodes.len()).map(|node| picture.node_area(node)).collect();
    PictureReader { canvas: &picture.paint(&Marking(None)), boxes }.crossings(picture.size())
}

fn is_whole(picture: &Picture) -> bool {
    let (width, height) = picture.size();
    Size { width, height }.fits(picture.room())
}

/// The DFA on `states` states that goes from `q` to `next(q, bit)`.
fn binary(states: usize, next: impl Fn(usize, usize) -> usize) -> String {
    let row = |q| format!("q{q} q{} q{}\n", next(q, 0) % states, next(q, 1) % states);
    format!("table\n 0 1\n -> * {}end", (0..states).map(row).collect::<String>())
}

#[test]
fn small_automata_are_whole_in_a_small_pane() {
    for_seeds(100, |rng| {
        let states = rng.random_range(2..=5);
        let graph = graph(&complete_dfa(rng, states, &letters(2)));
        let picture = Picture::fitted(graph, Size { width: 55, height: 14 });
        assert!(is_whole(&picture), "{states} states take {:?}", picture.size());
    });
}

#[test]
fn a_picture_is_centred_and_spreads_only_into_room_that_it_has() {
    for_seeds(60, |rng| {
        let states = rng.random_range(1..=6);
        let graph = graph(&complete_dfa(rng, states, &letters(2)));
        let room = random_room(rng);
        let picture = Picture::fitted(graph, room);
        let least = picture.least_size();
        let (width, height) = picture.size();
        let (left, top) = picture.origin();
        for (before, length, least, room) in
            [(left, width, least.width, room.width), (top, height, least.height, room.height)]
        {
            assert!((least..=least.max(room)).contains(&length));
            assert!(room.saturating_sub(before + length).abs_diff(before) <= 1);
        }
        assert!(is_whole(&picture.spread_over(least)));
    });
}

#[test]
fn the_arrangement_follows_the_shape_of_the_room() {
    let chain = graph(&parsed(&binary(8, |q, _| 7.min(q + 1))));
    for (width, height) in [(120, 5), (60, 12), (30, 30)] {
        let picture = Picture::fitted(chain.clone(), Size { width, height });
        assert!(is_whole(&picture), "{:?} in {width}×{height}", picture.size());
    }
}

#[test]
fn the_usual_exercises_are_whole_and_have_no_crossing() {
    let multiples = (2..=8).map(|divisor| binary(divisor, |q, bit| 2 * q + bit));
    let parities = binary(4, |q, bit| q ^ (1 << bit));
    let others = [ENDS_IN_ABB, &parities, "/(a+b)*abb/", "/(ab+a)*/"].map(String::from);
    for source in multiples.chain(others) {
        for pane in PANES {
            let picture = Picture::fitted(graph(&parsed(&source)), pane);
            assert!(is_whole(&picture), "{source}");
            assert_eq!(crossings(&picture), 0, "{source}");
        }
    }
}

#[test]
fn five_states_that_are_all_joined_must_cross() {
    let table = "table\n a b\n -> A B C\n B C D\n C D E\n D E A\n * E A B\nend";
    let crossings = crossings(&Picture::fitted(graph(&parsed(table)), PANES[1]));
    assert!((1..=2).contains(&crossings), "{crossings}");
}

#[test]
fn a_textbook_picture_spreads_over_its_pane() {
    let picture = Picture::fitted(graph(&parsed(ENDS_IN_ABB)), PANES[0]);
    insta::assert_snapshot!("ends_in_abb", picture.paint(&Marking(None)).lines().join("\n"));
}
