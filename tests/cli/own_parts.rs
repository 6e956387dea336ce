//! Formulas and modules, from the command line.

use crate::support::{Folder, column, design, latchwork};

fn module(name: &str, head: &str, connections: &str, components: &str) -> String {
    let body = design(connections, components).replace("</design>", "</module>");
    body.replace("<design>", &format!("<module name=\"{name}\">{head}"))
}

fn with_modules(design: String, modules: &[String]) -> String {
    design.replace("</design>", &format!("{}</design>", modules.concat()))
}

fn trace(folder: &Folder, text: &str, cycles: u32) -> String {
    let (file, trace) = (folder.write("top.xml", text), folder.path("trace.csv"));
    latchwork(&["run", &file, "--cycles", &cycles.to_string(), "--trace", &trace]).succeeded();
    folder.read("trace.csv")
}

fn refusal(folder: &Folder, text: &str) -> String {
    let finished = latchwork(&["check", &folder.write("top.xml", text)]).expect_status(1);
    finished.stdout + &finished.stderr
}

const WIDTH: &str = "<?latchwork parameter=\"N\" value=\"8\"?>";

/// Counts in steps of its input, through a register of its own.
fn counter() -> String {
    module(
        "counter",
        WIDTH,
        "add:a=step:out add:b=reg:out reg:in=add:sum count:in=reg:out next:in=add:sum",
        "step latchwork.Input bitwidth=${N}
         add latchwork.Adder bitwidth=${N}
         reg latchwork.Register bitwidth=${N} init=${N~-~1}
         count latchwork.Output bitwidth=${N}
         next latchwork.Output bitwidth=${N}",
    )
}

#[test]
fn a_formula_keeps_state_and_reads_its_own_names_in_any_order() {
    let text = design(
        "f:step=f:count",
        "f latchwork.Formula inputs=step:8 outputs=count:8,carry,swapped:8,sign:12 state=count:8=3,odd=x \
         out.carry=wide[8] let.wide=count+count out.swapped={count[3:0],count[7:4]} out.sign=signed(count) \
         next.count=carry?8'h01:count+step next.odd=parity(count)",
    );
    let trace = trace(&Folder::new(), &text, 7);
    assert_eq!(column(&trace, "f:count"), ["3", "6", "c", "18", "30", "60", "c0", "1"]);
    assert_eq!(column(&trace, "f:swapped")[2..4], ["c0", "81"]);
    assert_eq!(column(&trace, "f:sign")[5..7], ["60", "fc0"]);
}

#[test]
fn arithmetic_is_as_wide_as_its_result() {
    let text = design(
        "f:a=k:out",
        "k latchwork.Constant value=0xFFFFFFFF
         f latchwork.Formula inputs=a:32 outputs=sum:33,square:64,product:64,half:64,low:4 out.sum=a+1 \
         out.square=a*a out.product=signed(a)*signed(a) out.half=a/2 out.low=sext(a[0],3)+zext(2'b11,1)",
    );
    let trace = trace(&Folder::new(), &text, 0);
    let results = ["sum", "square", "product", "half", "low"]
        .map(|port| column(&trace, &format!("f:{port}")).remove(0));
    assert_eq!(results, ["100000000", "fffffffe00000001", "1", "7fffffff", "0"]);
}

#[test]
fn a_faulty_formula_is_pointed_at() {
    for (properties, expected) in [
        ("out.y=a+cout", "in `out.y`: there is nothing called `cout`"),
        ("out.y=a[8]", "expected a bit from 0 to 7"),
        ("out.y=3'd9", "does not fit in 3 bits"),
        ("out.y=p let.p=q let.q=p+1", "depends on itself"),
        ("out.y=mem[a]", "memory cannot be read here"),
        ("out.z=a", "needs the property `out.y`"),
        ("out.y=q state=q:4", "needs the property `next.q`"),
    ] {
        let text = design(
            "f:a=k:out",
            &format!(
                "k latchwork.Constant bitwidth=8\nf latchwork.Formula inputs=a:8 outputs=y {properties}"
            ),
        );
        let refusal = refusal(&Folder::new(), &text);
        assert!(refusal.contains(expected) && refusal.contains("top.xml:4:"), "{refusal}");
    }
}

#[test]
fn instances_have_their_own_widths_state_and_names() {
    let pair = module(
        "pair",
        "<?latchwork parameter=\"W\" value=\"2\"?>",
        "c:step=c:count out:in=c:count",
        "c latchwork.Module module=counter param.N=${2*W}\nout latchwork.Output bitwidth=${2*W}",
    );
    let top = design("", "a latchwork.Module module=pair\na2 latchwork.Module module=pair param.W=4");
    let (folder, text) = (Folder::new(), with_modules(top, &[pair, counter()]));
    let trace = trace(&folder, &text, 3);
    assert_eq!(column(&trace, "a:out"), ["3", "6", "c", "8"]);
    assert_eq!(column(&trace, "a2.c.reg:out"), ["7", "e", "1c", "38"]);

    let (file, vcd) = (folder.path("top.xml"), folder.path("t.vcd"));
    let run =
        latchwork(&["run", &file, "--until", "a2.c.add:sum == 0x70", "--vcd", &vcd, "--json"]).succeeded();
    assert_eq!(run.json()["cycle"], 3);
    let header = vcd::Parser::new(folder.read("t.vcd").as_bytes()).parse_header().unwrap();
    for path in
        [&["design", "a", "out"][..], &["design", "a", "c", "count"], &["design", "a2", "c", "reg", "out"]]
    {
        assert!(header.find_var(path).is_some(), "{path:?}");
    }
}

#[test]
fn a_loop_is_judged_after_flattening() {
    let looped = |output: &str| {
        with_modules(design(&format!("c:step=c:{output}"), "c latchwork.Module module=counter"), &[counter()])
    };
    latchwork(&["check", &Folder::new().write("top.xml", looped("count"))]).succeeded();
    let refused = refusal(&Folder::new(), &looped("next"));
    assert!(refused.contains("combinational loop: c.step -> c.add -> c.next -> c.step"), "{refused}");

    let ring = module("ring", "", "g:in0=g:out", "g latchwork.Gate type=not");
    let twice = design("", "a latchwork.Module module=ring\nb latchwork.Module module=ring");
    assert_eq!(
        refusal(&Folder::new(), &with_modules(twice, &[ring])).matches("combinational loop").count(),
        1
    );
}

#[test]
fn a_file_is_found_from_the_file_that_names_it() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("my parts")).unwrap();
    folder.write("my parts/lib.xml", with_modules(design("", ""), &[counter()]));
    folder.write(
        "my parts/doubler.xml",
        design(
            "c:step=c:count q:in=c:count",
            "c latchwork.Module file=lib.xml module=counter\nq latchwork.Output bitwidth=8",
        ),
    );
    let top = design("", "d latchwork.Module file=my~parts\\doubler.xml");
    assert_eq!(column(&trace(&folder, &top, 2), "d:q"), ["7", "e", "1c"]);

    std::fs::create_dir(folder.path("elsewhere")).unwrap();
    latchwork(&["layout", &folder.path("top.xml"), "-o", &folder.path("elsewhere/top.xml")]).succeeded();
    latchwork(&["check", &folder.path("elsewhere/top.xml")]).succeeded();

    folder.write("my parts/lib.xml", with_modules(design("", ""), &[counter().replace("Adder", "Addr")]));
    let refused = refusal(&folder, &top);
    assert!(
        refused.contains("lib.xml:6: unknown part class `latchwork.Addr`") && refused.contains("top.xml:3:"),
        "{refused}"
    );
}

#[test]
fn what_cannot_be_found_or_would_never_end_is_named() {
    let folder = Folder::new();
    folder.write("other.xml", design("", "t latchwork.Module file=top.xml"));
    let nest = |name: &str, inner: &str| module(name, "", "", &format!("u latchwork.Module module={inner}"));
    let fan = |level: u32| {
        let instances: String =
            (0..8).map(|n| format!("u{n} latchwork.Module module=m{}\n", level + 1)).collect();
        module(&format!("m{level}"), "", "", if level == 20 { "" } else { &instances })
    };
    let deep = (0..100).map(|level| nest(&format!("m{level}"), &format!("m{}", level + 1))).collect();
    for (properties, modules, expected) in [
        ("module=countr", vec![counter()], "did you mean `counter`?"),
        ("module=counter param.M=3", vec![counter()], "`param.M` is no parameter of `counter`"),
        ("module=counter param.N=0", vec![counter()], "`bitwidth` cannot be `0`"),
        ("file=gone.xml", vec![], "there is no module file"),
        ("file=.", vec![], "there is no module file"),
        ("file=top.xml", vec![], "a module contains itself: top.xml -> top.xml"),
        ("file=other.xml", vec![], "a module contains itself: other.xml -> top.xml -> other.xml"),
        ("module=a", vec![nest("a", "b"), nest("b", "a")], "a module contains itself: a -> b -> a"),
        ("module=m0", deep, "nested more than 64 deep"),
        ("module=m0", (0..=20).map(fan).collect(), "the modules come to more than"),
        ("", vec![], "needs the property `module`"),
    ] {
        let refused = refusal(
            &folder,
            &with_modules(design("", &format!("u latchwork.Module {properties}")), &modules),
        );
        assert!(refused.contains(expected), "{properties}: {refused}");
    }
}

#[test]
fn a_module_is_equivalent_to_its_inlined_twin() {
    let folder = Folder::new();
    let gates = "a latchwork.Input\nb latchwork.Input\ny latchwork.Output\n";
    let inner =
        module("m", "", "g:in0=a:out g:in1=b:out y:in=g:out", &format!("{gates}g latchwork.Gate type=nand"));
    let nested = design("u:a=a:out u:b=b:out y:in=u:y", &format!("{gates}u latchwork.Module module=m"));
    let nested = folder.write("nested.xml", with_modules(nested, &[inner]));
    for (kind, status) in [("nand", 0), ("nor", 1)] {
        let flat =
            design("g:in0=a:out g:in1=b:out y:in=g:out", &format!("{gates}g latchwork.Gate type={kind}"));
        latchwork(&["compare", &nested, &folder.write("flat.xml", flat), "--json"]).expect_status(status);
    }
}

#[test]
fn an_inside_is_exported_with_its_values() {
    let folder = Folder::new();
    let top = with_modules(design("c:step=c:count", "c latchwork.Module module=counter"), &[counter()]);
    let (file, picture) = (folder.write("top.xml", top), folder.path("inside.svg"));
    latchwork(&["export", &file, "--inside", "c", "--cycle", "3", "-o", &picture]).succeeded();
    let svg = folder.read("inside.svg");
    assert!(svg.contains(">step<") && svg.contains("70<"), "{svg}");
    assert!(
        latchwork(&["export", &file, "--inside", "d", "-o", &picture])
            .expect_status(2)
            .stderr
            .contains("`c`")
    );
}
