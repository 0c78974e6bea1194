//! The minimal DFA of a word list, straight from its sorted words (Daciuk, Mihov, Watson and
//! Watson, 2000). Only the last word's path is ever unminimised, so the trie is never built.

use crate::algorithms::forms::trie::{Listed, shared_prefix};
use crate::algorithms::intern::SliceInterner;
use crate::automata::{Dfa, DfaBuilder, Letter, StateId, WordList};
use crate::budget::{Bounded, Budget};

/// A state is registered as its moves after one entry that says whether it ends a listed word.
fn header(on_list: bool) -> (Letter, StateId) {
    (Letter::default(), StateId::new(on_list.into()))
}

/// The register of finished states, and the open rows along the last word's path.
struct Builder {
    register: SliceInterner<(Letter, StateId)>,
    /// The keys of the states on the last word's path, end to end, and where each starts.
    open: Vec<(Letter, StateId)>,
    starts: Vec<usize>,
}

impl Builder {
    /// Registers the open states past the first `depth` letters of `word`, deepest first.
    #[inline]
    fn close_to(&mut self, depth: usize, word: &[Letter]) {
        for at in (depth..word.len()).rev() {
            let state = self.register.intern(&self.open[self.starts[at + 1]..]);
            self.open.truncate(self.starts[at + 1]);
            self.open.push((word[at], state));
        }
        self.starts.truncate(depth + 1);
    }
}

/// Complete. States are numbered as they are finished: the sink first and the start last.
pub(crate) fn minimal(list: &WordList, listed: Listed, budget: &Budget) -> Bounded<Dfa> {
    let mut builder =
        Builder { register: SliceInterner::new(), open: vec![header(false)], starts: vec![0] };
    // Without letters no move needs a sink, and an unreachable one would not be minimal.
    let sink = (!list.alphabet().is_empty()).then(|| builder.register.intern(&[header(false)]));
    let mut previous: &[Letter] = &[];
    for word in list.iter() {
        budget.spend(word.len() + 1)?;
        budget.admit(builder.register.keys.len() + word.len(), 0)?;
        let shared = shared_prefix(previous, word);
        builder.close_to(shared, previous);
        for _ in shared..word.len() {
            builder.starts.push(builder.open.len());
            builder.open.push(header(false));
        }
        builder.open[builder.starts[word.len()]] = header(true);
        previous = word;
    }
    builder.close_to(0, previous);
    let start = builder.register.intern(&builder.open);
    let mut dfa = DfaBuilder::new(list.alphabet());
    for key in builder.register.keys.rows() {
        dfa.push_row(key[1..].iter().copied(), listed.holds(key[0] == header(true)));
    }
    Ok(dfa.finish(start, sink))
}
