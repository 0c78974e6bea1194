//! Reversal and images by structural induction on the expression. Linear in the result.
//!
//! Source: Hopcroft, Motwani and Ullman (2001), section 4.2.

use rustc_hash::FxHashMap;

use super::similar::sum;
use super::{admitted, letters_of};
use crate::algorithms::Observer;
use crate::automata::{Alphabet, Regex, RegexKind};
use crate::budget::{Bounded, Budget};

/// What happens to the words of an expression.
#[derive(Clone, Copy)]
pub(crate) enum Rewriting<'a> {
    Reversal,
    /// The image of each letter of the alphabet, which refines the expression's own.
    Image(&'a Alphabet, &'a [Regex]),
}

/// A part is rewritten, the first time that it is met.
#[derive(Clone, Debug)]
pub(crate) struct RewriteStep {
    pub regex: Regex,
    pub rewritten: Regex,
}

struct Rewriter<'a, O> {
    rewriting: Rewriting<'a>,
    known: FxHashMap<Regex, Regex>,
    budget: &'a Budget,
    observer: &'a mut O,
}

impl<O: Observer<RewriteStep>> Rewriter<'_, O> {
    fn part(&mut self, regex: &Regex) -> Bounded<Regex> {
        if let Some(known) = self.known.get(regex) {
            return Ok(known.clone());
        }
        let children = regex.kind().children().iter();
        let mut parts: Vec<Regex> =
            children.map(|child| self.part(child)).collect::<Bounded<_>>()?;
        let rewritten = match (self.rewriting, regex.kind()) {
            (Rewriting::Image(alphabet, images), RegexKind::Letter(_) | RegexKind::Class(_)) => {
                let letters = letters_of(regex, alphabet).into_iter();
                sum(&letters.map(|letter| images[letter].clone()).collect::<Vec<_>>())
            }
            _ if parts.is_empty() => return Ok(regex.clone()),
            (Rewriting::Reversal, RegexKind::Concat(_)) => {
                parts.reverse();
                Regex::concat(parts)
            }
            _ => regex.with_children(parts),
        };
        let rewritten = admitted(rewritten, self.budget)?;
        self.known.insert(regex.clone(), rewritten.clone());
        self.observer.see(|| RewriteStep { regex: regex.clone(), rewritten: rewritten.clone() });
        Ok(rewritten)
    }
}

pub(crate) fn rewrite(
    regex: &Regex,
    rewriting: Rewriting,
    budget: &Budget,
    observer: &mut impl Observer<RewriteStep>,
) -> Bounded<Regex> {
    Rewriter { rewriting, known: FxHashMap::default(), budget, observer }.part(regex)
}
