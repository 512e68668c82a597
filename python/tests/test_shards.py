import itertools
import pickle

import numpy as np
import pytest

import codeword
from codeword import Field, InputError, ShardCode, UncorrectableError


def test_parity_is_by_the_cauchy_matrix(random):
    data, field = random.integers(0, 256, (5, 333)), Field(256)
    cauchy = field.divide(1, np.arange(5, 8)[:, None] ^ np.arange(5))
    assert ShardCode(5, 3).encode(data) == [row.tobytes() for row in field.matmul(cauchy, data)]


def test_any_enough_shards_give_the_rest(random):
    code, data = pickle.loads(pickle.dumps(ShardCode(3, 2))), [random.bytes(100) for _ in range(3)]
    shards = data + code.encode(map(bytearray, data))
    for are_lost in itertools.product([False, True], repeat=5):
        given = [None if is_lost else shard for shard, is_lost in zip(shards, are_lost, strict=True)]
        if sum(are_lost) <= 2:
            assert code.rebuild(given) == shards
        else:
            with pytest.raises(UncorrectableError, match="can rebuild 2"):
                code.rebuild(given)


def test_any_enough_shards_give_the_file(path, content, tmp_path):
    shards = codeword.split(path, tmp_path / "disks", data=3, parity=2)
    assert codeword.join([*shards[:1:-1], path], tmp_path / "back") == ["intact"] * 3 + ["unreadable"]
    assert (tmp_path / "back").read_bytes() == content
    with pytest.raises(UncorrectableError, match="2 shards where 3 are needed"):
        codeword.join(shards[3:], tmp_path / "short")
    assert not (tmp_path / "short").exists()


def test_shards_lie_beside_a_bare_name(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    assert sorted(codeword.split(path.name)) == sorted(
        shard.relative_to(path.parent) for shard in path.parent.glob("*.shard")
    )


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: ShardCode(200, 100), InputError, "at most 256"),
        (lambda: ShardCode(2, 1).encode([b"a"]), InputError, "takes 2 data shards"),
        (lambda: ShardCode(2, 1).encode(b"ab"), TypeError, "pass a list"),
        (lambda: ShardCode(2, 1).encode([b"a", None]), TypeError, "every data shard"),
        (lambda: ShardCode(2, 1).rebuild([b"a", b"bc", None]), InputError, "one length"),
        (lambda: codeword.join("a.shard", "a"), TypeError, "list of paths"),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
