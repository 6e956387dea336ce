//! The compiled simulator against a slow and obvious one, on random designs.

use std::fmt::Write;

use crate::support::*;

/// `None` is `x`.
type Bits = Option<u128>;
type Rule = Box<dyn Fn(&[Bits], Bits) -> Bits>;

fn ones(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

fn signed(bits: u128, width: u32) -> i128 {
    (bits << (128 - width)) as i128 >> (128 - width)
}

/// A component with one output of interest. `rule` gives that output or, for a register, its next value.
struct Part {
    text: String,
    output: &'static str,
    width: u32,
    inputs: Vec<(String, u32)>,
    initial: Option<u128>,
    rule: Rule,
}

fn part(
    text: String,
    output: &'static str,
    width: u32,
    inputs: &[(&str, u32)],
    rule: impl Fn(&[Bits], Bits) -> Bits + 'static,
) -> Part {
    let inputs = inputs.iter().map(|&(name, width)| (name.to_owned(), width)).collect();
    Part { text, output, width, inputs, initial: None, rule: Box::new(rule) }
}

fn random_register(random: &mut fastrand::Rng, w: u32) -> Part {
    let initial = random.u128(..) & ones(w);
    let register = if random.bool() {
        part(format!("mips.RegisterPart bitwidth={w} init={initial}"), "out", w, &[("in", w)], |i, _| i[0])
    } else {
        let text = format!("latchwork.Register bitwidth={w} init={initial} enable=yes clear=yes");
        let rule = |i: &[Bits], old| {
            if i[2]? == 1 {
                Some(0)
            } else if i[1]? == 1 {
                i[0]
            } else {
                old
            }
        };
        part(text, "out", w, &[("in", w), ("enable", 1), ("clear", 1)], rule)
    };
    Part { initial: Some(initial), ..register }
}

fn random_logic(random: &mut fastrand::Rng, w: u32, other: u32) -> Part {
    let (n, two) = (random.u32(..40), [("in0", w), ("in1", w)]);
    let (value, low) = (random.u128(..), random.u32(..w));
    match random.u32(..14) {
        0 => part(format!("latchwork.Constant bitwidth={w} value={value}"), "out", w, &[], move |_, _| {
            Some(value)
        }),
        1 => part(format!("latchwork.Gate type=nand bitwidth={w}"), "out", w, &two, |i, _| {
            if i.contains(&Some(0)) { Some(!0) } else { Some(!(i[0]? & i[1]?)) }
        }),
        2 => part(format!("latchwork.Gate type=or bitwidth={w}"), "out", w, &two, move |i, _| {
            if i.contains(&Some(ones(w))) { Some(!0) } else { Some(i[0]? | i[1]?) }
        }),
        3 => {
            part(format!("latchwork.Gate type=xor bitwidth={w}"), "out", w, &two, |i, _| Some(i[0]? ^ i[1]?))
        }
        4 => part(format!("latchwork.Adder bitwidth={w}"), "sum", w, &[("a", w), ("b", w)], |i, _| {
            Some(i[0]?.wrapping_add(i[1]?))
        }),
        5 => part(
            format!("latchwork.Compare bitwidth={w} relation=le signed=yes"),
            "out",
            1,
            &[("a", w), ("b", w)],
            move |i, _| Some((signed(i[0]?, w) <= signed(i[1]?, w)).into()),
        ),
        6 => part(
            format!("mips.MuxPart bitwidth={w} width=2"),
            "out",
            w,
            &[("select", 1), two[0], two[1]],
            |i, _| i[1 + i[0]? as usize],
        ),
        7 => part(
            format!("mips.ShiftPart bitwidth={w} amount={n} direction=left"),
            "out",
            w,
            &[("in", w)],
            move |i, _| Some(i[0]? << n),
        ),
        8 => part(
            format!("latchwork.Shift bitwidth={w} amount={n} direction=right"),
            "out",
            w,
            &[("in", w)],
            move |i, _| Some(i[0]? >> n),
        ),
        9 => {
            let text = format!("mips.SgnZeExtendPart inwidth={w} outwidth={other} type=select");
            part(text, "out", other, &[("data", w), ("select", 1)], move |i, _| {
                if i[1]? == 1 { Some(signed(i[0]?, w) as u128) } else { i[0] }
            })
        }
        10 if w + other <= 128 => part(
            format!("mips.MergerPart in0={w} in1={other}"),
            "out",
            w + other,
            &[two[0], ("in1", other)],
            move |i, _| Some(i[0]? | i[1]? << w),
        ),
        11 => {
            let text = "latchwork.Table inputs=a:2,b:1 outputs=out:3 row.p=1-~0:5 row.q=-1~-:2 row.r=00~0:x row.s=-~1:7";
            part(text.to_owned(), "out", 3, &[("a", 2), ("b", 1)], |i, _| match (i[0]?, i[1]?) {
                (2 | 3, 0) => Some(5),
                (1 | 3, _) => Some(2),
                (0, 0) => None,
                _ => Some(7),
            })
        }
        12 => {
            let w = w.min(32);
            let text = format!("latchwork.Alu bitwidth={w} operations=sub,slt,nor,b");
            part(text, "result", w, &[("op", 2), ("a", w), ("b", w)], move |i, _| match i[0]? {
                0 => Some(i[1]?.wrapping_sub(i[2]?)),
                1 => Some((signed(i[1]?, w) < signed(i[2]?, w)).into()),
                2 => Some(!(i[1]? | i[2]?)),
                _ => i[2],
            })
        }
        _ => part(
            format!("latchwork.Split bitwidth={w} fields=out={}:{low}", w - 1),
            "out",
            w - low,
            &[("in", w)],
            move |i, _| Some(i[0]? >> low),
        ),
    }
}

/// Works a part's rule out from scratch, by recursion over its drivers.
fn apply(parts: &[Part], drivers: &[Vec<usize>], state: &[Bits], index: usize) -> Bits {
    let input = |(&driver, (_, width)): (&usize, &(String, u32))| {
        Some(output(parts, drivers, state, driver)? & ones(*width))
    };
    let inputs: Vec<Bits> = drivers[index].iter().zip(&parts[index].inputs).map(input).collect();
    Some((parts[index].rule)(&inputs, state[index])? & ones(parts[index].width))
}

fn output(parts: &[Part], drivers: &[Vec<usize>], state: &[Bits], index: usize) -> Bits {
    if parts[index].initial.is_some() { state[index] } else { apply(parts, drivers, state, index) }
}

#[test]
fn random_designs_agree_in_every_cycle() {
    const CYCLES: usize = 12;
    let (folder, mut known, mut unknown) = (Folder::new(), 0, 0);
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut parts = Vec::new();
        for index in 0..30 {
            let [w, other] = [(); 2].map(|()| random.choice([1, 3, 8, 31, 32, 32, 33, 64, 100]).unwrap());
            parts.push(match index {
                0 => random_register(&mut random, 1),
                _ if random.u32(..4) == 0 => random_register(&mut random, w),
                _ => random_logic(&mut random, w, other),
            });
        }
        let (mut connections, mut components, mut drivers) = (String::new(), Vec::new(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let mut chosen = Vec::new();
            for (port, _) in &part.inputs {
                // Only registers close loops, and a wider select could name an input that is not there.
                let allowed = |&driver: &usize| {
                    (driver < index || part.initial.is_some())
                        && (port != "select" || parts[driver].width == 1)
                };
                let driver = random.choice((0..parts.len()).filter(allowed).collect::<Vec<_>>()).unwrap();
                write!(connections, "p{index}:{port}=p{driver}:{} ", parts[driver].output).unwrap();
                chosen.push(driver);
            }
            drivers.push(chosen);
            components.push(format!("p{index} {}", part.text));
        }
        random.shuffle(&mut components);
        let file = folder.write("d.xml", design(&connections, &components.join("\n")));
        let run = ["run", &file, "-c", &CYCLES.to_string(), "--json"];
        let stepped = latchwork(&[&run[..], &["--trace", &folder.path("t.csv")]].concat()).succeeded();
        assert_eq!(latchwork(&run).succeeded().stdout, stepped.stdout, "running fast with seed {seed}");

        let trace = folder.read("t.csv");
        let columns: Vec<_> = parts
            .iter()
            .enumerate()
            .map(|(index, part)| column(&trace, &format!("p{index}:{}", part.output)))
            .collect();
        let mut state: Vec<Bits> = parts.iter().map(|part| part.initial).collect();
        for cycle in 0..=CYCLES {
            for (index, column) in columns.iter().enumerate() {
                let expected = output(&parts, &drivers, &state, index);
                *if expected.is_some() { &mut known } else { &mut unknown } += 1;
                let expected = expected.map_or("x".to_owned(), |bits| format!("{bits:x}"));
                assert_eq!(
                    column[cycle], expected,
                    "p{index} ({}) in cycle {cycle} with seed {seed}",
                    parts[index].text
                );
            }
            state = (0..parts.len()).map(|index| apply(&parts, &drivers, &state, index)).collect();
        }
    }
    assert!(unknown > 1000 && known > 3 * unknown, "{known} known values and {unknown} of x");
}
