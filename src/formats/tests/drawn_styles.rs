//! Random automata, drawn in randomly mixed styles, read back as the same language.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::*;
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases, letters, random_automaton};

/// The ways to write each part. `P` and `Q` stand for states, and `L` for a label.
struct Styles {
    frames: &'static [&'static str],
    plain: &'static [&'static str],
    accepting: &'static [&'static str],
    start: &'static [&'static str],
    moves: &'static [&'static str],
    empty: &'static [&'static str],
    /// What may stand between the letters of a label.
    separators: &'static [&'static str],
}

fn drawn(automaton: &Automaton, styles: &Styles, rng: &mut TestRng) -> String {
    let fill = |ways: &[&str], p: usize, q: usize, rng: &mut TestRng| {
        let way = ways.choose(rng).unwrap();
        way.replace('P', &format!("n{p}")).replace('Q', &format!("n{q}"))
    };
    let mut nodes = Vec::new();
    let mut arrows = Vec::new();
    for from in automaton.states() {
        let ways = if automaton.is_accepting(from) { styles.accepting } else { styles.plain };
        nodes.push(fill(ways, from.index(), 0, rng));
        if automaton.is_start(from) {
            arrows.push(fill(styles.start, from.index(), 0, rng));
        }
        let mut moves: Vec<_> = automaton.moves(from).map(|(label, to)| (to, label)).collect();
        moves.sort_unstable();
        let is_bundled = rng.random_bool(0.7);
        for bundle in moves.chunk_by(|a, b| is_bundled && a.0 == b.0) {
            let mut items = Vec::new();
            for (_, label) in bundle {
                let empty = styles.empty.choose(rng).unwrap().to_string();
                items.push(label.map_or(empty, |a| automaton.alphabet().symbol(a).name()));
            }
            let label = items.join(styles.separators.choose(rng).unwrap());
            arrows.push(
                fill(styles.moves, from.index(), bundle[0].0.index(), rng).replace('L', &label),
            );
        }
    }
    nodes.shuffle(rng);
    arrows.shuffle(rng);
    styles.frames.choose(rng).unwrap().replace("BODY", &[nodes, arrows].concat().join("\n"))
}

fn reads_back(styles: &Styles) {
    for_seeds(fuzz_cases(300), |rng| {
        let original = random_automaton(rng, 4, &letters(3));
        if original.starts().is_empty() {
            return;
        }
        let text = drawn(&original, styles, rng);
        let loaded = load(&text, "f");
        for word in short_words(original.alphabet(), 4) {
            let [before, after] =
                [&original, loaded.automaton()].map(|a| naive_accepts(a, word.symbols()));
            assert_eq!(before, after, "{word}\n{text}");
        }
    });
}

#[test]
fn dot() {
    reads_back(&Styles {
        frames: &[
            "digraph {\nBODY\n}",
            "// M\ndigraph \"M\" { rankdir=LR; node [shape=circle]\nBODY }",
        ],
        plain: &["P", "P [color=red];", "P [label=<<b>P</b>>]"],
        accepting: &[
            "P [shape=doublecircle]",
            "P [peripheries=2];",
            "{ node [shape=doublecircle] P }",
        ],
        start: &[
            "iP [shape=point]; iP -> P",
            "\"\" -> P",
            "__start0 -> P",
            "start -> P [label=start]",
        ],
        moves: &[
            "P -> Q [label=\"L\"]",
            "Q -> P [dir=back, label=\"{L}\"]",
            "P:e -> Q [xlabel=\"L \"]",
        ],
        empty: &["ε", "eps", "lambda", "&epsilon;", "ɛ", "\\lambda"],
        separators: &[",", ", ", "\\n", " | ", " "],
    });
}

#[test]
fn tikz() {
    reads_back(&Styles {
        frames: &[
            "\\tikzstyle{goal}=[state,double]\\def\\e{\\lambda}\\begin{tikzpicture}[->]\nBODY\n\\\
             end{tikzpicture}",
            "\\newcommand{\\e}{\\epsilon}\\tikzset{-latex, \
             goal/.style={accepting}}\n\\begin{tikzpicture}BODY\\end{tikzpicture}",
        ],
        plain: &[
            r"\node[state] (P) {$P$};",
            r"\node (P) at (1,2) [state] {};",
            r"\path (0,0) node[state,name=P] {P};",
        ],
        accepting: &[
            r"\node[state, accepting] (P) {P};",
            r"\node[state,goal](P){P};",
            r"\node[state] (P) [accepting by arrow] {P};",
        ],
        start: &[
            r"\draw[<-] (P) -- node{start} ++(-1,0);",
            r"\node (iP) {}; \draw (iP) -- (P);",
            r"\coordinate (c); \path (c) edge (P.west);",
        ],
        moves: &[
            r"\path (P) edge node {$L$} (Q);",
            r"\draw (P) to[bend left] node[above] {\(L\)} (Q);",
            r"\draw[<-] (Q.north) -- (P) node[midway] {$\{L\}$};",
            r#"\path (P) edge["{$L$}"'] (Q);"#,
            r"\draw (P) .. controls +(1,1) and +(2,1) .. node {$\mathtt{L}$} (Q);",
        ],
        empty: &[r"\varepsilon", r"\lambda", r"\e"],
        separators: &[",", ", ", r",\,", r" \mid "],
    });
}

#[test]
fn mermaid_state_diagram() {
    reads_back(&Styles {
        frames: &["stateDiagram\nBODY", "%%{init: {}}%%\nstateDiagram-v2\n direction LR\nBODY\n"],
        plain: &["P", "state \"state P\" as P", "P : seen P"],
        accepting: &["P --> [*]", "P:::accepting", "P\nclass P final", "note left of P: accepting"],
        start: &["[*] --> P", "[*]-->P: start"],
        moves: &["P --> Q: L", "P-->Q : \"L\"", "P --> Q:L %% a move"],
        empty: &["ε", "epsilon", "#949;"],
        separators: &[",", ", ", "<br>", " | "],
    });
}

#[test]
fn mermaid_flowchart() {
    reads_back(&Styles {
        frames: &["graph LR\nBODY", "---\ntitle: M\n---\nflowchart TD;\nsubgraph M\nBODY\nend"],
        plain: &["P", "P((P))", "P[\"(P)\"];"],
        accepting: &["P(((P)))", "P@{ shape: dbl-circ }", "P((P)):::accept"],
        start: &["start --> P", "iP(( )) --> P", "iP --> P\nstyle iP fill:none, stroke:none"],
        moves: &["P -->|L| Q", "P -- L --> Q", "P--\"L\"-->Q;", "P -.->|\"L\"| Q", "P == L ==> Q"],
        empty: &["ε", "$$\\epsilon$$", "&lambda;"],
        separators: &[",", ", ", "<br/>"],
    });
}
