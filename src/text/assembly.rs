//! Syntax colours for MIPS assembly.

use super::Token;

const IN_CODE: u8 = 0;
const IN_COMMENT: u8 = 1;

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '.' | '$')
}

/// With both quotes, or up to the end of the line.
fn quoted_length(rest: &[char]) -> usize {
    let mut length = 1;
    while let Some(&letter) = rest.get(length) {
        length += if letter == '\\' { 2 } else { 1 };
        if letter == rest[0] {
            break;
        }
    }
    length.min(rest.len())
}

pub fn assembly(line: &[char], state: &mut u8) -> Vec<Token> {
    let (mut tokens, mut has_keyword) = (Vec::with_capacity(line.len()), false);
    while let rest @ [letter, ..] = &line[tokens.len()..] {
        let word = || rest.iter().take_while(|&&letter| is_in_word(letter)).count();
        let (token, length) = match (*state, *letter) {
            (IN_COMMENT, _) if rest.starts_with(&['*', '/']) => {
                *state = IN_CODE;
                (Token::Comment, 2)
            }
            (IN_COMMENT, _) => (Token::Comment, 1),
            _ if rest.starts_with(&['/', '*']) => {
                *state = IN_COMMENT;
                (Token::Comment, 2)
            }
            _ if *letter == '#' || rest.starts_with(&['/', '/']) => (Token::Comment, rest.len()),
            (_, '"' | '\'') => (Token::Value, quoted_length(rest)),
            (_, ';') => {
                has_keyword = false;
                (Token::Punctuation, 1)
            }
            _ if !is_in_word(*letter) => (Token::Punctuation, 1),
            _ if rest.get(word()) == Some(&':') && !has_keyword => (Token::Label, word() + 1),
            (_, '0'..='9') => (Token::Value, word()),
            _ if !std::mem::replace(&mut has_keyword, true) => (Token::Keyword, word()),
            (_, '$') => (Token::Name, word()),
            _ => (Token::Label, word()),
        };
        tokens.extend(std::iter::repeat_n(token, length));
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_letter_gets_its_token_and_a_comment_goes_on_to_the_next_line() {
        let mut state = 0;
        for (line, expected) in [
            ("top: lw $t0, 4(at) # x", "LLLLPKKPNNNPPVPLLPPCCC"),
            (r##".ascii "#\""; b 1f /* a"##, "KKKKKKPVVVVVPPKPVVPCCCC"),
            ("b */ nop '\\", "CCCCPKKKPVV"),
        ] {
            let tokens = assembly(&line.chars().collect::<Vec<_>>(), &mut state);
            let initials: String = tokens.iter().map(|token| format!("{token:?}").remove(0)).collect();
            assert_eq!(initials, expected, "{line}");
        }
    }
}
