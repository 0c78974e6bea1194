//! The end of a refinement, when most states are alone in their blocks.
//!
//! The other states, the *crowded* ones, form a small DFA. A move to a state that is alone can tell
//! two of them apart only once. So it counts for the first partition, and then leads to `outside`.

use super::{Partition, hopcroft, moore};
use crate::algorithms::Silent;
use crate::automata::{Dfa, DfaBuilder, StateId};
use crate::budget::{Bounded, Budget};

/// The classes, or `None` if over a quarter of the states are crowded. `partition` separates final
/// from other states, and separates no equivalent ones.
pub(super) fn classes(
    dfa: &Dfa,
    partition: &Partition,
    budget: &Budget,
) -> Bounded<Option<Partition>> {
    let mut sizes = vec![0u8; partition.count()];
    for block in dfa.states().map(|state| partition.block(state)) {
        sizes[block] = sizes[block].saturating_add(1);
    }
    let is_kept = |&state: &StateId| sizes[partition.block(state)] > 1 || dfa.sink() == Some(state);
    let kept: Vec<StateId> = dfa.states().filter(is_kept).collect();
    if kept.len() > dfa.len() / 4 {
        return Ok(None);
    }
    let outside = StateId::new(kept.len());
    let mut numbers = vec![outside; dfa.len()];
    kept.iter().enumerate().for_each(|(at, &state)| numbers[state] = StateId::new(at));

    let mut small = DfaBuilder::new(dfa.alphabet());
    for &state in &kept {
        let moves = dfa.listed(state).map(|(letter, to)| (letter, numbers[to]));
        small.push_row(moves, dfa.is_accepting(state));
    }
    small.close_row(false);
    budget.spend(small.len() + small.stored())?;
    let (mut blocks, count) = moore::round(dfa, partition, kept.iter().copied(), budget)?;
    blocks.push(StateId::new(count));
    let small = small.finish(outside, Some(dfa.sink().map_or(outside, |sink| numbers[sink])));
    let first = Partition::numbered(blocks, count + 1);
    let refined = hopcroft::refine(&small, &first, budget, &mut Silent)?;

    for (state, number) in dfa.states().zip(&mut numbers) {
        *number = match *number == outside {
            true => partition.block(state),
            false => StateId::new(partition.count() + refined.block(*number).index()),
        };
    }
    Ok(Some(Partition::from_labels(numbers, partition.count() + refined.count())))
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::algorithms::forms::tidy;
    use crate::algorithms::observer::Recorder;
    use crate::automata::testing::{for_seeds, letters, random_dfa};

    #[test]
    fn it_finishes_any_round_of_moore_as_moore_does() {
        let mut unfinished = 0;
        for_seeds(300, |rng| {
            let (budget, alphabet) = (&Budget::default(), letters(rng.random_range(1..=6)));
            let dfa = tidy::complete(&random_dfa(rng, 80, &alphabet), budget).unwrap();
            let (last, rounds) =
                Recorder::record(|rounds| moore::classes(&dfa, budget, rounds)).unwrap();
            for round in &rounds {
                let Some(found) = classes(&dfa, round, budget).unwrap() else { continue };
                assert_eq!(found, last);
                unfinished += usize::from(*round != last);
            }
        });
        assert!(unfinished > 30, "{unfinished}");
    }
}
