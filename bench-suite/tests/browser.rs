//! The pages, in headless Chromium: `make browser-test`. `CHROMIUM` names the browser.

use std::path::Path;
use std::process::Command;

fn liam(folder: &Path, arguments: &[&str]) {
    assert_cmd::Command::new(env!("CARGO_BIN_EXE_liam"))
        .current_dir(folder)
        .args(arguments)
        .assert()
        .success();
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n")
}

/// Runs `script` after the page's own, and gives what it passed to `say`.
fn drive(folder: &Path, page: &str, script: &str) -> Vec<String> {
    let (page, address) = page.split_once('#').unwrap_or((page, ""));
    let driver = format!(
        "<script>const said = []; const say = (value) => said.push(value); try {{ {script} }} catch (error) {{ say(error); }}
         document.body.textContent = '¦' + said.join('¦') + '¦';</script></body>"
    );
    let driven = folder.join("driven.html");
    std::fs::write(&driven, std::fs::read_to_string(folder.join(page)).unwrap().replace("</body>", &driver))
        .unwrap();
    let browser = std::env::var("CHROMIUM").unwrap_or("chromium".into());
    let output = Command::new(&browser)
        .args([
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
        ])
        .args(["--disable-sync", "--disable-quic", "--window-size=500,900", "--dump-dom"])
        .args(is_root().then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.join("profile").display()))
        .arg(format!("file://{}#{address}", driven.display()))
        .output()
        .unwrap_or_else(|error| panic!("cannot start {browser}: {error}"));
    let dom = String::from_utf8_lossy(&output.stdout);
    let parts: Vec<&str> = dom.split('¦').collect();
    assert!(parts.len() > 2, "{}", String::from_utf8_lossy(&output.stderr));
    parts[1..parts.len() - 1].iter().map(|part| part.to_string()).collect()
}

#[test]
fn the_report_sorts_filters_and_pages() {
    let folder = tempfile::tempdir().unwrap();
    let suite = "depth = 0\nmax-steps = 1e4\n[[family]]\nname = 'identities'\nsizes = [9, 2, 1200, 10]\n[[family]]\nname = 'redexes'\nto = 20\n\
                 [[term]]\nname = '<img src=x>'\ntext = 'x'\n";
    std::fs::write(folder.path().join("s.toml"), suite).unwrap();
    liam(folder.path(), &["bench", "s.toml", "-m", "iam,iam-predict,kam", "-o", "r.jsonl"]);
    liam(folder.path(), &["report", "r.jsonl", "-o", "r.html"]);
    let script = r##"
        const column = (at) => [...document.querySelectorAll("#runs tbody tr")].map((row) => row.cells[at].textContent).join(" ");
        const click = (at) => document.querySelectorAll("#runs th button")[at].click();
        const set = (id, value, event) => { byId(id).value = value; byId(id).dispatchEvent(new Event(event)); };
        say(document.documentElement.scrollWidth <= window.innerWidth);
        say(byId("shown").textContent); byId("next").click(); say(byId("shown").textContent);
        say(document.querySelectorAll("img").length);
        set("filter", "IDENT", "input"); say(byId("shown").textContent);
        set("machine", "iam-predict", "change"); click(3); say(column(3)); click(3); say(column(3));
        click(0); say(column(0));
        set("machine", "", "change"); set("filter", "limit", "input"); say(column(1));
        set("filter", "nothing", "input"); say(byId("shown").textContent);"##;
    let expected = [
        "true",
        "1 to 50 of 75",
        "51 to 75 of 75",
        "0",
        "1 to 12 of 12",
        "4* 1,020* 2,044* 3.44e361*",
        "3.44e361* 2,044* 1,020* 4*",
        "identities/2 identities/9 identities/10 identities/1200",
        "iam",
        "No run matches.",
    ];
    assert_eq!(drive(folder.path(), "r.html", script), expected);
}

#[test]
fn the_trace_steps_by_button_and_key() {
    let folder = tempfile::tempdir().unwrap();
    liam(folder.path(), &["trace", "-e", r"(\x. x x) (\y. y)", "--depth", "0", "-o", "t.html"]);
    let script = r#"
        const where = () => say(document.querySelector(".move").textContent + " " + document.querySelector(".here text").textContent);
        const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
        where(); byId("forward").click(); where(); press("End"); press("ArrowRight"); where();
        press("ArrowLeft"); where(); say(document.querySelectorAll(".cells dd")[3].textContent); press("Home"); where();"#;
    let expected = [
        "State 0 ↓ @",
        "State 1, after dot1 ↓ λx",
        "State 12, after arg ↓ λy",
        "State 11, after var ↑ λx",
        "(x, λx.x ⟨·⟩, (y, λy.⟨·⟩, ε))",
        "State 0 ↓ @",
    ];
    assert_eq!(drive(folder.path(), "t.html", script), expected);
}

const PRESS: &str = r#"
    const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    const texts = (selector) => [...document.querySelectorAll(selector)].map((found) => found.textContent).join("|");"#;

#[test]
fn the_trace_steps_by_variable_and_over_backtracking_with_the_kam_beside() {
    let folder = tempfile::tempdir().unwrap();
    liam(
        folder.path(),
        &["trace", "-e", r"(\x. x x) (\y. y)", "--depth", "0", "--skip", "1", "-o", "t.html"],
    );
    let script = r##"
        const after = (keys) => { [...keys].forEach(press); say(texts(".move")); };
        say(texts(".move"));
        after("o"); say(location.hash); after("O"); after("V"); after("V"); after("vv"); after("v");
        location.hash = "#11"; window.dispatchEvent(new Event("hashchange"));
        say(texts(".lists dd")); say(texts("#tags text"));
        document.querySelectorAll(".entry button")[1].dispatchEvent(new Event("pointerenter"));
        say(texts("#tree .lit text"));"##;
    let expected = [
        "State 7, after var ↑|State 5, after beta",
        "State 9, after bt2 ↑|State 5, after beta",
        "#state=9",
        "State 7, after var ↑|State 5, after beta",
        "State 6, after dot2 ↓|State 5, after beta",
        "State 3, after dot1 ↓|State 3, after sea",
        "State 10, after arg ↓|State 6, after sub",
        "State 12, after arg ↓|State 7, after sub",
        "ε|x₂y|x←λy.y|ε",
        "T1",
        "y",
    ];
    assert_eq!(drive(folder.path(), "t.html#state=7", &format!("{PRESS}{script}")), expected);
}

#[test]
fn a_large_tree_fits_without_overlaps_and_follows_the_token_when_zoomed() {
    let folder = tempfile::tempdir().unwrap();
    let term = r"(\n f x. n (\g h. h (g f)) (\u. x) (\u. u)) ((\m n f x. m f (n f x)) (\f x. f (f x)) (\f x. f (f (f x))))";
    liam(folder.path(), &["trace", "-e", term, "--nf", "-o", "t.html"]);
    let script = r##"
        const boxes = (selector) => [...document.querySelectorAll(selector)].map((found) => found.getBoundingClientRect());
        const [frame] = boxes("#tree");
        const inside = (box) => box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
        const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        press("f");
        const all = boxes("#sheet > g > rect");
        say(all.length); say(all.every(inside)); say(all.some((a, at) => all.slice(0, at).some((b) => meet(a, b))));
        [..."++++"].forEach(press); say(boxes("#sheet > g > rect").every(inside));
        say(states.every(() => (press("ArrowRight"), inside(boxes(".here text")[0]))));
        say(document.documentElement.scrollWidth <= window.innerWidth);"##;
    let expected = ["50", "true", "false", "false", "true", "true"];
    assert_eq!(drive(folder.path(), "t.html", &format!("{PRESS}{script}")), expected);
}
