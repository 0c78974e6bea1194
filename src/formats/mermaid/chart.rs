//! What the two kinds of diagram share: nodes by id, their classes and their styles.

use rustc_hash::FxHashMap;

use super::{first_word, text};
use crate::budget::{Bounded, Budget};
use crate::formats::drawing::{Arrow, Drawing, Look, Node};
use crate::syntax::vocabulary::marks_in_words;

pub(super) struct Chart<'t, 'b> {
    pub drawing: Drawing,
    pub budget: &'b Budget,
    ids: FxHashMap<&'t str, usize>,
    class_styles: FxHashMap<&'t str, &'t str>,
    /// Ids with a class or a style, which may come before the node or the class does.
    classes: Vec<(&'t str, &'t str)>,
    styles: Vec<(&'t str, &'t str)>,
}

impl<'t, 'b> Chart<'t, 'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        let (drawing, ids, class_styles, classes, styles) = Default::default();
        Self { drawing, budget, ids, class_styles, classes, styles }
    }

    pub(super) fn node(&mut self, id: &'t str, line: usize) -> usize {
        let add = || self.drawing.add_node(Node { key: id.into(), line, ..Node::default() });
        *self.ids.entry(id).or_insert_with(add)
    }

    pub(super) fn add_class(&mut self, id: &'t str, class: &'t str) {
        self.classes.push((id, class));
    }

    pub(super) fn add_arrow(
        &mut self,
        from: usize,
        label: &str,
        to: usize,
        line: usize,
    ) -> Bounded<()> {
        self.budget.spend(200 + 8 * label.len())?;
        self.budget.admit(0, 16 * self.drawing.arrows.len())?;
        self.drawing.arrows.push(Arrow { from, to, label: text::shown(label), line });
        Ok(())
    }

    /// Takes `statement` if it is about looks alone.
    pub(super) fn take_styling(&mut self, statement: &'t str) -> bool {
        let (keyword, rest) = first_word(statement);
        let names = |list: &'t str| list.split(',').map(str::trim);
        if !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
            return false;
        }
        let (first, others) = first_word(rest);
        match &*keyword.to_ascii_lowercase() {
            "classdef" => self.class_styles.extend(names(first).map(|class| (class, others))),
            "style" => self.styles.extend(names(first).map(|id| (id, others))),
            "class" => {
                let (ids, class) = rest.rsplit_once([' ', '\t']).unwrap_or_default();
                self.classes.extend(names(ids).map(|id| (id, class)));
            }
            "direction" | "linkstyle" | "click" | "hide" | "scale" | "title" => {}
            _ => return false,
        }
        true
    }

    /// A class named `accepting` or `start` is that mark.
    pub(super) fn finish(mut self) -> Bounded<Drawing> {
        for (id, class) in self.classes {
            self.budget.spend(8 + class.len())?;
            self.styles.extend(self.class_styles.get(class).map(|&style| (id, style)));
            if let (Some(&node), Some(marks)) = (self.ids.get(id), marks_in_words(class)) {
                self.drawing.nodes[node].marks |= marks;
            }
        }
        for (id, style) in self.styles {
            self.budget.spend(8 + 8 * style.len())?;
            let Some(&node) = self.ids.get(id) else { continue };
            let node = &mut self.drawing.nodes[node];
            let style = style.replace(' ', "");
            let hiding = ["display:none", "stroke:none", "stroke:transparent", "stroke-width:0px"];
            if !hiding.iter().any(|setting| style.contains(setting)) {
                node.is_coloured = true;
            } else if node.look == Look::Outlined {
                node.look = Look::Bare;
            }
        }
        Ok(self.drawing)
    }
}

/// The statements of a line: it is cut at each `;` that is not part of some text, and at `%%`.
pub(super) fn statements(line: &str) -> Vec<&str> {
    let mut found = Vec::new();
    let mut start = 0;
    let mut end = line.len();
    let mut is_quoted = false;
    let mut in_bars = false;
    let mut depth = 0usize;
    let mut entity_end = 0;
    for (at, c) in line.char_indices() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted || at < entity_end => {}
            '|' => in_bars = !in_bars,
            _ if in_bars => {}
            '#' | '&' => entity_end = at + text::entity(&line[at..]).map_or(0, |(_, taken)| taken),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '%' if depth == 0 && line[at..].starts_with("%%") => {
                end = at;
                break;
            }
            ';' if depth == 0 => {
                found.push(line[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
    }
    found.push(line[start..end].trim());
    found.retain(|statement| !statement.is_empty());
    found
}
