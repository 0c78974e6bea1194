//! The product construction, and the operations and questions that rest on it.

use std::sync::Arc;

use super::minimize::NamedDfa;
use super::{PairFilling, Traced, answer, lists, shape};
use crate::algorithms::explore::Filled;
use crate::algorithms::graph::search::first_accepted;
use crate::algorithms::operations::product::{self, Rule};
use crate::algorithms::{Recorder, Silent};
use crate::automata::{Automaton, Dfa, Move, StateId};
use crate::budget::{Bounded, Budget};
use crate::explain::growth::Growth;
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Ink, Named, Scene, Trace, describe, prose};
use crate::language::boolean::{self, BooleanRoute};
use crate::language::compare::{self, Counterexample, Holder, Relation};
use crate::language::law::Law;
use crate::language::{Form, Language, Method, Plan};
use crate::text::counted;

/// A recorded product construction.
pub(super) struct ProductRun {
    titles: [String; 2],
    operands: [Automaton; 2],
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
        let operands = [readable(dfas[0].clone())?, readable(dfas[1].clone())?];
        let (product, cells) =
            Recorder::record(|steps| product::product(&dfas[0], &dfas[1], rule, budget, steps))?;
        let growth = Growth::new(product.dfa.clone(), cells);
        Ok(Arc::new(Self { titles, operands, rule, product, growth }))
    }

    pub(super) fn name(&self, state: StateId) -> String {
        prose::name(self.product.dfa.names(), state)
    }

    pub(super) fn parts(&self, state: StateId) -> [StateId; 2] {
        self.product.pairs[state].into()
    }

    /// Whether a pair is final, and why.
    fn finality(&self, state: StateId) -> String {
        let parts = self.parts(state);
        let finals = [0, 1].map(|side| self.operands[side].is_accepting(parts[side]));
        let why = match finals {
            [true, true] => "both its states are final",
            [false, false] => "neither of its states is final",
            [true, false] => "only its first state is final",
            [false, true] => "only its second state is final",
        };
        let is = prose::either(self.rule.holds(finals[0], finals[1]), "final", "not final");
        format!("It is {is}, as {why}.")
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
        let [first, second] = [0, 1].map(|side| {
            let name = |state| prose::name(self.operands[side].names(), self.parts(state)[side]);
            (name(from), name(to))
        });
        let news = if self.growth.finds_state(cell) {
            format!("is new. {}", self.finality(to))
        } else {
            "has a row already.".into()
        };
        let on = self.product.dfa.alphabet().shown(Some(letter));
        let caption = format!(
            "On {on}, {} goes to {} and {} to {}. {} {news}",
            first.0,
            first.1,
            second.0,
            second.1,
            self.name(to)
        );
        let taken = Move { from, label: Some(letter), to };
        self.frame(caption, None, Some(taken), self.growth.scene(cell + 1))
    }

    pub(super) fn append_to(self: &Arc<Self>, trace: &mut Trace, title: &str) {
        trace.step("Start", self, |pairing| {
            let rule = match pairing.rule {
                Rule::Either => "either state is",
                Rule::Both => "both states are",
                Rule::FirstOnly => "its first state is and its second is not",
                Rule::ExactlyOne => "exactly one of its states is",
                Rule::Second => "its second state is",
            };
            let start = StateId::new(0);
            let caption = format!(
                "Both run side by side as complete DFAs, from {}. A pair is final if {rule}.",
                pairing.name(start)
            );
            pairing.frame(caption, Some(start), None, pairing.growth.scene(0))
        });
        trace
            .section(title, self.growth.cells.len(), self, Self::fill)
            .in_rounds_of(self.growth.row_length());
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
            pairing.append_to(&mut trace, "Pairs");
            let all = pairing.operands[0].len() * pairing.operands[1].len();
            format!(
                "Every row is filled: {} of the {all} are reached.",
                counted(pairing.product.dfa.len(), "pair")
            )
        }
    };
    Ok(trace.ending_in(boolean::combine(left.language, right.language, rule, plan)?, caption))
}

pub(crate) fn complement(operand: Named, plan: &Plan) -> Traced {
    let result = boolean::complement(operand.language, plan)?;
    let mut trace = Trace::default();
    let title = operand.title();
    let Form::Automaton(Automaton::Dfa(flipped)) = result.form() else {
        let caption = "The list stays as it is. Its words change sides, and so do all others.";
        return Ok(trace.ending_in(result, caption.into()));
    };
    let both = Arc::new((readable(flipped.flipped())?, Automaton::from(flipped.clone()), title));
    trace.step("Start", &both, |(given, _, title)| {
        let caption = format!(
            "Take {title} as a complete DFA over {}, so that every word ends in exactly one state.",
            given.alphabet()
        );
        Frame::new(caption).work(title, Scene::new(given))
    });
    trace.section("Final states", flipped.len(), &both, |(given, flipped, title), step| {
        let state = StateId::new(step);
        let change = prose::either(
            given.is_accepting(state),
            "was final, and now is not",
            "was not final, and now is",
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
    let caption = format!("The complement is {}.", shape(&result));
    Ok(trace.ending_in(result, caption))
}

pub(crate) fn compare(operands: [Named; 2], relation: Relation, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    append_comparison(&mut trace, operands, relation, plan)?;
    Ok(trace)
}

fn append_comparison(
    trace: &mut Trace,
    [left, right]: [Named; 2],
    relation: Relation,
    plan: &Plan,
) -> Bounded<()> {
    let alphabet = left.language.alphabet().union(right.language.alphabet());
    let dfas = plan.paired_dfas(left.language, right.language)?;
    let titles = [left.title(), right.title()];
    if plan.method == Some(Method::Table) {
        return by_table(trace, titles, &dfas, plan.budget);
    }
    let pairing = ProductRun::record(titles, dfas, relation.refuted_by(), plan.budget)?;
    pairing.append_to(trace, "Pairs");
    let Some(path) = first_accepted(&pairing.growth.automaton, plan.budget, &mut Silent)? else {
        let conclusion = match relation {
            Relation::Equal => "no word is in just one of them",
            Relation::Subset => "no word is in the first only",
            Relation::Disjoint => "no word is in both",
        };
        trace.step("Answer", &pairing, move |pairing| {
            let caption = format!("{} No reachable pair is final, so {conclusion}.", answer(true));
            pairing.frame(caption, None, None, Scene::new(&pairing.growth.automaton))
        });
        return Ok(());
    };
    let moves = path.as_moves();
    let letters = path.word();
    let end = path.last();
    let holder = match relation {
        Relation::Disjoint => Holder::Both,
        _ if pairing.operands[0].is_accepting(pairing.parts(end)[0]) => Holder::First,
        _ => Holder::Second,
    };
    let found =
        describe::counterexample(&Counterexample { word: alphabet.spell(&letters), holder });
    let whole = moves.clone();
    trace.section("The way to a final pair", moves.len(), &pairing, move |pairing, step| {
        let taken = moves[step];
        let read = prose::spelled(&alphabet, &letters[..=step]);
        let scene = Scene::new(&pairing.growth.automaton)
            .following(taken)
            .moves(moves[..step].iter().copied(), Ink::Related);
        let caption = format!(
            "Follow the shortest way to a final pair: {read} leads to {}.",
            pairing.name(taken.to)
        );
        pairing.frame(caption, None, Some(taken), scene)
    });
    trace.step("Answer", &pairing, move |pairing| {
        let scene = Scene::new(&pairing.growth.automaton)
            .states([end], Ink::Current)
            .moves(whole.iter().copied(), Ink::Related);
        let caption =
            format!("{} The pair {} is final, so {found}.", answer(false), pairing.name(end));
        pairing.frame(caption, Some(end), None, scene)
    });
    Ok(())
}

fn by_table(
    trace: &mut Trace,
    [first, second]: [String; 2],
    dfas: &[Dfa; 2],
    budget: &Budget,
) -> Bounded<()> {
    let (both, [p, q]) = compare::side_by_side(&dfas[0], &dfas[1], budget)?;
    let preparation = format!(
        "The complete DFAs of {first} and {second} share one table; the first has {}.",
        counted(dfas[0].len(), "row")
    );
    let filling = PairFilling::record(NamedDfa::new("both".into(), both, preparation)?, budget)?;
    filling.append_to(trace);
    trace.step("Answer", &filling, move |filling| {
        let dfa = filling.dfa();
        let starts = filling.pair((p, q));
        let caption = match filling.table.word(p, q) {
            None => format!(
                "{} The start states {starts} stay unmarked, so both accept the same words.",
                answer(true)
            ),
            Some(letters) => {
                let holder = if dfa.accepts(&letters) { Holder::First } else { Holder::Second };
                let found = Counterexample { word: dfa.alphabet().spell(&letters), holder };
                format!(
                    "{} The start states {starts} are marked: {}.",
                    answer(false),
                    describe::counterexample(&found)
                )
            }
        };
        filling.frame(caption, filling.marks.len(), Some((p, q)))
    });
    Ok(())
}

pub(crate) fn law(law: &Law, plan: &Plan) -> Traced {
    let text = |language: &Language| match language.form() {
        Form::Regex(regex) => prose::regex(regex),
        _ => String::new(),
    };
    let [left, right] = law.concrete.each_ref().map(text);
    let lines = vec![
        Cell::plain(format!(
            "law       {} = {}",
            prose::regex(&law.sides[0]),
            prose::regex(&law.sides[1])
        )),
        Cell::plain(format!("put       {}", law.instance())),
        Cell::lit(format!("concrete  {left} = {right}"), true),
    ];
    let mut trace = Trace::default();
    trace.step("Substitution", &Arc::new(lines), |lines| {
        let rule = "Each variable becomes a letter of its own. The law holds for all languages exactly if these two concrete expressions are equivalent.";
        Frame::new(rule).work("", lines.clone())
    });
    let sides = [
        Named { name: &left, language: &law.concrete[0] },
        Named { name: &right, language: &law.concrete[1] },
    ];
    append_comparison(&mut trace, sides, Relation::Equal, plan)?;
    Ok(trace)
}
