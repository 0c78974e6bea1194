//! A description's tree, compiled to the form that the algorithms take.
//!
//! A part of the tree that uses none of the description's own variables is evaluated like any other
//! expression, and enters as a constant. So `{w | length(w) == 2 * n}` works for a parameter n.

mod condition;
mod word;

use std::sync::Arc;

use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::{EvalFault, Value, Warning};
use crate::automata::description::{Description, NumberVariable, Test, WordVariable};
use crate::automata::{Alphabet, Symbol, Word};
use crate::language::open::AnyLanguage;
use crate::syntax::{Binding, Described, Expr, ExprKind, Located};

pub(super) const DECLARING: &str =
    "first write, say, alphabet 0 1, or begin with {w in {0, 1}* | …}";

/// What is wrong with a description, or with the use of an open one.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DescriptionFault {
    #[error("{0} is no variable of the word before the bar; a letter or a word stands in quotes")]
    UnknownVariable(Arc<str>),
    #[error(
        "a description has no {0}; it has length, count, value, letter, starts, ends, contains \
         and reverse"
    )]
    UnknownFunction(Arc<str>),
    #[error("{0} is an exponent here too; write ^(2{0}) for a multiple, or \"{0}\" for the letter")]
    LetterOrNumber(Arc<str>),
    #[error(
        "{0} stands for a word, and only letters take a variable exponent or stand in brackets"
    )]
    RepeatedWord(Arc<str>),
    #[error("an exponent must grow with each variable in it, as 2n + 1, n + m, n^2 and 2^n do")]
    Exponent,
    #[error("brackets hold letters with constant exponents only, as in (0^2 1)^n")]
    NestedPower,
    #[error("only a word of one letter or more takes a variable exponent")]
    EmptyRepeated,
    #[error("the remainder is taken by a constant of 1 or more")]
    Modulus,
    #[error("the base is a constant from 2 to 36")]
    Base,
    #[error("the place is a constant: 1 is the first letter, and -1 the last")]
    LetterPosition,
    #[error("the empty word occurs everywhere; count a word of one letter or more")]
    EmptyCounted,
    #[error("letter(…) is one letter, so compare it with one")]
    NotOneLetter,
    #[error("words and letters are compared with == or != only; length(w) is a number")]
    Unordered,
    #[error("this description names no letter; {DECLARING}")]
    NoLetters,
    #[error("the letter {} is no digit in base {base}", letter.shown())]
    ForeignDigit { letter: Symbol, base: u32 },
    #[error(
        "this is an open description, which has no automaton; it takes accepts, words, missing, \
         count(L, n), classes(L, length), game, comparisons and the Boolean operations, and of \
         these only classes has a trace"
    )]
    NoAutomaton,
    #[error("an open description is searched only up to a length; write {0}")]
    NoLength(&'static str),
}

fn refuse<T>(fault: DescriptionFault, expr: &Expr) -> Evaluated<T> {
    Err(EvalFault::from(fault).at(&expr.span))
}

enum Variable {
    Word(WordVariable),
    Number(NumberVariable),
}

/// One description while it is compiled.
struct Compiler<'a> {
    described: &'a Described,
    /// It stands inside the description's variables, though they have no values.
    evaluator: Evaluator<'a>,
    /// The level of the first of those variables.
    first_level: usize,
    /// The languages after `in`, each with its expression.
    operands: Vec<(&'a Expr, AnyLanguage)>,
    /// The letters that are known from outside, against which quoted words are read.
    known: Alphabet,
    /// The letters that are written in it.
    written: Vec<Symbol>,
    /// The base of each `value(…)`.
    bases: Vec<Located<u32>>,
    tests: Vec<Test>,
}

impl Evaluator<'_> {
    pub(super) fn over_all_words(
        &self,
        _claim: &crate::syntax::Claim,
        _bound: usize,
    ) -> Evaluated<super::Answer> {
        Err(EvalFault::Undecided.into())
    }

    pub(super) fn description(&self, described: &Described) -> Evaluated<AnyLanguage> {
        let Described { words, numbers, .. } = described;
        for name in words.iter().chain(numbers).filter(|name| self.workspace.get(name).is_some()) {
            // After `in` the name is the definition, so there the user plainly means both.
            let is_outer = |own: &Expr| {
                matches!(&own.kind, ExprKind::Name(own)
                if own.text == *name && own.binding == Binding::Definition)
            };
            if !described.condition.descendants().any(is_outer) {
                self.record.warn(Warning::OwnVariable(name.clone()));
            }
        }
        let unknowns = vec![Value::Nothing; words.len() + numbers.len()];
        let mut compiler = Compiler {
            described,
            evaluator: self.inside(self.scope.clone().with_all(unknowns)),
            first_level: self.scope.len(),
            operands: Vec::new(),
            known: Alphabet::default(),
            written: Vec::new(),
            bases: Vec::new(),
            tests: Vec::new(),
        };
        compiler.evaluate_operands(&described.condition)?;
        compiler.finish()
    }
}

impl<'a> Compiler<'a> {
    fn is_constant(&self, expr: &Expr) -> bool {
        expr.scoping.reach <= self.first_level
    }

    fn variable(&self, expr: &Expr) -> Option<Variable> {
        let ExprKind::Name(name) = &expr.kind else { return None };
        let Binding::Variable(level) = name.binding else { return None };
        let at = level.checked_sub(self.first_level)?;
        Some(match at.checked_sub(self.described.words.len()) {
            None => Variable::Word(WordVariable(at)),
            Some(at) => Variable::Number(NumberVariable(at)),
        })
    }

    /// They come first, since their letters decide how the quoted words are read.
    fn evaluate_operands(&mut self, condition: &'a Expr) -> Evaluated<()> {
        match &condition.kind {
            _ if self.is_constant(condition) => {}
            ExprKind::In(sides) => {
                let language = self.evaluator.any_language(&sides[1], ResultUse::Words)?;
                self.operands.push((&sides[1], language));
            }
            other => {
                other.children().into_iter().try_for_each(|part| self.evaluate_operands(part))?
            }
        }
        Ok(())
    }

    /// The word that `value` is, if it is one. Its letters count as written in the description.
    fn given_word(&mut self, value: &Value, expr: &Expr) -> Evaluated<Option<Word>> {
        let Some(word) = value.word_over(&self.known) else { return Ok(None) };
        for letter in word.symbols() {
            self.evaluator.admit(letter).map_err(|fault| fault.at(&expr.span))?;
            self.written.push(letter.clone());
        }
        Ok(Some(word))
    }

    fn finish(mut self) -> Evaluated<AnyLanguage> {
        let (Described { word, condition, words, numbers }, declared) =
            (self.described, self.evaluator.declared);
        let given = self
            .operands
            .iter()
            .map(|(_, own)| own.alphabet())
            .chain(self.evaluator.checked_letters);
        let outside = given.cloned().reduce(|all, next| all.union(&next));
        self.known = declared.cloned().or(outside.clone()).unwrap_or_default();
        let condition = self.condition(condition)?;
        let shape = self.shape(word)?;
        let alphabet = match (declared, outside) {
            (Some(declared), _) => declared.clone(),
            (None, Some(outside)) => outside.union(&self.written.iter().cloned().collect()),
            (None, None) => self.own_alphabet()?,
        };
        // A class such as [1-9] has no one value.
        let highest_base = self.bases.iter().map(|base| base.value).max();
        let digits = ('0'..='z').filter(|c| highest_base.is_some_and(|base| c.is_digit(base)));
        let alphabet = alphabet.isolating(digits.map(Symbol::Char));
        let tests = std::mem::take(&mut self.tests);
        let description =
            Description { shape, words: words.clone(), numbers: numbers.clone(), tests, condition };
        // Otherwise the letter may stand outside the variable whose value is taken.
        for base in
            self.bases.iter().filter(|_| description.is_of_one_word() && self.operands.is_empty())
        {
            if let Some(letter) =
                alphabet.symbols().iter().find(|own| own.digit(base.value).is_none())
            {
                let fault =
                    DescriptionFault::ForeignDigit { letter: letter.clone(), base: base.value };
                return Err(EvalFault::from(fault).at(&base.span));
            }
        }
        let operands: Vec<AnyLanguage> = self.operands.into_iter().map(|(_, own)| own).collect();
        Ok(AnyLanguage::described(
            &Arc::new(description),
            &alphabet,
            &operands,
            self.evaluator.budget,
        )?)
    }

    /// With no letters from outside: those written, and the digits of its bases.
    fn own_alphabet(&self) -> Result<Alphabet, DescriptionFault> {
        let digits = |base: &Located<u32>| {
            let base = base.value;
            (0..base).filter_map(move |digit| char::from_digit(digit, base)).map(Symbol::Char)
        };
        let alphabet: Alphabet =
            self.written.iter().cloned().chain(self.bases.iter().flat_map(digits)).collect();
        match (self.described.words.first(), alphabet.len()) {
            (Some(_), 0) => return Err(DescriptionFault::NoLetters),
            (Some(variable), 1) => {
                let (variable, alphabet) = (variable.clone(), alphabet.clone());
                self.evaluator.record.warn(Warning::OneLetter { variable, alphabet });
            }
            _ => {}
        }
        Ok(alphabet)
    }
}
