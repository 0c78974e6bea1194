//! Typing a grammar, and looking at it.

use super::*;

#[test]
fn a_grammar_is_typed_line_by_line_and_shown_by_its_rules() {
    let mut driver = Driver::new(80, 24);
    driver.enter("G = grammar").shows("Then: end").enter("S -> abS | A\nA -> b\nend");
    driver.shows("1 Rules").shows("S → abS | A").shows("G: right-linear, 3 rules");
    driver.press("Esc 2").shows("─►").press("t").says("The grammar is right-linear");
}

#[test]
fn a_definition_named_grammar_opens_no_block() {
    Driver::new(80, 24).enter("grammar = /a/\nX = grammar\ncomplexity(X) == 3").shows("true");
}
