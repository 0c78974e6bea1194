//! The customs by which nodes and arrows show an automaton, in whatever language they are drawn.

use rustc_hash::FxHashMap;

use super::Remedy;
use super::error::{Excerpt, LineError, ReadFault};
use super::sketch::Sketch;
use super::{Reading, prose};
use crate::automata::{Automaton, StateId};
use crate::budget::{Bounded, Budget};
use crate::syntax::table::loose_name;
use crate::syntax::vocabulary::{Choice, Marked, Marks, choices, marks_in_words, words_of};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Look {
    #[default]
    Outlined,
    /// A dot, text with no outline, or nothing at all. A state only if moves say so.
    Bare,
    /// Never a state: an arrow from it shows a start state, and one into it a final state.
    Marker,
    /// Left out, with its arrows.
    Legend,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    /// What the file calls it.
    pub key: String,
    /// What is written in it, if that is not the key.
    pub text: Option<String>,
    pub look: Look,
    pub marks: Marks,
    pub is_bold: bool,
    pub is_coloured: bool,
    pub line: usize,
}

impl Node {
    fn name(&self) -> &str {
        self.text.as_deref().filter(|text| !text.trim().is_empty()).unwrap_or(&self.key)
    }

    fn is_called(&self, marks: Marks) -> bool {
        marks_in_words(self.name()) == Some(marks)
    }
}

/// `from` and `to` index [`Drawing::nodes`].
#[derive(Clone, Debug)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub line: usize,
}

impl Arrow {
    /// Whether the label is more than a caption such as `start`.
    pub(super) fn has_letter(&self) -> bool {
        let label = self.label.trim();
        !label.is_empty() && (label.len() == 1 || marks_in_words(label) != Some(Marks::START))
    }
}

#[derive(Clone, Default)]
pub(super) struct Drawing {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    /// The letters, as a label would list them.
    pub alphabet: String,
    /// Whether nerode wrote the file, so that a name is never more than a name.
    pub has_exact_names: bool,
}

/// The arrows at a node.
#[derive(Clone, Copy, Default)]
struct Touch {
    enters: bool,
    leaves: bool,
    has_letter: bool,
}

/// Whether a group of nodes with this title explains the picture, and is no part of it.
pub(super) fn is_legend(title: &str) -> bool {
    let words = words_of(title);
    let is_word = |word: &String| ["legend", "legende", "legenda", "leyenda"].contains(&&**word);
    words.iter().any(is_word) || words == ["key"] || words == ["cluster", "key"]
}

impl Drawing {
    pub(super) fn add_node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// An end that is at no node gets a marker of its own.
    pub(super) fn add_arrow(&mut self, ends: [Option<usize>; 2], label: String, line: usize) {
        let [from, to] = ends.map(|end| {
            end.unwrap_or_else(|| {
                self.add_node(Node { look: Look::Marker, line, ..Node::default() })
            })
        });
        self.arrows.push(Arrow { from, to, label, line });
    }

    /// The start state may be missing; [`super::automaton::checked`] sees to that.
    pub(super) fn finish(mut self, reading: &mut Reading) -> Result<Automaton, LineError> {
        self.leave_out_legend(reading);
        self.find_markers(reading.budget)?;
        self.follow_marker_arrows(reading);
        if !self.has_exact_names {
            self.read_marks_in_names(reading);
            self.refuse_outputs()?;
            self.read_marks_in_prose(reading)?;
            if reading.options.start.is_none() {
                self.settle_start(reading);
            }
            self.settle_finals(reading);
        }
        self.sketch(reading.budget)?.finish(reading)
    }

    fn states(&self) -> impl Iterator<Item = &Node> + Clone {
        self.nodes.iter().filter(|node| is_state(node))
    }

    fn has_start(&self) -> bool {
        self.states().any(|node| node.marks.is_start)
    }

    fn has_final(&self) -> bool {
        self.states().any(|node| node.marks.is_final)
    }

    /// A group that has an arrow to the rest of the picture is no legend, whatever its title.
    fn leave_out_legend(&mut self, reading: &mut Reading) {
        let nodes = &mut self.nodes;
        let inside = |node: usize| nodes[node].look == Look::Legend;
        let Some(first) = (0..nodes.len()).find(|&node| inside(node)) else { return };
        if (0..nodes.len()).all(inside)
            || self.arrows.iter().any(|arrow| inside(arrow.from) != inside(arrow.to))
        {
            for node in nodes.iter_mut().filter(|node| node.look == Look::Legend) {
                node.look = Look::Outlined;
            }
        } else {
            self.arrows.retain(|arrow| !inside(arrow.from));
            reading.notices.add(Some(nodes[first].line), "the legend was left out");
        }
    }

    fn find_markers(&mut self, budget: &Budget) -> Bounded<()> {
        let mut touches = vec![Touch::default(); self.nodes.len()];
        for arrow in &self.arrows {
            budget.spend(1 + arrow.label.len())?;
            let has_letter = arrow.has_letter();
            touches[arrow.from].leaves = true;
            touches[arrow.to].enters = true;
            touches[arrow.from].has_letter |= has_letter;
            touches[arrow.to].has_letter |= has_letter;
        }
        let is_blank = |node: &Node| node.text.as_ref().unwrap_or(&node.key).trim().is_empty();
        // Where the states have names and none is drawn as final, an arrow to a blank node shows one.
        let has_exits = !self.has_exact_names
            && !self.has_final()
            && self.arrows.iter().any(Arrow::has_letter)
            && self
                .nodes
                .iter()
                .zip(&touches)
                .all(|(node, touch)| !touch.has_letter || !is_blank(node));
        let mut has_start = false;
        let mut sources = Vec::new();
        for (index, (node, touch)) in self.nodes.iter_mut().zip(&touches).enumerate() {
            budget.spend(8)?;
            let is_named =
                node.is_called(Marks::START) || marks_in_words(&node.key) == Some(Marks::START);
            // A node with no outline shows no mark.
            let is_unmarked =
                node.marks == Marks::NONE || node.look == Look::Bare && is_named && touch.leaves;
            if !(touch.has_letter || touch.enters && touch.leaves) && is_unmarked && is_state(node)
            {
                let is_pointer = if touch.enters {
                    has_exits && is_blank(node)
                } else {
                    is_blank(node) || is_named
                };
                if node.look == Look::Bare || is_pointer {
                    node.look = Look::Marker;
                } else if touch.leaves {
                    sources.push(index);
                }
            }
            has_start |= node.marks.is_start || node.look == Look::Marker && touch.leaves;
        }
        // The one node with only unlabelled arrows out is the start's pointer, under any name.
        if let ([only], false) = (&sources[..], has_start)
            && self.arrows.iter().any(Arrow::has_letter)
        {
            self.nodes[*only].look = Look::Marker;
        }
        Ok(())
    }

    /// Turns the arrows from and into markers into marks.
    fn follow_marker_arrows(&mut self, reading: &mut Reading) {
        let nodes = &mut self.nodes;
        self.arrows.retain(|Arrow { from, to, label, line }| {
            match (is_state(&nodes[*from]), is_state(&nodes[*to])) {
                (true, true) => return true,
                (false, false) => return false,
                (false, true) => nodes[*to].marks |= Marks::START,
                (true, false) => {
                    if let Some(text) = nodes[*to].text.as_deref()
                        && !text.trim().is_empty()
                        && !nodes[*to].is_called(Marks::FINAL)
                    {
                        reading.notices.once("annotation", *line, || {
                            let (text, name) =
                                (Excerpt::from(text), Excerpt::from(nodes[*from].name()));
                            format!("the arrow to \"{text}\" was read as making {name} final")
                        });
                    }
                    let node = &mut nodes[*from];
                    node.marks |= Marks::FINAL;
                    if has_word(node.name(), Marks::NONE) {
                        reading.notices.once("rejecting end", *line, || {
                            let name = Excerpt::from(node.name());
                            format!(
                                "{name} was read as final, since an arrow leads from it to the \
                                 end; remove the arrow if it rejects"
                            )
                        });
                    }
                }
            }
            if !label.trim().is_empty() && marks_in_words(label).is_none() {
                reading.notices.once("marker label", *line, || {
                    let label = Excerpt::from(&**label);
                    format!(
                        "\"{label}\" was left out: its arrow only marks a start or a final state"
                    )
                });
            }
            false
        });
    }

    /// `q0 (start)` and `*q1` count where the picture does not draw that kind of mark.
    fn read_marks_in_names(&mut self, reading: &mut Reading) {
        let drawn = Marks { is_start: self.has_start(), is_final: self.has_final() };
        for node in self.nodes.iter_mut().filter(|node| is_state(node)) {
            let text = node.name().replace('\n', " ");
            let Marked { name, marks } = Marked::around(&text);
            if name.is_empty() || marks == Marks::NONE {
                continue;
            }
            let unshown = marks.without(node.marks);
            if unshown.without(drawn) != unshown {
                reading.notices.once("marked name", node.line, || {
                    let text = Excerpt::from(&*text);
                    format!(
                        "\"{text}\" was read as only a name, since other states have that mark \
                         drawn; draw it here too if it is meant"
                    )
                });
            } else if unshown != Marks::NONE {
                node.marks |= unshown;
                node.text = Some(name.into());
            }
        }
    }

    fn read_marks_in_prose(&mut self, reading: &mut Reading) -> Result<(), LineError> {
        let Some(place) = reading.surroundings.map(|own| own.place.clone()) else { return Ok(()) };
        let states = self.nodes.iter().enumerate().filter(|(_, node)| is_state(node));
        let by_name: FxHashMap<String, StateId> =
            states.map(|(at, node)| (loose_name(node.name()), StateId::new(at))).collect();
        let own: Vec<Marks> = self
            .nodes
            .iter()
            .map(|node| if is_state(node) { node.marks } else { Marks::NONE })
            .collect();
        let find = |name: &str| by_name.get(&loose_name(name)).copied();
        let states = by_name.values().copied().collect();
        let marked = prose::Marked { noun: "picture", lines: place, marks: &own, states };
        for (state, marks) in prose::marks("", &marked, find, reading)? {
            self.nodes[state].marks |= marks;
        }
        Ok(())
    }

    /// States that are all written `name / output`, with none final, are a Moore machine's.
    fn refuse_outputs(&self) -> Result<(), LineError> {
        let has_output = |node: &Node| node.name().trim_matches(['/', '|']).contains(['/', '|']);
        match self.states().next() {
            Some(first) if !self.has_final() && self.states().all(has_output) => {
                Err(moore_machine(first.name()).at(first.line))
            }
            _ => Ok(()),
        }
    }

    fn settle_start(&mut self, reading: &mut Reading) {
        type Custom = (fn(&Node) -> bool, &'static str);
        const CUSTOMS: [Custom; 3] = [
            (|node| node.is_bold, "which alone is bold"),
            (|node| has_word(node.name(), Marks::START), "by its name"),
            (|node| is_numbered_zero(node.name()), "by its number"),
        ];
        let mut starts = self.states().filter(|node| node.marks.is_start);
        if let Some(first) = starts.next() {
            if let Some(second) = starts.next() {
                let names = listed(self.states().filter(|node| node.marks.is_start));
                reading
                    .notices
                    .add(Some(second.line), &format!("there are several start states: {names}"))
                    .advise(start_remedy(first), "keeps one");
            }
            return;
        }
        drop(starts);
        for (fits, reason) in CUSTOMS {
            let mut fitting = self.nodes.iter_mut().filter(|node| is_state(node) && fits(node));
            if let (Some(node), None) = (fitting.next(), fitting.next()) {
                node.marks |= Marks::START;
                let name = Excerpt::from(node.name());
                let text = format!("no arrow shows the start, so {name} was taken, {reason}");
                reading.notices.add(Some(node.line), &text).advise(start_remedy(node), "names it");
                return;
            }
        }
    }

    fn settle_finals(&mut self, reading: &mut Reading) {
        if self.has_final() {
            return;
        }
        for node in &mut self.nodes {
            node.marks.is_final = is_state(node) && node.is_called(Marks::FINAL);
        }
        let named = self.states().filter(|node| node.marks.is_final);
        let stands_out = |node: &&Node| node.is_coloured || node.is_bold;
        let text = if self.has_final() {
            format!("no state is drawn as final, so the name decided: {}", listed(named))
        } else if !self.states().all(|node| stands_out(&node))
            && self.states().filter(stands_out).any(|node| !node.marks.is_start)
        {
            let names = listed(self.states().filter(stands_out));
            format!("a colour or a bold line does not make a state final: {names}")
        } else {
            return;
        };
        reading.notices.add(None, &text);
    }

    fn sketch(&self, budget: &Budget) -> Result<Sketch, LineError> {
        let mut sketch = Sketch::default();
        budget.spend(32 * self.alphabet.len())?;
        for choice in choices(&self.alphabet) {
            if let Choice::Letter(letter) = choice {
                sketch.declare(letter);
            }
        }
        let mut states = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            budget.spend(8 + node.name().len())?;
            let state = is_state(node).then(|| sketch.state(&index.to_string()));
            if let Some(state) = state {
                sketch.set_name(state, &node.name().replace('\n', " "));
                sketch.mark(state, node.marks);
            }
            states.push(state);
        }
        for arrow in &self.arrows {
            if let (Some(from), Some(to)) = (states[arrow.from], states[arrow.to]) {
                sketch.add_choices(from, &arrow.label, to, arrow.line, budget)?;
            }
        }
        Ok(sketch)
    }
}

pub(super) fn moore_machine(state: &str) -> ReadFault {
    let state = Excerpt::from(state);
    ReadFault::OtherMachine(format!("a Moore machine (the state {state} has an output)"))
}

fn is_state(node: &Node) -> bool {
    matches!(node.look, Look::Outlined | Look::Bare)
}

/// Whether a word of `name` gives just these marks, as in `q_start` or `deadState`.
fn has_word(name: &str, marks: Marks) -> bool {
    words_of(name).iter().any(|word| marks_in_words(word) == Some(marks))
}

/// `0`, `q0`, `S_0` or `q₀`.
fn is_numbered_zero(name: &str) -> bool {
    let stem = name.strip_suffix(['0', '₀']).map(|stem| stem.trim_end_matches('_'));
    stem.is_some_and(|stem| stem.len() <= 1 && stem.chars().all(char::is_alphabetic))
}

fn start_remedy(node: &Node) -> Remedy {
    Remedy::Start(node.name().replace('\n', " ").chars().take(40).collect())
}

fn listed<'n>(nodes: impl Iterator<Item = &'n Node>) -> Excerpt {
    Excerpt::from(&*nodes.take(20).map(Node::name).collect::<Vec<_>>().join(", "))
}
