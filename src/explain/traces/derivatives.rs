//! Derivatives: by a word, rule by rule; as the states of a DFA; and Antimirov's partial ones.

use std::sync::Arc;

use super::{Traced, shape};
use crate::algorithms::Recorder;
use crate::algorithms::explore::Filled;
use crate::algorithms::expression::antimirov::{self, LinearFormStep};
use crate::algorithms::expression::derivative::{self, RuleStep, Term};
use crate::automata::{Automaton, Move, Regex, RegexKind, StateId, Symbol, Word};
use crate::budget::{Budget, Limit};
use crate::explain::growth::Growth;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, prose};
use crate::language::{Language, Method, expression};
use crate::text::counted;

/// `part` as it stands beside another in a concatenation.
fn beside(part: &Regex) -> String {
    match part.kind() {
        RegexKind::Union(_) => prose::factor(part),
        _ => prose::regex(part),
    }
}

/// `∂_a(ab) = ∂_a(a) b = ε b = b`, with `name` in the first brackets. No side is said twice.
fn calculation(name: &str, on: &str, RuleStep { terms, derivative, .. }: &RuleStep) -> String {
    let sum = |head: &dyn Fn(&Term, &Regex) -> String| {
        let term = |(term, derived): &(Term, Regex)| {
            if term.rest.is_epsilon() {
                head(term, derived)
            } else {
                format!("{} {}", head(term, derived), beside(&term.rest))
            }
        };
        prose::some(terms.iter().map(term), " + ")
    };
    let mut sides = vec![format!("∂_{on}({name})")];
    if !terms.is_empty() {
        sides.push(sum(&|term, _| format!("∂_{on}({})", prose::regex(&term.head))));
    }
    let put_in = |(term, head): &(Term, Regex)| {
        let factors = [head, &term.rest].into_iter().take(2 - usize::from(term.rest.is_epsilon()));
        Regex::concat(factors.cloned().collect())
    };
    let unsimplified = Regex::union(terms.iter().map(put_in).collect());
    let result = prose::regex(derivative);
    if !terms.is_empty() && prose::regex(&unsimplified) != result {
        sides.push(sum(&|_, derived| beside(derived)));
    }
    sides.push(result);
    sides.join(" = ")
}

/// Why the rule of `step` holds.
fn rule(on: &str, step: &RuleStep) -> String {
    let part = prose::regex(&step.regex);
    let is_read = step.derivative.is_epsilon();
    match step.regex.kind() {
        RegexKind::Letter(_) | RegexKind::Class(_) if is_read => {
            format!("{part} reads {on}, and then nothing is left to read")
        }
        RegexKind::Letter(_) | RegexKind::Class(_) => format!("{part} cannot read {on}"),
        RegexKind::Union(_) => "In a union, any option may read the letter".into(),
        RegexKind::Concat(factors) if factors[0].is_nullable() => format!(
            "{} contains ε, so the letter may come from this factor or from the rest",
            prose::regex(&factors[0])
        ),
        RegexKind::Concat(factors) => format!(
            "{} does not contain ε, so the letter must be read in it, and the rest follows",
            prose::regex(&factors[0])
        ),
        RegexKind::Star(_) | RegexKind::Plus(_) => {
            "The first repetition reads the letter, and any number of repetitions follow".into()
        }
        RegexKind::Optional(_) => "To read a letter, the optional part must be there".into(),
        RegexKind::Repeat { .. } if !step.terms.is_empty() => {
            "The first copy reads the letter, and one copy fewer follows".into()
        }
        _ => format!("No word of {part} has a first letter"),
    }
}

/// The recorded derivative by one letter of a word.
struct LetterRun {
    symbol: Symbol,
    /// The last is that of the whole expression.
    steps: Vec<RuleStep>,
}

impl LetterRun {
    fn frame(&self, step: usize) -> Frame<'_> {
        let on = self.symbol.shown();
        let applied = &self.steps[step];
        let sum = calculation(&prose::regex(&applied.regex), &on, applied);
        let whole = &self.steps[self.steps.len() - 1].regex;
        let cell = move |row: usize, column| match column {
            0 => Cell::plain(prose::regex(&self.steps[row].regex)),
            _ => Cell::lit(prose::regex(&self.steps[row].derivative), row == step),
        };
        let titles = ["part".into(), format!("∂_{on}")];
        let parts = Grid::new(step + 1, 2, cell)
            .with_header(move |column| Cell::plain(&titles[column]))
            .pointing_at(Some(step));
        Frame::new(format!("{}: {sum}.", rule(&on, applied)))
            .work("", format!("the derivative of {} by {on}", prose::regex(whole)))
            .work("", parts)
    }
}

pub(crate) fn derivative(operand: Named, word: Word, budget: &Budget) -> Traced {
    let given = expression::given(operand.language, None)?;
    let alphabet = operand.language.alphabet();
    let mut trace = Trace::default();
    let spelled = prose::word(&word);
    let opening = format!(
        "The derivative ∂_x(R) describes what is left of the words of R that begin with the \
         letter x, once x is cut off. For {spelled}, take one letter after another, and work from \
         the inside of the expression out."
    );
    trace.step("Start", &Arc::new(given.clone()), move |given| {
        Frame::new(opening.clone()).work("expression", prose::regex(given))
    });
    let mut left = given.clone();
    for (at, symbol) in word.symbols().iter().enumerate() {
        let (next, steps) = Recorder::record(|steps| {
            derivative::derivative(&left, alphabet, symbol, budget, steps)
        })?;
        left = next;
        let run = Arc::new(LetterRun { symbol: symbol.clone(), steps });
        let title = format!("Letter {}, {}", at + 1, symbol.shown());
        let place = format!("Letter {} of {spelled}", at + 1);
        trace.section(&title, run.steps.len(), &run, move |run, step| {
            let mut frame = run.frame(step);
            frame.work[0].title.clone_from(&place);
            frame
        });
        budget.check(Limit::TraceSteps, trace.len())?;
    }
    let title = operand.title();
    let verdict = if left.is_nullable() {
        format!("It contains ε, so {spelled} itself is in {title}.")
    } else {
        format!("It does not contain ε, so {spelled} itself is not in {title}.")
    };
    let result = Language::from_regex(left, alphabet.clone(), &budget.untraced())?;
    Ok(trace.ending_in(result, format!("This is the derivative by {spelled}. {verdict}")))
}

fn finality(expression: &Regex) -> &'static str {
    prose::either(expression.is_nullable(), " It contains ε, so it is final.", "")
}

/// A recorded construction of the DFA of derivatives.
struct DerivativeTable {
    growth: Growth,
    expressions: Arc<[Regex]>,
    /// By cell.
    rules: Vec<RuleStep>,
}

impl DerivativeTable {
    fn fill(&self, cell: usize) -> Frame<'_> {
        let Filled { from, letter, to } = self.growth.cells[cell];
        let on = self.growth.automaton.alphabet().shown(Some(letter));
        let applied = &self.rules[cell];
        let sum = calculation(&self.growth.name(from), &on, applied);
        let known = &self.expressions[to.index()];
        let outcome = if self.growth.finds_state(cell) {
            self.growth.outcome(cell) + finality(known)
        } else if prose::regex(known) == prose::regex(&applied.derivative) {
            self.growth.outcome(cell)
        } else {
            format!(
                "That is the same as {}, apart from order, repeated options, ε and ∅.",
                self.growth.name(to)
            )
        };
        Frame::new(format!("{sum}. {outcome}")).work("", self.growth.scene(cell + 1))
    }
}

pub(crate) fn dfa_of_derivatives(operand: Named, budget: &Budget) -> Traced {
    let regex = expression::given(operand.language, Some(Method::Derivatives))?;
    let alphabet = operand.language.alphabet();
    let (((dfa, expressions), cells), rules) = Recorder::record(|rules| {
        Recorder::record(|cells| derivative::dfa(regex, alphabet, budget, cells, rules))
    })?;
    let result = Language::from_automaton(dfa.clone());
    let run = Arc::new(DerivativeTable { growth: Growth::new(dfa, cells), expressions, rules });
    let mut trace = Trace::default();
    trace.step("Start", &run, |run| {
        let caption = format!(
            "Each state is an expression for what may still be read. On a letter x it moves to \
             its derivative ∂_x, which is what is left of its words once a first x is cut off. \
             The start, R0, is the whole expression.{}",
            finality(&run.expressions[0])
        );
        Frame::new(caption).work("", run.growth.scene(0))
    });
    if !run.rules.is_empty() {
        trace
            .section("Derivatives", run.rules.len(), &run, DerivativeTable::fill)
            .in_rounds_of(run.growth.row_length());
    }
    let caption = format!(
        "Every row is filled, so no new derivative can appear. The DFA has {}. Two of them may \
         still describe the same words, so it need not be minimal.",
        counted(result.states(), "state")
    );
    Ok(trace.ending_in(result, caption))
}

/// A recorded construction of the NFA of partial derivatives.
struct PartialRun {
    nfa: Automaton,
    expressions: Arc<[Regex]>,
    /// By state.
    steps: Vec<LinearFormStep>,
}

impl PartialRun {
    /// With the rows of the first `done` states filled.
    fn scene(&self, done: usize) -> Scene<'_> {
        let found = done.checked_sub(1).map_or(1, |last| self.steps[last].found);
        Scene::new(&self.nfa)
            .only_states(move |state| state.index() < found)
            .pending(move |state, _| state.index() >= done)
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let from = StateId::new(step);
        let name = self.nfa.name(from);
        let LinearFormStep { form, found } = &self.steps[step];
        let spelled = |(head, to): &(Regex, StateId)| {
            format!("{}·{}", prose::regex(head), beside(&self.expressions[to.index()]))
        };
        let empty = prose::either(self.nfa.is_accepting(from), " + ε", "");
        let mut caption = if form.is_empty() {
            format!("No word of {name} has a first letter, so {name} has no move.")
        } else {
            format!(
                "Split the first letter off: {name} = {}{empty}. Each term gives a move on its \
                 letter to what is left.",
                prose::some(form.iter().map(spelled), " + ")
            )
        };
        let before = step.checked_sub(1).map_or(1, |last| self.steps[last].found);
        let new = (before..*found).map(|state| {
            let expression = &self.expressions[state];
            let end =
                prose::either(expression.is_nullable(), " (final, because it contains ε)", "");
            format!("{} = {}{end}", self.nfa.name(StateId::new(state)), prose::regex(expression))
        });
        if before < *found {
            caption += &format!(" New: {}.", prose::and(new));
        }
        let moves = self.nfa.moves(from).map(|(label, to)| Move { from, label, to });
        let scene = self.scene(step + 1).states([from], Ink::Current).moves(moves, Ink::Current);
        Frame::new(caption).work("", scene)
    }
}

pub(crate) fn antimirov(operand: Named, budget: &Budget) -> Traced {
    let regex = expression::given(operand.language, Some(Method::Antimirov))?;
    let alphabet = operand.language.alphabet();
    let ((nfa, expressions), steps) =
        Recorder::record(|steps| antimirov::antimirov(regex, alphabet, budget, steps))?;
    let result = Language::from_automaton(nfa.clone());
    let run = Arc::new(PartialRun { nfa: nfa.into(), expressions, steps });
    let mut trace = Trace::default();
    trace.step("Start", &run, |run| {
        let caption = format!(
            "Each state is an expression for what may still be read. Each way to read a first \
             letter leaves an expression of its own, called a partial derivative. The start, R0, \
             is the whole expression.{}",
            finality(&run.expressions[0])
        );
        Frame::new(caption).work("", run.scene(0).states([StateId::new(0)], Ink::Current))
    });
    trace.section("Partial derivatives", run.steps.len(), &run, PartialRun::frame);
    let caption = format!(
        "Every state has its moves, so no new partial derivative can appear. The result is {}, \
         with no ε-move.",
        shape(&result)
    );
    Ok(trace.ending_in(result, caption))
}
