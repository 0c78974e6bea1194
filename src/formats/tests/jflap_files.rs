//! What is read from a JFLAP file, and what is kept when one is written over.

use super::readers::{reads, refuses, tells};
use super::*;

fn jflap_move(read: &str) -> String {
    format!(
        "<structure><type>fa</type>&#13;\n<state id='1'><initial/></state><state \
         id='3'><final/></state>\n<transition><from>1</from><to>3</to><read>{read}</read></\
         transition></structure>"
    )
}

#[test]
fn jflap_moves() {
    reads("f.jff", &jflap_move(""), "ε");
    reads("f.jff", &jflap_move("a&lt;&#98;"), "\"a<b\"");
    reads("f.jff", &jflap_move("[x-z]"), "x y z");
    reads("f.jff", &jflap_move("[λ-λ]"), "\"λ\"");
    tells("f.jff", &jflap_move("λ"), "ε", "line 3: λ was read as an empty move");
    tells("f.jff", &jflap_move("0,1"), "\"0,1\"", "`load(\"f.jff\", commas = list)`");
    tells("f.jff", &jflap_move("0 "), "\"0 \"", "commas = list");
    tells("f.jff", &jflap_move("a*"), "\"a*\"", "each character a letter");
    refuses("f.jff", &jflap_move("[abc]"), "line 3: the label \"[abc]\"");
    refuses("f.jff", &jflap_move("a").replace("<initial/>", ""), "no initial state");
    refuses("f.jff", &jflap_move("a").replace("'3'", "'1'"), "line 2: two states have the id 1");
    refuses("f.jff", &jflap_move("a").replace(">3<", ">7<"), "line 3: no state has the id 7");
    refuses("f.jff", &jflap_move("a").replace(">fa<", ">pda<"), "pushdown automaton");
    refuses("f.jff", &jflap_move("a</to>"), "line 3: the XML is damaged");
    for (commas, summary) in [(Commas::List, "0 1"), (Commas::Letters, "\"0,1\"")] {
        let options = ReadOptions { commas: Some(commas), ..ReadOptions::default() };
        let loaded = read(&jflap_move("0,1"), "f.jff", &options, &Budget::default()).unwrap();
        assert_eq!((&*loaded.summary(), loaded.notices.len()), (summary, 0));
    }
}

#[test]
fn jflap_expressions() {
    let file =
        |e: &str| format!("<structure><type>re</type><expression>{e}</expression></structure>");
    reads("f.jff", &file("(λ+ab*)*c+ø"), "(ε+ab*)*c+∅");
    tells("f.jff", &file("a|b"), "a\\|b", "\"|\" was read as a letter");
    refuses("f.jff", &file("a+"), "expected a letter");
    refuses("f.jff", &file("(a"), "never closed");
    refuses("f.jff", &file("a)"), "found `)`");
}

fn written(table: &str, replaced: Option<&str>) -> String {
    jflap::writer::write(load(table, "f.csv").automaton(), replaced, &Budget::default()).unwrap()
}

#[test]
fn no_empty_move_is_needed_after_a_range() {
    let text = written(",[,ε\n->p,q,\nq,,r\n*r,,\n", None);
    let without_empty_moves = text.replace("<read/>", "<read>x</read>");
    let copy = load(&without_empty_moves, "f.jff");
    assert!(naive_accepts(copy.automaton(), &[crate::automata::Symbol::Char('[')]), "{text}");
}

#[test]
fn a_long_name_stands_in_the_label_and_reads_back() {
    let text = written(",a\n->p,seen_one\n*seen_one,#0\n#0,\n", None);
    assert!(text.contains("name=\"#1\"") && text.contains("<label>seen_one</label>"), "{text}");
    let copy = load(&text, "f.jff");
    assert_eq!(copy.automaton().names().distinct(3), ["p", "seen_one", "#0"]);
    assert_eq!(written(",a\n->p,seen_one\n*seen_one,#0\n#0,\n", Some(&text)), text);
}

#[test]
fn writing_over_a_file_keeps_places_labels_and_notes() {
    let old = "<structure><type>fa</type><automaton><state id='4' \
               name='p'><x>11</x><y>12</y><label>even &amp; short</label><initial/></state><state \
               id='7'><x>21</x><y>22</y><final/></state><state id='9' \
               name='gone'><x>31</x><y>32</y></state><transition><from>4</from><to>7</\
               to><controlx>55</controlx><controly>56</controly><read>ab</read></\
               transition><note><text>Sheet \
               2</text><x>41</x><y>42</y></note></automaton></structure>";
    let text = written(",a\nnew,p\nq7,new\n->*p,q7\n", Some(old)).replace(['\n', '\t'], "");
    for kept in [
        "name=\"p\"><x>11.0</x><y>12.0</y><label>even &amp; short</label><initial/><final/>",
        "name=\"q7\"><x>21.0</x><y>22.0</y></state>",
        "name=\"new\"><x>120.0</x><y>162.0</y>",
        "<from>2</from><to>1</to><controlx>55</controlx>",
        "<note><text>Sheet 2</text><x>41.0</x><y>42.0</y></note>",
    ] {
        assert!(text.contains(kept), "{kept}\n{text}");
    }
    assert!(!text.contains("gone"));
}
