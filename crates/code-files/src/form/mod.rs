//! Finds the lists of a file. Its tokens are cut into [`statement`]s, and each form has a module.
//!
//! | Form | Example |
//! |---|---|
//! | [`plain`] | `3 5 6 7` below some titles, or behind a key |
//! | [`array`] | `int a[4] = {3, 5, 6, 7};` and `np.array([3, 5, 6, 7]) + 1` |
//! | [`hdl`] | `localparam [7:0] M = 8'hE8;`, with the direction of any declaration |
//! | [`elements`] | `rom[0] = 3;` and so on |
//! | [`memory`] | `.coe` and `.mem` files |
//! | [`mif`] | Quartus's `.mif` files, which have a grammar of their own |
//! | [`aff3ct`] | The header of a `.pc` file |
//!
//! All other text is ignored, provided that it cannot change a list, which [`uses`] checks.

mod aff3ct;
mod array;
mod elements;
mod hdl;
mod memory;
mod mif;
mod plain;
mod statement;
mod uses;

use std::collections::HashMap;

use statement::Statement;

use super::list::{Certainty, List, not_a_number};
use super::settings::{self, FileSettings};
use polargen_files::text::{self, Fault, Kind, Language, Syntax, Token, quote};

const MAX_LISTS: usize = 1 << 16;

pub(super) struct Contents<'a> {
    pub(super) lists: Vec<List<'a>>,
    pub(super) settings: FileSettings,
    /// The error to give if the file has no list.
    pub(super) no_list_error: Fault,
    /// Whether the file computes some value. If so, a lone number in it is not taken as the list.
    pub(super) has_expression: bool,
}

pub(super) fn read(source: &str, syntax: Syntax, is_pc: bool) -> Result<Contents<'_>, Fault> {
    if mif::is_mif(source) {
        return Ok(Contents {
            lists: vec![mif::read(source)?],
            settings: FileSettings::default(),
            no_list_error: plain::no_list_error(&[], source),
            has_expression: false,
        });
    }
    let mut tokens = text::tokens(source, syntax)?;
    if syntax.language == Language::Mem {
        memory::drop_addresses(&mut tokens)?;
    }
    let (header, tokens) = aff3ct::header(&tokens, source, is_pc)?;
    let mut finder = ListFinder {
        source,
        language: syntax.language,
        ..ListFinder::default()
    };
    for statement in statement::all(tokens) {
        if finder.lists.len() == MAX_LISTS {
            let reason = format!("the file exceeds {MAX_LISTS} lists, the limit for a code file");
            return Err(statement.tokens[0].fault(reason));
        }
        finder.take(&statement);
    }
    finder.finish(tokens, header)
}

/// What the last list allows to follow it.
#[derive(Clone, Copy, Default, PartialEq)]
enum MayFollow {
    #[default]
    Anything,
    /// More of its numbers, or a key.
    Numbers,
    /// A key, or another list.
    UnnamedBracket,
    /// Anything but bare numbers.
    NamedBracket,
}

#[derive(Default)]
struct ListFinder<'a> {
    source: &'a str,
    language: Language,
    lists: Vec<List<'a>>,
    after: MayFollow,
    settings: FileSettings,
    declarations: hdl::Declarations<'a>,
    elements: elements::Elements<'a>,
    uses: uses::LaterUses,
    expression: Option<Fault>,
}

impl<'a> ListFinder<'a> {
    fn take(&mut self, statement: &Statement<'a, '_>) {
        let is_bare = statement.is_data() && !statement.tokens[0].is(Kind::Open);
        if let Some(element) = elements::of(statement) {
            self.uses.check(statement, self.source, &mut self.lists);
            self.elements.push(element, &self.lists);
            self.after = MayFollow::Anything;
            return;
        }
        if is_bare && self.after == MayFollow::Numbers {
            return self.last(|list| plain::append(list, statement));
        }
        let first = &statement.tokens[0];
        let (found, after) = self.list_in(statement);
        let has_name =
            statement.assign.is_some() || found.as_ref().is_some_and(|list| !list.name.is_empty());
        match self.after {
            MayFollow::UnnamedBracket | MayFollow::NamedBracket if is_bare => {
                let reason = format!("{} follows the list's closing bracket", quote(first.text));
                return self.last(|list| list.refuse(first.fault(reason)));
            }
            MayFollow::Numbers if !has_name => {
                return self.last(|list| list.refuse(not_a_number(first)));
            }
            MayFollow::UnnamedBracket if !has_name && found.is_none() => {
                return self.last(|list| list.refuse(not_a_number(first)));
            }
            _ => {}
        }
        if found
            .as_ref()
            .is_none_or(|list| list.fault.is_some() || list.certainty == Certainty::Scalar)
        {
            self.uses.check(statement, self.source, &mut self.lists);
        }
        self.declarations.note(statement, self.source);
        self.after = after;
        if let Some(list) = found {
            self.uses.follow(statement, &list, self.lists.len());
            self.lists.push(list);
        }
    }

    fn last(&mut self, change: impl FnOnce(&mut List<'a>)) {
        self.lists.last_mut().map(change);
    }

    /// The list that a statement gives, if any, and what may follow that.
    fn list_in(&mut self, statement: &Statement<'a, '_>) -> (Option<List<'a>>, MayFollow) {
        let (name, value) = (statement.name(), statement.value);
        let text = Token::stretch(value, self.source);
        let line = statement.tokens[0].line();
        let is_scalar = statement.assign.is_some() && value.len() == 1;
        let is_lone_number = is_scalar && (value[0].is(Kind::Word) || value[0].text.len() < 8);
        if is_lone_number && self.settings.note(&name, text, line) {
            return (None, MayFollow::Anything);
        }

        let (mut list, after) = if let Some(list) = hdl::vector(statement) {
            (list, MayFollow::Anything)
        } else if let Some(list) = array::of(statement, self.source, self.language) {
            let after = match (name.is_empty(), list.certainty) {
                (true, _) => MayFollow::UnnamedBracket,
                (false, Certainty::Sure) => MayFollow::NamedBracket,
                (false, _) => MayFollow::Anything,
            };
            (list, after)
        } else if let Some(list) = plain::of(statement, self.language) {
            let goes_on = list.certainty == Certainty::Sure;
            (
                list,
                if goes_on {
                    MayFollow::Numbers
                } else {
                    MayFollow::Anything
                },
            )
        } else {
            let is_formula = statement.assign.is_some_and(|assign| assign.text != ":")
                && text.contains(|c: char| c.is_ascii_digit())
                && !text.starts_with(['"', '\'']);
            let has_unit = matches!(value, [number, unit] if number.is(Kind::Number) && text::is_text(unit.text));
            if is_formula && !has_unit && !settings::is_size(&name) {
                self.expression
                    .get_or_insert(array::expression(statement.tokens, self.source));
            }
            return (None, MayFollow::Anything);
        };
        if list.name.is_empty() {
            list.name = name;
        }
        self.declarations
            .orient(&mut list, statement, self.source, self.language);
        (Some(list), after)
    }

    fn finish(
        mut self,
        tokens: &[Token<'a>],
        header: Option<(usize, usize)>,
    ) -> Result<Contents<'a>, Fault> {
        self.lists.extend(self.elements.into_lists());
        // Above a list with no name, a few numbers that follow a word are part of a title.
        let unnamed = self.lists.iter().position(|list| list.name.is_empty());
        if let Some(place) = unnamed {
            let is_first = self.lists[..place]
                .iter()
                .all(|list| list.certainty < Certainty::Sure);
            self.lists
                .retain(|list| list.certainty == Certainty::Sure || list.name.is_empty());
            if is_first {
                plain::add_titles(&mut self.lists[0], tokens, self.source);
            }
        }
        for list in &mut self.lists {
            list.aff3ct = header;
            memory::set_notation(list, self.language, self.settings.radix);
        }
        if self.lists.len() > 1 {
            make_names_unique(&mut self.lists);
        }
        Ok(Contents {
            has_expression: self.expression.is_some(),
            no_list_error: (self.expression)
                .unwrap_or_else(|| plain::no_list_error(tokens, self.source)),
            lists: self.lists,
            settings: self.settings,
        })
    }
}

/// Gives every list a name of its own: `a`, `a` and none become `a@1`, `a@2` and `list`.
fn make_names_unique(lists: &mut [List]) {
    let mut places: HashMap<String, Vec<usize>> = HashMap::new();
    for (place, list) in lists.iter_mut().enumerate() {
        if list.name.is_empty() {
            list.name = "list".to_owned();
        }
        places.entry(list.name.clone()).or_default().push(place);
    }
    for places in places.values().filter(|places| places.len() > 1) {
        for (number, &place) in (1..).zip(places) {
            lists[place].name += &format!("@{number}");
        }
    }
}
