//! Languages from programmers' patterns, and patterns for languages.

use super::boolean::{Rule, combine};
use super::compare::{Relation, compare};
use super::rational::{concat, reverse};
use super::{Form, Language, LanguageError, Plan, Side, convert};
use crate::algorithms::expression::compact::Compact;
use crate::algorithms::expression::compact_elimination::eliminate;
use crate::algorithms::forms::{alike, lookaround, tidy};
use crate::automata::{Alphabet, Automaton, CharSet, Pattern, Regex, RegexKind, Symbol};
use crate::budget::{Bounded, Budget, Limit, Stop};

/// A pattern with no large class, and no look-around, has each character as a letter of its own.
/// With more characters than this, that is so only if its minimal DFA is found within `SMALL_PATTERN_WORK`.
const FEW_CHARACTERS: usize = 256;
const SMALL_PATTERN_WORK: u64 = 200_000;
/// For each further way to a pattern, once one has been found.
const ATTEMPT_WORK: u64 = 3_000_000;

/// An earlier way reads better, unless a later one saves more characters than this.
const WORTH_A_CHANGE: usize = 2;

/// The result of `attempt`, unless it is past its budget.
fn within<T>(attempt: Bounded<T>) -> Bounded<Option<T>> {
    match attempt {
        Err(Stop::Exceeded { .. }) => Ok(None),
        other => other.map(Some),
    }
}

impl Language {
    /// An expression if the pattern is one; with look-around, its minimal DFA or else an NFA.
    pub(crate) fn from_pattern(pattern: &Pattern, budget: &Budget) -> Bounded<Self> {
        if !pattern.lookarounds.is_empty() {
            let language = Self::from_automaton(tidy::trim(
                &lookaround::nfa(pattern, budget)?.into(),
                budget,
            )?);
            return Ok(match within(language.minimal(&budget.limited_to(ATTEMPT_WORK)))? {
                Some(minimal) => {
                    Self::from_minimal(convert::numbered_from_start(&minimal, budget)?)
                }
                None => language,
            });
        }
        let language = Self::from_regex(pattern.regex.clone(), pattern.alphabet.clone(), budget)?;
        let is_spelled = pattern.alphabet.has_classes()
            && pattern.alphabet.size() < CharSet::all().len()
            && spelled_length(&pattern.regex)
                .is_some_and(|length| budget.check(Limit::RegexLength, length).is_ok())
            && (pattern.alphabet.size() <= FEW_CHARACTERS
                || within(language.complexity(&budget.limited_to(SMALL_PATTERN_WORK)))?.is_some());
        if !is_spelled && pattern.alphabet.has_classes() {
            return Ok(language);
        }
        let spelled = pattern.regex.map_letters(&|leaf| match leaf {
            RegexKind::Class(class) => RegexKind::Class(class.spelled_out()),
            letter => letter.clone(),
        });
        Ok(within(Self::from_regex(spelled, pattern.alphabet.spelled_out(), budget))?
            .unwrap_or(language))
    }

    /// Over classes, an automaton with one letter for all the characters that it treats alike.
    pub(crate) fn with_merged_classes(self, budget: &Budget) -> Bounded<Self> {
        let merged = match self.form() {
            Form::Automaton(automaton)
                if self.alphabet().has_classes() && self.grammar().is_none() =>
            {
                alike::with_merged_classes(automaton, budget)?
            }
            _ => None,
        };
        Ok(match merged {
            Some(automaton) => Self { origin: self.origin, ..Self::from_automaton(automaton) },
            None => self,
        })
    }
}

/// Its length with each class written out; `None` if one is too large for that.
fn spelled_length(regex: &Regex) -> Option<usize> {
    match regex.kind() {
        RegexKind::Class(class) => {
            Some(class.size()).filter(|&size| size <= CharSet::LARGEST_SPELLED_OUT)
        }
        other => other
            .children()
            .iter()
            .try_fold(1usize, |sum, child| Some(sum.saturating_add(spelled_length(child)?))),
    }
}

/// The shortest of several: the expression as given, and what state elimination makes of the
/// language's core, of its minimal DFA, of that of its mirror image, and of the automaton as given.
pub(crate) fn pattern(language: &Language, budget: &Budget) -> Result<Compact, LanguageError> {
    if let Some(long) = language.alphabet().symbols().iter().find(|symbol| symbol.set().is_none()) {
        return Err(LanguageError::LongLetter(long.clone()));
    }
    let mut best = match language.form() {
        Form::Regex(regex) => Some(Compact::of_regex(regex)),
        _ => None,
    };
    let ways: [fn(&Language, &Budget) -> Bounded<Compact>; 4] =
        [of_core, of_minimal, of_mirror_image, of_own_automaton];
    for way in ways {
        if let Some(found) = within(way(language, &budget.limited_to(ATTEMPT_WORK)))? {
            best = best.filter(|best| best.cost() <= found.cost() + WORTH_A_CHANGE).or(Some(found));
        }
    }
    Ok(best.map_or_else(|| of_minimal(language, budget), Ok)?)
}

fn of_automaton(automaton: Automaton, budget: &Budget) -> Bounded<Compact> {
    eliminate(&tidy::trim(&automaton, budget)?, budget)
}

fn of_minimal(language: &Language, budget: &Budget) -> Bounded<Compact> {
    of_automaton(language.minimal(budget)?.into(), budget)
}

fn of_own_automaton(language: &Language, budget: &Budget) -> Bounded<Compact> {
    of_automaton(language.automaton(budget)?, budget)
}

fn for_words(budget: &Budget) -> Plan<'_> {
    Plan { words_only: true, ..Plan::new(budget) }
}

fn of_mirror_image(language: &Language, budget: &Budget) -> Bounded<Compact> {
    let minimal = Language::from_minimal(language.minimal(budget)?);
    Ok(of_minimal(&reverse(&minimal, &for_words(budget))?, budget)?.mirrored())
}

/// L = C* K D*, where C and D are the letters that can be put before and after any of its words, and
/// the core K is the words that need neither: `abc` for `.*abc.*`.
fn of_core(language: &Language, budget: &Budget) -> Bounded<Compact> {
    let plan = &for_words(budget);
    let whole = &Language::from_minimal(language.minimal(budget)?);
    let alphabet = whole.alphabet();
    let padded = |side: Side, letters: Alphabet| {
        let padding =
            &Language::from_regex(Regex::new(RegexKind::Class(letters)), alphabet.clone(), budget)?;
        if side == Side::Left { concat(padding, whole, plan) } else { concat(whole, padding, plan) }
    };
    let groups = alike::LetterGroups::of(&[&whole.automaton(budget)?], budget)?.members();
    let mut core = whole.clone();
    let mut paddings = Vec::new();
    for side in [Side::Left, Side::Right] {
        let mut free: Vec<Symbol> = Vec::new();
        for group in groups.rows() {
            let letters = group.iter().map(|&letter| alphabet.symbol(letter).clone());
            if compare(&padded(side, letters.clone().collect())?, whole, Relation::Subset, plan)?
                .is_none()
            {
                free.extend(letters);
            }
        }
        paddings.push(Compact::set(free.iter().filter_map(Symbol::set).collect()).repeat(0, None));
        core = combine(&core, &padded(side, free.into_iter().collect())?, Rule::FirstOnly, plan)?;
    }
    paddings.insert(1, of_minimal(&core, budget)?);
    Ok(Compact::concat(paddings))
}
