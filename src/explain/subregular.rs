//! Why a language is in a class or outside it, and the tree of all the classes.

use super::prose;
use crate::algorithms::subregular::{Contrast, Counter, FamilyPart, written_out};
use crate::automata::{Alphabet, Letter};
use crate::budget::{Bounded, Stop};
use crate::language::subregular::{Class, Classification, Verdict};
use crate::text::counted;

pub(crate) fn name(class: Class) -> &'static str {
    match class {
        Class::StarFree => "star-free",
        Class::LocallyThresholdTestable => "locally threshold testable",
        Class::LocallyTestable => "locally testable",
        Class::StrictlyLocal => "strictly local",
        Class::Definite => "definite",
        Class::PiecewiseTestable => "piecewise testable",
        Class::StrictlyPiecewise => "strictly piecewise",
        Class::Commutative => "commutative",
        Class::Group => "group",
    }
}

/// What holds of every language in the class.
fn property(class: Class, width: Option<usize>) -> String {
    let k = width.map_or("k letters".into(), |width| counted(width, "letter"));
    let property = match class {
        Class::StarFree => return "for all large n, x y^n z is always in it or never in it".into(),
        Class::Commutative => return "the order of a word's letters never matters".into(),
        Class::Group => return "every letter permutes the states of the minimal DFA".into(),
        Class::Definite if width == Some(0) => {
            return "no letter matters, so the width is 0".into();
        }
        Class::LocallyThresholdTestable => {
            format!(
                "membership depends only on a word's ends and on its factors of {k}, counted up \
                 to a threshold"
            )
        }
        Class::LocallyTestable => {
            format!("membership depends only on a word's ends and on its set of factors of {k}")
        }
        Class::StrictlyLocal => {
            format!("it only forbids factors of {k}, where the two ends of a word count as letters")
        }
        Class::Definite => {
            format!("membership depends only on a word's last {k}")
        }
        Class::PiecewiseTestable => {
            format!("membership depends only on a word's subsequences of up to {k}")
        }
        Class::StrictlyPiecewise => format!("it only forbids subsequences of up to {k}"),
    };
    property + prose::either(width.is_some(), "; no smaller width is enough", ", for some k")
}

/// Why no language of the class could hold the accepted words and lack the rejected one.
fn likeness(class: Class) -> &'static str {
    match class {
        Class::LocallyThresholdTestable => {
            "though their ends and factors of n letters agree, counted up to n"
        }
        Class::LocallyTestable => "though their ends and factors of n letters agree",
        Class::StrictlyLocal => "though each end and factor of n letters is in one of those",
        Class::Definite => "though their last n letters agree",
        Class::PiecewiseTestable => "though their subsequences of up to n letters agree",
        Class::StrictlyPiecewise => "which is a subsequence of it",
        Class::Commutative => "which has the same letters",
        Class::StarFree | Class::Group => "though in a group some such n would act as n = 0",
    }
}

/// `b (ab)^n a`.
fn family(pieces: &[FamilyPart], alphabet: &Alphabet) -> String {
    const BARE_LETTERS: usize = 60;
    let shown = |piece: &FamilyPart| match piece {
        FamilyPart::Once(word) if word.len() > BARE_LETTERS => prose::spelled(alphabet, word),
        FamilyPart::Once(word) => alphabet.spell(word).to_string(),
        FamilyPart::Repeated(body) => match &body[..] {
            [FamilyPart::Once(word)] if word.len() == 1 => format!("{}^n", family(body, alphabet)),
            _ => format!("({})^n", family(body, alphabet)),
        },
    };
    match pieces {
        [] => "ε".into(),
        _ => pieces.iter().map(shown).collect::<Vec<_>>().join(" "),
    }
}

/// `it holds A but not B`, with each family written by `write`.
fn holds_but_not(contrast: &Contrast, write: impl Fn(&[FamilyPart]) -> String) -> String {
    let accepted = prose::and(contrast.accepted.iter().map(|pieces| write(pieces)));
    format!("it contains {accepted} but not {}", write(&contrast.rejected))
}

fn words_at(n: usize, contrast: &Contrast, alphabet: &Alphabet) -> String {
    holds_but_not(contrast, |pieces| prose::spelled(alphabet, &written_out(pieces, n)))
}

fn never_settles(counter: &Counter, alphabet: &Alphabet) -> String {
    let Counter { x, y, z, period, holds_at_zero } = counter;
    let [x, y, z] = [x, y, z].map(|word: &Vec<Letter>| prose::spelled(alphabet, word));
    let turns =
        |first: usize| format!("n = {first}, {}, {}, …", first + period, first + 2 * period);
    let inside = turns(usize::from(!holds_at_zero));
    let outside = turns(usize::from(*holds_at_zero));
    format!(
        "with x = {x}, y = {y}, z = {z}, it contains x y^n z for {inside} but not for {outside}"
    )
}

pub(crate) fn reason(class: Class, verdict: &Verdict, alphabet: &Alphabet) -> String {
    match verdict {
        Verdict::Member { width } => property(class, *width),
        Verdict::Counts(counter) => never_settles(counter, alphabet),
        Verdict::Separates(contrast) => match contrast.from {
            None => format!("{}, {}", words_at(0, contrast, alphabet), likeness(class)),
            Some(from) => {
                let families = holds_but_not(contrast, |pieces| family(pieces, alphabet));
                format!("for n ≥ {from} {families}, {}", likeness(class))
            }
        },
    }
}

/// The reason, and the first words of its families.
pub(crate) fn full_reason(class: Class, verdict: &Verdict, alphabet: &Alphabet) -> String {
    let reason = reason(class, verdict, alphabet);
    match verdict {
        Verdict::Separates(contrast @ Contrast { from: Some(n), .. }) => {
            format!("{reason}; at n = {n} {}", words_at(*n, contrast, alphabet))
        }
        _ => reason,
    }
}

/// The reason, or the limit that stood in the way.
pub(crate) fn account(class: Class, verdict: &Bounded<Verdict>, alphabet: &Alphabet) -> String {
    verdict.as_ref().map_or_else(Stop::to_string, |verdict| reason(class, verdict, alphabet))
}

/// Whether the tree goes on below `class` to another child of its parent.
fn has_later_sibling(class: Class) -> bool {
    let mut later = Class::ALL.into_iter().skip_while(|&other| other != class).skip(1);
    later.any(|other| other.parent() == class.parent())
}

/// The lines of the tree that pass by whatever hangs from `class`.
fn trunk(class: Class) -> String {
    class.parent().map_or(String::new(), |parent| {
        trunk(parent) + prose::either(has_later_sibling(class), "│ ", "  ")
    })
}

const NESTING: &str = "Each class is part of the class under which it is indented.";

/// The start of a class's line: its verdict and its branch.
fn lead(class: Class, verdict: &Bounded<Verdict>) -> String {
    let answer = verdict.as_ref().map_or("?", |it| prose::either(it.holds(), "yes", "no"));
    let branch = class.parent().map_or(String::new(), |parent| {
        trunk(parent) + prose::either(has_later_sibling(class), "├ ", "╰ ")
    });
    format!("{answer:4}{branch}")
}

fn name_and_width(class: Class, verdict: &Bounded<Verdict>) -> String {
    match verdict {
        Ok(Verdict::Member { width: Some(k) }) => format!("{} (k = {k})", name(class)),
        _ => name(class).into(),
    }
}

/// For a narrow pane: the tree of verdicts alone, and then a paragraph for each reason.
pub(crate) fn outline(found: &Classification) -> String {
    let mut lines = Vec::new();
    let mut reasons = Vec::new();
    for &(class, ref verdict) in &found.verdicts {
        lines.push(lead(class, verdict) + &name_and_width(class, verdict));
        let opening = match verdict {
            Ok(Verdict::Member { .. }) => "Yes,",
            Ok(_) => "Not",
            Err(_) => "Not known if",
        };
        let reason = account(class, verdict, &found.alphabet);
        reasons.push(format!("{opening} {}: {reason}", name(class)));
    }
    format!("{}\n{NESTING}\n\n{}", lines.join("\n"), reasons.join("\n\n"))
}

/// A verdict and a reason for each class, in lines that fit a terminal of 80 columns.
pub(crate) fn tree(found: &Classification) -> String {
    const CELLS: usize = 78;
    let mut lines = Vec::new();
    for &(class, ref verdict) in &found.verdicts {
        let has_child = Class::ALL.iter().any(|other| other.parent() == Some(class));
        let first = lead(class, verdict);
        let rest = format!("    {}{}", trunk(class), prose::either(has_child, "│ ", "  "));
        let options = textwrap::Options::new(CELLS)
            .initial_indent(&first)
            .subsequent_indent(&rest)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let text = format!("{}: {}", name(class), account(class, verdict, &found.alphabet));
        lines.push(textwrap::fill(&text, options));
    }
    lines.push(NESTING.into());
    lines.join("\n")
}

/// The classes that hold, the narrowest first.
pub(crate) fn summary(found: &Classification) -> String {
    let mut held = Vec::new();
    let mut open = Vec::new();
    for (class, verdict) in found.verdicts.iter().rev() {
        match verdict {
            Ok(Verdict::Member { .. }) => held.push(name_and_width(*class, verdict)),
            Ok(_) => {}
            Err(_) => open.push(name(*class).to_owned()),
        }
    }
    let mut parts = Vec::new();
    if !held.is_empty() {
        parts.push(held.join(", "));
    }
    if !open.is_empty() {
        parts.push(format!("not known if {}", prose::or(open)));
    }
    if parts.is_empty() {
        parts.push("not star-free, commutative or a group language".into());
    }
    parts.join("; ")
}
