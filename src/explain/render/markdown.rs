//! A worked solution in Markdown.

use super::diagrams::shown_graph;
use super::{Notation, table_cells};
use crate::explain::{Cell, Drawing, Grid};
use crate::formats::markdown::escape;
use crate::formats::mermaid;

pub(crate) struct Markdown;

fn lead(title: &str) -> String {
    if title.is_empty() { "\n".into() } else { format!("\n{}:\n\n", escape(title)) }
}

impl Notation for Markdown {
    fn opening(&self, title: &str) -> String {
        format!("# {}\n", escape(title))
    }

    fn heading(&self, title: &str) -> String {
        format!("\n## {}\n\n", escape(title))
    }

    fn caption(&self, number: usize, _: usize, caption: &str) -> String {
        format!("{number}. {}\n", escape(caption))
    }

    fn table(&self, title: &str, grid: &Grid) -> String {
        let mut rows = table_cells(grid);
        // A Markdown table has its header on top, even a triangular one.
        rows.rotate_right(usize::from(grid.triangular));
        let line = |row: &Vec<Cell>| {
            let cells: String =
                row.iter().map(|cell| format!(" {} |", escape(&cell.text))).collect();
            format!("|{cells}\n")
        };
        let mut lines: Vec<String> = rows.iter().map(line).collect();
        lines.insert(1, format!("|{}\n", "---|".repeat(grid.columns + 1)));
        lead(title) + &lines.concat()
    }

    fn automaton(&self, title: &str, grid: &Grid, drawing: &Drawing) -> String {
        let diagram = mermaid::diagram(&shown_graph(drawing));
        format!("{}\n```mermaid\n{diagram}```\n", self.table(title, grid))
    }

    fn lines(&self, title: &str, lines: &[Cell]) -> String {
        let lines = lines.iter().filter(|line| !line.text.is_empty());
        lead(title) + &lines.map(|line| escape(&line.text) + "\n").collect::<Vec<_>>().join("\n")
    }
}
