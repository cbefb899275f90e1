//! The rules that the hardware options must satisfy for 5G NR.

use polargen_codes::error::{Result, refuse};

use crate::design::port::CONTROL;
use crate::design::stages::nr::WIDEST;
use crate::encoder::rules::{check_ports, refuse_others};
use crate::options::{Core, Given, Input, Order, Settings};

pub(super) fn settings(options: &Given) -> Result<Settings> {
    let settings = Settings {
        order: Order::Ascending,
        ..options.or_defaults()
    };
    let conflicts = [
        (
            settings.core != Core::Lanes,
            "another core",
            "it is built on --core lanes",
        ),
        (
            settings.runtime_code,
            "--runtime-code",
            "the control word chooses the code",
        ),
        (
            settings.input != Input::Packed,
            "--input aligned",
            "it takes only the payload, as --input packed does",
        ),
        (
            options.order == Some(Order::Descending),
            "--order descending",
            "it takes bit 0 first, as --order ascending does",
        ),
        (settings.emit_u, "--emit-u", "u is not rate-matched"),
        (
            settings.no_backpressure,
            "--no-backpressure",
            "it must be able to stall the source",
        ),
    ];
    if let Some((_, option, reason)) = conflicts.into_iter().find(|conflict| conflict.0) {
        refuse!(
            "the 5G NR chain cannot be used with {option}, because {reason}; remove that option"
        );
    }
    if !settings.parallel.is_power_of_two() || settings.parallel > WIDEST {
        let advice = match settings.bus_width {
            None if settings.parallel > WIDEST => "; for wider ports, add --bus-width",
            _ => "",
        };
        refuse!(
            "the 5G NR chain takes --parallel 1, 2, 4, 8, 16 or {WIDEST}, not {}{advice}",
            settings.parallel
        );
    }
    refuse_others(
        &settings,
        &["order", "bus_width", "bit_order"],
        "the 5G NR chain",
    )?;
    check_ports(&settings)?;
    if settings.name.starts_with(CONTROL) {
        refuse!(
            "--name {0} is reserved for a port of the module; try polar_{0}",
            settings.name
        );
    }
    Ok(settings)
}
