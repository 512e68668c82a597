import csv
import math
import pickle

import numpy as np
import pytest

import codeword
from codeword import InputError, simulate


def test_rates_agree_with_the_formula_for_a_perfect_code():
    ebn0 = np.array([2, 4, 5])
    rates = simulate("hamming(7,4)", ebn0=ebn0, hard=True, errors=4000, seed=1)
    crossover = np.array([math.erfc(math.sqrt(4 / 7 * 10 ** (level / 10))) / 2 for level in ebn0])
    exact = 1 - (1 - crossover) ** 7 - 7 * crossover * (1 - crossover) ** 6
    assert rates.fer == pytest.approx(exact, rel=0.06)
    assert rates.fer_theory == pytest.approx(exact)
    assert rates.miscorrections.tolist() == rates.frame_errors.tolist() == [4000] * 3
    assert (rates.fer_low < rates.fer).all()
    assert (rates.fer < rates.fer_high).all()
    assert np.array_equal(rates.ber, rates.bit_errors / rates.frames / 4)


def test_a_list_of_codes_gives_a_row_for_each():
    rates = simulate(["rs(15,11)", codeword.Code("golay(11)")], channel="erasure", crossover=[0.2, 0.3, 0.4], seed=1)
    assert rates.crossover.tolist() == [[0.2, 0.3, 0.4]] * 2
    assert np.isnan(rates.ebn0).all()
    assert rates.failures[0].tolist() == [100] * 3
    assert [record["code"] for record in rates.records()] == ["rs(15,11)"] * 3 + ["golay(11)"] * 3
    assert len(str(rates).splitlines()) == 7


def test_a_seed_fixes_the_counts_for_any_threads_and_spelling():
    codeword.set_threads(1)
    first = simulate("conv(3,[7,5])", ebn0="4:4.3:0.1", frame_bits=100)
    codeword.set_threads(3)
    second = simulate("conv(3,[7,5])", ebn0=np.arange(4, 4.35, 0.1), frame_bits=100, seed=first.seed)
    assert first.records() == second.records()


def test_a_checkpoint_goes_on_to_the_same_counts(tmp_path):
    settings = {"crossover": 0.02, "checkpoint": tmp_path / "run.json"}
    short = simulate("golay(23)", max_frames=5000, seed=7, **settings)
    assert short.frames.tolist() == [5000]
    assert simulate("golay(23)", **settings).records() == simulate("golay(23)", crossover=0.02, seed=7).records()


def test_progress_sees_an_unfinished_run_and_can_end_it():
    def stop(rates):
        raise LookupError(rates.records()[0])

    with pytest.raises(LookupError) as caught:
        simulate("golay(23)", crossover=0, max_frames=1e15, progress=stop)
    assert caught.value.args[0]["frames"] > 0
    assert not caught.value.args[0]["complete"]


def test_plots_and_tables_also_after_pickling(tmp_path):
    rates = simulate("hamming(7,4)", ebn0=[1, 2], seed=1)
    for result in rates, pickle.loads(pickle.dumps(rates)):
        for name in "ber.svg", "fer.svg", "curve.PNG":
            result.plot(tmp_path / name)
        result.to_csv(tmp_path / "rates.csv")
        assert "bit error rate" in (tmp_path / "ber.svg").read_text("utf-8") == result._repr_svg_()
        assert "frame error rate" in (tmp_path / "fer.svg").read_text("utf-8")
        assert (tmp_path / "curve.PNG").read_bytes().startswith(b"\x89PNG")
        rows = csv.DictReader((tmp_path / "rates.csv").read_text().splitlines())
        assert [int(row["frames"]) for row in rows] == rates.frames.tolist()
    with pytest.raises(InputError, match="SVG or PNG"):
        rates.plot(tmp_path / "curve.pdf")


@pytest.mark.parametrize(
    ("settings", "kind", "cause"),
    [
        ({}, InputError, "what noise"),
        ({"ebn0": []}, InputError, "at least one"),
        ({"ebn0": math.nan}, InputError, "not an Eb/N0"),
        ({"ebn0": 1, "crossover": 0.1}, InputError, "give one"),
        ({"crossover": 2}, InputError, "between 0 and 1"),
        ({"channel": "fog:1"}, InputError, "choose from"),
        ({"ebn0": 1, "errors": 0}, InputError, "at least 1"),
        ({"ebn0": 1, "max_frames": 1.5}, TypeError, "integer"),
        ({"ebn0": 1, "seed": -1}, InputError, "from 0 to"),
        ({"ebn0": 1, "executor": 4}, TypeError, "Dask Client"),
    ],
)
def test_bad_input_names_its_cause(settings, kind, cause):
    with pytest.raises(kind, match=cause):
        simulate("hamming(7,4)", **settings)
