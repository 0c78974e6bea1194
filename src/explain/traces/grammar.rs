//! Grammars: to an automaton, from an automaton, and a word's derivation.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, shape};
use crate::algorithms::Recorder;
use crate::algorithms::forms::grammar::{self as convert, RuleSource, StateGrammar};
use crate::algorithms::questions::derivation::{self, Expansion, Rewriting, SententialForm};
use crate::automata::{
    Automaton, Grammar, Jagged, Linearity, Move, Production, StateId, Symbol, Word,
};
use crate::budget::{Budget, Limit};
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, prose};
use crate::language::{Form, Language, grammar};
use crate::text::counted;
use crate::text::printable::clip;

/// The cells of a rule or a form in a sentence.
const FORM_CELLS: usize = 60;

/// A grammar's rules, to be shown with some lit.
struct RuleSheet {
    grammar: Arc<Grammar>,
    by_head: Jagged<usize>,
    bodies: Vec<String>,
}

impl RuleSheet {
    fn new(grammar: Arc<Grammar>) -> Self {
        let notation = grammar.notation();
        let bodies = (0..grammar.rules.len()).map(|rule| notation.body(rule)).collect();
        Self { by_head: grammar.rules_by_head(), bodies, grammar }
    }

    fn head(&self, rule: usize) -> &str {
        &self.grammar.variables[self.grammar.rules[rule].head]
    }

    fn rule(&self, rule: usize) -> String {
        clip(&format!("{} → {}", self.head(rule), self.bodies[rule]), FORM_CELLS)
    }

    /// A line for each variable, with those of its rules that are among the first `shown`. The
    /// rules in `lit` stand in brackets.
    fn grid(&self, shown: usize, lit: Vec<usize>) -> Grid<'_> {
        let focus = lit.first().map(|&rule| self.grammar.rules[rule].head.index());
        let line = move |row: usize, _| {
            let own = self.by_head.row(row);
            let body = |&rule: &usize| match lit.contains(&rule) {
                true => format!("[{}]", self.bodies[rule]),
                false => self.bodies[rule].clone(),
            };
            let bodies: Vec<String> = own.iter().filter(|&&rule| rule < shown).map(body).collect();
            match (own.is_empty(), bodies.is_empty()) {
                (true, _) => Cell::plain("→ ∅"),
                (_, true) => Cell::new("→ ·", Ink::Faint),
                _ => Cell::plain(format!("→ {}", bodies.join(" | "))),
            }
        };
        // With a header, a worked solution keeps the rows and their names.
        Grid::titled(self.by_head.len(), ["rules"], line)
            .with_labels(move |row| Cell::lit(&*self.grammar.variables[row], Some(row) == focus))
            .focused(focus.map(|row| (row, 0)))
    }

    fn whole(&self, lit: Vec<usize>) -> Grid<'_> {
        self.grid(usize::MAX, lit)
    }
}

/// A recorded construction of a grammar's automaton.
struct AutomatonRun {
    title: String,
    sheet: RuleSheet,
    automaton: Automaton,
    /// The moves of each rule.
    paths: Vec<Vec<Move>>,
    /// The number of rules with which each state and move is there.
    state_from: Vec<usize>,
    move_from: FxHashMap<Move, usize>,
}

impl AutomatonRun {
    fn scene(&self, done: usize) -> Scene<'_> {
        Scene::new(&self.automaton)
            .only_states(move |state| self.state_from[state] <= done)
            .only_moves(move |m| self.move_from[&m] <= done)
    }

    fn opening(&self) -> Frame<'_> {
        let grammar = &self.sheet.grammar;
        let start = &grammar.variables[Grammar::START];
        let extra = || self.automaton.name(StateId::new(grammar.variables.len()));
        let caption = match grammar.linearity {
            Linearity::Right => format!(
                "The grammar is right-linear: it writes a word from left to right. Make each \
                 variable a state, which will accept the words that the variable derives. {start} \
                 is the start, and a variable with a rule for ε is final.{}",
                match convert::has_extra_state(grammar) {
                    true =>
                        format!(" Rules with no variable end in a new final state, {}.", extra()),
                    false => String::new(),
                }
            ),
            Linearity::Left => format!(
                "The grammar is left-linear: it writes a word from right to left. Make each \
                 variable a state, which will be reached by the words that the variable derives. \
                 So {start} is the final state, and a new state, {}, is the start.",
                extra()
            ),
        };
        Frame::new(caption).input(&self.title, self.sheet.whole(Vec::new())).work("", self.scene(0))
    }

    fn rule(&self, at: usize) -> Frame<'_> {
        let Production { head, letters, next } = &self.sheet.grammar.rules[at];
        let path = &self.paths[at];
        let name = |state| prose::name(self.automaton.names(), state);
        let rule = self.sheet.rule(at);
        let word = prose::word(&letters.iter().cloned().collect());
        let head_name = name(*head);
        let meaning = match (next.map(name), letters.is_empty(), self.sheet.grammar.linearity) {
            (None, ..) => format!("{head_name} derives {word}"),
            (Some(next), true, _) => format!("{head_name} derives whatever {next} does"),
            (Some(next), _, Linearity::Right) => {
                format!("{head_name} derives {word} and then whatever {next} does")
            }
            (Some(next), _, Linearity::Left) => {
                format!("{head_name} derives whatever {next} does and then {word}")
            }
        };
        let change = match (path.first().zip(path.last()), &letters[..]) {
            (None, []) => format!("{head_name} is final"),
            (None, _) => "no move is added, since the alphabet has none of these letters".into(),
            (Some((first, last)), _) => {
                let [from, to] = [first.from, last.to].map(name);
                match &letters[..] {
                    [] => format!("add an ε-move from state {from} to state {to}"),
                    [Symbol::Class(_)] => {
                        format!("let each of those letters lead from state {from} to state {to}")
                    }
                    [only] => {
                        format!("add a move from state {from} to state {to} on {}", only.shown())
                    }
                    _ => format!(
                        "add a path from state {from} to state {to} that spells {word}, through {}",
                        counted(letters.len() - 1, "new state")
                    ),
                }
            }
        };
        let scene = self
            .scene(at + 1)
            .states([path.first().map_or(*head, |first| first.from)], Ink::Current)
            .moves(path.iter().copied(), Ink::Current);
        Frame::new(format!("{rule} says that {meaning}. So {change}."))
            .input(&self.title, self.sheet.whole(vec![at]))
            .work("", scene)
    }
}

pub(super) fn to_automaton(title: String, grammar: &Arc<Grammar>, budget: &Budget) -> Traced {
    let (built, paths) = Recorder::record(|steps| convert::to_automaton(grammar, budget, steps))?;
    let automaton = readable(built.clone())?;
    let outer_states = grammar.variables.len() + usize::from(convert::has_extra_state(grammar));
    let mut state_from = vec![0; automaton.len()];
    let mut move_from = FxHashMap::default();
    for (at, path) in paths.iter().enumerate().rev() {
        for &new in path {
            move_from.insert(new, at + 1);
            if new.to.index() >= outer_states {
                state_from[new.to] = at + 1;
            }
        }
    }
    let sheet = RuleSheet::new(grammar.clone());
    let run = Arc::new(AutomatonRun { title, sheet, automaton, paths, state_from, move_from });
    let mut trace = Trace::default();
    trace.step("The states", &run, AutomatonRun::opening);
    trace.section("The rules", run.paths.len(), &run, AutomatonRun::rule);
    let result = Language::from_automaton(built);
    let caption = format!(
        "Every rule is in place. Each derivation of a word matches a run that accepts it, so the \
         result, {}, has the grammar's language.",
        shape(&result)
    );
    Ok(trace.ending_with_names(result, run.automaton.names(), caption))
}

/// A recorded construction of an automaton's grammar.
struct GrammarRun {
    title: String,
    automaton: Automaton,
    sheet: RuleSheet,
    variable_of: Vec<StateId>,
    sources: Vec<RuleSource>,
}

impl GrammarRun {
    fn variable(&self, state: StateId) -> &str {
        &self.sheet.grammar.variables[self.variable_of[state]]
    }

    fn scene(&self) -> Scene<'_> {
        Scene::new(&self.automaton).noting("variable", |state| self.variable(state).into())
    }

    fn opening(&self, origin: &str) -> Frame<'_> {
        let grammar = &self.sheet.grammar;
        let start = &grammar.variables[Grammar::START];
        let (meaning, end) = match grammar.linearity {
            Linearity::Right => ("from its state to a final one", "start"),
            Linearity::Left => ("from the start to its state", "final"),
        };
        let beginning = match self.variable_of.contains(&Grammar::START) {
            true => format!("So the start variable is {start}, that of the {end} state."),
            false => {
                format!("There is no single {end} state, so a new variable, {start}, is the start.")
            }
        };
        let caption = format!(
            "{origin}Give each state a variable, which will derive the words that lead {meaning}. \
             {beginning}"
        );
        Frame::new(caption)
            .input(&self.title, self.scene())
            .work("", self.sheet.grid(0, Vec::new()))
    }

    fn rule(&self, at: usize) -> Frame<'_> {
        let name = |state| prose::name(self.automaton.names(), state);
        let is_right = self.sheet.grammar.linearity == Linearity::Right;
        let (reason, scene) = match self.sources[at] {
            RuleSource::Beginning(state) => {
                let reason = match is_right {
                    true => "is a start state, so a word may be read from there",
                    false => "is final, so every word that leads there is in the language",
                };
                (format!("{} {reason}", name(state)), self.scene().states([state], Ink::Current))
            }
            RuleSource::Ending(state) => {
                let reason = match is_right {
                    true => "is final, so a word may end there",
                    false => "is a start state, so the empty word leads there",
                };
                (format!("{} {reason}", name(state)), self.scene().states([state], Ink::Current))
            }
            RuleSource::Move(step) => {
                let on = self.automaton.alphabet().shown(step.label);
                let [from, to] = [step.from, step.to].map(|state| self.variable(state));
                let meaning = match (is_right, step.label) {
                    (true, None) => format!("{from} derives whatever {to} does"),
                    (false, None) => format!("{to} derives whatever {from} does"),
                    (true, _) => format!("{from} derives {on} and then whatever {to} does"),
                    (false, _) => format!("{to} derives whatever {from} does and then {on}"),
                };
                let going = super::going(&self.automaton, step);
                (format!("{going}. So {meaning}"), self.scene().following(step))
            }
        };
        Frame::new(format!("{reason}: add the rule {}.", self.sheet.rule(at)))
            .input(&self.title, scene)
            .work("", self.sheet.grid(at + 1, vec![at]))
    }
}

pub(crate) fn grammar(operand: Named, linearity: Linearity, budget: &Budget) -> Traced {
    let title = operand.title();
    let mut trace = Trace::default();
    if operand.language.grammar().is_some_and(|own| own.linearity == linearity) {
        let caption = format!("{title} is a {linearity}-linear grammar already.");
        return Ok(trace.ending_in(operand.language.clone(), caption));
    }
    let given = grammar::operand(operand.language, budget)?;
    let (StateGrammar { grammar, variable_of }, sources) =
        Recorder::record(|steps| convert::from_automaton(&given, linearity, budget, steps))?;
    let origin = match operand.language.form() {
        Form::Automaton(_) if operand.language.grammar().is_some() => {
            format!("Take the automaton of the grammar {title}. ")
        }
        Form::Automaton(own) if own.len() == given.len() => String::new(),
        Form::Automaton(_) => {
            "Leave out each state that is on no path from the start to a final state. ".into()
        }
        _ => format!("Take a small {} for {title}, with no dead state. ", given.kind()),
    };
    let grammar = Arc::new(grammar);
    let sheet = RuleSheet::new(grammar.clone());
    let automaton = readable(given)?;
    let run = Arc::new(GrammarRun { title, automaton, sheet, variable_of, sources });
    trace.step("The variables", &run, move |run| run.opening(&origin));
    trace.section("The rules", run.sources.len(), &run, GrammarRun::rule);
    let caption = format!(
        "Each run that accepts a word matches a derivation of it. So this {linearity}-linear \
         grammar, with {}, has the same language.",
        counted(grammar.rules.len(), "rule")
    );
    Ok(trace.ending_in(Language::from_grammar(grammar, budget)?, caption))
}

/// A recorded search for a derivation.
struct DerivationRun {
    title: String,
    sheet: RuleSheet,
    word: Word,
    expansions: Vec<Expansion>,
    /// Empty if there is no derivation.
    steps: Vec<Rewriting>,
}

impl DerivationRun {
    fn form(&self, form: SententialForm) -> String {
        let grammar = &self.sheet.grammar;
        let (had, _) = form.split(&self.word, grammar.linearity);
        // What is far from the variable is cut.
        let spare = had.len().saturating_sub(FORM_CELLS / 2);
        let written = |letters| grammar.notation().form(letters, form.variable);
        match (spare, grammar.linearity) {
            (0, _) => written(had),
            (_, Linearity::Right) => format!("…{}", written(&had[spare..])),
            (_, Linearity::Left) => format!("{}…", written(&had[..had.len() - spare])),
        }
    }

    /// `A must still derive "ab"`, for a form with a variable.
    fn task(&self, form: SententialForm) -> String {
        let grammar = &self.sheet.grammar;
        let (_, lacking) = form.split(&self.word, grammar.linearity);
        let variable = form.variable.map_or("", |variable| &grammar.variables[variable]);
        format!("{variable} must derive {}", prose::word(&lacking.iter().cloned().collect()))
    }

    /// The derivation up to its first `done` steps.
    fn derived(&self, caption: String, done: usize) -> Frame<'_> {
        let cell = move |row: usize, column| match (row.checked_sub(1), column) {
            (None, 0) => Cell::plain(format!("  {}", self.form(SententialForm::START))),
            (None, _) => Cell::blank(),
            (Some(at), 0) => Cell::plain(format!("⇒ {}", self.form(self.steps[at].1))),
            (Some(at), _) => Cell::plain(self.sheet.rule(self.steps[at].0)),
        };
        let lit = self.steps[..done].last().map(|step| step.0).into_iter().collect();
        Frame::new(caption)
            .input(&self.title, self.sheet.whole(lit))
            .work("", Grid::titled(done + 1, ["form", "by"], cell).pointing_at(Some(done)))
    }

    fn rewriting(&self, at: usize) -> Frame<'_> {
        let (rule, form) = self.steps[at];
        let before = at.checked_sub(1).map_or(SententialForm::START, |at| self.steps[at].1);
        let rest = prose::either(form.variable.is_none(), " No variable is left.", "");
        let caption = format!(
            "{}. Replace it by the rule {}, which gives {}.{rest}",
            self.task(before),
            self.sheet.rule(rule),
            self.form(form)
        );
        self.derived(caption, at + 1)
    }

    /// The first `done` forms that were tried.
    fn tried(&self, caption: String, done: usize) -> Frame<'_> {
        let cell = move |row: usize, column| {
            let Expansion { form, fitting } = &self.expansions[row];
            Cell::plain(match (column, &fitting[..]) {
                (0, _) => self.form(*form),
                (_, []) => "nothing".into(),
                _ => prose::some(fitting.iter().map(|next| self.form(next.1)), ", "),
            })
        };
        let lit = self.expansions[done - 1].fitting.iter().map(|next| next.0).collect();
        Frame::new(caption)
            .input(&self.title, self.sheet.whole(lit))
            .work("", Grid::titled(done, ["form", "can become"], cell).pointing_at(Some(done - 1)))
    }

    fn attempt(&self, at: usize, opening: &str) -> Frame<'_> {
        let Expansion { form, fitting } = &self.expansions[at];
        let rules = prose::and(fitting.iter().map(|next| self.sheet.rule(next.0)));
        let outcome = match fitting.len() {
            0 => "None of its rules fits that, so this is a dead end.".into(),
            1 => format!("Only {rules} fits that."),
            _ => format!("The rules {rules} fit that."),
        };
        let lead = if at == 0 { opening.into() } else { format!("In {}, ", self.form(*form)) };
        self.tried(format!("{lead}{}. {outcome}", self.task(*form)), at + 1)
    }
}

pub(crate) fn derivation(operand: Named, word: Word, budget: &Budget) -> Traced {
    let grammar = grammar::deriving_grammar(operand.language, budget)?;
    budget.check(Limit::TraceStates, grammar.variables.len())?;
    let (steps, expansions) =
        Recorder::record(|steps| derivation::derive(&grammar, &word, budget, steps))?;
    let origin = match operand.language.grammar() {
        Some(_) => String::new(),
        None => format!("Take the right-linear grammar of {}. ", operand.title()),
    };
    let opening = format!(
        "{origin}A derivation starts from {} and replaces the variable by one rule at a time. A \
         letter that has been written never changes, so the letters must agree with the {} of {}. ",
        grammar.variables[Grammar::START],
        prose::either(grammar.linearity == Linearity::Right, "beginning", "end"),
        prose::word(&word)
    );
    let run = Arc::new(DerivationRun {
        title: operand.language.grammar().map_or("its grammar".into(), |_| operand.title()),
        sheet: RuleSheet::new(grammar),
        word,
        expansions,
        steps: steps.unwrap_or_default(),
    });
    let mut trace = Trace::default();
    if run.steps.is_empty() {
        trace.section("The forms that agree", run.expansions.len(), &run, move |run, at| {
            run.attempt(at, &opening)
        });
        trace.step("Answer", &run, |run| {
            let caption = format!(
                "Every form that agrees with {} has been tried, and none is the word itself. So \
                 it has no derivation.",
                prose::word(&run.word)
            );
            run.tried(caption, run.expansions.len())
        });
    } else {
        trace.step("Start", &run, move |run| run.derived(opening.trim_end().into(), 0));
        trace.section("The derivation", run.steps.len(), &run, DerivationRun::rewriting);
        trace.step("Answer", &run, |run| {
            let caption = format!(
                "So the grammar derives {} in {}, and no derivation is shorter.",
                prose::word(&run.word),
                counted(run.steps.len(), "step")
            );
            run.derived(caption, run.steps.len())
        });
    }
    Ok(trace)
}
