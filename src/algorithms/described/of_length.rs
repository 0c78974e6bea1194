//! The words of one length that have a shape, or that a DFA accepts. A search goes through these
//! and not through all words, so for a shape such as 0ⁿ1ᵐ it reaches far.

use crate::automata::description::{Description, Factor, Matched, Sort};
use crate::automata::{Alphabet, Dfa, Symbol};
use crate::budget::Budget;

pub(crate) type Visit<'a> = &'a mut dyn FnMut(&[Symbol]) -> Matched<()>;

/// Every word of `length` letters, in order.
pub(crate) fn all_words(
    alphabet: &Alphabet,
    length: usize,
    budget: &Budget,
    visit: Visit,
) -> Matched<()> {
    let symbols = alphabet.symbols();
    let Some(first) = symbols.first() else { return if length == 0 { visit(&[]) } else { Ok(()) } };
    let mut digits = vec![0; length];
    let mut word = vec![first.clone(); length];
    loop {
        budget.spend(4)?;
        visit(&word)?;
        let Some(at) = digits.iter().rposition(|digit| digit + 1 < symbols.len()) else {
            return Ok(());
        };
        digits[at] += 1;
        word[at] = symbols[digits[at]].clone();
        digits[at + 1..].fill(0);
        word[at + 1..].fill(first.clone());
    }
}

/// The lengths of a description's word variables, and then the values of its number variables.
struct Sizes<'a> {
    description: &'a Description,
    sizes: Vec<usize>,
    /// The work of one [`Self::length`].
    cost: usize,
}

impl<'a> Sizes<'a> {
    fn new(description: &'a Description) -> Self {
        let cost = |piece: &Factor| match piece {
            Factor::Power(_, exponent) => 1 + exponent.size(),
            Factor::Word(_) => 1,
        };
        Self {
            description,
            sizes: vec![0; description.arity()],
            cost: description.shape.0.iter().map(cost).sum(),
        }
    }

    fn of_words(&self) -> &[usize] {
        let sorts = self.description.variables[..self.sizes.len()].iter();
        &self.sizes[..sorts.take_while(|own| own.1 == Sort::Word).count()]
    }

    fn of_piece(&self, piece: &Factor) -> usize {
        match piece {
            Factor::Word(word) => self.sizes[word.variable.0],
            Factor::Power(block, exponent) => {
                exponent.value(&|variable| self.sizes[variable.0]).saturating_mul(block.len())
            }
        }
    }

    fn length(&self) -> usize {
        self.description
            .shape
            .0
            .iter()
            .fold(0, |sum, piece| sum.saturating_add(self.of_piece(piece)))
    }

    /// Each choice of the sizes from `first` on that makes `length` letters. Those are 0 before and after.
    fn choose(
        &mut self,
        first: usize,
        length: usize,
        budget: &Budget,
        visit: &mut dyn FnMut(&Self) -> Matched<()>,
    ) -> Matched<()> {
        if first == self.sizes.len() {
            return if self.length() == length { visit(self) } else { Ok(()) };
        }
        while self.length() <= length {
            budget.spend(self.cost)?;
            self.choose(first + 1, length, budget, visit)?;
            self.sizes[first] += 1;
        }
        self.sizes[first] = 0;
        Ok(())
    }

    /// The word in which the variables, end to end, are `free`.
    fn spell(&self, free: &[Symbol], word: &mut Vec<Symbol>) {
        word.clear();
        for piece in &self.description.shape.0 {
            let size = self.of_piece(piece);
            match piece {
                Factor::Power(block, _) => {
                    word.extend(block.symbols().iter().cycle().take(size).cloned())
                }
                Factor::Word(own) => {
                    let start: usize = self.sizes[..own.variable.0].iter().sum();
                    word.extend_from_slice(&free[start..][..size]);
                    if own.is_reversed {
                        let end = word.len();
                        word[end - size..].reverse();
                    }
                }
            }
        }
    }
}

/// The words of `length` letters that have the shape, in no order and perhaps repeated.
pub(crate) fn of_shape(
    description: &Description,
    alphabet: &Alphabet,
    length: usize,
    budget: &Budget,
    visit: Visit,
) -> Matched<()> {
    let mut word = Vec::new();
    Sizes::new(description).choose(0, length, budget, &mut |sizes| {
        all_words(alphabet, sizes.of_words().iter().sum(), budget, &mut |free| {
            budget.spend(length + sizes.cost)?;
            sizes.spell(free, &mut word);
            visit(&word)
        })
    })
}

/// About how many words [`of_shape`] visits.
pub(crate) fn number_of_shape(
    description: &Description,
    alphabet: &Alphabet,
    length: usize,
    budget: &Budget,
) -> Matched<f64> {
    let mut number = 0.0;
    Sizes::new(description).choose(0, length, budget, &mut |sizes| {
        number += number_of_all(alphabet, sizes.of_words().iter().sum());
        Ok(())
    })?;
    Ok(number)
}

pub(crate) fn number_of_all(alphabet: &Alphabet, length: usize) -> f64 {
    (alphabet.len() as f64).powf(length as f64)
}

/// For each length up to `length` and each state, about how many words of it the state accepts.
fn ways(dfa: &Dfa, length: usize, budget: &Budget) -> Matched<Vec<Vec<f64>>> {
    budget.admit(0, (length + 1).saturating_mul(8 + 2 * dfa.len()))?;
    let mut ways: Vec<Vec<f64>> =
        vec![dfa.states().map(|state| u8::from(dfa.is_accepting(state)).into()).collect()];
    for shorter in 0..length {
        budget.spend(dfa.len() * (1 + dfa.alphabet().len()))?;
        let onward = |state| dfa.moves(state).map(|(_, to)| ways[shorter][to]).sum();
        ways.push(dfa.states().map(onward).collect());
    }
    Ok(ways)
}

pub(crate) fn number_of_dfa(dfa: &Dfa, length: usize, budget: &Budget) -> Matched<f64> {
    Ok(ways(dfa, length, budget)?[length][dfa.start()])
}

/// The words of `length` letters that `dfa` accepts. It has no classes.
pub(crate) fn of_dfa(dfa: &Dfa, length: usize, budget: &Budget, visit: Visit) -> Matched<()> {
    let ways = ways(dfa, length, budget)?;
    let mut word = Vec::new();
    let mut pending = vec![(dfa.start(), 0, None)];
    while let Some((state, before, letter)) = pending.pop() {
        budget.spend(2)?;
        word.truncate(before);
        word.extend(letter.map(|letter| dfa.alphabet().symbol(letter).clone()));
        if ways[length - word.len()][state] == 0.0 {
            continue;
        } else if word.len() == length {
            visit(&word)?;
        } else {
            pending.extend(dfa.moves(state).map(|(letter, to)| (to, word.len(), Some(letter))));
        }
    }
    Ok(())
}
