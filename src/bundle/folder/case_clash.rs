//! Files of two bundles whose names differ only in letter case. On macOS and Windows they are usually one file.

use polargen_codes::error::{Result, refuse};

use super::Survey;
use crate::disk::write;

impl Survey<'_> {
    /// Refuses `paths` if one is another bundle's file on this file system, and warns if it would be on others.
    pub(super) fn check_case_clashes<'p>(
        &self,
        paths: impl Iterator<Item = &'p String> + Clone,
    ) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        for (other, claims) in &self.others {
            let clash_of = |ours: &'p String| {
                let mut theirs = claims.paths.iter();
                Some((
                    ours,
                    theirs.find(|path| *path != ours && path.eq_ignore_ascii_case(ours))?,
                ))
            };
            let Some((ours, theirs)) = paths.clone().find_map(clash_of) else {
                continue;
            };
            let clash = format!(
                "{} differs only in letter case from {theirs} of the bundle {other}",
                self.folder.join(ours).display()
            );
            if write::ignores_case(self.folder) {
                refuse!(
                    "{clash}, and this file system treats them as one file; choose another --name or --out"
                );
            }
            warnings.push(format!(
                "{clash}, so one would replace the other in a copy of this folder on macOS or Windows; \
                 choose another --name or --out"
            ));
        }
        Ok(warnings)
    }
}
