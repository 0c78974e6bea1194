//! From a right- or left-linear grammar to an automaton, and back. Both are linear.
//!
//! Source: Hopcroft and Ullman (1979), section 9.1.

use rustc_hash::FxHashSet;

use super::tidy::for_each_move;
use crate::algorithms::Observer;
use crate::automata::{
    Automaton, Draft, DraftLetter, Grammar, Label, Linearity, Move, Production, StateId,
    StateNames, Variable,
};
use crate::budget::{Bounded, Budget};

/// A state's name that is longer does not name its variable.
const LONGEST_VARIABLE: usize = 8;

/// Whether the automaton needs a state that stands for no variable: the start for a left-linear
/// grammar, and for a right-linear one the end of the rules that have only letters.
pub(crate) fn has_extra_state(grammar: &Grammar) -> bool {
    grammar.linearity == Linearity::Left
        || grammar.rules.iter().any(|rule| rule.next.is_none() && !rule.letters.is_empty())
}

/// The states are the variables, then the extra state, then those inside long rules. The observer
/// sees the moves of each rule in turn; `A → ε` in a right-linear grammar has none.
pub(crate) fn to_automaton(
    grammar: &Grammar,
    budget: &Budget,
    observer: &mut impl Observer<Vec<Move>>,
) -> Bounded<Automaton> {
    let Grammar { alphabet, variables, rules, linearity } = grammar;
    let mut draft = Draft::default();
    let labels: Vec<DraftLetter> =
        alphabet.symbols().iter().map(|symbol| draft.letter(symbol.clone())).collect();
    let extra = StateId::new(variables.len());
    let outer_states = variables.len() + usize::from(has_extra_state(grammar));
    draft.add_states(outer_states);
    let extra_name = match linearity {
        Linearity::Right => {
            draft.add_start(Grammar::START);
            if has_extra_state(grammar) {
                draft.set_accepting(extra, true);
            }
            "F"
        }
        Linearity::Left => {
            draft.add_start(extra);
            draft.set_accepting(Grammar::START, true);
            "I"
        }
    };
    let mut stored = 0;
    for Production { head, letters, next } in rules {
        let (mut from, end) = match linearity {
            Linearity::Right => (*head, next.unwrap_or(extra)),
            Linearity::Left => (next.unwrap_or(extra), *head),
        };
        let mut path = Vec::new();
        match (letters.is_empty(), next, linearity) {
            (true, None, Linearity::Right) => draft.set_accepting(*head, true),
            (true, ..) => path.push(Move { from, label: None, to: end }),
            _ => {}
        }
        for (at, symbol) in letters.iter().enumerate() {
            let to = if at + 1 == letters.len() { end } else { draft.add_state() };
            let parts = alphabet.letters_within(symbol);
            budget.spend(1 + parts.len())?;
            path.extend(parts.into_iter().map(|letter| Move { from, label: Some(letter), to }));
            budget.admit(draft.len(), 2 * (stored + path.len()))?;
            from = to;
        }
        for &Move { from, label, to } in &path {
            draft.add_move(from, label.map_or(DraftLetter::EMPTY, |letter| labels[letter]), to);
        }
        stored += path.len();
        observer.see(|| path);
    }
    let mut names = variables.clone();
    let mut taken: FxHashSet<String> = variables.iter().cloned().collect();
    let inner = (1..=draft.len() - outer_states).map(|nth| format!("m{nth}"));
    for mut name in has_extra_state(grammar).then(|| extra_name.into()).into_iter().chain(inner) {
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        names.push(name);
    }
    draft.finish(StateNames::given(names), budget)
}

/// What a rule stems from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleSource {
    /// One of several states at which a derivation may begin.
    Beginning(StateId),
    Move(Move),
    /// A state at which a derivation may end.
    Ending(StateId),
}

/// A grammar whose variables stand for the states of an automaton.
pub(crate) struct StateGrammar {
    pub grammar: Grammar,
    /// By state.
    pub variable_of: Vec<Variable>,
}

/// A variable derives the words that lead from its state to a final one, if the grammar is
/// right-linear; and those that lead from a start to its state, if it is left-linear. The observer
/// sees the source of each rule in turn.
pub(crate) fn from_automaton(
    automaton: &Automaton,
    linearity: Linearity,
    budget: &Budget,
    observer: &mut impl Observer<RuleSource>,
) -> Bounded<StateGrammar> {
    // A rule takes the room of many moves.
    budget.admit(automaton.len(), 16 * automaton.stored())?;
    let finals: Vec<StateId> = automaton.finals().collect();
    let (beginnings, endings) = match linearity {
        Linearity::Right => (automaton.starts(), finals),
        Linearity::Left => (finals, automaton.starts()),
    };
    let first = <[StateId; 1]>::try_from(&beginnings[..]).ok().map(|[only]| only);
    let others = automaton.states().filter(|&state| Some(state) != first);
    let order: Vec<Option<StateId>> = std::iter::once(first).chain(others.map(Some)).collect();
    let mut variable_of = vec![Grammar::START; automaton.len()];
    for (variable, state) in Variable::range(order.len()).zip(&order) {
        if let Some(state) = state {
            variable_of[*state] = variable;
        }
    }
    let rule = |head, label: Label, next: Option<StateId>| Production {
        head,
        letters: label.map(|a| automaton.alphabet().symbol(a).clone()).into_iter().collect(),
        next: next.map(|state| variable_of[state]),
    };
    let mut rules = Vec::new();
    for &state in beginnings.iter().filter(|_| first.is_none()) {
        rules.push((rule(Grammar::START, None, Some(state)), RuleSource::Beginning(state)));
    }
    for_each_move(automaton, budget, |step| {
        let (head, next) = match linearity {
            Linearity::Right => (step.from, step.to),
            Linearity::Left => (step.to, step.from),
        };
        rules.push((rule(variable_of[head], step.label, Some(next)), RuleSource::Move(step)));
    })?;
    for state in endings {
        rules.push((rule(variable_of[state], None, None), RuleSource::Ending(state)));
    }
    rules.sort_by_key(|(rule, _)| rule.head);
    for (_, source) in &rules {
        observer.see(|| *source);
    }
    let grammar = Grammar {
        alphabet: automaton.alphabet().clone(),
        variables: variable_names(automaton, &order),
        rules: rules.into_iter().map(|(rule, _)| rule).collect(),
        linearity,
    };
    Ok(StateGrammar { grammar, variable_of })
}

/// A state's own name with a capital, if that is plain; the others get capitals that are left.
fn variable_names(automaton: &Automaton, order: &[Option<StateId>]) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let mut capitalised = |state: &Option<StateId>| {
        let mut name = automaton.name((*state)?);
        let is_plain = name.len() <= LONGEST_VARIABLE
            && name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '\'');
        name.get_mut(..1)?.make_ascii_uppercase();
        (is_plain && taken.insert(name.clone())).then_some(name)
    };
    let own: Vec<Option<String>> = order.iter().map(&mut capitalised).collect();
    // One more, since S is for the start alone.
    let spare = standard_names(order.len() + 1).into_iter().skip(usize::from(own[0].is_some()));
    let mut spare = spare.filter(|name| !taken.contains(name));
    own.into_iter().filter_map(|name| name.or_else(|| spare.next())).collect()
}

/// S, A, B, …; or S, A1, A2, … if there are too few capitals.
pub(crate) fn standard_names(count: usize) -> Vec<String> {
    let capitals: Vec<char> = ('A'..='Z').filter(|&c| c != 'S').collect();
    let name = |at: usize| match at {
        0 => "S".into(),
        _ if count <= capitals.len() + 1 => capitals[at - 1].into(),
        _ => format!("A{at}"),
    };
    (0..count).map(name).collect()
}
