//! The minimal DFA of a description, or the reason why it has none that we can build.

use std::cell::OnceCell;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::counting::Precision;
use super::tape::{At, Machine, Tape};
pub(crate) use super::tape::{Compiled, Failure};
use super::words::{Piece, Slot, minimal};
use super::{Stated, matching, of_length, shape};
use crate::algorithms::Silent;
use crate::algorithms::forms::tidy;
use crate::algorithms::graph::breadth_first::BreadthFirst;
use crate::algorithms::operations::rational::reverse;
use crate::algorithms::questions::enumerate;
use crate::automata::description::{
    Anchor, Assigned, Bounds, Condition, Exists, Factor, LetterAt, LetterTerm, Measure, Number,
    Obstacle, Occurrence, Operator, Sort, Term, Test, Unmatched, Values, Variable,
};
use crate::automata::{Automaton, Dfa, Nfa};
use crate::budget::{Bounded, Budget};

/// A variable with at most this many values may be tried with each of them.
const MOST_VALUES: f64 = 5_000.0;
/// An operand is searched for its longest word with this much work.
const SIZING_WORK: u64 = 200_000;

pub(super) struct Compiler<'a> {
    pub stated: &'a Stated,
    pub tape: Tape<'a>,
    /// The variables on the tape, each as it is read there.
    pub order: Vec<Occurrence>,
    /// The other variables, which are constants here.
    pub values: Values<'a>,
    /// Wherever one of these is exceeded, some condition around the present one decides alone.
    pub bounds: Bounds,
    /// How far from its threshold a bounded counter is expected to go at most.
    pub reach: i64,
    has_guessed: bool,
    /// By operand, the length of its longest word if it is finite.
    longest: Vec<OnceCell<Option<usize>>>,
}

/// The minimal DFA of `stated`.
pub(crate) fn compile(stated: &Stated, budget: &Budget) -> Compiled<Dfa> {
    let description = &stated.description;
    let mut compiler =
        Compiler::new(stated, Values(vec![None; description.variables.len()]), budget);
    let conditions = Vec::from_iter(description.condition.conjuncts());
    let mut ways = Vec::new();
    compiler.add_ways(&compiler.bounds_from(&conditions), &mut ways)?;
    let nfa = shape::words_of(ways, &stated.alphabet, &compiler.tape)?;
    if nfa.len() == 0 {
        return Ok(tidy::universal(&stated.alphabet).flipped());
    }
    Ok(if compiler.has_guessed {
        minimal_from_either_end(&nfa, budget)?
    } else {
        minimal(&nfa, budget)?
    })
}

/// An NFA of guesses often has far fewer subsets when it is read backwards, as in Brzozowski's
/// algorithm. The two directions take turns, with growing shares of the work.
fn minimal_from_either_end(nfa: &Nfa, budget: &Budget) -> Bounded<Dfa> {
    let reversed = |automaton: Automaton, budget: &Budget| {
        minimal(&reverse(&automaton, budget, &mut Silent)?, budget)
    };
    let backwards =
        |budget: &Budget| reversed(reversed(nfa.clone().into(), budget)?.into(), budget);
    for (share, is_backwards) in [(512, false), (128, true), (32, false), (2, true)] {
        let task =
            |budget: &Budget| if is_backwards { backwards(budget) } else { minimal(nfa, budget) };
        if let Some(dfa) = budget.attempt(budget.remaining() / share, task)? {
            return Ok(dfa);
        }
    }
    minimal(nfa, budget)
}

/// The first value of the first variable of `exists` for which values of its others meet its
/// condition. All variables outside it have `values`.
pub(super) fn first_value(
    stated: &Stated,
    exists: &Exists,
    values: &Values,
    budget: &Budget,
) -> Compiled<Option<Assigned<'static>>> {
    let mut compiler = Compiler::new(stated, values.clone(), budget);
    let (first, others) = (exists.variables[0], exists.variables[1..].to_vec());
    compiler.order.push(Occurrence::of(first));
    let mut machine = compiler.exists(&Exists { variables: others, ..exists.clone() })?;
    let mut search = BreadthFirst::new(machine.start());
    while let Some(at) = search.next_node() {
        if machine.accepts(at, &compiler.tape)? {
            return Ok(Some(match (stated.description.variables[first.0].1, search.steps()) {
                (Sort::Number, steps) => Assigned::Number(steps.len()),
                (_, steps) => {
                    Assigned::Word(stated.alphabet.spell(&steps).symbols().to_vec().into())
                }
            }));
        }
        for letter in compiler.tape.letters() {
            search.reach(letter, machine.next(at, letter)?, budget)?;
        }
    }
    Ok(None)
}

impl<'a> Compiler<'a> {
    fn new(stated: &'a Stated, values: Values<'a>, budget: &'a Budget) -> Self {
        let constants = |(test, _): (&Test, _)| -> BigInt {
            match test {
                Test::Numbers { left, right, .. } => {
                    let leaves = left.leaves().into_iter().chain(right.leaves());
                    leaves.filter_map(|leaf| leaf.as_constant()).map(BigInt::abs).sum()
                }
                Test::Occurs { part, .. } => {
                    part.length().leaves().iter().filter_map(|leaf| leaf.as_constant()).sum()
                }
                Test::Letters { left, .. } => left.place.unsigned_abs().into(),
                _ => BigInt::ZERO,
            }
        };
        let sizes = stated.operands.iter().filter_map(|own| own.dfa()).map(Dfa::len);
        let fixed = (0..values.0.len()).map(|own| values.length(Variable(own)));
        let reach: BigInt = 2u8
            * stated.description.condition.tests().map(constants).sum::<BigInt>()
            + sizes.chain(fixed).sum::<usize>()
            + 32usize;
        Self {
            stated,
            tape: Tape::new(stated.alphabet.len(), budget),
            order: Vec::new(),
            values,
            bounds: Bounds::default(),
            reach: reach.to_i64().unwrap_or(i64::MAX),
            has_guessed: false,
            longest: vec![OnceCell::new(); stated.operands.len()],
        }
    }

    pub(super) fn budget(&self) -> &'a Budget {
        self.tape.budget
    }

    pub(super) fn segment_of(&self, variable: Variable) -> usize {
        let segment = self.order.iter().position(|own| own.variable == variable);
        segment.expect("a variable with no value is on the tape")
    }

    /// Does `work` with `added` on the tape from the segment `at` on.
    pub(super) fn inside<T>(
        &mut self,
        at: usize,
        added: &[Occurrence],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.order.splice(at..at, added.iter().copied());
        let result = work(self);
        self.order.drain(at..at + added.len());
        result
    }

    /// The present bounds, with those that hold if all `conditions` do.
    fn bounds_from(&self, conditions: &[&Condition]) -> Bounds {
        let longest = |operand: usize| {
            *self.longest[operand].get_or_init(|| {
                let (dfa, budget) =
                    (self.stated.operands[operand].dfa()?, &self.budget().limited_to(SIZING_WORK));
                crate::algorithms::questions::count::totals(dfa, budget).ok()??;
                Some(
                    enumerate::all_words(dfa, budget)
                        .ok()?
                        .iter()
                        .map(<[_]>::len)
                        .max()
                        .unwrap_or(0),
                )
            })
        };
        let mut bounds = self.bounds.clone();
        bounds.learn_from_all(conditions, &longest);
        bounds
    }

    /// The values of `variable`, if `bounds` leave it only a few.
    fn few_values(&self, variable: Variable, bounds: &Bounds) -> Option<Vec<Assigned<'a>>> {
        let (longest, alphabet) = (bounds.length(variable)?, &self.stated.alphabet);
        let longest = (longest as f64 <= MOST_VALUES).then_some(longest as usize)?;
        if self.stated.description.variables[variable.0].1 == Sort::Number {
            return Some((0..=longest).map(Assigned::Number).collect());
        } else if alphabet.has_classes()
            || of_length::number_of_all(alphabet, longest) > MOST_VALUES
        {
            return None;
        }
        let mut words = Vec::new();
        for length in 0..=longest {
            let keep = &mut |word: &[_]| {
                words.push(Assigned::Word(word.to_vec().into()));
                Ok(())
            };
            of_length::all_words(alphabet, length, self.budget(), keep).ok()?;
        }
        Some(words)
    }

    /// Adds the ways in which a word has the shape. A variable that is written twice there, or in a
    /// power, is tried with each of its values.
    fn add_ways(
        &mut self,
        bounds: &Bounds,
        ways: &mut Vec<(Vec<Piece>, Machine<'a>)>,
    ) -> Compiled<()> {
        let description = &self.stated.description;
        let is_free = |own: &Variable| !self.values.has(*own);
        let repeated = description.shape.repeated().into_iter().find(is_free);
        let raised = description.shape.0.iter().find_map(|factor| match factor {
            Factor::Power(_, times) if !times.is_linear(&|own| self.values.has(own)) => {
                times.variables().into_iter().find(is_free)
            }
            _ => None,
        });
        let Some(variable) = repeated.or(raised) else {
            let mut order = Vec::new();
            for factor in &description.shape.0 {
                let mut own = match factor {
                    Factor::Word(own) => vec![*own],
                    Factor::Power(_, times) => {
                        times.variables().into_iter().map(Occurrence::of).collect()
                    }
                };
                own.sort_by_key(|own| own.variable.0);
                order.extend(own.into_iter().filter(|own| is_free(&own.variable)));
            }
            self.order = order;
            let machines = match self.by_guesses(&description.condition)? {
                Some(machines) => {
                    self.has_guessed = true;
                    machines
                }
                None => vec![self.condition(&description.condition)?.finite()?],
            };
            for machine in machines.into_iter().filter(|own| own.start() != At::FALSE) {
                ways.push((self.pieces(&description.shape)?, machine));
            }
            return Ok(());
        };
        let name = &description.variables[variable.0].0;
        let why = if repeated.is_some() {
            Obstacle::WrittenTwice(name.clone())
        } else {
            Obstacle::NonlinearExponent
        };
        for value in self.few_values(variable, bounds).ok_or(Failure::Open(why))? {
            self.values.0[variable.0] = Some(value);
            self.add_ways(bounds, ways)?;
        }
        self.values.0[variable.0] = None;
        Ok(())
    }

    pub(super) fn condition(&mut self, condition: &Condition) -> Compiled<Machine<'a>> {
        self.budget().spend(32)?;
        match condition {
            Condition::Test(test, text) => self.test_or_cases(test, text),
            Condition::Not(inner) => Ok(self.condition(inner)?.negated()),
            Condition::All(parts) => self.all(&Vec::from_iter(parts)),
            Condition::Exists(exists) => self.exists(exists),
        }
    }

    /// A bound that one part gives may make another finite, as in `n == m and m <= 3`. So if the parts
    /// fail alone, each bound becomes a test of its own, and the parts may then rely on it.
    pub(super) fn all(&mut self, parts: &[&Condition]) -> Compiled<Machine<'a>> {
        let tape = self.tape.clone();
        let alone = Machine::all(parts.iter().map(|part| self.condition(part)), &tape);
        if alone
            .as_ref()
            .map_or_else(|failure| matches!(failure, Failure::Stopped(_)), Machine::is_finite)
        {
            return alone;
        }
        let bounds = self.bounds_from(parts);
        let is_new = |(measure, bound): &&(Measure, u64)| {
            self.bounds.of(measure).is_none_or(|known| *bound < known)
        };
        let within = |(measure, bound): &(Measure, u64)| {
            let excess = Number::binary(
                Operator::Minus,
                Number::Measure(measure.clone()),
                Number::Constant((*bound).into()),
            );
            self.counting(&excess, Precision::SIGN, |excess| !excess.is_positive(), &"".into())
        };
        let limits: Vec<_> = bounds.0.iter().filter(is_new).map(within).collect();
        if limits.is_empty() {
            return alone;
        }
        let outer = std::mem::replace(&mut self.bounds, bounds);
        let joined = Machine::all(
            limits.into_iter().chain(parts.iter().map(|part| self.condition(part))),
            &tape,
        );
        self.bounds = outer;
        joined
    }

    /// A test that has no machine of its own gets one for each value of a variable that has only a few.
    fn test_or_cases(&mut self, test: &Test, text: &Arc<str>) -> Compiled<Machine<'a>> {
        let free =
            Vec::from_iter(test.variables().into_iter().filter(|own| !self.values.has(*own)));
        if free.is_empty() {
            return match matching::passes(self.stated, test, &self.values, self.budget()) {
                Ok(holds) => Ok(Machine::constant(holds)),
                Err(Unmatched::Stopped(stop)) => Err(stop.into()),
                Err(_) => Err(Failure::Open(Obstacle::Computed(text.clone()))),
            };
        }
        let direct = self.test(test, text);
        let is_open = matches!(direct, Err(Failure::Open(_)));
        let Some((variable, values)) = free
            .into_iter()
            .filter(|_| is_open)
            .find_map(|own| Some((own, self.few_values(own, &self.bounds)?)))
        else {
            return direct;
        };
        let tape = self.tape.clone();
        let case = |value: Assigned<'a>| {
            let slots = match &value {
                Assigned::Word(word) => self.encoded(word).into_iter().map(Slot::Is).collect(),
                Assigned::Number(number) => vec![Slot::Any; *number],
            };
            self.values.0[variable.0] = Some(value);
            let holds = self.test_or_cases(test, text);
            self.values.0[variable.0] = None;
            match holds? {
                never if never.start() == At::FALSE => Ok(never),
                holds => Machine::all(
                    [Ok(holds), self.stands_in(slots, Anchor::Whole, &Term::of(variable))],
                    &tape,
                ),
            }
        };
        Machine::any(values.into_iter().map(case), &tape)
    }

    fn letter_is(&self, LetterAt { word, place }: &LetterAt, slot: Slot) -> Compiled<Machine<'a>> {
        self.budget().admit(place.unsigned_abs(), 0)?;
        let mut slots = vec![Slot::Any; place.unsigned_abs() - 1];
        slots.insert(if *place < 0 { 0 } else { slots.len() }, slot);
        self.stands_in(slots, if *place < 0 { Anchor::End } else { Anchor::Start }, word)
    }

    fn test(&self, test: &Test, text: &Arc<str>) -> Compiled<Machine<'a>> {
        let open = |why: fn(Arc<str>) -> Obstacle| Err(Failure::Open(why(text.clone())));
        let is_fixed = |term: &Term| term.variables().iter().all(|own| self.values.has(*own));
        let slots = |term: &Term| {
            Compiled::Ok(Vec::from_iter(
                self.encoded(&self.values.word(term, self.budget())?).into_iter().map(Slot::Is),
            ))
        };
        match test {
            &Test::Numbers { ref left, ref right, holds_if } => {
                let difference = Number::binary(Operator::Minus, left.clone(), right.clone());
                self.counting(
                    &difference,
                    Precision::SIGN,
                    move |own| holds_if.contains(&own.cmp(&BigInt::ZERO)),
                    text,
                )
            }
            Test::Occurs { word, part, anchor } if is_fixed(part) => {
                self.stands_in(slots(part)?, *anchor, word)
            }
            Test::Occurs { word, part, anchor: Anchor::Whole } if is_fixed(word) => {
                self.stands_in(slots(word)?, Anchor::Whole, part)
            }
            Test::Occurs { .. } => open(Obstacle::ComparesWords),
            Test::Letters { left, right, holds_if_equal } => {
                let slot = if *holds_if_equal { Slot::Is } else { Slot::IsNot };
                match right {
                    LetterTerm::Given(letter) => {
                        self.letter_is(left, slot(self.encoded(std::slice::from_ref(letter))[0]))
                    }
                    LetterTerm::At(_) if self.stated.alphabet.has_classes() => {
                        open(Obstacle::ManyLetters)
                    }
                    LetterTerm::At(right) => {
                        let case = |letter| {
                            Machine::all(
                                [
                                    self.letter_is(left, Slot::Is(letter)),
                                    self.letter_is(right, slot(letter)),
                                ],
                                &self.tape,
                            )
                        };
                        Machine::any(self.tape.letters().map(case), &self.tape)
                    }
                }
            }
            Test::In { word, operand, title } => match self.stated.operands[*operand].dfa() {
                Some(dfa) => self.membership(word, self.over_own_letters(dfa)?),
                None => Err(Failure::Open(Obstacle::OpenOperand(Some(title.clone())))),
            },
            Test::Computed(..) => open(Obstacle::Computed),
        }
    }

    /// A letter that `dfa` lacks leads to a new state, from which nothing is accepted.
    pub(super) fn over_own_letters(&self, dfa: &Dfa) -> Compiled<Dfa> {
        let alphabet = &self.stated.alphabet;
        if dfa.alphabet() == alphabet {
            return Ok(dfa.clone());
        }
        self.budget().admit(dfa.len(), dfa.len().saturating_mul(alphabet.len()))?;
        self.budget().spend(dfa.len() * alphabet.len())?;
        let own: Vec<_> = alphabet
            .symbols()
            .iter()
            .map(|symbol| dfa.alphabet().letter(&symbol.representative()))
            .collect();
        let row = |state| {
            own.iter().map(move |letter| {
                letter.map_or(crate::automata::StateId::NONE, |letter| dfa.next(state, letter))
            })
        };
        let finals = dfa.states().map(|state| dfa.is_accepting(state)).collect();
        Ok(tidy::complete(
            &Dfa::from_table(
                alphabet.clone(),
                dfa.states().flat_map(row).collect(),
                finals,
                dfa.start(),
            ),
            self.budget(),
        )?)
    }
}
