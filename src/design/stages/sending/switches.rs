//! The networks of swaps on the two sides of the banks, each with the table that sets it.

use serde::Serialize;

use super::table::{Part, Table};
use crate::design::delay::Delayed;
use crate::design::stages::rom::Column;
use crate::design::verilog::{Module, hex_where};
use crate::options::Target;
use crate::template::rtl;

/// The levels of multiplexers between two registers.
const LEVELS_PER_CYCLE: usize = 2;

/// One level of a network, before it is known whether the network needs it.
pub(super) struct Level {
    /// The difference between the numbers of the two lanes of a pair.
    pub(super) distance: usize,
    /// For each word, whether each lane is swapped, or `None` if that does not matter.
    pub(super) swaps: Vec<Option<bool>>,
}

#[derive(Serialize)]
struct LevelText {
    distance: usize,
    /// The lower lane of each pair, as a literal that repeats every two distances.
    lower_lanes: String,
    /// What enters the level: the word, and its swaps at the same time.
    inputs: [Delayed; 2],
}

#[derive(Serialize)]
pub(super) struct Switches {
    p: usize,
    levels: Vec<LevelText>,
    /// The cycles from a word and its swaps to the result.
    pub(super) latency: usize,
    #[serde(skip)]
    pub(super) table: Table,
}

impl Switches {
    /// Gives `None` if no lane is ever swapped. `about` is as for [`Table::new`].
    pub(super) fn new(
        about: &'static str,
        levels: Vec<Level>,
        p: usize,
        target: Target,
    ) -> Option<Self> {
        let rows = levels.first()?.swaps.len() / p;
        let (mut parts, mut texts, mut switched) = (Vec::new(), Vec::new(), 0);
        let mut latency = 0;
        for Level { distance, swaps } in levels {
            let columns =
                Vec::from_iter((0..p).map(|lane| filled(swaps[lane..].iter().step_by(p))));
            if !columns.iter().flatten().any(|&swaps| swaps) {
                continue;
            }
            // A level whose swaps never change is only wiring.
            let is_switched = columns.iter().any(|column| column.contains(&!column[0]));
            let has_register = is_switched && switched > 0 && switched % LEVELS_PER_CYCLE == 0;
            (switched, latency) = (
                switched + usize::from(is_switched),
                latency + usize::from(has_register),
            );
            let number = texts.len();
            texts.push(LevelText {
                distance,
                lower_lanes: hex_where(2 * distance, |lane| lane < distance),
                inputs: [
                    Delayed::word(
                        format!("before_{number}"),
                        format!("word_{number}"),
                        has_register.into(),
                    ),
                    Delayed::word(
                        format!("swaps_{number}"),
                        format!("swaps[{number}*P+:P]"),
                        latency,
                    ),
                ]
                .map(|late| late.of_width(p)),
            });
            parts.push(Part {
                about: format!("the lanes that swap over a distance of {distance}"),
                columns,
            });
        }
        (!parts.is_empty()).then(|| Self {
            p,
            levels: texts,
            latency,
            table: Table::new(about, rows, &parts, target),
        })
    }

    /// The network and its table, for the side `write` or `read`.
    pub(super) fn modules(&self, side: &str) -> [Module; 2] {
        [
            Module::new(
                &format!("reorder_{side}_switches"),
                rtl!("sending/switches").fill(self),
            ),
            self.table.module(&format!("reorder_{side}_swaps")),
        ]
    }
}

/// A column in which each value that does not matter repeats its neighbour, so that a constant stays a constant.
fn filled<'a>(values: impl Iterator<Item = &'a Option<bool>> + Clone) -> Column {
    let mut last = values.clone().flatten().next().copied().unwrap_or(false);
    let fill = |value: &Option<bool>| {
        last = value.unwrap_or(last);
        last
    };
    values.map(fill).collect()
}
