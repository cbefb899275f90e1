//! The lengths that a stage needs for each frame: constants of its code, or with 5G NR wires of its plan.

use serde::Serialize;

use super::nr::Wire;
use crate::design::Design;
use crate::design::stage::Side;
use crate::design::verilog::ByCode;

/// What a stage must declare for its lengths: the hole `by_code`, and its sides.
pub(super) struct Lengths<'a> {
    design: &'a Design,
    /// The signal that has the number of the frame's code, if there are several.
    number: &'static str,
    pub(super) by_code: Vec<ByCode>,
    pub(super) sides: Vec<Side>,
}

/// One of them, as a value in Verilog.
#[derive(Serialize)]
pub(super) struct Length {
    value: String,
    width: usize,
}

impl<'a> Lengths<'a> {
    pub(super) fn new(design: &'a Design, number: &'static str) -> Self {
        Self {
            design,
            number,
            by_code: Vec::new(),
            sides: Vec::new(),
        }
    }

    /// Takes `wire` if the design has it, and otherwise `constant`.
    pub(super) fn add(&mut self, wire: &Wire, constant: ByCode) -> Length {
        if let Some(side) = wire.input(self.design) {
            self.sides.push(side);
            return Length {
                value: side.name.to_owned(),
                width: side.width,
            };
        }
        let length = Length {
            value: constant.of(self.number),
            width: constant.width,
        };
        self.by_code.push(constant);
        length
    }
}
