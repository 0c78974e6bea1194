//! The image and the inverse image under a map with memory.

use super::{Construction, Traced, automaton_origin, construction};
use crate::algorithms::Recorder;
use crate::automata::{Action, Transducer};
use crate::explain::Named;
use crate::language::Plan;
use crate::language::transduction::{self, Direction, Transduced};

pub(crate) fn transduction(
    map: &Transducer,
    operand: Named,
    direction: Direction,
    plan: &Plan,
) -> Traced {
    let (result, added) = Recorder::record(|steps| {
        transduction::image(map, operand.language, direction, plan, steps)
    })?;
    let (automaton, title) = (result.automaton(plan.budget)?, operand.title());
    let reason = |step: Transduced| {
        let Some((action, letter)) = step.action else {
            return format!("because {title} has an ε-move, while the map waits");
        };
        let letter = automaton.alphabet().symbol(letter).shown();
        match (action, direction) {
            (Action::Copy, _) => format!(
                "because the map reads {letter} and writes it again, and {title} moves on {letter}"
            ),
            (Action::Read, Direction::Image) => format!(
                "because the map reads {letter} and writes nothing, and {title} moves on {letter}"
            ),
            (Action::Write, Direction::Image) => format!(
                "because the map writes {letter} without reading, so {title} stays where it is"
            ),
            (Action::Read, Direction::Inverse) => format!(
                "because the map reads {letter} and writes nothing, so {title} stays where it is"
            ),
            (Action::Write, Direction::Inverse) => format!(
                "because the map writes {letter} without reading, and {title} moves on {letter}"
            ),
        }
    };
    let steps = Construction {
        starts: automaton
            .starts()
            .into_iter()
            .map(|own| {
                (
                    own,
                    format!("because it pairs the start of the map with a start state of {title}"),
                )
            })
            .collect(),
        moves: added.into_iter().map(|step| (step.added, reason(step))).collect(),
        finals: automaton
            .states()
            .map(|own| {
                automaton
                    .is_accepting(own)
                    .then(|| format!("because the map can stop there, and {title} accepts there"))
            })
            .collect(),
    };
    let (own, other) =
        if direction == Direction::Image { ("reads", "writes") } else { ("writes", "reads") };
    let opening = format!(
        "{}Each new state is a pair: a place in the map's expression (m0, m1, …) and a state of \
         {title}. {title} follows what the map {own}. The new moves are labelled with what the map \
         {other}, or with ε if it {other} nothing.",
        automaton_origin(operand)
    );
    construction(automaton, steps, &opening)
}
