use rand::seq::IndexedRandom;

use super::*;
use crate::automata::testing::{TestRng, for_seeds, letters, short_words};
use crate::explain::render::{self, Latex, Markdown, Plain, panel_lines};
use crate::explain::{Frame, Trace, View, describe};
use crate::language::tests::{
    assert_words, holds, random_language_over, random_list, random_regex,
};
use crate::language::{Form, Language, Listed};
use crate::syntax::write;
use crate::workspace::operations::Kind;

fn picture(Frame { caption, inputs, work }: Frame) -> Vec<String> {
    inputs.iter().chain(&work).flat_map(panel_lines).chain([caption]).collect()
}

pub(super) fn trace_of(workspace: &mut Workspace, expression: &str) -> Result<Stepping, EvalError> {
    match outcomes(workspace, &format!("trace {expression}"), &Budget::default())?.remove(0).outcome
    {
        Outcome::Began(activity) => match *activity {
            Activity::Trace(_, stepping) => Ok(stepping),
            Activity::Game(..) => panic!("a game"),
        },
        _ => panic!("no trace"),
    }
}

fn operand(kind: Kind, style: usize, rng: &mut TestRng) -> String {
    let alphabet = letters(2);
    match (kind, style) {
        (Kind::Text, _) => "\"0\"".into(),
        (Kind::Map, _) => ["map {a -> ab, b -> ε}", "map {a -> b, b -> aab, c -> a}"]
            .choose(rng)
            .unwrap()
            .to_string(),
        (Kind::Number, _) => style.to_string(),
        (Kind::Word, _) => format!("\"{}\"", short_words(&alphabet, 5).choose(rng).unwrap().text()),
        (_, 0) => {
            write::literal(&Language::from_list(random_list(rng, &alphabet), Listed::Missing))
        }
        (_, 1) => format!("/{}/", random_regex(rng, &alphabet, 2)),
        _ => write::literal(&random_language_over(rng, &alphabet)),
    }
}

#[track_caller]
fn assert_ends_in(trace: &Trace, value: &Value, call: &str) {
    let Frame { caption, work, .. } = trace.frame(trace.len() - 1);
    match (value, &work[0].view) {
        (Value::Block(names), _) => {
            let set = if names.is_empty() { "∅".into() } else { names.join(",") };
            assert!(
                caption.replace(['{', '}'], "").ends_with(&format!(" {set}.")),
                "{call}: {caption}"
            )
        }
        (Value::Number(number), _) => {
            assert!(caption.ends_with(&format!(" is {number}.")), "{call}: {caption}")
        }
        (Value::Derivation(forms), View::Grid(grid)) => {
            let shown: Vec<String> = (0..grid.rows).map(|row| grid.cell(row, 0).text).collect();
            assert_eq!(shown.join(" ").trim(), forms.join(" ⇒ "), "{call}")
        }
        (Value::NerodeClasses(classes), View::Grid(grid)) => {
            assert_eq!(grid.rows, classes.len(), "{call}")
        }
        (Value::Language(result), View::Lines(lines)) if result.grammar().is_some() => {
            let shown: Vec<&str> = lines.iter().map(|line| &*line.text).collect();
            assert_eq!(shown, describe::rules(result.grammar().unwrap()), "{call}")
        }
        (Value::Truth(holds), _) => {
            assert!(caption.starts_with(&format!("Answer: {holds}.")), "{call}: {caption}")
        }
        (Value::List(words), View::Grid(grid)) if call.starts_with("classes") => {
            assert_eq!(grid.rows, words.len(), "{call}")
        }
        (Value::List(parts), _) => assert!(
            caption.contains(&format!("y = {} returns", parts[1].text())),
            "{call}: {caption}"
        ),
        (Value::Monoid(monoid), View::Grid(grid)) => assert_eq!(grid.rows, monoid.len(), "{call}"),
        (Value::Nothing, _) => {
            assert!(
                caption.starts_with("No state repeats") || caption.ends_with("no derivation."),
                "{call}: {caption}"
            )
        }
        (Value::Language(result), View::Automaton(scene)) => {
            assert_words(&Language::from_automaton(scene.automaton().clone()), |word| {
                holds(result, word)
            });
            // The trace of a plain quotient shows the paper's automaton, which has more states.
            assert!(
                scene.automaton().len() == result.states() || call.contains("t_quotient"),
                "{call}"
            );
        }
        (Value::Language(result), View::Lines(lines)) => match result.form() {
            Form::List(list, listed) => {
                assert_eq!(lines[0].text, describe::list(list, *listed, 2_000), "{call}")
            }
            _ => assert_eq!(format!("/{}/", lines[0].text), write::literal(result), "{call}"),
        },
        _ => panic!("{call} ends in an unexpected view"),
    }
}

/// Checks the trace of each operation by each method, on random operands.
pub(super) fn for_random_traces(mut check: impl FnMut(&mut Workspace, &str, Stepping)) {
    for operation in operations::all().filter(|operation| operation.has_trace()) {
        let methods = operation.methods.iter().map(|method| format!(", method = {method}"));
        for method in methods.chain([String::new()]) {
            let mut traced = 0;
            for_seeds(12, |rng| {
                let workspace = &mut Workspace::default();
                let style = rand::Rng::random_range(rng, 0..4);
                run(workspace, "alphabet a b");
                let required = operation.parameters.iter().filter(|p| p.is_required).count();
                let names: Vec<String> = (0..required).map(|at| format!("X{at}")).collect();
                for (name, parameter) in names.iter().zip(&operation.parameters) {
                    run(workspace, &format!("{name} = {}", operand(parameter.kind, style, rng)));
                }
                let call = format!("{}({}{method})", operation.name, names.join(", "));
                let Ok(stepping) = trace_of(workspace, &call) else {
                    return assert!(
                        outcomes(workspace, &call, &Budget::default()).is_err(),
                        "{call} has no trace"
                    );
                };
                check(workspace, &call, stepping);
                traced += 1;
            });
            assert!(traced > 0, "{}{method} was never traced", operation.name);
        }
    }
}

#[test]
fn every_trace_ends_in_the_result_and_each_step_changes_the_frame() {
    for_random_traces(|workspace, call, Stepping { trace, result, .. }| {
        let Outcome::Answered(answer, _) = last(workspace, result.as_deref().unwrap_or(call))
        else {
            panic!()
        };
        assert_ends_in(&trace, &answer.value, call);
        // A second run is first looked at from its end, as a saved session may be.
        let again = trace_of(workspace, call).unwrap().trace;
        let steps: Vec<usize> = (0..trace.len()).step_by(1 + trace.len() / 40).collect();
        let mut back: Vec<_> = steps.iter().rev().map(|&step| picture(again.frame(step))).collect();
        for step in steps {
            let shown = picture(trace.frame(step));
            assert_eq!(Some(&shown), back.pop().as_ref(), "{call}");
            if step > 0 {
                assert_ne!(shown, picture(trace.frame(step - 1)), "{call} stands still");
            }
        }
    });
}

pub(super) fn textbook() -> Workspace {
    let mut workspace = Workspace::default();
    run(&mut workspace, include_str!("../../../tests/cases/textbook.nrd"));
    workspace
}

#[test]
fn the_slides_examples_come_out_as_on_the_slides() {
    let workspace = &mut textbook();
    let chess = trace_of(workspace, "minimize(Chess)").unwrap().trace;
    let rounds: Vec<usize> = chess
        .sections()
        .filter(|section| section.0.starts_with("Round"))
        .map(|section| section.1.len())
        .collect();
    assert_eq!(rounds[..3], [10, 7, 3]);
    assert_eq!([0, 10, 17, 20].map(|step| chess.round_after(step)), [10, 17, 20, 21]);
    assert_eq!([21, 20, 12, 5].map(|step| chess.round_before(step)), [20, 17, 10, 0]);
    assert_eq!(run(workspace, "blocks(Chess)"), "[{A}, {B}, {C}, {D, E}, {F}, {G}]");
    assert_eq!(run(workspace, "blocks(Eight)"), "[{A, E}, {B, H}, {C}, {D, F}, {G}]");
    let [subsets, slides] = ["determinize(Board)", "Subsets"].map(|expression| {
        let Outcome::Shown(language, _) = last(workspace, &format!("show {expression}")) else {
            panic!()
        };
        let mut rows: Vec<String> = write::literal(&language).lines().map(String::from).collect();
        rows.sort();
        rows
    });
    assert_eq!(subsets, slides);
}

#[test]
fn worked_solutions_hold_every_step_and_the_triangle() {
    let trace = trace_of(&mut textbook(), "minimize(Eight)").unwrap().trace;
    let notations: [(&str, &dyn render::Notation); 3] =
        [("text", &Plain), ("markdown", &Markdown), ("latex", &Latex)];
    for (name, notation) in notations {
        insta::assert_snapshot!(
            name,
            render::solution(&trace, "minimize(Eight)", notation, &Budget::default()).unwrap()
        );
    }
}

#[test]
fn a_trace_too_long_to_print_is_abridged_and_says_so() {
    let trace = trace_of(&mut textbook(), "minimize(random_dfa(800))").unwrap().trace;
    let text = render::solution(&trace, "", &Plain, &Budget::default()).unwrap();
    assert!(text.contains("steps from here are not printed") && text.lines().count() < 10_000);
    assert!(text.contains(&format!("{0}/{0}", trace.len())), "{text}");
}

/// The elements of a page, and its text outside the script and the style.
fn elements_and_text(page: &str) -> (Vec<&str>, String) {
    let (head, rest) = page.split_once("<style>").unwrap();
    let body = rest.split_once("</style>").unwrap().1.rsplit_once("<script>").unwrap().0;
    let tags = head.split('<').chain(body.split('<')).filter_map(|part| part.split_once('>'));
    let (tags, texts): (Vec<&str>, String) = tags.unzip();
    let text = quick_xml::escape::unescape(&texts).unwrap().into_owned();
    (tags.iter().map(|tag| tag.split(' ').next().unwrap()).collect(), text)
}

#[test]
fn a_page_has_every_step_and_keeps_the_users_text_as_text() {
    const NAME: &str = "</svg><script>&";
    let page_with = |name: &str| {
        let mut workspace = Workspace::default();
        run(
            &mut workspace,
            &format!("N = table\na b\n-> p {{p,\"{name}\"}} p\n* \"{name}\" - -\nend"),
        );
        let trace = trace_of(&mut workspace, "determinize(N)").unwrap().trace;
        (render::page(&trace, name, &Budget::default()).unwrap(), trace)
    };
    let (page, trace) = page_with(NAME);
    let (elements, text) = elements_and_text(&page);
    assert_eq!(elements, elements_and_text(&page_with("an ordinary one").0).0);
    assert!(text.contains(NAME) && elements.contains(&"svg"));
    assert_eq!(page.matches("<template class=\"step\"").count(), trace.len());
    for step in 0..trace.len() {
        let caption = trace.frame(step).caption;
        let end = caption.rsplit(". ").next().unwrap();
        assert!(text.matches(end).count() >= 2, "{caption}");
    }
    assert!(render::page(&trace, NAME, &Budget::default().limited_to(50_000)).is_err());
}

#[test]
fn only_small_automata_are_drawn_in_a_solution() {
    for (expression, diagrams) in
        [("determinize(/(a+b)*ab/)", true), ("reverse(random_dfa(30))", false)]
    {
        let trace = trace_of(&mut Workspace::default(), expression).unwrap().trace;
        let budget = &Budget::default();
        let written = |notation| render::solution(&trace, "", notation, budget).unwrap();
        assert_eq!(written(&Markdown).contains("```mermaid"), diagrams);
        assert_eq!(written(&Latex).contains("tikzpicture"), diagrams);
        assert_eq!(render::page(&trace, "", budget).unwrap().contains("<svg"), diagrams);
    }
}
