use super::*;

#[test]
fn a_reversed_trace_is_made_of_duals() {
    let desk = Desk::new();
    let transitions = |flags: &str| {
        column(&json(&desk.on(0, &format!("trace --depth 0 --json {flags}"), SELF).out), "transition")
            .join(" ")
    };
    assert_eq!(transitions(""), "null dot1 dot2 dot1 var arg dot2 var bt1 bt2 arg var arg");
    assert_eq!(transitions("--reverse"), "null bt1 bt2 bt1 var arg bt2 dot4 bt1 bt2 dot3 dot4 dot3");
    assert_eq!(transitions("--skip 4 --states 2"), "var arg");
    assert_eq!(transitions("-m kam"), "null sea beta sea sub beta sub sub");
    assert_eq!(transitions("-m jam --states 9"), "null dot1 dot2 dot1 var arg dot2 var jmp");
}

#[test]
fn a_trace_comes_as_text_latex_and_a_page() {
    let desk = Desk::new();
    mentions(
        &desk.on(0, "trace --depth 0", SELF).out,
        &["subterm", "(λx.⟨·⟩ x) (λy.y)", "(x, λx.⟨·⟩ x, ε)·•", "12 steps at depth 0"],
    );
    mentions(&desk.on(3, "trace --max-steps 5000", OMEGA).out, &["limit: steps", "states 0 to 999"]);
    desk.on(0, "trace -o t.tex", r"\x_1. x_1");
    mentions(&desk.read("t.tex"), &[r"$\lambda$x\_1.x\_1", r"$\downarrow$"]);
    desk.write("<b>.lam", SELF);
    desk.liam(0, "trace <b>.lam -o t.html");
    assert!(desk.read("t.html").contains("λx") && !desk.read("t.html").contains("<b>"));
}

#[test]
fn reduce_names_each_rule_and_stops_at_its_limits() {
    let desk = Desk::new();
    assert_eq!(
        column(&json(&desk.on(0, "reduce --json --max-steps 7", SELF).out), "rule").join(" "),
        "null dB ls dB ls ls gc gc"
    );
    mentions(&desk.on(3, "reduce --strategy head --max-steps 3", OMEGA).err, &["--max-steps"]);
    mentions(&desk.on(3, "reduce --max-size 30", OMEGA).err, &["--max-size"]);
    mentions(&desk.on(0, "reduce --strategy unfold", "(x x)[x <- f a]").out, &["f a (f a)"]);
}

#[test]
fn verify_holds_or_is_inconclusive() {
    let desk = Desk::new();
    assert_eq!(column(&json(&desk.on(0, "verify --json", SELF).out), "outcome"), ["holds"; 15]);
    assert_eq!(
        column(&json(&desk.on(0, "verify --json --budget 2000", OMEGA).out), "outcome"),
        ["inconclusive"; 15]
    );
}

#[test]
fn a_net_has_a_box_for_each_argument() {
    let net = Desk::new().on(0, "convert --to net", r"\x y. x (f x)").out;
    let links =
        ["⅋", "⊗", "d", "c", "w", "!", "?"].map(|label| net.matches(&format!("label=\"{label}\"")).count());
    assert_eq!((links, net.matches("subgraph cluster").count()), ([2, 2, 3, 1, 1, 2, 3], 2));
}
