//! Where a program starts, and whether it returns from there.

use super::{Dialect, Place, Problem};
use crate::mips::instructions::RETURN;
use crate::mips::{ENTRY_LABELS, Effects, Program, Target};

/// `b .`, and `j` with no target.
const BRANCH_TO_ITSELF: u32 = 0x1000_FFFF;
const JUMP: u32 = 0x0800_0000;
/// `jal` with no target.
const CALL: u32 = 0x0C00_0000;
const SYSCALL: u32 = 0x0C;

pub struct Label<'a> {
    pub name: &'a str,
    pub address: u32,
    pub place: Place,
    pub is_global: bool,
    pub is_function: bool,
    /// An instruction or a word of data names it.
    pub is_used: bool,
}

/// Sets the program's entry. Returns whether it is a function that needs somewhere to return to.
pub fn choose_entry(
    program: &mut Program,
    labels: &[Label],
    dialect: Dialect,
    target: Target,
    problems: &mut Vec<Problem>,
) -> bool {
    let first =
        program.sections.iter().find(|section| section.name == ".text").map_or(0, |code| code.address);
    let namesakes = |name: &'static str| labels.iter().filter(move |label| label.name == name);
    let entry = ENTRY_LABELS.iter().find_map(|name| namesakes(name).min_by_key(|label| !label.is_global));
    let entry = entry.filter(|entry| dialect.is_gnu() || !starts_before(program, labels, first, entry));
    program.entry = entry.map_or(first, |entry| entry.address);

    let place = entry.map_or(Place::default(), |entry| entry.place);
    let is_rival = |other: &&Label| {
        entry.is_some_and(|entry| !entry.is_global && other.name == entry.name && other.place != place)
    };
    if let Some(rival) = labels.iter().find(is_rival) {
        let message = format!("another file has a `{}` too, and the program starts at that one", rival.name);
        problems.push(rival.place.warning(message).hint("name the right one in `.globl`"));
    }
    if !program.sections.iter().any(|section| section.is_code() && section.holds(program.entry)) {
        let problem = place.error("the program would start where there is no code");
        problems.push(problem.hint("put `.text` before this label, and code after it"));
    } else if !target.starts_at_entry && program.entry != 0 {
        let message =
            format!("the program starts at {:#x}, but this design starts at address 0", program.entry);
        problems
            .push(place.warning(message).hint("put this label first in the code, and use the GNU dialect"));
    }
    target.can_end && (entry.is_some_and(|entry| entry.is_function) || can_only_return(program))
}

/// MARS starts at the first instruction and SPIM at `main`. What stands before `main` shows which was meant:
/// code that leads into `main`, or that nothing else leads to, is the start. Subroutines are not.
fn starts_before(program: &Program, labels: &[Label], first: u32, main: &Label) -> bool {
    let words =
        program.code_words().filter(|&(address, word)| (first..main.address).contains(&address) && word != 0);
    let before: Vec<u32> = words.map(|(_, word)| word).collect();
    let is_same_file = program.origins.get(&first).is_some_and(|origin| origin.file == main.place.file);
    let Some(&last) = before.last().filter(|_| main.name == "main" && is_same_file) else { return false };

    let ends_in_exit = last == SYSCALL && before.iter().rev().take(3).any(|&word| is_exit_number(word));
    let runs_into_main = !(Effects::of(last).never_falls_through || (ends_in_exit && main.is_global));
    let first_labels = || labels.iter().filter(|label| label.address == first);
    let is_only_way_in = !first_labels().any(|label| label.is_used) && !before.contains(&RETURN);
    first_labels().next().is_none() || runs_into_main || is_only_way_in || calls(program, first, main.address)
}

/// Whether the code at `first` calls `main` before it returns, and so is no subroutine of it.
fn calls(program: &Program, first: u32, main: u32) -> bool {
    let words = program.code_words().filter(|&(address, _)| (first..main).contains(&address));
    words.take_while(|&(_, word)| word != RETURN).any(|(_, word)| word == CALL | main >> 2 & 0x03FF_FFFF)
}

/// Whether it is `li $v0, 10` or `li $v0, 17`.
fn is_exit_number(word: u32) -> bool {
    matches!(word >> 16, 0x2402 | 0x3402 | 0x2002) && matches!(word & 0xFFFF, 10 | 17)
}

/// It has a `jr $ra`, and no jump to itself to end in.
fn can_only_return(program: &Program) -> bool {
    let halts =
        |(address, word): (u32, u32)| word == BRANCH_TO_ITSELF || word == JUMP | address >> 2 & 0x03FF_FFFF;
    program.code_words().any(|(_, word)| word == RETURN) && !program.code_words().any(halts)
}
