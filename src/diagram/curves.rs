//! Bends the arrows of a figure and sets their labels.
//!
//! Each arrow in turn takes the shape and the place for its label that clash least with all else.
//! Later rounds let the early arrows answer the late ones. A round costs the square of the arrows.

use super::Graph;
use super::figure::start_arrow;
use super::geometry::{Curve, Rectangle, Vector};

const ROUNDS: usize = 3;
/// With more arrows than this, one round has to do.
const CROWD: usize = 120;
/// The degrees off the straight line at each end, and the share of the way to each control point.
/// The last ones swing wide of long names.
const BENDS: [(f64, f64); 9] = [
    (16.0, 0.36),
    (28.0, 0.36),
    (40.0, 0.36),
    (52.0, 0.36),
    (66.0, 0.36),
    (82.0, 0.36),
    (52.0, 0.55),
    (66.0, 0.7),
    (82.0, 0.9),
];
/// In degrees from straight up, each with its cost.
const LOOP_SIDES: [(f64, f64); 8] = [
    (0.0, 0.0),
    (180.0, 2.0),
    (-90.0, 4.0),
    (90.0, 5.0),
    (45.0, 6.0),
    (-45.0, 6.0),
    (135.0, 7.0),
    (-135.0, 7.0),
];
const LABEL_TIMES: [f64; 9] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
/// About the length of the pieces into which a curve is cut to test it.
const PIECE: f64 = 8.0;
const MOST_PIECES: usize = 64;

/// Lines nearer than this look like one, and a label nearer than this to a line may be taken for
/// that line's.
const CLEARANCE: f64 = 11.0;
const THROUGH_STATE: f64 = 400.0;
const COVERED_LABEL: f64 = 80.0;

/// The curve of one edge, and where its label lies.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Arrow {
    /// From rim to rim. Each end lies between its state's centre and its control point.
    pub curve: Curve,
    pub straight: bool,
    pub label: Rectangle,
    /// The time along the curve of the point that the label is beside.
    pub label_time: f64,
}

/// A curve in straight pieces.
struct Polyline {
    points: Vec<Vector>,
    bounds: Rectangle,
}

impl Polyline {
    fn of(curve: &Curve) -> Self {
        let length: f64 = curve.0.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        let points = curve.points(((length / PIECE) as usize).clamp(4, MOST_PIECES));
        let bounds = points.iter().copied().map(Rectangle::point).reduce(Rectangle::union);
        Self { points, bounds: bounds.unwrap_or_default() }
    }

    /// The gap to `frame`, or [`CLEARANCE`] if it is more.
    fn gap(&self, frame: Rectangle) -> f64 {
        if self.bounds.gap(frame) >= CLEARANCE {
            return CLEARANCE;
        }
        let nearest = |pair: &[Vector]| Rectangle::point(frame.centre.nearest_on(pair[0], pair[1]));
        let points = self.points.iter().copied().map(Rectangle::point);
        let gaps = points.chain(self.points.windows(2).map(nearest)).map(|point| frame.gap(point));
        gaps.fold(CLEARANCE, f64::min)
    }

    /// A square crossing costs little, a long stretch side by side or a shared end costs much.
    fn clash(&self, other: &Self) -> f64 {
        if self.bounds.gap(other.bounds) >= CLEARANCE {
            return 0.0;
        }
        let closeness = |&point: &Vector| {
            if other.bounds.gap(Rectangle::point(point)) >= CLEARANCE {
                return 0.0;
            }
            let pieces = other.points.windows(2);
            let ways = pieces.map(|pair| point.nearest_on(pair[0], pair[1]) - point);
            let square = ways.map(|way| way.dot(way)).fold(CLEARANCE * CLEARANCE, f64::min);
            1.0 - square.sqrt() / CLEARANCE
        };
        let ends = [self.points.first(), self.points.last()].into_iter().flatten();
        5.0 * self.points.iter().map(closeness).sum::<f64>()
            + 30.0 * ends.map(|end| closeness(end).powi(2)).sum::<f64>()
    }
}

/// The states and the arrows laid so far, which a new arrow should avoid.
struct Obstacles<'a> {
    states: &'a [Rectangle],
    start_arrows: Vec<Polyline>,
    laid: Vec<Option<(Arrow, Polyline)>>,
}

/// The arrow of each edge, and how much they clash. `labels` holds the reach of each label.
pub(super) fn lay(
    graph: &Graph,
    states: &[Rectangle],
    labels: &[Vector],
    loops_on_top: bool,
) -> (Vec<Arrow>, f64) {
    let starts = graph.nodes.iter().zip(states).filter(|pair| pair.0.start);
    let start_arrows = starts.map(|(_, &state)| {
        let [tail, tip] = start_arrow(state);
        Polyline::of(&Curve([tail, tail, tip, tip]))
    });
    let laid = graph.edges.iter().map(|_| None).collect();
    let mut page = Obstacles { states, start_arrows: start_arrows.collect(), laid };
    // Short arrows have the least choice, and a loop can go wherever room is left.
    let mut order: Vec<usize> = (0..graph.edges.len()).collect();
    order.sort_by_key(|&edge| {
        let from = graph.edges[edge].from;
        let to = graph.edges[edge].to;
        ((from == to) != loops_on_top, (states[from].centre - states[to].centre).length() as u64)
    });
    let mut costs = vec![0.0; order.len()];
    for _ in 0..if order.len() > CROWD { 1 } else { ROUNDS } {
        for &index in &order {
            let from = graph.edges[index].from;
            let to = graph.edges[index].to;
            let shapes: Vec<(Curve, bool, f64)> = if from == to {
                let sides = LOOP_SIDES.iter().take(if loops_on_top { 1 } else { LOOP_SIDES.len() });
                sides.map(|&(side, cost)| (looped(states[from], side), false, cost)).collect()
            } else {
                // The two arrows of a pair both bend left, as in textbooks.
                let paired = graph.edges.iter().any(|edge| (edge.from, edge.to) == (to, from));
                let shape = |(bend, swing): (f64, f64)| {
                    let odd = if paired && bend <= 0.0 { 8.0 } else { 0.0 };
                    let cost = if bend == 0.0 { 0.0 } else { 2.0 + 0.4 * bend.abs() * swing };
                    (bent(states[from], states[to], bend, swing), bend == 0.0, cost + odd)
                };
                let both_ways =
                    BENDS.iter().flat_map(|&(bend, swing)| [(bend, swing), (-bend, swing)]);
                std::iter::once((0.0, 0.36)).chain(both_ways).map(shape).collect()
            };
            costs[index] = page.choose(index, [from, to], &shapes, labels[index]);
        }
    }
    (page.laid.into_iter().flatten().map(|laid| laid.0).collect(), costs.iter().sum())
}

fn bent(from: Rectangle, to: Rectangle, degrees: f64, swing: f64) -> Curve {
    let way = to.centre - from.centre;
    let between = (to.rim(from.centre) - from.rim(to.centre)).length();
    let end = |state: Rectangle, heading: Vector| {
        let rim = state.rim(state.centre + heading);
        (rim, rim + heading.unit() * (swing * between))
    };
    let (start, first) = end(from, heading(from, way, degrees));
    let (finish, second) = end(to, heading(to, way * -1.0, -degrees));
    Curve([start, first, second, finish])
}

/// `way` turned by `degrees`. Along a long name it turns less, as if the ellipse were a stretched
/// circle, so that an arrow leaves by the tip and does not graze the side.
fn heading(state: Rectangle, way: Vector, degrees: f64) -> Vector {
    let stretch = state.reach.x / state.reach.y;
    let round = Vector::new(way.x / stretch, way.y).turned(degrees);
    let stretched = Vector::new(round.x * stretch, round.y);
    let plain = way.turned(degrees);
    if stretch > 1.0 && stretched.unit().dot(way) > plain.unit().dot(way) {
        stretched
    } else {
        plain
    }
}

fn looped(state: Rectangle, side: f64) -> Curve {
    let [(start, first), (finish, second)] = [20.0, -20.0].map(|spread| {
        let heading = Vector::new(0.0, -1.0).turned(side + spread);
        let rim = state.rim(state.centre + heading);
        (rim, rim + heading * 40.0)
    });
    Curve([start, first, second, finish])
}

impl Obstacles<'_> {
    fn polylines(&self) -> impl Iterator<Item = &Polyline> {
        self.laid.iter().flatten().map(|laid| &laid.1).chain(&self.start_arrows)
    }

    fn labels(&self) -> impl Iterator<Item = Rectangle> {
        self.laid.iter().flatten().map(|laid| laid.0.label)
    }

    /// Lays `edge` anew in the cheapest of `shapes`, and returns the cost. A shape is a curve,
    /// whether that is straight, and what it costs on an empty page.
    fn choose(
        &mut self,
        edge: usize,
        ends: [usize; 2],
        shapes: &[(Curve, bool, f64)],
        reach: Vector,
    ) -> f64 {
        self.laid[edge] = None;
        let mut least = f64::INFINITY;
        let mut best = None;
        for &(curve, straight, cost) in shapes {
            let polyline = Polyline::of(&curve);
            let Some(cost) = self.line_cost(&polyline, ends, cost, least) else { continue };
            for (label, label_time, awkward) in label_places(&curve, reach) {
                if cost + awkward >= least {
                    continue;
                }
                let cost = cost + awkward + self.label_cost(label, &polyline);
                if cost < least {
                    least = cost;
                    best = Some(Arrow { curve, straight, label, label_time });
                }
            }
        }
        self.laid[edge] = best.map(|arrow| (arrow, Polyline::of(&arrow.curve)));
        least
    }

    /// `cost` and the clashes of `polyline`, unless they come to `limit`.
    fn line_cost(
        &self,
        polyline: &Polyline,
        ends: [usize; 2],
        cost: f64,
        limit: f64,
    ) -> Option<f64> {
        let others = (0..).zip(self.states).filter(|(node, _)| !ends.contains(node));
        let states = others.filter(|(_, state)| polyline.bounds.gap(**state) < CLEARANCE).map(
            |(_, state)| {
                let pieces =
                    || polyline.points.windows(2).map(|p| state.centre.nearest_on(p[0], p[1]));
                let within = |margin| pieces().any(|point| state.ellipse_holds(point, margin));
                match (within(CLEARANCE), within(3.0)) {
                    (_, true) => THROUGH_STATE,
                    (true, _) => 15.0,
                    _ => 0.0,
                }
            },
        );
        let reenters = |&node: &usize| {
            polyline.points.iter().any(|&point| self.states[node].ellipse_holds(point, -0.01))
        };
        let cost = cost + if ends.iter().any(reenters) { THROUGH_STATE } else { 0.0 };
        let labels = self.labels().map(|label| crowding(polyline.gap(label)));
        let lines = self.polylines().map(|other| polyline.clash(other));
        let mut clashes = std::iter::once(cost).chain(states).chain(labels).chain(lines);
        clashes.try_fold(0.0, |sum, clash| Some(sum + clash).filter(|&sum| sum < limit))
    }

    fn label_cost(&self, label: Rectangle, own: &Polyline) -> f64 {
        let lines = self.polylines().map(|polyline| crowding(polyline.gap(label)));
        let labels = self.labels().map(|other| crowding(other.gap(label)));
        let on_state = |state: &&Rectangle| state.ellipse_holds(label.nearest(state.centre), 3.0);
        let covered =
            self.states.iter().filter(on_state).count() + usize::from(own.gap(label) < 0.5);
        lines.chain(labels).sum::<f64>() + 2.0 * COVERED_LABEL * covered as f64
    }
}

/// The cost of something at `gap` from a label that is not its own.
fn crowding(gap: f64) -> f64 {
    if gap < 1.0 { COVERED_LABEL } else { 3.0 * (CLEARANCE - gap).max(0.0) }
}

/// Places just off `curve`, each with its time and a cost: least for the middle of the outer side,
/// or of the upper side if the curve is straight.
fn label_places(curve: &Curve, reach: Vector) -> impl Iterator<Item = (Rectangle, f64, f64)> {
    let bulge = curve.at(0.5) - (curve.0[0] + curve.0[3]) * 0.5 + Vector::new(0.1, -0.5);
    LABEL_TIMES.into_iter().flat_map(move |time| {
        [1.0, -1.0].map(|side| {
            let normal = curve.direction(time).left() * side;
            let distance = normal.x.abs() * (reach.x + 1.5) + normal.y.abs() * reach.y + 2.5;
            let label = Rectangle { centre: curve.at(time) + normal * distance, reach };
            let inner = if normal.dot(bulge) < 0.0 { 2.0 } else { 0.0 };
            (label, time, 14.0 * (time - 0.5).abs() + inner)
        })
    })
}
