//! What stands before the core: the code table, and the module that turns its entries into known bits and a mask.

use serde::Serialize;

use super::padded::PaddedCode;
use super::place::{self, Delay, Placer};
use super::several;
use super::table::CodeTable;
use crate::design::cores::{CorePlan, LaneGroup};
use crate::design::datapath::Datapath;
use crate::design::verilog::{Module, range};
use crate::options::Input;
use crate::template::rtl;

pub(super) struct Front {
    /// There is none if the input is `aligned` and the core needs no stored mask.
    pub(super) table: Option<CodeTable>,
    /// Only `packed` input has one.
    placer: Option<Placer>,
    /// For each row of code 0, whether it uses up an input word.
    pub(super) takes: Vec<bool>,
}

/// A field of the table's entry that the placer keeps in a register.
#[derive(Serialize)]
pub(super) struct KeptField {
    pub(super) name: &'static str,
    width: usize,
    range: String,
}

/// The variables of the module between the table and the core: the placer, or for `aligned` input the masks alone.
#[derive(Serialize)]
struct FeederModule<'a> {
    /// The lanes that need their bits of the mask at each time after the start of the row.
    mask_lookups: Vec<LaneGroup>,
    /// The cycles for which the index of the row must be kept.
    index_cycles: usize,
    place: Option<&'a Placer>,
    entry: Vec<KeptField>,
    delays: Vec<Delay>,
}

impl Front {
    pub(super) fn new(
        datapath: &Datapath,
        form: Input,
        codes: &[PaddedCode],
        stores_mask: bool,
    ) -> Self {
        let (first, p) = (&codes[0], datapath.p);
        if form == Input::Aligned {
            return Self {
                table: stores_mask.then(|| CodeTable::new(datapath, form, codes, Vec::new())),
                placer: None,
                takes: vec![true; datapath.rows],
            };
        }
        let (table, placer, takes) = if codes.len() > 1 {
            let table = several::table(datapath, codes);
            let placer = Placer::of_several(p, table.has_frozen_values);
            (table, placer, several::takes(first, p))
        } else {
            let steps = place::schedule(first, p);
            let table = CodeTable::new(datapath, form, codes, place::fields(&steps, p));
            let placer = Placer::of_one(first.k(), p, table.has_frozen_values);
            (table, placer, steps.iter().map(|step| step.take).collect())
        };
        Self {
            table: Some(table),
            placer: Some(placer),
            takes,
        }
    }

    /// The cycles from the start of a row to its known bits.
    pub(super) fn latency(&self) -> usize {
        self.placer.as_ref().map_or(0, |placer| placer.latency)
    }

    pub(super) fn kept_fields(&self, datapath: &Datapath) -> Vec<KeptField> {
        let (Some(placer), Some(table)) = (&self.placer, &self.table) else {
            return Vec::new();
        };
        let flag = |name, width| KeptField {
            name,
            width,
            range: range(1),
        };
        let number = |name, width: usize| KeptField {
            name,
            width,
            range: format!("[{}:0] ", width.max(1) - 1),
        };
        let fields = [
            flag("take", usize::from(placer.head_bits < datapath.p)),
            flag("load", 1),
            number("index", table.index_bits),
            number("offset", datapath.log_p),
        ];
        fields.into_iter().filter(|field| field.width > 0).collect()
    }

    /// `shared` has the variables that these modules share with the pipeline's own.
    pub(super) fn modules(
        &self,
        datapath: &Datapath,
        codes: &[PaddedCode],
        core: &CorePlan,
        shared: &impl Serialize,
    ) -> Vec<Module> {
        let Some(table) = &self.table else {
            return Vec::new();
        };
        let start = self.latency();
        let mut mask_lookups = core.mask.clone();
        mask_lookups
            .iter_mut()
            .for_each(|lanes| lanes.time += start);
        // A lookup reads the index of the cycle before.
        let index_cycles = mask_lookups
            .last()
            .map_or(start.saturating_sub(1), |last| last.time);
        let placer = self.placer.as_ref();
        let variables = FeederModule {
            mask_lookups,
            index_cycles,
            place: placer,
            entry: self.kept_fields(datapath),
            delays: placer.map_or_else(Vec::new, |placer| {
                placer.delays(table.index_bits, index_cycles)
            }),
        };
        let (table_body, (suffix, feeder)) = match (codes.len(), placer) {
            (1, None) => (
                rtl!("pipeline/table").fill(&()),
                ("masks", rtl!("pipeline/masks")),
            ),
            (1, Some(_)) => (
                rtl!("pipeline/table").fill(&()),
                ("place", rtl!("pipeline/place")),
            ),
            _ => (
                several::table_module(datapath.p, codes, table, start + core.latency),
                ("place", rtl!("pipeline/place_several")),
            ),
        };
        let bodies = [("table", table_body), (suffix, feeder.fill(&variables))];
        let modules = bodies.map(|(suffix, body)| {
            Module::new(suffix, body.with(datapath).with(shared).with(table))
        });
        modules.into()
    }
}
