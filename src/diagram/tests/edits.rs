//! Pictures of automata that are being edited.

use rand::Rng;

use super::fitting::PANES;
use super::parsed;
use super::pictures::{assert_shows, graph};
use crate::automata::Automaton;
use crate::automata::testing::for_seeds;
use crate::diagram::Picture;

/// A name and the targets on `a` and `b`, for each state.
type Rows = Vec<(String, [Option<usize>; 2])>;

fn automaton(rows: &Rows) -> Automaton {
    let name = |target: Option<usize>| target.map_or("-", |row| &rows[row].0);
    let row = |(own, [a, b]): &(String, [_; 2])| format!("{own} {} {}\n", name(*a), name(*b));
    parsed(&format!("table\n a b\n -> * {}end", rows.iter().map(row).collect::<String>()))
}

/// For each two of the first `count` nodes, which is further left and which higher.
fn order(picture: &Picture, count: usize) -> Vec<[std::cmp::Ordering; 2]> {
    let areas = || (0..count).map(|node| picture.node_area(node));
    areas().flat_map(|a| areas().map(move |b| [a.x.cmp(&b.x), a.y.cmp(&b.y)])).collect()
}

fn on_screen(picture: &Picture, node: usize) -> (usize, usize) {
    let area = picture.node_area(node);
    (picture.origin().0 + area.x, picture.origin().1 + area.y)
}

#[test]
fn states_seldom_change_places_while_an_automaton_is_built() {
    let moves = std::cell::Cell::new(0);
    for_seeds(20, |rng| {
        let mut rows: Rows = vec![("q0".into(), [None; 2])];
        let mut picture = Picture::fitted(graph(&automaton(&rows)), PANES[0]);
        for _ in 0..20 {
            let count = rows.len();
            let row = rng.random_range(0..count);
            match rng.random_range(0..6) {
                0 | 1 if count < 6 => rows.push((format!("q{count}"), [None; 2])),
                2 => rows[row].0 = format!("p{row}"),
                _ => rows[row].1[rng.random_range(0..2)] = Some(rng.random_range(0..count)),
            }
            let automaton = automaton(&rows);
            let edited = picture.edited(&graph(&automaton), PANES[0]).unwrap();
            assert_shows(&edited, &automaton, None);
            assert!(edited.origin().0 + edited.size().0 <= PANES[0].width);
            assert!(edited.origin().1 + edited.size().1 <= PANES[0].height);
            moves.set(moves.get() + usize::from(order(&edited, count) != order(&picture, count)));
            picture = edited;
        }
    });
    assert!(moves.get() <= 8, "{} of 400 edits moved a state", moves.get());
}

#[test]
fn a_new_loop_and_a_new_name_leave_every_box_on_its_cells() {
    let mut rows: Rows = (0..3).map(|q| (format!("q{q}"), [Some((q + 1) % 3), None])).collect();
    let before = Picture::fitted(graph(&automaton(&rows)), PANES[0]);
    rows[1] = ("on".into(), [Some(2), Some(1)]);
    let after = before.edited(&graph(&automaton(&rows)), PANES[0]).unwrap();
    for node in 0..3 {
        assert_eq!(on_screen(&after, node), on_screen(&before, node));
    }
}

#[test]
fn another_automaton_or_another_room_is_no_edit() {
    let cycle = |step: usize| {
        let rows = (0..5).map(|q| (format!("q{q}"), [Some((q + step) % 5), None])).collect();
        graph(&automaton(&rows))
    };
    let picture = Picture::fitted(cycle(1), PANES[0]);
    assert!(picture.edited(&cycle(1), PANES[0]).is_some());
    assert!(picture.edited(&cycle(2), PANES[0]).is_none());
    assert!(picture.edited(&cycle(1), PANES[1]).is_none());
}
