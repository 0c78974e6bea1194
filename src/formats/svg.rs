//! An automaton as an SVG picture.

use unicode_width::UnicodeWidthChar;

use super::WriteError;
use crate::automata::Automaton;
use crate::diagram::figure::{EM, Figure, Lettering};
use crate::diagram::geometry::{Rectangle, Vector};
use crate::diagram::raster::{Palette, Rgb};
use crate::diagram::shapes::{DASHES, Pen, Shape, Unlit, shapes};
use crate::diagram::{Ink, Styling};
use crate::text::printable::printable;

pub(crate) const LETTERING: Lettering =
    Lettering { name: ems, label: |edge| (ems(&edge.label), 1.0), loops_on_top: false };

/// Black on white. Names and labels are text, so they can be searched and edited.
pub(crate) fn write(automaton: &Automaton) -> Result<String, WriteError> {
    let figure = Figure::new(automaton, &LETTERING)?;
    Ok(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", element(&figure, &Unlit)))
}

/// The `svg` element alone.
pub(crate) fn element(figure: &Figure, styling: &impl Styling) -> String {
    let shapes = shapes(figure, styling);
    let groups: String = shapes.chunk_by(|a, b| a.1 == b.1).map(group).collect();
    let width = figure.size.x.ceil();
    let height = figure.size.y.ceil();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="100%" height="100%" fill="white"/>
{groups}</svg>
"#
    )
}

/// Shapes of one ink; at least one.
fn group(shapes: &[(Shape, Ink)]) -> String {
    let ink = shapes[0].1;
    let mut tints = String::new();
    let mut lines = String::new();
    let mut heads = String::new();
    let mut texts = String::new();
    for (shape, _) in shapes {
        match shape {
            Shape::Tint(state) => tints += &ellipse(state),
            Shape::Ellipse(state) => lines += &ellipse(state),
            Shape::Curve(curve) => {
                let [start, first, second, end] = curve.0.map(pair);
                lines += &format!("<path d=\"M{start} C{first} {second} {end}\"/>\n");
            }
            // A plain shape, since some editors drop markers.
            Shape::Arrowhead(corners) => {
                heads += &format!("<polygon points=\"{}\"/>\n", corners.map(pair).join(" "));
            }
            Shape::Text(Vector { x, y }, text) => {
                texts += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n", escape(text));
            }
        }
    }
    if !tints.is_empty() {
        tints = format!("<g fill=\"{}\">\n{tints}</g>\n", hex(Palette::ON_WHITE.tint(ink)));
    }
    let colour = hex(Palette::ON_WHITE.ink(ink));
    let Pen { width, is_dashed, is_bold } = Pen::of(ink);
    let [dash, gap] = DASHES;
    let dashes =
        if is_dashed { format!(" stroke-dasharray=\"{dash} {gap}\"") } else { String::new() };
    let weight = if is_bold { " font-weight=\"bold\"" } else { "" };
    format!(
        r#"{tints}<g fill="none" stroke="{colour}" stroke-width="{width}"{dashes}>
{lines}</g>
<g fill="{colour}">
{heads}</g>
<g fill="{colour}" font-family="Helvetica, Arial, sans-serif" font-size="{EM}"{weight} text-anchor="middle" xml:space="preserve">
{texts}</g>
"#
    )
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

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn ellipse(Rectangle { centre, reach }: &Rectangle) -> String {
    let Vector { x, y } = centre;
    format!("<ellipse cx=\"{x}\" cy=\"{y}\" rx=\"{:.1}\" ry=\"{:.1}\"/>\n", reach.x, reach.y)
}

/// `text` for an XML element or attribute. A character that could combine with the markup before
/// it, or be taken for layout, is written by its number.
pub(crate) fn escape(text: &str) -> String {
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
