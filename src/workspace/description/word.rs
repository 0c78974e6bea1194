//! The word before the bar: letters, powers and variables.

use super::{Compiler, DescriptionFault, Variable, refuse};
use crate::automata::Word;
use crate::automata::description::{Exponent, Factor, Occurrence};
use crate::budget::Limit;
use crate::syntax::{Expr, ExprKind, Operator};
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::ResultUse;
use crate::workspace::{Value, Warning};

impl Compiler<'_> {
    pub(super) fn shape(&mut self, word: &Expr) -> Evaluated<Vec<Factor>> {
        let mut pieces = Vec::new();
        for part in word.kind.children() {
            pieces.append(&mut self.pieces(part)?);
            // Matching a word recurses once for each piece.
            self.evaluator.budget.check(Limit::Nesting, pieces.len())?;
        }
        for (at, name) in self.described.words.iter().enumerate() {
            let is_it =
                |piece: &&Factor| matches!(piece, Factor::Word(own) if own.variable.0 == at);
            let spoken =
                self.described.condition.descendants().find(|own| own.name() == Some(name));
            match (pieces.iter().filter(is_it).count(), spoken) {
                // It was a letter of a longer name.
                (0, _) => {
                    return refuse(
                        DescriptionFault::UnknownVariable(name.clone()),
                        spoken.unwrap_or(word),
                    );
                }
                (1, None) if pieces.len() > 1 && self.evaluator.declared.is_none() => {
                    self.evaluator.record.warn(Warning::WordOrLetter(name.clone()));
                }
                _ => {}
            }
        }
        Ok(pieces)
    }

    fn pieces(&mut self, part: &Expr) -> Evaluated<Vec<Factor>> {
        let (base, operator, exponent) = match &part.kind {
            ExprKind::Operator(sign, operands) => (&operands[0], Some(sign.value), operands.get(1)),
            _ => (part, None, None),
        };
        let times = exponent.map_or(Ok(Exponent::Constant(1)), |own| self.exponent(own))?;
        let is_reversed = operator == Some(Operator::Reversal);
        if let Some(variable) = self.occurrence(base)? {
            let name = &self.described.words[variable.variable.0];
            let Some(times @ 1..) = times.constant() else {
                return refuse(DescriptionFault::RepeatedWord(name.clone()), base);
            };
            self.evaluator.budget.check(Limit::Nesting, times)?;
            return Ok(vec![
                Factor::Word(if is_reversed { variable.reversed() } else { variable });
                times
            ]);
        }
        let letters = self.letters(base)?;
        match (letters.is_empty(), times.constant()) {
            (true, None) => refuse(DescriptionFault::EmptyRepeated, base),
            (true, Some(_)) => Ok(Vec::new()),
            (false, _) => Ok(vec![Factor::Power(
                if is_reversed { letters.reversed() } else { letters },
                times,
            )]),
        }
    }

    /// The word variable that `base` is, perhaps reversed.
    fn occurrence(&self, base: &Expr) -> Evaluated<Option<Occurrence>> {
        match (self.variable(base), &base.kind) {
            (Some(Variable::Word(variable)), _) => Ok(Some(Occurrence::of(variable))),
            (Some(Variable::Number(variable)), _) => refuse(
                DescriptionFault::LetterOrNumber(self.described.numbers[variable.0].clone()),
                base,
            ),
            (None, ExprKind::Operator(_, inner)) => {
                Ok(self.occurrence(&inner[0])?.map(Occurrence::reversed))
            }
            (None, _) => Ok(None),
        }
    }

    /// A letter, a quoted word, an outer variable, or letters in brackets.
    fn letters(&mut self, base: &Expr) -> Evaluated<Word> {
        match base.descendants().find_map(|own| self.variable(own)) {
            Some(Variable::Number(_)) => return refuse(DescriptionFault::NestedPower, base),
            Some(Variable::Word(own)) => {
                return refuse(
                    DescriptionFault::RepeatedWord(self.described.words[own.0].clone()),
                    base,
                );
            }
            None => {}
        }
        let value = match base.kind {
            ExprKind::Text(_) => self.evaluator.value(base, ResultUse::Words)?,
            _ => Value::Word(self.evaluator.word(base)?),
        };
        Ok(self.given_word(&value, base)?.unwrap_or_default())
    }

    fn exponent(&self, expr: &Expr) -> Evaluated<Exponent> {
        let exponent = match (self.variable(expr), &expr.kind) {
            _ if self.is_constant(expr) => {
                Some(Exponent::Constant(self.evaluator.count(expr)? as usize))
            }
            (Some(Variable::Number(variable)), _) => Some(Exponent::Variable(variable)),
            (_, ExprKind::Operator(sign, operands)) if operands.len() == 2 => {
                let (left, right) = (self.exponent(&operands[0])?, self.exponent(&operands[1])?);
                match sign.value {
                    Operator::Plus => Some(Exponent::Sum(Box::new([left, right]))),
                    Operator::Times | Operator::Dot => Exponent::product(left, right),
                    Operator::Power => Exponent::power(left, right),
                    _ => None,
                }
            }
            _ => None,
        };
        exponent.map_or_else(|| refuse(DescriptionFault::Exponent, expr), Ok)
    }
}
