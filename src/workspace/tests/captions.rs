//! What captions say, against the automata that their frames show.

use super::traces::{for_random_traces, trace_of};
use super::*;
use crate::automata::{Automaton, Move};
use crate::explain::render::{self, Plain, panel_lines};
use crate::explain::{Frame, Trace, View};

fn automata<'f>(frame: &'f Frame) -> impl Iterator<Item = &'f Automaton> {
    frame.inputs.iter().chain(&frame.work).filter_map(|panel| match &panel.view {
        View::Automaton(scene) => Some(scene.automaton()),
        _ => None,
    })
}

/// The moves that `caption` claims there are: their sources, labels and targets.
fn claimed_moves(caption: &str) -> Vec<[&str; 3]> {
    let words: Vec<&str> =
        caption.split(' ').map(|word| word.trim_end_matches([',', '.', ':'])).collect();
    let mut claims = Vec::new();
    for at in 0..words.len() {
        match words[at..] {
            ["On", on, from, "goes", "to", to, ..] if !from.starts_with('(') => {
                claims.push([from, on, to])
            }
            ["a", "move", "from", from, "to", to, "on", on, ..] => claims.push([from, on, to]),
            ["The", "move", "from", from, "on", on, "enters", ..] => claims.push([from, on, ""]),
            ["ε-move" | "ε-moves", ..] => {
                let mut rest = &words[at + 1..];
                while let ["from", from, "to", to, more @ ..] = rest {
                    claims.push([from, "ε", to]);
                    rest = more.strip_prefix(&["and"]).unwrap_or(more);
                }
            }
            _ => {}
        }
    }
    claims
}

/// An empty target stands for any.
fn has_move(automaton: &Automaton, [source, on, target]: [&str; 3]) -> bool {
    automaton.all_moves().any(|Move { from, label, to }| {
        automaton.name(from) == source
            && automaton.alphabet().shown(label) == on
            && (target.is_empty() || automaton.name(to) == target)
    })
}

#[test]
fn each_move_that_a_caption_names_is_in_its_frame() {
    let mut checked = 0;
    for_random_traces(|_, call, stepping| {
        let trace = &stepping.trace;
        for step in (0..trace.len()).step_by(1 + trace.len() / 60) {
            let frame = trace.frame(step);
            for claim in claimed_moves(&frame.caption) {
                assert!(
                    automata(&frame).any(|automaton| has_move(automaton, claim)),
                    "{call}: {}",
                    frame.caption
                );
                checked += 1;
            }
        }
    });
    assert!(checked > 500, "only {checked} claims were found");
}

fn traced(call: &str) -> std::sync::Arc<Trace> {
    trace_of(&mut Workspace::default(), call).unwrap().trace
}

fn captions(trace: &Trace) -> Vec<String> {
    (0..trace.len()).map(|step| trace.frame(step).caption).collect()
}

fn solution(call: &str) -> String {
    render::solution(&traced(call), call, &Plain, &Budget::default()).unwrap()
}

#[test]
fn thompsons_concatenation_names_the_move_that_it_adds() {
    let caption = traced("nfa(/(ab+a)*/)").frame(2).caption;
    assert!(
        caption.contains("by an ε-move from 3 to 4. The whole starts at 2 and ends at 5"),
        "{caption}"
    );
}

#[test]
fn the_suffix_code_has_one_x_and_one_z() {
    let trace = traced("has_maximal_suffix_code({a, ba, bb})");
    let last = trace.frame(trace.len() - 1);
    assert!(last.caption.ends_with("x = ε, y = \"a\", z = \"ab\"."), "{}", last.caption);
    assert_eq!(panel_lines(&last.work[0])[2..], ["way in   \"ba\"", "cycle    \"a\""]);
}

#[test]
fn the_sets_of_a_cofinite_star_or_product_are_those_of_the_nfa_shown() {
    for call in [
        "star(cofinite {ε, b, aa, ab, bb, aab}, method = subsets)",
        "concat(cofinite {ε, b, ab}, cofinite {ε, a, bb})",
    ] {
        let trace = traced(call);
        let frame = trace.frame(trace.len() - 2);
        let [nfa, dfa] = [0, 1].map(|at| automata(&frame).nth(at).unwrap().clone());
        let [shown, built] = [&nfa, &dfa]
            .map(|automaton| crate::language::Language::from_automaton(automaton.clone()));
        crate::language::tests::assert_words(&shown, |word| {
            crate::language::tests::holds(&built, word)
        });
        let order: Vec<String> = nfa.states().map(|state| nfa.name(state)).collect();
        let text = solution(call);
        let sets = text
            .lines()
            .filter(|line| line.contains("the states of"))
            .flat_map(|line| line.split('{').skip(1));
        for set in sets.map(|rest| rest.split_once('}').unwrap().0) {
            let places: Vec<usize> = set
                .split(',')
                .map(|name| order.iter().position(|known| known == name).unwrap())
                .collect();
            assert!(places.is_sorted_by(|a, b| a < b), "{call}: {{{set}}}");
        }
    }
}

#[test]
fn a_comparison_stops_at_its_witness() {
    let captions = captions(&traced("subset(/a*b/, /ab*/)"));
    assert_eq!(captions.len(), 5, "{captions:#?}");
    assert!(
        captions[3].starts_with("On b,") && captions[4].ends_with("\"b\" is in the first only.")
    );
    let by_table = self::captions(&traced("equivalent(/a*b/, /ab*/, method = table)"));
    assert!(by_table[by_table.len() - 2].contains("(p0, q0) goes to"), "{by_table:#?}");
}

#[test]
fn brzozowski_fills_each_cell_in_a_step_of_its_own() {
    let trace = traced("minimize(/(a+b)*abb/, method = brzozowski)");
    let (_, steps) = trace.sections().find(|section| section.0 == "Determinise again").unwrap();
    assert_eq!(steps.len(), 4 * 2);
}

#[test]
fn a_worked_solution_says_round_0_once_and_shows_why_the_last_round_marks_nothing() {
    let text = solution("minimize(/(a+b)*abb/)");
    assert_eq!(text.matches("Round 0.").count(), 1, "{text}");
    let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(squeezed.contains("unmarked pairs: a b (A, C) B C"), "{text}");
}

#[test]
fn a_step_of_table_filling_keeps_the_number_that_a_saved_session_knows() {
    let trace = trace_of(&mut super::traces::textbook(), "minimize(Chess)").unwrap().trace;
    assert_eq!(trace.len(), 25);
    assert_eq!(trace.exercise(3).unwrap().1, 3);
}

#[test]
fn the_star_of_a_language_with_no_letters_needs_no_set() {
    assert!(captions(&traced("star({}, method = subsets)"))[0].starts_with("With no letter"));
}
