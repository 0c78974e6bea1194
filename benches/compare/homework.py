"""The work of homework.rs in automata-lib. Prints the count to check, and the seconds it took.

Only the work itself is timed: not the start of Python, and not the listing of the DFAs.
"""

import itertools
import sys
import time
from collections.abc import Iterator

import automata.base.config as config
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

LETTERS = "01"
config.should_validate_automata = False
config.allow_mutable_automata = True


def minimal_dfas(size: int) -> Iterator[DFA]:
    """One DFA for each language of this complexity, with its states in breadth-first order."""
    for targets in itertools.product(range(size), repeat=2 * size):
        if list(dict.fromkeys((0, *targets))) != list(range(size)):
            continue
        if any(state not in targets[: 2 * state] for state in range(1, size)):
            continue
        moves = {q: dict(zip(LETTERS, targets[2 * q : 2 * q + 2])) for q in range(size)}
        for marks in itertools.product([False, True], repeat=size):
            finals = {q for q in range(size) if marks[q]}
            dfa = dfa_of(moves, finals)
            if len(dfa.minify().to_complete().states) == size:
                yield dfa


def dfa_of(moves: dict[int, dict[str, int]], finals: set[int]) -> DFA:
    return DFA(
        states=set(moves),
        input_symbols=set(LETTERS),
        transitions=moves,
        initial_state=0,
        final_states=finals,
    )


def my_reverse(dfa: DFA) -> NFA:
    moves = {
        q: {a: {p for p in dfa.states if dfa.transitions[p][a] == q} for a in LETTERS}
        for q in dfa.states
    }
    return NFA(
        states={*dfa.states, -1},
        input_symbols=set(LETTERS),
        transitions={**moves, -1: {"": set(dfa.final_states)}},
        initial_state=-1,
        final_states={dfa.initial_state},
    )


def main() -> None:
    if sys.argv[1] == "reversal":
        dfas = [dfa for size in range(1, 5) for dfa in minimal_dfas(size)]
        started = time.perf_counter()
        count = sum(my_reverse(dfa) == NFA.from_dfa(dfa).reverse() for dfa in dfas)
    else:
        started, m = time.perf_counter(), 1_000_003
        moves = {r: {a: (2 * r + int(a)) % m for a in LETTERS} for r in range(m)}
        count = len(dfa_of(moves, {0}).minify().states)
    print(count, time.perf_counter() - started)


main()
