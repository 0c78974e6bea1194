//! Text for LaTeX. Everything is set in Computer Modern and the AMS symbols, the only outline fonts
//! that every installation has, and the source is plain ASCII.

use crate::syntax::vocabulary::plain_tex;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// The packages that [`escape`] relies on.
pub(crate) const PREAMBLE: &str = "\\usepackage{amssymb}\n";

/// `text` as it reads in LaTeX's text mode, also in an argument or a table cell. A line break or a
/// tab is a space, and a character with no glyph is shown as `[U+XXXX]`.
pub(crate) fn escape(text: &str) -> String {
    let mut source = String::new();
    let mut previous = " ";
    for grapheme in text.graphemes(true) {
        match grapheme {
            // TeX drops a space at the start or after another.
            " " | "\t" | "\n" | "\r\n" if previous.trim_ascii().is_empty() => {
                source.push_str("\\ ")
            }
            " " | "\t" | "\n" | "\r\n" => source.push(' '),
            // A pair of these would be a dash.
            "-" if previous == "-" => source.push_str("{\\kern0pt}-"),
            _ => match accented(grapheme) {
                Some(letter) => source.push_str(&letter),
                None => grapheme.chars().for_each(|c| push_char(&mut source, c)),
            },
        }
        previous = grapheme;
    }
    source
}

/// The text that LaTeX shows for `source`. A command that is not known stays as it is.
pub(super) fn shown(source: &str) -> String {
    let text = plain_tex(&format!("\\({source}\\)")).into_owned();
    let mut pieces = text.split('\\');
    let mut shown = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (name, rest) =
            piece.split_at(piece.bytes().take_while(u8::is_ascii_alphabetic).count());
        match formulas().find(|(_, formula)| formula.strip_prefix('\\') == Some(name)) {
            Some((c, _)) => shown.push(c),
            None => shown.extend(["\\", name]),
        }
        shown += rest;
    }
    shown
}

/// An upper estimate of the width of escaped `text`, in ems.
pub(super) fn ems(text: &str) -> f64 {
    let of_grapheme = |grapheme: &str| match accented(grapheme) {
        Some(_) => grapheme.nfd().next().map_or(0.0, char_ems),
        None => grapheme.chars().map(char_ems).sum(),
    };
    text.graphemes(true).map(of_grapheme).sum()
}

fn char_ems(c: char) -> f64 {
    match c {
        ' ' | ',' | '.' | ';' | ':' | '\'' | 'i' | 'j' | 'l' | '(' | ')' | '[' | ']' | '|' => 0.36,
        'm' | 'w' | 'M' | 'W' => 1.0,
        'a'..='z' | '0'..='9' | '{' | '}' | '_' => 0.55,
        '!'..='~' | 'α'..='ω' => 0.78,
        _ if text_command(c).or(maths(c)).is_some() || script(c).is_some() => 1.0,
        _ => 5.5,
    }
}

fn push_char(source: &mut String, c: char) {
    if let Some(command) = text_command(c) {
        source.push_str(command);
    } else if let Some(formula) = maths(c) {
        source.push_str(&format!("${formula}$"));
    } else if let Some((position, plain)) = script(c) {
        source.push_str(&format!("${position}{{{plain}}}$"));
    } else if matches!(c, ' '..='~') {
        source.push(c);
    } else {
        source.push_str(&format!("{{[}}U+{:04X}{{]}}", u32::from(c)));
    }
}

/// A Latin letter with one or two accents.
fn accented(grapheme: &str) -> Option<String> {
    let mut parts = grapheme.nfd();
    let base = parts.next().filter(char::is_ascii_alphabetic)?;
    let marks: Vec<char> = parts.collect();
    if !(1..=2).contains(&marks.len()) {
        return None;
    }
    let above = marks.iter().any(|&mark| mark <= '\u{30c}');
    let mut letter = if above && "ij".contains(base) { format!("\\{base}") } else { base.into() };
    for (nth, mark) in marks.into_iter().enumerate() {
        let (command, in_maths) = match mark {
            '\u{300}' => ("`", Some("grave")),
            '\u{301}' => ("'", Some("acute")),
            '\u{302}' => ("^", Some("hat")),
            '\u{303}' => ("~", Some("tilde")),
            '\u{304}' => ("=", Some("bar")),
            '\u{306}' => ("u", Some("breve")),
            '\u{307}' => (".", Some("dot")),
            '\u{308}' => ("\"", Some("ddot")),
            '\u{30a}' => ("r", None),
            '\u{30b}' => ("H", None),
            '\u{30c}' => ("v", Some("check")),
            '\u{323}' => ("d", None),
            '\u{326}' | '\u{327}' => ("c", None),
            '\u{331}' => ("b", None),
            // Computer Modern has no ogonek, but the hook of an arrow has its shape.
            '\u{328}' => {
                letter = format!("{letter}\\llap{{\\raisebox{{-1ex}}{{$\\lhook$}}}}");
                continue;
            }
            _ => return None,
        };
        // A text accent sits only on a bare letter; one from maths sits on any box.
        letter = match nth {
            0 => format!("\\{command}{{{letter}}}"),
            _ => format!("$\\{}{{\\mbox{{{letter}}}}}$", in_maths?),
        };
    }
    Some(letter)
}

/// The braces keep `[` and `*` from being read as part of a `\\` before them, and quotes from
/// forming ligatures.
fn text_command(c: char) -> Option<&'static str> {
    Some(match c {
        '#' => r"\#",
        '%' => r"\%",
        '&' => r"\&",
        '$' => r"{\char36}",
        '[' => "{[}",
        ']' => "{]}",
        '*' => "{*}",
        '"' => r"\texttt{\char34}",
        '\'' => r"\texttt{\char13}",
        '`' => r"\texttt{\char18}",
        '^' => r"\texttt{\char94}",
        '_' => r"\texttt{\char95}",
        '~' => r"\texttt{\char126}",
        '␣' => r"\texttt{\char32}",
        '\u{a0}' => "~",
        '‘' => r"\mbox{`}",
        '’' => r"\mbox{'}",
        '“' => r"\mbox{``}",
        '”' => r"\mbox{''}",
        '–' => r"\mbox{--}",
        '—' => r"\mbox{---}",
        '¡' => r"\mbox{!`}",
        '¿' => r"\mbox{?`}",
        'ß' => r"{\ss}",
        'æ' => r"{\ae}",
        'Æ' => r"{\AE}",
        'œ' => r"{\oe}",
        'Œ' => r"{\OE}",
        'ø' => r"{\o}",
        'Ø' => r"{\O}",
        'ł' => r"{\l}",
        'Ł' => r"{\L}",
        'ı' => r"{\i}",
        _ => return None,
    })
}

/// `^` or `_`, and the character that is raised or lowered.
fn script(c: char) -> Option<(char, char)> {
    let find = |small: &str, plain: &str| small.chars().zip(plain.chars()).find(|pair| pair.0 == c);
    let raised = find("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱʲᵏᵐᴿᵀ", "0123456789+-=()nijkmRT");
    let lowered = || find("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑᵢⱼₖₘₙₚᵣₛₜₓ", "0123456789+-=()aeijkmnprstx");
    raised.map(|pair| ('^', pair.1)).or_else(|| lowered().map(|pair| ('_', pair.1)))
}

/// Characters and their formulas, in turn.
const MATHS: &str = r"
    \ \backslash  { \{  } \}  < <  > >  | |
    α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ϵ \epsilon  ζ \zeta  η \eta  θ \theta
    ι \iota  κ \kappa  λ \lambda  μ \mu  µ \mu  ν \nu  ξ \xi  ο o  π \pi  ρ \rho  ς \varsigma
    σ \sigma  τ \tau  υ \upsilon  φ \varphi  ϕ \phi  χ \chi  ψ \psi  ω \omega
    Γ \Gamma  Δ \Delta  Θ \Theta  Λ \Lambda  Ξ \Xi  Π \Pi  Σ \Sigma  Υ \Upsilon  Φ \Phi  Ψ \Psi
    Ω \Omega  ℕ \mathbb{N}  ℤ \mathbb{Z}  ℓ \ell  ð \eth
    ∅ \emptyset  ∪ \cup  ∩ \cap  ∖ \setminus  ∈ \in  ∉ \notin  ∋ \ni  ⊂ \subset  ⊃ \supset
    ⊆ \subseteq  ⊇ \supseteq  ⊊ \subsetneq  ⊋ \supsetneq  ⊈ \nsubseteq  ⊉ \nsupseteq  ⊄ \not\subset
    ≡ \equiv  ≢ \not\equiv  ≠ \neq  ≤ \leq  ≥ \geq  ≈ \approx  ∼ \sim  ≅ \cong  ≺ \prec  ≼ \preceq
    → \rightarrow  ← \leftarrow  ↔ \leftrightarrow  ↑ \uparrow  ↓ \downarrow  ↦ \mapsto
    ⇒ \Rightarrow  ⇐ \Leftarrow  ⇔ \Leftrightarrow  ⟶ \rightarrow  ↺ \circlearrowleft
    ↻ \circlearrowright  ⊢ \vdash  ⊤ \top  ⊥ \bot  ∀ \forall  ∃ \exists  ¬ \neg  ∧ \wedge  ∨ \vee
    · \cdot  ⋅ \cdot  • \bullet  ● \bullet  ∘ \circ  ○ \circ  ° ^\circ  … \ldots  ⋯ \cdots  ⋮ \vdots
    − -  ─ -  × \times  ✗ \times  ✓ \checkmark  ÷ \div  ± \pm  ∗ \ast  ★ \star  ⊕ \oplus  ⊗ \otimes
    ‖ \|  ∥ \|  │ |  ∣ |  ∞ \infty  √ \surd  ∑ \Sigma  ∂ \partial  ′ '  △ \triangle  ∆ \triangle
    ▸ \blacktriangleright  ► \blacktriangleright  ▶ \blacktriangleright  ◂ \blacktriangleleft
    ◄ \blacktriangleleft  ▲ \blacktriangle  ▼ \blacktriangledown  □ \square  ■ \blacksquare
    ⟨ \langle  ⟩ \rangle  ⌈ \lceil  ⌉ \rceil  ⌊ \lfloor  ⌋ \rfloor  « \ll  » \gg
    § \mathsection  ¶ \mathparagraph  † \dagger  £ \mathsterling
";

fn formulas() -> impl Iterator<Item = (char, &'static str)> {
    let mut words = MATHS.split_ascii_whitespace();
    std::iter::from_fn(move || Some((words.next()?.chars().next()?, words.next()?)))
}

fn maths(c: char) -> Option<&'static str> {
    static FORMULAS: LazyLock<FxHashMap<char, &str>> = LazyLock::new(|| formulas().collect());
    FORMULAS.get(&c).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn special_characters_stay_text() {
        assert_eq!(escape(r"a\b{%&#}<|"), r"a$\backslash$b$\{$\%\&\#$\}$$<$$|$");
        assert_eq!(escape("[x] --\n\ny"), r"{[}x{]} -{\kern0pt}- \ y");
    }

    #[test]
    fn symbols_become_maths_and_accents_become_commands() {
        assert_eq!(
            escape("δ(q₀, ε) ∈ Σ⁺"),
            r"$\delta$(q$_{0}$, $\varepsilon$) $\in$ $\Sigma$$^{+}$"
        );
        assert_eq!(escape("é e\u{301} ï ç ǖ"), r#"\'{e} \'{e} \"{\i} \c{c} $\bar{\mbox{\"{u}}}$"#);
        assert_eq!(escape("£"), r"$\mathsterling$");
    }

    #[test]
    fn any_other_character_shows_its_code() {
        assert_eq!(escape("日\0"), "{[}U+65E5{]}{[}U+0000{]}");
        let source = escape(&('\0'..'\u{3000}').collect::<String>());
        assert!(source.chars().all(|c| matches!(c, ' '..='~')));
    }
}
