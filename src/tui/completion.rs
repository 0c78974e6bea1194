//! What Tab may add: names, operations, methods and paths.

use std::path::Path;

use super::widgets::editor::Editor;
use crate::budget::Budget;
use crate::session::examples;
use crate::syntax::Purpose;
use crate::syntax::{KEYWORDS, StatementKind, is_name_char, parse_statement};
use crate::workspace::{Workspace, operations, resolve_path};

/// A folder with more entries is listed only in part.
const LISTED_FILES: usize = 5_000;

/// The paths that begin with `typed`, or else those that hold its last part; a folder's ends in `/`.
pub(crate) fn paths(typed: &str) -> Vec<String> {
    let (folder, stem) = typed.split_at(typed.rfind('/').map_or(0, |at| at + 1));
    let entries = resolve_path(Path::new("."), folder)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .take(LISTED_FILES);
    let shown = entries.filter_map(|entry| {
        let name = entry
            .file_name()
            .into_string()
            .ok()
            .filter(|name| stem.starts_with('.') || !name.starts_with('.'))?;
        Some(name + if entry.path().is_dir() { "/" } else { "" })
    });
    let (beginning, others): (Vec<String>, Vec<String>) =
        shown.partition(|name| name.starts_with(stem));
    let holding = others
        .into_iter()
        .filter(|name| beginning.is_empty() && name.to_lowercase().contains(&stem.to_lowercase()));
    let mut paths: Vec<String> =
        holding.chain(beginning.clone()).map(|name| format!("{folder}{name}")).collect();
    paths.sort();
    paths
}

/// The kind of statement that a keyword or literal makes, read from its example in the tables.
pub(crate) fn kind_of_example(example: &str) -> Option<StatementKind> {
    Some(parse_statement(&example.into(), 0, None, &Budget::default()).ok()??.kind)
}

/// Extends the path before the cursor as far as the files agree.
pub(crate) fn complete_path(editor: &mut Editor) {
    let typed = editor.before_cursor().to_owned();
    extend(editor, typed.len(), &paths(&typed));
}

/// The begun word or path before the cursor, and what it may become. `None` if nothing is begun.
pub(crate) fn candidates<'t>(
    before: &'t str,
    workspace: &Workspace,
) -> Option<(&'t str, Vec<String>)> {
    if before.matches('"').count() % 2 == 1 {
        let typed = before.rsplit('"').next()?;
        let closed = |path: String| if path.ends_with('/') { path } else { path + "\"" };
        return Some((typed, paths(typed).into_iter().map(closed).collect()));
    }
    let lead = before.trim_end_matches(is_name_char);
    let (word, lead) = (&before[lead.len()..], lead.trim_end());
    let keyword = KEYWORDS.iter().find(|keyword| keyword.name == lead);
    let begun = keyword.and_then(|keyword| kind_of_example(keyword.example));
    let mut options: Vec<String> = if matches!(begun, Some(StatementKind::Example(_))) {
        examples::ALL.iter().map(|example| example.name.into()).collect()
    } else if lead.strip_suffix('=').is_some_and(|key| key.trim_end().ends_with("method")) {
        let called =
            operations::all().filter(|operation| lead.contains(&format!("{}(", operation.name)));
        called.flat_map(|operation| operation.methods).map(ToString::to_string).collect()
    } else if word.is_empty() {
        return None;
    } else {
        let names = workspace.names().filter(|name| name.starts_with(word)).take(LISTED_FILES).map(
            |name| match workspace.get(name).is_some_and(|own| own.formula().is_function()) {
                true => format!("{name}("),
                false => name.into(),
            },
        );
        let calls = operations::all().map(|operation| format!("{}(", operation.name));
        let keywords = KEYWORDS
            .iter()
            .filter(|keyword| {
                lead.is_empty()
                    || matches!(
                        kind_of_example(keyword.example),
                        Some(StatementKind::Evaluate(Purpose::Trace, _))
                    )
            })
            .map(|keyword| format!("{} ", keyword.name));
        let literals = ["table", "automaton", "every ", "cofinite {", "map {"].map(String::from);
        let method = lead.ends_with(',').then(|| "method = ".to_owned());
        names.chain(calls).chain(keywords).chain(literals).chain(method).collect()
    };
    options.retain(|option| option.starts_with(word));
    options.sort();
    options.dedup();
    Some((word, options))
}

/// Extends the last `typed` bytes as far as all of the sorted `options` agree.
pub(crate) fn extend(editor: &mut Editor, typed: usize, options: &[String]) {
    if let Some((first, last)) = options.first().zip(options.last()) {
        let shared: String = first
            .chars()
            .zip(last.chars())
            .take_while(|(a, b)| a == b)
            .map(|pair| pair.0)
            .collect();
        if shared.len() >= typed {
            editor.replace_last(typed, &shared);
        }
    }
}
