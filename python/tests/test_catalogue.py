import itertools

import pytest

import codeword
from codeword import Code, Field, Polynomial


@pytest.mark.parametrize(
    ("length", "field"),
    [(1, Field(2)), (7, Field(2)), (6, Field(2)), (4, Field(3)), (3, Field(7, primitive_element=5)), (3, Field(8, 13))],
)
def test_the_cyclic_codes_are_the_divisors(length, field):
    lower_terms = (itertools.product(range(field.order), repeat=degree) for degree in range(length))
    monic = [Polynomial([*terms, 1], field) for terms in itertools.chain(*lower_terms)]
    divisors = [divisor for divisor in monic if Polynomial(f"x^{length}-1", field) % divisor == 0]
    codes = list(codeword.cyclic_codes(length, field))
    assert sorted(str(codeword.polynomials(code).generator) for code in codes) == sorted(map(str, divisors))
    assert [code.dimension for code in codes] == [length - divisor.degree for divisor in divisors]
    for dimension in range(1, length + 1):
        wanted = [code for code in codes if code.dimension == dimension]
        assert list(codeword.cyclic_codes(length, field, dimension=dimension)) == wanted


def test_the_first_of_very_many_codes_comes_alone():
    assert next(codeword.cyclic_codes(255, dimension=128)).dimension == 128


def test_cosets_are_closed_under_the_order_of_the_field():
    assert codeword.cyclotomic_cosets(8, 3) == [[0], [1, 3], [2, 6], [4], [5, 7]]


def test_each_family_has_an_example_that_builds():
    families = codeword.families()
    assert {family.kind for family in families.values()} == {"code", "construction", "stage", "preset"}
    assert all(name == family.name and Code(family.example).length > 0 for name, family in families.items())
