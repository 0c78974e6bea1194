use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::automata::testing::*;
use crate::automata::{Alphabet, Automaton, Regex, StateNames, Symbol, UnionSign};
use crate::budget::Budget;

fn expr(source: &str) -> Result<ExprKind, SyntaxError> {
    parse_expression(source, Some(&letters(2)), &Budget::default()).map(|expr| expr.kind)
}

fn statement(source: &str) -> Result<Option<Statement>, SyntaxError> {
    parse_statement(&source.into(), 0, None, &Budget::default())
}

fn echo(source: &str) -> String {
    let Ok(ExprKind::Regex(written)) = expr(source) else {
        panic!("{source} is no regex: {:?}", expr(source))
    };
    written.regex.text(UnionSign::Cup)
}

fn table(source: &str) -> Automaton {
    let Ok(ExprKind::Table(automaton)) = expr(source) else {
        panic!("{source} is no table: {:?}", expr(source))
    };
    automaton
}

/// The text under the caret, and the message.
fn refusal(source: &str) -> (&str, String) {
    let error = statement(source).unwrap_err();
    (&source[error.span], error.fault.to_string())
}

#[test]
fn every_spelling_of_a_regex_reads_alike() {
    for (source, meant) in [
        ("/a+b∪a·b∘a/", "a ∪ b ∪ aba"),
        ("/ε|ϵ|λ|Λ|!|()|\\e|@epsilon|𝜀/", &["ε"; 9].join(" ∪ ")),
        ("/∅+ø+\\0+@empty_set/", "∅ ∪ ∅ ∪ ∅ ∪ ∅"),
        ("/a^+ b⁺ a? b^3 a{2,4} b² a{2,}/", "a⁺b⁺a?b{3}a{2,4}b{2}a{2,}"),
        ("/(𝑎\u{a0}+ b)∗/", "(a ∪ b)*"),
        ("/Σ\\S[a-f][^a]<if>\\+\\//", "[ab][ab][a-f][b]<if>\\+\\/"),
    ] {
        assert_eq!(echo(source), meant);
    }
}

#[test]
fn misleading_regexes_are_refused_with_both_spellings() {
    for (source, place) in [("/a+/", "+"), ("/(a+)b/", "+"), ("/a+b|c/", "+"), ("/a.b/", ".")] {
        let (at, message) = refusal(source);
        assert_eq!(at, place);
        assert!(message.contains("posix("), "{message}");
    }
}

#[test]
fn errors_point_at_their_cause() {
    assert_eq!(refusal("D = table\n a\n-> p q\nend"), ("q", "no row is named q".into()));
    assert_eq!(refusal("union(A B)"), ("B", "expected a comma or ), found B".into()));
    assert_eq!(refusal("A = B = C").0, "=");
    assert_eq!(refusal("/a^99999999999999999999/").1, "this number is too large");
}

#[test]
fn open_brackets_and_tables_are_unfinished() {
    let unfinished = |source| statement(source).unwrap_err().is_unfinished();
    assert!(
        ["f(a,", "{a,\n b", "D = table", "D = table\n a", "(A", "/(a+"].into_iter().all(unfinished)
    );
    assert!(!["/a", "A |", "f(a b", "\"a"].into_iter().any(unfinished));
}

#[test]
fn operators_bind_in_order() {
    fn shape(kind: &ExprKind) -> String {
        let inner =
            kind.children().iter().map(|child| shape(&child.kind)).collect::<Vec<_>>().join(",");
        match kind {
            ExprKind::Name(name) => name.text.to_string(),
            ExprKind::Number(number) => number.to_string(),
            ExprKind::Operator(sign, _) => format!("{:?}({inner})", sign.value),
            ExprKind::Logic(connective, _) => format!("{connective:?}({inner})"),
            ExprKind::Not(_) => format!("Not({inner})"),
            _ => format!("({inner})"),
        }
    }
    for (source, meant) in [
        (
            "not A | B - C + D & ~E* . F <= G",
            "Not((Union(A,Plus(Minus(B,C),Intersection(D,Dot(Complement(Star(E)),F)))),G))",
        ),
        ("a implies b or c and not d in e..f", "Implies(a,Or(b,And(c,Not((d,(e,f))))))"),
        ("-2^n^2 * (m) % 3n", "Times(Remainder(Times(Negation(Power(2,Power(n,2))),m),3),n)"),
        (
            "L* and L^2* . L^R* == n * m",
            "And(Star(L),(Dot(Star(Power(L,2)),Star(Reversal(L))),Times(n,m)))",
        ),
    ] {
        assert_eq!(shape(&expr(source).unwrap()), meant);
    }
}

#[test]
fn keywords_are_names_where_that_is_clear() {
    let kind = |source| statement(source).unwrap().unwrap().kind;
    assert!(matches!(kind("show = {a}"), StatementKind::Evaluate(Purpose::Define(_), _)));
    assert!(matches!(kind("show | count"), StatementKind::Evaluate(Purpose::Ask, _)));
    assert!(matches!(
        kind("minimize(D, method = table\n)"),
        StatementKind::Evaluate(Purpose::Ask, _)
    ));
    assert!(matches!(
        kind("export trace \"f.dot\""),
        StatementKind::Evaluate(Purpose::Export(_), _)
    ));
    assert!(matches!(kind("alphabet auto # default"), StatementKind::Alphabet(None)));
}

#[test]
fn pasted_tables_read_like_typed_ones() {
    let typed = write::table(&table("table\n a b\n -> p {p,q} -\n * q - q\nend"));
    for pasted in [
        "table\n| δ | a | b |\n|---|:-:|---|\n| →p | {p, q} | ∅ |\n| *q | {} | q |\nend",
        "table\n| | a | b |\n|-|-|-|\n| > p | {p,q} | |\n| * q | | q |\nend",
        "table\n\ta\tb\n->p\tp,q\t\n*q\t\tq\nend",
    ] {
        assert_eq!(write::table(&table(pasted)), typed);
    }
}

const AWKWARD: [&str; 18] = [
    "end", "-", "{}", "∅", "*x", "->", "a b", "#", "\"", "|", "\\", "ε", "{0,1}", "0", "1", "(",
    "<x>", "\u{1b}",
];

#[test]
fn tables_expressions_and_alphabets_read_back() {
    for_seeds(500, |rng| {
        let alphabet: Alphabet =
            AWKWARD.choose_multiple(rng, 3).map(|name| Symbol::new(name)).collect();
        let names = StateNames::given(
            AWKWARD.choose_multiple(rng, 5).map(|name| name.to_string()).collect(),
        );
        let automaton = random_automaton(rng, 5, &alphabet).with_names(names);
        let again = table(&write::table(&automaton));
        assert_eq!((again.alphabet(), again.starts()), (&alphabet, automaton.starts()));
        assert!(
            again.all_moves().eq(automaton.all_moves()) && again.finals().eq(automaton.finals())
        );
        assert!(again.states().all(|state| again.name(state) == automaton.name(state)));

        let regex = Regex::concat(alphabet.symbols().iter().cloned().map(Regex::letter).collect());
        assert!(matches!(expr(&format!("/{regex}/")), Ok(ExprKind::Regex(again))
                if again.regex == regex));
        let declared = statement(&format!("alphabet {}", write::alphabet(Some(&alphabet))));
        assert!(matches!(declared.unwrap().unwrap().kind, StatementKind::Alphabet(Some(again))
                if again == alphabet));
    });
}

#[test]
fn no_text_panics_the_parsers() {
    let pieces: Vec<&str> = "/ ( ) { } [ ] < > \\ \" “ , = == -> * + | ^ ² - .. . ~ # \n \t a b é \
                             𝜀 ε Σ 0 99 \\u{ table\n \nend map cofinite not alphabet export trace \
                             f( x= \u{301} F(n)= every some no in : if then else for \
                             automaton\n start final _ % ^R prefix of word( ∈ ≤ r\" r#\""
        .split(' ')
        .chain([" "])
        .collect();
    for_seeds(fuzz_cases(20_000), |rng| {
        let length = rng.random_range(1..16);
        let source: String = (0..length).filter_map(|_| pieces.choose(rng).copied()).collect();
        let declared = rng.random_bool(0.5).then(|| letters(2));
        let span = match parse_statement(
            &source.as_str().into(),
            0,
            declared.as_ref(),
            &Budget::default(),
        ) {
            Ok(statement) => statement.map_or(0..0, |statement| statement.span.offsets),
            Err(error) => error.span,
        };
        assert!(source.get(span).is_some(), "{source:?}");
    });
}
