//! The egg-box diagram: the D-classes one below the other, of which only the lines in sight are made.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::{Caption, chosen, monoid};
use crate::algorithms::algebra::green::{EggBox, Green, Relation};
use crate::automata::{ClassId, ElementId};
use crate::explain::Grid;
use crate::explain::monoid::{self as explained, captions, class_name};
use crate::language::monoid::SyntacticMonoid;
use crate::text::grouped;
use crate::text::printable::pad;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::views::{SubjectView, ViewContext, ViewState};
use crate::tui::widgets::grid::{self, COPIED_CELLS};
use crate::tui::widgets::painter::{Focus, Look, More, Painter, indent, row, split_columns};
use crate::tui::widgets::viewport::{Viewport, moved};

/// What a cell has beside its text: a rule, and a space or a bracket on either side.
const MARGINS: usize = 3;
/// A box of up to this many rows is measured whole, so that its columns keep their widths.
const MEASURED_ROWS: usize = 20;

#[derive(Default)]
pub(crate) struct EggBoxView {
    /// Its top counts lines, and its left the columns of the cursor's box.
    viewport: Viewport,
    area: Rect,
    more: More,
    rules: Vec<(Rect, String)>,
    labels: Vec<(Rect, String)>,
    eggs: Vec<Egg>,
    caption: Caption,
}

struct Egg {
    place: Rect,
    text: String,
    first_member: ElementId,
    is_chosen: bool,
}

/// The line of a box's top rule. A rule stands below each of its rows.
fn top_line(green: &Green, class: usize) -> usize {
    2 * green.boxes()[class].first_row.index() + class
}

/// The box that has this line.
fn class_at(green: &Green, line: usize) -> usize {
    let mut candidates = 0..green.boxes().len();
    while candidates.len() > 1 {
        let middle = candidates.start.midpoint(candidates.end);
        if top_line(green, middle) <= line {
            candidates.start = middle;
        } else {
            candidates.end = middle;
        }
    }
    candidates.start
}

/// The columns of one box that are in sight.
struct Columns {
    first: usize,
    widths: Vec<usize>,
}

impl Columns {
    /// As many as fit in `room`, from `first` or from as far on as it takes to reach `wanted`.
    fn fitting(
        look: &Look,
        grid: &Grid,
        rows: Range<usize>,
        room: usize,
        first: usize,
        wanted: usize,
    ) -> Self {
        let rows = if grid.rows <= MEASURED_ROWS { 0..grid.rows } else { rows };
        let width = |column| {
            let widest = rows.clone().map(|row| look.width(&grid.cell(row, column).text)).max();
            (widest.unwrap_or(0) + MARGINS).min(room).max(MARGINS)
        };
        let within_room = |columns: &mut dyn Iterator<Item = usize>| -> Vec<usize> {
            let mut used = 0;
            let fits = |width: &usize| {
                used += width;
                used <= room
            };
            columns.map(width).take_while(fits).collect()
        };
        let reach = wanted + 1 - within_room(&mut (0..=wanted).rev()).len().max(1);
        let first = first.clamp(reach, wanted);
        Self { first, widths: within_room(&mut (first..grid.columns)) }
    }

    /// A line across the box, open at a side where there are more columns.
    fn rule(&self, columns: usize, [left, between, right, fill]: [&str; 4]) -> String {
        let parts: Vec<String> = self.widths.iter().map(|width| fill.repeat(width - 1)).collect();
        let is_cut = self.first + self.widths.len() < columns;
        let left = if self.first > 0 { between } else { left };
        format!("{left}{}{}", parts.join(between), if is_cut { between } else { right })
    }
}

impl EggBoxView {
    /// Lays out those of a box's lines that are among `lines`.
    fn place_box(
        &mut self,
        monoid: &SyntacticMonoid,
        look: &Look,
        class: usize,
        lines: &Range<usize>,
        cursor: ElementId,
    ) {
        let green = monoid.green();
        let egg_box = green.boxes()[class];
        let top = top_line(green, class);
        let own = lines.start.saturating_sub(top)..(lines.end - top).min(2 * egg_box.rows + 1);
        let last_name = class_name(Relation::D, ClassId::new(green.boxes().len() - 1));
        let [names, body] = split_columns(indent(self.area, 1), last_name.len() + 1);
        // A closing rule, and the signs that there is more.
        let room = usize::from(body.width).saturating_sub(3);
        let cells = (room / egg_box.columns).saturating_sub(MARGINS + 7).max(8);
        let grid = explained::egg_box(monoid, egg_box, cells);
        let rows = own.start / 2..own.end / 2;
        let is_chosen = green.class(Relation::D, cursor).index() == class;
        let (first, wanted) =
            if is_chosen { (self.viewport.left, green.place(cursor).1) } else { (0, 0) };
        let columns = Columns::fitting(look, &grid, rows.clone(), room, first, wanted);
        if is_chosen {
            self.viewport.left = columns.first;
        }
        for line in own {
            let at = top + line - lines.start;
            let signs = match line {
                0 => ["╭", "┬", "╮", "─"],
                _ if line == 2 * egg_box.rows => ["╰", "┴", "╯", "─"],
                _ if line % 2 == 0 => ["├", "┼", "┤", "─"],
                _ => ["│", "│", "│", " "],
            };
            let mut rule = columns.rule(egg_box.columns, signs);
            if line % 2 == 1 {
                if line / 2 == rows.start {
                    self.labels
                        .push((row(names, at), class_name(Relation::D, ClassId::new(class))));
                }
                if columns.first > 0 {
                    rule.replace_range(.."│".len(), "◄");
                }
                if columns.first + columns.widths.len() < egg_box.columns {
                    rule.push('►');
                }
                let mut rest = row(body, at);
                for (column, &width) in (columns.first..).zip(&columns.widths) {
                    let cell = egg_box.cell(line / 2, column);
                    let [place, after] = split_columns(rest, width);
                    self.eggs.push(Egg {
                        place: indent(place, 1),
                        text: grid.cell(line / 2, column).text,
                        first_member: green.members(cell)[0],
                        is_chosen: cell == green.class(Relation::H, cursor),
                    });
                    rest = after;
                }
            }
            self.rules.push((row(body, at), rule));
        }
    }
}

fn box_of(monoid: &SyntacticMonoid, element: ElementId) -> (ClassId, EggBox) {
    let class = monoid.green().class(Relation::D, element);
    (class, monoid.green().boxes()[class])
}

impl SubjectView for EggBoxView {
    fn prepare(&mut self, context: ViewContext, state: ViewState, area: Rect) {
        self.rules.clear();
        self.labels.clear();
        self.eggs.clear();
        let Some(monoid) = monoid(context) else { return };
        let green = monoid.green();
        let cursor = chosen(monoid, state);
        self.area = self.caption.place(captions::cell(monoid, cursor), area, context.look);
        let count = 2 * green.count(Relation::R) + green.count(Relation::D);
        let height = usize::from(self.area.height);
        let (class, egg_box) = box_of(monoid, cursor);
        let top = top_line(green, class.index());
        // The cursor's whole box comes into sight, if it fits.
        if 2 * egg_box.rows < height {
            self.viewport.top =
                self.viewport.top.clamp((top + 2 * egg_box.rows + 1).saturating_sub(height), top);
        }
        let lines = self.viewport.rows(count, height, Some(top + 2 * green.place(cursor).0 + 1));
        self.more = More::around(&lines, count);
        if !lines.is_empty() {
            for class in class_at(green, lines.start)..=class_at(green, lines.end - 1) {
                self.place_box(monoid, context.look, class, &lines, cursor);
            }
        }
    }

    fn draw(&self, context: ViewContext, _: ViewState, painter: &mut Painter) {
        let theme = painter.theme;
        for (place, rule) in &self.rules {
            painter.text(*place, rule, theme.faint);
        }
        for (place, label) in &self.labels {
            painter.text(*place, label, theme.strong);
        }
        for Egg { place, text, is_chosen, .. } in &self.eggs {
            let cells = usize::from(place.width).saturating_sub(2);
            let text = pad(&painter.fit(text, cells), cells);
            match (is_chosen, context.focus) {
                (true, Focus::Here) => painter.text(*place, &format!("[{text}]"), theme.selected),
                (true, _) => painter.text(*place, &format!("[{text}]"), theme.strong),
                (false, _) => {
                    painter.text(*place, &format!(" {text} "), Style::reset().patch(theme.plain))
                }
            };
        }
        painter.more_signs(self.area, self.more);
        self.caption.draw(painter);
    }

    fn act(
        &mut self,
        action: Action,
        context: ViewContext,
        state: &mut ViewState,
    ) -> Option<Message> {
        let Action::Move(down, right) = action else { return None };
        let monoid = monoid(context)?;
        let green = monoid.green();
        let cursor = chosen(monoid, *state);
        let row = moved(green.class(Relation::R, cursor).index(), down, green.count(Relation::R));
        let boxes = green.boxes();
        let egg_box = boxes[boxes.partition_point(|above| above.first_row.index() <= row) - 1];
        let column = moved(green.place(cursor).1, right, egg_box.columns);
        state.row = green.members(egg_box.cell(row - egg_box.first_row.index(), column))[0].index();
        None
    }

    fn click(&mut self, position: Position, state: &mut ViewState) {
        if let Some(egg) = self.eggs.iter().find(|egg| egg.place.contains(position)) {
            state.row = egg.first_member.index();
        }
    }

    fn summary(&self, context: ViewContext, state: ViewState) -> Option<String> {
        let monoid = monoid(context)?;
        let (class, egg_box) = box_of(monoid, chosen(monoid, state));
        Some(format!(
            "D-class {} of {}, {}",
            grouped(class.index() + 1),
            grouped(monoid.green().count(Relation::D)),
            explained::box_shape(monoid, egg_box)
        ))
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        let Some(monoid) = monoid(context) else { return Vec::new() };
        let boxes = monoid.green().boxes();
        let mut lines = Vec::new();
        let mut copied = 0;
        for (class, &egg_box) in ClassId::range(boxes.len()).zip(boxes) {
            let mut grid = explained::egg_box(monoid, egg_box, 60);
            grid.columns = grid.columns.min(COPIED_CELLS.isqrt());
            copied += grid.rows * grid.columns;
            lines.push(format!("{}:", class_name(Relation::D, class)));
            lines.extend(grid::as_lines(grid));
            if copied >= COPIED_CELLS {
                break;
            }
        }
        lines
    }
}
