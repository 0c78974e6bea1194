//! Grammars, substitutions and the questions on states, as they are typed.

use super::*;

fn grammar(rules: &str) -> String {
    format!("G = grammar\n{rules}\nend\n")
}

#[test]
fn grammars_are_read_as_courses_write_them() {
    for (rules, same) in [
        ("S -> abS | bA | ε\nA -> aA | b", "/(ab)*(ε+ba*b)/"),
        ("# a comment\nS → Sb | Aa # another\n\nA → Aa | λ", "/a^+b*/"),
        ("S -> S1 | 0", "/01*/"),
        ("q0 -> a q0 | bq1\nq1 -> eps", "/a*b/"),
        ("Even -> 0 Odd | \\e\nOdd -> 0 Even", "/(00)*/"),
        ("S -> aS'\nS' -> b\n  | c", "/a(b+c)/"),
        ("S -> aS\r\nS -> b\r", "/a*b/"),
        ("<n> ::= '-' <d> | <d>\n<d> ::= \"0\" | [1-3] <d>", "posix(\"-?[1-3]*0\")"),
        ("S -> \"A\"S | \\| | <go>", "/A*(\\|+<go>)/"),
        ("S -> ∅", "{}"),
    ] {
        assert_eq!(answer(&format!("{}G == {same}", grammar(rules))), "true", "{rules}");
        let printed = crate::syntax::write::literal(&match last(
            &mut Workspace::default(),
            &format!("{}show G", grammar(rules)),
        ) {
            Outcome::Shown(language, _) => language,
            _ => panic!(),
        });
        assert_eq!(answer(&format!("G = {printed}\nG == {same}")), "true", "{printed}");
    }
}

#[test]
fn a_refusal_points_at_the_rule() {
    for (rules, place, cause) in [
        ("S -> ε | aSb", "aSb", "the rule S → aSb has letters on both sides"),
        ("S -> a | SS", "SS", "the rule S → SS has more than one variable"),
        (
            "S -> aA\nA -> Sb | ε",
            "Sb",
            "the rule A → Sb is left-linear, but S → aA is right-linear",
        ),
        ("S -> aA\naA -> b", "aA -> b", "the rule aA -> b must have one variable alone"),
        ("S -> aA, A -> b", "->", "the rule S → aA, A -> b has a second arrow"),
        ("S -> a\nb", "b", "expected a rule"),
        ("S -> a || b", "|", "expected letters"),
    ] {
        let (marked, message) = refusal(&mut Workspace::default(), &grammar(rules));
        assert!(marked == place && message.starts_with(cause), "{rules}: {marked}: {message}");
    }
    let undeclared = format!("alphabet a\n{}", grammar("S -> aS | b"));
    assert_eq!(refusal(&mut Workspace::default(), &undeclared).0, "b");
    assert!(
        refusal(&mut Workspace::default(), "G = grammar\nS -> a").1.contains("no line with end")
    );
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    for (rules, warning) in [
        ("S -> aB | a", "B was read as a variable with no rule"),
        ("q0 -> a q1 | a", "q1 was read as a variable with no rule"),
        ("<s> ::= a <t> | a", "<t> was read as a variable with no rule"),
        ("S -> a, b", ", was read as a letter"),
        ("S -> S1 | S0\nS1 -> 1", "S1 was read as one variable"),
    ] {
        assert!(answer(&grammar(rules)).starts_with(warning), "{rules}");
    }
    assert_eq!(answer(&format!("alphabet a B\n{}G == {{aB}}", grammar("S -> aB"))), "true");
}

#[test]
fn grammar_is_still_a_name() {
    let script = "grammar = /a/\nX = grammar\nh = map {a -> b}\nY = grammar\nimage(map {a->b}, X) \
                  == {b}\ngrammar";
    assert_eq!(answer(script), "true\n/a/, over {a}");
}

#[test]
fn a_grammar_is_shown_as_one() {
    let script =
        grammar("S -> Sb | a") + "G\nderivation(G, \"abb\")\nderivation(G, \"b\")\ngrammar(G)";
    assert_eq!(
        answer(&script),
        "left-linear grammar S → Sb | a, over {a, b}\nS ⇒ Sb ⇒ Sbb ⇒ abb\nnone: the grammar does \
         not derive \"b\"\ngrammar\n  I -> aS\n  S -> bS | ε\nend"
    );
}

#[test]
fn a_map_with_a_language_is_a_substitution() {
    for (map, same) in [
        ("a -> /0*/, b -> 1", "/0*1/"),
        ("a -> {0, 11}, b -> /1 + ε/", "{0, 01, 11, 111}"),
        ("a -> /, b -> /", "{\"//\"}"),
        ("a -> \"/0*/\", b -> ε", "{\"/0*/\"}"),
        ("a -> {}, b -> 1", "{}"),
    ] {
        assert_eq!(answer(&format!("image(map {{{map}}}, {{ab}}) == {same}")), "true", "{map}");
        let rewritten = format!("image(map {{{map}}}, /ab/, method = expression) == {same}");
        assert_eq!(answer(&rewritten), "true", "{map}");
    }
    assert!(
        answer("h = map {a -> /0*, b -> 1}").starts_with("/ in this image was read as a letter")
    );
    let (marked, message) =
        refusal(&mut Workspace::default(), "h = map {a -> /0*/}\ninverse_image(h, /0/)");
    assert!(marked == "h" && message.contains("substitution"), "{message}");
}

#[test]
fn states_are_named_and_compared() {
    let workspace = &mut Workspace::default();
    run(
        workspace,
        "N = table\n a b ε\n-> p p - q\n q - r -\n* r - - p\nend
        assert closure(N, \"r\") == {p, q, r}
        assert closure(N, \"q\") != [\"p\", \"q\"]
        assert reach(N, \"a\") == [\"q\", \"p\"]
        assert reach(N, \"a\", from = \"q\") == {}
        assert from_state(N, \"q\") == /b(a*b)*/",
    );
    let (marked, message) = refusal(workspace, "closure(N, \"z\")");
    assert_eq!((&*marked, &*message), ("\"z\"", "there is no state named z; there are p, q and r"));
}

#[test]
fn pumping_lengths_are_those_of_the_textbook_exercises() {
    for (regex, length) in [
        ("0001*", 4),
        ("0*1*", 1),
        ("001+0*1*", 1),
        ("0*1^+0^+1* + 10*1", 3),
        ("(01)*", 2),
        ("ε", 1),
        ("∅", 1),
        ("1*01*01*", 3),
        ("10(11*0)*0", 4),
        ("1011", 5),
    ] {
        answer(&format!("assert pumping_length(/{regex}/) == {length}"));
    }
}

#[test]
fn every_construction_takes_classes_for_letters() {
    answer(
        "L = posix(\"[^a]a.\")
        assert grammar(L) == L
        assert grammar(L, side = left) == L
        assert derivation(L, \"éaz\") != none
        assert derivation(L, \"aaz\") == none
        assert half(posix(\"[^a]a..\")) == posix(\"[^a]a\")
        assert union(L, {a}, method = epsilon) == L | {a}
        assert right_quotient(L, {az}, method = finals) == posix(\"[^a]\")
        assert class_of(L, \"é\") == posix(\"[^a]\")
        assert from_state(minimize(L), \"0\") == L
        assert reach(minimize(L), \"é\") == reach(minimize(L), \"z\")
        assert pumping_length(L) == 4
        nerode_classes(L)",
    );
    let (_, message) = refusal(&mut Workspace::default(), "image(map {a -> /0*/}, posix(\"a.\"))");
    assert!(message.starts_with("the map has no image for the letter ["), "{message}");
}
