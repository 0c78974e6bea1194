//! Pixels as the escape sequences of each protocol.

use base64::prelude::{BASE64_STANDARD, Engine};
use ratatui::layout::Rect;
use rustc_hash::FxHashMap;
use tiny_skia::Pixmap;

use super::{Display, Protocol};
use crate::diagram::raster::{self, Rgb};

/// The most that one command of kitty's may carry.
const KITTY_CHUNK: usize = 4_096;

/// The combining marks that stand for 0 to 255 after a placeholder, as ranges. Source: kitty's
/// graphics protocol, "Unicode placeholders".
const KITTY_DIGITS: &str = "305 30d-30e 310 312 33d-33f 346 34a-34c 350-352 357 35b 363-36f \
    483-487 592-595 597-599 59c-5a1 5a8-5a9 5ab-5ac 5af 5c4 610-617 657-65b 65d-65e 6d6-6dc \
    6df-6e2 6e4 6e7-6e8 6eb-6ec 730 732-733 735-736 73a 73d 73f-741 743 745 747 749-74a 7eb-7f1 \
    7f3 816-819 81b-823 825-827 829-82d 951 953-954 f82-f83 f86-f87 135d-135f 17dd 193a 1a17 \
    1a75-1a7c 1b6b 1b6d-1b73 1cd0-1cd2 1cda-1cdb 1ce0 1dc0-1dc1 1dc3-1dc9 1dcb-1dcc 1dd1-1de6 \
    1dfe 20d0-20d1 20d4-20d7 20db-20dc 20e1 20e7 20e9 20f0 2cef-2cf1 2de0-2dff a66f a67c-a67d \
    a6f0-a6f1 a8e0-a8e5";
/// The most rows or columns that those can count.
pub(super) const MOST_PLACEHOLDERS: u16 = 256;
const PLACEHOLDER: char = '\u{10eeee}';

/// The id of the picture with this `number`. A placeholder gives its lowest byte as one of 256
/// colours, which tmux passes on unchanged unless it is one of the first 16, and its highest byte
/// as a mark. So the two bytes between are 0.
pub(super) fn image_id(number: u32) -> u32 {
    (number / 240 % 256) << 24 | (16 + number % 240)
}

pub(crate) struct Encoded {
    pub(super) kind: Kind,
    /// What takes it out of the terminal's memory, if text written over it does not.
    pub(super) removal: String,
}

pub(super) enum Kind {
    /// Sequences that paint the whole picture, each written at the start of its row.
    Inline(Vec<String>),
    /// A sequence that stores the picture, parts of which are then placed above the text.
    Stored { transmission: String, id: u32, cell: (u16, u16) },
}

/// `image` covers the cells of `area`. No other picture on the screen has this `id`.
pub(super) fn encode(image: &Pixmap, area: Rect, id: u32, display: &Display) -> Option<Encoded> {
    let mut removal = String::new();
    let kind = match display.protocol {
        // tmux draws sixel itself, so it needs no passing through.
        Protocol::Sixel => Kind::Inline(vec![sixel(image, &display.palette.sixteen_shades())]),
        Protocol::Iterm2 if display.is_in_tmux => {
            Kind::Inline(vec![through_tmux(&iterm2(image, area)?)])
        }
        Protocol::Iterm2 => Kind::Inline(vec![iterm2(image, area)?]),
        Protocol::Kitty => {
            removal = format!("\x1b_Ga=d,d=I,i={id},q=2\x1b\\");
            if display.is_in_tmux {
                removal = through_tmux(&removal);
                Kind::Inline(kitty_placeholders(image, area, id)?)
            } else {
                let transmission = kitty_png(image, format!("a=t,f=100,i={id},"))?.concat();
                Kind::Stored { transmission, id, cell: display.cell }
            }
        }
    };
    Some(Encoded { kind, removal })
}

/// The cells are erased first, because some terminals let the text below a picture show through.
fn iterm2(image: &Pixmap, Rect { width, height, .. }: Rect) -> Option<String> {
    let png = raster::png(image).ok()?;
    Some(format!(
        "{}\x1b[{height}A\x1b]1337;File=inline=1;size={};width={}px;height={}px;\
         doNotMoveCursor=1:{}\x07",
        format!("\x1b[{width}X\x1b[1B").repeat(height.into()),
        png.len(),
        image.width(),
        image.height(),
        BASE64_STANDARD.encode(&png),
    ))
}

/// Each pixel gets the nearest of the `shades`. A terminal paints bands of six rows, one colour at
/// a time. The rows after the last whole band are left out, as they would spill over.
///
/// Source: DEC's VT330/VT340 programmer reference manual, volume 2, chapter 14.
fn sixel(image: &Pixmap, shades: &[Rgb]) -> String {
    let (width, bands) = (image.width() as usize, image.height() as usize / 6);
    let mut text = format!("\x1bPq\"1;1;{width};{}", 6 * bands);
    for (register, shade) in shades.iter().enumerate() {
        let [red, green, blue] = shade.map(|channel| (u32::from(channel) * 100 + 127) / 255);
        text += &format!("#{register};2;{red};{green};{blue}");
    }
    let (mut colours, mut registers) = (raster::colours(image), FxHashMap::default());
    for band in 0..bands {
        // For each shade and column, a bit for each row.
        let mut layers = vec![vec![0u8; width]; shades.len()];
        for row in 0..6 {
            for (column, colour) in colours.by_ref().take(width).enumerate() {
                let register = *registers.entry(colour).or_insert_with(|| nearest(colour, shades));
                layers[register][column] |= 1 << row;
            }
        }
        text.extend((band > 0).then_some('-'));
        for (register, layer) in layers.iter().enumerate() {
            let Some(last) = layer.iter().rposition(|&bits| bits != 0) else { continue };
            text += &format!("#{register}");
            for run in layer[..=last].chunk_by(PartialEq::eq) {
                let sign = char::from(b'?' + run[0]);
                match run.len() {
                    count @ ..=3 => text.extend(std::iter::repeat_n(sign, count)),
                    count => text += &format!("!{count}{sign}"),
                }
            }
            text.push('$');
        }
    }
    text + "\x1b\\"
}

fn nearest(colour: Rgb, shades: &[Rgb]) -> usize {
    let distance = |&at: &usize| -> u32 {
        shades[at].iter().zip(colour).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (0..shades.len()).min_by_key(distance).unwrap_or(0)
}

/// Raw pixels would be megabytes for each key; a PNG is some tens of kilobytes.
fn kitty_png(image: &Pixmap, mut keys: String) -> Option<Vec<String>> {
    let png = raster::png(image).ok()?;
    let mut chunks = png.chunks(KITTY_CHUNK / 4 * 3).peekable();
    let mut commands = Vec::new();
    while let Some(chunk) = chunks.next() {
        let more = u8::from(chunks.peek().is_some());
        commands.push(format!("\x1b_G{keys}q=2,m={more};{}\x1b\\", BASE64_STANDARD.encode(chunk)));
        keys.clear();
    }
    Some(commands)
}

fn kitty_digits() -> Vec<char> {
    let code = |digits| u32::from_str_radix(digits, 16).expect("the table is hexadecimal");
    let ranges = KITTY_DIGITS.split(' ').map(|own| own.split_once('-').unwrap_or((own, own)));
    ranges.flat_map(|(low, high)| code(low)..=code(high)).filter_map(char::from_u32).collect()
}

/// Rows of characters that stand for the picture, which tmux moves about like any text. Each says
/// its own row and column, so that a popup may cover any of them.
fn kitty_placeholders(
    image: &Pixmap,
    Rect { width, height, .. }: Rect,
    id: u32,
) -> Option<Vec<String>> {
    let (digits, [highest, .., colour]) = (kitty_digits(), id.to_be_bytes());
    let (columns, highest) = (digits.get(..width.into())?, digits[usize::from(highest)]);
    let row = |&row: &char| {
        let cells = columns.iter().flat_map(|&column| [PLACEHOLDER, row, column, highest]);
        format!("\x1b[38;5;{colour}m{}", String::from_iter(cells))
    };
    let mut rows: Vec<String> = digits.get(..height.into())?.iter().map(row).collect();
    let commands = kitty_png(image, format!("a=T,U=1,f=100,i={id},c={width},r={height},"))?;
    // Each command passes through alone, as tmux drops a long sequence.
    rows.first_mut()?
        .insert_str(0, &String::from_iter(commands.iter().map(|own| through_tmux(own))));
    Some(rows)
}

fn through_tmux(sequence: &str) -> String {
    format!("\x1bPtmux;{}\x1b\\", sequence.replace('\x1b', "\x1b\x1b"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sixel_paints_whole_bands_one_shade_at_a_time() {
        let mut image = Pixmap::new(6, 13).unwrap();
        image.fill(tiny_skia::Color::WHITE);
        // Almost black: the top of the second column, and the foot of the last in the second band.
        for at in [1, 11 * 6 + 5] {
            image.data_mut()[4 * at..][..3].fill(9);
        }
        let head = "\x1bPq\"1;1;6;12#0;2;100;100;100#1;2;0;0;0";
        let bands = "#0~}!4~$#1?@$-#0!5~^$#1!5?_$";
        assert_eq!(sixel(&image, &[[255; 3], [0; 3]]), format!("{head}{bands}\x1b\\"));
    }

    #[test]
    fn placeholders_spell_the_whole_id_with_one_of_256_colours() {
        let digits = kitty_digits();
        assert_eq!(digits.len(), usize::from(MOST_PLACEHOLDERS));
        let id = image_id(3 * 240 + 5);
        let rows = kitty_placeholders(&Pixmap::new(800, 32).unwrap(), Rect::new(0, 0, 100, 2), id)
            .unwrap();
        assert!(rows[0].contains(&format!("i={},", 3 << 24 | 21)));
        assert!(rows[1].starts_with("\x1b[38;5;21m\u{10eeee}\u{30d}\u{305}\u{310}"));
        assert!(rows.concat().len() < 5_000);
    }
}
