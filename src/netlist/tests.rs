use super::*;
use crate::circuit::Circuit;
use crate::parts::Role;
use crate::sim::Simulator;

fn design(format: Format, text: &str) -> Design {
    let (design, problems) = read(&Source::from_text("f", text), format);
    design.unwrap_or_else(|| panic!("{problems:?}"))
}

/// The outputs for each pattern of the inputs in turn, one in each cycle. The first input is the highest bit.
/// The design has been saved and read again.
fn table(format: Format, text: &str) -> String {
    let (design, problems) = Design::parse(Source::from_text("f", design(format, text).to_text()));
    let (circuit, more) = Circuit::resolve(&design);
    assert_eq!([problems, more].concat(), []);
    let (inputs, mut simulator): (Vec<_>, _) =
        (circuit.with_role(Role::Input).collect(), Simulator::new(&circuit, None, &[]));
    let row = |pattern: u128| {
        (0..)
            .zip(inputs.iter().rev())
            .for_each(|(bit, &input)| simulator.set_input(input, pattern >> bit & 1));
        let lamps = circuit.with_role(Role::Output);
        let row: String = lamps.map(|lamp| simulator.input_value(&circuit[lamp], 0).to_string()).collect();
        simulator.step();
        row
    };
    (0..1 << inputs.len()).map(row).collect::<Vec<_>>().join(" ")
}

/// Each with its line.
fn problems(format: Format, text: &str) -> String {
    let source = Source::from_text("f", text);
    let (design, problems) = read(&source, format);
    assert_eq!(design.is_none(), problems.iter().any(Diagnostic::is_error));
    let line = |problem: &Diagnostic| problem.span.map_or(0, |span| source.line_at(span.start()).0);
    problems
        .iter()
        .map(|problem| format!("{}: {}", line(problem), problem.message))
        .collect::<Vec<_>>()
        .join("; ")
}

const BLIF: &str = "# all of it\n.model top\n.inputs a \\\n b\n.outputs s c one q\n.subckt half x=a y=b sum=s carry=c\n\
    .names one\n1\n.latch s q re NIL 1\n.exdc\n.names a s\n1 1\n.end\n.model half\n.inputs x y\n.outputs sum carry\n\
    .names x y sum\n00 0\n11 0\n.gate nand2 a=x b=y O=t\n.gate INV_X1 A=t ZN=carry\n.end\n";
const BENCH: &str = "INPUT(a)\ninput( b )\nOUTPUT(y)\nOUTPUT(q)\nOUTPUT(a)\nOUTPUT(m)\nq = DFF(y)\ny=xnor(a,b,one)\n\
    one = vdd\nm = MUX(a, l, b) # a ? b : l\nl = LUT 0x4 (a, b)\n";
const SLIF: &str = ".model top; .inputs a b;\n.outputs y q z;\n.call x differ (a, b'; ; t);\n.net y t;\n\
    q = @D(a', clock, b);\nz' = !(a + b)' (1 ^ a * b) + 0;\n.endmodel top;\n\
    .model differ; .inputs a b; .outputs y; y = a b' + a'*b; .endmodel differ;";

#[test]
fn each_format_computes_what_it_says() {
    assert_eq!(table(Format::Blif, BLIF), "0011 1010 1011 0111");
    assert_eq!(table(Format::Bench, BENCH), "0000 1001 1110 0111");
    assert_eq!(table(Format::Slif, SLIF), "101 000 010 111");
    assert_eq!(table(Format::Blif, &BLIF.replace('\n', "\r")), "0011 1010 1011 0111");
}

#[test]
fn every_cover_of_three_inputs_keeps_its_function() {
    for function in 0..256 {
        let value = function % 3 % 2;
        let rows = (0..8).filter(|row| function >> row & 1 == 1).map(|row| format!("{row:03b} {value}\n"));
        let text = format!(".inputs a b c\n.outputs y\n.names a b c y\n{}", rows.collect::<String>());
        let expected = (0..8).map(|row| if function > 0 && function >> row & 1 == value { "1" } else { "0" });
        assert_eq!(table(Format::Blif, &text), expected.collect::<Vec<_>>().join(" "), "{text}");
    }
}

#[test]
fn names_become_legal_and_stay_as_the_labels() {
    let text = ".inputs a[0] a_0 a(0) 1 <&\"> xmlns \\n é\n.outputs a_0 a_0_out\n.names 1 a_0_out\n0 1\n";
    let saved = design(Format::Blif, text).to_text();
    let circuit = Circuit::resolve(&Design::parse(Source::from_text("f", saved)).0).0;
    let names: Vec<String> =
        circuit.nodes().map(|(_, node)| format!("{}={}", node.name, node.label())).collect();
    assert_eq!(
        names.join(" "),
        "a_0_3=a[0] a_0=a_0 a_0_2=a(0) n1=1 n=<&\"> nxmlns=xmlns n_2=\\ n n_3=é a_0_out=a_0_out a_0_out_2=a_0 \
         a_0_out_out=a_0_out"
    );
}

#[test]
fn problems_have_their_line_and_cause() {
    let blif = [
        (".names a b y\n1 1", "4: this row has 1 columns, but `y` has 2 inputs"),
        (".names a b y\n11", "4: this row is incomplete"),
        (".names a b y\n1x 1", "4: `1x` is not a row of a cover"),
        (".names a b y\n11 1\n00 0", "5: the cover of `y` has rows for both 0 and 1"),
        (".names a c y\n11 1", "3: nothing drives `c`"),
        ("", "2: nothing drives `y`"),
        (".conn a y\n.conn b y", "4: `y` is driven twice"),
        (".conn y p\n.conn p q\n.conn q y", "3: combinational loop: p -> q -> y -> p"),
        (".latch a y 4", "3: a latch cannot start as `4`"),
        (".latch a y\n11 1", "4: expected a directive, not `11`"),
        (".latch a y\n.end\n.inputs c", "5: `.inputs` stands after `.end`"),
        (".subckt m x=a", "3: there is no model `m`"),
        (".subckt m x=a\n.model m", "3: `m` has no pin `x`"),
        (".subckt m\n.model m\n.subckt n\n.model n\n.subckt m", "7: a model contains itself: m -> n -> m"),
        (".gate nand2b a=a b=b O=y", "3: without its library, there is no telling what `nand2b` does"),
        (".area 3\n.area 4\n.conn a y", "3: the unknown directive `.area` is ignored"),
        (
            ".latch a y re a\n.latch a z re b",
            "4: `b` is a second clock, but all latches take their inputs in every cycle",
        ),
    ];
    let bench = [
        ("y = NANT(a, b)", "3: unknown gate `NANT`"),
        ("y = NOT(a, b)", "3: `NOT` has 2 inputs, but takes 1"),
        ("y = AND(a b)", "3: `a b` is not one name"),
        ("y = AND(a, b", "3: expected a word and a list of nets in brackets"),
        ("y = LUT 0x18 (a, b)", "3: this truth table does not fit its inputs"),
        ("y = BUF(b)\na = BUF(b)", "4: `a` is driven twice"),
    ];
    let slif = [
        ("y = a b", "3: this statement has no end"),
        ("y = a\nz = b;", "4: expected a net or `(`, not `=`"),
        ("y = (a + b;", "3: this `(` is never closed"),
        ("y = a + b);", "3: this `)` closes nothing"),
        ("y = a +;", "3: this equation ends too soon"),
        ("y = @T(a, b);", "3: cannot read this flip-flop"),
        (".call m (a; ; y);\n.model m;", "3: `m` has 0 inputs and 0 outputs, not 1 and 1"),
        (".attribute delay .5;\ny = a;", "3: the unknown directive `.attribute` is ignored"),
        (".net a b y;", "3: `b` is driven twice"),
    ];
    for (format, ports, cases) in [
        (Format::Blif, ".inputs a b\n.outputs y\n", &blif[..]),
        (Format::Bench, "INPUT(a, b)\nOUTPUT(y)\n", &bench),
        (Format::Slif, ".inputs a b;\n.outputs y;\n", &slif),
    ] {
        assert_eq!(problems(format, "# nothing\n"), "0: the netlist is empty");
        for (text, expected) in cases {
            assert_eq!(problems(format, &format!("{ports}{text}")), *expected, "{text}");
        }
    }
}

#[test]
fn depth_takes_no_stack_and_flattening_is_bounded() {
    let chain: String = (0..30_000).map(|link| format!("n{link} = NOT(n{})\n", link + 1)).collect();
    assert!(
        problems(Format::Bench, &format!("{chain}n30000 = NOT(n0)")).contains("loop: n0 -> n30000 -> n29999")
    );
    let brackets = format!(".inputs a b; .outputs y; y = {}b{};", "(a + ".repeat(30_000), ")".repeat(30_000));
    assert_eq!(table(Format::Slif, &brackets), "0 1 1 1");
    let name = "m".repeat(2000);
    let doubling: String = (0..60)
        .map(|level| format!(".model {name}{level}\n{}", format!(".subckt {name}{}\n", level + 1).repeat(2)))
        .collect();
    assert!(
        problems(Format::Blif, &format!("{doubling}.model {name}60")).ends_with("the netlist is too large")
    );
}

#[test]
fn damaged_files_never_panic_or_give_a_faulty_design() {
    let mut random = fastrand::Rng::with_seed(1);
    for (format, text) in [(Format::Blif, BLIF), (Format::Bench, BENCH), (Format::Slif, SLIF)] {
        let letters: Vec<char> = text.chars().chain(['é', '\0']).collect();
        for _ in 0..1500 {
            let mut damaged: Vec<char> = text.chars().collect();
            let at = random.usize(..damaged.len() - 4);
            damaged.splice(at..at + random.usize(..4), random.choose_multiple(letters.iter().copied(), 1));
            let source = Source::from_text("f", String::from_iter(damaged));
            let (design, problems) = read(&source, format);
            assert!(problems.iter().all(|problem| !problem.render(&source).is_empty()));
            assert!(design.is_none_or(|design| Circuit::resolve(&design).1.is_empty()), "{}", source.text());
        }
    }
}

#[test]
fn a_switch_keeps_its_history_in_time_travel() {
    let circuit =
        Circuit::resolve(&design(Format::Bench, "INPUT(t)\nOUTPUT(d)\nd = XOR(t, q)\nq = DFF(d)")).0;
    let [switch, gate] = ["t", "d"].map(|name| circuit.component_named(name).unwrap());
    let mut simulator = Simulator::new(&circuit, None, &[]);
    let seen = |simulator: &mut Simulator| -> String {
        let at = |cycle| {
            simulator.seek(cycle);
            simulator.value(circuit[gate].signal(0)).to_string()
        };
        [7, 6, 5, 4, 3, 2, 1, 0].map(at).into_iter().rev().collect()
    };
    for (cycle, bits, expected) in
        [(2, 1, "00101010"), (5, 0, "00101111"), (3, 0, "00111111"), (0, 1, "10101010")]
    {
        simulator.seek(cycle);
        simulator.set_input(switch, bits);
        assert_eq!(simulator.value(circuit[switch].signal(0)).bits, Some(bits));
        assert_eq!(seen(&mut simulator), expected);
    }
    simulator.reset();
    assert_eq!(seen(&mut simulator), "00000000");
}
