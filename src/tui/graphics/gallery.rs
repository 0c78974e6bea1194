//! Makes layouts and pictures off the drawing thread, and keeps the latest.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::Display;
use super::encoding::{Encoded, encode, image_id};
use crate::diagram::figure::{Figure, Room};
use crate::diagram::geometry::Vector;
use crate::diagram::raster::{self, Camera};
use crate::diagram::shapes::Ghost;
use crate::diagram::{Graph, font};
use crate::explain::Drawing;
use crate::tui::jobs::{Job, Spawner};

/// More than a screen shows at once, or it would make them in turn for ever.
const KEPT: usize = 24;

pub(crate) enum Progress<T> {
    Ready(T),
    Pending,
    Failed,
}

/// Makes one thing at a time. There is no queue: the end of a job draws a frame, which asks again
/// for what it still lacks.
struct Workshop<K, V> {
    /// The last used comes first. `None` is a failure.
    made: VecDeque<(K, Option<V>)>,
    making: Option<(K, Job<Option<V>>)>,
}

impl<K, V> Default for Workshop<K, V> {
    fn default() -> Self {
        Self { made: VecDeque::new(), making: None }
    }
}

impl<K: Clone + PartialEq + Send + 'static, V: Clone + Send + 'static> Workshop<K, V> {
    /// Returns what has just been finished.
    fn collect(&mut self) -> Option<V> {
        let outcome = self.making.as_ref()?.1.poll()?.ok().flatten();
        self.made.truncate(KEPT - 1);
        self.made.push_front((self.making.take()?.0, outcome.clone()));
        outcome
    }

    fn get(
        &mut self,
        order: K,
        spawner: &Spawner,
        make: impl FnOnce(K) -> Option<V> + Send + 'static,
    ) -> Progress<V> {
        if let Some(at) = self.made.iter().position(|made| made.0 == order) {
            self.made.make_contiguous()[..=at].rotate_right(1);
            return self.made[0].1.clone().map_or(Progress::Failed, Progress::Ready);
        }
        if self.making.is_none() {
            self.making = Some((order.clone(), spawner.spawn(move |_| make(order))));
        }
        Progress::Pending
    }
}

/// All that decides a picture.
#[derive(Clone, PartialEq)]
pub(crate) struct Shot {
    pub area: Rect,
    pub camera: Camera,
    pub display: Display,
    pub drawing: Drawing,
    pub figure: Arc<Figure>,
    pub ghost: Option<Ghost<Vector>>,
}

/// A picture and the cells that it covers.
#[derive(Clone)]
pub(crate) struct PlacedPicture {
    pub area: Rect,
    pub(super) encoded: Arc<Encoded>,
}

#[derive(Default)]
struct Studio {
    /// `None` while diagrams are drawn in cells.
    setting: Option<(Display, Spawner)>,
    figures: Workshop<(Graph, Room), Arc<Figure>>,
    pictures: Workshop<Shot, PlacedPicture>,
    pictures_ordered: u32,
    placed: Vec<PlacedPicture>,
    /// Those of the last frame, after any that has been finished since.
    stand_ins: Vec<PlacedPicture>,
}

/// A handle that the widgets and the terminal share.
#[derive(Clone, Default)]
pub(crate) struct Gallery(Rc<RefCell<Studio>>);

impl Gallery {
    pub(in crate::tui) fn begin_frame(&self, display: Option<Display>, spawner: &Spawner) {
        let studio = &mut *self.0.borrow_mut();
        studio.stand_ins = std::mem::take(&mut studio.placed);
        studio.figures.collect();
        // While a key repeats, each picture is outdated when it is done, but is still the nearest.
        if let Some(finished) = studio.pictures.collect()
            && studio.stand_ins.iter().any(|old| old.area.intersects(finished.area))
        {
            studio.stand_ins.insert(0, finished);
        }
        if studio.setting.as_ref().map(|setting| setting.0) != display {
            studio.stand_ins.clear();
        }
        studio.setting = display.map(|display| (display, spawner.clone()));
    }

    pub(crate) fn display(&self) -> Option<Display> {
        self.0.borrow().setting.as_ref().map(|setting| setting.0)
    }

    pub(crate) fn figure(&self, graph: &Graph, room: Room) -> Progress<Arc<Figure>> {
        let studio = &mut *self.0.borrow_mut();
        let Some((_, spawner)) = &studio.setting else { return Progress::Failed };
        studio.figures.get((graph.clone(), room), spawner, |(graph, room)| {
            Figure::of(graph, &font::LETTERING, room).ok().map(Arc::new)
        })
    }

    pub(crate) fn picture(&self, shot: Shot) -> Progress<PlacedPicture> {
        let studio = &mut *self.0.borrow_mut();
        let Some((_, spawner)) = &studio.setting else { return Progress::Failed };
        studio.pictures_ordered += u32::from(studio.pictures.making.is_none());
        // Programs in the panes of one tmux share the terminal's ids.
        let id =
            image_id(std::process::id().wrapping_mul(7_919).wrapping_add(studio.pictures_ordered));
        studio.pictures.get(
            shot,
            spawner,
            move |Shot { area, camera, display, drawing, figure, ghost }| {
                let image = raster::paint(&figure, &drawing, ghost, camera, &display.palette)?;
                Some(PlacedPicture { area, encoded: Arc::new(encode(&image, area, id, &display)?) })
            },
        )
    }

    /// What `window` shows until its picture is ready, so that it does not blink.
    pub(crate) fn stand_in(&self, window: Rect) -> Option<PlacedPicture> {
        self.0.borrow().stand_ins.iter().find(|placed| window.union(placed.area) == window).cloned()
    }

    pub(crate) fn hang(&self, picture: PlacedPicture) {
        self.0.borrow_mut().placed.push(picture);
    }

    /// Forgets the pictures of this frame, which is being laid out again.
    pub(crate) fn take_down(&self) {
        self.0.borrow_mut().placed.clear();
    }

    /// The pictures of this frame.
    pub(crate) fn placed(&self) -> Vec<PlacedPicture> {
        self.0.borrow().placed.clone()
    }
}
