//! Lists of codes: the names in specs, and the cyclic codes of a length.

use codeword::analysis::CyclicCodes;
use codeword::spec;
use pyo3::prelude::*;

use crate::error::Result;
use crate::field::Field;
use crate::patience::abandonable;

type Meanings = Vec<(&'static str, &'static str)>;

#[derive(IntoPyObject)]
pub struct Family {
    name: &'static str,
    kind: String,
    usage: &'static str,
    summary: &'static str,
    example: &'static str,
    keys: Meanings,
    decoders: Meanings,
}

#[pyfunction]
pub fn families() -> Vec<Family> {
    let entry = |family: &spec::Family| Family {
        name: family.name(),
        kind: format!("{:?}", family.kind()).to_lowercase(),
        usage: family.usage(),
        summary: family.summary(),
        example: family.example(),
        keys: family.keys().collect(),
        decoders: family.decoders().collect(),
    };
    spec::families().iter().map(entry).collect()
}

#[pyclass(frozen, module = "codeword._native")]
pub struct Cycle(CyclicCodes);

#[pymethods]
impl Cycle {
    #[new]
    fn new(py: Python, field: &Field, length: usize) -> Result<Self> {
        let field = field.0.clone();
        Ok(Self(abandonable(py, move || CyclicCodes::new(&field, length))??))
    }

    fn cosets(&self) -> Vec<Vec<usize>> {
        self.0.cosets().to_vec()
    }

    /// Those of the codes from number `start` to before `end`, without the zero code.
    fn generators(&self, py: Python, dimension: Option<usize>, start: usize, end: usize) -> PyResult<Vec<String>> {
        let all = self.0.clone();
        abandonable(py, move || {
            let codes = all.codes(dimension).take(end).skip(start);
            let nonzero = codes.filter(|code| code.check.as_ref().is_some_and(|check| check.degree() > Some(0)));
            nonzero.map(|code| code.generator.to_string()).collect()
        })
    }
}
