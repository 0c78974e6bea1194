//! A description's tree, compiled to the form that the algorithms take.
//!
//! In the scope, each of its variables has a *symbolic* value: the term that stands for it. A part of
//! the tree that uses none of those is evaluated like any other expression, and enters as a constant.
//! So `{w | length(w) == 2 * n}` works for a parameter n, and a call of the user's function is
//! compiled by compiling its body. A test that has no compiled form is left to the evaluator.

mod computed;
mod condition;
mod quantifier;
mod value;
mod word;

use std::sync::Arc;

pub(super) use quantifier::Search;

use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::{EvalError, EvalFault, Value, Warning};
use crate::automata::description::Obstacle;
use crate::automata::description::{
    Condition, Description, LetterAt, Measure, Number, Sort, Term, Variable,
};
use crate::automata::{Alphabet, Symbol, Word};
use crate::explain::open::cause;
use crate::language::open::AnyLanguage;
use crate::syntax::Domain;
use crate::syntax::{Binding, Described, Expr, ExprKind, Located, Name};

pub(super) const DECLARING: &str =
    "first write, say, alphabet 0 1, or begin with {w in {0, 1}* | …}";

/// What is wrong with a description, or with the use of an open one.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DescriptionFault {
    #[error("{0} is not a variable here; a letter or a word stands in quotes")]
    UnknownVariable(Arc<str>),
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
    Place,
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
        "this is an open description, which has no automaton, since {}. You can ask it accepts, \
         words, missing, count(L, n), classes(L, length), distinguish, fooling and game, \
         compare it, and combine it with others",
        cause(.0)
    )]
    NoAutomaton(Obstacle),
    #[error("an open description is searched only up to a length; write {0}")]
    NoLength(&'static str),
}

/// Why a part of the tree has no compiled form.
enum Halt {
    Error(EvalError),
    /// It has a meaning, but only the evaluator can work that out.
    Beyond,
}

impl<E: Into<EvalError>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

type Compiled<T> = Result<T, Halt>;

fn refuse<T>(fault: DescriptionFault, expr: &Expr) -> Compiled<T> {
    Err(EvalFault::from(fault).at(&expr.span).into())
}

/// What an expression over a description's variables stands for.
#[derive(Clone, Debug)]
pub(crate) enum Symbolic {
    Condition(Condition),
    Number(Number),
    Word(Term),
    Letter(LetterAt),
}

/// One description while it is compiled.
#[derive(Default)]
struct Compiler<'e> {
    variables: Vec<(Arc<str>, Sort)>,
    /// For the variable of each position that is in scope, the word that it is a position of.
    positions: Vec<(Variable, Term)>,
    /// The values after `in` that were evaluated first, each with its expression.
    evaluated: Vec<(&'e Expr, Value)>,
    operands: Vec<AnyLanguage>,
    /// The letters that are known from outside, against which quoted words are read.
    known: Alphabet,
    /// The letters that are written in it.
    written: Vec<Symbol>,
    /// The base of each `value(…)`.
    bases: Vec<Located<u32>>,
    /// The functions whose bodies are being compiled.
    calls: Vec<Arc<super::Function>>,
}

/// Whether it has an `every word y` that is not inside a description of its own.
fn asks_all_words(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Described(_) => false,
        ExprKind::Claim(claim)
            if claim.variables.iter().any(|own| matches!(own.1, Domain::Words)) =>
        {
            true
        }
        kind => kind.children().into_iter().any(asks_all_words),
    }
}

impl Evaluator<'_> {
    /// Whether `expr` uses neither a variable of a description nor its alphabet.
    fn is_constant(&self, expr: &Expr) -> bool {
        let is_symbolic = |name: &Name| {
            let level = name.binding.level().filter(|&level| level < self.scope.len());
            level.is_some_and(|level| matches!(self.scope.value(level), Value::Symbolic(_)))
        };
        let _ = self.budget.spend(expr.span.offsets.len() / 4);
        !asks_all_words(expr)
            && !expr
                .descendants()
                .any(|own| matches!(&own.kind, ExprKind::Name(name) if is_symbolic(name)))
    }

    pub(super) fn description(&self, described: &Described) -> Evaluated<AnyLanguage> {
        let Described { word, condition, words, numbers, hidden } = described;
        for name in words.iter().chain(numbers).filter(|name| self.workspace.get(name).is_some()) {
            // After `in` the name is the definition, so there the user plainly means both.
            let is_outer = |own: &Expr| {
                matches!(&own.kind, ExprKind::Name(own)
                if own.text == *name && own.binding == Binding::Definition)
            };
            if !condition.descendants().any(is_outer) {
                self.record.warn(Warning::OwnVariable(name.clone()));
            }
        }
        let mut compiler = Compiler::default();
        let sorted = words
            .iter()
            .map(|own| (own, Sort::Word))
            .chain(numbers.iter().map(|own| (own, Sort::Number)));
        let mut scope =
            self.scope.clone().with_all(sorted.map(|(name, sort)| compiler.declare(name, sort)));
        let first_hidden = compiler.variables.len();
        for (name, sort) in hidden {
            let defined = self
                .is_defined(name)
                .then(|| self.look_up(&Name { text: name.clone(), binding: Binding::Definition }));
            scope = scope.with(
                defined.transpose()?.map_or_else(|| compiler.declare(name, *sort), |own| own.value),
            );
        }
        let hidden = Vec::from_iter((first_hidden..compiler.variables.len()).map(Variable));
        let inner = self.inside(scope);
        compiler.find_letters(&inner, [condition], self.scope.len())?;
        let tested = compiler.condition(&inner, condition)?;
        let shape = compiler.shape(&inner, described)?;
        let condition = compiler.hiding(&inner, hidden, tested, condition);
        let description = Description {
            shape,
            shape_text: word.span.text().into(),
            variables: compiler.variables.clone(),
            condition,
        };
        let alphabet = compiler.alphabet(self, &description)?;
        Ok(AnyLanguage::described(description, &alphabet, &compiler.operands, self.budget)?)
    }
}

impl<'e> Compiler<'e> {
    /// A new variable, as the value that its name has in the scope.
    fn declare(&mut self, name: &Arc<str>, sort: Sort) -> Value {
        let variable = Variable(self.variables.len());
        self.variables.push((name.clone(), sort));
        Value::Symbolic(Arc::new(match sort {
            Sort::Word => Symbolic::Word(Term::of(variable)),
            Sort::Number | Sort::Position => {
                Symbolic::Number(Number::Measure(Measure::Length(variable)))
            }
        }))
    }

    /// Evaluates the languages after `in` first, since their letters decide how the quoted words are
    /// read. Those that need a variable from the level `first` on must wait.
    fn find_letters(
        &mut self,
        evaluator: &Evaluator,
        parts: impl IntoIterator<Item = &'e Expr>,
        first: usize,
    ) -> Evaluated<()> {
        let mut waiting = Vec::from_iter(parts);
        while let Some(part) = waiting.pop() {
            let wholes = match &part.kind {
                _ if part.scoping.reach <= first && !matches!(part.kind, ExprKind::Claim(_)) => {
                    continue;
                }
                ExprKind::In(sides) => vec![&sides[1]],
                ExprKind::Claim(claim) => quantifier::wholes(&claim.variables).collect(),
                _ => Vec::new(),
            };
            self.evaluate_first(evaluator, wholes, first)?;
            if !matches!(part.kind, ExprKind::Described(_)) {
                waiting.extend(part.kind.children());
            }
        }
        let given = self
            .evaluated
            .iter()
            .filter_map(|(_, own)| own.alphabet())
            .chain(evaluator.checked_letters);
        let outside = given.cloned().reduce(|all, next| all.union(&next));
        self.known = evaluator.declared.cloned().or(outside).unwrap_or_default();
        Ok(())
    }

    fn evaluate_first(
        &mut self,
        evaluator: &Evaluator,
        wholes: impl IntoIterator<Item = &'e Expr>,
        first: usize,
    ) -> Evaluated<()> {
        let is_ready = |own: &&Expr| {
            // Anything else may need the store or the levels of a claim that it stands in.
            let is_plain = |part: &Expr| part.scoping.kept.is_none_or(|slot| slot.level < first);
            own.scoping.reach <= first && (own.name().is_some() || own.descendants().all(is_plain))
        };
        for whole in wholes.into_iter().filter(is_ready) {
            // It uses none of the variables that are not bound yet, but its own come after them.
            let unbound = (evaluator.scope.len()..whole.scoping.depth).map(|_| Value::Nothing);
            let inner = evaluator.inside(evaluator.scope.clone().with_all(unbound));
            match inner.operand(whole, ResultUse::Members) {
                Ok(value) => self.evaluated.push((whole, value)),
                Err(error) if error.fault.stop().is_some() => return Err(error),
                // It fails again if it is needed.
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// The value of `expr`, which stands after `in`.
    fn whole(&self, evaluator: &Evaluator, expr: &Expr) -> Compiled<Value> {
        match self.evaluated.iter().find(|own| std::ptr::eq(own.0, expr)) {
            Some((_, value)) => Ok(value.clone()),
            None if evaluator.is_constant(expr) => Ok(evaluator.operand(expr, ResultUse::Members)?),
            None => Err(Halt::Beyond),
        }
    }

    /// The word that `value` is, if it is one. Its letters count as written in the description.
    fn given_word(
        &mut self,
        evaluator: &Evaluator,
        value: &Value,
        expr: &Expr,
    ) -> Evaluated<Option<Word>> {
        let Some(word) = value.word_over(&self.known) else { return Ok(None) };
        for letter in word.symbols() {
            evaluator.admit(letter).map_err(|fault| fault.at(&expr.span))?;
            self.written.push(letter.clone());
        }
        Ok(Some(word))
    }

    fn alphabet(&self, evaluator: &Evaluator, description: &Description) -> Evaluated<Alphabet> {
        let given =
            self.operands.iter().map(AnyLanguage::alphabet).chain(evaluator.checked_letters);
        let written = self.written.iter().cloned().collect();
        let alphabet =
            match (evaluator.declared, given.cloned().reduce(|all, next| all.union(&next))) {
                // A function may have been written under another alphabet.
                (Some(declared), _) => declared.union(&written),
                (None, Some(outside)) => outside.union(&written),
                (None, None) => self.own_alphabet(evaluator)?,
            };
        // A class such as [1-9] has no one value.
        let highest_base = self.bases.iter().map(|base| base.value).max();
        let digits = ('0'..='z').filter(|c| highest_base.is_some_and(|base| c.is_digit(base)));
        let alphabet = alphabet.isolating(digits.map(Symbol::Char));
        // Otherwise the letter may stand outside the variable whose value is taken.
        let is_all_read = description.shape.only().is_some()
            && self.operands.is_empty()
            && self.variables.len() == 1;
        for base in self.bases.iter().filter(|_| is_all_read) {
            if let Some(letter) =
                alphabet.symbols().iter().find(|own| own.digit(base.value).is_none())
            {
                let fault =
                    DescriptionFault::ForeignDigit { letter: letter.clone(), base: base.value };
                return Err(EvalFault::from(fault).at(&base.span));
            }
        }
        Ok(alphabet)
    }

    /// With no letters from outside: those written, and the digits of its bases.
    fn own_alphabet(&self, evaluator: &Evaluator) -> Result<Alphabet, DescriptionFault> {
        let digits = |base: &Located<u32>| {
            let base = base.value;
            (0..base).filter_map(move |digit| char::from_digit(digit, base)).map(Symbol::Char)
        };
        let alphabet: Alphabet =
            self.written.iter().cloned().chain(self.bases.iter().flat_map(digits)).collect();
        let variable = self.variables.first().filter(|own| own.1 == Sort::Word);
        match (variable, alphabet.len()) {
            (Some(_), 0) => return Err(DescriptionFault::NoLetters),
            (Some((variable, _)), 1) => {
                evaluator.record.warn(Warning::OneLetter {
                    variable: variable.clone(),
                    alphabet: alphabet.clone(),
                });
            }
            _ => {}
        }
        Ok(alphabet)
    }
}
