//! Sheets as LaTeX that needs no package.

use super::{Body, Sheet};

/// A longer table is cut into several, since LaTeX does not break one across pages.
const PAGE_ROWS: usize = 40;

const SYMBOLS: [(char, &str); 29] = [
    ('α', "\\alpha"),
    ('β', "\\beta"),
    ('σ', "\\sigma"),
    ('τ', "\\tau"),
    ('ω', "\\omega"),
    ('Γ', "\\Gamma"),
    ('Δ', "\\Delta"),
    ('Λ', "\\Lambda"),
    ('Π', "\\prod"),
    ('Σ', "\\sum"),
    ('Ω', "\\Omega"),
    ('·', "\\cdot"),
    ('×', "\\times"),
    ('±', "\\pm"),
    ('−', "-"),
    ('≤', "\\le"),
    ('≥', "\\ge"),
    ('≠', "\\ne"),
    ('→', "\\to"),
    ('∞', "\\infty"),
    ('…', "\\dots"),
    ('′', "'"),
    ('⌊', "\\lfloor"),
    ('⌋', "\\rfloor"),
    ('⌈', "\\lceil"),
    ('⌉', "\\rceil"),
    ('<', "<"),
    ('>', ">"),
    ('|', "|"),
];

fn symbol(character: char) -> Option<&'static str> {
    SYMBOLS.iter().find(|(known, _)| *known == character).map(|&(_, command)| command)
}

fn mathematics(text: &str) -> String {
    let character = |character| {
        symbol(character).map_or(character.into(), |command| match command.starts_with('\\') {
            true => format!("{command} "),
            false => command.to_string(),
        })
    };
    let text = text.chars().map(character).collect::<String>().replace(" mod ", " \\bmod ");
    text.replace(" ^", "^").replace(" _", "_").replace("  ", " ").trim_end().into()
}

fn words(text: &str) -> String {
    let character = |character| match (character, symbol(character)) {
        (_, Some(command)) => format!("${command}$"),
        ('–', _) => "--".into(),
        ('^' | '~', _) => format!("\\{character}{{}}"),
        ('_' | '&' | '%' | '#' | '{' | '}', _) => format!("\\{character}"),
        _ => character.into(),
    };
    text.chars().map(character).collect::<String>().replace("$$", " ")
}

pub(super) fn text(marked: &str) -> String {
    let typed = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("\\texttt{{{}}}", words(part)) } else { words(part) }
    };
    let part = |(index, part): (usize, &str)| match index % 2 {
        1 => format!("${}$", mathematics(part)),
        _ => part.split('`').enumerate().map(typed).collect(),
    };
    marked.split('$').enumerate().map(part).collect()
}

pub(super) fn render(Sheet { title, body, .. }: &Sheet) -> String {
    // Without the braces, a bracket or a star at the start of the next row would belong to the line break.
    let row = |cells: &[String], write: fn(&str) -> String| {
        let line = cells.iter().map(|cell| write(cell)).collect::<Vec<_>>().join(" & ");
        format!("{}{line} \\\\\n", if line.starts_with(['[', '*']) { "{}" } else { "" })
    };
    let mut parts: Vec<_> = (!title.is_empty()).then(|| format!("\\noindent {}", text(title))).into_iter().collect();
    let table = |headings: &[String], rows: &[Vec<String>]| {
        let head = if headings.is_empty() { String::new() } else { row(headings, text) + "\\hline\n" };
        let (width, body): (_, String) = (rows[0].len(), rows.iter().map(|cells| row(cells, text)).collect());
        format!("\\begin{{center}}\\begin{{tabular}}{{*{{{width}}}{{l}}}}\n{head}{body}\\end{{tabular}}\\end{{center}}")
    };
    match body {
        Body::Table(headings, rows) => parts.extend(rows.chunks(PAGE_ROWS).map(|rows| table(headings, rows))),
        Body::Lines(rows) => parts.push(table(&[], rows)),
        Body::Matrix(rows, _) => parts.extend(rows.first().map(|first| {
            let body: String = rows.iter().map(|cells| row(cells, mathematics)).collect();
            format!("\\[\\left[\\begin{{array}}{{*{{{}}}{{c}}}}\n{body}\\end{{array}}\\right]\\]", first.len())
        })),
    }
    parts.join("\n")
}
