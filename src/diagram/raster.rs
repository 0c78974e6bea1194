//! A figure in pixels.

use tiny_skia::{
    Color, FillRule, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, StrokeDash, Transform,
};

use super::figure::Figure;
use super::geometry::{Rectangle, Vector};
use super::shapes::{DASHES, Ghost, Pen, Shape, shapes};
use super::{Ink, Styling, font};

pub(crate) type Rgb = [u8; 3];

/// The share of ink in a tint, and in a faint line.
const TINT: f32 = 0.2;
const FAINT: f32 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Palette {
    pub paper: Rgb,
    plain: Rgb,
    related: Rgb,
    current: Rgb,
}

impl Palette {
    pub(crate) const ON_WHITE: Self =
        Self { paper: [255; 3], plain: [0; 3], related: [0, 105, 135], current: [170, 0, 140] };

    /// Dark inks for light paper, and light inks for dark.
    pub(crate) fn on(paper: Rgb) -> Self {
        let [red, green, blue] = paper.map(u32::from);
        if 3 * red + 6 * green + blue > 10 * 120 {
            Self { paper, ..Self::ON_WHITE }
        } else {
            Self { paper, plain: [235; 3], related: [105, 215, 230], current: [250, 150, 255] }
        }
    }

    pub(crate) fn colourless(self) -> Self {
        Self { related: self.plain, current: self.plain, ..self }
    }

    pub(crate) fn ink(&self, ink: Ink) -> Rgb {
        match ink {
            Ink::Current => self.current,
            Ink::Related => self.related,
            Ink::Plain => self.plain,
            Ink::Faint => self.thinned(self.plain, FAINT),
            Ink::Hidden => self.paper,
        }
    }

    pub(crate) fn tint(&self, ink: Ink) -> Rgb {
        self.thinned(self.ink(ink), TINT)
    }

    /// The paper and five shades of each ink: all that a picture needs.
    pub(crate) fn sixteen_shades(&self) -> Vec<Rgb> {
        let shades = |ink| [TINT, 0.4, FAINT, 0.8, 1.0].map(|share| self.thinned(ink, share));
        let inks = [self.plain, self.related, self.current];
        std::iter::once(self.paper).chain(inks.into_iter().flat_map(shades)).collect()
    }

    fn thinned(&self, ink: Rgb, share: f32) -> Rgb {
        std::array::from_fn(|at| {
            (f32::from(ink[at]) * share + f32::from(self.paper[at]) * (1.0 - share)).round() as u8
        })
    }
}

/// The part of a figure that is drawn, and how large.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    /// The pixels in a unit of the figure.
    pub scale: f64,
    /// The pixel at which the figure's origin lies.
    pub origin: Vector,
    pub width: u32,
    pub height: u32,
}

/// Every pixel is opaque, as the paper is. `None` if the camera has no pixel.
pub(crate) fn paint(
    figure: &Figure,
    styling: &impl Styling,
    ghost: Option<Ghost<Vector>>,
    camera: Camera,
    palette: &Palette,
) -> Option<Pixmap> {
    let colour = |[red, green, blue]: Rgb| Color::from_rgba8(red, green, blue, 255);
    let mut pixmap = Pixmap::new(camera.width, camera.height)?;
    pixmap.fill(colour(palette.paper));
    let scale = camera.scale as f32;
    let view = Transform::from_scale(scale, scale)
        .post_translate(camera.origin.x as f32, camera.origin.y as f32);
    for (shape, ink) in shapes(figure, styling)
        .into_iter()
        .chain(ghost.into_iter().flat_map(|own| own.shapes(figure)))
    {
        let Some(path) = path(&shape) else { continue };
        let pen = Pen::of(ink);
        let mut paint = Paint::default();
        let is_tint = matches!(shape, Shape::Tint(_));
        paint.set_color(colour(if is_tint { palette.tint(ink) } else { palette.ink(ink) }));
        if let Shape::Ellipse(_) | Shape::Curve(_) = shape {
            let dashes = DASHES.map(|length| length as f32).to_vec();
            let dash = StrokeDash::new(dashes, 0.0).filter(|_| pen.is_dashed);
            let stroke = Stroke { width: pen.width as f32, dash, ..Stroke::default() };
            pixmap.stroke_path(&path, &paint, &stroke, view, None);
        } else {
            pixmap.fill_path(&path, &paint, FillRule::Winding, view, None);
        }
        if pen.is_bold && matches!(shape, Shape::Text(..)) {
            pixmap.stroke_path(
                &path,
                &paint,
                &Stroke { width: 0.7, ..Stroke::default() },
                view,
                None,
            );
        }
    }
    Some(pixmap)
}

/// Row by row.
pub(crate) fn colours(image: &Pixmap) -> impl Iterator<Item = Rgb> {
    image.data().as_chunks().0.iter().map(|&[red, green, blue, _]| [red, green, blue])
}

/// A picture is sent for each key, so it is compressed quickly.
pub(crate) fn png(image: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.write_header()?.write_image_data(Vec::from_iter(colours(image)).as_flattened())?;
    Ok(bytes)
}

fn path(shape: &Shape) -> Option<Path> {
    let narrow = |point: Vector| (point.x as f32, point.y as f32);
    let mut path = PathBuilder::new();
    match shape {
        Shape::Tint(Rectangle { centre, reach }) | Shape::Ellipse(Rectangle { centre, reach }) => {
            let (left, top) = narrow(*centre - *reach);
            let (right, bottom) = narrow(*centre + *reach);
            path.push_oval(Rect::from_ltrb(left, top, right, bottom)?);
        }
        Shape::Curve(curve) => {
            let [start, first, second, end] = curve.0.map(narrow);
            path.move_to(start.0, start.1);
            path.cubic_to(first.0, first.1, second.0, second.1, end.0, end.1);
        }
        Shape::Arrowhead(corners) => {
            let [tip, left, right] = corners.map(narrow);
            path.move_to(tip.0, tip.1);
            path.line_to(left.0, left.1);
            path.line_to(right.0, right.1);
            path.close();
        }
        Shape::Text(anchor, text) => return font::outline(text, *anchor),
    }
    path.finish()
}
