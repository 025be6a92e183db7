//! From a mode as written to the polarity of every argument.

use treize_elab::{Elaborator, Phrase, Uppercase};
use treize_signature::Signature;
use treize_syntax::{Expr, ModePattern, Name, Polarity, Problem, Span, Tree};
use treize_unify::{Constant, Head, Store, Term, Terms, View};

use crate::call::{arity, miscounted};
use crate::theory::Mode;

/// The family of a mode pattern, and its whole mode.
pub(crate) fn resolve(
    signature: &mut Signature,
    tree: &Tree,
    pattern: &ModePattern,
    span: Span,
) -> Result<(Constant, Mode), Problem> {
    let (family, given) = match pattern {
        ModePattern::Short(family, arguments) => short(signature, *family, arguments)?,
        ModePattern::Full(ty, polarities) => full(signature, tree, *ty, polarities)?,
    };
    let implicit = arity(&signature.store, family) - given.len();
    let mut mode = [vec![Polarity::Any; implicit], given].concat();
    // The positions of the arguments that bind a variable, innermost last.
    let mut binders: Vec<usize> = Vec::new();
    let mut kind = signature.store.entry(family).classifier;
    for position in 0..mode.len() {
        let view = signature.store.view(kind);
        let (View::Pi(_, domain, rest) | View::Arrow(domain, rest)) = view else {
            break;
        };
        let polarity = mode[position];
        for index in loose_indices(&mut signature.store, domain) {
            let earlier = binders[binders.len() - 1 - index as usize];
            if strength(mode[earlier]) >= strength(polarity) {
                continue;
            }
            if earlier >= implicit {
                let [earlier, later] = [earlier, position].map(|index| index + 1 - implicit);
                let message = format!(
                    "argument {earlier} must have the mode `{}`, like argument {later}",
                    polarity.sign()
                );
                return Err(Problem::new(span, message)
                    .note(format!("the type of argument {later} mentions it"))
                    .note(
                        "give the two the same mode, or check that these are in the family's order",
                    ));
            }
            mode[earlier] = polarity;
        }
        binders.extend(matches!(view, View::Pi(..)).then_some(position));
        kind = rest;
    }
    Ok((family, mode.into()))
}

/// An argument must be known at least as well as any whose type mentions it.
fn strength(polarity: Polarity) -> u8 {
    match polarity {
        Polarity::Any => 0,
        Polarity::Output => 1,
        Polarity::Unique => 2,
        Polarity::Input => 3,
    }
}

fn loose_indices(store: &mut Store, term: Term) -> Vec<u32> {
    let mut indices = Vec::new();
    store.renumber(term, |index| {
        indices.push(index);
        index
    });
    indices
}

fn short(
    signature: &Signature,
    name: Name,
    arguments: &[(Polarity, Name)],
) -> Result<(Constant, Vec<Polarity>), Problem> {
    if name.text.starts_with(['+', '-', '*']) && signature.notation.lookup(name.text).is_none() {
        let message = format!("expected a family, found the argument `{}`", name.text);
        return Err(Problem::new(name.span, message)
            .note("the family comes first, as in `%mode plus +M +N -P.`"));
    }
    let family = signature.family(name)?;
    if signature.notation.is_abbreviation(family) {
        return Err(Problem::new(
            name.span,
            format!(
                "`{}` is an abbreviation, so it has no mode of its own",
                name.text
            ),
        ));
    }
    let wanted = arity(&signature.store, family) - signature.notation.implicit(family);
    if wanted != arguments.len() {
        let span = arguments
            .last()
            .map_or(name.span, |last| name.span.join(last.1.span));
        let problem = miscounted(signature, family, "mode", arguments.len(), span);
        return Err(
            problem.note("write one for each argument: `+X` for an input, `-X` for an output")
        );
    }
    Ok((
        family,
        arguments.iter().map(|argument| argument.0).collect(),
    ))
}

fn full(
    signature: &mut Signature,
    tree: &Tree,
    ty: Expr,
    polarities: &[Polarity],
) -> Result<(Constant, Vec<Polarity>), Problem> {
    let source = Elaborator::run(signature, tree, Uppercase::Universal, &[Phrase::Type(ty)])?;
    source.refuse_holes(signature, "a `%mode`")?;
    let mut term = source.terms[0].term;
    let store = &mut signature.store;
    for _ in polarities {
        if let View::Pi(_, _, rest) = store.view(term) {
            term = rest;
        }
    }
    let problem = |message| Problem::new(tree.span(ty), message);
    let View::Apply(Head::Constant(family) | Head::Defined(family)) = store.view(term) else {
        return Err(problem(
            "a full mode must end in a family with its arguments",
        ));
    };
    let mode = Terms::from_slice(store.arguments(term))
        .into_iter()
        .map(|argument| match store.eta_head(argument) {
            Some(Head::Bound(index)) => Ok(polarities[polarities.len() - 1 - index as usize]),
            _ => Err(problem(
                "in a full mode every argument, implicit or not, must be a bound variable",
            )),
        });
    Ok((family, mode.collect::<Result<_, _>>()?))
}
