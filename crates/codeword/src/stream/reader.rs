//! Streams as `std::io` readers.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Read};

use super::{Decoder, Encoder, Failure, Format, Summary};
use crate::{Code, Error};

impl Code {
    /// A reader that gives the encoding, in `format`, of what `source` gives.
    pub fn encoder<R: Read>(&self, source: R, format: Format) -> Result<EncodingReader<R>, Error> {
        let encoder = Encoder::new(self, format)?;
        Ok(EncodingReader { pump: Pump::new(source, encoder.batch_size()), encoder })
    }

    /// A reader that gives the message of the stream, in `format`, that `source` gives.
    pub fn decoder<R: Read>(&self, source: R, format: Format) -> Result<DecodingReader<R>, Error> {
        let decoder = Decoder::new(self, format)?;
        Ok(DecodingReader { pump: Pump::new(source, decoder.batch_size()), decoder, first_failure: None })
    }
}

/// The reader that [`Code::encoder`] returns.
pub struct EncodingReader<R> {
    pump: Pump<R>,
    encoder: Encoder,
}

impl<R> EncodingReader<R> {
    /// The zero bytes that a decoder will find after the message.
    pub fn padding(&self) -> u64 {
        self.encoder.padding()
    }
}

impl<R: Read> Read for EncodingReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.pump.read(buffer, |piece, output| match piece {
            [] => self.encoder.finish(output),
            _ => self.encoder.push(piece, output),
        })
    }
}

/// The reader that [`Code::decoder`] returns.
///
/// It gives all the data, failed words as received. If there were any, it then ends with an error
/// of the kind [`InvalidData`](io::ErrorKind::InvalidData) in place of the end of the file.
pub struct DecodingReader<R> {
    pump: Pump<R>,
    decoder: Decoder,
    first_failure: Option<Failure>,
}

impl<R> DecodingReader<R> {
    /// The count of the words so far.
    pub fn summary(&self) -> Summary {
        self.decoder.summary()
    }
}

impl<R: Read> Read for DecodingReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.pump.read(buffer, |piece, output| {
            let failures =
                if piece.is_empty() { self.decoder.finish(output) } else { self.decoder.push(piece, output) }?;
            self.first_failure = self.first_failure.or(failures.first().copied());
            Ok(())
        })?;
        match self.first_failure {
            Some(first) if count == 0 && !buffer.is_empty() => {
                let message = format!("{first} ({} failed in all)", self.summary().failed);
                Err(io::Error::new(io::ErrorKind::InvalidData, message))
            }
            _ => Ok(count),
        }
    }
}

/// Feeds a source to a coder, piece by piece, and hands out the result.
struct Pump<R> {
    source: R,
    input: Vec<u8>,
    output: io::Cursor<Vec<u8>>,
    /// Set once the source has ended or the coder has refused it.
    end: Option<Result<(), Error>>,
}

impl<R: Read> Pump<R> {
    fn new(source: R, batch_size: usize) -> Self {
        Self { source, input: vec![0; batch_size], output: io::Cursor::default(), end: None }
    }

    /// `code` gets an empty piece at the end of the source.
    fn read(
        &mut self,
        buffer: &mut [u8],
        mut code: impl FnMut(&[u8], &mut Vec<u8>) -> Result<(), Error>,
    ) -> io::Result<usize> {
        loop {
            let count = self.output.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(end) = self.end.clone() {
                return end.map(|()| 0).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error));
            }
            let count = self.source.read(&mut self.input)?;
            self.output.set_position(0);
            self.output.get_mut().clear();
            let result = code(&self.input[..count], self.output.get_mut());
            self.end = (count == 0 || result.is_err()).then_some(result);
        }
    }
}

impl<R> fmt::Debug for EncodingReader<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("EncodingReader").field("encoder", &self.encoder).finish_non_exhaustive()
    }
}

impl<R> fmt::Debug for DecodingReader<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("DecodingReader").field("decoder", &self.decoder).finish_non_exhaustive()
    }
}
