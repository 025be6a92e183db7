//! Any name as text that pdfLaTeX accepts.

use std::collections::BTreeSet;

/// Each word is a character, followed by the mathematics that draws it.
const SYMBOLS: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
    μ\mu ν\nu ξ\xi π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ¬\neg
    ×\times ·\cdot …\ldots ←\leftarrow →\rightarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow
    ↦\mapsto ⇐\Leftarrow ⇒\Rightarrow ⇔\Leftrightarrow ⇑\Uparrow ⇓\Downarrow ∀\forall ∃\exists
    ∅\emptyset ∈\in ∉\notin ∘\circ ∧\wedge ∨\vee ∩\cap ∪\cup ≈\approx ≠\neq ≡\equiv ≤\leq ≥\geq
    ⊂\subset ⊃\supset ⊆\subseteq ⊕\oplus ⊗\otimes ⊢\vdash ⊨\vDash ⊤\top ⊥\bot ⊸\multimap ⋆\star
    □\square ▷\triangleright ◇\lozenge ⟨\langle ⟩\rangle ℕ\mathbb{N} ℤ\mathbb{Z} ⟦[\![ ⟧]\!]
    ′{}' ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9
";

/// `text` for the typewriter font, which has every ASCII character at its own code.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' => {
                escaped += &format!("\\symbol{{{}}}", u32::from(character));
            }
            // The upright forms. The curly backquote would also join `!` and `?` in a ligature.
            '\'' => escaped += r"\symbol{13}",
            '`' => escaped += r"\symbol{18}",
            _ if character.is_control() => escaped += &code_point(character),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A line of the preamble for each character of `body` that LaTeX may not know.
pub fn declarations(body: &str) -> String {
    let unknown = BTreeSet::from_iter(body.chars().filter(|&character| !is_known(character)));
    let declaration = |character: char| {
        let mut symbols = SYMBOLS.split_whitespace();
        let drawing = match symbols.find_map(|word| word.strip_prefix(character)) {
            Some(symbol) => format!("\\ensuremath{{{symbol}}}"),
            None => code_point(character),
        };
        let code = u32::from(character);
        format!("\\DeclareUnicodeCharacter{{{code:04X}}}{{{drawing}}}\n")
    };
    unknown.into_iter().map(declaration).collect()
}

/// Whether LaTeX's default fonts have `character`, or can build it with an accent.
fn is_known(character: char) -> bool {
    character.is_ascii() || (('À'..='ÿ').contains(&character) && !"Ð×Þð÷þ".contains(character))
}

/// Stands for a character that has no glyph, and keeps distinct names distinct.
fn code_point(character: char) -> String {
    format!("\\fbox{{\\tiny U+{:04X}}}", u32::from(character))
}
