//! Which circuit does a job for a code.

use anyhow::{Result, bail, ensure};
use codeword::algebra::Polynomial;
use codeword::internal::{Blueprint, Checksum, Convolutions, Multiples};
use codeword::{Code, Crc};

use crate::netlist::{Netlist, Phase};
use crate::polynomial::{divider, multiplier, systematic_encoder};
use crate::{convolutional, meggitt};

const MOST_REGISTERS: usize = 1 << 16;

pub(crate) const CIRCUITS: &str = "these have circuits:
  encoder   cyclic, BCH, Hamming, Golay, simplex, QR and Reed–Solomon codes, also shortened; CRCs; convolutional codes
  syndrome  the same block codes
  decoder   the same, by Meggitt's method, if they have few error patterns
  as combinational Verilog only: the encoder of any binary linear code of up to 4096 bits, and its decoder if that
  corrects one error, as for hamming and secded";

pub(crate) const NO_CHECKS: &str = "this code has no check symbols, so it needs no circuit";

/// What a circuit is for.
pub enum Purpose {
    /// It multiplies by this.
    Product(Polynomial),
    /// It divides by this.
    Quotient(Polynomial),
    /// It encodes a cyclic code.
    Codeword(Code, Multiples),
    /// It encodes a convolutional code.
    Convolution(Code, Convolutions),
    /// It works out a CRC.
    Checksum(Checksum),
    /// It divides a word by the generator.
    Remainder(Code, Multiples),
    /// It multiplies a word by this check polynomial.
    Checks(Code, Multiples, Polynomial),
    /// It decodes by Meggitt's method.
    Correction(Code, Multiples),
}

/// A clocked circuit with its purpose.
pub struct Design {
    /// What it is for.
    pub purpose: Purpose,
    /// What it is made of.
    pub netlist: Netlist,
}

fn check_degree(polynomial: &Polynomial, least: usize, job: &str) -> Result<usize> {
    match polynomial.degree().filter(|degree| (least..=MOST_REGISTERS).contains(degree)) {
        Some(degree) => Ok(degree),
        None => bail!("a circuit that {job} needs a nonzero polynomial of degree {least} to {MOST_REGISTERS}"),
    }
}

fn reversed(polynomial: &Polynomial) -> Result<Polynomial> {
    Ok(Polynomial::new(polynomial.field(), polynomial.coefficients().iter().rev().copied().collect::<Vec<_>>())?)
}

fn multiples(code: &Code, circuit: &str) -> Result<Multiples> {
    match Blueprint::of(code) {
        Some(Blueprint::Multiples(multiples)) if multiples.sector.is_some() && circuit != "encoder" => {
            bail!("flash sectors have an encoder, but no {circuit} circuit yet; leave out flash=, swap= and mask=")
        }
        Some(Blueprint::Multiples(multiples)) if multiples.redundancy() == 0 => bail!(NO_CHECKS),
        Some(Blueprint::Multiples(multiples)) => {
            check_degree(&multiples.generator, 1, "makes checks").map(|_| multiples)
        }
        _ => bail!("this code has no clocked {circuit} circuit yet; {CIRCUITS}"),
    }
}

impl Design {
    /// The terms go in and come out from the lowest.
    pub fn multiplier(factor: &Polynomial) -> Result<Self> {
        let phases = [Phase::through("factor"), Phase::giving("flush", check_degree(factor, 0, "multiplies")?)];
        Ok(Self { netlist: multiplier(factor, &phases), purpose: Purpose::Product(factor.clone()) })
    }

    /// The terms go in and come out from the highest.
    pub fn divider(divisor: &Polynomial) -> Result<Self> {
        check_degree(divisor, 1, "divides")?;
        Ok(Self { netlist: divider(divisor, "remainder")?, purpose: Purpose::Quotient(divisor.clone()) })
    }

    /// The register of a CRC.
    pub fn checksum(crc: &Crc) -> Self {
        let checksum = Checksum::of(crc);
        let mut netlist = systematic_encoder(&checksum.generator, false);
        netlist.banks[0].initial = (0..crc.width()).map(|degree| (checksum.initial >> degree & 1) as u16).collect();
        Self { netlist, purpose: Purpose::Checksum(checksum) }
    }

    /// The encoder of a code.
    pub fn encoder(code: &Code) -> Result<Self> {
        let multiples = match Blueprint::of(code) {
            Some(Blueprint::Checksum(checksum)) => return Ok(Self::checksum(&checksum.crc)),
            Some(Blueprint::Convolutions(taps)) => {
                return Ok(Self {
                    netlist: convolutional::encoder(&taps)?,
                    purpose: Purpose::Convolution(code.clone(), taps),
                });
            }
            _ => multiples(code, "encoder")?,
        };
        let phases = [Phase::through("message"), Phase::giving("flush", multiples.redundancy())];
        let netlist = match multiples.is_systematic {
            true => systematic_encoder(&multiples.generator, true),
            false => multiplier(&reversed(&multiples.generator)?, &phases),
        };
        Ok(Self::over(netlist, multiples, |multiples| Purpose::Codeword(code.clone(), multiples)))
    }

    /// It divides by the generator, or else multiplies by the check polynomial.
    pub fn syndrome(code: &Code, is_by_generator: bool) -> Result<Self> {
        let multiples = multiples(code, "syndrome")?;
        if is_by_generator {
            let netlist = divider(&multiples.generator, "syndrome")?;
            return Ok(Self::over(netlist, multiples, |multiples| Purpose::Remainder(code.clone(), multiples)));
        }
        ensure!(multiples.length <= MOST_REGISTERS, "this code is too long for a circuit by h; divide by g");
        let (field, mut terms) = (multiples.field(), vec![0; multiples.length + 1]);
        (terms[0], terms[multiples.length]) = (field.subtract(0, 1)?, 1);
        let (check, rest) = Polynomial::new(field, terms)?.divide(&multiples.generator)?;
        ensure!(rest.is_zero(), "a shortened code has no check polynomial h; divide by g");
        let netlist =
            multiplier(&reversed(&check)?, &[Phase::taking("filling", code.dimension()), Phase::through("checks")]);
        Ok(Self::over(netlist, multiples, |multiples| Purpose::Checks(code.clone(), multiples, check)))
    }

    /// Meggitt's decoder, for as many errors as the code's own is sure to correct.
    pub fn decoder(code: &Code) -> Result<Self> {
        let multiples = multiples(code, "decoder")?;
        let most = code.least_distance().map_or(0, |distance| (distance - 1) / 2);
        let netlist = meggitt::decoder(&multiples, code.radius().unwrap_or(most))?;
        Ok(Self::over(netlist, multiples, |multiples| Purpose::Correction(code.clone(), multiples)))
    }

    fn over(netlist: Netlist, multiples: Multiples, purpose: impl FnOnce(Multiples) -> Purpose) -> Self {
        Self { netlist: Netlist { basis: multiples.basis.clone(), ..netlist }, purpose: purpose(multiples) }
    }

    /// What it is, in a few words.
    pub fn kind(&self) -> &'static str {
        match &self.purpose {
            Purpose::Product(_) => "multiplier",
            Purpose::Quotient(_) => "divider",
            Purpose::Codeword(_, multiples) if multiples.is_systematic => "systematic encoder",
            Purpose::Codeword(..) | Purpose::Convolution(..) => "encoder",
            Purpose::Checksum(_) => "CRC register",
            Purpose::Remainder(..) => "syndrome circuit by g",
            Purpose::Checks(..) => "syndrome circuit by h",
            Purpose::Correction(..) => "Meggitt decoder",
        }
    }

    /// The polynomial or the canonical spec that it is for.
    pub fn subject(&self) -> String {
        match &self.purpose {
            Purpose::Product(polynomial) | Purpose::Quotient(polynomial) => polynomial.to_string(),
            Purpose::Checksum(checksum) => checksum.crc.to_string(),
            Purpose::Convolution(code, _) => code.to_string(),
            Purpose::Codeword(code, _) | Purpose::Remainder(code, _) | Purpose::Correction(code, _) => code.to_string(),
            Purpose::Checks(code, ..) => code.to_string(),
        }
    }

    /// The polynomial that sets its taps, under its letter.
    pub fn taps(&self) -> Option<(char, &Polynomial)> {
        match &self.purpose {
            Purpose::Product(polynomial) | Purpose::Quotient(polynomial) => Some(('g', polynomial)),
            Purpose::Checksum(checksum) => Some(('g', &checksum.generator)),
            Purpose::Checks(.., check) => Some(('h', check)),
            _ => self.multiples().map(|multiples| ('g', &multiples.generator)),
        }
    }

    pub(crate) fn multiples(&self) -> Option<&Multiples> {
        match &self.purpose {
            Purpose::Codeword(_, code) | Purpose::Remainder(_, code) | Purpose::Correction(_, code) => Some(code),
            Purpose::Checks(_, code, _) => Some(code),
            _ => None,
        }
    }
}
