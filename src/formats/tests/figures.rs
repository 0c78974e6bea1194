//! Figures, and the files that are written from them.

use quick_xml::events::Event;
use rand::Rng;

use crate::automata::testing::{
    for_seeds, fuzz_cases, letters, naive_accepts, random_automaton, short_words,
};
use crate::automata::{Automaton, NfaBuilder, StateNames};
use crate::budget::Budget;
use crate::diagram::figure::{Figure, Lettering};
use crate::diagram::geometry::Rectangle;
use crate::diagram::tests::{alphabet, awkwardly_named, complete_dfa, parsed, random_thompson};
use crate::diagram::{DrawError, Graph, Picture};
use crate::formats::{Content, ReadOptions, WriteError, jflap, read, svg, tikz};

const LETTERING: Lettering = Lettering {
    name: |name| 0.6 * name.len() as f64,
    label: |edge| (0.6 * edge.label.len() as f64, 1.0),
    loops_on_top: false,
};

fn assert_nothing_overlaps(automaton: &Automaton) {
    let Figure { graph, states, arrows, size, .. } = Figure::new(automaton, &LETTERING).unwrap();
    let page = Rectangle { centre: size * 0.5, reach: size * 0.5 };
    for (index, (edge, arrow)) in graph.edges.iter().zip(&arrows).enumerate() {
        let points = arrow.curve.points(100);
        assert!(states[edge.from].ellipse_holds(points[0], 0.1));
        assert!(states[edge.to].ellipse_holds(points[100], 0.1));
        for &point in &points {
            assert_eq!(page.gap(Rectangle::point(point)), 0.0);
            assert!(states.iter().all(|state| !state.ellipse_holds(point, -0.1)));
            assert!(arrows.iter().all(|other| other.label.gap(Rectangle::point(point)) > 0.0));
        }
        assert!(arrows[..index].iter().all(|other| other.label.gap(arrow.label) > 0.0));
        assert!(states.iter().all(|q| !q.ellipse_holds(arrow.label.nearest(q.centre), 0.0)));
    }
}

#[test]
fn no_line_or_label_of_a_textbook_sized_figure_covers_a_state_or_a_label() {
    for_seeds(30, |rng| {
        let states = rng.random_range(1..=8);
        let automaton = complete_dfa(rng, states, &letters(2));
        assert_nothing_overlaps(&automaton);
        assert_nothing_overlaps(&awkwardly_named(rng, automaton));
        assert_nothing_overlaps(&random_thompson(rng, 4));
    });
}

fn through_jflap(automaton: &Automaton) -> Automaton {
    let text = jflap::writer::write(automaton, None, &Budget::default()).unwrap();
    assert_eq!(text.matches("<initial/>").count(), 1);
    match read(&text, "a.jff", &ReadOptions::default(), &Budget::default()).unwrap().content {
        Content::Automaton(automaton) => automaton,
        other => panic!("{other:?} is no automaton"),
    }
}

#[test]
fn a_jflap_file_reads_back_with_the_same_language_and_names() {
    let awkward: Vec<&str> =
        "<|&|\"|'|_|\\|,| |\t|[|]|λ|ε|語|\u{338}|\u{2028}|😀|a".split('|').collect();
    for_seeds(fuzz_cases(100), |rng| {
        let alphabet = alphabet(&[(); 3].map(|()| awkward[rng.random_range(0..awkward.len())]));
        let automaton = random_automaton(rng, 5, &alphabet);
        let automaton = awkwardly_named(rng, automaton);
        let back = through_jflap(&automaton);
        for word in short_words(&alphabet, 4) {
            let word = word.symbols();
            assert_eq!(naive_accepts(&back, word), naive_accepts(&automaton, word), "{word:?}");
        }
        let count = automaton.len();
        assert_eq!(back.names().distinct(count), automaton.names().distinct(count));
    });
}

#[test]
fn jflap_gets_a_start_state_where_there_is_none() {
    let mut nfa = NfaBuilder::default();
    nfa.add_state(true);
    assert!(!naive_accepts(&through_jflap(&nfa.finish(&letters(1)).into()), &[]));
}

#[test]
fn an_automaton_with_no_states_is_an_empty_picture() {
    let nothing = NfaBuilder::default().finish(&letters(1)).into();
    assert!(!svg::write(&nothing).unwrap().contains("<ellipse"));
    assert!(!tikz::write(&nothing).unwrap().contains("\\node"));
    assert_eq!(Picture::new(Graph::of(&nothing, &[])).size().1, 0);
}

#[test]
fn jflap_refuses_a_long_letter_by_name() {
    for_seeds(1, |rng| {
        let refusal = jflap::writer::write(
            &complete_dfa(rng, 2, &alphabet(&["a", "coin"])),
            None,
            &Budget::default(),
        );
        assert!(
            refusal.unwrap_err().to_string().starts_with("JFLAP cannot hold the letter \"coin\"")
        );
    });
}

#[test]
fn what_is_too_large_to_draw_still_goes_to_jflap() {
    for_seeds(1, |rng| {
        let large = complete_dfa(rng, 500, &letters(2));
        assert!(matches!(
            svg::write(&large),
            Err(WriteError::Draw(DrawError::TooManyStates { states: 500, .. }))
        ));
        assert!(through_jflap(&large).all_moves().eq(large.all_moves()));
        let dense = complete_dfa(rng, 40, &letters(26));
        assert!(matches!(
            tikz::write(&dense),
            Err(WriteError::Draw(DrawError::TooManyArrows { .. }))
        ));
    });
}

fn named(names: [&str; 2]) -> Automaton {
    let automaton = parsed("table\n a\n -> p q\n * q q\nend");
    automaton.with_names(StateNames::given(names.map(String::from).into()))
}

#[test]
fn names_stay_text_in_svg() {
    let text = svg::write(&named(["</text>&\"", "\x1b\u{ffff}"])).unwrap();
    let mut reader = quick_xml::Reader::from_str(&text);
    let mut texts = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().as_ref() == "text" => {
                let source = reader.read_text(tag.name()).unwrap();
                texts.push(quick_xml::escape::unescape(&source).unwrap().into_owned());
            }
            Event::Eof => break,
            _ => {}
        }
    }
    assert_eq!(texts, ["</text>&\"", "␛�", "a", "a"]);
}

#[test]
fn names_stay_text_in_tikz() {
    insta::assert_snapshot!("tikz", tikz::write(&named(["q_0", "{\\end}%"])).unwrap());
}

#[test]
fn tikz_refuses_a_page_that_tex_cannot_make() {
    assert_eq!(tikz::write(&named(["p", &"q".repeat(5000)])), Err(WriteError::PageTooLarge));
}

#[test]
fn no_picture_shows_nested_sets_as_names() {
    let sets =
        |names: &StateNames| StateNames::compound([names], |[names], state| names.set([state]));
    let automaton = named(["zebra", "yak"]);
    let names = sets(&sets(automaton.names()));
    let automaton = automaton.with_names(names);
    let mermaid = super::round_trip::as_mermaid(&automaton, &Budget::default()).unwrap();
    for text in [svg::write(&automaton).unwrap(), tikz::write(&automaton).unwrap(), mermaid] {
        assert!(!text.contains("zebra") && text.contains('B'), "{text}");
    }
    assert!(
        jflap::writer::write(&automaton, None, &Budget::default()).unwrap().contains("{{zebra}}")
    );
}
