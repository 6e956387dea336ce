//! The two families of assembly source, and how to tell them apart.

use super::lexer::{Statement, Token, keyword, past_labels};
use crate::mips::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Big-endian, with the code at 0 and the data at 0x1000.
    Gnu,
    /// The same, little-endian. Nothing in a source says that.
    GnuLittle,
    /// MARS and SPIM: little-endian, with the code at 0x00400000 and the data at 0x10010000.
    Mars,
}

const ONLY_MARS: [&str; 3] = [".end_macro", ".eqv", "subi"];
const ONLY_GNU: [&str; 12] = [
    ".section", ".type", ".size", ".endm", ".equ", ".global", ".org", ".file", ".bss", ".asciz", ".rept",
    ".balign",
];

impl Dialect {
    pub const ALL: [Self; 3] = [Self::Gnu, Self::GnuLittle, Self::Mars];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Gnu => "GNU",
            Self::GnuLittle => "little-endian GNU",
            Self::Mars => "MARS/SPIM",
        }
    }

    /// As the command line and files spell it.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Gnu => "gnu",
            Self::GnuLittle => "gnu-little",
            Self::Mars => "mars",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        let key = key.to_ascii_lowercase();
        Self::ALL.into_iter().find(|dialect| dialect.key() == key).or((key == "spim").then_some(Self::Mars))
    }

    pub const fn is_gnu(self) -> bool {
        !matches!(self, Self::Mars)
    }

    pub const fn is_little_endian(self) -> bool {
        !matches!(self, Self::Gnu)
    }

    /// With the reason.
    pub(super) fn recognise<'a>(
        statements: impl Iterator<Item = &'a Statement>,
        target: Target,
    ) -> (Self, String) {
        let (mut gnu, mut mars, mut has_syscall, mut ends_in_loop) = (None, None, false, false);
        let (mut labels, mut has_global_main) = (Vec::new(), false);
        for statement in statements {
            let (keyword, body) = (keyword(statement), past_labels(statement));
            let has = |word: &str| body.iter().any(|token| token.word() == Some(word));
            let has_half = body.windows(2).any(|pair| pair[0].is("%") && pair[1].word() == Some("hi"));
            labels.extend(statement[..statement.len() - body.len()].iter().filter_map(Token::word));
            if ONLY_MARS.contains(&keyword.as_str()) {
                mars.get_or_insert(format!("`{keyword}`"));
            } else if keyword == ".global" && has("main") {
                // MARS lets this slip pass, so it decides nothing against a `syscall`.
                has_global_main = true;
            } else if ONLY_GNU.contains(&keyword.as_str()) {
                gnu.get_or_insert(format!("`{keyword}`"));
            } else if keyword == ".ktext" && target.takes_traps {
                gnu.get_or_insert("`.ktext` on a design with SyncSim's handler address".to_owned());
            } else if has_half || (keyword == ".set" && has("noreorder")) {
                gnu.get_or_insert(if has_half { "`%hi`" } else { "`.set noreorder`" }.to_owned());
            }
            has_syscall |= keyword == "syscall";
            ends_in_loop |=
                matches!(keyword.as_str(), "b" | "j") && (has("1b") || labels.iter().any(|label| has(label)));
            if !body.is_empty() {
                labels.clear();
            }
        }
        match (mars, gnu) {
            (_, Some(sign)) => (Self::Gnu, format!("it uses {sign}")),
            _ if !target.starts_at_entry => (Self::Gnu, "the design starts at address 0".to_owned()),
            (Some(sign), _) => (Self::Mars, format!("it uses {sign}")),
            _ if !target.has_services => (Self::Gnu, "the design has no MARS system calls".to_owned()),
            _ if has_syscall => (Self::Mars, "it uses `syscall` and nothing of GNU's".to_owned()),
            _ if has_global_main => (Self::Gnu, "it uses `.global`, and no `syscall`".to_owned()),
            _ if ends_in_loop => (Self::Gnu, "it ends in a jump to itself, with no `syscall`".to_owned()),
            _ => (Self::Mars, "it uses nothing of GNU's".to_owned()),
        }
    }
}
