//! An automaton as an SVG picture.

use unicode_width::UnicodeWidthChar;

use super::WriteError;
use crate::automata::Automaton;
use crate::diagram::figure::{EM, Figure, Lettering, start_arrow};
use crate::diagram::geometry::{Rectangle, Vector};
use crate::text::printable::printable;

const LETTERING: Lettering =
    Lettering { name: ems, label: |edge| (ems(&edge.label), 1.0), loops_on_top: false };
const HEAD_LENGTH: f64 = 9.0;

/// Black on white. Names and labels are text, so they can be searched and edited.
pub(crate) fn write(automaton: &Automaton) -> Result<String, WriteError> {
    let figure = Figure::new(automaton, &LETTERING)?;
    let mut lines = String::new();
    let mut heads = String::new();
    let mut texts = String::new();
    for (node, &state) in figure.graph.nodes.iter().zip(&figure.states) {
        lines += &ellipse(state, 0.0);
        if node.accepting {
            lines += &ellipse(state, 3.5);
        }
        if node.start {
            let [tail, tip] = start_arrow(state);
            lines += &format!("<path d=\"M{} L{}\"/>\n", pair(tail), pair(tip));
            heads += &arrowhead(tail, tip);
        }
        texts += &text(state.centre, &node.name);
    }
    for (edge, arrow) in figure.graph.edges.iter().zip(&figure.arrows) {
        let [start, first, second, end] = arrow.curve.0.map(pair);
        lines += &format!("<path d=\"M{start} C{first} {second} {end}\"/>\n");
        let tip = arrow.curve.0[3];
        let mut behind = arrow.curve.points(256).into_iter().rev();
        let base = behind.find(|&point| (tip - point).length() >= HEAD_LENGTH);
        heads += &arrowhead(base.unwrap_or(arrow.curve.0[2]), tip);
        texts += &text(arrow.label.centre, &edge.label);
    }
    let width = figure.size.x.ceil();
    let height = figure.size.y.ceil();
    Ok(format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="100%" height="100%" fill="white"/>
<g fill="none" stroke="black" stroke-width="1.2">
{lines}</g>
<g fill="black">
{heads}</g>
<g font-family="Helvetica, Arial, sans-serif" font-size="{EM}" text-anchor="middle" xml:space="preserve">
{texts}</g>
</svg>
"#
    ))
}

/// An upper estimate of the width of `text` in a sans-serif font.
fn ems(text: &str) -> f64 {
    let of_char = |c: char| match c {
        ' ' | ',' | '.' | ';' | ':' | '\'' | 'i' | 'j' | 'l' | '(' | ')' | '[' | ']' | '|' => 0.36,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' | '{' | '}' | 'α'..='ω' => 0.62,
        _ => [0.0, 0.8, 1.2][c.width().unwrap_or(1).min(2)],
    };
    printable(text).chars().map(of_char).sum()
}

fn pair(point: Vector) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}

fn ellipse(Rectangle { centre, reach }: Rectangle, inset: f64) -> String {
    let rx = reach.x - inset;
    let ry = reach.y - inset;
    format!("<ellipse cx=\"{}\" cy=\"{}\" rx=\"{rx}\" ry=\"{ry}\"/>\n", centre.x, centre.y)
}

/// A plain shape, since some editors drop markers.
fn arrowhead(from: Vector, tip: Vector) -> String {
    let back = (from - tip).unit() * HEAD_LENGTH;
    let [left, right] = [0.38, -0.38].map(|side| pair(tip + back + back.left() * side));
    format!("<polygon points=\"{} {left} {right}\"/>\n", pair(tip))
}

fn text(centre: Vector, content: &str) -> String {
    let x = centre.x;
    let baseline = centre.y + 0.33 * EM;
    format!("<text x=\"{x:.1}\" y=\"{baseline:.1}\">{}</text>\n", escape(&printable(content)))
}

/// `text` for an XML element or attribute. A character that could combine with the markup before
/// it, or be taken for layout, is written by its number.
pub(super) fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '"' => "&quot;".into(),
        // XML has no way to write these.
        '\u{fffe}' | '\u{ffff}' => "\u{fffd}".into(),
        _ if c != ' ' && c.is_whitespace() || c.width() == Some(0) => {
            format!("&#{};", u32::from(c))
        }
        _ => String::from(c),
    };
    text.chars().map(escaped).collect()
}
