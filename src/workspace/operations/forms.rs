//! The operations that keep the words and change the form.

use super::bounds::{ALL_SUBSETS, LIST_TRIE, SAME_STATES, TRIE};
use super::methods;
use super::parameters::*;
use super::{Operation, rows};
use crate::explain::traces;
use crate::language::Method::*;
use crate::language::{convert, expression};

pub(super) fn forms() -> Vec<Operation> {
    rows![
        Operation::builds(
            "minimize",
            L,
            "The complete minimal DFA.",
            "minimize(/(a+b)*ab/)",
            |c, language| { Ok(convert::minimize(&language, &c.plan())?.into()) }
        )
        .known_as(
            "minimal dfa, minimization, reduce states, table filling, smallest dfa, simplify dfa"
        )
        .result_named("Min")
        .bounded_by(&[ALL_SUBSETS, LIST_TRIE, SAME_STATES])
        .by(&[Table, Moore, Hopcroft, Brzozowski, Revuz, General])
        .traced(|c, language| Ok(traces::minimize(language.named(), &c.plan())?)),
        Operation::builds(
            "determinize",
            L,
            "The subset construction, on the reachable subsets; or the DFA of an expression's \
             derivatives.",
            "determinize(/(a+b)*ab/)",
            methods::determinize,
        )
        .bounded_by(&[ALL_SUBSETS])
        .known_as(
            "nfa to dfa, regex to dfa, subset construction, powerset construction, deterministic"
        )
        .by(&[Subsets, Derivatives])
        .traced(methods::trace_determinize),
        Operation::builds(
            "nfa",
            L,
            "Thompson's ε-NFA for an expression, or the NFA of its positions or partial \
             derivatives; a grammar's automaton.",
            "nfa(/a(a+b)*/)",
            |c, language| Ok(expression::nfa(&language, &c.plan())?.into()),
        )
        .known_as(
            "regex to nfa, regex to automaton, grammar to automaton, thompson construction, \
             glushkov, antimirov, position automaton"
        )
        .by(&[Thompson, Glushkov, Antimirov])
        .traced(methods::trace_nfa),
        Operation::builds(
            "regex",
            (L, methods::ORDER),
            "A regular expression for the same words. The states listed in order are eliminated \
             first.",
            "regex(~/(a+b)*ab/)",
            methods::regex,
        )
        .printed_bare()
        .known_as(
            "dfa to regex, nfa to regex, automaton to regex, state elimination, gnfa, kleene \
             theorem, arden lemma, equations"
        )
        .by(&[Elimination, Rij, Arden])
        .traced(methods::trace_regex),
        Operation::builds(
            "remove_epsilon",
            L,
            "An NFA on the same states with no empty move.",
            "remove_epsilon(/a*b/)",
            |c, language| Ok(convert::remove_epsilon(&language, c.budget())?.into()),
        )
        .known_as(
            "epsilon closure, eclose, epsilon nfa to nfa, remove epsilon transitions, epsilon \
             elimination"
        )
        .traced(|c, language| Ok(traces::remove_epsilon(language.named(), &c.plan())?)),
        Operation::builds(
            "complete",
            L,
            "A DFA in which a sink takes every missing move.",
            "complete({ab})",
            |c, language| Ok(convert::complete(&language, c.budget())?.into()),
        )
        .known_as("dead state, trap state, sink state, total dfa"),
        Operation::builds(
            "reachable",
            L,
            "The same automaton without its unreachable states.",
            "reachable(left_quotient({a}, /ab*/))",
            |c, language| Ok(convert::reachable(&language, c.budget())?.into()),
        )
        .known_as("remove unreachable states, accessible"),
        Operation::builds(
            "trim",
            L,
            "The same automaton without the states that are on no path from the start to a final \
             state, such as the sink.",
            "trim(minimize(/ab*/))",
            |c, language| Ok(convert::trim(&language, c.budget())?.into()),
        )
        .known_as("remove dead states, useless states"),
        Operation::builds(
            "reduce",
            N,
            "A smaller NFA, by simulation; nothing is determinised.",
            "reduce(/a*b + a*ab/)",
            |c, language| Ok(convert::reduce(&language, c.budget())?.into()),
        ),
        Operation::builds(
            "renumber",
            L,
            "The same automaton, with states q0, q1, … in the order that they are reached.",
            "renumber(determinize(/(a+b)*ab/))",
            |c, language| Ok(convert::renumber(&language, c.budget())?.into()),
        )
        .known_as("rename states, relabel"),
        Operation::builds(
            "trie",
            L,
            "The tree of a list's prefixes; for a cofinite list, T_X.",
            "trie(cofinite {aab, bab, aa, ba})",
            |c, language| Ok(convert::trie(&language, c.budget())?.into()),
        )
        .known_as("prefix tree")
        .bounded_by(TRIE)
        .on_states()
        .traced(|c, language| Ok(traces::trie(language.named(), &c.plan())?)),
    ]
}
