//! A worked solution as a LaTeX document that needs only the base packages and TikZ.

use super::diagrams::shown_graph;
use super::{Notation, table_cells};
use crate::explain::{Cell, Drawing, Grid};
use crate::formats::latex::{PREAMBLE, escape};
use crate::formats::tikz;

pub(crate) struct Latex;

/// Scales a table or a diagram down if it would run off the page.
const FIT: &str = r"\newsavebox{\held}
\newcommand{\fit}[1]{\sbox{\held}{#1}%
  \ifdim\wd\held>\linewidth\sbox{\held}{\resizebox{\linewidth}{!}{\usebox{\held}}}\fi
  \ifdim\ht\held>.8\textheight\sbox{\held}{\resizebox{!}{.8\textheight}{\usebox{\held}}}\fi
  \par\medskip\centerline{\usebox{\held}}\medskip}";

/// A longer table goes on in another box, so that a page can break.
const ROWS_IN_A_BOX: usize = 40;

fn lead(title: &str) -> String {
    if title.is_empty() {
        "\n".into()
    } else {
        format!("\n\\smallskip\\textit{{{}}}\\nopagebreak\n\n", escape(title))
    }
}

impl Notation for Latex {
    fn opening(&self, title: &str) -> String {
        format!(
            "\\documentclass{{article}}\n{}\n{}\\usepackage{{graphicx}}\n{FIT}\n\\setlength{{\\\
             parindent}}{{0pt}}\n\\begin{{document}}\\raggedright\n\\section*{{{}}}\n",
            PREAMBLE.trim_end(),
            tikz::PREAMBLE,
            escape(title)
        )
    }

    fn heading(&self, title: &str) -> String {
        format!("\n\\subsection*{{{}}}\n", escape(title))
    }

    fn caption(&self, number: usize, _: usize, caption: &str) -> String {
        format!("\\textbf{{{number}.}} {}\\par\n", escape(caption))
    }

    fn table(&self, title: &str, grid: &Grid) -> String {
        let rows = table_cells(grid);
        let line = |(at, row): (usize, &Vec<Cell>)| {
            // The braces keep a leading [ or * from being read as an option of the last \\.
            let mut cells: Vec<String> =
                row.iter().map(|cell| format!("{{{}}}", escape(&cell.text))).collect();
            match (grid.triangular, at) {
                (true, _) if at == grid.rows => {
                    let bare: Vec<String> =
                        cells.iter().map(|cell| format!("\\multicolumn{{1}}{{c}}{cell}")).collect();
                    format!("{} \\\\\n", bare.join(" & "))
                }
                (true, _) => {
                    cells.truncate(at + 2);
                    let top = if at == 0 { "\\cline{2-2}\n" } else { "" };
                    format!(
                        "{top}{} \\\\ \\cline{{2-{}}}\n",
                        cells.join(" & "),
                        (at + 3).min(grid.columns + 1)
                    )
                }
                (false, 0) => format!("{} \\\\ \\hline\n", cells.join(" & ")),
                (false, _) => format!("{} \\\\\n", cells.join(" & ")),
            }
        };
        let lines: Vec<String> = rows.iter().enumerate().map(line).collect();
        let columns = if grid.triangular { "c|" } else { "l" }.repeat(grid.columns);
        let boxed = |lines: &[String]| {
            format!(
                "\\fit{{\\begin{{tabular}}{{r|{columns}}}\n{}\\end{{tabular}}}}\n",
                lines.concat()
            )
        };
        lead(title) + &lines.chunks(ROWS_IN_A_BOX).map(boxed).collect::<String>()
    }

    fn automaton(&self, title: &str, grid: &Grid, drawing: &Drawing) -> String {
        let table = self.table(title, grid);
        match tikz::picture(shown_graph(drawing)) {
            Ok(picture) => format!("{table}\\fit{{{}}}\n", picture.trim_end()),
            Err(_) => table,
        }
    }

    fn lines(&self, title: &str, lines: &[Cell]) -> String {
        let paragraphs: String = lines.iter().map(|line| escape(&line.text) + "\\par\n").collect();
        lead(title) + &paragraphs
    }

    fn closing(&self) -> String {
        "\\end{document}\n".into()
    }
}
