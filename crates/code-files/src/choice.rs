//! Decides which of a file's lists the user means: the one that is named, or the only one that fits the code.

use polargen_codes::error::{Error, Result, counted};

use super::Reading;
use super::form::Contents;
use super::list::{Certainty, List};
use polargen_files::text::{Name, quote};

/// The number of lists that a message names before it only counts the rest.
const MAX_NAMED: usize = 12;

/// Reads the list that is meant. `names` are the values of `option`, which chooses among the lists.
pub(super) fn of<T: PartialEq>(
    file: &Name,
    contents: &Contents,
    (option, names): (&str, &[String]),
    read: impl Fn(&List) -> Result<Reading<T>>,
) -> Result<Reading<T>> {
    let is_named = !names.is_empty();
    let read_checked = |list: &List| {
        let unused = list.later_use.as_ref().filter(|_| !is_named);
        match list.fault.as_ref().or(unused) {
            Some(fault) => Err(fault.within(file)),
            None => read(list),
        }
    };
    // A damaged list may be the one that is meant. So may a list inside an expression, unless its numbers would be
    // refused in any case.
    let may_be_meant = |list: &List| match (&list.fault, &list.later_use) {
        (Some(_), _) if !list.is_unresolved => true,
        (None, None) => false,
        _ => !list.cells.is_empty() && read(list).is_ok(),
    };
    let lists = candidates(file, contents, names)?;
    let mut reading = match lists[..] {
        [list] => read_checked(list).map(|reading| (list, reading)),
        _ => only_fit(file, &lists, option, read_checked, may_be_meant),
    };
    if let Ok((list, reading)) = &mut reading {
        if !list.name.is_empty() {
            reading.note += &format!(", from the list {}", quote(&list.name));
        }
        if lists.len() > 1 {
            let others: Vec<_> = lists
                .iter()
                .copied()
                .filter(|other| other.name != list.name)
                .collect();
            reading.note += &format!("; ignored {}", named(&others));
        }
        reading
            .note
            .extend(list.titles.note().map(|note| format!("; {note}")));
    }
    reading.map(|(_, reading)| reading)
}

fn candidates<'a>(
    file: &Name,
    contents: &'a Contents,
    names: &[String],
) -> Result<Vec<&'a List<'a>>> {
    let all: Vec<&List> = contents.lists.iter().collect();
    let those = |test: &dyn Fn(&List) -> bool| {
        all.iter()
            .copied()
            .filter(|list| test(list))
            .collect::<Vec<_>>()
    };
    let mut likely = those(&|list| list.certainty > Certainty::Scalar);
    if likely.is_empty() && !contents.has_expression {
        likely.clone_from(&all);
    }
    let chosen = those(&|list| names.contains(&list.name));
    match (&likely[..], names) {
        _ if !chosen.is_empty() => Ok(chosen),
        ([], _) => Err(contents.no_list_error.within(file)),
        (_, []) => Ok(likely),
        (_, [name, ..]) => {
            let reason = format!(
                "no list is called {}; the file has {}",
                quote(name),
                named(&likely)
            );
            Err(file.error(None, reason))
        }
    }
}

fn only_fit<'a, T: PartialEq>(
    file: &Name,
    lists: &[&'a List<'a>],
    option: &str,
    read: impl Fn(&List) -> Result<Reading<T>>,
    may_be_meant: impl Fn(&List) -> bool,
) -> Result<(&'a List<'a>, Reading<T>)> {
    let choose = |lists: &[&List]| format!("choose one with {option}: {}", named(lists));
    let (mut first, mut fitting, mut rejected) =
        (None::<(&List, Reading<T>)>, Vec::new(), Vec::new());
    let mut differ = false;
    for &list in lists {
        match read(list) {
            Ok(reading) => {
                fitting.push(list);
                differ |= first
                    .as_ref()
                    .is_some_and(|(_, other)| other.value != reading.value);
                first.get_or_insert((list, reading));
            }
            Err(error) => rejected.push((list, error)),
        }
    }
    // If no list fits, an expression is the likeliest cause.
    let blocks = |list: &List| match first {
        Some(_) => may_be_meant(list),
        None => list.fault.is_some() || list.later_use.is_some(),
    };
    rejected.sort_by_key(|(list, _)| list.fault.is_none());
    if let Some(place) = rejected.iter().position(|(list, _)| blocks(list)) {
        let (list, error) = rejected.swap_remove(place);
        let other = list.fault.as_ref().map_or("", |_| "for another list, ");
        return Err(error.adding(&format!("{other}{}", choose(lists))));
    }
    match first {
        Some(_) if differ => Err(file.error(
            None,
            format!(
                "{} fit; {}",
                counted(fitting.len(), "list"),
                choose(&fitting)
            ),
        )),
        Some((list, reading)) if !reading.warnings.is_empty() && !rejected.is_empty() => {
            let (name, warning) = (quote(&list.name), &reading.warnings[0]);
            Err(file.error(
                list.line,
                format!("only {name} fits, but {warning}; {}", choose(lists)),
            ))
        }
        Some(found) => Ok(found),
        None => Err(none_fits(rejected)),
    }
}

/// The error of the longest list, which is the likeliest to be meant.
fn none_fits(mut rejected: Vec<(&List, Error)>) -> Error {
    rejected.sort_by_key(|(list, _)| std::cmp::Reverse(list.cells.len()));
    let (list, error) = rejected.remove(0);
    let others: Vec<&List> = rejected.iter().map(|(list, _)| *list).collect();
    error.adding(&format!(
        "that is the list {}, and no other fits: {}",
        quote(&list.name),
        named(&others)
    ))
}

fn named(lists: &[&List]) -> String {
    let describe = |list: &&List| match list.name.as_str() {
        "" => format!("one with no name (line {})", list.line),
        name => format!("{} (line {})", quote(name), list.line),
    };
    let mut names: Vec<String> = lists.iter().take(MAX_NAMED).map(describe).collect();
    names
        .extend((lists.len() > MAX_NAMED).then(|| format!("and {} more", lists.len() - MAX_NAMED)));
    names.join(", ")
}
