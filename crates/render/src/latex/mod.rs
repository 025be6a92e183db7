//! Rules or a derivation, as a document for pdfLaTeX.
//!
//! Rules are set with mathpartir, which flows them across the page. A derivation is set with
//! ebproof, which needs no nesting and so meets none of TeX's limits on it.

mod characters;

use std::collections::{HashMap, HashSet};

use treize_engine::{Derivation, Inference, Item, Outline, Role, Tagged};

use self::characters::{declarations, escape};
use crate::columns::{columns, widest, wrap};
use crate::derivation::{label, sequent};
use crate::theorem;

/// Where a judgment is broken: in a rule, and in a derivation, where several stand abreast.
const RULE_COLUMNS: usize = 80;
const TREE_COLUMNS: usize = 44;
/// The largest tree that fits a page at about half size, below which it cannot be read.
const MOST_COLUMNS: usize = 220;
const MOST_LINES: usize = 100;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amssymb,graphicx}
\newcommand{\lf}[1]{\mbox{\normalfont\small\ttfamily\frenchspacing#1}}
\newcommand{\lflines}[1]{\mbox{\small\begin{tabular}[b]{@{}l@{}}#1\end{tabular}}}
";

/// The derivation if there is one, and otherwise the rules.
pub fn document(outline: &Outline, derivation: Option<&Derivation>) -> Result<String, String> {
    let (package, body) = match derivation {
        Some(derivation) => ("ebproof", tree(&derivation.nodes)?),
        None => ("mathpartir", rules(outline)),
    };
    let characters = declarations(&body);
    Ok(format!(
        "{PREAMBLE}\\usepackage{{{package}}}\n{characters}\
         \\begin{{document}}\n{body}\\end{{document}}\n"
    ))
}

/// Each run of rules for one judgment, under its name. A theorem with no case has a heading too.
fn rules(outline: &Outline) -> String {
    let declarations: HashMap<_, _> = (outline.items.iter())
        .map(|item| (item.constant, item))
        .collect();
    let concluded: HashSet<_> = (outline.items.iter())
        .filter_map(|item| match item.role {
            Role::Rule { judgment, .. } => Some(judgment),
            _ => None,
        })
        .collect();
    let parts = Vec::from_iter(outline.items.iter().filter_map(|item| match &item.role {
        Role::Rule {
            family,
            judgment,
            premises,
            conclusion,
        } => {
            let figure = figure(&item.name, premises, conclusion);
            Some((*judgment, family, Some(figure)))
        }
        Role::Judgment {
            totality: Some(_), ..
        } if !concluded.contains(&item.constant) => Some((item.constant, &item.name, None)),
        _ => None,
    }));
    if parts.is_empty() {
        // A document with no page gives no PDF.
        return "There are no rules.\n".to_owned();
    }
    let mut body = String::new();
    for run in parts.chunk_by(|(judgment, ..), (next, ..)| judgment == next) {
        let (judgment, name, _) = run[0];
        body += &format!("\n\\subsection*{{\\fbox{{{}}}}}\n", text(name));
        body.extend(declarations.get(&judgment).copied().and_then(statement));
        let figures = Vec::from_iter(run.iter().filter_map(|(.., figure)| figure.as_deref()));
        if !figures.is_empty() {
            body += &format!(
                "\\begin{{mathparpagebreakable}}\n{}\n\\end{{mathparpagebreakable}}\n",
                figures.join("\n\\and\n"),
            );
        }
    }
    body
}

/// The kind, mode, worlds and verdict of a family that has a `%total`.
fn statement(item: &Item) -> Option<String> {
    let Role::Judgment {
        mode: Some(mode),
        worlds,
        totality: Some(totality),
    } = &item.role
    else {
        return None;
    };
    let mut facts = vec![text(&format!("mode {mode}"))];
    facts.extend(worlds.iter().map(|blocks| text(&theorem::worlds(blocks))));
    facts.push(format!(
        "\\texttt{{\\small\\slshape {}}}",
        escape(&theorem::verdict(totality))
    ));
    Some(format!(
        "\\noindent{}\\par\\smallskip\n\\noindent{}\\par\n",
        judgment(&item.declaration, RULE_COLUMNS),
        facts.join("\\qquad\n"),
    ))
}

fn figure(name: &str, premises: &[Tagged], conclusion: &Tagged) -> String {
    let premises = Vec::from_iter(
        premises
            .iter()
            .map(|premise| judgment(premise, RULE_COLUMNS)),
    );
    // The space before the brace makes mathpartir draw the line of an axiom.
    format!(
        "\\inferrule*[lab={{{}}}]\n  {{{} }}\n  {{{}}}",
        text(name),
        premises.join(" \\\\\n   "),
        judgment(conclusion, RULE_COLUMNS),
    )
}

fn tree(nodes: &[Inference]) -> Result<String, String> {
    let (width, height) = extent(nodes);
    if width > MOST_COLUMNS || height > MOST_LINES {
        return Err(format!(
            "the derivation is too large for a page: it takes {width} columns and {height} lines, \
             and a page holds {MOST_COLUMNS} and {MOST_LINES}; \
             choose a smaller goal, or write an .html file"
        ));
    }
    let mut body = String::from("\\newsavebox{\\tree}\n\\sbox{\\tree}{\\begin{prooftree}\n");
    infer(nodes, 0, &mut body);
    body += r"\end{prooftree}}
\ifdim\wd\tree>\linewidth
  \sbox{\tree}{\resizebox{\linewidth}{!}{\usebox{\tree}}}
\fi
\ifdim\dimexpr\ht\tree+\dp\tree>.95\textheight
  \sbox{\tree}{\resizebox*{!}{.95\textheight}{\usebox{\tree}}}
\fi
\begin{center}\usebox{\tree}\end{center}
";
    Ok(body)
}

/// The columns and lines that a derivation takes, with its premises side by side.
fn extent(nodes: &[Inference]) -> (usize, usize) {
    let mut extents = vec![(0, 0); nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let lines = wrap(&sequent(node), TREE_COLUMNS);
        let above = node.premises.iter().map(|&premise| extents[premise]);
        let width: usize = above.clone().map(|(width, _)| width + 2).sum();
        let height = above.map(|(_, height)| height).max().unwrap_or(0);
        let own_width = widest(&lines) + columns(node.rule.as_str()) + 1;
        extents[index] = (width.max(own_width), height + lines.len() + 1);
    }
    extents[0]
}

/// Writes a subtree in postfix order. [`MOST_LINES`] bounds the recursion.
fn infer(nodes: &[Inference], index: usize, body: &mut String) {
    let node = &nodes[index];
    for &premise in &node.premises {
        infer(nodes, premise, body);
    }
    *body += &format!(
        "  \\infer{{{}}}[{{{}}}]{{{}}}\n",
        node.premises.len(),
        text(&label(node)),
        judgment(&sequent(node), TREE_COLUMNS),
    );
}

fn judgment(source: &Tagged, width: usize) -> String {
    let lines = Vec::from_iter(wrap(source, width).iter().map(|line| text(line)));
    match &lines[..] {
        [line] => line.clone(),
        _ => format!("\\lflines{{{}}}", lines.join("\\tabularnewline\n    ")),
    }
}

fn text(source: &str) -> String {
    let words = source.trim_start_matches(' ');
    let indent = "~".repeat(source.len() - words.len());
    format!("\\lf{{{indent}{}}}", escape(words))
}
