//! The block diagram: the path of a frame, and each bank of the core.

use polargen_codes::error::counted;

use super::svg::{Align, BLUE, GREY, Picture, WHITE, YELLOW};
use crate::design::Design;
use crate::design::memory::{Memory, Usage};

const BLOCK: (usize, usize) = (100, 52);
const GAP: usize = 22;
const MARGIN: usize = 70;
/// A wider margin, which leaves room for the name of the control stream.
const CONTROL_MARGIN: usize = 104;
const PATH_TOP: usize = 90;
const PANEL_TOP: usize = 172;
const BANK: (usize, usize) = (380, 28);
const BANK_PITCH: usize = 38;

pub(super) fn svg(design: &Design) -> String {
    let mut picture = Picture::default();
    let (width, core_x) = path(&mut picture, design);
    let stores: Vec<(&Memory, &[usize])> = design
        .memories()
        .filter_map(|memory| match &memory.usage {
            Usage::Banks(layers) => Some((memory, &layers[..])),
            _ => None,
        })
        .collect();
    let height = if stores.is_empty() {
        PANEL_TOP - 10
    } else {
        picture.dashed(&format!("M{core_x} {}V{PANEL_TOP}", PATH_TOP + BLOCK.1));
        banks(&mut picture, design, &stores, width)
    };
    picture.finish("Block diagram of the encoder", (width, height))
}

/// Draws the stages between the two streams. Returns the picture's width, and the x of the core's centre.
fn path(picture: &mut Picture, design: &Design) -> (usize, usize) {
    let span = design.stages.len() * (BLOCK.0 + GAP) - GAP;
    let margin = if design.has_control() {
        CONTROL_MARGIN
    } else {
        MARGIN
    };
    let width = (span + 2 * margin).max(720);
    let (mut x, y, mut core_x) = ((width - span) / 2, PATH_TOP + BLOCK.1 / 2, 0);

    picture.text((x - GAP - 4, y + 4), Align::Right, "s_axis");
    for stage in &design.stages {
        let with =
            |test: fn(&Usage) -> bool| stage.memories.iter().find(|memory| test(&memory.usage));
        let has_banks = with(|usage| matches!(usage, Usage::Banks(_))).is_some();
        let fill = match with(|usage| matches!(usage, Usage::Buffer | Usage::Sending)) {
            Some(_) => BLUE,
            None if has_banks => GREY,
            None => WHITE,
        };
        picture.arrow((x - GAP, y), (x, y));
        picture.block((x, PATH_TOP), BLOCK, fill, &[stage.name, &stage.caption]);
        let middle = x + BLOCK.0 / 2;
        if stage.has_error {
            picture.arrow((middle, PATH_TOP), (middle, PATH_TOP - 28));
            picture.text((middle, PATH_TOP - 34), Align::Centre, "frame_error");
        }
        if stage.takes_control() {
            picture.line(&format!("M{} {}H{}", x - GAP, PATH_TOP - 16, x + 14));
            picture.arrow((x + 14, PATH_TOP - 16), (x + 14, PATH_TOP));
            picture.text((x - GAP - 4, PATH_TOP - 12), Align::Right, "s_axis_ctrl");
        }
        if let Some(table) = with(|usage| *usage == Usage::Table) {
            let size = format!("{} × {}", table.words, counted(table.width, "bit"));
            picture.block((x, 14), BLOCK, BLUE, &["ROM", &size]);
            picture.arrow((middle, 14 + BLOCK.1), (middle, PATH_TOP));
        }
        core_x = if has_banks { middle } else { core_x };
        x += BLOCK.0 + GAP;
    }
    picture.arrow((x - GAP, y), (x, y));
    picture.text((x + 4, y + 4), Align::Left, "m_axis");
    (width, core_x)
}

/// Draws the banks, and the chain of XORs beside them. Returns the height of the picture.
fn banks(
    picture: &mut Picture,
    design: &Design,
    stores: &[(&Memory, &[usize])],
    width: usize,
) -> usize {
    let first = PANEL_TOP + 36;
    let end = first + BANK_PITCH * stores.len();
    let height = end + 40 - PANEL_TOP;
    picture.block((14, PANEL_TOP), (width - 28, height), GREY, &[]);
    let title = format!(
        "The banks, in words of {}. The counter φ selects which are written and which are read.",
        counted(design.datapath.p, "bit")
    );
    picture.text((width / 2, PANEL_TOP + 22), Align::Centre, &title);

    let left = (width - BANK.0) / 2 + 20;
    let sum_x = left + BANK.0 + 50;
    for (row, (store, layers)) in stores.iter().enumerate() {
        let top = first + BANK_PITCH * row;
        let y = top + BANK.1 / 2;
        picture.text((left - 12, y + 4), Align::Right, store.built_from);
        let part = BANK.0 / layers.len();
        for (place, layer) in layers.iter().enumerate() {
            let words = counted(store.words / layers.len(), "word");
            let label = match place {
                0 => format!("layer {layer}: {words}"),
                _ => format!("layer {layer}: shared, plus {}", store.words / 2),
            };
            picture.block(
                (left + place * part, top),
                (part, BANK.1),
                YELLOW,
                &[&label],
            );
        }
        picture.arrow((left + BANK.0, y), (sum_x - 8, y));
        let circle = format!(
            "M{} {y}a8 8 0 0 0 16 0a8 8 0 0 0 -16 0h16m-8 -8v16",
            sum_x - 8
        );
        picture.shape(&circle, WHITE);
        picture.arrow((sum_x, y + 8), (sum_x, y + BANK_PITCH - 8));
    }
    picture.text(
        (sum_x, end + 22),
        Align::Centre,
        "partial sum of earlier rows",
    );
    PANEL_TOP + height + 14
}
