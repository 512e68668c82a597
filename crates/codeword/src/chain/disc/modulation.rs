//! Eight-to-fourteen modulation (ECMA-130, clause 19 and annex D). A one is a change of level.

use crate::algebra::Bits;

/// The channel bits of each byte.
const WORDS: [u16; 256] = [
    0x1220, 0x2100, 0x2420, 0x2220, 0x1100, 0x0110, 0x0420, 0x0900, 0x1240, 0x2040, 0x2440, 0x2240, 0x1040, 0x0040,
    0x0440, 0x0840, 0x2020, 0x2080, 0x2480, 0x0820, 0x1080, 0x0080, 0x0480, 0x0880, 0x1210, 0x2010, 0x2410, 0x2210,
    0x1010, 0x0210, 0x0410, 0x0810, 0x0020, 0x2108, 0x0220, 0x0920, 0x1108, 0x0108, 0x1020, 0x0908, 0x1248, 0x2048,
    0x2448, 0x2248, 0x1048, 0x0048, 0x0448, 0x0848, 0x0100, 0x2088, 0x2488, 0x2110, 0x1088, 0x0088, 0x0488, 0x0888,
    0x1208, 0x2008, 0x2408, 0x2208, 0x1008, 0x0208, 0x0408, 0x0808, 0x1224, 0x2124, 0x2424, 0x2224, 0x1124, 0x0024,
    0x0424, 0x0924, 0x1244, 0x2044, 0x2444, 0x2244, 0x1044, 0x0044, 0x0444, 0x0844, 0x2024, 0x2084, 0x2484, 0x0824,
    0x1084, 0x0084, 0x0484, 0x0884, 0x1204, 0x2004, 0x2404, 0x2204, 0x1004, 0x0204, 0x0404, 0x0804, 0x1222, 0x2122,
    0x2422, 0x2222, 0x1122, 0x0022, 0x1024, 0x0922, 0x1242, 0x2042, 0x2442, 0x2242, 0x1042, 0x0042, 0x0442, 0x0842,
    0x2022, 0x2082, 0x2482, 0x0822, 0x1082, 0x0082, 0x0482, 0x0882, 0x1202, 0x0248, 0x2402, 0x2202, 0x1002, 0x0202,
    0x0402, 0x0802, 0x1221, 0x2121, 0x2421, 0x2221, 0x1121, 0x0021, 0x0421, 0x0921, 0x1241, 0x2041, 0x2441, 0x2241,
    0x1041, 0x0041, 0x0441, 0x0841, 0x2021, 0x2081, 0x2481, 0x0821, 0x1081, 0x0081, 0x0481, 0x0881, 0x1201, 0x2090,
    0x2401, 0x2201, 0x1090, 0x0201, 0x0401, 0x0890, 0x0221, 0x2109, 0x1110, 0x0121, 0x1109, 0x0109, 0x1021, 0x0909,
    0x1249, 0x2049, 0x2449, 0x2249, 0x1049, 0x0049, 0x0449, 0x0849, 0x0120, 0x2089, 0x2489, 0x0910, 0x1089, 0x0089,
    0x0489, 0x0889, 0x1209, 0x2009, 0x2409, 0x2209, 0x1009, 0x0209, 0x0409, 0x0809, 0x1120, 0x2111, 0x2490, 0x0224,
    0x1111, 0x0111, 0x0490, 0x0911, 0x0241, 0x2101, 0x0244, 0x0240, 0x1101, 0x0101, 0x0090, 0x0901, 0x0124, 0x2091,
    0x2491, 0x2120, 0x1091, 0x0091, 0x0491, 0x0891, 0x1211, 0x2011, 0x2411, 0x2211, 0x1011, 0x0211, 0x0411, 0x0811,
    0x1102, 0x0102, 0x2112, 0x0902, 0x1112, 0x0112, 0x1022, 0x0912, 0x2102, 0x2104, 0x0249, 0x0242, 0x1104, 0x0104,
    0x0422, 0x0904, 0x0122, 0x2092, 0x2492, 0x0222, 0x1092, 0x0092, 0x0492, 0x0892, 0x1212, 0x2012, 0x2412, 0x2212,
    0x1012, 0x0212, 0x0412, 0x0812,
];

pub(super) const SYNC: u64 = 0b1000_0000_0001_0000_0000_0010;
pub(super) const SYNC_BITS: usize = 24;
pub(super) const WORD_BITS: usize = 14;
pub(super) const MERGING_BITS: usize = 3;
/// Without the subcode.
pub(super) const FRAME_BYTES: usize = 32;
pub(super) const FRAME_BITS: usize = 588;

/// The subcode words that begin each section, and the frames in one.
const SECTION_SYNC: [u64; 2] = [0b00_1000_0000_0001, 0b00_0000_0001_0010];
const SECTION: usize = 98;
/// Between two ones. Only the sync pattern has the most twice in a row.
const FEWEST_ZEROS: u32 = 2;
const MOST_ZEROS: u32 = 10;

static BYTES: [Option<u8>; 1 << WORD_BITS] = {
    let (mut bytes, mut byte) = ([None; 1 << WORD_BITS], 0);
    while byte < 256 {
        bytes[WORDS[byte] as usize] = Some(byte as u8);
        byte += 1;
    }
    bytes
};

static SHAPES: [Shape; 256] = {
    let (mut shapes, mut byte) = ([Shape::new(SYNC, SYNC_BITS); 256], 0);
    while byte < 256 {
        shapes[byte] = Shape::new(WORDS[byte] as u64, WORD_BITS);
        byte += 1;
    }
    shapes
};

/// The byte of 14 bits, if they are in the table.
pub(super) fn demodulate(word: u64) -> Option<u8> {
    BYTES[word as usize % BYTES.len()]
}

/// What the choice of merging bits depends on.
#[derive(Clone, Copy)]
struct Shape {
    bits: u64,
    leading: u32,
    trailing: u32,
    /// The zeros after its first one and before its last, if it has two ones.
    outer_runs: Option<(u32, u32)>,
    /// The sum of its levels and the level after it, if that before it is 1.
    sum: i32,
    level: i32,
}

impl Shape {
    const fn new(bits: u64, length: usize) -> Self {
        let (top, mut sum, mut level, mut place) = (bits << (64 - length), 0, 1, 0);
        while place < length {
            level *= 1 - 2 * (top << place >> 63) as i32;
            (sum, place) = (sum + level, place + 1);
        }
        let (leading, trailing) = (top.leading_zeros(), bits.trailing_zeros());
        let runs = ((top << leading << 1).leading_zeros(), (bits >> trailing >> 1).trailing_zeros());
        Self { bits, leading, trailing, outer_runs: if bits.is_power_of_two() { None } else { Some(runs) }, sum, level }
    }
}

/// Turns frames into channel bits. Its state is that after the sync pattern of the next frame.
pub(super) struct Modulator {
    frames: usize,
    /// The zeros since the last one, and those before that one.
    zeros: u32,
    run: u32,
    level: i32,
    /// The digital sum value.
    sum: i32,
}

impl Modulator {
    const SYNC: Shape = Shape::new(SYNC, SYNC_BITS);

    pub(super) fn new() -> Self {
        Self { frames: 0, zeros: Self::SYNC.trailing, run: MOST_ZEROS, level: Self::SYNC.level, sum: Self::SYNC.sum }
    }

    /// Moves past a word, and returns the legal merging bits before it that leave the sum nearest to zero.
    #[inline(always)]
    fn merge(&mut self, next: &Shape) -> u64 {
        let is_legal = |before: u32, run: u32| {
            (run.wrapping_sub(FEWEST_ZEROS) <= MOST_ZEROS - FEWEST_ZEROS) & (before + run < 2 * MOST_ZEROS)
        };
        let first_run = next.outer_runs.map_or(0, |(first, _)| first);
        let cost =
            |is_legal: bool, sum: i32| if is_legal { (self.sum + self.level * sum).unsigned_abs() } else { u32::MAX };
        let whole = self.zeros + 3 + next.leading;
        let mut best = (cost(is_legal(self.run.max(first_run), whole), 3 + next.sum), 0, 3 + next.sum, whole);
        for place in 0..3 {
            let (before, after, sum) = (self.zeros + place, 2 - place + next.leading, 2 * place as i32 - 3 - next.sum);
            let cost = cost(is_legal(self.run, before) & is_legal(before.max(first_run), after), sum);
            best = core::hint::select_unpredictable(cost < best.0, (cost, 4 >> place, sum, after), best);
        }
        let (cost, bits, sum, run) = best;
        debug_assert!(cost != u32::MAX, "the table leaves a choice for every pair of words");
        // Data can be chosen to drive the sum away for good. It is then let go, rather than overflow.
        self.sum = (self.sum + self.level * sum).clamp(-1 << 24, 1 << 24);
        self.level *= if bits == 0 { next.level } else { -next.level };
        (self.zeros, self.run) = (next.trailing, next.outer_runs.map_or(run, |(_, last)| last));
        bits
    }

    /// Appends a frame whose subcode is empty.
    pub(super) fn modulate(&mut self, frame: &[u8; FRAME_BYTES], output: &mut Bits) {
        let subcode = SECTION_SYNC.get(self.frames).map_or(SHAPES[0], |&word| Shape::new(word, WORD_BITS));
        self.frames = (self.frames + 1) % SECTION;
        let (mut bytes, mut pending, mut end) = ([0; FRAME_BITS / 8 + 9], SYNC, SYNC_BITS);
        bytes[..3].copy_from_slice(&SYNC.to_be_bytes()[5..]);
        let mut put = |bits: u64, count: usize| {
            pending = pending << count | bits;
            bytes[end / 8..][..8].copy_from_slice(&(pending << (64 - end % 8 - count)).to_be_bytes());
            end += count;
        };
        for shape in [&subcode].into_iter().chain(frame.iter().map(|&byte| &SHAPES[usize::from(byte)])) {
            put(self.merge(shape) << WORD_BITS | shape.bits, MERGING_BITS + WORD_BITS);
        }
        put(self.merge(&Self::SYNC), MERGING_BITS);
        output.append_range(&bytes, 0..FRAME_BITS);
    }
}
