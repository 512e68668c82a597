//! Presets as candidates of their own, and as names for what the searches find.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Samples;
use super::evidence::Proposal;
use crate::Code;
use crate::chain::Role;

/// Those whose words have one length. Few words tell them, since there is so little to choose.
const OF_FIXED_LENGTH: [&str; 14] = [
    "pocsag",
    "adsb",
    "adsb(k=32)",
    "dmr-golay",
    "qr-format",
    "qr-version",
    "ccsds-header",
    "rds",
    "rds(ABC2D)",
    "rds(A)",
    "rds(B)",
    "rds(C)",
    "rds(C2)",
    "rds(D)",
];
const WITH_MORE_STAGES: [&str; 9] = ["dvb", "cd-audio", "voyager", "ao-40", "wifi", "lte", "ccsds", "dvb-s", "meteor"];
const COST: f64 = 4.0;

/// The check symbols that a block has in each standard.
const QR_CHECKS: [usize; 13] = [7, 10, 13, 15, 16, 17, 18, 20, 22, 24, 26, 28, 30];
const DATA_MATRIX_CHECKS: [usize; 16] = [5, 7, 10, 11, 12, 14, 18, 20, 24, 28, 36, 42, 48, 56, 62, 68];

/// The flash sectors that are so many bits long with their checks.
fn flash(length: usize) -> impl Iterator<Item = String> {
    let layouts = [(256, 12), (512, 13), (1024, 14), (2048, 15)]
        .into_iter()
        .flat_map(|sector| (1..=128usize).map(move |t| (sector, t)));
    layouts
        .filter(move |&((bytes, m), t)| 8 * (bytes + (m * t).div_ceil(8)) == length)
        .map(|((bytes, _), t)| format!("nand({t},{bytes})"))
}

pub(super) fn propose(samples: &Samples) -> Vec<Proposal> {
    let length = samples.length();
    let propose = |spec: String| {
        let code = spec.parse::<Code>().ok().filter(|code| code.stages().unit().1 == length)?;
        let fits: Vec<_> = (0..samples.len())
            .map(|index| (samples.words[index].len() == length).then(|| samples.is_codeword(&code, index)))
            .collect();
        let message = code.stages().unit().0;
        let proposal = Proposal::weigh(samples, [length - message, message].map(|bits| bits as f64), &fits);
        Some(Proposal { is_preset: true, ..proposal.named(spec, COST) })
    };
    OF_FIXED_LENGTH.into_iter().map(String::from).chain(flash(length)).filter_map(propose).collect()
}

/// The canonical spec of each stage, without the keys that only concern its decoder or where its words end.
pub(super) fn bare_stages(code: &Code) -> Vec<String> {
    let is_kept =
        |part: &&str| !["correct=", "decoder=", "burst=", "termination="].iter().any(|key| part.starts_with(key));
    code.to_string()
        .split(" | ")
        .map(|stage| stage.split([',', ')']).filter(is_kept).collect::<Vec<_>>().join(","))
        .collect()
}

/// The preset that a code is, or else one that it is a part of, and whether it is only that.
pub(super) fn containing(code: &Code) -> Option<(String, bool)> {
    let (stages, mut presets) = (bare_stages(code), Vec::new());
    presets.extend(OF_FIXED_LENGTH.into_iter().map(String::from).chain(flash(code.stages().unit().1)));
    if let Role::Block(block) = code.outermost().role() {
        let (n, k, checks) = (block.length(), block.dimension(), block.redundancy());
        let keys = [
            Some(code.length() / n).filter(|&depth| depth > 1).map(|depth| format!("depth={depth}")),
            (!stages[0].contains("basis=dual")).then(|| "basis=conventional".to_string()),
            (checks != 32).then(|| format!("e={}", checks / 2)),
            (n != 255).then(|| format!("k={k}")),
        ];
        let keys = keys.into_iter().flatten().collect::<Vec<_>>().join(",");
        presets.extend(WITH_MORE_STAGES[..4].iter().map(|&name| name.into()));
        presets.push(if keys.is_empty() { "ccsds".into() } else { format!("ccsds({keys})") });
        presets.extend((n <= 153 && QR_CHECKS.contains(&checks)).then(|| format!("qrcode({n},{k})")));
        presets.extend(DATA_MATRIX_CHECKS.contains(&checks).then(|| format!("datamatrix({n},{k})")));
        presets.extend([format!("aztec({n},{k})"), format!("pdf417({n},{k})")]);
    } else {
        presets.extend(WITH_MORE_STAGES.map(String::from));
    }
    presets.into_iter().find_map(|spec| {
        let theirs = bare_stages(&spec.parse().ok()?);
        theirs.windows(stages.len()).any(|part| part == stages).then_some((spec, theirs.len() > stages.len()))
    })
}
