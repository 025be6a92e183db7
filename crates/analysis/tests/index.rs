//! The index of names. In a text, `«` and `»` mark a word, and `¶` starts the next file.

use std::path::Path;
use std::sync::Arc;

use treize_analysis::{Action, Cursor, Index, Site, Symbol};
use treize_engine::{Disk, Engine, History, Project, Summary, Tag};
use treize_syntax::{Source, Span};

const NAT: &str = "nat : type. z : nat. s : nat -> nat.\n";

/// It loads, and has nearly every form of declaration.
const SAMPLE: &str = "\
% Naturals: ℕ.
nat : type. %name nat N x.
z : nat. s : nat -> nat.
+ : nat -> nat -> nat. %infix left 5 +.
%abbrev één = s z + z.
le : nat -> nat -> type.
%mode le +M -N.
- : le z z.
- : le (M + _) M.
- : le (s M) (s N) <- le M N.
%block b : some {y:nat} block {x:nat} {_:le x y}.
%block c = (b | b).
%worlds () (le _ _).
%total M (le M _).
%terminates {M} (le M N).
%{ A judgment. }%
Of : (nat -> nat) -> type.
%mode +{F:nat -> nat} (Of F).
of : Of ([x] s x + Y) <- {z:nat} le z ?h.
%define n = X %solve d : le (s z) X.
%query 1 * D : le n Y.
";

struct Fixture {
    project: Project,
    index: Index,
    marks: Vec<Site>,
}

impl Fixture {
    fn new(marked: &str) -> Fixture {
        let (mut project, mut marks) = (Project::default(), Vec::new());
        for (file, marked) in marked.split('¶').enumerate() {
            let (mut text, mut start) = (String::new(), 0);
            for character in marked.chars() {
                match character {
                    '«' => start = text.len(),
                    '»' => marks.push(Site {
                        file,
                        span: Span::between(start, text.len()),
                    }),
                    _ => text.push(character),
                }
            }
            (project.sources).push(Arc::new(Source::new(format!("proofs/{file}.elf"), text)));
        }
        let mut index = Index::default();
        index.update(&project);
        Fixture {
            project,
            index,
            marks,
        }
    }

    fn cursor(&self) -> Cursor {
        start_of(self.marks[0])
    }

    fn text(&self, site: Site) -> &str {
        self.project.sources[site.file].slice(site.span)
    }

    /// The files, with each site replaced.
    fn replacing(&self, replacements: impl Iterator<Item = (Site, String)>) -> String {
        let sources = self.project.sources.iter();
        let mut texts = Vec::from_iter(sources.map(|source| source.text().to_owned()));
        let mut replacements = Vec::from_iter(replacements);
        replacements.sort();
        for (site, text) in replacements.into_iter().rev() {
            texts[site.file].replace_range(site.span.range(), &text);
        }
        texts.join("¶")
    }

    fn marking(&self, sites: &[Site]) -> String {
        self.replacing((sites.iter()).map(|&site| (site, format!("«{}»", self.text(site)))))
    }

    fn applying(&self, action: Action) -> String {
        self.replacing(action.edits.into_iter().map(|edit| (edit.span, edit.text)))
    }
}

fn start_of(Site { file, span }: Site) -> Cursor {
    let offset = span.start;
    Cursor { file, offset }
}

/// The marked words are all the occurrences of one thing, and the first defines it.
#[track_caller]
fn assert_occurrences(marked: &str) {
    let fixture = Fixture::new(marked);
    for &site in &fixture.marks {
        for offset in [site.span.start, site.span.end] {
            let file = site.file;
            let cursor = Cursor { file, offset };
            assert_eq!(fixture.marking(&fixture.index.references(cursor)), marked);
            assert_eq!(fixture.index.definition(cursor), Some(fixture.marks[0]));
            assert_eq!(fixture.index.name_at(cursor), Some(site));
        }
    }
}

/// Renames the marked word.
fn rename(marked: &str, new: &str) -> Result<String, String> {
    let fixture = Fixture::new(marked);
    let action = fixture.index.rename(fixture.cursor(), new)?;
    Ok(fixture.applying(action))
}

#[track_caller]
fn assert_refused(marked: &str, new: &str, reason: &str) {
    let refusal = rename(marked, new).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn a_constant_is_in_scope_until_it_is_declared_again() {
    assert_occurrences("«a» : type. b : «a». a : «a» -> type. c : a b.");
    assert_occurrences("a : type. b : a. «a» : a -> type. c : «a» b.");
    assert_occurrences("b : a. «a» : type. c : «a». % a\n%{ a }% d : «a» \"a\". %. a");
}

#[test]
fn a_constant_reaches_into_later_files() {
    assert_occurrences("e : a.¶«a» : type.¶¶b : «a».¶c : «a». a : type. d : a.¶f : a.");
}

#[test]
fn a_binder_reaches_to_the_end_of_its_bracket() {
    assert_occurrences("x : a. c : p x ([«x»: q x] f «x» ([x] x) «x») x.");
    assert_occurrences("«x» : a. c : p «x» ([x: q «x»] f x) «x».");
    assert_occurrences("c : {y: {«x»} p «x»} q x.");
    assert_occurrences("c : { % why\n«x»:a} p «x» <- q «x». d : p x.");
}

#[test]
fn the_binders_of_a_type_do_not_reach_the_value() {
    assert_occurrences("«x» : a. c : {x:a} p x = [y] f «x».");
    assert_occurrences("c : {X:a} p X = [y] f «X» «X».");
}

#[test]
fn an_uppercase_variable_belongs_to_its_declaration() {
    assert_occurrences("c : p X. d : p «X» <- ({X} q X) <- q «X». e : p X.");
    assert_occurrences("«X» : a. d : p «X» «X».");
    assert_occurrences("c : p «_x» _ «_x».");
    assert_occurrences("%define n = «X» %define m = s «X» %solve d : p «X».");
}

#[test]
fn every_directive_mentions_its_families() {
    assert_occurrences(
        "«p» : a -> type.
        %infix left 5 «p». %prefix 5 «p». %postfix 5 «p». %name «p» P p.
        %mode «p» +X. %mode (q +X) («p» -X). %mode +{X:«p» Y} («p» X) («p» +X).
        %unique «p» -1X. %covers «p» *X. %worlds (p | p) («p» _) («p» X).
        %terminates X («p» X). %total {(X Y) [Z]} (q X) («p» Y). %reduces X < Y («p» X Y).
        %block p : some {x:«p» z} block {y:«p» x}. %block q = (p).
        %theorem t : forallG (some {x:«p» z} pi {y:«p» x}) forall {d:«p» z} exists {e:«p» z} true.
        %assert («p» _). %prove 3 X («p» X). %establish 3 {} («p» _).
        %subord («p» q) (q «p»). %freeze q «p». %thaw «p».
        %tabled «p». %keepTable «p». %deterministic «p». %trustme %total X («p» X).
        %query 1 * D : «p» z. %querytabled * 1 «p» z. %define n = X : «p» z %solve d : «p» X.
        %abbrev k = «p». %clause l : «p» z = m. %use p.",
    );
}

#[test]
fn directives_declare_names() {
    for directive in [
        "%abbrev «c» = z.",
        "%abbrev «c» : a = z.",
        "%clause «c» = z.",
        "%define «c» = X %solve d : p X c.",
        "%define d = X %solve «c» : p X.",
        "%theorem «c» : exists {x:a} true.",
        "%trustme «c» : a.",
    ] {
        assert_occurrences(&format!("{directive} e = «c»."));
    }
}

#[test]
fn directives_bind_variables() {
    assert_occurrences("X : a. %mode p +«X» -1Y. %mode p +X.");
    assert_occurrences("%mode (p +X) (q -1«X»).");
    assert_occurrences("%mode +{«X»:a} -{D:p «X»} (q «X» D) (r +X).");
    assert_occurrences("X : a. %total {(«X» Y) Z} (p «X» Z) (q Y Z). %total X (p X).");
    assert_occurrences("%reduces X <= «Y» (p «Y» X).");
    assert_occurrences("%block b : some {«x»:a} block {y:p «x»} {z:q «x» y}.");
    assert_occurrences(
        "%theorem t : forallG (pi {«x»:a} {y:p «x»} | pi {y:p x}) exists {d:p x} true.",
    );
    assert_occurrences("%theorem t : forall* {«X»:a} forall {D:p «X»} exists {E:q «X»} true.");
    assert_occurrences("D : a. %query 1 1 «D» : p X.");
}

#[test]
fn a_keyword_of_a_directive_is_no_constant() {
    assert_occurrences("«left» : a -> a -> a. %infix left 5 «left».");
    assert_occurrences("«1» : a. %query 1 1 p «1». %prefix 1 s.");
    assert_occurrences("«some» : type. %block b : some {x:«some»} block {y:«some»}.");
    assert_occurrences("«+» : a -> type. %mode «+» +X. %mode +{X:a} «+» X.");
}

#[test]
fn blocks_have_names_of_their_own() {
    assert_occurrences(
        "%block «b» : block {x:a}. b : type. %block c = («b»).¶%worlds (c | «b») (b).",
    );
}

#[test]
fn a_constant_of_a_domain_is_defined_by_its_use() {
    let fixture =
        Fixture::new("+ : a. %use «equality/rationals».¶c : p (1 «+» X «+» 2). + : a. d = +.");
    let cursor = start_of(fixture.marks[1]);
    assert_eq!(fixture.index.definition(cursor), Some(fixture.marks[0]));
    assert_eq!(fixture.index.references(cursor), fixture.marks);
}

#[test]
fn names_resolve_among_errors() {
    for broken in [
        "«c» : a\nd : p «c».",
        "b : a\n«c» : a\n%mode «c» +X\nd : p «c»",
        "b : a «c» : a. d : p «c».",
        "b : p (x\n«c» : a. d : p «c».",
        "b : p x)]. «c» : -> ->. d : p «c» {.",
        "b = z\n«c» = z\nd = «c».",
        "b : p [c] (c.\n«c» : a. d : p «c» \"open\n.",
        "«c» : a. %nonsense «c». %total X («c» X. %worlds (b («c» _).",
        "b : p «X» <- q «X»\nc : p X.",
        "b : p ([«x»] f (g «x»",
        "b : a.«c» : a. d : p «c». %{ c",
    ] {
        assert_occurrences(broken);
    }
}

#[test]
fn an_ascription_starts_no_declaration() {
    assert_occurrences("«z» : a. c = s «z» : a. d = s\n«z» : a. e : p («z» : a) = f «z».");
    assert_occurrences("c = [«x»] s\n«x» : a.");
}

#[test]
fn only_names_have_definitions() {
    let fixture = Fixture::new("c : p «?h» «typo» «_» «->» «type» «\"text\"». «% c»");
    let beyond = [(0, u32::MAX), (1, 0)].map(|(file, offset)| Cursor { file, offset });
    for cursor in fixture.marks.iter().copied().map(start_of).chain(beyond) {
        assert_eq!(fixture.index.definition(cursor), None);
        assert_eq!(fixture.index.name_at(cursor), None);
        assert_eq!(fixture.index.references(cursor), []);
    }
}

#[test]
fn text_may_be_beyond_ascii_and_have_crlf() {
    assert_occurrences("% 𝔸 é\r\n«ℕ» : type\r\n𝟘 : «ℕ».\r\n¶σ : «ℕ» -> «ℕ».\r\n");
    assert_occurrences("c : p [«α»]\r\n  f «α» É.");
    assert_eq!(
        rename("«ℕ» : type.\r\n𝟘 : ℕ.\r\n", "𝕟at").unwrap(),
        "𝕟at : type.\r\n𝟘 : 𝕟at.\r\n"
    );
}

#[test]
fn a_rename_changes_one_binding() {
    assert_eq!(
        rename(
            "a : type. % a\n¶b : «a». %freeze a. c : {a} p a.¶a : type. d : a.",
            "t"
        )
        .unwrap(),
        "t : type. % a\n¶b : t. %freeze t. c : {a} p a.¶a : type. d : a."
    );
    assert_eq!(
        rename("%mode p +X -1«Y». c : p X Y.", "Out").unwrap(),
        "%mode p +X -1Out. c : p X Y."
    );
    assert_eq!(
        rename("«a» : type\nb : p (a typo", "t").unwrap(),
        "t : type\nb : p (t typo"
    );
}

#[test]
fn a_rename_may_shadow_what_is_not_used() {
    assert!(rename("a : type. b : a. «c» : type. d : c.", "a").is_ok());
    assert!(rename("z : a. c : p z ([«x»] x) z.", "z").is_ok());
    assert!(rename("c : p X. d : p «Y».", "X").is_ok());
    assert!(rename("b : type. %block «c» : block {x:b}. %worlds (c) (b).", "b").is_ok());
}

#[test]
fn a_rename_refuses_to_capture() {
    assert_eq!(
        rename("a : type.\n«b» : type.¶c : a.", "a").unwrap_err(),
        "cannot rename `b` to `a`: `a` at 1.elf:1:5 is the constant declared at 0.elf:1:1, \
         and would be the constant declared at 0.elf:2:1"
    );
    assert_refused(
        "z : a. c : p [«x»] f x z.",
        "z",
        "would be the variable bound",
    );
    assert_refused("c : p [y] [«x»] y.", "y", "would be the variable bound");
    assert_refused("c : p [«x»] Y.", "Y", "is the variable first used");
    assert_refused("«z» : a.¶c : p X.", "X", "is the variable first used");
    assert_refused("«z» : a.¶c : p ?h.", "?h", "is a hole");
    assert_refused("c : p [«x»] ?h.", "?h", "is a hole");
    assert_refused("«z» : a. c : p typo.", "typo", "is undeclared");
    assert_refused(
        "%use equality/integers. «z» : a. c : p 0.",
        "0",
        "is a literal",
    );
    assert_refused(
        "%use equality/integers. «z» : a. c : p (1 + 1).",
        "+",
        "of the domain",
    );
    assert_refused(
        "%block b : block. %block «c» : block. %worlds (b) (p).",
        "b",
        "the block",
    );
}

#[test]
fn a_rename_refuses_to_be_captured() {
    assert_refused("«a» : type.¶b : type.¶c : a.", "b", "would be the constant");
    assert_refused(
        "«a» : type. b : type. %freeze a.",
        "b",
        "would be the constant",
    );
    assert_refused("«z» : a. c : p [x] z.", "x", "would be the variable bound");
    assert_refused("c : p [«y»] [x] y.", "x", "would be the variable bound");
    assert_refused("c : p «X» [Y] X.", "Y", "would be the variable bound");
    assert_refused("Z : a.¶c : p «X».", "Z", "would be the constant");
    assert_refused(
        "«z» : a. %use equality/integers. c : p z.",
        "+",
        "of the domain",
    );
    assert_refused(
        "%block «b» : block. %block c : block. %worlds (b) (p).",
        "c",
        "the block",
    );
}

#[test]
fn a_rename_refuses_to_merge_variables() {
    for marked in [
        "c : p «X» Y.",
        "c : p Y «X».",
        "%mode p +«X» -Y.",
        "%total «X» (p X Y).",
        "%query 1 1 «X» : p Y.",
    ] {
        assert_refused(marked, "Y", "would be the variable first used");
    }
}

#[test]
fn a_rename_refuses_to_bind_an_operator() {
    let reason = "would have the name of an operator";
    assert_refused("+ : a. %infix left 5 +.¶c : p [«x»] z.", "+", reason);
    assert_refused("«+» : a. %infix left 5 +.¶c : p [x] z.", "x", reason);
    assert_refused("%use equality/integers. c : p [«x»] z.", "*", reason);
    assert!(rename("+ : a. c : p [«x»] x. %infix left 5 +.", "+").is_ok());
    assert!(rename("+ : a. %infix left 5 +. + : a. c : p [«x»] x.", "+").is_ok());
}

#[test]
fn a_rename_refuses_to_change_how_a_directive_is_read() {
    let reason = "would be read differently";
    assert_refused("%block «b» : block. %worlds (b) (p).", "|", reason);
    assert_refused("«a» : type. %query 1 1 a : type.", "A", reason);
    let domains = "%use equality/integers. «z» : a. %use inequality/integers.";
    assert_refused(domains, "+", "would shadow the `+`");
}

#[test]
fn a_rename_needs_a_name_on_both_sides() {
    for new in ["a b", "a.b", "(a)", "%mode", " a", "\"a\"", "a:"] {
        assert_refused("«c» : a.", new, "is not a name");
    }
    for new in ["type", "_", "->", "<-", "="] {
        assert_refused("«c» : a.", new, "is reserved");
    }
    assert_refused("«c» : a.", "", "is empty");
    assert_refused("«c» : a.", "a\u{200B}", "the new name holds");
    assert_refused("c : p «X».", "x", "must start with `A` to `Z`");
    assert_refused("c : «a».", "b", "it is not declared");
    assert_refused("c : p «?h».", "?k", "it is a hole");
    assert_refused("c : «type».", "b", "no name here");
    assert_refused(
        "%use equality/integers. c : «integer».",
        "int",
        "of the domain",
    );
}

#[test]
fn a_constant_keeps_its_name_while_a_file_is_missing() {
    let mut fixture = Fixture::new("«c» : p «X».");
    fixture.project.unreadable = Project::read(&Disk, &[Path::new("absent.elf")]).unreadable;
    fixture.index.update(&fixture.project);
    let refusal = fixture.index.rename(fixture.cursor(), "d").unwrap_err();
    assert!(refusal.contains("cannot read `absent.elf`"), "{refusal}");
    assert!(
        fixture
            .index
            .rename(start_of(fixture.marks[1]), "Y")
            .is_ok()
    );
}

/// How the load of `text` goes, and the constants in each declaration as it is reconstructed.
fn reconstruction(text: &str) -> (Summary, Vec<Vec<u32>>) {
    let mut engine = Engine::default();
    let summary = History::default().load(&mut engine, Fixture::new(text).project, &mut |_| {});
    let items = engine.outline().unwrap().items;
    let constants = items.iter().map(|item| {
        Vec::from_iter(item.declaration.pieces().filter_map(|(_, tag)| match tag {
            Some(Tag::Constant(constant)) => Some(constant.0),
            _ => None,
        }))
    });
    (summary, constants.collect())
}

#[test]
fn whatever_rename_is_allowed_loads_alike() {
    let (fixture, expected) = (Fixture::new(SAMPLE), reconstruction(SAMPLE));
    assert!(!expected.0.has_errors(), "{:?}", expected.0);
    let (mut allowed, mut refused) = (0, 0);
    for binding in fixture
        .index
        .tokens(0)
        .iter()
        .filter(|token| token.is_binding)
    {
        let cursor = start_of(Site {
            file: 0,
            span: binding.span,
        });
        let renamed = |new| Ok::<_, String>(fixture.applying(fixture.index.rename(cursor, new)?));
        assert!(renamed("Fresh").is_ok());
        for new in ["Fresh", "z", "+", "x", "b", "-", "|", "N", "Y", "Of", "?h"] {
            if let Ok(text) = renamed(new) {
                assert_eq!(reconstruction(&text), expected, "{text}");
                allowed += 1;
            } else {
                refused += 1;
            }
        }
    }
    assert!(allowed > 100 && refused > 100, "{allowed}, {refused}");
}

fn outline(symbols: &[Symbol]) -> String {
    let shown = symbols.iter().map(|symbol| match &symbol.children[..] {
        [] => format!("{} {:?}", symbol.name, symbol.class),
        children => format!("{} {:?} [{}]", symbol.name, symbol.class, outline(children)),
    });
    Vec::from_iter(shown).join(", ")
}

#[test]
fn an_outline_has_rules_under_their_families() {
    assert_eq!(
        outline(&Fixture::new(SAMPLE).index.symbols(0)),
        "nat Family [z Constant, s Constant, + Constant], één Definition, \
         le Family [le z z Constant, le (M + _) M Constant, le (s M) (s N) Constant], b Block, c Block, \
         Of Family [of Constant], n Definition, d Definition"
    );
}

#[test]
fn a_rule_belongs_to_the_family_that_its_type_ends_in() {
    let rules = "== : nat -> nat -> type. %infix none 5 ==.
        r : {x:nat} (nat -> (s x == z <- nat)). two : nat. == : type. t : ==";
    let fixture = Fixture::new(&format!("{NAT}¶{rules}"));
    let symbols = fixture.index.symbols(1);
    assert_eq!(
        outline(&symbols),
        "== Family [r Constant], two Constant, == Family [t Constant]"
    );
    assert_eq!(symbols[1].family.as_deref(), Some("nat"));
    assert_eq!(fixture.text(symbols[1].name_site), "two");
    assert_eq!(fixture.text(symbols[1].site), "two : nat.");
    assert_eq!(fixture.index.symbols(2), []);
}

#[test]
fn a_search_has_the_closest_first() {
    let index =
        Fixture::new("p-l-u-s : a. surplus : a.¶plus/z : a. - : a. Plus : type. sulp : a.").index;
    let names = |query| Vec::from_iter(index.search(query).into_iter().map(|symbol| symbol.name));
    assert_eq!(names("plus"), ["Plus", "plus/z", "surplus", "p-l-u-s"]);
    assert_eq!(names("-"), ["p-l-u-s"]);
    assert_eq!(names("").len(), 5);
}

/// The tokens of the last file, with a `!` on each binding.
fn tokens(text: &str) -> String {
    let fixture = Fixture::new(text);
    let file = fixture.project.sources.len() - 1;
    let shown = fixture.index.tokens(file).into_iter().map(|token| {
        let text = fixture.text(Site {
            file,
            span: token.span,
        });
        let binding = if token.is_binding { "!" } else { "" };
        format!("{text} {:?}{binding}", token.class)
    });
    Vec::from_iter(shown).join(", ")
}

#[test]
fn a_token_has_the_class_of_its_binding() {
    assert_eq!(
        tokens(&format!("{NAT}¶d = [z:nat] s z X X ?h typo _. % é\r\n")),
        "d Definition!, = Operator, z Bound!, : Operator, nat Family, s Constant, z Bound, \
         X Variable!, X Variable, ?h Hole, % é Comment"
    );
    assert_eq!(
        tokens("p : type.¶%mode p -1X. %block b : block. %worlds (b) (p)."),
        "%mode Directive, p Family, -1 Operator, X Variable!, %block Directive, b Block!, \
         : Operator, block Keyword, %worlds Directive, b Block, p Family"
    );
    assert_eq!(
        tokens("%use equality/integers.¶%query 1 * 2 + \"a\" : integer."),
        "%query Directive, 1 Literal, * Literal, 2 Literal, + Constant, \"a\" Literal, \
         : Operator, integer Family"
    );
}

#[test]
fn a_declaration_has_the_comment_just_above_it() {
    for (marked, expected) in [
        ("% One,\n%% two.\n«c» : a.", Some("One,\ntwo.")),
        ("% One.\r\n%\r\n% Två.\r\nc : «a».", Some("One.\n\nTvå.")),
        (
            "b : a.\n%{ One,\n   two. }%\n%abbrev «c» = b.",
            Some("One,\ntwo."),
        ),
        ("% Heading.\n\n% Mine.\n«c» : a.", Some("Mine.")),
        ("b : a. % Its.\n% Mine.\n«c» : a.", Some("Mine.")),
        ("b : a\n% Mine.\n«c» : a", Some("Mine.")),
        ("% Heading.\r\n\r\n«c» : a.", None),
        ("b : a. % Its.\n«c» : a.", None),
        ("% Its.\nb : a. «c» : a.", None),
        ("%%%%%%\n«c» : a.", None),
    ] {
        let fixture = Fixture::new(marked);
        let comment = fixture.index.comment_above(fixture.marks[0]);
        assert_eq!(comment.as_deref(), expected, "{marked}");
    }
}

#[test]
fn an_update_gives_what_a_fresh_index_does() {
    // Whether the last file holds one declaration or two depends on the first.
    let last = "c = s\nx : a. d : p x (1 + 1).";
    let mut index = Index::default();
    for earlier in [
        "x : a.¶",
        "y : a.¶",
        "%use equality/integers.¶",
        "¶x : a.¶",
        "",
    ] {
        let fresh = Fixture::new(&format!("{earlier}{last}"));
        index.update(&fresh.project);
        for file in 0..3 {
            assert_eq!(index.tokens(file), fresh.index.tokens(file), "{earlier}");
            assert_eq!(index.symbols(file), fresh.index.symbols(file), "{earlier}");
        }
    }
}

/// Asks everything at every offset, and checks that the answers agree.
fn ask_everywhere(text: &str) {
    let fixture = Fixture::new(text);
    let index = &fixture.index;
    let tokens = index.tokens(0);
    assert!(
        tokens.is_sorted_by(|one, next| one.span.end <= next.span.start),
        "{text}"
    );
    for symbol in index.symbols(0).into_iter().chain(index.search("")) {
        assert!(
            fixture
                .text(symbol.site)
                .contains(fixture.text(symbol.name_site)),
            "{text}"
        );
    }
    for offset in 0..text.len() as u32 + 2 {
        let cursor = Cursor { file: 0, offset };
        let span = Span {
            start: offset,
            end: offset,
        };
        index.comment_above(Site { file: 0, span });
        let (references, name) = (index.references(cursor), index.name_at(cursor));
        assert_eq!(
            references.first().copied(),
            index.definition(cursor),
            "{text}"
        );
        assert!(name.is_none_or(|name| references.contains(&name)), "{text}");
        if name.is_some_and(|name| name.span.start == offset)
            && let Ok(action) = index.rename(cursor, "Q")
        {
            assert_eq!(action.edits.len(), references.len(), "{text}");
        }
    }
}

#[test]
fn no_offset_of_a_mangled_text_panics() {
    let scraps = "( ) [ ] { } . : = _ -> <- | + -1 \" % %{ }% %. \r\n \n \u{4} \u{0} é 𝔸 X %mode %total \
        %block %define %solve %trustme %query %theorem %worlds %infix %use\tword32";
    let scraps = Vec::from_iter(scraps.split(' '));
    let mut state = 13_u64;
    let mut below = |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for _ in 0..1000 {
        let mut characters = Vec::from_iter(SAMPLE.chars().skip(below(SAMPLE.len())).take(80));
        for _ in 0..below(8) {
            let start = below(characters.len() + 1);
            let end = characters.len().min(start + below(4));
            characters.splice(start..end, scraps[below(scraps.len())].chars());
        }
        ask_everywhere(&String::from_iter(characters));
    }
}
