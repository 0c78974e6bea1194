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
            (Action::Copy, _) => format!("because the map can copy {letter}, and {title} reads it"),
            (Action::Read, Direction::Image) => format!(
                "because the map can take {letter} away: {title} reads it, but it is not in the \
                 result"
            ),
            (Action::Write, Direction::Image) => {
                format!("because the map can put {letter} in, while {title} waits")
            }
            (Action::Read, Direction::Inverse) => {
                format!("because the map can take {letter} away, so {title} does not see it")
            }
            (Action::Write, Direction::Inverse) => format!(
                "because the map can put {letter} in: {title} reads it, but it is not in the word"
            ),
        }
    };
    let steps = Construction {
        starts: automaton
            .starts()
            .into_iter()
            .map(|own| (own, "because both begin there".into()))
            .collect(),
        moves: added.into_iter().map(|step| (step.added, reason(step))).collect(),
        finals: automaton
            .states()
            .map(|own| automaton.is_accepting(own).then(|| "because both may end there".into()))
            .collect(),
    };
    let (own, other) =
        if direction == Direction::Image { ("reads", "writes") } else { ("writes", "reads") };
    let opening = format!(
        "{}The map remembers its place in its expression, as a state m0, m1 and so on. Run \
         {title} on what the map {own}, and label each move with what the map {other}. A state is \
         a pair, one state of each.",
        automaton_origin(operand)
    );
    construction(automaton, steps, &opening)
}
