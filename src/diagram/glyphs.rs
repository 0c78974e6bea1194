//! The characters that pictures are made of.

use super::Ink;
use super::layout::Heading;
use crate::text::ascii::ascii_glyph;

/// Before the name of a current state, which a double border could not show by itself.
pub(super) const CURRENT: char = '▸';
/// In the lower border of a state with moves that are not shown.
pub(super) const CUT: char = '…';

/// The ink of the line that leaves a cell by each heading.
pub(super) type Arms = [Ink; 4];

/// A crossing is drawn as its upright line alone, which leaves a gap in the level one.
pub(super) fn line(arms: Arms) -> Option<char> {
    let [up, right, down, left] = arms;
    let by_ink = |[faint, plain, heavy]: [char; 3], ink: Ink| match ink {
        Ink::Faint => faint,
        Ink::Current => heavy,
        _ => plain,
    };
    let tee = |glyphs: [char; 8], arms: [Ink; 3]| {
        glyphs[arms.iter().fold(0, |index, &ink| 2 * index + usize::from(ink == Ink::Current))]
    };
    Some(match arms.map(|ink| ink != Ink::Hidden) {
        [false, false, false, false] => return None,
        [true, true, true, true] | [_, false, _, false] => by_ink(['┆', '│', '┃'], up.max(down)),
        [false, _, false, _] => by_ink(['┄', '─', '━'], left.max(right)),
        [false, true, true, false] => by_ink(['╭', '╭', '┏'], right),
        [false, false, true, true] => by_ink(['╮', '╮', '┓'], left),
        [true, true, false, false] => by_ink(['╰', '╰', '┗'], right),
        [true, false, false, true] => by_ink(['╯', '╯', '┛'], left),
        [true, true, true, false] => {
            tee(['├', '┟', '┝', '┢', '┞', '┠', '┡', '┣'], [up, right, down])
        }
        [true, false, true, true] => {
            tee(['┤', '┧', '┥', '┪', '┦', '┨', '┩', '┫'], [up, left, down])
        }
        [false, true, true, true] => {
            tee(['┬', '┮', '┰', '┲', '┭', '┯', '┱', '┳'], [left, down, right])
        }
        [true, true, false, true] => {
            tee(['┴', '┶', '┸', '┺', '┵', '┷', '┹', '┻'], [left, up, right])
        }
    })
}

/// A cell of a final state's border. A third arm is an arrow that leaves it.
pub(super) fn double_line(arms: Arms) -> char {
    match arms.map(|ink| ink != Ink::Hidden) {
        [false, true, true, false] => '╔',
        [false, false, true, true] => '╗',
        [true, true, false, false] => '╚',
        [true, false, false, true] => '╝',
        [true, true, true, false] => '╟',
        [true, false, true, true] => '╢',
        [false, true, true, true] => '╤',
        [true, true, false, true] => '╧',
        [true, _, true, _] => '║',
        _ => '═',
    }
}

/// Hollow if faint, since a short arrow may have no straight cell to dash.
pub(super) fn arrowhead(heading: Heading, ink: Ink) -> char {
    let heads =
        if ink == Ink::Faint { ['△', '▷', '▽', '◁'] } else { ['▲', '►', '▼', '◄'] };
    heads[heading as usize]
}

/// Whether `c` would vanish in a line, in either character set.
pub(super) fn could_be_line(c: char) -> bool {
    "-|+#~:<>".contains(c) || ascii_glyph(c).is_some()
}
