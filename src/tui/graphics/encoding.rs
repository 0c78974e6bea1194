//! Pixels as the escape sequences of each protocol.

use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbImage;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;
use ratatui_image::protocol::iterm2::Iterm2;
use ratatui_image::protocol::kitty::Kitty;
use ratatui_image::protocol::sixel::Sixel;
use rustc_hash::FxHashMap;

use super::{Display, Protocol};
use crate::diagram::raster::{self, Rgb};

/// The most that one command of kitty's may carry.
const KITTY_CHUNK: usize = 4_096;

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
pub(super) fn encode(image: RgbImage, area: Rect, id: u32, display: &Display) -> Option<Encoded> {
    let mut removal = String::new();
    let kind = match display.protocol {
        Protocol::Sixel => {
            // tmux draws sixel itself, so it needs no passing through.
            let shades = display.palette.sixteen_shades();
            let sixel = Sixel::new(for_sixel(&image, &shades).into(), area, false).ok()?.data;
            Kind::Inline(vec![with_exact_colours(&sixel, &shades)])
        }
        Protocol::Iterm2 => {
            Kind::Inline(vec![Iterm2::new(image.into(), area, display.is_in_tmux).ok()?.data])
        }
        Protocol::Kitty => {
            removal = format!("\x1b_Ga=d,d=I,i={id},q=2\x1b\\");
            if display.is_in_tmux {
                removal = through_tmux(&removal);
                Kind::Inline(kitty_placeholders(image, area, id)?)
            } else {
                Kind::Stored { transmission: kitty_png(&image, id)?, id, cell: display.cell }
            }
        }
    };
    Some(Encoded { kind, removal })
}

/// A VT340 has 16 colours, and paints in bands of six rows: a part of one would spill over.
fn for_sixel(image: &RgbImage, shades: &[Rgb]) -> RgbImage {
    let mut found = FxHashMap::default();
    let mut banded = RgbImage::new(image.width(), image.height() / 6 * 6);
    for (pixel, original) in banded.pixels_mut().zip(image.pixels()) {
        pixel.0 = *found.entry(original.0).or_insert_with(|| nearest(original.0, shades));
    }
    banded
}

fn nearest(colour: Rgb, shades: &[Rgb]) -> Rgb {
    let distance = |shade: &&Rgb| -> u32 {
        shade.iter().zip(colour).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    shades.iter().min_by_key(distance).copied().unwrap_or(colour)
}

/// The encoder keeps five bits of a channel, which would set the paper off from the background.
/// A colour is defined as `#n;2;red;green;blue`, in percent.
fn with_exact_colours(sixel: &str, shades: &[Rgb]) -> String {
    let exact = |part: &str| {
        let (register, channels) = part.split_once(";2;")?;
        let channel = |percent: &str| u8::try_from(percent.parse::<u32>().ok()? * 255 / 100).ok();
        let colour: Vec<u8> = channels.split(';').map(channel).collect::<Option<_>>()?;
        let shade = nearest(colour.try_into().ok()?, shades);
        let [red, green, blue] = shade.map(|channel| (u32::from(channel) * 100 + 127) / 255);
        Some(format!("{register};2;{red};{green};{blue}"))
    };
    let parts = sixel.split('#').map(|part| exact(part).unwrap_or_else(|| part.into()));
    parts.collect::<Vec<_>>().join("#")
}

/// ratatui-image sends kitty raw pixels, megabytes for each key; a PNG is some tens of kilobytes.
fn kitty_png(image: &RgbImage, id: u32) -> Option<String> {
    let png = raster::png(image).ok()?;
    let mut chunks = png.chunks(KITTY_CHUNK / 4 * 3).peekable();
    let mut keys = format!("a=t,f=100,i={id},");
    let mut commands = String::new();
    while let Some(chunk) = chunks.next() {
        let more = u8::from(chunks.peek().is_some());
        commands += &format!("\x1b_G{keys}q=2,m={more};{}\x1b\\", BASE64_STANDARD.encode(chunk));
        keys.clear();
    }
    Some(commands)
}

/// Rows of characters that stand for the picture, which tmux moves about like any text.
fn kitty_placeholders(image: RgbImage, area: Rect, id: u32) -> Option<Vec<String>> {
    let kitty = Kitty::new(image.into(), area, id, false).ok()?;
    let mut cells = Buffer::empty(area);
    ratatui_image::Image::new(&ratatui_image::protocol::Protocol::Kitty(kitty))
        .render(area, &mut cells);
    // Each command passes through alone, as tmux drops a long sequence.
    let passed =
        |part: &str| if part.starts_with("\x1b_G") { through_tmux(part) } else { part.into() };
    let row = |row: Rect| {
        cells[row.as_position()].symbol().split_inclusive("\x1b\\").map(passed).collect()
    };
    Some(area.rows().map(row).collect())
}

fn through_tmux(sequence: &str) -> String {
    format!("\x1bPtmux;{}\x1b\\", sequence.replace('\x1b', "\x1b\x1b"))
}
