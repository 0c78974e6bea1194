//! Table filling, for minimisation and for the equivalence of two DFAs.

use std::sync::Arc;

use super::minimize::NamedDfa;
use crate::algorithms::Recorder;
use crate::algorithms::minimize::table::{self, Marked, PairTable, pair_index};
use crate::automata::{Dfa, Letter, Move, StateId};
use crate::budget::{Bounded, Budget};
use crate::explain::{Cell, Exercise, Frame, Grid, Ink, Scene, Trace, prose};
use crate::text::counted;

/// The last round lists at most this many of the pairs that it leaves unmarked.
const LISTED_PAIRS: usize = 200;

/// A recorded run of table filling.
pub(crate) struct PairFilling {
    pub(super) subject: NamedDfa,
    pub table: PairTable,
    /// In the order of the trace.
    pub marks: Vec<Marked>,
    /// Each pair's place in `marks`, by [`pair_index`].
    place: Vec<u32>,
}

type Pair = (StateId, StateId);

impl PairFilling {
    pub(super) fn record(subject: NamedDfa, budget: &Budget) -> Bounded<Arc<Self>> {
        let dfa = &subject.dfa;
        let (table, marks) = Recorder::record(|steps| table::fill(dfa, budget, steps))?;
        let mut place = vec![u32::MAX; dfa.len() * (dfa.len() - 1) / 2];
        for (at, mark) in (0..).zip(&marks) {
            place[pair_index(mark.first, mark.second)] = at;
        }
        Ok(Arc::new(Self { subject, table, marks, place }))
    }

    pub(crate) fn dfa(&self) -> &Dfa {
        &self.subject.dfa
    }

    pub(crate) fn title(&self) -> &str {
        &self.subject.title
    }

    /// Whether the pair is among the first `done` marks.
    pub(crate) fn is_marked(&self, (p, q): Pair, done: usize) -> bool {
        p != q && (self.place[pair_index(p, q)] as usize) < done
    }

    pub(crate) fn pair(&self, (p, q): Pair) -> String {
        format!("({}, {})", self.subject.name(p), self.subject.name(q))
    }

    /// The pair in a cell of the triangle.
    pub(crate) fn pair_at(row: usize, column: usize) -> Pair {
        (StateId::new(column), StateId::new(row + 1))
    }

    /// The cell of two distinct states.
    pub(crate) fn cell_of((p, q): Pair) -> (usize, usize) {
        (p.max(q).index() - 1, p.min(q).index())
    }

    pub(crate) fn after(&self, (p, q): Pair, letter: Letter) -> Pair {
        (self.dfa().next(p, letter), self.dfa().next(q, letter))
    }

    /// The letter on which a marked pair reaches one of the round before. Round 0 has none.
    pub(crate) fn deciding_letter(&self, (p, q): Pair) -> Option<Letter> {
        self.table.word(p, q)?.first().copied()
    }

    /// Why a pair is marked, or that it never is.
    pub(crate) fn why(&self, pair @ (p, q): Pair) -> String {
        let dfa = self.dfa();
        let named = self.pair(pair);
        let Some(word) = self.table.word(p, q) else {
            return format!(
                "{named} is never marked: no word distinguishes them, so they are equivalent."
            );
        };
        let Some(&letter) = word.first() else {
            let (yes, no) = if dfa.is_accepting(p) { (p, q) } else { (q, p) };
            let yes = self.subject.name(yes);
            let no = self.subject.name(no);
            return format!(
                "{yes} is final and {no} is not, so the empty word ε distinguishes them."
            );
        };
        format!(
            "On {}, {named} goes to {}, which round {} marked. So {} distinguishes them.",
            dfa.alphabet().shown(Some(letter)),
            self.pair(self.after(pair, letter)),
            word.len() - 1,
            prose::spelled(dfa.alphabet(), &word),
        )
    }

    fn reason(&self, pair: Pair) -> String {
        let round = self.table.round(pair.0, pair.1);
        round.map_or(String::new(), |round| format!("Round {round}. ")) + &self.why(pair)
    }

    /// The transition table with the rows of `pair` lit, and its moves on `letter`.
    pub(crate) fn scene(&self, pair: Option<Pair>, letter: Option<Letter>) -> Scene<'_> {
        let states = pair.into_iter().flat_map(|(p, q)| [p, q]);
        let mut scene = self.subject.scene().states(states.clone(), Ink::Current);
        if let Some(letter) = letter {
            for from in states {
                let to = self.dfa().next(from, letter);
                scene = scene.following(Move { from, label: Some(letter), to });
            }
        }
        scene
    }

    /// The triangle, with the round of each pair that is `marked`.
    pub(crate) fn grid<'a>(
        &'a self,
        marked: impl Fn(Pair) -> bool + 'a,
        current: Option<Pair>,
        related: Option<Pair>,
    ) -> Grid<'a> {
        let size = self.dfa().len() - 1;
        let [lit, near] =
            [current, related].map(|pair| pair.filter(|p| p.0 != p.1).map(Self::cell_of));
        let cell = move |row, column| {
            let pair = Self::pair_at(row, column);
            let round = self.table.round(pair.0, pair.1).filter(|_| marked(pair));
            let ink = match Some((row, column)) {
                place if place == lit => Ink::Current,
                place if place == near => Ink::Related,
                _ if round.is_none() => Ink::Faint,
                _ => Ink::Plain,
            };
            Cell::new(round.map_or("·".into(), |round| round.to_string()), ink)
        };
        let name = move |state| Cell::plain(self.subject.name(StateId::new(state)));
        Grid::new(size, size, cell)
            .with_header(name)
            .with_labels(move |row| name(row + 1))
            .into_triangle()
            .focused(lit)
    }

    /// The table after `done` marks, with `pair` and the pair that it leads to lit.
    pub(super) fn frame(&self, caption: String, done: usize, pair: Option<Pair>) -> Frame<'_> {
        let letter = pair.and_then(|pair| self.deciding_letter(pair));
        let next = pair.zip(letter).map(|(pair, letter)| self.after(pair, letter));
        Frame::new(caption)
            .input(self.title(), self.scene(pair, letter))
            .work("", self.grid(move |pair| self.is_marked(pair, done), pair, next))
    }

    /// The table after `done` marks, with the pair in a cell explained.
    pub(crate) fn explained(&self, (row, column): (usize, usize), done: usize) -> Frame<'_> {
        let pair = Self::pair_at(row, column);
        let is_ahead = self.table.round(pair.0, pair.1).is_some() && !self.is_marked(pair, done);
        let lead = prose::either(is_ahead, "Still to come: ", "");
        self.frame(format!("{lead}{}", self.reason(pair)), done, Some(pair))
    }

    /// The number of marks that ends with that of a marked pair.
    pub(super) fn marks_up_to(&self, (p, q): Pair) -> usize {
        self.place[pair_index(p, q)] as usize + 1
    }

    /// Appends the empty table and the first `marks` marks, a section for each round. Returns the
    /// number of rounds.
    pub(super) fn append_marks(self: &Arc<Self>, trace: &mut Trace, marks: usize) -> u32 {
        trace.step("Start", self, |run| {
            let rule = "A word distinguishes two states if only one of them accepts it. Round k \
                        marks a pair with k if a word of k letters distinguishes it, but no \
                        shorter word.";
            run.frame(format!("{} {rule}", run.subject.preparation), 0, None)
        });
        trace.offer(Exercise::Pairs(self.clone()));
        let round_of = |mark: &Marked| self.table.round(mark.first, mark.second);
        let mut rounds = 0;
        let mut first = 0;
        while first < marks {
            let round_end = self.marks.partition_point(|mark| round_of(mark) <= Some(rounds));
            let end = round_end.min(marks);
            trace.section(&format!("Round {rounds}"), end - first, self, move |run, step| {
                let Marked { first: p, second: q } = run.marks[first + step];
                run.frame(run.reason((p, q)), first + step + 1, Some((p, q)))
            });
            if rounds == 0 {
                trace.summarised(self.round_zero(round_end));
            }
            rounds += 1;
            first = end;
        }
        rounds
    }

    /// Appends all the marks, and the round that marks nothing.
    pub(super) fn append_to(self: &Arc<Self>, trace: &mut Trace) {
        let rounds = self.append_marks(trace, self.marks.len());
        let pairs = self
            .dfa()
            .states()
            .flat_map(|p| self.dfa().states().skip(p.index() + 1).map(move |q| (p, q)));
        let unmarked = pairs.filter(|&pair| !self.is_marked(pair, self.marks.len()));
        let last = Arc::new((self.clone(), unmarked.take(LISTED_PAIRS).collect::<Vec<Pair>>()));
        trace.step(&format!("Round {rounds}"), &last, move |(run, unmarked)| {
            run.last_round(rounds, unmarked)
        });
    }

    /// All of round 0, which makes `marks` marks, in one sentence.
    fn round_zero(&self, marks: usize) -> String {
        let (finals, others): (Vec<StateId>, Vec<StateId>) =
            self.dfa().states().partition(|&state| self.dfa().is_accepting(state));
        format!(
            "Round 0. The empty word ε distinguishes each final state, {}, from each of the \
             others, {}. That is {}.",
            self.subject.set(&finals),
            self.subject.set(&others),
            counted(marks, "pair")
        )
    }

    /// The round that marks nothing, with where each letter takes the `unmarked` pairs.
    fn last_round<'a>(&'a self, round: u32, unmarked: &'a [Pair]) -> Frame<'a> {
        let done = self.marks.len();
        let left = self.place.len() - done;
        if left == 0 {
            let caption = format!(
                "Round {round} has no pair left to mark: every pair of states is distinguished by \
                 some word."
            );
            return self.frame(caption, done, None);
        }
        let pairs = match left {
            1..=4 => prose::and(unmarked.iter().map(|&pair| self.pair(pair))),
            _ => format!("the {} left", counted(left, "pair")),
        };
        let reason = match round {
            0 => "the states are all final, or none is".into(),
            _ => format!("each letter takes {pairs} to a single state or to an unmarked pair"),
        };
        let caption = format!(
            "Round {round} marks nothing: {reason}. No later round could mark more, so the states \
             of an unmarked pair are equivalent."
        );
        let cell = move |row: usize, column| match self.after(unmarked[row], Letter::new(column)) {
            (p, q) if p == q => Cell::plain(self.subject.name(p)),
            (p, q) => Cell::plain(self.pair((p.min(q), p.max(q)))),
        };
        let alphabet = self.dfa().alphabet();
        let moves = Grid::new(unmarked.len(), alphabet.len(), cell)
            .with_header(move |column| Cell::plain(alphabet.shown(Some(Letter::new(column)))))
            .with_labels(move |row| Cell::plain(self.pair(unmarked[row])));
        let title =
            prose::either(left > unmarked.len(), "the first unmarked pairs", "unmarked pairs");
        self.frame(caption, done, None).work(title, moves)
    }
}
