//! The checker of certificates refuses what is false, and what has been tampered with.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use treize_certificate::{
    Block, BlockId, Call, Certificate, Checker, Choice, Claim, Head, Lemma, Node, Polarity,
    Program, Proof, STACK, Term, TheoremId,
};
use treize_engine::{Engine, limits};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

fn certificate_of(path: &str) -> String {
    let mut engine = Engine::default();
    let summary = engine.load(in_project(path), drop);
    let certification = engine.certify(true).unwrap();
    assert!(summary.is_ok() && summary.theorems == certification.certified);
    certification.text.unwrap()
}

fn read(text: &str) -> Certificate {
    Certificate::read(text, |_| true).unwrap()
}

fn is_valid(certificate: &Certificate) -> bool {
    let checker = Checker::new(&certificate.theory);
    let mut proofs = (0..).map(TheoremId).zip(&certificate.proofs);
    proofs.all(|(theorem, proof)| checker.check(theorem, proof.as_ref()).is_ok())
}

/// Each file of `false-theorems` that has a false `%total`, with those families.
const FALSE: &[(&str, &[&str])] = &[
    ("block-hypothesis-loops", &["p"]),
    ("block-some-subterm", &["f"]),
    ("dependent-hypothesis", &["p", "q"]),
    ("empty-context-variable", &["false"]),
    ("hypothesis-premise-world", &["low"]),
    ("hypothesis-shared-output", &["h", "p"]),
    ("hypothesis-total-later", &["low", "h", "g"]),
    ("output-freeness-via-type", &["all-zero"]),
    ("partial-operator-definition", &["false"]),
    ("some-split-unused", &["p"]),
    ("termination-regroup", &["low", "mid", "high"]),
    ("unground-derivation", &["g"]),
    ("unique-context", &["absurd"]),
];

#[test]
fn no_false_theorem_is_certified_when_the_other_checks_are_off() {
    for entry in fs::read_dir(in_project("tests/files/verdicts/false-theorems")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() != "elf" {
            continue;
        }
        let name = path.file_stem().unwrap().to_str().unwrap();
        let source = fs::read_to_string(&path).unwrap();
        let mut engine = Engine::credulous();
        engine.options.max_steps = Some(100_000);
        let summary = engine.load(&path, drop);
        let certification = engine.certify(true).unwrap();
        let certificate = read(&certification.text.unwrap());
        assert!(is_valid(&certificate), "{name}");
        let statements = certificate.theory.statements.theorems.iter();
        let certified = Vec::from_iter(
            statements
                .map(|statement| &*certificate.notation.constants[statement.family.index()].text),
        );
        let Some((_, families)) = FALSE.iter().find(|(file, _)| *file == name) else {
            assert!(!source.contains("% Proves void"), "{name} is not listed");
            continue;
        };
        assert!(summary.theorems > certification.certified, "{name}");
        for family in *families {
            assert!(
                source.contains(&format!("({family} ")) || source.contains(&format!("({family})"))
            );
            assert!(!certified.contains(family), "{name}: {family}");
        }
    }
}

/// Runs `change` on the steps of `program`, in order, until it says that it is done.
fn edit(program: &mut Program, change: &mut dyn FnMut(&mut Program) -> bool) -> bool {
    change(program)
        || match program {
            Program::Split(_, branches) => {
                branches.iter_mut().any(|(_, branch)| edit(branch, change))
            }
            Program::Call(_, Some(rest)) => edit(rest, change),
            Program::Call(_, None) | Program::Return(..) => false,
        }
}

/// Offers `change` the steps of some proof, from some step on. Says whether it took one.
fn edit_some(
    certificate: &mut Certificate,
    random: &mut Rng,
    mut change: impl FnMut(&mut Program, &[Lemma], &mut Rng) -> bool,
) -> bool {
    let proof = random.usize(..certificate.proofs.len());
    let Proof { body, lemmas } = certificate.proofs[proof].as_mut().unwrap();
    let mut steps = 0;
    edit(body, &mut |_| {
        steps += 1;
        false
    });
    let mut skipped = random.usize(..steps);
    edit(body, &mut |step| match skipped.checked_sub(1) {
        Some(left) => {
            skipped = left;
            false
        }
        None => change(step, lemmas, random),
    })
}

fn edit_call(
    certificate: &mut Certificate,
    random: &mut Rng,
    mut change: impl FnMut(&mut Call, TheoremId, &mut Rng) -> bool,
) -> bool {
    edit_some(certificate, random, |step, lemmas, random| match step {
        Program::Call(call, _) => change(call, lemmas[call.lemma].theorem, random),
        _ => false,
    })
}

/// A change that makes a proof wrong. It is `None` if it found nothing to change.
type Tampering = fn(&str, &mut Rng) -> Option<Certificate>;

fn drop_a_case(text: &str, random: &mut Rng) -> Option<Certificate> {
    let mut certificate = read(text);
    let drop = |step: &mut Program, _: &[Lemma], random: &mut Rng| match step {
        Program::Split(_, branches) if !branches.is_empty() => {
            branches.remove(random.usize(..branches.len()));
            true
        }
        _ => false,
    };
    edit_some(&mut certificate, random, drop).then_some(certificate)
}

/// In these developments every call is made for its result, which is then about other inputs.
/// A uniqueness is left alone, since its two derivations may come in either order.
fn swap_arguments(text: &str, random: &mut Rng) -> Option<Certificate> {
    let mut certificate = read(text);
    let statements = certificate.theory.statements.theorems.iter();
    let claims = Vec::from_iter(statements.map(|statement| statement.claim));
    let swap = |call: &mut Call, lemma: TheoremId, random: &mut Rng| {
        let count = call.arguments.len();
        let [one, other] = [(); 2].map(|()| random.usize(..count.max(1)));
        let shown = |position: usize| {
            call.arguments
                .get(position)
                .map(|argument| format!("{argument:?}"))
        };
        let differ = claims[lemma.0] == Claim::Total && shown(one) != shown(other);
        if differ {
            call.arguments.swap(one, other);
        }
        differ
    };
    edit_call(&mut certificate, random, swap).then_some(certificate)
}

/// The outputs of a call are not there until it has returned.
fn pass_an_output(text: &str, random: &mut Rng) -> Option<Certificate> {
    let mut certificate = read(text);
    let pass = |call: &mut Call, _, random: &mut Rng| {
        let unborn = Head::Variable(treize_certificate::Variable(random.u32(10_000..20_000)));
        let argument = call.arguments.last_mut();
        argument
            .map(|argument| *argument = Term::new(Node::Apply(unborn, [].into())).unwrap())
            .is_some()
    };
    edit_call(&mut certificate, random, pass).then_some(certificate)
}

/// A recursive call that was smaller is now held to an order that measures nothing.
fn measure_nothing(text: &str, random: &mut Rng) -> Option<Certificate> {
    let mut certificate = read(text);
    let theorem = random.usize(..certificate.proofs.len());
    let lemmas = &certificate.proofs[theorem].as_ref()?.lemmas;
    lemmas.iter().find(|lemma| lemma.theorem.0 == theorem)?;
    let statements = &mut certificate.theory.statements;
    for &(measure, _) in &statements.theorems[theorem].order {
        statements.measures[measure.0].0.clear();
    }
    Some(certificate)
}

/// A lemma loses a block that a call has put around it.
fn narrow_a_world(text: &str, random: &mut Rng) -> Option<Certificate> {
    let mut certificate = read(text);
    let proof = random.usize(..certificate.proofs.len());
    let (mut proof, mut found) = (certificate.proofs[proof].clone()?, None);
    edit(&mut proof.body, &mut |step| {
        if let Program::Call(call, _) = step {
            found = call.blocks.first().map(|used| (call.lemma, used.block));
        }
        found.is_some()
    });
    let (lemma, block) = found?;
    let lemma = &mut certificate.theory.statements.theorems[proof.lemmas[lemma].theorem.0];
    lemma.worlds.retain(|&own| own != block);
    Some(certificate)
}

/// Some theorem, and a constant for which its proof has a case.
fn some_case(certificate: &mut Certificate, random: &mut Rng) -> Option<(usize, usize)> {
    let (theorem, mut cases) = (random.usize(..certificate.proofs.len()), Vec::new());
    edit(
        &mut certificate.proofs[theorem].as_mut()?.body,
        &mut |step| {
            if let Program::Split(_, branches) = step {
                cases.extend(branches.iter().map(|(choice, _)| *choice));
            }
            false
        },
    );
    let Choice::Constant(constant) = random.choice(cases)? else {
        return None;
    };
    Some((
        theorem,
        certificate.theory.signature().entries()[constant.index()]
            .classifier
            .index(),
    ))
}

/// `text`, with `lines` at the end of its signature.
fn extended(text: &str, lines: &str) -> Certificate {
    let end = ["\nblock ", "\nmeasure "]
        .iter()
        .filter_map(|start| text.find(start))
        .min()
        .unwrap();
    read(&format!("{}\n{lines}{}", &text[..end], &text[end..]))
}

/// A family that is split gains a twin of one of its constants.
fn add_a_constant(text: &str, random: &mut Rng) -> Option<Certificate> {
    let (_, ty) = some_case(&mut read(text), random)?;
    Some(extended(text, &format!("declare twin 0 prefix {ty}")))
}

/// The same twin, as a parameter in the worlds of the theorem.
fn widen_a_world(text: &str, random: &mut Rng) -> Option<Certificate> {
    let mut original = read(text);
    let (theorem, ty) = some_case(&mut original, random)?;
    let terms = text.lines().filter(|line| line.starts_with("t ")).count();
    let lines = format!(
        "t type\nt arrow {ty} {terms}\ndeclare twins 0 prefix {}",
        terms + 1
    );
    let mut certificate = extended(text, &lines);
    let schema = treize_kernel::Constant(original.notation.constants.len() as u32);
    let statements = &mut certificate.theory.statements;
    statements.theorems[theorem]
        .worlds
        .push(BlockId(statements.blocks.len()));
    statements.blocks.push(Block { schema, some: 0 });
    // The lemmas are given the block too, so that it is the split that fails.
    let block = BlockId(statements.blocks.len() - 1);
    for (other, statement) in statements.theorems.iter_mut().enumerate() {
        statement.worlds.extend((other != theorem).then_some(block));
    }
    Some(certificate)
}

/// The theorem is now to hold of any value of an output.
fn give_an_output(text: &str, random: &mut Rng) -> Option<Certificate> {
    let mut certificate = read(text);
    let statement = random.choice(&mut certificate.theory.statements.theorems)?;
    let is_total = statement.claim == Claim::Total;
    let output = statement
        .mode
        .iter_mut()
        .find(|polarity| is_total && **polarity == Polarity::Output)?;
    *output = Polarity::Input;
    Some(certificate)
}

#[test]
fn each_change_that_makes_a_proof_wrong_is_refused() {
    let tamperings: [(&str, Tampering); 8] = [
        ("drop a case", drop_a_case),
        ("swap arguments", swap_arguments),
        ("pass an output", pass_an_output),
        ("measure nothing", measure_nothing),
        ("narrow a world", narrow_a_world),
        ("widen a world", widen_a_world),
        ("add a constant", add_a_constant),
        ("give an output", give_an_output),
    ];
    let developments = [
        ("tests/files/certificates/tour.elf", 200),
        ("signatures/metatheory.cfg", 50),
    ];
    let certificates = developments.map(|(path, tries)| (path, tries, certificate_of(path)));
    for (name, tamper) in tamperings {
        let mut changes = 0;
        for (path, tries, text) in &certificates {
            assert!(is_valid(&read(text)));
            for seed in 0..*tries {
                if let Some(changed) = tamper(text, &mut Rng::with_seed(seed)) {
                    changes += 1;
                    assert!(!is_valid(&changed), "{path}: {name}, with seed {seed}");
                }
            }
        }
        assert!(changes >= 10, "{name} changed too few");
    }
}

#[test]
fn a_damaged_file_is_no_panic() {
    let text = certificate_of("tests/files/certificates/tour.elf");
    let words = Vec::from_iter(text.split_inclusive([' ', '\n']));
    let (mut random, mut refused) = (Rng::with_seed(13), 0);
    for _ in 0..5_000 {
        let (mut damaged, position) = (words.clone(), random.usize(..words.len()));
        damaged[position] = match random.u8(..8) {
            0 => "",
            1 => "4294967295 ",
            _ => words[random.usize(..words.len())],
        };
        let check =
            |_| Certificate::read(&damaged.concat(), |_| true).is_ok_and(|read| is_valid(&read));
        refused += usize::from(!limits::with_stack(STACK, check).unwrap());
    }
    assert!(refused > 4_000);
    for end in (0..text.len() - 1).step_by(7) {
        assert!(Certificate::read(&text[..end], |_| true).is_err());
    }
}

#[test]
fn the_case_tree_of_many_inputs_stays_small() {
    const INPUTS: usize = 40;
    let rule = |deciding| {
        let mut patterns = vec![" z"; deciding];
        patterns.push(" (s _)");
        patterns.resize(INPUTS, " _");
        format!("- : f{}.\n", patterns.concat())
    };
    let mut engine = crate::engine(&format!(
        "f : {}type.  %mode f{}.\n{}%worlds () (f{blanks}).  %total {{}} (f{blanks}).",
        "nat -> ".repeat(INPUTS),
        String::from_iter((0..INPUTS).map(|input| format!(" +X{input}"))),
        String::from_iter((0..=INPUTS).map(rule)),
        blanks = " _".repeat(INPUTS),
    ));
    let text = engine.certify(true).unwrap().text.unwrap();
    assert!(is_valid(&read(&text)));
    assert!((INPUTS..3 * INPUTS).contains(&text.matches("split").count()));
}
