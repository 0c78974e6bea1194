//! Partitions as they split (Moore, Hopcroft), and classes as they merge by height (Revuz).

use std::rc::Rc;
use std::sync::Arc;

use super::minimize::NamedDfa;
use crate::algorithms::Recorder;
use crate::algorithms::minimize::hopcroft::{self, HopcroftStep};
use crate::algorithms::minimize::revuz::{self, Classified};
use crate::algorithms::minimize::{Partition, moore};
use crate::automata::{Letter, StateId};
use crate::budget::{Bounded, Budget};
use crate::explain::{Cell, Frame, Grid, Ink, Trace, prose};

fn block_name(block: StateId) -> String {
    format!("#{}", block.index() + 1)
}

/// The opening step of a refinement.
fn by_finality(subject: &NamedDfa, rule: &str) -> String {
    let blocks = Partition::by_finality(&subject.dfa).blocks();
    let start = match blocks.len() {
        1 => "The states are all final, or none is, so they start as one block".into(),
        _ => format!(
            "ε distinguishes the final states from the others, which gives the blocks {}",
            prose::and(blocks.rows().map(|block| subject.set(block)))
        ),
    };
    format!("{} {start}. {rule}", subject.preparation)
}

/// A recorded run of Moore's algorithm.
struct MooreRun {
    subject: NamedDfa,
    partitions: Vec<Partition>,
}

impl MooreRun {
    /// Each state's block in `round`, the blocks that its moves lead to, and its new block if
    /// `block` or one before it is its own.
    fn frame(&self, caption: String, round: usize, block: Option<StateId>) -> Frame<'_> {
        let dfa = &self.subject.dfa;
        let old = &self.partitions[round];
        let new = self.partitions.get(round + 1).unwrap_or(old);
        let order: Rc<[StateId]> = old.blocks().items().into();
        let is_lit = move |state| Some(old.block(state)) == block;
        let lit: Vec<StateId> = order.iter().copied().filter(|&state| is_lit(state)).collect();
        let letters = dfa.alphabet().len();
        let rows = order.clone();
        let cell = move |row: usize, column: usize| match (rows[row], column) {
            (state, 0) => Cell::plain(block_name(old.block(state))),
            (state, _) if column <= letters => {
                Cell::plain(block_name(old.block(dfa.next(state, Letter::new(column - 1)))))
            }
            (state, _) if Some(old.block(state)) <= block => {
                Cell::lit(block_name(new.block(state)), is_lit(state))
            }
            _ => Cell::new("·", Ink::Faint),
        };
        let grid = Grid::new(dfa.len(), letters + 2, cell)
            .with_header(move |column| match column {
                0 => Cell::new("block", Ink::Faint),
                _ if column <= letters => {
                    Cell::plain(dfa.alphabet().shown(Some(Letter::new(column - 1))))
                }
                _ => Cell::new("new", Ink::Faint),
            })
            .focused(order.iter().position(|&state| is_lit(state)).map(|row| (row, 0)))
            .with_labels(move |row| Cell::lit(self.subject.name(order[row]), is_lit(order[row])));
        Frame::new(caption)
            .input(&self.subject.title, self.subject.scene().states(lit, Ink::Current))
            .work("", grid)
    }

    fn split(&self, round: usize, block: usize) -> Frame<'_> {
        let old = &self.partitions[round];
        let dfa = &self.subject.dfa;
        let new = self.partitions.get(round + 1).unwrap_or(old);
        let mut members = old.blocks().row(block).to_vec();
        let whole = self.subject.set(&members);
        members.sort_by_key(|&state| new.block(state));
        let parts: Vec<&[StateId]> =
            members.chunk_by(|&p, &q| new.block(p) == new.block(q)).collect();
        let verdict = match parts[..] {
            [[_]] => format!("{whole} has one state, so it cannot split."),
            [&[p, ..], &[q, ..], ..] => {
                let target = |state, letter| old.block(dfa.next(state, letter));
                let mut letters = dfa.alphabet().letters();
                let letter = letters.find(|&a| target(p, a) != target(q, a)).unwrap_or_default();
                format!(
                    "{whole} splits into {}: on {}, {} goes into block {} but {} into block {}.",
                    prose::and(parts.iter().map(|part| self.subject.set(part))),
                    dfa.alphabet().shown(Some(letter)),
                    self.subject.name(p),
                    block_name(target(p, letter)),
                    self.subject.name(q),
                    block_name(target(q, letter)),
                )
            }
            _ => format!("Each letter takes all of {whole} into one block, so it stays whole."),
        };
        let is_last = round + 1 == self.partitions.len() && block + 1 == old.count();
        let end = prose::either(
            is_last,
            " This round split nothing, so the next would be the same: stop.",
            "",
        );
        self.frame(format!("Round {}. {verdict}{end}", round + 1), round, Some(StateId::new(block)))
    }
}

pub(super) fn moore(trace: &mut Trace, subject: NamedDfa, budget: &Budget) -> Bounded<Partition> {
    let (classes, partitions) =
        Recorder::record(|steps| moore::classes(&subject.dfa, budget, steps))?;
    let rounds = Arc::new(MooreRun { subject, partitions });
    trace.step("Start", &rounds, |rounds| {
        let rule = "Each round numbers the blocks #1, #2 and so on, notes the block that each \
                    letter leads to, and splits a block whose rows differ.";
        rounds.frame(by_finality(&rounds.subject, rule), 0, None)
    });
    for (round, partition) in rounds.partitions.iter().enumerate() {
        let title = format!("Round {}", round + 1);
        trace.section(&title, partition.count(), &rounds, move |rounds, block| {
            rounds.split(round, block)
        });
    }
    Ok(classes)
}

/// A recorded run of Hopcroft's algorithm.
struct HopcroftRun {
    subject: NamedDfa,
    initial: Partition,
    steps: Vec<HopcroftStep>,
}

impl HopcroftRun {
    fn blocks(&self, partition: &Partition, waiting: &[StateId], lit: &[StateId]) -> Grid<'_> {
        let [waiting, lit] = [waiting, lit].map(|states| -> Vec<usize> {
            states.iter().map(|&state| partition.block(state).index()).collect()
        });
        let blocks = partition.blocks();
        let cell = move |block: usize, column| match column {
            0 => Cell::plain(self.subject.set(blocks.row(block))),
            _ => Cell::plain(prose::either(waiting.contains(&block), "waiting", "")),
        };
        Grid::titled(partition.count(), ["block", "work list"], cell)
            .focused(lit.first().map(|&block| (block, 0)))
            .with_labels(move |block| Cell::lit("", lit.contains(&block)))
    }

    /// Which of a split block's `halves` now wait on the work list, and why.
    fn queued(&self, halves: [&[StateId]; 2], waiting: &[StateId]) -> String {
        let waits = halves.map(|half| half.iter().any(|state| waiting.contains(state)));
        let [joins, other] = match waits {
            [true, true] => {
                return "The block was on the work list, so both halves take its place.".into();
            }
            [true, false] => halves,
            _ => [halves[1], halves[0]],
        };
        format!(
            "Only {}{} joins the work list: the other half would split nothing more.",
            prose::either(joins.len() < other.len(), "the smaller half, ", ""),
            self.subject.set(joins) + prose::either(joins.len() < other.len(), ",", "")
        )
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let subject = &self.subject;
        let so_far = self.steps[..=step].iter().rev();
        let partition = so_far.clone().find_map(|step| match step {
            HopcroftStep::Split { after, .. } => Some(after),
            HopcroftStep::Splitter { .. } => None,
        });
        let splitter = so_far.clone().find_map(|step| match step {
            HopcroftStep::Splitter { members, .. } => Some(&members[..]),
            HopcroftStep::Split { .. } => None,
        });
        let partition = partition.unwrap_or(&self.initial);
        let splitter = splitter.unwrap_or(&[]);
        let named = subject.set(splitter);
        let (caption, scene, blocks) = match &self.steps[step] {
            HopcroftStep::Splitter { members, waiting } => {
                let outcome = match self.steps.get(step + 1) {
                    Some(HopcroftStep::Split { .. }) => {
                        "A block must split if a letter takes only some of its states into the \
                         splitter."
                    }
                    _ => {
                        "Each letter takes either all of a block into it or none, so nothing \
                         splits."
                    }
                };
                (
                    format!("Take {named} off the work list as the splitter. {outcome}"),
                    subject.scene().states(members.iter().copied(), Ink::Current),
                    self.blocks(partition, waiting, &members[..1]),
                )
            }
            HopcroftStep::Split { letter, inside, outside, waiting, .. } => (
                format!(
                    "On {}, {} moves into the splitter {named} and {} does not, so their block \
                     splits. {}",
                    subject.dfa.alphabet().shown(Some(*letter)),
                    subject.set(inside),
                    subject.set(outside),
                    self.queued([inside, outside], waiting),
                ),
                (subject.scene().states(inside.iter().copied(), Ink::Current))
                    .moves_from(inside, Some(*letter), Ink::Current)
                    .states(splitter.iter().copied(), Ink::Related),
                self.blocks(partition, waiting, &[inside[0], outside[0]]),
            ),
        };
        Frame::new(caption).input(&subject.title, scene).work("", blocks)
    }
}

pub(super) fn hopcroft(
    trace: &mut Trace,
    subject: NamedDfa,
    budget: &Budget,
) -> Bounded<Partition> {
    let initial = Partition::by_finality(&subject.dfa);
    let (classes, steps) =
        Recorder::record(|steps| hopcroft::refine(&subject.dfa, &initial, budget, steps))?;
    let splits = Arc::new(HopcroftRun { subject, initial, steps });
    trace.step("Start", &splits, |splits| {
        let (waiting, rule) = match splits.steps.first() {
            Some(HopcroftStep::Splitter { members, .. }) => (
                &members[..1],
                format!(
                    "A work list has the blocks that must still be tried as splitters. {} is \
                     enough, as the other would split the same way.",
                    splits.subject.set(members)
                ),
            ),
            _ => (&[][..], "Nothing can split it.".into()),
        };
        Frame::new(by_finality(&splits.subject, &rule))
            .input(&splits.subject.title, splits.subject.scene())
            .work("", splits.blocks(&splits.initial, waiting, &[]))
    });
    let mut first = 0;
    let turns = splits.steps.chunk_by(|_, next| matches!(next, HopcroftStep::Split { .. }));
    for (turn, steps) in (1..).zip(turns) {
        let title = format!("Splitter {turn}");
        trace.section(&title, steps.len(), &splits, move |splits, step| splits.frame(first + step));
        first += steps.len();
    }
    Ok(classes)
}

/// A recorded run of Revuz's algorithm.
struct RevuzRun {
    subject: NamedDfa,
    steps: Vec<Classified>,
}

impl RevuzRun {
    fn frame(&self, step: usize) -> Frame<'_> {
        let Classified { state, height, class } = self.steps[step];
        let mut classes: Vec<(StateId, u32, Vec<StateId>)> = Vec::new();
        for seen in &self.steps[..=step] {
            match classes.iter_mut().rev().find(|known| known.0 == seen.class) {
                Some(known) => known.2.push(seen.state),
                None => classes.push((seen.class, seen.height, vec![seen.state])),
            }
        }
        let row = classes.iter().position(|known| known.0 == class);
        let subject = &self.subject;
        let name = self.subject.name(state);
        let is = prose::either(subject.dfa.is_accepting(state), "final", "not final");
        let way = |(letter, to)| {
            format!("on {} to {}", subject.dfa.alphabet().shown(Some(letter)), subject.name(to))
        };
        let ways = prose::and(subject.dfa.moves(state).map(way));
        let verdict = match row.map(|row| classes[row].2[0]).filter(|&first| first != state) {
            Some(first) => format!(
                "{name} is {is} and goes {ways}. {} is also {is} and goes into the same classes, \
                 so they merge.",
                subject.name(first)
            ),
            None if height == 0 => {
                format!("{name} is {is} and loops on every letter. It starts a class.")
            }
            None => format!(
                "{name} is {is} and goes {ways}. No earlier state that is {is} goes into the same \
                 classes, so it starts a class."
            ),
        };
        let targets = subject.dfa.moves(state).map(|m| m.1);
        let scene = subject.scene().states([state], Ink::Current).states(targets, Ink::Related);
        let rows = classes.len();
        let cell = move |row: usize, column| match column {
            0 => Cell::plain(classes[row].1.to_string()),
            _ => Cell::plain(subject.set(&classes[row].2)),
        };
        Frame::new(format!("Height {height}. {verdict}"))
            .input(&subject.title, scene)
            .work("", Grid::titled(rows, ["height", "class"], cell).pointing_at(row))
    }
}

/// `subject` has no cycle but its traps'.
pub(super) fn revuz(trace: &mut Trace, subject: NamedDfa, budget: &Budget) -> Bounded<Partition> {
    let (classes, steps) = Recorder::record(|steps| revuz::classes(&subject.dfa, budget, steps))?;
    let heights = Arc::new(RevuzRun { subject, steps });
    trace.step("Start", &heights, |heights| {
        let rule = "A state's height is the length of its longest path to a sink. Sort the states \
                    into classes of equivalent ones, lowest first. Then the classes of a state's \
                    targets are always known.";
        Frame::new(format!("{} {rule}", heights.subject.preparation))
            .work(&heights.subject.title, heights.subject.scene())
    });
    let mut first = 0;
    for level in heights.steps.chunk_by(|a, b| a.height == b.height) {
        let title = format!("Height {}", level[0].height);
        trace.section(&title, level.len(), &heights, move |heights, step| {
            heights.frame(first + step)
        });
        first += level.len();
    }
    Ok(classes.expect("the DFA is acyclic"))
}
