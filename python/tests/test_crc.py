import binascii
import pickle
import zlib

import numpy as np
import pytest

from codeword import Crc, InputError


@pytest.mark.parametrize("size", [0, 1, 1 << 14, 3_000_001])
def test_checksums_are_those_of_the_standard_library(random, size):
    data, crc = random.bytes(size), Crc("CRC-32")
    assert crc.checksum(data) == crc.checksum(np.frombuffer(data, np.uint8).astype(int)) == zlib.crc32(data)
    assert crc.checksum(data, 0xC0FFEE) == zlib.crc32(data, 0xC0FFEE)
    assert Crc("CRC-16/XMODEM").checksum(data) == binascii.crc_hqx(data, 0)


def test_rows_and_wide_checksums(random):
    rows = random.integers(0, 256, (2, 100, 9), np.uint8)
    assert Crc("CRC-32").checksums(rows).tolist() == [[zlib.crc32(row) for row in plane] for plane in rows]
    assert Crc("CRC-82/DARC").checksums([list(b"123456789")]).tolist() == [0x09EA83F625023801FD612]


def test_the_catalogue_pickles():
    crcs = [Crc(name) for name in Crc.names()]
    assert [crc.name for crc in pickle.loads(pickle.dumps(crcs))] == Crc.names()


def test_distances():
    assert (4, 32751, True) in Crc("CRC-16/XMODEM").distances()


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: Crc("CRC-nothing"), InputError, "no CRC is named"),
        (lambda: Crc("CRC-32").checksum("text"), TypeError, "encode"),
        (lambda: Crc("CRC-32").checksum([256]), InputError, "0 to 255"),
        (lambda: Crc("CRC-32").checksum([[1]]), InputError, "checksums"),
        (lambda: Crc("CRC-8").checksum(b"", 256), InputError, "0 to 255"),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
