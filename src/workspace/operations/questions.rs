//! The operations that answer, with a witness where there is one.

use serde_json::json;

use super::open;
use super::{Kind, L, M, Operation, Parameter, optional, required};
use crate::algorithms::Silent;
use crate::automata::Word;
use crate::explain::facts::facts;
use crate::explain::{Trace, describe, prose, traces};
use crate::lab::experiment::StatesOf;
use crate::language::Method::{General, Product, Table};
use crate::language::compare::{self, Holder, Relation};
use crate::language::law::Law;
use crate::language::measure::{self, Counted, Family};
use crate::language::open::AnyLanguage;
use crate::language::repair;
use crate::language::{Listed, Side};
use crate::text::counted;
use crate::workspace::EvalFault;
use crate::workspace::call::{Call, Words};
use crate::workspace::comparison::{verdict, with_rank};
use crate::workspace::described;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, Value};

const W: Parameter = required("w", Kind::Word);
const K: Parameter = required("k", Kind::Number);

fn relate(c: &Call, relation: Relation) -> Evaluated<Answer> {
    Ok(match [c.any_language(0)?, c.any_language(1)?] {
        [AnyLanguage::Regular(left), AnyLanguage::Regular(right)] => {
            verdict(compare::compare(&left, &right, relation, &c.plan())?)
        }
        sides => described::relate(&sides, relation, c.budget())?,
    })
}

fn trace_relating(c: &Call, relation: Relation) -> Evaluated<Trace> {
    Ok(traces::compare([c.operand(0)?.named(), c.operand(1)?.named()], relation, &c.plan())?)
}

/// True, or false with a word that `is` as said.
fn verdict_by_word(witness: Option<Word>, is: &str) -> Answer {
    witness.map_or(true.into(), |word| {
        Answer::from(false)
            .because(format!("{} is {is}", word.quoted()))
            .with("witness", word.text())
    })
}

fn verdict_by_family(family: Option<Family>, reason: impl FnOnce(&Family) -> String) -> Answer {
    let Some(family) = family else { return true.into() };
    let parts = json!({"x": family.x.text(), "y": family.y.text(), "z": family.z.text()});
    Answer::from(false).because(reason(&family)).with("witness", parts)
}

fn finitely_many(c: &Call, counted: Counted) -> Evaluated<Answer> {
    let family = counted.infinite_family(&c.language(0)?, c.budget())?;
    Ok(verdict_by_family(family, |family| describe::infinitely_many(counted, family)))
}

fn trace_counting(c: &Call, counted: Counted) -> Evaluated<Trace> {
    Ok(traces::finiteness(c.operand(0)?.named(), counted, &c.plan())?)
}

fn is_cofinite(c: &Call) -> Evaluated<Answer> {
    let found = measure::is_cofinite(&c.language(0)?, &c.plan())?;
    let code = found.by_code.map(|side| {
        let (factor, code) =
            if side == Side::Left { ("first", "prefix") } else { ("second", "suffix") };
        format!(
            "the {factor} factor holds {} maximal {code} code and the other is cofinite",
            prose::either(found.holds, "a", "no")
        )
    });
    let answer = verdict_by_family(found.family, |family| {
        describe::infinitely_many(Counted::Missing, family)
    });
    let reasons: Vec<String> = code.into_iter().chain(answer.reason.clone()).collect();
    Ok(if reasons.is_empty() { answer } else { answer.because(reasons.join("; ")) })
}

fn law(c: &Call) -> Evaluated<Law> {
    let [left, right] = [0, 1].map(|at| c.undeclared_language(at));
    Ok(Law::new(&left?, &right?, c.evaluator.budget)?)
}

fn test_law(c: &Call) -> Evaluated<Answer> {
    let law = law(c)?;
    let answer =
        verdict(compare::compare(&law.concrete[0], &law.concrete[1], Relation::Equal, &c.plan())?);
    Ok(match answer.reason.clone() {
        Some(reason) => answer
            .because(format!("with {}, {reason}", law.instance()))
            .with("instance", law.instance()),
        None => answer,
    })
}

fn distinguish(c: &Call) -> Evaluated<Answer> {
    let language = c.language(0)?;
    let words = [c.word(1, language.alphabet())?, c.word(2, language.alphabet())?];
    let Some(found) = compare::distinguish(&language, words.each_ref(), c.budget())? else {
        return Ok(Answer::from(Value::Nothing)
            .because("no suffix separates them, so they are in one class".into()));
    };
    let [first, second] = words.map(|word| {
        word.symbols().iter().chain(found.word.symbols()).cloned().collect::<Word>().quoted()
    });
    let (inside, outside) =
        if found.holder == Holder::First { (first, second) } else { (second, first) };
    Ok(Answer::from(Value::Word(found.word))
        .because(format!("{inside} is in the language and {outside} is not")))
}

fn pump(c: &Call) -> Evaluated<Answer> {
    let dfa = measure::pumping_dfa(&c.language(0)?, c.budget())?;
    let word = c.word(1, dfa.alphabet())?;
    let Some(family) = measure::pump(&dfa, &word, &mut Silent)? else {
        let reason =
            format!("no state repeats; one must in a word of {}", counted(dfa.len(), "letter"));
        return Ok(Answer::from(Value::Nothing).because(reason));
    };
    let fate =
        prose::either(dfa.accepts(&measure::letters_of(&word, dfa.alphabet())?), "holds", "lacks");
    let reason = format!("the language {fate} every word {}", describe::family(&family));
    let Family { x, y, z } = family;
    let answer = Answer::from(Value::words(vec![x.clone(), y.clone(), z.clone()]));
    Ok(answer.because(reason).with("x", x.text()).with("y", y.text()).with("z", z.text()))
}

fn accepts(c: &Call) -> Evaluated<Answer> {
    let language = c.any_language(0)?;
    match c.words(1, language.alphabet())? {
        Words::One(word) => {
            let answer = Answer::from(language.accepts(&word, c.budget())?);
            Ok(match measure::letters_of(&word, language.alphabet()) {
                Ok(_) => answer,
                Err(foreign) => answer.because(foreign.to_string()),
            })
        }
        Words::Several(words) => {
            let verdict = |word| language.accepts(&word, c.budget()).map(|holds| (word, holds));
            Ok(Value::Verdicts(words.into_iter().map(verdict).collect::<Result<_, _>>()?).into())
        }
    }
}

fn repair(c: &Call) -> Evaluated<Answer> {
    Ok(match repair::repair(&c.language(0)?, &c.language(1)?, c.budget())? {
        Some(mends) => Value::Repair(mends.into()).into(),
        None => Answer::from(Value::Nothing)
            .because("no two changes of a move or a final mark are enough".into()),
    })
}

pub(super) const QUESTIONS: &[Operation] = &[
    Operation::asks(
        "accepts",
        &[L, W],
        "Runs a word, or each of a list, through L: is it accepted? \"\" is the empty word.",
        "accepts(/(a+b)*ab/, \"aab\")",
        accepts,
    )
    .known_as("run word, run string, simulate, membership, test word, test string, try input")
    .traced(|c| {
        let operand = c.operand(0)?;
        let words = match c.words(1, operand.1.alphabet())? {
            Words::One(word) => vec![word],
            Words::Several(words) => words,
        };
        if words.is_empty() {
            let fault = EvalFault::Mistyped { expected: "a word to run", found: "no word at all" };
            return Err(fault.at(&c.expression(1).span));
        }
        Ok(traces::accepts(operand.named(), words, &c.plan())?)
    }),
    Operation::asks(
        "equivalent",
        &[L, M],
        "Are they equal? If they differ, the shortest word that shows why; also L == M.",
        "equivalent(/a*b*/, /(a+b)*/)",
        |c| relate(c, Relation::Equal),
    )
    .known_as("equal, same language, equivalence, compare, counterexample")
    .by(&[Product, Table])
    .traced(|c| trace_relating(c, Relation::Equal)),
    Operation::asks(
        "subset",
        &[L, M],
        "Is every word of L in M? Also L <= M.",
        "subset(/a*b/, /ab*/)",
        |c| relate(c, Relation::Subset),
    )
    .known_as("inclusion, contained in")
    .traced(|c| trace_relating(c, Relation::Subset)),
    Operation::asks("disjoint", &[L, M], "Is no word in both?", "disjoint(/a*b/, /ab*/)", |c| {
        relate(c, Relation::Disjoint)
    })
    .known_as("overlap")
    .traced(|c| trace_relating(c, Relation::Disjoint)),
    Operation::asks("is_empty", &[L], "Has it no word at all?", "is_empty(/a*b/ & /ab*/)", |c| {
        Ok(verdict_by_word(compare::shortest(&c.language(0)?, c.budget())?, "in it"))
    })
    .known_as("emptiness")
    .traced(|c| Ok(traces::is_empty(c.operand(0)?.named(), &c.plan())?)),
    Operation::asks(
        "is_universal",
        &[L],
        "Has it every word over its alphabet?",
        "is_universal(/a*b*/)",
        |c| {
            Ok(match compare::missing_word(&c.language(0)?, c.budget())? {
                Some(found) => {
                    with_rank(&found, verdict_by_word(Some(found.word.clone()), "missing"))
                }
                None => true.into(),
            })
        },
    )
    .known_as("universality, all strings")
    .traced(|c| Ok(traces::is_universal(c.operand(0)?.named(), &c.plan())?)),
    Operation::asks(
        "is_finite",
        &[L],
        "Has it only finitely many words? If not, an infinite family x y* z.",
        "is_finite(minimize(/ab*a/))",
        |c| finitely_many(c, Counted::Members),
    )
    .known_as("finiteness, infinite")
    .traced(|c| trace_counting(c, Counted::Members)),
    Operation::asks(
        "is_cofinite",
        &[L],
        "Does it lack only finitely many words?",
        "is_cofinite(concat({a, ba, bb}, cofinite {ε, ab}))",
        is_cofinite,
    )
    .by(&[General])
    .traced(|c| trace_counting(c, Counted::Missing)),
    Operation::asks(
        "has_maximal_prefix_code",
        &[L],
        "Has every long word a prefix in L? Then L·X is cofinite for each cofinite X.",
        "has_maximal_prefix_code(/a*b/)",
        |c| finitely_many(c, Counted::Uncovered(Side::Left)),
    )
    .traced(|c| trace_counting(c, Counted::Uncovered(Side::Left))),
    Operation::asks(
        "has_maximal_suffix_code",
        &[L],
        "Has every long word a suffix in L? Then X·L is cofinite for each cofinite X.",
        "has_maximal_suffix_code({a, ba, bb})",
        |c| finitely_many(c, Counted::Uncovered(Side::Right)),
    )
    .traced(|c| trace_counting(c, Counted::Uncovered(Side::Right))),
    Operation::asks(
        "distinguish",
        &[L, required("x", Kind::Word), required("y", Kind::Word)],
        "A shortest suffix after which just one of two words is in L.",
        "distinguish(/(a+b)*ab/, \"a\", \"b\")",
        distinguish,
    )
    .known_as("distinguishing string, distinguishable, separating suffix"),
    Operation::asks(
        "repair",
        &[required("D", Kind::Language), L],
        "The fewest changes of a move or a final mark, up to two, that make the DFA D accept L.",
        "repair(renumber(minimize(/(a+b)*ab/)), /(a+b)*a/)",
        repair,
    )
    .known_as("hint, fix, debug, what is wrong")
    .on_states(),
    Operation::asks(
        "pump",
        &[L, W],
        "The pumping lemma's split x, y, z at the first repeated state.",
        "pump(/a(ba)*/, \"ababa\")",
        pump,
    )
    .known_as("pumping lemma, xyz")
    .on_states()
    .traced(|c| {
        let operand = c.operand(0)?;
        Ok(traces::pump(operand.named(), c.word(1, operand.1.alphabet())?, &c.plan())?)
    }),
    Operation::asks(
        "law",
        &[required("E", Kind::Language), required("F", Kind::Language)],
        "Does the identity E = F hold whatever languages its letters stand for?",
        "law(/(L+M)*/, /L*+M*/)",
        test_law,
    )
    .known_as("identity, algebraic law")
    .traced(|c| Ok(traces::law(&law(c)?, &c.plan())?)),
];

fn first_words(c: &Call, listed: Listed) -> Evaluated<Answer> {
    let most = c.number(1, 0..=u64::MAX)?.unwrap_or_default();
    let most = usize::try_from(most).unwrap_or(usize::MAX);
    match c.any_language(0)? {
        AnyLanguage::Regular(language) => {
            Ok(Value::words(measure::first_words(&language, listed, most, c.budget())?).into())
        }
        AnyLanguage::Open(language) => open::first_words(c, &language, listed, most),
    }
}

fn count(c: &Call) -> Evaluated<Answer> {
    let language = match c.any_language(0)? {
        AnyLanguage::Regular(language) => language,
        AnyLanguage::Open(language) => return open::count(c, &language),
    };
    Ok(match c.number(1, 0..=u64::MAX)? {
        Some(length) => measure::count_of_length(&language, length, c.budget())?.into(),
        None => measure::totals(&language, Listed::Members, c.budget())?
            .map_or(Value::Infinite.into(), |totals| totals.words.into()),
    })
}

pub(super) const MEASURES: &[Operation] = &[
    Operation::asks(
        "complexity",
        &[L],
        "The states of the complete minimal DFA, sink included.",
        "complexity(/a*b*/)",
        |c| Ok(c.language(0)?.complexity(c.budget())?.into()),
    )
    .known_as("state complexity, index")
    .counting(StatesOf::MinimalDfa),
    Operation::asks(
        "states",
        &[L],
        "The states of the automaton as it stands.",
        "states(/a*b*/)",
        |c| Ok(c.language(0)?.states().into()),
    )
    .known_as("number of states, how many states")
    .counting(StatesOf::Construction)
    .on_states(),
    Operation::asks(
        "count",
        &[L, optional("n", Kind::Number)],
        "The number of words, in all or of length n; exact at any size.",
        "count(/(a+b)*/, 100)",
        count,
    )
    .known_as("how many words, how many strings, cardinality"),
    Operation::asks(
        "size",
        &[L],
        "The total length of a finite language's words, or of those a cofinite one lacks; the elements of a monoid.",
        "size(cofinite {aab, ba})",
        super::monoid::size,
    ),
    Operation::asks(
        "shortest",
        &[L],
        "The first word, by length and then letter order.",
        "shortest(/(a+b)*bb/)",
        |c| {
            let none = Answer::from(Value::Nothing).because("the language is empty".into());
            Ok(compare::shortest(&c.language(0)?, c.budget())?
                .map_or(none, |word| Value::Word(word).into()))
        },
    )
    .known_as("shortest string, example word"),
    Operation::asks("words", &[L, K], "The first k words of L.", "words(/a*b/, 3)", |c| {
        first_words(c, Listed::Members)
    })
    .known_as("list strings, enumerate, generate strings, accepted strings"),
    Operation::asks(
        "missing",
        &[L, K],
        "The first k words that L lacks.",
        "missing(/a*b/, 3)",
        |c| first_words(c, Listed::Missing),
    )
    .known_as("rejected strings"),
    Operation::asks(
        "blocks",
        &[required("D", Kind::Language)],
        "The classes of equivalent states, unreachable ones included.",
        "blocks({aa, ba})",
        |c| {
            Ok(Value::List(
                measure::blocks(&c.language(0)?, c.budget())?
                    .into_iter()
                    .map(Value::Block)
                    .collect(),
            )
            .into())
        },
    )
    .known_as("equivalent states, partition")
    .on_states(),
    Operation::asks(
        "classes",
        &[L, optional("length", Kind::Number)],
        "The Myhill-Nerode classes, each by its first word; with a length, those that words and suffixes up to it show.",
        "classes(/(a+b)*ab/)",
        open::classes,
    )
    .traced(open::trace_classes)
    .known_as("myhill nerode, equivalence classes"),
    Operation::asks(
        "facts",
        &[L],
        "The Facts view: complexity, bounds, the algorithm that ran and its cost.",
        "facts(cofinite {aab, bab, aa, ba})",
        |c| Ok(Value::Facts(facts(&c.language(0)?, c.budget())?.into()).into()),
    )
    .known_as("properties, statistics")
    .on_states(),
];
