//! The product construction, and the Boolean operations.

use std::sync::Arc;

use super::{Traced, dfa_origin, finality, lists, shape};
use crate::algorithms::Recorder;
use crate::algorithms::explore::Filled;
use crate::algorithms::operations::product::{self, Rule};
use crate::automata::{Automaton, Dfa, Move, StateId};
use crate::budget::{Bounded, Budget};
use crate::explain::growth::Growth;
use crate::explain::trace::{MEMBER_CELLS, readable, shortened_dfa};
use crate::explain::{Frame, Ink, Named, Scene, Trace, prose};
use crate::language::boolean::{self, BooleanRoute};
use crate::language::{Form, Plan};
use crate::text::counted;

/// A recorded product construction.
pub(super) struct ProductRun {
    pub titles: [String; 2],
    pub operands: [Automaton; 2],
    rule: Rule,
    pub product: product::Product,
    pub growth: Growth,
}

impl ProductRun {
    pub(super) fn record(
        titles: [String; 2],
        dfas: [Dfa; 2],
        rule: Rule,
        budget: &Budget,
    ) -> Bounded<Arc<Self>> {
        let [first, second] = dfas;
        let dfas = [(first, 'p'), (second, 'q')]
            .map(|(dfa, stem)| shortened_dfa(dfa, MEMBER_CELLS, Some(stem)));
        let operands = [readable(dfas[0].clone())?, readable(dfas[1].clone())?];
        let (product, cells) =
            Recorder::record(|steps| product::product(&dfas[0], &dfas[1], rule, budget, steps))?;
        let growth = Growth::new(product.dfa.clone(), cells);
        Ok(Arc::new(Self { titles, operands, rule, product, growth }))
    }

    pub(super) fn name(&self, state: StateId) -> String {
        self.growth.name(state)
    }

    pub(super) fn parts(&self, state: StateId) -> [StateId; 2] {
        self.product.pairs[state].into()
    }

    /// Whether a pair is final, and why.
    fn finality(&self, state: StateId) -> String {
        let parts = self.parts(state);
        let [p, q] = [0, 1].map(|side| self.operands[side].name(parts[side]));
        let finals = [0, 1].map(|side| self.operands[side].is_accepting(parts[side]));
        let why = match (self.rule, finals) {
            (Rule::Second, _) => {
                format!("{q} is {} in the second DFA", finality(&self.operands[1], parts[1]))
            }
            (Rule::ExactlyOne, [true, true]) => format!("{p} and {q} both accept, so they agree"),
            (_, [true, true]) => format!("both DFAs accept there, in {p} and {q}"),
            (_, [false, false]) => format!("neither DFA accepts there, in {p} or {q}"),
            (_, [true, false]) => {
                format!("the first DFA accepts in {p} and the second rejects in {q}")
            }
            (_, [false, true]) => {
                format!("the first DFA rejects in {p} and the second accepts in {q}")
            }
        };
        let rule = match (self.rule, self.rule.holds(finals[0], finals[1])) {
            (Rule::Second, _) => "",
            (Rule::Either, true) if finals[0] != finals[1] => ", and one is enough",
            (Rule::Both, false) if finals[0] != finals[1] => ", but both must accept",
            (Rule::FirstOnly, false) => ", but a pair is final only if just the first accepts",
            (Rule::ExactlyOne, true) => ", so they disagree",
            (Rule::ExactlyOne, false) => ", so they agree",
            _ => "",
        };
        format!("It is {}: {why}{rule}.", finality(&self.growth.automaton, state))
    }

    /// Both operands, at the pair `at` or along `taken`, beside `work`.
    pub(super) fn frame<'a>(
        &'a self,
        caption: String,
        at: Option<StateId>,
        taken: Option<Move>,
        work: Scene<'a>,
    ) -> Frame<'a> {
        let mut frame = Frame::new(caption);
        for side in [0, 1] {
            let part = |state| self.parts(state)[side];
            let mut scene = Scene::new(&self.operands[side]).states(at.map(part), Ink::Current);
            if let Some(Move { from, label, to }) = taken {
                scene = scene.following(Move { from: part(from), label, to: part(to) });
            }
            frame = frame.input(&self.titles[side], scene);
        }
        frame.work("", work)
    }

    fn fill(&self, cell: usize) -> Frame<'_> {
        let Filled { from, letter, to } = self.growth.cells[cell];
        let [[p, next_p], [q, next_q]] = [0, 1]
            .map(|side| [from, to].map(|pair| self.operands[side].name(self.parts(pair)[side])));
        let on = self.product.dfa.alphabet().shown(Some(letter));
        let mut caption = format!(
            "On {on}, {p} goes to {next_p} in the first DFA and {q} to {next_q} in the second, so \
             {} leads to [{next_p},{next_q}]. {}",
            self.name(from),
            self.growth.outcome(cell)
        );
        if self.growth.finds_state(cell) {
            caption += &format!(" {}", self.finality(to));
        }
        let taken = Move { from, label: Some(letter), to };
        self.frame(caption, None, Some(taken), self.growth.scene(cell + 1))
    }

    /// Appends a step that shows the two DFAs alone.
    pub(super) fn introduce(self: &Arc<Self>, trace: &mut Trace, caption: String) {
        trace.step("The two DFAs", self, move |run| {
            Frame::new(caption.clone())
                .work(&run.titles[0], Scene::new(&run.operands[0]))
                .work(&run.titles[1], Scene::new(&run.operands[1]))
        });
    }

    /// Where the two DFAs come from.
    pub(super) fn origins(&self, operands: [Named; 2]) -> String {
        let [first, second] =
            [0, 1].map(|side| dfa_origin(operands[side], self.operands[side].len()));
        format!("This needs two complete DFAs. {first} {second}")
    }

    /// Appends the start pair, with `purpose` for why the product is built, and the first `cells` cells.
    pub(super) fn append_to(self: &Arc<Self>, trace: &mut Trace, purpose: String, cells: usize) {
        trace.step("Start", self, move |run| {
            let rule = match run.rule {
                Rule::Either => "at least one of its states is",
                Rule::Both => "both its states are",
                Rule::FirstOnly => "its first state is and its second is not",
                Rule::ExactlyOne => "exactly one of its states is",
                Rule::Second => "its second state is",
            };
            let start = StateId::new(0);
            let caption = format!(
                "{purpose} So run both DFAs at once: a state of their product is a pair, one \
                 state of each, and is final if {rule}. It starts in {}.",
                run.growth.defined(start)
            );
            run.frame(caption, Some(start), None, run.growth.scene(0))
        });
        if cells > 0 {
            trace.section("Pairs", cells, self, Self::fill).in_rounds_of(self.growth.row_length());
        }
    }
}

pub(crate) fn boolean([left, right]: [Named; 2], rule: Rule, plan: &Plan) -> Traced {
    let titles = [left.title(), right.title()];
    let budget = plan.budget;
    let mut trace = Trace::default();
    let caption = match boolean::route(left.language, right.language, rule, plan)? {
        BooleanRoute::Lists(both) => lists::merge(&mut trace, titles, both, rule, budget)?,
        BooleanRoute::WithRegular(missing, other) => {
            let list_first =
                matches!(left.language.form(), Form::List(list, _) if *list == missing);
            let title = if list_first { right.title() } else { left.title() };
            lists::union_with(&mut trace, missing, title, readable(other)?, budget)?
        }
        BooleanRoute::Product(first, second) => {
            let pairing = ProductRun::record(titles, [first, second], rule, budget)?;
            let purpose = match rule {
                Rule::Either => "A word is in the union if either DFA accepts it.",
                Rule::Both => "A word is in the intersection if both DFAs accept it.",
                Rule::FirstOnly => "A word is in the difference if only the first DFA accepts it.",
                Rule::ExactlyOne => {
                    "A word is in the symmetric difference if just one DFA accepts it."
                }
                Rule::Second => "A word is in the result if the second DFA accepts it.",
            };
            pairing.introduce(&mut trace, pairing.origins([left, right]));
            pairing.append_to(&mut trace, purpose.into(), pairing.growth.cells.len());
            let [rows, columns] = pairing.operands.each_ref().map(Automaton::len);
            let caption = format!(
                "Every row is filled, so no new pair can appear. Only {} of the {rows} × \
                 {columns} are reachable.",
                counted(pairing.product.dfa.len(), "pair")
            );
            let result = boolean::combine(left.language, right.language, rule, plan)?;
            return Ok(trace.ending_with_names(result, pairing.growth.automaton.names(), caption));
        }
    };
    Ok(trace.ending_in(boolean::combine(left.language, right.language, rule, plan)?, caption))
}

pub(crate) fn complement(operand: Named, plan: &Plan) -> Traced {
    let result = boolean::complement(operand.language, plan)?;
    let mut trace = Trace::default();
    let title = operand.title();
    let Form::Automaton(Automaton::Dfa(flipped)) = result.form() else {
        let caption = "The list stays as it is, and only its meaning changes. A list of members \
                       becomes a list of missing words, and a list of missing words becomes a \
                       list of members.";
        return Ok(trace.ending_in(result, caption.into()));
    };
    let origin = dfa_origin(operand, flipped.len());
    let both = Arc::new((readable(flipped.flipped())?, readable(flipped.clone())?, title));
    trace.step("Start", &both, move |(given, _, title)| {
        let caption = format!(
            "{origin} Every word over {} ends in exactly one of its states, so exchanging final \
             and other states exchanges accepted and rejected words.",
            given.alphabet()
        );
        Frame::new(caption).work(title, Scene::new(given))
    });
    trace.section("Final states", flipped.len(), &both, |(given, flipped, title), step| {
        let state = StateId::new(step);
        let change = prose::either(
            given.is_accepting(state),
            "was final and now is not, so the words that end there are now rejected",
            "was not final and now is, so the words that end there are now accepted",
        );
        Frame::new(format!("{} {change}. Its moves stay.", prose::name(given.names(), state)))
            .input(title, Scene::new(given).states([state], Ink::Current))
            .work(
                "",
                Scene::new(flipped)
                    .only_states(move |row| row <= state)
                    .states([state], Ink::Current),
            )
    });
    let caption = format!("The complement is {}, with the same moves as before.", shape(&result));
    Ok(trace.ending_with_names(result, both.1.names(), caption))
}
