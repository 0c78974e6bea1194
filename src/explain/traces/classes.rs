//! The Myhill-Nerode classes of a regular language, and its least pumping length.

use std::sync::Arc;

use super::{Traced, going};
use crate::algorithms::questions::pumping::{self, PumpingLength};
use crate::automata::{Automaton, Dfa, Letter, Move, Word};
use crate::budget::{Budget, Limit};
use crate::explain::nerode::{self, class_grid, pair_place, suffix_grid};
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, describe, prose};
use crate::language::measure;
use crate::language::states::{self, NerodeClass};
use crate::text::counted;
use crate::text::printable::clip;

fn relation(title: &str) -> String {
    format!(
        "Two words are in the same class if no suffix distinguishes them: with any suffix added, \
         both are in {title} or neither is. That is so exactly when they lead to the same state \
         of its minimal DFA"
    )
}

pub(crate) fn class_of(operand: Named, word: Word, budget: &Budget) -> Traced {
    let minimal = states::class_dfa(operand.language, budget)?;
    budget.check(Limit::TraceSteps, word.len())?;
    let mut end = minimal.start();
    let mut moves = Vec::new();
    for letter in measure::letters_of(&word, minimal.alphabet())? {
        let to = minimal.next(end, letter);
        moves.push(Move { from: end, label: Some(letter), to });
        end = to;
    }
    let result = states::class_of(&minimal, &word)?;
    let shown = readable(minimal)?;
    let opening = format!("{}. So run {} there.", relation(&operand.title()), prose::word(&word));
    let caption = format!(
        "{0} leads to {1}, so its class contains all the words that lead there. Make {1} the only \
         final state.",
        prose::word(&word),
        shown.name(end)
    );
    let run = Arc::new((shown, moves, word));
    let mut trace = Trace::default();
    trace.step("The minimal DFA", &run, move |(shown, ..)| {
        Frame::new(opening.clone()).work("minimal DFA", Scene::new(shown))
    });
    trace.section("The run", run.1.len(), &run, |(shown, moves, word), at| {
        let read = prose::word(&word.symbols()[..=at].iter().cloned().collect());
        let step = moves[at];
        let caption = format!(
            "{}. So {read} is in the class of {}.",
            going(shown, step),
            shown.name(step.to)
        );
        Frame::new(caption).work("minimal DFA", Scene::new(shown).following(step))
    });
    Ok(trace.ending_with_names(result, run.0.names(), caption))
}

struct ClassesRun {
    title: String,
    minimal: Automaton,
    classes: Vec<NerodeClass>,
    /// Each later class with each earlier one.
    pairs: Vec<(usize, usize)>,
}

impl ClassesRun {
    fn class(&self, at: usize) -> Frame<'_> {
        let class = &self.classes[at];
        let caption = format!(
            "The first word that leads to {0} is {1}, so call its class {2}. With {0} as the only \
             final state, the DFA accepts that class: {3}.",
            self.minimal.name(class.state),
            prose::word(&class.first),
            nerode::name(class),
            clip(&nerode::expression(class), 80)
        );
        Frame::new(caption)
            .input("minimal DFA", Scene::new(&self.minimal).states([class.state], Ink::Current))
            .work("", class_grid(&self.classes[..=at]).focused(Some((at, 0))))
    }

    fn pair(&self, at: usize) -> Frame<'_> {
        let (later, earlier) = self.pairs[at];
        let suffix = &self.classes[later].suffixes[earlier];
        let both = [earlier, later].map(|class| &self.classes[class]);
        let mut words: [Word; 2] = both
            .map(|class| class.first.symbols().iter().chain(suffix.symbols()).cloned().collect());
        if !self.accepts(&words[0]) {
            words.reverse();
        }
        let caption = format!(
            "The suffix {} distinguishes {} from {}: {} is in {}, and {} is not.",
            prose::word(suffix),
            nerode::name(both[0]),
            nerode::name(both[1]),
            prose::word(&words[0]),
            self.title,
            prose::word(&words[1])
        );
        let scene = Scene::new(&self.minimal).states(both.map(|class| class.state), Ink::Current);
        let grid = suffix_grid(&self.classes, Some(pair_place(later, earlier)));
        Frame::new(caption)
            .input("minimal DFA", scene)
            .work("separating suffixes", grid.focused(Some((later - 1, earlier))))
    }

    fn accepts(&self, word: &Word) -> bool {
        let Automaton::Dfa(dfa) = &self.minimal else { return false };
        dfa.alphabet().encode(word).is_ok_and(|letters| dfa.accepts(&letters))
    }
}

pub(crate) fn nerode_classes(operand: Named, budget: &Budget) -> Traced {
    let dfa = states::class_dfa(operand.language, budget)?;
    let minimal = readable(dfa.clone())?;
    let classes = states::nerode_classes(&dfa, &budget.untraced())?;
    let pairs =
        (1..classes.len()).flat_map(|later| (0..later).map(move |at| (later, at))).collect();
    let run = Arc::new(ClassesRun { title: operand.title(), minimal, classes, pairs });
    let mut trace = Trace::default();
    trace.step("The minimal DFA", &run, |run| {
        let caption = format!("{}, so each state is one class.", relation(&run.title));
        Frame::new(caption).work("minimal DFA", Scene::new(&run.minimal))
    });
    trace.section("The classes", run.classes.len(), &run, ClassesRun::class);
    trace.section("The suffixes", run.pairs.len(), &run, ClassesRun::pair);
    trace.step("Answer", &run, |run| {
        let count = run.classes.len();
        if count == 1 {
            let caption = "All words are in one class, so there is nothing to distinguish.";
            return Frame::new(caption).work("", class_grid(&run.classes));
        }
        let caption = format!(
            "Every word is in one of these {count} classes, and for each pair of classes some \
             suffix distinguishes them. So no complete DFA for {} has fewer than {count} states.",
            run.title
        );
        Frame::new(caption)
            .work("", class_grid(&run.classes))
            .work("separating suffixes", suffix_grid(&run.classes, None))
    });
    Ok(trace)
}

/// A word that no split pumps.
struct PumpingRun {
    title: String,
    dfa: Dfa,
    shown: Automaton,
    found: PumpingLength,
    word: Vec<Letter>,
    /// Where y begins and ends.
    splits: Vec<(usize, usize)>,
}

impl PumpingRun {
    /// The split's x, y and z, the least i that fails, and x yⁱ z.
    fn failure(&self, at: usize) -> ([Word; 3], usize, Word) {
        let (begin, end) = self.splits[at];
        let parts @ [x, y, z] = [&self.word[..begin], &self.word[begin..end], &self.word[end..]];
        let times =
            pumping::failing_power(&self.dfa, parts).expect("no split of the witness pumps");
        let spell = |letters: &[Letter]| self.dfa.alphabet().spell(letters);
        (parts.map(spell), times, spell(&[x, &y.repeat(times), z].concat()))
    }

    fn frame(&self, caption: String, done: usize) -> Frame<'_> {
        let frame = Frame::new(caption);
        if done == 0 {
            return frame.work("minimal DFA", Scene::new(&self.shown));
        }
        let cell = move |row, column: usize| {
            let (parts, times, pumped) = self.failure(row);
            Cell::plain(match column {
                0..3 => describe::member(&parts[column]),
                3 => times.to_string(),
                _ => describe::member(&pumped),
            })
        };
        let grid = Grid::titled(done, ["x", "y", "z", "i", "not in it"], cell);
        frame
            .input("minimal DFA", Scene::new(&self.shown))
            .work("", grid.pointing_at(Some(done - 1)))
    }

    fn split(&self, at: usize) -> Frame<'_> {
        let (parts, times, pumped) = self.failure(at);
        let [x, y, z] = parts.each_ref().map(prose::word);
        let how = match times {
            0 => "leaving y out".into(),
            _ => format!("taking y {times} times"),
        };
        let caption = format!(
            "With x = {x}, y = {y} and z = {z}, {how} gives {}, which is not in {}. So this split \
             does not pump.",
            prose::word(&pumped),
            self.title
        );
        self.frame(caption, at + 1)
    }

    fn answer(&self) -> Frame<'_> {
        let PumpingLength { length, live_states, .. } = self.found;
        let holds = if live_states == 0 {
            "The language has no word, so there is none to pump.".into()
        } else if length == live_states {
            format!(
                "Now try p = {length}. An accepted word visits only states from which a final \
                 state can be reached, and the DFA has {} of this kind. With its first {} it \
                 makes {} visits, counting the start. So one state is visited twice, and the \
                 letters between these visits can be pumped.",
                counted(live_states, "state"),
                counted(length, "letter"),
                length + 1
            )
        } else {
            format!(
                "For p = {length}, a search through all runs of the DFA finds no word that fails."
            )
        };
        let fails = match length {
            1 => String::new(),
            _ => format!("No split pumps, so p = {} fails, and every smaller p too. ", length - 1),
        };
        self.frame(format!("{fails}{holds} So the least p is {length}."), self.splits.len())
    }
}

pub(crate) fn pumping_length(operand: Named, budget: &Budget) -> Traced {
    let dfa = states::class_dfa(operand.language, budget)?;
    let shown = readable(dfa.clone())?;
    let found = pumping::pumping_length(&dfa, budget)?;
    let splits =
        (1..found.length).flat_map(|end| (0..end).map(move |begin| (begin, end))).collect();
    let word = found.witness.clone().unwrap_or_default();
    let run = Arc::new(PumpingRun { title: operand.title(), dfa, shown, found, word, splits });
    let mut trace = Trace::default();
    trace.step("The lemma", &run, |run| {
        let caption = format!(
            "p is a pumping length if each word of {} with p letters or more has a split x y z \
             that pumps: y is not empty, x y has at most p letters, and every x y^i z is in the \
             language.",
            run.title
        );
        run.frame(caption, 0)
    });
    if !run.splits.is_empty() {
        trace.step("A word that fails", &run, |run| {
            let caption = format!(
                "Try p = {}. The word {} is in the language and long enough. Go through each \
                 split whose y lies within its first {}.",
                run.found.length - 1,
                prose::spelled(run.dfa.alphabet(), &run.word),
                counted(run.found.length - 1, "letter")
            );
            run.frame(caption, 0)
        });
    }
    trace.section("Its splits", run.splits.len(), &run, PumpingRun::split);
    trace.step("Answer", &run, PumpingRun::answer);
    Ok(trace)
}
