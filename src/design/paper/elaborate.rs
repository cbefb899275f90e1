//! Elaborates the core with RustHDL, and splits the output into one text for each module.

use polargen_codes::error::refuse;
use rust_hdl_core::prelude::{Block, ModuleDefines, check_all};

use super::Core;
use crate::{Error, Result};

/// The name and text of each module. The first is the top, `<prefix>_machine`.
///
/// For an ASIC, `ram_module` names the RAM module of each layer. The registers then have no initial values either.
pub(crate) fn verilog(
    prefix: &str,
    n: usize,
    parallel: usize,
    systematic: bool,
    ram_module: Option<&dyn Fn(u32) -> String>,
) -> Result<Vec<(String, String)>> {
    let top = format!("{prefix}_machine");
    let text = match parallel {
        1 => elaborate::<1>(&top, n, systematic, ram_module)?,
        2 => elaborate::<2>(&top, n, systematic, ram_module)?,
        _ => refuse!(
            "--parallel {parallel} is too wide for --core paper, which has P = 1 or 2; \
             use --core lanes"
        ),
    };
    // RustHDL joins the parts of a name with `$`, which file lists, Make and Tcl would expand.
    Ok(split_modules(&text.replace('$', "_")))
}

fn elaborate<const P: usize>(
    top: &str,
    n: usize,
    systematic: bool,
    ram_module: Option<&dyn Fn(u32) -> String>,
) -> Result<String> {
    let mut core = Core::<P>::new(n)?;
    if !systematic {
        core = core.non_systematic();
    }
    if let Some(name) = ram_module {
        core.use_ram_modules(name);
    }
    core.connect_all();
    check_all(&core)
        .map_err(|fault| Error::Tool(format!("RustHDL rejected the paper core: {fault:?}")))?;
    let mut modules = ModuleDefines::default();
    core.accept(top, &mut modules);
    Ok(match ram_module {
        Some(_) => without_initial_blocks(&modules.defines()),
        None => modules.defines(),
    })
}

/// RustHDL gives every register an `initial` block, with an empty line after it. The core does not rely on them.
fn without_initial_blocks(text: &str) -> String {
    let mut is_inside = false;
    let is_kept = |line: &&str| {
        let was_inside = is_inside || line.trim() == "initial begin";
        is_inside = was_inside && !line.trim().is_empty();
        !was_inside
    };
    text.split_inclusive('\n').filter(is_kept).collect()
}

fn split_modules(text: &str) -> Vec<(String, String)> {
    let mut modules = Vec::new();
    let mut body = String::new();
    for line in text.lines().map(str::trim_end) {
        if let Some(name) = line.strip_prefix("endmodule // ") {
            let text = format!("{}\nendmodule\n", body.trim());
            modules.push((name.to_owned(), text));
            body.clear();
        } else {
            body.push_str(line);
            body.push('\n');
        }
    }
    modules
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_is_one_module_with_a_plain_prefixed_name() {
        let modules = verilog("enc", 1024, 2, true, None).unwrap();
        assert_eq!(modules[0].0, "enc_machine");
        let banks = modules.iter().filter(|(name, _)| name.contains("bank"));
        assert_eq!(banks.count(), 9);
        for (name, text) in &modules {
            assert!(name.starts_with("enc_machine"), "{name}");
            assert!(text.starts_with(&format!("module {name}(")), "{text}");
            assert_eq!(text.matches("endmodule").count(), 1, "{text}");
            assert!(!text.contains('$'), "{text}");
        }
    }

    #[test]
    fn a_wider_core_is_refused_with_the_way_out() {
        let error = verilog("enc", 8, 4, true, None).unwrap_err().to_string();
        assert!(error.contains("--parallel 4") && error.contains("--core lanes"));
    }
}
