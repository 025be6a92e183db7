//! A derivation that is checked in pieces is refused if any piece is wrong.

use treize_kernel::{Constant, Error, Head, Hint, Node, Signature, Term};
use treize_signature::Lemma;

/// `nat`, `z`, `s`, `even`, `even/z : even z` and `even/ss : {n} even n -> even (s (s n))`.
struct Evens {
    kernel: Signature,
}

const NAT: Constant = Constant(0);
const Z: Constant = Constant(1);
const S: Constant = Constant(2);
const EVEN: Constant = Constant(3);
const EVEN_Z: Constant = Constant(4);
const EVEN_SS: Constant = Constant(5);
const CITED: Constant = Constant(6);

impl Evens {
    fn new() -> Evens {
        let mut evens = Evens {
            kernel: Signature::default(),
        };
        let (ty, nat) = (evens.kernel.term(Node::Type), evens.apply(NAT, &[]));
        let (successor, predicate) = (evens.arrow(nat, nat), evens.arrow(nat, ty));
        let (base, n) = (evens.even(0), evens.variable(0));
        let next = evens.plus(2, n);
        let (from, to) = (evens.apply(EVEN, &[n]), evens.apply(EVEN, &[next]));
        let step = evens.arrow(from, to);
        let step = evens.kernel.term(Node::Pi(Hint::default(), nat, step));
        for classifier in [ty, nat, successor, predicate, base, step] {
            evens.kernel.declare(classifier).unwrap();
        }
        assert_eq!(Lemma::citation(&evens.kernel), CITED);
        evens
    }

    fn apply(&mut self, head: Constant, arguments: &[Term]) -> Term {
        (self.kernel).term(Node::Apply(Head::Constant(head), arguments))
    }

    fn variable(&mut self, index: u32) -> Term {
        self.kernel.term(Node::Apply(Head::Variable(index), &[]))
    }

    fn arrow(&mut self, from: Term, to: Term) -> Term {
        self.kernel.term(Node::Arrow(from, to))
    }

    fn plus(&mut self, count: u32, term: Term) -> Term {
        (0..count).fold(term, |term, _| self.apply(S, &[term]))
    }

    fn even(&mut self, number: u32) -> Term {
        let zero = self.apply(Z, &[]);
        let number = self.plus(number, zero);
        self.apply(EVEN, &[number])
    }

    /// `even 0 -> even conclusion`, by `[p] rule z premise`, where the premise is a variable.
    fn first_piece(
        &mut self,
        rule: Constant,
        premise: u32,
        conclusion: u32,
    ) -> Result<Lemma, Error> {
        let before = self.kernel.snapshot();
        let arguments = [self.apply(Z, &[]), self.variable(premise)];
        let body = self.apply(rule, &arguments);
        let proof = self.kernel.term(Node::Lambda(Hint::default(), body));
        let (from, to) = (self.even(0), self.even(conclusion));
        let statement = self.arrow(from, to);
        let verdict = Lemma::prove(&mut self.kernel, None, proof, statement);
        self.kernel.restore(before);
        verdict
    }

    /// Whether `cited premise : even conclusion`.
    fn concludes(&mut self, earlier: Option<&Lemma>, premise: Term, conclusion: u32) -> bool {
        let (proof, statement) = (self.apply(CITED, &[premise]), self.even(conclusion));
        let verdict = Lemma::prove(&mut self.kernel, earlier, proof, statement);
        assert_eq!(Lemma::citation(&self.kernel), CITED, "nothing is admitted");
        verdict.is_ok()
    }
}

#[test]
fn a_wrong_rule_a_wrong_conclusion_and_an_escaped_parameter_are_refused() {
    let mut evens = Evens::new();
    assert!(evens.first_piece(EVEN_SS, 0, 2).is_ok());
    assert!(evens.first_piece(EVEN_Z, 0, 2).is_err());
    assert!(evens.first_piece(EVEN_SS, 0, 3).is_err());
    assert!(evens.first_piece(EVEN_SS, 1, 2).is_err());
}

#[test]
fn a_piece_must_prove_just_what_the_one_before_left_open() {
    let mut evens = Evens::new();
    let lemma = evens.first_piece(EVEN_SS, 0, 2).unwrap();
    let (zero, right) = (evens.apply(Z, &[]), evens.apply(EVEN_Z, &[]));
    let (wrong, escaped) = (evens.apply(EVEN_SS, &[zero, right]), evens.variable(0));
    assert!(evens.concludes(Some(&lemma), right, 2));
    assert!(!evens.concludes(Some(&lemma), right, 4));
    assert!(!evens.concludes(Some(&lemma), wrong, 2));
    assert!(!evens.concludes(Some(&lemma), escaped, 2));
    assert!(!evens.concludes(None, right, 2));
}

#[test]
fn a_statement_cannot_mention_the_lemma_that_its_proof_cites() {
    let mut evens = Evens::new();
    let (zero, nat) = (evens.apply(Z, &[]), evens.apply(NAT, &[]));
    let some_number = Lemma::prove(&mut evens.kernel, None, zero, nat).unwrap();
    let cited = evens.apply(CITED, &[]);
    let (claim, same) = (evens.apply(EVEN, &[cited]), evens.variable(0));
    let statement = evens.arrow(claim, claim);
    let proof = evens.kernel.term(Node::Lambda(Hint::default(), same));
    let verdict = Lemma::prove(&mut evens.kernel, Some(&some_number), proof, statement);
    assert!(matches!(verdict, Err(Error::Unbound(_))));
}
