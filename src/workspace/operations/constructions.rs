//! The operations that make a new language of old ones.

use std::sync::Arc;

use super::bounds::*;
use super::methods;
use super::{Kind, L, M, Operation, Parameter, required};
use crate::automata::Homomorphism;
use crate::explain::{Trace, traces};
use crate::language::Method::{Automaton, Expression};
use crate::language::Method::{Dynamic, Epsilon, Finals, General, Subsets};
use crate::language::Side::{self, Left, Right};
use crate::language::boolean::Rule;
use crate::language::derived::{self, Cut, Extreme, Piece, Quotient};
use crate::language::{Form, Language, LanguageError, closures, rational};
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, EvalFault};

const N: Parameter = required("N", Kind::Language);
const H: Parameter = required("h", Kind::Map);

fn combine(c: &Call, rule: Rule) -> Evaluated<Answer> {
    Ok(c.any_language(0)?.combine(&c.any_language(1)?, rule, &c.plan())?.into())
}

fn trace_combining(c: &Call, rule: Rule) -> Evaluated<Trace> {
    Ok(traces::boolean([c.operand(0)?.named(), c.operand(1)?.named()], rule, &c.plan())?)
}

pub(super) const BOOLEAN: &[Operation] = &[
    Operation::builds(
        "union",
        &[L, M],
        "The words in either; also L | M.",
        "union(cofinite {ε, b, ab}, cofinite {b, aa})",
        |c| match c.method {
            Some(Epsilon) => {
                Ok(closures::epsilon_union(&c.language(0)?, &c.language(1)?, &c.plan())?.into())
            }
            _ => combine(c, Rule::Either),
        },
    )
    .known_as("or, either, sum")
    .bounded_by(&[ALL_PAIRS, COFINITE_UNION, COFINITE_FIRST, COFINITE_SECOND])
    .by(&[General, Epsilon])
    .traced(|c| match c.method {
        Some(Epsilon) => {
            Ok(traces::epsilon_union([c.operand(0)?.named(), c.operand(1)?.named()], &c.plan())?)
        }
        _ => trace_combining(c, Rule::Either),
    }),
    Operation::builds(
        "intersect",
        &[L, M],
        "The words in both; also L & M.",
        "intersect(/a(a+b)*/, /(a+b)*b/)",
        |c| combine(c, Rule::Both),
    )
    .known_as("and, intersection, product construction, cross product, both")
    .bounded_by(&[ALL_PAIRS, COFINITE_INTERSECTION])
    .by(&[General])
    .traced(|c| trace_combining(c, Rule::Both)),
    Operation::builds(
        "difference",
        &[L, M],
        "The words of L that M lacks; also L - M.",
        "difference(/a*b*/, /a*/)",
        |c| combine(c, Rule::FirstOnly),
    )
    .known_as("minus, subtract, without")
    .bounded_by(&[ALL_PAIRS])
    .by(&[General])
    .traced(|c| trace_combining(c, Rule::FirstOnly)),
    Operation::builds(
        "symmetric_difference",
        &[L, M],
        "The words in exactly one of the two.",
        "symmetric_difference(/a*b/, /ab*/)",
        |c| combine(c, Rule::ExactlyOne),
    )
    .known_as("xor, exclusive or")
    .bounded_by(&[ALL_PAIRS])
    .by(&[General])
    .traced(|c| trace_combining(c, Rule::ExactlyOne)),
    Operation::builds(
        "complement",
        &[L],
        "The words over L's own alphabet that it lacks; also ~L.",
        "complement(/a*b/)",
        |c| Ok(c.any_language(0)?.complement(&c.plan())?.into()),
    )
    .known_as("not, negate, swap final states")
    .bounded_by(&[ALL_SUBSETS, SAME_STATES])
    .by(&[General])
    .traced(|c| Ok(traces::complement(c.operand(0)?.named(), &c.plan())?)),
    Operation::builds(
        "over",
        &[L, M],
        "L's words, with M's letters added to its alphabet.",
        "over(/a*/, {b})",
        |c| Ok(c.any_language(0)?.over(&c.any_language(1)?, &c.plan())?.into()),
    )
    .known_as("extend alphabet"),
];

/// Says so where `dynamic` cannot be followed.
fn star_operand(c: &Call, operand: &Language) {
    if c.method == Some(Dynamic) && !matches!(operand.form(), Form::List(..)) {
        c.notice("method = dynamic needs a list, and an automaton is never expanded into one, so subsets is used".into());
    }
}

pub(super) const RATIONAL: &[Operation] = &[
    Operation::builds(
        "concat",
        &[L, M],
        "A word of L, then one of M; also L · M or L . M.",
        "concat(cofinite {ε, b, ab}, cofinite {ε, a, bb})",
        |c| Ok(rational::concat(&c.language(0)?, &c.language(1)?, &c.plan())?.into()),
    )
    .known_as("concatenation, followed by")
    .bounded_by(CONCAT)
    .by(&[General])
    .traced(|c| Ok(traces::concat([c.operand(0)?.named(), c.operand(1)?.named()], &c.plan())?)),
    Operation::builds(
        "star",
        &[L],
        "Any number of words of L in a row; also L*.",
        "star(cofinite {ε, b, aa, ab, bb, aab})",
        |c| {
            let operand = c.language(0)?;
            let result = rational::star(&operand, &c.plan())?;
            star_operand(c, &operand);
            Ok(result.into())
        },
    )
    .known_as("kleene star, kleene closure, repeat")
    .bounded_by(&[STAR_OF_DFA, COFINITE_TRIE])
    .by(&[Dynamic, Subsets, General])
    .traced(|c| {
        let operand = c.operand(0)?;
        let trace = traces::star(operand.named(), &c.plan())?;
        star_operand(c, &operand.1);
        Ok(trace)
    }),
    Operation::builds("plus", &[L], "One or more words of L in a row.", "plus({ab})", |c| {
        Ok(rational::plus(&c.language(0)?, &c.plan())?.into())
    })
    .known_as("kleene plus, positive closure")
    .traced(|c| Ok(traces::plus(c.operand(0)?.named(), &c.plan())?)),
    Operation::builds(
        "power",
        &[L, required("n", Kind::Number)],
        "Exactly n words of L in a row.",
        "power({a, bb}, 2)",
        |c| {
            let times = c.number(1, 0..=u32::MAX.into())?.unwrap_or_default();
            Ok(rational::power(&c.language(0)?, times as usize, &c.plan())?.into())
        },
    )
    .known_as("exponent"),
    Operation::builds(
        "reverse",
        &[L],
        "Each word read backwards.",
        "reverse(minimize(/ab*/))",
        methods::reverse,
    )
    .known_as("reversal, mirror, backwards")
    .bounded_by(&[LIST_TRIE, REVERSED_DFA])
    .by(&[General, Expression])
    .traced(methods::trace_reverse),
    Operation::builds(
        "shuffle",
        &[L, M],
        "Every interleaving of a word of L with one of M.",
        "shuffle({ab}, {c})",
        |c| Ok(rational::shuffle(&c.language(0)?, &c.language(1)?, &c.plan())?.into()),
    )
    .known_as("interleave"),
];

/// A substitution has two inverses, by some word of the image or by all, so it is refused.
fn inverted_map(c: &Call) -> Evaluated<Arc<Homomorphism>> {
    match c.substitution(0)? {
        Some(_) => {
            Err(EvalFault::from(LanguageError::InverseSubstitution).at(&c.expression(0).span))
        }
        None => c.map(0),
    }
}

pub(super) const MORPHISMS: &[Operation] = &[
    Operation::builds(
        "image",
        &[H, L],
        "L with each letter replaced by its image under h: a word, or any word of a language.",
        "image(map {0 -> ab, 1 -> ε}, {01, 001})",
        methods::image,
    )
    .known_as("homomorphism, morphism")
    .by(&[Automaton, Expression])
    .traced(methods::trace_image),
    Operation::builds(
        "inverse_image",
        &[H, L],
        "The words whose image under h is in L.",
        "inverse_image(map {0 -> ab, 1 -> ε}, {abab})",
        |c| Ok(derived::inverse_image(&*inverted_map(c)?, &c.language(1)?, &c.plan())?.into()),
    )
    .known_as("inverse homomorphism, preimage")
    .traced(|c| Ok(traces::inverse_image(&*inverted_map(c)?, c.operand(1)?.named(), &c.plan())?)),
];

/// Calls `then` with the quotient, and the titles of its divisor and dividend.
fn with_quotient<T>(
    c: &Call,
    side: Side,
    cut: Cut,
    then: impl FnOnce(&Quotient, [String; 2]) -> Evaluated<T>,
) -> Evaluated<T> {
    let first = c.operand(0)?;
    let second = c.operand(1)?;
    let (m, n) = if side == Left { (first, second) } else { (second, first) };
    then(
        &Quotient { dividend: &n.1, divisor: &m.1, side, cut },
        [m.named().title(), n.named().title()],
    )
}

fn divide(c: &Call, side: Side, cut: Cut) -> Evaluated<Answer> {
    with_quotient(c, side, cut, |quotient, _| Ok(quotient.compute(&c.plan())?.into()))
}

fn trace_dividing(c: &Call, side: Side, cut: Cut) -> Evaluated<Trace> {
    with_quotient(c, side, cut, |quotient, titles| {
        Ok(traces::quotient(quotient, titles, &c.plan())?)
    })
}

pub(super) const QUOTIENTS: &[Operation] = &[
    Operation::builds(
        "left_quotient",
        &[M, N],
        "What is left of N's words once any prefix in M is cut.",
        "left_quotient({a, b, ab}, {aaa, aba, abb, bba})",
        |c| divide(c, Left, Cut::Any),
    )
    .known_as("residual")
    .bounded_by(&[LEFT_QUOTIENT_BY_WORD, LEFT_QUOTIENT, COFINITE_SECOND])
    .by(&[General])
    .traced(|c| trace_dividing(c, Left, Cut::Any)),
    Operation::builds(
        "right_quotient",
        &[N, M],
        "What is left of N's words once any suffix in M is cut.",
        "right_quotient(cofinite {ε, b, ab, aab}, {b})",
        |c| divide(c, Right, Cut::Any),
    )
    .bounded_by(&[RIGHT_QUOTIENT, COFINITE_FIRST]).by(&[General, Finals])
    .traced(|c| trace_dividing(c, Right, Cut::Any)),
    Operation::builds(
        "left_full_quotient",
        &[M, N],
        "What is left of N's words once their longest prefix in M is cut.",
        "left_full_quotient(/a(ba)*/, /a(a+b)*/)",
        |c| divide(c, Left, Cut::Longest),
    )
    .bounded_by(LEFT_FULL_QUOTIENT)
    .by(&[General])
    .traced(|c| trace_dividing(c, Left, Cut::Longest)),
    Operation::builds(
        "right_full_quotient",
        &[N, M],
        "What is left of N's words once their longest suffix in M is cut.",
        "right_full_quotient(/a(a+b)*/, /a(ba)*/)",
        |c| divide(c, Right, Cut::Longest),
    )
    .bounded_by(RIGHT_FULL_QUOTIENT)
    .by(&[General])
    .traced(|c| trace_dividing(c, Right, Cut::Longest)),
    Operation::builds(
        "left_nonfull_quotient",
        &[M, N],
        "What is left of N's words once a prefix in M other than the longest is cut.",
        "left_nonfull_quotient({a, b, ba}, {aab, bab})",
        |c| divide(c, Left, Cut::NotLongest),
    )
    .by(&[General])
    .traced(|c| trace_dividing(c, Left, Cut::NotLongest)),
    Operation::builds(
        "right_nonfull_quotient",
        &[N, M],
        "What is left of N's words once a suffix in M other than the longest is cut.",
        "right_nonfull_quotient({baa, bab}, {a, b, ab})",
        |c| divide(c, Right, Cut::NotLongest),
    )
    .by(&[General])
    .traced(|c| trace_dividing(c, Right, Cut::NotLongest)),
    Operation::builds(
        "derivative",
        &[required("R", Kind::Language), required("w", Kind::Word)],
        "Brzozowski's derivative: an expression for what is left of R's words once w is cut from the front.",
        "derivative(/(a+b)*ab/, \"ab\")",
        methods::derivative,
    )
    .on_states()
    .printed_bare()
    .traced(methods::trace_derivative),
];

fn pieces(c: &Call, piece: Piece) -> Evaluated<Answer> {
    Ok(derived::pieces(&c.language(0)?, piece, &c.plan())?.into())
}

fn extremal(c: &Call, side: Side, extreme: Extreme) -> Evaluated<Answer> {
    Ok(derived::extremal(&c.language(0)?, side, extreme, &c.plan())?.into())
}

pub(super) const ORDERS: &[Operation] = &[
    Operation::builds(
        "prefixes",
        &[L],
        "Every beginning of a word of L.",
        "prefixes({abc})",
        |c| pieces(c, Piece::Prefix),
    )
    .known_as("prefix closure")
    .bounded_by(&[SAME_STATES]),
    Operation::builds("suffixes", &[L], "Every ending of a word of L.", "suffixes({abc})", |c| {
        pieces(c, Piece::Suffix)
    })
    .known_as("suffix closure"),
    Operation::builds("factors", &[L], "Every stretch of a word of L.", "factors({abc})", |c| {
        pieces(c, Piece::Factor)
    })
    .known_as("substrings, infixes"),
    Operation::builds(
        "half",
        &[L],
        "The first halves of L's words of even length.",
        "half(/(ab)*/)",
        |c| Ok(closures::half(&c.language(0)?, &c.plan())?.into()),
    )
    .traced(|c| Ok(traces::half(c.operand(0)?.named(), &c.plan())?)),
    Operation::builds(
        "prefix_minimal",
        &[L],
        "The words of L with no proper prefix in L.",
        "prefix_minimal({a, ab, ba})",
        |c| extremal(c, Left, Extreme::Minimal),
    ),
    Operation::builds(
        "prefix_maximal",
        &[L],
        "The words of L that are no proper prefix of another.",
        "prefix_maximal({a, ab, ba})",
        |c| extremal(c, Left, Extreme::Maximal),
    ),
    Operation::builds(
        "suffix_minimal",
        &[L],
        "The words of L with no proper suffix in L.",
        "suffix_minimal({a, ab, ba})",
        |c| extremal(c, Right, Extreme::Minimal),
    ),
    Operation::builds(
        "suffix_maximal",
        &[L],
        "The words of L that are no proper suffix of another.",
        "suffix_maximal({a, ab, ba})",
        |c| extremal(c, Right, Extreme::Maximal),
    ),
];
