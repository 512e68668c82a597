//! Small pieces of Verilog.

/// In characters.
const LINE: usize = 116;
/// Tools limit the length of a token.
const LONGEST_LITERAL: usize = 1024;

/// Bits, the most significant first.
pub type Bits = Vec<bool>;

pub fn bits_of(value: u128, width: usize) -> Bits {
    (0..width).rev().map(|bit| value >> bit & 1 == 1).collect()
}

/// Symbols side by side, the first one highest.
pub fn packed(symbols: &[u16], width: usize) -> Bits {
    symbols.iter().flat_map(|&symbol| bits_of(symbol.into(), width)).collect()
}

pub fn literal(bits: &[bool]) -> String {
    if bits.len() > LONGEST_LITERAL {
        return format!(
            "{{{}}}",
            bits.rchunks(LONGEST_LITERAL).rev().map(literal).collect::<Vec<_>>().join(",\n        ")
        );
    }
    let digit = |bits: &[bool]| format!("{:x}", bits.iter().fold(0, |digit, &bit| 2 * digit + u8::from(bit)));
    format!("{}'h{}", bits.len(), bits.rchunks(4).rev().map(digit).collect::<String>())
}

pub fn number(value: usize, width: usize) -> String {
    format!("{width}'d{value}")
}

/// The bits that hold every number up to this one.
pub fn bits_for(most: usize) -> usize {
    most.max(1).ilog2() as usize + 1
}

/// What stands before the name in a declaration.
pub fn range(bits: usize) -> String {
    if bits == 1 { String::new() } else { format!("[{}:0] ", bits - 1) }
}

/// Some bits of a signal that has `all`, from the lowest of them.
pub fn slice(name: &str, all: usize, lowest: usize, count: usize) -> String {
    match count {
        _ if count == all => name.into(),
        1 => format!("{name}[{lowest}]"),
        _ => format!("{name}[{}:{lowest}]", lowest + count - 1),
    }
}

/// The sum of the bits of a signal that a mask picks.
pub fn parity(name: &str, mask: &[bool]) -> String {
    let picked: Vec<_> = (0..mask.len()).rev().filter(|bit| mask[mask.len() - 1 - bit]).collect();
    match picked[..] {
        [] => "1'b0".into(),
        [bit] => slice(name, mask.len(), bit, 1),
        _ => format!("^({name} & {})", literal(mask)),
    }
}

/// Items in braces, on as many lines as they need.
pub fn concatenation(items: impl IntoIterator<Item = String>) -> String {
    let (mut text, mut column) = (String::new(), 48);
    for item in items {
        let is_full = column + item.len() + 2 > LINE;
        text += if text.is_empty() {
            ""
        } else if is_full {
            ",\n        "
        } else {
            ", "
        };
        column = if is_full { 8 } else { column } + item.len() + 2;
        text += &item;
    }
    format!("{{{text}}}")
}

/// A comment in ASCII, whose first line begins with `lead` and whose others stand under its end.
pub fn wrapped(text: &str, lead: &str) -> String {
    let plain: String =
        text.chars().map(|character| if character.is_ascii_graphic() { character } else { ' ' }).collect();
    let (room, mut rest, mut lines) = (LINE - 3 - lead.len(), plain.trim(), String::new());
    while !rest.is_empty() {
        let end = if rest.len() <= room {
            rest.len()
        } else {
            rest[..room].rfind([' ', ',', ';']).map_or(room, |end| end + 1)
        };
        let lead = if lines.is_empty() { lead.into() } else { " ".repeat(lead.len()) };
        lines += &format!("// {lead}{}\n", rest[..end].trim_end());
        rest = rest[end..].trim_start();
    }
    lines
}
