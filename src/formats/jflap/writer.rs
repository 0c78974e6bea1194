//! An automaton as a JFLAP 7 file.

use rustc_hash::FxHashMap;

use super::positions::positions;
use crate::automata::Automaton;
use crate::budget::{Bounded, Budget};
use crate::diagram::figure::{Figure, Lettering};
use crate::diagram::geometry::Vector;
use crate::formats::WriteError;
use crate::formats::svg::escape;
use crate::formats::writing::{account, names, spellings, with_a_new_start};

/// JFLAP's states have one size, and it stacks the letters of an arrow.
const LETTERING: Lettering =
    Lettering { name: |_| 0.0, label: |edge| (1.0, edge.moves.len() as f64), loops_on_top: true };
/// JFLAP's own pictures are a little looser than a figure.
const STRETCH: f64 = 1.25;
const CORNER: Vector = Vector::new(30.0, 30.0);
const GRID_PITCH: f64 = 120.0;

/// JFLAP has one initial state, so a new one with empty moves stands for several or none. It has no
/// alphabet, so a letter on no move is lost.
///
/// `replaced` is the text of the file that this will replace. If that shows much the same automaton,
/// its states stay where they are.
pub(crate) fn write(
    automaton: &Automaton,
    replaced: Option<&str>,
    budget: &Budget,
) -> Result<String, WriteError> {
    let reads = spellings(automaton, "JFLAP", spell)?;
    let automaton = &with_one_start(automaton, budget)?;
    let mut layout = Layout::of(automaton);
    if let Some(kept) = replaced.and_then(|text| positions(text, automaton, budget)) {
        let kept: Vec<Vector> = kept.into_iter().map(|(x, y)| Vector::new(x, y)).collect();
        if kept
            .iter()
            .zip(&layout.centres)
            .any(|(old, new)| (old.x - new.x).abs() + (old.y - new.y).abs() > 1.0)
        {
            layout = Layout { centres: kept, controls: FxHashMap::default() };
        }
    }
    let mut text = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n\
         <structure>\n\t<type>fa</type>\n\t<automaton>\n",
    );
    for (state, name) in automaton.states().zip(names(automaton, budget)?) {
        let id = state.index();
        let name = escape(&name);
        let Vector { x, y } = layout.centres[state];
        text += &format!("\t\t<state id=\"{id}\" name=\"{name}\">\n");
        text += &format!("\t\t\t<x>{x:.1}</x>\n\t\t\t<y>{y:.1}</y>\n");
        text += if automaton.is_start(state) { "\t\t\t<initial/>\n" } else { "" };
        text += if automaton.is_accepting(state) { "\t\t\t<final/>\n" } else { "" };
        text += "\t\t</state>\n";
        account(&text, budget)?;
    }
    for step in automaton.all_moves() {
        let from = step.from.index();
        let to = step.to.index();
        text += &format!("\t\t<transition>\n\t\t\t<from>{from}</from>\n\t\t\t<to>{to}</to>\n");
        if let Some(Vector { x, y }) = layout.controls.get(&(from, to)) {
            // JFLAP reads these as whole numbers.
            text += &format!("\t\t\t<controlx>{x:.0}</controlx>\n");
            text += &format!("\t\t\t<controly>{y:.0}</controly>\n");
        }
        match step.label {
            Some(letter) => text += &format!("\t\t\t<read>{}</read>\n", reads[letter]),
            None => text += "\t\t\t<read/>\n",
        }
        text += "\t\t</transition>\n";
        account(&text, budget)?;
    }
    Ok(text + "\t</automaton>\n</structure>\n")
}

fn spell(name: &str) -> Result<String, &'static str> {
    match name.parse::<char>() {
        Err(_) => Err("its letters are single characters"),
        Ok('\u{fffe}' | '\u{ffff}') => Err("XML has no such character"),
        // Alone, these would open a range or be taken for an empty move.
        Ok(c @ ('[' | 'λ' | 'ε' | 'ϵ')) => Ok(format!("[{c}-{c}]")),
        Ok(_) => Ok(escape(name)),
    }
}

fn with_one_start(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    if automaton.starts().len() == 1 {
        Ok(automaton.clone())
    } else {
        with_a_new_start(automaton, budget)
    }
}

struct Layout {
    centres: Vec<Vector>,
    /// The control point of the parabola between two states. JFLAP shapes the other arrows itself.
    controls: FxHashMap<(usize, usize), Vector>,
}

impl Layout {
    fn of(automaton: &Automaton) -> Self {
        Figure::new(automaton, &LETTERING).map_or_else(|_| Self::grid(automaton.len()), Self::drawn)
    }

    fn drawn(figure: Figure) -> Self {
        let place = |point: Vector| point * STRETCH + CORNER;
        let arrows = figure.graph.edges.iter().zip(&figure.arrows);
        let bent = arrows.filter(|(edge, arrow)| edge.from != edge.to && !arrow.straight);
        let controls = bent.map(|(edge, arrow)| {
            // A parabola's middle lies halfway between its control point and its chord.
            let chord = (figure.states[edge.from].centre + figure.states[edge.to].centre) * 0.5;
            ((edge.from, edge.to), place(arrow.curve.at(0.5) * 2.0 - chord))
        });
        let centres = figure.states.iter().map(|state| place(state.centre)).collect();
        Self { centres, controls: controls.collect() }
    }

    fn grid(states: usize) -> Self {
        let columns = states.isqrt() + 1;
        let centre = |state: usize| {
            Vector::new((state % columns + 1) as f64, (state / columns + 1) as f64) * GRID_PITCH
        };
        Self { centres: (0..states).map(centre).collect(), controls: FxHashMap::default() }
    }
}
