//! Union, concatenation and star that apply the algebraic laws as they build.

use crate::automata::{Regex, RegexKind};

/// Unions with more options than this skip the laws that compare every two of them.
const COMPARED_OPTIONS: usize = 24;
/// How far down [`covers`] and the factoring look, which bounds the cost of each law.
const LOOK_DEPTH: u32 = 3;

fn options(regex: &Regex) -> &[Regex] {
    match regex.kind() {
        RegexKind::Union(options) => options,
        RegexKind::Nothing => &[],
        _ => std::slice::from_ref(regex),
    }
}

fn factors(regex: &Regex) -> &[Regex] {
    match regex.kind() {
        RegexKind::Concat(factors) => factors,
        RegexKind::Epsilon => &[],
        _ => std::slice::from_ref(regex),
    }
}

fn starred(regex: &Regex) -> Option<&Regex> {
    if let RegexKind::Star(inner) = regex.kind() { Some(inner) } else { None }
}

/// True only if every word of `small` is in `large`, judged by their shapes.
fn covers(large: &Regex, small: &Regex, depth: u32) -> bool {
    if large == small || small.is_epsilon() {
        return large == small || large.is_nullable();
    }
    let Some(depth) = depth.checked_sub(1) else { return false };
    if large.kind().children().len().max(small.kind().children().len()) > COMPARED_OPTIONS {
        return false;
    }
    match (large.kind(), small.kind()) {
        (_, RegexKind::Union(options)) => options.iter().all(|option| covers(large, option, depth)),
        (RegexKind::Union(options), _) => options.iter().any(|option| covers(option, small, depth)),
        (RegexKind::Star(inner), kind) => {
            let parts = kind.children();
            covers(inner, small, depth)
                || (!parts.is_empty() && parts.iter().all(|part| covers(large, part, depth)))
        }
        (RegexKind::Concat(slots), _) => {
            // Each factor of `small` fits a slot, in order, and the slots left over may be empty.
            let mut rest = factors(small);
            let fit = slots.iter().all(|slot| match rest {
                [first, later @ ..] if covers(slot, first, depth) => {
                    rest = later;
                    true
                }
                _ => slot.is_nullable(),
            });
            fit && rest.is_empty()
        }
        _ => false,
    }
}

/// R* if `regex` is RR* or R*R.
fn as_plus(regex: &Regex) -> Option<&Regex> {
    let parts = factors(regex);
    let repeats = |(star, rest): &(&Regex, &[Regex])| {
        starred(star).is_some_and(|inner| factors(inner) == *rest)
    };
    parts.split_last().filter(repeats).or(parts.split_first().filter(repeats)).map(|(star, _)| star)
}

pub(crate) fn union(parts: &[Regex]) -> Regex {
    union_within(parts, LOOK_DEPTH)
}

fn union_within(parts: &[Regex], depth: u32) -> Regex {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut all: Vec<Regex> =
        parts.iter().flat_map(options).filter(|option| seen.insert(*option)).cloned().collect();
    // ε + RR* = R*
    if all.iter().any(Regex::is_nullable) {
        for option in all.iter_mut() {
            *option = as_plus(option).unwrap_or(option).clone();
        }
    }
    if all.len() <= COMPARED_OPTIONS {
        drop_covered(&mut all, |others, option| {
            others.iter().any(|other| covers(other, option, LOOK_DEPTH))
        });
        if let Some(depth) = depth.checked_sub(1)
            && let Some(factored) = factor_once(&all, depth)
        {
            return union_within(&factored, depth + 1);
        }
    }
    all.sort_by_cached_key(|option| {
        let letter =
            if let RegexKind::Letter(symbol) = option.kind() { Some(symbol.clone()) } else { None };
        (!option.is_epsilon(), option.length(), letter)
    });
    Regex::union(all)
}

/// Removes, one at a time, the options that `is_covered` by the rest.
fn drop_covered(options: &mut Vec<Regex>, is_covered: impl Fn(&[Regex], &Regex) -> bool) {
    for at in (0..options.len()).rev() {
        let option = options.remove(at);
        if !is_covered(options, &option) {
            options.insert(at, option);
        }
    }
}

/// PRS + PTS = P(R+T)S, for the two options on which that saves the most.
fn factor_once(all: &[Regex], depth: u32) -> Option<Vec<Regex>> {
    let mut best: Option<(usize, usize, usize, Regex)> = None;
    for (i, j) in (0..all.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let a = factors(&all[i]);
        let b = factors(&all[j]);
        let front = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let back = a[front..]
            .iter()
            .rev()
            .zip(b[front..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        if front + back == 0 {
            continue;
        }
        let middles = [a, b].map(|side| Regex::concat(side[front..side.len() - back].to_vec()));
        let joined =
            concat(&[&a[..front], &[union_within(&middles, depth)], &a[a.len() - back..]].concat());
        let saved = (all[i].length() + all[j].length() + 1).saturating_sub(joined.length());
        if saved > best.as_ref().map_or(0, |best| best.0) {
            best = Some((saved, i, j, joined));
        }
    }
    let (_, i, j, joined) = best?;
    let mut factored = all.to_vec();
    factored[i] = joined;
    factored.remove(j);
    Some(factored)
}

pub(crate) fn concat(parts: &[Regex]) -> Regex {
    if parts.iter().any(Regex::is_nothing) {
        return Regex::nothing();
    }
    let mut all: Vec<Regex> = Vec::new();
    for part in parts {
        // A part is simplified already, so only its seam with the one before can change.
        let mut rest = factors(part);
        while let Some((next, later)) = rest.split_first() {
            let before = all.len();
            let mut next = next.clone();
            while let Some(fused) = all.last().and_then(|last| fuse(last, &next)) {
                all.pop();
                next = fused;
            }
            all.push(next);
            rest = later;
            if all.len() > before {
                break;
            }
        }
        all.extend_from_slice(rest);
    }
    Regex::concat(all)
}

/// One star that equals two neighbouring factors, if the laws give one.
fn fuse(left: &Regex, right: &Regex) -> Option<Regex> {
    // R*S = SR* = R* when ε ∈ S ⊆ R*
    for (star, other) in [(left, right), (right, left)] {
        if starred(star).is_some() && other.is_nullable() && covers(star, other, LOOK_DEPTH) {
            return Some(star.clone());
        }
    }
    // R*(SR*)* = (R*S)*R* = (R+S)*
    let (first, second) = starred(left).zip(starred(right))?;
    let after =
        factors(second).split_last().filter(|(last, _)| *last == left).map(|(_, s)| (first, s));
    let before =
        factors(first).split_first().filter(|(lead, _)| *lead == right).map(|(_, s)| (second, s));
    let (r, s) = after.or(before)?;
    Some(star(&union_within(&[r.clone(), Regex::concat(s.to_vec())], 0)))
}

pub(crate) fn star(inner: &Regex) -> Regex {
    // Under a star, R*, RR* and ε + R all count as R, and so do the factors of a product that holds ε.
    let mut bare = Vec::new();
    let mut pending = vec![inner];
    while let Some(regex) = pending.pop() {
        match as_plus(regex).unwrap_or(regex).kind() {
            RegexKind::Nothing | RegexKind::Epsilon => {}
            kind @ (RegexKind::Star(_) | RegexKind::Union(_)) => {
                pending.extend(kind.children().iter().rev())
            }
            RegexKind::Concat(parts) if regex.is_nullable() => pending.extend(parts.iter().rev()),
            _ => bare.push(regex.clone()),
        }
    }
    if bare.len() <= COMPARED_OPTIONS {
        drop_covered(&mut bare, |others, option| {
            covers(&Regex::union(others.to_vec()).star(), option, LOOK_DEPTH)
        });
    }
    if bare.is_empty() { Regex::epsilon() } else { union_within(&bare, 1).star() }
}
