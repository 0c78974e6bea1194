//! Reads one file of many. An option is given for all of them, so it counts only for a file that
//! leaves its question open: `start` for one student's file must not move everyone's start.

use crate::budget::Budget;
use crate::formats::{self, Content, Loaded, Notice, ReadError, ReadOptions, Remedy};

#[derive(Clone, Debug, Default)]
pub(crate) struct GradeOptions {
    pub read: ReadOptions,
    pub encoding: Option<String>,
}

fn advises(read: &Result<Loaded, ReadError>, is_wanted: fn(&Remedy) -> bool) -> bool {
    let has_it = |notice: &Notice| notice.advice.as_ref().is_some_and(|a| is_wanted(&a.remedy));
    match read {
        Ok(loaded) => loaded.notices.iter().any(has_it),
        Err(error) => has_it(&error.notice()),
    }
}

pub(crate) fn read(
    bytes: Vec<u8>,
    file: &str,
    options: &GradeOptions,
    budget: &Budget,
) -> Result<Loaded, ReadError> {
    let is_clear =
        || formats::decode(bytes.clone(), file, None).is_ok_and(|d| d.notices.is_empty());
    let encoding = options.encoding.as_deref().filter(|_| !is_clear());
    let decoded = formats::decode(bytes, file, encoding)?;
    let read = |used: &ReadOptions| formats::read(&decoded.text, file, used, budget);
    let mut used = ReadOptions { format: None, start: None, ..options.read.clone() };
    let mut loaded = read(&used);
    let asks_for_start = |loaded: &_| advises(loaded, |remedy| matches!(remedy, Remedy::Start(_)));
    let is_format_open = advises(&loaded, |remedy| matches!(remedy, Remedy::Format(_)))
        || match &loaded {
            Ok(loaded) => matches!(loaded.content, Content::Words(_)),
            Err(_) => !asks_for_start(&loaded),
        };
    if options.read.format.is_some() && is_format_open {
        used.format = options.read.format;
        loaded = read(&used);
    }
    if options.read.start.is_some() && asks_for_start(&loaded) {
        used.start.clone_from(&options.read.start);
        loaded = read(&used);
    }
    let loaded = loaded?;
    Ok(Loaded { notices: [decoded.notices, loaded.notices].concat(), ..loaded })
}
