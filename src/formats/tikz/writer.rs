//! An automaton as a LaTeX document that draws it with TikZ's automata library.

use super::glossary;
use crate::automata::Automaton;
use crate::diagram::figure::{EM, Figure, Lettering, RADIUS, Room, START_ARROW};
use crate::diagram::geometry::Vector;
use crate::diagram::{Edge, Graph};
use crate::formats::{WriteError, latex};
use crate::syntax::vocabulary::{Choice, choices};
use crate::text::printable::printable;

const LETTERING: Lettering =
    Lettering { name: ems, label: |edge| (ems(&edge.label), 1.0), loops_on_top: false };
/// The points in a unit of the figure, whose text becomes 10 pt.
const POINTS: f64 = 10.0 / EM;
/// In units of the figure. TeX's lengths end at 16,384 pt, and TikZ reads a coordinate as points
/// before it scales it.
const LARGEST_PAGE: f64 = 15_000.0;

/// What a [`picture`] needs, besides [`latex::PREAMBLE`].
pub(crate) const PREAMBLE: &str =
    "\\usepackage{tikz}\n\\usetikzlibrary{automata, arrows.meta, shapes.geometric}\n";

/// A document whose page is fitted to the [`picture`].
pub(crate) fn write(automaton: &Automaton) -> Result<String, WriteError> {
    let packages = latex::PREAMBLE;
    let figure = Figure::new(automaton, &LETTERING)?;
    let picture = drawn(&figure, |edge, label| ending(automaton, edge, label))?;
    let alphabet = glossary::alphabet_comment(automaton.alphabet().symbols());
    Ok(format!(
        r"\documentclass{{article}}
{packages}{PREAMBLE}\newsavebox{{\automaton}}
\begin{{document}}
{alphabet}
\begin{{lrbox}}{{\automaton}}
{picture}\end{{lrbox}}
% One page, the size of the picture.
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\wd\automaton
\pdfpageheight=\ht\automaton
\hoffset=-1in
\voffset=-1in
\shipout\box\automaton
\end{{document}}
"
    ))
}

/// The `tikzpicture` alone, for a document that embeds it.
pub(crate) fn picture(graph: Graph) -> Result<String, WriteError> {
    drawn(&Figure::of(graph, &LETTERING, Room::PAGE)?, |_, _| ";".into())
}

/// The end of the command that draws `edge`, with a comment if its `label` would not read back.
fn ending(automaton: &Automaton, edge: &Edge, label: &str) -> String {
    let shown = latex::shown(label);
    let moves =
        edge.moves.iter().map(|label| label.map(|letter| automaton.alphabet().symbol(letter)));
    let meant = moves.clone().map(|letter| letter.cloned().map_or(Choice::Empty, Choice::Letter));
    let is_plain = !edge.label.contains(['/', ';', '|', '→', '>']) && meant.eq(choices(&shown));
    if is_plain { ";".into() } else { glossary::label_comment(&shown, moves) }
}

/// Arrows and labels are tied to the states, so they follow one that is moved.
fn drawn(figure: &Figure, ending: impl Fn(&Edge, &str) -> String) -> Result<String, WriteError> {
    if figure.size.x.max(figure.size.y) > LARGEST_PAGE {
        return Err(WriteError::PageTooLarge);
    }
    let mut body = String::new();
    for (index, (node, state)) in figure.graph.nodes.iter().zip(&figure.states).enumerate() {
        let mut style = String::from("state");
        if state.reach.x > RADIUS {
            style += &format!(", ellipse, minimum width={:.1}pt", 2.0 * state.reach.x * POINTS);
        }
        style += if node.start { ", initial" } else { "" };
        style += if node.accepting { ", accepting" } else { "" };
        let at = pair(state.centre);
        let name = text(&node.name);
        body += &format!("  \\node[{style}] (s{index}) at {at} {{{name}}};\n");
    }
    for (edge, arrow) in figure.graph.edges.iter().zip(&figure.arrows) {
        let from = edge.from;
        let to = edge.to;
        let time = arrow.label_time;
        let [start, first, second, end] = arrow.curve.0;
        let (way, beside) = if arrow.straight {
            ("--".into(), start + (end - start) * time)
        } else {
            let first = pair(first - figure.states[from].centre);
            let second = pair(second - figure.states[to].centre);
            (format!(".. controls +{first} and +{second} .."), arrow.curve.at(time))
        };
        let shift = pair(arrow.label.centre - beside);
        let label = text(&edge.label);
        let ending = ending(edge, &label);
        body += &format!(
            "  \\draw[->] (s{from}) {way} node[pos={time}, shift={{{shift}}}] {{{label}}} \
             (s{to}){ending}\n"
        );
    }
    let size = 2.0 * RADIUS * POINTS;
    let start_arrow = START_ARROW * POINTS;
    let corner = pair(figure.size);
    Ok(format!(
        r"\begin{{tikzpicture}}[x={POINTS:.4}pt, y={POINTS:.4}pt, >=Stealth, semithick, inner sep=0pt,
    initial text={{}}, initial distance={start_arrow:.1}pt, double distance=1.5pt,
    every state/.style={{minimum size={size:.1}pt}}]
  \useasboundingbox (0,0) rectangle {corner};
{body}\end{{tikzpicture}}
"
    ))
}

fn ems(text: &str) -> f64 {
    latex::ems(&printable(text))
}

fn text(content: &str) -> String {
    latex::escape(&printable(content))
}

/// TikZ's y grows upwards. Adding zero turns -0 into 0.
fn pair(point: Vector) -> String {
    format!("({},{})", point.x.round() + 0.0, -point.y.round() + 0.0)
}
