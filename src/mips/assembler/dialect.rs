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
const ONLY_GNU: [&str; 11] =
    [".section", ".type", ".size", ".endm", ".equ", ".org", ".file", ".bss", ".asciz", ".rept", ".balign"];
/// The numbers of Linux's system calls on MIPS.
const LINUX_CALLS: std::ops::Range<u32> = 4000..5000;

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
        let (mut gnu, mut mars) = (None, None);
        // MARS passes over these, so they decide nothing against a sign of MARS.
        let mut tolerated = None;
        let (mut has_syscall, mut calls_linux, mut ends_in_loop) = (false, false, false);
        let mut labels = Vec::new();
        for statement in statements {
            let (keyword, body) = (keyword(statement), past_labels(statement));
            let has = |word: &str| body.iter().any(|token| token.word() == Some(word));
            let has_half = body.windows(2).any(|pair| pair[0].is("%") && pair[1].word() == Some("hi"));
            let last_number = body.last().and_then(|token| token.word()?.parse().ok());
            labels.extend(statement[..statement.len() - body.len()].iter().filter_map(Token::word));
            if ONLY_MARS.contains(&keyword.as_str()) {
                mars.get_or_insert(format!("`{keyword}`"));
            } else if ONLY_GNU.contains(&keyword.as_str()) {
                gnu.get_or_insert(format!("`{keyword}`"));
            } else if keyword == ".ktext" && target.takes_traps {
                gnu.get_or_insert("`.ktext` on a design with SyncSim's handler address".to_owned());
            } else if has_half {
                gnu.get_or_insert("`%hi`".to_owned());
            } else if keyword == ".global" {
                tolerated.get_or_insert("`.global`");
            } else if keyword == ".set" && has("noreorder") {
                tolerated.get_or_insert("`.set noreorder`");
            }
            calls_linux |= keyword == "li"
                && (has("$v0") || has("$2"))
                && last_number.is_some_and(|number| LINUX_CALLS.contains(&number));
            has_syscall |= keyword == "syscall";
            ends_in_loop |=
                matches!(keyword.as_str(), "b" | "j") && (has("1b") || labels.iter().any(|label| has(label)));
            if !body.is_empty() {
                labels.clear();
            }
        }
        match (mars, gnu, tolerated) {
            (_, Some(sign), _) => (Self::Gnu, format!("it uses {sign}")),
            _ if !target.starts_at_entry => (Self::Gnu, "the design starts at address 0".to_owned()),
            (Some(sign), ..) => (Self::Mars, format!("it uses {sign}")),
            _ if !target.has_services => (Self::Gnu, "the design has no MARS system calls".to_owned()),
            (.., Some(sign)) if calls_linux => {
                (Self::Gnu, format!("it uses {sign} and Linux's system calls"))
            }
            _ if has_syscall => (Self::Mars, "it uses `syscall` and nothing of GNU's".to_owned()),
            (.., Some(sign)) => (Self::Gnu, format!("it uses {sign}, and no `syscall`")),
            _ if ends_in_loop => (Self::Gnu, "it ends in a jump to itself, with no `syscall`".to_owned()),
            _ => (Self::Mars, "it uses nothing of GNU's".to_owned()),
        }
    }
}
