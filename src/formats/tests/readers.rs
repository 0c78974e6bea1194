//! What each reader takes, tells and refuses.

use unicode_normalization::UnicodeNormalization;

use super::*;

#[track_caller]
pub(super) fn reads(file: &str, text: &str, summary: &str) {
    let loaded = load(text, file);
    assert_eq!((&*loaded.summary(), &*loaded.notices), (summary, &[][..]));
}

#[track_caller]
pub(super) fn tells(file: &str, text: &str, summary: &str, notice: &str) {
    let loaded = load(text, file);
    assert_eq!(loaded.summary(), summary);
    assert!(
        loaded.notices.iter().any(|given| given.to_string().contains(notice)),
        "{:?}",
        loaded.notices
    );
}

#[track_caller]
pub(super) fn refuses(file: &str, text: &str, cause: &str) {
    let message = refusal(text, file);
    assert!(message.starts_with(file) && message.contains(cause), "{message}");
}

/// `text` with each kind of line end, in each encoding that can hold it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut saved = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        let (code_page, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(&text);
        saved.extend((!is_lossy).then(|| code_page.into_owned()));
        for text in [format!("\u{feff}{text}"), text] {
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                saved.push(text.encode_utf16().flat_map(unit).collect());
            }
            saved.push(text.into_bytes());
        }
    }
    saved
}

#[test]
fn samples_read_alike_however_they_are_saved_or_named() {
    assert!(samples().len() >= 12);
    for (name, text) in samples() {
        let expected = match &*name {
            "words.txt" => "café \"crème brûlée\" eau thé",
            "ends-in-ab-expression.jff" | "ends-in-ab-named.re" => "(a+b+ε)*ab",
            _ => "ab aab bab",
        };
        let saved = [
            text.trim_end_matches('\n').into(),
            text.replace('\n', "  \n"),
            format!("\n\n{}\n", text.replace('\n', "\n\n")),
            text.nfd().collect(),
            text,
        ];
        let upper_case = name.to_uppercase();
        let mut files = vec![&*name, &upper_case, "f", "f.txt", "f.csv"];
        // A word list is known only by having no other format's ending.
        if name != "words.txt" {
            files.extend(["f.jff", "f.att", "f.mata", "f.fa", "f.dot", "f.md"]);
        }
        let saved: Vec<_> = saved.iter().flat_map(|text| encodings(text)).collect();
        for file in files {
            let decoded = saved.iter().map(|bytes| decode(bytes.clone(), file, None).unwrap().text);
            for text in std::collections::BTreeSet::from_iter(decoded) {
                assert_eq!(load(&text, file).summary(), expected, "{file}\n{text}");
            }
        }
    }
}

#[test]
fn the_format_can_be_named() {
    tells("f.txt", "0 1 a\n1\n", "a", "`load(\"f.txt\", format = words)`");
    let options = ReadOptions { format: Some(&catalogue::WORDS), ..ReadOptions::default() };
    let loaded = read("0 1 a\n1\n", "f.att", &options, &Budget::default()).unwrap();
    assert_eq!(loaded.summary(), "\"0 1 a\" 1");
}

#[test]
fn other_documents_are_not_taken_for_words() {
    refuses("f", "// saved\nSession(\n  version: 1,\n)", "use `open`");
    refuses("f.txt", "(\n    version: 1,\n)", "use `open`");
    refuses("f.txt", "# exercise\nalphabet a b\nL = /a*/\n", "nerode run");
    refuses("f", "D = table\n a\n->p p\nend\n", "nerode run");
    refuses("f.NRD", "show L\n", "nerode run");
    refuses("f.svg", "<svg width='1'></svg>", "SVG picture");
    refuses("f.jff", " \n", "the file is empty");
    reads("f", "graph\nnode\nshow\ntrace\nf(x)\n", "\"f(x)\" graph node show trace");
}

#[test]
fn word_lists() {
    reads("f.txt", " b \n\na\nb\n#\n10\n", "\"#\" 10 a b");
    tells("f.txt", "a\nε\n", "ε a", "line 2: ε was read as the empty word");
    tells("f.txt", "\" a\"\n\"ε\"\n", "\" a\" \"ε\"", "quotes");
    tells("f.txt", "a,1\nb,2\n", "\"a,1\" \"b,2\"", "format = table");
    tells("f.txt", "", "", "empty language");
    tells("f.csv", "b,\n\"a,c\",\n", "\"a,c\" b", "single column");
}

#[test]
fn dot() {
    let file = |body: &str| format!("digraph {{ __start0 -> p; q [peripheries=2]\n{body} }}");
    reads("f.dot", &file(r#"p -> q [label="a\nb, &epsilon;" + ",\"ε\""]"#), "ε a b \"ε\"");
    reads("f.dot", &file("p -> {r s} -> q [label=a]; p -> q [style=invis]"), "aa");
    reads("f.dot", &file("q -> p [label=\",\", dir=back]"), "\",\"");
    reads("f.dot", &format!("strict {}", file("p -> q [label=a] p -> q [label=b]")), "b");
    reads("f.dot", "digraph { node [shape=point] I F node [shape=box] I->0 0->F }", "ε");
    reads("f.dot", "digraph { node [shape=none] i->0 0->1 [label=a] 1 [peripheries=2] }", "a");
    tells("f.dot", &file("p -> q"), "ε", "line 2: an edge with no label");
    tells("f.dot", &file("p -> q [label=\"a,aa\"]"), "a <aa>", "read as one letter");
    refuses("f.dot", &file("p -> q [label=\"a / 1\"]"), "line 2: this is a Mealy machine");
    refuses("f.dot", &file("p [shape=record label=\"p|0\"]"), "Moore machine");
    refuses("f.dot", &file("p -> [label=a]"), "line 2: expected a node");
    refuses("f.dot", "digraph { p -> q [label=a] }", "no initial state");
    refuses("f.dot", "graph { p -- q }", "undirected");
}

#[test]
fn tables() {
    reads("f.csv", "q;a;b\n->p;{p,q};-\n*q;;\n", "a aa aaa");
    reads("f.csv", "δ, a, b\n->p, {p, q}, -\n*q, -, -\n", "a aa aaa");
    reads("f.csv", ",,,a,,\n,*,q,,,\n,,,,,\n->,,p,q,,\n", "a");
    reads("f.tsv", "0\t1\n*1\t-\t-\n->0\t1\t-\n", "0");
    reads("f.csv", ",a,b\n\"->\"\"-\"\"\",-,q\n*q,-,-\n", "b");
    reads("f.csv", &",a\n*q,-\nBAR,q\n->p,BAR\n".replace("BAR", r#""""|""""#), "aa");
    for title in ["sep=,", "M", "Exercise 1,,", "DFA, sheet 2, page 4\n", "state,input,input"] {
        let text = format!("{title}\n,0,1\n1,0,0\n*2,,\n->0,2,\n");
        tells("f.csv", &text, "0", "read as the table's header");
    }
    tells("f.txt", "My first DFA\n a b\n->p q -\n*q - -\n", "a", "line 2: this line was read");
    tells("f.csv", ",a\n->p,q\n*q,\n\nFrom the slides,\n", "a", "line 5: the table ends");
    tells("f.md", "||a|\n|-|-|\n|->*p|-|\n\nOr:\n\n||b|\n|->p|p|\n", "ε", "line 7 is different");
    reads("f.md", "```csv\n,a\n->p,q\n*q,\n```\n", "a");
    reads("f.md", "```\n    a\n->p q\n*q  -\n```\n", "a");
    refuses("f.csv", "T\n\n,a\n\nq,x\n->p,p\n", "line 5: no row is named x");
    refuses(
        "f.csv",
        ",a,b\n->p,p,p\nq,p\n",
        "line 3: row q has 1 move, but the header has 2 letters",
    );
    refuses("f.csv", ",a\n->p,p,p\n", "line 2: row p has 2 moves");
    refuses("f.csv", ",a\np,p\n", "`load(\"f.csv\", start = \"p\")`");
}
