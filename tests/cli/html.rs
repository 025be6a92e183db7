//! The pages of `treize render`, for signatures.

use std::collections::HashSet;
use std::fs;

use crate::treize;

const NUMBERS: &str = "\
%% Numbers
nat : type.
z : nat.  % zero
s : nat -> nat.

even : nat -> type.
%mode even +N.
even/z : even z.
% Two more.
even/s : even (s (s N)) <- even N.
";

/// The page that `arguments` write to the path that follows them.
pub fn written(arguments: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let run = treize(arguments).arg(&path).assert();
    run.code(0).stderr_eq("");
    let page = fs::read_to_string(path).unwrap();
    assert_links_resolve(&page);
    page
}

fn render(signature: &str, goal: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.elf");
    fs::write(&path, signature).unwrap();
    written(&["render", path.to_str().unwrap(), "--goal", goal, "-o"])
}

fn assert_links_resolve(page: &str) {
    let values = |prefix| {
        let rests = page.split(prefix).skip(1);
        rests.map(|rest| rest.split_once('"').unwrap().0)
    };
    let mut ids = HashSet::new();
    for id in values(" id=\"") {
        assert!(ids.insert(format!("#{id}")), "two elements are {id}");
    }
    for target in values(" href=\"") {
        assert!(ids.contains(target), "nothing is at {target}");
    }
}

#[test]
fn a_page_has_rules_modes_comments_and_the_derivation() {
    let page = render(NUMBERS, "even (s (s z))");
    for part in [
        "<h3>Numbers</h3>",
        "<span>zero</span>",
        "<span>Two more.</span>",
        "mode +<",
        "<div class=\"premises\"><code><a class=\"relation\" href=\"#c-even\">even</a> <var>N</var>",
        "<summary><a href=\"#c-even/s\">even/s</a><code>even (s (s z))</code><small>2</small>",
    ] {
        assert_eq!(page.matches(part).count(), 1, "{part} in {page}");
    }
}

#[test]
fn names_and_comments_stay_text() {
    let signature = "t : type. % <script>\n<b> : t. \\ : t. $x : t. # : t. &lt; : t. a_b : t.\n\
        <u> : t -> t -> t -> t -> t -> type.\n</code> : <u> <b> \\ $x # &lt;.";
    let page = render(signature, "<u> X \\ $x # &lt;");
    for name in [
        "&lt;b&gt;",
        "\\",
        "$x",
        "#",
        "&amp;lt;",
        "a_b",
        "&lt;/code&gt;",
    ] {
        assert!(page.contains(&format!(">{name}</a>")), "{name} in {page}");
    }
    for tag in ["<b>", "<u>", "<script>"] {
        assert!(!page.contains(tag), "{tag} in {page}");
    }
}

#[test]
fn a_link_goes_to_the_declaration_in_scope() {
    let page = render("t : type. a : t. a : t. p : t -> type. r : p a.", "p a");
    assert!(page.find("id=\"shadowed-1\"").unwrap() < page.find("id=\"c-a\"").unwrap());
}

#[test]
fn a_link_goes_to_the_constant_that_was_meant() {
    let signature = "t : type. a : t. p : t -> type. r : p a.\n%query 1 1 p a.\na : t.";
    let page = render(signature, "p X");
    for part in [
        "X = <a href=\"#shadowed-1\">%a%</a>",
        "p</a> <a href=\"#shadowed-1\">%a%</a></code>",
        "p</a> <a href=\"#shadowed-1\">a</a>.</code>",
    ] {
        assert!(page.contains(part), "{part} in {page}");
    }
}

#[test]
fn a_string_has_no_links_and_ends_no_directive() {
    let signature = "%use equality/strings.\np : string -> type. r : p \"a. p b\".\n\
        %query 1 1 p \"a. p b\".\nt : type.";
    let page = render(signature, "p X");
    assert!(page.contains("p</a> &quot;a. p b&quot;</code>"), "{page}");
    assert!(page.contains("p</a> &quot;a. p b&quot;.</code>"), "{page}");
}

#[cfg(unix)]
#[test]
fn writing_keeps_permissions_links_and_what_is_no_file() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::os::unix::net::UnixListener;

    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let mode = |name| fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
    let write = |name| {
        let command = treize(&["render", "rules.elf", "-o", name]);
        command.current_dir(&folder).assert()
    };
    fs::write(path("rules.elf"), NUMBERS).unwrap();
    write("page.html").code(0);
    assert_eq!(mode("page.html"), mode("rules.elf"));

    fs::write(path("page.html"), "old").unwrap();
    fs::set_permissions(path("page.html"), fs::Permissions::from_mode(0o604)).unwrap();
    symlink("page.html", path("link.html")).unwrap();
    write("link.html").code(0);
    assert!(path("link.html").is_symlink());
    assert_ne!(fs::read(path("page.html")).unwrap(), b"old");
    assert_eq!(mode("page.html"), 0o604);

    let _listener = UnixListener::bind(path("socket.html")).unwrap();
    write("socket.html").code(2);
    let kind = fs::metadata(path("socket.html")).unwrap().file_type();
    assert!(kind.is_socket());
}

#[test]
fn a_deep_derivation_is_continued_rather_than_nested() {
    let goal = format!("even {}z{}", "(s ".repeat(500), ")".repeat(500));
    let page = render(NUMBERS, &goal);
    assert_eq!(page.matches("class=\"continued\"").count(), 2);
    assert_eq!(page.matches("even/s</a><code>").count(), 250);
}

#[test]
fn a_failure_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("rules.elf"), NUMBERS).unwrap();
    fs::write(folder.path().join("page.html"), "old").unwrap();
    for (arguments, code) in [
        (
            &["rules.elf", "--goal", "even (s z)", "-o", "page.html"][..],
            1,
        ),
        (&["missing.elf", "-o", "page.html"], 2),
        (&["-o", "page.html"], 2),
        (&["rules.elf", "-o", "page.pdf"], 2),
        (&["rules.elf", "-o", "missing/page.html"], 2),
    ] {
        let command = treize(&["render"]).args(arguments).current_dir(&folder);
        command.assert().code(code);
        assert_eq!(fs::read(folder.path().join("page.html")).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}
