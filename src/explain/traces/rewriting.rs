//! Reversal and images on the expression, part by part.

use std::sync::Arc;

use super::Traced;
use crate::algorithms::Recorder;
use crate::algorithms::expression::rewrite::{RewriteStep, Rewriting, rewrite};
use crate::algorithms::expression::similar::tidied;
use crate::automata::{Regex, RegexKind, Substitution};
use crate::budget::Budget;
use crate::explain::{Cell, Frame, Grid, Named, Trace, prose};
use crate::language::{Language, Method, expression};
use crate::text::printable::clip;

/// A recorded rewriting.
struct RewriteRun {
    /// What is given, line by line.
    given: Vec<Cell>,
    /// The title of the column of results.
    title: &'static str,
    /// Why a part with this outermost operator is rewritten as it is.
    rule: fn(&RegexKind) -> &'static str,
    steps: Vec<RewriteStep>,
}

impl RewriteRun {
    fn frame(&self, step: usize) -> Frame<'_> {
        let RewriteStep { regex, rewritten } = &self.steps[step];
        let outcome = if regex == rewritten {
            "stays as it is".into()
        } else {
            format!("becomes {}", prose::regex(rewritten))
        };
        let caption =
            format!("{}, so {} {outcome}.", (self.rule)(regex.kind()), prose::regex(regex));
        let cell = move |row: usize, column| match column {
            0 => Cell::plain(prose::regex(&self.steps[row].regex)),
            _ => Cell::lit(prose::regex(&self.steps[row].rewritten), row == step),
        };
        let parts = Grid::titled(step + 1, ["part", self.title], cell).pointing_at(Some(step));
        Frame::new(caption).input("", self.given.clone()).work("", parts)
    }

    fn trace(self, opening: &'static str) -> Trace {
        let run = Arc::new(self);
        let mut trace = Trace::default();
        trace.step("Start", &run, move |run| Frame::new(opening).work("", run.given.clone()));
        trace.section("Parts", run.steps.len(), &run, Self::frame);
        trace
    }
}

fn labelled(regex: &Regex) -> Cell {
    Cell::plain(format!("expression  {}", prose::regex(regex)))
}

pub(crate) fn reverse_expression(operand: Named, budget: &Budget) -> Traced {
    let regex = expression::given(operand.language, Some(Method::Expression))?;
    let (reversed, steps) =
        Recorder::record(|steps| rewrite(regex, Rewriting::Reversal, budget, steps))?;
    let rule = |kind: &RegexKind| match kind {
        RegexKind::Concat(_) => {
            "Read backwards, a concatenation has its reversed factors in the opposite order"
        }
        RegexKind::Union(_) => "A union is reversed option by option",
        RegexKind::Optional(_) => "An optional part is reversed inside, and stays optional",
        _ => "To reverse a repetition, reverse the part that is repeated",
    };
    let trace = RewriteRun { given: vec![labelled(regex)], title: "reversed", rule, steps }.trace(
        "A letter, ε and ∅ read the same backwards. Reverse the larger parts from the inside out; \
         only a concatenation changes its order.",
    );
    let alphabet = operand.language.alphabet().clone();
    let result = Language::from_regex(reversed, alphabet, &budget.untraced())?;
    let caption = format!("This expression has the words of {}, read backwards.", operand.title());
    Ok(trace.ending_in(result, caption))
}

pub(crate) fn image_expression(map: &Substitution, operand: Named, budget: &Budget) -> Traced {
    let regex = expression::given(operand.language, Some(Method::Expression))?;
    let (alphabet, images) = expression::letter_images(map, operand.language)?;
    let (replaced, steps) = Recorder::record(|steps| {
        rewrite(regex, Rewriting::Image(&alphabet, &images), budget, steps)
    })?;
    let rule = |kind: &RegexKind| match kind {
        RegexKind::Letter(_) => "A letter is replaced by its image",
        RegexKind::Class(_) => "A class is replaced by the union of its letters' images",
        RegexKind::Concat(_) => "The image of a concatenation is the concatenation of the images",
        RegexKind::Union(_) => "The image of a union is the union of the images",
        RegexKind::Optional(_) => "The image of an optional part is optional",
        _ => "The image of a repeated part is its image, repeated",
    };
    let given = vec![labelled(regex), Cell::plain(clip(&map.to_string(), 300))];
    let trace = RewriteRun { given, title: "image", rule, steps }.trace(
        "Put each letter's image in its place, and keep the operators. ε and ∅ have no letter, so \
         they stay.",
    );
    let tidy = tidied(&replaced, budget)?;
    let title = operand.title();
    let caption = if prose::regex(&tidy) == prose::regex(&replaced) {
        format!("This expression has the images of the words of {title}.")
    } else {
        format!(
            "Tidy {} by laws such as εR = R, ε* = ε and R + R = R. This expression has the images \
             of the words of {title}.",
            prose::regex(&replaced)
        )
    };
    Ok(trace.ending_in(Language::from_regex(tidy, map.range(), &budget.untraced())?, caption))
}
