//! Automata by rules, against the built-in constructions.

use rand::Rng;

use super::*;
use crate::automata::testing::{TestRng, for_seeds};

const CONSTRUCTIONS: &str = "
Product(L, M) = automaton over L
  start (start(L), start(M))
  (p, q), x -> (delta(L, p, x), delta(M, q, x))
  final (p, q) if p in finals(L) and q in finals(M)
end
Subsets(N) = automaton over N
  start set(start_states(N))
  S, x -> set([r for q in S for r in moves(N, q, x)])
  final S if some q in S: q in finals(N)
end
Reversal(N) = automaton over N
  start q for q in finals(N)
  q, x -> p for p in state_set(N) if q in moves(N, p, x)
  final q if q in start_states(N)
end";

fn table(header: &str, cells: &[&str], rng: &mut TestRng) -> String {
    let row = |name| {
        let [first, second] = [(); 2].map(|()| cells[rng.random_range(0..cells.len())]);
        format!("{} {name} {first} {second}\n", if rng.random() { "*" } else { "" })
    };
    format!("table\n{header}\n-> {}end", ["p", "q", "r", "s"].map(row).concat())
}

#[test]
fn product_subsets_and_reversal_by_rules_are_the_built_in_ones() {
    let workspace = &mut Workspace::default();
    assert_eq!(run(workspace, CONSTRUCTIONS), "");
    for header in ["a b", "if else", r#"[\x{30}-9] [a-z]"#, r#""!a0" "a0""#] {
        for_seeds(15, |rng| {
            let [first, second] = [(); 2].map(|()| table(header, &["p", "q", "r", "s"], rng));
            let nfa = table(header, &["p", "q", "-", "{r,s}", "{p,r}", "{q,s}"], rng);
            run(workspace, &format!("L = {first}\nM = {second}\nN = {nfa}"));
            run(
                workspace,
                "assert Product(L, M) == L & M
                assert states(Product(L, M)) == states(L & M)
                assert Subsets(N) == N and complexity(Subsets(N)) == complexity(N)
                assert Reversal(N) == N^R and Reversal(L) == L^R",
            );
        });
    }
}

#[test]
fn states_are_named_by_their_values_and_only_reachable_ones_are_built() {
    let script = "alphabet 0 1\nA = automaton\nstart (0, \"x\")\n\
                  (n, t), 1 -> ((n + 2) % 4, t)\nfinal (2, _)\nend";
    assert_eq!(
        answer(&format!("{script}\nstate_set(A)\nA == /1(11)*/")),
        "[(0,x), (2,x), sink]\ntrue"
    );
}

#[test]
fn doubtful_rules_get_a_warning() {
    let warnings =
        |rules: &str| answer(&format!("alphabet a b\nA = automaton\nstart 0\n{rules}\nend"));
    assert_eq!(warnings("0, \"a\" -> 1\n2, \"b\" -> 1"), "the rule ‘2, \"b\" -> 1’ never matched");
    assert!(warnings("0, a -> 1").contains("a stands for each letter in turn"));
    assert_eq!(warnings("0, a -> a"), "");
    assert!(
        warnings("0, _ -> \"odd\"\nfinal odd").contains("write \"odd\" to match only that text")
    );
}

#[test]
fn a_fault_in_a_rule_shows_the_rule_and_its_variables() {
    let workspace = &mut Workspace::default();
    run(workspace, "alphabet 0 1\nBad(M) = automaton\nstart start(M)\nq, x -> q + 1\nend");
    let (_, message) = refusal(workspace, "Bad(/0/)");
    for part in ["expected a number", "line 3 of Bad", "q = q0, x = \"0\"", "q, x -> q + 1"] {
        assert!(message.contains(part), "{part}: {message}");
    }
}

#[test]
fn rules_that_never_stop_are_refused_by_name() {
    let script = "alphabet 0\nA = automaton\nstart 0\nn, 0 -> n + 1\nend";
    let Err(error) =
        outcomes(&mut Workspace::default(), script, &Budget::default().limited_to(200_000))
    else {
        panic!()
    };
    assert!(
        error.fault.to_string().contains("this rule keeps making new states"),
        "{}",
        error.fault
    );
    assert_eq!(error.span.unwrap().text(), "n + 1");
}

#[test]
fn the_trace_names_the_rule_behind_each_move() {
    let workspace = &mut Workspace::default();
    run(workspace, CONSTRUCTIONS);
    let trace = traces::trace_of(workspace, "Product(minimize(/a*b/), /(a+b)*/)").unwrap().trace;
    let caption = trace.frame(1).caption;
    assert!(
        caption.contains("by the rule ‘(p, q), x -> (delta(L, p, x), delta(M, q, x))’"),
        "{caption}"
    );
}
