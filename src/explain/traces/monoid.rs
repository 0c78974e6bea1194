//! The syntactic monoid, found word by word, with the relations between its words.

use std::sync::Arc;

use super::Traced;
use crate::algorithms::Recorder;
use crate::algorithms::algebra::monoid::{Finding, Monoid, Product};
use crate::automata::{Automaton, ElementId, Letter, StateId};
use crate::explain::monoid::{self as tables, captions, name};
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace};
use crate::language::Plan;
use crate::language::monoid::{SyntacticMonoid, minimal_dfa};
use crate::text::counted;

struct Search {
    minimal: Automaton,
    monoid: SyntacticMonoid,
    /// Each element times each generator, in order.
    products: Vec<Product>,
    /// First those of the letters that act like an earlier one.
    relations: Vec<Product>,
    /// Before each product, and after the last.
    found: Vec<Found>,
}

#[derive(Clone, Copy)]
struct Found {
    elements: usize,
    relations: usize,
}

pub(crate) fn monoid(operand: Named, plan: &Plan) -> Traced {
    let dfa = minimal_dfa(operand.language, plan)?;
    let minimal = readable(dfa.clone())?;
    let dfa = dfa.with_names(minimal.names().clone());
    let (monoid, products) =
        Recorder::record(|steps| SyntacticMonoid::of_minimal(&dfa, plan.budget, steps))?;
    let from = Monoid::IDENTITY;
    let mut relations: Vec<Product> = (dfa.alphabet().letters())
        .filter(|letter| monoid.generators().binary_search(letter).is_err())
        .map(|letter| Product {
            from,
            letter,
            to: monoid.right(from, letter),
            finding: Finding::Relation,
        })
        .collect();
    let mut so_far = Found { elements: 1, relations: relations.len() };
    let mut found = vec![so_far];
    for &product in &products {
        match product.finding {
            Finding::Element => so_far.elements += 1,
            Finding::Relation => relations.push(product),
            Finding::Consequence => {}
        }
        so_far.relations = relations.len();
        found.push(so_far);
    }
    let search = Arc::new(Search { minimal, monoid, products, relations, found });

    let mut trace = Trace::default();
    let title = operand.title();
    trace.step("The empty word", &search, move |search| search.opening(&title));
    let length = |product: &Product| search.monoid.word_length(product.from) + 1;
    let mut first = 0;
    for round in search.products.chunk_by(|one, next| length(one) == length(next)) {
        let title = format!("Words of {}", counted(length(&round[0]), "letter"));
        trace.section(&title, round.len(), &search, move |search, at| search.step(first + at));
        first += round.len();
    }
    trace.step("Result", &search, Search::result);
    Ok(trace)
}

impl Search {
    fn letter(&self, letter: Letter) -> String {
        self.minimal.alphabet().spell(&[letter]).to_string()
    }

    /// The word that is tried.
    fn word(&self, Product { from, letter, .. }: Product) -> String {
        let monoid = &self.monoid;
        if monoid.word_length(from) >= tables::NAME_LETTERS {
            return format!("{}·{}", name(monoid, from), self.letter(letter));
        }
        let letters: Vec<Letter> = monoid.letters(from).chain([letter]).collect();
        self.minimal.alphabet().spell(&letters).to_string()
    }

    fn relation(&self, product: Product) -> String {
        format!("{} = {}", self.word(product), name(&self.monoid, product.to))
    }

    /// The relation whose left side ends the word of a consequence.
    fn applied(&self, Product { from, letter, .. }: Product) -> Option<Product> {
        let generators = self.monoid.generators();
        let column = generators.binary_search(&letter).ok()?;
        let mut end = Monoid::IDENTITY;
        for before in self.monoid.word(from).into_iter().rev() {
            let tried = self.products[end.index() * generators.len() + column];
            if tried.finding == Finding::Relation {
                return Some(tried);
            }
            end = self.monoid.left(before, end);
        }
        None
    }

    /// The first `count` elements. A word that is tried in vain stands below them.
    fn elements(&self, count: usize, tried: Option<Product>) -> Grid<'_> {
        let dfa = self.monoid.dfa();
        let in_vain = tried.filter(|product| product.finding != Finding::Element);
        let rows = count + usize::from(in_vain.is_some());
        let ink = move |row: usize| match tried {
            Some(_) if row + 1 == rows => Ink::Current,
            Some(product) if row == in_vain.map_or(product.from, |same| same.to).index() => {
                Ink::Related
            }
            _ => Ink::Plain,
        };
        let cell = move |row, column: usize| {
            let element =
                in_vain.filter(|_| row == count).map_or(ElementId::new(row), |same| same.to);
            Cell::new(dfa.names().get(self.monoid.map(element)[column]), ink(row))
        };
        let label = move |row| match in_vain {
            Some(product) if row == count => Cell::new(self.word(product), ink(row)),
            _ => Cell::new(name(&self.monoid, ElementId::new(row)), ink(row)),
        };
        Grid::new(rows, dfa.len(), cell)
            .with_header(|column| tables::state_heading(dfa, StateId::new(column)))
            .with_labels(label)
            .focused(Some((rows - 1, 0)))
    }

    /// Adds the first `count` relations, and points at `used` among them.
    fn with_relations<'s>(
        &'s self,
        frame: Frame<'s>,
        count: usize,
        used: Option<Product>,
    ) -> Frame<'s> {
        if count == 0 {
            return frame;
        }
        let is_used = |known: &Product| {
            used.is_some_and(|used| (used.from, used.letter) == (known.from, known.letter))
        };
        let cell = |row: usize, _| Cell::plain(self.relation(self.relations[row]));
        let row = self.relations[..count].iter().position(is_used);
        frame.work("relations", Grid::new(count, 1, cell).pointing_at(row))
    }

    fn opening(&self, title: &str) -> Frame<'_> {
        const NAMED_LETTERS: usize = 4;
        let mut caption = format!(
            "A word moves each state of the minimal DFA of {title} to some state. Words that move \
             all states in the same way are one element of the syntactic monoid. The first is ε, \
             which moves no state. Extend each element by each letter, shortest words first."
        );
        if let Some(note) = captions::letters(&self.monoid, NAMED_LETTERS) {
            caption += &format!(" {note}");
        }
        let Found { elements, relations } = self.found[0];
        let frame = Frame::new(caption)
            .input("minimal DFA", Scene::new(&self.minimal))
            .work("elements", self.elements(elements, None));
        self.with_relations(frame, relations, None)
    }

    fn step(&self, at: usize) -> Frame<'_> {
        let product @ Product { from, letter, to, finding } = self.products[at];
        let word = self.word(product);
        let [shorter, equal] = [from, to].map(|element| name(&self.monoid, element));
        let on = self.letter(letter);
        let reading = match from {
            Monoid::IDENTITY => format!("The row of {word} is the DFA's column for it."),
            _ => format!("For {word}, take the row of {shorter} and move each state on {on}."),
        };
        let used = match finding {
            Finding::Element => None,
            Finding::Relation => Some(product),
            Finding::Consequence => self.applied(product),
        };
        let caption = match (finding, used) {
            (Finding::Element, _) => {
                format!("{reading} No earlier word has this row, so {word} is a new element.")
            }
            (Finding::Consequence, Some(known)) => format!(
                "{word} ends in {}, and {} is known. So the relations already give {word} = \
                 {equal}, and nothing is new.",
                self.word(known),
                self.relation(known)
            ),
            _ => format!(
                "{reading} That gives the row of {equal} again: no new element, but the relation \
                 {word} = {equal}."
            ),
        };
        let mut scene = Scene::new(&self.minimal);
        if finding != Finding::Consequence {
            scene = scene.moves_from(self.monoid.map(from), Some(letter), Ink::Current);
        }
        let Found { elements, relations } = self.found[at + 1];
        let frame = Frame::new(caption)
            .input("minimal DFA", scene)
            .work("elements", self.elements(elements, Some(product)));
        self.with_relations(frame, relations, used)
    }

    fn result(&self) -> Frame<'_> {
        let caption = format!(
            "Every element has been extended by every letter, so there are no more: the syntactic \
             monoid has {}. The relations rewrite any word to one of them, and the word is \
             accepted if that one is. An element e is idempotent if ee = e.",
            counted(self.monoid.len(), "element")
        );
        let frame = Frame::new(caption).work("elements", tables::elements(&self.monoid));
        self.with_relations(frame, self.relations.len(), None)
    }
}
