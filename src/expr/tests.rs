use super::*;
use crate::logic::{Value, World};

struct Fixed;

impl Scope for Fixed {
    fn has_ports(&self) -> bool {
        true
    }

    fn name(&mut self, logic: &mut Builder, name: &str) -> Result<Term, Diagnostic> {
        Ok(match name {
            "$t0" => Term::signed(logic.register(Value::new(u128::MAX, 32))),
            "$sp" => Term::signed(logic.register(Value::new(0x8000_0000, 32))),
            "a:byte" => Term::unsigned(logic.register(Value::new(0xF0, 8))),
            "a:open" => Term::unsigned(logic.register(Value { bits: None, width: 4 })),
            _ => return Err(Diagnostic::error("unknown")),
        })
    }

    fn memory(&mut self, _: &mut Builder, address: Wire) -> Result<Term, Diagnostic> {
        Ok(Term::signed(address))
    }
}

fn evaluate(text: &str) -> Result<String, Diagnostic> {
    let mut logic = Builder::default();
    let term = compile(text, &mut logic, &mut Fixed)?;
    let program = logic.finish();
    let (mut values, mut world) = (program.initial.clone(), World::default());
    program.settle(&mut values, &mut world);
    program.observe(&mut values, &mut world);
    Ok(term.wire.read(&values).to_string())
}

#[test]
fn expressions_have_their_documented_values() {
    let cases = [
        ("1 + 2 * 3 - 4 / 2", "5"),
        ("10 - 3 - 2", "5"),
        ("6 & 1 == 0", "1"),
        ("-7 / 2", "fffffffd"),
        ("-7 % 2", "ffffffff"),
        ("1 / 0", "x"),
        ("$t0 == -1 && $t0 == 0xffffffff && $t0 == 4294967295", "1"),
        ("$t0 < 0 && $t0 > -2147483648 && unsigned($t0) > 0", "1"),
        ("$sp < 0x7ffffff0", "0"),
        ("$t0 >> 4", "ffffffff"),
        ("unsigned($t0) >> 28", "f"),
        ("a:byte + a:byte", "1e0"),
        ("a:byte > -1", "1"),
        ("signed(a:byte) == -16", "1"),
        ("~a:byte", "f"),
        ("{a:byte[7:6], a:byte[0], a:byte}", "6f0"),
        ("a:byte >= 240 ? mem[3 + 4]:2", "7"),
        ("0x100000000 + $t0", "ffffffff"),
        ("a:open == 1", "x"),
        ("a:open || 1", "1"),
        ("a:open && 0", "0"),
        ("!known(a:open) && known($t0)", "1"),
    ];
    for (text, value) in cases {
        assert_eq!(evaluate(text).unwrap(), value, "{text}");
    }
}

#[test]
fn errors_point_at_their_cause() {
    let cases = [
        ("$t0 = 1", "=", "expected an operator"),
        ("1 +", "", "expected a value"),
        ("(1", "", "expected `)`"),
        ("2 * nope", "nope", "unknown"),
        ("0xZ", "0xZ", "is not a number"),
        ("a:byte[8]", "8", "a bit from 0 to 7"),
        ("chnaged(1)", "chnaged", "no function"),
        ("1 § 2", "§", "expected an operator"),
    ];
    for (text, marked, message) in cases {
        let problem = evaluate(text).unwrap_err();
        let span = problem.span.unwrap();
        assert_eq!(&text[span.start()..span.end()], marked);
        assert!(problem.message.contains(message), "{problem:?}");
    }
}

#[test]
fn depth_is_limited_but_length_is_not() {
    for opening in ["(", "-", "{", "mem[", "1?"] {
        assert!(evaluate(&opening.repeat(100_000)).unwrap_err().message.contains("nested"));
    }
    assert_eq!(evaluate(&format!("0{}", "-$t0".repeat(0x8000))).unwrap(), "8000");
}
