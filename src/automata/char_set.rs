//! Sets of characters, as sorted ranges.

use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, LazyLock};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

const SURROGATES: Range<u32> = 0xd800..0xe000;
/// The number of Unicode scalar values.
const SCALARS: u32 = 0x11_0000 - (SURROGATES.end - SURROGATES.start);

/// A character's place among the scalar values. These places have no gap, unlike code points.
fn place(c: char) -> u32 {
    let code = u32::from(c);
    if code < SURROGATES.start { code } else { code - SURROGATES.len() as u32 }
}

fn char_at(place: u32) -> char {
    let code = if place < SURROGATES.start { place } else { place + SURROGATES.len() as u32 };
    char::from_u32(code).unwrap_or(char::MAX)
}

/// Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CharSet {
    /// The places at which membership changes, in order. The first starts a range.
    edges: Arc<[u32]>,
}

/// The characters in the order that a reader would rather see them in a word: ASCII letters and
/// digits, other visible ASCII, other letters and digits, other visible signs, the space, the rest.
static PREFERRED: LazyLock<[CharSet; 6]> = LazyLock::new(|| {
    let unicode = |class| CharSet::of_unicode_class(class).unwrap_or_default();
    let mut taken = CharSet::default();
    [
        CharSet::of_ranges(['0'..='9', 'A'..='Z', 'a'..='z']),
        CharSet::of_ranges(['!'..='~']),
        unicode(r"[\pL\p{Nd}]"),
        unicode(r"[\pN\pP\pS]"),
        CharSet::single(' '),
        CharSet::all(),
    ]
    .map(|tier| {
        let own = tier.difference(&taken);
        taken = taken.union(&tier);
        own
    })
});

impl CharSet {
    /// A class of more characters is never made into one letter for each.
    pub(crate) const LARGEST_SPELLED_OUT: usize = 4096;

    pub(crate) fn all() -> Self {
        Self { edges: [0, SCALARS].into() }
    }

    pub(crate) fn single(c: char) -> Self {
        Self::of_ranges([c..=c])
    }

    /// The ranges may overlap and come in any order.
    pub(crate) fn of_ranges(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        Self::of_places(
            ranges
                .into_iter()
                .map(|range| place(*range.start())..place(*range.end()) + 1)
                .collect(),
        )
    }

    fn of_places(mut ranges: Vec<Range<u32>>) -> Self {
        ranges.sort_unstable_by_key(|range| range.start);
        let mut edges: Vec<u32> = Vec::new();
        for range in ranges.into_iter().filter(|range| !range.is_empty()) {
            match edges.last_mut() {
                Some(end) if range.start <= *end => *end = range.end.max(*end),
                _ => edges.extend([range.start, range.end]),
            }
        }
        Self { edges: edges.into() }
    }

    /// A class in regex-syntax's notation, which has the Unicode tables.
    pub(crate) fn of_unicode_class(class: &str) -> Option<Self> {
        match regex_syntax::parse(class).ok()?.into_kind() {
            HirKind::Class(class) => Self::of_hir(&class),
            HirKind::Literal(bytes) => {
                Some(Self::single(str::from_utf8(&bytes.0).ok()?.parse().ok()?))
            }
            _ => None,
        }
    }

    pub(crate) fn of_hir(class: &Class) -> Option<Self> {
        let of = |class: &ClassUnicode| {
            Self::of_ranges(class.iter().map(|range| range.start()..=range.end()))
        };
        match class {
            Class::Unicode(class) => Some(of(class)),
            Class::Bytes(class) => class.to_unicode_class().as_ref().map(of),
        }
    }

    pub(crate) fn to_hir(&self) -> ClassUnicode {
        ClassUnicode::new(
            self.ranges().map(|range| ClassUnicodeRange::new(*range.start(), *range.end())),
        )
    }

    fn places(&self) -> impl ExactSizeIterator<Item = Range<u32>> + Clone {
        self.edges.chunks_exact(2).map(|pair| pair[0]..pair[1])
    }

    pub(crate) fn ranges(&self) -> impl ExactSizeIterator<Item = RangeInclusive<char>> + Clone {
        self.places().map(|range| char_at(range.start)..=char_at(range.end - 1))
    }

    pub(crate) fn chars(&self) -> impl Iterator<Item = char> + Clone {
        self.ranges().flatten()
    }

    pub(crate) fn len(&self) -> usize {
        self.places().map(|range| range.len()).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    /// Whether it holds most characters, so that it is better told by those that it lacks.
    pub(crate) fn is_most(&self) -> bool {
        2 * self.len() > SCALARS as usize
    }

    pub(crate) fn contains(&self, c: char) -> bool {
        self.edges.partition_point(|&edge| edge <= place(c)) % 2 == 1
    }

    pub(crate) fn nth(&self, mut index: usize) -> Option<char> {
        for range in self.places() {
            if index < range.len() {
                return Some(char_at(range.start + index as u32));
            }
            index -= range.len();
        }
        None
    }

    /// Its character, if it has just one.
    pub(crate) fn only(&self) -> Option<char> {
        if let [start, end] = *self.edges
            && start + 1 == end
        {
            Some(char_at(start))
        } else {
            None
        }
    }

    pub(crate) fn complement(&self) -> Self {
        let edges: Vec<u32> =
            [0].into_iter().chain(self.edges.iter().copied()).chain([SCALARS]).collect();
        Self::of_places(edges.chunks_exact(2).map(|pair| pair[0]..pair[1]).collect())
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::of_places(self.places().chain(other.places()).collect())
    }

    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.difference(&other.complement())
    }

    /// Its ranges in the order of preference, each with the rank of its kind of character.
    pub(crate) fn preferred_ranges(&self) -> impl Iterator<Item = (usize, RangeInclusive<char>)> {
        let within = |(rank, tier): (usize, &Self)| {
            self.intersection(tier).ranges().map(|range| (rank, range)).collect::<Vec<_>>()
        };
        PREFERRED.iter().enumerate().flat_map(within)
    }

    /// The character that stands for it in a word, and that character's rank.
    pub(crate) fn preferred(&self) -> Option<(usize, char)> {
        match self.only() {
            Some(c) => Some((Self::rank(c), c)),
            None => self.preferred_ranges().next().map(|(rank, range)| (rank, *range.start())),
        }
    }

    pub(crate) fn rank(c: char) -> usize {
        PREFERRED.iter().position(|tier| tier.contains(c)).unwrap_or(PREFERRED.len())
    }

    /// Whether `c` leaves a mark of its own on a screen.
    pub(crate) fn is_visible(c: char) -> bool {
        c.is_ascii_graphic() || (!c.is_ascii() && Self::rank(c) < 4)
    }

    /// The fewest disjoint sets of which each of `sets` is a union. It cuts the characters at every
    /// edge, and then splits the blocks of pieces by each set in turn.
    pub(crate) fn refine(sets: &[Self]) -> Vec<Self> {
        const IN_NO_SET: usize = 0;
        let mut edges: Vec<u32> = sets.iter().flat_map(|set| set.edges.iter().copied()).collect();
        edges.sort_unstable();
        edges.dedup();
        let mut block_of = vec![IN_NO_SET; edges.len().saturating_sub(1)];
        // For each block, the last set that split it and the block that took its part in that set.
        let mut split = vec![(usize::MAX, IN_NO_SET)];
        for (nth, set) in sets.iter().enumerate() {
            for range in set.places() {
                let [first, end] = [range.start, range.end]
                    .map(|edge| edges.partition_point(|&other| other < edge));
                for block in &mut block_of[first..end] {
                    if split[*block].0 != nth {
                        split[*block] = (nth, split.len());
                        split.push((nth, split.len()));
                    }
                    *block = split[*block].1;
                }
            }
        }
        let mut blocks = std::collections::BTreeMap::<usize, Vec<Range<u32>>>::new();
        for (piece, &block) in
            edges.windows(2).zip(&block_of).filter(|(_, block)| **block != IN_NO_SET)
        {
            blocks.entry(block).or_default().push(piece[0]..piece[1]);
        }
        blocks.into_values().map(Self::of_places).collect()
    }
}

impl FromIterator<CharSet> for CharSet {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        let mut places = Vec::new();
        for set in sets {
            places.extend(set.places());
        }
        Self::of_places(places)
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::automata::testing::{TestRng, for_seeds};

    /// Across the surrogates, and at both ends.
    const PROBES: [char; 8] =
        ['\0', '\u{1}', 'a', 'b', '\u{d7ff}', '\u{e000}', '\u{10fffe}', char::MAX];

    fn random_set(rng: &mut TestRng) -> CharSet {
        let count = rng.random_range(0..3);
        CharSet::of_ranges(
            (0..count).map(|_| PROBES[rng.random_range(0..8)]..=PROBES[rng.random_range(0..8)]),
        )
    }

    #[test]
    fn operations_agree_with_membership_and_a_refinement_is_the_coarsest() {
        assert_eq!(CharSet::all().len(), 1_112_064);
        for_seeds(500, |rng| {
            let sets = [(); 3].map(|()| random_set(rng));
            let [a, b, _] = &sets;
            let blocks = CharSet::refine(&sets);
            let block = |c| blocks.iter().position(|block| block.contains(c));
            let signature = |c| sets.each_ref().map(|set| set.contains(c));
            for c in PROBES {
                assert_eq!(a.union(b).contains(c), a.contains(c) || b.contains(c));
                assert_eq!(a.difference(b).contains(c), a.contains(c) && !b.contains(c));
                assert_eq!(a.complement().contains(c), !a.contains(c));
                for other in PROBES {
                    assert_eq!(block(c) == block(other), signature(c) == signature(other));
                }
            }
            assert_eq!(
                blocks.iter().map(CharSet::len).sum::<usize>(),
                sets.into_iter().collect::<CharSet>().len()
            );
        });
    }
}
