//! Tables and five-tuples among other text: what is read, what is told and what is refused.

use super::*;

/// Its words of up to three letters, and its notices.
#[track_caller]
fn reading(file: &str, text: &str) -> (String, String) {
    let loaded = load(text, file);
    (loaded.summary(), loaded.notices.iter().map(|notice| format!("{notice}\n")).collect())
}

#[track_caller]
fn assert_a_then_bs(file: &str, text: &str, notice: &str) {
    let (words, notices) = reading(file, text);
    assert_eq!(words, "a ab abb", "{text}\n{notices}");
    assert!(notices.contains(notice), "{text}\n{notices}");
}

#[test]
fn columns_are_told_by_their_titles_and_cells() {
    for (text, notice) in [
        ("Start,Final,State,a,b\nx,,p,q,\n,x,q,,q", ""),
        ("a,b,State\nq,-,->p\n-,q,*q", ""),
        ("b,a,État\n-,q,->p\nq,-,*q", ""),
        (",State,a,b\n0,->p,q,\n1,*q,,q", "left out as notes"),
        ("State,Type,a,b\np,start,q,dead\nq,accepting,dead,q", ""),
        ("State,a,b,Description\np,q,,Start state\nq,,q,Accepting: has seen a", "from its note"),
        ("State,a,b,\n->p,q,,nothing yet\n*q,,q,", "left out as notes"),
        ("State,\"δ(q, a)\",Next state on b,ε-closure\n->p,q,,{p}\n*q,,q,{q}", "ε-closure"),
        ("State,x=a,b (input),Output\n->p,q,,0\nq,,q,1", "marks on the states"),
        ("State,a,b,Final State?\np (Start),→ q,❌ (Invalid),No\nq,-,q,✅ Yes", ""),
        ("State,a,b,Accept\n->p,q,-,F\nq,-,q,T", ""),
        ("State,Input,\n,a,b\n->q₀,q_1,\n*q1,,q 1", "header"),
        ("State,a,b\n->{p},\"{r,q}\",-\n\"*{q,r}\",-,\"{q, r}\"", ""),
        ("From,Symbol,To,Final\n->p,a,q,no\nq,b,q,yes", "leaves"),
        ("State,Input,Next\n->p,a,q\n,b,-\n*q,b,q", ""),
    ] {
        assert_a_then_bs("f.csv", text, notice);
    }
}

#[test]
fn a_letter_that_is_named_like_a_column_stays_one_where_the_table_has_its_marks() {
    assert_eq!(
        reading("f.csv", "δ,start,accept\n->0,1,0\n*1,-,-").0,
        "<start> <accept><start> <accept><accept><start>"
    );
    assert!(reading("f.csv", "δ,a,e\n->p,q,q\n*q,-,-").1.contains("not as an empty move"));
    assert!(reading("f.csv", "δ,a\n->*a*,b*\nb*,-").1.contains("part of its name"));
}

#[test]
fn tables_are_found_in_any_markup() {
    for (file, text) in [
        (
            "f.txt",
            "┌─────┬───┬───┐\n│ δ   │ a │ b │\n├─────┼───┼───┤\n│ →p  │ q │   │\n│ *q  │   │ q \
             │\n└─────┴───┴───┘",
        ),
        (
            "f.txt",
            "+---+---+---+\n| Q | a | b |\n+---+---+---+\n|->p| q | - |\n+---+---+---+\n| *q| - | \
             q |\n+---+---+---+",
        ),
        ("f.txt", "State Input a Input b\nstart p q -\nq - q (final)\nr - -"),
        (
            "f.txt",
            "\\begin{tabular}{r|cc}\n & $a$ & $b$ \\\\ \\hline\n$\\to q_0$ & $\\{q_1\\}$ & \
             $\\emptyset$ \\\\\n$*q_1$ & & $q_{1}$\n\\end{tabular}",
        ),
        ("f.md", "|δ|a|b|\n|-|-|-|\n|$\\to q_{0}$|q<sub>1</sub>|$\\emptyset$|\n|*q₁||$\\{q_1\\}$|"),
        ("f.md", "See:\n\n```\n     a b\n-> p q -\n * q - q\n```\n\n> Note that p, q are all.\n"),
        (
            "README",
            "Drawn:\n\n```dot\ndigraph { i [shape=point] i -> p; p -> q [label=a]; q -> q \
             [label=b]; q [peripheries=2] }\n```",
        ),
    ] {
        assert_a_then_bs(file, text, "");
    }
}

#[test]
fn marks_come_from_the_prose_of_the_table_s_own_section() {
    let table = "|State|a|b|\n|-|-|-|\n|p|q||\n|q||q|\n\n";
    let gap = "Text.\n\n".repeat(4);
    let above = format!("Start: p\nF = {{q}}\n\n{table}{gap}Start: q\nF = {{p}}\n\n{table}");
    let below = format!("{table}Start: p\nF = {{q}}\n\n{table}Start: q\nF = {{p}}\n");
    for text in [above, below] {
        assert_a_then_bs("f.md", &text, "part 1 of 2 was read");
    }
    assert_a_then_bs("f.csv", ",a,b\n->p,q,\n*q,,q\nFinal states: p,,", "the table was followed");
    assert_a_then_bs(
        "f.csv",
        "State,a,b\np,q,\nq,,q\n\nStart state,p,\nFinal states,q,",
        "taken from the text",
    );
}

#[test]
fn a_document_whose_table_and_picture_differ_says_so() {
    let picture = "```\ndigraph { i [shape=point] i -> p; p [peripheries=2] }\n```";
    assert_a_then_bs(
        "f.md",
        &format!("||a|b|\n|-|-|-|\n|->p|q||\n|*q||q|\n\n{picture}"),
        "the one at line 7 is different",
    );
}

#[test]
fn a_start_state_can_be_named() {
    let named = |start: &str| {
        let options = ReadOptions { start: Some(start.into()), ..ReadOptions::default() };
        read("δ,a,b\n*q,-,q\np,q,-", "f.csv", &options, &Budget::default())
    };
    assert_eq!(named("p").unwrap().summary(), "a ab abb");
    assert!(matches!(named("p").unwrap().automaton(), Automaton::Dfa(_)));
    assert!(named("r").unwrap_err().to_string().ends_with("there are q, p"));
}

#[test]
fn five_tuples_are_held_to_what_they_declare() {
    let head = "Q = {p, q}\nΣ = {a, b}\nstart = p\nF = {q}\n";
    assert_a_then_bs(
        "f.txt",
        &format!("{head}δ: Q × Σ → Q\np q a\nq q b"),
        "source, target, letter",
    );
    assert_a_then_bs(
        "f.txt",
        &format!("My automaton for sheet two\n{head}δ = {{(p,a,q),\n(q,b,q)}}"),
        "left out",
    );
    assert_a_then_bs(
        "f.txt",
        &format!("{head}δ(p,a) = q\nδ(q,b) = q\nδ(q,e) = q\nδ(p,b) = ∅"),
        "read as ε",
    );
    assert_a_then_bs(
        "f.txt",
        "M = ({q0, q1}, {a, b}, δ, q0, {q1})\n$\\delta(q_0, a) = q_1$\nδ(q₁, b) = q₁",
        "",
    );
    assert_a_then_bs(
        "f.txt",
        "#states\np\nq\n#initial\np\n#accepting\nq\n#transitions\np:a>q\nq:b>q",
        "",
    );
    for (moves, cause) in [
        ("δ(p,a) = r", "line 5: r is not among the states"),
        ("δ(p,c) = q", "line 5: c is not among the letters"),
        ("δ(p,a) = q\nδ(p b) = q", "line 6: expected a move"),
        ("δ(p,a) = q\np -> q", "line 6: expected a move"),
        ("δ(p,a) = (q,1)\nδ(q,a) = (q,0)", "an output"),
    ] {
        let message = refusal(&format!("{head}{moves}"), "f.txt");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn other_machines_and_unknown_formats_are_refused_as_that() {
    for (file, text, cause) in [
        ("f.csv", "State,a,Output\n->p,q,red\nq,p,green", "Moore or Mealy"),
        ("f.csv", "State,a\n->p,q/1\nq,p/0", "Moore or Mealy"),
        ("f.csv", "State,a\n->p,\"(q, X, R)\"\nq,-", "X in (q, X, R) is an output"),
        ("f.txt", "p,q\na,b\np\nq\np,a,q\nq,a,p\nq,b,q", "looks like an automaton"),
        ("f.txt", "2\n0 1\n0\n1\n0 0 1\n0 1 0\n1 1 1", "looks like an automaton"),
        ("f.txt", "p,q\np\na,b\nq\np,q,a;q,q,b;q,p,a", "looks like an automaton"),
        ("f.csv", "State,Input,Next,Push\n->p,a,p,A", "a stack"),
        ("f.txt", "S -> aS | bA\nA -> a", "looks like an automaton"),
        ("f.txt", "3\nq0 q1 q2\nq0\nq2\nq0 a q1\nq1 b q2\nq2 a q2", "looks like an automaton"),
        ("f.txt", "{0,1}\n{a,b}\na\n{b}\n(a,0)->b\n(b,1)->a", "looks like an automaton"),
        (
            "f.py",
            "states = {'p'}\nstart = 'p'\ndef run(word):\n    pass",
            "looks like an automaton",
        ),
        ("f", "(START) |- 0\n0 a 1\n1 b 1\n1 -| (FINAL)", "looks like an automaton"),
    ] {
        let message = refusal(text, file);
        assert!(message.contains(cause), "{text}\n{message}");
    }
}

#[test]
fn words_that_automata_use_too_are_still_a_word_list() {
    for text in [
        "accept\nalphabet\ndelta\nend\nfinal\ninitial\nstart\nstates\ntransitions\n",
        "a cat sat\nthe cat ran\ncat on a mat\nstart of term\n",
        "0\n1\n01\n10\n",
        "states 310\nstart 204\nriver 120\nfinal 98\n",
        "1 the 40\n2 of 4\n3 and 3\n4 to 2\n5 in 1\n",
        "DEE  D IY1\nEND  EH1 N D\nSTART  S T AA1 R T\n",
        "a pinch of\nend of term\nstart from here\nnot a chance at all\n",
        "p æ t\nt æ p\næ p t\n",
    ] {
        assert!(matches!(load(text, "f.txt").content, Content::Words(_)), "{text}");
    }
}

#[test]
fn a_spreadsheet_finds_no_number_to_change() {
    let original = load("δ,00,1e3\n->01,1,01\n*1,mar1,-\nmar1,-,-", "f.csv");
    let text = tables::write_csv(original.automaton(), &Budget::default()).unwrap();
    let records =
        csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes()).into_records();
    let resaved = |cell: &str| {
        cell.parse::<f64>().map_or(cell.replace("mar1", "1-Mar"), |number| number.to_string())
    };
    let resaved = csv_text(records.flatten().map(|record| {
        record
            .iter()
            .map(|cell| if cell.contains('"') { cell.into() } else { resaved(cell) })
            .collect()
    }));
    assert_eq!(load(&resaved, "f.csv").summary(), original.summary());
}

#[test]
fn five_tuples_are_read_under_the_keys_of_many_courses() {
    for text in [
        "% Q\nA\nF\n% Sigma\na\nb\n% F\nF\n% Q0\nA\n% Delta\nA a F\nF b F\nF b F",
        "StateSet = {p, q}\nTerminalSet = {a, b}\nDeltaFunctions = {\n(p, a) = {q}\n(q, b) = \
         {q}\n}\nStartState = p\nFinalStateSet = {q}",
        "alfabeto:a,b\nestados:p,q\ninicial:p\nfinais:q\ntransicoes\np,q,a\nq,q,b",
    ] {
        assert_a_then_bs("f.txt", text, "");
        assert!(!reading("f.txt", text).1.contains("left out"), "{text}");
    }
}

#[test]
fn the_prose_may_name_a_range_of_states_or_all_but_some() {
    let table = "|State|a|\n|-|-|\n|->q0|q1|\n|q1|q2|\n|q3||\n|q2|q3|\n";
    let text = format!("# Answer\n\n{table}\nEvery state is accepting (except q2).\n");
    assert_eq!(load(&text, "f.md").summary(), "ε a aaa");
    for (said, words) in [
        ("q1-q3", "a aa aaa"),
        ("q0, q2–q3", "ε aa aaa"),
        ("{q0..q2}", "ε a aa"),
        ("q0 through q2", "ε a aa"),
        ("all except q2", "ε a aaa"),
        ("every state but q0 and q3", "a aa"),
        ("Q - {q1, q2}", "ε aaa"),
        ("all states", "ε a aa aaa"),
        ("all\u{a0}except\u{a0} q2", "ε a aaa"),
        ("all except the trap", ""),
        ("all except q2 and the trap", ""),
        ("all that end in a", ""),
        ("{q}", ""),
    ] {
        let text = format!("# Answer\n\n{table}\nAccepting states: {said}\n");
        assert_eq!(load(&text, "f.md").summary(), words, "{said}");
    }
}

#[test]
fn numbered_answers_in_plain_text_are_parts() {
    assert_eq!(load("1. (a+b)*ab\n2. a*b*\n", "f.txt").summary(), "(a+b)*ab");
    assert_eq!(load("1. one\n2. two\n", "f.txt").summary(), "\"1. one\" \"2. two\"");
}

#[test]
fn an_error_in_named_parts_quotes_the_line_as_it_was_written() {
    assert!(refusal("B = (0+1)*\nB 010 (B\n", "f.re").contains("at `(B`"));
}

#[test]
fn a_table_of_test_words_is_no_list_of_moves() {
    let tests = "|Input|State reached|Result|\n|-|-|-|\n|ab|q|Accepted|\n|b|p|Rejected|";
    let text = format!("Start: p\nF = {{q}}\n\n|State|a|b|\n|-|-|-|\n|p|q||\n|q||q|\n\n{tests}");
    assert_a_then_bs("f.md", &text, "taken from the text");
}

#[test]
fn a_long_letter_that_could_title_notes_keeps_its_moves_and_its_slips() {
    assert_eq!(reading("f.csv", "δ,type\n->p,q\n*q,-").0, "<type>");
    for letter in ["type", "start", "end"] {
        let unused = load(&format!("δ,a,{letter}\n->p,q,-\n*q,p,-"), "f.csv");
        assert_eq!(unused.automaton().alphabet().len(), 2, "{letter}");
        let slip = refusal(&format!("δ,a,{letter}\n->p,q,qq\n*q,p,-"), "f.csv");
        assert!(slip.contains("no row is named qq"), "{slip}");
    }
    assert!(refusal("δ,type\n->p,q\n*q,qq", "f.csv").contains("no row is named qq"));
}

#[test]
fn italics_inside_an_expression_are_doubted_because_markdown_makes_them_of_stars() {
    let doubts = |page| load(page, "answer.html").notices.iter().filter(|own| own.is_doubt).count();
    assert_eq!(doubts("<p>a<em>ba</em>b*</p>"), 1);
    assert_eq!(doubts("<p>a<em>ba</em></p>"), 1);
    assert_eq!(doubts("<p>(<em>a</em>+<em>b</em>)*</p>"), doubts("<p>(a+b)*</p>"));
}
