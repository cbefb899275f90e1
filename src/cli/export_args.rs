//! The options that write the information set to files.

use std::path::PathBuf;

use polargen_code_files::export;
use polargen_codes::code::Code;

use crate::disk::roles::Roles;
use crate::disk::write::Batch;

#[derive(clap::Args)]
#[command(next_help_heading = "Files for the decoder")]
pub(super) struct ExportArgs {
    /// Write the information indices: 0-based, ascending, one per line
    #[arg(long, value_name = "FILE")]
    write_info_set: Option<PathBuf>,

    /// Write a mask of N digits, index 0 first, in which 1 marks an information index
    #[arg(long, value_name = "FILE")]
    write_mask: Option<PathBuf>,

    /// Write an AFF3CT .pc file that gives this set at this K
    #[arg(long, value_name = "FILE")]
    write_pc: Option<PathBuf>,
}

impl ExportArgs {
    /// Writes the files that were asked for, and names each on standard error.
    pub(super) fn write(&self, code: &Code, roles: &mut Roles) -> anyhow::Result<()> {
        let forms = [
            (
                "--write-info-set",
                &self.write_info_set,
                export::list as fn(&Code) -> String,
            ),
            ("--write-mask", &self.write_mask, export::mask),
            ("--write-pc", &self.write_pc, export::aff3ct),
        ];
        let mut batch = Batch::new("info");
        for (option, path, form) in forms {
            let Some(path) = path else { continue };
            roles.write(option, path)?;
            batch.put(path, form(code))?;
        }
        batch.commit()?;
        for path in forms.iter().filter_map(|(_, path, _)| path.as_ref()) {
            eprintln!("note: wrote {}", path.display());
        }
        Ok(())
    }
}
