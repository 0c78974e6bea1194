//! The programs whose DOT has customs of its own, each known by the name that it gives the graph.

use crate::automata::Symbol;
use crate::formats::Reading;
use crate::formats::drawing::{Arrow, Drawing, Look};
use crate::formats::error::{Excerpt, LineError, ReadFault};
use crate::syntax::vocabulary::{Marks, is_empty_word_sign, quoted, written_letter};

/// Rewrites the drawing in the common customs.
pub(super) fn translate(
    graph_name: &str,
    drawing: &mut Drawing,
    reading: &mut Reading,
) -> Result<(), LineError> {
    let Drawing { nodes, arrows, .. } = &*drawing;
    let is_numbered = nodes.iter().all(|node| node.key.parse::<u32>().is_ok());
    match graph_name {
        "automaton" => drawing.has_exact_names = nodes.iter().any(|node| node.look == Look::Marker),
        "A" if is_numbered && arrows.iter().all(|arrow| arrow.label.ends_with([' ', '\n'])) => {
            foma(drawing)?;
        }
        "FST" if is_numbered && nodes.iter().filter(|node| node.is_bold).count() == 1 => {
            open_fst(drawing, reading)?;
        }
        "MONA_DFA" => {
            for arrow in arrows_with_letters(drawing) {
                arrow.label = written_letter(&Symbol::new(&arrow.label.trim().replace('\n', " ")));
                reading.notices.once("long letter", arrow.line, || {
                    "each guard was read as one letter, not as a formula over propositions; write \
                     the letters that satisfy it, as in `a, b`"
                        .into()
                });
            }
        }
        _ => {}
    }
    Ok(())
}

fn arrows_with_letters(drawing: &mut Drawing) -> impl Iterator<Item = &mut Arrow> {
    drawing.arrows.iter_mut().filter(|arrow| !arrow.label.trim().is_empty())
}

fn transducer(label: &str) -> ReadFault {
    ReadFault::OtherMachine(format!("a transducer (a move is labelled {})", Excerpt::from(label)))
}

/// State 0 is the start, and a space follows each letter. `0` is ε, and `"0"` the digit.
fn foma(drawing: &mut Drawing) -> Result<(), LineError> {
    for node in drawing.nodes.iter_mut().filter(|node| node.key == "0") {
        node.marks |= Marks::START;
    }
    for arrow in &mut drawing.arrows {
        let letter = |item: &str| match item {
            "0" => Ok("ε".into()),
            "@" | "?" => Err(ReadFault::Unsupported(format!("foma's any-letter label {item}"))),
            _ if item.starts_with('<') && item.contains(':') => Err(transducer(item)),
            _ => Ok(written_letter(&Symbol::new(quoted(item).as_deref().unwrap_or(item)))),
        };
        let letters: Result<Vec<String>, _> = arrow.label.split_whitespace().map(letter).collect();
        arrow.label = letters.map_err(|fault| fault.at(arrow.line))?.join(", ");
    }
    Ok(())
}

/// The start is bold, a label is `input:output/weight`, and a final state `name/weight`.
fn open_fst(drawing: &mut Drawing, reading: &mut Reading) -> Result<(), LineError> {
    let mut take_weight = |text: &mut String, line: usize| {
        let (rest, weight) = text.rsplit_once('/').filter(|(rest, _)| !rest.is_empty())?;
        let weight: f64 = weight.parse().ok()?;
        text.truncate(rest.len());
        reading.notices.once("weights", line, || "the weights were left out".into());
        Some(weight)
    };
    for node in &mut drawing.nodes {
        node.marks.is_start = node.is_bold;
        if let Some(text) = &mut node.text {
            take_weight(text, node.line);
        }
    }
    drawing
        .arrows
        .retain_mut(|arrow| take_weight(&mut arrow.label, arrow.line) != Some(f64::INFINITY));
    for Arrow { label, line, .. } in &mut drawing.arrows {
        let half = label.len() / 2;
        match (label.get(..half), label.get(half..).and_then(|rest| rest.strip_prefix(':'))) {
            (Some(input), Some(output)) if half > 0 && input == output => label.truncate(half),
            _ if label.trim_matches(':').contains(':') => return Err(transducer(label).at(*line)),
            _ => {}
        }
    }
    let is_numeric = drawing.arrows.iter().all(|arrow| arrow.label.parse::<u32>().is_ok());
    for Arrow { label, line, .. } in arrows_with_letters(drawing) {
        if is_numeric && label == "0" {
            *label = "ε".into();
            reading.notices.once("zero", *line, || {
                "the label 0 was read as an empty move, as in OpenFst; write `'0'` for the digit"
                    .into()
            });
        } else if !is_empty_word_sign(label) && !label.starts_with('\'') {
            *label = written_letter(&Symbol::new(label));
        }
    }
    Ok(())
}
