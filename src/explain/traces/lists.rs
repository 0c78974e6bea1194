//! The algorithms that work on sorted lists. Each appends its steps and returns the last caption.

use std::sync::Arc;

use crate::algorithms::Recorder;
use crate::algorithms::cofinite::lists::{self, MergeStep, Rewrite, Rewritten};
use crate::algorithms::cofinite::star_dynamic::{self, StarStep};
use crate::algorithms::cofinite::union_regular::{self, MembershipStep};
use crate::algorithms::forms::trie::state_count;
use crate::automata::{Automaton, Letter, WordList};
use crate::budget::{Bounded, Budget, Limit};
use crate::explain::{Cell, Frame, Grid, Ink, Scene, Trace, describe, prose};
use crate::language::Listed;
use crate::language::boolean::{self, Rule};

/// A list stands for its trie, so the same limit holds.
fn admit(list: &WordList, budget: &Budget) -> Bounded<()> {
    budget.check(Limit::TraceStates, state_count(list, Listed::Members))
}

fn member(list: &WordList, letters: &[Letter]) -> String {
    describe::member(&list.alphabet().spell(letters))
}

fn named(list: &WordList, word: usize) -> String {
    prose::spelled(list.alphabet(), list.word(word))
}

fn column(list: &WordList, current: Option<usize>) -> Grid<'_> {
    Grid::new(list.len(), 1, |row, _| Cell::plain(member(list, list.word(row))))
        .pointing_at(current)
}

fn verb(listed: Listed) -> &'static str {
    prose::either(listed == Listed::Members, "contains", "lacks")
}

/// A recorded merge of two sorted lists.
struct MergeRun {
    titles: [String; 2],
    lists: [(WordList, Listed); 2],
    listed: Listed,
    steps: Vec<MergeStep>,
}

impl MergeRun {
    fn word(&self, met: MergeStep) -> &[Letter] {
        met.left.map_or_else(
            || self.lists[1].0.word(met.right.unwrap_or(0)),
            |at| self.lists[0].0.word(at),
        )
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let met = self.steps[step];
        let places = [met.left, met.right];
        let [first, second] = [0, 1].map(|side| {
            let holds = self.lists[side].1.holds(places[side].is_some());
            prose::either(holds, "contains", "lacks")
        });
        let holds = prose::either(self.listed.holds(met.kept), "contains", "lacks");
        let fate = prose::either(met.kept, "it goes on the new list", "it stays off the new list");
        let word = prose::spelled(self.lists[0].0.alphabet(), self.word(met));
        let cell = move |row: usize, column: usize| {
            let met = self.steps[row];
            let shown = [met.left.is_some(), met.right.is_some(), met.kept][column];
            Cell::plain(if shown {
                member(&self.lists[0].0, self.word(met))
            } else {
                String::new()
            })
        };
        let work =
            Grid::titled(step + 1, ["first", "second", "new list"], cell).pointing_at(Some(step));
        let frame = Frame::new(format!(
            "Next in dictionary order is {word}. The first language {first} it and the second \
             {second} it, so the result {holds} it, and {fate}."
        ));
        let mut frame = frame.work("", work);
        for side in [0, 1] {
            let (list, listed) = &self.lists[side];
            let title = format!("{} {}", self.titles[side], verb(*listed));
            frame = frame.input(&title, column(list, places[side]));
        }
        frame
    }
}

pub(super) fn merge(
    trace: &mut Trace,
    titles: [String; 2],
    lists: [(WordList, Listed); 2],
    rule: Rule,
    budget: &Budget,
) -> Bounded<String> {
    for (list, _) in &lists {
        admit(list, budget)?;
    }
    let ((_, listed), steps) =
        Recorder::record(|steps| boolean::merge_lists(&lists, rule, budget, steps))?;
    let meeting = Arc::new(MergeRun { titles, lists, listed, steps });
    trace.step("Start", &meeting, |run| {
        let caption = format!(
            "Both languages are given by lists, so no automaton is needed. Go through the two in \
             dictionary order, and make a new list of the words that the result {}.",
            verb(run.listed)
        );
        let mut frame = Frame::new(caption);
        for (title, (list, listed)) in run.titles.iter().zip(&run.lists) {
            frame = frame.work(&format!("{title} {}", verb(*listed)), column(list, None));
        }
        frame
    });
    trace.section("The lists meet", meeting.steps.len(), &meeting, MergeRun::frame);
    Ok(format!(
        "Both lists are done. The result {} every word that was on neither, and {} those of the \
         new list.",
        verb(listed.opposite()),
        verb(listed)
    ))
}

pub(super) fn union_with(
    trace: &mut Trace,
    missing: WordList,
    title: String,
    other: Automaton,
    budget: &Budget,
) -> Bounded<String> {
    admit(&missing, budget)?;
    let (_, steps) =
        Recorder::record(|steps| union_regular::still_missing(&missing, &other, budget, steps))?;
    let run = Arc::new((missing, other, steps));
    let other_title = title.clone();
    trace.step("Start", &run, move |(missing, other, _)| {
        let caption = format!(
            "The union contains every word of the cofinite language, so only its missing words \
             need to be checked. Run each of them on the automaton of {other_title}."
        );
        Frame::new(caption)
            .input(&other_title, Scene::new(other))
            .work("missing", column(missing, None))
    });
    trace.section("The missing words", run.2.len(), &run, move |(missing, other, steps), step| {
        let MembershipStep { word, states, accepted } = &steps[step];
        let fate = prose::either(
            *accepted,
            "That contains a final state, so the word is accepted and is in the union",
            "That contains no final state, so the word is rejected and stays missing",
        );
        let cell = move |row: usize, column| match column {
            0 => Cell::plain(member(missing, missing.word(row))),
            1 => Cell::plain(prose::set(other.names(), &steps[row].states)),
            _ => Cell::plain(prose::either(steps[row].accepted, "gained", "missing")),
        };
        Frame::new(format!(
            "Reading {} takes the automaton to {}. {fate}.",
            named(missing, *word),
            prose::set(other.names(), states)
        ))
        .input(&title, Scene::new(other).states(states.iter().copied(), Ink::Current))
        .work(
            "",
            Grid::titled(step + 1, ["word", "leads to", "union"], cell).pointing_at(Some(step)),
        )
    });
    Ok("Every missing word has been tried. A word is missing from the union only if the other \
        language does not contain it either."
        .into())
}

pub(super) fn rewrite(
    trace: &mut Trace,
    (list, listed): (WordList, Listed),
    change: Rewrite,
    budget: &Budget,
) -> Bounded<String> {
    admit(&list, budget)?;
    let (_, steps) = Recorder::record(|steps| lists::rewrite(&list, &change, budget, steps))?;
    let run = Arc::new((list, steps));
    let task = match &change {
        Rewrite::Reverse => "read each of its words backwards".into(),
        Rewrite::StripPrefix(u) => format!(
            "cut {} off the front of each word that starts with it",
            prose::spelled(run.0.alphabet(), u)
        ),
        Rewrite::StripSuffix(u) => format!(
            "cut {} off the end of each word that ends in it",
            prose::spelled(run.0.alphabet(), u)
        ),
    };
    trace.step("Start", &run, move |(list, _)| {
        let caption = format!(
            "The language is given by the list of the words that it {}, so no automaton is \
             needed. Take the list, and {task}.",
            verb(listed)
        );
        Frame::new(caption).work("old list", column(list, None))
    });
    trace.section("The list", run.1.len(), &run, move |(list, steps), step| {
        let Rewritten { word, result } = &steps[step];
        let spelled = |letters: &[Letter]| prose::spelled(list.alphabet(), letters);
        let fate = match (&change, result) {
            (Rewrite::Reverse, new) => {
                format!("read backwards is {}", spelled(new.as_deref().unwrap_or(&[])))
            }
            (Rewrite::StripPrefix(u), Some(rest)) => {
                format!("starts with {}, which leaves {}", spelled(u), spelled(rest))
            }
            (Rewrite::StripSuffix(u), Some(rest)) => {
                format!("ends in {}, which leaves {}", spelled(u), spelled(rest))
            }
            (Rewrite::StripPrefix(u), None) => {
                format!("does not start with {}, so it leaves nothing", spelled(u))
            }
            (Rewrite::StripSuffix(u), None) => {
                format!("does not end in {}, so it leaves nothing", spelled(u))
            }
        };
        let cell = move |row: usize, column| match (column, &steps[row].result) {
            (0, _) => Cell::plain(member(list, list.word(row))),
            _ if row > step => Cell::new("·", Ink::Faint),
            (_, Some(new)) => Cell::lit(member(list, new), row == step),
            (_, None) => Cell::lit("-", row == step),
        };
        Frame::new(format!("{} {fate}.", named(list, *word))).work(
            "",
            Grid::titled(list.len(), ["old list", "new list"], cell).pointing_at(Some(step)),
        )
    });
    Ok(format!(
        "The language {0} exactly the words of the old list, so the result {0} exactly those of \
         the new one.",
        verb(listed)
    ))
}

/// A recorded star of a cofinite language by dynamic programming.
struct DynamicStarRun {
    title: String,
    missing: WordList,
    steps: Vec<StarStep>,
    /// For each word, the step that decides it and whether it is in the star.
    decided: Vec<(usize, bool)>,
}

impl DynamicStarRun {
    fn decided_by(&self, step: usize, in_star: bool) -> String {
        let words = (0..self.decided.len())
            .filter(|&at| self.decided[at].0 <= step && self.decided[at].1 == in_star);
        let words: Vec<String> =
            words.map(|at| member(&self.missing, self.missing.word(at))).collect();
        format!("{{{}}}", prose::some(words.into_iter(), ", "))
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (StarStep::Split { word, .. } | StarStep::Decided { word, .. }) = self.steps[step];
        let letters = self.missing.word(word);
        let whole = named(&self.missing, word);
        let (line, caption) = match self.steps[step] {
            StarStep::Split { at, prefix_in_star, rest_in_x, .. } => {
                let [v, w] = [&letters[..at], &letters[at..]]
                    .map(|part| prose::spelled(self.missing.alphabet(), part));
                let known = prose::either(
                    self.missing.contains(&letters[..at]),
                    "was found to be in X*",
                    "is in X, and so in X*",
                );
                let verdict = match (prefix_in_star, rest_in_x) {
                    (false, _) => format!("{v} was found not to be in X*, so this split fails."),
                    (true, false) => {
                        format!("{v} {known}, but {w} is not in X, so this split fails.")
                    }
                    (true, true) => format!(
                        "{v} {known}. The rest, {w}, is in X, so this split \
                         works."
                    ),
                };
                let caption = format!("Try {whole} as {v} followed by {w}. {verdict}");
                (format!("{whole} = {v} · {w}"), caption)
            }
            StarStep::Decided { in_star, .. } => {
                let caption = match (letters.len(), in_star) {
                    (0, _) => "ε is in every star, so it is in X*.".into(),
                    (_, true) => format!("{whole} has a split that works, so it is in X*."),
                    (1, false) => {
                        format!("{whole} is one letter and cannot be split, so it is not in X*.")
                    }
                    (_, false) => {
                        format!("No split of {whole} works, so it is not in X*.")
                    }
                };
                (whole, caption)
            }
        };
        let lines = vec![
            Cell::lit(line, true),
            Cell::blank(),
            Cell::plain(format!("in X*:      {}", self.decided_by(step, true))),
            Cell::plain(format!("not in X*:  {}", self.decided_by(step, false))),
        ];
        Frame::new(caption).input(&self.title, column(&self.missing, Some(word))).work("", lines)
    }
}

pub(super) fn star(
    trace: &mut Trace,
    title: &str,
    missing: WordList,
    budget: &Budget,
) -> Bounded<String> {
    let (_, steps) = Recorder::record(|steps| star_dynamic::star(&missing, budget, steps))?;
    let decided = steps.iter().enumerate().filter_map(|(at, step)| match *step {
        StarStep::Decided { in_star, .. } => Some((at, in_star)),
        StarStep::Split { .. } => None,
    });
    let title = format!("{title} lacks");
    let decided = decided.collect();
    let run = Arc::new(DynamicStarRun { title, missing, steps, decided });
    trace.step("Start", &run, |run| {
        let rule = "Let X be the language. Every word of X is in X*, so check only the missing \
                    words. One that is not ε is in X* exactly when it splits into a word of X* \
                    followed by a word of X. Check them in dictionary order, so that each comes \
                    after its prefixes.";
        Frame::new(rule).work(&run.title, column(&run.missing, None))
    });
    let mut first = 0;
    for (word, &(last, _)) in run.decided.iter().enumerate() {
        trace.section(&named(&run.missing, word), last + 1 - first, &run, move |run, step| {
            run.frame(first + step)
        });
        first = last + 1;
    }
    Ok("Every missing word is decided. The words missing from the star are those for which no \
        split works."
        .into())
}
