//! A manifest's `source`, and whether its `info_set` still agrees with that.

use clap::ValueEnum;
use polargen_codes::code::construct::{Construction, Recipe};
use polargen_codes::code::{Code, Source};
use serde::{Deserialize, Serialize};

use crate::disk::hash;
use crate::encoder::wording;

/// Where an information set came from, as a manifest and `info --json` state it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum StoredSource {
    List,
    Construction {
        construction: String,
        design_snr: Option<f64>,
    },
    /// Read with `option` (such as `--info-set`) from `file`, which has no folder part.
    File {
        option: String,
        file: String,
    },
}

impl StoredSource {
    pub(crate) fn of(code: &Code) -> Self {
        match code.source().clone() {
            Source::List => Self::List,
            Source::Construction {
                construction,
                design_snr,
            } => Self::Construction {
                construction: construction.to_string(),
                design_snr,
            },
            Source::Imported { how, from, .. } => Self::File {
                option: how,
                file: from,
            },
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SourceRecord {
    #[serde(flatten)]
    pub(super) source: StoredSource,
    /// A checksum that ties the information set to a source that cannot be run again (a file), or only slowly (`de`).
    #[serde(rename = "seal", default, skip_serializing_if = "Option::is_none")]
    checksum: Option<String>,
}

impl SourceRecord {
    pub(super) fn of(code: &Code) -> Self {
        let needs_checksum = match code.source() {
            Source::List => false,
            Source::Construction { construction, .. } => *construction == Construction::De,
            Source::Imported { is_unverified, .. } => !is_unverified,
        };
        let source = StoredSource::of(code);
        Self {
            checksum: needs_checksum.then(|| checksum(code, &source, code.is_bit_reversed())),
            source,
        }
    }

    /// Attaches this source to `code`. If the source would give another information set, the code stays a plain list,
    /// and a description of the source is returned for the warning.
    pub(super) fn attach(
        &self,
        code: &mut Code,
        is_bit_reversed: bool,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Option<String> {
        let checksum_matches = (self.checksum.as_ref())
            .map(|stored| *stored == checksum(code, &self.source, is_bit_reversed));
        let source = match self.source.clone() {
            StoredSource::List => Some(Source::List),
            StoredSource::File { option, file } => {
                (checksum_matches != Some(false)).then_some(Source::Imported {
                    how: option,
                    from: file,
                    is_unverified: checksum_matches.is_none(),
                })
            }
            StoredSource::Construction {
                construction,
                design_snr,
            } => Construction::from_str(&construction, false)
                .ok()
                .filter(|&method| {
                    checksum_matches == Some(true)
                        || constructs(code, method, design_snr, is_bit_reversed, progress)
                })
                .map(|construction| Source::Construction {
                    construction,
                    design_snr,
                }),
        };
        let Some(source) = source else {
            let stated = match &self.source {
                StoredSource::List => unreachable!("any set is a list"),
                StoredSource::Construction {
                    construction,
                    design_snr,
                } => wording::constructed(construction, *design_snr),
                StoredSource::File { option, file } => wording::imported(option, file),
            };
            return Some(wording::with_reversal(stated, is_bit_reversed));
        };
        code.set_source(source, is_bit_reversed);
        None
    }
}

/// A hash of the information set and of everything that the manifest says about where it came from.
fn checksum(code: &Code, source: &StoredSource, is_bit_reversed: bool) -> String {
    let rate_matching = code.rate_matching();
    let mut facts = serde_json::json!([source, is_bit_reversed, rate_matching.e()]).to_string();
    if !rate_matching.is_prefix() {
        facts += &serde_json::json!([rate_matching.codeword_order(), rate_matching.is_punctured()])
            .to_string();
    }
    let mask = code.mask().iter().map(|&member| b'0' + u8::from(member));
    hash::of(facts.bytes().chain(mask).collect::<Vec<u8>>())[..16].to_owned()
}

/// Whether this construction gives the set of `code`.
fn constructs(
    code: &Code,
    method: Construction,
    design_snr: Option<f64>,
    is_bit_reversed: bool,
    progress: &mut dyn FnMut(usize, usize),
) -> bool {
    if method.uses_snr() != design_snr.is_some() {
        return false;
    }
    let made = Recipe::new(code.rate_matching(), code.k(), is_bit_reversed)
        .and_then(|recipe| recipe.construct(method, design_snr.unwrap_or_default(), progress));
    made.is_ok_and(|made| made.mask() == code.mask())
}
