//! Right- and left-linear grammars.

use rustc_hash::FxHashSet;

use super::{Alphabet, ClassStyle, Jagged, StateId, Symbol};
use crate::text::empty_word;
use crate::text::{may_compose, quote_exactly};

/// A variable is numbered as the state that it becomes. The start variable is the first.
pub(crate) type Variable = StateId;

/// The end of a rule's body at which its variable stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Linearity {
    Right,
    Left,
}

impl Linearity {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Right { Self::Left } else { Self::Right }
    }
}

impl std::fmt::Display for Linearity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Right => "right",
            Self::Left => "left",
        })
    }
}

/// One symbol of a rule's body, as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum BodyPart {
    Letter(Symbol),
    Variable(Variable),
}

/// `head → letters next` in a right-linear grammar, and `head → next letters` in a left-linear one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Production {
    pub head: Variable,
    pub letters: Vec<Symbol>,
    pub next: Option<Variable>,
}

/// The first rule, by its place, with which a grammar is neither right- nor left-linear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NotLinear {
    pub rule: usize,
    pub shape: RuleShape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleShape {
    SeveralVariables,
    LettersOnBothSides,
    /// It is linear on this side, and the earlier rule on the other.
    Against {
        own: Linearity,
        earlier: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grammar {
    /// Holds or refines every letter of the rules.
    pub alphabet: Alphabet,
    /// Never empty, and no two alike.
    pub variables: Vec<String>,
    pub rules: Vec<Production>,
    pub linearity: Linearity,
}

impl Grammar {
    pub(crate) const START: Variable = Variable::new(0);

    /// Over the letters that the rules use. One that is linear on both sides counts as right-linear.
    pub(crate) fn linear(
        variables: Vec<String>,
        written: &[(Variable, Vec<BodyPart>)],
    ) -> Result<Self, NotLinear> {
        let mut rules = Vec::new();
        let mut first_sided: Option<(usize, Linearity)> = None;
        for (rule, (head, body)) in written.iter().enumerate() {
            let mut letters = Vec::new();
            let mut next = None;
            for part in body {
                match part {
                    BodyPart::Letter(letter) => letters.push(letter.clone()),
                    BodyPart::Variable(_) if next.is_some() => {
                        return Err(NotLinear { rule, shape: RuleShape::SeveralVariables });
                    }
                    BodyPart::Variable(variable) => next = Some((*variable, letters.len())),
                }
            }
            if let Some((_, place)) = next.filter(|_| !letters.is_empty()) {
                let own = match place {
                    0 => Linearity::Left,
                    _ if place == letters.len() => Linearity::Right,
                    _ => return Err(NotLinear { rule, shape: RuleShape::LettersOnBothSides }),
                };
                let (earlier, side) = *first_sided.get_or_insert((rule, own));
                if side != own {
                    return Err(NotLinear { rule, shape: RuleShape::Against { own, earlier } });
                }
            }
            rules.push(Production { head: *head, letters, next: next.map(|next| next.0) });
        }
        let alphabet = rules.iter().flat_map(|rule| &rule.letters).cloned().collect();
        let linearity = first_sided.map_or(Linearity::Right, |first| first.1);
        Ok(Self { alphabet, variables, rules, linearity })
    }

    /// For each variable, the places of its rules.
    pub(crate) fn rules_by_head(&self) -> Jagged<usize> {
        let heads = self.rules.iter().enumerate().map(|(at, rule)| (rule.head.index(), at));
        Jagged::grouped(self.variables.len(), heads)
    }

    pub(crate) fn notation(&self) -> RuleNotation<'_> {
        let is_spaced = self.variables.iter().any(|name| name.chars().nth(1).is_some());
        let small = self.variables.iter().filter(|name| !name.starts_with(char::is_uppercase));
        RuleNotation { grammar: self, is_spaced, small: small.map(String::as_str).collect() }
    }
}

/// Writes the rules of one grammar so that they read back.
pub(crate) struct RuleNotation<'a> {
    grammar: &'a Grammar,
    /// Whether a variable has a long name, so that symbols must be set apart.
    is_spaced: bool,
    /// The variables that a letter could be taken for.
    small: FxHashSet<&'a str>,
}

impl RuleNotation<'_> {
    fn letter(&self, letter: &Symbol) -> String {
        match letter {
            Symbol::Char(c) => {
                let text = c.to_string();
                let is_clear = c.is_alphanumeric()
                    && !c.is_uppercase()
                    && !may_compose(*c)
                    && !Symbol::is_like_a_sign(*c)
                    && !self.small.contains(&*text);
                if is_clear { text } else { quote_exactly(&text) }
            }
            Symbol::Class(set) if set.ranges().len() <= 8 => set.text(ClassStyle::Shown),
            Symbol::Class(set) => set.text(ClassStyle::Cell),
            _ => letter.escaped(),
        }
    }

    /// A rule's body, or a step of a derivation.
    pub(crate) fn form(&self, letters: &[Symbol], variable: Option<Variable>) -> String {
        let mut parts: Vec<String> = letters.iter().map(|letter| self.letter(letter)).collect();
        if let Some(variable) = variable {
            let place = if self.grammar.linearity == Linearity::Right { parts.len() } else { 0 };
            parts.insert(place, self.grammar.variables[variable].clone());
        }
        let joined = parts.concat();
        if parts.is_empty() {
            "ε".into()
        } else if self.is_spaced || empty_word::spelling(&joined).is_some() {
            parts.join(" ")
        } else {
            joined
        }
    }

    pub(crate) fn body(&self, rule: usize) -> String {
        let Production { letters, next, .. } = &self.grammar.rules[rule];
        self.form(letters, *next)
    }

    /// `S → aA | ε` for each variable, with `∅` for one that has no rule.
    pub(crate) fn lines(&self, arrow: &'static str) -> impl ExactSizeIterator<Item = String> {
        let by_head = self.grammar.rules_by_head();
        self.grammar.variables.iter().enumerate().map(move |(at, head)| {
            let bodies: Vec<String> = by_head.row(at).iter().map(|&rule| self.body(rule)).collect();
            let bodies = if bodies.is_empty() { "∅".into() } else { bodies.join(" | ") };
            format!("{head} {arrow} {bodies}")
        })
    }
}
