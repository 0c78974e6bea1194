//! The case that decided a claim: its text, and the statements that put it into the workspace.

use std::sync::Arc;

use serde_json::Value as Json;

use super::{Answer, Formula, Value, Workspace};
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::language::{Form, Listed};
use crate::syntax::{Binding, Name, Span, write};
use crate::text::quote;

#[derive(Clone, Debug)]
pub(crate) struct CaseVariable {
    pub name: Arc<str>,
    /// Its level in the scope.
    pub level: usize,
    pub value: Value,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    /// The outermost first.
    pub variables: Vec<CaseVariable>,
    /// The two sides of the comparison that failed.
    pub sides: Option<[Span; 2]>,
}

impl Value {
    /// Text that evaluates to it where `declared` is the declared alphabet.
    pub(super) fn literal(&self, declared: Option<&Alphabet>) -> String {
        let joined = |items: &[Self]| {
            items.iter().map(|item| item.literal(declared)).collect::<Vec<_>>().join(", ")
        };
        match self {
            Self::List(items) => format!("[{}]", joined(items)),
            Self::Tuple(items) if items.len() == 1 => format!("({},)", joined(items)),
            Self::Tuple(items) => format!("({})", joined(items)),
            Self::State(state) => quote(&state.name()),
            Self::Language(language) => {
                let alphabet = language.alphabet();
                let letters =
                    || write::set(alphabet.letters().map(|letter| alphabet.spell(&[letter])));
                match (language.form(), declared) {
                    (Form::Automaton(_), _) => write::literal(language),
                    (_, Some(declared)) if declared == alphabet => write::literal(language),
                    (Form::Regex(regex), None) if regex.letters() == *alphabet => {
                        write::literal(language)
                    }
                    (Form::List(list, listed), None) if !alphabet.has_classes() => {
                        let words = write::set(list.iter().map(|word| alphabet.spell(word)));
                        let sign = if *listed == Listed::Missing { "~" } else { "" };
                        match alphabet
                            .letters()
                            .all(|letter| list.iter().any(|word| word.contains(&letter)))
                        {
                            true => write::literal(language),
                            false => format!("{sign}over({words}, {})", letters()),
                        }
                    }
                    // Only a table has its own letters, whatever is declared.
                    _ => language
                        .automaton(&Budget::default())
                        .map_or_else(|_| write::literal(language), |own| write::table(&own)),
                }
            }
            other => other.text(),
        }
    }
}

impl Case {
    /// `for n = 3: REASON`. A value of several lines follows on lines of its own.
    pub(super) fn sentence(
        variables: &[CaseVariable],
        reason: Option<&str>,
        declared: Option<&Alphabet>,
    ) -> Option<String> {
        if variables.is_empty() {
            return reason.map(String::from);
        }
        let mut below = String::new();
        let shown = |CaseVariable { name, value, .. }: &CaseVariable| match value.literal(declared)
        {
            literal if literal.contains('\n') => {
                below += &format!("\n{name} = {literal}");
                format!("this {name}")
            }
            literal => format!("{name} = {literal}"),
        };
        let values = crate::explain::prose::and(variables.iter().map(shown).collect::<Vec<_>>());
        Some(match reason {
            Some(reason) => format!("for {values}, {reason}{below}"),
            None => format!("for {values}{below}"),
        })
    }

    pub(super) fn bindings(&self, declared: Option<&Alphabet>) -> Json {
        let binding =
            |own: &CaseVariable| (own.name.to_string(), own.value.literal(declared).into());
        Json::Object(self.variables.iter().map(binding).collect())
    }
}

impl Answer {
    /// The case that decided it, if it is a claim's.
    pub(crate) fn deciding_case(&self) -> Option<&Case> {
        self.case.as_deref().filter(|case| !case.variables.is_empty())
    }

    /// The word that shows why.
    pub(super) fn witness(&self) -> Option<&str> {
        self.details.iter().find(|(key, _)| *key == "witness")?.1.as_str()
    }
}

impl Workspace {
    /// The statements that keep the case of the claim `name` under new names. The right side becomes
    /// the target of the left one, and the witness its test word.
    pub(crate) fn keeping_case(&self, name: &str, budget: &Budget) -> Option<String> {
        let definition = self.get(name)?;
        let (claim, answer) = (definition.formula(), definition.value.as_ref().ok()?);
        let Case { variables, sides } = answer.deciding_case()?;
        let is_own = |side: &Span| claim.expr().is_ok_and(|expr| side.within(&expr.span).is_some());
        let sides = sides.as_ref().filter(|sides| sides.iter().all(is_own));
        let mut kept: Vec<(String, Formula)> = Vec::new();
        let mut replacements = Vec::new();
        for CaseVariable { name, level, value } in variables {
            let literal = value.literal(claim.alphabet.as_ref());
            // A number is written out, since a name could not stand for it in an exponent.
            replacements.push((
                Binding::Variable(*level),
                match value {
                    Value::Number(_) if sides.is_some() => format!("({literal})"),
                    Value::Word(_) | Value::Text(_) if sides.is_some() => literal,
                    _ => {
                        kept.push((
                            self.fresh_name(&format!("Case{name}")),
                            claim.with_source(&literal, budget),
                        ));
                        kept[kept.len() - 1].0.clone()
                    }
                },
            ));
        }
        let replacement =
            |name: &Name| Some(replacements.iter().find(|own| own.0 == name.binding)?.1.clone());
        let [left, right] = ["Left", "Right"].map(|stem| self.fresh_name(stem));
        if let Some([first, second]) = sides {
            kept.push((right.clone(), claim.rewritten(second, replacement, budget)));
            kept.push((left.clone(), claim.rewritten(first, replacement, budget)));
        }
        let definitions = self.retyped(kept.iter().map(|(name, formula)| (&**name, formula)));
        Some(match answer.witness().filter(|_| sides.is_some()) {
            Some(word) => {
                format!("{definitions}\ntarget {left} {right}\ntest {left} {}", quote(word))
            }
            None => definitions,
        })
    }
}
