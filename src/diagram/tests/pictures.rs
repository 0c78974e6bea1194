//! Pictures in terminal cells.

use rand::Rng;

use super::reader::PictureReader;
use super::{alphabet, awkwardly_named, complete_dfa, parsed, random_thompson};
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases, letters, random_automaton};
use crate::automata::{Automaton, StateId};
use crate::diagram::{Graph, Ink, Picture, Size, Styling};
use crate::text::ascii::ascii_glyph;

/// Plain, but for one node.
pub(super) struct Marking(pub Option<(usize, Ink)>);

impl Styling for Marking {
    fn node(&self, node: usize) -> Ink {
        self.0.filter(|marked| marked.0 == node).map_or(Ink::Plain, |marked| marked.1)
    }

    fn edge(&self, _: usize) -> Ink {
        Ink::Plain
    }

    fn label(&self, _: usize) -> Option<String> {
        None
    }
}

pub(super) fn graph(automaton: &Automaton) -> Graph {
    Graph::of(automaton, &automaton.states().collect::<Vec<_>>())
}

fn picture(automaton: &Automaton) -> Picture {
    Picture::new(graph(automaton))
}

pub(super) fn random_room(rng: &mut TestRng) -> Size {
    Size { width: rng.random_range(0..160), height: rng.random_range(0..50) }
}

fn drawn(source: &str) -> String {
    picture(&parsed(source)).paint(&Marking(None)).lines().join("\n")
}

/// The letters that a label stands for.
fn meaning(label: &str, automaton: &Automaton) -> Vec<String> {
    let all = automaton.alphabet().symbols().iter().map(|symbol| symbol.name());
    if let Some(rest) = label.strip_prefix("ε,") {
        return [vec!["ε".into()], meaning(rest, automaton)].concat();
    } else if label == "any letter" {
        return all.collect();
    } else if let Some(lacking) = label.strip_prefix("all but ") {
        return all.filter(|name| !meaning(lacking, automaton).contains(name)).collect();
    }
    let of_part = |part: &str| match part.chars().collect::<Vec<_>>()[..] {
        [first, '-', last] if first != '"' => (first..=last).map(String::from).collect(),
        _ => vec![part.trim_matches('"').to_owned()],
    };
    label.split(',').flat_map(of_part).collect()
}

/// The cells give back exactly the states and moves of `automaton`, but for those of `hidden`.
pub(super) fn assert_shows(picture: &Picture, automaton: &Automaton, hidden: Option<usize>) {
    let canvas = picture.paint(&Marking(hidden.map(|node| (node, Ink::Hidden))));
    println!("{}", canvas.lines().join("\n"));
    let boxes = (0..automaton.len()).map(|node| picture.node_area(node)).collect();
    let reader = PictureReader { canvas: &canvas, boxes };
    let shown = |state: &StateId| Some(state.index()) != hidden;
    for q in automaton.states().filter(shown) {
        let expected = (automaton.name(q), automaton.is_start(q), automaton.is_accepting(q));
        assert_eq!(reader.state(q.index()), expected);
    }
    let mut read = Vec::new();
    for (from, label, to) in reader.arrows() {
        read.extend(meaning(&label, automaton).into_iter().map(|letter| (from, letter, to)));
    }
    let moves = automaton.all_moves().filter(|step| shown(&step.from) && shown(&step.to));
    let mut moves: Vec<_> = moves
        .map(|m| {
            (m.from.index(), automaton.alphabet().shown(m.label).replace('"', ""), m.to.index())
        })
        .collect();
    read.sort();
    moves.sort();
    assert_eq!(read, moves);
}

/// The same for its picture in a room of any size.
fn assert_reads_back(rng: &mut TestRng, automaton: &Automaton, hidden: Option<usize>) {
    assert_shows(&Picture::fitted(graph(automaton), random_room(rng)), automaton, hidden);
}

#[test]
fn the_cells_give_back_the_moves_of_random_automata() {
    for_seeds(fuzz_cases(150), |rng| {
        let alphabet = letters(rng.random_range(1..=3));
        let automaton = random_automaton(rng, 9, &alphabet);
        assert_reads_back(rng, &automaton, None);
    });
    for_seeds(fuzz_cases(10), |rng| {
        let automaton = random_automaton(rng, 40, &letters(2));
        assert_reads_back(rng, &automaton, None);
    });
}

#[test]
fn the_cells_give_back_the_moves_of_thompson_automata() {
    for_seeds(fuzz_cases(40), |rng| {
        let letters = rng.random_range(1..=9);
        let automaton = random_thompson(rng, letters);
        assert_reads_back(rng, &automaton, None);
    });
}

#[test]
fn the_cells_give_back_the_moves_of_dense_automata() {
    for_seeds(fuzz_cases(25), |rng| {
        let states = rng.random_range(2..=12);
        let alphabet = letters(rng.random_range(4..=16));
        let automaton = complete_dfa(rng, states, &alphabet);
        assert_reads_back(rng, &automaton, None);
    });
}

#[test]
fn the_cells_give_back_wide_and_long_texts() {
    let alphabet = alphabet(&["語", "coin_inserted", "refund", "-", "e\u{301}"]);
    for_seeds(fuzz_cases(50), |rng| {
        let automaton = random_automaton(rng, 6, &alphabet);
        let automaton = awkwardly_named(rng, automaton);
        assert_reads_back(rng, &automaton, None);
    });
}

#[test]
fn hiding_a_state_leaves_exactly_the_other_moves() {
    for_seeds(fuzz_cases(60), |rng| {
        let automaton = random_automaton(rng, 8, &letters(3));
        let hidden = rng.random_range(0..automaton.len());
        assert_reads_back(rng, &automaton, Some(hidden));
    });
}

#[test]
fn every_line_has_a_stand_in_in_ascii() {
    for_seeds(20, |rng| {
        let picture = picture(&complete_dfa(rng, 6, &letters(3)));
        let text = picture.paint(&Marking(Some((1, Ink::Current)))).lines().concat();
        assert_eq!(text.chars().find(|&c| !c.is_ascii() && ascii_glyph(c).is_none()), None);
    });
}

#[test]
fn textbook_pictures() {
    let has_01 = "table\n 0 1\n -> q0 q2 q0\n * q1 q1 q1\n q2 q2 q1\nend";
    let chess = "table\n r b\n -> A B C\n B D E\n C D F\n D D G\n E D G\n * F D C\n * G D G\nend";
    insta::assert_snapshot!("has_01", drawn(has_01));
    insta::assert_snapshot!("chess", drawn(chess));
    insta::assert_snapshot!("thompson", drawn("/(a+b)*a/"));
}
