//! Sheets as LaTeX that needs no package.

use super::{Body, Sheet, terminal};
use crate::label::is_unprintable;

/// A longer table is cut into several, since LaTeX does not break one across pages.
const PAGE_ROWS: usize = 40;
/// In characters: a line of an article, the space between columns, and the narrowest column that wraps.
const LINE: usize = 64;
const GAP: usize = 2;
const NARROWEST: usize = 14;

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
        ('\\', _) => "\\textbackslash{}".into(),
        _ if is_unprintable(character) => " ".into(),
        ('^' | '~', _) => format!("\\{character}{{}}"),
        ('_' | '&' | '%' | '#' | '{' | '}', _) => format!("\\{character}"),
        _ => character.into(),
    };
    text.chars().map(character).collect::<String>().replace("$$", " ")
}

/// A long spec may break after its commas, and a long word after every 32 digits.
fn breakable(text: &str) -> String {
    let pieces = text.split_inclusive(if text.len() > LINE / 2 { &[',', ';', ' '][..] } else { &[] });
    let runs = |piece: &str| {
        let characters: Vec<_> = piece.chars().collect();
        characters.chunks(LINE / 2).map(|run| words(&String::from_iter(run))).collect::<Vec<_>>()
    };
    pieces.flat_map(runs).collect::<Vec<_>>().join("\\allowbreak{}").replace(" \\allowbreak{}", " ")
}

pub(super) fn text(marked: &str) -> String {
    let typed = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("\\texttt{{{}}}", breakable(part)) } else { words(part) }
    };
    let part = |(index, part): (usize, &str)| match index % 2 {
        1 => format!("${}$", mathematics(part)),
        _ => part.split('`').enumerate().map(typed).collect(),
    };
    marked.split('$').enumerate().map(part).collect()
}

fn row(cells: impl Iterator<Item = String>) -> String {
    // Without the braces, a bracket or a star at the start of the next row would belong to the line break.
    let line = cells.collect::<Vec<_>>().join(" & ");
    format!("{}{line} \\\\\n", if line.starts_with(['[', '*']) { "{}" } else { "" })
}

/// Groups of columns that each fit a line, with their widths. Wide columns wrap, and the first is repeated.
fn column_groups(widths: &[usize]) -> Vec<Vec<(usize, usize)>> {
    let capped = |group: &[usize], cap: usize| group.iter().map(|&column| widths[column].min(cap) + GAP).sum::<usize>();
    let mut groups = vec![vec![0]];
    for column in 1..widths.len() {
        match groups.last_mut() {
            Some(group) if capped(group, NARROWEST) + capped(&[column], NARROWEST) <= LINE => group.push(column),
            _ => groups.push(vec![0, column]),
        }
    }
    let sized = |group: Vec<usize>| {
        let cap = (NARROWEST..LINE).rfind(|&cap| capped(&group, cap) <= LINE).unwrap_or(NARROWEST);
        group.into_iter().map(|column| (column, cap)).collect()
    };
    groups.into_iter().map(sized).collect()
}

fn tables(headings: &[String], rows: &[Vec<String>]) -> Vec<String> {
    let size = |cell: &String| terminal::text(cell).chars().count();
    let widest = |column| rows.iter().map(|row| &row[column]).chain(headings.get(column)).map(size).max().unwrap_or(0);
    let table = |group: Vec<(usize, usize)>| {
        let line = |cells: &[String]| {
            row(group.iter().map(|&(column, cap)| match size(&cells[column]) > cap {
                true => format!(
                    "\\parbox[t]{{{:.2}\\linewidth}}{{\\raggedright {}\\strut}}",
                    cap as f64 / (LINE + GAP) as f64,
                    text(&cells[column])
                ),
                false => text(&cells[column]),
            }))
        };
        let head = if headings.is_empty() { String::new() } else { line(headings) + "\\hline\n" };
        let (width, body): (_, String) = (group.len(), rows.iter().map(|cells| line(cells)).collect());
        format!("\\begin{{center}}\\begin{{tabular}}{{*{{{width}}}{{l}}}}\n{head}{body}\\end{{tabular}}\\end{{center}}")
    };
    column_groups(&(0..rows[0].len()).map(widest).collect::<Vec<_>>()).into_iter().map(table).collect()
}

pub(super) fn render(Sheet { title, body, depth }: &Sheet) -> String {
    let indent = if *depth > 0 { format!("\\leftskip={depth}em") } else { String::new() };
    let title = (!title.is_empty()).then(|| format!("{{\\raggedright{indent}\\noindent {}\\par}}", text(title)));
    let mut parts = Vec::from_iter(title);
    match body {
        Body::Table(headings, rows) => parts.extend(rows.chunks(PAGE_ROWS).flat_map(|rows| tables(headings, rows))),
        Body::Lines(rows) => parts.extend(tables(&[], rows)),
        Body::Matrix(rows, _) => parts.extend(rows.first().map(|first| {
            let body: String = rows.iter().map(|cells| row(cells.iter().map(|cell| mathematics(cell)))).collect();
            format!("\\[\\left[\\begin{{array}}{{*{{{}}}{{c}}}}\n{body}\\end{{array}}\\right]\\]", first.len())
        })),
    }
    parts.join("\n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn typed_text_runs_no_command() {
        let escaped = r"\texttt{\textbackslash{}b\{a\_1\}\%\&\#\^{}\~{} }";
        assert_eq!(super::text("`\\b{a_1}%&#^~\n`"), escaped);
    }
}
