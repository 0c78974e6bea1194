//! An automaton by rules. Its states are values, and only the reachable ones are built.

use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::ordering::Datum;
use super::scope::Scope;
use super::{EvalError, EvalFault, Value, Warning};
use crate::algorithms::explore::{Expanded, explore_nfa};
use crate::automata::{Alphabet, Automaton, Label, Move, StateId, StateNames, Symbol, Word};
use crate::budget::{Limit, Stop};
use crate::explain::Trace;
use crate::explain::traces::{self, Construction};
use crate::language::open::MOST_SPELLED_OUT;
use crate::language::{Language, measure};
use crate::syntax::{Expr, ExprKind, Located, Pattern, Rule, RuleLetter, Rules};
use crate::text::printable::clip;

/// What looking a state up costs, in steps of work.
const STATE_WORK: usize = 8;
/// Up to this many states, two values that look alike get different names.
const MOST_TOLD_APART: usize = 100_000;

#[derive(Debug, thiserror::Error)]
pub(crate) enum RuleFault {
    #[error(
        "an automaton by rules needs letters; first write, say, alphabet 0 1, or write automaton \
         over M"
    )]
    NoLetters,
    #[error("a rule reads one letter or ε, and {0} is not one letter")]
    NotOneLetter(String),
    #[error(
        "a state is a number, a word, a state of another automaton, or a tuple or a list of \
         those, but this is {0}"
    )]
    NotAState(&'static str),
    #[error("this rule keeps making new states, such as {state}; {stop}")]
    Endless { state: String, stop: Stop },
}

/// With more states than this, it is their number that used up the work.
const MANY_STATES: usize = 1_000;

/// A rule, inside the letter that it reads and the store of what depends on that letter alone.
struct Prepared<'r> {
    at: usize,
    rule: &'r Rule,
    scope: Scope,
}

/// How far each rule has ever got.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum RuleUse {
    #[default]
    Unmatched,
    /// Its pattern has matched, but its clauses have never let it through.
    Matched,
    Applied,
}

struct Builder<'a, 'r> {
    evaluator: Evaluator<'a>,
    states: IndexSet<Datum, FxBuildHasher>,
    /// The size of all those values.
    stored: usize,
    uses: Vec<RuleUse>,
    /// What a trace will say, if there is one.
    steps: Option<&'r mut Construction>,
}

impl Rule {
    /// The names that are bound before its clauses, with the level of the first of each run.
    fn variables(&self, letter_level: usize) -> [(Vec<&Arc<str>>, usize); 2] {
        let letter = match &self.letter {
            Some(Located { value: RuleLetter::Each(name), .. }) => vec![name],
            _ => Vec::new(),
        };
        let after_store = letter_level + letter.len() + 1;
        [
            (letter, letter_level),
            (self.source.iter().flat_map(Pattern::names).collect(), after_store),
        ]
    }

    /// `by the rule …, with q = 1 and a = "0"`, where `inner` has its variables.
    fn reason(&self, inner: &Evaluator, letter_level: usize) -> String {
        let [letter, (mut names, first)] = self.variables(letter_level);
        names.extend(
            self.clauses.iter().flat_map(|clause| &clause.pattern).flat_map(Pattern::names),
        );
        let bound = names.into_iter().zip(first..).chain(letter.0.into_iter().zip(letter.1..));
        let values: Vec<String> = bound
            .map(|(name, level)| {
                format!("{name} = {}", clip(&inner.scope.value(level).brief(), 30))
            })
            .collect();
        let with = if values.is_empty() {
            String::new()
        } else {
            format!(", with {}", crate::explain::prose::and(values))
        };
        format!("by the rule ‘{}’{with}", clip(self.span.text(), 120))
    }
}

impl Builder<'_, '_> {
    fn number(&mut self, state: Value, target: &Expr) -> Evaluated<StateId> {
        let budget = self.evaluator.budget;
        if state.rank().is_none() {
            return Err(
                EvalFault::from(RuleFault::NotAState(state.foreign_part().kind())).at(&target.span)
            );
        }
        let size = state.size();
        budget.spend(STATE_WORK + size)?;
        let (at, is_new) = self.states.insert_full(Datum(state));
        if is_new {
            self.stored += 4 * size;
            let admitted = budget
                .check(Limit::RuleStates, at + 1)
                .and(budget.check(Limit::Storage, self.stored));
            admitted.map_err(|stop| self.endless(stop).or_at(&target.span))?;
        }
        Ok(StateId::new(at))
    }

    fn endless(&self, stop: Stop) -> EvalError {
        let state =
            self.states.last().map_or(String::new(), |own| clip(&own.0.name_as_state(), 30));
        EvalFault::from(RuleFault::Endless { state, stop }).into()
    }

    /// Applies a rule to the state `from`. `found` gets its target, if it has one, and its reason, if
    /// there is a trace.
    fn apply(
        &mut self,
        &Prepared { at, rule, ref scope }: &Prepared,
        from: Option<&Value>,
        mut found: impl FnMut(Option<StateId>, Option<String>),
    ) -> Evaluated<()> {
        let scope = match rule.source.as_ref().zip(from) {
            Some((pattern, state)) => self.evaluator.matching(pattern, state, scope.clone())?,
            None => Some(scope.clone()),
        };
        self.evaluator.budget.spend(2)?;
        let Some(scope) = scope else { return Ok(()) };
        self.uses[at] = self.uses[at].max(RuleUse::Matched);
        let (matched, letter_level) = (self.evaluator.inside(scope), self.evaluator.scope.len());
        let applied = matched.for_each_choice(&rule.clauses, &mut |inner| {
            self.uses[at] = RuleUse::Applied;
            let target =
                rule.target.as_ref().map(|target| match inner.value(target, ResultUse::Words) {
                    Ok(state) => self.number(state, target),
                    // A tuple that holds the state before it only ever gets deeper.
                    Err(error) => match error.fault.stop() {
                        Some(stop @ Stop::Exceeded { limit: Limit::Nesting, .. }) => {
                            Err(self.endless(stop).or_at(&target.span))
                        }
                        _ => Err(error),
                    },
                });
            found(
                target.transpose()?,
                self.steps.is_some().then(|| rule.reason(inner, letter_level)),
            );
            Ok(())
        });
        applied.map_err(|error| {
            // Rules that compute much run out of work before they run out of states.
            let error = match (error.fault.stop(), &rule.target) {
                (Some(stop @ Stop::Exceeded { limit: Limit::Work, .. }), Some(target))
                    if self.states.len() > MANY_STATES =>
                {
                    self.endless(stop).or_at(&target.span)
                }
                _ => error,
            };
            let variables = rule.variables(letter_level).into_iter();
            variables.fold(error.or_at(&rule.span), |error, (names, first)| {
                error.with_variables(names, &matched.scope, first)
            })
        })
    }
}

impl Evaluator<'_> {
    /// The languages that the rules read, as far as they are named.
    fn languages_in(&self, expr: &Expr) -> Vec<Alphabet> {
        let named = expr.descendants().filter_map(|own| match &own.kind {
            ExprKind::Name(name) if own.scoping.reach <= self.scope.len() => {
                self.look_up(name).ok()
            }
            _ => None,
        });
        named.filter_map(|answer| answer.value.alphabet().cloned()).collect()
    }

    /// Those after `over`, else the declared ones, else those of the languages that it reads and the
    /// ones that its rules name.
    fn letters_of_rules(&self, expr: &Expr, Rules { over, rules }: &Rules) -> Evaluated<Alphabet> {
        let written = || {
            rules.iter().flat_map(|rule| &rule.letter).flat_map(|letter| match &letter.value {
                RuleLetter::Digit(digit) => Some(digit.clone()),
                RuleLetter::Quoted(text) if text.chars().count() == 1 => Some(Symbol::new(text)),
                _ => None,
            })
        };
        let alphabet = match (over, self.declared) {
            (Some(over), _) => self.any_language(over, ResultUse::Words)?.alphabet().clone(),
            (None, Some(declared)) => return Ok(declared.clone()),
            (None, None) => {
                let all = self.languages_in(expr).into_iter().reduce(|all, next| all.union(&next));
                let own = written().collect::<Alphabet>();
                let all = all
                    .map_or(own.clone(), |all| if own.is_empty() { all } else { all.union(&own) });
                Some(all).filter(|all| !all.is_empty()).ok_or(RuleFault::NoLetters)?
            }
        };
        if !alphabet.has_classes() {
            return Ok(alphabet);
        } else if !alphabet.has_bits() && alphabet.size() <= MOST_SPELLED_OUT {
            return Ok(alphabet.spelled_out());
        }
        self.record.warn(Warning::ClassAsLetter);
        let quoted = expr.descendants().flat_map(|own| match &own.kind {
            ExprKind::Text(quoted) => quoted.text.chars().map(Symbol::Char).collect(),
            _ => Vec::new(),
        });
        let refined =
            self.languages_in(expr).iter().fold(alphabet.clone(), |all, next| all.union(next));
        Ok(refined.without(&refined.without(&alphabet)).isolating(quoted.chain(written())))
    }

    /// The labels that `letter` stands for.
    fn labels(&self, letter: &Located<RuleLetter>, alphabet: &Alphabet) -> Evaluated<Vec<Label>> {
        let word: Word = match &letter.value {
            RuleLetter::Each(_) => return Ok(alphabet.letters().map(Some).collect()),
            RuleLetter::Empty => Word::default(),
            RuleLetter::Digit(digit) => [digit.clone()].into_iter().collect(),
            RuleLetter::Quoted(text) => alphabet.read(text),
        };
        match measure::letters_of(&word, alphabet) {
            _ if word.len() > 1 => Err(EvalFault::from(RuleFault::NotOneLetter(word.quoted()))),
            Ok(letters) => Ok(vec![letters.first().copied()]),
            Err(foreign) => Err(foreign.into()),
        }
        .map_err(|fault| fault.at(&letter.span))
    }

    /// What is likely a mistake in `rule`, whatever states there are.
    fn doubts_about(rule: &Rule, all: &[Rule], alphabet: &Alphabet) -> Vec<Warning> {
        let text = || clip(rule.span.text(), 50);
        let mut doubts: Vec<Warning> = rule
            .hiding
            .iter()
            .map(|name| Warning::PatternHides { name: name.clone(), rule: text() })
            .collect();
        let is_quoted = |name: &&Arc<str>| {
            let mut parts = all.iter().flat_map(|own| &own.target).flat_map(Expr::descendants);
            alphabet.letter(&Symbol::new(name)).is_none()
                && parts
                    .any(|own| matches!(&own.kind, ExprKind::Text(quoted) if quoted.text == **name))
        };
        let names = rule.source.iter().flat_map(Pattern::names).filter(is_quoted);
        doubts.extend(names.map(|name| Warning::NameOrState { name: name.clone(), rule: text() }));
        if let Some(Located { value: RuleLetter::Each(name), .. }) = &rule.letter
            && alphabet.letter(&Symbol::new(name)).is_some()
            && !rule.uses_letter
        {
            doubts.push(Warning::NameOrLetter { name: name.clone(), rule: text() });
        }
        doubts
    }

    /// `expr` is `block`. With `steps`, it notes why each state and move is there.
    fn build(
        &self,
        expr: &Expr,
        block: &Rules,
        steps: Option<&mut Construction>,
    ) -> Evaluated<Automaton> {
        let alphabet = &self.letters_of_rules(expr, block)?;
        let evaluator = Evaluator { explains: false, ..self.in_loop(expr) };
        let (mut starts, mut finals, mut moves) = (Vec::new(), Vec::new(), Vec::new());
        for (at, rule) in block.rules.iter().enumerate() {
            let prepared =
                |scope: Scope| Prepared { at, rule, scope: scope.with_store(rule.slots) };
            let Some(letter) = &rule.letter else {
                (if rule.target.is_some() { &mut starts } else { &mut finals })
                    .push(prepared(evaluator.scope.clone()));
                continue;
            };
            for label in self.labels(letter, alphabet)? {
                self.budget.spend(STATE_WORK + rule.slots)?;
                let value = label
                    .filter(|_| matches!(letter.value, RuleLetter::Each(_)))
                    .map(|own| Value::Word(alphabet.spell(&[own])));
                moves.push((label, prepared(evaluator.scope.clone().with_all(value))));
            }
        }
        // States are numbered in the order of the letters that reach them.
        moves.sort_by_key(|(label, _)| *label);
        let uses = vec![RuleUse::default(); block.rules.len()];
        let mut builder =
            Builder { evaluator, states: IndexSet::default(), stored: 0, uses, steps };
        let mut found = Vec::new();
        for rule in &starts {
            builder.apply(rule, None, |state, reason| {
                found.extend(state.map(|own| (None, own, reason)))
            })?;
        }
        let first: Vec<StateId> = found.iter().map(|own| own.1).collect();
        if let Some(steps) = &mut builder.steps {
            steps.starts.extend(
                found.iter().map(|(_, state, reason)| (*state, reason.clone().unwrap_or_default())),
            );
        }
        let nfa = explore_nfa(alphabet, first, self.budget, |from, row| {
            let state = builder.states[from.index()].0.clone();
            found.clear();
            for (label, rule) in &moves {
                builder.apply(rule, Some(&state), |to, reason| {
                    found.extend(to.map(|to| (*label, to, reason)))
                })?;
                self.budget.admit(0, found.len())?;
            }
            let mut finality = None;
            for rule in &finals {
                builder
                    .apply(rule, Some(&state), |_, reason| _ = finality.get_or_insert(reason))?;
            }
            row.extend(found.iter().map(|&(label, to, _)| (label, to)));
            let is_final = finality.is_some();
            if let Some(steps) = &mut builder.steps {
                steps.finals.push(finality.flatten());
                steps.moves.extend(found.drain(..).map(|(label, to, reason)| {
                    (Move { from, label, to }, reason.unwrap_or_default())
                }));
                self.budget.check(Limit::TraceSteps, 10 * steps.moves.len())?;
            }
            Evaluated::Ok(Expanded {
                is_final,
                found: builder.states.len(),
                stored: builder.stored,
            })
        })?;
        if !builder.states.is_empty() || !self.is_in_loop {
            let least = if self.is_in_loop { RuleUse::Matched } else { RuleUse::Applied };
            let used = builder.uses.iter().map(|own| *own >= least);
            self.record
                .note_rules(block, used, |rule| Self::doubts_about(rule, &block.rules, alphabet));
        }
        let states: Vec<Value> = builder.states.into_iter().map(|own| own.0).collect();
        Ok(Automaton::simplest(nfa).with_names(names(states)))
    }

    pub(super) fn by_rules(&self, expr: &Expr, block: &Rules) -> Evaluated<Language> {
        Ok(Language::from_automaton(self.build(expr, block, None)?))
    }

    pub(super) fn trace_rules(&self, expr: &Expr, block: &Rules) -> Evaluated<Trace> {
        let (budget, mut steps) = (&self.budget.for_trace(), Construction::default());
        let automaton = self.on(budget).build(expr, block, Some(&mut steps))?;
        let opening = "Build the automaton from its rules. Begin with the start states. Then take \
                       each state in turn, and add a move for every rule that matches it.";
        Ok(traces::construction(automaton, steps, opening)?)
    }
}

/// Each state is named by its value. An automaton with no start state has one state all the same.
fn names(states: Vec<Value>) -> StateNames {
    let count = states.len();
    let own = StateNames::from_fn(move |state| {
        states.get(state.index()).map_or("∅".into(), Value::name_as_state)
    });
    if count > MOST_TOLD_APART {
        return own;
    }
    let distinct = OnceLock::new();
    StateNames::from_fn(move |state| {
        distinct.get_or_init(|| own.distinct(count.max(1)))[state].clone()
    })
}
