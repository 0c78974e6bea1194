//! Random automata, written as tables and five-tuples in randomly mixed styles, read back as the same
//! language.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::*;
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases, random_automaton};
use crate::automata::{Alphabet, Label, StateId, StateNames, Symbol};

fn pick<'t>(rng: &mut TestRng, choices: &[&'t str]) -> &'t str {
    choices.choose(rng).unwrap()
}

/// With one start state, some final state and some move from the start, as homework has.
fn homework(rng: &mut TestRng) -> Automaton {
    let letters = pick(rng, &["ab", "01", "abc"]);
    let alphabet: Alphabet = letters.chars().map(Symbol::Char).collect();
    loop {
        let automaton = random_automaton(rng, 5, &alphabet);
        if let [start] = automaton.starts()[..]
            && automaton.finals().next().is_some()
            && automaton.moves(start).next().is_some()
            && automaton.len() > 1
        {
            let names = match rng.random_range(0..3) {
                0 => StateNames::stemmed('q'),
                1 => StateNames::stemmed('S'),
                _ => StateNames::lettered(),
            };
            return automaton.with_names(names);
        }
    }
}

#[track_caller]
fn assert_reads_as(original: &Automaton, text: &str, file: &str) {
    let loaded = load(text, file);
    let Content::Automaton(copy) = &loaded.content else { panic!("{file}\n{text}") };
    for word in short_words(original.alphabet(), 4) {
        let [before, after] = [original, copy].map(|a| naive_accepts(a, word.symbols()));
        assert_eq!(before, after, "{word} in {file}\n{text}\n{:#?}", loaded.notices);
    }
}

fn names(automaton: &Automaton, states: impl Iterator<Item = StateId>) -> Vec<String> {
    states.map(|state| automaton.name(state)).collect()
}

fn letter(automaton: &Automaton, label: Label, empty: &str) -> String {
    label.map_or(empty.into(), |letter| automaton.alphabet().symbol(letter).name())
}

fn empty_word(rng: &mut TestRng) -> &'static str {
    pick(rng, &["ε", "λ", "eps", "epsilon", "lambda", "ɛ", "∈", "$\\varepsilon$"])
}

/// Where a table says that a state is the start, or is final.
#[derive(Clone, Copy)]
enum MarkStyle {
    /// With `@` for the name.
    InName(&'static str),
    /// A title, and what the column holds for yes and for no.
    Column([&'static str; 3]),
    /// With `@` for the names.
    Prose(&'static str),
}

const START_STYLES: [MarkStyle; 9] = [
    MarkStyle::InName("->@"),
    MarkStyle::InName("→ @"),
    MarkStyle::InName(">@"),
    MarkStyle::InName("@ (start)"),
    MarkStyle::InName("@ (initial)"),
    MarkStyle::Column(["Start", "yes", "no"]),
    MarkStyle::Column(["initial", "1", "0"]),
    MarkStyle::Prose("Start state: @"),
    MarkStyle::Prose("The initial state is @."),
];
const FINAL_STYLES: [MarkStyle; 9] = [
    MarkStyle::InName("*@"),
    MarkStyle::InName("* @"),
    MarkStyle::InName("@*"),
    MarkStyle::InName("@ (final)"),
    MarkStyle::InName("@ (accepting)"),
    MarkStyle::Column(["Final", "true", "false"]),
    MarkStyle::Column(["Accept?", "✓", "-"]),
    MarkStyle::Prose("Accepting states: @"),
    MarkStyle::Prose("F = {@}"),
];

/// The rows of a table, and the lines of prose that go with it.
fn table(automaton: &Automaton, rng: &mut TestRng) -> (Vec<Vec<String>>, Vec<String>) {
    let empty = empty_word(rng);
    let none = pick(rng, &["-", "∅", "Ø", "φ", "Φ", "--", "{}"]);
    let set = pick(rng, &["{@}", "@", "[@]"]);
    let cell = |state, label| match &names(automaton, automaton.targets(state, label))[..] {
        [] => none.into(),
        [only] if set != "{@}" => only.clone(),
        several => set.replace('@', &several.join(",")),
    };
    let mut states: Vec<StateId> = automaton.states().collect();
    states.shuffle(rng);
    let mut heads = names(automaton, states.iter().copied());
    let mut columns: Vec<(&str, Vec<String>)> = Vec::new();
    let mut prose = Vec::new();
    let shape = rng.random_range(0..4);
    let marks =
        [(&START_STYLES, automaton.starts()), (&FINAL_STYLES, automaton.finals().collect())];
    for (styles, marked) in marks {
        let styles =
            styles.iter().filter(|style| shape > 1 || !matches!(style, MarkStyle::Column(_)));
        match **styles.collect::<Vec<_>>().choose(rng).unwrap() {
            MarkStyle::InName(form) => {
                for (head, _) in
                    heads.iter_mut().zip(&states).filter(|(_, state)| marked.contains(state))
                {
                    *head = form.replace('@', head);
                }
            }
            MarkStyle::Column([title, yes, no]) => {
                columns.push((
                    title,
                    states
                        .iter()
                        .map(|state| if marked.contains(state) { yes } else { no }.into())
                        .collect(),
                ));
            }
            MarkStyle::Prose(form) => {
                prose.push(form.replace('@', &names(automaton, marked.into_iter()).join(", ")))
            }
        }
    }
    let labels = automaton.columns();
    let mut rows: Vec<Vec<String>> = Vec::new();
    match shape {
        0 => {
            let titles =
                [["State", "Input", "Next"], ["from", "symbol", "to"]].choose(rng).unwrap();
            rows.push(titles.map(String::from).into());
            for (&state, head) in states.iter().zip(&heads) {
                rows.extend(labels.iter().map(|&label| {
                    vec![head.clone(), letter(automaton, label, empty), cell(state, label)]
                }));
            }
        }
        1 if prose.is_empty() && !heads.concat().contains('(') => {
            rows.push([vec!["δ".into()], heads].concat());
            for &label in &labels {
                rows.push(
                    [letter(automaton, label, empty)]
                        .into_iter()
                        .chain(states.iter().map(|&state| cell(state, label)))
                        .collect(),
                );
            }
        }
        _ => {
            if rng.random_bool(0.3) {
                columns.push((
                    "Meaning",
                    states.iter().map(|state| format!("case{}", state.index())).collect(),
                ));
            }
            let title = pick(rng, &["@", "@", "Input @"]);
            let titles = labels.iter().map(|&label| {
                title
                    .replace('@', &letter(automaton, label, if title == "@" { empty } else { "ε" }))
            });
            let corner = pick(rng, &["State", "δ", "states"]).to_owned();
            rows.push(
                [corner]
                    .into_iter()
                    .chain(titles)
                    .chain(columns.iter().map(|column| column.0.into()))
                    .collect(),
            );
            for (at, (&state, head)) in states.iter().zip(heads).enumerate() {
                let moves = labels.iter().map(|&label| cell(state, label));
                rows.push(
                    [head]
                        .into_iter()
                        .chain(moves)
                        .chain(columns.iter().map(|column| column.1[at].clone()))
                        .collect(),
                );
            }
        }
    }
    (rows, prose)
}

#[test]
fn tables_in_mixed_styles() {
    for_seeds(fuzz_cases(400), |rng| {
        let automaton = homework(rng);
        let (rows, prose) = table(&automaton, rng);
        let lines = |line: &dyn Fn(&[String]) -> String| {
            rows.iter().map(|row| line(row) + "\n").collect::<Vec<_>>()
        };
        let (file, table) = match rng.random_range(0..6) {
            0 => ("f.csv", csv_text(rows.iter().cloned())),
            1 => ("f.csv", lines(&|row| row.join(";")).concat()),
            2 => ("f.tsv", lines(&|row| row.join("\t")).concat()),
            3 => (
                "f.txt",
                lines(&|row| row.iter().map(|cell| format!("{cell:24}  ")).collect()).concat(),
            ),
            4 => (
                "f.md",
                format!(
                    "<table>\n{}</table>\n",
                    lines(&|row| format!("<tr><td>{}</td></tr>", row.join("</td><td>"))).concat()
                ),
            ),
            _ => {
                let mut lines = lines(&|row| format!("| {} |", row.join(" | ")));
                lines.insert(1, format!("|{}\n", "---|".repeat(rows[0].len())));
                let tests =
                    "| Input | Result |\n|---|---|\n| ab | Accepted |\n| 01 | Rejected |\n\n";
                let [above, below] = [(); 2]
                    .map(|()| pick(rng, &["", "# Sheet 2\n\nIt counts, as asked.\n\n", tests]));
                ("f.md", format!("{above}{}\n{below}", lines.concat()))
            }
        };
        let prose = prose.join("\n");
        let text = if rng.random() {
            format!("{prose}\n\n{table}")
        } else {
            format!("{table}\n{prose}\n")
        };
        assert_reads_as(&automaton, &text, file);
    });
}

#[test]
fn five_tuples_in_mixed_styles() {
    for_seeds(fuzz_cases(400), |rng| {
        let automaton = homework(rng);
        let empty = empty_word(rng);
        let sign = pick(rng, &[" = ", ": ", "="]);
        let set = pick(rng, &["{@}", "@", "[@]"]);
        let comma = pick(rng, &[",", ", ", " "]);
        let declared = |key: &str, names: Vec<String>| {
            format!("{key}{sign}{}", set.replace('@', &names.join(comma)))
        };
        let mut lines = vec![
            format!(
                "{}{sign}{}",
                pick(rng, &["start", "Initial state", "start_state"]),
                automaton.name(automaton.starts()[0])
            ),
            declared(
                pick(rng, &["F", "final states", "Accepting", "accept_states"]),
                names(&automaton, automaton.finals()),
            ),
        ];
        if rng.random() {
            lines
                .push(declared(pick(rng, &["Q", "States"]), names(&automaton, automaton.states())));
        }
        if rng.random() {
            lines.push(declared(
                pick(rng, &["Σ", "∑", "alphabet"]),
                automaton.alphabet().symbols().iter().map(Symbol::name).collect(),
            ));
        }
        lines.shuffle(rng);
        lines.push(pick(rng, &["", "transitions:", "delta ="]).into());
        let form = pick(
            rng,
            &[
                "δ(P, L) = T",
                "δ(P,L) = {T},",
                "P,L -> T;",
                "(P, L) → T",
                "P --L--> T",
                "P -> T : L",
                "P L T",
                "P,L,T",
                "(P, L, T),",
            ],
        );
        for step in automaton.all_moves() {
            let part = |c| match c {
                'P' => automaton.name(step.from),
                'L' => letter(&automaton, step.label, empty),
                'T' => automaton.name(step.to),
                other => other.into(),
            };
            lines.push(form.chars().map(part).collect());
        }
        assert_reads_as(&automaton, &lines.join("\n"), pick(rng, &["f.txt", "f.dfa", "f.md"]));
    });
}
