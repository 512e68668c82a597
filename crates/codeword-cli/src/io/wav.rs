//! WAV files around the samples of a code for audio.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavReader, WavSpec};

use crate::print::{alert, count};

/// Tags and cover pictures may come before the samples.
const LONGEST_HEADER: u64 = 1 << 24;
/// The size of the samples in a file that was written to a pipe.
const UNKNOWN: [u8; 4] = [0xff; 4];
/// Some programs write a size of about 2 GiB to a pipe instead.
const MERE_BOUND: u64 = 1 << 30;
/// How FLAC, Ogg, AIFF, Sun and tagged MP3 files begin.
const OTHER_FORMATS: [&[u8]; 6] = [b"fLaC", b"OggS", b"FORM", b".snd", b"ID3\x03", b"ID3\x04"];

fn spec(channels: usize) -> WavSpec {
    WavSpec { channels: channels as u16, sample_rate: 44_100, bits_per_sample: 16, sample_format: SampleFormat::Int }
}

/// The samples of a WAV file. Any other input is samples already.
pub(super) fn samples(mut source: Box<dyn Read + Send>, channels: usize) -> Result<Box<dyn Read + Send>> {
    let mut header = Vec::new();
    let mut read = |header: &mut Vec<u8>, count: u64| source.by_ref().take(count).read_to_end(header);
    read(&mut header, 12)?;
    let advice = format!("convert it, as with `sox IN -b 16 -c {channels} -r 44100 -e signed OUT.wav`");
    ensure!(!OTHER_FORMATS.iter().any(|tag| header.starts_with(tag)), "it is audio in another format; {advice}");
    if !(header.get(8..) == Some(b"WAVE") && [b"RIFF", b"RIFX", b"RF64"].iter().any(|tag| header.starts_with(*tag))) {
        return Ok(Box::new(Cursor::new(header).chain(source)));
    }
    // The crate takes neither a pipe's unknown size nor the byte that follows a chunk of odd size, so it gets
    // only the format.
    let size = loop {
        let mut chunk = Vec::new();
        read(&mut chunk, 8)?;
        let (tag, &size) =
            chunk.split_last_chunk().filter(|(tag, _)| tag.len() == 4).context("it ends before its samples")?;
        let length = u64::from(u32::from_le_bytes(size));
        if tag == b"data" {
            break if size == UNKNOWN || length == 0 { u64::MAX } else { length };
        }
        ensure!(
            length <= LONGEST_HEADER,
            "its header is damaged, or is that of a variant of WAV; save it as plain WAV"
        );
        read(&mut chunk, length.next_multiple_of(2))?;
        header.extend(chunk.iter().filter(|_| chunk.starts_with(b"fmt ")));
    };
    header.extend(b"data\0\0\0\0");
    let found = WavReader::new(&header[..]).map(|reader| reader.spec());
    let found = found.with_context(|| format!("it is not plain PCM; {advice}"))?;
    ensure!(
        found == spec(channels),
        "it has {} of {} bits at {} Hz, and this code takes {channels} of 16 bits at 44100 Hz; {advice}",
        count(found.channels.into(), "channel"),
        found.bits_per_sample,
        found.sample_rate
    );
    Ok(Box::new(Promised(source.take(size))))
}

/// As many bytes as a header says, with a warning if there are fewer.
struct Promised(io::Take<Box<dyn Read + Send>>);

impl Read for Promised {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        if length == 0 && !buffer.is_empty() && (1..MERE_BOUND).contains(&self.0.limit()) {
            alert([format!("warning: the WAV file is cut off, {} before its end", count(self.0.limit(), "byte"))]);
            self.0.set_limit(0);
        }
        Ok(length)
    }
}

/// For a file of unknown length.
pub(super) fn header(channels: usize) -> Vec<u8> {
    spec(channels).into_header_for_infinite_file()
}

/// Puts the sizes into the header of a finished file, unless they pass its 32 bits.
pub(super) fn set_sizes(path: &Path, header_length: u64) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let Ok(length) = u32::try_from(file.metadata()?.len()) else { return Ok(()) };
    [8, header_length].into_iter().try_for_each(|end| {
        file.seek(SeekFrom::Start(end - 4))?;
        file.write_all(&(length - end as u32).to_le_bytes())
    })
}
