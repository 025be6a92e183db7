use treize_syntax::{Node, parse_goal, parse_term};

use crate::show::{check, expr, fixities, slice, term};

#[test]
fn names_hold_anything_but_reserved_characters() {
    check(
        term,
        &[
            ("A->B x' 1/2 →", "(((A->B x') 1/2) →)"),
            ("types _x =>", "((types _x) =>)"),
            ("f\"a %. b\"_", "((f \"a %. b\") _)"),
        ],
    );
}

#[test]
fn built_in_operators() {
    check(
        term,
        &[
            ("f (g a) b", "((f (g a)) b)"),
            ("a -> b -> type", "(a -> (b -> type))"),
            ("a <- b <- c", "(c -> (b -> a))"),
            ("m : a -> b : type", "((m : (a -> b)) : type)"),
            ("a @ b -> c", "(((@ a) b) -> c)"),
        ],
    );
}

#[test]
fn binders_reach_as_far_right_as_they_can() {
    check(
        term,
        &[
            ("{x:a} b -> c", "({x:a} (b -> c))"),
            ("f [x] g x : a", "(f ([x:_] ((g x) : a)))"),
            ("a <- {_:{y} b} c <- d", "(({_:({y:_} b)} (d -> c)) -> a)"),
            ("a * f [x] x + b", "((* a) (f ([x:_] ((+ x) b))))"),
            ("f ([x] x) a", "((f ([x:_] x)) a)"),
        ],
    );
}

#[test]
fn declared_operators() {
    check(
        term,
        &[
            ("a + b * c + d", "((+ ((+ a) ((* b) c))) d)"),
            ("a , b , c", "((, a) ((, b) c))"),
            ("~ ~ f a + b", "((+ (~ (~ (f a)))) b)"),
            ("f not a + b", "(f (not ((+ a) b)))"),
            ("f ~ (a) b", "(f (~ (a b)))"),
            ("a * not b + c", "((* a) (not ((+ b) c)))"),
            ("f a ! b", "((! (f a)) b)"),
            ("a + b ! ?", "(? ((+ a) (! b)))"),
        ],
    );
}

#[test]
fn ties_are_ambiguous() {
    check(
        term,
        &[
            (
                "a -> b <- c",
                "<<-> `<-` after `->` is ambiguous without parentheses",
            ),
            (
                "a == b == c",
                "<==> `==` after `==` is ambiguous without parentheses",
            ),
            (
                "a + b * c , d",
                "<,> `,` after `+` is ambiguous without parentheses",
            ),
            (
                "# a + b",
                "<+> `+` after `#` is ambiguous without parentheses",
            ),
            (
                "a + b $",
                "<$> `$` after `+` is ambiguous without parentheses",
            ),
            (
                "not a ?",
                "<?> `?` after `not` is ambiguous without parentheses",
            ),
        ],
    );
}

#[test]
fn malformed_terms() {
    check(
        term,
        &[
            ("", "<> expected a term, found the end of the input"),
            ("f ()", "<)> expected a term, found `)`"),
            ("(+)", "<+> expected a term, found `+`"),
            ("a + * b", "<*> expected a term after `+`, found `*`"),
            ("{x:a}.", "<.> expected a term after the binder, found `.`"),
            ("[+] a", "<+> cannot bind `+`, which is declared infix"),
            ("[x y] a", "<y> expected `:` or `]`, found `y`"),
            ("{x:a] b", "<{> this `{` is never closed"),
            ("f (g (a)", "<(> this `(` is never closed"),
            ("f a)", "<)> this `)` has no `(` to close"),
            ("a. b", "<b> expected the end of the input, found `b`"),
        ],
    );
}

#[test]
fn spans_are_balanced_without_outer_parentheses() {
    let text = "( (f a) + (b) )";
    let (tree, root) = parse_term(text, &fixities).unwrap();
    let Node::Apply(partial, right) = tree.node(root) else {
        panic!()
    };
    let Node::Apply(operator, left) = tree.node(partial) else {
        panic!()
    };
    let spans = [root, partial, operator, left, right].map(|it| slice(text, tree.span(it)));
    assert_eq!(spans, ["(f a) + (b)", "(f a) +", "+", "f a", "b"]);
}

#[test]
fn an_omitted_type_stands_at_the_bound_name() {
    let text = "[var] (a)";
    let (tree, root) = parse_term(text, &fixities).unwrap();
    let Node::Lambda(binder, _) = tree.node(root) else {
        panic!()
    };
    assert_eq!(slice(text, tree.span(binder.ty)), "var");
    assert_eq!(slice(text, tree.span(root)), text);
}

#[test]
fn only_an_uppercase_name_receives_a_proof() {
    let read = |text| {
        let (tree, goal) = parse_goal(text, &fixities).unwrap();
        (goal.proof.map(|name| name.text), expr(&tree, goal.ty))
    };
    assert_eq!(read("D : p X."), (Some("D"), "(p X)".to_owned()));
    assert_eq!(read("p : type"), (None, "(p : type)".to_owned()));
}
