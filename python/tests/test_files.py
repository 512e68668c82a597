import os

import pytest

import codeword
from codeword import InputError, UncorrectableError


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
    assert (bool(report), report.status, report.recovery, report.lost) == (False, "repairable", "intact", [])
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


@pytest.fixture
def tree(tmp_path, random):
    (tmp_path / "inner").mkdir()
    contents = {tmp_path / name: random.bytes(20_000) for name in ["a", "b", "inner/c"]}
    for path, content in contents.items():
        path.write_bytes(content)
    assert codeword.protect_tree(tmp_path) == dict.fromkeys(contents, "created")
    return contents


def test_a_tree_is_verified_and_repaired(tree, tmp_path):
    (tmp_path / "new").write_bytes(b"new")
    report = codeword.verify_tree(tmp_path)
    assert (bool(report), list(report.files), report.unprotected) == (True, list(tree), [tmp_path / "new"])
    rot(tmp_path / "inner/c", 100, 500)
    assert not codeword.verify_tree(tmp_path)
    statuses = [report.status for report in codeword.repair_tree(tmp_path).files.values()]
    assert statuses == ["intact", "intact", "repairable"]
    assert {path: path.read_bytes() for path in tree} == tree


def test_trouble_with_some_files_of_a_tree_stops_no_other(tree, tmp_path):
    first, second, last = tree
    first.unlink()
    rot(second, 0, 15_000)
    rot(last, 0, 500)
    (tmp_path / "new").write_bytes(b"new")
    with pytest.raises(InputError, match=r"b has changed.*\n.*c has changed"):
        codeword.protect_tree(tmp_path)
    assert codeword.verify(tmp_path / "new")
    with pytest.raises(UncorrectableError, match=r"a cannot be restored.*\n.*b cannot be restored"):
        codeword.repair_tree(tmp_path)
    assert last.read_bytes() == tree[last]
    assert codeword.protect_tree(tmp_path, force=True)[first] == "missing"


def test_a_file_that_cannot_be_read_makes_the_report_false(tree, tmp_path):
    (tmp_path / "a.cw").unlink()
    (tmp_path / "a.cw").mkdir()
    report = codeword.verify_tree(tmp_path)
    assert (bool(report), len(report.files), len(report.errors)) == (False, 2, 1)


def test_bad_input_names_its_cause(path):
    with pytest.raises(FileNotFoundError, match="missing"):
        codeword.protect(path.with_name("missing"))
    with pytest.raises(FileNotFoundError, match="protect it first"):
        codeword.verify(path)
    with pytest.raises(InputError, match="between 1% and 100%"):
        codeword.protect(path, redundancy=0.1)
    with pytest.raises(IsADirectoryError, match="verify_tree"):
        codeword.verify(path.parent)
    with pytest.raises(NotADirectoryError):
        codeword.protect_tree(path)
    with pytest.raises(FileNotFoundError, match="no recovery file"):
        codeword.verify_tree(path.parent)
