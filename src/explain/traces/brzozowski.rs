//! Brzozowski's minimisation: two reversals, each followed by the subset construction.

use super::{SubsetRun, Traced, automaton_origin, operand_automaton};
use crate::algorithms::Recorder;
use crate::algorithms::minimize::brzozowski;
use crate::automata::{Automaton, Nfa};
use crate::explain::trace::{MEMBER_CELLS, NAME_CELLS, shortened};
use crate::explain::{Frame, Named, Scene, Trace, prose};
use crate::language::{Language, Plan};
use crate::text::counted;

/// What turning `nfa` round has done to its start and final states.
fn new_ends(nfa: &Automaton) -> String {
    let finals: Vec<_> = nfa.finals().collect();
    format!(
        "Reverse every move, start from the old final states, {}, and make {} final.",
        prose::set(nfa.names(), &nfa.starts()),
        prose::names(nfa.names(), &finals)
    )
}

pub(super) fn trace(operand: Named, plan: &Plan) -> Traced {
    let given = shortened(operand_automaton(operand, plan)?, MEMBER_CELLS);
    let (minimal, reversals): (_, Vec<Nfa>) =
        Recorder::record(|steps| brzozowski::minimize(&given, plan.budget, steps))?;
    let mut trace = Trace::default();

    // These subsets become members of subsets, so they always get short names.
    let first = SubsetRun::record("reversed".into(), &reversals[0], 0, plan.budget)?;
    let title = operand.title();
    let origin = automaton_origin(operand);
    trace.step("Reverse", &first, move |run| {
        let caption = format!(
            "{origin}Brzozowski's method reverses and determinises, twice. {} This NFA accepts \
             each word backwards.",
            new_ends(&run.nfa)
        );
        Frame::new(caption).work(&format!("{title}, reversed"), Scene::new(&run.nfa))
    });
    trace.step("The first subset", &first, |run| {
        run.start("Determinise it: each new state is a set of its states.")
    });
    first.append_to(&mut trace, "Determinise");

    let names = first.growth.automaton.names().without_key();
    let nfa = reversals[1].clone().with_names(names);
    let second = SubsetRun::record("reversed again".into(), &nfa, NAME_CELLS, plan.budget)?;
    trace.step("Reverse again", &second, |run| {
        let caption = format!(
            "{} This accepts the original words. No word is accepted from two of its states, \
             because the reversed word leads the DFA to only one state.",
            new_ends(&run.nfa)
        );
        Frame::new(caption).work(&run.title, Scene::new(&run.nfa))
    });
    trace.step("The first subset again", &second, |run| run.start("Determinise again."));
    second.append_to(&mut trace, "Determinise again");

    let caption = format!(
        "Each state of the reversed DFA accepts some words, and no two states accept the same \
         word. So different sets of states accept different words, and this DFA, with {}, is \
         minimal.",
        counted(minimal.len(), "state")
    );
    Ok(trace.ending_with_names(
        Language::from_minimal(minimal),
        second.growth.automaton.names(),
        caption,
    ))
}
