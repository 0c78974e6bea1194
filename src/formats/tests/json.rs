//! The shapes that people give an automaton in JSON.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use serde_json::{Map, Value, json};

use super::readers::{reads, refuses, tells};
use super::tools::{assert_alike, moves_of};
use super::*;
use crate::automata::StateId;
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases, letters, random_automaton};

/// With start state p and final state q.
fn with(more: &str) -> String {
    format!("{{\"start\": \"p\", \"final\": [\"q\"],\n{more}}}")
}

fn written(automaton: &Automaton, rng: &mut TestRng) -> String {
    let mut pick = |options: &[&'static str]| *options.choose(rng).unwrap();
    let stem = pick(&["q", "S", "state ", ""]);
    let empty = pick(&["", "ε", "eps", "lambda", "\\epsilon"]);
    let from_key = pick(&["from", "source", "currentState"]);
    let on_key = pick(&["input", "symbol", "read", "label"]);
    let to_key = pick(&["to", "target", "next_state"]);
    let start_key = pick(&["start", "initial_state", "startState", "q0", "Initial states"]);
    let final_key = pick(&["final_states", "acceptStates", "F", "accepting"]);
    let moves_key = pick(&["transitions", "delta", "transition_function", "edges"]);
    let name = |state: StateId| format!("{stem}{}", state.index());
    let state =
        |state: StateId| if stem.is_empty() { json!(state.index()) } else { json!(name(state)) };

    let style = rng.random_range(0..7);
    let mut listed = Vec::new();
    let mut keyed = json!({});
    for (from, letter, to) in moves_of(automaton, empty) {
        let slot = match style {
            0 => &mut keyed[name(from)][&letter],
            1 => &mut keyed[&letter][name(from)],
            2 => &mut keyed[format!("{},{letter}", name(from))],
            _ => {
                listed.push(match style {
                    3 => json!([state(from), letter, state(to)]),
                    4 => json!([state(from), state(to), letter]),
                    5 => json!([[state(from), letter], [state(to)]]),
                    _ => json!({from_key: state(from), on_key: letter, to_key: state(to)}),
                });
                continue;
            }
        };
        *slot = match slot.take() {
            Value::Null => state(to),
            Value::Array(targets) => targets.into_iter().chain([state(to)]).collect(),
            first => json!([first, state(to)]),
        };
    }
    let mut parts = vec![
        (moves_key, if style < 3 { keyed } else { listed.into() }),
        ("alphabet", if rng.random() { json!("ab") } else { json!(["a", "b"]) }),
    ];
    if rng.random() {
        let flagged = |q| {
            json!({"name": state(q), "initial": automaton.is_start(q),
            "isFinal": automaton.is_accepting(q)})
        };
        parts.push(("states", automaton.states().map(flagged).collect()));
    } else {
        parts.push(("states", automaton.states().map(state).collect()));
        parts.push((start_key, automaton.starts().into_iter().map(state).collect()));
        parts.push((final_key, automaton.finals().map(state).collect()));
    }
    parts.shuffle(rng);
    let machine: Map<_, _> = parts.into_iter().map(|(key, value)| (key.into(), value)).collect();
    let root = if rng.random() { machine.into() } else { json!({"title": "M", "nfa": machine}) };
    if rng.random() { root.to_string() } else { format!("{root:#}") }
}

#[test]
fn mixed_styles_read_back() {
    for_seeds(fuzz_cases(500), |rng| {
        let original = random_automaton(rng, 4, &letters(2));
        let text = written(&original, rng);
        assert_alike(&original, load(&text, "f.json").automaton(), &text);
    });
}

#[test]
fn each_way_to_list_moves() {
    for moves in [
        r#""transitions": {"p": {"a": "q", "b": null}, "q": {"a": "-", "b": []}}"#,
        r#""transitions": {"p": {"a": "q", "a": "r"}}"#,
        r#""transitions": {"p": {"a": "q, r"}}"#,
        r#""transitions": {"p": [{"on": "a", "to": "q"}]}"#,
        r#""transitions": {"p": [["a", "q"]]}"#,
        r#""transitions": {"('p', 'a')": "q"}"#,
        r#""transitions": {"p_a": "q"}"#,
        r#""transitions": ["p,a:q", "p->b->r", "(('r', 'a'), 'r')"]"#,
        r#""transitions": [{"state": "p", "a": "q", "b": "r"}]"#,
        r#""transitions": {"r": {"a": "q"}}, "epsilon_transitions": {"p": ["r"]}"#,
        r#""transitions": [["p", "z", "r"], ["r", "a", "q"]], "epsilon": "z""#,
        r#""states": ["p", "q"], "alphabet": "a, b", "delta": [["q", null], [null, null]]"#,
        r#""states": [{"p": [{"sym": "a", "dest": "q"}]}]"#,
        r#""states": {"p": {"on": {"a": "q"}}, "q": {}}"#,
        r#""states": {"p": {"x": 1, "y": 2}, "q": {}}, "edges": [["p", "a", "q"]]"#,
    ] {
        reads("f.json", &with(moves), "a");
    }
    reads(
        "f.json",
        &with(r#""delta": {"p": {"a,b": "q", "0-1": "q", " ": "q"}}"#),
        "\" \" 0 1 a b",
    );
}

#[test]
fn each_way_to_give_states() {
    for text in [
        r#"{"startingState": "S", "S": {"isTerminatingState": false, "a": "F"}, "F": {"isTerminatingState": true}}"#,
        r#"{"states": {"0": "I", "1": "F"}, "transitions": {"0": {"a": ["1"]}}}"#,
        r#"{"nodes": [{"name": "p", "group": "start"}, {"name": "q", "group": "accept"}], "links": [{"source": "p", "target": "q", "label": "a"}]}"#,
        r#"{"states": [{"id": 7, "start": true, "transitions": {"a": 8}}, {"id": 8, "accepting": true}]}"#,
        r#"{"states": [["p"], ["p", "q"]], "start": ["p"], "final": [["q", "p"]], "delta": [[["p"], "a", ["p", "q"]]]}"#,
        r#"{"details": {"start": 0, "finals": [1]}, "states": [{"0": [{"sym": "a", "dest": 1}]}]}"#,
        r#"{"type": "NFA", "nfa": {"transitions": {"start": {"": ["s0"]}, "s0": {"a": ["s1"]}}, "startState": "start", "acceptStates": ["s1"]},
            "states": {"start": {}, "s1": {"isAccept": true}}, "transitions": [{"stateA": "s0", "label": "a", "stateB": "s1"}]}"#,
    ] {
        reads("f", text, "a");
    }
}

#[test]
fn doubts_are_told() {
    let one = with(r#""delta": [["p", "a", "q"]]"#);
    tells("f", &format!("[{one},\n{one}]"), "a", "line 3: the first automaton ends");
    tells("f", &format!("{one}\n{one}"), "a", "line 3: the first automaton ends");
    tells(
        "f",
        &with(r#""alphabet": ["a"], "delta": [["p", "$", "q"]]"#),
        "ε",
        "line 2: \"$\" is not in the alphabet",
    );
    tells("f", &with(r#""alphabet": ["a"], "delta": [["p", "b", "q"]]"#), "b", "one more letter");
    tells("f", &with(r#""delta": [], "jumps": [["p", "q"]]"#), "", "\"jumps\" names states");
    tells(
        "f",
        &with(r#""delta": [["p", "a", "Q"]]"#),
        "",
        "[\"q\"] names a state that is on no move",
    );
    let digits =
        r#"{"states": [0, 1], "alphabet": [0, 1], "start": 0, "final": 1, "delta": [[0, 0, 1]]}"#;
    tells("f", digits, "0", "a move from \"0\" on \"0\" to \"1\"");
}

#[test]
fn what_is_no_automaton_is_refused() {
    refuses("f.json", r#"{"name": "app", "version": "1.0"}"#, "holds no automaton");
    refuses("f.txt", r#"["ab", "ba"]"#, "a list of strings");
    refuses("f.json", &with(r#""delta": [],"#), "line 2: the JSON is damaged: trailing comma");
    refuses("f.json", &with(r#""delta": []}, "more": 1"#), "text follows its last bracket");
    refuses("f.json", &"[".repeat(100_000), "recursion limit");
    refuses("f.json", &with(r#""delta": [["p", "q"]]"#), "line 2: expected a move");
    refuses("f.json", &with(r#""delta": [{"from": "p", "to": "q"}]"#), "line 2: expected a move");
    refuses("f.json", &with(r#""states": ["p", "q"]"#), "the moves under \"transitions\"");
    refuses(
        "f.json",
        &with(r#""states": ["p", "q"], "delta": {"p": {"a": "r"}}"#),
        "line 2: r is not among the states",
    );
    refuses("f.json", &with(r#""delta": {"p": {"a": [["q", "Z"]]}}"#), "no stack");
    refuses("f.json", &with(r#""stack_symbols": ["Z"], "delta": {}"#), "pushdown");
    refuses("f.json", &with(r#""delta": {"p": {"a": {"to": "q", "output": 1}}}"#), "Mealy");
    refuses("f.json", r#"{"final": ["q"], "delta": {"p": {"a": "q"}}}"#, "start = \"p\"");
}

#[test]
fn automatarium() {
    let project = |read: &str| {
        let moves =
            json!([{"from": 0, "to": 1, "read": read}, {"from": 2, "to": 2, "read": "abc"}]);
        let states = json!([{"id": 0}, {"id": 1, "isFinal": true}, {"id": 2}]);
        json!({"projectType": "FSA", "states": states, "transitions": moves, "initialState": 0})
            .to_string()
    };
    reads("f.json", &project(""), "ε");
    reads("f.json", &project("a b[y-A]"), "A a b y z");
    tells("f.json", &project("!b"), "a c", "any letter");
    tells("f.json", &project("!(a&c)"), "b", "any letter");
    tells("f.json", &project("![a-b]"), "c", "any letter");
    tells("f.json", &project("λ"), "ε", "λ was read as an empty move");
    tells("f.json", &project("a,b"), "a b", "read as a list");
    refuses("f.json", &project("a").replace("FSA", "PDA"), "a pushdown automaton");
    refuses("f.json", &project("a").replace("FSA", "TM"), "a Turing machine");
    refuses("f.json", &project("a").replace("\"to\":1", "\"to\":9"), "no state has the id 9");
}
