//! Frames as aligned plain text.

use super::Notation;
use crate::explain::{Cell, Grid, Ink, Panel, RowLabel, View};
use crate::text::printable::{pad, printable, width};

/// The lines of a whole grid. Emphasis is shown by brackets and pointers, as on the screen.
pub(crate) fn grid_lines(grid: &Grid) -> Vec<String> {
    let labels: Vec<_> = (0..grid.rows).map(|row| grid.label(row)).collect();
    let marks = labels.iter().map(|label| width(label.marks)).max().unwrap_or(0);
    let names = labels.iter().map(|label| width(&label.name.text)).max().unwrap_or(0);
    let pointed = labels.iter().any(|label| label.name.ink > Ink::Plain);
    let mut widths: Vec<usize> =
        (0..grid.columns).map(|column| width(&grid.header(column).text)).collect();
    for row in 0..grid.rows {
        for (column, most) in widths.iter_mut().enumerate() {
            *most = width(&grid.cell(row, column).text).max(*most);
        }
    }
    let line = |pointer: &str, mark: &str, name: &str, cell: &dyn Fn(usize) -> Cell| {
        let mut line = format!(
            "{}{mark:>marks$}{}{}",
            if pointed { pointer } else { "" },
            if marks > 0 { " " } else { "" },
            pad(name, names)
        );
        for (column, &room) in widths.iter().enumerate() {
            let cell = cell(column);
            let [open, close] = cell.brackets();
            line += if grid.triangular { "" } else { " " };
            line += &pad(&format!("{open}{}{close}", printable(&cell.text)), room + 2);
        }
        line.trim_end().to_owned()
    };
    let row = |(row, label): (usize, &RowLabel)| {
        line(label.pointer(), label.marks, &label.name.text, &|column| grid.cell(row, column))
    };
    let mut lines: Vec<String> = labels.iter().enumerate().map(row).collect();
    if grid.has_header() {
        let header = line(" ", "", "", &|column| grid.header(column));
        lines.insert(if grid.triangular { lines.len() } else { 0 }, header);
    }
    lines
}

/// A panel's title and content.
pub(crate) fn panel_lines(Panel { title, view }: &Panel) -> Vec<String> {
    let content = match view {
        View::Lines(lines) => text_lines(lines),
        _ => view.grid().map_or(Vec::new(), |grid| grid_lines(&grid)),
    };
    titled(title, content)
}

fn text_lines(lines: &[Cell]) -> Vec<String> {
    lines.iter().map(|line| printable(&line.text).into_owned()).collect()
}

fn titled(title: &str, mut lines: Vec<String>) -> Vec<String> {
    if !title.is_empty() {
        lines.insert(0, format!("{}:", printable(title)));
    }
    lines
}

fn indented(lines: Vec<String>) -> String {
    let mut text = String::from("\n");
    for line in lines {
        text += format!("    {line}").trim_end();
        text.push('\n');
    }
    text
}

pub(crate) struct Plain;

impl Notation for Plain {
    fn opening(&self, title: &str) -> String {
        format!("trace {}\n", printable(title))
    }

    fn heading(&self, _: &str) -> String {
        "\n".into()
    }

    /// Plain text has no headings.
    fn under<'c>(&self, _: &str, caption: &'c str) -> &'c str {
        caption
    }

    fn caption(&self, number: usize, steps: usize, caption: &str) -> String {
        format!("step {number}/{steps}: {}\n", printable(caption))
    }

    fn table(&self, title: &str, grid: &Grid) -> String {
        indented(titled(title, grid_lines(grid)))
    }

    fn lines(&self, title: &str, lines: &[Cell]) -> String {
        indented(titled(title, text_lines(lines)))
    }
}
