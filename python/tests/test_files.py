import os

import pytest

import codeword
from codeword import InputError, UncorrectableError


@pytest.fixture
def content(random):
    return random.bytes(200_000)


@pytest.fixture
def path(tmp_path, content):
    path = tmp_path / "thèse.bin"
    path.write_bytes(content)
    return path


def rot(path, start, size):
    before = path.stat()
    with path.open("r+b") as file:
        file.seek(start)
        file.write(bytes(size))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_rot_is_found_and_repaired(path, content):
    assert [codeword.protect(path), codeword.protect(str(path))] == ["created", "kept"]
    assert codeword.protect(os.fsencode(path), redundancy=20) == "updated"
    assert codeword.verify(path)
    rot(path, 1000, 30_000)
    report = codeword.verify(path)
    assert (bool(report), report.file, report.recovery, report.lost) == (False, "repairable", "intact", [])
    with pytest.raises(InputError, match=r"rot.*force=True"):
        codeword.protect(path)
    assert codeword.repair(path).damaged_bytes > 29_000
    assert path.read_bytes() == content


def test_a_lost_file_raises_and_stays(path, content, tmp_path):
    codeword.protect(path)
    rot(path, 0, 100_000)
    rotten = path.read_bytes()
    assert codeword.verify(path).lost[0].start == 0
    with pytest.raises(UncorrectableError, match="nothing was changed"):
        codeword.repair(path)
    with pytest.raises(UncorrectableError, match="what is left is in"):
        codeword.repair(path, tmp_path / "rest")
    assert path.read_bytes() == rotten
    assert (tmp_path / "rest").read_bytes()[100_000:] == content[100_000:]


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


def test_bad_input_names_its_cause(path):
    with pytest.raises(FileNotFoundError, match="missing"):
        codeword.protect(path.with_name("missing"))
    with pytest.raises(FileNotFoundError, match="protect it first"):
        codeword.verify(path)
    with pytest.raises(InputError, match="between 1% and 100%"):
        codeword.protect(path, redundancy=0.1)
    with pytest.raises(TypeError, match="list of paths"):
        codeword.join(path, path)
