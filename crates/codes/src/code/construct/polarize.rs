//! Polarization: from the channels of the N bits of x to the bit channels of the N bits of u.
//!
//! The bits of an index apply from the highest down. A 0 takes the worse child of two channels, and a 1 the better one.
//! Without puncturing, the two are always alike. With it, a block still has at most three different channels, so each
//! pair of them is worked out only once.

use std::rc::Rc;

/// A model of the reliability of a channel.
pub(super) trait BitChannel: Sized {
    /// The worse and the better child of two independent copies of this channel.
    fn children(&self) -> [Self; 2];

    /// The same for two different channels.
    fn children_with(&self, other: &Self) -> [Self; 2];

    /// A higher score is more reliable.
    fn score(&self) -> f64;
}

/// A channel that several bits share, or `None` for one that erases its bit.
type Shared<C> = Option<Rc<C>>;

/// Two channels, and the worse and the better one that they polarize into.
type Family<'a, C> = ([&'a Shared<C>; 2], [Shared<C>; 2]);

/// Gives a score for each index of u, if each bit of x is either erased or sent over `channel`.
pub(super) fn scores<C: BitChannel>(
    channel: C,
    is_erased: impl Iterator<Item = bool>,
    progress: &mut dyn FnMut(usize, usize),
) -> Vec<f64> {
    let channel = Rc::new(channel);
    let block = Vec::from_iter(is_erased.map(|erased| (!erased).then(|| channel.clone())));
    let mut scores = Vec::with_capacity(block.len());
    let total = block.len();
    of_block(block, &mut |score| {
        scores.push(score);
        progress(scores.len(), total);
    });
    scores
}

fn is_same<C>(one: &Shared<C>, other: &Shared<C>) -> bool {
    one.as_ref().map(Rc::as_ptr) == other.as_ref().map(Rc::as_ptr)
}

fn of_block<C: BitChannel>(block: Vec<Shared<C>>, found: &mut dyn FnMut(f64)) {
    if block.iter().all(|channel| is_same(channel, &block[0])) {
        return match &block[0] {
            Some(channel) => of_copies(&**channel, block.len(), found),
            None => block.iter().for_each(|_| found(f64::MIN)),
        };
    }
    let (low, high) = block.split_at(block.len() / 2);
    let mut known: Vec<Family<C>> = Vec::new();
    let (mut worse, mut better) = (Vec::new(), Vec::new());
    for (one, other) in low.iter().zip(high) {
        let is_pair =
            |[first, second]: [&Shared<C>; 2]| is_same(first, one) && is_same(second, other);
        let place = known
            .iter()
            .position(|entry| is_pair(entry.0))
            .unwrap_or_else(|| {
                known.push(([one, other], children(one, other)));
                known.len() - 1
            });
        let [first, second] = known[place].1.clone();
        worse.push(first);
        better.push(second);
    }
    of_block(worse, found);
    of_block(better, found);
}

fn children<C: BitChannel>(one: &Shared<C>, other: &Shared<C>) -> [Shared<C>; 2] {
    let both = match (one, other) {
        (None, only) | (only, None) => return [None, only.clone()],
        (Some(one), Some(other)) if Rc::ptr_eq(one, other) => one.children(),
        (Some(one), Some(other)) => one.children_with(other),
    };
    both.map(|child| Some(Rc::new(child)))
}

fn of_copies<C: BitChannel>(channel: &C, count: usize, found: &mut dyn FnMut(f64)) {
    if count == 1 {
        return found(channel.score());
    }
    for child in channel.children() {
        of_copies(&child, count / 2, found);
    }
}
