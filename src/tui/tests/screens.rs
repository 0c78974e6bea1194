use insta::assert_snapshot;

use super::*;
use crate::automata::testing::assert_page;
use crate::tui::keys::{BINDINGS, in_scope};
use crate::workspace::Activity;

/// On the chessboard session.
pub(super) const TRACES: &[(&str, &str)] = &[
    ("accepts", "accepts(/(a+b)*ab/, \"aab\")"),
    ("nfa", "nfa(/a(a+b)*/)"),
    ("remove_epsilon", "remove_epsilon(/a*b/)"),
    ("determinize", "determinize(Board)"),
    ("intersect", "intersect(/a(a+b)*/, /(a+b)*b/)"),
    ("complement", "complement(/a*b/)"),
    ("subset", "subset(/a*b/, /ab*/)"),
    ("equivalent_table", "equivalent(/a*b/, /ab*/, method = table)"),
    ("classes", "classes({0^n 1^n | n >= 0}, 3)"),
    ("moore", "minimize(Chess, method = moore)"),
    ("hopcroft", "minimize(Chess, method = hopcroft)"),
    ("brzozowski", "minimize(Chess, method = brzozowski)"),
    ("rij", "regex(minimize(/(a+b)*ab/), method = rij)"),
    ("elimination", "regex(minimize(/(a+b)*ab/))"),
    ("concat", "concat(Chess, minimize(/r*/))"),
    ("star", "star(minimize(/a*b/))"),
    ("reverse", "reverse(Chess)"),
    ("image", "image(map {b -> 01, r -> ε}, Small)"),
    ("inverse_image", "inverse_image(map {0 -> rb, 1 -> ε}, Chess)"),
    ("grammar_to_nfa", "nfa(grammar(/(ab)*b/, side = left))"),
    ("grammar", "grammar(Small)"),
    ("derivation", "derivation(/(a+b)*ab/, \"aab\")"),
    ("no_derivation", "derivation(/(a+b)*ab/, \"aba\")"),
    ("union_by_epsilon", "union(minimize(/a*b/), {ba}, method = epsilon)"),
    ("quotient_by_finals", "right_quotient(Small, /rb*/, method = finals)"),
    ("substitution", "image(map {a -> /xy*/, b -> /x+y/}, trim(minimize(/a*b/)))"),
    ("is_empty", "is_empty(Chess)"),
    ("is_finite", "is_finite(Chess)"),
    ("pump", "pump(Chess, \"rrrb\")"),
    ("left_full_quotient", "left_full_quotient(/a(ba)*/, /a(a+b)*/)"),
    ("right_nonfull_quotient", "right_nonfull_quotient(/a(a+b)*/, /a(ba)*/)"),
    ("law", "law(/(L+M)*/, /L*+M*/)"),
    ("trie", "trie(cofinite {aab, bab, aa, ba})"),
    ("revuz", "minimize(cofinite {aab, bab, aa, ba}, method = revuz)"),
    ("union_of_lists", "union(cofinite {ε, b, ab, abb}, cofinite {ε, b, aa, ab})"),
    ("union_with_regular", "union(cofinite {ε, b, aa, ab}, /a*b/)"),
    ("star_dynamic", "star(cofinite {ε, b, aa, ab, bb, aab})"),
    ("star_subsets", "star(cofinite {ε, b, aa, ab, bb, aab}, method = subsets)"),
    ("concat_chains", "concat(cofinite {ε, b, ab}, cofinite {ε, a, bb})"),
    ("quotient_by_word", "left_quotient({a}, cofinite {ε, b, ab, abb})"),
    ("suffix_code", "has_maximal_suffix_code({a, ba, bb})"),
    ("monoid", "monoid(/(ab)*/)"),
    ("plus", "plus(Chess)"),
    ("glushkov", "nfa(/(a+b)*abb/, method = glushkov)"),
    ("antimirov", "nfa(/(a+b)*abb/, method = antimirov)"),
    ("derivative", "derivative(/(a+b)*abb/, \"ab\")"),
    ("derivatives", "determinize(/(a+b)*abb/, method = derivatives)"),
    ("arden", "regex(minimize(/(a+b)*ab/), method = arden)"),
    ("reverse_expression", "reverse(/01*+10*/, method = expression)"),
    ("image_expression", "image(map {0 -> ab, 1 -> ε}, /01*+10*/, method = expression)"),
    ("disjoint", "disjoint(Chess, /b*/)"),
    ("is_cofinite", "is_cofinite(/b(b+r)*/)"),
];

#[test]
fn the_main_screens_at_two_sizes() {
    for (width, height) in [(80, 24), (120, 40)] {
        let mut driver = Driver::new(width, height);
        let shot = |name: &str, driver: &mut Driver| {
            assert_snapshot!(format!("{name}_{width}x{height}"), driver.screen())
        };
        shot("welcome", &mut driver);
        shot("table_filling", driver.enter("example chessboard").press("PgDn PgDn → →"));
        shot("diagram", driver.press("w 2"));
        shot("palette", driver.press("1 Ctrl-P").write("quot"));
        shot("error", driver.press("Esc i").enter("union(Chess, Bord)"));
        shot(
            "facts",
            driver.press("Ctrl-C").enter("X = cofinite {aab, bab, aa, ba}").press("Esc 4"),
        );
        shot(
            "experiment",
            driver.press("i").enter("experiment(star(L), L = all_dfas(1..3))").press("Esc ↓ ↓"),
        );
    }
}

#[test]
fn the_middle_of_every_trace() {
    let mut driver = chessboard(80, 24);
    for (name, expression) in TRACES {
        driver.press("i").enter(&format!("trace {expression}"));
        let Some(Activity::Trace(_, stepping)) = driver.app.panes().in_progress().activity else {
            panic!("{name} opens no trace")
        };
        let steps = stepping.trace.len();
        for _ in 0..steps * 3 / 5 {
            driver.press("→");
        }
        assert_snapshot!(format!("trace_{name}"), driver.screen());
    }
}

#[test]
fn a_diagram_keeps_its_layout_while_a_trace_runs() {
    let mut driver = Driver::new(120, 40);
    driver.enter("trace determinize(/(a+b)*ab/)").press("z d");
    let place = |driver: &Driver| {
        let screen = driver.screen().replace('▸', " ");
        screen.lines().enumerate().find_map(|(y, line)| Some((y, line[..line.find("─►")?].width())))
    };
    let first = place(&driver).unwrap();
    for _ in 0..5 {
        assert_eq!(place(driver.press("→")), Some(first), "{}", driver.screen());
    }
}

#[test]
fn the_keys_page_is_the_table_of_bindings() {
    let mut page = String::from(
        "# Keys\n\nThe footer shows the keys that work at the moment, and F1 searches them all. \
         Text fields take the shell's editing keys (Ctrl-A, E, B, F, K, U, W and Y; Alt-b, f and \
         d). The mouse selects and scrolls; hold Shift to select text as usual. This page is \
         generated from the table of key bindings.\n",
    );
    let mut title = "";
    for binding in BINDINGS.iter() {
        if std::mem::replace(&mut title, binding.scope.title()) != binding.scope.title() {
            page += &format!("\n## {title}\n\n| key | action |\n|---|---|\n");
        }
        page += &format!(
            "| {} | {} |\n",
            binding.keys.iter().map(|key| format!("`{}`", key.0)).collect::<Vec<_>>().join(" "),
            binding.help
        );
    }
    assert_page("keys.md", &page);
}

#[test]
fn every_bound_key_can_be_pressed_and_is_bound_once_in_its_scope() {
    for binding in BINDINGS.iter() {
        for (name, _) in &binding.keys {
            key(&name.to_string());
            assert_eq!(
                in_scope(binding.scope)
                    .flat_map(|other| &other.keys)
                    .filter(|other| other.0 == *name)
                    .count(),
                1,
                "{name}"
            );
        }
    }
}
