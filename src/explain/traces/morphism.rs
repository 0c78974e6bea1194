//! Images and inverse images: the moves that they replace.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, automaton_origin, operand_automaton, shape};
use crate::algorithms::Recorder;
use crate::algorithms::operations::morphism::{self, ImageStep, InverseImageStep};
use crate::automata::{Automaton, Homomorphism, Move, Symbol};
use crate::explain::{Frame, Ink, Named, Scene, Trace, prose};
use crate::language::{Plan, derived};
use crate::text::counted;

/// A recorded image or inverse image.
struct MorphismRun<Step> {
    title: String,
    map: Homomorphism,
    given: Automaton,
    result: Automaton,
    steps: Vec<Step>,
}

impl<Step> MorphismRun<Step> {
    fn image_of(&self, letter: &Symbol) -> String {
        self.map.image(letter).map_or(String::new(), prose::word)
    }

    fn opening(&self, caption: String) -> Frame<'_> {
        Frame::new(caption)
            .input("", self.map.to_string())
            .work(&self.title, Scene::new(&self.given))
    }

    fn frame<'a>(&'a self, caption: String, given: Scene<'a>, result: Scene<'a>) -> Frame<'a> {
        Frame::new(caption)
            .input("", self.map.to_string())
            .input(&self.title, given)
            .work("", result)
    }
}

pub(crate) fn image(map: &Homomorphism, operand: Named, plan: &Plan) -> Traced {
    let operand = Named {
        language: &derived::refined_for(&map.domain(), operand.language, plan)?,
        ..operand
    };
    let given = operand_automaton(operand, plan)?;
    let images = derived::letter_images(map, operand.language)?;
    let (nfa, steps) = Recorder::record(|steps| {
        morphism::image(&given, &images, &map.range(), plan.budget, steps)
    })?;
    let mut move_from = FxHashMap::<Move, usize>::default();
    let mut state_from = vec![0; nfa.len()];
    for (step, replaced) in steps.iter().enumerate().rev() {
        move_from.extend(replaced.path.iter().map(|&new| (new, step)));
        for new in replaced.path.iter().skip(1) {
            state_from[new.from] = step;
        }
    }
    let mapping =
        MorphismRun { title: operand.title(), map: map.clone(), given, result: nfa.into(), steps };
    let run = Arc::new((mapping, move_from, state_from));
    let mut trace = Trace::default();
    let opening = automaton_origin(operand)
        + "The map replaces each letter by a word, its image. So replace each move by a path that \
           reads the image of its letter.";
    trace.step("Start", &run, move |(run, ..)| run.opening(opening.clone()));
    trace.section("Moves", run.0.steps.len(), &run, |(run, move_from, state_from), step| {
        let ImageStep { old, path } = &run.steps[step];
        let [from, to] = [old.from, old.to].map(|state| prose::name(run.given.names(), state));
        let caption = match old.label.map(|letter| run.given.alphabet().symbol(letter)) {
            None => format!("The ε-move from {from} to {to} reads no letter, so it stays."),
            Some(letter) => {
                let new = match (path.len(), path[0].label) {
                    (_, None) => "an ε-move".into(),
                    (1, _) => "a move on that letter".into(),
                    (moves, _) => format!(
                        "a path that spells it, through {}",
                        counted(moves - 1, "new state")
                    ),
                };
                format!(
                    "The image of {0} is {1}, so the move from {from} to {to} on {0} becomes \
                     {new}.",
                    letter.shown(),
                    run.image_of(letter)
                )
            }
        };
        let result = Scene::new(&run.result)
            .only_states(move |state| state_from[state] <= step)
            .only_moves(move |new| move_from[&new] <= step)
            .states([old.from], Ink::Current)
            .moves(path.iter().copied(), Ink::Current);
        run.frame(caption, Scene::new(&run.given).following(*old), result)
    });
    let result = derived::image(map, operand.language, plan)?;
    let caption = format!("Every move is replaced. The image is {}.", shape(&result));
    Ok(trace.ending_with_names(result, run.0.result.names(), caption))
}

pub(crate) fn inverse_image(map: &Homomorphism, operand: Named, plan: &Plan) -> Traced {
    let given = operand_automaton(operand, plan)?;
    let (result, steps) =
        Recorder::record(|steps| morphism::inverse_image(&given, map, plan.budget, steps))?;
    let letters = result.alphabet().len();
    let run =
        Arc::new(MorphismRun { title: operand.title(), map: map.clone(), given, result, steps });
    let mut trace = Trace::default();
    let opening = automaton_origin(operand)
        + "A word is in the inverse image if the automaton accepts its image. So keep the states, \
           and let each letter do in one move what its image does.";
    trace.step("Start", &run, move |run| run.opening(opening.clone()));
    trace
        .section("Moves", run.steps.len(), &run, move |run, step| {
            let InverseImageStep { from, letter, targets } = &run.steps[step];
            let symbol = run.result.alphabet().symbol(*letter);
            let names = run.given.names();
            let reached = match targets[..] {
                [] => "nowhere".into(),
                [only] => format!("to {}", prose::name(names, only)),
                _ => format!("to {}", prose::set(names, targets)),
            };
            let caption = format!(
                "The image of {0} is {1}, which leads from {2} {reached}. So in the new automaton \
                 {0} leads from {2} {reached}.",
                symbol.shown(),
                run.image_of(symbol),
                prose::name(names, *from)
            );
            let given = Scene::new(&run.given)
                .states([*from], Ink::Current)
                .states(targets.iter().copied(), Ink::Related);
            let result = Scene::new(&run.result)
                .pending(move |state, label| {
                    label.is_some_and(|a| state.index() * letters + a.index() > step)
                })
                .states([*from], Ink::Current)
                .moves_from(&[*from], Some(*letter), Ink::Current);
            run.frame(caption, given, result)
        })
        .in_rounds_of(letters);
    let result = derived::inverse_image(map, operand.language, plan)?;
    let caption = format!(
        "Each letter now does what its image did. The inverse image is {}.",
        shape(&result)
    );
    Ok(trace.ending_with_names(result, run.result.names(), caption))
}
