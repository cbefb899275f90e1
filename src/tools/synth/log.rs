//! What nextpnr's log says of a run.

/// What nextpnr is doing, by its log so far.
pub(super) fn phase(log: &str) -> String {
    // If a line matches several entries, as "Info: Routing complete" does, the last one counts.
    const STARTS: [(&str, &str); 7] = [
        ("Creating initial", "placing"),
        ("Running Static placer", "placing"),
        ("for refinement", "refining the placement"),
        ("Info: Routing", "routing"),
        ("Running router2", "routing"),
        ("Routing complete", "timing the result"),
        ("Router2 time", "timing the result"),
    ];
    let of_line = |line: &str| {
        let started = STARTS.iter().rfind(|(mark, _)| line.contains(mark));
        routing(line).or_else(|| started.map(|(_, phase)| (*phase).to_owned()))
    };
    (log.lines().rev().find_map(of_line)).unwrap_or_else(|| "packing".to_owned())
}

/// What a router has left to do. The lines of router1 end in `| arcs left | seconds seconds|`, and
/// those of router2 count the wires that several nets claim.
fn routing(line: &str) -> Option<String> {
    let (left, what) = match line.split('|').collect::<Vec<_>>()[..] {
        [_, _, _, left, _, _] => (left, "connections to go"),
        _ => (line.split_once("overused=")?.1, "wires overused"),
    };
    let left: usize = left.split_whitespace().next()?.parse().ok()?;
    Some(format!("routing, {left} {what}"))
}

/// The resource that the device runs out of, from lines such as `Info: ICESTORM_LC: 9000/ 7680 117%`.
pub(super) fn shortage(log: &str) -> Option<String> {
    const PINS: &str = "its ports need more pins than the package has; use --target ecp5, which \
                        needs no pins";
    let overfull = |line: &str| {
        let (part, counts) = line.strip_prefix("Info:")?.split_once(':')?;
        let (used, rest) = counts.split_once('/')?;
        let used: usize = used.trim().parse().ok()?;
        let available: usize = rest.split_whitespace().next()?.parse().ok()?;
        (used > available).then(|| match part.trim() {
            "SB_IO" => PINS.to_owned(),
            part => format!("it needs {used} of {part}, and there are {available}"),
        })
    };
    let no_pin = |line: &str| line.starts_with("ERROR") && line.contains("$sb_io");
    let unplaced = |line: &str| line.starts_with("ERROR: Unable to");
    // For the ECP5, an earlier table counts the LUTs of LUT RAMs against a quarter of those that there are.
    let (_, table) = log.split_once("Device utilisation").unwrap_or_default();
    (table.lines().find_map(overfull))
        .or_else(|| log.lines().any(no_pin).then(|| PINS.to_owned()))
        .or_else(|| {
            log.lines()
                .any(unplaced)
                .then(|| "it cannot be placed".to_owned())
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each line is added to the log in turn, and gives the phase beside it.
    fn follow(lines: &[(&str, &str)]) {
        let mut log = String::new();
        for (line, expected) in lines {
            log += &format!("Info: {line}\n");
            assert_eq!(phase(&log), *expected, "after {line}");
        }
    }

    #[test]
    fn the_phase_follows_the_usual_placer_and_router() {
        follow(&[
            ("Packing FFs...", "packing"),
            (
                "Creating initial analytic placement for 199 cells",
                "placing",
            ),
            ("    at initial placer iter 0, wirelen = 0", "placing"),
            (
                "Running simulated annealing placer for refinement.",
                "refining the placement",
            ),
            ("Routing 1003 arcs.", "routing"),
            (
                "   IterCnt |  w/ripup   wo/ripup |  w/r  wo/r |      arcs| batch(sec) total(sec)|",
                "routing",
            ),
            (
                "      1000 |       58        941 |   58   941 |        71|       0.59       0.59|",
                "routing, 71 connections to go",
            ),
            ("Routing complete.", "timing the result"),
        ]);
    }

    #[test]
    fn the_phase_follows_the_static_placer_and_router2() {
        follow(&[
            ("Running Static placer...", "placing"),
            ("iter=0 steplen=0.504562 a=1.000000", "placing"),
            ("Running router2...", "routing"),
            (
                "    iter=1 wires=3138 overused=70 overuse=77 archfail=NA",
                "routing, 70 wires overused",
            ),
            ("Router2 time 1.66s", "timing the result"),
        ]);
    }

    /// Lines in the form of nextpnr's log, for a design within the totals of an ECP5-45k.
    const FITS: &str = "\
Info: Logic utilisation before packing:
Info:           RAM LUTs:   8200/5481   149%
Info: Device utilisation:
Info: \t          TRELLIS_FF:   33505/  43848    76%
Info: \t        TRELLIS_RAMW:    2050/   5481    37%
";

    #[test]
    fn a_design_with_much_lut_ram_is_too_large_only_if_a_part_runs_out() {
        assert_eq!(shortage(FITS), None);
        assert_eq!(
            shortage(&FITS.replace("33505", "50463")).as_deref(),
            Some("it needs 50463 of TRELLIS_FF, and there are 43848")
        );
    }
}
