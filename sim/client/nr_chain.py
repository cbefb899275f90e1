"""The polar chain of 3GPP TS 38.212, in the standard's own terms, independent of the Rust model.

Only the standard's three tables are read from the generator's source.
"""

import re
from fractions import Fraction
from math import ceil, log2
from pathlib import Path

from encoder import Crc, solve

DCI, PBCH, UCI = range(3)


def table(file: str, name: str) -> list[int]:
    source = (Path(__file__).resolve().parents[2] / "crates/codes/src" / file).read_text()
    (numbers,) = re.findall(rf"{name}: \[.*?\] = \[(.*?)\];", source, flags=re.S)
    return [int(number) for number in re.findall(r"\d+", numbers)]


SEQUENCE = table("code/construct/nr5g.rs", "SEQUENCE")
INTERLEAVER = table("nr/interleavers.rs", "INPUT")
SUBBLOCKS = table("nr/interleavers.rs", "SUBBLOCKS")


def encode(channel: int, payload: list[int], e: int, rnti: int) -> list[int]:
    """The bits that are sent, for a pair of A and E that the standard allows."""
    if channel == UCI:
        return uplink(payload, e)
    crc = Crc(0x1B2B117, 0, rnti if channel == DCI else 0)
    payload = payload + [0] * (12 - len(payload))
    c = payload + crc.check_bits([1] * 24 * (channel == DCI) + payload)
    skipped = len(INTERLEAVER) - len(c)
    return code_block([c[x - skipped] for x in INTERLEAVER if x >= skipped], e, 9, 0)


def uplink(payload: list[int], e: int) -> list[int]:
    a = len(payload)
    count = 2 if a >= 1013 or (a >= 360 and e >= 1088) else 1
    crc, n_pc = (Crc(0x61, 0, 0), 3) if a < 20 else (Crc(0xE21, 0, 0), 0)
    payload, size = [0] * (-a % count) + payload, ceil(a / count)
    sent = []
    for start in range(0, len(payload), size):
        part = payload[start : start + size]
        sent += interleave_coded_bits(code_block(part + crc.check_bits(part), e // count, 10, n_pc))
    return sent + [0] * (e - len(sent))


def code_block(c: list[int], e: int, n_max: int, n_pc: int) -> list[int]:
    """Clauses 5.3.1, 5.4.1.1 and 5.4.1.2."""
    k, m = len(c), ceil(log2(e))
    n_1 = m - (e <= Fraction(9, 8) * 2 ** (m - 1) and Fraction(k, e) < Fraction(9, 16))
    n = 1 << max(min(n_1, ceil(log2(8 * k)), n_max), 5)
    j = [SUBBLOCKS[32 * i // n] * n // 32 + i % (n // 32) for i in range(n)]

    punctures = e < n and Fraction(k, e) <= Fraction(7, 16)
    pre_frozen = set(j[e:])
    if punctures:
        t = 3 * n / 4 - e / 2 if e >= 3 * n / 4 else 9 * n / 16 - e / 4
        pre_frozen = {*j[: n - e], *range(ceil(t))}
    chosen = [i for i in SEQUENCE if i < n and i not in pre_frozen][-(k + n_pc) :]
    parity = chosen[:n_pc]
    if n_pc and e - k + 3 > 192:
        parity[-1] = min(reversed(chosen[n_pc:]), key=int.bit_count)

    u, y, bits = [0] * n, [0] * 5, iter(c)
    for i in range(n):
        y = y[1:] + y[:1]
        if i in parity:
            u[i] = y[0]
        elif i in chosen:
            u[i] = next(bits)
            y[0] ^= u[i]
    d, _ = solve(u, [0] * n)
    return [d[j[(i + (n - e if punctures else 0)) % n]] for i in range(e)]


def interleave_coded_bits(bits: list[int]) -> list[int]:
    """Clause 5.4.1.3."""
    side = next(t for t in range(len(bits) + 1) if t * (t + 1) // 2 >= len(bits))
    rest = iter(bits)
    rows = [[next(rest, None) for _ in range(side - i)] for i in range(side)]
    cells = (row[column] for column in range(side) for row in rows[: side - column])
    return [bit for bit in cells if bit is not None]
