//! Expressions as courses print them.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::automata::testing::{for_seeds, fuzz_cases};
use crate::automata::{Regex, RegexKind, Symbol};
use crate::budget::Budget;
use crate::text::ascii::asciified;

/// The expression as nerode prints it, and the warnings.
fn read(text: &str, letters: &str) -> Result<(String, String), String> {
    let budget = &Budget::default();
    let alphabet = parse_alphabet(letters, budget).unwrap();
    let (expr, warnings) =
        parse_written(&format!("/{text}/").as_str().into(), alphabet.as_ref(), budget)
            .map_err(|error| error.fault.to_string())?;
    let ExprKind::Regex(written) = expr.value.kind else { panic!("{text}") };
    Ok((written.regex.to_string(), warnings.iter().map(ToString::to_string).collect()))
}

#[test]
fn latex_reads_as_it_is_printed() {
    for (text, meant) in [
        (r"(1+\epsilon)0^*", "(1+ε)0*"),
        (r"(0 \cup 1)^{*} \cdot \varepsilon", "(0+1)*ε"),
        (r"\left(a \mid \lambda\right)^\ast \circ b^{+}", "(a+ε)*b⁺"),
        (r"\emptyset \cup \varnothing^{3}", "∅+∅{3}"),
        (r"\{0,1\}^*\,1\{00, \epsilon\}", "(0+1)*1(00+ε)"),
        (r"\texttt{a}^{\star}\mathtt{b(a|b)^{2}}^?", "a*b(a+b){2}?"),
        (r"\epsilonab", "εab"),
        ("{0,1}*1{0,1}", "(0+1)*1(0+1)"),
        (r"\ea\{b\}", r"εa\{b\}"),
    ] {
        assert_eq!(read(text, "auto"), Ok((meant.into(), String::new())), "{text}");
    }
    assert_eq!(read(r"\Sigma^*\,a", "a b").unwrap().0, "[ab]*a");
    for text in [r"a\cdots b", r"\alpha", r"\epsilon\times a", r"[\epsilon a]", r"\texttt{a"] {
        assert!(read(text, "auto").is_err(), "{text}");
    }
}

#[test]
fn two_readings_keep_the_letter_and_warn_unless_it_is_declared() {
    for (text, kept, other, letters) in [
        ("a U b", "aUb", "∪", "a b U"),
        ("a+φ", r"a+\φ", "∅", "a φ"),
        ("a+∈", r"a+\∈", "ε", "a ∈"),
        ("a$", r"a\$", "ε", "a $"),
        ("[a+b]", r"[\+ab]", "(…)", "a b +"),
        (r"a\,b", r"a\,b", "space", "a b \",\""),
        (r"\eta", "εta", "no command", "a t"),
    ] {
        let (regex, warning) = read(text, "auto").unwrap();
        assert!(regex == kept && warning.contains(other), "{text}: {regex}, {warning}");
        assert_eq!(read(text, letters), Ok((kept.into(), String::new())));
    }
    assert!(read("1{0,1}", "auto").unwrap().1.contains("(0+1)"));
    assert!(read(r"(0 \cup 1)^20", "auto").unwrap().1.contains("braces"));
    assert_eq!(read("aUb a{0,1} 1{2,3}", "auto").unwrap().1, "");
}

#[test]
fn what_is_printed_reads_back_in_ascii_too() {
    let pieces =
        ["ε", "psilon", "ps", "mptyset", "{", "}", ",", "^", "*", "\\", "cup", "$", "φ", " ", "0"];
    for_seeds(fuzz_cases(500), |rng| {
        let mut factors = Vec::new();
        for _ in 0..rng.random_range(1..7) {
            match *pieces.choose(rng).unwrap() {
                "ε" => factors.push(Regex::epsilon()),
                piece => factors.extend(piece.chars().map(|c| Regex::letter(Symbol::Char(c)))),
            }
            let inner = factors.pop().unwrap();
            factors.push(match rng.random_range(0..6) {
                0 => inner.star(),
                1 => Regex::new(RegexKind::Repeat { inner, min: 2, max: Some(3) }),
                _ => inner,
            });
        }
        let printed = Regex::concat(factors).to_string();
        assert_eq!(read(&printed, "auto").unwrap().0, printed);
        assert_eq!(read(&asciified(&printed), "auto").unwrap().0, printed);
    });
}
